//! From each node's choices to an undirected graph with a surface map.

use super::choices::Choices;
use crate::graph::k_nearest::holds;
use crate::graph::rows::{BLOCK, NodeGroups, node_blocks, split_into_blocks};
use crate::graph::surface_map::{Bearing, StrayOrCopy, SurfaceMap};
use crate::graph::{BuiltEdges, Graph, Rows, Space};
use crate::numeric::vectorised;
use crate::{Progress, Result};
use glam::DVec3;
use rayon::prelude::*;

/// The way from a node to a neighbour, along the surface.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Way {
    pub(super) length: f64,
    pub(super) bearing: Bearing,
}

impl Way {
    /// Through space, so with no bearing.
    #[inline]
    pub(super) fn straight(positions: &[DVec3], from: u32, to: u32) -> Self {
        Self {
            length: positions[from as usize].distance(positions[to as usize]),
            bearing: Bearing::default(),
        }
    }
}

/// Who chose an edge.
#[derive(Debug, Clone, Copy, Default)]
pub(super) enum Chooser {
    /// The node that it leaves, at this place of its choices.
    Start(u32),
    /// Only the node that it enters.
    End,
    /// Neither: it keeps the graph in one piece.
    Bridge,
    /// Neither: it joins a stray or a copy to the surface.
    #[default]
    StrayOrCopy,
}

/// All that a surface graph is made from.
pub(super) struct Plan<T> {
    pub(super) choices: Choices<T>,
    /// Each node is known to be chosen by those that it chooses.
    pub(super) are_mutual: bool,
    pub(super) bridges: Vec<[u32; 2]>,
    /// Without its bearings.
    pub(super) surface_map: SurfaceMap,
}

/// An edge that a node has without having chosen it: where it leads, and who chose it.
type Extra = (u32, Chooser);

impl<T: Sync> Plan<T> {
    /// `measure` takes the choices and an edge's two ends. It must give the same length both ways.
    pub(super) fn assemble(
        self,
        space: &Space,
        progress: &Progress,
        measure: impl Fn(&Choices<T>, u32, u32, Chooser) -> Way + Sync,
    ) -> Result<Graph> {
        let len = self.choices.len();
        progress.begin("Building the graph", 2 * len)?;
        let extras = self.extras(progress)?;
        let mut starts = vec![0];
        for node in 0..len as u32 {
            let degree = self.choices.of(node).len() + extras.of(node).len();
            starts.push(starts[node as usize] + degree as u32);
        }
        let total = starts[len] as usize;
        let mut targets = vec![0; total];
        let mut lengths = vec![0.0; total];
        let mut bearings = vec![Bearing::default(); total];
        let blocks = split_into_blocks(&starts, &mut targets)
            .into_par_iter()
            .zip(split_into_blocks(&starts, &mut lengths))
            .zip(split_into_blocks(&starts, &mut bearings));
        blocks.try_for_each(|((targets, lengths), bearings)| {
            let mut place = 0;
            for from in targets.nodes.clone() {
                let chosen = self.choices.of(from).iter().zip(0..);
                let chosen = chosen.map(|(&to, slot)| (to, Chooser::Start(slot)));
                for (to, chooser) in chosen.chain(extras.of(from).iter().copied()) {
                    let way = match chooser {
                        Chooser::StrayOrCopy => Way::default(),
                        _ => measure(&self.choices, from, to, chooser),
                    };
                    targets.values[place] = to;
                    lengths.values[place] = way.length;
                    bearings.values[place] = way.bearing;
                    place += 1;
                }
            }
            progress.advance(targets.nodes.len())
        })?;
        let outgoing = Rows {
            starts,
            targets,
            weights: None,
        };
        let mut edges = BuiltEdges::new(space.numbering.clone(), outgoing, None);
        edges.coordinates = Some(space.coordinates.clone());
        edges.lengths = Some(lengths);
        edges.surface_map = Some(SurfaceMap {
            bearings,
            ..self.surface_map
        });
        Ok(Graph::from_rows(edges))
    }

    fn extras(&self, progress: &Progress) -> Result<NodeGroups<Extra>> {
        let len = self.choices.len();
        let lists = node_blocks(len, BLOCK).map(|nodes| {
            progress.advance(BLOCK)?;
            Ok(if self.are_mutual {
                Vec::new()
            } else {
                self.unanswered(nodes)
            })
        });
        let mut lists: Vec<Vec<(u32, Extra)>> = lists.collect::<Result<_>>()?;
        let mut links = Vec::new();
        let mut link = |a: u32, b: u32, chooser: Chooser| {
            links.extend([(a, (b, chooser)), (b, (a, chooser))]);
        };
        for &StrayOrCopy { node, nearest, .. } in &self.surface_map.strays_and_copies {
            link(node, nearest, Chooser::StrayOrCopy);
        }
        for &[a, b] in &self.bridges {
            link(a, b, Chooser::Bridge);
        }
        lists.push(links);
        Ok(NodeGroups::new(len, lists.iter().flatten().copied()))
    }

    /// The way back of each choice of these nodes that is not returned.
    fn unanswered(&self, nodes: std::ops::Range<u32>) -> Vec<(u32, Extra)> {
        let mut unanswered = Vec::new();
        vectorised(
            #[inline(always)]
            || {
                for node in nodes {
                    for &other in self.choices.of(node) {
                        if !holds(self.choices.of(other), node) {
                            unanswered.push((other, (node, Chooser::End)));
                        }
                    }
                }
            },
        );
        unanswered
    }
}
