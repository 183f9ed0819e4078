//! An outline as a figure for a paper.
