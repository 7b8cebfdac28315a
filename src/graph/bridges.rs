//! Joining pieces that lie too far apart for any wider neighbourhood.

use super::{BuiltGraph, Graph, Space, UnionFind, distance};
use crate::cloud::row_of;
use crate::{Progress, Result};
use ndarray::Axis;

/// How often each end of a bridge moves to the point that is nearest to the other.
const REFINEMENTS: usize = 3;

/// `built` with one edge of weight 1 across a narrow gap for each piece beyond the first; or as it is, if
/// one would be longer than `longest`. Each point is looked at about log(pieces) times.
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
    // Of each set of joined pieces, at its root.
    let mut members = vec![Vec::new(); pieces];
    for (node, &piece) in (0..).zip(&piece_of) {
        members[piece as usize].push(node);
    }
    let mut is_inside = vec![false; space.len()];
    let mut bridges = Vec::new();
    progress.begin("Bridging pieces", pieces)?;
    // Each piece but the largest leads out of whatever it has been joined to so far, smallest first.
    for piece in (1..pieces as u32).rev() {
        let own = joined.root(piece);
        let inside = &members[own as usize];
        inside
            .iter()
            .for_each(|&node| is_inside[node as usize] = true);
        let [inner, outer] = narrow_gap(space, inside, &is_inside, progress)?;
        inside
            .iter()
            .for_each(|&node| is_inside[node as usize] = false);
        if distance(&space.coordinates, inner, outer) > longest {
            return Ok(built);
        }
        if let Some([kept, gone]) = joined.join([own, piece_of[outer as usize]]) {
            let gone = std::mem::take(&mut members[gone as usize]);
            members[kept as usize].extend(gone);
        }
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
fn narrow_gap(
    space: &Space,
    inside: &[u32],
    is_inside: &[bool],
    progress: &Progress,
) -> Result<[u32; 2]> {
    let nearest_inside = |from: u32| nearest_of(space, inside.iter().copied(), from);
    let mut inner = nearest_inside(0);
    let mut outer = nearest_outside(space, inner, inside.len(), is_inside, progress)?;
    for _ in 0..REFINEMENTS {
        let nearer = nearest_inside(outer);
        if nearer == inner {
            break;
        }
        inner = nearer;
        outer = nearest_outside(space, inner, inside.len(), is_inside, progress)?;
    }
    Ok([inner, outer])
}

fn nearest_of(space: &Space, nodes: impl Iterator<Item = u32>, from: u32) -> u32 {
    let length = |node: u32| (distance(&space.coordinates, from, node).to_bits(), node);
    nodes.map(length).min().map_or(from, |(_, node)| node)
}

/// So many nodes as `count` are inside.
fn nearest_outside(
    space: &Space,
    from: u32,
    count: usize,
    is_inside: &[bool],
    progress: &Progress,
) -> Result<u32> {
    /// A search for a neighbour costs about as much as a look at so many points.
    const SEARCH_COST: usize = 50;
    let is_outside = |node: &u32| !is_inside[*node as usize];
    if count * SEARCH_COST > space.len() {
        return Ok(nearest_of(
            space,
            (0..space.len() as u32).filter(is_outside),
            from,
        ));
    }
    let mut nearest = from;
    let mut take = |nodes: &[u32], _: &[f64]| {
        nearest = nearest_of(space, nodes.iter().copied().filter(is_outside), from);
    };
    let place = row_of(&space.coordinates, from as usize);
    (space.search).nearest_to(&[place], count + 1, progress, &mut take)?;
    Ok(nearest)
}
