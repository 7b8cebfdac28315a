//! Wide points sorted into cells, each around a centre.

use super::rough::{NO_NODE, RoughPoints, Targets};
use crate::numeric::{Centres, PANEL_COLUMNS, some_indices};
use crate::{Progress, Result};
use ndarray::Array2;
use rayon::prelude::*;
use std::ops::Range;

/// Times the root of the number of points. More cells mean fewer points to compare, but more centres.
const CELLS_PER_ROOT: f64 = 1.3;
/// The centres are fitted to a sample with this many points for each.
const SAMPLE_PER_CELL: usize = 40;
const ROUNDS: usize = 6;
const NODES_AT_ONCE: usize = 384;

pub(super) struct Cells {
    pub(super) centres: Centres,
    /// The cell of each node: that of the nearest centre.
    pub(super) of_node: Vec<u32>,
    /// The nodes of each cell.
    pub(super) members: Vec<Vec<u32>>,
    /// All nodes, cell by cell.
    pub(super) targets: Targets,
    /// Where each cell lies among the targets.
    pub(super) panels: Vec<Range<usize>>,
}

impl Cells {
    pub(super) fn new(rough: &RoughPoints, progress: &Progress) -> Result<Self> {
        let wanted = (CELLS_PER_ROOT * (rough.len() as f64).sqrt()) as usize;
        let sample = some_indices(rough.len(), wanted * SAMPLE_PER_CELL);
        progress.begin("Grouping points", sample.len() * ROUNDS + 2 * rough.len())?;
        let centres = Centres::fit(rough_rows(rough, &sample).view(), wanted, ROUNDS, progress)?;
        let of_node = nearest_centres(rough, &centres, progress)?;
        let mut members = vec![Vec::new(); centres.len()];
        for (node, &cell) in of_node.iter().enumerate() {
            members[cell as usize].push(node as u32);
        }
        let mut nodes = Vec::new();
        let mut panels = Vec::new();
        for members in &members {
            let first_panel = nodes.len() / PANEL_COLUMNS;
            nodes.extend(members);
            nodes.resize(nodes.len().next_multiple_of(PANEL_COLUMNS), NO_NODE);
            panels.push(first_panel..nodes.len() / PANEL_COLUMNS);
        }
        Ok(Self {
            targets: Targets::new(rough, nodes, progress)?,
            centres,
            of_node,
            members,
            panels,
        })
    }
}

fn rough_rows(rough: &RoughPoints, nodes: &[usize]) -> Array2<f32> {
    let mut values = Vec::with_capacity(nodes.len() * rough.width());
    for &node in nodes {
        rough.append(node as u32, &mut values);
    }
    Array2::from_shape_vec((nodes.len(), rough.width()), values).unwrap_or_default()
}

fn nearest_centres(
    rough: &RoughPoints,
    centres: &Centres,
    progress: &Progress,
) -> Result<Vec<u32>> {
    let nodes: Vec<usize> = (0..rough.len()).collect();
    let blocks = nodes.par_chunks(NODES_AT_ONCE).map(|nodes| {
        progress.advance(nodes.len())?;
        let rows = rough_rows(rough, nodes);
        let values = rows.as_slice().unwrap_or_default();
        Ok(centres.nearest(&Vec::from_iter(values.chunks(rough.width()))))
    });
    Ok(blocks.collect::<Result<Vec<_>>>()?.concat())
}
