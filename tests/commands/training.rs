//! Features that are trained, and sweeps of trials.

use crate::desk::{Desk, number};
use crate::groups::warns_of;

const MOONS: &str = "shape:two-moons --points 300 --noise 0.2";

#[test]
fn trained_features_are_kept_for_each_setting_and_mended_if_damaged() {
    let desk = Desk::new();
    let entries = || -> Vec<_> {
        let entries = std::fs::read_dir(desk.path("cache")).unwrap();
        entries.map(|entry| entry.unwrap().path()).collect()
    };
    let features = |options: &str| {
        desk.run(&format!(
            "generate {MOONS} --features autoencoder {options} -o out.npy"
        ));
        desk.bytes("out.npy")
    };
    let first = features("--epochs 2");
    let entry = entries().remove(0);
    let kept = std::fs::read(&entry).unwrap();
    std::fs::write(&entry, &kept[..99]).unwrap();
    assert!(features("--epochs 2 --threads 1") == first);
    assert!(std::fs::read(&entry).unwrap() == kept);

    desk.run(&format!(
        "classify {MOONS} --per-class 1 --features autoencoder --epochs 2 -o a.peikonal"
    ));
    assert!(warns_of(
        &desk.run("classify a.peikonal"),
        "learns little from 300 points"
    ));
    assert_eq!(entries().len(), 1);
    assert!(features("--epochs 3") != first && features("--epochs 2 --training-seed 1") != first);
    assert_eq!(entries().len(), 3);
}

#[test]
fn training_options_without_training_are_named() {
    let report = Desk::new().run(&format!("depth {MOONS} --epochs 2 --training-seed 1"));
    assert!(warns_of(&report, "--epochs") && warns_of(&report, "--training-seed"));
}

#[test]
fn a_sweep_has_the_trials_of_each_value() {
    let desk = Desk::new();
    let trials = format!("trials {MOONS} --trials 4");
    for (name, option, values) in [("alpha", "--alpha", [0.0, 3.0]), ("p", "-p", [1.0, 2.5])] {
        let [low, high] = values;
        let swept = desk.run(&format!(
            "{trials} --sweep {name}={low},{high} -o s.csv -o s.svg -o s.peikonal"
        ));
        assert_eq!(desk.column("s.csv", name), [low, low, high, high]);
        assert!(desk.text("s.svg").contains("p-eikonal with priors"));
        assert_eq!(desk.run("trials s.peikonal")["results"], swept["results"]);
        for (place, value) in values.into_iter().enumerate() {
            let alone = desk.run(&format!(
                "{trials} {option} {value} --method p-eikonal --per-class 1"
            ));
            let mean = &swept["results"][2 * place]["mean"];
            assert_eq!(number(mean), number(&alone["results"][0]["mean"]));
        }
        assert_ne!(swept["results"][0]["mean"], swept["results"][2]["mean"]);
    }
}
