//! Any monotone equation, by sweeps.

use super::{EdgeCost, Method, Solver, Sources};
use crate::error::{ensure, invalid};
use crate::graph::Graph;
use crate::{Progress, Result};

/// One point's surroundings, at a trial value of u.
#[derive(Debug)]
pub struct Neighbourhood<'a> {
    point: usize,
    value: f64,
    /// The weight of each entering edge, and u at its other end.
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
        self.neighbours
            .iter()
            .map(|&(weight, value)| (weight, self.value - value))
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
/// over the line. Each sweep finds that root at every point by bisection, so it costs about fifty
/// passes over the edges: use [`Solver`] for the equations that it knows. Points that no source reaches get `+inf`.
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
    // Sweeping outwards from the sources carries their values furthest per sweep.
    let outwards =
        Solver::new(graph, Method::Dijkstra(EdgeCost::InverseWeight))?.solve(sources, progress)?;
    let free: Vec<usize> = outwards
        .order
        .iter()
        .map(|&node| graph.numbering().point(node))
        .filter(|&point| !sources.contains(point))
        .collect();
    let lowest = sources
        .values
        .iter()
        .map(|source| source.1)
        .fold(f64::INFINITY, f64::min);
    let mut values = vec![f64::INFINITY; graph.len()];
    free.iter().for_each(|&point| values[point] = lowest);
    sources
        .values
        .iter()
        .for_each(|&(point, value)| values[point] = value);
    let mut entering = vec![Vec::new(); graph.len()];
    graph
        .edges()
        .filter(|edge| values[edge.0].is_finite())
        .for_each(|(from, to, weight)| entering[to].push((weight, from)));
    progress.begin("Sweeping", options.most_sweeps)?;
    let mut neighbours = Vec::new();
    for _ in 0..options.most_sweeps {
        let (mut moved, mut largest) = (0.0f64, 0.0f64);
        for &point in &free {
            progress.check()?;
            neighbours.clear();
            neighbours.extend(
                entering[point]
                    .iter()
                    .map(|&(weight, from)| (weight, values[from])),
            );
            let at = |value: f64| {
                hamiltonian(&Neighbourhood {
                    point,
                    value,
                    neighbours: &neighbours,
                })
            };
            let root =
                bisect(at, values[point]).map_err(|error| invalid!("at point {point}: {error}"))?;
            (moved, largest) = (
                moved.max((root - values[point]).abs()),
                largest.max(root.abs()),
            );
            values[point] = root;
        }
        if moved <= options.tolerance * largest {
            return Ok(values);
        }
        progress.advance(1)?;
    }
    Err(invalid!(
        "the sweeps did not settle in {} rounds; allow more, or check that H is monotone",
        options.most_sweeps
    ))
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
    let (mut low, mut high, mut step) = (
        start,
        start,
        if start == 0.0 {
            1.0
        } else {
            1e-6 * start.abs()
        },
    );
    while is_above(low)? {
        (high, low, step) = (low, low - step, step * 8.0);
    }
    while !is_above(high)? {
        (low, high, step) = (high, high + step, step * 8.0);
    }
    loop {
        let middle = low.midpoint(high);
        if middle <= low || middle >= high {
            return Ok(low);
        }
        *(if is_above(middle)? {
            &mut high
        } else {
            &mut low
        }) = middle;
    }
}
