//! The Depth tab: depth of the whole cloud, or within each class.

use super::pacer::{Pacer, locked};
use super::results::PartialResults;
use super::scene_stages::{GraphFacts, SceneStages};
use crate::analysis::{Candidates, GroupedDepth, Groups, Leader, check_outlier_share};
use crate::cloud::Labels;
use crate::scene::MethodName;
use crate::solve::{Sources, check_exponent};
use crate::task::Stamped;
use crate::{Result, Warning};
use std::sync::Mutex;

/// The α of the three medians that the paper compares.
pub(crate) const THREE_ALPHAS: [f64; 3] = [-1.0, 0.0, 1.0];

#[derive(Clone)]
pub(crate) struct Depths {
    /// One per method, from left to right.
    pub(crate) runs: Vec<DepthRun>,
    /// The p-eikonal runs for α = −1, 0 and 1, if they were asked for.
    pub(crate) over_alpha: Vec<DepthRun>,
    /// Where each class has a graph of its own, and the whole cloud needs none.
    pub(super) class_graphs: Option<GraphFacts>,
}

impl Depths {
    /// The p-eikonal run, if there is one.
    pub(crate) fn main(&self) -> &DepthRun {
        &self.runs[self.runs.len() - 1]
    }

    fn so_far<'a>(&'a self, search: Option<MedianSearch<'a>>) -> PartialResults<'a> {
        let finished = self;
        PartialResults::Depths { finished, search }
    }
}

#[derive(Clone)]
pub(crate) struct DepthRun {
    pub(crate) method: MethodName,
    pub(crate) alpha: f64,
    pub(crate) depth: Stamped<GroupedDepth>,
    pub(super) warnings: Vec<Warning>,
}

/// A search for a median that is under way.
pub(crate) struct MedianSearch<'a> {
    pub(crate) method: MethodName,
    /// The groups that this method has finished.
    pub(crate) done: &'a GroupedDepth,
    /// The group that is being searched.
    pub(crate) points: &'a [usize],
    /// Its best candidate so far, and the distances from there to `points`.
    pub(crate) leader: usize,
    pub(crate) distances: &'a [f64],
}

pub(super) fn depths(stages: &mut SceneStages<'_>, pacer: &Pacer<'_>) -> Result<Depths> {
    let scene = stages.scene;
    let methods = scene.methods.list();
    check_exponent(scene.p)?;
    check_outlier_share(scene.depth.outliers)?;
    let mut classes = None;
    if scene.depth.by_class {
        classes = Some(stages.required_truth("depth within classes")?);
    }
    let classes = classes.as_ref();
    let groups = stages.task.groups(classes, scene.depth.alpha)?;
    let mut depths = Depths {
        runs: Vec::new(),
        over_alpha: Vec::new(),
        class_graphs: facts_of_class_graphs(&groups),
    };
    // The p-eikonal run is the last, and the one to see first.
    for &method in methods.iter().rev() {
        let found = run(stages, classes, method, scene.depth.alpha, pacer, &depths)?;
        depths.runs.insert(0, found);
    }
    if scene.depth.three_medians && methods.contains(&MethodName::PEikonal) {
        let method = MethodName::PEikonal;
        for alpha in THREE_ALPHAS {
            pacer.when_due(|show| show(depths.so_far(None)));
            let found = run(stages, classes, method, alpha, &Pacer::default(), &depths)?;
            depths.over_alpha.push(found);
        }
    }
    Ok(depths)
}

fn run(
    stages: &SceneStages<'_>,
    classes: Option<&Stamped<Labels>>,
    method: MethodName,
    alpha: f64,
    pacer: &Pacer<'_>,
    finished: &Depths,
) -> Result<DepthRun> {
    let (scene, task) = (stages.scene, &stages.task);
    let last_shown = Mutex::new(None);
    let show_if_new = |leader: Leader<'_>| {
        let point = leader.points[leader.place];
        if *locked(&last_shown) == Some(point) {
            return;
        }
        pacer.when_due(|show| {
            *locked(&last_shown) = Some(point);
            let sources = Sources::at([leader.place]);
            if let Ok(distances) = leader.solver.solve(&sources, task.progress) {
                show(finished.so_far(Some(MedianSearch {
                    method,
                    done: leader.done,
                    points: leader.points,
                    leader: point,
                    distances: distances.values(),
                })));
            }
        });
    };
    let choice = &scene.depth;
    let equation = method.equation(scene.p, choice.edge_cost);
    let candidates = Candidates::chosen(choice.candidates, choice.coarse_to_fine, scene.seed);
    let (depth, warnings) = task.depth(classes, equation, alpha, candidates, &show_if_new)?;
    Ok(DepthRun {
        method,
        alpha,
        depth,
        warnings,
    })
}

/// The sums over all classes, with the first one's recipe; `None` unless each has a graph of its
/// own.
fn facts_of_class_graphs(groups: &Groups) -> Option<GraphFacts> {
    let mut facts = GraphFacts {
        recipe: groups.groups.first()?.built?.recipe,
        points: 0,
        edges_among_those: 0,
        is_undirected: true,
        edges: 0,
        pieces: 0,
        bridges: 0,
    };
    for group in &groups.groups {
        let [points, edges] = group.graph.size_without_leaves();
        facts.points += points;
        facts.edges_among_those += edges;
        facts.edges += group.graph.edge_count();
        facts.pieces += group.built?.pieces;
    }
    Some(facts)
}
