//! The graph of a task that names none. It is mended before anything could warn about it.

use super::stages::Stages;
use crate::Result;
use crate::graph::{
    BuiltGraph, EdgeRule, GraphRecipe, Kernel, Space, bridge_pieces, denser_default,
    joins_separate_sheets,
};

/// Each bridge costs passes over all points, and more pieces than this are worth a warning.
const MOST_BRIDGES: usize = 100;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct OwnChoice {
    /// In place of the plain default.
    denser: Option<GraphRecipe>,
}

impl Stages<'_> {
    /// `None` where the options name a graph, and for lengths, which must not cross a gap.
    pub(super) fn own_choice(&self) -> Option<OwnChoice> {
        let options = self.graph_options();
        if options.rule.is_some() || options.keeps_plain_default || self.measures_lengths() {
            return None;
        }
        let cloud = self.dataset.cloud();
        let denser = denser_default(cloud.len(), cloud.dimensions());
        Some(OwnChoice {
            denser: denser.filter(|_| self.is_for_distances),
        })
    }

    pub(super) fn may_have_sheets(&self) -> bool {
        self.measures_places() && !self.is_standardised()
    }

    pub(super) fn may_follow_the_surface(&self) -> bool {
        self.own_choice().is_some() && self.setup.graph.kernel != Some(Kernel::Gaussian)
    }

    pub(super) fn chosen_graph(&self, space: &Space, choice: OwnChoice) -> Result<BuiltGraph> {
        let mut options = self.graph_options();
        if let Some(denser) = choice.denser {
            options.rule = Some(denser.rule);
            options.kernel.get_or_insert(denser.kernel);
        }
        let built = self.build(space, &options)?;
        if self.may_have_sheets()
            && self.may_follow_the_surface()
            && joins_separate_sheets(&built.graph, self.progress)?
        {
            options.rule = Some(EdgeRule::Surface);
            return self.build(space, &options);
        }
        // A scan's pieces are separate things. A table's are only clusters.
        let bridges = built.components.count() - 1;
        if (1..=MOST_BRIDGES).contains(&bridges) && !self.dataset.cloud().frame.is_scan {
            return bridge_pieces(space, built, self.progress);
        }
        Ok(built)
    }
}
