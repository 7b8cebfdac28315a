//! Classes and scores for points that were not in the cloud.

use crate::*;
use ndarray::{Array2, Axis, concatenate, s};
use peikonal::cloud::{Features, Labels, Scaling, Shape};
use peikonal::{LabelPredictor, OutlierOptions, OutlierScorer, Setup, find_outliers};
use proptest::prelude::*;
use rand::{RngExt, SeedableRng};

fn normal(rows: usize, columns: usize, seed: u64) -> Array2<f64> {
    let mut random = rand_pcg::Pcg64::seed_from_u64(seed);
    Array2::from_shape_simple_fn((rows, columns), || {
        random.sample(rand_distr::StandardNormal)
    })
}

fn vote_by_brute_force(points: &Array2<f64>, labels: &Labels, new: &[f64]) -> usize {
    let mut voters = Vec::new();
    for (point, class) in points.rows().into_iter().zip(labels.iter()) {
        voters.extend(class.map(|class| (distance(point.as_slice().unwrap(), new), class)));
    }
    voters.sort_by(|a, b| a.0.total_cmp(&b.0));
    voters.truncate(20);
    let reach = voters[voters.len() - 1].0;
    let mut votes = [0.0; 3];
    for (length, class) in voters {
        votes[class] += (-4.0 * (length / reach).powi(2)).exp() / length;
    }
    (0..3)
        .max_by(|&a, &b| f64::total_cmp(&votes[a], &votes[b]))
        .unwrap()
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn the_vote_is_that_of_brute_force(
        len in 3..400usize, columns in 1..20usize, spread in 0.5..50.0f64, seed in 0..1000u64
    ) {
        let points = normal(len, columns, seed);
        let labels = Labels::from_names((0..len).map(|point| ["a", "b", "c", ""][point % 4]));
        let new = normal(300, columns, seed + 1) * spread;
        let predictor = LabelPredictor::new(&points, &labels, &Setup::default(), &go()).unwrap();
        let predicted = predictor.predict(new.view(), &go()).unwrap();
        for (row, class) in new.rows().into_iter().zip(predicted.iter()) {
            prop_assert_eq!(class, Some(vote_by_brute_force(&points, &labels, row.as_slice().unwrap())));
        }
    }
}

#[test]
fn known_points_keep_their_classes_and_scores_under_any_metric_and_scale() {
    let labels = Labels::from_names((0..300).map(|point| (point % 3).to_string()));
    for columns in [3, 6, 12] {
        for (metric, scaling) in [
            (Metric::Euclidean, Scaling::Auto),
            (Metric::Euclidean, Scaling::Standard),
            (Metric::Angular, Scaling::None),
        ] {
            let points = normal(300, columns, 1) * 7.0 + 3.0;
            let mut setup = Setup::default();
            (setup.metric, setup.scaling) = (Some(metric), scaling);
            let predictor = LabelPredictor::new(&points, &labels, &setup, &go()).unwrap();
            assert_eq!(predictor.predict(points.view(), &go()).unwrap(), labels);

            let mut options = OutlierOptions::default();
            (options.metric, options.scaling) = (Some(metric), scaling);
            let scorer = OutlierScorer::new(&points, &options, &go()).unwrap();
            let found = find_outliers(&points, &options, &go()).unwrap();
            assert_eq!(scorer.score(points.view(), &go()).unwrap(), found.scores());
        }
    }
}

#[test]
fn a_new_point_scores_about_what_it_would_in_the_cloud() {
    let dome = |len, noise, seed| {
        Shape::HalfSphere
            .sample(len, noise, seed)
            .unwrap()
            .points()
            .into_owned()
    };
    let table_rows = concatenate![Axis(0), normal(15, 6, 2), normal(15, 6, 3) * 2.5];
    let places = concatenate![Axis(0), dome(15, 0.0, 2), dome(15, 0.3, 3)];
    let options = OutlierOptions::default();
    for (cloud, new) in [
        (normal(900, 6, 1), table_rows),
        (dome(2000, 0.0, 1), places),
    ] {
        let scorer = OutlierScorer::new(&cloud, &options, &go()).unwrap();
        let scores = scorer.score(new.view(), &go()).unwrap();
        let mut errors = Vec::new();
        for (row, score) in scores.iter().enumerate() {
            let joined = concatenate![Axis(0), new.slice(s![row..=row, ..]), cloud];
            let inside = find_outliers(&joined, &options, &go()).unwrap().scores()[0];
            errors.push((score / inside - 1.0).abs());
        }
        errors.sort_by(f64::total_cmp);
        assert!(errors[15] < 0.05 && errors[27] < 0.3, "{errors:?}");
        assert!(scores.iter().any(|&score| score > 4.0));
    }
}

#[test]
fn unusable_new_points_are_refused() {
    let points = normal(50, 12, 1);
    let labels = Labels::from_names(["a"; 50]);
    let mut setup = Setup::default();
    let predictor = LabelPredictor::new(&points, &labels, &setup, &go()).unwrap();
    let predict = |new: Array2<f64>| predictor.predict(new.view(), &go());
    assert_error_says(
        predict(normal(2, 11, 1)),
        "11 coordinates, and the cloud has 12",
    );
    assert_error_says(predict(normal(2, 12, 1) * f64::NAN), "finite");
    assert_error_says(predict(normal(2, 12, 1) * 1e38), "too far");
    assert_eq!(predict(normal(0, 12, 1)).unwrap().iter().len(), 0);
    setup.features = Features::Pca;
    assert_error_says(
        LabelPredictor::new(&points, &labels, &setup, &go()),
        "raw features",
    );
}
