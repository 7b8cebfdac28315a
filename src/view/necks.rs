//! Necks on the cloud: a ring at each, and its short edges.

use super::{LegendEntry, MUTED, NECK, Pane, Symbol, View};
use crate::analysis::{Neck, NeckDecision};

/// More rings than this hide the cloud. The edges of the rest are still drawn.
const MOST_RINGS: usize = 12;

/// On every pane. A neck that is real is part of the cloud like any other.
pub(super) fn add_necks(view: &mut View, necks: &[&Neck]) {
    let kinds = [
        (NeckDecision::Undecided, NECK, "Neck"),
        (NeckDecision::Cut, MUTED, "Neck, cut"),
    ];
    for (decision, colour, name) in kinds {
        let mut chosen = necks.to_vec();
        chosen.retain(|neck| neck.decision == decision);
        if chosen.is_empty() {
            continue;
        }
        let has_rings = chosen.iter().filter(|neck| neck.is_notable).count() <= MOST_RINGS;
        let draws_edges = decision == NeckDecision::Undecided;
        let draw = |pane: &mut Pane| {
            if draws_edges {
                let edges = chosen
                    .iter()
                    .flat_map(|neck| neck.found.abreast.iter().copied());
                pane.draw_edges(edges, Symbol::Edge, colour);
            }
            for neck in chosen.iter().take(MOST_RINGS).filter(|_| has_rings) {
                pane.mark(neck.ends[0], Symbol::Diamond, colour);
            }
        };
        view.panes_mut().for_each(draw);
        if has_rings || draws_edges {
            let symbol = if has_rings {
                Symbol::Diamond
            } else {
                Symbol::Edge
            };
            view.legend.push(LegendEntry::new(symbol, colour, name));
        }
    }
}
