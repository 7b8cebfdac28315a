//! The choices that the app makes about numbers: graphs, sources, classes and outliers.

use super::{distance, go, space};
use peikonal::analysis::{Candidates, Groups, depth_within, neighbour_ball, radius_ball, rim};
use peikonal::cloud::{Cloud, Labels, Shape};
use peikonal::graph::*;
use peikonal::ndarray::{Array2, Axis, array};
use peikonal::solve::Method;
use peikonal::{DepthOptions, DistanceOptions, find_depth, find_distances};

fn options(rule: EdgeRule) -> GraphOptions {
    let mut options = GraphOptions::default();
    options.rule = Some(rule);
    options
}

/// Two rows of evenly spaced points, `gap` apart end to end.
fn two_runs(each: usize, gap: f64) -> Cloud {
    let place = |(point, _)| point as f64 + if point < each { 0.0 } else { gap - 1.0 };
    Cloud::new(Array2::from_shape_fn((2 * each, 1), place)).unwrap()
}

#[test]
fn the_default_graph_follows_the_size_and_width_of_the_data() {
    let recipe = |cloud: &Cloud| default_graph(&space(cloud), false, &go()).unwrap();
    let disc = |points| Shape::Disc.sample(points, 0.0, 1).unwrap();
    let wide = Cloud::new(Array2::from_shape_fn((3000, 4), |(a, b)| (a * b) as f64)).unwrap();
    let expected = [
        (disc(300), 10, Kernel::Gaussian),
        (disc(1999), 20, Kernel::Gaussian),
        (wide, 20, Kernel::Gaussian),
        (disc(2000), 50, Kernel::Uniform),
        (disc(100_000), 100, Kernel::Uniform),
        (disc(100_001), 50, Kernel::Uniform),
    ];
    for (cloud, k, kernel) in expected {
        assert_eq!(recipe(&cloud).rule, EdgeRule::Nearest(k));
        assert_eq!(recipe(&cloud).kernel, kernel);
    }
}

#[test]
fn an_even_cloud_gets_the_ball_that_holds_as_many() {
    let disc = Shape::Disc.sample(10_000, 0.0, 1).unwrap();
    let rule = default_graph(&space(&disc), true, &go()).unwrap().rule;
    // A ball of radius 0.1 covers a hundredth of the unit disc.
    assert!(matches!(rule, EdgeRule::Epsilon(epsilon) if (epsilon - 0.1).abs() < 0.005));
}

#[test]
fn widening_stops_at_the_first_connected_graph() {
    let space = space(&two_runs(200, 6.0));
    let split = build_graph(&space, &options(EdgeRule::Epsilon(1.5)), &go()).unwrap();
    assert_eq!(split.components().count(), 2);
    let joined = widen_until_connected(&space, split, &go()).unwrap();
    assert_eq!(joined.components().count(), 1);
    let EdgeRule::Epsilon(epsilon) = joined.recipe().rule else {
        panic!("{:?}", joined.recipe());
    };
    assert!((6.0..6.0 * 1.3).contains(&epsilon), "{epsilon}");
}

#[test]
fn widening_gives_the_graph_back_where_nothing_connects() {
    let space = space(&two_runs(400, 1e6));
    let split = build_graph(&space, &options(EdgeRule::Nearest(4)), &go()).unwrap();
    let same = widen_until_connected(&space, split, &go()).unwrap();
    assert_eq!(same.recipe().rule, EdgeRule::Nearest(4));
    assert_eq!(same.components().count(), 2);
}

#[test]
fn the_rim_of_a_disc_is_all_round_its_edge_and_a_circle_has_none() {
    let disc = Shape::Disc.sample(6000, 0.0, 1).unwrap();
    let mut sectors = [0; 24];
    let found = rim(disc.points().view(), &space(&disc), &go()).unwrap();
    for &point in &found {
        let x = disc.point(point)[0];
        let y = disc.point(point)[1];
        if x.hypot(y) > 0.9 {
            sectors[((y.atan2(x) / std::f64::consts::TAU + 0.5) * 24.0) as usize % 24] += 1;
        }
    }
    // Beside a chance gap, a few inner points lean too.
    assert!(sectors.iter().sum::<usize>() * 100 >= found.len() * 95);
    assert!(sectors.iter().all(|&points| points > 0), "{sectors:?}");

    let on_circle = |(point, axis): (usize, usize)| {
        let turns = point as f64 / 2000.0 + axis as f64 / 4.0;
        (turns * std::f64::consts::TAU).cos()
    };
    let circle = Cloud::new(Array2::from_shape_fn((2000, 2), on_circle)).unwrap();
    let error = rim(circle.points().view(), &space(&circle), &go()).unwrap_err();
    assert!(error.to_string().contains("closed surface"));
}

#[test]
fn balls_hold_what_brute_force_finds() {
    let disc = Shape::Disc.sample(1500, 0.0, 2).unwrap();
    let space = space(&disc);
    let centres = [900, 4];
    let is_near = |point: usize| {
        let within = |&centre: &usize| distance(disc.point(point), disc.point(centre)) <= 0.2;
        centres.iter().any(within)
    };
    let expected: Vec<usize> = (0..disc.len()).filter(|&point| is_near(point)).collect();
    assert_eq!(radius_ball(&space, &centres, 0.2, &go()).unwrap(), expected);
    let graph = Graph::epsilon_ball(&space, 0.2, Kernel::Uniform, &go()).unwrap();
    assert_eq!(neighbour_ball(&graph, &centres).unwrap(), expected);

    let complete = Graph::epsilon_ball(&space, 3.0, Kernel::Uniform, &go()).unwrap();
    assert_eq!(neighbour_ball(&complete, &centres).unwrap(), [4, 900]);
    assert!(neighbour_ball(&graph, &[1500]).is_err());
    assert!(radius_ball(&space, &[0], -1.0, &go()).is_err());
}

#[test]
fn depth_within_a_class_is_the_depth_of_that_class_alone() {
    let moons = Shape::TwoMoons.sample(300, 0.1, 1).unwrap();
    let names = (0..300).map(|point| ["a", "b", ""][point % 3]);
    let classes = Labels::from_names(names);
    let points = moons.points();
    let graph = GraphOptions::default();
    let density = DensityOptions::default();
    let groups = Groups::of_classes(
        points.view(),
        &classes,
        Metric::Euclidean,
        &graph,
        &density,
        &go(),
    );
    let method = Method::PEikonal(1.0);
    let found = depth_within(&groups.unwrap(), method, 1.0, Candidates::All, &go()).unwrap();

    let mut options = DepthOptions::default();
    options.candidates = 1.0;
    // Named, so that its pieces are not bridged.
    options.setup.graph.rule = Some(EdgeRule::Nearest(10));
    for (members, group) in classes.members().iter().zip(found.groups()) {
        let alone = find_depth(&points.select(Axis(0), members), &options, &go()).unwrap();
        let within: Vec<f64> = members.iter().map(|&point| found.values()[point]).collect();
        assert_eq!(within, alone.values());
        assert_eq!(group.median(), members[alone.median()]);
    }
    assert!(found.values()[2].is_nan());
    assert!(
        found
            .warnings()
            .iter()
            .any(|text| text.contains("100 points without a class"))
    );
}

#[test]
fn outliers_are_the_shallowest_of_each_class() {
    let links = (0..11).flat_map(|point| [(point, point + 1, 1.0), (point + 1, point, 1.0)]);
    let chain = Graph::from_edges(12, links).unwrap();
    let classes = Labels::from_names((0..12).map(|point| if point < 5 { "a" } else { "b" }));
    let groups = Groups::of_classes_in(&chain, &classes).unwrap();
    let found = depth_within(&groups, Method::PEikonal(1.0), 0.0, Candidates::All, &go()).unwrap();
    let is_outlier = found.outliers(0.33).unwrap();
    let outliers: Vec<usize> = (0..12).filter(|&point| is_outlier[point]).collect();
    assert_eq!(outliers, [0, 4, 5, 11]);
    assert!(found.outliers(1.5).is_err());
}

#[test]
fn a_task_takes_any_layout_and_lists_and_refuses_bad_input() {
    let options = DistanceOptions::default();
    let disc = Shape::Disc.sample(1500, 0.0, 3).unwrap();
    let expected = find_distances(&disc, 0, &options, &go()).unwrap();
    let by_column = disc.points().t().as_standard_layout().into_owned();
    let found = find_distances(by_column.t(), 0, &options, &go()).unwrap();
    assert!(found.values() == expected.values());

    let lists = space(&disc).nearest(30, &go()).unwrap();
    let found = find_distances(&lists, 0, &options, &go()).unwrap();
    let mut as_for_lists = options.clone();
    as_for_lists.setup.graph.rule = Some(EdgeRule::Nearest(20));
    let expected = find_distances(&disc, 0, &as_for_lists, &go()).unwrap();
    assert!(found.values() == expected.values());

    let refusal = |points: Array2<f32>, source: usize| {
        let error = find_distances(&points, source, &options, &go()).unwrap_err();
        error.to_string()
    };
    assert!(refusal(array![[0.0], [f32::NAN]], 0).contains("must be finite"));
    assert!(refusal(array![[0.0], [1.0]], 2).contains("out of range"));
    let apart = find_distances(&two_runs(50, 1e6), 0, &options, &go()).unwrap();
    assert_eq!(
        apart.warnings()[1],
        "No source reaches 50 points; their distance is inf"
    );
}
