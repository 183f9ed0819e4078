//! The atomic operations of C, C++ and Rust, and the command that does the same with the same order.

use super::super::input::Input;
use super::repair::Repair;
use crate::syntax::Order;
use crate::syntax::token::{Symbol, truth_value};
use crate::syntax::tree::Storage;

#[derive(Clone, Copy, PartialEq)]
enum Operation {
    Load,
    Store,
    Swap,
    Add,
    Subtract,
    /// In Rust it gives the value read. In C and C++ it gives a truth, and puts that value in its first operand.
    CompareSwap {
        is_weak: bool,
    },
    Fence,
}

/// `x.store(5, Release)` or `atomic_store_explicit(&x, 5, memory_order_release)`.
pub struct Call<'a> {
    pub start: Input<'a>,
    pub end: Input<'a>,
    pub name: &'a str,
    operation: Operation,
    /// The location, unless it is a fence, and then the values.
    operands: Vec<&'a str>,
    /// As written, or else the language's default. A bare `fetch_add(x, 1)` is of no language, and has none.
    orders: Vec<Order>,
    updates_expected: bool,
}

/// The operation that a function or method has this name for.
fn operation_named(name: &str, is_method: bool) -> Option<Operation> {
    let name = name.trim_start_matches("__").trim_start_matches("atomic_");
    Some(
        match name.trim_end_matches("_explicit").trim_end_matches("_n") {
            "load" => Operation::Load,
            "store" => Operation::Store,
            "swap" if is_method => Operation::Swap,
            "exchange" => Operation::Swap,
            "fetch_add" => Operation::Add,
            "fetch_sub" => Operation::Subtract,
            "compare_exchange" | "compare_exchange_strong" | "compare_and_swap" => {
                Operation::CompareSwap { is_weak: false }
            }
            "compare_exchange_weak" => Operation::CompareSwap { is_weak: true },
            "fence" | "thread_fence" if !is_method => Operation::Fence,
            _ => return None,
        },
    )
}

/// `Acquire`, `memory_order_acquire` or `__ATOMIC_ACQUIRE`.
fn order_named(word: &str) -> Option<Order> {
    let word = word.to_lowercase().replace('_', "");
    Some(
        match word
            .trim_start_matches("memoryorder")
            .trim_start_matches("atomic")
        {
            "relaxed" => Order::Relaxed,
            "consume" | "acquire" => Order::Acquire,
            "release" => Order::Release,
            "acqrel" => Order::AcquireRelease,
            "seqcst" => Order::SeqCst,
            _ => return None,
        },
    )
}

/// Whether the name of such an operation, and then a bracket, stand here. This is all that a valid text is asked.
pub fn names_operation(at: Input) -> bool {
    at.skip(1).is(Symbol::OpenParen)
        && at
            .word()
            .is_some_and(|name| operation_named(name, at.back(1).is(Symbol::Dot)).is_some())
}

impl<'a> Call<'a> {
    /// The first call between two positions.
    pub fn first_in(mut from: Input<'a>, to: Input<'a>, repair: &Repair) -> Option<Call<'a>> {
        while from.precedes(to) {
            if let Some(call) = Call::at(from, repair) {
                return Some(call);
            }
            from = from.skip(1);
        }
        None
    }

    fn at(start: Input<'a>, repair: &Repair) -> Option<Call<'a>> {
        start.word()?;
        let (mut function, dot) = (start, start.past_indices_of_name());
        let is_method = dot.is(Symbol::Dot);
        if is_method {
            function = dot.skip(1);
        }
        while function.skip(1).is(Symbol::Colon) && function.skip(2).is(Symbol::Colon) {
            function = function.skip(3);
        }
        let name = function
            .word()
            .filter(|name| !repair.declared.is_abbreviation(name))?;
        let operation =
            operation_named(name, is_method).filter(|_| function.skip(1).is(Symbol::OpenParen))?;
        let (arguments, mut end) = function.skip(1).pieces_in_brackets(Symbol::Comma)?;
        let (mut operands, mut orders) = (
            Vec::from_iter(is_method.then(|| start.text_up_to(dot))),
            Vec::new(),
        );
        let mut is_rust = name == "compare_and_swap" || name == "compare_exchange";
        for (from, to) in arguments
            .into_iter()
            .filter(|(from, to)| from.precedes(*to))
        {
            let last = to
                .back(1)
                .word()
                .filter(|word| repair.declared.storage(word).is_none());
            is_rust |= last.is_some_and(|word| {
                word.starts_with(char::is_uppercase) && order_named(word).is_some()
            });
            match last.and_then(order_named) {
                Some(order) => orders.push(order),
                None => operands.push(from.skip(usize::from(from.is(Symbol::And))).text_up_to(to)),
            }
        }
        let count = match operation {
            Operation::Fence => 0,
            Operation::Load => 1,
            Operation::Store | Operation::Swap | Operation::Add | Operation::Subtract => 2,
            Operation::CompareSwap { .. } => 3,
        };
        if orders.is_empty()
            && (is_method || name.contains("atomic_") || operation == Operation::Fence)
        {
            orders.push(Order::SeqCst);
        }
        if end.is(Symbol::Dot) && matches!(end.skip(1).word(), Some("unwrap" | "ok")) {
            end = end.skip(4);
        }
        let updates_expected = count == 3
            && !is_rust
            && repair.declared.storage(name_in(operands.get(1)?)) == Some(Storage::Local);
        (operands.len() == count).then_some(Call {
            start,
            end,
            name,
            operation,
            operands,
            orders,
            updates_expected,
        })
    }

    /// Whether its result is a truth.
    pub fn gives_truth(&self, repair: &Repair) -> bool {
        self.updates_expected
            || self
                .operands
                .first()
                .is_some_and(|x| repair.is_bool(name_in(x)))
    }

    pub fn has_result(&self) -> bool {
        !matches!(self.operation, Operation::Store | Operation::Fence)
    }

    /// The value that a compare-and-swap of Rust's must read to succeed.
    pub fn expected(&self) -> Option<&'a str> {
        self.operands
            .get(1)
            .copied()
            .filter(|_| self.operands.len() == 3 && !self.updates_expected)
    }

    /// The commands that do the same, and put the result in `target`.
    pub fn commands(&self, target: Option<&str>, repair: &mut Repair) -> String {
        let (order, x) = (
            self.raised_orders(repair),
            self.operands.first().copied().unwrap_or_default(),
        );
        let value = |at: usize| match truth_value(self.operands[at]) {
            Some(truth) if !repair.declared.is_bool(name_in(x)) => u8::from(truth).to_string(),
            _ => self.operands[at].to_owned(),
        };
        let arrow = target.map_or(String::new(), |target| format!("{target} <- "));
        match self.operation {
            Operation::Fence if order.is_empty() => "skip;".into(),
            Operation::Fence => format!("fence{order};"),
            Operation::Store => format!("{x} :={order} {};", value(1)),
            Operation::Load => format!(
                "{} <-{order} {x};",
                target.map_or_else(
                    || repair.fresh_register("r", self.gives_truth(repair)),
                    str::to_owned
                )
            ),
            Operation::Swap => format!("{arrow}swap{order}({x}, {});", value(1)),
            Operation::Add => format!("{arrow}faa{order}({x}, {});", value(1)),
            Operation::Subtract => format!("{arrow}faa{order}({x}, {});", negated(&value(1))),
            Operation::CompareSwap { is_weak } => {
                let (old, call) = (
                    value(1),
                    format!("{order}({x}, {}, {});", value(1), value(2)),
                );
                // Under `sc` there is no weak one.
                match (
                    is_weak && !repair.declared.has_model("sc"),
                    self.updates_expected,
                    target,
                ) {
                    (true, ..) => self.weak_commands(&old, &call, target, repair),
                    (false, false, _) => format!("{arrow}cas{call}"),
                    (false, true, None) => format!("{old} <- cas{call}"),
                    (false, true, Some(ok)) => {
                        let seen = repair.fresh_register("found", false);
                        format!(
                            "atomic {{ {seen} <- cas{call} {} {old} := {seen}; }}",
                            assign_truth(ok, &format!("{seen} = {old}"), repair)
                        )
                    }
                }
            }
        }
    }

    fn weak_commands(
        &self,
        old: &str,
        call: &str,
        target: Option<&str>,
        repair: &mut Repair,
    ) -> String {
        repair.needs_rc11 = true;
        match target {
            Some(ok) if self.updates_expected && repair.is_bool(name_in(ok)) => {
                format!("{ok}, {old} <- cas_weak{call}")
            }
            _ => {
                let ok = repair.fresh_register("ok", true);
                match (self.updates_expected, target) {
                    (true, None) => format!("{ok}, {old} <- cas_weak{call}"),
                    (true, Some(target)) => format!(
                        "{ok}, {old} <- cas_weak{call} {}",
                        assign_truth(target, &ok, repair)
                    ),
                    (false, None) => format!("{ok} <- cas_weak{call}"),
                    (false, Some(target)) => format!("{ok}, {target} <- cas_weak{call}"),
                }
            }
        }
    }

    /// `^A`, `^RA/X`, or nothing for the command's own default.
    fn raised_orders(&self, repair: &mut Repair) -> String {
        let is_plain = self
            .operands
            .first()
            .is_some_and(|x| repair.declared.storage(name_in(x)) == Some(Storage::Nonatomic));
        let Some(&order) = self
            .orders
            .first()
            .filter(|_| !is_plain && !repair.declared.has_model("sc"))
        else {
            return String::new();
        };
        let failure = self
            .orders
            .get(1)
            .filter(|failure| **failure != order.without_release());
        let (default, in_the_paper) = match self.operation {
            Operation::Load => (Order::Relaxed, Some(Order::Acquire)),
            Operation::Store => (Order::Relaxed, Some(Order::Release)),
            Operation::Fence => (Order::Relaxed, None),
            _ => (Order::AcquireRelease, None),
        };
        if order == default && failure.is_none() {
            return String::new();
        }
        repair.needs_rc11 |= Some(order) != in_the_paper;
        format!("^{}", order.letters())
            + &failure.map_or(String::new(), |failure| format!("/{}", failure.letters()))
    }
}

fn assign_truth(target: &str, condition: &str, repair: &Repair) -> String {
    match repair.is_bool(name_in(target)) {
        true => format!("{target} := {condition};"),
        false => format!("if {condition} {{ {target} := 1; }} else {{ {target} := 0; }}"),
    }
}

/// `a` for `a[k]`.
pub fn name_in(cell: &str) -> &str {
    cell.split('[').next().unwrap_or_default().trim_end()
}

/// The text of an expression as an operand of any operator.
pub fn bracketed(value: &str) -> String {
    match value.chars().all(|c| c.is_alphanumeric() || c == '_') {
        true => value.into(),
        false => format!("({value})"),
    }
}

pub fn negated(value: &str) -> String {
    format!("-{}", bracketed(value))
}
