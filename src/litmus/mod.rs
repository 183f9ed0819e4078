//! herd7's C litmus format, in and out.
