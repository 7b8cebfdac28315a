//! Every narrow place of the backbone, whether it is a neck or a tail.

use super::backbone::{BLOCK, Backbone, Edges};
use super::ball::{Ball, Narrows};
use crate::graph::{Graph, node_blocks};
use crate::{Progress, Result};
use rayon::prelude::*;
use std::ops::Range;

/// An edge crosses a gap if it is this many times as long as is usual at one of its ends.
pub(super) const GAP: f64 = 2.0;

/// The places that are at most `widest` wide. Their edges are left closed.
///
/// A ball cannot tell the sides of one short cut apart while a second joins them. So the edges that
/// stand out by themselves go first.
pub(super) fn close_narrows(
    graph: &Graph,
    all: &Edges<'_>,
    backbone: &mut Backbone,
    widest: usize,
    progress: &Progress,
) -> Result<Vec<Narrows>> {
    let lone = std::mem::take(&mut backbone.lone_edges);
    let mut found = close_each(backbone, lone, 0);
    let over_gaps = match (graph.surface_map(), graph.mesh()) {
        (None, _) => edges_over_gaps(all, backbone),
        // A mesh's long sides are honest. But its other edges may see far through a narrow strip.
        (_, Some(mesh)) => {
            let mut long = edges_over_gaps(all, backbone);
            long.retain(|&ends| mesh.side_between(ends).is_none());
            long
        }
        // A scan's edges have been tested by their geometry.
        _ => Vec::new(),
    };
    found.extend(close_each(backbone, over_gaps, 1));
    let search = |nodes| search_block(backbone, nodes, widest, progress);
    let by_block = node_blocks(backbone.len(), BLOCK).map(search);
    let mut hits = by_block.collect::<Result<Vec<_>>>()?.concat();
    hits.sort_unstable();
    // Several balls hold each place. Once it is closed, the others no longer find it.
    let mut ball = Ball::new(backbone, widest);
    for (_, centre) in hits {
        progress.check()?;
        while let Some(narrows) = ball.narrows(backbone, centre) {
            for &ends in &narrows.edges {
                backbone.close(ends);
            }
            found.push(narrows);
        }
    }
    Ok(found)
}

fn close_each(backbone: &mut Backbone, edges: Vec<[u32; 2]>, width: usize) -> Vec<Narrows> {
    let mut found = Vec::new();
    for ends in edges {
        if backbone.around(ends[0]).contains(&ends[1]) {
            backbone.close(ends);
            let edges = vec![ends];
            found.push(Narrows { edges, width });
        }
    }
    found
}

/// Such as a stray point's.
fn edges_over_gaps(all: &Edges<'_>, backbone: &Backbone) -> Vec<[u32; 2]> {
    let at_node = |node: u32| {
        let longest = GAP * all.usual_length(node).unwrap_or(f64::INFINITY);
        let far = backbone
            .at(node)
            .filter(move |&(_, length)| length > longest);
        far.map(move |(other, _)| [node, other])
    };
    let nodes = (0..backbone.len() as u32).into_par_iter();
    nodes.flat_map_iter(at_node).collect()
}

/// Tries balls that cover `nodes`, and gives the width and the centre of each that holds a narrow place.
fn search_block(
    backbone: &Backbone,
    nodes: Range<u32>,
    widest: usize,
    progress: &Progress,
) -> Result<Vec<(usize, u32)>> {
    let mut ball = Ball::new(backbone, widest);
    let mut is_covered = vec![false; nodes.len()];
    let mut hits = Vec::new();
    for centre in nodes.clone() {
        if is_covered[(centre - nodes.start) as usize] {
            continue;
        }
        progress.check()?;
        for node in ball.cover(backbone, centre) {
            if nodes.contains(node) {
                is_covered[(node - nodes.start) as usize] = true;
            }
        }
        let narrows = ball.narrows_in_cover(backbone);
        hits.extend(narrows.map(|narrows| (narrows.width, centre)));
    }
    progress.advance(nodes.len())?;
    Ok(hits)
}
