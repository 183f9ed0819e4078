//! Answering a litmus test.

use super::{Args, explore_with_progress, graph, is_time_to_report, text};
use crate::axiomatic::{Enumeration, Limit, Model};
use crate::cli::input::{self, Failure};
use crate::cli::{Status, output};
use crate::diagnostic::Diagnostic;
use crate::explore::{Limits, Run};
use crate::litmus::{AsOutline, Results, Test};
use crate::memory::Value;
use crate::outline::{Int, Outline};
use crate::report::diagnostic;
use crate::report::text::count;
use std::path::Path;
use std::time::Instant;

/// After this many prefixes of executions, a test that an outline can say goes to the explorer.
const STATES_BEFORE_EXPLORER: usize = 250_000;

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum LitmusModel {
    /// RC11 with the release sequences of C++20
    #[default]
    Rc11,
    /// RC11 as published, which is herd7's rc11.cat
    #[value(name = "rc11-2017")]
    Rc11Of2017,
}

impl LitmusModel {
    pub fn name(self) -> &'static str {
        match self {
            LitmusModel::Rc11 => "rc11",
            LitmusModel::Rc11Of2017 => "rc11-2017",
        }
    }

    pub fn description(self) -> String {
        let release_sequences = match self {
            LitmusModel::Rc11 => "C++20",
            LitmusModel::Rc11Of2017 => "C11",
        };
        format!(
            "{} (RC11 with the release sequences of {release_sequences})",
            self.name()
        )
    }

    fn axioms(self) -> Model {
        match self {
            LitmusModel::Rc11 => Model::Rc11,
            LitmusModel::Rc11Of2017 => Model::Rc11Of2017,
        }
    }
}

/// The search that gave the answer.
pub enum Search {
    Graphs(Box<Enumeration>),
    /// The explorer merges executions that reach one state, and its traces can be drawn.
    States(Box<Outline>, Box<Run>),
}

pub struct AnsweredTest {
    /// The file's name, as it is shown.
    pub name: String,
    source: String,
    test: Test,
    pub model: LitmusModel,
    pub search: Search,
    /// A search that stopped has none, since herd7's lines cannot say that they are partial.
    pub results: Option<Results>,
}

impl AnsweredTest {
    /// Runs the test, and prints its warnings.
    pub fn of_file(path: &Path, args: &Args) -> Result<AnsweredTest, Failure> {
        let (name, source) = (output::name(path), input::read(path)?);
        let test = match Test::read(&source) {
            Ok(test) => test,
            Err(errors) => return Err(Failure::new(path, source, errors)),
        };
        let search = Search::run(&name, &test, args);
        let mut overflow = None;
        if let Search::Graphs(found) = &search {
            if let Some(undefined) = found.undefined {
                let message = format!("an execution {}, which C leaves undefined", undefined.what);
                return Err(Failure::new(
                    path,
                    source,
                    vec![Diagnostic::error(undefined.span, message)],
                ));
            }
            overflow = found.overflow;
        }
        let results = search.results();
        for warning in test.warnings(results.as_ref(), overflow) {
            output::eprint(&(diagnostic::render(&name, &source, &warning) + "\n"));
        }
        let model = args.model.unwrap_or_default();
        Ok(AnsweredTest {
            name,
            source,
            test,
            model,
            search,
            results,
        })
    }

    /// A litmus test asks a question, so any answer is a success.
    pub fn status(&self) -> Status {
        match self.results {
            Some(_) => Status::Holds,
            None => Status::NoAnswer,
        }
    }

    pub fn log(&self) -> Option<String> {
        self.results
            .as_ref()
            .map(|results| self.test.herd_log(results))
    }

    pub fn exploration(&self) -> Option<(&Outline, &Run)> {
        match &self.search {
            Search::Graphs(_) => None,
            Search::States(outline, run) => Some((outline, run)),
        }
    }

    /// All that goes to standard output.
    pub fn render(&self, wants_trace: bool) -> String {
        let mut text = self.log().map(|log| log + "\n").unwrap_or_default();
        if wants_trace {
            text += &match &self.search {
                Search::Graphs(found) => {
                    graph::show_chief_execution(self.test.program(), found, &self.source)
                }
                Search::States(outline, run) => text::show_chief_trace(outline, run),
            };
        }
        if self.results.is_none() {
            text += &format!(
                "{}: no answer ({})\n",
                self.name,
                self.search.describe_stop()
            );
        }
        text
    }
}

impl Search {
    fn run(name: &str, test: &Test, args: &Args) -> Search {
        let (model, limits) = (args.model.unwrap_or_default(), args.limits());
        let mut reported = Instant::now();
        let mut enumerate = |states| {
            Box::new(test.enumerate(
                model.axioms(),
                Limits { states, ..limits },
                args.trace,
                |found| {
                    output::flush();
                    if is_time_to_report(&mut reported) {
                        output::eprint(&format!("{name}: {} states so far\n", found.states));
                    }
                },
            ))
        };
        let found = enumerate(limits.states.min(STATES_BEFORE_EXPLORER));
        let wants_explorer = found.limit.is_some() || args.trace || args.svg.is_some();
        // The explorer has the default model only, and its integers never wrap.
        let agrees = model == LitmusModel::Rc11 && found.overflow.is_none();
        if wants_explorer
            && agrees
            && let Some(AsOutline {
                outline,
                observables,
            }) = test.as_outline()
        {
            let run = explore_with_progress(name, &outline, &observables, limits);
            Search::States(outline.into(), run.into())
        } else if found.limit == Some(Limit::States) && limits.states > STATES_BEFORE_EXPLORER {
            output::flush();
            Search::Graphs(enumerate(limits.states))
        } else {
            Search::Graphs(found)
        }
    }

    fn results(&self) -> Option<Results> {
        let integer = |value: &Value| match value {
            Value::Int(value) => value.clone(),
            Value::Bool(_) => unreachable!("a litmus test has integers only"),
        };
        match self {
            Search::Graphs(found) => found.limit.is_none().then(|| Results {
                outcomes: found
                    .outcomes
                    .iter()
                    .map(|all| all.iter().copied().map(Int::from).collect())
                    .collect(),
                has_race: found.race.is_some(),
            }),
            Search::States(_, run) => run.coverage.stop.is_none().then(|| Results {
                outcomes: run
                    .outcomes
                    .iter()
                    .map(|all| all.iter().map(integer).collect())
                    .collect(),
                has_race: false,
            }),
        }
    }

    fn describe_stop(&self) -> String {
        let found = match self {
            Search::Graphs(found) => found,
            Search::States(_, run) => return text::describe_coverage(&run.coverage),
        };
        let cause = match found.limit {
            Some(Limit::Events(most)) => format!("an execution of more than {most} events"),
            Some(Limit::Memory) => "`--max-memory`".into(),
            Some(Limit::States) | None => "`--max-states`".into(),
        };
        format!(
            "partial search: stopped by {cause} after {}",
            count(found.states, "state")
        )
    }
}
