//! The pictures of labels.

use super::legend::class_entries;
use super::scale::bulk_range;
use super::{LegendEntry, MUTED, PATH, Pane, Rgb, Symbol, UNREACHED, View, ViewBuilder};
use crate::evaluate::{Classification, LabelRun};
use crate::scene::Colouring;
use std::iter::repeat_n;

/// With more labelled points than this, a marker on each would hide the cloud.
const MOST_MARKED: usize = 300;
/// In a larger cloud, mistakes stand out by muting the rest.
const MOST_CIRCLED: usize = 1000;
/// More panes than this take two rows.
const MOST_IN_ONE_ROW: usize = 3;
/// The share of the margins that lies beyond the end of their colour bar.
const MARGIN_EXTREMES: f64 = 0.05;

impl ViewBuilder<'_> {
    pub(crate) fn classify(&self, classification: &Classification) -> View {
        let runs = &classification.sides;
        let classes = &classification.chosen.classes;
        // Labels and predictions number only the classes that have a labelled point.
        let colours: Vec<Rgb> = classes
            .iter()
            .filter(|class| !class.rows.is_empty())
            .map(|class| class.colour)
            .collect();

        let mut legend = Vec::new();
        let mut panes = Vec::new();
        for run in runs {
            panes.push(self.class_pane(run, &colours, &mut legend));
        }
        if runs.is_empty() {
            panes.push(self.unlabelled_pane(&mut legend));
        }

        if legend.is_empty() {
            legend = class_entries(classes.iter().map(|class| (class.colour, &class.name)));
        }
        mark_labelled(&mut panes, classification, &colours, &mut legend);
        if runs.iter().any(|run| !self.shown_mistakes(run).is_empty()) {
            legend.push(self.mistake_entry());
        }
        if runs.is_empty() || runs.iter().any(|run| run.unreached > 0) {
            legend.push(LegendEntry::dot(UNREACHED, "Unlabelled"));
        }

        let rows = if panes.len() > MOST_IN_ONE_ROW { 2 } else { 1 };
        let columns = panes.len().div_ceil(rows);
        self.view(panes, columns, legend)
    }

    fn unlabelled_pane(&self, legend: &mut Vec<LegendEntry>) -> Pane {
        let title = "No labels";
        self.input_pane(title, legend)
            .unwrap_or_else(|| self.painted_pane(title, repeat_n(UNREACHED, self.cloud.len())))
    }

    fn class_pane(&self, run: &LabelRun, colours: &[Rgb], legend: &mut Vec<LegendEntry>) -> Pane {
        let mut title = run.side.method.title_at(self.scene.p);
        if run.side.priors {
            title += ", priors";
        }
        let mut pane = if let Some(pane) = self.input_pane(&title, legend) {
            pane
        } else if self.scene.display.colouring == Colouring::Margin {
            self.margin_pane(&title, run.prediction.margins())
        } else {
            let colour = |class: Option<usize>| class.map_or(UNREACHED, |class| colours[class]);
            self.painted_pane(&title, run.prediction.labels().iter().map(colour))
        };
        if let Some(confusion) = &run.confusion
            && let Some(accuracy) = confusion.accuracy()
        {
            pane.remark = format!("{:.1}% right", 100.0 * accuracy);
        }
        self.mark_mistakes(&mut pane, self.shown_mistakes(run));
        pane
    }

    fn margin_pane(&self, title: &str, margins: &[f64]) -> Pane {
        let [_, top] = bulk_range(margins, MARGIN_EXTREMES);
        let scale = self.scale("Margin between the two best classes", [0.0, top]);
        // An infinite margin belongs at the end of the bar, not among the unreached.
        let capped = margins.iter().map(|&margin| match margin {
            f64::INFINITY => f64::MAX,
            _ => margin,
        });
        self.scaled_pane(title, capped, scale)
    }

    fn circles_mistakes(&self) -> bool {
        self.cloud.len() <= MOST_CIRCLED
    }

    /// Unless the user says, only where they can be circled.
    pub(crate) fn shows_mistakes(&self) -> bool {
        let choice = self.scene.display.mistakes;
        choice.unwrap_or(self.circles_mistakes())
    }

    /// The points, in order.
    fn shown_mistakes<'r>(&self, run: &'r LabelRun) -> &'r [usize] {
        match &run.confusion {
            Some(confusion) if self.shows_mistakes() => confusion.mistakes(),
            _ => &[],
        }
    }

    fn mark_mistakes(&self, pane: &mut Pane, mistakes: &[usize]) {
        if self.circles_mistakes() {
            for &point in mistakes {
                pane.mark(point, Symbol::Circled, MUTED);
            }
        } else if !mistakes.is_empty() {
            let is_right = |point: &usize| mistakes.binary_search(point).is_err();
            pane.paint((0..self.cloud.len()).filter(is_right), MUTED);
        }
    }

    fn mistake_entry(&self) -> LegendEntry {
        if self.circles_mistakes() {
            LegendEntry::new(Symbol::Circled, MUTED, "Mistake")
        } else {
            LegendEntry::dot(MUTED, "Correct; only mistakes are in colour")
        }
    }
}

/// Puts a star on each labelled point, unless there are too many.
fn mark_labelled(
    panes: &mut [Pane],
    classification: &Classification,
    colours: &[Rgb],
    legend: &mut Vec<LegendEntry>,
) {
    let given = &classification.chosen.given;
    let labelled_count = given.iter().flatten().count();
    if !(1..=MOST_MARKED).contains(&labelled_count) {
        return;
    }
    for (point, class) in given.iter().enumerate() {
        let Some(class) = class else { continue };
        for pane in panes.iter_mut() {
            pane.mark(point, Symbol::Star, colours[class]);
        }
    }
    legend.push(LegendEntry::new(Symbol::Star, PATH, "Labelled"));
}
