//! Necks on the cloud: a marker at each, and its short edges.

use super::{LegendEntry, MUTED, NECK, Symbol, View};
use crate::analysis::{Neck, NeckDecision};
use crate::graph::lower_first;
use std::collections::HashSet;

/// More markers than this hide the cloud. The necks' edges are still drawn.
const MOST_MARKERS: usize = 12;

/// On every pane. A neck that is real is part of the cloud like any other, and the edges in `drawn`
/// keep their own colour.
pub(super) fn add_necks(view: &mut View, necks: &[&Neck], drawn: &[[usize; 2]]) {
    let drawn: HashSet<[usize; 2]> = drawn.iter().copied().map(lower_first).collect();
    let kinds = [
        (NeckDecision::Undecided, NECK, "Neck"),
        (NeckDecision::Cut, MUTED, "Neck, cut"),
    ];
    for (decision, colour, name) in kinds {
        let mut chosen = necks.to_vec();
        chosen.retain(|neck| neck.decision == decision);
        let mut edges = Vec::new();
        if decision == NeckDecision::Undecided {
            edges.extend(chosen.iter().flat_map(|neck| &neck.found.abreast));
            edges.retain(|edge: &[usize; 2]| !drawn.contains(edge));
        }
        let are_few = chosen.iter().filter(|neck| neck.is_notable).count() <= MOST_MARKERS;
        chosen.truncate(if are_few { MOST_MARKERS } else { 0 });
        let symbol = match (&chosen[..], &edges[..]) {
            ([], []) => continue,
            ([], _) => Symbol::Edge,
            _ => Symbol::Diamond,
        };
        for pane in view.panes_mut() {
            pane.draw_edges(edges.iter().copied(), Symbol::Edge, colour);
            for neck in &chosen {
                pane.mark(neck.ends[0], Symbol::Diamond, colour);
            }
        }
        view.legend.push(LegendEntry::new(symbol, colour, name));
    }
}
