//! Labels, priors and their judging.

use crate::*;
use peikonal::analysis::{Classifier, Clusterability, Confusion, Verdict, draw_labels, trials};
use peikonal::cloud::{Labels, Shape};
use peikonal::solve::EdgeCost;
use proptest::prelude::*;

fn classifiers(graph: &Graph) -> [Classifier; 3] {
    let nearest = |method| Classifier::Nearest(Solver::new(graph, method).unwrap());
    [
        nearest(Method::PEikonal(1.0)),
        nearest(Method::Dijkstra(EdgeCost::Length)),
        Classifier::Poisson(graph.clone()),
    ]
}

fn chain(len: usize) -> Classifier {
    let graph = Graph::from_edges(
        len,
        (1..len).flat_map(|i| [(i - 1, i, 1.0), (i, i - 1, 1.0)]),
    )
    .unwrap();
    Classifier::Nearest(Solver::new(&graph, Method::PEikonal(1.0)).unwrap())
}

fn letters(text: &str) -> Labels {
    Labels::from_names(text.chars().map(|c| {
        if c == '.' {
            String::new()
        } else {
            c.to_string()
        }
    }))
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn priors_are_met_to_one_point(len in prop_oneof![150usize..400, 3000usize..4000], sizes in prop::collection::vec(1.0..6.0, 2..8), seed in 0u64..99) {
        let cloud = Shape::Gaussian.sample(len, 0.0, seed).unwrap();
        let priors: Vec<f64> = sizes.iter().map(|size| size / sizes.iter().sum::<f64>()).collect();
        let given = Labels::from_names((0..len).map(|point| if point < priors.len() { point.to_string() } else { String::new() }));
        let [p_eikonal, _, poisson] = classifiers(&nearest_graph(&cloud, 12, Kernel::Gaussian));
        for classifier in [p_eikonal, poisson] {
            let prediction = classifier.scores(&given, &go()).unwrap().predict_with_priors(&priors, &go()).unwrap();
            for (class, (share, prior)) in prediction.shares().iter().zip(&priors).enumerate() {
                prop_assert!((share - prior).abs() <= 1.0 / len as f64, "{} for {}", share, prior);
                prop_assert_eq!(prediction.labels().class(class), Some(class));
            }
        }
    }
}

#[test]
fn beta_tells_whether_priors_can_help() {
    let judge = |given: &str, truth: &str| {
        Clusterability::new(
            &chain(given.len()).scores(&letters(given), &go()).unwrap(),
            &letters(truth),
        )
    };
    assert_eq!(judge("a....b", "aaabbb").verdict(), Verdict::Right);
    let fixable = judge("a....b", "aaaaab");
    assert_eq!(fixable.verdict(), Verdict::FixableByPriors);
    assert!((fixable.beta()[1][0] - 4.0).abs() < 1e-12);
    let mixed = judge("a....b", "abaabb");
    assert_eq!(mixed.verdict(), Verdict::NotFixable);
    assert!((mixed.worst_cycle() - (4.0f64 * 1.5).sqrt()).abs() < 1e-12);
    assert_eq!(judge("a....b", "aaccbb").verdict(), Verdict::NotFixable);
}

#[test]
fn accuracy_counts_unlabelled_points_only() {
    let given = letters("a....b");
    let prediction = chain(6).scores(&given, &go()).unwrap().predict();
    let confusion = Confusion::new(&prediction, &given, &letters("aaaabb"));
    assert_eq!(
        (confusion.accuracy(), confusion.mistakes()),
        (Some(0.75), &[3][..])
    );
    assert_eq!(confusion.counts(), [[2, 1], [0, 1]]);
    assert!(matches!(prediction.least_certain(), Some(2 | 3)));
}

#[test]
fn points_that_no_label_reaches_stay_unlabelled() {
    let islands = Cloud::new(ndarray::array![
        [0.0],
        [1.0],
        [2.0],
        [3.0],
        [10.0],
        [11.0],
        [20.0],
        [21.0]
    ])
    .unwrap();
    for classifier in classifiers(&ball_graph(&islands, 1.0, Kernel::Uniform)) {
        let scores = classifier.scores(&letters("a..bb..."), &go()).unwrap();
        assert_eq!(scores.predict().labels(), &letters("aabbbb.."));
        assert_eq!(
            scores
                .predict_with_priors(&[0.9, 0.1], &go())
                .unwrap()
                .labels(),
            &letters("aaabbb..")
        );
        assert_eq!(
            (
                scores.predict().unreached(),
                scores.predict().least_certain()
            ),
            (2, Some(6))
        );
    }
}

#[test]
fn priors_that_do_not_fit_are_explained() {
    let scores = chain(4).scores(&letters("a..b"), &go()).unwrap();
    let message = |priors: &[f64]| {
        scores
            .predict_with_priors(priors, &go())
            .unwrap_err()
            .to_string()
    };
    assert!(message(&[0.2, 0.3, 0.5]).contains("3 priors were given for 2 classes"));
    assert!(
        message(&[0.2, 0.3]).contains("sum to 0.5") && message(&[1.2, -0.2]).contains("above 0")
    );
}

#[test]
fn trials_use_the_same_draws_for_every_method() {
    let moons = Shape::TwoMoons.sample(400, 0.1, 1).unwrap();
    let truth = moons.field("class").unwrap().to_labels();
    let [p_eikonal, dijkstra, _] = classifiers(&nearest_graph(&moons, 15, Kernel::Gaussian));
    let results = trials(
        &[p_eikonal.clone(), dijkstra, p_eikonal],
        &truth,
        1,
        12,
        3,
        &go(),
    )
    .unwrap();
    assert!(
        results[0].mean == results[4].mean
            && results[0].mean != results[2].mean
            && results[0].deviation > 0.0
    );
    assert!(results[1].priors && results[1].mean > results[0].mean);
    assert_eq!(
        draw_labels(&truth, 3, 1)
            .unwrap()
            .members()
            .iter()
            .map(Vec::len)
            .collect::<Vec<_>>(),
        [3, 3]
    );
    assert!(
        draw_labels(&truth, 201, 1)
            .unwrap_err()
            .to_string()
            .contains("200 points")
    );
}
