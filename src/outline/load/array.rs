//! Elements of arrays, and quantifiers and sums over integers.

use super::expr::{Binding, Context, Place, Term};
use super::{Checked, Loader};
use crate::diagnostic::Diagnostic;
use crate::outline::{Expr, Fold, LocationId, Ranged, Type, VariableId};
use crate::span::Span;
use crate::syntax::tree::{self, Name};

impl<'a> Loader<'a> {
    /// The length of an array, or an end of a family's range.
    pub(super) fn size(&mut self, written: &'a tree::Expr) -> Checked<Expr> {
        let size = self.expr_of_type(written, Type::Int, &Context::new(Place::Initial))?;
        match size.any(&Expr::is_parametric) {
            true => self.fail(Diagnostic::error(
                written.span,
                "a size is arithmetic on numerals and single `const`s",
            )),
            false => Ok(size),
        }
    }

    /// `array[k]`, or `array[j][k]`.
    pub(super) fn element(
        &mut self,
        array: Term,
        indices: &'a [tree::Expr],
        span: Span,
        context: &Context<'a, '_>,
    ) -> Checked<Term> {
        let each = Vec::from_iter(
            indices
                .iter()
                .map(|index| self.expr_of_type(index, Type::Int, context)),
        );
        let mut indices: Vec<Expr> = each.into_iter().collect::<Checked<_>>()?;
        match array {
            _ if indices.is_empty() => Ok(array),
            Term::Array(id) => {
                let element = self.element_of_variable(id, indices, span, context)?;
                Ok(Term::Value(element, self.outline.variables[id].ty))
            }
            Term::Location(x, None) if indices.len() == self.outline.locations[x].shape.rank() => {
                Ok(Term::Location(x, indices.pop()))
            }
            _ => self.fail(too_many_indices(span)),
        }
    }

    /// Inside its family, a register that lacks an index is the member's own.
    pub(super) fn element_of_variable(
        &mut self,
        id: VariableId,
        mut indices: Vec<Expr>,
        span: Span,
        context: &Context,
    ) -> Checked<Expr> {
        let (name, shape) = (
            &self.outline.variables[id].name,
            &self.outline.variables[id].shape,
        );
        let own = shape
            .members
            .filter(|family| self.family == Some(*family))
            .map(Expr::Member);
        if indices.len() + 1 == shape.rank() {
            indices.splice(..0, own.clone());
        }
        let is_in_command = matches!(context.place, Place::Command(_));
        let error = if indices.len() > shape.rank() {
            too_many_indices(span)
        } else if indices.len() < shape.rank() && shape.members.is_some() && own.is_none() {
            let further = if shape.length.is_some() { "[k]" } else { "" };
            Diagnostic::error(
                span,
                format!("each member of a family has its own `{name}`"),
            )
            .help(format!("write `{name}[j]{further}` for that of member `j`"))
        } else if indices.len() < shape.rank() {
            lacks_index(name, span)
        } else if is_in_command && own.is_some_and(|member| indices[0] != member) {
            Diagnostic::error(
                span,
                format!("a command can use only its own copy of `{name}`"),
            )
            .help("leave the member out, or declare an array with `shared` or `aux`")
        } else {
            return Ok(Expr::Variable(id).at(&indices));
        };
        self.fail(error)
    }

    /// Checks that an array of locations has its index.
    pub(super) fn check_location(
        &mut self,
        x: LocationId,
        index: &Option<Expr>,
        span: Span,
    ) -> Checked<()> {
        let location = &self.outline.locations[x];
        match location.shape.rank() > usize::from(index.is_some()) {
            true => self.fail(lacks_index(&location.name, span)),
            false => Ok(()),
        }
    }

    /// `forall`, `exists` or `sum` over integers, for the `names` that are yet to be bound.
    pub(super) fn ranged(
        &mut self,
        written: &'a tree::Ranged,
        names: &'a [Name],
        outer: &Context<'a, '_>,
        around: &Context<'a, '_>,
    ) -> Checked<Expr> {
        let Some((name, others)) = names.split_first() else {
            let ty = if written.fold == Fold::Sum {
                Type::Int
            } else {
                Type::Bool
            };
            return self.expr_of_type(&written.body, ty, outer);
        };
        self.count_terms(1 + name.node.len() / 16, outer.site.unwrap_or(name.span))?;
        // The range sees none of this quantifier's own names.
        let at_range = Context {
            binding: around.binding,
            ..*outer
        };
        let ends = written.range.as_ref().map(|ends| {
            ends.each_ref()
                .map(|end| self.expr_of_type(end, Type::Int, &at_range))
        });
        let inner = Context {
            binding: Binding::Integer(&name.node, outer.integers, outer),
            integers: outer.integers + 1,
            depth: outer.depth + 1,
            ..*outer
        };
        let body = self.ranged(written, others, &inner, around)?;
        let range = ends.map(|[from, to]| Ok([from?, to?])).transpose()?;
        Ok(Ranged {
            fold: written.fold,
            name: name.node.clone(),
            range,
            body,
        }
        .into())
    }
}

fn too_many_indices(span: Span) -> Diagnostic {
    Diagnostic::error(span, "this has an index too many")
        .help("an array is declared as in `shared a[n] = 0;`, and takes one index")
}

fn lacks_index(name: &str, span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("`{name}` is an array"))
        .help(format!("name an element, as in `{name}[0]`"))
}
