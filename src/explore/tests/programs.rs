//! Small random programs with finitely many states.

use fastrand::Rng;

/// What a random outline claims.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Claims {
    Post,
    Everything,
}

pub struct Generator {
    rng: Rng,
    threads: usize,
    /// Whether threads also communicate through a ghost.
    ghosts: bool,
    claims: Claims,
}

/// The text of an outline.
pub fn program(seed: u64, claims: Claims) -> String {
    let mut rng = Rng::with_seed(seed);
    let (threads, ghosts) = (rng.usize(2..=3), rng.u8(..4) == 0);
    let mut generator = Generator {
        rng,
        threads,
        ghosts,
        claims,
    };
    let mut text = String::from("shared x = 0, y = 0; aux g = 0;\n");
    for t in 1..=threads {
        let length = generator.rng.usize(1..=if threads == 2 { 4 } else { 2 });
        let body: String = (0..length)
            .map(|_| generator.assertion() + &generator.statement(t))
            .collect();
        text += &format!(
            "local a{t} = 0, b{t} = 0;\nthread {t} {{\n{body}{}}}\n",
            generator.assertion()
        );
    }
    text + &format!(
        "post {{| {} || {} |}}\n",
        generator.atom(),
        generator.atom()
    )
}

impl Generator {
    fn statement(&mut self, t: usize) -> String {
        let (x, r, v) = (self.location(), self.register(t), self.value());
        let (first, second) = (self.access(t), self.access(t));
        (match self.rng.u8(..16) {
            0 => format!("do {{ {r} <-^A {x}; }} until {r} != {v}"),
            1 => format!("do {{ {r} <- cas({x}, {v}, 2); }} until {r} = {v}"),
            2 => format!("if {r} = {v} {{ {first} }} else {{ {second} }}"),
            3 => format!("atomic {{ if {r} = {v} {{ {first} }} }}"),
            4 => format!("await {r} != 2 {{ {first} }}"),
            5 => format!("{r} := a{t} + b{t} - 70000;"),
            6..=9 if self.ghosts => format!("atomic {{ {first} g := 2 * g + {t}; }}"),
            10 => format!("swap({x}, 1); swap({x}, 1);"),
            _ => first,
        }) + "\n"
    }

    fn access(&mut self, t: usize) -> String {
        let (x, r, v) = (self.location(), self.register(t), self.rng.u8(1..=2));
        match self.rng.u8(..11) {
            0 => format!("{x} := {r};"),
            1 => format!("{x} := {v};"),
            2 | 3 => format!("{x} :=^R {v};"),
            4 | 5 => format!("{r} <- {x};"),
            6 | 7 => format!("{r} <-^A {x};"),
            8 => format!("{r} <- swap({x}, {v});"),
            9 => format!("{r} <- faa({x}, 1);"),
            _ => format!("{r} <- cas({x}, {}, {v});", self.value()),
        }
    }

    fn assertion(&mut self) -> String {
        match self.claims == Claims::Everything && self.rng.u8(..5) == 0 {
            true => format!("{{| {} || {} |}}\n", self.atom(), self.atom()),
            false => String::new(),
        }
    }

    fn atom(&mut self) -> String {
        let t = self.rng.usize(1..=self.threads);
        let (x, y, u, v) = (self.location(), self.location(), self.value(), self.value());
        let sign = if self.rng.bool() { "!" } else { "" };
        let atom = match self.rng.u8(..21) {
            0 => format!("[{x} =_{t} {v}]"),
            1 => format!("[{x} ~_{t} {v}]"),
            2 => format!("[{x} = {u}]({y} =_{t} {v})"),
            3 => format!("[{u} <_{x} {v}]"),
            4 => format!("[{x} enc_{t} {v}]"),
            5 => format!("cvd[{x}, {v}]"),
            6 => format!("exists w on {x}. [{y} =_w {v}]"),
            7 => format!("forall w on {x}. last(w) -> releasing(w)"),
            8 => format!("exists w on {x}. val(w) = {v}"),
            9..=11 => format!("forall w on {x}. last(w) -> val(w) = {v}"),
            12 | 13 => format!("g > {}", self.rng.u8(..6)),
            14 => format!("forall w on {x}. last(w) -> exists u on {y}. !visible(u, w)"),
            _ => format!("{} = {v}", self.register(t)),
        };
        format!("{sign}({atom})")
    }

    fn location(&mut self) -> char {
        self.rng.char('x'..='y')
    }

    fn register(&mut self, t: usize) -> String {
        format!("{}{t}", self.rng.char('a'..='b'))
    }

    fn value(&mut self) -> u8 {
        self.rng.u8(..=2)
    }
}
