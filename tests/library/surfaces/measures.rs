//! Girths, areas, isolines and a route's heights, against shapes whose measures are known.

use super::cloud_of;
use super::clouds::{jitter, scattered};
use crate::{distance, go};
use peikonal::analysis::GirthPlane;
use peikonal::cloud::{Cloud, Shape, Up};
use peikonal::{
    Area, Girth, LengthOptions, Origin, Result, Selection, WarningKind, find_area, find_girth,
    find_isolines, find_lengths, find_route,
};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use std::f64::consts::{PI, TAU};

/// A grid of so many cells, over the unit square of `place`.
fn mesh([along, across]: [u32; 2], place: impl Fn(f64, f64) -> [f64; 3]) -> Cloud {
    let (mut points, mut faces) = (Vec::new(), Vec::new());
    for row in 0..=across {
        for column in 0..=along {
            let corner = points.len() as u32;
            points.push(place(
                f64::from(column) / f64::from(along),
                f64::from(row) / f64::from(across),
            ));
            if row < across && column < along {
                let above = corner + along + 1;
                faces.extend([[corner, corner + 1, above], [corner + 1, above + 1, above]]);
            }
        }
    }
    cloud_of(&points).with_faces(&faces).unwrap()
}

fn scan(count: usize, noise: f64, place: impl Fn(f64, f64) -> [f64; 3]) -> Cloud {
    let exact = scattered(count, [1.0, 1.0])
        .into_iter()
        .map(|[u, v]| place(u, v));
    cloud_of(&Vec::from_iter(exact.map(jitter(noise))))
}

/// Of radius 1, from z = −3 to 3.
fn pipe(turn: f64, height: f64) -> [f64; 3] {
    [(TAU * turn).cos(), (TAU * turn).sin(), 6.0 * height - 3.0]
}

fn ball(turn: f64, height: f64) -> [f64; 3] {
    let [x, y, z] = pipe(turn, height);
    let radius = (1.0 - (z / 3.0).powi(2)).sqrt();
    [radius * x, radius * y, z / 3.0]
}

fn girth(cloud: &Cloud, place: [f64; 3], edit: impl Fn(&mut GirthPlane)) -> Result<Girth> {
    let mut plane = GirthPlane::default();
    edit(&mut plane);
    find_girth(cloud, place, &plane, &LengthOptions::default(), &go())
}

fn area(cloud: &Cloud, part: Option<&str>) -> Result<Area> {
    let part: Option<Selection> = part.map(|part| part.parse().unwrap());
    find_area(cloud, part.as_ref(), &LengthOptions::default(), &go())
}

#[track_caller]
fn assert_close(found: f64, exact: f64, percent: f64) {
    assert!(
        100.0 * (found / exact - 1.0).abs() <= percent,
        "{found} for {exact}"
    );
}

#[test]
fn a_pipe_has_its_girth_however_it_is_meshed_turned_moved_and_scaled() {
    let mut random = Pcg64::seed_from_u64(1);
    for _ in 0..12 {
        let cells = [random.random_range(3..200), random.random_range(1..30)];
        let scale = 10f64.powf(random.random_range(-6.0..6.0));
        let (sine, cosine) = random.random_range(0.0..TAU).sin_cos();
        let moved = |[x, y, z]: [f64; 3]| {
            [x + 900.0, y * cosine - z * sine, y * sine + z * cosine].map(|value| scale * value)
        };
        let cloud = mesh(cells, |u, v| moved(pipe(u, v)));
        let found = girth(
            &cloud,
            moved(pipe(0.0, random.random_range(0.2..0.8))),
            |_| {},
        )
        .unwrap();
        let sides = f64::from(cells[0]);
        assert_close(
            found.length(),
            scale * 2.0 * sides * (PI / sides).sin(),
            0.001,
        );
        assert_close(found.tape(), found.length(), 1e-6);
        assert_close(
            found.area(),
            scale * scale * sides / 2.0 * (TAU / sides).sin(),
            0.001,
        );
        assert_close(
            area(&cloud, None).unwrap().area(),
            6.0 * scale * found.length(),
            0.001,
        );
        assert!(found.gap_share() == 0.0 && !found.is_doubtful());
    }
}

#[test]
fn a_tape_spans_the_hollows_of_a_cross() {
    let outline = [
        [3, -1],
        [3, 1],
        [1, 1],
        [1, 3],
        [-1, 3],
        [-1, 1],
        [-3, 1],
        [-3, -1],
        [-1, -1],
        [-1, -3],
        [1, -3],
        [1, -1],
    ];
    let column = mesh([12, 1], |u, v| {
        let [x, y] = outline[(12.0 * u).round() as usize % 12].map(f64::from);
        [x, y, 40.0 * v]
    });
    let found = girth(&column, [2.0, 1.0, 20.0], |_| {}).unwrap();
    assert_close(found.length(), 24.0, 0.001);
    assert_close(found.tape(), 8.0 + 4.0 * 8f64.sqrt(), 0.001);
    assert_close(found.area(), 20.0, 0.001);
}

#[test]
fn no_plane_near_the_one_that_is_found_is_shorter_and_a_ball_keeps_its_great_circle() {
    let cone = mesh([200, 1], |u, v| {
        let [x, y, z] = pipe(u, v);
        [x * (1.0 + 0.15 * z), 0.7 * y * (1.0 + 0.15 * z), z]
    });
    let shortest = girth(&cone, [1.0, 0.0, 0.0], |_| {}).unwrap().length();
    for (back, aside) in (-4..=4).flat_map(|back| (-2..=2).map(move |aside| (back, aside))) {
        let normal = Some([0.12 * f64::from(back), 0.12 * f64::from(aside), 1.0]);
        let other = girth(&cone, [1.0, 0.0, 0.0], |plane| plane.normal = normal).unwrap();
        assert!(shortest <= other.length() * (1.0 + 1e-6), "{back}, {aside}");
    }
    assert_close(
        girth(&mesh([120, 200], ball), ball(0.1, 0.6), |_| {})
            .unwrap()
            .length(),
        TAU,
        0.2,
    );
    assert_close(
        girth(&scan(10_000, 0.005, ball), ball(0.1, 0.6), |_| {})
            .unwrap()
            .length(),
        TAU,
        1.0,
    );
}

#[test]
fn a_box_is_measured_squarely_round_from_any_place_or_else_doubted() {
    let corners =
        Vec::from_iter((0..8).map(|bits| [1, 2, 4].map(|bit| f64::from(bits & bit != 0))));
    let sides = [
        [0, 1, 3, 2],
        [4, 5, 7, 6],
        [0, 1, 5, 4],
        [2, 3, 7, 6],
        [0, 2, 6, 4],
        [1, 3, 7, 5],
    ];
    let faces = sides.map(|[a, b, c, d]| [[a, b, c], [a, c, d]]);
    let mut random = Pcg64::seed_from_u64(3);
    for [a, b, c] in [[2.0, 2.0, 2.0], [1.0, 2.0, 3.0], [2.0, 2.0, 8.0]] {
        let sized =
            |[x, y, z]: [f64; 3]| [a * x, 0.6 * b * y - 0.8 * c * z, 0.8 * b * y + 0.6 * c * z];
        let corners = Vec::from_iter(corners.iter().copied().map(sized));
        let cloud = cloud_of(&corners).with_faces(faces.as_flattened()).unwrap();
        // On each face, the shorter of the two ways round that cross it.
        for (axis, exact) in [(0, a + b), (1, a + b), (2, a + c)] {
            for _ in 0..20 {
                let mut place = [0; 3].map(|_| random.random_range(0.1..0.9));
                place[axis] = 0.0;
                let found = girth(&cloud, sized(place), |_| {}).unwrap();
                // On the end of a beam, a wedge is much shorter than the way round.
                let is_a_wedge = axis == 2 && c > a && found.is_doubtful();
                if !is_a_wedge {
                    assert_close(found.length(), 2.0 * exact, 0.01);
                    assert!(!found.is_doubtful());
                }
            }
        }
        for at_an_edge in [[0.0; 3], [0.01, 0.0, 0.01], [0.5, 0.0, 0.0]] {
            let found = girth(&cloud, sized(at_an_edge), |_| {}).unwrap();
            assert!(found.length() > 1.999 * (a + b), "{}", found.length());
        }
    }
}

#[test]
fn a_wide_cone_has_a_girth_that_is_doubted_until_its_plane_is_chosen() {
    let cone = mesh([100, 1], |u, v| {
        let [x, y, _] = pipe(u, v);
        [3.0 * v * x, 3.0 * v * y, 5.0 * v]
    });
    let place = [0.6, 0.0, 1.0];
    assert!(girth(&cone, place, |_| {}).unwrap().is_doubtful());
    let level = girth(&cone, place, |plane| plane.normal = Some([0.0, 0.0, 1.0])).unwrap();
    assert_close(level.length(), 0.6 * TAU, 0.1);
    assert!(!level.is_doubtful());
}

#[test]
fn a_girth_slides_upwards_and_tilts_its_far_side_up() {
    let tube = mesh([400, 1], pipe);
    let found = girth(&tube, [1.0, 0.0, 0.0], |plane| {
        (plane.slide, plane.tilt) = (0.5, [30.0, 0.0])
    })
    .unwrap();
    assert_close(found.area(), PI / 30f64.to_radians().cos(), 0.1);
    let heights = found.polyline().column(2).to_vec();
    assert_close(heights.iter().copied().fold(f64::MAX, f64::min), 0.5, 0.5);
    assert_close(
        heights.iter().copied().fold(f64::MIN, f64::max),
        0.5 + 2.0 * 30f64.to_radians().tan(),
        0.5,
    );
    assert!(girth(&tube, [1.0, 0.0, 0.0], |plane| plane.slide = 4.0).is_err());
    assert!(
        girth(&tube, [1.0, 0.0, 0.0], |plane| plane.normal =
            Some([0.0; 3]))
        .is_err()
    );
}

#[test]
fn noisy_scans_have_their_girths_and_areas_even_beside_another_limb() {
    let limbs = scan(16_000, 0.02, |u, v| {
        let [x, y, z] = pipe(2.0 * u, v);
        [x + 2.25 * (2.0 * u).floor(), y, z]
    });
    for turn in [0.0, 0.3] {
        let found = girth(&limbs, pipe(turn, 0.5), |_| {}).unwrap();
        assert_close(found.length(), TAU, 1.5);
        assert_close(found.area(), PI, 2.0);
    }
    assert_close(area(&limbs, None).unwrap().area(), 12.0 * TAU, 2.0);
    let whole = area(&scan(10_000, 0.01, ball), None).unwrap();
    assert_close(whole.area(), 4.0 * PI, 1.5);
    assert_close(whole.plan_area(), PI, 1.5);
}

#[test]
fn scan_lines_have_the_measures_of_their_surface() {
    let on_line = |point: usize| pipe((point % 600) as f64 / 600.0, (point / 600) as f64 / 39.0);
    let rings = cloud_of(&Vec::from_iter((0..24_000).map(on_line)));
    assert_close(
        girth(&rings, pipe(0.2, 0.51), |_| {}).unwrap().length(),
        TAU,
        0.5,
    );
    assert_close(area(&rings, None).unwrap().area(), 6.0 * TAU, 1.0);
}

#[test]
fn a_gap_is_spanned_and_stated_until_it_is_too_wide() {
    for kept in [0.9, 0.8] {
        let part = |u: f64, v: f64| pipe(kept * u, v);
        let chord = 2.0 * (PI * kept).sin();
        for cloud in [mesh([100, 5], part), scan(8000, 0.005, part)] {
            let found = girth(&cloud, pipe(0.3, 0.5), |_| {}).unwrap();
            assert_close(found.length(), kept * TAU + chord, 1.0);
            assert!((found.gap_share() - chord / found.length()).abs() < 0.03);
            assert!(
                found
                    .typed_warnings()
                    .iter()
                    .any(|warning| warning.kind() == WarningKind::Gaps)
            );
        }
    }
    let (half, hills) = (
        |u: f64, v: f64| pipe(0.55 * u, v),
        |u: f64, v: f64| [u, v, 0.1 * (9.0 * u).sin() * (7.0 * v).cos()],
    );
    for cloud in [
        mesh([50, 5], half),
        scan(4000, 0.005, half),
        mesh([40, 40], hills),
        scan(4000, 0.002, hills),
    ] {
        let refusal = girth(&cloud, [0.5, 0.5, 0.0], |_| {})
            .unwrap_err()
            .to_string();
        assert!(refusal.contains("does not close"), "{refusal}");
    }
}

#[test]
fn what_is_no_surface_has_no_girth_and_no_area() {
    let mut random = Pcg64::seed_from_u64(2);
    let solid = cloud_of(&Vec::from_iter((0..3000).map(|_| random.random())));
    let wide = Cloud::new(peikonal::ndarray::Array2::from_shape_fn((200, 5), |_| {
        random.random()
    }))
    .unwrap();
    for (cloud, words) in [
        (solid, "solid"),
        (Shape::Helix.sample(2000, 0.0, 1).unwrap(), "curve"),
        (wide, "two or three"),
    ] {
        for refusal in [
            girth(&cloud, [0.5; 3], |_| {}).unwrap_err(),
            area(&cloud, None).unwrap_err(),
        ] {
            assert!(refusal.to_string().contains(words), "{refusal}");
        }
    }
}

#[test]
fn an_outline_cuts_through_faces_and_between_points() {
    let slope = |u: f64, v: f64| [10.0 * u, 10.0 * v, 7.5 * u];
    for cloud in [mesh([1, 1], slope), scan(5000, 0.0, slope)] {
        let found = area(&cloud, Some("lasso:2,2,8,2,2,7")).unwrap();
        assert_close(found.plan_area(), 15.0, 0.3);
        assert_close(found.area(), 18.75, 0.3);
        let is_inside = |point: &[f64]| {
            point[0] > 2.0
                && point[1] > 2.0
                && (point[0] - 2.0) / 6.0 + (point[1] - 2.0) / 5.0 < 1.0
        };
        assert_eq!(
            found.point_count(),
            (0..cloud.len())
                .filter(|&point| is_inside(cloud.point(point)))
                .count()
        );
        assert!(area(&cloud, Some("box:20,20,30,30")).is_err());
    }
}

#[test]
fn a_route_has_its_legs_and_heights_along_the_axis_that_is_up() {
    let roof = mesh([2, 1], |u, v| {
        [8.0 * u, 10.0 * v, 3.0 - 6.0 * (u - 0.5).abs()]
    });
    let stops = [[0.0, 1.0, 0.0], [6.0, 1.0, 1.5], [6.0, 9.0, 1.5]];
    let mut options = LengthOptions::default();
    let route = find_route(&roof, stops, &options, &go()).unwrap();
    let [over, along] = route.legs() else {
        panic!()
    };
    let found = [
        over.length,
        over.horizontal,
        over.rise,
        along.length,
        route.horizontal(),
        route.rise(),
        route.steepest_slope(),
    ];
    for (found, exact) in
        found
            .into_iter()
            .zip([7.5, 6.0, 1.5, 8.0, 14.0, 1.5, 0.75f64.atan().to_degrees()])
    {
        assert_close(found, exact, 1e-6);
    }
    assert_eq!(route.along().len(), route.polyline().nrows());
    assert!(route.along().is_sorted());
    assert_close(route.along()[route.along().len() - 1], 15.5, 1e-6);
    options.up = Up::MinusY;
    assert_close(
        find_route(&roof, stops, &options, &go()).unwrap().rise(),
        -8.0,
        1e-6,
    );
}

#[test]
fn isolines_are_circles_on_two_triangles_and_on_a_scan() {
    let square = |u: f64, v: f64| [2.0 * u - 1.0, 2.0 * v - 1.0, 0.0];
    for cloud in [mesh([1, 1], square), scan(6000, 0.0, square)] {
        let (options, centre) = (LengthOptions::default(), [0.1, 0.0, 0.0]);
        let lengths = find_lengths(
            &cloud,
            Origin::Places(vec![centre.to_vec()]),
            &options,
            &go(),
        )
        .unwrap();
        let lines =
            find_isolines(&cloud, &lengths, &[0.6, 1.2, 9.0], &options.setup, &go()).unwrap();
        assert_eq!(
            Vec::from_iter(lines.iter().map(|line| line.level)),
            [0.6, 1.2, 1.2, 1.2, 1.2]
        );
        for line in &lines {
            for corner in line.polyline.rows() {
                assert_close(
                    distance(corner.as_slice().unwrap(), &centre),
                    line.level,
                    1.0,
                );
            }
        }
        let ring = &lines[0].polyline;
        assert_eq!(ring.row(0), ring.row(ring.nrows() - 1));
    }
}
