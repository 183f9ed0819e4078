//! The table of observations: the bracketed memory assertions, such as `[x =_1 5]`.
//!
//! The parsers, the formatter, the printers, hover and footprints all read this table. What an
//! observation means is said in `memory`, `decide` and `smtlib`, each in its own terms.

/// A kind of observation, without its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Form {
    Definite,
    Possible,
    Conditional,
    PossibleOrder,
    DefiniteOrder,
    Init,
    Unwritten,
    AtMostOnce,
    Encountered,
    Covered,
    Only,
    Latest,
    Seen,
    Unread,
}

/// What an operand stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Location,
    View,
    Value,
    /// The thread whose reads are meant.
    Reader,
}

/// One row of the table.
///
/// Every spelling has the operands in the same order. In a pattern, `$` is the next operand and
/// `_` is the next operand as a subscript.
#[derive(Clone, Copy, Debug)]
pub struct Row {
    pub operands: &'static [Sort],
    pub ascii: &'static str,
    /// The paper's spelling.
    pub unicode: &'static str,
    /// The constant of `C11_Assertions.thy`.
    pub isabelle_name: &'static str,
    /// The constant's notation. Without one it is applied to the state, and then the operands.
    pub isabelle_notation: Option<&'static str>,
    /// Whether it can depend on writes that every thread has passed.
    pub sees_history: bool,
    /// A sentence for people, in which `{k}` is operand `k`.
    pub meaning: &'static str,
}

impl Form {
    /// Those with a syntax of their own. The others are written as calls.
    pub const ALL: [Form; 11] = [
        Form::Definite,
        Form::Possible,
        Form::Conditional,
        Form::PossibleOrder,
        Form::DefiniteOrder,
        Form::Init,
        Form::Unwritten,
        Form::AtMostOnce,
        Form::Encountered,
        Form::Covered,
        Form::Only,
    ];

    /// The form that is written `[word x v]`.
    pub fn with_keyword(word: &str) -> Option<Form> {
        let keyword = |form: &Form| form.row().ascii.strip_prefix('[')?.strip_suffix(" $ $]");
        Form::ALL
            .into_iter()
            .find(|form| keyword(form) == Some(word))
    }

    /// The position of the view among its operands, if it has one.
    pub fn view_index(self) -> Option<usize> {
        self.row()
            .operands
            .iter()
            .position(|sort| *sort == Sort::View)
    }

    /// This form's row of the table.
    pub fn row(self) -> &'static Row {
        use Sort::{Location, Reader, Value, View};
        match self {
            Form::Definite => &Row {
                operands: &[Location, View, Value],
                ascii: "[$ =_ $]",
                unicode: "[$ =_ $]",
                isabelle_name: "d_obs",
                isabelle_notation: Some("[$ =_ $]"),
                sees_history: false,
                meaning: "definite observation. Thread {1} sees only the last write to {0}, \
                          whose value is {2}",
            },
            Form::Possible => &Row {
                operands: &[Location, View, Value],
                ascii: "[$ ~_ $]",
                unicode: "[$ ≈_ $]",
                isabelle_name: "p_obs",
                isabelle_notation: Some("[$ ≈_ $]"),
                sees_history: false,
                meaning: "possible observation. Thread {1} may read {2} from {0}",
            },
            Form::Conditional => &Row {
                operands: &[Location, Value, Location, View, Value],
                ascii: "[$ = $]($ =_ $)",
                unicode: "[$ = $]⦇$ =_ $⦈",
                isabelle_name: "c_obs",
                isabelle_notation: Some("[$ = $]⦇$ =_ $⦈"),
                sees_history: false,
                meaning: "conditional observation. If thread {3} reads {1} from {0} with an \
                          acquiring read, it then sees only the last write to {2}, whose value \
                          is {4}",
            },
            Form::PossibleOrder => &Row {
                operands: &[Value, Location, Value],
                ascii: "[$ <_ $]",
                unicode: "[$ ≺_ $]",
                isabelle_name: "p_vorder",
                isabelle_notation: Some("[$ ≺_ $]"),
                sees_history: true,
                meaning: "possible value order. Some write of {0} to {1} comes before some write \
                          of {2}",
            },
            Form::DefiniteOrder => &Row {
                operands: &[Value, Location, Value],
                ascii: "[$ <<_ $]",
                unicode: "[$ ≺≺_ $]",
                isabelle_name: "d_vorder",
                isabelle_notation: Some("[$ ≺≺_ $]"),
                sees_history: true,
                meaning: "definite value order. Both {0} and {2} have been written to {1}, \
                          and every write of {0} comes before every write of {2}",
            },
            Form::Init => &Row {
                operands: &[Location, Value],
                ascii: "[init $ $]",
                unicode: "[init $ $]",
                isabelle_name: "init",
                isabelle_notation: None,
                sees_history: true,
                meaning: "initial value. The first write to {0} has the value {1}",
            },
            Form::Unwritten => &Row {
                operands: &[Location, Value, Value],
                ascii: "[0_ $]_",
                unicode: "[𝟘_ $]_",
                isabelle_name: "no_val",
                isabelle_notation: Some("[𝟘_ $]_"),
                sees_history: true,
                meaning: "not yet written. The first write to {0} has the value {2}, \
                          and no later write has the value {1}",
            },
            Form::AtMostOnce => &Row {
                operands: &[Location, Value],
                ascii: "[1_ $]",
                unicode: "[𝟙_ $]",
                isabelle_name: "amo",
                isabelle_notation: Some("[𝟙_ $]"),
                sees_history: true,
                meaning: "written at most once. At most one write to {0} has the value {1}",
            },
            Form::Encountered => &Row {
                operands: &[Location, View, Value],
                ascii: "[$ enc_ $]",
                unicode: "[$ enc_ $]",
                isabelle_name: "enc",
                isabelle_notation: Some("[$ =⇧e_ $]"),
                sees_history: true,
                meaning: "encountered value. The view of thread {1} has reached or passed a write \
                          of {2} to {0}",
            },
            Form::Covered => &Row {
                operands: &[Location, Value],
                ascii: "cvd[$, $]",
                unicode: "cvd[$, $]",
                isabelle_name: "covered_v",
                isabelle_notation: Some("cvd[$, $]"),
                sees_history: true,
                meaning: "covered. An update has read every write to {0} but the last, whose \
                          value is {1}",
            },
            Form::Latest => &Row {
                operands: &[View, Location],
                ascii: "latest($, $)",
                unicode: "latest($, $)",
                isabelle_name: "latest",
                isabelle_notation: None,
                sees_history: false,
                meaning: "The view {0} is at the last write to {1}",
            },
            Form::Seen => &Row {
                operands: &[View, Location, Reader],
                ascii: "seen($, $, $)",
                unicode: "seen($, $, $)",
                isabelle_name: "seen",
                isabelle_notation: None,
                sees_history: false,
                meaning: "The view {0} has seen all reads of {1} by thread {2}",
            },
            Form::Unread => &Row {
                operands: &[Location],
                ascii: "unread($)",
                unicode: "unread($)",
                isabelle_name: "unread",
                isabelle_notation: None,
                sees_history: false,
                meaning: "Every view has seen all reads of {0}",
            },
            Form::Only => &Row {
                operands: &[Location, Value],
                ascii: "[only $ $]",
                unicode: "[only $ $]",
                isabelle_name: "only_write",
                isabelle_notation: None,
                sees_history: true,
                meaning: "only write. {0} has just one write, which is relaxed and has the \
                          value {1}",
            },
        }
    }
}

/// A part of a pattern of the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    Text(&'static str),
    /// The operand with this index.
    Operand(usize),
    /// The same, as a subscript.
    Subscript(usize),
}

/// The parts of `pattern`, from left to right.
pub fn pieces(pattern: &'static str) -> impl Iterator<Item = Piece> {
    let chunks = pattern.split_inclusive(['$', '_']).enumerate();
    chunks.flat_map(|(index, chunk)| {
        let text = chunk.trim_end_matches(['$', '_']);
        let operand = match &chunk[text.len()..] {
            "$" => Some(Piece::Operand(index)),
            "_" => Some(Piece::Subscript(index)),
            _ => None,
        };
        let text = (!text.is_empty()).then_some(Piece::Text(text));
        text.into_iter().chain(operand)
    })
}
