//! A selection from its spelling in a command.

use super::steps::Selection;
use crate::analysis::{Cut, Scoring};
use crate::error::{ensure, invalid};
use crate::{Error, Result};

pub(crate) const SELECTIONS: &str = "COLUMN=A,B (classes), COLUMN=LOW..HIGH, box:X0,Y0[,Z0],X1,Y1[,Z1], \
    lasso:X,Y,X,Y,X,Y,… (seen from above), piece:largest, piece:ROW, outliers or outliers:SHARE";

impl std::str::FromStr for Selection {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if let Some((column, values)) = text.split_once('=') {
            return of_column(column.to_owned(), values);
        }
        let outliers = |cut| Self::Outliers {
            by: Scoring::default(),
            cut,
        };
        match text.split_once(':') {
            Some(("box", corners)) => of_corners(&numbers(corners)?),
            Some(("lasso", numbers)) => lasso(numbers),
            Some(("piece", "largest")) => Ok(Self::Piece(None)),
            Some(("piece", row)) => match row.trim().parse() {
                Ok(row) => Ok(Self::Piece(Some(row))),
                Err(_) => Err(invalid!("it must be a whole number of 0 or more")),
            },
            Some(("outliers", share)) => match number(share) {
                Ok(share) if share > 0.0 && share <= 1.0 => Ok(outliers(Cut::Share(share))),
                _ => Err(invalid!(
                    "it must be a share above 0 and at most 1, such as 0.05"
                )),
            },
            None if text == "outliers" => Ok(outliers(Cut::Suggested)),
            _ => Err(invalid!("it must be {SELECTIONS}")),
        }
    }
}

fn number(text: &str) -> Result<f64> {
    let finite = text
        .trim()
        .parse()
        .ok()
        .filter(|number: &f64| number.is_finite());
    finite.ok_or_else(|| invalid!("it must be a number"))
}

fn numbers(text: &str) -> Result<Vec<f64>> {
    text.split(',').map(number).collect()
}

fn of_column(column: String, values: &str) -> Result<Selection> {
    let end = |text: &str| (!text.is_empty()).then(|| number(text)).transpose();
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

fn of_corners(numbers: &[f64]) -> Result<Selection> {
    ensure!(
        [4, 6].contains(&numbers.len()),
        "a box must be two opposite corners, of two or three numbers each"
    );
    let (first, second) = numbers.split_at(numbers.len() / 2);
    let range = |(&a, &b): (&f64, &f64)| [a.min(b), a.max(b)];
    Ok(Selection::Box(
        first.iter().zip(second).map(range).collect(),
    ))
}

/// After an `@` come the twelve numbers of a view, as a scene holds them.
fn lasso(text: &str) -> Result<Selection> {
    let (corners, view) = match text.split_once('@') {
        Some((corners, view)) => (corners, Some(numbers(view)?)),
        None => (text, None),
    };
    let view = match view.as_deref().map(<[f64]>::as_chunks) {
        None => None,
        Some((&[x, y, distance], [])) => Some([x, y, distance]),
        Some(_) => return Err(invalid!("a lasso's view must be twelve numbers")),
    };
    match numbers(corners)?.as_chunks() {
        (outline @ [_, _, _, ..], []) => Ok(Selection::Lasso {
            outline: outline.to_vec(),
            view,
        }),
        _ => Err(invalid!(
            "a lasso must be three corners or more, of two numbers each"
        )),
    }
}
