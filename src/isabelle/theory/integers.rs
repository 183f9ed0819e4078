//! The terms of `OG_Family_Syntax`: whatever an integer selects, and quantifiers and sums over integers.

use super::formula::{Scope, bounded, has_type};
use crate::isabelle::isar::{Infix, Term};
use crate::outline::{Expr, Fold, LocationId, Outline, Range, Ranged, ThreadId};

impl Scope<'_> {
    /// A location, or the one of an array at `index`.
    pub fn location(&self, x: LocationId, index: Option<&Expr>) -> Term {
        self.names
            .location(x)
            .apply(index.map(|index| self.term(index)))
    }

    /// The number of a thread, or of the member in whose text this scope stands.
    pub fn number_of(&self, thread: ThreadId) -> Term {
        let member = self.member.clone().filter(|_| self.names.is_family(thread));
        member.unwrap_or_else(|| self.names.thread(thread))
    }

    /// What the memory model calls a thread.
    pub fn thread(&self, thread: ThreadId) -> Term {
        self.thread_at(thread, None)
    }

    /// The same for the thread with the number `index`, if there is one.
    pub fn thread_at(&self, thread: ThreadId, index: Option<&Expr>) -> Term {
        let number = index.map_or_else(|| self.number_of(thread), |index| self.term(index));
        match self.names.is_parametric() {
            // It is in parentheses wherever it stands, since most places are subscripts.
            true => Term::enclosed("($)", [self.names.constant("thread").apply([number])]),
            false => number,
        }
    }

    /// An integer expression that names its type if nothing else would.
    pub fn integer(&self, expr: &Expr) -> Term {
        if has_type(expr) {
            self.term(expr)
        } else {
            self.term(expr).with_type("V")
        }
    }

    /// `{a..<b}`, or all integers.
    pub fn range(&self, range: Option<&Range>) -> Term {
        match range {
            Some([from, to]) if has_type(from) => {
                Term::enclosed("{$..<$}", [self.term(from), self.term(to)])
            }
            Some([from, to]) => Term::enclosed("{$..<$}", [self.term(from), self.integer(to)]),
            None => self.names.constant("integers"),
        }
    }

    /// A new variable like `name`, and the scope in which `Expr::Bound(0)` is that.
    pub fn binding(&self, name: &str) -> (Term, Self) {
        let (variable, mut inner) = (self.new_variable(name), self.clone());
        inner.integers.push(variable.clone());
        (variable, inner)
    }

    /// The function whose parameter is the `Expr::Bound(0)` of `body`.
    pub fn function(&self, body: &Expr) -> Term {
        let (variable, inner) = self.binding("k");
        inner.term(body).abstracted([variable])
    }

    pub(super) fn ranged(&self, ranged: &Ranged) -> Term {
        let ((variable, inner), set) = (
            self.binding(&ranged.name),
            self.range(ranged.range.as_ref()),
        );
        match ranged.fold {
            Fold::Sum => {
                Term::enclosed("(∑$ ∈ $.~$)", [variable, set, inner.integer(&ranged.body)])
            }
            fold => bounded(
                fold == Fold::Forall,
                variable,
                set,
                inner.term(&ranged.body),
            ),
        }
    }

    pub(super) fn stored(&self, [array, index, value]: &[Expr; 3]) -> Term {
        let ends_in_name =
            |index: &Expr| !matches!(index, Expr::Int(_) | Expr::Member(_) | Expr::Bound(_));
        let index = match self.term(index) {
            // `´k := v` could be read as a command, and each such place doubles the parse trees.
            term if ends_in_name(index) && term.on_one_line().contains('´') => {
                Term::enclosed("($)", [term])
            }
            other => other,
        };
        self.term(array).updated([(index, self.term(value))])
    }

    /// One thread's part of a `COBEGIN`, after the head of its family if it is one.
    pub fn component(&self, outline: &Outline, thread: ThreadId, body: Term) -> Term {
        match &outline.threads[thread].family {
            Some(family) => {
                let [from, to] = family.range.each_ref().map(|end| self.term(end));
                Term::enclosed(
                    "SCHEME $ ∈ {$..<$}\t",
                    [self.names.thread(thread), from, to, body],
                )
            }
            None => body,
        }
        .indented()
    }

    /// A list with an entry for each thread. That for a family is repeated for each member.
    pub fn for_each_thread(
        &self,
        outline: &Outline,
        mut entry: impl FnMut(ThreadId) -> Term,
    ) -> Term {
        if outline.families().next().is_none() {
            return Term::list(outline.threads.keys().map(entry));
        }
        let list = outline
            .threads
            .iter_enumerated()
            .rfold(Term::list([]), |rest, (id, thread)| match &thread.family {
                Some(family) => {
                    let ends = family.range.iter().map(|end| self.term(end));
                    let member = entry(id).abstracted([self.names.thread(id)]);
                    Infix::APPEND.of(
                        self.names.constant("family").apply(ends.chain([member])),
                        rest,
                    )
                }
                None => Infix::CONS.of(entry(id), rest),
            });
        Term::enclosed("($)", [list])
    }
}
