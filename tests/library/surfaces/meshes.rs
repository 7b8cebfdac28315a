//! Points with faces.

use super::{METHODS, Specimen, cloud_of};
use crate::go;
use peikonal::graph::EdgeRule;
use peikonal::{LengthOptions, find_lengths};
use proptest::prelude::*;
use std::f64::consts::TAU;

impl Specimen {
    pub fn with_faces(mut self, faces: &[[u32; 3]]) -> Self {
        self.cloud = self.cloud.with_faces(faces).unwrap();
        self
    }

    /// The Delaunay triangles of the flat places.
    pub fn meshed(self) -> Self {
        let point = |&[x, y]: &[f64; 2]| delaunator::Point { x, y };
        let places: Vec<_> = self.flat.iter().map(point).collect();
        let corners = delaunator::triangulate(&places).triangles;
        let (triangles, _) = corners.as_chunks::<3>();
        let faces: Vec<[u32; 3]> = triangles
            .iter()
            .map(|face| face.map(|corner| corner as u32))
            .collect();
        self.with_faces(&faces)
    }
}

pub fn grid(along: u32, across: u32) -> Vec<[f64; 2]> {
    let place = |point: u32| [f64::from(point / across), f64::from(point % across)];
    (0..along * across).map(place).collect()
}

/// Out, up by one, and back: only the faces tell the two sheets from a solid.
fn folded_strip() -> Specimen {
    let fold = |[along, across]: [f64; 2]| {
        if along <= 80.0 {
            [along, across, 0.0]
        } else {
            [161.0 - along, across, 1.0]
        }
    };
    Specimen::new(grid(162, 60), fold).meshed()
}

/// As CAD programs mesh a part: dense circles, and long thin triangles between them.
pub fn plate() -> Specimen {
    let mut places = vec![[0.0, 0.0], [100.0, 0.0], [100.0, 60.0], [0.0, 60.0]];
    for [x, y] in [[15.0, 15.0], [85.0, 15.0], [50.0, 45.0]] {
        for step in 0..200 {
            let angle = TAU * f64::from(step) / 200.0;
            places.push([x + 4.0 * angle.cos(), y + 4.0 * angle.sin()]);
        }
    }
    Specimen::new(places, |[x, y]| [x, y, 0.0]).meshed()
}

#[test]
fn faces_say_what_is_joined_unless_they_are_ignored() {
    let strip = folded_strip();
    strip.assert_within(0, [0.5, 1.0]);
    strip.assert_withstands_wrong_edges(0);
    strip.assert_paths_are_true(0, 0.01);
    let bare = strip.measure(0, METHODS[0], |options| {
        options.setup.graph.ignore_faces = true
    });
    assert_eq!(bare.graph().recipe().rule, EdgeRule::Surface);
    assert!(strip.error(0, &bare) > 20.0);
}

#[test]
fn paths_cross_long_thin_triangles() {
    plate().assert_within(4, [0.5, 1.0]);
}

#[test]
fn opposite_corners_of_a_cube_are_root_five_apart_over_its_faces() {
    let corner = |bits: u32| [0, 1, 2].map(|axis| f64::from(bits >> axis & 1));
    let squares = [
        [0, 1, 3, 2],
        [4, 5, 7, 6],
        [0, 1, 5, 4],
        [2, 3, 7, 6],
        [0, 2, 6, 4],
        [1, 3, 7, 5],
    ];
    let faces = squares.map(|[a, b, c, d]| [[a, b, c], [a, c, d]]);
    let corners: Vec<[f64; 3]> = (0..8).map(corner).collect();
    let cube = cloud_of(&corners).with_faces(faces.as_flattened()).unwrap();
    for method in METHODS {
        let mut options = LengthOptions::default();
        options.method = method;
        let found = find_lengths(&cube, 0, &options, &go()).unwrap();
        assert!((found.values()[7] - 5f64.sqrt()).abs() < 1e-12);
        // The line goes over the middle of an edge, not through the cube.
        let line = found.polyline(7).unwrap();
        let is_on_a_face = |row: &[f64]| row.iter().any(|&value| value == 0.0 || value == 1.0);
        assert!(line.nrows() > 2);
        assert!(
            line.rows()
                .into_iter()
                .all(|row| is_on_a_face(row.as_slice().unwrap()))
        );
    }
}

#[test]
fn a_seam_of_repeated_vertices_is_closed() {
    let strip = folded_strip();
    let corners = strip.cloud.faces().as_flattened();
    let points: Vec<[f64; 3]> = corners
        .iter()
        .map(|&corner| strip.cloud.point(corner as usize).try_into().unwrap())
        .collect();
    let faces: Vec<[u32; 3]> = (0..corners.len() as u32)
        .step_by(3)
        .map(|first| [first, first + 1, first + 2])
        .collect();
    let soup = Specimen {
        cloud: cloud_of(&points),
        flat: corners
            .iter()
            .map(|&corner| strip.flat[corner as usize])
            .collect(),
    };
    soup.with_faces(&faces).assert_within(0, [0.5, 1.0]);
}

#[test]
fn degenerate_repeated_and_non_manifold_faces_and_unused_vertices_do_no_harm() {
    let sheet = Specimen::new(grid(12, 12), |[x, y]| [x, y, 0.0]).meshed();
    let mut faces = sheet.cloud.faces().to_vec();
    let [a, b, c] = faces[0];
    // A point, a line, a sliver along three vertices, a face turned over, and a fin.
    faces.extend([[5, 5, 5], [5, 6, 6], [60, 61, 62], [c, b, a], [65, 66, 144]]);
    let sheet = sheet
        .with_more_points(&[[5.0, 5.5, 2.0], [3.0, 3.0, 0.1]])
        .with_faces(&faces);
    sheet.assert_within(0, [0.5, 1.0]);
    let found = sheet.measure(0, METHODS[0], |_| {});
    let up_the_fin = 5f64.hypot(5.0) + 0.5f64.hypot(2.0);
    assert!((found.values()[144] / up_the_fin - 1.0).abs() < 0.005);
    assert_eq!(found.graph().graph().strays(), [145]);
    assert!((found.values()[145] - 18f64.sqrt()).abs() < 0.01);
}

#[test]
fn a_boundary_is_gone_round() {
    let sheet = Specimen::new(grid(21, 21), |[x, y]| [x, y, 0.0]).meshed();
    let is_in_slot = |face: &[u32; 3]| {
        face.iter()
            .all(|&corner| matches!(sheet.flat[corner as usize], [10.0..=11.0, ..=15.0]))
    };
    let faces: Vec<[u32; 3]> = sheet
        .cloud
        .faces()
        .iter()
        .copied()
        .filter(|face| !is_in_slot(face))
        .collect();
    let slotted = sheet.with_faces(&faces);
    let round_the_slot = 10f64.hypot(15.0) + 1.0 + 9f64.hypot(15.0);
    for method in METHODS {
        let length = slotted.measure(0, method, |_| {}).values()[20 * 21];
        assert!(
            (length / round_the_slot - 1.0).abs() < 0.02,
            "{method:?}: {length}"
        );
    }
}

proptest! {
    #![proptest_config(crate::seeded(300))]

    /// Coordinates from a small lattice make copies, lines and slivers common.
    #[test]
    fn any_points_and_faces_give_lengths_no_shorter_than_the_straight_line(
        lattice in prop::collection::vec(prop::array::uniform3(0..4u8), 1..70),
        corners in prop::collection::vec(prop::array::uniform3(any::<u32>()), 0..60),
    ) {
        let points: Vec<[f64; 3]> = lattice.iter().map(|point| point.map(f64::from)).collect();
        let faces: Vec<[u32; 3]> = corners.iter().map(|face| face.map(|corner| corner % points.len() as u32)).collect();
        let cloud = cloud_of(&points).with_faces(&faces).unwrap();
        for method in METHODS {
            let mut options = LengthOptions::default();
            options.method = method;
            options.setup.graph.until_connected = true;
            let found = find_lengths(&cloud, 0, &options, &go()).unwrap();
            for (index, point) in points.iter().enumerate() {
                let length = found.values()[index];
                prop_assert!(length.is_finite() && length >= crate::distance(point, &points[0]) - 1e-9);
                prop_assert!(*point != points[0] || length == 0.0);
            }
            prop_assert_eq!(found.path(points.len() - 1).pop(), Some(0));
        }
    }
}
