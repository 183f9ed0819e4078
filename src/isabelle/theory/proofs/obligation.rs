//! The statements of obligations, over plain variables in place of the state record.

use super::super::annotated::assertion_body;
use super::super::declarations::{memory_type, type_name};
use super::super::formula::{Scope, bounded, conjunction, truth_value};
use super::super::kept::digest;
use super::super::names::Names;
use crate::decide::{Call, Execution, Request, TooLarge, Tree};
use crate::isabelle::isar::{Command, Infix, Term, Variable};
use crate::outline::{
    AssertionRef, Expr, Footprint, Kind, Model, Obligation, Operation, Outline, ThreadId,
    VariableId,
};
use crate::parametric::{Member, Sequent};
use rustc_hash::FxHashMap;
use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};

/// An abbreviation for an assertion, as a function of the memory and the variables in it.
pub struct Abbreviation {
    pub name: String,
    pub parameters: BTreeSet<VariableId>,
    pub body: Term,
}

/// Makes terms of the obligations of one outline.
pub struct Obligations<'a> {
    pub outline: &'a Outline,
    pub scope: Scope<'a>,
    pub invariant: Option<Abbreviation>,
    assertions: BTreeMap<AssertionRef, Abbreviation>,
    /// What each name stands for, where that depends on the outline.
    meanings: OnceCell<FxHashMap<String, String>>,
}

/// The terms for the calls of one command.
pub struct Calls<'a> {
    /// In this scope each call's result has a name too.
    pub scope: Scope<'a>,
    pub calls: Vec<CallTerms>,
}

/// The terms for one call.
pub struct CallTerms {
    /// The name of the function in the library.
    pub function: &'static str,
    pub arguments: Vec<Term>,
    memory_after: Term,
}

impl Calls<'_> {
    /// The memory after the call with this index, or after none.
    pub fn memory_after(&self, call: Option<usize>) -> Term {
        let after = call.map(|call| &self.calls[call].memory_after);
        after.unwrap_or(&self.scope.memory).clone()
    }
}

/// The terms for a call under RC11. Its results are added to `scope`.
fn rc11_call(scope: &mut Scope, thread: ThreadId, request: &Request) -> CallTerms {
    let (command, is_weak) = match request {
        Request::Access(access) => (scope.access_command(access), access.cas.weak_flag.is_some()),
        Request::Fence(order) => (scope.fence_command(*order), false),
    };
    let thread = scope.thread(thread);
    let arguments = [
        thread.clone(),
        scope.command_term(&command),
        scope.memory.clone(),
    ];
    let [returned, succeeded, memory_after] = ["returned", "succeeded", "after"]
        .map(|name| scope.names.constant(name).apply(arguments.clone()));
    scope
        .variables
        .extend([returned].into_iter().chain(is_weak.then_some(succeeded)));
    CallTerms {
        function: command.constructor,
        arguments: [thread].into_iter().chain(command.operands).collect(),
        memory_after,
    }
}

/// The variable of the acting member stands for the member in whose text a formula is.
fn variables_of(outline: &Outline, formula: &Expr) -> BTreeSet<VariableId> {
    let member = formula
        .any(&|part| matches!(part, Expr::Member(_)))
        .then(|| Member::Actor.variable(outline));
    Footprint::of_formula(formula)
        .used
        .into_iter()
        .chain(member)
        .collect()
}

/// What an assertion with these `parameters` is applied to.
pub fn arguments(
    outline: &Outline,
    parameters: &BTreeSet<VariableId>,
    scope: &Scope,
    value: &dyn Fn(VariableId) -> Expr,
) -> Vec<Term> {
    let memory = (outline.model != Model::Sc).then(|| scope.memory.clone());
    let values = parameters.iter().map(|id| scope.term(&value(*id)));
    memory.into_iter().chain(values).collect()
}

fn spell_out(term: &Term, meanings: &FxHashMap<String, String>) -> Term {
    match term {
        Term::Atom(name) => meanings.get(&**name).map_or(term.clone(), Term::atom),
        Term::Mixfix(..) => term.map_operands(|operand| spell_out(operand, meanings)),
    }
}

impl<'a> Obligations<'a> {
    /// Abbreviates every assertion of an outline.
    pub fn new(outline: &'a Outline, names: &'a Names) -> Self {
        let mut scope = Scope::of_variables(names);
        if names.is_parametric() {
            scope
                .variables
                .extend(["i", "j"].map(|name| Term::atom(names.fresh(name))));
            scope.member = Some(scope.variables[Member::Actor.variable(outline)].clone());
        }
        let formula = &outline.invariant.formula;
        let mut this = Obligations {
            outline,
            invariant: (*formula != Expr::Bool(true)).then(|| Abbreviation {
                name: names.fresh("Inv"),
                parameters: variables_of(outline, formula),
                body: scope.term(formula),
            }),
            scope,
            assertions: BTreeMap::new(),
            meanings: OnceCell::new(),
        };
        let invariant = this.invariant_at(&this.scope, &Expr::Variable);
        let mut counts = vec![0; outline.threads.len()];
        let points = outline.points.iter_enumerated().map(|(id, point)| {
            let count = &mut counts[point.thread.index()];
            *count += 1;
            let thread = outline.distinct_name(point.thread);
            (AssertionRef::At(id), format!("At{thread}_{count}"))
        });
        let ends = [(AssertionRef::Pre, "Pre"), (AssertionRef::Post, "Post")];
        for (assertion, name) in points.chain(ends.map(|(end, name)| (end, name.to_owned()))) {
            let abbreviation = Abbreviation {
                name: names.fresh(&name),
                parameters: variables_of(outline, &outline.formula(assertion)),
                body: assertion_body(outline, assertion, &this.scope, invariant.as_ref()),
            };
            this.assertions.insert(assertion, abbreviation);
        }
        this
    }

    /// The memory, if the model has one, and these variables, each with its type.
    pub fn typed(&self, ids: impl IntoIterator<Item = VariableId>) -> Vec<Variable> {
        let memory = memory_type(self.outline, self.scope.names)
            .filter(|_| self.outline.model != Model::Sc)
            .map(|ty| Variable {
                name: "σ".to_owned(),
                ty,
            });
        let variables = ids.into_iter().map(|id| Variable {
            name: self.scope.variables[id].on_one_line(),
            ty: self.outline.variables.get(id).map_or("V", type_name),
        });
        memory.into_iter().chain(variables).collect()
    }

    /// The same for all variables, those of the members included.
    pub fn all_typed(&self) -> Vec<Variable> {
        self.typed(self.scope.variables.keys())
    }

    /// That the memory is well formed, if the model has one.
    pub fn well_formed(&self) -> Option<Term> {
        (self.outline.model != Model::Sc).then(|| self.scope.well_formed())
    }

    /// A text that is the same for some terms of two outlines only if they say the same.
    pub fn meaning<'t>(&self, terms: impl IntoIterator<Item = &'t Term>) -> String {
        let meanings = self.meanings.get_or_init(|| {
            let names = self.scope.names;
            let locations = names
                .location_abbreviations()
                .map(|(name, _, meaning)| (name.to_owned(), format!("({meaning})")));
            let variables = self
                .all_typed()
                .into_iter()
                .map(|Variable { name, ty }| (name.clone(), format!("({name} :: {ty})")));
            let mut meanings = FxHashMap::from_iter(locations.chain(variables));
            // The invariant is first, since the others mention it.
            for abbreviation in self.invariant.iter().chain(self.assertions.values()) {
                let parameters = self.typed(abbreviation.parameters.iter().copied());
                let text = format!(
                    "{parameters:?} {}",
                    spell_out(&abbreviation.body, &meanings).on_one_line()
                );
                meanings.insert(abbreviation.name.clone(), digest(&text));
            }
            meanings
        });
        terms
            .into_iter()
            .map(|term| spell_out(term, meanings).on_one_line() + "\n")
            .collect()
    }

    /// The invariant at these values of its variables, if there is one.
    pub fn invariant_at(&self, scope: &Scope, value: &dyn Fn(VariableId) -> Expr) -> Option<Term> {
        Some(self.apply(self.invariant.as_ref()?, scope, value))
    }

    /// The private abbreviations of the invariant, and of those assertions that `is_wanted`. The invariant's comes first.
    pub fn abbreviations(&self, is_wanted: impl Fn(AssertionRef) -> bool) -> Vec<Command> {
        let assertions = self.assertions.iter().filter(|(id, _)| is_wanted(**id));
        let all = self.invariant.iter().chain(assertions.map(|(_, one)| one));
        let declare = |abbreviation: &Abbreviation| Command::Abbreviation {
            is_private: true,
            name: abbreviation.name.clone(),
            parameters: self.typed(abbreviation.parameters.iter().copied()),
            body: abbreviation.body.clone(),
        };
        all.map(declare).collect()
    }

    fn apply(
        &self,
        abbreviation: &Abbreviation,
        scope: &Scope,
        value: &dyn Fn(VariableId) -> Expr,
    ) -> Term {
        Term::atom(&abbreviation.name).apply(arguments(
            self.outline,
            &abbreviation.parameters,
            scope,
            value,
        ))
    }

    /// An assertion about the memory of `scope`, with these values for its variables.
    pub fn assertion(
        &self,
        assertion: AssertionRef,
        scope: &Scope,
        value: &dyn Fn(VariableId) -> Expr,
    ) -> Term {
        match assertion {
            AssertionRef::False | AssertionRef::RaceFree(_) | AssertionRef::InBounds(_) => {
                scope.term(&self.outline.formula(assertion))
            }
            AssertionRef::Pre | AssertionRef::At(_) | AssertionRef::Post => {
                self.apply(&self.assertions[&assertion], scope, value)
            }
        }
    }

    /// The terms for each call that a command can make.
    pub fn calls(&self, execution: &Execution) -> Calls<'a> {
        let (mut scope, names) = (self.scope.clone(), self.scope.names);
        let mut calls = Vec::new();
        for Call {
            thread, request, ..
        } in &execution.calls
        {
            let access = match request {
                Request::Access(access) if !names.is_rc11() => access,
                _ => {
                    calls.push(rc11_call(&mut scope, *thread, request));
                    continue;
                }
            };
            let function = match access.operation {
                Operation::Load if access.order.acquires() => "RdA",
                Operation::Load => "RdX",
                Operation::Store(_) if access.order.releases() => "WrR",
                Operation::Store(_) => "WrX",
                Operation::Swap(_) => "Upd",
                Operation::FetchAdd(_) => "Faa",
                Operation::CompareSwap { .. } => "Cas",
            };
            let mut arguments = vec![scope.accessed(access)];
            let operands = access.operation.operands().into_iter();
            arguments.extend(operands.map(|operand| scope.term(operand)));
            arguments.push(scope.thread(*thread));
            let all_arguments = arguments.iter().chain([&scope.memory]).cloned();
            let call = names.constant(function).apply(all_arguments);
            let result = names.constant("snd").apply([call.clone()]);
            scope.variables.push(result);
            calls.push(CallTerms {
                function,
                arguments,
                memory_after: match access.operation {
                    Operation::Store(_) => call,
                    _ => names.constant("fst").apply([call]),
                },
            });
        }
        Calls { scope, calls }
    }

    /// An obligation, exactly as `oghoare` states it once the record is spelled out.
    pub fn statement(&self, obligation: &Obligation, execution: &Execution) -> Term {
        let (roles, of_goal) = Member::roles(obligation);
        let mut given: Vec<Term> = match obligation.kind {
            Kind::Final if self.scope.names.is_parametric() => self
                .outline
                .threads
                .keys()
                .map(|thread| self.at_end(thread))
                .chain([truth_value(true)])
                .collect(),
            // `oghoare` lists the threads' postconditions from the last to the first.
            Kind::Final => obligation
                .given
                .iter()
                .rev()
                .map(|one| self.now(*one, Member::Actor))
                .collect(),
            _ => obligation
                .given
                .iter()
                .zip(roles)
                .map(|(one, member)| self.now(*one, member))
                .collect(),
        };
        let command = obligation.command.map(|id| &self.outline.commands[id]);
        let test = obligation.test.as_ref().map(|test| &test.condition);
        let condition = test.or(command.and_then(|command| command.waits_for()));
        given.extend(condition.map(|condition| self.scope.term(condition)));
        let calls = self.calls(execution);
        let goal = self.weakest_precondition(&execution.tree, (obligation.goal, of_goal), &calls);
        let conditions = self.scope.names.is_parametric().then(|| {
            conjunction(
                Sequent::conditions_of(self.outline, obligation)
                    .iter()
                    .map(|one| self.scope.term(one)),
            )
        });
        Infix::IMPLIES.chain(
            conditions
                .into_iter()
                .chain([Infix::AND.chain(given), goal]),
        )
    }

    /// The paths through the command of an obligation, as the acting member takes them.
    pub fn execution(&self, obligation: &Obligation) -> Result<Execution, TooLarge> {
        let command = match self.scope.names.is_parametric() {
            true => Sequent::command_of(self.outline, obligation).map(|(_, command)| command),
            false => obligation
                .command
                .map(|id| self.outline.commands[id].clone()),
        };
        Execution::of(command.as_ref(), self.scope.variables.len())
    }

    /// The last assertion of a thread, or that of every member of a family.
    pub fn at_end(&self, id: ThreadId) -> Term {
        let thread = &self.outline.threads[id];
        let assertion = self.now(AssertionRef::At(thread.exit), Member::Actor);
        match &thread.family {
            Some(family) => bounded(
                true,
                self.scope.number_of(id),
                self.scope.range(Some(&family.range)),
                assertion,
            ),
            None => assertion,
        }
    }

    /// An assertion of a member about the present state.
    fn now(&self, assertion: AssertionRef, member: Member) -> Term {
        self.assertion(assertion, &self.scope, &|id| self.as_seen_by(member, id))
    }

    fn as_seen_by(&self, member: Member, id: VariableId) -> Expr {
        let is_own_number = id == Member::Actor.variable(self.outline);
        Expr::Variable(if is_own_number {
            member.variable(self.outline)
        } else {
            id
        })
    }

    fn weakest_precondition(
        &self,
        tree: &Tree,
        goal: (AssertionRef, Member),
        calls: &Calls,
    ) -> Term {
        match tree {
            Tree::Leaf(leaf) => {
                let after = calls.scope.about(calls.memory_after(leaf.call));
                self.assertion(goal.0, &after, &|id| {
                    leaf.apply(&self.as_seen_by(goal.1, id))
                })
            }
            Tree::Branch(condition, branches) => {
                let cases = [true, false].into_iter().zip(&**branches);
                Infix::AND.chain(cases.map(|(truth, branch)| {
                    let rest = self.weakest_precondition(branch, goal, calls);
                    Infix::IMPLIES.of(calls.scope.literal(condition, truth), rest)
                }))
            }
        }
    }
}
