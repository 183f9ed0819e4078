//! A proof as named rules and steps. Knows no Isabelle text.
