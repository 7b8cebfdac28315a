//! Labels, priors and their judging.

use crate::*;
use peikonal::analysis::{
    Classifier, Clusterability, Confusion, Scores, Verdict, draw_labels, trials,
};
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

/// A label for each character; a full stop is a point without one.
fn letters(text: &str) -> Labels {
    Labels::from_names(
        text.chars()
            .map(|letter| letter.to_string().replace('.', "")),
    )
}

/// The scores on a chain of points, labelled as `letters` reads `given`.
fn chain_scores(given: &str) -> Scores {
    let edges = (1..given.len()).flat_map(|i| [(i - 1, i, 1.0), (i, i - 1, 1.0)]);
    let graph = Graph::from_edges(given.len(), edges).unwrap();
    let solver = Solver::new(&graph, Method::PEikonal(1.0)).unwrap();
    let classifier = Classifier::Nearest(solver);
    classifier.scores(&letters(given), &go()).unwrap()
}

/// The first points are labelled, one for each class.
fn assert_priors_met(cloud: &Cloud, priors: &[f64]) {
    let mut names: Vec<String> = (0..priors.len()).map(|class| class.to_string()).collect();
    names.resize(cloud.len(), String::new());
    let given = Labels::from_names(names);
    let one_point = 1.0 / cloud.len() as f64;
    let [p_eikonal, _, poisson] = classifiers(&nearest_graph(cloud, 12, Kernel::Gaussian));
    for classifier in [p_eikonal, poisson] {
        let scores = classifier.scores(&given, &go()).unwrap();
        let prediction = scores.predict_with_priors(priors, &go()).unwrap();
        let shares = prediction.shares();
        for (class, prior) in priors.iter().enumerate() {
            let share = shares[class];
            assert!((share - prior).abs() <= one_point, "{share} for {prior}");
            assert_eq!(prediction.labels().class(class), Some(class));
        }
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn priors_are_met_to_one_point(
        len in prop_oneof![150usize..400, 3000usize..4000],
        sizes in prop::collection::vec(1.0..6.0, 2..8),
        seed in 0u64..99,
    ) {
        let total: f64 = sizes.iter().sum();
        let priors: Vec<f64> = sizes.iter().map(|size| size / total).collect();
        assert_priors_met(&Shape::Gaussian.sample(len, 0.0, seed).unwrap(), &priors);
    }
}

#[test]
fn beta_tells_whether_priors_can_help() {
    let scores = chain_scores("a....b");
    let judge = |truth: &str| Clusterability::new(&scores, &letters(truth));
    assert_eq!(judge("aaabbb").verdict(), Verdict::Right);

    let fixable = judge("aaaaab");
    assert_eq!(fixable.verdict(), Verdict::FixableByPriors);
    assert!((fixable.beta()[1][0] - 4.0).abs() < 1e-12);

    let mixed = judge("abaabb");
    assert_eq!(mixed.verdict(), Verdict::NotFixable);
    assert!((mixed.worst_cycle() - (4.0f64 * 1.5).sqrt()).abs() < 1e-12);

    assert_eq!(judge("aaccbb").verdict(), Verdict::NotFixable);
}

#[test]
fn accuracy_counts_unlabelled_points_only() {
    let given = "a....b";
    let prediction = chain_scores(given).predict();
    let confusion = Confusion::new(&prediction, &letters(given), &letters("aaaabb"));
    assert_eq!(confusion.accuracy(), Some(0.75));
    assert_eq!(confusion.mistakes(), [3]);
    assert_eq!(confusion.counts(), [[2, 1], [0, 1]]);
    assert!(matches!(prediction.least_certain(), Some(2 | 3)));
}

#[test]
fn points_that_no_label_reaches_stay_unlabelled() {
    let places = vec![0.0, 1.0, 2.0, 3.0, 10.0, 11.0, 20.0, 21.0];
    let islands = Cloud::new(ndarray::Array2::from_shape_vec((8, 1), places).unwrap()).unwrap();
    for classifier in classifiers(&ball_graph(&islands, 1.0, Kernel::Uniform)) {
        let scores = classifier.scores(&letters("a..bb..."), &go()).unwrap();
        let plain = scores.predict();
        assert_eq!(plain.labels(), &letters("aabbbb.."));
        assert_eq!(plain.unreached(), 2);
        assert_eq!(plain.least_certain(), Some(6));

        let with_priors = scores.predict_with_priors(&[0.9, 0.1], &go()).unwrap();
        assert_eq!(with_priors.labels(), &letters("aaabbb.."));
    }
}

#[test]
fn priors_that_do_not_fit_are_explained() {
    let scores = chain_scores("a..b");
    let predict = |priors: &[f64]| scores.predict_with_priors(priors, &go());
    assert_error_says(
        predict(&[0.2, 0.3, 0.5]),
        "3 priors were given for 2 classes",
    );
    assert_error_says(predict(&[0.2, 0.3]), "sum to 0.5");
    assert_error_says(predict(&[1.2, -0.2]), "above 0");
}

#[test]
fn trials_use_the_same_draws_for_every_method() {
    let moons = Shape::TwoMoons.sample(400, 0.1, 1).unwrap();
    let truth = moons.field("class").unwrap().to_labels();
    let [p_eikonal, dijkstra, _] = classifiers(&nearest_graph(&moons, 15, Kernel::Gaussian));
    let methods = [p_eikonal.clone(), dijkstra, p_eikonal];
    let results = trials(&methods, &truth, 1, 12, 3, &go()).unwrap();
    let [first, first_with_priors, other, _, first_again, _] = results[..] else {
        panic!("each method should have a result with priors and one without");
    };
    assert_eq!(first.mean, first_again.mean);
    assert_ne!(first.mean, other.mean);
    assert!(first.deviation > 0.0);
    assert!(first_with_priors.priors);
    assert!(first_with_priors.mean > first.mean);
}

#[test]
fn a_draw_takes_as_many_from_each_class() {
    let moons = Shape::TwoMoons.sample(400, 0.1, 1).unwrap();
    let truth = moons.field("class").unwrap().to_labels();
    let members = draw_labels(&truth, 3, 1).unwrap().members();
    let counts: Vec<usize> = members.iter().map(Vec::len).collect();
    assert_eq!(counts, [3, 3]);
    assert_error_says(draw_labels(&truth, 201, 1), "200 points");
}
