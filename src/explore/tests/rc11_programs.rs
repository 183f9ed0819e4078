//! Small random programs under `model rc11`.

use fastrand::Rng;

/// The orders of loads, stores and updates that one program draws from.
const PALETTES: [[&[&str]; 3]; 5] = [
    [&[""], &[""], &["^X"]],
    [&["", "^A"], &["", "^R"], &["^X", "^A", "^R", ""]],
    [&["^SC"], &["^SC"], &["^SC"]],
    [&["^SC", "^SC", "^A"], &["^SC", "^SC", "^R"], &["^SC", ""]],
    [
        &["", "^A", "^SC"],
        &["", "^R", "^SC"],
        &["^X", "^A", "^R", "", "^SC"],
    ],
];

struct Generator {
    rng: Rng,
    palette: [&'static [&'static str]; 3],
    has_plain: bool,
    has_loops: bool,
    registers: Vec<String>,
}

/// A program with no `post`, and a formula about its end. Each read has its own register.
pub fn program(seed: u64, has_loops: bool) -> (String, String) {
    let mut rng = Rng::with_seed(seed);
    let (threads, palette, has_plain) = (
        rng.usize(2..=3),
        PALETTES[rng.usize(..PALETTES.len())],
        rng.u8(..3) == 0,
    );
    let mut generator = Generator {
        rng,
        palette,
        has_plain,
        has_loops,
        registers: Vec::new(),
    };
    let mut text = String::from("model rc11; shared x = 0, y = 0;\n");
    if has_plain {
        text += "nonatomic d = 0;\n";
    }
    for t in 1..=threads {
        let length = generator.rng.usize(2..=5 - threads);
        let body = Vec::from_iter((0..length).map(|index| generator.statement(t, index)));
        text += &format!("local ok{t} = false; thread {t} {{ {} }}\n", body.join(" "));
    }
    let registers = generator.registers.clone();
    text.extend(registers.iter().map(|r| format!("local {r} = 0;\n")));
    let view = generator.pick(&["1", "acq(1)", "rel(2)", "sc"]);
    (
        text,
        generator.pick(&[
            &format!("[x =_{view} 1]"),
            &format!("![y ~_{view} 0]"),
            "!ok1",
            "forall w on x. last(w) -> val(w) = 1",
        ]),
    )
}

/// A ring of threads, in which each accesses its own location and then that of the next.
///
/// A cycle through all of them is forbidden only if every link is strong enough, so the outcomes tell
/// orders apart. The first location may be plain, and one more thread may relay the second by an update.
pub fn ring(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let (size, palette, has_plain) = (
        rng.usize(2..=3),
        PALETTES[rng.usize(..PALETTES.len())],
        rng.bool(),
    );
    let mut generator = Generator {
        rng,
        palette,
        has_plain,
        has_loops: false,
        registers: Vec::new(),
    };
    let mut text = String::from("model rc11;\n");
    let passes_message = has_plain || generator.rng.bool();
    for t in 1..=size {
        let storage = if has_plain && t == 1 {
            "nonatomic"
        } else {
            "shared"
        };
        let (first, second) = (format!("r{t}_0"), format!("r{t}_1"));
        // A message goes round if each thread reads what the one before it wrote.
        let reads = [
            (passes_message && t > 1) || generator.rng.bool(),
            (!passes_message || t == size) && generator.rng.bool(),
        ];
        let own = generator.ring_access(t, reads[0], &first);
        let fence = generator.pick(&[
            "",
            "fence^A;",
            "fence^R;",
            "fence^RA;",
            "fence^SC;",
            "fence^SC;",
        ]);
        let mut next = generator.ring_access(1 + t % size, reads[1], &second);
        if has_plain && t > 1 {
            let awaited = generator.rng.u8(1..=2);
            next = format!("if {first} = {awaited} {{ {next} }}");
        }
        text += &format!(
            "{storage} x{t} = 0; local {first} = 0, {second} = 0; thread {t} {{ {own} {fence} {next} }}\n"
        );
    }
    if generator.rng.bool() {
        let (t, order) = (size + 1, generator.pick(palette[2]));
        text += &format!("local r{t}_0 = 0; thread {t} {{ r{t}_0 <- cas{order}(x2, 1, 2); }}");
    }
    text
}

impl Generator {
    fn ring_access(&mut self, location: usize, reads: bool, register: &str) -> String {
        let order = match self.has_plain && location == 1 {
            true => String::new(),
            false => self.pick(self.palette[usize::from(!reads)]),
        };
        match reads {
            true => format!("{register} <-{order} x{location};"),
            false => format!("x{location} :={order} 1;"),
        }
    }

    fn statement(&mut self, t: usize, index: usize) -> String {
        let [load, store, update] = self.palette.map(|orders| self.pick(orders));
        let (x, v) = (self.pick(&["x", "y"]), self.rng.u8(1..=2));
        let (earlier, r) = (
            format!("r{t}_{}", index.saturating_sub(1)),
            format!("r{t}_{index}"),
        );
        self.registers.push(r.clone());
        let failure = if update.is_empty() {
            String::new()
        } else {
            self.pick(&["", "", "/X", "/A"])
        };
        let access = match self.rng.u8(..16) {
            0..=3 if self.has_plain && index > 0 => format!(
                "if {earlier} != 0 {{ {} }}",
                self.pick(&["d := 3;", &format!("{r} <- d;")])
            ),
            0..=5 if self.has_plain && index == 0 => self.pick(&["d := 4;", &format!("{r} <- d;")]),
            6 if self.has_loops => format!("do {{ {r} <-{load} {x}; }} until {r} != 0;"),
            7 => format!("{r} <- faa{update}({x}, 1);"),
            8 => format!("{r} <- cas{update}{failure}({x}, 1, 2);"),
            9 => format!("ok{t}, {r} <- cas_weak{update}{failure}({x}, 0, {v});"),
            _ if self.rng.bool() => format!("{x} :={store} {v};"),
            _ => format!("{r} <-{load} {x};"),
        };
        match index > 0 && self.rng.bool() {
            true => format!(
                "fence^{}; {access}",
                self.pick(&["A", "R", "RA", "SC", "SC", "SC"])
            ),
            false => access,
        }
    }

    fn pick(&mut self, words: &[&str]) -> String {
        words[self.rng.usize(..words.len())].into()
    }
}
