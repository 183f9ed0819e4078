//! The question that a test asks of its final states.

use crate::outline::Int;
use crate::span::Span;
use std::collections::BTreeSet;
use std::fmt::{Display, Formatter, Result};

/// Something with a final value. The order is the one in which herd7 prints them.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Item {
    /// A thread's number and the name of one of its registers.
    Register(usize, String),
    Location(String),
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
        let mut items = self.shown_items();
        self.filter.add_items_to(&mut items);
        items.into_iter().collect()
    }

    /// The items that a state line shows.
    pub fn shown_items(&self) -> BTreeSet<Item> {
        let mut items = self.listed.iter().cloned().collect();
        self.proposition.add_items_to(&mut items);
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

    /// Adds the items that are mentioned.
    pub fn add_items_to(&self, items: &mut BTreeSet<Item>) {
        match self {
            Proposition::Equal(left, Operand::Value(_)) => items.extend([left.clone()]),
            Proposition::Equal(left, Operand::Item(right)) => {
                items.extend([left.clone(), right.clone()])
            }
            Proposition::Not(inner) => inner.add_items_to(items),
            Proposition::And(parts) | Proposition::Or(parts) => {
                parts.iter().for_each(|part| part.add_items_to(items));
            }
            Proposition::Implies(left, right) => {
                left.add_items_to(items);
                right.add_items_to(items);
            }
        }
    }

    /// Whether it holds when each item has the given `value`.
    pub fn holds(&self, value: &impl Fn(&Item) -> Int) -> bool {
        match self {
            Proposition::Equal(left, Operand::Value(right)) => value(left) == *right,
            Proposition::Equal(left, Operand::Item(right)) => value(left) == value(right),
            Proposition::Not(inner) => !inner.holds(value),
            Proposition::And(parts) => parts.iter().all(|part| part.holds(value)),
            Proposition::Or(parts) => parts.iter().any(|part| part.holds(value)),
            Proposition::Implies(left, right) => !left.holds(value) || right.holds(value),
        }
    }

    /// As an operand of `parent`, with the parentheses that herd7 prints.
    fn as_operand_of(&self, parent: &Proposition) -> String {
        use Proposition::{And, Implies, Or};
        let bare = match (parent, self) {
            (_, And(parts) | Or(parts)) if parts.is_empty() => true,
            (And(_), And(_)) | (Or(_), And(_) | Or(_)) => true,
            // herd7 prints these bare on either side, though it reads `=>` to the right.
            (Implies(..), Implies(..)) => true,
            (_, And(_) | Or(_) | Implies(..)) => false,
            _ => true,
        };
        if bare {
            self.to_string()
        } else {
            format!("({self})")
        }
    }
}

impl Display for Item {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match self {
            Item::Register(thread, name) => write!(out, "{thread}:{name}"),
            Item::Location(name) => write!(out, "[{name}]"),
        }
    }
}

impl Display for Proposition {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let joined = |parts: &[Proposition], symbol| {
            let parts: Vec<String> = parts.iter().map(|part| part.as_operand_of(self)).collect();
            parts.join(symbol)
        };
        match self {
            Proposition::Equal(left, Operand::Value(right)) => write!(out, "{left}={right}"),
            Proposition::Equal(left, Operand::Item(right)) => write!(out, "{left}={right}"),
            Proposition::Not(inner) => write!(out, "not ({inner})"),
            Proposition::And(parts) if parts.is_empty() => write!(out, "true"),
            Proposition::Or(parts) if parts.is_empty() => write!(out, "false"),
            Proposition::And(parts) => write!(out, "{}", joined(parts, " /\\ ")),
            Proposition::Or(parts) => write!(out, "{}", joined(parts, " \\/ ")),
            Proposition::Implies(left, right) => {
                write!(
                    out,
                    "{} => {}",
                    left.as_operand_of(self),
                    right.as_operand_of(self)
                )
            }
        }
    }
}

impl Display for Quantifier {
    fn fmt(&self, out: &mut Formatter) -> Result {
        out.write_str(match self {
            Quantifier::Exists => "exists",
            Quantifier::NotExists => "~exists",
            Quantifier::Forall => "forall",
        })
    }
}
