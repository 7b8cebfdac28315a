//! Cropping and cleaning. The steps are taken in the order that they are typed in, which clap's
//! derived options would lose.

use crate::cli::values;
use crate::task::{SELECTIONS, Step};
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};

pub(crate) struct StepOptions {
    pub(crate) steps: Vec<Step>,
}

impl Args for StepOptions {
    fn augment_args(command: Command) -> Command {
        let step = |name: &'static str, value: &'static str| {
            Arg::new(name)
                .long(name)
                .value_name(value)
                .action(ArgAction::Append)
                .help_heading("Cropping, in the order given")
        };
        command.args([
            step("keep", "PART")
                .value_parser(|text: &str| text.parse().map(Step::Keep))
                .help(format!("Keep only {SELECTIONS}")),
            step("remove", "PART")
                .value_parser(|text: &str| text.parse().map(Step::Remove))
                .help("Remove such a part"),
            step("thin", "SPACING")
                .value_parser(|text: &str| values::positive(text).map(Step::Thin))
                .help("Thin until no two points are closer than this"),
        ])
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for StepOptions {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut placed = Vec::new();
        for name in ["keep", "remove", "thin"] {
            let places = matches.indices_of(name).into_iter().flatten();
            placed.extend(places.zip(matches.get_many::<Step>(name).into_iter().flatten()));
        }
        placed.sort_by_key(|&(place, _)| place);
        let steps = placed.into_iter().map(|(_, step)| step.clone()).collect();
        Ok(Self { steps })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
