//! The units of a LAS file, from its coordinate system: well-known text, or else GeoTIFF's keys.

use super::file::LasFile;
use crate::io::scalar::whole;
use crate::io::survey::Survey;

pub(in crate::io) const WELL_KNOWN_TEXT: (&str, u16) = ("LASF_Projection", 2112);
const GEO_KEYS: (&str, u16) = ("LASF_Projection", 34735);
const WEB_MERCATOR: &str = "PSEUDO-MERCATOR WEB_MERCATOR MERCATOR_AUXILIARY_SPHERE";
/// The keywords that start each sort of system, in both versions of the text.
const FLAT: &str = "PROJCS PROJCRS PROJECTEDCRS LOCAL_CS ENGCRS GEOCCS";
const GEODETIC: &str = "GEOGCS GEOGCRS GEODCRS GEOGRAPHICCRS GEODETICCRS";
const VERTICAL: &str = "VERT_CS VERTCS VERTCRS VERTICALCRS";

pub(in crate::io) fn survey(file: &LasFile<'_>, warnings: &mut Vec<String>) -> Survey {
    let text = String::from_utf8_lossy(file.record(WELL_KNOWN_TEXT).unwrap_or_default());
    let text = text.to_uppercase().replace('(', "[").replace(')', "]");
    let keys = GeoKeys(file.record(GEO_KEYS).unwrap_or_default());
    if keys.value(GeoKeys::PROJECTED) == Some(3857)
        || WEB_MERCATOR.split(' ').any(|name| text.contains(name))
    {
        warnings.push(
            "it is in Web Mercator, which stretches lengths away from the equator; \
             reproject it to measure on it"
                .to_owned(),
        );
    }
    let by_text = of_text(&text);
    let by_keys = keys.survey();
    Survey {
        is_z_up: true,
        across: by_text.across.or(by_keys.across),
        upwards: by_text.upwards.or(by_keys.upwards),
        is_in_degrees: by_text.is_in_degrees.or(by_keys.is_in_degrees),
        may_be_degrees: true,
        ..Survey::default()
    }
}

/// Reads both versions of the text, in capitals.
fn of_text(text: &str) -> Survey {
    let geodetic = node(text, GEODETIC);
    let flat = node(text, FLAT).or(geodetic.filter(|node| node.contains("CS[CARTESIAN")));
    Survey {
        across: flat.and_then(unit_of),
        upwards: node(text, VERTICAL).and_then(unit_of),
        is_in_degrees: flat.map(|_| false).or(geodetic.map(|_| true)),
        ..Survey::default()
    }
}

/// What is between the brackets of the first of these keywords that the text has.
fn node<'a>(text: &'a str, keywords: &str) -> Option<&'a str> {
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
fn unit_of(system: &str) -> Option<f64> {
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
    let (name, numbers) = unit.trim_start().strip_prefix('"')?.split_once('"')?;
    let size: f64 = numbers.split(',').nth(1)?.trim().parse().ok()?;
    // Some writers give a foot the size 1.
    if size == 1.0 && (name.contains("FOOT") || name.contains("FEET")) {
        return Some(if name.contains("US") { US_FOOT } else { FOOT });
    }
    (size > 0.0 && size.is_finite()).then_some(size)
}

const FOOT: f64 = 0.3048;
const US_FOOT: f64 = 1200.0 / 3937.0;

/// A header of four words, and then four for each key.
struct GeoKeys<'a>(&'a [u8]);

impl GeoKeys<'_> {
    const MODEL: u64 = 1024;
    const GEOGRAPHIC: u64 = 2048;
    const PROJECTED: u64 = 3072;
    const PROJECTED_UNIT: u64 = 3076;
    const VERTICAL: u64 = 4096;
    const VERTICAL_UNIT: u64 = 4099;

    /// Unless it is undefined, or stored elsewhere.
    fn value(&self, key: u64) -> Option<u64> {
        let mut entries = self.0.chunks_exact(8).skip(1);
        let entry =
            entries.find(|entry| whole(entry, 0, 2) == Some(key) && entry[2..4] == [0, 0])?;
        whole(entry, 6, 2).filter(|&value| value > 0)
    }

    fn survey(&self) -> Survey {
        let unit = |key: u64| match self.value(key)? {
            9001 => Some(1.0),
            9002 => Some(FOOT),
            9003 => Some(US_FOOT),
            9036 => Some(1000.0),
            _ => None,
        };
        // The zones of UTM on the usual datums, and some national grids, are in metres.
        let is_metric = matches!(
            self.value(Self::PROJECTED),
            Some(
                32601..=32760
                | 25828..=25838
                | 26901..=26923
                | 28348..=28358
                | 6330..=6348
                | 7846..=7859
                | 2056
                | 2154
                | 2193
                | 27700
                | 28992,
            )
        );
        let is_in_degrees = match (self.value(Self::MODEL), self.value(Self::PROJECTED)) {
            (Some(2), _) => Some(true),
            (Some(_), _) | (_, Some(_)) => Some(false),
            (None, None) => self.value(Self::GEOGRAPHIC).map(|_| true),
        };
        // The American height systems, in which feet and metres are most often mixed.
        let unit_of_datum = match self.value(Self::VERTICAL) {
            Some(5702 | 6360) => Some(US_FOOT),
            Some(8228) => Some(FOOT),
            Some(5703) => Some(1.0),
            _ => None,
        };
        let across = unit(Self::PROJECTED_UNIT).or(is_metric.then_some(1.0));
        Survey {
            across: across.filter(|_| is_in_degrees != Some(true)),
            upwards: unit(Self::VERTICAL_UNIT).or(unit_of_datum),
            is_in_degrees,
            ..Survey::default()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_systems_own_unit_is_told_from_those_nested_in_it() {
        let first = of_text(
            r#"COMPD_CS["A [B]",PROJCS["P",GEOGCS["G",UNIT["DEGREE",0.017]],UNIT["METRE",1]],
            VERT_CS["V",UNIT["US SURVEY FOOT",1.0]]]"#,
        );
        assert_eq!((first.across, first.upwards), (Some(1.0), Some(US_FOOT)));
        assert_eq!(first.is_in_degrees, Some(false));

        let second = of_text(
            r#"PROJCRS["P",BASEGEOGCRS["G",ELLIPSOID["E",6,2,LENGTHUNIT["METRE",1]]],
            CS[CARTESIAN,2],AXIS["X",EAST,LENGTHUNIT["FOOT",0.3048]]]"#,
        );
        assert_eq!(second.across, Some(FOOT));
        assert_eq!(
            of_text(r#"GEOGCS["WGS 84",UNIT["DEGREE",0.017]]"#).is_in_degrees,
            Some(true)
        );
        assert_eq!(of_text("").is_in_degrees, None);
    }
}
