//! From a graph to its necks.

use super::abreast::join_those_abreast;
use super::backbone::{Backbone, Edges};
use super::crossing::crossing_edges;
use super::judge::{about_as_wide, keep_necks};
use super::narrows::close_narrows;
use super::on_a_mesh::keep_narrow_ones;
use crate::error::ensure;
use crate::graph::{Graph, lower_first};
use crate::{Progress, Result};

/// The search slows with the square of the width.
pub(crate) const WIDEST_NECK: usize = 20;

/// A neck as the graph alone shows it, whatever the sources are. It names points.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct FoundNeck {
    pub(super) width: usize,
    /// The short edges that cross it side by side.
    pub(crate) abreast: Vec<[usize; 2]>,
    /// Those, and the longer ones that pass over them.
    pub(crate) edges: Vec<[usize; 2]>,
    /// That of the first of them.
    pub(super) length: f64,
}

impl FoundNeck {
    /// The points by which a decision can name it. The first is the one that is shown.
    pub(crate) fn points(&self) -> Vec<usize> {
        self.abreast.concat()
    }
}

/// The necks that are at most `width` point spacings wide. Cutting them all splits no connected part.
///
/// Costs a few passes over the edges, and a short search for each narrow place.
pub(crate) fn search_necks(
    graph: &Graph,
    width: usize,
    progress: &Progress,
) -> Result<Vec<FoundNeck>> {
    ensure!(
        width <= WIDEST_NECK,
        "a neck's width must be from 0 to {WIDEST_NECK} point spacings, not {width}"
    );
    if width == 0 {
        return Ok(Vec::new());
    }
    let graph = graph.merged()?;
    let all = Edges::of(&graph, progress)?;
    progress.begin("Looking for necks", 2 * graph.len())?;
    let mut backbone = Backbone::of(&all, progress)?;
    // Wider places are closed too, to learn whether a way round is as narrow as the neck.
    let narrows = close_narrows(&graph, &all, &mut backbone, about_as_wide(width), progress)?;
    let necks = keep_necks(&graph, &all, &mut backbone, narrows, width, progress)?;
    let necks = join_those_abreast(&all, necks);
    let crossing = crossing_edges(&all, &backbone, &necks, progress)?;
    let mut necks = Vec::from_iter(necks.into_iter().zip(crossing));
    if let Some(mesh) = graph.mesh() {
        keep_narrow_ones(&graph, mesh, &mut backbone, &mut necks);
    }
    let by_points = |edges: &[[u32; 2]]| {
        let points = |ends: &[u32; 2]| lower_first(ends.map(|node| graph.numbering().point(node)));
        edges.iter().map(points).collect()
    };
    let found = necks.iter().map(|(neck, edges)| FoundNeck {
        width: neck.width,
        abreast: by_points(&neck.edges),
        edges: by_points(edges),
        length: backbone.length(neck.edges[0]).unwrap_or(0.0),
    });
    Ok(found.collect())
}
