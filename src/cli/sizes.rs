//! The flag `--set`, for the commands that take an outline at one size.

use super::input::Loaded;
use super::output;
use crate::diagnostic::Diagnostic;
use crate::outline::{Int, Outline, Role, Sizes, Type, Unrolled, Variable};
use crate::parametric;
use crate::report::diagnostic;

#[derive(clap::Args)]
pub struct Settings {
    /// Give a `const` a value, such as the size of a family or an array
    #[arg(long = "set", value_name = "NAME=VALUE", value_delimiter = ',', value_parser = parse_setting)]
    values: Vec<(String, Int)>,
}

fn parse_setting(text: &str) -> Result<(String, Int), &'static str> {
    let setting = text
        .split_once('=')
        .and_then(|(name, value)| Some((name.trim().to_owned(), value.trim().parse().ok()?)));
    setting.ok_or("expected a name and an integer, as in `n=3`")
}

impl Settings {
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    /// The values for `outline`, which include all its sizes. Among several files, each takes the
    /// names that it has.
    pub fn sizes_of(&self, outline: &Outline, is_only_file: bool) -> Result<Sizes, Diagnostic> {
        let mut sizes = Sizes::new();
        for (name, value) in &self.values {
            let is_it = |variable: &Variable| {
                (
                    &variable.name,
                    variable.role,
                    variable.ty,
                    variable.shape.rank(),
                ) == (name, Role::Constant, Type::Int, 0)
            };
            match outline.variables.position(is_it) {
                Some(id) => _ = sizes.insert(id, value.clone()),
                None if is_only_file => {
                    return Err(Diagnostic::error(
                        outline.pre.span,
                        format!(
                            "`--set` names `{}`, which is no integer `const` of this outline",
                            name.escape_debug()
                        ),
                    ));
                }
                None => {}
            }
        }
        if let Some(missing) = outline
            .size_constants()
            .into_iter()
            .find(|id| !sizes.contains_key(id))
        {
            let Variable { name, span, .. } = &outline.variables[missing];
            return Err(
                Diagnostic::error(*span, format!("the size `{name}` needs a value here"))
                    .help(format!("add `--set {name}=3`")),
            );
        }
        match outline.assumption_against(&sizes) {
            None => Ok(sizes),
            Some(assumption) => {
                let message = format!(
                    "the outline assumes `{}`, which is false with {}",
                    outline.show(&assumption),
                    outline.show_sizes(&sizes)
                );
                Err(Diagnostic::error(outline.pre.span, message))
            }
        }
    }

    /// The outline at these sizes, unless there is nothing to unroll. Says where it is cut short.
    pub fn unroll(
        &self,
        loaded: &Loaded,
        is_only_file: bool,
    ) -> Result<Option<Unrolled>, Diagnostic> {
        let sizes = self.sizes_of(&loaded.outline, is_only_file)?;
        if sizes.is_empty() && !loaded.outline.is_parametric() {
            return Ok(None);
        }
        let unrolled = parametric::unroll_for_traces(&loaded.outline, &sizes)?;
        if let Some(span) = unrolled.cut_short {
            let warning = Diagnostic::warning(
                span,
                format!(
                    "only the integers below {} are spelt out here",
                    unrolled.window_end()
                ),
            );
            let warning =
                warning.help("past them an assertion counts as true, and a command waits");
            output::eprint(
                &(diagnostic::render(&output::name(&loaded.path), &loaded.text, &warning) + "\n"),
            );
        }
        Ok(Some(unrolled))
    }
}
