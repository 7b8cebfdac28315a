//! The Depth tab: depth of the whole cloud, or within each class.

use super::budget::Budgeted;
use super::cache::{AMPLE_ROOM, Cache, Stamp, Stamped, stamp_of};
use super::pacer::{Pacer, locked};
use super::stages::{GraphFacts, Stages};
use crate::Result;
use crate::analysis::{Candidates, DepthSearch, GroupedDepth, Groups, Leader, check_outlier_share};
use crate::graph::{DensityOptions, GraphOptions, Metric};
use crate::scene::{Connect, MethodName};
use crate::solve::{Sources, check_exponent};
use std::sync::Mutex;

/// The α of the three medians that the paper compares.
pub(crate) const THREE_ALPHAS: [f64; 3] = [-1.0, 0.0, 1.0];

#[derive(Clone)]
pub(crate) struct Depths {
    /// One per method, from left to right.
    pub(crate) runs: Vec<Stamped<DepthRun>>,
    /// The p-eikonal runs for α = −1, 0 and 1, if they were asked for.
    pub(crate) over_alpha: Vec<Stamped<DepthRun>>,
    /// Where each class has a graph of its own, and the whole cloud needs none.
    pub(super) class_graphs: Option<GraphFacts>,
}

impl Depths {
    /// The p-eikonal run, if there is one.
    pub(crate) fn main(&self) -> &DepthRun {
        &self.runs[self.runs.len() - 1]
    }
}

pub(crate) struct DepthRun {
    pub(crate) method: MethodName,
    pub(crate) alpha: f64,
    pub(crate) depth: GroupedDepth,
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

/// Takes the runs that are finished, and the search that is under way, if there is one.
pub(super) type ShowDepths<'a> = &'a (dyn Fn(&Depths, Option<MedianSearch<'_>>) + Sync);

#[derive(PartialEq)]
enum GroupsKey {
    Whole {
        graph: Stamp,
        density: Option<Stamp>,
    },
    ClassParts {
        truth: Stamp,
        graph: Stamp,
    },
    ClassGraphs {
        truth: Stamp,
        features: Stamp,
        metric: Metric,
        graph: GraphOptions,
        density: DensityOptions,
    },
}

#[derive(Default)]
pub(super) struct DepthTab {
    groups: Cache<GroupsKey, Groups>,
    runs: Cache<(Stamp, DepthSearch), DepthRun>,
}

impl DepthTab {
    pub(super) fn budgeted(&mut self) -> Vec<&mut dyn Budgeted> {
        vec![&mut self.groups, &mut self.runs]
    }

    pub(super) fn evaluate(
        &mut self,
        stages: &mut Stages<'_>,
        pacer: &Pacer,
        show: ShowDepths<'_>,
    ) -> Result<Depths> {
        let scene = stages.scene;
        let methods = scene.methods.list();
        check_exponent(scene.p)?;
        check_outlier_share(scene.depth.outliers)?;
        let groups = self.groups(stages, scene.depth.alpha)?;
        let mut depths = Depths {
            runs: Vec::new(),
            over_alpha: Vec::new(),
            class_graphs: facts_of_class_graphs(&groups),
        };
        // The p-eikonal run is the last, and the one to see first.
        for &method in methods.iter().rev() {
            let show_search = |search: MedianSearch<'_>| show(&depths, Some(search));
            let run = self.run(stages, method, scene.depth.alpha, pacer, &show_search)?;
            depths.runs.insert(0, run);
        }
        if scene.depth.three_medians && methods.contains(&MethodName::PEikonal) {
            for alpha in THREE_ALPHAS {
                pacer.when_due(|| show(&depths, None));
                let unwatched = Pacer::new(false);
                let run = self.run(stages, MethodName::PEikonal, alpha, &unwatched, &|_| {})?;
                depths.over_alpha.push(run);
            }
        }
        Ok(depths)
    }

    fn run(
        &mut self,
        stages: &mut Stages<'_>,
        method: MethodName,
        alpha: f64,
        pacer: &Pacer,
        show: &(dyn Fn(MedianSearch<'_>) + Sync),
    ) -> Result<Stamped<DepthRun>> {
        let scene = stages.scene;
        let progress = stages.progress;
        let groups = self.groups(stages, alpha)?;
        let search = DepthSearch {
            method: method.equation(scene.p, scene.depth.edge_cost),
            alpha,
            candidates: Candidates::chosen(
                scene.depth.candidates,
                scene.depth.coarse_to_fine,
                scene.seed,
            ),
            corruption: scene.corruption,
            corruption_seed: scene.seed,
        };
        let last_shown = Mutex::new(None);
        let show_if_new = |leader: Leader<'_>| {
            let point = leader.points[leader.place];
            if *locked(&last_shown) == Some(point) {
                return;
            }
            pacer.when_due(|| {
                *locked(&last_shown) = Some(point);
                if let Ok(distances) = leader.solver.solve(&Sources::at([leader.place]), progress) {
                    show(MedianSearch {
                        method,
                        done: leader.done,
                        points: leader.points,
                        leader: point,
                        distances: distances.values(),
                    });
                }
            });
        };
        self.runs.get((groups.stamp, search), AMPLE_ROOM, || {
            Ok(DepthRun {
                method,
                alpha,
                depth: search.run(&groups, progress, &show_if_new)?,
            })
        })
    }

    fn groups(&mut self, stages: &mut Stages<'_>, alpha: f64) -> Result<Stamped<Groups>> {
        /// With a density and, for α = 0, without.
        const ROOM: usize = 2;
        if stages.scene.depth.by_class {
            return self.classes(stages);
        }
        let graph = stages.graph()?;
        let density = stages.density(alpha)?;
        let key = GroupsKey::Whole {
            graph: graph.stamp,
            density: stamp_of(&density),
        };
        let whole = || {
            Ok(Groups::whole(
                &graph.built.graph,
                graph.built.recall,
                density.as_deref().cloned(),
            ))
        };
        self.groups.get(key, ROOM, whole)
    }

    /// Each class gets a graph of its own points, or its part of a graph that was given.
    fn classes(&mut self, stages: &mut Stages<'_>) -> Result<Stamped<Groups>> {
        let scene = stages.scene;
        let truth = stages.required_truth("depth within classes")?;
        let options = scene.graph_options().for_one_class();
        let has_edge_file = matches!(scene.graph.connect, Connect::Edges(_));
        if has_edge_file || stages.data.dataset.classes_share_its_graph(&options) {
            let graph = stages.graph()?;
            let key = GroupsKey::ClassParts {
                truth: truth.stamp,
                graph: graph.stamp,
            };
            let parts = || Groups::of_classes_in(&graph.built.graph, &truth);
            return self.groups.get(key, 1, parts);
        }
        let features = stages.features()?;
        let metric = scene.data.metric();
        let key = GroupsKey::ClassGraphs {
            truth: truth.stamp,
            features: features.stamp,
            metric,
            graph: options,
            density: scene.density,
        };
        self.groups.get(key, 1, || {
            let points = features.view();
            Groups::of_classes(
                points,
                &truth,
                metric,
                &options,
                &scene.density,
                stages.progress,
            )
        })
    }
}

/// The sums over all classes, with the first one's recipe; `None` unless each has a graph of its
/// own.
fn facts_of_class_graphs(groups: &Groups) -> Option<GraphFacts> {
    let mut facts = GraphFacts {
        recipe: groups.groups.first()?.built?.recipe,
        points: 0,
        edges: 0,
        pieces: 0,
    };
    for group in &groups.groups {
        facts.points += group.graph.len();
        facts.edges += group.graph.edge_count();
        facts.pieces += group.built?.pieces;
    }
    Some(facts)
}
