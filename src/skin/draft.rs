//! A coarse copy of a skin, by merging the vertices in each cell of a grid.

use super::normals::area_vector;
use glam::{IVec3, Vec3};
use std::collections::HashMap;

/// About what software OpenGL draws in a third of a frame.
const DRAFT_TRIANGLES: usize = 7000;
/// A skin with fewer triangles than this needs no draft.
const FEWEST_TO_COARSEN: usize = 3 * DRAFT_TRIANGLES;
/// How many triangles a grid makes of a piece of surface as large as a cell's side.
const TRIANGLES_PER_CELL_AREA: f32 = 2.8;
/// In the cloud's radii. A larger triangle reaches a stray, and says nothing of the surface's area.
const LARGEST_COUNTED_AREA: f32 = 1.0;

/// Between the same vertices. None where `triangles` are few already.
pub(super) fn draft_triangles(positions: &[[f32; 3]], triangles: &[[u32; 3]]) -> Vec<[u32; 3]> {
    if triangles.len() < FEWEST_TO_COARSEN {
        return Vec::new();
    }
    let mut area = 0.0;
    let mut is_used = vec![false; positions.len()];
    for &triangle in triangles {
        let own_area = area_vector(positions, triangle).length() / 2.0;
        area += f64::from(own_area.min(LARGEST_COUNTED_AREA));
        for corner in triangle {
            is_used[corner as usize] = true;
        }
    }
    let side = (TRIANGLES_PER_CELL_AREA * area as f32 / DRAFT_TRIANGLES as f32).sqrt();
    let stand_ins = stand_ins(positions, &is_used, side);
    let mut draft = Vec::new();
    for triangle in triangles {
        let mut corners = triangle.map(|corner| stand_ins[corner as usize]);
        corners.sort_unstable();
        if corners[0] != corners[1] && corners[1] != corners[2] {
            draft.push(corners);
        }
    }
    draft.sort_unstable();
    draft.dedup();
    draft
}

/// For each used vertex, the one that is nearest the middle of its cell.
fn stand_ins(positions: &[[f32; 3]], is_used: &[bool], side: f32) -> Vec<u32> {
    let in_cells = |vertex: usize| Vec3::from(positions[vertex]) / side;
    let off_middle = |vertex: usize| in_cells(vertex).distance_squared(in_cells(vertex).round());
    let mut numbers: HashMap<IVec3, usize> = HashMap::new();
    let mut chosen: Vec<usize> = Vec::new();
    let mut cells = vec![0; positions.len()];
    for vertex in (0..positions.len()).filter(|&vertex| is_used[vertex]) {
        let key = in_cells(vertex).round().as_ivec3();
        let cell = *numbers.entry(key).or_insert(chosen.len());
        cells[vertex] = cell;
        match chosen.get_mut(cell) {
            None => chosen.push(vertex),
            Some(best) if off_middle(vertex) < off_middle(*best) => *best = vertex,
            Some(_) => {}
        }
    }
    cells.into_iter().map(|cell| chosen[cell] as u32).collect()
}
