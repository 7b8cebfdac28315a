//! Pieces of the well-known text that describes a coordinate system.

use crate::cloud::UNITS;

pub(super) const GEOGRAPHIC: &str = r#"GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]"#;

/// What is between the brackets of the first of these keywords that the text has.
pub(super) fn node<'a>(text: &'a str, keywords: &str) -> Option<&'a str> {
    let rest = keywords
        .split(' ')
        .find_map(|keyword| Some(text.split_once(&format!("{keyword}["))?.1))?;
    let mut depth = 0;
    let end = rest.find(|letter| {
        depth += i32::from(letter == '[') - i32::from(letter == ']');
        depth < 0
    });
    Some(&rest[..end.unwrap_or(rest.len())])
}

/// The size in metres of a system's own unit: one that stands directly in it, or in its first axis.
pub(super) fn unit_of(system: &str) -> Option<f64> {
    let depth_at = |place: usize| {
        let before = &system[..place];
        before.matches('[').count() as i64 - before.matches(']').count() as i64
    };
    /// A damaged text could have thousands.
    const MOST_LOOKED_AT: usize = 64;
    let mut places = system.match_indices("UNIT[").take(MOST_LOOKED_AT);
    let own = places.find(|&(place, _)| depth_at(place) == 0);
    let unit = match own {
        Some((place, _)) => node(&system[place..], "UNIT")?,
        None => node(node(system, "AXIS")?, "UNIT")?,
    };
    let (name, size) = name_and_number(unit)?;
    // Some writers give a foot the size 1.
    if size == 1.0 && (name.contains("FOOT") || name.contains("FEET")) {
        return Some(if name.contains("US") { US_FOOT } else { FOOT });
    }
    (size > 0.0 && size.is_finite()).then_some(size)
}

pub(super) const FOOT: f64 = 0.3048;
pub(super) const US_FOOT: f64 = 1200.0 / 3937.0;

/// From the start of a node's inside, such as `"METRE",1`.
pub(super) fn name_and_number(inside: &str) -> Option<(&str, f64)> {
    let (name, numbers) = inside.trim_start().strip_prefix('"')?.split_once('"')?;
    Some((name, numbers.split([',', ']']).nth(1)?.trim().parse().ok()?))
}

/// For a unit of this size in metres.
pub(super) fn unit_node(metres: f64) -> String {
    let known = UNITS
        .iter()
        .find(|(.., size)| (size / metres - 1.0).abs() < 1e-9);
    format!(
        "UNIT[\"{}\",{metres}]",
        known.map_or("unknown", |unit| unit.1)
    )
}
