//! Whether a graph of plain neighbours jumps between sheets that the surface keeps apart.
//!
//! Each point's few shortest edges are trusted to lie in the surface. Counting hops along those
//! gives a rough distance, which a longer edge within the surface changes little.

use super::locator::positions;
use super::points::Spread;
use crate::graph::Graph;
use crate::numeric::some_indices;
use crate::{Progress, Result};
use glam::DVec3;
use rayon::prelude::*;
use std::collections::VecDeque;

pub(crate) const SHEETS_JOINED: &str =
    "The graph joins parts of the surface that lie close but are apart along it";

const SHORT_EDGES: usize = 8;
/// An edge is a jump if it saves this many hops, and this share of the most that any point needs.
const FEWEST_HOPS_SAVED: u32 = 20;
const SHARE_OF_HOPS_SAVED: f64 = 0.15;
/// It must also leave the surface: the sine of its angle to it is above this.
const STEEP: f64 = 0.5;
/// Short edges that spread less than this off a line say nothing of a surface.
const LINE_WIDTH: f64 = 0.05;
/// So many points must have a jump. Fewer are outvoted.
const NOTABLE: usize = 10;
const UNREACHED: u32 = u32::MAX;

/// False for a graph that does not have three coordinates, or follows the surface, and for
/// points that fill a volume, as an embedding's clusters do.
/// Costs a few passes over the edges.
pub(crate) fn joins_separate_sheets(graph: &Graph, progress: &Progress) -> Result<bool> {
    let positions = match graph.coordinates() {
        Ok(points) if points.ncols() == 3 && graph.surface_map().is_none() => positions(points),
        _ => return Ok(false),
    };
    let surface = ShortEdges::new(graph, positions, progress)?;
    if surface.fill_a_volume() {
        return Ok(false);
    }
    // One start misses the jumps that run along its fronts, so the furthest point is a second.
    let mut start = graph.len() as u32 / 2;
    for _ in 0..2 {
        let hops = surface.hops_from(start, progress)?;
        let reached = (0..graph.len() as u32).filter(|&node| hops[node as usize] != UNREACHED);
        start = reached
            .max_by_key(|&node| hops[node as usize])
            .unwrap_or(start);
        let by_share = SHARE_OF_HOPS_SAVED * f64::from(hops[start as usize]);
        let saving = FEWEST_HOPS_SAVED.max(by_share as u32);
        let nodes = (0..graph.len() as u32).into_par_iter();
        let jumping = nodes
            .filter(|&node| surface.jumps_at(graph, node, &hops, saving))
            .count();
        if jumping >= NOTABLE {
            return Ok(true);
        }
    }
    Ok(false)
}

struct ShortEdges {
    positions: Vec<DVec3>,
    /// A node with too few edges names itself for the rest.
    ends: Vec<[u32; SHORT_EDGES]>,
}

impl ShortEdges {
    fn new(graph: &Graph, positions: Vec<DVec3>, progress: &Progress) -> Result<Self> {
        let shortest = |edges: &mut Vec<(f64, u32)>, node: u32| {
            let here = positions[node as usize];
            let measured = |(other, _)| (here.distance_squared(positions[other as usize]), other);
            edges.clear();
            edges.extend(graph.outgoing().row(node).map(measured));
            if edges.len() > SHORT_EDGES {
                edges.select_nth_unstable_by(SHORT_EDGES, |(a, _), (b, _)| a.total_cmp(b));
            }
            progress.check()?;
            Ok(std::array::from_fn(|place| {
                edges.get(place).map_or(node, |&(_, other)| other)
            }))
        };
        let nodes = (0..graph.len() as u32).into_par_iter();
        let ends = nodes.map_init(Vec::new, shortest).collect::<Result<_>>()?;
        Ok(Self { positions, ends })
    }

    /// Whether most points have others all round them within two steps, in no one plane.
    fn fill_a_volume(&self) -> bool {
        const POLLED: usize = 500;
        /// The least of the three shares of the variance. A noisy surface has up to half of this.
        const THICK: f64 = 0.1;
        let thickness = |node: usize| {
            let two_steps = self.ends[node]
                .iter()
                .flat_map(|&end| self.ends[end as usize]);
            let offset = |other: u32| self.positions[other as usize] - self.positions[node];
            let [.., least] = Spread::of(two_steps.map(offset)).shares();
            least
        };
        let poll = some_indices(self.ends.len(), POLLED);
        let thick = poll.iter().filter(|&&node| thickness(node) > THICK);
        2 * thick.count() > poll.len()
    }

    fn hops_from(&self, start: u32, progress: &Progress) -> Result<Vec<u32>> {
        let mut hops = vec![UNREACHED; self.ends.len()];
        hops[start as usize] = 0;
        let mut pending = VecDeque::from([start]);
        while let Some(node) = pending.pop_front() {
            progress.check()?;
            for other in self.ends[node as usize] {
                if hops[other as usize] == UNREACHED {
                    hops[other as usize] = hops[node as usize] + 1;
                    pending.push_back(other);
                }
            }
        }
        Ok(hops)
    }

    fn jumps_at(&self, graph: &Graph, node: u32, hops: &[u32], saving: u32) -> bool {
        let own = hops[node as usize];
        if own == UNREACHED {
            return false;
        }
        let offset = |other: u32| self.positions[other as usize] - self.positions[node as usize];
        let ends = graph.outgoing().row(node).map(|(other, _)| other);
        let mut saving_much = ends
            .filter(|&other| own.saturating_sub(hops[other as usize]) > saving)
            .peekable();
        if saving_much.peek().is_none() {
            return false;
        }
        let spread = Spread::of(self.ends[node as usize].into_iter().map(offset));
        let normal = spread.normal();
        let is_steep =
            |other: u32| offset(other).dot(normal).abs() > STEEP * offset(other).length();
        spread.width() >= LINE_WIDTH && saving_much.any(is_steep)
    }
}
