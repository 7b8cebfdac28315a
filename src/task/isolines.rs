//! The lines of equal distance.

use super::distances::Distances;
use super::input::Input;
use super::setup::Setup;
use super::solves::NeckChoice;
use super::stages::Stages;
use super::surface::NO_SPACE;
use crate::analysis::{DistanceField, Station, isolines};
use crate::error::{ensure, invalid};
use crate::graph::Waypoint;
use crate::{Progress, Result};
use ndarray::Array2;

/// One line of [`find_isolines`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Isoline {
    /// The distance all along it.
    pub level: f64,
    /// Its positions, one a row. If it closes, the last is the first again.
    pub polyline: Array2<f64>,
}

/// The lines on the surface where `distances` have these `levels`, as `peikonal distance --isolines` gives.
/// `input` and `setup` are those that the distances were found with.
///
/// ```
/// use peikonal::{Input, LengthOptions, Progress, cloud::Shape, find_isolines, find_lengths};
///
/// let (disc, progress) = (Input::from(&Shape::Disc.sample(5000, 0.0, 1)?), Progress::new());
/// let options = LengthOptions::default();
/// let lengths = find_lengths(&disc, peikonal::Origin::Places(vec![vec![0.0, 0.0]]), &options, &progress)?;
/// let lines = find_isolines(&disc, &lengths, &[0.5], &options.setup, &progress)?;
/// let radius = |row: ndarray::ArrayView1<'_, f64>| row.dot(&row).sqrt();
/// assert!(lines[0].polyline.rows().into_iter().all(|row| (radius(row) - 0.5).abs() < 0.01));
/// # Ok::<(), peikonal::Error>(())
/// ```
///
/// # Errors
/// If the points are no surface or are not those of the distances, or a level is not finite.
pub fn find_isolines(
    input: impl Into<Input>,
    distances: &Distances,
    levels: &[f64],
    setup: &Setup,
    progress: &Progress,
) -> Result<Vec<Isoline>> {
    input.into().run(setup, progress, |stages| {
        let found = stages.isolines(&distances.runs[0].field, levels)?;
        let mut lines = Vec::new();
        for (&level, at_level) in levels.iter().zip(&found) {
            lines.extend(at_level.iter().map(|line| Isoline {
                level,
                polyline: stages.positions(line),
            }));
        }
        Ok(lines)
    })
}

impl Stages<'_> {
    /// For each level, its lines.
    pub(crate) fn isolines(
        &self,
        field: &DistanceField,
        levels: &[f64],
    ) -> Result<Vec<Vec<Vec<Station>>>> {
        let cloud = self.dataset.cloud();
        ensure!(
            field.values().len() == cloud.len(),
            "the distances are those of other points"
        );
        ensure!(
            levels.iter().all(|level| level.is_finite()),
            "the levels of isolines must be finite"
        );
        let refusal = |reason: &str| invalid!("there are no isolines: {reason}");
        let stages = self.on_the_surface().ok_or_else(|| refusal(NO_SPACE))?;
        let uncut = NeckChoice {
            options: Default::default(),
            cuts_all: false,
        };
        let tiling = stages.tiling(&uncut)?;
        let tiling = tiling.as_ref().map_err(|reason| refusal(reason))?;
        // On a mesh a length is known inside the faces, and is far from even across a large one.
        let finer = field
            .over_faces
            .as_ref()
            .map(|_| tiling.finer(self.progress))
            .transpose()?
            .flatten();
        let value = |place: Waypoint| field.value_at(place);
        isolines(
            finer.as_ref().unwrap_or(tiling),
            cloud,
            value,
            levels,
            self.progress,
        )
    }
}
