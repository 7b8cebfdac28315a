//! From points to a graph, its density and its corruption.

use super::cache::{Cache, Stamp, Stamped};
use super::data::remember;
use super::{Evaluator, Notice, room_for};
use crate::cloud::Features;
use crate::error::ensure;
use crate::graph::{Components, Density, Graph, Kernel, Metric, Neighbours, Space, random_edges};
use crate::io::{self, Links};
use crate::scene::{
    Connect, Corruption, DensityChoice, Estimator, GraphChoice, MethodName, Scene, Tab, Units,
};
use crate::solve::{EdgeCost, Method, Solver};
use crate::words::{counted, round_to, significant};
use crate::{Progress, Result, limits};
use ndarray::ArcArray2;
use std::sync::{Arc, Mutex, OnceLock};
use std::time::Instant;

/// With about this many honest neighbours, one wrong edge is outvoted.
const ROBUST_NEIGHBOURS: usize = 100;
const SPARSE_NEIGHBOURS: f64 = 45.0;
pub(crate) const USUAL_NEIGHBOURS: usize = 30;

/// How the points were in fact joined.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Neighbourhood {
    Epsilon(f64),
    Nearest(usize),
    /// By edges from a file.
    Given,
}

pub(crate) struct BuiltGraph {
    pub(crate) graph: Graph,
    pub(crate) neighbourhood: Neighbourhood,
    pub(crate) kernel: Kernel,
    pub(crate) components: Components,
    /// The graph that would be robust, where this one is too sparse.
    denser: Option<Connect>,
    /// Neighbour lists from a file, which also give the density.
    stored: Option<Arc<Neighbours>>,
    pub(crate) seconds: f64,
}

/// What the window says of a graph, or of the classes' graphs together.
#[derive(Debug, Clone, Copy)]
pub(crate) struct GraphFacts {
    pub(crate) neighbourhood: Neighbourhood,
    pub(crate) kernel: Kernel,
    pub(crate) points: usize,
    pub(crate) edges: usize,
    pub(crate) pieces: usize,
}

impl BuiltGraph {
    pub(super) fn facts(&self) -> GraphFacts {
        GraphFacts {
            neighbourhood: self.neighbourhood,
            kernel: self.kernel,
            points: self.graph.len(),
            edges: self.graph.edge_count(),
            pieces: self.components.count(),
        }
    }

    fn mean_neighbours(&self) -> f64 {
        self.graph.edge_count() as f64 / self.graph.len() as f64
    }

    pub(crate) fn description(&self) -> String {
        let kernel = if self.kernel == Kernel::Uniform {
            "uniform"
        } else {
            "gaussian"
        };
        match self.neighbourhood {
            Neighbourhood::Epsilon(epsilon) => format!("ε = {}, {kernel}", significant(epsilon, 6)),
            Neighbourhood::Nearest(k) => format!("{k} nearest, {kernel}"),
            Neighbourhood::Given => "edges from the file".to_owned(),
        }
    }

    pub(super) fn notices(&self, scene: &Scene) -> Vec<Notice> {
        let mut notices = Vec::new();
        if let [largest, _, ..] = *self.components.sizes() {
            let text = format!(
                "The graph is in {}, with {} outside the largest",
                counted(self.components.count(), "piece"),
                counted(self.graph.len() - largest, "point")
            );
            let can_grow = self.neighbourhood != Neighbourhood::Given
                && self.stored.is_none()
                && !scene.graph.until_connected;
            let text = if scene.graph.until_connected {
                format!("{text}; they lie too far apart to join")
            } else {
                text
            };
            notices.push(Notice {
                text,
                remedy: can_grow.then(|| {
                    (
                        "Connect it",
                        GraphChoice {
                            until_connected: true,
                            ..scene.graph.clone()
                        },
                    )
                }),
            });
        }
        if let Some(connect) = self.denser.clone().filter(|_| scene.tab == Tab::Compare) {
            let text = format!(
                "With {} neighbours a point, the graph is too sparse to outvote wrong edges",
                significant(self.mean_neighbours(), 2)
            );
            notices.push(Notice {
                text,
                remedy: Some((
                    "Use 100 neighbours",
                    GraphChoice {
                        connect,
                        kernel: Some(Kernel::Uniform),
                        until_connected: false,
                    },
                )),
            });
        }
        notices
    }
}

/// A space that keeps its widest search when searching is dear.
pub(super) struct NeighbourIndex {
    pub(super) space: Space,
    pub(super) features: ArcArray2<f64>,
    kept: Mutex<Option<Arc<Neighbours>>>,
    usual_radius: OnceLock<f64>,
    seconds: f64,
}

impl NeighbourIndex {
    pub(super) fn new(
        features: ArcArray2<f64>,
        metric: Metric,
        progress: &Progress,
    ) -> Result<Self> {
        let started = Instant::now();
        Ok(Self {
            space: Space::new(features.clone(), metric, progress)?,
            features,
            kept: Mutex::default(),
            usual_radius: OnceLock::new(),
            seconds: started.elapsed().as_secs_f64(),
        })
    }

    pub(super) fn nearest(&self, k: usize, progress: &Progress) -> Result<Neighbours> {
        if !self.space.is_wide() || k == 0 {
            return self.space.nearest(k, progress);
        }
        let kept = super::locked(&self.kept)
            .clone()
            .filter(|kept| kept.k() >= k.min(self.space.len() - 1));
        // Enough for the usual density too, at almost no further cost.
        let kept = kept.map_or_else(
            || {
                self.space
                    .nearest(k.max(DensityChoice::default().k), progress)
                    .map(Arc::new)
            },
            Ok,
        )?;
        Ok(super::locked(&self.kept).insert(kept).truncated(k))
    }

    pub(super) fn usual_radius(&self, progress: &Progress) -> Result<f64> {
        let radius = self
            .usual_radius
            .get()
            .copied()
            .map_or_else(|| self.space.radius_holding(USUAL_NEIGHBOURS, progress), Ok)?;
        Ok(*self
            .usual_radius
            .get_or_init(|| if radius > 0.0 { radius } else { 1.0 }))
    }

    /// Evenly sampled shapes get the paper's ε-ball. Files get the k nearest, which follow an uneven density:
    /// enough of them to be robust where the size allows, and the paper's 10 or 20 for small or wide data.
    fn automatic(&self, is_shape: bool, progress: &Progress) -> Result<(Neighbourhood, Kernel)> {
        let len = self.space.len();
        let k = match len {
            _ if self.features.ncols() > 3 || len < 2000 => {
                return Ok((
                    Neighbourhood::Nearest((len / 50).clamp(10, 20)),
                    Kernel::Gaussian,
                ));
            }
            ..=100_000 => ROBUST_NEIGHBOURS.min(len / 40),
            100_001..=400_000 => 50,
            _ => 20,
        };
        let neighbourhood = if is_shape {
            Neighbourhood::Epsilon(round_to(self.space.radius_holding(k, progress)?, 3))
        } else {
            Neighbourhood::Nearest(k)
        };
        Ok((neighbourhood, Kernel::Uniform))
    }

    fn join(
        &self,
        neighbourhood: Neighbourhood,
        kernel: Kernel,
        progress: &Progress,
    ) -> Result<Graph> {
        match neighbourhood {
            Neighbourhood::Epsilon(epsilon) => {
                Graph::epsilon_ball(&self.space, epsilon, kernel, progress)
            }
            Neighbourhood::Nearest(k) => {
                Graph::k_nearest(&self.nearest(k, progress)?, kernel, progress)
            }
            Neighbourhood::Given => Graph::from_edges(self.space.len(), []),
        }
    }

    pub(super) fn build(
        &self,
        choice: &GraphChoice,
        is_shape: bool,
        progress: &Progress,
    ) -> Result<BuiltGraph> {
        let started = Instant::now();
        let (neighbourhood, usual_kernel) = match choice.connect {
            Connect::Epsilon(epsilon) => (Neighbourhood::Epsilon(epsilon), Kernel::Uniform),
            Connect::Nearest(k) => (Neighbourhood::Nearest(k), Kernel::Gaussian),
            Connect::Auto | Connect::Edges(_) => self.automatic(is_shape, progress)?,
        };
        let kernel = choice.kernel.unwrap_or(usual_kernel);
        let attempt = |neighbourhood: Neighbourhood| -> Result<BuiltGraph> {
            let graph = self.join(neighbourhood, kernel, progress)?;
            let seconds = self.seconds + started.elapsed().as_secs_f64();
            Ok(BuiltGraph {
                components: graph.find_components(progress)?,
                graph,
                neighbourhood,
                kernel,
                denser: None,
                stored: None,
                seconds,
            })
        };
        let mut built = attempt(neighbourhood)?;
        if choice.until_connected && built.components.count() > 1 {
            for wider in self.wider_than(neighbourhood, progress)? {
                let candidate = attempt(wider)?;
                if candidate.components.count() == 1 {
                    built = candidate;
                    break;
                }
            }
        }
        if built.mean_neighbours() < SPARSE_NEIGHBOURS && self.space.len() >= 10 * ROBUST_NEIGHBOURS
        {
            built.denser = Some(match built.neighbourhood {
                Neighbourhood::Epsilon(_) => Connect::Epsilon(round_to(
                    self.space.radius_holding(ROBUST_NEIGHBOURS, progress)?,
                    3,
                )),
                _ => Connect::Nearest(ROBUST_NEIGHBOURS),
            });
        }
        Ok(built)
    }

    /// Larger balls and then more neighbours, which also take in lone outliers.
    fn wider_than(
        &self,
        neighbourhood: Neighbourhood,
        progress: &Progress,
    ) -> Result<Vec<Neighbourhood>> {
        let most = (60_000_000 / self.space.len()).clamp(30, 320);
        let (mut wider, mut k) = (Vec::new(), 7);
        match neighbourhood {
            Neighbourhood::Epsilon(epsilon) => {
                let (least, largest) = (
                    self.space.radius_holding(5, progress)?.max(epsilon),
                    self.space.radius_holding(most, progress)?,
                );
                let steps = (1..=12).map(|step| round_to(least * 1.3f64.powi(step), 3));
                wider.extend(
                    steps
                        .take_while(|&epsilon| epsilon <= largest)
                        .map(Neighbourhood::Epsilon),
                );
            }
            Neighbourhood::Nearest(own) => k = own,
            Neighbourhood::Given => {}
        }
        while k < most {
            k = (k * 3 / 2 + 1).min(most);
            wider.push(Neighbourhood::Nearest(k));
        }
        Ok(wider)
    }
}

/// A graph with its added edges.
pub(crate) struct CorruptedGraph {
    pub(crate) graph: Graph,
    pub(crate) added: Vec<[usize; 2]>,
}

impl CorruptedGraph {
    pub(super) fn new(clean: &Graph, corruption: Corruption, seed: u64) -> Result<Self> {
        let added = random_edges(
            clean.len(),
            limits::at_most(corruption.edges as u64, limits::ADDED_EDGES, "added edges")?,
            seed,
        );
        Ok(Self {
            graph: clean.with_added_edges(&added, corruption.weight)?,
            added,
        })
    }
}

/// `None` stands for 1 everywhere.
pub(super) type RightSide = Stamped<Option<Vec<f64>>>;

#[derive(Default)]
pub(super) struct Caches {
    features: Cache<Features, ArcArray2<f64>>,
    spaces: Cache<(Stamp, Metric), NeighbourIndex>,
    graphs: Cache<(Features, Metric, GraphChoice), BuiltGraph>,
    densities: Cache<(Stamp, DensityChoice), Density>,
    right_sides: Cache<Option<(Stamp, f64)>, Option<Vec<f64>>>,
    corrupted: Cache<(Stamp, Corruption, u64), CorruptedGraph>,
}

impl Evaluator {
    pub(super) fn features(
        &mut self,
        scene: &Scene,
        progress: &Progress,
    ) -> Result<Stamped<ArcArray2<f64>>> {
        let data = self.data(scene, progress)?;
        self.derived.graph.features.get(scene.data.features, 2, || {
            scene.data.features.compute(data.cloud(), progress)
        })
    }

    pub(super) fn space(
        &mut self,
        scene: &Scene,
        progress: &Progress,
    ) -> Result<Stamped<NeighbourIndex>> {
        let (features, metric) = (self.features(scene, progress)?, scene.data.metric());
        self.derived
            .graph
            .spaces
            .get((features.stamp, metric), 1, || {
                NeighbourIndex::new((*features).clone(), metric, progress)
            })
    }

    pub(crate) fn graph(
        &mut self,
        scene: &Scene,
        progress: &Progress,
    ) -> Result<Stamped<BuiltGraph>> {
        let (data, choice) = (self.data(scene, progress)?, &scene.graph);
        let key = (scene.data.features, scene.data.metric(), choice.clone());
        if let Some(built) = self.derived.graph.graphs.find(&key) {
            return Ok(built);
        }
        let own_links = data.dataset.links.as_ref();
        let (links, k) = match (&choice.connect, own_links) {
            (Connect::Edges(file), _) => {
                let (links, fingerprint) = io::read_links(&file.path, progress)?;
                (
                    Some(remember(&mut self.side_files, file, fingerprint, links)),
                    None,
                )
            }
            (Connect::Auto, links) => (links.cloned(), None),
            (&Connect::Nearest(k), Some(Links::Neighbours(stored)))
                if k <= stored.k() || data.cloud().dimensions() == 0 =>
            {
                (own_links.cloned(), Some(k))
            }
            _ => (None, None),
        };
        let built = match links {
            None => self.space(scene, progress)?.build(
                choice,
                scene.data.input.as_shape().is_some(),
                progress,
            )?,
            Some(links) => {
                let (started, kernel) = (Instant::now(), choice.kernel.unwrap_or(Kernel::Gaussian));
                let graph =
                    links.graph(data.cloud(), data.dataset.row_count(), k, kernel, progress);
                let graph = graph.map_err(|error| {
                    if let Connect::Edges(file) = &choice.connect {
                        error.in_file(&file.path)
                    } else {
                        error
                    }
                })?;
                let stored = if let Links::Neighbours(stored) = links {
                    Some(stored)
                } else {
                    None
                };
                let neighbourhood = stored.as_ref().map_or(Neighbourhood::Given, |stored| {
                    Neighbourhood::Nearest(k.unwrap_or(20).min(stored.k()))
                });
                let seconds = started.elapsed().as_secs_f64();
                BuiltGraph {
                    components: graph.find_components(progress)?,
                    graph,
                    neighbourhood,
                    kernel,
                    denser: None,
                    stored,
                    seconds,
                }
            }
        };
        let room = if built.graph.edge_count() < 3_000_000 {
            8
        } else {
            1
        };
        Ok(self.derived.graph.graphs.keep(key, built, room))
    }

    /// `f = ρ^(−α)`, with the density of the uncorrupted graph.
    pub(super) fn right_side(
        &mut self,
        scene: &Scene,
        alpha: f64,
        progress: &Progress,
    ) -> Result<RightSide> {
        let built = self.graph(scene, progress)?;
        let room = room_for(built.graph.len(), 2);
        if alpha == 0.0 {
            return self.derived.graph.right_sides.get(None, room, || Ok(None));
        }
        let choice = scene.density;
        ensure!(choice.k > 0, "the density needs at least 1 neighbour");
        let by_space = choice.estimator == Estimator::Knn
            && built.stored.is_none()
            && self.data(scene, progress)?.cloud().dimensions() > 0;
        let searched = by_space.then(|| self.space(scene, progress)).transpose()?;
        let key = (
            searched
                .as_ref()
                .map_or(built.stamp, |searched| searched.stamp),
            choice,
        );
        let density = self.derived.graph.densities.get(key, 1, || {
            density(choice, searched.as_deref(), &built, progress)
        })?;
        self.derived
            .graph
            .right_sides
            .get(Some((density.stamp, alpha)), room, || {
                density.right_side(alpha).map(Some)
            })
    }

    pub(crate) fn corrupted(
        &mut self,
        scene: &Scene,
        progress: &Progress,
    ) -> Result<Stamped<CorruptedGraph>> {
        let built = self.graph(scene, progress)?;
        let (corruption, seed) = if scene.corruption.edges == 0 {
            (Corruption::default(), 0)
        } else {
            (scene.corruption, scene.seed)
        };
        // Each of these holds on to its graph.
        let room = if built.graph.edge_count() < 3_000_000 {
            8
        } else {
            1
        };
        self.derived
            .graph
            .corrupted
            .get((built.stamp, corruption, seed), room, || {
                CorruptedGraph::new(&built.graph, corruption, seed)
            })
    }
}

/// By neighbours if they are asked for and to be had, and by degree otherwise.
pub(super) fn density(
    choice: DensityChoice,
    searched: Option<&NeighbourIndex>,
    built: &BuiltGraph,
    progress: &Progress,
) -> Result<Density> {
    Ok(match (choice.estimator, searched, &built.stored) {
        (Estimator::Knn, _, Some(stored)) => Density::from_neighbours(&stored.truncated(choice.k)),
        (Estimator::Knn, Some(searched), _) => {
            Density::from_neighbours(&searched.nearest(choice.k, progress)?)
        }
        _ => Density::from_degree(&built.graph),
    })
}

impl Scene {
    /// The equation that a distance method stands for in the current tab.
    pub(super) fn method(&self, learner: MethodName, graph: &Graph) -> Method {
        let by_length_if_possible = if graph.check_lengths().is_ok() {
            EdgeCost::Length
        } else {
            EdgeCost::InverseWeight
        };
        match (learner, self.tab) {
            (MethodName::Dijkstra, Tab::Compare) if self.compare.units == Units::Length => {
                Method::Dijkstra(EdgeCost::Length)
            }
            (MethodName::Dijkstra, Tab::Compare) => Method::Dijkstra(self.compare.edge_cost),
            (MethodName::Dijkstra, Tab::Depth) => Method::Dijkstra(self.depth.edge_cost),
            (MethodName::Dijkstra, _) => {
                Method::Dijkstra(self.classify.edge_cost.unwrap_or(by_length_if_possible))
            }
            _ => Method::PEikonal(self.p),
        }
    }
}

pub(super) fn solver(graph: &Graph, method: Method, right_side: Option<&[f64]>) -> Result<Solver> {
    right_side
        .iter()
        .try_fold(Solver::new(graph, method)?, |solver, f| {
            solver.with_right_side(f)
        })
}
