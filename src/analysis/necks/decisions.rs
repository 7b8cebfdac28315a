//! What the user says of each neck, and the graph that each method then gets.

use super::search::{FoundNeck, search_necks};
use crate::graph::Graph;
use crate::solve::Method;
use crate::words::counted;
use crate::{Progress, Result};
use serde::{Deserialize, Serialize};
use std::collections::HashSet;

/// Ghost points make bridges up to about three spacings wide, and a scanned finger is wider than ten.
const USUAL_WIDTH: usize = 5;

/// How [necks](super::Neck) are looked for, and what is known of them.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct NeckOptions {
    /// The widest place that can be a neck, in point spacings: by default 5, and at most 20.
    /// With 0, none is looked for.
    pub width: usize,
    /// Both methods go round the necks that end at these points.
    pub cut: Vec<usize>,
    /// Both methods may go through the necks that end at these points.
    pub real: Vec<usize>,
}

impl Default for NeckOptions {
    fn default() -> Self {
        Self {
            width: USUAL_WIDTH,
            cut: Vec::new(),
            real: Vec::new(),
        }
    }
}

impl NeckOptions {
    pub(crate) fn has_decisions(&self) -> bool {
        !self.cut.is_empty() || !self.real.is_empty()
    }

    /// In place of any earlier decision about `points`, which are those of one neck.
    pub(crate) fn decide(&mut self, points: &[usize], decision: NeckDecision) {
        self.cut.retain(|point| !points.contains(point));
        self.real.retain(|point| !points.contains(point));
        match decision {
            NeckDecision::Undecided => {}
            NeckDecision::Cut => self.cut.extend(points.first()),
            NeckDecision::Real => self.real.extend(points.first()),
        }
    }
}

/// What has been said of a neck.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum NeckDecision {
    /// Dijkstra goes through it, and p-eikonal lengths go round.
    Undecided,
    /// Both go round.
    Cut,
    /// Both may go through.
    Real,
}

/// A graph, its necks, and the graphs that are left when they are cut.
#[derive(Clone)]
pub(crate) struct DecidedGraph {
    pub(super) necks: Vec<(FoundNeck, NeckDecision)>,
    /// The decision about a neck that no option names.
    pub(super) unless_named: NeckDecision,
    /// Without the necks that are cut.
    pub(crate) through: Graph,
    /// Without the undecided ones too.
    pub(crate) round: Graph,
    /// Without any.
    pub(crate) neckless: Graph,
    /// The points that a decision names, and where no neck ends.
    pub(crate) unmatched: Vec<usize>,
}

impl DecidedGraph {
    /// Costs a search, and a copy of the graph if it has a neck.
    pub(crate) fn new(
        graph: &Graph,
        options: &NeckOptions,
        cuts_all: bool,
        progress: &Progress,
    ) -> Result<Self> {
        let found = search_necks(graph, options.width, progress)?;
        Ok(Self::of_found(graph, &found, options, cuts_all))
    }

    /// `cuts_all` spares only the necks that the options call real.
    pub(crate) fn of_found(
        graph: &Graph,
        found: &[FoundNeck],
        options: &NeckOptions,
        cuts_all: bool,
    ) -> Self {
        let [cut, real] = [&options.cut, &options.real].map(HashSet::<_>::from_iter);
        let unless_named = match cuts_all {
            true => NeckDecision::Cut,
            false => NeckDecision::Undecided,
        };
        let decide = |neck: &FoundNeck| {
            if neck.points().iter().any(|point| real.contains(point)) {
                NeckDecision::Real
            } else if neck.points().iter().any(|point| cut.contains(point)) {
                NeckDecision::Cut
            } else {
                unless_named
            }
        };
        let necks: Vec<_> = found
            .iter()
            .map(|neck| (neck.clone(), decide(neck)))
            .collect();
        let edges_of = |decision: NeckDecision| -> Vec<[usize; 2]> {
            let chosen = necks.iter().filter(|(_, own)| *own == decision);
            chosen.flat_map(|(neck, _)| neck.edges.clone()).collect()
        };
        let through = graph.without_edges(&edges_of(NeckDecision::Cut));
        let round = through.without_edges(&edges_of(NeckDecision::Undecided));
        let at_necks: HashSet<usize> = found.iter().flat_map(FoundNeck::points).collect();
        let named = options.cut.iter().chain(&options.real).copied();
        Self {
            unmatched: named.filter(|point| !at_necks.contains(point)).collect(),
            neckless: round.without_edges(&edges_of(NeckDecision::Real)),
            unless_named,
            through,
            round,
            necks,
        }
    }

    /// In graph units the p-eikonal equation is solved as it stands, with no help.
    pub(crate) fn goes_round(method: Method, measures_lengths: bool) -> bool {
        measures_lengths && matches!(method, Method::PEikonal(_))
    }

    pub(crate) fn count(&self, decision: NeckDecision) -> usize {
        self.necks
            .iter()
            .filter(|(_, own)| *own == decision)
            .count()
    }
}

/// A sentence that says so, if decisions name these `rows`, where no neck ends.
pub(crate) fn unmatched_warning(rows: &[usize]) -> Option<String> {
    let more = match rows.len() {
        0 => return None,
        1 => String::new(),
        all => format!(" or at {}", counted(all - 1, "other")),
    };
    Some(format!(
        "No neck ends at row {}{more}, so what was decided there has no effect",
        rows[0]
    ))
}
