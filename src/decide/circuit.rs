//! Propositional formulas as shared gates over a SAT solver.

use batsat::{Callbacks, Solver, SolverInterface, lbool};
use rustc_hash::FxHashMap;
use std::hash::Hash;

pub use batsat::Lit;

/// How many clauses the SAT solver may learn for one circuit. A count keeps verdicts repeatable.
const CONFLICTS: usize = 300_000;

/// What a SAT variable stands for.
enum Gate<A> {
    Atom(A),
    And(Vec<Lit>),
    /// The constant, or a switch for some clauses.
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
        self.learnt > CONFLICTS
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

    fn gate(&mut self, gate: Gate<A>) -> Lit {
        self.gates.push(gate);
        Lit::new(self.sat.new_var_default(), true)
    }

    /// A new unconstrained literal.
    pub fn switch(&mut self) -> Lit {
        self.gate(Gate::Free)
    }

    /// `true` or `false`.
    pub fn constant(&self, value: bool) -> Lit {
        signed(self.truth, value)
    }

    /// The literal of an atom, if it has one yet.
    pub fn find(&self, atom: &A) -> Option<Lit> {
        self.atoms.get(atom).copied()
    }

    /// The literal of an atom.
    pub fn atom(&mut self, atom: A) -> Lit {
        self.find(&atom).unwrap_or_else(|| {
            let literal = self.gate(Gate::Atom(atom.clone()));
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
        let whole = self.gate(Gate::And(parts.clone()));
        for part in &parts {
            self.clause([!whole, *part]);
        }
        self.clause(parts.iter().map(|part| !*part).chain([whole]));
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
    pub fn clause(&mut self, literals: impl IntoIterator<Item = Lit>) {
        self.buffer.clear();
        self.buffer.extend(literals);
        self.sat.add_clause_reuse(&mut self.buffer);
    }

    /// Whether the clauses can hold with `assumptions`; `None` past the limit.
    pub fn solve(&mut self, assumptions: &[Lit]) -> Option<bool> {
        let answer = self.sat.solve_limited(assumptions);
        (answer != lbool::UNDEF).then(|| answer == lbool::TRUE)
    }

    /// After an unsatisfiable [`Self::solve`], whether it needed this assumption.
    pub fn needed(&self, assumption: Lit) -> bool {
        self.sat.unsat_core_contains_var(assumption.var())
    }

    /// After a satisfiable [`Self::solve`], the value of a literal that existed then.
    pub fn value(&self, literal: Lit) -> bool {
        self.sat.value_lit(literal) == lbool::TRUE
    }

    /// After a satisfiable [`Self::solve`], the value of an atom; false if it has no literal.
    pub fn holds(&self, atom: &A) -> bool {
        self.find(atom).is_some_and(|literal| self.value(literal))
    }

    /// Visits atoms whose values are enough to give each of `roots` its value in the last model.
    ///
    /// `visit` gets an atom, its true literal, and the list of roots, to which it may add.
    pub fn justify(&self, mut roots: Vec<Lit>, mut visit: impl FnMut(&A, Lit, &mut Vec<Lit>)) {
        let index = |literal: Lit| literal.var().idx() as usize;
        let mut seen = vec![false; self.gates.len()];
        let mut next = 0;
        while let Some(&root) = roots.get(next) {
            next += 1;
            if std::mem::replace(&mut seen[index(root)], true) {
                continue;
            }
            let output = Lit::new(root.var(), true);
            let value = self.value(output);
            match &self.gates[index(root)] {
                Gate::Atom(atom) => visit(atom, signed(output, value), &mut roots),
                Gate::And(parts) if value => roots.extend(parts),
                Gate::And(parts) => {
                    let failing = || parts.iter().filter(|part| !self.value(**part));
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
pub fn signed(literal: Lit, positive: bool) -> Lit {
    if positive { literal } else { !literal }
}
