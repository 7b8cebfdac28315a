//! The graph itself: built edges, their lengths, and added edges on top.

use super::added::{AddedEdges, weight_to};
use super::copies::GraphCopies;
use super::numbering::Numbering;
use super::rows::{Edge, Rows, without_places};
use super::surface::Mesh;
use super::surface_map::{Bearing, SurfaceMap};
use crate::cloud::{Globe, row_of};
use crate::error::{ensure, invalid};
use crate::numeric::{quantile, some_indices, squared_distance};
use crate::{Progress, Result, limits};
use ndarray::ArcArray2;
use std::sync::{Arc, OnceLock};

/// Past this many edges, the median length is that of a fixed sample.
const MEDIAN_SAMPLE_EDGES: f64 = 4e6;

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
    base: Arc<BuiltEdges>,
    added: Arc<AddedEdges>,
    globe: Option<Globe>,
    copies: Option<GraphCopies>,
}

/// What a graph shares with those that only add edges to it.
#[derive(Debug)]
pub(super) struct BuiltEdges {
    pub(super) numbering: Arc<Numbering>,
    pub(super) outgoing: Rows,
    /// `None` when every edge has a twin of the same weight, so that `outgoing` serves.
    pub(super) incoming: Option<Rows>,
    /// In node order.
    pub(super) coordinates: Option<ArcArray2<f64>>,
    /// Beside `outgoing`'s targets. Without them, lengths are measured on the coordinates.
    pub(super) lengths: Option<Vec<f64>>,
    /// Where the graph follows a surface.
    pub(super) surface_map: Option<SurfaceMap>,
    /// Few solves need them, so they are made on first use.
    measured_lengths: OnceLock<Vec<f64>>,
    median_length: OnceLock<f64>,
}

impl BuiltEdges {
    /// Without coordinates, lengths or a surface map.
    pub(super) fn new(numbering: Arc<Numbering>, outgoing: Rows, incoming: Option<Rows>) -> Self {
        Self {
            numbering,
            outgoing,
            incoming,
            coordinates: None,
            lengths: None,
            surface_map: None,
            measured_lengths: OnceLock::new(),
            median_length: OnceLock::new(),
        }
    }

    /// Other edges among the same points, without lengths or a surface map.
    fn with_rows(&self, outgoing: Rows, incoming: Option<Rows>) -> Self {
        let mut edges = Self::new(self.numbering.clone(), outgoing, incoming);
        edges.coordinates = self.coordinates.clone();
        edges
    }

    fn stored_lengths(&self) -> Option<&[f64]> {
        let measured = || self.measured_lengths.get().map(Vec::as_slice);
        self.lengths.as_deref().or_else(measured)
    }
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
        let mut edges = checked_edges(len, edges)?;
        let outgoing = Rows::from_edges(len, &edges);
        for edge in &mut edges {
            std::mem::swap(&mut edge.from, &mut edge.to);
        }
        let incoming = Rows::from_edges(len, &edges);
        let incoming = (incoming != outgoing).then_some(incoming);
        let numbering = Arc::new(Numbering::identity(len));
        let edges = BuiltEdges::new(numbering, outgoing, incoming);
        Ok(Self::from_rows(edges))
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
        let base = &self.base;
        let mut edges = base.with_rows(base.outgoing.clone(), base.incoming.clone());
        edges.coordinates = Some(base.numbering.rows_by_node(&points));
        let mut graph = Self::from_rows(edges);
        graph.added = self.added.clone();
        Ok(graph.with_copies(self.copies.clone()))
    }

    /// The same built edges, each with the inverse of its weight as its length.
    pub(crate) fn with_costs_as_lengths(&self) -> Self {
        let base = &self.base;
        let mut edges = base.with_rows(base.outgoing.clone(), base.incoming.clone());
        edges.lengths = Some(base.outgoing.inverse_weights());
        Self::from_rows(edges)
    }

    /// Whether a file gave the edges' lengths, rather than the points' places.
    pub(crate) fn has_stated_lengths(&self) -> bool {
        self.has_given_lengths() && self.base.surface_map.is_none()
    }

    /// Whether the edges have lengths of their own, from a file or along a surface.
    pub(crate) fn has_given_lengths(&self) -> bool {
        self.base.lengths.is_some()
    }

    /// The same graph without the edges between these pairs of points, in either direction.
    pub fn without_edges(&self, pairs: &[[usize; 2]]) -> Self {
        let base = &self.base;
        let mut cut = Vec::new();
        for &[a, b] in pairs {
            if a < self.len() && b < self.len() {
                let a = base.numbering.node(a);
                let b = base.numbering.node(b);
                cut.extend([[a, b], [b, a]]);
            }
        }
        cut.sort_unstable();
        let gaps = base.outgoing.places_of(&cut);
        if gaps.is_empty() {
            return self.with_added(self.added.without(&cut));
        }
        let lengths = base.lengths.as_ref();
        let bearings = self
            .surface_map()
            .map_or(&[][..], |surface_map| &surface_map.bearings);
        let cut_rows = || base.outgoing.without(&gaps);
        let (lengths, (outgoing, bearings)) = rayon::join(
            || lengths.map(|lengths| without_places(lengths, &gaps)),
            || (cut_rows(), without_places(bearings, &gaps)),
        );
        let incoming = base.incoming.as_ref();
        let incoming = incoming.map(|rows| rows.without(&rows.places_of(&cut)));
        self.with_other_edges(outgoing, incoming, lengths, bearings)
            .with_added(self.added.without(&cut))
    }

    /// Other built edges on the same surface, if there is one, and none added.
    pub(super) fn with_other_edges(
        &self,
        outgoing: Rows,
        incoming: Option<Rows>,
        lengths: Option<Vec<f64>>,
        bearings: Vec<Bearing>,
    ) -> Self {
        let mut edges = self.base.with_rows(outgoing, incoming);
        edges.lengths = lengths;
        edges.surface_map = self
            .surface_map()
            .map(|surface_map| surface_map.with_bearings(bearings));
        Self {
            base: Arc::new(edges),
            added: Arc::default(),
            ..self.clone()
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
            self.merged_edges_from(from)
                .map(move |(to, weight)| (numbering.point(from), numbering.point(to), weight))
        })
    }

    /// All that leaves `node`. An edge that was added on top of a built one comes once, with both
    /// weights summed.
    pub(crate) fn merged_edges_from(&self, node: u32) -> impl Iterator<Item = (u32, f64)> + '_ {
        let added = self.added.at(node);
        let added_weight = move |to: u32| weight_to(added, to).unwrap_or(0.0);
        let built = self.outgoing().row(node);
        let new = added.iter().filter(|edge| edge.is_new());
        built
            .map(move |(to, weight)| (to, weight + added_weight(to)))
            .chain(new.map(|edge| (edge.to, edge.weight)))
    }

    /// A graph of these edges, with none added.
    pub(super) fn from_rows(edges: BuiltEdges) -> Self {
        Self {
            base: Arc::new(edges),
            added: Arc::default(),
            globe: None,
            copies: None,
        }
    }

    /// The same built edges, with `added` in place of the present added ones.
    pub(super) fn with_added(&self, added: AddedEdges) -> Self {
        Self {
            added: Arc::new(added),
            ..self.clone()
        }
    }

    pub(super) fn on_globe(self, globe: Option<Globe>) -> Self {
        Self { globe, ..self }
    }

    pub(super) fn globe(&self) -> Option<Globe> {
        self.globe
    }

    pub(super) fn with_copies(self, copies: Option<GraphCopies>) -> Self {
        Self { copies, ..self }
    }

    /// `None` unless some points are known to be equal.
    pub(crate) fn copies(&self) -> Option<&GraphCopies> {
        self.copies.as_ref()
    }

    /// The shortest that a length can be between two points this far apart.
    pub(crate) fn straight_length(&self, distance: f64) -> f64 {
        self.globe.map_or(distance, |globe| globe.arc(distance))
    }

    /// `None` unless the graph follows a surface.
    pub(crate) fn surface_map(&self) -> Option<&SurfaceMap> {
        self.base.surface_map.as_ref()
    }

    /// `node` itself, unless that is a stray or a copy.
    pub(crate) fn nearest_on_surface(&self, node: u32) -> u32 {
        let numbering = self.numbering();
        match self.surface_map() {
            Some(map) => map.nearest_on_surface(node),
            None if self.is_leaf(numbering.point(node)) => {
                numbering.node(self.first_copy(numbering.point(node)))
            }
            None => node,
        }
    }

    /// The points that lie off the surface, in increasing order, if the graph follows one. Each has
    /// one edge, of length 0, to the nearest point of the surface.
    pub fn strays(&self) -> Vec<usize> {
        let Some(surface_map) = self.surface_map() else {
            return Vec::new();
        };
        let strays = surface_map
            .strays_and_copies
            .iter()
            .filter(|one| one.is_stray);
        let mut points = Vec::from_iter(strays.map(|stray| self.numbering().point(stray.node)));
        points.sort_unstable();
        points
    }

    /// The same for all graphs that share their built edges.
    pub(crate) fn address(&self) -> usize {
        Arc::as_ptr(&self.base).addr()
    }

    /// Whether both are copies of one graph, with no edge added.
    pub(crate) fn has_the_edges_of(&self, other: &Self) -> bool {
        self.address() == other.address() && self.added.is_empty() && other.added.is_empty()
    }

    #[cfg(test)]
    pub(crate) fn is_shared(&self) -> bool {
        Arc::strong_count(&self.base) > 1
    }

    /// Of the built edges, without the coordinates, which are the search's.
    pub(crate) fn bytes(&self) -> usize {
        let base = &self.base;
        let lengths = base.stored_lengths().map_or(0, size_of_val);
        let bearings = self
            .surface_map()
            .map(|surface_map| &surface_map.bearings[..]);
        let bearings = bearings.map_or(0, size_of_val);
        base.outgoing.bytes() + base.incoming.as_ref().map_or(0, Rows::bytes) + lengths + bearings
    }

    pub(crate) fn numbering(&self) -> &Numbering {
        &self.base.numbering
    }

    /// The faces that the graph follows, if it does.
    pub(crate) fn mesh(&self) -> Option<&Arc<Mesh>> {
        self.surface_map()?.mesh.as_ref()
    }

    /// Whether each triangle of the mesh has all its sides among the edges, which may have lost some.
    pub(crate) fn whole_triangles(&self) -> Option<&Arc<[bool]>> {
        let (map, mesh) = (self.surface_map()?, self.mesh()?);
        Some((map.whole_triangles).get_or_init(|| mesh.triangles_in(self).into()))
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

    /// All that enters `node`. An edge that was added on top of a built one comes twice, each with
    /// its share.
    pub(crate) fn edges_into(&self, node: u32) -> impl Iterator<Item = (u32, f64)> + '_ {
        let built = self.incoming().row(node);
        let added = self.added.at(node).iter();
        built.chain(added.map(|edge| (edge.to, edge.weight)))
    }

    /// The weight that enters each node.
    pub(crate) fn degrees(&self) -> Vec<f64> {
        let degree = |node| self.edges_into(node).map(|(_, weight)| weight).sum();
        (0..self.len() as u32).map(degree).collect()
    }

    /// The coordinates in node order.
    pub(crate) fn coordinates(&self) -> Result<&ArcArray2<f64>> {
        self.base.coordinates.as_ref().ok_or_else(|| {
            invalid!(
                "this graph has no coordinates, so its edges have no length; \
                 give it points or a column of lengths, or use graph units and the inverse-weight cost"
            )
        })
    }

    /// The length of each edge of [`Self::outgoing`].
    pub(crate) fn lengths(&self, progress: &Progress) -> Result<&[f64]> {
        if let Some(lengths) = self.base.stored_lengths() {
            return Ok(lengths);
        }
        let points = self.coordinates()?;
        let lengths = self
            .outgoing()
            .map_edges(progress, |from, to| distance(points, from, to))?;
        Ok(self.base.measured_lengths.get_or_init(|| lengths))
    }

    /// Fails unless the edges have lengths, stored or from coordinates.
    pub(crate) fn check_lengths(&self) -> Result<()> {
        if self.base.stored_lengths().is_none() {
            self.coordinates()?;
        }
        Ok(())
    }

    /// The length of the built edge at this place of `from`'s row.
    /// Needs [`Self::check_lengths`] to have passed.
    #[inline]
    pub(crate) fn length(&self, from: u32, edge: usize) -> f64 {
        match (self.base.stored_lengths(), &self.base.coordinates) {
            (Some(lengths), _) => lengths[edge],
            (None, Some(points)) => distance(points, from, self.outgoing().targets[edge]),
            (None, None) => f64::NAN,
        }
    }

    /// The length of the built edge between two nodes, if there is one.
    pub(crate) fn length_between(&self, from: u32, to: u32) -> Option<f64> {
        let edge = self.outgoing().find(from, to)?;
        Some(self.length(from, edge))
    }

    /// The other end and the length of all that leaves `node`. An edge that was added on top of a
    /// built one comes twice. Needs [`Self::check_lengths`] to have passed.
    pub(crate) fn lengths_from(&self, node: u32) -> impl Iterator<Item = (u32, f64)> + '_ {
        let rows = self.outgoing();
        let built = rows.span(node);
        let added = self.added.at(node).iter();
        built
            .map(move |edge| (rows.targets[edge], self.length(node, edge)))
            .chain(added.map(|edge| (edge.to, self.median_length().unwrap_or(f64::NAN))))
    }

    /// Needs [`Self::check_lengths`] to have passed.
    pub(crate) fn longest_edge(&self, node: u32) -> f64 {
        let lengths = self.lengths_from(node).map(|(_, length)| length);
        lengths.fold(0.0, f64::max)
    }

    /// The median length of the built edges, which an added edge pretends to have.
    pub(crate) fn median_length(&self) -> Result<f64> {
        self.check_lengths()?;
        let measure = || quantile(&mut self.sample_lengths(), 0.5).unwrap_or(1.0);
        Ok(*self.base.median_length.get_or_init(measure))
    }

    /// The lengths in as many whole rows as hold about [`MEDIAN_SAMPLE_EDGES`].
    fn sample_lengths(&self) -> Vec<f64> {
        let rows = self.outgoing();
        let edge_count = rows.targets.len().max(1);
        let wanted = (MEDIAN_SAMPLE_EDGES * self.len() as f64 / edge_count as f64) as usize + 1;
        let mut lengths = Vec::new();
        for from in some_indices(self.len(), wanted) {
            let from = from as u32;
            lengths.extend(rows.span(from).map(|edge| self.length(from, edge)));
        }
        lengths
    }
}

/// A caller's edges, less the loops and those of weight 0.
fn checked_edges(
    len: usize,
    edges: impl IntoIterator<Item = (usize, usize, f64)>,
) -> Result<Vec<Edge>> {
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
            kept.push(Edge {
                from: from as u32,
                to: to as u32,
                weight,
            });
        }
    }
    limits::at_most(kept.len() as u64, limits::EDGES, "edges")?;
    Ok(kept)
}

/// The Euclidean distance between two rows.
#[inline]
pub(crate) fn distance(points: &ArcArray2<f64>, a: u32, b: u32) -> f64 {
    squared_distance(row_of(points, a as usize), row_of(points, b as usize)).sqrt()
}
