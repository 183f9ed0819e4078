//! What follows the threads: `locations`, `filter` and the condition.

use super::{Parsed, Parser};
use crate::litmus::condition::{Condition, Item, Operand, Proposition, Quantifier};
use crate::litmus::lexer::Kind;
use crate::litmus::unsupported;

/// The most equations in the filter and the condition together.
const EQUATIONS: usize = 10_000;

impl Parser<'_> {
    /// The rest of the file. A missing condition is `forall (true)`.
    pub(super) fn condition(&mut self) -> Parsed<Condition> {
        let start = self.span();
        let listed = if self.eat("locations") {
            self.items()?
        } else {
            Vec::new()
        };
        let filter = if self.eat("filter") {
            self.proposition()?
        } else {
            Proposition::TRUE
        };
        let (quantifier, proposition) = match self.peek(0) {
            Kind::End => (Quantifier::Forall, Proposition::TRUE),
            _ => (self.quantifier()?, self.proposition()?),
        };
        let span = self.since(start);
        self.eat(";");
        if self.peek(0) != &Kind::End {
            return Err(self.expected("the end of the file"));
        }
        Ok(Condition {
            listed,
            filter,
            quantifier,
            proposition,
            span,
        })
    }

    fn items(&mut self) -> Parsed<Vec<Item>> {
        self.expect("[")?;
        let mut items = Vec::new();
        while !self.eat("]") {
            items.push(self.item()?);
            if !self.is("]") {
                self.expect(";")?;
            }
        }
        Ok(items)
    }

    fn quantifier(&mut self) -> Parsed<Quantifier> {
        if self.eat("forall") {
            Ok(Quantifier::Forall)
        } else if self.eat("exists") {
            Ok(Quantifier::Exists)
        } else if self.eat("~") || self.eat("not") {
            self.expect("exists").map(|()| Quantifier::NotExists)
        } else if let Kind::Word(word @ ("final" | "observed" | "scopes" | "regions")) =
            self.peek(0)
        {
            Err(unsupported(self.span(), &format!("`{word}` is")))
        } else {
            Err(self.expected("a thread, `exists`, `~exists` or `forall`"))
        }
    }

    /// As in herd7, `=>` binds tighter than `/\`, and that tighter than `\/`.
    fn proposition(&mut self) -> Parsed<Proposition> {
        self.chain("\\/", Proposition::Or, |parser| {
            parser.chain("/\\", Proposition::And, Self::implication)
        })
    }

    fn chain(
        &mut self,
        symbol: &str,
        join: fn(Vec<Proposition>) -> Proposition,
        part: impl Fn(&mut Self) -> Parsed<Proposition>,
    ) -> Parsed<Proposition> {
        let mut parts = vec![part(self)?];
        while self.eat(symbol) {
            parts.push(part(self)?);
        }
        Ok(if parts.len() == 1 {
            parts.remove(0)
        } else {
            join(parts)
        })
    }

    fn implication(&mut self) -> Parsed<Proposition> {
        let left = self.literal()?;
        if !self.eat("=>") {
            return Ok(left);
        }
        let right = self.nested(Self::implication)?;
        Ok(Proposition::Implies(Box::new(left), Box::new(right)))
    }

    fn literal(&mut self) -> Parsed<Proposition> {
        if self.eat("true") {
            Ok(Proposition::TRUE)
        } else if self.eat("false") {
            Ok(Proposition::Or(Vec::new()))
        } else if self.eat("~") || self.eat("not") {
            Ok(Proposition::Not(Box::new(self.nested(Self::literal)?)))
        } else if self.eat("(") {
            let inner = self.nested(Self::proposition)?;
            self.expect(")").map(|()| inner)
        } else {
            self.equation()
        }
    }

    fn equation(&mut self) -> Parsed<Proposition> {
        self.equations += 1;
        if self.equations > EQUATIONS {
            let what = format!("a condition of more than {EQUATIONS} equations is");
            return Err(unsupported(self.span(), &what));
        }
        let left = self.item()?;
        let differs = self.eat("!=") || self.eat("<>");
        if !differs && !self.eat("==") {
            self.expect("=")?;
        }
        let right = match self.is("[") || self.peek(1) == &Kind::Symbol(":") {
            true => Operand::Item(self.item()?),
            false => Operand::Value(self.value()?),
        };
        let equation = Proposition::Equal(left, right);
        Ok(if differs {
            equation.negated()
        } else {
            equation
        })
    }
}
