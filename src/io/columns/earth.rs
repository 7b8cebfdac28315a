//! Columns of latitude and longitude, and the places on the Earth that they give.

use super::named_table::NamedTable;
use crate::cloud::{Cloud, metres_in};
use crate::io::angles::{LATITUDES, LONGITUDES, degrees_in, names_an_angle, prefix_of};
use crate::io::names::{is_among, words_of};
use crate::io::survey::put_on_the_earth;
use crate::numeric::finite_range;

const HEIGHT_WORDS: &str = "elevation elev ele altitude alt height z höhe";
/// Over more degrees than this, heights add next to nothing, and great circles matter more.
const WIDEST_TERRAIN: f64 = 1.0;

/// Columns, by their places in the table.
#[derive(Clone, Copy)]
pub(super) struct Degrees {
    latitude: usize,
    longitude: usize,
    height: Option<usize>,
}

impl Degrees {
    /// The first two columns that are named so, and otherwise alike: `start_lat` and `start_lng`.
    pub(super) fn named_in(named: &NamedTable) -> Option<Self> {
        let columns_called = |names: &'static str| {
            (0..named.width())
                .filter(|&column| named.values(column).next().is_some())
                .filter_map(move |column| Some((column, prefix_of(named.name(column), names)?)))
        };
        columns_called(LATITUDES).find_map(|(latitude, prefix)| {
            let (longitude, _) = columns_called(LONGITUDES).find(|(_, own)| *own == prefix)?;
            Some(Self {
                latitude,
                longitude,
                height: height_column(named),
            })
        })
    }

    /// In the file's order.
    pub(super) fn columns(self) -> Vec<usize> {
        vec![
            self.latitude.min(self.longitude),
            self.latitude.max(self.longitude),
        ]
    }

    /// And then the height, if they are of a piece of terrain.
    pub(super) fn coordinates(self, named: &NamedTable) -> Vec<usize> {
        let mut columns = self.columns();
        let is_narrow = |&column: &usize| {
            let [low, high] = finite_range(named.values(column)).unwrap_or_default();
            high - low <= WIDEST_TERRAIN
        };
        let is_terrain = columns.iter().all(is_narrow) && !named.uses_earlier_rules;
        let has_every_height =
            |&column: &usize| named.values(column).count() >= named.values(self.latitude).count();
        columns.extend(
            self.height
                .filter(|column| is_terrain && has_every_height(column)),
        );
        columns
    }

    /// Says where a value is that no place has, if there is one.
    pub(super) fn misfit(self, named: &NamedTable) -> Option<String> {
        for (column, range) in [
            (self.latitude, -90.0..=90.0),
            (self.longitude, -180.0..=360.0),
        ] {
            let numbers = named.table.columns[column].numbers()?;
            let is_off = |value: &f64| value.is_finite() && !range.contains(value);
            if let Some(row) = numbers.iter().position(is_off) {
                return Some(format!(
                    "{}: {} is {}, which no place on the Earth has, so the columns are taken as \
                     plain numbers; if they are degrees, fix that cell",
                    named.table.place(row),
                    named.quoted_name(column),
                    numbers[row]
                ));
            }
        }
        None
    }

    /// If the cloud's coordinates, which are `chosen`, are these two and perhaps the height, puts it on the Earth and
    /// says so.
    pub(super) fn apply(
        self,
        cloud: &mut Cloud,
        named: &NamedTable,
        chosen: &[usize],
    ) -> Option<String> {
        let (angles, rest) = chosen.split_first_chunk()?;
        let is_latitude_first = *angles == [self.latitude, self.longitude];
        let height = self
            .height
            .filter(|&height| rest == [height] && !named.uses_earlier_rules);
        if !(is_latitude_first || *angles == [self.longitude, self.latitude])
            || (height.is_none() && !rest.is_empty())
        {
            return None;
        }
        cloud.frame.is_latitude_first = is_latitude_first;
        let (mut unit, mut metres_per_height, mut heights) = ("km", 1.0, String::new());
        if let Some(height) = height {
            let words = words_of(&named.name(height).replace(['(', '['], " "));
            let named_unit = words.into_iter().rfind(|word| metres_in(word).is_some());
            let height_unit = named_unit.unwrap_or("m".to_owned());
            (unit, metres_per_height) = ("m", metres_in(&height_unit)?);
            heights = format!(
                "{} as their height in {height_unit} and ",
                named.quoted_name(height)
            );
            cloud.frame.height_unit = Some(height_unit);
        }
        put_on_the_earth(cloud, unit, metres_per_height);
        Some(format!(
            "{} and {} were taken as places on the Earth, with {heights}lengths in {unit} from place to place; \
             say if they are not degrees (--degrees no)",
            named.quoted_name(self.latitude),
            named.quoted_name(self.longitude)
        ))
    }
}

/// The first column of numbers that is named for a height and nothing else: not `tree_height`.
fn height_column(named: &NamedTable) -> Option<usize> {
    (0..named.width()).find(|&column| {
        let words = words_of(named.name(column));
        words
            .first()
            .is_some_and(|word| is_among(word, HEIGHT_WORDS))
            && named.values(column).next().is_some()
    })
}

/// Gives the columns of angles that are spelled with hemispheres or minutes their numbers.
pub(super) fn read_spelled_angles(named: &mut NamedTable) {
    for column in &mut named.table.columns {
        if !column.field.is_text() || !names_an_angle(column.name()) {
            continue;
        }
        let angle = |row: usize| degrees_in(&column.field.text(row)).unwrap_or(f64::NAN);
        let angles: Vec<f64> = (0..column.field.len()).map(angle).collect();
        if 2 * angles.iter().filter(|angle| angle.is_finite()).count() > angles.len() {
            column.numbers_among_text = Some(angles);
        }
    }
}
