//! Which graph a cloud gets: the default, the one asked for, or a wider one that is connected.

use super::{Components, Graph, Kernel, Neighbours, Space};
use crate::error::invalid;
use crate::words::{counted, round_to, significant};
use crate::{Progress, Result};
use std::sync::Arc;
use std::time::Instant;

/// With about this many honest neighbours, one wrong edge is outvoted.
const ROBUST_NEIGHBOURS: usize = 100;
/// With fewer than this on average, it is not.
const SPARSE_NEIGHBOURS: f64 = 45.0;
/// A radius that we choose is rounded, so that it can be read and typed again.
const RADIUS_DIGITS: usize = 3;

/// Which points are joined.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum EdgeRule {
    /// Every two points within this distance.
    Epsilon(f64),
    /// Each point and this many nearest others.
    Nearest(usize),
    /// Those that a file or a caller joined. It describes a graph, and cannot build one.
    Given,
}

/// How a graph is made from points. Whatever is not set is chosen from the data.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub struct GraphOptions {
    /// By default, that of [`default_graph`].
    pub rule: Option<EdgeRule>,
    /// By default uniform for an ε-ball and gaussian for the k nearest, or that of
    /// [`default_graph`].
    pub kernel: Option<Kernel>,
    /// Apply [`widen_until_connected`].
    pub until_connected: bool,
    /// The points are spread evenly, as those of a generated shape are.
    pub evenly_sampled: bool,
}

impl GraphOptions {
    /// One class of an evenly sampled cloud need not be so itself.
    pub(crate) fn for_one_class(self) -> Self {
        Self {
            evenly_sampled: false,
            ..self
        }
    }
}

/// A rule and its weights: all that is needed to build a graph.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct GraphRecipe {
    /// Which points are joined.
    pub rule: EdgeRule,
    /// How the edges are weighted.
    pub kernel: Kernel,
}

/// A graph, how it was made, and its connected parts.
#[derive(Debug, Clone)]
pub struct BuiltGraph {
    pub(crate) graph: Graph,
    pub(crate) recipe: GraphRecipe,
    pub(crate) components: Components,
    /// Neighbour lists that were given, which also give the density.
    pub(crate) given_lists: Option<Arc<Neighbours>>,
    /// When the edges were ready, before the parts were looked for.
    pub(crate) finished: Instant,
}

impl BuiltGraph {
    pub(crate) fn new(graph: Graph, recipe: GraphRecipe, progress: &Progress) -> Result<Self> {
        Ok(Self {
            finished: Instant::now(),
            components: graph.find_components(progress)?,
            graph,
            recipe,
            given_lists: None,
        })
    }

    /// The edges.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The rule and the weights that were in fact used.
    pub fn recipe(&self) -> GraphRecipe {
        self.recipe
    }

    /// The connected parts.
    pub fn components(&self) -> &Components {
        &self.components
    }

    pub(crate) fn mean_neighbours(&self) -> f64 {
        self.graph.edge_count() as f64 / self.graph.len() as f64
    }

    pub(crate) fn description(&self) -> String {
        let kernel = match self.recipe.kernel {
            Kernel::Uniform => "uniform",
            Kernel::Gaussian => "gaussian",
        };
        match self.recipe.rule {
            EdgeRule::Epsilon(epsilon) => format!("ε = {}, {kernel}", significant(epsilon, 6)),
            EdgeRule::Nearest(k) => format!("{k} nearest, {kernel}"),
            EdgeRule::Given => "edges from the file".to_owned(),
        }
    }

    /// A sentence that says so, if the graph is in pieces.
    pub(crate) fn pieces_warning(&self) -> Option<String> {
        let [largest, _, ..] = *self.components.sizes() else {
            return None;
        };
        Some(format!(
            "The graph is in {}, with {} outside the largest",
            counted(self.components.count(), "piece"),
            counted(self.graph.len() - largest, "point")
        ))
    }
}

/// Builds the graph that the app would for these options. Costs one neighbour search, or several to
/// connect.
///
/// ```
/// use peikonal::graph::{EdgeRule, GraphOptions, Metric, Space, build_graph};
/// use peikonal::{Progress, cloud::Shape};
///
/// let progress = Progress::new();
/// let disc = Shape::Disc.sample(4000, 0.0, 1)?;
/// let space = Space::new(disc.points(), Metric::Euclidean, &progress)?;
/// let built = build_graph(&space, &GraphOptions::default(), &progress)?;
/// assert_eq!(built.recipe().rule, EdgeRule::Nearest(100));
/// # Ok::<(), peikonal::Error>(())
/// ```
///
/// # Errors
/// If ε or k is not positive, or the edges would pass the limit or not fit in memory.
pub fn build_graph(
    space: &Space,
    options: &GraphOptions,
    progress: &Progress,
) -> Result<BuiltGraph> {
    let mut recipe = match options.rule {
        Some(rule) => GraphRecipe {
            rule,
            kernel: usual_kernel(rule),
        },
        None => default_graph(space, options.evenly_sampled, progress)?,
    };
    if let Some(kernel) = options.kernel {
        recipe.kernel = kernel;
    }
    let built = follow(recipe, space, progress)?;
    if options.until_connected {
        return widen_until_connected(space, built, progress);
    }
    Ok(built)
}

fn usual_kernel(rule: EdgeRule) -> Kernel {
    match rule {
        EdgeRule::Epsilon(_) => Kernel::Uniform,
        EdgeRule::Nearest(_) | EdgeRule::Given => Kernel::Gaussian,
    }
}

fn follow(recipe: GraphRecipe, space: &Space, progress: &Progress) -> Result<BuiltGraph> {
    let graph = match recipe.rule {
        EdgeRule::Epsilon(epsilon) => Graph::epsilon_ball(space, epsilon, recipe.kernel, progress)?,
        EdgeRule::Nearest(k) => {
            let neighbours = space.nearest_reusing(k, progress)?;
            Graph::k_nearest(&neighbours, recipe.kernel, progress)?
        }
        EdgeRule::Given => {
            return Err(invalid!(
                "these points come with no edges; join them by ε or by the k nearest"
            ));
        }
    };
    BuiltGraph::new(graph, recipe, progress)
}

/// The graph that a cloud gets when none is asked for.
///
/// Small or wide data gets the paper's 10 to 20 nearest. Other clouds get enough neighbours to be
/// robust, where their size allows: the paper's ε-ball if they are evenly sampled, and otherwise
/// the k nearest, which follow an uneven density.
///
/// # Errors
/// Only if cancelled.
pub fn default_graph(
    space: &Space,
    evenly_sampled: bool,
    progress: &Progress,
) -> Result<GraphRecipe> {
    const SMALL_CLOUD: usize = 2000;
    let len = space.len();
    if space.dimensions() > 3 || len < SMALL_CLOUD {
        return Ok(GraphRecipe {
            rule: EdgeRule::Nearest((len / 50).clamp(10, 20)),
            kernel: Kernel::Gaussian,
        });
    }
    let neighbours = match len {
        ..=100_000 => ROBUST_NEIGHBOURS.min(len / 40),
        100_001..=400_000 => 50,
        _ => 20,
    };
    let rule = if evenly_sampled {
        ball_holding(neighbours, space, progress)?
    } else {
        EdgeRule::Nearest(neighbours)
    };
    Ok(GraphRecipe {
        rule,
        kernel: Kernel::Uniform,
    })
}

fn ball_holding(neighbours: usize, space: &Space, progress: &Progress) -> Result<EdgeRule> {
    let radius = space.radius_holding(neighbours, progress)?;
    Ok(EdgeRule::Epsilon(round_to(radius, RADIUS_DIGITS)))
}

/// The first of ever wider graphs that is in one piece: larger balls, and then more neighbours,
/// which also take in lone outliers. Gives `built` back if it is connected, or if none of them is.
///
/// # Errors
/// If `built` is for a cloud of another size, or a wider graph would not fit in memory.
pub fn widen_until_connected(
    space: &Space,
    built: BuiltGraph,
    progress: &Progress,
) -> Result<BuiltGraph> {
    space.check_len(built.graph.len(), "the graph")?;
    if built.components.count() <= 1 {
        return Ok(built);
    }
    for rule in rules_wider_than(built.recipe.rule, space, progress)? {
        let recipe = GraphRecipe {
            rule,
            ..built.recipe
        };
        let wider = follow(recipe, space, progress)?;
        if wider.components.count() == 1 {
            return Ok(wider);
        }
    }
    Ok(built)
}

fn rules_wider_than(rule: EdgeRule, space: &Space, progress: &Progress) -> Result<Vec<EdgeRule>> {
    const MOST_EDGES: usize = 60_000_000;
    const FEWEST_NEIGHBOURS: usize = 7;
    let most_neighbours = (MOST_EDGES / space.len()).clamp(30, 320);
    let mut rules = Vec::new();
    let mut k = FEWEST_NEIGHBOURS;
    match rule {
        EdgeRule::Epsilon(epsilon) => {
            rules = larger_balls(epsilon, most_neighbours, space, progress)?
        }
        EdgeRule::Nearest(own) => k = own,
        EdgeRule::Given => {}
    }
    while k < most_neighbours {
        k = (k * 3 / 2 + 1).min(most_neighbours);
        rules.push(EdgeRule::Nearest(k));
    }
    Ok(rules)
}

fn larger_balls(
    epsilon: f64,
    most_neighbours: usize,
    space: &Space,
    progress: &Progress,
) -> Result<Vec<EdgeRule>> {
    const FEWEST_NEIGHBOURS: usize = 5;
    const GROWTH: f64 = 1.3;
    const STEPS: i32 = 12;
    let least = epsilon.max(space.radius_holding(FEWEST_NEIGHBOURS, progress)?);
    let largest = space.radius_holding(most_neighbours, progress)?;
    let balls = (1..=STEPS)
        .map(|step| round_to(least * GROWTH.powi(step), RADIUS_DIGITS))
        .take_while(|&radius| radius <= largest)
        .map(EdgeRule::Epsilon);
    Ok(balls.collect())
}

/// The rule that would outvote wrong edges, if `built` is too sparse to and the cloud is large
/// enough.
pub(crate) fn robust_rule(
    space: &Space,
    built: &BuiltGraph,
    progress: &Progress,
) -> Result<Option<EdgeRule>> {
    if built.mean_neighbours() >= SPARSE_NEIGHBOURS || space.len() < 10 * ROBUST_NEIGHBOURS {
        return Ok(None);
    }
    let rule = match built.recipe.rule {
        EdgeRule::Epsilon(_) => ball_holding(ROBUST_NEIGHBOURS, space, progress)?,
        _ => EdgeRule::Nearest(ROBUST_NEIGHBOURS),
    };
    Ok(Some(rule))
}
