//! The options for work that is split or saved, and what its runs must agree in.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::Duration;

use clap::parser::ValueSource;
use clap::{Arg, ArgMatches, Args, Command};
use prs_bounds::{Budget, Part};
use prs_front::options::natural_number;

/// The time of a search that is neither split nor saved, unless `--budget` is given.
const DEFAULT_TIME: Duration = Duration::from_secs(10);

/// Their values are compared as numbers, so that 10^6 is 1000000.
const NUMBERS: [&str; 4] = ["length", "max-lag", "prime", "streams"];

/// The values of options, by their long names. Stored files hold these.
pub(crate) type Options = BTreeMap<String, String>;

#[derive(Args)]
#[command(next_help_heading = "Long work")]
pub(crate) struct SplitArgs {
    /// Do only part I of N of the work, and write it for `prs merge`
    #[arg(long, value_name = "I/N")]
    pub(crate) part: Option<Part>,
    /// Save the progress in this file every half minute and at Ctrl-C; the same command resumes
    #[arg(long, value_name = "FILE")]
    pub(crate) checkpoint: Option<PathBuf>,
    /// The options of the command that bear on its results.
    #[arg(skip)]
    pub(crate) options: Options,
}

impl SplitArgs {
    pub(crate) fn is_recorded(&self) -> bool {
        self.part.is_some() || self.checkpoint.is_some()
    }

    /// Who splits or saves a search wants its exact value.
    pub(crate) fn budget(&self, given: Option<Budget>) -> Budget {
        given.unwrap_or(if self.is_recorded() {
            Budget::UNLIMITED
        } else {
            Budget::time(DEFAULT_TIME)
        })
    }

    /// Notes the options of `command` that differ from their defaults, but for the `free` ones.
    /// Files are known by their content, and the options of all commands change no result.
    pub(super) fn note_options(&mut self, command: &Command, matches: &ArgMatches, free: &[&str]) {
        let is_free = |name: &str| ["part", "checkpoint"].contains(&name) || free.contains(&name);
        for arg in command.get_arguments() {
            if let Some(name) = arg.get_long().filter(|name| !is_free(name))
                && let Some(value) = given_value(arg, matches)
            {
                let number = natural_number(&value)
                    .ok()
                    .filter(|_| NUMBERS.contains(&name));
                let value = number.map_or(value, |number| number.to_string());
                self.options.insert(name.to_owned(), value);
            }
        }
    }
}

fn given_value(arg: &Arg, matches: &ArgMatches) -> Option<String> {
    let id = arg.get_id().as_str();
    let is_given = matches.value_source(id) == Some(ValueSource::CommandLine);
    let values: Vec<_> = matches.get_raw(id).filter(|_| is_given)?.collect();
    let is_default = arg.get_default_values() == values;
    let texts: Vec<_> = values.iter().map(|value| value.to_string_lossy()).collect();
    (!is_default).then(|| texts.join(","))
}
