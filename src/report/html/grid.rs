//! Every obligation, in the row of its goal and the column of its command.

use super::detail::Detail;
use super::listing::{Labels, Line};
use crate::outline::{AssertionRef, CommandId, IdVec, PointId};
use crate::report::{Findings, Overall};
use std::collections::BTreeMap;

/// The table. Its first column is for the obligations that have no command.
pub struct Grid<'a> {
    /// The commands, by thread.
    pub columns: Vec<Vec<Line>>,
    /// The assertions by thread, and then the specification.
    pub groups: Vec<Vec<Row<'a>>>,
}

/// One goal.
pub struct Row<'a> {
    pub goal: Line,
    /// By column. Most of a long thread's grid is empty, so only the others are kept.
    marks: BTreeMap<usize, Vec<Mark<'a>>>,
    columns: usize,
}

/// The marks in one place, or some columns that have none.
pub struct Cell<'a> {
    pub marks: &'a [Mark<'a>],
    pub columns: usize,
}

impl Row<'_> {
    /// Its cells from left to right. A long gap is one cell, which keeps a page linear in its obligations.
    pub fn cells(&self) -> Vec<Cell<'_>> {
        const LONG_GAP: usize = 12;
        /// Browsers ignore a wider `colspan`.
        const WIDEST: usize = 1000;
        let (mut cells, mut next) = (Vec::new(), 0);
        let filled = self
            .marks
            .iter()
            .map(|(column, marks)| (*column, Some(marks)));
        for (column, marks) in filled.chain([(self.columns, None)]) {
            let width = if column - next > LONG_GAP { WIDEST } else { 1 };
            cells.extend((next..column).step_by(width).map(|start| Cell {
                marks: &[],
                columns: width.min(column - start),
            }));
            cells.extend(marks.map(|marks| Cell { marks, columns: 1 }));
            next = column + 1;
        }
        cells
    }
}

/// One obligation.
#[derive(Clone)]
pub struct Mark<'a> {
    pub index: usize,
    pub kind: &'static str,
    pub verdict: &'static str,
    /// The panel that it opens.
    pub detail: Option<&'a Detail>,
}

impl<'a> Grid<'a> {
    /// Places each obligation of `findings`.
    pub fn new(findings: &Findings, labels: &Labels, details: &'a [Detail]) -> Grid<'a> {
        let outline = &findings.outline;
        let mut column_of = IdVec::<CommandId, usize>::from(vec![0; outline.commands.len()]);
        for (column, id) in (1..).zip(labels.order.iter().flat_map(|(_, commands)| commands)) {
            column_of[*id] = column;
        }
        let row = |goal: &Line| Row {
            goal: goal.clone(),
            marks: BTreeMap::new(),
            columns: 1 + outline.commands.len(),
        };
        let mut points: IdVec<PointId, Option<Row>> =
            labels.points.iter().map(|goal| Some(row(goal))).collect();
        let mut specification: Vec<Row> = [&labels.post]
            .into_iter()
            .chain(&labels.exclusions)
            .chain(labels.races.values())
            .chain(&labels.bounds)
            .map(row)
            .collect();
        let (mut exclusions, mut details) = (0, details.iter().peekable());
        for (index, obligation) in findings.obligations.iter().enumerate() {
            let row = match obligation.goal {
                AssertionRef::At(point) => points[point].as_mut(),
                AssertionRef::False => {
                    exclusions += 1;
                    specification.get_mut(exclusions)
                }
                AssertionRef::RaceFree(command) => specification
                    .get_mut(1 + labels.exclusions.len() + labels.races.range(..command).count()),
                AssertionRef::InBounds(index) => {
                    specification.get_mut(1 + labels.exclusions.len() + labels.races.len() + index)
                }
                AssertionRef::Pre | AssertionRef::Post => specification.first_mut(),
            };
            let mark = Mark {
                index,
                kind: obligation.kind.name(),
                verdict: Overall::of(&findings.verdicts[index]).name(),
                detail: details.next_if(|detail| detail.index == index),
            };
            if let Some(row) = row {
                row.marks
                    .entry(obligation.command.map_or(0, |id| column_of[id]))
                    .or_default()
                    .push(mark);
            }
        }
        let mut group = |ids: &[PointId]| ids.iter().filter_map(|id| points[*id].take()).collect();
        let commands =
            |ids: &[CommandId]| ids.iter().map(|id| labels.commands[*id].clone()).collect();
        Grid {
            columns: labels.order.iter().map(|(_, ids)| commands(ids)).collect(),
            groups: labels
                .order
                .iter()
                .map(|(ids, _)| group(ids))
                .chain([specification])
                .collect(),
        }
    }
}
