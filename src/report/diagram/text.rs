//! A diagram for the terminal: a line for each location, oldest write first.

use super::picture::{Column, Picture};
use super::{Diagram, Panel};

impl Diagram {
    /// Plain text, ending in a newline.
    pub fn text(&self) -> String {
        let mut lines = Vec::new();
        lines.extend(self.panels.iter().flat_map(Panel::lines));
        if self.pictures().any(|picture| !picture.columns.is_empty()) {
            let mut key = vec![
                "writes run oldest first",
                "[..] the threads whose view is there",
            ];
            key.extend(self.key());
            lines.push(format!("key: {}", key.join("; ")));
        }
        lines.iter().map(|line| format!("{line}\n")).collect()
    }
}

impl Panel {
    pub(super) fn lines(&self) -> impl Iterator<Item = String> {
        self.caption
            .iter()
            .cloned()
            .chain(self.picture.iter().flat_map(picture))
    }
}

fn picture(picture: &Picture) -> Vec<String> {
    let width = picture
        .columns
        .iter()
        .map(|c| c.name.chars().count())
        .max()
        .unwrap_or(0);
    let mut lines: Vec<String> = picture
        .columns
        .iter()
        .map(|column| {
            format!(
                "    {:width$} | {}",
                column.name,
                writes(column, &picture.threads)
            )
        })
        .collect();
    if !picture.values.is_empty() {
        lines.push(format!("    {}", picture.values.join(", ")));
    }
    lines
}

fn writes(column: &Column, threads: &[String]) -> String {
    let write = |position: usize| {
        let dot = &column.dots[position];
        let mut text = dot.value.clone();
        if !dot.marks.is_empty() {
            text += &format!("^{}", dot.marks);
        }
        if !dot.carries.is_empty() {
            text += &format!(" {}", dot.carries);
        }
        let is_here = |index: &usize| column.views[*index] == position && column.is_notable[*index];
        let viewers = Vec::from_iter(
            (0..threads.len())
                .filter(is_here)
                .map(|index| threads[index].as_str()),
        );
        if !viewers.is_empty() {
            text += &format!(" [{}]", viewers.join(" "));
        }
        text
    };
    (0..column.dots.len())
        .map(write)
        .collect::<Vec<_>>()
        .join(" --> ")
}
