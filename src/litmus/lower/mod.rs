//! A litmus tree to an outline: its declarations and its `post`.

mod access;
mod names;
mod statement;
mod term;

use super::condition::{Condition, Item, Operand, Proposition, Quantifier};
use super::tree::{Function, Litmus};
use crate::diagnostic::Diagnostic;
use crate::explore::Observable;
use crate::outline::{
    Assertion, Binder, Expr, IdVec, LocationId, Model, Operator, Outline, Point, Thread, ThreadId,
    WriteId, WriteTest,
};
use crate::span::Span;
use crate::syntax::limits;
use names::Names;

type Lowered<T> = Result<T, Diagnostic>;

/// A test as an outline. Its model is RC11-RAR if the test lies within that, and otherwise RC11.
pub struct AsOutline {
    /// The program, with no assertions. Its `post` denies the outcome of an `exists` or
    /// `~exists`, and states that of a `forall`.
    pub outline: Outline,
    /// What a run must record: the value of each item of the condition.
    pub observables: Vec<Observable>,
}

/// An outline under construction.
struct Lowering<'a> {
    outline: Outline,
    names: Names,
    /// The thread being lowered.
    function: &'a Function,
    /// One for each statement that is refused.
    errors: Vec<Diagnostic>,
}

/// The outline that a tree describes, or all that no outline can say.
pub fn lower(litmus: &Litmus) -> Result<AsOutline, Vec<Diagnostic>> {
    let mut lowering = Lowering {
        outline: empty_outline(litmus),
        names: Names::with_globals(litmus),
        function: &litmus.threads[0],
        errors: Vec::new(),
    };
    for function in &litmus.threads {
        lowering.lower_thread(function);
    }
    let Lowering {
        outline,
        names,
        mut errors,
        ..
    } = lowering;
    if !errors.is_empty() {
        errors.dedup();
        errors.truncate(limits::ERRORS);
        return Err(errors);
    }
    attach_condition(outline, names, &litmus.condition).map_err(|error| vec![error])
}

impl<'a> Lowering<'a> {
    fn lower_thread(&mut self, function: &'a Function) {
        self.function = function;
        let mut body = self.lower_block(&function.body);
        self.push_skip_if_empty(&mut body, function.span);
        let exit = self.new_point(function.span);
        self.outline.threads.push(Thread {
            family: None,
            number: function.number as u64,
            span: function.span,
            body,
            exit,
        });
    }
}

fn empty_outline(litmus: &Litmus) -> Outline {
    Outline {
        name: litmus.name.clone(),
        model: Model::Rc11Rar,
        locations: IdVec::new(),
        variables: IdVec::new(),
        pre: Assertion::missing(Span::default()),
        post: Assertion::missing(litmus.condition.span),
        invariant: Assertion::missing(Span::default()),
        threads: IdVec::new(),
        points: IdVec::new(),
        commands: IdVec::new(),
        exclusions: Vec::new(),
        bounds: Vec::new(),
        origins: Default::default(),
    }
}

fn attach_condition(
    mut outline: Outline,
    mut names: Names,
    condition: &Condition,
) -> Lowered<AsOutline> {
    let declare = |item| names.find_or_declare(&item, condition.span);
    let observables = condition.items().into_iter().map(declare).collect();
    outline.post.formula = postcondition(condition, &names);
    outline.post.written = outline.post.formula != Expr::Bool(true);
    (outline.locations, outline.variables) = names.into_declarations();
    check_size(&outline)?;
    if outline.model.is_rc11() {
        outline.weaken_seq_cst();
    }
    Ok(AsOutline {
        outline,
        observables,
    })
}

/// Holds the test to the limits of an outline that is written by hand.
fn check_size(outline: &Outline) -> Lowered<()> {
    let mut own_commands: IdVec<ThreadId, usize> = vec![0; outline.threads.len()].into();
    for command in &outline.commands {
        own_commands[command.thread] += 1;
    }
    // A point has one local obligation, and one for each command of another thread.
    let obligations_at = |point: &Point| 1 + outline.commands.len() - own_commands[point.thread];
    let obligations: usize = outline.points.iter().map(obligations_at).sum();
    if outline.locations.len() + outline.variables.len() > limits::NAMES.most {
        Err(limits::NAMES.exceeded(Span::default()))
    } else if outline.locations.len() > limits::LOCATIONS.most {
        Err(limits::LOCATIONS.exceeded(Span::default()))
    } else if obligations > limits::OBLIGATIONS.most {
        Err(limits::OBLIGATIONS.exceeded(Span::default()))
    } else {
        Ok(())
    }
}

/// What holds of every final state if the outcome is impossible, or the `forall` true.
fn postcondition(condition: &Condition, names: &Names) -> Expr {
    let claim = match condition.quantifier {
        Quantifier::Forall => condition.proposition.clone(),
        Quantifier::Exists | Quantifier::NotExists => condition.proposition.clone().negated(),
    };
    let claim = lower_proposition(&claim, names);
    match lower_proposition(&condition.filter, names) {
        Expr::Bool(true) => claim,
        filter => Expr::binary(Operator::Implies, filter, claim),
    }
}

fn lower_proposition(proposition: &Proposition, names: &Names) -> Expr {
    let of = |inner| lower_proposition(inner, names);
    match proposition {
        Proposition::Equal(left, right) => lower_equation(left, right, names),
        Proposition::Not(inner) => of(inner).negated(),
        Proposition::And(parts) => Expr::all(parts.iter().map(of)),
        Proposition::Or(parts) if parts.is_empty() => Expr::Bool(false),
        Proposition::Or(parts) => Expr::Or(parts.iter().map(of).collect()),
        Proposition::Implies(left, right) => Expr::binary(Operator::Implies, of(left), of(right)),
    }
}

/// A location stands for the value of its last write.
fn lower_equation(left: &Item, right: &Operand, names: &Names) -> Expr {
    let mut bound = Vec::new();
    let mut side = |item| match names.declared(item) {
        Observable::Variable(id) => Expr::Variable(id),
        Observable::Location(x) => {
            bound.push(x);
            Expr::ValueOf(WriteId::new(bound.len() - 1))
        }
    };
    let left = side(left);
    let right = match right {
        Operand::Value(value) => Expr::Int(value.clone()),
        Operand::Item(item) => side(item),
    };
    let quantify = |body, (write, location): (usize, LocationId)| {
        let binder = Binder {
            universal: true,
            name: ["w", "v"][write].into(),
            location: location.into(),
        };
        let last = Expr::Write(WriteTest::Last, WriteId::new(write));
        Expr::Quantified(
            binder,
            Box::new(Expr::binary(Operator::Implies, last, body)),
        )
    };
    let body = Expr::binary(Operator::Equal, left, right);
    bound.into_iter().enumerate().rev().fold(body, quantify)
}
