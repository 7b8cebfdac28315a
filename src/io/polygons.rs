//! The faces that a file gave, and the triangles that they make on a cloud.

use crate::cloud::{Cloud, MOST_CORNERS, triangulate};
use crate::graph::position_of;
use crate::words::{count, counted};

/// Polygons whose corners are data rows, as the file has them: they may name rows that it lacks.
#[derive(Debug, Default)]
pub(super) struct Polygons {
    corners: Vec<u32>,
    /// Where each polygon's corners end.
    ends: Vec<usize>,
}

/// Stands for a corner that cannot be a row.
const NO_ROW: u32 = u32::MAX;

fn row(corner: f64) -> u32 {
    let row = corner as u32;
    if f64::from(row) == corner {
        row
    } else {
        NO_ROW
    }
}

impl Polygons {
    pub(super) fn push(&mut self, corners: impl Iterator<Item = f64>) {
        self.corners.extend(corners.map(row));
        self.ends.push(self.corners.len());
    }

    /// Each corner makes a triangle with the two before it, and a negative one starts a new strip.
    pub(super) fn push_strips(&mut self, corners: impl Iterator<Item = f64>) {
        let mut last_two = [-1.0; 2];
        for corner in corners {
            let [first, second] = last_two;
            let triangle = [first, second, corner];
            if !triangle.iter().any(|&corner| corner < 0.0) {
                self.push(triangle.into_iter());
            }
            last_two = [second, corner];
        }
    }

    /// Gives the cloud the triangles. A face at a skipped row is dropped with it; one that names a
    /// row past the file's `rows` is dropped with a warning.
    pub(super) fn add_to(&self, cloud: &mut Cloud, rows: usize, warnings: &mut Vec<String>) {
        if !(2..=3).contains(&cloud.dimensions()) {
            return;
        }
        let position = |point: u32| position_of(&cloud.points, point);
        let mut triangles = Vec::with_capacity(self.ends.len());
        let mut points = Vec::new();
        let mut out_of_range = 0;
        let mut most_corners = 0;
        let mut start = 0;
        for &end in &self.ends {
            let corners = &self.corners[start..end];
            start = end;
            most_corners = corners.len().max(most_corners);
            out_of_range += usize::from(corners.iter().any(|&corner| corner as usize >= rows));
            points.clear();
            let point_at = |&corner: &u32| Some(cloud.index_of_row(corner as usize)? as u32);
            points.extend(corners.iter().map_while(point_at));
            match points[..] {
                _ if points.len() < corners.len() => {}
                [a, b, c] => triangles.push([a, b, c]),
                _ => triangulate(&points, position, &mut triangles),
            }
        }
        if out_of_range > 0 {
            warnings.push(format!(
                "left out {} naming a vertex that the file lacks; if the surface has holes, \
                 export it again",
                counted(out_of_range, "face")
            ));
        }
        if most_corners > MOST_CORNERS {
            warnings.push(format!(
                "a face of {} corners was taken to be convex; if it is not, export triangles",
                count(most_corners)
            ));
        }
        triangles.retain(|[a, b, c]| a != b && b != c && c != a);
        cloud.faces = triangles.into();
    }
}
