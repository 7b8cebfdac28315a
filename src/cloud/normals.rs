//! The normals that a scan's file may give among its fields.

use super::field::Field;
use super::numbers::Numbers;
use super::points::Cloud;
use crate::numeric::some_indices;
use glam::DVec3;

const POLLED: usize = 100;
/// How far a normal's squared length may be from 1.
const TOLERANCE: f64 = 0.02;

/// One column for each axis.
#[derive(Clone, Copy)]
pub(crate) struct Normals<'a>([&'a Numbers; 3]);

impl Normals<'_> {
    /// Of length 1, or 0 where the file gives none.
    pub(crate) fn at(self, point: usize) -> DVec3 {
        self.as_written(point).normalize_or_zero()
    }

    fn as_written(self, point: usize) -> DVec3 {
        DVec3::from(self.0.map(|column| column.at(point)))
    }

    fn are_mostly_of_unit_length(self) -> bool {
        let poll = some_indices(self.0[0].len(), POLLED);
        let is_unit =
            |&&point: &&usize| (self.as_written(point).length_squared() - 1.0).abs() < TOLERANCE;
        2 * poll.iter().filter(is_unit).count() > poll.len()
    }
}

impl Cloud {
    /// Three fields in a row, beside three coordinates, that are named as normals or look like them.
    pub(crate) fn normals(&self) -> Option<Normals<'_>> {
        if self.dimensions() != 3 || self.frame.is_in_degrees {
            return None;
        }
        self.fields()
            .array_windows()
            .find_map(|[x, y, z]: &[Field; 3]| {
                let normals = Normals([x.stored()?, y.stored()?, z.stored()?]);
                let is_named = ["nx", "normal_x"]
                    .iter()
                    .any(|name| x.name().eq_ignore_ascii_case(name));
                (is_named || normals.are_mostly_of_unit_length()).then_some(normals)
            })
    }
}
