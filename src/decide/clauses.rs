//! The ground problem that the search and its theories share: atoms, and facts about them.

use super::arithmetic::{Constraint, Solution};
use super::circuit::{Circuit, Lit, with_sign};
use super::refutation::{Equation, GroundFact, OldView, QuantifierId, Side, WriteTermId};
use crate::outline::{Expr, IdVec, LocationId, Operator, ThreadId, VariableId, id_type};
use rustc_hash::{FxHashMap, FxHashSet};

id_type!(
    /// One comparison of integers.
    ComparisonId
);

/// A proposition that the circuit does not look into.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Variable(VariableId),
    Comparison(ComparisonId),
    /// The first write has an earlier timestamp than the second.
    Less(WriteTermId, WriteTermId),
    Releasing(WriteTermId),
    Covered(WriteTermId),
    /// A view before the transition has seen all reads of a location by a thread.
    Seen(OldView, LocationId, ThreadId),
    Unread(LocationId),
    Quantifier(QuantifierId),
    /// A memory assertion, where the mode is `Abstract`.
    Opaque(Side, Expr),
}

/// A fact or premise, with the selector that turns it on and the equations that encoded it.
pub struct Recorded<T> {
    pub content: T,
    pub selector: Lit,
    pub equations: Vec<Equation>,
}

struct Comparison {
    spelling: Expr,
    constraint: Constraint,
}

/// A circuit, with the origin of its clauses and the meaning of its comparisons.
pub struct Clauses {
    pub circuit: Circuit<Atom>,
    /// Only a refutation needs these. A verdict is quicker without selectors.
    facts: Option<Vec<Recorded<GroundFact>>>,
    comparisons: IdVec<ComparisonId, Comparison>,
    comparison_literals: FxHashMap<Expr, (ComparisonId, Lit)>,
    implications: FxHashSet<[ComparisonId; 2]>,
    watched: Vec<Lit>,
    /// The dividend and divisor of each quotient and remainder so far.
    divisions: Vec<[Expr; 2]>,
}

impl Clauses {
    pub fn new(records_facts: bool) -> Clauses {
        Clauses {
            circuit: Circuit::new(),
            facts: records_facts.then(Vec::new),
            comparisons: IdVec::new(),
            comparison_literals: FxHashMap::default(),
            implications: FxHashSet::default(),
            watched: Vec::new(),
            divisions: Vec::new(),
        }
    }

    /// Adds the clauses that say `content` once it is rewritten by `equations`.
    pub fn add_fact(
        &mut self,
        content: GroundFact,
        equations: Vec<Equation>,
        clauses: impl IntoIterator<Item: IntoIterator<Item = Lit>>,
    ) {
        let mut is_off = None;
        if let Some(facts) = &mut self.facts {
            let selector = self.circuit.new_selector();
            is_off = Some(!selector);
            facts.push(Recorded {
                content,
                selector,
                equations,
            });
        }
        for clause in clauses {
            self.circuit.add_clause(clause.into_iter().chain(is_off));
        }
    }

    /// The selectors that turn all facts on.
    pub fn fact_selectors(&self) -> impl Iterator<Item = Lit> {
        self.facts.iter().flatten().map(|fact| fact.selector)
    }

    /// The facts whose selectors are in `core`.
    pub fn into_facts(self, core: &[Lit]) -> impl Iterator<Item = Recorded<GroundFact>> {
        let facts = self.facts.into_iter().flatten();
        facts.filter(|fact| core.contains(&fact.selector))
    }

    /// The disjunction of `parts`, whose comparisons the arithmetic of every model must respect.
    pub fn watched_disjunction(&mut self, parts: Vec<Lit>) -> Lit {
        let disjunction = self.circuit.or(parts);
        self.watched.push(disjunction);
        disjunction
    }

    /// The disjunctions that every model must justify, beside its premises.
    pub fn watched(&self) -> impl Iterator<Item = Lit> {
        self.watched.iter().copied()
    }

    /// The literal of a comparison. Atoms are told apart as Isabelle does: by their spelling.
    pub fn comparison(&mut self, operator: Operator, left: Expr, right: Expr) -> Lit {
        let spelling = match operator {
            Operator::NotEqual => return !self.comparison(Operator::Equal, left, right),
            Operator::Greater => return self.comparison(Operator::Less, right, left),
            Operator::GreaterEqual => return self.comparison(Operator::LessEqual, right, left),
            _ => Expr::binary(operator, left, right),
        };
        if let Some((_, known)) = self.comparison_literals.get(&spelling) {
            return *known;
        }
        let constraint = match spelling.any(&Expr::is_division) {
            true => Constraint::stating(&self.without_divisions(&spelling)),
            false => Constraint::stating(&spelling),
        };
        // Naming a division may have stated this very comparison.
        if let Some((_, known)) = self.comparison_literals.get(&spelling) {
            return *known;
        }
        let literal = self
            .circuit
            .atom(Atom::Comparison(self.comparisons.next_key()));
        // One with no unknown is settled at once, which saves a round.
        if constraint.form.terms.is_empty() {
            let value = constraint.holds(&Solution::default());
            let fact = GroundFact::Arithmetic(vec![(spelling.clone(), value)]);
            self.add_fact(fact, Vec::new(), [[with_sign(literal, value)]]);
        }
        self.comparison_literals
            .insert(spelling.clone(), (self.comparisons.next_key(), literal));
        self.comparisons.push(Comparison {
            spelling,
            constraint,
        });
        literal
    }

    /// `expr` with an unknown for each quotient and remainder, which three facts then define.
    fn without_divisions(&mut self, expr: &Expr) -> Expr {
        /// Past the variables of any formula.
        const FIRST_UNKNOWN: usize = 1 << 30;
        let Expr::Binary(operator @ (Operator::Divide | Operator::Remainder), dividend, divisor) =
            expr
        else {
            return expr.map_children(|child| self.without_divisions(child));
        };
        let operands = [(**dividend).clone(), (**divisor).clone()];
        let index = self
            .divisions
            .iter()
            .position(|known| *known == operands)
            .unwrap_or_else(|| {
                let index = self.divisions.len();
                self.divisions.push(operands);
                for (operator, left, right) in division_facts(dividend, divisor) {
                    let literal = self.comparison(operator, left.clone(), right.clone());
                    let fact =
                        GroundFact::Arithmetic(vec![(Expr::binary(operator, left, right), true)]);
                    self.add_fact(fact, Vec::new(), [[literal]]);
                    self.watched.push(literal);
                }
                index
            });
        Expr::Variable(VariableId::new(
            FIRST_UNKNOWN + 2 * index + usize::from(*operator == Operator::Remainder),
        ))
    }

    /// As [`Self::comparison`], for `=`, `<` or `<=`, with the number of the atom.
    pub fn named_comparison(
        &mut self,
        operator: Operator,
        left: Expr,
        right: Expr,
    ) -> (ComparisonId, Lit) {
        let spelling = Expr::binary(operator, left.clone(), right.clone());
        self.comparison(operator, left, right);
        self.find_comparison(&spelling)
            .expect("it has just been stated")
    }

    /// The atom with this spelling, if there is one.
    pub fn find_comparison(&self, spelling: &Expr) -> Option<(ComparisonId, Lit)> {
        self.comparison_literals.get(spelling).copied()
    }

    /// Adds the arithmetic lemma that these comparisons cannot all have the truth of their literals.
    pub fn add_conflict(&mut self, core: &[(ComparisonId, Lit)]) {
        let lemma = core
            .iter()
            .map(|(id, literal)| (self.spelling(*id).clone(), !literal.sign()));
        // Only a refutation needs the lemma in words.
        let lemma = if self.facts.is_some() {
            lemma.collect()
        } else {
            Vec::new()
        };
        self.add_fact(
            GroundFact::Arithmetic(lemma),
            Vec::new(),
            [core.iter().map(|(_, literal)| !*literal)],
        );
    }

    /// Adds the arithmetic lemma that one comparison implies another, unless it is there already.
    pub fn add_implication(
        &mut self,
        premise: (ComparisonId, Lit),
        (id, conclusion): (ComparisonId, Lit),
    ) {
        if self.implications.insert([premise.0, id]) {
            self.add_conflict(&[premise, (id, !conclusion)]);
        }
    }

    /// Every comparison, as it was written.
    pub fn spellings(&self) -> impl Iterator<Item = &Expr> {
        self.comparisons
            .iter()
            .map(|comparison| &comparison.spelling)
    }

    /// A comparison as it was written.
    pub fn spelling(&self, id: ComparisonId) -> &Expr {
        &self.comparisons[id].spelling
    }

    /// What `literal`, which affirms or denies a comparison, says of the integers.
    pub fn constraint(&self, id: ComparisonId, literal: Lit) -> Constraint {
        let constraint = &self.comparisons[id].constraint;
        match literal.sign() {
            true => constraint.clone(),
            false => constraint.negated(),
        }
    }
}

/// `e = c * (e / c) + e % c`, `0 <= e % c` and `e % c < c`.
fn division_facts(dividend: &Expr, divisor: &Expr) -> [(Operator, Expr, Expr); 3] {
    let [quotient, remainder] = [Operator::Divide, Operator::Remainder]
        .map(|operator| Expr::binary(operator, dividend.clone(), divisor.clone()));
    let multiple = Expr::binary(Operator::Multiply, divisor.clone(), quotient);
    [
        (
            Operator::Equal,
            dividend.clone(),
            Expr::binary(Operator::Add, multiple, remainder.clone()),
        ),
        (Operator::LessEqual, Expr::Int(0.into()), remainder.clone()),
        (Operator::Less, remainder, divisor.clone()),
    ]
}

/// Whether a clause is one of the three that define some quotient and remainder.
pub fn defines_division(clause: &[(Expr, bool)]) -> bool {
    let [(comparison, true)] = clause else {
        return false;
    };
    comparison.any(&|part| match part {
        Expr::Binary(Operator::Remainder, dividend, divisor) => division_facts(dividend, divisor)
            .into_iter()
            .any(|(operator, left, right)| Expr::binary(operator, left, right) == *comparison),
        _ => false,
    })
}
