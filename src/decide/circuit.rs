//! Propositional formulas as shared gates over a SAT solver, in Tseitin's encoding.

use batsat::{Callbacks, Solver, SolverInterface, lbool};
use rustc_hash::FxHashMap;
use std::hash::Hash;

pub use batsat::Lit;

/// How many clauses the SAT solver may learn for one circuit. A count keeps verdicts repeatable.
const MAX_CONFLICTS: usize = 300_000;

/// What a SAT variable stands for.
enum Gate<A> {
    Atom(A),
    And(Vec<Lit>),
    /// The constant, or a selector.
    Free,
}

#[derive(Default)]
struct Budget {
    learnt: usize,
}

impl Callbacks for Budget {
    fn on_new_clause(&mut self, _: &[Lit], kind: batsat::ClauseKind) {
        self.learnt += usize::from(kind == batsat::ClauseKind::Learnt);
    }

    fn stop(&self) -> bool {
        self.learnt > MAX_CONFLICTS
    }
}

/// Formulas over atoms of type `A`, and clauses about them.
pub struct Circuit<A> {
    sat: Solver<Budget>,
    gates: Vec<Gate<A>>,
    atoms: FxHashMap<A, Lit>,
    conjunctions: FxHashMap<Vec<Lit>, Lit>,
    truth: Lit,
    buffer: Vec<Lit>,
}

impl<A: Clone + Eq + Hash> Circuit<A> {
    /// A circuit with no clauses.
    pub fn new() -> Self {
        let mut sat = Solver::new(Default::default(), Budget::default());
        let truth = Lit::new(sat.new_var_default(), true);
        sat.add_clause_reuse(&mut vec![truth]);
        Circuit {
            sat,
            gates: vec![Gate::Free],
            atoms: FxHashMap::default(),
            conjunctions: FxHashMap::default(),
            truth,
            buffer: Vec::new(),
        }
    }

    fn new_gate(&mut self, gate: Gate<A>) -> Lit {
        self.gates.push(gate);
        Lit::new(self.sat.new_var_default(), true)
    }

    /// A new literal, to be assumed whenever the clauses that contain its negation should count.
    pub fn new_selector(&mut self) -> Lit {
        self.new_gate(Gate::Free)
    }

    /// `true` or `false`.
    pub fn constant(&self, value: bool) -> Lit {
        with_sign(self.truth, value)
    }

    /// The literal of an atom, if it has one yet.
    pub fn find_atom(&self, atom: &A) -> Option<Lit> {
        self.atoms.get(atom).copied()
    }

    /// The literal of an atom.
    pub fn atom(&mut self, atom: A) -> Lit {
        self.find_atom(&atom).unwrap_or_else(|| {
            let literal = self.new_gate(Gate::Atom(atom.clone()));
            self.atoms.insert(atom, literal);
            literal
        })
    }

    /// The conjunction of `parts`.
    pub fn and(&mut self, mut parts: Vec<Lit>) -> Lit {
        parts.retain(|part| *part != self.truth);
        match parts[..] {
            _ if parts.contains(&!self.truth) => return !self.truth,
            [] => return self.truth,
            [only] => return only,
            _ => {}
        }
        if let Some(known) = self.conjunctions.get(&parts) {
            return *known;
        }
        let whole = self.new_gate(Gate::And(parts.clone()));
        for part in &parts {
            self.add_clause([!whole, *part]);
        }
        self.add_clause(parts.iter().map(|part| !*part).chain([whole]));
        self.conjunctions.insert(parts, whole);
        whole
    }

    /// The disjunction of `parts`.
    pub fn or(&mut self, parts: Vec<Lit>) -> Lit {
        !self.and(parts.into_iter().map(|part| !part).collect())
    }

    /// That `left` and `right` agree.
    pub fn iff(&mut self, left: Lit, right: Lit) -> Lit {
        let halves = vec![self.or(vec![!left, right]), self.or(vec![left, !right])];
        self.and(halves)
    }

    /// Requires one of `literals`.
    pub fn add_clause(&mut self, literals: impl IntoIterator<Item = Lit>) {
        self.buffer.clear();
        self.buffer.extend(literals);
        self.sat.add_clause_reuse(&mut self.buffer);
    }

    /// Whether the clauses can hold with `assumptions`; `None` past the limit.
    pub fn is_satisfiable(&mut self, assumptions: &[Lit]) -> Option<bool> {
        let answer = self.sat.solve_limited(assumptions);
        (answer != lbool::UNDEF).then(|| answer == lbool::TRUE)
    }

    /// After an unsatisfiable [`Self::is_satisfiable`], whether it needed this assumption.
    pub fn is_in_core(&self, assumption: Lit) -> bool {
        self.sat.unsat_core_contains_var(assumption.var())
    }

    /// After `assumptions` were unsatisfiable, a subset of them from which none can be dropped.
    pub fn minimal_core(&mut self, mut assumptions: Vec<Lit>) -> Vec<Lit> {
        assumptions.retain(|one| self.is_in_core(*one));
        for candidate in assumptions.clone() {
            let Some(index) = assumptions.iter().position(|other| *other == candidate) else {
                continue;
            };
            assumptions.remove(index);
            match self.is_satisfiable(&assumptions) {
                Some(false) => assumptions.retain(|other| self.is_in_core(*other)),
                Some(true) | None => assumptions.insert(index, candidate),
            }
        }
        assumptions
    }

    /// After a satisfiable [`Self::is_satisfiable`], the value of a literal that existed then.
    pub fn is_true(&self, literal: Lit) -> bool {
        self.sat.value_lit(literal) == lbool::TRUE
    }

    /// After a satisfiable [`Self::is_satisfiable`], the value of an atom; false if it has no literal.
    pub fn holds(&self, atom: &A) -> bool {
        self.find_atom(atom)
            .is_some_and(|literal| self.is_true(literal))
    }

    /// Visits atoms whose values are enough to give each of `roots` its value in the last model.
    ///
    /// `visit` gets an atom, its true literal, and the list of roots, to which it may add.
    pub fn visit_justification(
        &self,
        mut roots: Vec<Lit>,
        mut visit: impl FnMut(&A, Lit, &mut Vec<Lit>),
    ) {
        let index = |literal: Lit| literal.var().idx() as usize;
        let mut seen = vec![false; self.gates.len()];
        let mut next = 0;
        while let Some(&root) = roots.get(next) {
            next += 1;
            if std::mem::replace(&mut seen[index(root)], true) {
                continue;
            }
            let output = Lit::new(root.var(), true);
            let value = self.is_true(output);
            match &self.gates[index(root)] {
                Gate::Atom(atom) => visit(atom, with_sign(output, value), &mut roots),
                Gate::And(parts) if value => roots.extend(parts),
                Gate::And(parts) => {
                    // One false input justifies a false gate. One that is justified already is free.
                    let failing = || parts.iter().filter(|part| !self.is_true(**part));
                    if !failing().any(|part| seen[index(*part)]) {
                        roots.extend(failing().next());
                    }
                }
                Gate::Free => {}
            }
        }
    }
}

/// `literal` if `positive`, else its negation.
pub fn with_sign(literal: Lit, positive: bool) -> Lit {
    if positive { literal } else { !literal }
}
