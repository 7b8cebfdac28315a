//! The stages that place points for drawing: a projection if they need one, and the geometry.

use super::budget::Budgeted;
use super::cache::{Cache, Stamp, Stamped, stamp_of};
use super::geometry::Geometry;
use super::stages::Stages;
use super::usual_view::{FROM_THE_FRONT, UsualView};
use crate::Result;
use crate::analysis::embedding;
use crate::cloud::{FeatureRecipe, Features, Moments, pca};
use crate::graph::{Metric, Space};
use crate::scene::{DrawAs, Projection, Up};
use crate::skin::{self, Coverage, Skin};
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

#[derive(Default)]
pub(super) struct Placement {
    projections: Cache<ProjectionKey, ArcArray2<f64>>,
    geometries: Cache<(Option<Stamp>, Option<Up>, DrawAs, bool), Geometry>,
}

impl Placement {
    pub(super) fn budgeted(&mut self) -> Vec<&mut dyn Budgeted> {
        vec![&mut self.projections, &mut self.geometries]
    }

    pub(super) fn geometry(&mut self, stages: &mut Stages<'_>) -> Result<Stamped<Geometry>> {
        let scene = stages.scene;
        let projected = match stages.data.cloud().dimensions() {
            1..=3 => None,
            _ => Some(self.projection(stages)?),
        };
        let key = (
            stamp_of(&projected),
            scene.display.up,
            scene.draw_as(),
            stages.is_standardised(),
        );
        // One with a surface, and one for the Outliers tab.
        self.geometries.get(key, 2, || {
            let is_projected = projected.is_some();
            let mut points = match projected {
                Some(projected) => (*projected).clone(),
                None => stages.data.cloud().points(),
            };
            let mut moments = None;
            if !is_projected && stages.is_standardised() {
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

    fn projection(&mut self, stages: &mut Stages<'_>) -> Result<Stamped<ArcArray2<f64>>> {
        /// Both kinds, flat and not.
        const ROOM: usize = 4;
        let scene = stages.scene;
        let by_neighbours = scene.display.projection == Projection::Neighbours;
        let mut key = ProjectionKey {
            graph: None,
            features: stages.feature_recipe(),
            projection: scene.display.projection,
            flat: scene.display.flat,
        };
        if by_neighbours || !stages.data.has_coordinates() {
            key.graph = Some(stages.graph()?.stamp);
        }
        self.projections.get(key, ROOM, || {
            let mut positions = linear_projection(stages)?;
            if by_neighbours {
                let graph = stages.graph()?;
                positions =
                    embedding::from_neighbours(&graph.built.graph, &positions, stages.progress)?;
            }
            Ok(positions.into_shared())
        })
    }
}

fn skin(stages: &Stages<'_>, geometry: &Geometry) -> Result<Option<Skin>> {
    let faces = stages.data.cloud().faces();
    let are_rows_of_a_table = stages.is_standardised() || stages.data.cloud().frame.globe.is_some();
    let coverage = match stages.scene.draw_as() {
        DrawAs::Points => return Ok(None),
        _ if !faces.is_empty() => {
            return Skin::of_faces(&geometry.positions, faces, stages.progress).map(Some);
        }
        DrawAs::Auto if geometry.is_projected || are_rows_of_a_table => return Ok(None),
        DrawAs::Auto => Coverage::IfSurface {
            is_flat: geometry.is_flat,
        },
        DrawAs::Surface => Coverage::Any,
    };
    skin::of_points(&geometry.positions, coverage, stages.progress)
}

/// On the principal axes of the features, or of the hop counts where there are none.
fn linear_projection(stages: &mut Stages<'_>) -> Result<Array2<f64>> {
    let dimensions = if stages.scene.display.flat { 2 } else { 3 };
    if stages.data.has_coordinates() {
        pca::components(stages.features()?.view(), dimensions, stages.progress)
    } else {
        embedding::from_hops(&stages.graph()?.built.graph, dimensions, stages.progress)
    }
}

/// The usual distance to a drawn point's fourth neighbour.
fn spacing(stages: &mut Stages<'_>, points: &ArcArray2<f64>, is_projected: bool) -> Result<f64> {
    const NEIGHBOUR: usize = 4;
    let data = &stages.scene.data;
    let progress = stages.progress;
    let are_indexed =
        !is_projected && data.features == Features::Raw && data.metric() == Metric::Euclidean;
    if are_indexed {
        return stages.index()?.space.radius_holding(NEIGHBOUR, progress);
    }
    Space::new(points.clone(), Metric::Euclidean, progress)?.radius_holding(NEIGHBOUR, progress)
}

/// By the whole cloud, so that cropping never turns it.
fn usual_view(stages: &Stages<'_>, is_projected: bool) -> UsualView {
    let display = &stages.scene.display;
    let whole = stages.data.whole_cloud();
    let mut view = match stages.scene.data.input.as_shape() {
        Some(shape) => UsualView::of_shape(shape),
        None if whole.frame.globe.is_some() => UsualView {
            up: Up::Y,
            side: [0.0, 0.0],
        },
        None if is_projected || stages.is_standardised() => UsualView {
            up: Up::Y,
            side: FROM_THE_FRONT,
        },
        None if display.up_by_proportions => UsualView::by_proportions(whole),
        None => UsualView::of_file(whole, display.up),
    };
    view.up = display.up.unwrap_or(view.up);
    view
}
