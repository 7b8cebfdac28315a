//! What the symbols and colours of a view's panes stand for.

use super::{ADDED_EDGE, PATH, Pane, Rgb, Symbol, UNREACHED, own_colour};
use crate::words::count;

pub(super) const NO_VALUE: &str = "No value";
pub(super) const UNREACHABLE: &str = "Unreachable";
const MOST_CLASSES_LISTED: usize = 30;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct LegendEntry {
    pub(crate) symbol: Symbol,
    pub(crate) colour: Rgb,
    pub(crate) text: String,
}

impl LegendEntry {
    pub(super) fn new(symbol: Symbol, colour: Rgb, text: &str) -> Self {
        Self {
            symbol,
            colour,
            text: text.to_owned(),
        }
    }

    pub(super) fn dot(colour: Rgb, text: &str) -> Self {
        Self::new(Symbol::Dot, colour, text)
    }
}

/// A dot for each of the first classes, and how many more there are.
pub(super) fn class_entries<'a>(
    classes: impl ExactSizeIterator<Item = (Rgb, &'a String)>,
) -> Vec<LegendEntry> {
    let left_out = classes.len().saturating_sub(MOST_CLASSES_LISTED);
    let listed = classes.take(MOST_CLASSES_LISTED);
    let mut entries = Vec::from_iter(listed.map(|(colour, name)| LegendEntry::dot(colour, name)));
    if left_out > 0 {
        let text = format!("and {} more", count(left_out));
        entries.push(LegendEntry::new(Symbol::Blank, PATH, &text));
    }
    entries
}

/// Adds an entry for each kind of line that the panes have.
pub(super) fn explain_lines(legend: &mut Vec<LegendEntry>, panes: &[Pane], picked: Option<String>) {
    let path_text = match picked {
        Some(picked) => format!("Path from {picked}"),
        None => "Path from the shallowest point".to_owned(),
    };
    let short_cut_text = "Short cut that Dijkstra takes, to the dot";
    for (symbol, colour, text) in [
        (Symbol::Edge, ADDED_EDGE, "Wrong edge"),
        (Symbol::ShortCut, ADDED_EDGE, short_cut_text),
        (Symbol::Path, PATH, &path_text),
    ] {
        let mut lines = panes.iter().flat_map(|pane| &pane.lines);
        if lines.any(|line| line.colour == colour && line.symbol == symbol) {
            legend.push(LegendEntry::new(symbol, colour, text));
        }
    }
}

/// Adds an entry for grey points, if the panes show any and the legend has none.
pub(super) fn explain_unreached(legend: &mut Vec<LegendEntry>, panes: &[Pane]) {
    let grey = own_colour(UNREACHED);
    let shown = panes
        .iter()
        .find(|pane| !pane.is_raised() && pane.shades.contains(&grey));
    let is_explained = legend.iter().any(|entry| entry.colour == UNREACHED);
    if let Some(pane) = shown
        && !is_explained
    {
        legend.push(LegendEntry::dot(UNREACHED, pane.grey_means));
    }
}
