//! What kind of numbers the coordinates are, and whether they are in unlike units.

use super::named_table::NamedTable;
use crate::cloud::{Cloud, Meaning, Moments};
use crate::io::names::{is_among, named_position, words_of};
use crate::numeric::quantile;

/// What the numbered columns of principal components, embeddings and pixels are called.
const COMPONENT_STEMS: &str = "pc pca xpca comp component principalcomponent dim dimension umap \
    xumap tsne xtsne emb embed embedding latent harmony lsi svd ica nmf mds pcoa dc phate pixel px";
/// Other ways to name a place, which are too short to choose the columns by.
const SHORT_AXES: [&str; 4] = [
    "e n h",
    "e n z",
    "easting northing z",
    "rechtswert hochwert höhe",
];
/// A longer run of numbered columns is a vector, such as a spectrum, whatever it is called.
const MOST_NUMBERED_MEASURES: usize = 64;
const UNITS: &str = "mm cm m km in ft g kg mg lb s ms min h pct percent c f k pa kpa ppm usd eur";
/// Deviations this far apart are plainly not on one scale.
const UNLIKE: f64 = 10.0;
/// The same, where the names give several units.
const UNLIKE_WITH_UNITS: f64 = 3.0;

/// The largest family of columns such as `PC_1`, `PC_2`, … among `columns`; or none.
pub(super) fn components_among(named: &NamedTable, columns: &[usize]) -> Vec<usize> {
    let mut largest = Vec::new();
    for stem in COMPONENT_STEMS.split_ascii_whitespace() {
        let mut family = columns.to_vec();
        family.retain(|&column| stem_of(&named.plain_names[column]) == Some(stem));
        if family.len() > largest.len().max(1) {
            largest = family;
        }
    }
    largest
}

/// What stands before a name's number, which may be nothing. `None` if it has no number.
fn stem_of(plain_name: &str) -> Option<&str> {
    let stem = plain_name.trim_end_matches(|letter: char| letter.is_ascii_digit());
    (stem.len() < plain_name.len()).then_some(stem)
}

/// Notes in the cloud's frame what its coordinates, which are these `columns`, mean.
pub(super) fn describe(cloud: &mut Cloud, named: &NamedTable, columns: &[usize]) {
    let mut meaning = by_names(cloud, named, columns);
    if matches!(meaning, Meaning::Measures) || (meaning == Meaning::Unnamed && columns.len() > 3) {
        let deviations = Moments::of(cloud.points.view()).deviations.to_vec();
        let is_numbered = meaning == Meaning::Unnamed || are_one_family(named, columns);
        let is_vector = columns.len() > MOST_NUMBERED_MEASURES || are_sorted(&deviations);
        if is_numbered && is_vector {
            meaning = Meaning::Components;
        } else {
            cloud.frame.drowning = drowning(&deviations, named, columns);
        }
    }
    cloud.frame.meaning = meaning;
}

/// Whether a place is among these `columns`, so that a row is worth nothing without each of them.
pub(super) fn hold_a_place(named: &NamedTable, columns: &[usize], degrees: &[usize]) -> bool {
    let mut position = named_position(&named.plain_names);
    position.extend(degrees);
    let is_narrow = (1..=3).contains(&columns.len());
    named.table.is_scan
        || (!position.is_empty() && position[..2].iter().all(|axis| columns.contains(axis)))
        || (is_narrow
            && (!named.has_header || named.table.coordinates.is_some() || are_axes(named, columns)))
}

fn by_names(cloud: &Cloud, named: &NamedTable, columns: &[usize]) -> Meaning {
    let is_narrow = columns.len() <= 3;
    if cloud.frame.is_in_degrees || (is_narrow && are_axes(named, columns)) {
        Meaning::Places
    } else if cloud.image.is_some() || components_among(named, columns).len() == columns.len() {
        Meaning::Components
    } else if !named.has_header || named.table.coordinates.is_some() {
        Meaning::Unnamed
    } else if is_narrow && named.table.is_scan {
        Meaning::Places
    } else {
        Meaning::Measures
    }
}

/// Named x, y and z, or alike but for those letters, as `tip_x` and `tip_y` are.
fn are_axes(named: &NamedTable, columns: &[usize]) -> bool {
    let position = named_position(&named.plain_names);
    let name = |&column: &usize| named.plain_names[column].as_str();
    let without_axis = |name: &str| name.replace(['x', 'y', 'z'], "?");
    let pattern = without_axis(name(&columns[0]));
    let mut names = columns.iter().map(name);
    columns.iter().all(|column| position.contains(column))
        || (pattern.contains('?') && names.clone().all(|name| without_axis(name) == pattern))
        || SHORT_AXES
            .iter()
            .any(|axes| names.clone().all(|name| is_among(name, axes)))
        || names.all(|name| name.contains("easting") || name.contains("northing"))
}

fn are_one_family(named: &NamedTable, columns: &[usize]) -> bool {
    let stem = |&column: &usize| stem_of(&named.plain_names[column]);
    let first = stem(&columns[0]);
    first.is_some() && columns.iter().all(|column| stem(column) == first)
}

/// As the deviations of principal components are, also in a part of the rows.
fn are_sorted(deviations: &[f64]) -> bool {
    const SLACK: f64 = 1.3;
    deviations.windows(2).all(|pair| pair[1] <= SLACK * pair[0])
}

/// The place of the largest deviation, if the columns are plainly in unlike units.
fn drowning(deviations: &[f64], named: &NamedTable, columns: &[usize]) -> Option<usize> {
    let unit = |&column: &usize| unit_of(named.name(column));
    let units: Vec<Option<String>> = columns.iter().map(unit).collect();
    let first_unit = units.iter().flatten().next();
    if first_unit.is_some() && units.iter().all(|unit| unit.as_ref() == first_unit) {
        return None;
    }
    let has_several_units = units.iter().flatten().any(|unit| Some(unit) != first_unit);
    let mut varying = deviations.to_vec();
    varying.retain(|&size| size > 0.0);
    let (share, factor) = match varying.len() {
        _ if has_several_units => (0.25, UNLIKE_WITH_UNITS),
        // Three columns may be a place under names that are not known here, and land is flat.
        3 => (0.5, UNLIKE),
        _ => (0.25, UNLIKE),
    };
    let usual = quantile(&mut varying, share)?;
    let largest = (0..deviations.len()).max_by(|&a, &b| deviations[a].total_cmp(&deviations[b]))?;
    (deviations[largest] >= factor * usual).then_some(largest)
}

/// From `mass (g)`, `mass [g]` or `mass_g`.
fn unit_of(name: &str) -> Option<String> {
    if let Some((_, bracketed)) = name.split_once(['(', '[']) {
        return Some(bracketed.trim_end_matches([')', ']']).to_owned());
    }
    match &words_of(name)[..] {
        [_, .., last] if is_among(last, UNITS) => Some(last.clone()),
        _ => None,
    }
}
