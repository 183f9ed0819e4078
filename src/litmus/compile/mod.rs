//! A litmus tree to the instructions that `axiomatic` runs: its names and its threads.

mod access;
mod statement;
mod term;

use super::condition::Item;
use super::tree::{self, Function, Litmus};
use crate::axiomatic::{Instruction, Location, Place, Program, Register, Strand};
use crate::diagnostic::Diagnostic;
use crate::outline::Int;
use crate::span::Span;
use crate::syntax::limits;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::cell::OnceCell;
use std::collections::BTreeSet;

type Compiled<T> = Result<T, Diagnostic>;

/// A test as instructions.
pub struct Compilation {
    pub program: Program,
    /// The place of each item that was asked for.
    pub observed: Vec<Place>,
    pub warnings: Vec<Diagnostic>,
    /// Whether a numeral lost bits.
    pub wraps_numeral: bool,
}

struct Compiler<'a> {
    program: Program,
    places: FxHashMap<Item, Place>,
    constants: FxHashMap<i64, Register>,
    threads: &'a [Function],
    /// The names that each thread mentions, which only a loop asks for.
    mentioned: OnceCell<Vec<BTreeSet<&'a str>>>,
    function: &'a Function,
    /// The strand that instructions are added to.
    strand: usize,
    /// The jumps of the `break`s in each enclosing loop, and of the thread's `return`s.
    breaks: Vec<Vec<Jump>>,
    returns: Vec<Jump>,
    /// One for each statement that is refused.
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
    wraps_numeral: bool,
}

/// A jump in the current strand, whose target is yet to be set.
struct Jump(usize);

/// The program of a test with the places of `items`, or all that is wrong with it.
pub fn compile(litmus: &Litmus, items: &[Item]) -> Result<Compilation, Vec<Diagnostic>> {
    let mut compiler = Compiler {
        program: Program {
            width: litmus.width,
            registers: Vec::with_capacity(32),
            ..Program::default()
        },
        places: FxHashMap::with_capacity_and_hasher(14, FxBuildHasher),
        constants: FxHashMap::with_capacity_and_hasher(7, FxBuildHasher),
        threads: &litmus.threads,
        mentioned: OnceCell::new(),
        function: &litmus.threads[0],
        strand: 0,
        breaks: Vec::new(),
        returns: Vec::new(),
        errors: Vec::new(),
        warnings: Vec::new(),
        wraps_numeral: false,
    };
    for entry in &litmus.initial {
        let value = compiler.wrap(&entry.value, entry.span);
        match compiler.place(&entry.item) {
            Place::Register(register) => compiler.program.registers[register.0] = value,
            Place::Location(x) => compiler.program.locations[x.0].1 = value,
        }
    }
    for function in &litmus.threads {
        compiler.compile_thread(function);
    }
    if !compiler.errors.is_empty() {
        compiler.errors.dedup();
        compiler.errors.truncate(limits::ERRORS);
        return Err(compiler.errors);
    }
    let observe = |item| compiler.observe(item, litmus);
    let observed = items.iter().map(observe).collect();
    compiler.warnings.truncate(limits::ERRORS);
    Ok(Compilation {
        program: compiler.program,
        observed,
        warnings: compiler.warnings,
        wraps_numeral: compiler.wraps_numeral,
    })
}

fn mentioned_names(function: &Function) -> BTreeSet<&str> {
    let mut names = BTreeSet::new();
    tree::walk(&function.body, &mut |term| names.extend(term.name()));
    names
}

impl<'a> Compiler<'a> {
    fn compile_thread(&mut self, function: &'a Function) {
        self.function = function;
        self.strand = self.new_strand(false);
        self.compile_block(&function.body);
        for jump in std::mem::take(&mut self.returns) {
            self.land(jump);
        }
    }

    /// Whether more than one thread mentions `name`.
    fn is_shared(&self, name: &str) -> bool {
        let mentioned = self
            .mentioned
            .get_or_init(|| self.threads.iter().map(mentioned_names).collect());
        mentioned
            .iter()
            .filter(|names| names.contains(name))
            .count()
            > 1
    }

    /// The place of an item of the condition. herd7 takes an unknown one for 0 without a word.
    fn observe(&mut self, item: &Item, litmus: &Litmus) -> Place {
        let problem = match item {
            _ if self.places.contains_key(item) => None,
            Item::Register(thread, name) => Some(format!("`P{thread}` has no register `{name}`")),
            Item::Location(name) if litmus.threads.iter().any(|f| f.has_parameter(name)) => None,
            Item::Location(name) => Some(format!("no thread has a parameter `{name}`")),
        };
        if let Some(problem) = problem {
            let warning = Diagnostic::warning(litmus.condition.span, problem);
            self.warnings
                .push(warning.help(format!("`{item}` is 0 in every final state")));
        }
        self.place(item)
    }

    /// Where `item` is kept. A new one starts at zero.
    fn place(&mut self, item: &Item) -> Place {
        if let Some(place) = self.places.get(item) {
            return *place;
        }
        let place = match item {
            Item::Register(..) => Place::Register(self.new_register()),
            Item::Location(name) => {
                self.program.locations.push((name.clone(), 0));
                Place::Location(Location(self.program.locations.len() - 1))
            }
        };
        self.places.insert(item.clone(), place);
        place
    }

    fn new_register(&mut self) -> Register {
        self.program.registers.push(0);
        Register(self.program.registers.len() - 1)
    }

    /// A register that holds `value` throughout.
    fn constant(&mut self, value: i64) -> Register {
        let registers = &mut self.program.registers;
        *self.constants.entry(value).or_insert_with(|| {
            registers.push(value);
            Register(registers.len() - 1)
        })
    }

    /// What a numeral is at the program's width.
    fn wrap(&mut self, numeral: &Int, span: Span) -> i64 {
        if let Ok(small) = i32::try_from(numeral) {
            return small.into();
        }
        let low_bits = i128::try_from(numeral & Int::from(u64::MAX)).expect("64 bits fit in 128");
        let value = self.program.width.wrap(low_bits);
        self.wraps_numeral |= Int::from(value) != *numeral;
        let warning = Diagnostic::warning(span, format!("{numeral} does not fit in 32 bits"));
        self.warnings
            .push(warning.help(format!("it is read as {value}")));
        value
    }

    fn new_strand(&mut self, is_operand: bool) -> usize {
        self.program.strands.push(Strand {
            thread: self.function.number,
            is_operand,
            code: Vec::with_capacity(8),
        });
        self.program.strands.len() - 1
    }

    fn emit(&mut self, instruction: Instruction, span: Span) {
        self.program.strands[self.strand]
            .code
            .push((instruction, span));
    }

    /// The index of the next instruction.
    fn here(&self) -> usize {
        self.program.strands[self.strand].code.len()
    }

    fn jump_if_zero(&mut self, test: Register) -> Jump {
        let at = self.here();
        self.emit(
            Instruction::JumpIfZero { test, to: at + 1 },
            Span::default(),
        );
        Jump(at)
    }

    fn jump(&mut self) -> Jump {
        let zero = self.constant(0);
        self.jump_if_zero(zero)
    }

    /// Makes `jump` go to the next instruction.
    fn land(&mut self, jump: Jump) {
        self.aim(jump, self.here());
    }

    fn aim(&mut self, Jump(at): Jump, target: usize) {
        match &mut self.program.strands[self.strand].code[at].0 {
            Instruction::JumpIfZero { to, .. } => *to = target,
            other => unreachable!("{other:?} is no jump"),
        }
    }
}
