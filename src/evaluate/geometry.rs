//! Where each point is drawn.

use crate::cloud::Moments;
use crate::numeric::{finite_range, quantile, some_indices};
use crate::scene::Up;
use crate::skin::{FinerSkin, Skin};
use glam::{DMat3, DVec3, Vec3, Vec4};
use ndarray::{ArcArray2, Array1};
use std::sync::{Arc, OnceLock};

/// The cloud centred and scaled so that its bulk has radius 1, and turned so that z is up and a
/// flat cloud lies in z = 0. The centre is taken off in double precision, so survey coordinates
/// keep their detail.
pub(crate) struct Geometry {
    pub(crate) positions: Arc<Vec<[f32; 3]>>,
    /// A position is `turn * (point − centre) / radius`.
    pub(crate) turn: DMat3,
    pub(crate) centre: DVec3,
    pub(crate) radius: f64,
    /// Some points of the bulk, with its extremes, to frame it by.
    pub(crate) outline: Vec<usize>,
    pub(crate) is_flat: bool,
    pub(crate) up: Up,
    /// The camera's angles until the user turns it.
    pub(crate) best_side: [f32; 2],
    pub(crate) point_radius: f32,
    /// What the positions are made from, if that is not the cloud's own coordinates.
    pub(crate) projection: Option<ArcArray2<f64>>,
    /// Of the drawn axes, where those are principal components or a table's columns.
    pub(crate) axis_names: Vec<String>,
    /// `None` where the cloud is drawn as points.
    pub(crate) skin: Option<Arc<Skin>>,
    sheet: OnceLock<Skin>,
    finer_skin: OnceLock<Option<FinerSkin>>,
}

impl Geometry {
    /// `spacing` is the usual distance to a point's fourth neighbour.
    pub(super) fn new(points: &ArcArray2<f64>, up: Up, best_side: [f32; 2], spacing: f64) -> Self {
        /// Keeps the furthest strays within what single precision can draw.
        const FURTHEST: f64 = 1e6;
        const NO_EXTENT: f64 = 1e-9;
        let bulk = without_far_strays(points);
        let in_bulk = || bulk.iter().map(|&index| point(points, index));
        let [low, high] = bounds(in_bulk);
        let centre = DVec3::from_array([0, 1, 2].map(|axis| low[axis].midpoint(high[axis])));
        let distances = in_bulk().map(|point| point.distance(centre));
        let furthest = distances.fold(0.0, f64::max);
        let radius = if furthest > 0.0 { furthest } else { 1.0 };
        let flat_axis = (0..3).rfind(|&axis| high[axis] - low[axis] <= NO_EXTENT * radius);
        let turn = upright(flat_axis, up);
        let position = |index: usize| {
            let scaled = (point(points, index) - centre) / radius;
            let held = scaled.clamp(DVec3::splat(-FURTHEST), DVec3::splat(FURTHEST));
            (turn * held).as_vec3().to_array()
        };
        let positions: Vec<[f32; 3]> = (0..points.nrows()).map(position).collect();
        Self {
            outline: outline(&bulk, &positions),
            positions: Arc::new(positions),
            turn,
            centre,
            radius,
            is_flat: flat_axis.is_some(),
            up,
            best_side,
            point_radius: point_radius(spacing, radius, flat_axis.is_some(), points.nrows()),
            projection: None,
            axis_names: Vec::new(),
            skin: None,
            sheet: OnceLock::new(),
            finer_skin: OnceLock::new(),
        }
    }

    pub(crate) fn is_projected(&self) -> bool {
        self.projection.is_some()
    }

    /// For a geometry of standardised points: makes its transform start from the cloud's own.
    pub(super) fn refer_to_raw_columns(&mut self, moments: &Moments) {
        let padded = |values: &Array1<f64>, filler: f64| {
            DVec3::from_array([0, 1, 2].map(|axis| values.get(axis).copied().unwrap_or(filler)))
        };
        let divisors = padded(&moments.divisors(), 1.0);
        self.centre = padded(&moments.means, 0.0) + self.centre * divisors;
        self.turn *= DMat3::from_diagonal(divisors.recip());
    }

    /// Where a place among the cloud's own points is drawn.
    pub(crate) fn position_of(&self, place: DVec3) -> [f32; 3] {
        (self.turn * (place - self.centre) / self.radius)
            .as_vec3()
            .into()
    }

    /// A row that multiplies a position and 1, rewritten for the cloud's own point and 1.
    pub(crate) fn row_for_points(&self, row: Vec4) -> [f64; 4] {
        let row = row.as_dvec4();
        let factors = self.turn.transpose() * row.truncate() / self.radius;
        factors.extend(row.w - factors.dot(self.centre)).into()
    }

    /// `None` unless the cloud is drawn as its own faces, and some are large.
    pub(crate) fn finer_skin(&self) -> Option<&FinerSkin> {
        self.finer_skin
            .get_or_init(|| self.skin.as_ref()?.finer())
            .as_ref()
    }

    /// A Delaunay mesh of a flat cloud, without the long triangles that would span its holes and
    /// bays.
    pub(crate) fn sheet(&self) -> &Skin {
        let make = || Skin::flat(&self.positions, triangulate(&self.positions));
        self.sheet.get_or_init(make)
    }
}

/// Padded with zeros to three coordinates.
fn point(points: &ArcArray2<f64>, index: usize) -> DVec3 {
    let coordinate = |axis: usize| points.get((index, axis)).copied().unwrap_or(0.0);
    DVec3::from_array([0, 1, 2].map(coordinate))
}

/// The least and the greatest coordinate on each axis.
pub(super) fn bounds<I: Iterator<Item = DVec3>>(points: impl Fn() -> I) -> [DVec3; 2] {
    let range = |axis: usize| finite_range(points().map(|point| point[axis])).unwrap_or_default();
    let [x, y, z] = [0, 1, 2].map(range);
    [0, 1].map(|end| DVec3::new(x[end], y[end], z[end]))
}

/// The points of the cloud's bulk.
fn without_far_strays(points: &ArcArray2<f64>) -> Vec<usize> {
    const SAMPLE: usize = 5000;
    /// A stray lies this many times further from the middle than most points do.
    const STRAY_FACTOR: f64 = 2.2;
    const MOST_POINTS: f64 = 0.92;
    let sampled = some_indices(points.nrows(), SAMPLE);
    let sample: Vec<DVec3> = sampled.iter().map(|&index| point(points, index)).collect();
    let middle = DVec3::from_array([0, 1, 2].map(|axis| {
        let mut values: Vec<f64> = sample.iter().map(|point| point[axis]).collect();
        quantile(&mut values, 0.5).unwrap_or(0.0)
    }));
    let mut distances: Vec<f64> = sample.iter().map(|point| point.distance(middle)).collect();
    let usual_reach = quantile(&mut distances, MOST_POINTS).unwrap_or(0.0);
    let is_near =
        |index: usize| point(points, index).distance(middle) <= STRAY_FACTOR * usual_reach;
    (0..points.nrows())
        .filter(|&index| usual_reach == 0.0 || is_near(index))
        .collect()
}

fn upright(flat_axis: Option<usize>, up: Up) -> DMat3 {
    let [x, y, none] = [DVec3::X, DVec3::Y, DVec3::ZERO];
    match flat_axis {
        Some(0) => DMat3::from_cols(none, x, y),
        Some(1) => DMat3::from_cols(x, none, y),
        Some(_) => DMat3::from_cols(x, y, none),
        None => up.world_from_cloud(),
    }
}

/// A sample of the bulk, and its furthest point towards each corner, edge and face of a cube.
fn outline(bulk: &[usize], positions: &[[f32; 3]]) -> Vec<usize> {
    const SAMPLE: usize = 3000;
    const MOST_SEARCHED: usize = 200_000;
    const STEPS: [f32; 3] = [-1.0, 0.0, 1.0];
    let sample = some_indices(bulk.len(), SAMPLE);
    let mut outline: Vec<usize> = sample.into_iter().map(|place| bulk[place]).collect();
    let stride = bulk.len() / MOST_SEARCHED + 1;
    let searched: Vec<usize> = bulk.iter().copied().step_by(stride).collect();
    for z in STEPS {
        for y in STEPS {
            for x in STEPS {
                let along = |&index: &usize| Vec3::new(x, y, z).dot(positions[index].into());
                outline.extend(searched.iter().max_by(|a, b| along(a).total_cmp(&along(b))));
            }
        }
    }
    outline
}

/// In the bulk's radii: from the spacing, but held near what suits the number of points.
fn point_radius(spacing: f64, radius: f64, is_flat: bool, len: usize) -> f32 {
    // Flat clouds need no overlap to read as solid, and their points should stay countable.
    let (share_of_spacing, most_by_count, largest) = match is_flat {
        true => (0.55, 2.5, 0.016),
        false => (0.92, 1.15, 0.018),
    };
    let by_spacing = share_of_spacing * spacing / radius;
    let by_count = 0.9 / (len as f64).sqrt();
    let held = by_spacing.clamp(0.35 * by_count, most_by_count * by_count);
    held.min(largest) as f32
}

fn triangulate(positions: &[[f32; 3]]) -> Vec<[u32; 3]> {
    const MOST_CORNERS: usize = 100_000;
    /// A triangle this many times longer than most spans a hole.
    const HOLE_FACTOR: f64 = 3.0;
    const MOST_TRIANGLES: f64 = 0.9;
    let chosen = some_indices(positions.len(), MOST_CORNERS);
    let corner = |&index: &usize| delaunator::Point {
        x: positions[index][0].into(),
        y: positions[index][1].into(),
    };
    let corners: Vec<delaunator::Point> = chosen.iter().map(corner).collect();
    let triangulation = delaunator::triangulate(&corners);
    let (places, _) = triangulation.triangles.as_chunks::<3>();
    let in_cloud = |triangle: &[usize; 3]| triangle.map(|place| chosen[place] as u32);
    let mut triangles: Vec<[u32; 3]> = places.iter().map(in_cloud).collect();
    let longest_side = |triangle: &[u32; 3]| {
        let [a, b, c] = triangle.map(|corner| Vec3::from(positions[corner as usize]));
        f64::from(a.distance(b).max(b.distance(c)).max(c.distance(a)))
    };
    let mut sides: Vec<f64> = triangles.iter().map(longest_side).collect();
    let usual = quantile(&mut sides, MOST_TRIANGLES).unwrap_or(0.0);
    triangles.retain(|triangle| longest_side(triangle) <= HOLE_FACTOR * usual);
    triangles
}
