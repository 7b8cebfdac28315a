//! The Depth tab's sections.

use super::Panel;
use crate::app::commands::Command;
use crate::app::files::Purpose;
use crate::app::widgets::{check, log_slider, section, segmented, slider, wide_button};
use crate::evaluate::{Depths, Outcome};
use crate::export::Keep;
use crate::scene::LabelSource;
use crate::words::{round_to, shortened};
use eframe::egui::{self, Ui};

const LISTED: usize = 5;

impl Panel<'_> {
    pub(super) fn depth(&mut self, ui: &mut Ui) {
        section(ui, "Median");
        let has_classes = match &self.scene.data.truth {
            LabelSource::Auto => self
                .outcome
                .is_some_and(|outcome| outcome.data.dataset.label_column.is_some()),
            source => *source != LabelSource::None,
        };
        let (mut tried, depth) = (
            round_to(100.0 * self.scene.depth.candidates, 5),
            &mut self.scene.depth,
        );
        if log_slider(
            ui,
            "Tried %",
            "The share of points that are tried as the median; 100 is exact",
            &mut tried,
            0.1..=100.0,
        ) {
            depth.candidates = tried / 100.0;
        }
        check(
            ui,
            "Medians for α = −1, 0 and 1",
            "Marks all three in the p-eikonal pane",
            &mut depth.three_medians,
        );
        ui.add_enabled_ui(has_classes || depth.by_class, |ui| {
            check(
                ui,
                "Within each class",
                "Each true class gets its own graph, median and depth",
                &mut depth.by_class,
            )
        });
    }

    pub(super) fn depth_results(&mut self, ui: &mut Ui, depths: &Depths, outcome: &Outcome) {
        section(ui, "Ranking");
        if outcome.data.cloud().image.is_some() {
            segmented(
                ui,
                &mut self.scene.display.galleries,
                &[(false, "Cloud"), (true, "Galleries")],
            );
        }
        let groups = &depths.main().groups;
        ui.columns(2, |columns| {
            for (ui, (title, deepest)) in columns
                .iter_mut()
                .zip([("Deepest", true), ("Shallowest", false)])
            {
                (
                    ui.spacing_mut().item_spacing.y,
                    ui.spacing_mut().interact_size.y,
                    ui.spacing_mut().button_padding.y,
                ) = (0.0, 18.0, 0.0);
                ui.weak(title);
                for group in groups.iter().take(2 * LISTED) {
                    for rank in 0..LISTED.div_ceil(groups.len()).min(group.ranked.len()) {
                        let point = group.ranked[if deepest {
                            rank
                        } else {
                            group.ranked.len() - 1 - rank
                        }];
                        let row = outcome.data.cloud().row(point);
                        let text = if group.name.is_empty() {
                            format!("Row {row}")
                        } else {
                            format!("{row} · {}", shortened(&group.name, 20))
                        };
                        if ui
                            .add(
                                egui::Button::selectable(self.scene.picked == Some(row), text)
                                    .truncate(),
                            )
                            .clicked()
                        {
                            self.go_to(outcome, point);
                        }
                    }
                }
            }
        });
        let mut outliers = round_to(100.0 * self.scene.depth.outliers, 5);
        if slider(
            ui,
            "Outliers %",
            "Marks this share of the shallowest points",
            &mut outliers,
            0.0..=30.0,
        ) {
            self.scene.depth.outliers = outliers / 100.0;
        }
        if outliers > 0.0 {
            ui.columns(2, |columns| {
                for (ui, (text, keep)) in columns.iter_mut().zip([
                    ("Export kept…", Keep::Inliers),
                    ("Export outliers…", Keep::Outliers),
                ]) {
                    self.commands.extend(
                        wide_button(ui, text, "Whole rows of the input, with their depth")
                            .then_some(Command::Browse(Purpose::Results(keep))),
                    );
                }
            });
        }
    }
}
