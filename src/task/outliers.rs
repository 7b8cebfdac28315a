//! How odd each point is.

use super::input::Input;
use super::setup::Setup;
use super::stages::Stages;
use super::warnings::{scaling_warning, training_warning};
use crate::analysis::{Cut, Outliers, Scoring};
use crate::cloud::{Features, Scaling, Training};
use crate::graph::{Metric, NeighbourSearch};
use crate::{Progress, Result};

/// The options of [`find_outliers`].
#[derive(Debug, Clone, PartialEq, Default)]
#[non_exhaustive]
pub struct OutlierOptions {
    /// Which points count as outliers; by default, those above the suggested threshold.
    pub cut: Cut,
    /// Here [`Scaling::Auto`] standardises whatever is not places in space. An array of up to three
    /// columns is taken for places.
    pub scaling: Scaling,
    /// What neighbours are measured on.
    pub features: Features,
    /// By default Euclidean for raw values and principal components, and angular otherwise.
    pub metric: Option<Metric>,
    /// How the neighbours of a table's rows are found.
    pub neighbours: NeighbourSearch,
    /// For features that learn from the data.
    pub training: Training,
}

impl OutlierOptions {
    pub(super) fn scoring(&self) -> Scoring {
        Scoring {
            features: self.features,
            metric: self.metric.unwrap_or(Metric::suiting(self.features)),
            training: self.training,
            scaling: self.scaling,
            neighbours: self.neighbours,
        }
    }
}

/// A score for each point, and the outliers among them, as `peikonal outliers` gives. Costs a
/// neighbour search, and for a table one solve.
///
/// A place in space scores its distance from the surface, in the surface's spacings. A row of a
/// table scores its p-eikonal distance from the densest third of the rows.
///
/// ```
/// use peikonal::{OutlierOptions, Progress, cloud::Shape, find_outliers, ndarray::arr1};
///
/// let mut points = Shape::HalfSphere.sample(3000, 0.0, 1)?.points().into_owned();
/// points.row_mut(17).assign(&arr1(&[0.0, 0.0, 0.3]));
/// let found = find_outliers(&points, &OutlierOptions::default(), &Progress::new())?;
/// assert_eq!(found.points(), [17]);
/// # Ok::<(), peikonal::Error>(())
/// ```
///
/// # Errors
/// If a coordinate is not finite, or the cut is out of range.
pub fn find_outliers(
    input: impl Into<Input>,
    options: &OutlierOptions,
    progress: &Progress,
) -> Result<Outliers> {
    input.into().run(&Setup::default(), progress, |stages| {
        stages.outliers(options.scoring(), options.cut)
    })
}

impl Stages<'_> {
    pub(crate) fn outliers(&self, scoring: Scoring, cut: Cut) -> Result<Outliers> {
        let score = || scoring.score(&self.dataset, self.progress);
        let mut found = self.cache.get("outliers", scoring, score)?.with_cut(cut)?;
        let cloud = self.dataset.cloud();
        let scaling = scaling_warning(cloud, scoring.scaling, scoring.standardises(cloud));
        let training = training_warning(cloud, scoring.features);
        found
            .warnings
            .splice(..0, scaling.into_iter().chain(training));
        Ok(found)
    }
}
