//! Reading the values of options.

use crate::scene::{Grid, Priors, Unit};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde::de::DeserializeOwned;

type Parsed<T> = Result<T, String>;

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
    text.trim()
        .parse()
        .ok()
        .filter(|&number: &f64| number.is_finite() && holds(number))
        .ok_or_else(|| format!("it must be {wanted}"))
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
    number_where(
        text,
        |number| number > 0.0 && number <= 1.0,
        "a share above 0 and at most 1, such as 0.05",
    )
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
    whole(text)
        .ok()
        .filter(|&count| count > 0)
        .ok_or_else(|| "it must be a whole number of 1 or more".to_owned())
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

/// `None` stands for no priors.
#[derive(Clone)]
pub(super) struct PriorsOrNone(pub(super) Option<Priors>);

pub(super) fn priors(text: &str) -> Parsed<PriorsOrNone> {
    let typed = || {
        text.split(',')
            .map(finite)
            .collect::<Parsed<_>>()
            .map(Priors::Typed)
            .map_err(|_| "it must be none, equal, truth, or shares such as 0.3,0.7".to_owned())
    };
    if text == "none" {
        Ok(PriorsOrNone(None))
    } else {
        by_name(text)
            .or_else(|_| typed())
            .map(|priors| PriorsOrNone(Some(priors)))
    }
}

#[derive(Clone)]
pub(super) struct Size {
    pub(super) width: f64,
    pub(super) height: Option<f64>,
    pub(super) unit: Unit,
}

pub(super) fn size(text: &str) -> Parsed<Size> {
    let text = text.to_lowercase();
    let (numbers, unit) = [("mm", Unit::Mm), ("in", Unit::In), ("px", Unit::Px)]
        .into_iter()
        .find_map(|(suffix, unit)| Some((text.strip_suffix(suffix)?, unit)))
        .unwrap_or((&text, Unit::Px));
    let sides: Vec<f64> = numbers
        .split(['x', '×'])
        .map(positive)
        .collect::<Parsed<_>>()
        .unwrap_or_default();
    let in_range = unit != Unit::Px
        || sides
            .iter()
            .all(|side| (16.0..=crate::figure::LARGEST_SIDE as f64).contains(side));
    match sides[..] {
        [width] | [width, _] if in_range => Ok(Size {
            width,
            height: sides.get(1).copied(),
            unit,
        }),
        _ => {
            Err("it must be like 3000x1500 (16 to 16000 pixels a side), 180x90mm or 7in".to_owned())
        }
    }
}

pub(super) fn grid(text: &str) -> Parsed<Grid> {
    let parsed = text.split_once('=').and_then(|(name, values)| {
        Some(Grid {
            parameter: by_name(name).ok()?,
            values: values.split(',').map(finite).collect::<Parsed<_>>().ok()?,
        })
    });
    parsed.ok_or_else(|| {
        "it must be corrupt, p, alpha, epsilon or knn with values, such as corrupt=0,10,50,200"
            .to_owned()
    })
}

pub(super) fn angles(text: &str) -> Parsed<[f32; 2]> {
    let (around, above) = text
        .split_once(',')
        .ok_or("it must be two angles in degrees, such as 30,20")?;
    Ok([finite(around)? as f32, finite(above)? as f32])
}
