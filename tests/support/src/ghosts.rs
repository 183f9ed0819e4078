//! Seeded valid outlines with ghosts in every legal place.
//!
//! Thread 1 passes its label and then raises a flag, for which thread 2 waits before its own label.
//! All else is random. One seed chooses the program and another what the proof adds, so that two
//! outlines of one program can be compared.

use fastrand::Rng;

/// How deep `if`s and loops nest.
const DEPTH: usize = 2;

/// An outline that claims `post` and `exclusive cs`.
pub fn outline_with_ghosts(program_seed: u64, proof_seed: u64) -> String {
    let mut writer = Writer {
        program: Rng::with_seed(program_seed),
        proof: Rng::with_seed(proof_seed ^ program_seed.rotate_left(32)),
        register: "r",
        assertion: "!done",
        has_label: false,
        unused_labels: 0,
    };
    let (model, flag_is_down) = match writer.program.u8(..5) {
        0 => ("model sc;\n", "flag != 1"),
        _ => ("", "![flag ~_2 1]"),
    };
    let first = writer.first_thread();
    let second = writer.second_thread();
    let (g, pre) = *writer.proof.choice(&GHOST_STARTS).unwrap();
    format!(
        "{model}const n, only_in_proof;\nshared flag = 0, x = n;\nlocal r, s, f;\n\
         aux done = false, {g}, h: bool;\npre {{| n > 0{pre} |}}\n\
         invariant {{| !done -> {flag_is_down} |}}\n\
         thread 1 {{\n{first}}}\nthread 2 {{\n{second}}}\nexclusive cs;\npost {{| s = n |}}\n"
    )
}

/// A declaration of the ghost `g`, and what `pre` says of ghosts.
const GHOST_STARTS: [(&str, &str); 4] = [
    ("g", ""),
    ("g = only_in_proof + 1", " && !h"),
    ("g", " && g = r - n"),
    ("g = 0", " && (h <-> s > 0)"),
];

struct Writer {
    program: Rng,
    proof: Rng,
    /// The register of the thread being written.
    register: &'static str,
    /// What holds throughout the stretch being written.
    assertion: &'static str,
    /// Whether the thread has its label `cs`, or must not get it here.
    has_label: bool,
    unused_labels: usize,
}

impl Writer {
    fn first_thread(&mut self) -> String {
        let before = self.block_with_label();
        let raise = self.point() + "atomic { flag :=^R 1; done := true; }\n";
        self.assertion = "true";
        before + &raise + &self.ghost_steps()
    }

    fn second_thread(&mut self) -> String {
        self.register = "s";
        let ghosts = self.ghost_steps();
        let wait = format!("do {{\n{ghosts}f <- flag;\n}} until f = 1 inv {{| f = 1 -> done |}}\n");
        self.assertion = "done";
        let label_is_last = self.program.u8(..4) == 0;
        let inside = match label_is_last {
            true => self.block(DEPTH),
            false => self.block_with_label(),
        };
        let finish = self.point() + "s := n;\n";
        self.assertion = "done && s = n";
        let label = if label_is_last { "cs: " } else { "" };
        wait + &inside + &finish + &self.ghost_steps() + label + &self.point() + "\n"
    }

    fn block_with_label(&mut self) -> String {
        self.has_label = false;
        let block = self.block(DEPTH);
        match std::mem::replace(&mut self.has_label, true) {
            true => block,
            false => block + "cs: " + &self.point() + "skip;\n",
        }
    }

    fn point(&self) -> String {
        format!("{{| {} |}} ", self.assertion)
    }

    fn block(&mut self, depth: usize) -> String {
        let count = self.program.usize(1..=1 + depth / 2);
        let statements: String = (0..count).map(|_| self.statement(depth)).collect();
        statements + &self.ghost_steps()
    }

    fn statement(&mut self, depth: usize) -> String {
        let (r, assertion) = (self.register, self.assertion);
        let mut text = self.ghost_steps();
        let kind = if depth == 0 { 9 } else { self.program.u8(..10) };
        // A `do` loop starts where its body does, so that has the label and the assertion.
        if kind == 0 {
            let body = self.block(depth - 1);
            return format!("{text}do {{\n{body}}} until {r} != 1 inv {{| {assertion} |}}\n");
        }
        if !self.has_label && self.program.u8(..3) == 0 {
            self.has_label = true;
            text += "cs: ";
            // The label may stand at a step that the program does not have.
            if self.proof.bool() {
                text += &(self.point() + &self.ghost_action() + "\n");
            }
        }
        text += &self.point();
        text + &match kind {
            1 => format!(
                "while {r} = 2 inv {{| {assertion} |}} {{\n{}}}\n",
                self.block(depth - 1)
            ),
            2 => {
                let (then, otherwise) = (self.block(depth - 1), self.ghost_steps());
                format!("if {r} < n {{\n{then}}} else {{\n{otherwise}}}\n")
            }
            3 => {
                let (then, otherwise) = (self.block(depth - 1), self.block(0));
                format!("if {r} = 0 {{\n{then}}} else {{\n{otherwise}}}\n")
            }
            _ => self.command() + "\n",
        }
    }

    fn command(&mut self) -> String {
        let r = self.register;
        let [before, after, within] = [(); 3].map(|()| self.ghost_actions());
        // An update may hand what it read to a ghost.
        let target = if self.proof.bool() { "g <- " } else { "" };
        let real = match self.program.u8(..10) {
            0 => return format!("await {r} >= 0 {{ {before}{after} }}"),
            1 => return format!("await {r} != n {{ {before}x := {r}; {after}}}"),
            2 => return format!("atomic {{ {before}if {r} > 0 {{ {r} <- x; {within}}} {after}}}"),
            3 => return format!("atomic {{ {before}{r} := 1; {within}x :=^R {r}; {after}}}"),
            4 => format!("{r} := {r} + 1;"),
            5 => format!("{r} <-^A x;"),
            6 => format!("x := {r};"),
            7 => format!("{target}swap(x, 2);"),
            8 => format!("{r} <- faa(x, {r});"),
            _ => format!("{r} <- cas(x, 0, n);"),
        };
        match before.is_empty() && after.is_empty() && self.proof.bool() {
            true => real,
            false => format!("atomic {{ {before}{real} {after}}}"),
        }
    }

    /// Mostly nothing, and else a statement that only the proof has.
    fn ghost_steps(&mut self) -> String {
        let (r, point, action) = (self.register, self.point(), self.ghost_action());
        match self.proof.u8(..20) {
            0 => format!("{point}{action}\n"),
            1 => format!("{point}atomic {{ {action} {} }}\n", self.ghost_action()),
            2 => format!("{point}if h {{ {point}{action} }} else {{ {point}skip; }}\n"),
            3 => format!("{point}if {r} = 1 {{ {point}{action} }}\n"),
            4 => {
                self.unused_labels += 1;
                format!("unused{}: {point}skip;\n", self.unused_labels)
            }
            _ => String::new(),
        }
    }

    /// Mostly nothing, and else a part of an atomic step that only the proof has.
    fn ghost_actions(&mut self) -> String {
        let (r, action) = (self.register, self.ghost_action());
        match self.proof.u8(..10) {
            0 | 1 => format!("{action} "),
            2 => format!("if g > {r} {{ {action} }} else {{ h := true; }} "),
            3 => format!("if {r} = 0 {{ {action} }} "),
            _ => String::new(),
        }
    }

    fn ghost_action(&mut self) -> String {
        match self.proof.u8(..3) {
            0 => format!("g := g + {};", self.register),
            1 => "g := only_in_proof;".into(),
            _ => format!("h := !h || g = {};", self.register),
        }
    }
}
