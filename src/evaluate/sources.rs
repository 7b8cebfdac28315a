//! The stage that turns the scene's choice of sources into points.

use super::cache::{GRID_ROOM, Stamped};
use super::stages::{SourceSet, Stages};
use crate::Result;
use crate::analysis::{in_order, neighbour_ball, one_end, radius_ball, rim, rim_of_shape};
use crate::error::ensure;
use crate::graph::BuiltGraph;
use crate::scene::{Ball, SourceChoice, Units};

impl Stages<'_> {
    pub(super) fn sources(&mut self) -> Result<Stamped<SourceSet>> {
        let graph = self.graph()?;
        let compare = &self.scene.compare;
        let ball = match (compare.units, compare.ball) {
            // A length is measured from the point itself; the solve makes its own start around it.
            (Units::Length, Ball::Neighbours) => Ball::None,
            (_, ball) => ball,
        };
        let key = (graph.stamp, compare.sources.clone(), ball);
        if let Some(sources) = self.caches.sources.find(&key) {
            return Ok(sources);
        }
        let anchors = self.anchors(&graph.built)?;
        let points = match compare.sources {
            SourceChoice::Rim => self.rim(&graph.built)?,
            _ => self.around(&anchors, ball, &graph.built)?,
        };
        let sources = SourceSet { anchors, points };
        Ok(self.caches.sources.keep(key, sources, GRID_ROOM))
    }

    fn anchors(&self, built: &BuiltGraph) -> Result<Vec<usize>> {
        let shape = self.scene.data.input.as_shape();
        match &self.scene.compare.sources {
            SourceChoice::Auto | SourceChoice::Unplaced => {
                Ok(vec![one_end(self.data.cloud(), &built.components, shape)])
            }
            SourceChoice::Rim => Ok(Vec::new()),
            SourceChoice::Rows(rows) => rows
                .iter()
                .map(|&row| self.data.index_of(row, "source"))
                .collect(),
        }
    }

    fn around(&mut self, anchors: &[usize], ball: Ball, built: &BuiltGraph) -> Result<Vec<usize>> {
        ensure!(
            !anchors.is_empty(),
            "there is no source; choose at least one point"
        );
        match ball {
            Ball::None => Ok(in_order(anchors.to_vec())),
            Ball::Neighbours => neighbour_ball(&built.graph, anchors),
            Ball::Radius(radius) => {
                radius_ball(&self.index()?.space, anchors, radius, self.progress)
            }
        }
    }

    fn rim(&mut self, built: &BuiltGraph) -> Result<Vec<usize>> {
        if let Some(shape) = self.scene.data.input.as_shape()
            && let Some(rim) = rim_of_shape(shape, self.data.cloud(), built.recipe.rule)?
        {
            return Ok(rim);
        }
        let features = self.features()?;
        rim(features.view(), &self.index()?.space, self.progress)
    }
}
