//! Equal rows get equal answers in every task, whatever their order.

use crate::go;
use peikonal::analysis::Cut;
use peikonal::cloud::Labels;
use peikonal::graph::EdgeRule;
use peikonal::ndarray::{Array2, Axis};
use peikonal::{
    DepthOptions, DistanceOptions, LabelMethod, LabelOptions, LengthOptions, OutlierOptions,
    find_depth, find_distances, find_labels, find_lengths, find_outliers,
};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use std::collections::HashMap;

/// Four answers from 0 to 4 in each row, of which the middle ones are commoner.
fn ratings(seed: u64) -> Array2<f64> {
    let mut random = Pcg64::seed_from_u64(seed);
    let answer = || f64::from(random.random_range(0..3) + random.random_range(0..3));
    Array2::from_shape_simple_fn((900, 4), answer)
}

fn assert_equal_for_equal_rows(rows: &Array2<f64>, values: &[f64], task: &str) {
    let mut seen = HashMap::new();
    for (row, &value) in rows.rows().into_iter().zip(values) {
        assert_eq!(
            *seen.entry(row.to_string()).or_insert(value),
            value,
            "{task}"
        );
    }
    assert!(seen.len() < rows.nrows() / 2);
}

/// Each task's values, from this source.
fn answers(rows: &Array2<f64>, source: usize) -> [(&'static str, Vec<f64>); 5] {
    let mut in_a_ball = DistanceOptions::default();
    in_a_ball.setup.graph.rule = Some(EdgeRule::Epsilon(1.5));
    let distances = |options| {
        find_distances(rows, source, options, &go())
            .unwrap()
            .values()
            .to_vec()
    };
    let lengths = find_lengths(rows, source, &LengthOptions::default(), &go()).unwrap();
    let depth = find_depth(rows, &DepthOptions::default(), &go()).unwrap();
    let outliers = find_outliers(rows, &OutlierOptions::default(), &go()).unwrap();
    [
        ("distances", distances(&DistanceOptions::default())),
        ("distances in a ball", distances(&in_a_ball)),
        ("lengths", lengths.values().to_vec()),
        ("depth", depth.values().to_vec()),
        ("outliers", outliers.scores().to_vec()),
    ]
}

#[test]
fn equal_rows_get_equal_values_in_either_order() {
    for seed in 0..3 {
        let rows = ratings(seed);
        let backwards = Vec::from_iter((0..rows.nrows()).rev());
        let reversed = answers(&rows.select(Axis(0), &backwards), backwards[800]);
        for ((task, values), (_, others)) in answers(&rows, 800).into_iter().zip(reversed) {
            assert_equal_for_equal_rows(&rows, &values, task);
            for (value, other) in values.iter().zip(others.iter().rev()) {
                assert!(
                    value == other || (value - other).abs() < 1e-9,
                    "{task}: {value}, {other}"
                );
            }
        }
    }
}

#[test]
fn equally_common_patterns_are_no_outliers_and_a_rare_one_is() {
    let mut rows = Array2::from_shape_fn((1500, 5), |(row, axis)| ((row / 47) >> axis & 1) as f64);
    let outliers =
        |rows: &Array2<f64>| find_outliers(rows, &OutlierOptions::default(), &go()).unwrap();
    assert_eq!(outliers(&rows).points(), [0; 0]);
    for row in [3, 900] {
        rows.row_mut(row).fill(3.0);
    }
    let found = outliers(&rows);
    assert_eq!(found.points(), [3, 900]);
    let share = |rows: f64| {
        found
            .with_cut(Cut::Share(rows / 1500.0))
            .unwrap()
            .points()
            .len()
    };
    assert_eq!([share(1.0), share(2.0), share(20.0)], [0, 2, 2]);
}

#[test]
fn the_copies_of_a_labelled_row_get_its_commonest_label() {
    let mut rows = ratings(1);
    rows.slice_mut(peikonal::ndarray::s![..6, ..]).fill(2.0);
    rows.row_mut(6).fill(0.0);
    let given = Labels::from_names(
        ["a", "b", "b", "", "", "", "a"]
            .into_iter()
            .chain([""; 893]),
    );
    for method in [
        LabelMethod::PEikonal(1.0),
        LabelMethod::Dijkstra(None),
        LabelMethod::Poisson,
    ] {
        let mut options = LabelOptions::default();
        options.method = method;
        let found = find_labels(&rows, &given, &options, &go()).unwrap();
        let classes = Vec::from_iter(found.labels().iter().map(|class| class.unwrap() as f64));
        assert_eq!(classes[..7], [0., 1., 1., 1., 1., 1., 0.], "{method:?}");
        let unlabelled = rows.slice(peikonal::ndarray::s![7.., ..]).to_owned();
        assert_equal_for_equal_rows(&unlabelled, &classes[7..], "labels");
    }
}
