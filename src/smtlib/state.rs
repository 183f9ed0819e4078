//! The symbols that describe a state, and assertions as terms over them.

use super::term::{Every, Moment, Term, and, apply, numeral, or, symbol, truth};
use crate::memory;
use crate::outline::{
    Expr, IdVec, LocationId, Observation, Operator, Outline, ThreadId, VariableId, ViewRef,
    WriteTest, parametric_expr,
};
use std::collections::{BTreeMap, BTreeSet};

/// A symbolic state. Functions give the properties of a write from its timestamp.
#[derive(Clone)]
pub struct State<'a> {
    pub outline: &'a Outline,
    /// The plain reads that a view may or may not have seen.
    pub reads: &'a BTreeSet<Read>,
    /// By variable.
    pub values: IdVec<VariableId, Term>,
    /// Each view that no write carries.
    pub views: BTreeMap<ViewRef, View>,
    /// For each plain read, that the step has just made it, and that the step overwrites its location.
    pub read_effects: BTreeMap<Read, [Term; 2]>,
    /// The locations whose writes may differ from those before the step.
    pub written: Vec<LocationId>,
}

/// A plain location, and a thread that reads it.
pub type Read = (LocationId, ThreadId);

#[derive(Clone)]
pub struct View {
    pub writes: IdVec<LocationId, Term>,
    pub seen: BTreeMap<Read, Term>,
}

/// The property of a write that it has seen these reads.
pub fn seen_property((d, reader): Read) -> String {
    format!("seen{}_{}", d.index(), reader.index())
}

/// A readable symbol, kept distinct by its index and plain by dropping all but ASCII.
pub fn mangle(prefix: char, index: usize, name: &str) -> String {
    let plain = name.replace(|c: char| !c.is_ascii_alphanumeric(), "");
    format!("{prefix}{index}_{plain}")
}

impl<'a> State<'a> {
    /// The arbitrary state before a step.
    pub fn before(outline: &'a Outline, reads: &'a BTreeSet<Read>) -> State<'a> {
        let view = |name: ViewRef| {
            let stem = match name {
                ViewRef::Thread(t) => format!("tview{}", outline.threads[t].number),
                _ => outline.show_view(name).replace(['(', ')'], ""),
            };
            let of = |x: LocationId| {
                format!(
                    "{}.{stem}",
                    mangle('x', x.index(), &outline.locations[x].name)
                )
            };
            let seen = reads.iter().map(|read| {
                (
                    *read,
                    symbol(format!("{}.{}", of(read.0), seen_property(*read))),
                )
            });
            (
                name,
                View {
                    writes: outline.locations.keys().map(|x| symbol(of(x))).collect(),
                    seen: seen.collect(),
                },
            )
        };
        let start = memory::Memory::initial_for(outline, IdVec::new());
        State {
            outline,
            reads,
            values: outline
                .variables
                .iter_enumerated()
                .map(|(id, variable)| symbol(mangle('v', id.index(), &variable.name)))
                .collect(),
            views: start.named_views().map(|(name, _)| view(name)).collect(),
            read_effects: BTreeMap::new(),
            written: Vec::new(),
        }
    }

    /// The symbol for a property of `x`, or of its writes, in this state.
    pub fn name(&self, x: LocationId, property: &str) -> String {
        let location = mangle('x', x.index(), &self.outline.locations[x].name);
        let suffix = if self.written.contains(&x) {
            ".after"
        } else {
            ""
        };
        format!("{location}.{property}{suffix}")
    }

    /// The first write to `x`, which no step changes.
    pub fn first(&self, x: LocationId) -> Term {
        symbol(mangle('x', x.index(), &self.outline.locations[x].name) + ".first")
    }

    /// The last write to `x`.
    pub fn last(&self, x: LocationId) -> Term {
        symbol(self.name(x, "last"))
    }

    /// The `value`, `releasing` or `covered` of a write to `x`.
    pub fn get(&self, x: LocationId, property: &str, write: &Term) -> Term {
        apply(self.name(x, property), [write.clone()])
    }

    /// The write to `y` in the view that a write to `x` carries.
    pub fn carried(&self, x: LocationId, write: &Term, y: LocationId) -> Term {
        if x == y {
            write.clone()
        } else {
            self.get(x, &format!("mview{}", y.index()), write)
        }
    }

    /// That the view which a write to `x` carries has seen these reads.
    pub fn carried_seen(&self, x: LocationId, write: &Term, read: Read) -> Term {
        let seen = self.get(x, &seen_property(read), write);
        match self.read_effects.get(&read).cloned() {
            Some([is_made, is_overwritten]) => or([is_overwritten, and([is_made.negated(), seen])]),
            None => seen,
        }
    }

    /// The term for an expression with no free write.
    pub fn term(&self, expr: &Expr) -> Term {
        self.under(expr, &[])
    }

    /// The term for an expression inside quantifiers over the locations `bound`.
    fn under(&self, expr: &Expr, bound: &[LocationId]) -> Term {
        let of = |inner: &Expr| self.under(inner, bound);
        let each = |parts: &[Expr]| parts.iter().map(of).collect::<Vec<_>>();
        match expr {
            Expr::Int(value) => numeral(value),
            Expr::Bool(value) => truth(*value),
            Expr::Variable(id) => self.values[*id].clone(),
            Expr::Negate(inner) => apply("-", [of(inner)]),
            Expr::Not(inner) => of(inner).negated(),
            Expr::Binary(Operator::Multiply, left, right) => apply(
                "*",
                [left, right].map(|side| factor(side).unwrap_or_else(|| of(side))),
            ),
            Expr::Binary(operator, left, right) => {
                apply(function(*operator), [of(left), of(right)])
            }
            Expr::And(parts) => and(each(parts)),
            Expr::Or(parts) => or(each(parts)),
            Expr::Memory(kind, values) => self.observation(*kind, &each(values), bound),
            Expr::Quantified(binder, body) => {
                let body = self.under(body, &[bound, &[binder.location.resolve()]].concat());
                if binder.universal {
                    self.every(binder.location.resolve(), bound.len(), body)
                } else {
                    self.some(binder.location.resolve(), bound.len(), body)
                }
            }
            Expr::ValueOf(w) => self.get(bound[w.index()], "value", &Term::Bound(w.index())),
            parametric_expr!() => unreachable!("a parametric outline is unrolled first"),
            Expr::Write(test, w) => self.test(*test, w.index(), bound),
        }
    }

    fn test(&self, test: WriteTest, w: usize, bound: &[LocationId]) -> Term {
        let (x, write) = (bound[w], &Term::Bound(w));
        match test {
            WriteTest::Releasing => self.get(x, "releasing", write),
            WriteTest::Covered => self.get(x, "covered", write),
            WriteTest::Last => write.equals(&self.last(x)),
            WriteTest::Visible(view) => self.seen(view, x, bound).at_most(write),
            WriteTest::Reached(view) => write.at_most(&self.seen(view, x, bound)),
            WriteTest::Before(other) => write.below(&Term::Bound(other.index())),
        }
    }

    /// The write to `x` that `view` points at.
    fn seen(&self, view: ViewRef, x: LocationId, bound: &[LocationId]) -> Term {
        match view {
            ViewRef::Write(by) => self.carried(bound[by.index()], &Term::Bound(by.index()), x),
            _ => self.views[&view].writes[x].clone(),
        }
    }

    /// The definition of a memory assertion inside quantifiers over the locations `bound`.
    fn observation(&self, kind: Observation, values: &[Term], bound: &[LocationId]) -> Term {
        let (x, level) = (kind.parts().location.resolve(), bound.len());
        // The forms that have no value never look at `v`.
        let (v, w) = (
            &values.first().cloned().unwrap_or(truth(true)),
            &Term::Bound(level),
        );
        let readable =
            |x: LocationId, t: ViewRef| and([self.seen(t, x, bound).at_most(w), self.has(x, w, v)]);
        let precedes = |x, m, n| self.precedes(x, m, n, level);
        match kind {
            Observation::Definite(_, t) => self.definite(x, &self.seen(t, x, bound), v),
            Observation::Possible(_, t) => self.some(x, level, readable(x, t)),
            Observation::Conditional(_, y, t) => {
                let y = y.resolve();
                let carries = self.definite(y, &self.carried(x, w, y), &values[1]);
                let transfers = match self.outline.model.is_rc11() {
                    true => carries,
                    false => and([self.get(x, "releasing", w), carries]),
                };
                self.every(x, level, readable(x, t).implies(transfers))
            }
            Observation::PossibleOrder(_) => precedes(x, v, &values[1]),
            Observation::DefiniteOrder(_) => and([
                v.equals(&values[1]).negated(),
                precedes(x, v, &values[1]),
                precedes(x, &values[1], v).negated(),
            ]),
            Observation::Init(_) => self.has(x, &self.first(x), v),
            Observation::Unwritten(_) => and([
                self.has(x, &self.first(x), &values[1]),
                precedes(x, &values[1], v).negated(),
            ]),
            Observation::AtMostOnce(_) => precedes(x, v, v).negated(),
            Observation::Encountered(_, t) => self.some(
                x,
                level,
                and([w.at_most(&self.seen(t, x, bound)), self.has(x, w, v)]),
            ),
            Observation::Covered(_) => {
                let closed = w.below(&self.last(x)).implies(self.get(x, "covered", w));
                and([self.has(x, &self.last(x), v), self.every(x, level, closed)])
            }
            Observation::Latest(_, view) => self.seen(view, x, bound).equals(&self.last(x)),
            Observation::Seen(_, ViewRef::Write(by), reader) => {
                self.carried_seen(bound[by.index()], &Term::Bound(by.index()), (x, reader))
            }
            Observation::Seen(_, view, reader) => self.views[&view].seen[&(x, reader)].clone(),
            Observation::Unread(_) => {
                let mut all = Vec::new();
                for read in self.reads.iter().copied().filter(|(d, _)| *d == x) {
                    all.extend(self.views.values().map(|view| view.seen[&read].clone()));
                    all.extend(
                        self.outline
                            .locations
                            .keys()
                            .map(|y| self.every(y, level, self.carried_seen(y, w, read))),
                    );
                }
                and(all)
            }
            Observation::Only(_) => and([
                self.definite(x, &self.first(x), v),
                self.get(x, "releasing", &self.last(x)).negated(),
            ]),
        }
    }

    fn has(&self, x: LocationId, write: &Term, value: &Term) -> Term {
        self.get(x, "value", write).equals(value)
    }

    /// `write` is the last write to `x`, and has `value`.
    fn definite(&self, x: LocationId, write: &Term, value: &Term) -> Term {
        and([
            write.equals(&self.last(x)),
            self.has(x, &self.last(x), value),
        ])
    }

    /// A write of `m` to `x` comes before a write of `n`.
    fn precedes(&self, x: LocationId, m: &Term, n: &Term, level: usize) -> Term {
        let (early, late) = (Term::Bound(level), Term::Bound(level + 1));
        let pair = and([
            early.below(&late),
            self.has(x, &early, m),
            self.has(x, &late, n),
        ]);
        self.some(x, level, self.some(x, level + 1, pair))
    }

    fn every(&self, location: LocationId, level: usize, body: Term) -> Term {
        let changed = self.written.contains(&location);
        Term::Every(Every {
            location,
            moment: if changed {
                Moment::After
            } else {
                Moment::Before
            },
            level,
            body: Box::new(body),
        })
    }

    fn some(&self, location: LocationId, level: usize, body: Term) -> Term {
        self.every(location, level, body.negated()).negated()
    }
}

/// A side of a product that holds numerals only, as the one numeral that linear logics demand.
fn factor(side: &Expr) -> Option<Term> {
    let varies = side.any(&|part| matches!(part, Expr::Variable(_) | Expr::ValueOf(_)));
    let empty = memory::State {
        values: IdVec::new(),
        memory: memory::Memory::initial(IdVec::new(), 0),
    };
    (!varies).then(|| numeral(&empty.integer(side)))
}

fn function(operator: Operator) -> &'static str {
    match operator {
        Operator::Add => "+",
        Operator::Subtract => "-",
        Operator::Multiply => "*",
        Operator::Divide => "div",
        Operator::Remainder => "mod",
        Operator::Equal | Operator::Iff => "=",
        Operator::NotEqual => "distinct",
        Operator::Less => "<",
        Operator::LessEqual => "<=",
        Operator::Greater => ">",
        Operator::GreaterEqual => ">=",
        Operator::Implies => "=>",
    }
}
