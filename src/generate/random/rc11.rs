//! The commands, views and assertions that only `model rc11` has.

use super::{LOCATIONS, Vocabulary};

/// A thread that never runs. Its text reads `d`, so that `seen` is not simply true of it.
pub const READER: &str = "thread 3 {\n  await false { q <- d; }\n}\n\n";

impl Vocabulary<'_> {
    pub(super) fn rc11_declarations(&self) -> &'static str {
        match self.initialised {
            true => "model rc11;\nnonatomic d = 1;\nlocal q;\n",
            false => "model rc11;\nnonatomic d;\nlocal q;\n",
        }
    }

    /// An access or a fence of the thread that owns the register `r`.
    pub(super) fn rc11_access(&mut self, r: &str) -> String {
        let (x, flag) = (
            self.pick(&["x", "x", "y"]),
            if r == "r" { "b" } else { "c" },
        );
        let [value, old] = [(); 2].map(|()| self.value(&[r, "n"]));
        let update = self.pick(&["", "^X", "^A", "^R", "^RA", "^SC"]);
        let failure = if update.is_empty() {
            String::new()
        } else {
            self.pick(&["", "/X", "/A", "/SC"])
        };
        match self.rng.u8(..14) {
            0 | 1 => format!("{x} :={} {value};", self.pick(&["", "^R", "^SC"])),
            2 | 3 => format!("{r} <-{} {x};", self.pick(&["", "^A", "^SC"])),
            4 => format!("{r} <- swap{update}({x}, {value});"),
            5 => format!("{r} <- faa{update}({x}, {value});"),
            6 => format!("{r} <- cas{update}{failure}({x}, {old}, {value});"),
            7 => format!("{flag}, {r} <- cas_weak{update}{failure}({x}, {old}, {value});"),
            8 => format!("{r} <- d;"),
            9 => format!("d := {value};"),
            _ => format!("fence^{};", self.pick(&["A", "R", "RA", "SC", "SC"])),
        }
    }

    /// A view of an atomic location.
    pub(super) fn view(&mut self) -> String {
        match self.is_rc11 {
            true if self.rng.u8(..7) == 0 => "sc".into(),
            true => self.view_of_thread(),
            false => self.rng.u8(1..=2).to_string(),
        }
    }

    fn view_of_thread(&mut self) -> String {
        self.pick(&[
            "1", "1", "1", "2", "2", "acq(1)", "acq(1)", "rel(1)", "rel(1)", "acq(2)", "rel(2)",
        ])
    }

    /// An assertion about `d`, from the view of `write` if there is one.
    pub(super) fn plain_observation(&mut self, write: Option<&str>) -> String {
        let view = write.map_or_else(|| self.view_of_thread(), str::to_owned);
        let [u, v] = [(); 2].map(|()| self.value(&["r", "n"]));
        match self.rng.u8(..7) {
            0 => format!("latest({view}, d)"),
            1 => format!("owns({view}, d)"),
            2 | 3 => format!("seen({view}, d, {})", self.pick(&["1", "3", "3"])),
            4 if write.is_none() => format!("[x = {u}](d =_{view} {v})"),
            _ => format!("[d =_{view} {v}]"),
        }
    }

    /// An assertion from the view that `write` carries.
    pub(super) fn observation_from(&mut self, write: &str) -> String {
        let (x, v) = (self.pick(&LOCATIONS), self.value(&["r", "n"]));
        match self.rng.u8(..8) {
            0 => format!("[{x} ~_{write} {v}]"),
            1 => format!("[{x} enc_{write} {v}]"),
            2 => format!("latest({write}, {x})"),
            _ => self.plain_observation(Some(write)),
        }
    }
}
