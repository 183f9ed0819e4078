//! A diagram as SVG: an axis for each location with time running down, and a line for each view.

use super::picture::{Column, Picture};
use super::{Diagram, Panel};
use askama::Template;

/// The width of a character and the height of a line, in the template's monospace font.
const CHARACTER: usize = 8;
const LINE: usize = 17;
/// The distance between two writes.
const ROW: usize = 44;
const MARGIN: usize = 12;
/// Captions may widen a panel to this many characters before they wrap.
const CAPTION: usize = 36;

/// A view's colour and dashes. Either tells it from its neighbours, and it ends in a name.
const STROKES: [(&str, &str); 4] = [
    ("#0b5cad", "none"),
    ("#c2410c", "7 3"),
    ("#15803d", "2 3"),
    ("#7e22ce", "9 3 2 3"),
];

#[derive(Template)]
#[template(path = "report/diagram.svg", escape = "html")]
struct Figure {
    /// The diagram as text, for those who cannot see it.
    description: String,
    width: usize,
    height: usize,
    frames: Vec<Frame>,
    key: Vec<Label>,
}

/// One panel. Its parts are placed relative to its corner.
#[derive(Default)]
struct Frame {
    x: usize,
    y: usize,
    width: usize,
    height: usize,
    captions: Vec<Label>,
    axes: Vec<Axis>,
    writes: Vec<Mark>,
    views: Vec<ViewLine>,
    values: Vec<Label>,
}

struct Label {
    x: usize,
    y: usize,
    text: String,
}

struct Axis {
    name: Label,
    bottom: usize,
}

struct Mark {
    value: Label,
    marks: String,
    carries: String,
    touched: bool,
}

struct ViewLine {
    points: String,
    colour: &'static str,
    dashes: &'static str,
    name: Label,
}

impl Diagram {
    /// One `<svg>` element, which stands alone as a file or inside a page. Panels wrap to a
    /// new row past `page` pixels.
    pub fn svg(&self, page: usize) -> String {
        let (widths, inner) = self.widths();
        let per_row = (page / (inner + 3 * MARGIN)).clamp(1, self.panels.len().max(1));
        let (mut frames, mut y) = (Vec::new(), 1);
        for row in self.panels.chunks(per_row) {
            let mut laid = lay_out_row(row, inner, &widths);
            let height = laid.iter().map(|frame| frame.height).max().unwrap_or(0);
            for (index, frame) in laid.iter_mut().enumerate() {
                (frame.x, frame.y) = (1 + index * (frame.width + MARGIN), y);
                frame.height = height;
            }
            frames.extend(laid);
            y += height + MARGIN;
        }
        let width = per_row * (inner + 3 * MARGIN) - MARGIN + 2;
        let key = labels(&wrap(&self.drawing_key(), width / CHARACTER), 1, y);
        let figure = Figure {
            description: self.text(),
            width,
            height: y + key.len() * LINE,
            frames,
            key,
        };
        figure.to_string()
    }

    /// An `<svg>` element for each panel, which a page can set side by side or one above the other.
    pub fn svg_panels(&self) -> Vec<String> {
        let (widths, inner) = self.widths();
        let draw = |panel: &Panel| {
            let mut frames = lay_out_row(std::slice::from_ref(panel), inner, &widths);
            (frames[0].x, frames[0].y) = (1, 1);
            let description = Vec::from_iter(panel.lines()).join("\n");
            Figure {
                description,
                width: frames[0].width + 2,
                height: frames[0].height + 2,
                frames,
                key: Vec::new(),
            }
            .to_string()
        };
        self.panels.iter().map(draw).collect()
    }

    /// What each part of a drawing means. It is empty if no memory is drawn.
    pub fn drawing_key(&self) -> String {
        let dots = || {
            self.pictures()
                .flat_map(|picture| &picture.columns)
                .flat_map(|column| &column.dots)
        };
        if dots().next().is_none() {
            return String::new();
        }
        let mut key = vec![
            "each arrow is a location, with its writes as dots, oldest at the top",
            "a named line is a view: its thread can read no write above it",
        ];
        key.extend(
            dots()
                .any(|dot| dot.touched)
                .then_some("a ring marks the write that the step read or made"),
        );
        key.extend(self.key());
        format!("Key: {}.", key.join("; "))
    }

    /// The room for each location, and for all that is inside a frame.
    fn widths(&self) -> (Vec<usize>, usize) {
        let widths = self.column_widths();
        let names = self.pictures().flat_map(|p| &p.threads).map(String::len);
        let drawing =
            widths.iter().sum::<usize>() + names.max().unwrap_or(0) * CHARACTER + 2 * MARGIN;
        let captions = self
            .panels
            .iter()
            .flat_map(|panel| &panel.caption)
            .map(|line| line.chars().count());
        let longest = captions.chain(self.pictures().map(|p| p.values.join(", ").chars().count()));
        (
            widths,
            drawing.max(longest.max().unwrap_or(0).min(CAPTION) * CHARACTER),
        )
    }

    /// By location, the room that it needs in any panel, so that its axis stays in one place.
    fn column_widths(&self) -> Vec<usize> {
        let count = self
            .pictures()
            .next()
            .map_or(0, |first| first.columns.len());
        let widest = |x: usize| self.pictures().map(|p| column_width(&p.columns[x])).max();
        (0..count).filter_map(widest).collect()
    }
}

/// The frames of one row, whose drawings start level.
fn lay_out_row(panels: &[Panel], inner: usize, widths: &[usize]) -> Vec<Frame> {
    let columns = inner / CHARACTER;
    let captions: Vec<Vec<String>> = panels
        .iter()
        .map(|panel| {
            panel
                .caption
                .iter()
                .flat_map(|line| wrap(line, columns))
                .collect()
        })
        .collect();
    let top = MARGIN + captions.iter().map(Vec::len).max().unwrap_or(0) * LINE;
    let frame = |(panel, caption): (&Panel, &Vec<String>)| {
        let mut frame = Frame {
            width: inner + 2 * MARGIN,
            captions: labels(caption, MARGIN, MARGIN / 2),
            ..Frame::default()
        };
        let mut bottom = top;
        if let Some(picture) = &panel.picture {
            bottom = frame.draw(picture, widths, top);
            frame.values = labels(&wrap_list(&picture.values, columns), MARGIN, bottom);
        }
        frame.height = bottom + frame.values.len() * LINE + MARGIN;
        frame
    };
    panels.iter().zip(&captions).map(frame).collect()
}

impl Frame {
    /// Draws the memory below `top`, and returns where it ends.
    fn draw(&mut self, picture: &Picture, widths: &[usize], top: usize) -> usize {
        let Some(rows) = picture.columns.iter().map(|column| column.dots.len()).max() else {
            return top;
        };
        let level = |position: usize| top + ROW + position * ROW;
        let bottom = level(rows - 1) + ROW * 2 / 3;
        let mut x = 2 * MARGIN;
        for (column, width) in picture.columns.iter().zip(widths) {
            let (text, y) = (column.name.clone(), top + LINE);
            let name = Label { x, y, text };
            self.axes.push(Axis { name, bottom });
            for (position, dot) in column.dots.iter().enumerate() {
                let (text, y) = (dot.value.clone(), level(position));
                self.writes.push(Mark {
                    value: Label { x, y, text },
                    marks: dot.marks.clone(),
                    carries: dot.carries.clone(),
                    touched: dot.touched,
                });
            }
            x += width;
        }
        let lowest = self.draw_views(picture, x, level);
        bottom.max(lowest) + MARGIN / 2
    }

    /// Joins each thread's writes and names it at `right`. Returns the lowest name's place.
    fn draw_views(
        &mut self,
        picture: &Picture,
        right: usize,
        level: impl Fn(usize) -> usize,
    ) -> usize {
        let last_view = |t: &usize| picture.columns.last().map_or(0, |column| column.views[*t]);
        let mut threads: Vec<usize> = (0..picture.threads.len()).collect();
        threads.sort_by_key(last_view);
        let mut lowest = 0;
        for t in threads {
            // Equal views run side by side.
            let shift =
                |y: usize| y + t % STROKES.len() * 3 - picture.threads.len().min(STROKES.len());
            let stops = self
                .axes
                .iter()
                .zip(&picture.columns)
                .map(|(axis, column)| {
                    format!("{},{} ", axis.name.x, shift(level(column.views[t])))
                });
            let end = shift(level(last_view(&t)));
            lowest = end.max(lowest + LINE);
            let (colour, dashes) = STROKES[t % STROKES.len()];
            let (text, bend) = (picture.threads[t].clone(), right - 2 * MARGIN);
            self.views.push(ViewLine {
                points: stops
                    .chain([format!("{bend},{end} {right},{lowest}")])
                    .collect(),
                colour,
                dashes,
                name: Label {
                    x: right,
                    y: lowest,
                    text,
                },
            });
        }
        lowest
    }
}

fn column_width(column: &Column) -> usize {
    let dots = column
        .dots
        .iter()
        .map(|dot| dot.value.len() + dot.marks.len() + dot.carries.chars().count() + 1);
    let widest = dots
        .chain([column.name.chars().count(), 4])
        .max()
        .unwrap_or(0);
    widest * CHARACTER + 2 * MARGIN
}

/// Lines of text, the first of them just below `top`.
fn labels(lines: &[String], x: usize, top: usize) -> Vec<Label> {
    let label = |(index, text): (usize, &String)| Label {
        x,
        y: top + (index + 1) * LINE - 4,
        text: text.clone(),
    };
    lines.iter().enumerate().map(label).collect()
}

fn wrap(text: &str, columns: usize) -> Vec<String> {
    fill(text.split_whitespace(), " ", columns)
}

fn wrap_list(items: &[String], columns: usize) -> Vec<String> {
    fill(items.iter().map(String::as_str), ", ", columns)
}

/// Joins as many parts on each line as fit.
fn fill<'a>(parts: impl Iterator<Item = &'a str>, separator: &str, columns: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for part in parts {
        match lines.last_mut() {
            Some(line)
                if line.chars().count() + separator.len() + part.chars().count() <= columns =>
            {
                *line += separator;
                *line += part;
            }
            _ => lines.push(part.to_owned()),
        }
    }
    lines
}
