//! Any monotone equation, by sweeps.

use super::method::{EdgeCost, Method};
use super::solver::Solver;
use super::sources::Sources;
use crate::error::{ensure, invalid};
use crate::graph::Graph;
use crate::{Progress, Result};

/// The search for a root first steps by this share of the value that it starts from.
const FIRST_STEP: f64 = 1e-6;
/// Each later step is this many times longer, until the root is passed.
const STEP_GROWTH: f64 = 8.0;

/// One point's surroundings, at a trial value of u.
#[derive(Debug)]
pub struct Neighbourhood<'a> {
    point: usize,
    value: f64,
    /// Each entering edge's weight, and u at its other end.
    neighbours: &'a [(f64, f64)],
}

impl Neighbourhood<'_> {
    /// The point i.
    pub fn point(&self) -> usize {
        self.point
    }

    /// The trial value `u_i`.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// `(w[j→i], u_i − u_j)` for each neighbour j that a source reaches.
    pub fn differences(&self) -> impl ExactSizeIterator<Item = (f64, f64)> + '_ {
        let neighbours = self.neighbours.iter();
        neighbours.map(|&(weight, other)| (weight, self.value - other))
    }
}

/// When [`solve_monotone`] stops.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct SweepOptions {
    /// Done when a sweep moves no value by more than this share of the largest. By default 1e-12.
    pub tolerance: f64,
    /// Give up after this many sweeps. By default 100,000.
    pub most_sweeps: usize,
}

impl Default for SweepOptions {
    fn default() -> Self {
        Self {
            tolerance: 1e-12,
            most_sweeps: 100_000,
        }
    }
}

/// Solves `H(u_i − u_·, u_i, i) = 0` at every point outside the sources, and returns u.
///
/// `hamiltonian` must not fall when `u_i` or a difference rises, and must change sign as `u_i` runs
/// over the line. Points that no source reaches get `+inf`.
///
/// Each sweep finds that root at every point by bisection, so it costs about fifty passes over the
/// edges: use [`Solver`] for the equations that it knows.
///
/// ```
/// use peikonal::{Progress, graph::Graph, solve::{Sources, SweepOptions, solve_monotone}};
///
/// // Laplace's equation: the middle of a chain takes the mean of its ends.
/// let chain = Graph::from_edges(3, [(0, 1, 1.0), (2, 1, 1.0)])?;
/// let ends = Sources::with_values([(0, 0.0), (2, 4.0)]);
/// let u = solve_monotone(&chain, &ends, SweepOptions::default(), &Progress::new(), |around| {
///     around.differences().map(|(weight, difference)| weight * difference).sum()
/// })?;
/// assert!((u[1] - 2.0).abs() < 1e-12);
/// # Ok::<(), peikonal::Error>(())
/// ```
///
/// # Errors
/// If the sources are unusable, H has no root at some point, or the sweeps run out.
pub fn solve_monotone(
    graph: &Graph,
    sources: &Sources,
    options: SweepOptions,
    progress: &Progress,
    hamiltonian: impl Fn(&Neighbourhood<'_>) -> f64,
) -> Result<Vec<f64>> {
    let free_points = free_points_outwards(graph, sources, progress)?;
    let mut u = starting_values(graph.len(), sources, &free_points);
    let mut entering = vec![Vec::new(); graph.len()];
    for (from, to, weight) in graph.edges().filter(|&(from, ..)| u[from].is_finite()) {
        entering[to].push((weight, from));
    }
    let mut neighbours = Vec::new();
    progress.begin("Sweeping", options.most_sweeps)?;
    for _ in 0..options.most_sweeps {
        let mut largest_move: f64 = 0.0;
        let mut largest_value: f64 = 0.0;
        // Each free point's equation is solved in turn, with its neighbours held still.
        for &point in &free_points {
            progress.check()?;
            let edges = entering[point].iter();
            neighbours.clear();
            neighbours.extend(edges.map(|&(weight, from)| (weight, u[from])));
            let at = |value: f64| {
                hamiltonian(&Neighbourhood {
                    point,
                    value,
                    neighbours: &neighbours,
                })
            };
            let old = u[point];
            u[point] = bisect(at, old).map_err(|error| invalid!("at point {point}: {error}"))?;
            largest_move = largest_move.max((u[point] - old).abs());
            largest_value = largest_value.max(u[point].abs());
        }
        if largest_move <= options.tolerance * largest_value {
            return Ok(u);
        }
        progress.advance(1)?;
    }
    Err(invalid!(
        "the sweeps did not settle in {} rounds; allow more, or check that H is monotone",
        options.most_sweeps
    ))
}

/// Every free point starts at the lowest source's value.
fn starting_values(len: usize, sources: &Sources, free_points: &[usize]) -> Vec<f64> {
    let mut values = vec![f64::INFINITY; len];
    let mut lowest = f64::INFINITY;
    for &(point, value) in &sources.list {
        values[point] = value;
        lowest = lowest.min(value);
    }
    for &point in free_points {
        values[point] = lowest;
    }
    values
}

/// The reached points that are not sources.
/// Sweeping outwards from the sources carries their values furthest per sweep.
fn free_points_outwards(
    graph: &Graph,
    sources: &Sources,
    progress: &Progress,
) -> Result<Vec<usize>> {
    let dijkstra = Solver::new(graph, Method::Dijkstra(EdgeCost::InverseWeight))?;
    let outwards = dijkstra.solve(sources, progress)?.order;
    Ok(outwards
        .iter()
        .map(|&node| graph.numbering().point(node))
        .filter(|&point| !sources.contains(point))
        .collect())
}

/// The largest t at which a non-decreasing function is at most 0, searched for from `start`.
fn bisect(function: impl Fn(f64) -> f64, start: f64) -> Result<f64> {
    let is_above = |t: f64| {
        let value = function(t);
        ensure!(
            t.is_finite() && !value.is_nan(),
            "H never changes sign, or is NaN"
        );
        Ok(value > 0.0)
    };
    let mut low = start;
    let mut high = start;
    let mut step = if start == 0.0 {
        1.0
    } else {
        FIRST_STEP * start.abs()
    };
    while is_above(low)? {
        high = low;
        low -= step;
        step *= STEP_GROWTH;
    }
    while !is_above(high)? {
        low = high;
        high += step;
        step *= STEP_GROWTH;
    }
    loop {
        let middle = low.midpoint(high);
        if middle <= low || middle >= high {
            return Ok(low);
        }
        if is_above(middle)? {
            high = middle;
        } else {
            low = middle;
        }
    }
}
