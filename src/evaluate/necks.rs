//! The stages that find a graph's necks, and apply the scene's decisions to them.

use super::budget::Budgeted;
use super::cache::{Cache, GRID_ROOM, Stamp, Stamped};
use super::data::LoadedData;
use super::stages::Stages;
use crate::Result;
use crate::analysis::{DecidedGraph, FoundNeck, NeckOptions, search_necks};
use crate::graph::Graph;

/// A clean and a corrupted graph for each column of a grid.
const ROOM: usize = 2 * GRID_ROOM;

#[derive(Default)]
pub(super) struct NeckCaches {
    found: Cache<(Stamp, usize), Vec<FoundNeck>>,
    decided: Cache<(Stamp, NeckOptions, bool), DecidedGraph>,
}

impl NeckCaches {
    pub(super) fn budgeted(&mut self) -> &mut dyn Budgeted {
        &mut self.decided
    }
}

impl Stages<'_> {
    /// `stamp` is that of `graph`. Deciding about a neck does not search again.
    pub(super) fn decided(
        &mut self,
        stamp: Stamp,
        graph: &Graph,
        cuts_all: bool,
    ) -> Result<Stamped<DecidedGraph>> {
        let options = by_points(&self.scene.compare.necks, &self.data)?;
        let caches = &mut self.caches.necks;
        let search = || search_necks(graph, options.width, self.progress);
        let found = caches.found.get((stamp, options.width), ROOM, search)?;
        let decide = || Ok(DecidedGraph::of_found(graph, &found, &options, cuts_all));
        let key = (found.stamp, options.clone(), cuts_all);
        caches.decided.get(key, ROOM, decide)
    }
}

/// A scene names rows of its file, of which some may have been cropped away.
fn by_points(options: &NeckOptions, data: &LoadedData) -> Result<NeckOptions> {
    let points = |rows: &[usize]| -> Result<Vec<usize>> {
        let left = rows.iter().filter(|&&row| !data.is_cropped_away(row));
        left.map(|&row| data.index_of(row, "neck's row")).collect()
    };
    Ok(NeckOptions {
        width: options.width,
        cut: points(&options.cut)?,
        real: points(&options.real)?,
    })
}
