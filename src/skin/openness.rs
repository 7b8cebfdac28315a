//! Ambient occlusion: how much of the sky each side of a vertex sees.
//!
//! It does not depend on the camera, so it is found once, from shadow maps along a few axes.

use super::links::Links;
use super::triangle::FlatTriangle;
use crate::{Progress, Result};
use glam::{Mat3, Vec2, Vec3, Vec3Swizzles};
use rayon::prelude::*;

/// Each serves two opposite directions.
const AXES: usize = 24;
const MAP_SIDE: usize = 96;
/// In the cloud's radii.
const MAP_WIDTH: f32 = 2.2;
/// In a map's cells. A vertex is tested this far off the surface, so that it does not shade itself.
const CLEARANCE: f32 = 1.6;
const SMOOTHING_PASSES: usize = 4;
const GOLDEN_ANGLE: f32 = 2.399_963;

/// The first and the last surface along one axis.
struct ShadowMap {
    /// Into cells, with z along the axis.
    map_from_world: Mat3,
    axis: Vec3,
    /// The least and the greatest z in each cell.
    spans: Vec<[f32; 2]>,
}

impl ShadowMap {
    fn new(index: usize, positions: &[[f32; 3]], triangles: &[[u32; 3]]) -> Self {
        let height = (index as f32 + 0.5) / AXES as f32;
        let (sin, cos) = libm::sincosf(GOLDEN_ANGLE * index as f32);
        let axis = (Vec2::new(cos, sin) * (1.0 - height * height).sqrt()).extend(height);
        let (east, north) = axis.normalize().any_orthonormal_pair();
        let cells_per_radius = MAP_SIDE as f32 / MAP_WIDTH;
        let mut map = Self {
            map_from_world: Mat3::from_cols(east, north, axis).transpose() * cells_per_radius,
            axis,
            spans: vec![[f32::MAX, f32::MIN]; MAP_SIDE * MAP_SIDE],
        };
        for triangle in triangles {
            map.add(triangle.map(|corner| map.place(positions[corner as usize].into())));
        }
        map
    }

    #[inline(always)]
    fn place(&self, position: Vec3) -> Vec3 {
        self.map_from_world * position + Vec2::splat(MAP_SIDE as f32 / 2.0).extend(0.0)
    }

    fn add(&mut self, corners: [Vec3; 3]) {
        let Some(triangle) = FlatTriangle::new(corners.map(|corner| corner.xy())) else {
            return;
        };
        let heights = Vec3::from(corners.map(|corner| corner.z));
        let first = (triangle.low + 0.5).as_usizevec2();
        let end = (triangle.high + 0.5).as_usizevec2();
        for row in first.y..end.y.min(MAP_SIDE) {
            for column in first.x..end.x.min(MAP_SIDE) {
                let middle = Vec2::new(column as f32, row as f32) + 0.5;
                if let Some(weights) = triangle.weights_at(middle) {
                    let z = heights.dot(weights);
                    let [least, greatest] = &mut self.spans[row * MAP_SIDE + column];
                    *least = least.min(z);
                    *greatest = greatest.max(z);
                }
            }
        }
    }

    /// Whether nothing lies beyond `position`, along the axis or against it.
    #[inline(always)]
    fn is_open(&self, position: Vec3, is_along: bool) -> bool {
        let place = self.place(position);
        if place.xy().min_element() < 0.0 || place.xy().max_element() >= MAP_SIDE as f32 {
            return true;
        }
        let [least, greatest] = self.spans[place.y as usize * MAP_SIDE + place.x as usize];
        if is_along {
            place.z >= greatest
        } else {
            place.z <= least
        }
    }
}

/// From 0 to 1, on the normal's side and on the other. A vertex with no normal is open.
pub(super) fn openness(
    positions: &[[f32; 3]],
    normals: &[Vec3],
    triangles: &[[u32; 3]],
    links: &Links,
    progress: &Progress,
) -> Result<Vec<[f32; 2]>> {
    let map = |index| ShadowMap::new(index, positions, triangles);
    let maps: Vec<ShadowMap> = (0..AXES).into_par_iter().map(map).collect();
    let both_sides = |(&position, &normal): (&[f32; 3], &Vec3)| {
        progress.check()?;
        Ok([normal, -normal].map(|side| open_share(&maps, position.into(), side)))
    };
    let vertices = positions.par_iter().zip(normals);
    let mut shares: Vec<[f32; 2]> = vertices.map(both_sides).collect::<Result<_>>()?;
    for _ in 0..SMOOTHING_PASSES {
        let mean = |vertex| mean_around(vertex, &shares, normals, links);
        shares = (0..shares.len()).into_par_iter().map(mean).collect();
    }
    Ok(shares)
}

fn open_share(maps: &[ShadowMap], position: Vec3, normal: Vec3) -> f32 {
    let lifted = position + normal * (CLEARANCE * MAP_WIDTH / MAP_SIDE as f32);
    let mut open = 0.0;
    let mut total = 0.0;
    for map in maps {
        let facing = normal.dot(map.axis);
        total += facing.abs();
        if map.is_open(lifted, facing > 0.0) {
            open += facing.abs();
        }
    }
    if total > 0.0 { open / total } else { 1.0 }
}

fn mean_around(vertex: usize, shares: &[[f32; 2]], normals: &[Vec3], links: &Links) -> [f32; 2] {
    let mut sum = Vec2::from(shares[vertex]);
    let mut count = 1.0;
    for other in links.neighbours(vertex) {
        if normals[other].dot(normals[vertex]) > 0.0 {
            sum += Vec2::from(shares[other]);
            count += 1.0;
        }
    }
    (sum / count).into()
}
