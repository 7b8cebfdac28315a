//! Flat maps and matrices of lengths, against surfaces whose flat places are known.

use super::clouds::scattered;
use super::{METHODS, cloud_of};
use crate::{assert_error_says, distance, go};
use peikonal::cloud::{Cloud, Shape};
use peikonal::graph::EdgeRule;
use peikonal::ndarray::{Array2, Axis, array, s};
use peikonal::{
    LengthOptions, MapPlacer, Pairs, UnrollOptions, Unrolled, WarningKind, find_lengths,
    find_matrix, unroll,
};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

fn unrolled(cloud: &Cloud, edit: impl Fn(&mut UnrollOptions)) -> Unrolled {
    let mut options = UnrollOptions::default();
    options.landmarks = Some(12);
    edit(&mut options);
    unroll(cloud, &options, &go()).unwrap()
}

/// The share by which the map's distances miss the `exact` ones, over pairs of the first points.
fn error(map: &Unrolled, exact: impl Fn(usize, usize) -> f64) -> f64 {
    let place = |point: usize| map.coordinates().row(point).to_vec();
    let (mut missed, mut total) = (0.0, 0.0);
    for (a, b) in (0..200).flat_map(|a| (0..a).map(move |b| (a, b))) {
        missed += (distance(&place(a), &place(b)) - exact(a, b)).abs();
        total += exact(a, b);
    }
    missed / total
}

fn error_on(shape: Shape, cloud: &Cloud, map: &Unrolled) -> f64 {
    error(map, |a, b| {
        shape.geodesic(cloud.point(a), cloud.point(b)).unwrap()
    })
}

fn has(map: &Unrolled, kind: WarningKind) -> bool {
    map.typed_warnings()
        .iter()
        .any(|warning| warning.kind() == kind)
}

#[test]
fn wrong_edges_crumple_dijkstras_map_and_leave_p_eikonals_true_to_scale() {
    let roll = Shape::SwissRoll.sample(4000, 0.0, 1).unwrap();
    let [crumpled, flat] = METHODS.map(|method| {
        unrolled(&roll, |options| {
            options.lengths.method = method;
            options.lengths.setup.corruption.edges = 20;
        })
    });
    assert!(error_on(Shape::SwissRoll, &roll, &flat) < 0.01);
    assert!(flat.misfit() < 0.01 && !has(&flat, WarningKind::NotFlat));
    assert!(error_on(Shape::SwissRoll, &roll, &crumpled) > 0.4);
    assert!(crumpled.misfit() > 0.1 && has(&crumpled, WarningKind::NotFlat));
    assert_eq!(flat.landmarks(), crumpled.landmarks());
    let spreads = flat.coordinates().std_axis(Axis(0), 0.0);
    assert!(spreads[0] > 3.0 * spreads[1]);
}

#[test]
fn a_stray_and_a_hanging_strand_do_not_bend_the_map() {
    let sheet = scattered(3000, [6.0, 2.0])
        .into_iter()
        .map(|[x, y]| [x, y, 0.0]);
    let strand = (1..25).map(|step| [3.0, 1.0, 0.05 * f64::from(step)]);
    let cloud = cloud_of(&Vec::from_iter(
        sheet.chain(strand).chain([[7.0, 3.0, 1.0]]),
    ));
    let map = unrolled(&cloud, |options| options.landmarks = None);
    assert!(!has(&map, WarningKind::NotFlat));
    assert!(error(&map, |a, b| distance(cloud.point(a), cloud.point(b))) < 0.005);
}

#[test]
fn a_helix_becomes_a_line() {
    let helix = Shape::Helix.sample(1500, 0.0, 1).unwrap();
    let map = unrolled(&helix, |_| {});
    assert!(error_on(Shape::Helix, &helix, &map) < 0.01);
    let spreads = map.coordinates().std_axis(Axis(0), 0.0);
    assert!(spreads[1] < 0.005 * spreads[0], "{spreads}");
}

#[test]
fn a_dome_cannot_lie_flat_and_is_stretched_at_its_rim() {
    let dome = Shape::HalfSphere.sample(3000, 0.0, 1).unwrap();
    let map = unrolled(&dome, |options| options.landmarks = None);
    assert!(has(&map, WarningKind::NotFlat));
    let mean_stretch = |heights: std::ops::Range<f64>| {
        let points = (0..dome.len()).filter(|&point| heights.contains(&dome.point(point)[2]));
        let stretches = Vec::from_iter(points.map(|point| map.stretch()[point]));
        stretches.iter().sum::<f64>() / stretches.len() as f64
    };
    assert!(mean_stretch(0.0..0.2) > mean_stretch(0.8..1.0) + 0.05);
}

#[test]
fn points_that_all_see_each_other_keep_their_distances_at_any_scale() {
    let mut random = Pcg64::seed_from_u64(1);
    for _ in 0..10 {
        let (dimensions, scale) = (
            random.random_range(1..6),
            10f64.powi(random.random_range(-30..30)),
        );
        let points = Array2::from_shape_fn((200, dimensions), |_| scale * random.random::<f64>());
        let cloud = Cloud::new(points).unwrap();
        let map = unrolled(&cloud, |options| {
            options.components = 5;
            options.lengths.method = METHODS[0];
            options.lengths.setup.graph.rule = Some(EdgeRule::Nearest(199));
        });
        assert!(error(&map, |a, b| distance(cloud.point(a), cloud.point(b))) < 1e-9);
        assert!(map.misfit() < 1e-9);
    }
}

fn two_sheets() -> Cloud {
    let sheet = |count, size, height| {
        scattered(count, size)
            .into_iter()
            .map(move |[x, y]| [x, y, height])
    };
    cloud_of(&Vec::from_iter(sheet(1500, [3.0, 2.0], 0.0).chain(sheet(
        500,
        [2.0, 1.0],
        5.0,
    ))))
}

#[test]
fn separate_pieces_lie_side_by_side_each_true_to_scale() {
    let sheets = two_sheets();
    let map = unrolled(&sheets, |_| {});
    assert!(map.misfit() < 0.01 && has(&map, WarningKind::Pieces));
    assert!(error(&map, |a, b| distance(sheets.point(a), sheets.point(b))) < 0.01);
    let across = map.coordinates().column(0).to_vec();
    let (large, small) = across.split_at(1500);
    let end_of_large = large.iter().copied().fold(f64::MIN, f64::max);
    assert!(
        small
            .iter()
            .all(|&x| x > end_of_large && x < end_of_large + 2.6)
    );
}

#[test]
fn tiny_and_repeated_clouds_have_maps() {
    for points in [
        array![[1.0, 2.0], [1.0, 2.0], [1.0, 2.0]],
        array![[0.0, 0.0], [3.0, 4.0]],
    ] {
        let cloud = Cloud::new(points).unwrap();
        let map = unrolled(&cloud, |_| {});
        let [a, b] = [0, 1].map(|point| map.coordinates().row(point).to_vec());
        assert!((distance(&a, &b) - distance(cloud.point(0), cloud.point(1))).abs() < 1e-9);
    }
}

#[test]
fn new_points_go_between_their_neighbours_on_their_own_turn_of_the_roll() {
    let all = Shape::SwissRoll.sample(3200, 0.0, 2).unwrap().points();
    let old = Cloud::new(all.slice(s![200.., ..]).to_owned()).unwrap();
    let map = unrolled(&old, |_| {});
    let placer = MapPlacer::new(&old, map.coordinates(), &Default::default(), &go()).unwrap();
    let places = placer.place(all.slice(s![..200, ..]), &go()).unwrap();
    for (point, place) in all.rows().into_iter().zip(places.rows()) {
        let exact = Shape::SwissRoll
            .geodesic(&point.to_vec(), old.point(0))
            .unwrap();
        let found = distance(&place.to_vec(), &map.coordinates().row(0).to_vec());
        assert!((found - exact).abs() < 0.6, "{found} for {exact}");
    }
}

#[test]
fn a_matrix_holds_the_mean_of_the_lengths_there_and_back() {
    let (sheets, points) = (two_sheets(), [7, 1600, 3, 900]);
    for method in METHODS {
        let mut options = LengthOptions::default();
        options.method = method;
        let matrix =
            find_matrix(&sheets, &Pairs::Between(points.to_vec()), &options, &go()).unwrap();
        let from = points.map(|point| find_lengths(&sheets, point, &options, &go()).unwrap());
        for ((row, column), &length) in matrix.values().indexed_iter() {
            let [there, back] =
                [(row, column), (column, row)].map(|(a, b)| from[a].values()[points[b]]);
            assert_eq!(length, there.midpoint(back));
        }
        assert_eq!(matrix.values()[[0, 1]], f64::INFINITY);
        assert_eq!(matrix.values().diag().sum(), 0.0);
    }
}

#[test]
fn pieces_share_a_matrixs_landmarks_by_their_sizes() {
    let sheets = two_sheets();
    let matrix = find_matrix(
        &sheets,
        &Pairs::FromLandmarks(8),
        &Default::default(),
        &go(),
    )
    .unwrap();
    assert_eq!(matrix.values().dim(), (8, 2000));
    assert_eq!(
        matrix.rows().iter().filter(|&&point| point >= 1500).count(),
        2
    );
    let to_the_nearest = matrix
        .values()
        .fold_axis(Axis(0), f64::INFINITY, |a, b| a.min(*b));
    assert!(to_the_nearest.iter().all(|&length| length < 1.5));
}

#[test]
fn sizes_that_cannot_work_are_refused() {
    let (sheets, usual) = (two_sheets(), LengthOptions::default());
    for (components, landmarks, words) in [
        (0, 5, "at least 1"),
        (3, 3, "more landmarks"),
        (2, 1001, "limit"),
    ] {
        let mut options = UnrollOptions::default();
        (options.components, options.landmarks) = (components, Some(landmarks));
        assert_error_says(unroll(&sheets, &options, &go()), words);
    }
    for (pairs, words) in [
        (Pairs::Between(vec![0; 3_000_000]), "GB of memory"),
        (Pairs::Between(vec![0, 2000]), "out of range"),
        (Pairs::FromLandmarks(0), "at least one row"),
    ] {
        assert_error_says(find_matrix(&sheets, &pairs, &usual, &go()), words);
    }
}
