//! From each node's choices to an undirected graph with a chart.

use super::choices::Choices;
use super::mesh::Mesh;
use crate::graph::chart::{Bearing, Chart, Guest};
use crate::graph::k_nearest::holds;
use crate::graph::rows::{BLOCK, NodeGroups, split_into_blocks};
use crate::graph::{BuiltEdges, Graph, Rows, Space};
use crate::numeric::vectorised;
use crate::{Progress, Result};
use rayon::prelude::*;
use std::sync::Arc;

/// The way from a node to a neighbour, along the surface.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Way {
    pub(super) length: f64,
    pub(super) bearing: Bearing,
}

/// Who chose an edge.
#[derive(Debug, Clone, Copy, Default)]
pub(super) enum Chooser {
    /// The node that it leaves, at this place of its choices.
    Start(u32),
    /// Only the node that it enters, at this place of its choices.
    End(u32),
    /// Neither: it keeps the graph in one piece.
    Bridge,
    /// Neither: it joins a guest to its host.
    #[default]
    Guest,
}

/// All that a surface graph is made from.
pub(super) struct Plan<T> {
    pub(super) choices: Choices<T>,
    pub(super) guests: Vec<Guest>,
    pub(super) bridges: Vec<[u32; 2]>,
    pub(super) dimension: usize,
    pub(super) unclear: Vec<u32>,
    pub(super) is_parted_by_normals: bool,
    pub(super) mesh: Option<Arc<Mesh>>,
    /// For each node, the length past which its edges lose weight. `None` weighs all alike.
    pub(super) reaches: Option<Vec<f64>>,
}

/// An edge that a node has without having chosen it.
#[derive(Clone, Copy, Default)]
struct Extra {
    to: u32,
    chooser: Chooser,
}

impl<T: Sync> Plan<T> {
    /// `measure` takes the choices and an edge's two ends. It must give the same length both ways.
    pub(super) fn assemble(
        mut self,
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
                let unchosen = extras
                    .of(from)
                    .iter()
                    .map(|extra| (extra.to, extra.chooser));
                for (to, chooser) in chosen.chain(unchosen) {
                    let way = match chooser {
                        Chooser::Guest => Way::default(),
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
        let mut outgoing = Rows {
            starts,
            targets,
            weights: None,
        };
        if let Some(reaches) = &self.reaches {
            outgoing.weights = Some(weights(&outgoing, &lengths, reaches, progress)?);
        }
        let edges = BuiltEdges {
            numbering: space.numbering.clone(),
            outgoing,
            incoming: None,
            coordinates: Some(space.coordinates.clone()),
            lengths: Some(lengths),
        };
        Ok(Graph::from_charted_rows(edges, Some(self.chart(bearings))))
    }

    fn extras(&self, progress: &Progress) -> Result<NodeGroups<Extra>> {
        let len = self.choices.len();
        let firsts = (0..len).into_par_iter().step_by(BLOCK);
        let mut lists: Vec<Vec<(u32, Extra)>> = firsts
            .map(|first| {
                progress.advance(BLOCK)?;
                Ok(self.unanswered(first as u32..(first + BLOCK).min(len) as u32))
            })
            .collect::<Result<_>>()?;
        let mut links = Vec::new();
        let mut link = |a: u32, b: u32, chooser: Chooser| {
            links.push((a, Extra { to: b, chooser }));
            links.push((b, Extra { to: a, chooser }));
        };
        for guest in &self.guests {
            link(guest.node, guest.host, Chooser::Guest);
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
                    for (&other, slot) in self.choices.of(node).iter().zip(0..) {
                        if !holds(self.choices.of(other), node) {
                            let chooser = Chooser::End(slot);
                            unanswered.push((other, Extra { to: node, chooser }));
                        }
                    }
                }
            },
        );
        unanswered
    }

    fn chart(&mut self, bearings: Vec<Bearing>) -> Chart {
        let mut guests = std::mem::take(&mut self.guests);
        guests.sort_unstable_by_key(|guest| guest.node);
        Chart {
            dimension: self.dimension,
            bearings,
            guests,
            unclear: std::mem::take(&mut self.unclear),
            is_parted_by_normals: self.is_parted_by_normals,
            mesh: self.mesh.take(),
        }
    }
}

/// Near 1 within the larger reach of an edge's ends, and falling fast beyond it.
fn weights(rows: &Rows, lengths: &[f64], reaches: &[f64], progress: &Progress) -> Result<Vec<f64>> {
    /// Bridges and slivers must still carry a front.
    const LEAST: f64 = 1e-3;
    let mut weights = rows.map_edges(progress, |from, to| {
        reaches[from as usize].max(reaches[to as usize])
    })?;
    weights
        .par_iter_mut()
        .zip(lengths)
        .for_each(|(slot, length)| {
            let reach = *slot;
            *slot = f64::max(1.0 / (1.0 + (length / reach).powi(6)), LEAST);
        });
    Ok(weights)
}
