//! The question that a test asks of its final states.

use crate::outline::Int;
use crate::span::Span;
use smol_str::SmolStr;

use std::fmt::{Display, Formatter, Result};

/// Something with a final value. The order is the one in which herd7 prints them.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Item {
    /// A thread's number and the name of one of its registers.
    Register(usize, SmolStr),
    Location(SmolStr),
}

/// The right side of an equation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Operand {
    Value(Int),
    Item(Item),
}

/// A property of one final state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Proposition {
    Equal(Item, Operand),
    Not(Box<Proposition>),
    /// `true` when empty.
    And(Vec<Proposition>),
    /// `false` when empty.
    Or(Vec<Proposition>),
    Implies(Box<Proposition>, Box<Proposition>),
}

/// Of how many final states the proposition is claimed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    Exists,
    NotExists,
    Forall,
}

/// All that follows the threads.
#[derive(Clone, Debug)]
pub struct Condition {
    /// The items under `locations`.
    pub listed: Vec<Item>,
    /// Final states that miss this are dropped.
    pub filter: Proposition,
    pub quantifier: Quantifier,
    pub proposition: Proposition,
    pub span: Span,
}

impl Condition {
    /// All that it mentions, in rising order.
    pub fn items(&self) -> Vec<Item> {
        self.listed_with_items_of(&[&self.proposition, &self.filter])
    }

    /// The items that a state line shows, in rising order.
    pub fn shown_items(&self) -> Vec<Item> {
        self.listed_with_items_of(&[&self.proposition])
    }

    fn listed_with_items_of(&self, propositions: &[&Proposition]) -> Vec<Item> {
        let mut items = self.listed.clone();
        for proposition in propositions {
            proposition.visit_items(&mut |item| items.push(item.clone()));
        }
        items.sort_unstable();
        items.dedup();
        items
    }
}

impl Proposition {
    /// Holds of every state.
    pub const TRUE: Proposition = Proposition::And(Vec::new());

    /// The opposite, without a double negation.
    pub fn negated(self) -> Proposition {
        match self {
            Proposition::Not(inner) => *inner,
            _ => Proposition::Not(Box::new(self)),
        }
    }

    pub fn mentions_an_item(&self) -> bool {
        let mut found = false;
        self.visit_items(&mut |_| found = true);
        found
    }

    fn visit_items(&self, visit: &mut impl FnMut(&Item)) {
        match self {
            Proposition::Equal(left, Operand::Value(_)) => visit(left),
            Proposition::Equal(left, Operand::Item(right)) => {
                [left, right].into_iter().for_each(visit)
            }
            Proposition::Not(inner) => inner.visit_items(visit),
            Proposition::And(parts) | Proposition::Or(parts) => {
                parts.iter().for_each(|part| part.visit_items(visit));
            }
            Proposition::Implies(left, right) => {
                left.visit_items(visit);
                right.visit_items(visit);
            }
        }
    }

    /// Whether it holds when each item has the given `value`.
    pub fn holds<'v>(&self, value: &impl Fn(&Item) -> &'v Int) -> bool {
        match self {
            Proposition::Equal(left, Operand::Value(right)) => value(left) == right,
            Proposition::Equal(left, Operand::Item(right)) => value(left) == value(right),
            Proposition::Not(inner) => !inner.holds(value),
            Proposition::And(parts) => parts.iter().all(|part| part.holds(value)),
            Proposition::Or(parts) => parts.iter().any(|part| part.holds(value)),
            Proposition::Implies(left, right) => !left.holds(value) || right.holds(value),
        }
    }

    /// Writes it as herd7 does.
    pub fn write_to(&self, text: &mut String) {
        let mut join = |parts: &mut dyn Iterator<Item = &Proposition>, symbol| {
            for (index, part) in parts.enumerate() {
                let is_bare = part.is_bare_in(self);
                *text += if index == 0 { "" } else { symbol };
                *text += if is_bare { "" } else { "(" };
                part.write_to(text);
                *text += if is_bare { "" } else { ")" };
            }
        };
        match self {
            Proposition::Equal(left, right) => {
                left.write_to(text);
                text.push('=');
                match right {
                    Operand::Value(value) => write_value(value, text),
                    Operand::Item(item) => item.write_to(text),
                }
            }
            Proposition::Not(inner) => {
                *text += "not (";
                inner.write_to(text);
                text.push(')');
            }
            Proposition::And(parts) if parts.is_empty() => *text += "true",
            Proposition::Or(parts) if parts.is_empty() => *text += "false",
            Proposition::And(parts) => join(&mut parts.iter(), " /\\ "),
            Proposition::Or(parts) => join(&mut parts.iter(), " \\/ "),
            Proposition::Implies(left, right) => join(&mut [&**left, &**right].into_iter(), " => "),
        }
    }

    /// Whether herd7 prints it without parentheses as an operand of `parent`.
    fn is_bare_in(&self, parent: &Proposition) -> bool {
        use Proposition::{And, Implies, Or};
        match (parent, self) {
            (_, And(parts) | Or(parts)) if parts.is_empty() => true,
            (And(_), And(_)) | (Or(_), And(_) | Or(_)) => true,
            // herd7 prints these bare on either side, though it reads `=>` to the right.
            (Implies(..), Implies(..)) => true,
            (_, And(_) | Or(_) | Implies(..)) => false,
            _ => true,
        }
    }
}

impl Item {
    /// Writes it as herd7 does.
    pub fn write_to(&self, text: &mut String) {
        match self {
            Item::Register(thread, name) => {
                *text += itoa::Buffer::new().format(*thread);
                text.push(':');
                *text += name;
            }
            Item::Location(name) => {
                text.push('[');
                *text += name;
                text.push(']');
            }
        }
    }
}

/// Writes a numeral. A log is mostly small ones, on which `Display` spends several times as long.
pub fn write_value(value: &Int, text: &mut String) {
    match i64::try_from(value) {
        Ok(small) => *text += itoa::Buffer::new().format(small),
        Err(_) => *text += &value.to_string(),
    }
}

impl Display for Item {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let mut text = String::new();
        self.write_to(&mut text);
        out.write_str(&text)
    }
}

impl Display for Proposition {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let mut text = String::new();
        self.write_to(&mut text);
        out.write_str(&text)
    }
}

impl Quantifier {
    pub fn keyword(self) -> &'static str {
        match self {
            Quantifier::Exists => "exists",
            Quantifier::NotExists => "~exists",
            Quantifier::Forall => "forall",
        }
    }
}
