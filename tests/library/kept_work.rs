//! An input that is used again gives what a fresh one does.

use crate::*;
use peikonal::cloud::{Features, Labels, Scaling, Shape};
use peikonal::graph::{EdgeRule, Estimator};
use peikonal::*;
use proptest::prelude::*;

fn edit(setup: &mut Setup, choice: usize) {
    match choice {
        0 => setup.graph.rule = Some(EdgeRule::Nearest(12)),
        1 => setup.graph.rule = None,
        2 => setup.graph.rule = Some(EdgeRule::Epsilon(0.4)),
        3 => setup.scaling = Scaling::Standard,
        4 => setup.metric = Some(Metric::Angular),
        5 => setup.features = Features::Pca,
        6 => setup.density.k = 7,
        7 => setup.density.estimator = Estimator::Degree,
        8 => setup.corruption.edges += 3,
        _ => *setup = Setup::default(),
    }
}

fn distances_and_lengths(input: Input, setup: &Setup) -> [Vec<f64>; 2] {
    let mut weighted = DistanceOptions::default();
    weighted.setup = setup.clone();
    weighted.alpha = 1.0;
    let mut plain = LengthOptions::default();
    plain.setup = setup.clone();
    let distances = find_distances(&input, 0, &weighted, &go());
    let lengths = find_lengths(&input, 0, &plain, &go());
    [distances, lengths].map(|found| found.unwrap().values().to_vec())
}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn no_change_of_options_gets_stale_work(edits in prop::collection::vec(0..10usize, 8)) {
        let dome = Shape::HalfSphere.sample(400, 0.02, 1).unwrap();
        let used = Input::from(&dome);
        let mut setup = Setup::default();
        for choice in edits {
            edit(&mut setup, choice);
            let fresh = distances_and_lengths((&dome).into(), &setup);
            prop_assert_eq!(distances_and_lengths(used.clone(), &setup), fresh);
        }
    }
}

#[test]
fn a_kept_graph_takes_no_work() {
    let disc = Input::from(&Shape::Disc.sample(500, 0.0, 1).unwrap());
    let cancelled = go();
    cancelled.cancel();
    let setup = Setup::default();
    assert!(find_graph(&disc, &setup, &cancelled).is_err());
    find_graph(&disc, &setup, &go()).unwrap();
    find_lengths(&disc, 0, &LengthOptions::default(), &go()).unwrap();
    assert!(find_graph(&disc, &setup, &cancelled).is_ok());
}

#[test]
fn every_task_says_that_it_standardised() {
    let mut text = "income,age,height,pulse\n".to_owned();
    for row in 0..60 {
        let income = f64::from(row * 37 % 61) * 1000.5;
        text += &format!(
            "{income},{}.5,1.{},{}.25\n",
            row * 7 % 50,
            row * 11 % 90,
            row * 13 % 40
        );
    }
    let table = io::parse(text.into(), "csv", &Default::default(), &go()).unwrap();
    let given = Labels::from_names((0..60).map(|row| *["a", "b"].get(row).unwrap_or(&"")));
    let all_warnings = [
        find_distances(&table, 0, &Default::default(), &go())
            .unwrap()
            .warnings(),
        find_depth(&table, &Default::default(), &go())
            .unwrap()
            .warnings(),
        find_labels(&table, &given, &Default::default(), &go())
            .unwrap()
            .warnings(),
        find_outliers(&table, &Default::default(), &go())
            .unwrap()
            .warnings(),
    ];
    for warnings in all_warnings {
        assert!(warnings[0].contains("were standardised"), "{warnings:?}");
    }
}
