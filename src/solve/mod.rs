//! Distances on a graph: the p-eikonal equation, Dijkstra's, and any monotone equation.

mod any_power;
mod general;
mod march;
mod paths;
mod queue;
mod root;
mod rules;
mod solution;

pub use general::{Neighbourhood, SweepOptions, solve_monotone};
pub use march::Front;
pub use solution::{Solution, Sources};

use crate::error::ensure;
use crate::graph::Graph;
use crate::{Error, Progress, Result};
use any_power::AnyPower;
use march::{Costs, Settled};
use rules::{Linear, Quadratic, Shortest};
use std::ops::ControlFlow;

/// What Dijkstra pays for an edge.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum EdgeCost {
    /// `1/w`: the graph eikonal equation.
    #[default]
    InverseWeight,
    /// The distance between the edge's ends.
    Length,
}

/// The equation that holds at every point i that is not a source.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Method {
    /// `Σ_j w[j→i] · max(u_i − u_j, 0)^p = f_i`, for the given p > 0.
    PEikonal(f64),
    /// `u_i = min_j (u_j + f_i · cost[j→i])`.
    Dijkstra(EdgeCost),
}

/// An equation on a graph, ready to be solved from any sources, on any number of threads at once.
///
/// A solve is one march outwards from the sources, in O(edges + points · log points) for Dijkstra
/// and for p = 1 and 2. Other p cost a few passes over each point's neighbours.
///
/// ```
/// use peikonal::{Progress, graph::Graph, solve::{Method, Solver, Sources}};
///
/// // Point 2 listens to points 0 and 1: (u − 0) + (u − 1) = 3.
/// let graph = Graph::from_edges(4, [(0, 1, 1.0), (0, 2, 1.0), (1, 2, 1.0)])?;
/// let solver = Solver::new(&graph, Method::PEikonal(1.0))?.with_right_side(&[1.0, 1.0, 3.0, 1.0])?;
/// let solution = solver.solve(&Sources::at([0]), &Progress::new())?;
/// assert_eq!(solution.values(), [0.0, 1.0, 2.0, f64::INFINITY]);
/// assert_eq!(solver.path(&solution, 2), [2, 0]);
/// # Ok::<(), peikonal::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Solver {
    graph: Graph,
    method: Method,
    /// In node order; `None` means 1 everywhere.
    right_side: Option<Vec<f64>>,
    /// What an added edge costs when cost is length.
    added_length: f64,
}

impl Solver {
    /// The equation with f = 1.
    ///
    /// # Errors
    /// If p is not a positive number, or cost is length and the graph has no lengths.
    pub fn new(graph: &Graph, method: Method) -> Result<Self> {
        let mut added_length = 0.0;
        match method {
            Method::PEikonal(p) => check_exponent(p)?,
            Method::Dijkstra(EdgeCost::Length) if !graph.added().is_empty() => {
                added_length = graph.median_length()?
            }
            Method::Dijkstra(EdgeCost::Length) => graph.check_lengths()?,
            Method::Dijkstra(_) => {}
        }
        Ok(Self {
            graph: graph.clone(),
            method,
            right_side: None,
            added_length,
        })
    }

    /// Sets f, one value per point; see [`Density::right_side`](crate::graph::Density::right_side).
    ///
    /// # Errors
    /// If the count is wrong, or a value is not positive and finite.
    pub fn with_right_side(mut self, f: &[f64]) -> Result<Self> {
        ensure!(
            f.len() == self.graph.len(),
            "the right side has {} values for {} points",
            f.len(),
            self.graph.len()
        );
        ensure!(
            f.iter().all(|&f| f > 0.0 && f.is_finite()),
            "the right side must be positive and finite at every point"
        );
        self.right_side = Some(self.graph.numbering().by_node(f));
        Ok(self)
    }

    /// Solves the equation. Points that no source reaches get `+inf`.
    ///
    /// # Errors
    /// If there is no source, one is out of range or its value is not finite, or on cancelling.
    pub fn solve(&self, sources: &Sources, progress: &Progress) -> Result<Solution> {
        self.solve_watched(sources, progress, |_| ControlFlow::Continue(()))
    }

    /// Solves like [`solve`](Self::solve), and shows `watch` each few hundred points as their values become final.
    ///
    /// # Errors
    /// As `solve`; and [`Error::Cancelled`] if `watch` breaks.
    pub fn solve_watched(
        &self,
        sources: &Sources,
        progress: &Progress,
        mut watch: impl FnMut(&Front<'_>) -> ControlFlow<()>,
    ) -> Result<Solution> {
        let settled = self
            .march(sources, progress, &mut watch)?
            .ok_or(Error::Cancelled)?;
        Ok(Solution::new(self.graph.numbering(), sources, settled))
    }

    /// The same equation on the graph among `points`, which are renumbered by their place in that list.
    pub(crate) fn part(&self, points: &[usize]) -> Self {
        let graph = self.graph.part(points);
        let whole_node = |node: u32| {
            self.graph
                .numbering()
                .node(points[graph.numbering().point(node)]) as usize
        };
        let right_side = self.right_side.as_ref().map(|f| {
            (0..points.len() as u32)
                .map(|node| f[whole_node(node)])
                .collect()
        });
        Self {
            graph,
            right_side,
            method: self.method,
            added_length: self.added_length,
        }
    }

    pub(crate) fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The nodes and their values in the order that they settle; `None` if `watch` broke off.
    pub(crate) fn march(
        &self,
        sources: &Sources,
        progress: &Progress,
        watch: &mut dyn FnMut(&Front<'_>) -> ControlFlow<()>,
    ) -> Result<Option<Settled>> {
        let (graph, f) = (&self.graph, self.right_side.as_deref());
        let sources = sources.by_value(graph)?;
        let costs = match self.method {
            Method::PEikonal(_) => Costs::Weights,
            Method::Dijkstra(EdgeCost::InverseWeight) => Costs::InverseWeights,
            Method::Dijkstra(EdgeCost::Length) => Costs::Lengths {
                built: graph.lengths(progress)?,
                added: self.added_length,
            },
        };
        let job = march::Job {
            graph,
            costs,
            sources: &sources,
            progress,
            watch,
        };
        match self.method {
            Method::Dijkstra(_) => job.run(Shortest::new(graph.len(), f)),
            Method::PEikonal(1.0) => job.run(Linear::new(graph.len(), f)),
            Method::PEikonal(2.0) => job.run(Quadratic::new(graph.len(), f)),
            Method::PEikonal(p) => job.run(AnyPower::new(graph, p, f)),
        }
    }
}

pub(crate) fn check_exponent(p: f64) -> Result<()> {
    ensure!(
        p > 0.0 && p.is_finite(),
        "p must be a number above 0, not {p}; 1 is the most robust usual choice"
    );
    Ok(())
}
