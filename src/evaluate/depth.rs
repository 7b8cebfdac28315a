//! Depth, of the whole cloud or within each class.

use super::cache::{Cache, Stamp, Stamped};
use super::graph::{CorruptedGraph, GraphFacts, NeighbourIndex, density, solver};
use super::{Evaluator, Notice, Watcher, locked, room_for};
use crate::analysis::{Candidates, Depth, depth_watched};
use crate::error::ensure;
use crate::graph::{Density, Graph, Metric};
use crate::scene::{Connect, DensityChoice, GraphChoice, MethodName, Scene};
use crate::solve::{Method, Solver, Sources};
use crate::view::ViewBuilder;
use crate::words::{count, counted};
use crate::{Progress, Result};
use ndarray::Axis;
use std::sync::{Arc, Mutex};

const MOST_CLASSES: usize = 1000;

/// The whole cloud, or one class of it, with its own graph.
struct Group {
    name: String,
    /// In increasing order.
    points: Arc<Vec<usize>>,
    graph: Graph,
    /// `None` for the whole cloud, whose density is kept elsewhere.
    density: Option<Density>,
    /// Where the graph was built for this class alone.
    facts: Option<GraphFacts>,
}

pub(crate) struct GroupDepth {
    pub(crate) name: String,
    points: Arc<Vec<usize>>,
    solver: Solver,
    depth: Depth,
    /// The group's points, deepest first.
    pub(crate) ranked: Vec<usize>,
    pub(crate) added: Vec<[usize; 2]>,
}

impl GroupDepth {
    pub(crate) fn median(&self) -> usize {
        self.points[self.depth.median()]
    }

    pub(crate) fn shallowest(&self) -> usize {
        self.points[self.depth.shallowest()]
    }

    /// From `start` to its median; empty if `start` is in another group.
    pub(crate) fn path_from(&self, start: usize) -> Vec<usize> {
        let path = self
            .points
            .binary_search(&start)
            .map(|start| self.solver.path(self.depth.distances(), start));
        path.unwrap_or_default()
            .into_iter()
            .map(|place| self.points[place])
            .collect()
    }
}

pub(crate) struct DepthRun {
    pub(crate) learner: MethodName,
    pub(crate) alpha: f64,
    /// NaN for a point in no class.
    pub(crate) values: Vec<f64>,
    pub(crate) groups: Vec<GroupDepth>,
}

impl DepthRun {
    /// Whether each point is among the shallowest `share` of its group.
    pub(crate) fn outliers(&self, share: f64) -> Vec<bool> {
        let mut is_outlier = vec![false; self.values.len()];
        for group in &self.groups {
            let count = (share * group.ranked.len() as f64).round() as usize;
            group
                .ranked
                .iter()
                .rev()
                .take(count)
                .for_each(|&point| is_outlier[point] = true);
        }
        is_outlier
    }
}

#[derive(Clone)]
pub(crate) struct Depths {
    /// One per method.
    pub(crate) runs: Vec<Stamped<DepthRun>>,
    /// The p-eikonal runs for α = −1, 0 and 1, if they were asked for.
    pub(crate) over_alpha: Vec<Stamped<DepthRun>>,
}

impl Depths {
    /// The p-eikonal run, if there is one.
    pub(crate) fn main(&self) -> &DepthRun {
        &self.runs[self.runs.len() - 1]
    }

    pub(super) fn notices(&self) -> Vec<Notice> {
        let run = self.main();
        let pieces: usize = run
            .groups
            .iter()
            .map(|group| group.depth.medians().len())
            .sum();
        let split = (pieces > run.groups.len()).then(|| {
            format!(
                "Depth is taken within each of the graph's {} pieces; the median and the path are those of the largest",
                count(pieces)
            )
        });
        let classless = run.values.iter().filter(|depth| depth.is_nan()).count();
        split
            .into_iter()
            .chain((classless > 0).then(|| {
                format!(
                    "No depth for {} without a class",
                    counted(classless, "point")
                )
            }))
            .map(Notice::from)
            .collect()
    }
}

#[derive(Clone, Copy, PartialEq)]
struct RunKey {
    groups: Stamp,
    method: Method,
    alpha: f64,
    density: DensityChoice,
    corruption: crate::scene::Corruption,
    candidates: f64,
    seed: u64,
}

#[derive(PartialEq)]
enum GroupsKey {
    Whole(Stamp),
    Classes {
        truth: Stamp,
        features: Option<Stamp>,
        metric: Metric,
        graph: GraphChoice,
        density: DensityChoice,
    },
}

#[derive(Default)]
pub(super) struct Caches {
    groups: Cache<GroupsKey, Vec<Group>>,
    runs: Cache<RunKey, DepthRun>,
}

impl Evaluator {
    /// With a `stage`, each better median is offered to the watcher.
    pub(crate) fn depth(
        &mut self,
        scene: &Scene,
        stage: Option<ViewBuilder<'_>>,
        watcher: &Watcher<'_>,
    ) -> Result<Depths> {
        crate::solve::check_exponent(scene.p)?;
        ensure!(
            (0.0..=1.0).contains(&scene.depth.outliers),
            "the share of outliers must be from 0 to 1, not {}",
            scene.depth.outliers
        );
        let mut depths = Depths {
            runs: Vec::new(),
            over_alpha: Vec::new(),
        };
        for &learner in scene.methods.list().iter().rev() {
            let run = self.depth_run(
                scene,
                learner,
                scene.depth.alpha,
                stage.map(|stage| (stage, &depths)),
                watcher,
            )?;
            depths.runs.insert(0, run);
        }
        for alpha in [-1.0, 0.0, 1.0].into_iter().filter(|_| {
            scene.depth.three_medians && scene.methods.list().contains(&MethodName::PEikonal)
        }) {
            watcher.offer(|| Some(stage?.depth(&depths)));
            depths.over_alpha.push(self.depth_run(
                scene,
                MethodName::PEikonal,
                alpha,
                None,
                watcher,
            )?);
        }
        Ok(depths)
    }

    fn depth_run(
        &mut self,
        scene: &Scene,
        learner: MethodName,
        alpha: f64,
        shown: Option<(ViewBuilder<'_>, &Depths)>,
        watcher: &Watcher<'_>,
    ) -> Result<Stamped<DepthRun>> {
        let progress = watcher.progress;
        let (groups, len) = (
            self.groups(scene, progress)?,
            self.data(scene, progress)?.cloud().len(),
        );
        let whole_right_side = (!scene.depth.by_class)
            .then(|| self.right_side(scene, alpha, progress))
            .transpose()?;
        let (method, share, seed) = (
            scene.method(learner, &groups[0].graph),
            scene.depth.candidates,
            scene.seed,
        );
        let key = RunKey {
            groups: groups.stamp,
            method,
            alpha,
            density: scene.density,
            corruption: scene.corruption,
            candidates: share,
            seed,
        };
        self.derived.depth.runs.get(key, room_for(len, 5), || {
            let mut run = DepthRun {
                learner,
                alpha,
                values: vec![f64::NAN; len],
                groups: Vec::new(),
            };
            for group in groups.iter() {
                let corrupted = CorruptedGraph::new(&group.graph, scene.corruption, seed)?;
                let own_right_side = group
                    .density
                    .as_ref()
                    .map(|density| density.right_side(alpha))
                    .transpose()?;
                let solver = solver(
                    &corrupted.graph,
                    method,
                    own_right_side
                        .as_deref()
                        .or(whole_right_side.as_ref().and_then(|f| f.as_deref())),
                )?;
                let shown_leader = Mutex::new(None);
                let show = |leader: usize| {
                    let Some((stage, done)) =
                        shown.filter(|_| *locked(&shown_leader) != Some(leader))
                    else {
                        return;
                    };
                    watcher.offer(|| {
                        *locked(&shown_leader) = Some(leader);
                        let distances = solver.solve(&Sources::at([leader]), progress).ok()?;
                        Some(stage.best_so_far(
                            done,
                            &run,
                            &group.points,
                            group.points[leader],
                            distances.values(),
                        ))
                    });
                };
                let depth =
                    depth_watched(&solver, Candidates::Sample { share, seed }, progress, &show)?;
                group
                    .points
                    .iter()
                    .zip(depth.values())
                    .for_each(|(&point, &value)| run.values[point] = value);
                let mut ranked = group.points.to_vec();
                ranked.sort_by(|&a, &b| run.values[b].total_cmp(&run.values[a]));
                let added = corrupted
                    .added
                    .iter()
                    .map(|pair| pair.map(|place| group.points[place]))
                    .collect();
                run.groups.push(GroupDepth {
                    name: group.name.clone(),
                    points: group.points.clone(),
                    solver,
                    depth,
                    ranked,
                    added,
                });
            }
            Ok(run)
        })
    }

    pub(super) fn facts_of_class_graphs(
        &mut self,
        scene: &Scene,
        progress: &Progress,
    ) -> Result<Option<GraphFacts>> {
        if scene.tab != crate::scene::Tab::Depth {
            return Ok(None);
        }
        let add = |a: GraphFacts, b: GraphFacts| GraphFacts {
            points: a.points + b.points,
            edges: a.edges + b.edges,
            pieces: a.pieces + b.pieces,
            ..a
        };
        Ok(self
            .groups(scene, progress)?
            .iter()
            .filter_map(|group| group.facts)
            .reduce(add))
    }

    /// Each class gets a graph of its own points, or its part of a graph that was given.
    fn groups(&mut self, scene: &Scene, progress: &Progress) -> Result<Stamped<Vec<Group>>> {
        if !scene.depth.by_class {
            let built = self.graph(scene, progress)?;
            let whole = || {
                Ok(vec![Group {
                    name: String::new(),
                    points: Arc::new((0..built.graph.len()).collect()),
                    graph: built.graph.clone(),
                    density: None,
                    facts: None,
                }])
            };
            return self
                .derived
                .depth
                .groups
                .get(GroupsKey::Whole(built.stamp), 1, whole);
        }
        let truth = self.required_truth(scene, "depth within classes", progress)?;
        ensure!(
            truth.names().len() <= MOST_CLASSES,
            "the column has {} different values, too many to be classes; choose another",
            count(truth.names().len())
        );
        let is_given = matches!(scene.graph.connect, Connect::Edges(_))
            || self.data(scene, progress)?.cloud().dimensions() == 0
            || (scene.graph.connect == Connect::Auto
                && self.data(scene, progress)?.dataset.links.is_some());
        let given = is_given.then(|| self.graph(scene, progress)).transpose()?;
        let features = (!is_given)
            .then(|| self.features(scene, progress))
            .transpose()?;
        let metric = scene.data.metric();
        let key = GroupsKey::Classes {
            truth: truth.stamp,
            features: features.as_ref().map(|features| features.stamp),
            metric,
            graph: scene.graph.clone(),
            density: scene.density,
        };
        let group = |(name, points): (&String, Vec<usize>)| -> Result<Group> {
            let (graph, density, facts) = match (&features, &given) {
                (Some(features), _) => {
                    let searched = NeighbourIndex::new(
                        features.select(Axis(0), &points).into_shared(),
                        metric,
                        progress,
                    )?;
                    let built = searched.build(&scene.graph, false, progress)?;
                    (
                        built.graph.clone(),
                        density(scene.density, Some(&searched), &built, progress)?,
                        Some(built.facts()),
                    )
                }
                (None, given) => {
                    let part = given.as_ref().map_or_else(
                        || Graph::from_edges(points.len(), []),
                        |given| Ok(given.graph.part(&points)),
                    )?;
                    (part.clone(), Density::from_degree(&part), None)
                }
            };
            Ok(Group {
                name: name.clone(),
                points: Arc::new(points),
                graph,
                density: Some(density),
                facts,
            })
        };
        self.derived.depth.groups.get(key, 1, || {
            truth
                .names()
                .iter()
                .zip(truth.members())
                .map(group)
                .collect()
        })
    }
}
