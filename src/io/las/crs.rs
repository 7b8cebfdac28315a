//! The units of a LAS file, from its coordinate system: well-known text, or else GeoTIFF's keys.

use super::file::LasFile;
use crate::io::projection::{Method, Projection};
use crate::io::scalar::whole;
use crate::io::survey::Survey;
use crate::io::wkt::{FOOT, US_FOOT, node, unit_of};

pub(in crate::io) const WELL_KNOWN_TEXT: (&str, u16) = ("LASF_Projection", 2112);
const GEO_KEYS: (&str, u16) = ("LASF_Projection", 34735);
const GEO_NUMBERS: (&str, u16) = ("LASF_Projection", 34736);
/// The keywords that start each sort of system, in both versions of the text.
const FLAT: &str = "PROJCS PROJCRS PROJECTEDCRS LOCAL_CS ENGCRS GEOCCS";
const GEODETIC: &str = "GEOGCS GEOGCRS GEODCRS GEOGRAPHICCRS GEODETICCRS";
const VERTICAL: &str = "VERT_CS VERTCS VERTCRS VERTICALCRS";

pub(in crate::io) fn survey(file: &LasFile<'_>) -> Survey {
    let text = String::from_utf8_lossy(file.record(WELL_KNOWN_TEXT).unwrap_or_default());
    let text = text.to_uppercase().replace('(', "[").replace(')', "]");
    let keys = GeoKeys(file.record(GEO_KEYS).unwrap_or_default());
    let numbers = file.record(GEO_NUMBERS).unwrap_or_default();
    let by_text = of_text(&text);
    let by_keys = keys.survey();
    Survey {
        is_z_up: true,
        across: by_text.across.or(by_keys.across),
        upwards: by_text.upwards.or(by_keys.upwards),
        is_in_degrees: by_text.is_in_degrees.or(by_keys.is_in_degrees),
        projection: Projection::of_text(&text).or_else(|| keys.projection(numbers)),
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

/// A header of four words, and then four for each key.
struct GeoKeys<'a>(&'a [u8]);

impl GeoKeys<'_> {
    const MODEL: u64 = 1024;
    const GEOGRAPHIC: u64 = 2048;
    const PROJECTED: u64 = 3072;
    const METHOD: u64 = 3075;
    const PROJECTED_UNIT: u64 = 3076;
    const STANDARD_PARALLEL: u64 = 3078;
    const MERIDIANS: [u64; 2] = [3080, 3088];
    const FALSE_ORIGIN: [u64; 2] = [3082, 3083];
    const SCALE: u64 = 3092;
    const VERTICAL: u64 = 4096;
    const VERTICAL_UNIT: u64 = 4099;

    /// Unless it is undefined, or stored elsewhere.
    fn value(&self, key: u64) -> Option<u64> {
        let mut entries = self.0.chunks_exact(8).skip(1);
        let entry =
            entries.find(|entry| whole(entry, 0, 2) == Some(key) && entry[2..4] == [0, 0])?;
        whole(entry, 6, 2).filter(|&value| value > 0)
    }

    /// One that is stored among the `numbers`.
    fn number(&self, key: u64, numbers: &[u8]) -> Option<f64> {
        let mut entries = self.0.chunks_exact(8).skip(1);
        let entry =
            entries.find(|entry| whole(entry, 0, 2) == Some(key) && entry[2..4] != [0, 0])?;
        whole(numbers, 8 * whole(entry, 6, 2)? as usize, 8).map(f64::from_bits)
    }

    /// By its method; a file that gives only a code names none, so the codes in use are listed.
    fn projection(&self, numbers: &[u8]) -> Option<Projection> {
        let number = |key: u64| self.number(key, numbers);
        let (method, parallel, meridian) =
            match (self.value(Self::PROJECTED), self.value(Self::METHOD)) {
                (Some(3857 | 3785), _) => (Method::SphericalMercator, 0.0, 0.0),
                (Some(3395 | 54004), _) => (Method::Mercator, 0.0, 0.0),
                (Some(3832), _) => (Method::Mercator, 0.0, 150.0),
                (Some(3994), _) => (Method::Mercator, -41.0, 100.0),
                (Some(3388), _) => (Method::Mercator, 42.0, 51.0),
                (Some(4087 | 4088 | 32662 | 32663 | 54001), _) => (Method::PlateCarree, 0.0, 0.0),
                (_, Some(method @ (7 | 17))) => (
                    if method == 7 {
                        Method::Mercator
                    } else {
                        Method::PlateCarree
                    },
                    number(Self::STANDARD_PARALLEL).unwrap_or(0.0),
                    Self::MERIDIANS.into_iter().find_map(number).unwrap_or(0.0),
                ),
                _ => return None,
            };
        let mut projection = Projection::new(method, parallel);
        projection.scale *= number(Self::SCALE).unwrap_or(1.0);
        projection.central_meridian = meridian;
        projection.origin = Self::FALSE_ORIGIN.map(|key| number(key).unwrap_or(0.0));
        Some(projection)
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
                32601..=32661
                | 32701..=32761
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
        // The American military zones, which lie among the codes of UTM.
        let is_in_feet = matches!(self.value(Self::PROJECTED), Some(32664..=32667));
        let by_code = is_metric.then_some(1.0).or(is_in_feet.then_some(US_FOOT));
        let across = unit(Self::PROJECTED_UNIT).or(by_code);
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
