//! Random litmus tests over everything that both ogcert and herd7 read.

use fastrand::Rng;

/// The accesses of one test. herd7's time grows quickly with this.
const ACCESSES: usize = 8;
/// The most candidate executions of one test, which herd7 gets through in under a second.
const CANDIDATES: u64 = 8000;

struct Generator {
    rng: Rng,
    locations: &'static [&'static str],
    /// What a condition may mention.
    items: Vec<String>,
    accesses: Vec<Access>,
}

struct Access {
    location: &'static str,
    reads: bool,
    may_write: bool,
}

/// The text of the test called `name`.
pub fn litmus_test(name: &str, seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    loop {
        if let Some(text) = litmus_test_if_small(name, rng.fork()) {
            return text;
        }
    }
}

/// A test, unless it turns out too large for herd7.
fn litmus_test_if_small(name: &str, mut rng: Rng) -> Option<String> {
    let locations = &["x", "y", "z"][..[1, 2, 2, 2, 3][rng.usize(..5)]];
    let (threads, items) = (
        rng.usize(2..=4),
        locations.iter().map(|x| x.to_string()).collect(),
    );
    let mut generator = Generator {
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
            let (access, has_result) = self.random_access(t, earlier.as_deref());
            let mut statement = format!("{access};");
            if has_result {
                body += &format!("  int r{registers} = -1;\n");
                statement = format!(
                    "r{registers} = {access}{};",
                    self.pick(&["", "", "", " + 9", " == 1"])
                );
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
        let (operation, operands, order) = match self.rng.u8(..13) {
            0..=4 => ("load", String::new(), self.pick(&["relaxed", "acquire"])),
            5..=9 => (
                "store",
                format!("{value}, "),
                self.pick(&["relaxed", "release"]),
            ),
            10 | 11 => (
                self.pick(&["exchange", "fetch_add", "fetch_sub"]),
                format!("{value}, "),
                "acq_rel",
            ),
            _ => {
                self.items.push(format!("e{t}"));
                (
                    "compare_exchange_strong",
                    format!("e{t}, {value}, memory_order_acq_rel, "),
                    "acquire",
                )
            }
        };
        self.accesses.push(Access {
            location: x,
            reads: operation != "store",
            may_write: operation != "load",
        });
        (
            format!("atomic_{operation}_explicit({x}, {operands}memory_order_{order})"),
            operation != "store",
        )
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
