//! Abbreviations. An argument is read where its parameter stands, in the scope of the caller.

use super::declare::{Meaning, declared_twice};
use super::expr::{Binding, Context, Place, Term};
use super::{Checked, Loader};
use crate::diagnostic::Diagnostic;
use crate::outline::Type;
use crate::span::Span;
use crate::syntax::function::Function;
use crate::syntax::limits;
use crate::syntax::tree::{self, Define, ExprKind, ItemKind};
use rustc_hash::FxHashMap;

fn defines(file: &tree::File) -> impl DoubleEndedIterator<Item = &Define> {
    file.items.iter().filter_map(|item| match &item.node {
        ItemKind::Define(define) => Some(define),
        _ => None,
    })
}

impl<'a> Loader<'a> {
    /// Checks the names in every abbreviation, and that none is defined by itself.
    pub(super) fn check_defines(&mut self, file: &'a tree::File) {
        let mut uses = FxHashMap::default();
        for define in defines(file) {
            let name = define.name.node.as_str();
            if self.check_parameters(define).is_err() {
                self.names.insert(name, (Meaning::Faulty, define.name.span));
                continue;
            }
            let mut scope = define.parameters.iter().map(|p| p.node.as_str()).collect();
            let used = uses.entry(name).or_default();
            self.check_names(&define.body, &mut scope, used);
        }
        for define in defines(file) {
            self.find_cycles(&define.name.node, &mut uses);
        }
    }

    fn check_parameters(&mut self, define: &Define) -> Checked<()> {
        if let Some(extra) = define.parameters.get(limits::PARAMETERS.most) {
            return self.fail(limits::PARAMETERS.exceeded(extra.span));
        }
        for (index, parameter) in define.parameters.iter().enumerate() {
            let mut earlier = define.parameters[..index].iter();
            if let Some(first) = earlier.find(|other| other.node == parameter.node) {
                return self.fail(declared_twice(parameter, first.span));
            }
        }
        Ok(())
    }

    /// Reports the unknown names of `expr`, and lists the abbreviations that it uses.
    fn check_names(
        &mut self,
        expr: &'a tree::Expr,
        scope: &mut Vec<&'a str>,
        used: &mut Vec<(&'a str, Span)>,
    ) {
        let name = match &expr.node {
            ExprKind::Name(name) if self.is_global_view(name) => None,
            ExprKind::Name(name) => Some((name.as_str(), expr.span)),
            ExprKind::Call(name, _) if self.builtin(&name.node).is_none() => {
                Some((name.node.as_str(), name.span))
            }
            ExprKind::Quantified(quantified) => {
                self.check_names(&quantified.location, scope, used);
                return self.check_names_under(&quantified.writes, &quantified.body, scope, used);
            }
            ExprKind::Ranged(ranged) => {
                ranged
                    .range
                    .iter()
                    .flatten()
                    .for_each(|end| self.check_names(end, scope, used));
                return self.check_names_under(&ranged.names, &ranged.body, scope, used);
            }
            _ => None,
        };
        let called = matches!(expr.node, ExprKind::Call(..));
        if let Some((name, span)) = name.filter(|(name, _)| called || !scope.contains(name))
            && let Ok(Meaning::Define(_)) = self.lookup(name, span, scope)
        {
            used.push((name, span));
        }
        for child in expr.children() {
            self.check_names(child, scope, used);
        }
    }

    fn check_names_under(
        &mut self,
        bound: &'a [tree::Name],
        body: &'a tree::Expr,
        scope: &mut Vec<&'a str>,
        used: &mut Vec<(&'a str, Span)>,
    ) {
        let outer = scope.len();
        scope.extend(bound.iter().map(|name| name.node.as_str()));
        self.check_names(body, scope, used);
        scope.truncate(outer);
    }

    /// The built-in function that a call of `name` means, unless an abbreviation hides it.
    pub(super) fn builtin(&self, name: &str) -> Option<Function> {
        match self.names.get(name) {
            Some((Meaning::Define(define), _)) if !define.parameters.is_empty() => None,
            Some((Meaning::Define(_), _)) => {
                Function::named(name).filter(|function| !function.needs_rc11())
            }
            _ => Function::named(name),
        }
    }

    /// Searches depth first from `root`, taking what it visits out of `uses`.
    fn find_cycles(&mut self, root: &'a str, uses: &mut FxHashMap<&'a str, Vec<(&'a str, Span)>>) {
        let mut open = FxHashMap::default();
        let mut path = vec![root];
        open.insert(root, uses.remove(root).unwrap_or_default());
        while let Some(&current) = path.last() {
            let Some((next, span)) = open.get_mut(current).and_then(Vec::pop) else {
                open.remove(current);
                path.pop();
                continue;
            };
            if open.contains_key(next) {
                let error = Diagnostic::error(span, format!("`{next}` is defined by itself"));
                self.report(error.help("an abbreviation cannot be recursive"));
                self.names.entry(next).and_modify(|m| m.0 = Meaning::Faulty);
            } else if let Some(further) = uses.remove(next) {
                open.insert(next, further);
                path.push(next);
            }
        }
    }

    /// Checks the types in abbreviations that nothing uses, where no argument is needed for that.
    pub(super) fn check_unused_defines(&mut self, file: &'a tree::File) {
        // An abbreviation may be meant for the inside of any family, so it has no one meaning.
        if self.skips_assertions || self.outline.families().next().is_some() {
            return;
        }
        for define in defines(file).rev() {
            let name = define.name.node.as_str();
            if define.parameters.is_empty() && !self.expanded.contains(name) {
                // Only the errors matter.
                let _ = self.term(&define.body, &Context::new(Place::Assertion));
            }
        }
    }

    /// Expands one use of an abbreviation, written at `span`.
    pub(super) fn expand(
        &mut self,
        define: &'a Define,
        arguments: &'a [tree::Expr],
        span: Span,
        caller: &Context<'a, '_>,
    ) -> Checked<Term> {
        let (name, wanted) = (&define.name.node, define.parameters.len());
        if arguments.len() != wanted {
            let error = wrong_count(name, wanted, arguments.len(), span);
            return self.fail(error.label(define.name.span, "defined here"));
        }
        if caller.site.is_none() && !arguments.is_empty() {
            let mut scope = caller.names();
            for argument in arguments {
                self.check_names(argument, &mut scope, &mut Vec::new());
            }
        }
        self.expanded.insert(name);
        let known = self.errors.len();
        let inner = Context {
            binding: Binding::Arguments(define, arguments, caller),
            site: caller.site.or(Some(span)),
            ..*caller
        };
        let term = self.term(&define.body, &inner);
        if let Ok(Term::Value(expansion, Type::Bool)) = &term
            && wanted > 0
            && !has_parameter_as_conjunct(define, &define.body)
        {
            self.outline.origins.record(define.name.span, expansion);
        }
        if caller.site.is_none() {
            let outside = |at: Span| at.start < span.start || span.end < at.end;
            for error in self.errors[known..].iter_mut().filter(|e| outside(e.span)) {
                error
                    .labels
                    .push((span, format!("in this use of `{name}`")));
            }
        }
        term
    }
}

/// Such a conjunct is the caller's own text, so two of them are not one mistake.
fn has_parameter_as_conjunct(define: &Define, body: &tree::Expr) -> bool {
    match &body.node {
        ExprKind::Name(name) => define.parameters.iter().any(|one| one.node == *name),
        ExprKind::And(parts) => parts
            .iter()
            .any(|part| has_parameter_as_conjunct(define, part)),
        ExprKind::Parenthesized(inner) => has_parameter_as_conjunct(define, inner),
        _ => false,
    }
}

/// The error for a call with the wrong number of arguments.
pub fn wrong_count(name: &str, wanted: usize, given: usize, span: Span) -> Diagnostic {
    let plural = if wanted == 1 { "" } else { "s" };
    let message = format!("`{name}` takes {wanted} argument{plural}, not {given}");
    Diagnostic::error(span, message)
}
