//! The stages that place points for drawing: a projection if they need one, and the geometry.

use super::geometry::Geometry;
use super::scene_stages::SceneStages;
use super::spacing::{MOST_INDEXED, radius_holding};
use super::usual_view::usual_view;
use crate::Result;
use crate::analysis::embedding;
use crate::cloud::{Features, Meaning, Moments, pca};
use crate::graph::Metric;
use crate::scene::{DrawAs, Projection};
use crate::skin::{self, Coverage, Skin};
use crate::task::{Footprint, Goal, Stamped, Tally, stamp_of};
use crate::words::percent;
use ndarray::{ArcArray2, ArrayView2};
use std::sync::Arc;

impl Footprint for Geometry {
    fn add_to(&self, tally: &mut Tally) {
        tally.add::<[f32; 3]>(self.positions.len());
        tally.add::<[u32; 3]>(self.skin.as_ref().map_or(0, |skin| skin.triangles.len()));
    }
}

pub(super) fn geometry(stages: &SceneStages<'_>) -> Result<Stamped<Geometry>> {
    let scene = stages.scene;
    let projected = match stages.data.cloud().dimensions() {
        1..=3 => None,
        _ => Some(projection(stages)?),
    };
    let is_standardised = stages.task.is_standardised();
    let view = (scene.display.up, scene.draw_as());
    let key = (stamp_of(&projected), view, is_standardised);
    stages.task.cache.get("geometry", key, || {
        let is_projected = projected.is_some();
        let mut points = match &projected {
            Some(projected) => (**projected).clone(),
            None => stages.data.cloud().points(),
        };
        let moments = (is_standardised && !is_projected).then(|| Moments::of(points.view()));
        if let Some(moments) = &moments {
            points = moments.standardise(points.view());
        }
        let spacing = spacing(stages, &points, is_projected)?;
        let (up, side) = usual_view(stages, is_projected);
        let mut geometry = Geometry::new(&points, up, side, spacing);
        geometry.projection = projected.as_deref().cloned();
        geometry.axis_names = axis_names(stages, projected.as_deref())?;
        if let Some(moments) = &moments {
            geometry.refer_to_raw_columns(moments);
        }
        geometry.skin = skin(stages, &geometry)?.map(Arc::new);
        Ok(geometry)
    })
}

fn axis_names(stages: &SceneStages<'_>, projected: Option<&ArcArray2<f64>>) -> Result<Vec<String>> {
    let (cloud, task) = (stages.data.cloud(), &stages.task);
    let are_components =
        stages.scene.display.projection == Projection::Pca && task.has_coordinates();
    Ok(match projected {
        Some(components) if are_components => {
            let variances = |points: ArrayView2<'_, f64>| Moments::of(points).deviations.pow2();
            let total = variances(task.features()?.view())
                .sum()
                .max(f64::MIN_POSITIVE);
            let name = |(variance, number)| format!("PC{number}, {}", percent(variance / total));
            variances(components.view())
                .into_iter()
                .zip(1..)
                .map(name)
                .collect()
        }
        None if cloud.frame.meaning == Meaning::Measures => cloud.coordinate_names().to_vec(),
        _ => Vec::new(),
    })
}

/// It starts on the principal axes of the features, or of the hop counts where there are none.
fn projection(stages: &SceneStages<'_>) -> Result<Stamped<ArcArray2<f64>>> {
    let display = &stages.scene.display;
    // The map is the same in every tab.
    let mut task = stages.task.clone();
    task.goal = Goal::Labels;
    let by_neighbours = display.projection == Projection::Neighbours;
    let dimensions = if display.flat { 2 } else { 3 };
    let features = task.feature_recipe();
    let follows_the_graph = display.projection != Projection::Pca || !task.has_coordinates();
    if follows_the_graph {
        // The tab's own graph is the denser, so its search serves both.
        stages.task.graph()?;
    }
    let graph = follows_the_graph.then(|| task.graph()).transpose()?;
    let key = (stamp_of(&graph), features, display.projection, dimensions);
    task.cache.get("projection", key, || {
        let progress = task.progress;
        if display.projection == Projection::Unrolled {
            return task.without_added_edges().projection_by_lengths(dimensions);
        }
        let mut positions = match task.has_coordinates() {
            true => pca::components(task.features()?.view(), dimensions, progress)?,
            false => embedding::from_hops(&task.graph()?.built.graph, dimensions, progress)?,
        };
        if by_neighbours {
            let graph = &task.graph()?.built.graph;
            positions = embedding::from_neighbours(graph, &positions, progress)?;
        }
        Ok(positions.into_shared())
    })
}

fn skin(stages: &SceneStages<'_>, geometry: &Geometry) -> Result<Option<Skin>> {
    let faces = stages.data.cloud().faces();
    let are_rows_of_a_table =
        stages.task.is_standardised() || stages.data.cloud().frame.globe.is_some();
    let coverage = match stages.scene.draw_as() {
        DrawAs::Points => return Ok(None),
        _ if !faces.is_empty() => {
            return Skin::of_faces(&geometry.positions, faces, stages.task.progress).map(Some);
        }
        DrawAs::Auto if geometry.is_projected() || are_rows_of_a_table => return Ok(None),
        DrawAs::Auto => Coverage::IfSurface {
            is_flat: geometry.is_flat,
        },
        DrawAs::Surface => Coverage::Any,
    };
    skin::of_points(&geometry.positions, coverage, stages.task.progress)
}

/// The usual distance to a drawn point's fourth neighbour.
fn spacing(stages: &SceneStages<'_>, points: &ArcArray2<f64>, is_projected: bool) -> Result<f64> {
    const NEIGHBOUR: usize = 4;
    let data = &stages.scene.data;
    let progress = stages.task.progress;
    let are_indexed =
        !is_projected && data.features == Features::Raw && data.metric() == Metric::Euclidean;
    if are_indexed && points.nrows() <= MOST_INDEXED {
        let index = stages.task.index()?;
        return index.space.radius_holding(NEIGHBOUR, progress);
    }
    radius_holding(points, Metric::Euclidean, NEIGHBOUR, progress)
}
