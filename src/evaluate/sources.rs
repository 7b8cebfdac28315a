//! Which points distances are measured from.

use super::Evaluator;
use super::cache::{Cache, Stamp, Stamped};
use super::graph::{BuiltGraph, Neighbourhood};
use crate::cloud::{Cloud, Shape, row_of};
use crate::error::ensure;
use crate::graph::Neighbours;
use crate::numeric::{quantile, squared_distance};
use crate::scene::{Ball, Scene, SourceChoice, Units};
use crate::{Progress, Result};
use ndarray::{ArcArray2, Array2};
use rayon::prelude::*;

pub(crate) struct SourceSet {
    /// The points that were chosen one by one; empty for the rim.
    pub(crate) anchors: Vec<usize>,
    /// Those and all around them, in order.
    pub(crate) points: Vec<usize>,
}

#[derive(Default)]
pub(super) struct Caches(Cache<(Stamp, SourceChoice, Ball), SourceSet>);

impl Evaluator {
    pub(super) fn sources(
        &mut self,
        scene: &Scene,
        progress: &Progress,
    ) -> Result<Stamped<SourceSet>> {
        let (data, built, shape) = (
            self.data(scene, progress)?,
            self.graph(scene, progress)?,
            scene.data.input.as_shape(),
        );
        // A length is measured from the point itself; the solve makes its own start around it.
        let ball = if scene.compare.units == Units::Length && scene.compare.ball == Ball::Neighbours
        {
            Ball::None
        } else {
            scene.compare.ball
        };
        let key = (built.stamp, scene.compare.sources.clone(), ball);
        if let Some(placed) = self.derived.sources.0.find(&key) {
            return Ok(placed);
        }
        let anchors = match &scene.compare.sources {
            SourceChoice::Auto => vec![one_end(data.cloud(), &built, shape)],
            SourceChoice::Rows(rows) => rows
                .iter()
                .map(|&row| data.index_of(row, "source"))
                .collect::<Result<_>>()?,
            SourceChoice::Rim => Vec::new(),
        };
        let mut points = if scene.compare.sources == SourceChoice::Rim {
            self.rim(scene, &built, progress)?
        } else {
            anchors.clone()
        };
        ensure!(
            !points.is_empty(),
            "there is no source; choose at least one point"
        );
        let (graph, numbering) = (&built.graph, built.graph.numbering());
        for &anchor in &anchors {
            match ball {
                Ball::None => {}
                // In a tiny cloud everything is a neighbour, and nothing would be left to measure.
                Ball::Neighbours
                    if 4 * graph.outgoing().span(numbering.node(anchor)).len() > graph.len() => {}
                Ball::Neighbours => points.extend(
                    graph
                        .outgoing()
                        .row(numbering.node(anchor))
                        .map(|edge| numbering.point(edge.0)),
                ),
                Ball::Radius(radius) => {
                    ensure!(
                        radius >= 0.0,
                        "the source radius must be 0 or more, not {radius}"
                    );
                    points.extend(
                        self.space(scene, progress)?
                            .space
                            .ball(anchor, radius, progress)?
                            .iter()
                            .map(|near| near.0),
                    );
                }
            }
        }
        points.sort_unstable();
        points.dedup();
        Ok(self
            .derived
            .sources
            .0
            .keep(key, SourceSet { anchors, points }, 8))
    }

    fn rim(
        &mut self,
        scene: &Scene,
        built: &BuiltGraph,
        progress: &Progress,
    ) -> Result<Vec<usize>> {
        let (data, searched) = (self.data(scene, progress)?, self.space(scene, progress)?);
        let (cloud, shape) = (data.cloud(), scene.data.input.as_shape());
        let to_rim =
            |index: usize| shape.and_then(|shape| shape.distance_to_rim(cloud.point(index)));
        let rim: Vec<usize> = match built.neighbourhood {
            Neighbourhood::Epsilon(epsilon) if to_rim(0).is_some() => (0..cloud.len())
                .filter(|&index| to_rim(index) <= Some(epsilon))
                .collect(),
            _ => one_sided_points(
                &searched.features,
                &searched.nearest((cloud.len() / 20).clamp(8, 50), progress)?,
                progress,
            )?,
        };
        ensure!(
            !rim.is_empty(),
            "no rim was found: this cloud looks like a closed surface; click a source instead"
        );
        Ok(rim)
    }
}

/// A point of the largest connected part that is far out, but not among the very furthest, which may be strays.
fn one_end(cloud: &Cloud, built: &BuiltGraph, shape: Option<Shape>) -> usize {
    let main_part = || (0..cloud.len()).filter(|&index| built.components.of(index) == 0);
    let start = shape
        .and_then(Shape::starting_place)
        .map(|place| place[..cloud.dimensions()].to_vec());
    let from = start
        .clone()
        .unwrap_or_else(|| cloud.centroid_and_bounds()[0].clone());
    let mut squared: Vec<f64> = main_part()
        .map(|index| squared_distance(cloud.point(index), &from))
        .collect();
    let wanted = quantile(&mut squared, if start.is_some() { 0.0 } else { 0.98 });
    main_part()
        .find(|&index| Some(squared_distance(cloud.point(index), &from)) == wanted)
        .unwrap_or(0)
}

/// The points whose neighbours lie to one side. Averaging that lean over the neighbours removes what chance gives.
fn one_sided_points(
    points: &ArcArray2<f64>,
    neighbours: &Neighbours,
    progress: &Progress,
) -> Result<Vec<usize>> {
    let (k, width) = (neighbours.k().max(1) as f64, points.ncols());
    let mut leans = Array2::<f64>::zeros(points.dim());
    leans
        .as_slice_mut()
        .unwrap_or_default()
        .par_chunks_mut(width)
        .enumerate()
        .try_for_each(|(index, lean)| {
            for (other, distance) in neighbours.of(index).filter(|near| near.1 > 0.0) {
                let offsets = row_of(points, other)
                    .iter()
                    .zip(row_of(points, index))
                    .map(|(there, here)| there - here);
                lean.iter_mut()
                    .zip(offsets)
                    .for_each(|(lean, offset)| *lean += offset / distance / k);
            }
            progress.check()
        })?;
    let is_one_sided = |&index: &usize| {
        let (own, around) = (
            leans.row(index),
            neighbours
                .of(index)
                .map(|near| leans.row(near.0).dot(&leans.row(index)))
                .sum::<f64>()
                / k,
        );
        own.dot(&own) > 0.1 && around > 0.1 * own.dot(&own).sqrt()
    };
    Ok((0..points.nrows())
        .into_par_iter()
        .filter(is_one_sided)
        .collect())
}
