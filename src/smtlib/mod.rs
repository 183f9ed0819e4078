//! Obligations as SMT-LIB scripts, for a second opinion.
