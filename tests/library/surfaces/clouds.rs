//! Points without faces.

use super::{METHODS, Specimen, cloud_of};
use crate::{distance, go};
use peikonal::analysis::intrinsic_dimension;
use peikonal::cloud::Cloud;
use peikonal::ndarray::Array2;
use peikonal::{LengthOptions, find_lengths};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_pcg::Pcg64;
use std::f64::consts::{PI, TAU};

fn random() -> Pcg64 {
    Pcg64::seed_from_u64(7)
}

/// Random places in a rectangle; the first is its corner.
pub fn scattered(count: usize, [width, height]: [f64; 2]) -> Vec<[f64; 2]> {
    let mut random = random();
    let mut place = || {
        [
            width * random.random::<f64>(),
            height * random.random::<f64>(),
        ]
    };
    let mut places: Vec<[f64; 2]> = (0..count).map(|_| place()).collect();
    places[0] = [0.0; 2];
    places
}

pub fn jitter(deviation: f64) -> impl FnMut([f64; 3]) -> [f64; 3] {
    let mut random = Pcg64::seed_from_u64(8);
    move |point| point.map(|value| value + deviation * random.sample::<f64, _>(StandardNormal))
}

/// Two sheets 0.1 apart, joined by a half turn.
fn fold([along, across]: [f64; 2]) -> [f64; 3] {
    const RADIUS: f64 = 0.05;
    let angle = ((along - 2.0) / RADIUS).clamp(0.0, PI);
    let back = (along - 2.0 - PI * RADIUS).max(0.0);
    [
        along.min(2.0) + RADIUS * angle.sin() - back,
        across,
        RADIUS * (1.0 - angle.cos()),
    ]
}

fn folded_sheet() -> Specimen {
    Specimen::new(scattered(6000, [4.1, 0.6]), fold)
}

fn dimension(cloud: &Cloud) -> usize {
    let found = find_lengths(cloud, 0, &LengthOptions::default(), &go()).unwrap();
    intrinsic_dimension(found.graph().graph()).unwrap()
}

#[test]
fn a_sparse_roll_keeps_its_turns_apart() {
    let angles = scattered(2500, [3.0 * PI, 21.0]);
    let turn = |angle: f64| 1.5 * PI + angle;
    let points: Vec<[f64; 3]> = angles
        .iter()
        .map(|&[angle, height]| {
            [
                turn(angle) * turn(angle).cos(),
                height,
                turn(angle) * turn(angle).sin(),
            ]
        })
        .collect();
    let arc = |turn: f64| (turn * turn.hypot(1.0) + turn.asinh()) / 2.0;
    let roll = Specimen {
        cloud: cloud_of(&points),
        flat: angles
            .iter()
            .map(|&[angle, height]| [arc(turn(angle)), height])
            .collect(),
    };
    roll.assert_within(0, [0.6, 0.6]);
    roll.assert_paths_are_true(0, 0.03);
}

#[test]
fn a_fold_is_followed_round_and_withstands_wrong_edges() {
    let sheet = folded_sheet();
    sheet.assert_within(0, [0.6, 0.6]);
    sheet.assert_withstands_wrong_edges(0);
}

#[test]
fn a_sharp_edge_is_crossed() {
    let corner = |[along, across]: [f64; 2]| [along.min(1.0), across, (along - 1.0).max(0.0)];
    Specimen::new(scattered(6000, [2.0, 1.0]), corner).assert_within(0, [1.0, 1.0]);
}

#[test]
fn a_thin_limb_is_followed_along() {
    let tube = |[along, round]: [f64; 2]| {
        [
            along,
            0.05 * (round / 0.05).cos(),
            0.05 * (round / 0.05).sin(),
        ]
    };
    let half_way_round = |[along, round]: [f64; 2]| {
        [
            along,
            if round > 0.05 * PI {
                round - 0.05 * TAU
            } else {
                round
            },
        ]
    };
    let places = scattered(2500, [3.0, 0.05 * TAU])
        .into_iter()
        .map(half_way_round);
    Specimen::new(places.collect(), tube).assert_within(0, [1.0, 1.0]);
}

#[test]
fn a_hole_is_gone_round() {
    let ring = peikonal::cloud::Shape::Ring;
    let cloud = ring.sample(6000, 0.0, 1).unwrap();
    for method in METHODS {
        let mut options = LengthOptions::default();
        options.method = method;
        let found = find_lengths(&cloud, 0, &options, &go()).unwrap();
        for (point, length) in found.values().iter().enumerate() {
            let exact = ring.geodesic(cloud.point(0), cloud.point(point)).unwrap();
            assert!(
                (length - exact).abs() < 0.05,
                "{method:?}: {length} for {exact}"
            );
        }
    }
}

#[test]
fn scan_lines_are_a_surface_at_any_spacing() {
    for ratio in [6.0, 12.0, 22.0, 25.0, 30.0, 36.0, 40.0, 50.0, 70.0, 150.0] {
        let step = 0.001;
        let places = (0..12_000).map(|point| {
            [
                step * f64::from(point % 800),
                ratio * step * f64::from(point / 800),
            ]
        });
        let mut jitter = jitter(0.1 * step);
        let wall = Specimen::new(places.collect(), |[x, z]| jitter([x, 0.0, z]));
        wall.assert_within(400, [2.0, 1.0]);
        assert_eq!(dimension(&wall.cloud), 2, "{ratio}");
    }
}

#[test]
fn density_may_vary_a_thousandfold() {
    let outwards = |[share, angle]: [f64; 2]| {
        [angle.cos(), angle.sin()].map(|value| value * 30f64.powf(1.0 - share))
    };
    let mut places: Vec<[f64; 2]> = scattered(6000, [1.0, TAU])
        .into_iter()
        .map(outwards)
        .collect();
    places.extend(
        scattered(400, [1.4; 2])
            .iter()
            .map(|place| place.map(|value| value - 0.7)),
    );
    let mut jitter = jitter(0.002);
    let ground = Specimen::new(places, |[x, y]| jitter([x, y, 0.0]));
    ground.assert_within(0, [0.6, 0.6]);
    assert!(
        ground
            .measure(0, METHODS[0], |_| {})
            .graph()
            .graph()
            .strays()
            .is_empty()
    );
}

#[test]
fn strays_are_marked_and_take_the_value_of_the_surface_nearby() {
    let mut jitter = jitter(0.005);
    let flat = scattered(5000, [1.5, 1.0]);
    let hovering: Vec<[f64; 3]> = (1..=40)
        .map(|point| [flat[point][0], flat[point][1], 0.1 + 0.002 * point as f64])
        .collect();
    let sheet = Specimen::new(flat, |[x, y]| jitter([x, y, 0.0])).with_more_points(&hovering);
    sheet.assert_within(0, [1.5, 1.5]);
    for method in METHODS {
        let found = sheet.measure(0, method, |_| {});
        assert_eq!(found.graph().graph().strays(), Vec::from_iter(5000..5040));
        for (stray, point) in (5000..).zip(&hovering) {
            let straight = distance(point, sheet.cloud.point(0));
            let expected = straight.max(found.values()[stray - 4999]);
            assert!(
                (found.values()[stray] - expected).abs() < 0.06,
                "{method:?} at {stray}"
            );
        }
    }
}

#[test]
fn copies_of_the_source_are_at_zero_and_a_wild_point_harms_nothing() {
    let mut more = vec![[0.0; 3]; 100];
    more.push([1e9, 0.0, 5e8]);
    let sheet =
        Specimen::new(scattered(2000, [1.0; 2]), |[x, y]| [x, y, 0.0]).with_more_points(&more);
    sheet.assert_within(0, [0.6, 0.6]);
    for method in METHODS {
        let found = sheet.measure(2050, method, |_| {});
        assert!(
            found.values()[2000..2100]
                .iter()
                .all(|&length| length == 0.0)
        );
        assert_eq!(found.values()[0], 0.0);
    }
}

#[test]
fn curves_and_solids_are_known_for_what_they_are() {
    let coil = |rise: f64| {
        let speed = rise.hypot(1.0);
        move |[arc, _]: [f64; 2]| [(arc / speed).cos(), (arc / speed).sin(), rise * arc / speed]
    };
    let even = (0..250).map(|point| [0.125 * f64::from(point), 0.0]);
    let tight = Specimen::new(even.collect(), coil(0.07));
    let mut jitter = jitter(0.003);
    let noisy = Specimen::new(scattered(6000, [7.0, 0.0]), |place| {
        jitter(coil(0.1)(place))
    });
    for curve in [tight, noisy] {
        curve.assert_within(0, [1.0, 2.0]);
        assert_eq!(dimension(&curve.cloud), 1);
    }

    let mut random = random();
    let solid = Cloud::new(Array2::from_shape_fn((3000, 3), |_| random.random())).unwrap();
    assert_eq!(dimension(&solid), 3);
    let mut options = LengthOptions::default();
    options.method = METHODS[0];
    let found = find_lengths(&solid, 0, &options, &go()).unwrap();
    let straight: f64 = (0..solid.len())
        .map(|point| distance(solid.point(0), solid.point(point)))
        .sum();
    assert!(found.values().iter().sum::<f64>() < 1.02 * straight);
}

#[test]
fn towns_are_a_map_and_the_corners_of_a_part_are_doubtful() {
    let centres = scattered(40, [10.0; 2]);
    let mut jitter = jitter(0.15);
    let mut towns: Vec<[f64; 3]> = scattered(500, [10.0; 2])
        .iter()
        .map(|&[x, y]| [x, y, 0.0])
        .collect();
    for &[x, y] in centres.iter().cycle().take(1500) {
        let [x, y, _] = jitter([x, y, 0.0]);
        towns.push([x, y, 0.0]);
    }
    assert_eq!(dimension(&cloud_of(&towns)), 2);

    let corners = super::meshes::plate().cloud.points().to_owned();
    let found = find_lengths(&corners, 4, &LengthOptions::default(), &go()).unwrap();
    assert_eq!(intrinsic_dimension(found.graph().graph()).unwrap(), 2);
    assert!(found.is_doubtful());
}

#[test]
fn cutting_suspects_leaves_a_clean_surface_alone_and_mends_a_corrupted_one() {
    let sheet = Specimen::new(scattered(2500, [2.0, 1.0]), |[x, y]| [x, y, 0.0]);
    let clean = sheet.measure(0, METHODS[0], |options| options.necks.width = 0);
    let cut = sheet.measure(0, METHODS[0], |options| options.cut_suspects = true);
    assert_eq!(cut.necks(), []);
    assert!(clean.values() == cut.values());
    let mended = sheet.measure(0, METHODS[0], |options| {
        options.cut_suspects = true;
        options.setup.corruption.edges = 20;
    });
    let corrupted = sheet.measure(0, METHODS[0], |options| options.setup.corruption.edges = 20);
    let [before, after] = [corrupted, mended].map(|found| sheet.error(0, &found));
    assert!(before > 10.0 && after < before / 5.0, "{before} to {after}");
}

#[test]
fn separate_sheets_stay_apart_until_asked_to_connect() {
    let mut places = scattered(3000, [2.0, 1.0]);
    for [along, _] in &mut places {
        *along += if *along > 1.0 { 0.5 } else { 0.0 };
    }
    let sheets = Specimen::new(places, |[x, y]| [x, y, 0.0]);
    let apart = sheets.measure(0, METHODS[0], |_| {});
    assert_eq!(apart.graph().components().count(), 2);
    let joined = sheets.measure(0, METHODS[0], |options| {
        options.setup.graph.until_connected = true
    });
    assert!(sheets.error(0, &joined) < 20.0);
}

#[test]
fn a_chain_of_pieces_is_connected_link_by_link() {
    let patch = scattered(60, [0.2; 2]);
    let mut points = Vec::new();
    for link in 0..40 {
        let angle = 1.5 * PI * f64::from(link) / 39.0;
        let place = |&[x, y]: &[f64; 2]| [10.0 * angle.cos() + x, 10.0 * angle.sin() + y, 0.0];
        points.extend(patch.iter().map(place));
    }
    let mut options = LengthOptions::default();
    options.method = METHODS[0];
    options.setup.graph.until_connected = true;
    let found = find_lengths(&cloud_of(&points), 0, &options, &go()).unwrap();
    let round_the_arc = 10.0 * 1.5 * PI;
    assert!((found.values()[39 * 60] / round_the_arc - 1.0).abs() < 0.05);
}

#[test]
fn from_a_stray_a_length_goes_straight_to_the_surface_and_then_along_it() {
    let sheet = Specimen::new(scattered(2000, [1.0; 2]), |[x, y]| [x, y, 0.0]);
    let sheet = sheet.with_more_points(&[[0.0, 0.0, 3.0]]);
    for method in METHODS {
        let found = sheet.measure(2000, method, |_| {});
        assert_eq!(found.values()[2000], 0.0);
        for (place, length) in sheet.flat.iter().zip(found.values()) {
            assert!(
                (length - 3.0 - place[0].hypot(place[1])).abs() < 0.03,
                "{method:?}"
            );
        }
    }
}
