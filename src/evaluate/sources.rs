//! The stage that turns the scene's choice of sources into points.

use super::scene_stages::SceneStages;
use crate::Result;
use crate::analysis::{one_end, rim_of_shape};
use crate::error::ensure;
use crate::graph::BuiltGraph;
use crate::scene::{Ball, SourceChoice, Units};
use crate::task::{Footprint, Origin, Stamped, Tally};

/// The points that distances are measured from.
pub(crate) struct SourceSet {
    /// Those that were chosen one by one; empty for the rim.
    pub(crate) anchors: Vec<usize>,
    /// Those and all around them, in increasing order.
    pub(crate) points: Stamped<Vec<usize>>,
}

impl Footprint for SourceSet {
    fn add_to(&self, tally: &mut Tally) {
        self.points.add_to(tally);
    }
}

impl SceneStages<'_> {
    pub(super) fn sources(&self) -> Result<Stamped<SourceSet>> {
        let graph = self.task.graph()?;
        let compare = &self.scene.compare;
        let ball = compare.ball;
        let key = (graph.stamp, compare.sources.clone(), ball, compare.units);
        self.task.cache.get("sources", key, || {
            let anchors = self.anchors(&graph.built)?;
            let mut origin = match (&compare.sources, ball) {
                (SourceChoice::Rim, _) => self.rim(&graph.built)?,
                (_, Ball::None) => Origin::Points(anchors.clone()),
                (_, Ball::Neighbours) => Origin::WithNeighbours(anchors.clone()),
                (_, Ball::Radius(radius)) => Origin::WithRadius(anchors.clone(), radius),
            };
            if compare.units == Units::Length {
                origin = origin.for_lengths();
            }
            let points = Stamped::new(self.task.sources(origin)?);
            Ok(SourceSet { anchors, points })
        })
    }

    fn anchors(&self, built: &BuiltGraph) -> Result<Vec<usize>> {
        let shape = self.scene.data.input.as_shape();
        match &self.scene.compare.sources {
            SourceChoice::Auto | SourceChoice::Unplaced => {
                Ok(vec![one_end(self.data.cloud(), &built.components, shape)])
            }
            SourceChoice::Rim => Ok(Vec::new()),
            SourceChoice::Rows(rows) => {
                ensure!(
                    !rows.is_empty(),
                    "there is no source; choose at least one point"
                );
                rows.iter()
                    .map(|&row| self.data.index_of(row, "source"))
                    .collect()
            }
        }
    }

    fn rim(&self, built: &BuiltGraph) -> Result<Origin> {
        let Some(shape) = self.scene.data.input.as_shape() else {
            return Ok(Origin::Rim);
        };
        let rim = rim_of_shape(shape, self.data.cloud(), built.recipe.rule)?;
        Ok(rim.map_or(Origin::Rim, Origin::Points))
    }
}
