//! The direction that each vertex faces.

use super::links::Links;
use glam::Vec3;
use rayon::prelude::*;
use std::collections::VecDeque;

/// The cosine of the angle from a vertex's normal beyond which a face makes a crease of it.
const CREASE: f32 = 0.82;
/// Normals that agree this well are sure to be on one side.
const PARALLEL: f32 = 0.9;

/// Its length is twice the triangle's area.
pub(super) fn area_vector(positions: &[[f32; 3]], triangle: [u32; 3]) -> Vec3 {
    let [a, b, c] = triangle.map(|corner| Vec3::from(positions[corner as usize]));
    (b - a).cross(c - a)
}

/// The mean of the faces at each vertex, to either side. Files wind their faces both ways, so the
/// winding is not trusted.
pub(super) fn face_normals(positions: &[[f32; 3]], triangles: &[[u32; 3]]) -> Vec<Vec3> {
    let mut sums = vec![Vec3::ZERO; positions.len()];
    for &triangle in triangles {
        let area = area_vector(positions, triangle);
        for corner in triangle {
            let sum = &mut sums[corner as usize];
            *sum += area * area.dot(*sum).signum();
        }
    }
    sums.iter().map(|sum| sum.normalize_or_zero()).collect()
}

pub(super) fn without_creases(normals: &mut [Vec3], positions: &[[f32; 3]], faces: &[[u32; 3]]) {
    for &face in faces {
        let Some(facing) = area_vector(positions, face).try_normalize() else {
            continue;
        };
        for corner in face {
            let normal = &mut normals[corner as usize];
            if normal.dot(facing).abs() < CREASE {
                *normal = Vec3::ZERO;
            }
        }
    }
}

/// Flips normals so that neighbours point to the same side, crossing sharp bends last.
pub(super) fn turn_alike(normals: &mut [Vec3], links: &Links) {
    let mut is_turned = vec![false; normals.len()];
    // Each entry is a vertex and the one that it must agree with.
    let mut waiting = VecDeque::new();
    for start in 0..normals.len() {
        waiting.push_back((start, start));
        while let Some((vertex, model)) = waiting.pop_front() {
            if std::mem::replace(&mut is_turned[vertex], true) {
                continue;
            }
            let side = normals[vertex].dot(normals[model]).signum();
            normals[vertex] *= side;
            for other in links.neighbours(vertex).filter(|&other| !is_turned[other]) {
                if normals[other].dot(normals[vertex]).abs() > PARALLEL {
                    waiting.push_front((other, vertex));
                } else {
                    waiting.push_back((other, vertex));
                }
            }
        }
    }
}

pub(super) fn smoothed(mut normals: Vec<Vec3>, links: &Links, passes: usize) -> Vec<Vec3> {
    for _ in 0..passes {
        let vertices = (0..normals.len()).into_par_iter();
        normals = vertices
            .map(|vertex| mean_around(vertex, &normals, links))
            .collect();
    }
    normals
}

/// Of the normals at and next to `vertex` that point to its side.
pub(super) fn mean_around(vertex: usize, normals: &[Vec3], links: &Links) -> Vec3 {
    let own = normals[vertex];
    let around = links.neighbours(vertex).map(|other| normals[other]);
    let alike: Vec3 = around.filter(|normal| normal.dot(own) > 0.0).sum();
    (own + alike).normalize_or_zero()
}
