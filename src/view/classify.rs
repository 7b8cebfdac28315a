//! The pictures of labels.

use super::pane::{bulk_range, entry};
use super::*;
use crate::evaluate::{Classification, LabelRun};
use crate::scene::Colouring;

/// With more labelled points than this, a marker on each would hide the cloud.
const MOST_MARKED: usize = 300;
/// In a larger cloud, mistakes stand out by muting the rest.
const MOST_CIRCLED: usize = 1000;

impl ViewBuilder<'_> {
    pub(crate) fn classify(&self, found: &Classification) -> View {
        let classes = &found.chosen.classes;
        let colours: Vec<Rgb> = classes
            .iter()
            .filter(|class| !class.rows.is_empty())
            .map(|class| class.colour)
            .collect();
        let mut legend = Vec::new();
        let mut panes: Vec<Pane> = found
            .sides
            .iter()
            .map(|labelled| self.class_pane(labelled, &colours, &mut legend))
            .collect();
        if panes.is_empty() {
            let title = || "No labels yet".to_owned();
            panes.push(self.input_pane(title(), &mut legend).unwrap_or_else(|| {
                self.pane(title(), vec![own_colour(UNREACHED); self.cloud.len()], None)
            }));
        }
        if legend.is_empty() {
            legend.extend(
                classes
                    .iter()
                    .take(30)
                    .map(|class| entry(Symbol::Dot, class.colour, &class.name)),
            );
        }
        let labelled = || {
            found
                .chosen
                .given
                .iter()
                .enumerate()
                .filter_map(|(point, class)| Some((point, colours[class?])))
        };
        if (1..=MOST_MARKED).contains(&labelled().count()) {
            panes.iter_mut().for_each(|pane| {
                labelled().for_each(|(point, colour)| pane.mark(point, Symbol::Star, colour))
            });
            legend.push(entry(Symbol::Star, PATH, "Labelled"));
        }
        if found
            .sides
            .iter()
            .any(|labelled| !self.mistakes(labelled).is_empty())
        {
            legend.push(if self.cloud.len() <= MOST_CIRCLED {
                entry(Symbol::Circled, MUTED, "Mistake")
            } else {
                entry(Symbol::Dot, MUTED, "Right; mistakes keep their colour")
            });
        }
        legend.extend(
            (found.sides.is_empty() || found.sides.iter().any(|labelled| labelled.unreached > 0))
                .then(|| entry(Symbol::Dot, UNREACHED, "Unlabelled")),
        );
        let columns = if panes.len() > 3 {
            panes.len().div_ceil(2)
        } else {
            panes.len()
        };
        self.view(panes, columns, legend)
    }

    /// Unless the user says, only where they can be circled.
    pub(crate) fn shows_mistakes(&self) -> bool {
        self.scene
            .display
            .mistakes
            .unwrap_or(self.cloud.len() <= MOST_CIRCLED)
    }

    fn mistakes<'l>(&self, labelled: &'l LabelRun) -> &'l [usize] {
        labelled
            .confusion
            .as_ref()
            .filter(|_| self.shows_mistakes())
            .map_or(&[], |confusion| confusion.mistakes())
    }

    fn class_pane(
        &self,
        labelled: &LabelRun,
        colours: &[Rgb],
        legend: &mut Vec<LegendEntry>,
    ) -> Pane {
        let (prediction, side) = (&labelled.prediction, labelled.side);
        let title = side.learner.title_at(self.scene.p) + if side.priors { ", priors" } else { "" };
        let mut pane = self.input_pane(title.clone(), legend).unwrap_or_else(|| {
            if self.scene.display.colouring != Colouring::Margin {
                return self.pane(
                    title,
                    prediction
                        .labels()
                        .iter()
                        .map(|class| own_colour(class.map_or(UNREACHED, |class| colours[class])))
                        .collect(),
                    None,
                );
            }
            let top = bulk_range(prediction.margins(), 0.05)[1];
            let margins = prediction.margins().iter().map(|&margin| {
                if margin == f64::INFINITY {
                    f64::MAX
                } else {
                    margin
                }
            });
            self.scaled_pane(
                title,
                margins,
                self.scale("Margin between the two best classes", [0.0, top], false),
            )
        });
        if let Some(accuracy) = labelled
            .confusion
            .as_ref()
            .and_then(|confusion| confusion.accuracy())
        {
            pane.remark = format!("{:.1}% right", 100.0 * accuracy);
        }
        match self.mistakes(labelled) {
            [] => {}
            mistakes if self.cloud.len() <= MOST_CIRCLED => mistakes
                .iter()
                .for_each(|&point| pane.mark(point, Symbol::Circled, MUTED)),
            mistakes => pane.paint(
                (0..self.cloud.len()).filter(|point| mistakes.binary_search(point).is_err()),
                MUTED,
            ),
        }
        pane
    }
}
