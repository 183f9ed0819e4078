//! A litmus tree to an outline: its declarations and its `post`.

mod access;
mod names;
mod statement;
mod term;

use super::Test;
use super::condition::{Condition, Item, Operand, Proposition, Quantifier};
use super::tree::{Function, Litmus};
use crate::diagnostic::Diagnostic;
use crate::explore::Observable;
use crate::outline::{
    Assertion, Binder, Expr, IdVec, LocationId, Model, Operator, Outline, Thread, ThreadId,
    WriteId, WriteTest,
};
use crate::span::Span;
use crate::syntax::limits;
use names::Names;

type Lowered<T> = Result<T, Diagnostic>;

/// An outline under construction.
struct Lowering<'a> {
    outline: Outline,
    names: Names,
    /// The thread being lowered.
    function: &'a Function,
    /// One for each statement that is refused.
    errors: Vec<Diagnostic>,
}

/// The test that a tree describes, or all that is wrong with it.
pub fn lower(litmus: Litmus) -> Result<Test, Vec<Diagnostic>> {
    let mut lowering = Lowering {
        outline: empty(&litmus),
        names: Names::declare(&litmus).map_err(|error| vec![error])?,
        function: &litmus.threads[0],
        errors: Vec::new(),
    };
    litmus
        .threads
        .iter()
        .for_each(|function| lowering.thread(function));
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
    finish(outline, names, litmus.condition).map_err(|error| vec![error])
}

impl<'a> Lowering<'a> {
    fn thread(&mut self, function: &'a Function) {
        self.function = function;
        let mut body = self.block(&function.body);
        self.fill(&mut body, function.span);
        let exit = self.point(function.span);
        self.outline.threads.push(Thread {
            number: function.number as u64,
            span: function.span,
            body,
            exit,
        });
    }
}

fn missing(span: Span) -> Assertion {
    Assertion {
        formula: Expr::Bool(true),
        span,
        written: false,
    }
}

fn empty(litmus: &Litmus) -> Outline {
    Outline {
        name: litmus.name.clone(),
        model: Model::Rc11Rar,
        locations: IdVec::new(),
        variables: IdVec::new(),
        pre: missing(Span::default()),
        post: missing(litmus.condition.span),
        invariant: missing(Span::default()),
        threads: IdVec::new(),
        points: IdVec::new(),
        commands: IdVec::new(),
        exclusions: Vec::new(),
    }
}

fn finish(mut outline: Outline, mut names: Names, condition: Condition) -> Lowered<Test> {
    let mut items = condition.shown();
    condition.filter.collect(&mut items);
    let observables = (items.iter())
        .map(|item| names.item(item, condition.span))
        .collect::<Lowered<_>>()?;
    outline.post.formula = post(&condition, &names);
    outline.post.written = outline.post.formula != Expr::Bool(true);
    (outline.locations, outline.variables) = names.declarations();
    check_size(&outline)?;
    Ok(Test {
        outline,
        observables,
        items: items.into_iter().collect(),
        condition,
    })
}

fn check_size(outline: &Outline) -> Lowered<()> {
    let mut own: IdVec<ThreadId, usize> = vec![0; outline.threads.len()].into();
    outline
        .commands
        .iter()
        .for_each(|command| own[command.thread] += 1);
    let against = |thread: ThreadId| 1 + outline.commands.len() - own[thread];
    let obligations: usize = outline
        .points
        .iter()
        .map(|point| against(point.thread))
        .sum();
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
fn post(condition: &Condition, names: &Names) -> Expr {
    let claim = match condition.quantifier {
        Quantifier::Forall => condition.proposition.clone(),
        Quantifier::Exists | Quantifier::NotExists => condition.proposition.clone().negated(),
    };
    let claim = formula(&claim, names);
    match formula(&condition.filter, names) {
        Expr::Bool(true) => claim,
        filter => Expr::binary(Operator::Implies, filter, claim),
    }
}

fn formula(proposition: &Proposition, names: &Names) -> Expr {
    let of = |inner| formula(inner, names);
    match proposition {
        Proposition::Equal(left, right) => equation(left, right, names),
        Proposition::Not(inner) => of(inner).negated(),
        Proposition::And(parts) => Expr::all(parts.iter().map(of)),
        Proposition::Or(parts) if parts.is_empty() => Expr::Bool(false),
        Proposition::Or(parts) => Expr::Or(parts.iter().map(of).collect()),
        Proposition::Implies(left, right) => Expr::binary(Operator::Implies, of(left), of(right)),
    }
}

/// A location stands for the value of its last write.
fn equation(left: &Item, right: &Operand, names: &Names) -> Expr {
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
