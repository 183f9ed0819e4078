//! Quantifiers and sums over integers, and the variables that they bind.

use super::{Expr, Fold, Operator};

/// `a..b`: the integers from `a` up to, and without, `b`.
pub type Range = [Expr; 2];

/// `forall name in range. body`, or the same with `exists` or `sum`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Ranged {
    pub fold: Fold,
    pub name: String,
    /// Without one, all integers. A sum has one.
    pub range: Option<Range>,
    /// In it, `Expr::Bound(0)` is the integer.
    pub body: Expr,
}

/// `a <= value && value < b`.
pub fn in_range([from, to]: &Range, value: &Expr) -> Expr {
    Expr::And(vec![
        Expr::binary(Operator::LessEqual, from.clone(), value.clone()),
        Expr::binary(Operator::Less, value.clone(), to.clone()),
    ])
}

impl From<Ranged> for Expr {
    fn from(ranged: Ranged) -> Expr {
        Expr::Ranged(ranged.into())
    }
}

impl Ranged {
    /// `forall name in range. body`, or `true` if the body is.
    pub fn forall(name: &str, range: Option<Range>, body: Expr) -> Expr {
        match body {
            Expr::Bool(true) => body,
            _ => Ranged {
                fold: Fold::Forall,
                name: name.into(),
                range,
                body,
            }
            .into(),
        }
    }

    /// Both ends of the range, or none.
    pub fn ends(&self) -> &[Expr] {
        self.range.as_ref().map_or(&[], |range| range)
    }

    /// That `value` is in the range.
    pub fn contains(&self, value: &Expr) -> Expr {
        self.range
            .as_ref()
            .map_or(Expr::Bool(true), |range| in_range(range, value))
    }

    /// The body at `value`. Neither this nor `value` may mention an integer that is bound outside.
    pub fn at(&self, value: &Expr) -> Expr {
        self.body.instantiated(value)
    }

    /// The same over new parts. `map` is also told how many more binders are round each.
    pub fn map_parts(&self, mut map: impl FnMut(&Expr, usize) -> Expr) -> Expr {
        let range = self
            .range
            .as_ref()
            .map(|ends| ends.each_ref().map(|end| map(end, 0)));
        let (fold, name, body) = (self.fold, self.name.clone(), map(&self.body, 1));
        Ranged {
            fold,
            name,
            range,
            body,
        }
        .into()
    }
}

impl Expr {
    /// This expression as it must be written under `binders` more.
    pub fn shifted(&self, binders: usize) -> Expr {
        self.replace_under_binders(0, &|part, depth| match part {
            Expr::Bound(index) if *index >= depth => Some(Expr::Bound(index + binders)),
            _ => None,
        })
    }

    /// This body of a binder at `value`, as in [`Ranged::at`].
    pub fn instantiated(&self, value: &Expr) -> Expr {
        self.replace_under_binders(0, &|part, depth| {
            (*part == Expr::Bound(depth)).then(|| value.clone())
        })
    }

    /// The body of a binder for `variable`, which is the inverse of that.
    pub fn abstracted(&self, variable: &Expr) -> Expr {
        self.replace_under_binders(0, &|part, depth| {
            (part == variable).then_some(Expr::Bound(depth))
        })
    }

    /// Whether it mentions an integer whose binder is outside it.
    pub fn has_loose_integer(&self) -> bool {
        self.mentions_binder_beyond(0)
    }

    fn mentions_binder_beyond(&self, depth: usize) -> bool {
        match self {
            Expr::Bound(index) => *index >= depth,
            Expr::Ranged(ranged) => {
                ranged
                    .ends()
                    .iter()
                    .any(|end| end.mentions_binder_beyond(depth))
                    || ranged.body.mentions_binder_beyond(depth + 1)
            }
            _ => self
                .children()
                .any(|child| child.mentions_binder_beyond(depth)),
        }
    }

    /// Replaces each outermost part for which `replacement` has something.
    pub fn replace(&self, replacement: &impl Fn(&Expr) -> Option<Expr>) -> Expr {
        self.replace_under_binders(0, &|part, _| replacement(part))
    }

    fn replace_under_binders(
        &self,
        depth: usize,
        replacement: &impl Fn(&Expr, usize) -> Option<Expr>,
    ) -> Expr {
        replacement(self, depth).unwrap_or_else(|| match self {
            Expr::Ranged(ranged) => {
                ranged.map_parts(|part, more| part.replace_under_binders(depth + more, replacement))
            }
            _ => self.map_children(|child| child.replace_under_binders(depth, replacement)),
        })
    }
}
