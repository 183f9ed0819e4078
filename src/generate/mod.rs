//! Seeded random outlines and mutants, for cross-validation.
