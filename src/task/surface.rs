//! The surface that girths, areas and isolines are found on.

use super::cache::Stamped;
use super::footprint::{Footprint, Tally};
use super::solves::NeckChoice;
use super::stages::Stages;
use crate::analysis::{Station, Tiling};
use crate::cloud::{Features, Scaling};
use crate::error::invalid;
use crate::graph::{EdgeRule, Metric};
use crate::{Error, Result, Warning, WarningKind};
use ndarray::Array2;

/// A measure, or why there is none.
pub(crate) type Measurable<T> = Result<T, &'static str>;

pub(super) fn refusal(what: &str, reason: &str) -> Error {
    invalid!("there is no {what}: {reason}")
}

pub(super) const NO_SPACE: &str = "only points in two or three coordinates make a surface";

impl Footprint for Measurable<Tiling> {
    fn add_to(&self, tally: &mut Tally) {
        self.iter().for_each(|tiling| tiling.add_to(tally));
    }
}

impl Footprint for Tiling {
    fn add_to(&self, tally: &mut Tally) {
        /// With its share of the sides and the nodes.
        const BYTES_PER_TRIANGLE: usize = 100;
        tally.add::<[u8; BYTES_PER_TRIANGLE]>(self.triangle_count());
    }
}

impl Stages<'_> {
    /// With the graph that follows the points' own places, whatever the setup names. `None` if they
    /// have none.
    pub(super) fn on_the_surface(&self) -> Option<Self> {
        let mut stages = self.without_added_edges().with_rule(EdgeRule::Surface);
        stages.setup.features = Features::Raw;
        stages.setup.metric = Some(Metric::Euclidean);
        stages.setup.scaling = Scaling::None;
        (2..=3)
            .contains(&self.dataset.cloud().dimensions())
            .then_some(stages)
    }

    /// Without the necks that are cut.
    pub(super) fn tiling(&self, necks: &NeckChoice) -> Result<Stamped<Measurable<Tiling>>> {
        let (stamp, graph) = if necks.cuts_all || !necks.options.cut.is_empty() {
            let decided = self.decided(necks)?;
            (decided.stamp, decided.through.clone())
        } else {
            let graph = self.graph()?;
            (graph.stamp, graph.built.graph.clone())
        };
        self.cache
            .get("triangles", stamp, || Tiling::of(&graph, self.progress))
    }

    pub(super) fn mending_warning(&self) -> Result<Option<Warning>> {
        let mut warnings = self.graph()?.built.typed_warnings().into_iter();
        Ok(warnings.find(|warning| warning.kind == WarningKind::Mended))
    }

    /// As the cloud has its points, one a row.
    pub(super) fn positions(&self, line: &[Station]) -> Array2<f64> {
        let shape = (line.len(), self.dataset.cloud().dimensions());
        Array2::from_shape_fn(shape, |(row, axis)| line[row].position[axis])
    }
}
