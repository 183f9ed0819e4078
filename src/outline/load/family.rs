//! The declarations of families, and the registers of which their members have copies.

use super::declare::{Meaning, declared_twice};
use super::expr::{Context, Term};
use super::{Checked, Loader};
use crate::diagnostic::Diagnostic;
use crate::outline::{Expr, Family, Int, ThreadId, Type, VariableId};
use crate::span::Span;
use crate::syntax::tree::{self, ItemKind, Name};
use rustc_hash::FxHashMap;

/// The registers that the commands of a family use, each with that family.
///
/// An assertion may say `r[j]` before the family is reached, so the commands are read once beforehand.
pub(super) fn copied_registers(file: &tree::File) -> FxHashMap<VariableId, ThreadId> {
    if !file
        .items
        .iter()
        .any(|item| matches!(item.node, ItemKind::Family(..)))
    {
        return FxHashMap::default();
    }
    let mut loader = Loader::new("");
    loader.skips_assertions = true;
    // The second reading reports the errors.
    let _ = loader.load_file(file);
    let owners = loader
        .owners
        .into_iter()
        .map(|(register, (thread, _))| (register, thread));
    owners
        .filter(|(_, thread)| loader.outline.threads[*thread].family.is_some())
        .collect()
}

impl<'a> Loader<'a> {
    /// Makes families of the threads that are, once every name is declared.
    pub(super) fn load_families(&mut self, file: &'a tree::File) {
        let threads = file.items.iter().filter(|item| item.node.body().is_some());
        for (id, item) in (0..).map(ThreadId::new).zip(threads) {
            let ItemKind::Family(index, written, _) = &item.node else {
                continue;
            };
            let ends = written.each_ref().map(|end| self.size(end));
            let first = ends[0].as_ref().ok().and_then(Expr::constant_value);
            if let Some(first) = first.filter(|first| *first < Int::ZERO) {
                let message = format!("a thread cannot have the number {first}");
                self.report(
                    Diagnostic::error(written[0].span, message)
                        .help("threads are numbered from 0 up"),
                );
            }
            let is_sound = ends.iter().all(Result::is_ok);
            let range = ends.map(|end| end.unwrap_or(Expr::Int(Int::ZERO)));
            self.outline.threads[id].family = Some(Family {
                index: index.node.clone(),
                range,
            });
            if is_sound {
                self.check_numbers(
                    id,
                    file,
                    Span {
                        start: written[0].span.start,
                        end: written[1].span.end,
                    },
                );
            }
        }
        for (register, family) in &self.copied_registers {
            self.outline.variables[*register].shape.members = Some(*family);
        }
    }

    /// Refuses a family that no size can give a member, or keep apart from the other threads, as far
    /// as numerals show that. `check` warns of the other cases.
    fn check_numbers(&mut self, id: ThreadId, file: &tree::File, span: Span) {
        let numerals = |family: &Family| family.range.each_ref().map(Expr::constant_value);
        let Some([Some(first), past]) = self.outline.threads[id].family.as_ref().map(numerals)
        else {
            return;
        };
        if past.as_ref().is_some_and(|past| *past <= first) {
            let error = Diagnostic::error(span, "this family has no member");
            self.report(error.help("`a..b` is the integers from `a` up to, and without, `b`"));
        }
        let past = past.unwrap_or(&first + Int::ONE);
        let items = file.items.iter().filter(|item| item.node.body().is_some());
        let clash = self.outline.threads.iter_enumerated().zip(items).find_map(
            |((other, thread), item)| {
                let (number, span) = match (&item.node, &thread.family) {
                    (ItemKind::Thread(digits, _), _) => (thread.number.into(), digits.span),
                    (ItemKind::Family(_, ends, _), Some(family)) if other != id => {
                        (family.range[0].constant_value()?, ends[0].span)
                    }
                    _ => return None,
                };
                (first <= number && number < past).then_some((number, span))
            },
        );
        if let Some((number, other)) = clash {
            let error = Diagnostic::error(span, format!("there are two threads {number}"))
                .label(other, "the other is here");
            self.report(error.help("start the family past it, as in `thread i in 1..n + 1`"));
        }
    }

    /// Declares the name of a member's number, which several families may share.
    pub(super) fn declare_index(&mut self, index: &'a Name) {
        let (meaning, first) = *self
            .names
            .entry(&index.node)
            .or_insert((Meaning::Member, index.span));
        if !matches!(meaning, Meaning::Member) {
            self.report(declared_twice(index, first));
        }
    }

    /// A use of such a name.
    pub(super) fn member(&mut self, name: &str, span: Span, context: &Context) -> Checked<Term> {
        match self
            .family
            .filter(|id| self.outline.threads[*id].name() == name)
        {
            Some(family) => Ok(Term::Value(Expr::Member(family), Type::Int)),
            None => {
                let error = Diagnostic::error(
                    context.site.unwrap_or(span),
                    format!("`{name}` has a value only inside its family"),
                );
                self.fail(error.help("to speak of all members, write `forall k in a..b. P`"))
            }
        }
    }
}
