//! The Compare tab's own sections: sources and suspect edges.

use super::Panel;
use crate::app::commands::Command;
use crate::app::files::Purpose;
use crate::app::widgets::{numbers, paragraph, row, section, segmented, segments, wide_button};
use crate::evaluate::{Comparison, Outcome, Results};
use crate::scene::{Ball, SourceChoice, Suspects, Units};
use crate::words::{counted, significant};
use eframe::egui::{self, Ui};

const MOST_TYPED: usize = 50;

impl Panel<'_> {
    pub(super) fn sources(&mut self, ui: &mut Ui) {
        section(ui, "Sources");
        let compare = &mut self.scene.compare;
        let mut rows = match (
            &compare.sources,
            self.outcome.map(|outcome| (outcome, &outcome.results)),
        ) {
            (SourceChoice::Rows(rows), _) => rows.iter().take(MOST_TYPED + 1).copied().collect(),
            (SourceChoice::Auto, Some((outcome, Results::Compare(comparison)))) => comparison
                .sources
                .anchors
                .iter()
                .map(|&point| outcome.data.cloud().row(point))
                .collect(),
            _ => Vec::new(),
        };
        let mut is_rim = compare.sources == SourceChoice::Rim;
        if segments(
            ui,
            "From",
            "Points that you click or type, or the whole edge of the cloud",
            &mut is_rim,
            &[(false, "Points"), (true, "The rim")],
        ) {
            compare.sources = if is_rim {
                SourceChoice::Rim
            } else {
                SourceChoice::Auto
            };
        }
        if is_rim {
            return;
        }
        if rows.len() > MOST_TYPED {
            row(ui, "Rows", "Click a point to start again from one", |ui| {
                ui.weak(format!("More than {MOST_TYPED}"))
            });
        } else if row(
            ui,
            "Rows",
            "The sources' rows in the file, counted from 0",
            |ui| numbers(ui, "Rows", &mut rows, "one end"),
        ) {
            compare.sources = SourceChoice::Rows(rows);
        }
        let mut is_ball = compare.ball != Ball::None;
        ui.add_enabled_ui(compare.units == Units::Graph, |ui| {
            if segments(
                ui,
                "Each as",
                "A single point starts the solution with a spike; its ball of neighbours does not",
                &mut is_ball,
                &[(true, "A ball"), (false, "One point")],
            ) {
                compare.ball = if is_ball {
                    Ball::Neighbours
                } else {
                    Ball::None
                };
            }
        });
    }

    pub(super) fn suspects(&mut self, ui: &mut Ui, comparison: &Comparison, outcome: &Outcome) {
        section(ui, "Suspect edges");
        segmented(
            ui,
            &mut self.scene.compare.suspects,
            &[
                (Suspects::Ignore, "Ignore"),
                (Suspects::Show, "Find"),
                (Suspects::Cut, "Cut"),
            ],
        );
        let Some(suspects) = &comparison.suspects else {
            return paragraph(ui, "Short cuts can be found from the graph alone, and cut.");
        };
        paragraph(
            ui,
            &if suspects.is_empty() {
                "No edge looks like a short cut.".to_owned()
            } else {
                format!(
                    "{}, by how many times the usual step the distance jumps across:",
                    counted(suspects.len(), "edge")
                )
            },
        );
        if suspects.is_empty() {
            return;
        }
        ui.scope(|ui| {
            (
                ui.spacing_mut().item_spacing.y,
                ui.spacing_mut().interact_size.y,
                ui.spacing_mut().button_padding.y,
            ) = (0.0, 18.0, 0.0);
            egui::ScrollArea::vertical()
                .id_salt("suspects")
                .max_height(92.0)
                .auto_shrink([false, true])
                .show_rows(ui, 18.0, suspects.len(), |ui, shown| {
                    for suspect in &suspects[shown] {
                        let [a, b] = suspect.ends.map(|end| outcome.data.cloud().row(end));
                        let entry = egui::Button::selectable(
                            self.scene.picked == Some(a),
                            format!("Rows {a} and {b}"),
                        )
                        .right_text(format!("{}×  ", significant(suspect.jump, 2)));
                        if ui
                            .add(entry.min_size(egui::vec2(ui.available_width(), 18.0)))
                            .clicked()
                        {
                            self.go_to(outcome, suspect.ends[0]);
                        }
                    }
                });
        });
        self.commands.extend(
            wide_button(ui, "Export the list…", "As CSV")
                .then_some(Command::Browse(Purpose::Suspects)),
        );
    }
}
