//! Which lemmas the search by points would have for one check, and what each costs it.

use super::hint::weakest_preconditions;
use super::proposal::{Preferences, Scope};
use super::table::Table;
use crate::infer::clause::{self, Symbols};
use crate::infer::lemma::{Check, Guess, Lemma, Place};
use crate::infer::proof::Proof;
use crate::infer::support::SupportSearch;
use crate::infer::symmetry::Mirror;
use crate::infer::weights::LiteralWeights;
use crate::outline::{Expr, IdVec, Outline, Role, ThreadId, VariableId};
use rustc_hash::FxHashSet;

/// What a lemma costs before its literals.
pub const LEMMA_COST: u32 = 8;
/// What a literal costs for a register that another thread may change at any time.
const FOREIGN_REGISTER_COST: u32 = 6;

/// What tells one search from another.
#[derive(Clone, Debug, Default)]
pub struct SearchOptions {
    /// The most literals in a clause.
    pub length: usize,
    /// Clauses of up to so many are always sought.
    pub usual_length: usize,
    /// The most new lemmas for one check. Queries with many are slow, and rarely lead anywhere.
    pub width: usize,
    pub literal_weights: LiteralWeights,
    /// A formula to do without.
    pub forbidden: Option<Expr>,
}

/// What the prices take from the program.
pub struct Pricing {
    /// The ghosts, which are meant for assertions and so are never out of place.
    ghosts: Symbols,
    /// By thread, the registers that it uses.
    registers: IdVec<ThreadId, Symbols>,
    mirrors: Vec<Mirror>,
}

impl Pricing {
    pub fn of(outline: &Outline) -> Pricing {
        Pricing {
            ghosts: variables_with_role(outline, Role::Ghost).collect(),
            registers: registers_by_thread(outline),
            mirrors: Mirror::all(outline),
        }
    }

    /// The hints are what the goal itself suggests, and what has served for an equal thread.
    pub fn preferences<'a>(
        &'a self,
        proof: &'a Proof,
        check: &Check,
        support: &SupportSearch,
        table: &Table,
        options: &'a SearchOptions,
    ) -> Preferences<'a> {
        let points = check.before.iter().map(|point| vec![*point]);
        let scopes = Vec::from_iter([Vec::new()].into_iter().chain(points).map(|points| Scope {
            weight: LEMMA_COST,
            points,
        }));
        let standing = proof.standing_lemmas();
        let guesses = proof.guesses(&standing);
        let images = (self.mirrors.iter())
            .flat_map(|mirror| guesses.iter().map(|lemma| mirror.image(lemma)))
            .map(Guess::from_lemma);
        let images = Vec::from_iter(
            images.filter(|image| scopes.iter().any(|scope| scope.points == image.points)),
        );
        let formulas = standing.iter().map(|id| &proof.lemma(*id).formula);
        let in_use: FxHashSet<Expr> = (formulas.chain(images.iter().map(|image| &image.formula)))
            .cloned()
            .collect();

        let users = user_conjuncts(&proof.outline, check);
        let suggested =
            weakest_preconditions(support.triple.goal, &check.known, support.triple.command);
        let mut hints = Scope::guesses(&scopes, suggested.iter().chain(&users));
        hints.extend(images);

        let related = support.symbols.union(self.ghosts);
        let cost = move |guess: &Guess| {
            let lemma = guess.clone().into_lemma();
            if proof.is_blocked(&lemma) || options.forbidden.as_ref() == Some(&lemma.formula) {
                return None;
            }
            let is_users = users.contains(&lemma.formula);
            // Both factors are in tenths. The invariant is written once, a formula that is in use needs
            // no new idea, and the user's assertions are better left as they are.
            let by_place = match lemma.place {
                Place::Invariant => 6,
                place if place.is_written(&proof.outline) && !is_users => 15,
                _ => 10,
            };
            let by_use = match in_use.contains(&lemma.formula) {
                _ if is_users => 4,
                true => 7,
                false => 10,
            };
            let weight = options.literal_weights.weigh(&lemma.formula);
            let symbols = self.symbol_cost(&proof.outline, &lemma, related);
            Some((LEMMA_COST + weight + symbols) * by_place * by_use)
        };
        Preferences {
            length: options.length,
            usual_length: options.usual_length,
            atom_weights: table.weights(options.literal_weights, related, |_| 0),
            scopes,
            hints,
            cost: Box::new(cost),
        }
    }

    /// What it costs that a lemma speaks of more than `related`, or of another thread's registers.
    fn symbol_cost(&self, outline: &Outline, lemma: &Lemma, related: Symbols) -> u32 {
        let is_own = |thread| matches!(lemma.place, Place::At(point) if outline.points[point].thread == thread);
        let others = self.registers.keys().filter(|thread| !is_own(*thread));
        let foreign = others.fold(Symbols::default(), |all, thread| {
            all.union(self.registers[thread])
        });
        let of_literal = |literal: &Expr| {
            let symbols = Symbols::of(literal);
            symbols.cost_of_straying(related)
                + FOREIGN_REGISTER_COST * symbols.count_shared(foreign).min(1)
        };
        clause::disjuncts(&lemma.formula)
            .iter()
            .map(of_literal)
            .sum()
    }
}

/// What the user has asserted elsewhere in the threads of a check.
fn user_conjuncts(outline: &Outline, check: &Check) -> Vec<Expr> {
    let points = &outline.points;
    let is_involved = |thread| check.before.iter().any(|id| points[*id].thread == thread);
    let involved = points.iter().filter(|point| is_involved(point.thread));
    involved
        .flat_map(|point| point.assertion.formula.conjuncts())
        .cloned()
        .collect()
}

fn variables_with_role(outline: &Outline, role: Role) -> impl Iterator<Item = VariableId> {
    outline
        .variables
        .keys()
        .filter(move |id| outline.variables[*id].role == role)
}

/// By thread, the registers that its commands use.
fn registers_by_thread(outline: &Outline) -> IdVec<ThreadId, Symbols> {
    let mut used = IdVec::<ThreadId, _>::from(vec![Symbols::default(); outline.threads.len()]);
    outline
        .commands
        .iter()
        .for_each(|command| used[command.thread].add_command(command));
    let own = |used: &Symbols| {
        let all = variables_with_role(outline, Role::Register);
        all.filter(|id| used.count_shared([*id].into_iter().collect()) > 0)
            .collect()
    };
    used.iter().map(own).collect()
}
