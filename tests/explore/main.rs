//! `run`, litmus tests in and out, and `report`, through the binary.

#[cfg(unix)]
mod browser;
mod herd7;
mod litmus;
mod oracle;
mod outlines;
mod random;
mod report;
mod support;
