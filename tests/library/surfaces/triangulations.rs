//! One surface gives the same lengths, however it is cut into triangles and written down.

use super::{METHODS, Specimen, cloud_of};
use crate::{distance, go};
use glam::{DQuat, DVec3};
use peikonal::{LengthOptions, Origin, WarningKind, find_lengths, find_route};
use proptest::prelude::*;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use std::f64::consts::{PI, TAU};

type Triangle = [[f64; 2]; 3];

/// A strip of panels, each one unit square, with a fold of its own angle before each.
struct Screen {
    headings: Vec<f64>,
}

impl Screen {
    fn new(folds: &[f64]) -> Self {
        let turn = |heading: &mut f64, fold: &f64| {
            *heading = (*heading + fold).clamp(-1.3, 1.3);
            Some(*heading)
        };
        let headings = folds.iter().scan(0.0, turn).collect();
        Self { headings }
    }

    fn bend(&self, [along, up]: [f64; 2]) -> DVec3 {
        let panel = |(start, heading): (u32, &f64)| {
            (along - f64::from(start)).clamp(0.0, 1.0)
                * DVec3::new(heading.cos(), heading.sin(), 0.0)
        };
        (0..).zip(&self.headings).map(panel).sum::<DVec3>() + up * DVec3::Z
    }

    /// Each panel by itself, so that the vertices of one lie on the sides of the next.
    fn triangles(&self, random: &mut Pcg64) -> Vec<Triangle> {
        let mut all = Vec::new();
        for start in (0u32..).take(self.headings.len()).map(f64::from) {
            let count = random.random_range(1..60);
            let panel = match random.random_range(0..4) {
                0 => strips(count),
                1 => Vec::from_iter(strips(count).iter().map(|own| own.map(|[x, y]| [y, x]))),
                2 => fan(count),
                _ => split_at_random(count, random),
            };
            all.extend(panel.iter().map(|own| own.map(|[x, y]| [start + x, y])));
        }
        all
    }
}

/// Of the unit square, as the next two are.
fn strips(count: u32) -> Vec<Triangle> {
    let strip = |step: u32| {
        let [low, high] = [step, step + 1].map(|step| f64::from(step) / f64::from(count));
        [
            [[low, 0.0], [high, 0.0], [high, 1.0]],
            [[low, 0.0], [high, 1.0], [low, 1.0]],
        ]
    };
    (0..count).flat_map(strip).collect()
}

fn fan(count: u32) -> Vec<Triangle> {
    let blades = |step: u32| {
        let [low, high] = [step, step + 1].map(|step| f64::from(step) / f64::from(count));
        [
            [[0.0, 0.0], [1.0, low], [1.0, high]],
            [[0.0, 0.0], [high, 1.0], [low, 1.0]],
        ]
    };
    (0..count).flat_map(blades).collect()
}

/// Makes slivers, with no regard for their angles.
fn split_at_random(count: u32, random: &mut Pcg64) -> Vec<Triangle> {
    let mut triangles = strips(1);
    for _ in 0..count {
        let [a, b, c] = triangles.swap_remove(random.random_range(0..triangles.len()));
        let [u, v] = [(); 2].map(|()| random.random_range(0.1..0.45));
        let inner = [0, 1].map(|axis| a[axis] + u * (b[axis] - a[axis]) + v * (c[axis] - a[axis]));
        triangles.extend([[a, b, inner], [b, c, inner], [c, a, inner]]);
    }
    triangles
}

/// Every triangle has corners of its own, as in an STL file.
fn soup(triangles: &[Triangle], bend: impl FnMut([f64; 2]) -> [f64; 3]) -> Specimen {
    let face = |face: u32| [0, 1, 2].map(|corner| 3 * face + corner);
    let faces = Vec::from_iter((0..triangles.len() as u32).map(face));
    Specimen::new(triangles.as_flattened().to_vec(), bend).with_faces(&faces)
}

proptest! {
    #![proptest_config(crate::seeded(60))]

    #[test]
    fn lengths_outlast_retriangulating_unwelding_moving_and_scaling(
        folds in prop::collection::vec(-2.0..2.0, 1..6),
        seed: u64,
        power in -99..98,
        turn in prop::array::uniform3(-2.0..2.0),
        shift in prop::array::uniform3(-30.0..30.0),
    ) {
        let mut random = Pcg64::seed_from_u64(seed);
        let screen = Screen::new(&folds);
        let scale = 10f64.powi(power);
        let turn = DQuat::from_scaled_axis(turn.into());
        let placed = |flat: [f64; 2]| (scale * (turn * screen.bend(flat) + DVec3::from(shift))).to_array();
        let triangles = screen.triangles(&mut random);
        let mut rounded = |value: f64| value * (1.0 + random.random_range(-4.0..4.0) * f64::EPSILON);
        let mesh = soup(&triangles, |flat| placed(flat).map(&mut rounded));

        let source = random.random_range(0..mesh.flat.len());
        for (method, limit) in METHODS.into_iter().zip([0.002, 0.01]) {
            let found = mesh.measure(source, method, |_| {});
            prop_assert!(!found.is_doubtful(), "{:?}", found.warnings());
            for (place, length) in mesh.flat.iter().zip(found.values()) {
                let exact = distance(place, &mesh.flat[source]);
                let error = (length / scale - exact).abs();
                prop_assert!(error <= limit * exact + 1e-9, "{method:?}: {error} in {exact}");
            }
        }

        let ends = [(); 2].map(|()| [random.random_range(0.0..folds.len() as f64), random.random()]);
        let route = find_route(&mesh.cloud, ends.map(placed), &LengthOptions::default(), &go()).unwrap();
        let line = Vec::from_iter(route.polyline().outer_iter().map(|row| row.to_vec()));
        let drawn: f64 = line.windows(2).map(|step| distance(&step[0], &step[1])).sum();
        for length in [route.length(), drawn] {
            prop_assert!((length / scale / distance(&ends[0], &ends[1]) - 1.0).abs() < 1e-4);
        }
    }
}

/// An open pipe of length 3, whose triangles run all along it. Flat places are the angle and the height.
fn pipe(sides: u32) -> Specimen {
    let stretched = |triangle: &Triangle| triangle.map(|[x, y]| [TAU * x - PI, 3.0 * y]);
    let triangles = Vec::from_iter(strips(sides).iter().map(stretched));
    soup(&triangles, |[angle, height]| {
        [angle.cos(), angle.sin(), height]
    })
}

#[test]
fn a_pipe_of_long_triangles_is_measured_round_its_wall() {
    for sides in [64, 128, 2000] {
        let middle = 6 * sides as usize / 2;
        pipe(sides).assert_within(middle, [0.05, 0.05]);
    }
}

#[test]
fn a_fan_of_many_corners_is_crossed_in_straight_lines() {
    soup(&fan(5000), |[x, y]| [x, y, 0.0]).assert_within(1, [0.01, 0.01]);
}

#[test]
fn the_rim_is_the_whole_of_each_open_side_however_small_the_hole() {
    // A frame round a pinhole, with one vertex half way between the two.
    let (outer, inner) = (1.0, 0.001);
    let corner = |size: f64, turn: usize| {
        let [x, y] = [[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]][turn % 4];
        [size * x, size * y]
    };
    let side = |turn: usize| {
        let [a, b] = [turn, turn + 1].map(|turn| corner(outer, turn));
        let [d, c] = [turn, turn + 1].map(|turn| corner(inner, turn));
        let share = [0.3, 0.8][turn % 2];
        let middle = [0, 1].map(|axis| share * (a[axis] + b[axis]) / 2.0);
        [
            [a, b, middle],
            [b, c, middle],
            [c, d, middle],
            [d, a, middle],
        ]
    };
    let frame = soup(&Vec::from_iter((0..4).flat_map(side)), |[x, y]| [x, y, 0.0]);
    for method in METHODS {
        let mut options = LengthOptions::default();
        options.method = method;
        let found = find_lengths(&frame.cloud, Origin::Rim, &options, &go()).unwrap();
        for ([x, y], length) in frame.flat.iter().zip(found.values()) {
            let out = x.abs().max(y.abs());
            let exact = f64::min(outer - out, out - inner);
            assert!(
                (length - exact).abs() < 1e-4,
                "{method:?}: {length} for {exact}"
            );
        }
    }
}

#[test]
fn a_closed_mesh_has_no_rim() {
    let corners = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    let faces = [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]];
    let solid = cloud_of(&corners).with_faces(&faces).unwrap();
    let error = find_lengths(&solid, Origin::Rim, &LengthOptions::default(), &go()).unwrap_err();
    assert!(error.to_string().contains("closed, so it has no rim"));
}

/// Two unit squares side by side, `gap` apart, with `shift` added and each number written by `write`.
fn two_squares(gap: f64, shift: f64, write: impl Fn(f64) -> f64) -> Specimen {
    let second = strips(3)
        .into_iter()
        .map(|own| own.map(|[y, x]| [1.0 + gap + x, y]));
    let triangles = Vec::from_iter(strips(2).into_iter().chain(second));
    soup(&triangles, |[x, y]| {
        [x + shift, 0.8 * y + 0.123_456_789, 0.6 * y].map(&write)
    })
}

#[test]
fn a_gap_is_closed_only_if_the_numbers_could_not_have_told_it() {
    let is_whole =
        |mesh: Specimen| mesh.measure(0, METHODS[0], |_| {}).solution().unreachable() == 0;
    let single = |value: f64| f64::from(value as f32);
    let five_places = |value: f64| (value * 1e5).round() / 1e5;
    let step_at_a_thousand = 2f64.powi(-14);
    assert!(is_whole(two_squares(step_at_a_thousand, 1000.0, single)));
    assert!(!is_whole(two_squares(step_at_a_thousand, 0.0, single)));
    assert!(!is_whole(two_squares(
        step_at_a_thousand,
        1000.0,
        |value| value
    )));
    assert!(is_whole(two_squares(1e-5, 0.987_654, five_places)));
    assert!(!is_whole(two_squares(1e-4, 0.987_654, five_places)));
}

#[test]
fn what_was_joined_is_said_and_can_be_left_open() {
    let mesh = two_squares(0.0, 0.0, |value| value);
    let kinds = |keep_seams: bool| {
        let found = mesh.measure(0, METHODS[0], |options| {
            options.setup.graph.keep_seams = keep_seams
        });
        Vec::from_iter(found.typed_warnings().iter().map(|warning| warning.kind()))
    };
    assert_eq!(kinds(false), [WarningKind::Mended]);
    assert_eq!(kinds(true), [WarningKind::Pieces, WarningKind::Unreached]);
}
