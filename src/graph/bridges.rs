//! Joining pieces that lie too far apart for any wider neighbourhood.

use super::{BuiltGraph, Graph, Space, UnionFind, distance};
use crate::{Progress, Result};
use ndarray::Axis;
use rayon::prelude::*;

/// How often each end of a bridge moves to the point that is nearest to the other.
const REFINEMENTS: usize = 3;

/// `built` with one edge of weight 1 across a narrow gap for each piece beyond the first; or as it is, if
/// one would be longer than `longest`. Costs a few passes over the points for each piece.
pub(crate) fn bridge_pieces(
    space: &Space,
    built: BuiltGraph,
    longest: f64,
    progress: &Progress,
) -> Result<BuiltGraph> {
    let pieces = built.components.count();
    let nodes = 0..space.len() as u32;
    let piece_of: Vec<u32> = nodes
        .map(|node| built.components.of(space.numbering.point(node)) as u32)
        .collect();
    let mut joined = UnionFind::new(pieces);
    let mut bridges = Vec::new();
    progress.begin("Bridging pieces", pieces)?;
    // Each piece but the largest leads out of whatever it has been joined to so far, smallest first.
    for piece in (1..pieces as u32).rev() {
        let own = joined.root(piece);
        let is_joined: Vec<bool> = (0..pieces as u32)
            .map(|other| joined.root(other) == own)
            .collect();
        let is_inside = |node: u32| is_joined[piece_of[node as usize] as usize];
        let [inner, outer] = narrow_gap(space, is_inside);
        if distance(&space.coordinates, inner, outer) > longest {
            return Ok(built);
        }
        joined.join([own, piece_of[outer as usize]]);
        let [inner, outer] =
            [inner, outer].map(|node| built.graph.first_copy(space.numbering.point(node)));
        bridges.extend([(inner, outer, 1.0), (outer, inner, 1.0)]);
        progress.advance(1)?;
    }
    let nodes = space.numbering.by_point(&Vec::from_iter(0..space.len()));
    let points = space.coordinates.select(Axis(0), &nodes).into_shared();
    let edges = built.graph.edges().take_while(|_| !progress.is_cancelled());
    let graph = Graph::from_edges(space.len(), edges.chain(bridges))?
        .with_copies(built.graph.copies().cloned());
    Ok(BuiltGraph {
        bridges: pieces - 1,
        recall: built.recall,
        ..BuiltGraph::new(graph.with_coordinates(points)?, built.recipe, progress)?
    })
}

/// A node inside and one outside, each the nearest to the other or nearly. Both sides must have one.
fn narrow_gap(space: &Space, is_inside: impl Fn(u32) -> bool + Sync) -> [u32; 2] {
    let nearest = |from: u32, side: bool| {
        let nodes = (0..space.len() as u32).into_par_iter();
        let lengths = nodes
            .filter(|&node| is_inside(node) == side)
            .map(|node| (distance(&space.coordinates, from, node).to_bits(), node));
        lengths.min().map_or(from, |(_, node)| node)
    };
    let mut inner = nearest(0, true);
    let mut outer = nearest(inner, false);
    for _ in 0..REFINEMENTS {
        inner = nearest(outer, true);
        outer = nearest(inner, false);
    }
    [inner, outer]
}
