//! Weighted graphs, and how they are made from points.
//!
//! Callers name points by their index. Inside, they are renumbered as *nodes* so that neighbours
//! sit near each other in memory.

mod build;
mod components;
mod corruption;
mod density;
mod kd;
mod part;
mod rows;
mod space;
mod wide;

pub use build::Kernel;
pub use components::Components;
pub(crate) use components::root;
pub use corruption::random_edges;
pub use density::Density;
pub(crate) use rows::Rows;
pub(crate) use space::Numbering;
pub use space::{Metric, Neighbours, Space};

use crate::cloud::row_of;
use crate::error::{ensure, invalid};
use crate::numeric::{quantile, some_indices, squared_distance};
use crate::{Progress, Result, limits};
use corruption::AddedEdges;
use ndarray::ArcArray2;
use std::sync::{Arc, OnceLock};

/// A directed graph with positive weights. Clones share their edges.
///
/// ```
/// use peikonal::{Progress, cloud::Shape, graph::{Graph, Kernel, Metric, Space}};
///
/// let progress = Progress::new();
/// let cloud = Shape::Disc.sample(2000, 0.0, 1)?;
/// let space = Space::new(cloud.points(), Metric::Euclidean, &progress)?;
/// let graph = Graph::epsilon_ball(&space, 0.15, Kernel::Uniform, &progress)?;
/// assert_eq!(graph.components().count(), 1);
/// # Ok::<(), peikonal::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Graph {
    base: Arc<Base>,
    added: Arc<AddedEdges>,
}

#[derive(Debug)]
struct Base {
    numbering: Arc<Numbering>,
    outgoing: Rows,
    /// `None` when every edge has a twin of the same weight, so that `outgoing` serves.
    incoming: Option<Rows>,
    /// In node order.
    coordinates: Option<ArcArray2<f64>>,
    /// Beside `outgoing`'s targets. Few solves need them, so they are made on first use.
    lengths: OnceLock<Vec<f64>>,
    median_length: OnceLock<f64>,
}

impl Graph {
    /// A graph on `len` points from directed edges `(from, to, weight)`.
    /// Repeated edges add their weights; loops and edges of weight 0 are dropped.
    ///
    /// # Errors
    /// If an end is out of range, or a weight is negative or not finite.
    pub fn from_edges(
        len: usize,
        edges: impl IntoIterator<Item = (usize, usize, f64)>,
    ) -> Result<Self> {
        limits::at_most(len as u64, limits::POINTS, "points")?;
        let mut kept = Vec::new();
        for (from, to, weight) in edges {
            ensure!(
                from < len && to < len,
                "the edge from {from} to {to} leaves a graph of {len} points"
            );
            ensure!(
                weight >= 0.0 && weight.is_finite(),
                "the edge from {from} to {to} has weight {weight}; weights must be finite and 0 or more"
            );
            if from != to && weight > 0.0 {
                kept.push((from as u32, to as u32, weight));
            }
        }
        limits::at_most(kept.len() as u64, limits::EDGES, "edges")?;
        let outgoing = Rows::from_edges(len, &kept);
        kept.iter_mut()
            .for_each(|edge| *edge = (edge.1, edge.0, edge.2));
        let incoming = Some(Rows::from_edges(len, &kept)).filter(|incoming| *incoming != outgoing);
        Ok(Self::from_rows(
            Arc::new(Numbering::identity(len)),
            outgoing,
            incoming,
            None,
        ))
    }

    /// The same graph with a position for each point, which gives its edges a length.
    ///
    /// # Errors
    /// If the number of rows differs from the number of points.
    pub fn with_coordinates(&self, points: ArcArray2<f64>) -> Result<Self> {
        ensure!(
            points.nrows() == self.len(),
            "{} positions were given for a graph of {} points",
            points.nrows(),
            self.len()
        );
        let Base {
            numbering,
            outgoing,
            incoming,
            ..
        } = &*self.base;
        let coordinates = Some(numbering.rows_by_node(&points));
        let placed = Self::from_rows(
            numbering.clone(),
            outgoing.clone(),
            incoming.clone(),
            coordinates,
        );
        Ok(Self {
            base: placed.base,
            added: self.added.clone(),
        })
    }

    /// The same graph without the edges between these pairs of points, in either direction.
    pub fn without_edges(&self, pairs: &[[usize; 2]]) -> Self {
        let Base {
            numbering,
            outgoing,
            incoming,
            coordinates,
            ..
        } = &*self.base;
        let in_range = pairs
            .iter()
            .filter(|pair| pair.iter().all(|&point| point < self.len()));
        let mut cut: Vec<[u32; 2]> = in_range
            .map(|pair| pair.map(|point| numbering.node(point)))
            .flat_map(|[a, b]| [[a, b], [b, a]])
            .collect();
        cut.sort_unstable();
        let incoming = incoming.as_ref().map(|rows| rows.without(&cut));
        let rest = Self::from_rows(
            numbering.clone(),
            outgoing.without(&cut),
            incoming,
            coordinates.clone(),
        );
        Self {
            base: rest.base,
            added: Arc::new(self.added.without(&cut)),
        }
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        self.base.numbering.len()
    }

    /// Whether the graph has no points.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of directed edges; an undirected edge counts twice.
    pub fn edge_count(&self) -> usize {
        self.base.outgoing.targets.len() + self.added.new_edge_count()
    }

    /// Whether every edge has a twin of the same weight in the other direction.
    pub fn is_undirected(&self) -> bool {
        self.base.incoming.is_none()
    }

    /// Every directed edge once, as `(from, to, weight)`, in no stated order.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize, f64)> + '_ {
        let numbering = self.numbering();
        (0..self.len() as u32).flat_map(move |from| {
            let added = self.added.at(from);
            let extra = move |to: u32| {
                added
                    .iter()
                    .find(|edge| edge.to == to)
                    .map_or(0.0, |edge| edge.weight)
            };
            let built = self
                .outgoing()
                .row(from)
                .map(move |(to, weight)| (to, weight + extra(to)));
            let new = added
                .iter()
                .filter(|edge| edge.built_weight == 0.0)
                .map(|edge| (edge.to, edge.weight));
            built
                .chain(new)
                .map(move |(to, weight)| (numbering.point(from), numbering.point(to), weight))
        })
    }

    fn from_rows(
        numbering: Arc<Numbering>,
        outgoing: Rows,
        incoming: Option<Rows>,
        coordinates: Option<ArcArray2<f64>>,
    ) -> Self {
        let base = Base {
            numbering,
            outgoing,
            incoming,
            coordinates,
            lengths: OnceLock::new(),
            median_length: OnceLock::new(),
        };
        Self {
            base: Arc::new(base),
            added: Arc::default(),
        }
    }

    pub(crate) fn numbering(&self) -> &Numbering {
        &self.base.numbering
    }

    /// The edges that leave each node, apart from added ones.
    pub(crate) fn outgoing(&self) -> &Rows {
        &self.base.outgoing
    }

    /// The edges that enter each node, apart from added ones.
    pub(crate) fn incoming(&self) -> &Rows {
        self.base.incoming.as_ref().unwrap_or(&self.base.outgoing)
    }

    pub(crate) fn added(&self) -> &AddedEdges {
        &self.added
    }

    /// All that enters `node`. An edge that was added on top of a built one comes twice, each with its share.
    pub(crate) fn edges_into(&self, node: u32) -> impl Iterator<Item = (u32, f64)> + '_ {
        self.incoming().row(node).chain(
            self.added
                .at(node)
                .iter()
                .map(|edge| (edge.to, edge.weight)),
        )
    }

    /// The coordinates in node order.
    pub(crate) fn coordinates(&self) -> Result<&ArcArray2<f64>> {
        let missing = || {
            invalid!(
                "this graph has no coordinates, so its edges have no length; give it points, or use the inverse-weight cost"
            )
        };
        self.base.coordinates.as_ref().ok_or_else(missing)
    }

    /// The length of each edge of [`Self::outgoing`].
    pub(crate) fn lengths(&self, progress: &Progress) -> Result<&[f64]> {
        if let Some(lengths) = self.base.lengths.get() {
            return Ok(lengths);
        }
        let points = self.coordinates()?;
        let lengths = self
            .outgoing()
            .map_edges(progress, |from, to| distance(points, from, to))?;
        Ok(self.base.lengths.get_or_init(|| lengths))
    }

    pub(crate) fn check_lengths(&self) -> Result<()> {
        self.base
            .lengths
            .get()
            .map_or_else(|| self.coordinates().map(drop), |_| Ok(()))
    }

    /// The length of the built edge at this place of `from`'s row. Needs [`Self::check_lengths`] to have passed.
    pub(crate) fn length(&self, from: u32, edge: usize) -> f64 {
        match (self.base.lengths.get(), &self.base.coordinates) {
            (Some(lengths), _) => lengths[edge],
            (None, Some(points)) => distance(points, from, self.outgoing().targets[edge]),
            (None, None) => f64::NAN,
        }
    }

    /// The median length of the built edges, which an added edge pretends to have. Past four million edges it is that of a fixed sample.
    pub(crate) fn median_length(&self) -> Result<f64> {
        self.check_lengths()?;
        if let Some(&median) = self.base.median_length.get() {
            return Ok(median);
        }
        let rows = self.outgoing();
        let nodes = some_indices(
            self.len(),
            (4e6 * self.len() as f64 / rows.targets.len().max(1) as f64) as usize + 1,
        );
        let of_node = |from: usize| {
            rows.span(from as u32)
                .map(move |edge| self.length(from as u32, edge))
        };
        let median = quantile(
            &mut nodes.into_iter().flat_map(of_node).collect::<Vec<_>>(),
            0.5,
        )
        .unwrap_or(1.0);
        Ok(*self.base.median_length.get_or_init(|| median))
    }
}

/// The Euclidean distance between two rows.
#[inline]
pub(crate) fn distance(points: &ArcArray2<f64>, a: u32, b: u32) -> f64 {
    squared_distance(row_of(points, a as usize), row_of(points, b as usize)).sqrt()
}
