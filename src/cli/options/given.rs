//! Laying an option over a scene's own setting.

use clap::parser::ValueSource;
use clap::{ArgMatches, Args, Command};

/// Overwrites `setting` if the option was given.
pub(crate) fn set<T>(setting: &mut T, given: Option<T>) {
    if let Some(value) = given {
        *setting = value;
    }
}

/// As [`set`], for a setting that may itself be absent.
pub(super) fn set_some<T>(setting: &mut Option<T>, given: Option<T>) {
    if given.is_some() {
        *setting = given;
    }
}

/// The names of those options of the `Group` that were typed.
pub(crate) fn given<Group: Args>(matches: &ArgMatches) -> Vec<String> {
    let mut names = Vec::new();
    for option in Group::augment_args(Command::default()).get_arguments() {
        if matches.value_source(option.get_id().as_str()) == Some(ValueSource::CommandLine) {
            names.extend(option.get_long().map(|name| format!("--{name}")));
        }
    }
    names
}
