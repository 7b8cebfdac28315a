//! The options that every task shares, and the graph that they give.

use super::input::Input;
use crate::cloud::{Cloud, Features, Scaling, Training};
use crate::graph::{BuiltGraph, Corruption, DensityOptions, GraphOptions, Metric};
use crate::{Progress, Result};

/// The options that every task shares. The defaults are the commands'.
#[derive(Debug, Clone, PartialEq, Default)]
#[non_exhaustive]
pub struct Setup {
    /// What neighbours are measured on.
    pub features: Features,
    /// By default Euclidean for raw values and principal components, and angular otherwise.
    pub metric: Option<Metric>,
    /// Which points are joined.
    pub graph: GraphOptions,
    /// How density is estimated.
    pub density: DensityOptions,
    /// Wrong edges to add.
    pub corruption: Corruption,
    /// For added edges and for the candidates for the median.
    pub seed: u64,
    /// Whether the columns are standardised first.
    pub scaling: Scaling,
    /// For features that learn from the data.
    pub training: Training,
}

impl Setup {
    pub(crate) fn metric(&self) -> Metric {
        self.metric.unwrap_or(Metric::suiting(self.features))
    }

    /// Whoever names a graph means it on the data's own values, as does a question that
    /// `keeps_units`: one for lengths, or with a radius.
    pub(crate) fn standardises(&self, cloud: &Cloud, keeps_units: bool) -> bool {
        let is_open =
            !keeps_units && self.graph.rule.is_none() && self.metric() == Metric::Euclidean;
        self.scaling.applies_to(cloud, is_open)
    }
}

/// The graph that the tasks would solve on, before any edge is added.
///
/// Where the setup names none, it is the [default](crate::graph::default_graph); or the one along the
/// surface, where that would join separate sheets of a bare cloud. Depth and distances then bridge
/// its pieces, unless those are separate things in space. Distances also give a wide table, or 1,000
/// to 2,000 points, 20 to 100 neighbours of equal weight.
///
/// ```
/// use peikonal::{DistanceOptions, Input, Progress, cloud::Shape, find_distances, find_graph};
///
/// let progress = Progress::new();
/// let disc = Input::from(&Shape::Disc.sample(2000, 0.0, 1)?);
/// let options = DistanceOptions::default();
/// assert_eq!(find_graph(&disc, &options.setup, &progress)?.components().count(), 1);
/// // These search for no neighbours again.
/// for source in 0..10 {
///     assert_eq!(find_distances(&disc, source, &options, &progress)?.values()[source], 0.0);
/// }
/// # Ok::<(), peikonal::Error>(())
/// ```
///
/// # Errors
/// If a coordinate is not finite, an option is out of range, or the graph would not fit.
pub fn find_graph(
    input: impl Into<Input>,
    setup: &Setup,
    progress: &Progress,
) -> Result<BuiltGraph> {
    input
        .into()
        .run(setup, progress, |stages| Ok(stages.graph()?.built.clone()))
}
