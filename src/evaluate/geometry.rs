//! Where each point is drawn.

use super::Evaluator;
use super::cache::{Cache, Stamp, Stamped};
use crate::analysis::embedding;
use crate::cloud::{Features, Shape, pca};
use crate::graph::{Metric, Space};
use crate::numeric::{finite_range, quantile, some_indices};
use crate::scene::{Input, Projection, Scene, Up};
use crate::{Progress, Result};
use glam::{DVec3, Vec3};
use ndarray::ArcArray2;
use std::sync::{Arc, OnceLock};

const MOST_SURFACE_POINTS: usize = 100_000;

/// The cloud centred and scaled so that its bulk has radius 1, and turned so that z is up and a flat cloud lies in z = 0.
/// The centre is taken off in double precision, so survey coordinates keep their detail.
pub(crate) struct Geometry {
    pub(crate) positions: Arc<Vec<[f32; 3]>>,
    /// Some points of the bulk, with its extremes, to frame it by.
    pub(crate) outline: Vec<usize>,
    pub(crate) is_flat: bool,
    /// The camera's angles until the user turns it.
    pub(crate) best_side: [f32; 2],
    pub(crate) point_radius: f32,
    /// Whether the positions are a projection rather than the cloud's own coordinates.
    pub(crate) is_projected: bool,
    triangles: OnceLock<Arc<Vec<[u32; 3]>>>,
}

impl Geometry {
    /// `spacing` is the usual distance to a point's fourth neighbour.
    pub(super) fn new(points: &ArcArray2<f64>, up: Up, best_side: [f32; 2], spacing: f64) -> Self {
        let point = |index: usize| {
            DVec3::from_array(
                [0, 1, 2].map(|axis| points.get((index, axis)).copied().unwrap_or(0.0)),
            )
        };
        let sample: Vec<DVec3> = some_indices(points.nrows(), 5000)
            .into_iter()
            .map(point)
            .collect();
        let middle = DVec3::from_array([0, 1, 2].map(|axis| {
            quantile(
                &mut sample.iter().map(|point| point[axis]).collect::<Vec<_>>(),
                0.5,
            )
            .unwrap_or(0.0)
        }));
        let usual_reach = quantile(
            &mut sample
                .iter()
                .map(|point| point.distance(middle))
                .collect::<Vec<_>>(),
            0.92,
        )
        .filter(|&reach| reach > 0.0);
        let bulk: Vec<usize> = (0..points.nrows())
            .filter(|&index| {
                usual_reach.is_none_or(|reach| point(index).distance(middle) <= 2.2 * reach)
            })
            .collect();
        let ranges = [0, 1, 2].map(|axis| {
            finite_range(bulk.iter().map(|&index| point(index)[axis])).unwrap_or_default()
        });
        let centre = DVec3::from_array(ranges.map(|[low, high]| low.midpoint(high)));
        let radius = Some(
            bulk.iter()
                .map(|&index| point(index).distance(centre))
                .fold(0.0, f64::max),
        )
        .filter(|&radius| radius > 0.0)
        .unwrap_or(1.0);
        let flat_axis = (0..3)
            .rev()
            .find(|&axis| ranges[axis][1] - ranges[axis][0] <= 1e-9 * radius);
        let turned = |DVec3 { x, y, z }: DVec3| match (flat_axis, up) {
            (Some(0), _) => [y, z, 0.0],
            (Some(1), _) => [x, z, 0.0],
            (Some(_), _) => [x, y, 0.0],
            (None, Up::X) => [y, z, x],
            (None, Up::Y) => [x, -z, y],
            (None, Up::Z) => [x, y, z],
            (None, Up::MinusY) => [x, z, -y],
        };
        let positions: Vec<[f32; 3]> = (0..points.nrows())
            .map(|index| {
                turned((point(index) - centre) / radius).map(|value| value.clamp(-1e6, 1e6) as f32)
            })
            .collect();
        let mut outline: Vec<usize> = some_indices(bulk.len(), 3000)
            .into_iter()
            .map(|place| bulk[place])
            .collect();
        let wider_sample: Vec<usize> = bulk
            .iter()
            .copied()
            .step_by(bulk.len() / 200_000 + 1)
            .collect();
        for direction in (0..27).map(|code| {
            Vec3::new((code % 3) as f32, (code / 3 % 3) as f32, (code / 9) as f32) - 1.0
        }) {
            let along = |&index: &usize| direction.dot(positions[index].into());
            outline.extend(
                wider_sample
                    .iter()
                    .copied()
                    .max_by(|a, b| along(a).total_cmp(&along(b))),
            );
        }
        // Flat clouds need no overlap to read as solid, and their points should stay countable.
        let (cover, largest) = if flat_axis.is_some() {
            (0.55, 0.016)
        } else {
            (0.92, 0.018)
        };
        let by_count = 0.9 / (points.nrows() as f64).sqrt();
        let point_radius = (cover * spacing / radius)
            .clamp(0.35 * by_count, 2.5 * by_count)
            .min(largest) as f32;
        Self {
            positions: Arc::new(positions),
            outline,
            is_flat: flat_axis.is_some(),
            best_side,
            point_radius,
            is_projected: false,
            triangles: OnceLock::new(),
        }
    }

    /// A Delaunay mesh of a flat cloud, without the long triangles that would span its holes and bays.
    pub(crate) fn triangles(&self) -> Arc<Vec<[u32; 3]>> {
        let triangulate = || {
            let chosen = some_indices(self.positions.len(), MOST_SURFACE_POINTS);
            let corners: Vec<delaunator::Point> = chosen
                .iter()
                .map(|&index| self.positions[index].map(f64::from))
                .map(|[x, y, _]| delaunator::Point { x, y })
                .collect();
            let mut triangles: Vec<[u32; 3]> = delaunator::triangulate(&corners)
                .triangles
                .as_chunks::<3>()
                .0
                .iter()
                .map(|triangle| triangle.map(|corner| chosen[corner] as u32))
                .collect();
            let longest_side = |triangle: &[u32; 3]| {
                let [a, b, c] = triangle.map(|corner| Vec3::from(self.positions[corner as usize]));
                f64::from(a.distance(b).max(b.distance(c)).max(c.distance(a)))
            };
            let usual = quantile(
                &mut triangles.iter().map(longest_side).collect::<Vec<_>>(),
                0.9,
            )
            .unwrap_or(0.0);
            triangles.retain(|triangle| longest_side(triangle) <= 3.0 * usual);
            Arc::new(triangles)
        };
        self.triangles.get_or_init(triangulate).clone()
    }
}

#[derive(Default)]
pub(super) struct Caches {
    projections: Cache<(Option<Stamp>, Features, Projection, bool), ArcArray2<f64>>,
    geometries: Cache<(Option<Stamp>, Option<Up>), Geometry>,
}

impl Evaluator {
    pub(crate) fn geometry(
        &mut self,
        scene: &Scene,
        progress: &Progress,
    ) -> Result<Stamped<Geometry>> {
        let data = self.data(scene, progress)?;
        let projected = (!(1..=3).contains(&data.cloud().dimensions()))
            .then(|| self.projection(scene, progress))
            .transpose()?;
        let key = (
            projected.as_ref().map(|projected| projected.stamp),
            scene.display.up,
        );
        if let Some(geometry) = self.derived.geometry.geometries.find(&key) {
            return Ok(geometry);
        }
        let points = projected
            .as_deref()
            .cloned()
            .unwrap_or_else(|| data.cloud().points());
        let spacing = if projected.is_none()
            && scene.data.features == Features::Raw
            && scene.data.metric() == Metric::Euclidean
        {
            self.space(scene, progress)?
                .space
                .radius_holding(4, progress)?
        } else {
            Space::new(points.clone(), Metric::Euclidean, progress)?.radius_holding(4, progress)?
        };
        let (usual_up, best_side) = usual_view(&scene.data.input, &points, projected.is_some());
        let geometry = Geometry {
            is_projected: projected.is_some(),
            ..Geometry::new(
                &points,
                scene.display.up.unwrap_or(usual_up),
                best_side,
                spacing,
            )
        };
        Ok(self.derived.geometry.geometries.keep(key, geometry, 1))
    }

    fn projection(
        &mut self,
        scene: &Scene,
        progress: &Progress,
    ) -> Result<Stamped<ArcArray2<f64>>> {
        let (display, has_coordinates) = (
            &scene.display,
            self.data(scene, progress)?.cloud().dimensions() > 0,
        );
        let built = (display.projection == Projection::Neighbours || !has_coordinates)
            .then(|| self.graph(scene, progress))
            .transpose()?;
        let features = has_coordinates
            .then(|| self.features(scene, progress))
            .transpose()?;
        let (key, dimensions) = (
            (
                built.as_ref().map(|built| built.stamp),
                scene.data.features,
                display.projection,
                display.flat,
            ),
            if display.flat { 2 } else { 3 },
        );
        self.derived.geometry.projections.get(key, 4, || {
            let linear = match (&features, &built) {
                (None, Some(built)) => embedding::from_hops(&built.graph, dimensions, progress)?,
                (features, _) => pca::components(
                    features.as_ref().ok_or(crate::Error::Cancelled)?.view(),
                    dimensions,
                    progress,
                )?,
            };
            match built.filter(|_| display.projection == Projection::Neighbours) {
                Some(built) => {
                    Ok(embedding::from_neighbours(&built.graph, &linear, progress)?.into_shared())
                }
                None => Ok(linear.into_shared()),
            }
        })
    }
}

/// Files do not say which way is up. Surveys and low, wide scenes have z up; modelled and scanned objects mostly y.
fn usual_view(input: &Input, points: &ArcArray2<f64>, is_projected: bool) -> (Up, [f32; 2]) {
    let sample = some_indices(points.nrows(), 2000);
    let range = |axis: usize| {
        finite_range(
            sample
                .iter()
                .filter_map(|&index| points.get((index, axis)).copied()),
        )
        .unwrap_or_default()
    };
    let [x, y, z] = [0, 1, 2].map(|axis| range(axis)[1] - range(axis)[0]);
    let is_survey = range(0)[0].abs() > 100.0 * x.max(y) || z < 0.5 * x.min(y);
    match input.as_shape() {
        Some(Shape::SwissRoll) => (Up::Z, [20.0, 14.0]),
        Some(Shape::HalfSphere) => (Up::Z, [0.0, 38.0]),
        Some(_) => (Up::Z, [20.0, 10.0]),
        None if is_survey && !is_projected => (Up::Z, [-25.0, 35.0]),
        None => (Up::Y, [-12.0, 12.0]),
    }
}
