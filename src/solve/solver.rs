//! An equation on a graph, and the choice of the rule that solves it.

use super::any_power::AnyPower;
use super::front::{Front, Settled};
use super::limit::Limit;
use super::low_power::LowPower;
use super::march::{EdgeNumbers, MarchSetup};
use super::method::{EdgeCost, Method, check_exponent};
use super::rule::initial_states;
use super::running_sums::{Linear, Quadratic, Shortest};
use super::solution::Solution;
use super::sources::Sources;
use super::whole_power::WholePower;
use crate::error::ensure;
use crate::graph::Graph;
use crate::{Error, Progress, Result};
use std::ops::ControlFlow;

/// An equation on a graph, ready to be solved from any sources, on any number of threads at once.
///
/// The graph may be directed, and need not be connected.
///
/// A solve is one march outwards from the sources, in O(edges + points · log points) for Dijkstra
/// and for whole p up to 6. Other p cost a few passes over each point's neighbours.
///
/// ```
/// use peikonal::{Progress, graph::Graph, solve::{Method, Solver, Sources}};
///
/// // Point 2 listens to points 0 and 1: (u − 0) + (u − 1) = 3.
/// let graph = Graph::from_edges(4, [(0, 1, 1.0), (0, 2, 1.0), (1, 2, 1.0)])?;
/// let right_side = [1.0, 1.0, 3.0, 1.0];
/// let solver = Solver::new(&graph, Method::PEikonal(1.0))?.with_right_side(&right_side)?;
/// let solution = solver.solve(&Sources::at([0]), &Progress::new())?;
/// assert_eq!(solution.values(), [0.0, 1.0, 2.0, f64::INFINITY]);
/// assert_eq!(solver.path(&solution, 2), [2, 0]);
/// # Ok::<(), peikonal::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Solver {
    graph: Graph,
    pub(super) method: Method,
    /// In node order; `None` means 1 everywhere.
    pub(super) right_side: Option<Vec<f64>>,
    /// What an added edge costs when cost is length.
    pub(super) added_length: f64,
    limit: Limit,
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
                added_length = graph.median_length()?;
            }
            Method::Dijkstra(EdgeCost::Length) => graph.check_lengths()?,
            Method::Dijkstra(EdgeCost::InverseWeight) => {}
        }
        Ok(Self {
            graph: graph.clone(),
            method,
            right_side: None,
            added_length,
            limit: Limit::NONE,
        })
    }

    /// The equation with this right side, or with 1 everywhere.
    pub(crate) fn weighted(graph: &Graph, method: Method, f: Option<&[f64]>) -> Result<Self> {
        let solver = Self::new(graph, method)?;
        match f {
            Some(f) => solver.with_right_side(f),
            None => Ok(solver),
        }
    }

    /// Sets f, one value per point; see [`Density::right_side`](crate::graph::Density::right_side).
    ///
    /// # Errors
    /// If the count is wrong, or a value is not positive and finite.
    pub fn with_right_side(self, f: &[f64]) -> Result<Self> {
        ensure!(
            f.len() == self.graph.len(),
            "the right side has {} values for {} points",
            f.len(),
            self.graph.len()
        );
        let by_node = self.graph.numbering().by_node(f);
        self.with_right_side_by_node(by_node)
    }

    pub(crate) fn with_right_side_by_node(mut self, f: Vec<f64>) -> Result<Self> {
        ensure!(
            f.iter().all(|&f| f > 0.0 && f.is_finite()),
            "the right side must be positive and finite at every point"
        );
        self.right_side = Some(f);
        Ok(self)
    }

    /// Points past the limit get `+inf`, and cost next to nothing.
    pub(crate) fn with_limit(self, limit: Limit) -> Self {
        Self { limit, ..self }
    }

    /// Solves the equation. Points that no source reaches get `+inf`.
    ///
    /// # Errors
    /// If there is no source, one is out of range or its value is not finite, or on cancelling.
    pub fn solve(&self, sources: &Sources, progress: &Progress) -> Result<Solution> {
        self.solve_watched(sources, progress, |_| ControlFlow::Continue(()))
    }

    /// Solves like [`solve`](Self::solve), and shows `watch` each few hundred points as their
    /// values become final.
    ///
    /// ```
    /// use peikonal::{Progress, graph::Graph, solve::{Method, Solver, Sources}};
    /// use std::ops::ControlFlow;
    ///
    /// let chain = Graph::from_edges(3, [(2, 1, 1.0), (1, 0, 1.0)])?;
    /// let solver = Solver::new(&chain, Method::PEikonal(1.0))?;
    /// let mut seen = Vec::new();
    /// solver.solve_watched(&Sources::at([2]), &Progress::new(), |front| {
    ///     seen.extend(front.newly_settled());
    ///     ControlFlow::Continue(())
    /// })?;
    /// assert_eq!(seen, [(2, 0.0), (1, 1.0), (0, 2.0)]);
    /// # Ok::<(), peikonal::Error>(())
    /// ```
    ///
    /// # Errors
    /// As `solve`; and [`Error::Cancelled`] if `watch` breaks.
    pub fn solve_watched(
        &self,
        sources: &Sources,
        progress: &Progress,
        mut watch: impl FnMut(&Front<'_>) -> ControlFlow<()>,
    ) -> Result<Solution> {
        let settled = self.march(sources, progress, &mut watch)?;
        let settled = settled.ok_or(Error::Cancelled)?;
        let mut solution = Solution::new(self.graph.numbering(), sources, settled);
        self.graph.equalise(solution.values_mut());
        Ok(solution)
    }

    /// The same equation on the graph among `points`, which are renumbered by their place in that
    /// list.
    pub(crate) fn part(&self, points: &[usize]) -> Self {
        let graph = self.graph.part(points);
        let right_side = self.right_side.as_ref().map(|f| {
            let at_point = |&point: &usize| f[self.graph.numbering().node(point) as usize];
            let by_point: Vec<f64> = points.iter().map(at_point).collect();
            graph.numbering().by_node(&by_point)
        });
        Self {
            graph,
            right_side,
            ..*self
        }
    }

    /// The same method on another graph, which is all that a p-eikonal path needs.
    pub(crate) fn on_graph(&self, graph: &Graph) -> Self {
        Self {
            graph: graph.clone(),
            right_side: None,
            ..*self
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
        let graph = &self.graph;
        let sources = sources.nodes_by_value(graph)?;
        let setup = MarchSetup {
            graph,
            edge_numbers: self.edge_numbers(progress)?,
            sources: &sources,
            limit: self.limit,
            progress,
            watch,
        };
        let len = graph.len();
        let f = self.right_side.as_deref();
        match self.method {
            Method::Dijkstra(_) => setup.run(initial_states(len, f, Shortest::new)),
            Method::PEikonal(1.0) => setup.run(initial_states(len, f, Linear::new)),
            Method::PEikonal(2.0) => setup.run(initial_states(len, f, Quadratic::new)),
            Method::PEikonal(3.0) => setup.run(WholePower::<4>::new(len, f)),
            Method::PEikonal(4.0) => setup.run(WholePower::<5>::new(len, f)),
            Method::PEikonal(5.0) => setup.run(WholePower::<6>::new(len, f)),
            Method::PEikonal(6.0) => setup.run(WholePower::<7>::new(len, f)),
            Method::PEikonal(p @ 1.0..2.0) => setup.run(LowPower::new(graph, p, f)),
            Method::PEikonal(p) => setup.run(AnyPower::new(graph, p, f)),
        }
    }

    fn edge_numbers(&self, progress: &Progress) -> Result<EdgeNumbers<'_>> {
        Ok(match self.method {
            Method::PEikonal(_) => EdgeNumbers::Weights,
            Method::Dijkstra(EdgeCost::InverseWeight) => EdgeNumbers::InverseWeights,
            Method::Dijkstra(EdgeCost::Length) => EdgeNumbers::Lengths {
                built: self.graph.lengths(progress)?,
                added: self.added_length,
            },
        })
    }
}
