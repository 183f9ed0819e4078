//! Text with optional line breaks, and the choice of which to take.

/// The deepest indentation, so that deep nesting cannot make a file huge.
const DEEPEST: usize = 60;

/// A text whose line breaks are not chosen yet.
pub enum Doc {
    Text(String),
    /// Text at the end of a line, which does not count towards its width.
    Trailing(String),
    /// A space, or a line break if the enclosing group does not fit on the line.
    Line,
    /// A line break.
    Break,
    Join(Vec<Doc>),
    Group(Box<Doc>),
    /// Later lines are indented one step more.
    Indent(Box<Doc>),
    /// Later lines start in the column where this does.
    Align(Box<Doc>),
}

impl<T: Into<String>> From<T> for Doc {
    fn from(text: T) -> Doc {
        Doc::Text(text.into())
    }
}

/// Joins anything that converts to a [`Doc`].
macro_rules! join {
    ($($part:expr),* $(,)?) => { Doc::Join(vec![$(Doc::from($part)),*]) };
}
pub(super) use join;

/// What is left to write, last first: a document, its indentation and whether it stays on a line.
type Work<'a> = Vec<(&'a Doc, usize, bool)>;

impl Doc {
    pub fn group(self) -> Doc {
        Doc::Group(Box::new(self))
    }

    pub fn indent(self) -> Doc {
        Doc::Indent(Box::new(self))
    }

    pub fn align(self) -> Doc {
        Doc::Align(Box::new(self))
    }

    /// The text, in lines of at most `width` characters where breaks allow it.
    pub fn render(&self, width: usize) -> String {
        let (mut out, mut column) = (String::new(), 0);
        let mut work: Work = vec![(self, 0, false)];
        while let Some((doc, indent, flat)) = work.pop() {
            match doc {
                Doc::Text(text) | Doc::Trailing(text) => {
                    out.push_str(text);
                    column += text.chars().count();
                }
                Doc::Line if flat => {
                    out.push(' ');
                    column += 1;
                }
                Doc::Line | Doc::Break => {
                    out.truncate(out.trim_end_matches(' ').len());
                    column = indent.min(DEEPEST);
                    out.push('\n');
                    out.extend(std::iter::repeat_n(' ', column));
                }
                Doc::Join(parts) => work.extend(parts.iter().rev().map(|p| (p, indent, flat))),
                Doc::Group(inner) => {
                    let flat = flat || fits(inner, &work, width.saturating_sub(column));
                    work.push((inner, indent, flat));
                }
                Doc::Indent(inner) => work.push((inner, indent + 2, flat)),
                Doc::Align(inner) => work.push((inner, column, flat)),
            }
        }
        out
    }
}

/// Whether `doc` on one line, and what follows up to the next possible break, fit in `room`.
fn fits(doc: &Doc, after: &Work, mut room: usize) -> bool {
    let following = after.iter().rev().map(|(doc, ..)| (*doc, false));
    let mut all = std::iter::once((doc, true)).chain(following);
    all.find_map(|(doc, flat)| measure(doc, flat, &mut room))
        .unwrap_or(true)
}

/// Takes the width of `doc` from `room`. Gives whether the line fits once that is settled.
fn measure(doc: &Doc, flat: bool, room: &mut usize) -> Option<bool> {
    let width = match doc {
        Doc::Text(text) => text.chars().take(*room + 1).count(),
        Doc::Trailing(_) => 0,
        Doc::Line if flat => 1,
        Doc::Line | Doc::Break => return Some(!flat),
        Doc::Join(parts) => return parts.iter().find_map(|part| measure(part, flat, room)),
        Doc::Group(inner) | Doc::Indent(inner) | Doc::Align(inner) => {
            return measure(inner, flat, room);
        }
    };
    let Some(left) = room.checked_sub(width) else {
        return Some(false);
    };
    *room = left;
    None
}
