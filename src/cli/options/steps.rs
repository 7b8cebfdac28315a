//! Cropping and cleaning. The steps are taken in the order that they are typed in, which clap's
//! derived options would lose.

use crate::analysis::{Cut, Oddness};
use crate::cli::values::{self, Parsed, finite_list};
use crate::scene::{Selection, Step};
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};

const FORMS: &str = "COLUMN=A,B (classes), COLUMN=LOW..HIGH, box:X0,Y0[,Z0],X1,Y1[,Z1], \
    lasso:X,Y,X,Y,X,Y,… (seen from above), piece:largest, piece:ROW, outliers or outliers:SHARE";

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
                .value_parser(|text: &str| selection(text).map(Step::Keep))
                .help(format!("Keep only {FORMS}")),
            step("remove", "PART")
                .value_parser(|text: &str| selection(text).map(Step::Remove))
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

fn selection(text: &str) -> Parsed<Selection> {
    if let Some((column, values)) = text.split_once('=') {
        return of_column(column.to_owned(), values);
    }
    match text.split_once(':') {
        Some(("box", corners)) => of_corners(&finite_list(corners)?),
        Some(("lasso", numbers)) => lasso(numbers),
        Some(("piece", "largest")) => Ok(Selection::Piece(None)),
        Some(("piece", row)) => Ok(Selection::Piece(Some(values::whole(row)?))),
        Some(("outliers", share)) => Ok(outliers(Cut::Share(values::share(share)?))),
        None if text == "outliers" => Ok(outliers(Cut::Suggested)),
        _ => Err(format!("it must be {FORMS}")),
    }
}

fn outliers(cut: Cut) -> Selection {
    Selection::Outliers {
        by: Oddness::default(),
        cut,
    }
}

fn of_column(column: String, values: &str) -> Parsed<Selection> {
    let end = |text: &str| (!text.is_empty()).then(|| values::finite(text)).transpose();
    Ok(match values.split_once("..") {
        Some((low, high)) => Selection::Range {
            column,
            low: end(low)?,
            high: end(high)?,
        },
        None => Selection::Classes {
            column,
            names: values.split(',').map(str::to_owned).collect(),
        },
    })
}

fn of_corners(numbers: &[f64]) -> Parsed<Selection> {
    if ![4, 6].contains(&numbers.len()) {
        return Err("a box must be two opposite corners, of two or three numbers each".to_owned());
    }
    let (first, second) = numbers.split_at(numbers.len() / 2);
    let range = |(&a, &b): (&f64, &f64)| [a.min(b), a.max(b)];
    Ok(Selection::Box(
        first.iter().zip(second).map(range).collect(),
    ))
}

/// After an `@` come the twelve numbers of a view, as a scene holds them.
fn lasso(text: &str) -> Parsed<Selection> {
    let (corners, view) = match text.split_once('@') {
        Some((corners, view)) => (corners, Some(finite_list(view)?)),
        None => (text, None),
    };
    let view = match view.as_deref().map(<[f64]>::as_chunks) {
        None => None,
        Some((&[x, y, distance], [])) => Some([x, y, distance]),
        Some(_) => return Err("a lasso's view must be twelve numbers".to_owned()),
    };
    match finite_list(corners)?.as_chunks() {
        (outline @ [_, _, _, ..], []) => Ok(Selection::Lasso {
            outline: outline.to_vec(),
            view,
        }),
        _ => Err("a lasso must be three corners or more, of two numbers each".to_owned()),
    }
}
