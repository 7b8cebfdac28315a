//! The stages that place points for drawing: a projection if they need one, and the geometry.

use super::geometry::Geometry;
use super::scene_stages::SceneStages;
use super::usual_view::{FROM_THE_FRONT, UsualView};
use crate::Result;
use crate::analysis::embedding;
use crate::cloud::{FeatureRecipe, Features, Moments, pca};
use crate::graph::{Metric, Space};
use crate::scene::{DrawAs, Projection, Up};
use crate::skin::{self, Coverage, Skin};
use crate::task::{Footprint, Stamp, Stamped, Tally, stamp_of};
use ndarray::{ArcArray2, Array2};
use std::sync::Arc;

#[derive(PartialEq)]
struct ProjectionKey {
    /// Where the projection follows the graph.
    graph: Option<Stamp>,
    features: FeatureRecipe,
    projection: Projection,
    flat: bool,
}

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
    let key = (
        stamp_of(&projected),
        scene.display.up,
        scene.draw_as(),
        stages.task.is_standardised(),
    );
    stages.task.cache.get("geometry", key, || {
        let is_projected = projected.is_some();
        let mut points = match projected {
            Some(projected) => (*projected).clone(),
            None => stages.data.cloud().points(),
        };
        let mut moments = None;
        if !is_projected && stages.task.is_standardised() {
            points = moments
                .insert(Moments::of(points.view()))
                .standardise(points.view());
        }
        let spacing = spacing(stages, &points, is_projected)?;
        let usual = usual_view(stages, is_projected);
        let mut geometry = Geometry::new(&points, usual.up, usual.side, spacing);
        geometry.is_projected = is_projected;
        if let Some(moments) = &moments {
            geometry.refer_to_raw_columns(moments);
        }
        geometry.skin = skin(stages, &geometry)?.map(Arc::new);
        Ok(geometry)
    })
}

fn projection(stages: &SceneStages<'_>) -> Result<Stamped<ArcArray2<f64>>> {
    let scene = stages.scene;
    let by_neighbours = scene.display.projection == Projection::Neighbours;
    let mut key = ProjectionKey {
        graph: None,
        features: stages.task.feature_recipe(),
        projection: scene.display.projection,
        flat: scene.display.flat,
    };
    if by_neighbours || !stages.task.has_coordinates() {
        key.graph = Some(stages.task.graph()?.stamp);
    }
    stages.task.cache.get("projection", key, || {
        let mut positions = linear_projection(stages)?;
        if by_neighbours {
            let graph = stages.task.graph()?;
            positions =
                embedding::from_neighbours(&graph.built.graph, &positions, stages.task.progress)?;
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
        DrawAs::Auto if geometry.is_projected || are_rows_of_a_table => return Ok(None),
        DrawAs::Auto => Coverage::IfSurface {
            is_flat: geometry.is_flat,
        },
        DrawAs::Surface => Coverage::Any,
    };
    skin::of_points(&geometry.positions, coverage, stages.task.progress)
}

/// On the principal axes of the features, or of the hop counts where there are none.
fn linear_projection(stages: &SceneStages<'_>) -> Result<Array2<f64>> {
    let dimensions = if stages.scene.display.flat { 2 } else { 3 };
    if stages.task.has_coordinates() {
        pca::components(
            stages.task.features()?.view(),
            dimensions,
            stages.task.progress,
        )
    } else {
        embedding::from_hops(
            &stages.task.graph()?.built.graph,
            dimensions,
            stages.task.progress,
        )
    }
}

/// The usual distance to a drawn point's fourth neighbour.
fn spacing(stages: &SceneStages<'_>, points: &ArcArray2<f64>, is_projected: bool) -> Result<f64> {
    const NEIGHBOUR: usize = 4;
    let data = &stages.scene.data;
    let progress = stages.task.progress;
    let are_indexed =
        !is_projected && data.features == Features::Raw && data.metric() == Metric::Euclidean;
    if are_indexed {
        return stages
            .task
            .index()?
            .space
            .radius_holding(NEIGHBOUR, progress);
    }
    Space::new(points.clone(), Metric::Euclidean, progress)?.radius_holding(NEIGHBOUR, progress)
}

/// By the whole cloud, so that cropping never turns it.
fn usual_view(stages: &SceneStages<'_>, is_projected: bool) -> UsualView {
    let display = &stages.scene.display;
    let whole = stages.data.whole_cloud();
    let mut view = match stages.scene.data.input.as_shape() {
        Some(shape) => UsualView::of_shape(shape),
        None if whole.frame.globe.is_some() => UsualView {
            up: Up::Y,
            side: [0.0, 0.0],
        },
        None if is_projected || stages.task.is_standardised() => UsualView {
            up: Up::Y,
            side: FROM_THE_FRONT,
        },
        None if display.up_by_proportions => UsualView::by_proportions(whole),
        None => UsualView::of_file(whole, display.up),
    };
    view.up = display.up.unwrap_or(view.up);
    view
}
