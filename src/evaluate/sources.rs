//! The stage that turns the scene's choice of sources into points.

use super::scene_stages::SceneStages;
use crate::analysis::{Starts, one_end, rim_of_shape};
use crate::error::ensure;
use crate::graph::{BuiltGraph, Waypoint};
use crate::scene::{Ball, SourceChoice, Units};
use crate::task::{Footprint, Origin, Stamped, Tally};
use crate::{Result, Warning};

/// The points that distances are measured from.
pub(crate) struct SourceSet {
    /// Those that were chosen one by one; empty for the rim.
    pub(crate) anchors: Vec<usize>,
    /// Those and all around them.
    pub(crate) starts: Stamped<Starts>,
    pub(super) warnings: Vec<Warning>,
}

impl Footprint for SourceSet {
    fn add_to(&self, tally: &mut Tally) {
        self.starts.add_to(tally);
    }
}

impl SceneStages<'_> {
    pub(super) fn sources(&self) -> Result<Stamped<SourceSet>> {
        let graph = self.task.graph()?;
        let compare = &self.scene.compare;
        let ball = compare.ball;
        let choice = (compare.sources.clone(), compare.automatic_row);
        let key = (graph.stamp, choice, ball, compare.units);
        self.task.cache.get("sources", key, || {
            let mut warnings = Vec::new();
            let anchors = self.anchors(&graph.built, &mut warnings)?;
            let mut origin = match (&compare.sources, ball) {
                (SourceChoice::Rim, _) => self.rim_origin(&graph.built)?,
                (SourceChoice::Places(places), _) if compare.units == Units::Length => {
                    Origin::Places(places.clone())
                }
                (_, Ball::None) => Origin::Points(anchors.clone()),
                (_, Ball::Neighbours) => Origin::WithNeighbours(anchors.clone()),
                (_, Ball::Radius(radius)) => Origin::WithRadius(anchors.clone(), radius),
            };
            if compare.units == Units::Length {
                origin = origin.for_lengths();
            }
            let starts = Stamped::new(self.task.sources(origin, &mut Vec::new())?);
            Ok(SourceSet {
                anchors,
                starts,
                warnings,
            })
        })
    }

    fn anchors(&self, built: &BuiltGraph, warnings: &mut Vec<Warning>) -> Result<Vec<usize>> {
        let shape = self.scene.data.input.as_shape();
        match &self.scene.compare.sources {
            SourceChoice::Auto | SourceChoice::Unplaced => {
                let (cloud, row) = (self.data.cloud(), self.scene.compare.automatic_row);
                let held = row.and_then(|row| cloud.index_of_row(row));
                Ok(vec![held.unwrap_or_else(|| {
                    one_end(cloud, &built.components, shape)
                })])
            }
            SourceChoice::Rim => Ok(Vec::new()),
            SourceChoice::Places(places) => {
                ensure!(
                    !places.is_empty(),
                    "there is no source; choose at least one place"
                );
                let starts = self
                    .task
                    .sources(Origin::Places(places.clone()), warnings)?;
                Ok(starts.all().iter().map(Waypoint::main_corner).collect())
            }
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

    fn rim_origin(&self, built: &BuiltGraph) -> Result<Origin> {
        let Some(shape) = self.scene.data.input.as_shape() else {
            return Ok(Origin::Rim);
        };
        let rim = rim_of_shape(shape, self.data.cloud(), built.recipe.rule)?;
        Ok(rim.map_or(Origin::Rim, Origin::Points))
    }
}
