//! Abbreviations for the terms that some commands repeat.
//!
//! Isabelle's time goes mostly into reading terms, and it reads an abbreviation's body only once. The
//! terms are hash-consed, and a term gets a name if that shortens the text by enough.

use super::{Command, Term};
use rustc_hash::{FxHashMap, FxHashSet};

/// The bytes that an abbreviation must save. Declaring one takes Isabelle about as long as reading that many.
const LEAST_SAVING: usize = 150;
/// Among many it must save this much for each of them, since Isabelle goes through them all at each new one.
const SAVING_FOR_EACH: usize = 3;
/// About the length of a new name.
const NAME_LENGTH: usize = 5;

/// One distinct term.
struct Node {
    term: Term,
    operands: Vec<usize>,
    /// Whether it mentions no variable that is bound further out.
    is_closed: bool,
    length: usize,
    uses: usize,
    is_shared: bool,
    /// What stands for it, once that has been worked out.
    replacement: Option<Term>,
}

#[derive(Default)]
struct Graph {
    /// Each comes after its operands.
    nodes: Vec<Node>,
    /// A node by its syntax round the numbers of its operands, and whether it is closed.
    numbers: FxHashMap<(Term, bool), usize>,
    /// The variables of single proofs, which no abbreviation may mention.
    local_names: FxHashSet<String>,
    names: usize,
}

/// Shortens paragraphs that stand in one context. Each abbreviation goes before the first one that needs it.
/// `names` counts the abbreviations of that context.
pub fn share_terms<'a>(
    paragraphs: impl IntoIterator<Item = &'a mut Vec<Command>>,
    names: &mut usize,
) {
    let mut paragraphs = Vec::from_iter(paragraphs);
    let commands = paragraphs.iter().flat_map(|commands| commands.iter());
    let mut graph = Graph {
        local_names: commands.flat_map(Command::local_names).collect(),
        names: *names,
        ..Graph::default()
    };
    let mut roots = Vec::new();
    for command in paragraphs
        .iter_mut()
        .flat_map(|commands| commands.iter_mut())
    {
        command.visit_terms(&mut |term| roots.push(graph.add(term, &mut Vec::new()).0));
    }
    let mut least_saving = LEAST_SAVING;
    while SAVING_FOR_EACH * graph.choose_shared(&roots, least_saving) > least_saving {
        least_saving += least_saving / 4;
    }
    let mut roots = roots.into_iter();
    for commands in paragraphs {
        let mut abbreviations = Vec::new();
        for command in commands.iter_mut() {
            command.visit_terms(&mut |term| {
                *term = graph.replacement(
                    roots.next().expect("the same terms as before"),
                    &mut abbreviations,
                );
            });
        }
        commands.splice(..0, abbreviations);
    }
    *names = graph.names;
}

impl Graph {
    /// The number of a term, and how many of the `bound` names are further out than any that it mentions.
    /// That is `None` for a variable of a proof, which is further out than all.
    fn add<'a>(&mut self, term: &'a Term, bound: &mut Vec<&'a str>) -> (usize, Option<usize>) {
        let depth = bound.len();
        let mut outermost = match term {
            Term::Atom(name) if self.local_names.contains(&**name) => None,
            Term::Atom(name) => bound
                .iter()
                .rposition(|other| *other == &**name)
                .or(Some(usize::MAX)),
            Term::Mixfix(..) => Some(usize::MAX),
        };
        bound.extend(term.bound_names());
        let mut operands = Vec::new();
        for operand in term.operands() {
            let (number, own) = self.add(operand, bound);
            operands.push(number);
            outermost = outermost.min(own);
        }
        bound.truncate(depth);
        let mut numbers = operands.iter();
        let shape =
            term.map_operands(|_| Term::atom(numbers.next().expect("one for each").to_string()));
        let is_closed = outermost >= Some(depth);
        let number = *self
            .numbers
            .entry((shape, is_closed))
            .or_insert(self.nodes.len());
        if number == self.nodes.len() {
            let length = term.own_length()
                + operands
                    .iter()
                    .map(|id| self.nodes[*id].length)
                    .sum::<usize>();
            self.nodes.push(Node {
                term: term.clone(),
                operands,
                is_closed,
                length,
                uses: 0,
                is_shared: false,
                replacement: None,
            });
        }
        (number, outermost)
    }

    /// Goes from the large terms to the small, since the parts of a shared term are written only once. Returns
    /// how many are shared.
    fn choose_shared(&mut self, roots: &[usize], least_saving: usize) -> usize {
        self.nodes.iter_mut().for_each(|node| node.uses = 0);
        roots.iter().for_each(|root| self.nodes[*root].uses += 1);
        for number in (0..self.nodes.len()).rev() {
            let (earlier, rest) = self.nodes.split_at_mut(number);
            let node = &mut rest[0];
            let saving = (node.uses - 1) * node.length.saturating_sub(NAME_LENGTH);
            node.is_shared = node.is_closed && node.term.is_compound() && saving >= least_saving;
            for operand in &node.operands {
                earlier[*operand].uses += if node.is_shared { 1 } else { node.uses };
            }
        }
        self.nodes.iter().filter(|node| node.is_shared).count()
    }

    fn replacement(&mut self, number: usize, abbreviations: &mut Vec<Command>) -> Term {
        if let Some(known) = &self.nodes[number].replacement {
            return known.clone();
        }
        let mut operands = std::mem::take(&mut self.nodes[number].operands).into_iter();
        let mut term = self.nodes[number].term.clone().map_operands(|_| {
            self.replacement(operands.next().expect("one for each"), abbreviations)
        });
        if self.nodes[number].is_shared {
            self.names += 1;
            // No name of the user's has a prime before its end.
            let name = format!("t'{}", self.names);
            let body = std::mem::replace(&mut term, Term::atom(&name));
            abbreviations.push(Command::Abbreviation {
                is_private: false,
                name,
                parameters: Vec::new(),
                body,
            });
        }
        self.nodes[number].replacement.insert(term).clone()
    }
}
