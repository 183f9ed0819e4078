//! The command line: one file a command.

mod check;
mod crosscheck;
mod doctor;
mod export;
mod fmt;
mod generate;
mod import;
mod infer;
mod input;
mod lsp;
mod output;
mod prove;
mod report;
mod run;
mod server;
mod sizes;
mod watch;

use clap::{CommandFactory, Parser, Subcommand};
use std::process::ExitCode;

/// How a command ended. Over several files the greatest stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    /// Exit status 0.
    Holds,
    /// Exit status 3.
    NoAnswer,
    /// Exit status 1.
    Refuted,
    /// Exit status 2.
    BadInput,
}

/// Checks Owicki-Gries proof outlines under C11 weak memory and certifies them in Isabelle/HOL.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const EXAMPLES: &str = "\
Examples:
  ogcert check peterson.og               decide every obligation
  ogcert prove peterson.og               have Isabelle confirm the theorem
  ogcert export examples --out session   write theories for `isabelle build -D session`
  ogcert run test.litmus                 list the outcomes of a litmus test
  ogcert infer program.og                fill in the missing assertions

Exit status: 0 everything holds, 1 something is refuted, 2 bad input, 3 no answer.";

// Only the command that is named has its arguments built, which shows in the time of a small check.
#[derive(Subcommand)]
#[command(defer = true)]
enum Command {
    /// Decide every obligation, and show a counterexample to each that fails
    Check(check::Args),
    /// Write outlines as an Isabelle session, SMT-LIB scripts, litmus tests or LaTeX figures
    Export(export::Args),
    /// Check outlines, and have Isabelle confirm the theorem of each valid one
    Prove(prove::Args),
    /// Show or stop the resident Isabelle of `prove --warm`
    Server(server::Args),
    /// Have Isabelle prove each valid obligation and refute each invalid one
    Crosscheck(crosscheck::Args),
    /// Follow every execution of a program or litmus test, and list its outcomes
    Run(run::Args),
    /// Print an outline with its missing assertions filled in
    Infer(infer::Args),
    /// Print an Isabelle theory or a litmus test as an outline
    Import(import::Args),
    /// Write an HTML page for each outline, with every obligation's proof or counterexample
    Report(report::Args),
    /// Lay outlines out in the standard way, keeping their comments
    Fmt(fmt::Args),
    /// Serve an editor over the Language Server Protocol, on standard input and output
    Lsp(lsp::Args),
    /// Say which Isabelle was found, and whether it builds a small proof
    Doctor(doctor::Args),
    /// Write random outlines, or mutants of given ones, for cross-validation
    Generate(generate::Args),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    // The main thread's stack has a size that the program cannot choose.
    let worker = std::thread::Builder::new().stack_size(crate::syntax::limits::STACK);
    let status = match worker.spawn(|| dispatch(Cli::parse().command)) {
        Ok(running) => running.join().unwrap_or(Status::NoAnswer),
        Err(error) => {
            output::error(&format!("cannot start a thread: {error}"));
            Status::NoAnswer
        }
    };
    ExitCode::from(match status {
        Status::Holds => 0,
        Status::Refuted => 1,
        Status::BadInput => 2,
        Status::NoAnswer => 3,
    })
}

fn dispatch(command: Command) -> Status {
    match command {
        Command::Check(args) => check::run(args),
        Command::Export(args) => export::run(args),
        Command::Prove(args) => prove::run(args),
        Command::Server(args) => server::run(args),
        Command::Crosscheck(args) => crosscheck::run(args),
        Command::Run(args) => run::run(args),
        Command::Infer(args) => infer::run(args),
        Command::Import(args) => import::run(args),
        Command::Report(args) => report::run(args),
        Command::Fmt(args) => fmt::run(args),
        Command::Lsp(args) => lsp::run(args),
        Command::Doctor(args) => doctor::run(args),
        Command::Generate(args) => generate::run(args),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "ogcert", &mut script);
            output::print(&String::from_utf8_lossy(&script));
            Status::Holds
        }
    }
}
