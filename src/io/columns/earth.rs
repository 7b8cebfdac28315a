//! Columns of latitude and longitude, and the places on the Earth that they give.

use super::named_table::NamedTable;
use crate::cloud::Cloud;
use crate::io::angles::{LATITUDES, LONGITUDES, degrees_in, names_an_angle, prefix_of};
use crate::io::survey::put_on_the_earth;

/// Two columns, by their places in the table.
#[derive(Clone, Copy)]
pub(super) struct Degrees {
    latitude: usize,
    longitude: usize,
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

    /// If the cloud's coordinates, which are `chosen`, are these two, puts it on the Earth and
    /// says so.
    pub(super) fn apply(
        self,
        cloud: &mut Cloud,
        named: &NamedTable,
        chosen: &[usize],
    ) -> Option<String> {
        let is_latitude_first = chosen == [self.latitude, self.longitude];
        if !is_latitude_first && chosen != [self.longitude, self.latitude] {
            return None;
        }
        cloud.frame.is_latitude_first = is_latitude_first;
        put_on_the_earth(cloud, "km", 1.0);
        Some(format!(
            "{} and {} were taken as places on the Earth, with lengths in km from place to place; \
             say if they are not degrees (--degrees no)",
            named.quoted_name(self.latitude),
            named.quoted_name(self.longitude)
        ))
    }
}

/// Gives the columns of angles that are spelled with hemispheres or minutes their numbers.
pub(super) fn read_spelled_angles(named: &mut NamedTable) {
    for column in &mut named.table.columns {
        if column.field.numbers().is_some() || !names_an_angle(column.name()) {
            continue;
        }
        let angle = |row: usize| degrees_in(&column.field.text(row)).unwrap_or(f64::NAN);
        let angles: Vec<f64> = (0..column.field.len()).map(angle).collect();
        if 2 * angles.iter().filter(|angle| angle.is_finite()).count() > angles.len() {
            column.numbers_among_text = Some(angles);
        }
    }
}
