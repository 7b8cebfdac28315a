//! Reading the values of options.

use crate::figure::LARGEST_SIDE;
use crate::scene::{Grid, Priors, Unit};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde::de::DeserializeOwned;

/// The fewest pixels along a side of a figure.
const SMALLEST_SIDE: f64 = 16.0;

/// The error says what the value must be.
pub(super) type Parsed<T> = Result<T, String>;

fn by_name<T: DeserializeOwned>(name: &str) -> serde_json::Result<T> {
    serde_json::from_value(name.into())
}

/// A choice, spelled as in a scene file.
pub(super) fn one_of<T: DeserializeOwned + Clone + Send + Sync + 'static>(
    names: &'static [&'static str],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(names).try_map(|name| by_name(&name))
}

/// One of two words; true for the first.
pub(super) fn either(words: [&'static str; 2]) -> impl TypedValueParser<Value = bool> {
    PossibleValuesParser::new(words).map(move |word| word == words[0])
}

fn number_where(text: &str, holds: impl Fn(f64) -> bool, wanted: &str) -> Parsed<f64> {
    match text.trim().parse::<f64>() {
        Ok(number) if number.is_finite() && holds(number) => Ok(number),
        _ => Err(format!("it must be {wanted}")),
    }
}

/// Numbers between commas.
pub(super) fn finite_list(text: &str) -> Parsed<Vec<f64>> {
    text.split(',').map(finite).collect()
}

pub(super) fn exactly<const N: usize>(text: &str) -> Parsed<[f64; N]> {
    let numbers = finite_list(text)
        .ok()
        .and_then(|numbers| numbers.try_into().ok());
    numbers.ok_or_else(|| format!("it must be {N} numbers, with commas between"))
}

pub(super) fn finite(text: &str) -> Parsed<f64> {
    number_where(text, |_| true, "a number")
}

pub(super) fn positive(text: &str) -> Parsed<f64> {
    number_where(text, |number| number > 0.0, "a number above 0")
}

pub(super) fn not_negative(text: &str) -> Parsed<f64> {
    number_where(text, |number| number >= 0.0, "a number of 0 or more")
}

pub(super) fn share(text: &str) -> Parsed<f64> {
    let wanted = "a share above 0 and at most 1, such as 0.05";
    number_where(text, |number| number > 0.0 && number <= 1.0, wanted)
}

pub(super) fn share_or_all(text: &str) -> Parsed<f64> {
    if text == "all" {
        Ok(1.0)
    } else {
        share(text).map_err(|wanted| wanted + ", or all")
    }
}

pub(super) fn whole(text: &str) -> Parsed<usize> {
    text.trim()
        .parse()
        .map_err(|_| "it must be a whole number of 0 or more".to_owned())
}

pub(super) fn counting(text: &str) -> Parsed<usize> {
    match whole(text) {
        Ok(count) if count > 0 => Ok(count),
        _ => Err("it must be a whole number of 1 or more".to_owned()),
    }
}

pub(super) fn separator(text: &str) -> Parsed<char> {
    match text {
        "tab" | "\\t" => Ok('\t'),
        "space" => Ok(' '),
        "comma" => Ok(','),
        "semicolon" => Ok(';'),
        _ => text
            .parse()
            .map_err(|_| "it must be one character, or tab, space, comma or semicolon".to_owned()),
    }
}

/// `None` stands for no priors. Under this name, clap takes it for one value.
pub(super) type PriorsOrNone = Option<Priors>;

pub(super) fn priors(text: &str) -> Parsed<PriorsOrNone> {
    if text == "none" {
        return Ok(None);
    }
    by_name(text)
        .or_else(|_| finite_list(text).map(Priors::Typed))
        .map(Some)
        .map_err(|_| "it must be none, equal, truth, or shares such as 0.3,0.7".to_owned())
}

#[derive(Clone)]
pub(super) struct Size {
    pub(super) width: f64,
    pub(super) height: Option<f64>,
    pub(super) unit: Unit,
}

pub(super) fn size(text: &str) -> Parsed<Size> {
    let wanted = "it must be like 3000x1500 (16 to 16000 pixels a side), 180x90mm or 7in";
    read_size(&text.to_lowercase()).ok_or_else(|| wanted.to_owned())
}

fn read_size(text: &str) -> Option<Size> {
    let (numbers, unit) = split_unit(text);
    let mut sides = Vec::new();
    for number in numbers.split(['x', '×']) {
        let side = positive(number).ok()?;
        if unit == Unit::Px && !(SMALLEST_SIDE..=LARGEST_SIDE as f64).contains(&side) {
            return None;
        }
        sides.push(side);
    }
    match sides[..] {
        [width] | [width, _] => Some(Size {
            width,
            height: sides.get(1).copied(),
            unit,
        }),
        _ => None,
    }
}

/// The text before its unit, and the unit; pixels if it names none.
fn split_unit(text: &str) -> (&str, Unit) {
    for (suffix, unit) in [("mm", Unit::Mm), ("in", Unit::In), ("px", Unit::Px)] {
        if let Some(numbers) = text.strip_suffix(suffix) {
            return (numbers, unit);
        }
    }
    (text, Unit::Px)
}

pub(super) fn grid(text: &str) -> Parsed<Grid> {
    if let Some((name, values)) = text.split_once('=')
        && let Ok(parameter) = by_name(name)
        && let Ok(values) = finite_list(values)
    {
        return Ok(Grid { parameter, values });
    }
    let wanted =
        "it must be corrupt, p, alpha, epsilon or knn with values, such as corrupt=0,10,50,200";
    Err(wanted.to_owned())
}

pub(super) fn angles(text: &str) -> Parsed<[f32; 2]> {
    let (around, above) = text
        .split_once(',')
        .ok_or("it must be two angles in degrees, such as 30,20")?;
    Ok([finite(around)? as f32, finite(above)? as f32])
}

/// The stops of a measurement, as rows.
pub(super) type Route = Vec<usize>;

pub(super) fn route(text: &str) -> Parsed<Route> {
    match text.split(',').map(whole).collect::<Parsed<Route>>() {
        Ok(rows) if rows.len() >= 2 => Ok(rows),
        _ => Err("it must be two rows or more, counted from 0, such as 0,17".to_owned()),
    }
}

/// As coordinates.
pub(super) type Places = Vec<Vec<f64>>;

pub(super) fn places(text: &str) -> Parsed<Places> {
    let is_place = |place: &Vec<f64>| (2..=3).contains(&place.len());
    match text.split(':').map(finite_list).collect::<Parsed<Places>>() {
        Ok(places) if places.iter().all(is_place) => Ok(places),
        _ => Err("it must be places, such as 0,0,1:2.5,1,1; z may be left out".to_owned()),
    }
}

pub(super) fn several_places(text: &str) -> Parsed<Places> {
    let wanted = "it must be two places or more, such as 0,0,1:2.5,1,1; z may be left out";
    let several = places(text).ok().filter(|places| places.len() >= 2);
    several.ok_or_else(|| wanted.to_owned())
}
