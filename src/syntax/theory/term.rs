//! The HOL terms that can stand in an outline, with Isabelle's priorities.

use super::Read;
use super::lexer::{Cursor, Kind};
use crate::syntax::limits;
use crate::syntax::observation::Form;
use crate::syntax::tree::{Fold, Located};

pub type Term<'a> = Located<Shape<'a>>;

/// The outermost construct of a term.
pub enum Shape<'a> {
    Name(&'a str),
    Number(&'a str),
    Apply(Box<Term<'a>>, Vec<Term<'a>>),
    /// `´f`: the function `f` applied to the present state.
    Acute(Box<Term<'a>>),
    /// An operator and its operands. Only `∧` and `∨` have more than two.
    Operator(&'a str, Vec<Term<'a>>),
    /// `∀w ∈ range. body`, or the same with `∃`.
    Bounded {
        universal: bool,
        write: Located<&'a str>,
        range: Box<Term<'a>>,
        body: Box<Term<'a>>,
    },
    /// A quantifier or a sum over the integers from the first end, or from 0, up to the second.
    Ranged {
        fold: Fold,
        names: Vec<Located<&'a str>>,
        ends: [Option<Box<Term<'a>>>; 2],
        body: Box<Term<'a>>,
    },
    /// `f(i := v)`, or the same for a list, `xs[i := v]`.
    Updated(Box<[Term<'a>; 3]>),
    /// `⦃P⦄` and `«P»`, or with a name for the state, `{s. P}` and `λs. P`.
    OfState(Option<&'a str>, Box<Term<'a>>),
    /// `{a, b}`.
    Set(Vec<Term<'a>>),
    /// `distinct [a, b]`.
    Distinct(Vec<Term<'a>>),
    /// `(term :: type)`.
    Typed(Box<Term<'a>>, &'a str),
    /// A memory assertion, before it is applied to the memory.
    Memory(Form, Vec<Term<'a>>),
}

/// How many tokens the index of an update may have.
const LOOKAHEAD: usize = 48;

/// The priority of `+`.
pub const SUM: u8 = 65;

/// The words of the command syntax, which end a term.
const DELIMITERS: &str =
    "COBEGIN COEND IF THEN ELSE FI WHILE INV DO OD UNTIL AWAIT WAIT END SKIP div mod";

/// The priority of an infix operator, and the least of its right operand.
fn infix(operator: &str) -> Option<(u8, u8)> {
    Some(match operator {
        "⟶" | "⟷" => (25, 25),
        "∨" => (30, 31),
        "∧" => (35, 36),
        "=" | "≠" | "<" | "≤" | ">" | "≥" | "∈" | "∉" => (50, 51),
        "+" | "-" | "∪" => (SUM, SUM + 1),
        "*" | "∩" | "div" | "mod" => (70, 71),
        "!" => (100, 101),
        _ => return None,
    })
}

impl<'a> Cursor<'a> {
    /// A term of at least the priority `least`, at the given depth.
    pub fn term(&mut self, least: u8, depth: usize) -> Read<Term<'a>> {
        let from = self.at;
        let mut left = self.operand(depth + 1)?;
        loop {
            let operator = self.peek(0);
            let priority = infix(operator.text).filter(|_| operator.is(operator.text));
            let Some((_, right)) = priority.filter(|(own, _)| *own >= least) else {
                return Ok(left);
            };
            if depth + height(&left) > limits::NESTING.most {
                return Err(self.too_deep());
            }
            let mut operands = vec![left];
            while self.eat(operator.text) {
                operands.push(self.term(right, depth + 1)?);
                if !matches!(operator.text, "∧" | "∨") {
                    break;
                }
            }
            left = self.locate(from, Shape::Operator(operator.text, operands));
        }
    }

    fn operand(&mut self, depth: usize) -> Read<Term<'a>> {
        if depth > limits::NESTING.most {
            return Err(self.too_deep());
        }
        let (from, token) = (self.at, self.peek(0));
        let shape = if self.eat("¬") || self.eat("-") {
            let least = if token.is("-") { 80 } else { 40 };
            Shape::Operator(token.text, vec![self.term(least, depth)?])
        } else if self.eat("∀") || self.eat("∃") {
            self.binder(
                if token.is("∀") {
                    Fold::Forall
                } else {
                    Fold::Exists
                },
                depth,
            )?
        } else if self.eat("∑") {
            self.binder(Fold::Sum, depth)?
        } else if self.eat("λ") {
            let state = self.name()?.node;
            self.expect(".")?;
            Shape::OfState(Some(state), Box::new(self.term(0, depth)?))
        } else {
            let head = self.atom(depth)?;
            if let Some(updated) = self.update(depth)? {
                let [index, value] = updated;
                return Ok(self.locate(from, Shape::Updated([head, index, value].into())));
            }
            let mut arguments = Vec::new();
            while self.starts_argument() {
                arguments.push(self.atom(depth)?);
            }
            if arguments.is_empty() {
                return Ok(head);
            }
            Shape::Apply(Box::new(head), arguments)
        };
        Ok(self.locate(from, shape))
    }

    fn is_name(&self) -> bool {
        self.peek(0).kind == Kind::Name && !DELIMITERS.split(' ').any(|word| self.is(word))
    }

    fn starts_argument(&self) -> bool {
        self.is_name() || self.peek(0).kind == Kind::Number || self.is("´") || self.is("(")
    }

    pub fn name(&mut self) -> Read<Located<&'a str>> {
        if !self.is_name() {
            return self.expected("a name");
        }
        let token = self.advance();
        Ok(Located::new(token.text, token.span))
    }

    /// What follows `∀`, `∃` or `∑`.
    fn binder(&mut self, fold: Fold, depth: usize) -> Read<Shape<'a>> {
        let mut names = vec![self.name()?];
        while self.is_name() && names.len() < limits::PARAMETERS.most {
            names.push(self.name()?);
        }
        let ends = if names.len() > 1 {
            [None, None]
        } else if self.eat("<") {
            [None, Some(self.term(SUM, depth)?.into())]
        } else if self.eat("=") {
            self.ends(depth)?
        } else if self.is("∈") && self.peek(1).is("{") {
            self.at += 2;
            let ends = self.ends(depth)?;
            self.expect("}")?;
            ends
        } else if fold != Fold::Sum && self.eat("∈") {
            let range = Box::new(self.term(0, depth)?);
            self.expect(".")?;
            return Ok(Shape::Bounded {
                universal: fold == Fold::Forall,
                write: names.remove(0),
                range,
                body: self.term(0, depth)?.into(),
            });
        } else {
            [None, None]
        };
        if fold == Fold::Sum && ends[1].is_none() {
            return self.expected("a range, as in `∑k = 0..<n.`");
        }
        self.expect(".")?;
        Ok(Shape::Ranged {
            fold,
            names,
            ends,
            body: self.term(0, depth)?.into(),
        })
    }

    /// `a..<b` or `..<b`.
    fn ends(&mut self, depth: usize) -> Read<[Option<Box<Term<'a>>>; 2]> {
        let from = (!self.is("..<"))
            .then(|| self.term(SUM, depth))
            .transpose()?;
        self.expect("..<")?;
        Ok([from.map(Box::new), Some(self.term(SUM, depth)?.into())])
    }

    /// The index and the value of an update in brackets, if one comes next.
    fn update(&mut self, depth: usize) -> Read<Option<[Term<'a>; 2]>> {
        let close = if self.is("(") { ")" } else { "]" };
        let mut level = 0_usize;
        let within = (0..LOOKAHEAD)
            .map(|ahead| self.peek(ahead))
            .map_while(|token| {
                level = (level + usize::from(token.is("(") || token.is("[")))
                    .checked_sub(usize::from(token.is(")") || token.is("]")))?;
                (level > 0).then_some(level == 1 && token.is(":="))
            });
        if !Vec::from_iter(within).contains(&true) {
            return Ok(None);
        }
        self.advance();
        let index = self.term(0, depth)?;
        self.expect(":=")?;
        let value = self.term(0, depth)?;
        self.expect(close)?;
        Ok(Some([index, value]))
    }

    /// A term that needs no parentheses as an argument.
    pub fn atom(&mut self, depth: usize) -> Read<Term<'a>> {
        if depth > limits::NESTING.most {
            return Err(self.too_deep());
        }
        let (from, token) = (self.at, self.peek(0));
        let shape = if token.kind == Kind::Number {
            Shape::Number(self.advance().text)
        } else if self.is("cvd") && self.peek(1).is("[") {
            self.at += 2;
            Shape::Memory(
                Form::Covered,
                self.rest_of_notation(Form::Covered, 1, depth)?,
            )
        } else if self.is("distinct") && self.peek(1).is("[") {
            self.at += 2;
            Shape::Distinct(self.elements("]", depth)?)
        } else if self.is("unraced") && self.peek(1).is("[") && self.peek(2).is("]") {
            // That no race has occurred at the start is implied, as well-formedness is.
            self.at += 3;
            Shape::Name("RC11_Memory.wellformed")
        } else if self.is_name() {
            Shape::Name(self.advance().text)
        } else if self.eat("´") {
            Shape::Acute(Box::new(self.atom(depth + 1)?))
        } else if self.eat("⦃") || self.eat("«") {
            let body = self.term(0, depth)?;
            self.expect(if token.is("⦃") { "⦄" } else { "»" })?;
            Shape::OfState(None, Box::new(body))
        } else if self.eat("{") {
            self.comprehension(depth)?
        } else if self.eat("[") {
            self.observation(depth)?
        } else if self.eat("(") {
            let inner = self.term(0, depth)?;
            let shape = match self.eat("::") {
                true => Shape::Typed(Box::new(inner), self.name()?.node),
                false => inner.node,
            };
            self.expect(")")?;
            shape
        } else {
            return self.expected("a term");
        };
        Ok(self.locate(from, shape))
    }

    /// What follows `{`.
    fn comprehension(&mut self, depth: usize) -> Read<Shape<'a>> {
        if self.eat("}") {
            return Ok(Shape::Name("HOL.False"));
        }
        if !self.peek(1).is(".") {
            return Ok(Shape::Set(self.elements("}", depth)?));
        }
        let state = self.name()?.node;
        self.expect(".")?;
        let body = self.term(0, depth)?;
        self.expect("}")?;
        Ok(Shape::OfState(Some(state), Box::new(body)))
    }

    /// Terms with commas between them, and then `close`.
    fn elements(&mut self, close: &str, depth: usize) -> Read<Vec<Term<'a>>> {
        let mut elements = vec![self.term(0, depth)?];
        while self.eat(",") {
            elements.push(self.term(0, depth)?);
        }
        self.expect(close)?;
        Ok(elements)
    }

    /// The value of a write, before the memory. The authors' notation needs no parentheses round it.
    pub fn written_value(&mut self, depth: usize) -> Read<Term<'a>> {
        self.arithmetic_on_atoms(SUM, depth)
    }

    fn arithmetic_on_atoms(&mut self, least: u8, depth: usize) -> Read<Term<'a>> {
        let (from, mut depth) = (self.at, depth + 1);
        let mut left = self.atom(depth)?;
        while let Some((_, right)) = infix(self.peek(0).text).filter(|(own, _)| *own >= least) {
            let operator = self.advance().text;
            depth += 1;
            let operands = vec![left, self.arithmetic_on_atoms(right, depth)?];
            left = self.locate(from, Shape::Operator(operator, operands));
        }
        Ok(left)
    }

    /// Reads the symbols of `pattern`, with an atom for each `a` a sum for each `e`, and a
    /// written value for each `v`.
    pub fn pattern(&mut self, pattern: &str, depth: usize) -> Read<Vec<Term<'a>>> {
        let mut operands = Vec::new();
        for part in pattern.split(' ') {
            match part {
                "a" => operands.push(self.atom(depth + 1)?),
                "e" => operands.push(self.term(SUM, depth)?),
                "v" => operands.push(self.written_value(depth)?),
                _ => self.expect(part)?,
            }
        }
        Ok(operands)
    }
}

fn height(term: &Term) -> usize {
    let tallest = |terms: &[Term]| terms.iter().map(height).max().unwrap_or(0);
    1 + match &term.node {
        Shape::Name(_) | Shape::Number(_) => 0,
        Shape::Apply(head, arguments) => height(head).max(tallest(arguments)),
        Shape::Acute(inner) | Shape::OfState(_, inner) | Shape::Typed(inner, _) => height(inner),
        Shape::Operator(_, operands) | Shape::Memory(_, operands) => tallest(operands),
        Shape::Set(elements) | Shape::Distinct(elements) => tallest(elements),
        Shape::Updated(parts) => tallest(&**parts),
        Shape::Ranged { ends, body, .. } => ends
            .iter()
            .flatten()
            .chain([body])
            .map(|part| height(part))
            .max()
            .unwrap_or(0),
        Shape::Bounded { range, body, .. } => height(range).max(height(body)),
    }
}
