//! A flat cloud raised into a surface.

use glam::Vec3;

/// How high a surface rises, in the cloud's radii.
const SURFACE_HEIGHT: f32 = 1.15;
/// Heights are cut off here, where 1 is the top.
const GREATEST_HEIGHT: f32 = 1.3;
/// The height that stays in the cloud's plane.
const LEVEL_HEIGHT: f32 = 0.4;
/// Normals are averaged over neighbours, since the slivers of a random sample would glitter.
const SMOOTHING_PASSES: usize = 2;

pub(crate) struct Surface {
    pub(crate) triangles: Vec<[u32; 3]>,
    pub(crate) normals: Vec<[f32; 3]>,
}

impl Surface {
    /// Leaves out the triangles that have a corner with no finite height.
    pub(super) fn new(positions: &[[f32; 3]], triangles: &[[u32; 3]], heights: &[f32]) -> Self {
        let has_height = |&corner: &u32| heights[corner as usize].is_finite();
        let triangles: Vec<[u32; 3]> = triangles
            .iter()
            .copied()
            .filter(|corners| corners.iter().all(has_height))
            .collect();
        Self {
            normals: smooth_normals(positions, &triangles),
            triangles,
        }
    }
}

/// Flat positions raised to `heights`, where 1 is the top.
pub(super) fn raised(positions: &[[f32; 3]], heights: &[f32]) -> Vec<[f32; 3]> {
    positions
        .iter()
        .zip(heights)
        .map(|(&[x, y, _], &height)| [x, y, z_of(height)])
        .collect()
}

fn z_of(height: f32) -> f32 {
    let height = if height.is_finite() {
        height.clamp(0.0, GREATEST_HEIGHT)
    } else {
        0.0
    };
    SURFACE_HEIGHT * (height - LEVEL_HEIGHT)
}

fn smooth_normals(positions: &[[f32; 3]], triangles: &[[u32; 3]]) -> Vec<[f32; 3]> {
    let mut normals = sum_at_corners(positions.len(), triangles, |corners| {
        upward_normal(corners.map(|corner| Vec3::from(positions[corner])))
    });
    for _ in 0..SMOOTHING_PASSES {
        normals = sum_at_corners(positions.len(), triangles, |corners| {
            corners.iter().map(|&corner| normals[corner]).sum()
        });
    }
    normals
        .iter()
        .map(|normal| normal.normalize_or(Vec3::Z).to_array())
        .collect()
}

/// Its length is in proportion to the triangle's area.
fn upward_normal([a, b, c]: [Vec3; 3]) -> Vec3 {
    let normal = (b - a).cross(c - a);
    normal * normal.z.signum()
}

/// For each of `len` points, the sum of a vector over the triangles that meet there.
fn sum_at_corners(
    len: usize,
    triangles: &[[u32; 3]],
    vector_of: impl Fn([usize; 3]) -> Vec3,
) -> Vec<Vec3> {
    let mut sums = vec![Vec3::ZERO; len];
    for triangle in triangles {
        let corners = triangle.map(|corner| corner as usize);
        let vector = vector_of(corners);
        for corner in corners {
            sums[corner] += vector;
        }
    }
    sums
}
