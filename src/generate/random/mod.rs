//! Random commands and assertions, as text, over a few names and values so that they interact.

use fastrand::Rng;

mod rc11;

const LOCATIONS: [&str; 2] = ["x", "y"];

/// The source of one outline's random parts.
pub struct Vocabulary<'a> {
    pub rng: &'a mut Rng,
    sequential: bool,
    is_rc11: bool,
    /// Whether `x` and `r` are declared with a value.
    initialised: bool,
}

/// A thread of one step.
pub fn thread(number: usize, before: &str, command: &str, after: &str) -> String {
    format!("thread {number} {{\n  {{| {before} |}}\n  {command}\n  {{| {after} |}}\n}}\n")
}

impl<'a> Vocabulary<'a> {
    /// Picks the memory model and the declarations.
    pub fn new(rng: &'a mut Rng, is_rc11: bool) -> Vocabulary<'a> {
        Vocabulary {
            sequential: rng.u8(..10) == 0 && !is_rc11,
            is_rc11,
            initialised: rng.u8(..8) == 0,
            rng,
        }
    }

    /// A whole outline.
    pub fn outline(&self, pre: &str, [first, second]: [&str; 2], post: &str) -> String {
        let model = if self.sequential { "model sc;\n" } else { "" };
        let (model, reader) = if self.is_rc11 {
            (self.rc11_declarations(), rc11::READER)
        } else {
            (model, "")
        };
        let (x, r) = if self.initialised {
            ("x = 0", "r = n")
        } else {
            ("x", "r")
        };
        format!(
            "{model}const n;\nshared {x}, y;\nlocal {r}, s, b: bool, c: bool;\naux g;\n\n\
             pre {{| {pre} |}}\n\n{first}\n{second}\n{reader}post {{| {post} |}}\n"
        )
    }

    /// A command of thread 1, which owns `r` and `b`, or of thread 2, which owns `s` and `c`.
    pub fn command(&mut self, thread: usize) -> String {
        let (register, flag) = if thread == 1 { ("r", "b") } else { ("s", "c") };
        let access = self.access(register);
        let guard = self.guard(register, flag);
        let assignment = self.assignment(register, flag);
        match self.rng.u8(..24) {
            0 => self.pick(&["skip;", &format!("await {guard};")]),
            1 | 2 => assignment,
            3 => format!("atomic {{ {access} {assignment} }}"),
            4 => format!("atomic {{ {assignment} {access} }}"),
            5 => format!("atomic {{ {access} if {guard} {{ {assignment} }} }}"),
            6 => format!(
                "atomic {{ if {guard} {{ {access} }} else {{ {} }} }}",
                self.access(register)
            ),
            7 => format!("await {guard} {{ {access} }}"),
            _ => access,
        }
    }

    fn access(&mut self, r: &str) -> String {
        if self.is_rc11 {
            return self.rc11_access(r);
        }
        let (x, value) = (self.pick(&["x", "x", "y"]), self.value(&[r, "n"]));
        match self.rng.u8(..9) {
            0 => format!("{x} := {value};"),
            1 | 2 => format!("{x} :=^R {value};"),
            3 => format!("{r} <- {x};"),
            4 => format!("{r} <-^A {x};"),
            5 => format!("swap({x}, {value});"),
            6 => format!("{r} <- swap({x}, {value});"),
            7 => format!("{r} <- faa({x}, {value});"),
            _ => format!("{r} <- cas({x}, {}, {value});", self.value(&[r, "n"])),
        }
    }

    fn assignment(&mut self, register: &str, flag: &str) -> String {
        match self.rng.u8(..3) {
            0 => format!("{register} := {};", self.term(&[register, "n"])),
            1 => format!("g := {};", self.term(&[register, "g", "n"])),
            _ => format!("{flag} := {};", self.guard(register, flag)),
        }
    }

    fn guard(&mut self, register: &str, flag: &str) -> String {
        let comparison = self.comparison(register, &["n"]);
        self.pick(&[&comparison, &comparison, flag, &format!("!{flag}")])
    }

    /// A conjunction of up to three formulas.
    pub fn assertion(&mut self) -> String {
        let parts: Vec<String> = (0..self.rng.usize(1..=3))
            .map(|_| self.formula(1))
            .collect();
        parts.join(" && ")
    }

    /// A formula with connectives up to `depth` deep.
    pub fn formula(&mut self, depth: usize) -> String {
        if depth > 0 && self.rng.u8(..4) == 0 {
            let connective = self.pick(&["&&", "||", "->", "->", "<->"]);
            return format!(
                "({} {connective} {})",
                self.formula(depth - 1),
                self.formula(depth - 1)
            );
        }
        let atom = match self.rng.u8(..12) {
            0 => self.pick(&["b", "c"]),
            1 | 2 => self.arithmetic(&["r", "r", "s", "g", "n"]),
            _ if self.sequential => self.arithmetic(&["x", "x", "y", "r"]),
            3 | 4 => self.quantified(),
            5 | 6 if self.is_rc11 => self.plain_observation(None),
            _ => self.observation(),
        };
        if self.rng.u8(..3) == 0 {
            format!("!{atom}")
        } else {
            atom
        }
    }

    fn observation(&mut self) -> String {
        let (x, y) = (self.pick(&["x", "x", "y"]), self.pick(&["x", "y", "y"]));
        let t = self.view();
        let [u, v] = [(); 2].map(|()| self.value(&["r", "r", "s", "g", "n"]));
        match self.rng.u8(..14) {
            0..=2 => format!("[{x} =_{t} {v}]"),
            3 | 4 => format!("[{x} ~_{t} {v}]"),
            5 | 6 => format!("[{x} = {u}]({y} =_{t} {v})"),
            7 => format!("[{u} <_{x} {v}]"),
            8 => format!("[{u} <<_{x} {v}]"),
            9 => format!("[init {x} {v}]"),
            10 => format!("[0_{x} {v}]_{}", self.rng.u8(..3)),
            11 => format!("[1_{x} {v}]"),
            12 => format!("[{x} enc_{t} {v}]"),
            _ => format!("cvd[{x}, {v}]"),
        }
    }

    /// One or two quantifiers of the same kind, so that they never alternate.
    fn quantified(&mut self) -> String {
        let x = self.pick(&LOCATIONS);
        let (kind, connective) = if self.rng.bool() {
            ("forall", "->")
        } else {
            ("exists", "&&")
        };
        let first = self.property("w");
        let shape = self.rng.u8(..4);
        if shape == 0 {
            let (y, second) = (self.pick(&LOCATIONS), self.property("u"));
            let sees = self.pick(&["visible(u, w)", "!visible(u, w)", "visible(w, u)"]);
            format!("({kind} w on {x}. {kind} u on {y}. {first} && {sees} {connective} {second})")
        } else if shape == 1 {
            let order = self.pick(&["before(w, u)", "before(u, w)"]);
            let second = self.pick(&[
                "val(w) < val(u)",
                "val(w) = val(u)",
                "covered(u)",
                "!last(u)",
            ]);
            format!("({kind} w on {x}. {kind} u on {x}. {first} && {order} {connective} {second})")
        } else {
            format!(
                "({kind} w on {x}. {first} {connective} {})",
                self.property("w")
            )
        }
    }

    fn property(&mut self, w: &str) -> String {
        let sign = self.pick(&["", "", "!"]);
        if self.is_rc11 && self.rng.u8(..3) == 0 {
            return sign + &self.observation_from(w);
        }
        match self.rng.u8(..7) {
            0 => format!("{sign}releasing({w})"),
            1 => format!("{sign}covered({w})"),
            2 => format!("{sign}last({w})"),
            3 => format!("{sign}visible({w}, {})", self.view()),
            4 => format!(
                "{sign}[{} =_{w} {}]",
                self.pick(&LOCATIONS),
                self.value(&["r", &format!("val({w})")])
            ),
            _ => self.comparison(&format!("val({w})"), &["r", "g", "n"]),
        }
    }

    fn arithmetic(&mut self, names: &[&str]) -> String {
        let left = self.term(names);
        format!("({})", self.comparison(&left, names))
    }

    fn comparison(&mut self, left: &str, names: &[&str]) -> String {
        let relation = self.pick(&["=", "=", "=", "=", "!=", "<", "<=", ">", ">="]);
        format!("{left} {relation} {}", self.value(names))
    }

    /// Mostly a small numeral.
    fn value(&mut self, names: &[&str]) -> String {
        if self.rng.u8(..4) == 0 {
            self.term(names)
        } else {
            self.pick(&["0", "1", "1", "2"])
        }
    }

    /// A linear term, and mostly one name.
    fn term(&mut self, names: &[&str]) -> String {
        let name = self.pick(names);
        match self.rng.u8(..14) {
            0 | 1 => format!("{name} + 1"),
            2 => format!("{name} - {}", self.pick(names)),
            3 => format!("2 * {name}"),
            4 => format!("-{name} + 3 * {}", self.pick(names)),
            _ => name,
        }
    }

    fn pick(&mut self, words: &[&str]) -> String {
        words[self.rng.usize(..words.len())].to_string()
    }
}
