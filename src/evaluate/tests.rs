//! The caches' one promise: after any run of edits, the results are those of a fresh evaluator.

use super::*;
use crate::Progress;
use crate::analysis::Cut;
use crate::cloud::{Features, Scaling, Shape};
use crate::graph::{Estimator, Graph, Kernel, Metric};
use crate::scene::*;
use crate::solve::EdgeCost;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use std::fmt::Write;

const POINTS: usize = 160;

/// The files that edits choose among.
struct Files {
    _folder: tempfile::TempDir,
    narrow: FileRef,
    wide: FileRef,
    edges: FileRef,
    labels: FileRef,
}

impl Files {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let mut random = Pcg64::seed_from_u64(1);
        let mut write = |name: &str, header: &str, row: &dyn Fn(usize, &mut Pcg64) -> String| {
            let rows: Vec<String> = (0..POINTS).map(|index| row(index, &mut random)).collect();
            let path = folder.path().join(name);
            std::fs::write(&path, format!("{header}\n{}\n", rows.join("\n"))).unwrap();
            FileRef::new(path)
        };
        let point = |columns: usize, index: usize, random: &mut Pcg64| {
            let class = index % 2;
            let cell = |_| format!("{:.4},", random.random::<f64>() + 0.4 * class as f64);
            (0..columns).map(cell).collect::<String>() + ["one", "two"][class]
        };
        Self {
            narrow: write("narrow.csv", "x,y,z,class", &|index, random| {
                point(3, index, random)
            }),
            wide: write("wide.csv", "a,b,c,d,e,f,g,h,j,k,class", &|index, random| {
                point(10, index, random)
            }),
            edges: write("edges.csv", "from,to,weight", &|index, _| {
                let both_ways = |step: usize| {
                    let other = (index + step) % POINTS;
                    format!("{index},{other},{step}\n{other},{index},{step}")
                };
                [1, 2, 6].map(both_ways).join("\n")
            }),
            labels: write("labels.csv", "label", &|index, _| {
                ["p", "q", "r"][index % 3].to_owned()
            }),
            _folder: folder,
        }
    }
}

fn pick<T: Clone>(random: &mut Pcg64, choices: &[T]) -> T {
    choices[random.random_range(0..choices.len())].clone()
}

/// Each setting has few values, so that runs of edits return to what the caches hold.
fn edit(scene: &mut Scene, files: &Files, random: &mut Pcg64) {
    let costs = [EdgeCost::InverseWeight, EdgeCost::Length];
    let label_sources = [
        LabelSource::Auto,
        LabelSource::Column("class".to_owned()),
        LabelSource::File(files.labels.clone()),
    ];
    match random.random_range(0..42) {
        41 => {
            scene.compare.unroll.on ^= true;
            scene.compare.unroll.landmarks = pick(random, &[Some(3), Some(6)]);
        }
        37 | 38 => scene.data.scaling = pick(random, &[Scaling::Auto, Scaling::Standard]),
        39 => scene.cut = pick(random, &[Cut::Suggested, Cut::Share(0.1)]),
        40 => {
            scene.classify.centred ^= true;
            scene.classify.unlabelled = pick(random, &[None, Some(vec!["p".to_owned()])]);
        }
        0..=3 => {
            let tabs = [
                Tab::Compare,
                Tab::Depth,
                Tab::Classify,
                Tab::Studies,
                Tab::Outliers,
                Tab::Measure,
            ];
            scene.tab = pick(random, &tabs);
        }
        4 => scene.data.features = pick(random, &[Features::Raw, Features::Pca]),
        5 => scene.data.metric = pick(random, &[None, Some(Metric::Angular)]),
        6 => scene.data.truth = pick(random, &label_sources),
        7 | 8 => {
            let rules = [
                Connect::Auto,
                Connect::Surface,
                Connect::Epsilon(0.9),
                Connect::Nearest(2),
                Connect::Nearest(40),
                Connect::Edges(files.edges.clone()),
            ];
            scene.graph.connect = pick(random, &rules);
        }
        9 => scene.graph.kernel = pick(random, &[None, Some(Kernel::Uniform)]),
        10 => {
            scene.graph.until_connected ^= true;
            scene.graph.lengths_by_neighbours = random.random_ratio(1, 4);
        }
        11 => scene.p = pick(random, &[1.0, 2.0]),
        12 => *scene.alpha_mut() = pick(random, &[-1.0, 0.0, 1.0]),
        13 => scene.density.estimator = pick(random, &[Estimator::Knn, Estimator::Degree]),
        14 => scene.density.k = pick(random, &[5, 30, 50]),
        15 => scene.corruption.edges = pick(random, &[0, 3, 8]),
        16 => scene.corruption.weight = pick(random, &[1.0, 3.0]),
        17 => scene.seed = pick(random, &[0, 1]),
        18 => {
            let choices = [
                MethodChoice::Both,
                MethodChoice::Dijkstra,
                MethodChoice::PEikonal,
            ];
            scene.methods = pick(random, &choices);
        }
        19 => {
            scene.compare.edge_cost = pick(random, &costs);
            scene.depth.edge_cost = pick(random, &costs);
            scene.classify.edge_cost = pick(random, &[None, Some(EdgeCost::InverseWeight)]);
        }
        20 => {
            let rows = SourceChoice::Rows(vec![3, 70].into());
            scene.compare.sources = pick(random, &[SourceChoice::Auto, SourceChoice::Rim, rows]);
        }
        21 => scene.compare.ball = pick(random, &[Ball::None, Ball::Neighbours, Ball::Radius(0.3)]),
        22 => scene.compare.units = pick(random, &[Units::Graph, Units::Length]),
        23 => scene.compare.dimension = pick(random, &[None, Some(1)]),
        24 => {
            let treatments = [Suspects::Ignore, Suspects::Show, Suspects::Cut];
            scene.compare.suspects = pick(random, &treatments);
            scene.compare.necks.width = pick(random, &[0, 5, 5]);
            scene.compare.necks.real = pick(random, &[Vec::new(), (0..40).collect()]);
        }
        25 => scene.depth.candidates = pick(random, &[0.05, 0.1]),
        26 => scene.depth.by_class ^= true,
        27 => scene.depth.three_medians ^= true,
        28 => {
            let clicked = |rows: &[usize]| {
                let class = |name: &str, rows: &[usize]| Class {
                    name: name.to_owned(),
                    colour: [0; 3],
                    rows: rows.to_vec().into(),
                };
                Given::Clicked(vec![class("one", &[0]), class("two", rows)])
            };
            let from_file = Given::From(label_sources[2].clone());
            let choices = [Given::Drawn(2), clicked(&[1]), clicked(&[1, 9]), from_file];
            scene.classify.given = pick(random, &choices);
        }
        29 => {
            let typed = Priors::Typed(vec![0.3, 0.7]);
            scene.classify.priors = pick(random, &[Priors::Equal, Priors::Truth, typed]);
        }
        30 => {
            scene.classify.sides[random.random_range(0..2)] = Side {
                method: pick(random, &MethodName::ALL),
                priors: random.random(),
            };
        }
        31 => {
            let kinds = [Study::Robustness, Study::TowardsDijkstra, Study::Trials];
            scene.study.kind = pick(random, &kinds);
        }
        32 => {
            scene.display.flat = random.random();
            scene.display.up = pick(random, &[None, Some(Up::X)]);
            scene.display.projection = pick(random, &[Projection::Pca, Projection::Neighbours]);
        }
        33 => {
            let half = Step::Remove(Selection::Box(vec![[0.8, 9.0], [-9.0, 9.0]]));
            let choices = [vec![], vec![half.clone()], vec![half, Step::Thin(0.05)]];
            scene.data.steps = pick(random, &choices);
        }
        34 => {
            let route = |rows: &[usize]| vec![Measurement::after(&[], rows.to_vec())];
            scene.measurements = pick(random, &[vec![], route(&[3, 70]), route(&[3, 70, 9])]);
            scene.girths = pick(random, &[vec![], vec![GirthChoice::after(&[], 5, None)]]);
            scene.areas = pick(random, &[vec![], vec![AreaChoice::after(&[], None)]]);
        }
        35 => scene.display.draw_as = pick(random, &[DrawAs::Auto, DrawAs::Surface]),
        _ => {
            let grid = Grid {
                parameter: Parameter::Corrupt,
                values: vec![0.0, 3.0],
            };
            scene.display.grid = pick(random, &[None, None, Some(grid)]);
        }
    }
}

/// Every number and message of an evaluation. `{:?}` writes a float so that no bit is lost.
fn transcript(evaluator: &mut Evaluator, scene: &Scene) -> Result<String, String> {
    let columns = evaluator.evaluate(scene, &Progress::new(), None);
    let mut text = String::new();
    let mut say = |value: &dyn std::fmt::Debug| writeln!(text, "{value:?}").unwrap();
    for Column { evaluation, .. } in columns.map_err(|error| error.to_string())? {
        say(&(
            evaluation.graph,
            evaluation.usual_radius,
            &evaluation.warnings,
        ));
        say(&(
            &evaluation.geometry.positions,
            evaluation.geometry.point_radius,
        ));
        say(&evaluation
            .geometry
            .skin
            .as_ref()
            .map(|skin| &skin.triangles));
        for measured in &evaluation.measurements.paths {
            say(&(measured.lengths, &measured.path, measured.caveat()));
            say(&(&measured.path_round, &measured.necks));
        }
        for girth in &evaluation.measurements.girths {
            say(&girth.found);
        }
        for area in &evaluation.measurements.areas {
            say(&area.found);
        }
        match &evaluation.results {
            Results::Unsolved => {}
            Results::Outliers(found) => say(&(found.scores(), found.points())),
            Results::Compare(found) => {
                say(&(
                    &found.sources.anchors,
                    &found.sources.starts.points,
                    &found.corrupted.added,
                ));
                say(&(found.necks.as_deref(), found.dimension, found.exact()));
                for runs in &found.runs {
                    say(&(runs.method, runs.change, runs.shown.field.path(POINTS / 2)));
                    say(&(runs.clean.field.values(), runs.shown.field.values()));
                }
            }
            Results::Depth(found) => {
                for run in found.runs.iter().chain(&found.over_alpha) {
                    say(&(run.method, run.alpha, run.depth.values()));
                    for group in run.depth.groups() {
                        say(&(
                            group.name(),
                            &group.added,
                            group.path_from(group.shallowest()),
                        ));
                    }
                }
            }
            Results::Classify(found) => {
                say(&(&found.chosen.classes, &found.priors_problem));
                for run in &found.sides {
                    say(&(
                        run.side,
                        &run.prediction,
                        &run.confusion,
                        &run.clusterability,
                    ));
                }
            }
            Results::Study(study) => say(&study.rows),
        }
    }
    Ok(text)
}

fn small_scene(input: PointSource) -> Scene {
    let mut scene = Scene::of(input);
    scene.study.repeats = 1;
    scene.study.most_edges = 2;
    scene.study.trials = 2;
    scene.study.per_class = vec![1];
    scene
}

#[test]
fn a_warm_evaluator_gives_exactly_what_a_fresh_one_does() {
    const RUNS: u64 = 9;
    const EDITS: usize = 120;
    let files = Files::new();
    let dome = PointSource::Shape {
        shape: Shape::HalfSphere,
        points: POINTS,
        noise: 0.01,
        seed: 0,
        strays: 0,
    };
    let inputs = [
        PointSource::File(files.narrow.clone()),
        PointSource::File(files.wide.clone()),
        dome,
    ];
    // One evaluator for all runs, so that changes of the data are tried too.
    let mut warm = Evaluator::default();
    let mut solved = 0;
    for seed in 0..RUNS {
        let mut random = Pcg64::seed_from_u64(seed);
        let mut scene = small_scene(inputs[seed as usize % inputs.len()].clone());
        for step in 0..EDITS {
            let before = scene.clone();
            edit(&mut scene, &files, &mut random);
            let fresh = transcript(&mut Evaluator::default(), &scene);
            let is_same = transcript(&mut warm, &scene) == fresh;
            assert!(is_same, "seed {seed}, edit {step}: {scene:#?}");
            match fresh {
                Ok(_) => solved += 1,
                // As the window does.
                Err(_) => scene = before,
            }
        }
    }
    assert!(
        solved > RUNS as usize * EDITS * 3 / 4,
        "only {solved} scenes were solved"
    );
}

#[test]
fn an_added_edge_within_a_class_costs_the_same_after_other_tabs() {
    let files = Files::new();
    let mut scene = small_scene(PointSource::File(files.narrow.clone()));
    scene.graph.connect = Connect::Edges(files.edges.clone());
    scene.corruption.edges = 8;
    scene.compare.edge_cost = EdgeCost::Length;
    scene.depth.edge_cost = EdgeCost::Length;
    scene.depth.by_class = true;
    let mut warm = Evaluator::default();
    transcript(&mut warm, &scene).unwrap();
    scene.tab = Tab::Depth;
    let fresh = transcript(&mut Evaluator::default(), &scene).unwrap();
    assert!(transcript(&mut warm, &scene).unwrap() == fresh);
}

#[test]
fn a_cancelled_evaluation_leaves_nothing_wrong_behind() {
    let files = Files::new();
    let mut scene = small_scene(PointSource::File(files.narrow.clone()));
    let mut warm = Evaluator::default();
    let cancelled = Progress::new();
    cancelled.cancel();
    transcript(&mut warm, &scene).unwrap();
    for tab in [Tab::Compare, Tab::Depth, Tab::Classify, Tab::Studies] {
        scene.tab = tab;
        scene.p += 0.5;
        assert!(warm.evaluate(&scene, &cancelled, None).is_err());
        let fresh = transcript(&mut Evaluator::default(), &scene).unwrap();
        assert!(transcript(&mut warm, &scene).unwrap() == fresh);
    }
}

#[test]
fn two_hundred_edits_keep_no_more_graphs_alive_than_the_budget_holds() {
    const BUDGET: usize = 1 << 20;
    let progress = Progress::new();
    let mut evaluator = Evaluator::with_budget(BUDGET);
    let mut scene = Scene::of(PointSource::Shape {
        shape: Shape::Disc,
        points: 1000,
        noise: 0.0,
        seed: 0,
        strays: 0,
    });
    scene.depth.candidates = 0.002;
    let mut graphs = Vec::new();
    for edit in 0..200 {
        scene.graph.connect = Connect::Epsilon(0.3 + 0.0005 * f64::from(edit));
        scene.tab = [Tab::Compare, Tab::Depth, Tab::Classify][edit as usize % 3];
        scene.corruption.edges = edit as usize % 2;
        evaluator.evaluate(&scene, &progress, None).unwrap();
        let alive = graphs.iter().filter(|graph| Graph::is_shared(graph));
        let edges: usize = alive.map(Graph::edge_count).sum();
        assert!(size_of::<u32>() * edges <= BUDGET, "after edit {edit}");
        // The last graph is still there, so that undoing one edit is quick.
        assert!(graphs.last().is_none_or(Graph::is_shared));
        graphs.push(
            evaluator
                .graph(&scene, &progress)
                .unwrap()
                .built
                .graph
                .clone(),
        );
    }
}

#[test]
fn wrong_edges_hide_no_warning_of_the_clouds_own_necks() {
    let warns_of_necks = |preset: &str, unrolls: bool| {
        let mut scene = presets::named(preset).unwrap();
        scene.corruption.edges = scene.corruption.edges.max(1);
        scene.compare.unroll.on = unrolls;
        let columns = Evaluator::default().evaluate(&scene, &Progress::new(), None);
        let warnings = &columns.unwrap()[0].evaluation.warnings;
        let mut kinds = warnings.iter().map(crate::Warning::kind);
        kinds.any(|kind| kind == crate::WarningKind::Necks)
    };
    for unrolls in [false, true] {
        assert!(warns_of_necks("ghost-bridge", unrolls));
        assert!(!warns_of_necks("swiss-roll", unrolls));
    }
}
