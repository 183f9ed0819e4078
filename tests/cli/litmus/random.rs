//! Random litmus tests over everything that both ogcert and herd7 read.

use fastrand::Rng;

/// The accesses of one test. herd7's time grows quickly with this.
const ACCESSES: usize = 8;
/// The most candidate executions of one test, which herd7 gets through in under a second.
const CANDIDATES: u64 = 8000;

/// What a test may use.
#[derive(Clone, Copy, PartialEq)]
pub enum Scope {
    /// What an outline can say.
    Rar,
    /// Every access, order and fence.
    Rc11,
}

struct Generator {
    scope: Scope,
    /// The orders that this test draws from, as far as an access may have them.
    palette: &'static [&'static str],
    rng: Rng,
    locations: &'static [&'static str],
    /// What a condition may mention.
    items: Vec<String>,
    accesses: Vec<Access>,
}

/// Few tests would have a cycle in `psc` or a release sequence if all drew from every order.
const PALETTES: [&[&str]; 5] = [
    &[
        "plain", "relaxed", "consume", "acquire", "release", "acq_rel", "seq_cst",
    ],
    &["relaxed"],
    &[
        "seq_cst", "seq_cst", "seq_cst", "acquire", "release", "relaxed",
    ],
    &["relaxed", "acquire", "release"],
    &["plain", "acquire", "release", "acq_rel"],
];

struct Access {
    location: &'static str,
    reads: bool,
    may_write: bool,
}

/// The text of the test called `name`.
pub fn litmus_test(name: &str, seed: u64, scope: Scope) -> String {
    let mut rng = Rng::with_seed(seed);
    loop {
        if let Some(text) = litmus_test_if_small(name, rng.fork(), scope) {
            return text;
        }
    }
}

/// A test, unless it turns out too large for herd7.
fn litmus_test_if_small(name: &str, mut rng: Rng, scope: Scope) -> Option<String> {
    let locations = &["x", "y", "z"][..[1, 2, 2, 2, 3][rng.usize(..5)]];
    let (threads, items) = (
        rng.usize(2..=4),
        locations.iter().map(|x| x.to_string()).collect(),
    );
    let mut generator = Generator {
        scope,
        palette: PALETTES[rng.usize(..PALETTES.len())],
        rng,
        locations,
        items,
        accesses: Vec::new(),
    };
    let initial = ["", "[x] = 0;", "x = 1; e0 = 1;", "int x = -1;"][generator.rng.usize(..4)];
    let functions: String = (0..threads)
        .map(|t| generator.random_thread(t, ACCESSES / threads))
        .collect();
    let condition = generator.random_condition();
    (generator.count_candidate_executions() <= CANDIDATES)
        .then(|| format!("C {name}\n{{ {initial} }}\n{functions}{condition}\n"))
}

impl Generator {
    /// The ways to order each location's writes and to give each read one of them.
    fn count_candidate_executions(&self) -> u64 {
        let ways = |x: &&str| {
            let own = || self.accesses.iter().filter(|access| access.location == *x);
            let reads = own().filter(|access| access.reads).count() as u32;
            let writes = own().filter(|access| access.may_write).count() as u64;
            (1..=writes).product::<u64>() * (writes + 1).pow(reads)
        };
        self.locations.iter().map(ways).product()
    }

    fn random_thread(&mut self, t: usize, most: usize) -> String {
        let mut body = String::new();
        let mut registers = 0;
        for _ in 0..self.rng.usize(most.div_ceil(2)..=most) {
            let earlier = (registers > 0).then(|| format!("r{}", self.rng.usize(..registers)));
            let fence_chance = if self.palette == ["relaxed"] { 2 } else { 6 };
            if self.scope == Scope::Rc11 && !body.is_empty() && self.rng.u8(..fence_chance) == 0 {
                let order = self.pick(&[
                    "relaxed", "acquire", "release", "acq_rel", "seq_cst", "seq_cst", "seq_cst",
                ]);
                body += &format!("  atomic_thread_fence(memory_order_{order});\n");
            }
            let (access, has_result) = self.random_access(t, earlier.as_deref());
            let mut statement = format!("{access};");
            if has_result {
                body += &format!("  int r{registers} = -1;\n");
                statement = format!("r{registers} = {access}{};", self.random_suffix());
                self.items.push(format!("{t}:r{registers}"));
                registers += 1;
            }
            if let Some(r) = earlier.filter(|_| self.rng.u8(..4) == 0) {
                let test = self.pick(&["", " == 1", " != 0", " < 2", " >= 1"]);
                let otherwise = if self.rng.bool() {
                    format!(" else {{ {r} = 2 * {r} - 3; }}")
                } else {
                    String::new()
                };
                statement = format!("if ({r}{test}) {{ {statement} }}{otherwise}");
            }
            body += &format!("  {statement}\n");
        }
        let parameters: String = self
            .locations
            .iter()
            .map(|x| format!("atomic_int* {x}, "))
            .collect();
        format!("P{t} ({parameters}int* e{t}) {{\n{body}}}\n")
    }

    /// A call, and whether it has a result.
    fn random_access(&mut self, t: usize, register: Option<&str>) -> (String, bool) {
        let x = self.pick(self.locations);
        let value = match register.filter(|_| self.rng.u8(..4) == 0) {
            Some(register) => format!("{register} + 1"),
            None => self.rng.u8(1..=3).to_string(),
        };
        let kind = self.rng.u8(..13);
        let (reads, may_write) = (!(5..=9).contains(&kind), kind > 4);
        self.accesses.push(Access {
            location: x,
            reads,
            may_write,
        });
        let call = match kind {
            0..=4 => self.random_load(x),
            5..=9 => match self.random_order(&["relaxed", "release"], &["plain", "seq_cst"]) {
                "plain" => format!("*{x} = {value}"),
                order => format!("atomic_store_explicit({x}, {value}, memory_order_{order})"),
            },
            10 | 11 => {
                let operation = self.pick_in_scope(
                    &["exchange", "fetch_add", "fetch_sub"],
                    &["fetch_and", "fetch_or", "fetch_xor"],
                );
                format!(
                    "atomic_{operation}_explicit({x}, {value}, memory_order_{})",
                    self.random_update_order()
                )
            }
            _ => {
                self.items.push(format!("e{t}"));
                let (strength, success) = (
                    self.pick_in_scope(&["strong"], &["weak"]),
                    self.random_update_order(),
                );
                let failure = self.random_order(&["acquire"], &["relaxed", "seq_cst"]);
                format!(
                    "atomic_compare_exchange_{strength}_explicit({x}, e{t}, {value}, memory_order_{success}, memory_order_{failure})"
                )
            }
        };
        (call, reads)
    }

    fn random_load(&mut self, x: &str) -> String {
        match self.random_order(&["relaxed", "acquire"], &["plain", "consume", "seq_cst"]) {
            "plain" => format!("*{x}"),
            order => format!("atomic_load_explicit({x}, memory_order_{order})"),
        }
    }

    /// What is done to the result of an access. That may be a second, unsequenced access.
    fn random_suffix(&mut self) -> String {
        if self.scope == Scope::Rar || self.rng.u8(..12) > 0 {
            return self
                .pick_in_scope(&["", "", "", " + 9", " == 1"], &[" / 2", " ^ 5"])
                .into();
        }
        let location = self.pick(self.locations);
        self.accesses.push(Access {
            location,
            reads: true,
            may_write: false,
        });
        format!(" * 8 + {}", self.random_load(location))
    }

    fn random_update_order(&mut self) -> &'static str {
        self.random_order(&["acq_rel"], &["relaxed", "acquire", "release", "seq_cst"])
    }

    fn random_order(&mut self, in_rar: &[&'static str], others: &[&'static str]) -> &'static str {
        if self.scope == Scope::Rar {
            return self.pick(in_rar);
        }
        let is_allowed = |order: &&str| in_rar.contains(order) || others.contains(order);
        self.pick(&Vec::from_iter(
            self.palette.iter().copied().filter(is_allowed),
        ))
    }

    fn pick_in_scope(&mut self, in_rar: &[&'static str], others: &[&'static str]) -> &'static str {
        match self.scope {
            Scope::Rar => self.pick(in_rar),
            Scope::Rc11 => self.pick(&[in_rar, others].concat()),
        }
    }

    fn random_condition(&mut self) -> String {
        let mut text = String::new();
        if self.rng.u8(..4) > 0 {
            text += &format!("locations [{}]\n", self.items.join("; "));
        }
        if self.rng.u8(..8) == 0 {
            text += &format!("filter ({})\n", self.random_proposition(1));
        }
        let quantifier = self.pick(&["exists", "exists", "~exists", "forall"]);
        text + &format!("{quantifier} ({})", self.random_proposition(2))
    }

    fn random_proposition(&mut self, depth: usize) -> String {
        if depth == 0 {
            let item = self.items[self.rng.usize(..self.items.len())].clone();
            return format!(
                "{}{item}{}{}",
                self.pick(&["", "", "", "~"]),
                self.pick(&["=", "=", " != "]),
                self.rng.i8(-1..=3)
            );
        }
        let (left, right) = (
            self.random_proposition(depth - 1),
            self.random_proposition(depth - 1),
        );
        let joined = format!("{left} {} {right}", self.pick(&["/\\", "/\\", "\\/", "=>"]));
        if self.rng.bool() {
            format!("({joined})")
        } else {
            joined
        }
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }
}
