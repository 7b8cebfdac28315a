//! Units of length, and a cloud in another than its own.

use super::frame::Conversion;
use super::points::Cloud;

/// A unit of length, by its short name, the name in a coordinate system, and its size in metres.
pub(crate) const UNITS: [(&str, &str, f64); 7] = [
    ("m", "metre", 1.0),
    ("ft", "foot", 0.3048),
    ("US ft", "US survey foot", 1200.0 / 3937.0),
    ("km", "kilometre", 1000.0),
    ("cm", "centimetre", 0.01),
    ("mm", "millimetre", 0.001),
    ("in", "inch", 0.0254),
];

/// By its short or its long name, in either spelling, singular or plural.
pub(crate) fn metres_in(unit: &str) -> Option<f64> {
    let unit = unit.trim().to_lowercase();
    let spelled = unit.replace("meter", "metre").replace("feet", "foot");
    let singular = spelled.replace("inches", "inch");
    let is_it = |name: &str| name.eq_ignore_ascii_case(singular.trim_end_matches('s'));
    let known = UNITS
        .iter()
        .find(|(short, long, _)| is_it(short) || is_it(long));
    known.map(|&(.., metres)| metres)
}

impl Cloud {
    /// The unit that the file names, whatever the points were converted to.
    pub(crate) fn file_unit(&self) -> Option<&str> {
        match &self.frame.conversion {
            Some(conversion) => Some(&conversion.from),
            None => self.unit(),
        }
    }

    /// How many of the points' units make one of the file's.
    pub(crate) fn units_per_file_unit(&self) -> f64 {
        let conversion = self.frame.conversion.as_ref();
        conversion.map_or(1.0, |conversion| conversion.factor)
    }

    /// What turns its lengths into `unit`. `None` unless the sizes of both are known.
    pub(crate) fn factor_to(&self, unit: &str) -> Option<f64> {
        Some(metres_in(self.unit()?)? / metres_in(unit)?)
    }

    /// Multiplies the points by `factor`, and keeps the coordinates as they were written.
    pub(crate) fn convert(&mut self, unit: &str, factor: f64) {
        let converted = (&self.points * factor).into_shared();
        let frame = &mut self.frame;
        let before = std::mem::replace(&mut self.points, converted);
        frame.written.get_or_insert(before);
        frame.globe = frame.globe.map(|globe| globe.scaled(factor));
        let from = frame.unit.replace(unit.to_owned()).unwrap_or_default();
        frame.conversion = Some(Conversion { from, factor });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_unit_is_known_however_it_is_spelled() {
        for (names, metres) in [
            (["m", "Meters", "metre"], 1.0),
            (["ft", "feet", "Foot"], 0.3048),
            (["in", "inches", " inch"], 0.0254),
        ] {
            assert_eq!(names.map(metres_in), [Some(metres); 3]);
        }
        assert_eq!(metres_in("furlong"), None);
    }
}
