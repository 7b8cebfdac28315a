//! Approximate neighbours of many wide points.
//!
//! A point searches its own cell, and each other cell whose [wall](Walls) is near.
//! To try every wall within the reach of its k-th neighbour would be exact. In many
//! dimensions almost all neighbours lie behind far nearer walls, so only a share of the reach is
//! tried. The exact neighbours of a sample tell which share this cloud needs, and those of another
//! sample tell the recall.

use super::cells::Cells;
use super::heap::{NearestHeap, Neighbour};
use super::lists::Neighbours;
use super::rough::{Queries, RoughPoints};
use super::walls::Walls;
use crate::cloud::row_of;
use crate::numeric::{
    MASK_BITS, mask_of, quantile, set_bits, some_indices, squared_distance, vectorised,
};
use crate::{Progress, Result};
use ndarray::ArcArray2;
use rayon::prelude::*;

/// The share of the first sample's true neighbours that the search is set to find.
const WANTED_RECALL: f64 = 0.987;
/// The size of either sample.
pub(crate) const RECALL_SAMPLE: usize = 1000;
/// Above 0, so that a point which still lacks neighbours tries every cell.
const LEAST_SHARE: f64 = 0.05;
const QUERIES_AT_ONCE: usize = 1024;
const WALLS_AT_ONCE: usize = 24;
const SAMPLED_AT_ONCE: usize = 250;
/// Between two checks for cancelling.
const PANELS_AT_ONCE: usize = 32;
/// How many blocks' lists are held before they are stored.
const BLOCKS_AT_ONCE: usize = 256;

/// A node and its true neighbours.
struct Solved {
    node: u32,
    neighbours: Vec<Neighbour>,
}

struct CellSearch {
    rough: RoughPoints,
    cells: Cells,
    k: usize,
}

/// Fills `lists` with about the k nearest of each point, for k from 1 to the number of other points.
pub(super) fn nearest(
    points: &ArcArray2<f64>,
    mut lists: Neighbours,
    progress: &Progress,
) -> Result<Neighbours> {
    let k = lists.k;
    let rough = RoughPoints::new(points.clone());
    let cells = Cells::new(&rough, progress)?;
    let search = CellSearch { rough, cells, k };
    let sample = search.solve_sample(progress)?;
    let share = search.share_needed(sample.par_iter().step_by(2));
    search.fill(&mut lists, share, progress)?;
    lists.recall = Some(recall(&lists, points, sample.iter().skip(1).step_by(2)));
    Ok(lists)
}

impl CellSearch {
    fn queries(&self, nodes: &[u32]) -> Queries<'_, NearestHeap> {
        Queries::new(&self.rough, nodes, || NearestHeap::new(self.k))
    }

    /// Both samples, interleaved.
    fn solve_sample(&self, progress: &Progress) -> Result<Vec<Solved>> {
        let sample = some_indices(self.rough.len(), 2 * RECALL_SAMPLE);
        let sample: Vec<u32> = sample.into_iter().map(|node| node as u32).collect();
        progress.begin("Sampling exact neighbours", sample.len())?;
        let blocks = sample.par_chunks(SAMPLED_AT_ONCE).map(|nodes| {
            let mut queries = self.queries(nodes);
            for cell in 0..self.cells.members.len() {
                self.scan_cell(&mut queries, (0..nodes.len()).collect(), cell, progress)?;
            }
            progress.advance(nodes.len())?;
            let lists = nodes.iter().zip(queries.into_lists());
            let solved = lists.map(|(&node, neighbours)| Solved { node, neighbours });
            Ok(Vec::from_iter(solved))
        });
        let blocks: Vec<Vec<Solved>> = blocks.collect::<Result<_>>()?;
        Ok(blocks.into_iter().flatten().collect())
    }

    /// The share of its reach within which a point must try walls.
    fn share_needed<'a>(&self, sample: impl ParallelIterator<Item = &'a Solved>) -> f32 {
        let shares = sample.flat_map_iter(|solved| {
            let neighbours = solved.neighbours.iter();
            let cells: Vec<usize> = neighbours.map(|other| self.cell_of(other.node)).collect();
            let walls = self.walls(solved.node, &self.queries(&[solved.node]));
            let last = solved.neighbours[self.k - 1];
            let reach = self.rough.scaled(last.squared()).sqrt();
            let distances = walls.distances(&cells).into_iter();
            // Among copies this is 0 / 0, which `max` passes over.
            distances.map(move |wall| (f64::from(wall[0]) / reach).max(LEAST_SHARE))
        });
        quantile(&mut shares.collect::<Vec<_>>(), WANTED_RECALL).unwrap_or(1.0) as f32
    }

    fn cell_of(&self, node: u32) -> usize {
        self.cells.of_node[node as usize] as usize
    }

    /// For queries in the cell of `node`.
    fn walls(&self, node: u32, queries: &Queries<'_, NearestHeap>) -> Walls {
        let centres = self.cells.centres.places();
        Walls::new(centres, self.cell_of(node), &queries.rows())
    }

    fn fill(&self, lists: &mut Neighbours, share: f32, progress: &Progress) -> Result<()> {
        progress.begin("Finding approximate neighbours", self.rough.len())?;
        let cells = self.cells.members.iter();
        let blocks: Vec<&[u32]> = cells
            .flat_map(|cell| cell.chunks(QUERIES_AT_ONCE))
            .collect();
        for blocks in blocks.chunks(BLOCKS_AT_ONCE) {
            let found = blocks
                .par_iter()
                .map(|nodes| self.lists_of(nodes, share, progress));
            let found: Vec<_> = found.collect::<Result<_>>()?;
            for (&node, neighbours) in blocks.concat().iter().zip(found.iter().flatten()) {
                let slots = &mut lists.nodes[node as usize * self.k..][..self.k];
                for (slot, neighbour) in slots.iter_mut().zip(neighbours) {
                    *slot = neighbour.node;
                }
                lists.squared_reach[node as usize] = neighbours[self.k - 1].squared();
            }
        }
        Ok(())
    }

    /// For nodes of one cell.
    fn lists_of(
        &self,
        nodes: &[u32],
        share: f32,
        progress: &Progress,
    ) -> Result<Vec<Vec<Neighbour>>> {
        let mut queries = self.queries(nodes);
        let walls = self.walls(nodes[0], &queries);
        let mut limits = vec![f32::INFINITY; nodes.len()];
        // Near cells come first, since each one shortens the reaches.
        for cells in walls.cells_outwards().chunks(WALLS_AT_ONCE) {
            for (&cell, distances) in cells.iter().zip(walls.distances(cells)) {
                let places = places_within(&distances, &limits);
                self.scan_cell(&mut queries, places.clone(), cell, progress)?;
                for place in places {
                    limits[place] = share * queries.reach(place);
                }
            }
        }
        progress.advance(nodes.len())?;
        Ok(queries.into_lists().collect())
    }

    fn scan_cell(
        &self,
        queries: &mut Queries<'_, NearestHeap>,
        mut places: Vec<usize>,
        cell: usize,
        progress: &Progress,
    ) -> Result<()> {
        let panels = &self.cells.panels[cell];
        for start in panels.clone().step_by(PANELS_AT_ONCE) {
            progress.check()?;
            // Nothing beats k copies, and a cell of copies can be huge.
            places.retain(|&place| !queries.has_only_copies(place));
            let run = start..panels.end.min(start + PANELS_AT_ONCE);
            queries.scan(&places, &self.cells.targets, run);
        }
        Ok(())
    }
}

fn places_within(distances: &[f32], limits: &[f32]) -> Vec<usize> {
    let mut places = Vec::new();
    vectorised(
        #[inline(always)]
        || {
            let runs = distances.chunks(MASK_BITS).zip(limits.chunks(MASK_BITS));
            for (first, (distances, limits)) in (0..).step_by(MASK_BITS).zip(runs) {
                let are_within = distances
                    .iter()
                    .zip(limits)
                    .map(|(distance, limit)| distance <= limit);
                places.extend(set_bits(mask_of(are_within)).map(|place| first + place));
            }
        },
    );
    places
}

/// The share of the listed neighbours that are no further than the true last one.
fn recall<'a>(
    lists: &Neighbours,
    points: &ArcArray2<f64>,
    sample: impl Iterator<Item = &'a Solved>,
) -> f64 {
    let mut right = 0;
    let mut all = 0;
    for solved in sample {
        let k = solved.neighbours.len();
        let own = row_of(points, solved.node as usize);
        for &other in lists.list(solved.node) {
            let squared = squared_distance(own, row_of(points, other as usize));
            right += usize::from(squared <= solved.neighbours[k - 1].squared());
        }
        all += k;
    }
    right as f64 / all as f64
}
