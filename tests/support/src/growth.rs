//! Valid outlines that grow in one direction each.

pub struct Family {
    pub name: &'static str,
    pub outline: fn(usize) -> String,
    /// The second has ten times the obligations of the first, or ten times the text in each.
    pub sizes: [usize; 2],
}

pub const FAMILIES: [Family; 6] = [
    Family {
        name: "steps",
        outline: |count| counting_thread(1, count),
        sizes: [100, 1000],
    },
    Family {
        name: "steps_of_two",
        outline: |count| counting_thread(1, count) + &counting_thread(2, count),
        sizes: [30, 96],
    },
    Family {
        name: "threads",
        outline: |count| joined(count, "", |k| counting_thread(k + 1, 1)),
        sizes: [20, 64],
    },
    Family {
        name: "locations",
        outline: many_locations,
        sizes: [25, 250],
    },
    Family {
        name: "conjuncts",
        outline: many_conjuncts,
        sizes: [100, 1000],
    },
    Family {
        name: "terms",
        outline: sum_of_flags,
        sizes: [10, 100],
    },
];

fn joined(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(item)).join(separator)
}

/// A thread that writes 1, 2, … to a location of its own.
fn counting_thread(thread: usize, steps: usize) -> String {
    let has = |value: usize| format!("{{| [x{thread} =_{thread} {value}] |}}");
    let body = joined(steps, "\n", |k| {
        format!("{} x{thread} := {};", has(k), k + 1)
    });
    format!(
        "shared x{thread} = 0; thread {thread} {{\n{body}\n{} }}\n",
        has(steps)
    )
}

fn many_locations(count: usize) -> String {
    let (names, all) = (
        joined(count, ", ", |k| format!("x{k} = 0")),
        joined(count, " && ", |k| format!("[x{k} =_1 0]")),
    );
    format!(
        "shared y = 0, {names}; local r; thread 1 {{ {{| {all} |}} skip; {{| {all} |}} r <-^A y; {{| {all} |}} }}"
    )
}

fn many_conjuncts(count: usize) -> String {
    let (names, all) = (
        joined(count, ", ", |k| format!("r{k} = 1")),
        joined(count, " && ", |k| format!("r{k} >= 0")),
    );
    format!("local {names}; thread 1 {{ {{| {all} |}} skip; }}")
}

fn sum_of_flags(count: usize) -> String {
    let (names, sum) = (
        joined(count, ", ", |k| format!("a{k}")),
        joined(count, " + ", |k| format!("a{k}")),
    );
    let flags = joined(count, " && ", |k| format!("(a{k} = 0 || a{k} = 1)"));
    format!(
        "local {names}; pre {{| {flags} |}} thread 1 {{ {{| {flags} |}} skip; {{| {sum} <= {count} && ({sum} = 0 -> a0 = 0) |}} }}"
    )
}
