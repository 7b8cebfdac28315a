//! Work that stops at a radius or at a goal gives what a solve of the whole cloud does.

use crate::*;
use peikonal::cloud::Shape;
use peikonal::graph::EdgeRule;
use peikonal::ndarray::{Array2, Axis, concatenate};
use peikonal::solve::EdgeCost;
use peikonal::*;

const DIJKSTRA: Method = Method::Dijkstra(EdgeCost::Length);
const METHODS: [Method; 2] = [DIJKSTRA, Method::PEikonal(1.0)];

fn by(method: Method) -> LengthOptions {
    let mut options = LengthOptions::default();
    options.method = method;
    options
}

/// A wavy square whose vertices are off their grid.
fn wavy_mesh(side: usize) -> Cloud {
    let points = Array2::from_shape_fn((side * side, 3), |(vertex, axis)| {
        let aside = 0.3 * (vertex as f64 * 12.9898).sin();
        let [x, y] = [vertex % side, vertex / side].map(|step| (step as f64 + aside) / side as f64);
        // In millimetres, so that a step is far longer than 1.
        1000.0 * [x, y, 0.2 * (6.0 * x).sin() * (5.0 * y).cos()][axis]
    });
    let side = side as u32;
    let corners = (0..side * (side - 1)).filter(|corner| corner % side < side - 1);
    let square = |at: u32| [[at, at + 1, at + side], [at + 1, at + side + 1, at + side]];
    let faces = Vec::from_iter(corners.flat_map(square));
    Cloud::new(points).unwrap().with_faces(&faces).unwrap()
}

/// Between two values, so that rounding puts no point on the other side.
fn radius_holding(count: usize, values: &[f64]) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted[count].midpoint(sorted[count + 1])
}

#[track_caller]
fn assert_stops_at(radius: f64, part: &Distances, whole: &Distances) {
    for (point, (&found, &wanted)) in part.values().iter().zip(whole.values()).enumerate() {
        if wanted > radius {
            assert_eq!(found, f64::INFINITY, "{point} at {wanted}");
        } else {
            assert!(
                (found - wanted).abs() <= 1e-9 * radius,
                "{found} for {wanted}"
            );
        }
    }
    let within = |point: &usize| whole.values()[*point] <= radius;
    for point in (0..whole.values().len()).filter(within).step_by(97) {
        assert_eq!(part.path(point), whole.path(point));
    }
    assert_eq!(part.warnings(), whole.warnings());
}

#[test]
fn lengths_up_to_a_radius_are_those_of_the_whole() {
    let roll = Shape::SwissRoll.sample(30_000, 0.01, 1).unwrap();
    let inputs = [
        (&roll, None),
        (&roll, Some(EdgeRule::Nearest(20))),
        (&wavy_mesh(110), None),
    ];
    for (cloud, rule) in inputs {
        let input = Input::from(cloud);
        for method in METHODS {
            let mut options = by(method);
            options.setup.graph.rule = rule;
            let whole = find_lengths(&input, 5000, &options, &go()).unwrap();
            for count in [3, 6000] {
                let radius = radius_holding(count, whole.values());
                options.up_to = Some(radius);
                let part = find_lengths(&input, 5000, &options, &go()).unwrap();
                assert_stops_at(radius, &part, &whole);
            }
        }
    }
}

#[test]
fn distances_up_to_a_radius_are_those_of_the_whole() {
    let disc = Input::from(&Shape::Disc.sample(3000, 0.0, 1).unwrap());
    for method in [DIJKSTRA, Method::PEikonal(1.0), Method::PEikonal(1.5)] {
        let mut options = DistanceOptions::default();
        options.method = method;
        options.alpha = 1.0;
        let whole = find_distances(&disc, 0, &options, &go()).unwrap();
        let radius = radius_holding(400, whole.values());
        options.up_to = Some(radius);
        let part = find_distances(&disc, 0, &options, &go()).unwrap();
        assert_stops_at(radius, &part, &whole);
        assert_eq!(part.solution().unreachable(), 3000 - 401);
        for wrong in [-1.0, f64::NAN] {
            options.up_to = Some(wrong);
            assert_error_says(find_distances(&disc, 0, &options, &go()), "0 or more");
        }
    }
}

#[test]
fn a_neck_is_reported_only_if_it_lies_within_the_radius() {
    let scan = Input::from(&Shape::Horseshoe.sample(8000, 0.003, 1).unwrap());
    let mut options = by(DIJKSTRA);
    let whole = find_lengths(&scan, 0, &options, &go()).unwrap();
    let neck = &whole.necks()[0];
    let to_the_neck = whole.values()[neck.ends[0]];

    options.up_to = Some(0.3 * to_the_neck);
    let short = find_lengths(&scan, 0, &options, &go()).unwrap();
    assert!(short.necks().is_empty() && !short.is_doubtful());

    options.up_to = Some(3.0 * to_the_neck);
    let past = find_lengths(&scan, 0, &options, &go()).unwrap();
    assert_eq!(&past.necks()[0], neck);
    assert!(past.is_doubtful());
}

#[test]
fn a_measurement_has_the_lengths_of_a_whole_solve() {
    let roll = Shape::SwissRoll.sample(60_000, 0.02, 1).unwrap();
    // On a mesh, a measurement is the more exact of the two.
    for (cloud, tolerances) in [(roll, [1e-12, 5e-4]), (wavy_mesh(110), [1e-3; 2])] {
        let input = Input::from(&cloud);
        let whole = METHODS.map(|method| find_lengths(&input, 0, &by(method), &go()).unwrap());
        for target in (1..cloud.len()).step_by(cloud.len() / 12) {
            let route = find_route(&input, [0, target], &by(DIJKSTRA), &go()).unwrap();
            let found = [route.length(), route.p_eikonal()];
            for ((found, whole), tolerance) in found.into_iter().zip(&whole).zip(tolerances) {
                let wanted = whole.values()[target];
                assert!(
                    (found / wanted - 1.0).abs() < tolerance,
                    "{found} for {wanted}"
                );
            }
            assert!(!route.is_doubtful());
        }
    }
}

#[test]
fn a_pile_of_failed_returns_changes_no_length() {
    let dome = Shape::HalfSphere.sample(3000, 0.0, 1).unwrap().points();
    let with_zeros = |count: usize| {
        let points = concatenate![Axis(0), dome, Array2::zeros((count, 3))];
        find_lengths(&points, 0, &LengthOptions::default(), &go()).unwrap()
    };
    let [one, pile] = [1, 20_000].map(with_zeros);
    for (found, wanted) in pile.values().iter().zip(&one.values()[..3000]) {
        assert!(
            (found - wanted).abs() <= 2e-3 * wanted,
            "{found} for {wanted}"
        );
    }
    assert_eq!(pile.is_doubtful(), one.is_doubtful());
}
