//! Latitudes and longitudes, as columns are named for them and as cells spell them.

use super::names::{is_among, words_of};
use super::number::Cell;

pub(super) const LATITUDES: &str = "lat latitude latitud breitengrad";
pub(super) const LONGITUDES: &str = "lon long lng longitude longitud längengrad";
/// Words that may follow those.
const QUALIFIERS: &str = "deg degrees dd decimal wgs 84 n e";

/// The words before one of `names`, if the name ends in one.
pub(super) fn prefix_of(name: &str, names: &str) -> Option<Vec<String>> {
    let mut words = words_of(name);
    while words.last().is_some_and(|word| is_among(word, QUALIFIERS)) {
        words.pop();
    }
    is_among(&words.pop()?, names).then_some(words)
}

pub(super) fn names_an_angle(name: &str) -> bool {
    prefix_of(name, LATITUDES)
        .or_else(|| prefix_of(name, LONGITUDES))
        .is_some()
}

/// From `74.05 W`, `S 33.9` or `34°18'30"N`.
pub(super) fn degrees_in(cell: &str) -> Option<f64> {
    const HEMISPHERES: [char; 4] = ['N', 'S', 'E', 'W'];
    let is_negative = cell.contains(['S', 'W']) || cell.starts_with(['-', '−']);
    let parts = cell
        .trim_matches(HEMISPHERES)
        .split(['°', 'º', '\'', '"', '′', '″', '’', ' ']);
    let mut degrees = None;
    for (place, part) in (0..).zip(parts.filter(|part| !part.is_empty())) {
        let value = Cell::of(part).value(None).filter(|_| place < 3)?;
        *degrees.get_or_insert(0.0) += value.abs() / 60_f64.powi(place);
    }
    degrees.map(|degrees| if is_negative { -degrees } else { degrees })
}
