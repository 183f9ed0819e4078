//! States and traces drawn as in the paper.
