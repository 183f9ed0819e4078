//! Which orders each access may have, and what needs `model rc11`.

use super::{Checked, Loader};
use crate::diagnostic::Diagnostic;
use crate::outline::{LocationId, Operation, Order};
use crate::span::Span;

const READS: &[Order] = &[Order::Relaxed, Order::Acquire, Order::SeqCst];
const WRITES: &[Order] = &[Order::Relaxed, Order::Release, Order::SeqCst];
const FENCES: &[Order] = &[
    Order::Acquire,
    Order::Release,
    Order::AcquireRelease,
    Order::SeqCst,
];

impl Loader<'_> {
    /// Checks that the model has `what`.
    pub(super) fn require_rc11(&mut self, span: Span, what: &str) -> Checked<()> {
        if self.outline.model.is_rc11() {
            return Ok(());
        }
        let message = format!("`{}` does not have {what}", self.outline.model.name());
        self.fail(Diagnostic::error(span, message).help("declare `model rc11;`"))
    }

    pub(super) fn check_fence(&mut self, order: Order, span: Span) -> Checked<()> {
        self.require_rc11(span, "fences")?;
        self.check_order(order, FENCES, "a fence", span)
    }

    /// The order of an access to `location`, or to a field, given those that are `written`.
    pub(super) fn order_of(
        &mut self,
        location: Option<LocationId>,
        operation: &Operation,
        written: &[Order],
        span: Span,
    ) -> Checked<Order> {
        if let Some(d) = location.filter(|x| self.outline.locations[*x].is_plain) {
            let name = &self.outline.locations[d].name;
            let what = match operation {
                Operation::Load | Operation::Store(_) if written.is_empty() => {
                    return Ok(Order::Plain);
                }
                Operation::Load | Operation::Store(_) => "has no order",
                _ => "cannot be updated",
            };
            let help =
                format!("use `r <- {name};` and `{name} := e;`, or declare it with `shared`");
            return self.fail(
                Diagnostic::error(span, format!("the plain location `{name}` {what}")).help(help),
            );
        }
        let is_in_rar = match (operation, written) {
            (_, [])
            | (Operation::Load, [Order::Acquire])
            | (Operation::Store(_), [Order::Release]) => true,
            (Operation::Load, [order]) => self
                .check_order(*order, READS, "a read", span)
                .map(|()| false)?,
            (Operation::Store(_), [order]) => self
                .check_order(*order, WRITES, "a write", span)
                .map(|()| false)?,
            (_, [_]) => false,
            (Operation::CompareSwap { .. }, [_, failure]) => self
                .check_order(*failure, READS, "a failed `cas`", span)
                .map(|()| false)?,
            _ => {
                let error = Diagnostic::error(span, "this update cannot fail, so it has one order");
                return self.fail(error.help("leave out the `/` and the order after it"));
            }
        };
        if !is_in_rar {
            self.require_rc11(span, &format!("the order `^{}` here", written[0].letters()))?;
        }
        Ok(written
            .first()
            .copied()
            .unwrap_or(operation.default_order()))
    }

    fn check_order(
        &mut self,
        order: Order,
        allowed: &[Order],
        what: &str,
        span: Span,
    ) -> Checked<()> {
        if allowed.contains(&order) {
            return Ok(());
        }
        let allowed = Vec::from_iter(allowed.iter().map(|order| format!("`{}`", order.letters())));
        let error = Diagnostic::error(
            span,
            format!("{what} cannot have the order `{}`", order.letters()),
        );
        self.fail(error.help(format!("use one of {}", allowed.join(", "))))
    }
}
