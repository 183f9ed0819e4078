//! `infer` and the case studies, through the binary.

mod corpus;
mod isabelle;
mod outcomes;
mod programs;
mod support;
mod text;
