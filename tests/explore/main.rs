//! `run`, litmus tests in and out, and `report`, through the binary.

mod herd7;
mod litmus;
mod oracle;
mod outlines;
mod random;
mod report;
mod support;
