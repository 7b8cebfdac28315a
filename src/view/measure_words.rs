//! Measurements in words: on their tags, and above the picture.

use super::ViewBuilder;
use crate::evaluate::Measures;
use crate::scene::Item;
use crate::words::{count, percent, shortened, significant};

const LONGEST_NAME: usize = 24;
const DIGITS: usize = 4;

/// Such as `12.35 m`.
pub(crate) fn length_text(length: f64, unit: Option<&str>) -> String {
    let number = significant(length, DIGITS);
    match unit {
        Some(unit) => format!("{number} {unit}"),
        None => number,
    }
}

/// Such as `12.35 m²`.
pub(crate) fn area_text(area: f64, unit: Option<&str>) -> String {
    let number = match area.round() {
        whole @ 1e4..1e12 => count(whole),
        _ => significant(area, DIGITS),
    };
    match unit {
        Some(unit) => format!("{number} {unit}²"),
        None => number,
    }
}

impl ViewBuilder<'_> {
    /// The two lines of its tag. `None` if it has no number.
    pub(super) fn tag_texts(&self, measures: &Measures, item: Item) -> Option<[String; 2]> {
        let length = |length: f64| length_text(length, self.unit());
        let (main, detail) = match item {
            Item::Path(place) => {
                let found = measures.paths[place].lengths.ok()?;
                let detail = match found.round_necks {
                    Some(round) => format!("round the neck {}", length(round)),
                    None => format!("straight {}", length(found.straight)),
                };
                (length(found.along_surface), detail)
            }
            Item::Girth(place) => {
                let found = measures.girths[place].found.as_ref().ok()?;
                let mut detail = format!("tape {}", length(found.tape()));
                if found.gap_share() > 0.0 {
                    detail += &format!(", {} in gaps", percent(found.gap_share()));
                }
                (length(found.length()), detail)
            }
            Item::Area(place) => {
                let found = measures.areas[place].found.as_ref().ok()?;
                let [area, in_plan] =
                    [found.area(), found.plan_area()].map(|area| area_text(area, self.unit()));
                (area, format!("in plan {in_plan}"))
            }
        };
        let name = shortened(measures.name(item), LONGEST_NAME);
        let separator = if name.is_empty() { "" } else { ": " };
        let doubt = measures.doubt(item).map_or("", |_| ", doubtful");
        Some([format!("{name}{separator}{main}{doubt}"), detail])
    }

    /// `None` for a path that has only been begun.
    pub(super) fn measure_sentence(&self, measures: &Measures, item: Item) -> Option<String> {
        let name = match measures.name(item).trim() {
            "" => "It".to_owned(),
            name => shortened(name, LONGEST_NAME),
        };
        let doubt = measures.doubt(item).map_or("", |_| ", which is doubtful");
        let length = |length: f64| length_text(length, self.unit());
        let found = match item {
            Item::Path(place) if measures.paths[place].wanted.rows.len() < 2 => return None,
            Item::Path(place) => measures.paths[place].lengths.map(|found| {
                let [along, straight] = [found.along_surface, found.straight].map(length);
                format!(
                    "{name} is {along} along the surface{doubt}, and {straight} in a straight line"
                )
            }),
            Item::Girth(place) => measures.girths[place]
                .found
                .as_ref()
                .map_err(|reason| *reason)
                .map(|found| {
                    let [round, tape] = [found.length(), found.tape()].map(length);
                    format!("{name} is {round} round on the surface{doubt}, and {tape} by a tape")
                }),
            Item::Area(place) => measures.areas[place]
                .found
                .as_ref()
                .map_err(|reason| *reason)
                .map(|found| {
                    let [area, in_plan] =
                        [found.area(), found.plan_area()].map(|area| area_text(area, self.unit()));
                    format!("{name} covers {area} of the surface{doubt}, and {in_plan} in plan")
                }),
        };
        Some(found.unwrap_or_else(|reason| format!("{name} has no measure: {reason}")))
    }
}
