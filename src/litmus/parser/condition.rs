//! What follows the threads: `locations`, `filter` and the condition.

use super::{Parsed, Parser};
use crate::litmus::condition::{Condition, Item, Operand, Proposition, Quantifier};
use crate::litmus::token::TokenKind;
use crate::litmus::unsupported;

/// The most equations in the filter and the condition together.
const MAX_EQUATIONS: usize = 10_000;

impl Parser<'_> {
    /// The rest of the file. A missing condition is `forall (true)`.
    pub(super) fn parse_condition(&mut self) -> Parsed<Condition> {
        let start = self.next_span();
        let listed = if self.eat("locations") {
            self.parse_item_list()?
        } else {
            Vec::new()
        };
        let filter = if self.eat("filter") {
            self.parse_proposition()?
        } else {
            Proposition::TRUE
        };
        let (quantifier, proposition) = match self.peek(0) {
            TokenKind::End => (Quantifier::Forall, Proposition::TRUE),
            _ => (self.parse_quantifier()?, self.parse_proposition()?),
        };
        let span = self.span_since(start);
        self.eat(";");
        if self.peek(0) != &TokenKind::End {
            return Err(self.error_expected("the end of the file"));
        }
        Ok(Condition {
            listed,
            filter,
            quantifier,
            proposition,
            span,
        })
    }

    fn parse_item_list(&mut self) -> Parsed<Vec<Item>> {
        self.expect("[")?;
        let mut items = Vec::new();
        while !self.eat("]") {
            items.push(self.parse_item()?);
            if !self.next_is("]") {
                self.expect(";")?;
            }
        }
        Ok(items)
    }

    fn parse_quantifier(&mut self) -> Parsed<Quantifier> {
        if self.eat("forall") {
            Ok(Quantifier::Forall)
        } else if self.eat("exists") {
            Ok(Quantifier::Exists)
        } else if self.eat("~") || self.eat("not") {
            self.expect("exists").map(|()| Quantifier::NotExists)
        } else if let TokenKind::Word(word @ ("final" | "observed" | "scopes" | "regions")) =
            self.peek(0)
        {
            Err(unsupported(self.next_span(), &format!("`{word}` is")))
        } else {
            Err(self.error_expected("a thread, `exists`, `~exists` or `forall`"))
        }
    }

    /// As in herd7, `=>` binds tighter than `/\`, and that tighter than `\/`.
    fn parse_proposition(&mut self) -> Parsed<Proposition> {
        self.parse_joined("\\/", Proposition::Or, |parser| {
            parser.parse_joined("/\\", Proposition::And, Self::parse_implication)
        })
    }

    fn parse_joined(
        &mut self,
        symbol: &str,
        join: fn(Vec<Proposition>) -> Proposition,
        part: impl Fn(&mut Self) -> Parsed<Proposition>,
    ) -> Parsed<Proposition> {
        let first = part(self)?;
        if !self.next_is(symbol) {
            return Ok(first);
        }
        let mut parts = Vec::with_capacity(4);
        parts.push(first);
        while self.eat(symbol) {
            parts.push(part(self)?);
        }
        Ok(join(parts))
    }

    fn parse_implication(&mut self) -> Parsed<Proposition> {
        let left = self.parse_literal()?;
        if !self.eat("=>") {
            return Ok(left);
        }
        let right = self.nested(Self::parse_implication)?;
        Ok(Proposition::Implies(Box::new(left), Box::new(right)))
    }

    fn parse_literal(&mut self) -> Parsed<Proposition> {
        if self.eat("true") {
            Ok(Proposition::TRUE)
        } else if self.eat("false") {
            Ok(Proposition::Or(Vec::new()))
        } else if self.eat("~") || self.eat("not") {
            Ok(Proposition::Not(Box::new(
                self.nested(Self::parse_literal)?,
            )))
        } else if self.eat("(") {
            let inner = self.nested(Self::parse_proposition)?;
            self.expect(")").map(|()| inner)
        } else {
            self.parse_equation()
        }
    }

    fn parse_equation(&mut self) -> Parsed<Proposition> {
        self.equations += 1;
        if self.equations > MAX_EQUATIONS {
            let what = format!("a condition of more than {MAX_EQUATIONS} equations is");
            return Err(unsupported(self.next_span(), &what));
        }
        let left = self.parse_item()?;
        let differs = self.eat("!=") || self.eat("<>");
        if !differs && !self.eat("==") {
            self.expect("=")?;
        }
        let right = match self.next_is("[") || matches!(self.peek(1), TokenKind::Symbol(":")) {
            true => Operand::Item(self.parse_item()?),
            false => Operand::Value(self.parse_signed_numeral()?),
        };
        let equation = Proposition::Equal(left, right);
        Ok(if differs {
            equation.negated()
        } else {
            equation
        })
    }
}
