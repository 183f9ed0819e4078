//! All executions of a program on `memory`.
