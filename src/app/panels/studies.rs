//! The Studies tab's sections.

use super::Panel;
use crate::analysis::convergence::usable_epsilon;
use crate::app::commands::Command;
use crate::app::files::Purpose;
use crate::app::widgets::{
    check, list, log_slider, note, numbers, paragraph, row, section, slider, slider_row,
    wide_button,
};
use crate::evaluate::{CONE_POINTS, StudyResult};
use crate::export::Keep;
use crate::scene::{MethodName, Study};
use crate::words::{shortened, significant};
use eframe::egui::{self, RichText, Ui};

const STUDIES: [(Study, &str, &str); 5] = [
    (
        Study::Robustness,
        "Robustness",
        "How far each method's distances move as wrong edges are added to this cloud. Bands span the seeds; the theorem bounds the change at the worst point.",
    ),
    (
        Study::TowardsDijkstra,
        "Towards Dijkstra",
        "With the weights raised to the power p, the p-eikonal solution closes in on Dijkstra's as p grows, and loses its robustness.",
    ),
    (
        Study::Convergence,
        "Convergence",
        "With the continuum weights, the solution tends to the exact geodesic distance as the cloud grows. The theory promises the rate √ε.",
    ),
    (
        Study::Cones,
        "Cones",
        "The distance from one point of a disc should be a cone of slope 1. Above the usable range of ε, the source grows a spike.",
    ),
    (
        Study::Trials,
        "Label trials",
        "Accuracy over random draws of the labelled points, the same draws for every method. Bands are one standard deviation.",
    ),
];
const CONE_EPSILONS: [f64; 2] = [0.015, 0.12];

impl Panel<'_> {
    pub(super) fn study(&mut self, ui: &mut Ui) {
        section(ui, "Study");
        let choice = &mut self.scene.study;
        list(
            ui,
            "Study",
            &mut choice.kind,
            STUDIES.map(|(study, title, _)| (study, title)),
        );
        STUDIES
            .iter()
            .filter(|study| study.0 == choice.kind)
            .for_each(|study| paragraph(ui, study.2));
        match choice.kind {
            Study::Robustness => drop(log_slider(
                ui,
                "Up to edges",
                "The most wrong edges to add",
                &mut choice.most_edges,
                10.0..=10_000.0,
            )),
            Study::TowardsDijkstra => return,
            Study::Convergence => {
                super::graph::exponent(ui, &mut self.scene.p);
                log_slider(
                    ui,
                    "Up to points",
                    "The clouds double from 1,000 points to at most this",
                    &mut choice.most_points,
                    4000.0..=600_000.0,
                );
            }
            Study::Cones => cone_epsilon(ui, &mut choice.cone_epsilon),
            Study::Trials => {
                log_slider(
                    ui,
                    "Trials",
                    "Draws for each number of labels",
                    &mut choice.trials,
                    2.0..=200.0,
                );
                row(
                    ui,
                    "Per class",
                    "The numbers of labelled points in each class",
                    |ui| numbers(ui, "Labels per class", &mut choice.per_class, "1, 2, 3"),
                );
                ui.horizontal(|ui| {
                    let is_on = |learner: &MethodName| {
                        let mut is_on = choice.learners.contains(learner);
                        check(ui, learner.title(), "Include this method", &mut is_on);
                        is_on
                    };
                    let learners: Vec<MethodName> =
                        MethodName::ALL.into_iter().filter(is_on).collect();
                    if learners.len() != choice.learners.len() {
                        choice.learners = learners;
                    }
                });
                return;
            }
        }
        if choice.kind != Study::Cones {
            slider(
                ui,
                "Seeds",
                "How many random draws to average",
                &mut choice.repeats,
                1.0..=20.0,
            );
        }
        self.seed(ui);
    }

    pub(super) fn study_results(&mut self, ui: &mut Ui, study: &StudyResult) {
        section(ui, "Results");
        self.commands.extend(
            wide_button(
                ui,
                "Export the table…",
                "As CSV, with all its digits and columns",
            )
            .then_some(Command::Browse(Purpose::Results(Keep::Results))),
        );
        // The panel is narrow, and the picture shows these anyway.
        let left_out: &[&str] = if study.columns.len() > 5 {
            &["std", "worst_change", "bound", "fitted_rate"]
        } else {
            &[]
        };
        let shown = |column: &usize| !left_out.contains(&study.columns[*column]);
        egui::Grid::new(study.columns)
            .striped(true)
            .min_col_width(10.0)
            .max_col_width(76.0)
            .min_row_height(15.0)
            .spacing([9.0, 2.0])
            .show(ui, |ui| {
                for (place, cells) in study.readable().iter().enumerate() {
                    for text in (0..cells.len()).filter(shown).map(|column| &cells[column]) {
                        ui.add(
                            egui::Label::new(if place == 0 {
                                RichText::new(text.replace(' ', "\n")).small().weak()
                            } else {
                                RichText::new(shortened(text, 11)).small()
                            })
                            .extend(),
                        );
                    }
                    ui.end_row();
                }
            });
    }
}

/// The slider, with the usable range for p = 1 marked under it.
fn cone_epsilon(ui: &mut Ui, epsilon: &mut f64) {
    let [low, high] = CONE_EPSILONS;
    let rail = slider_row(
        ui,
        "Middle ε",
        "The columns use 0.5, 1 and 1.5 times this",
        epsilon,
        low..=high,
        true,
    )
    .rail;
    let usable = usable_epsilon(CONE_POINTS, 1.0);
    let [left, right] = usable.map(|epsilon| {
        egui::lerp(
            rail.x_range().shrink(rail.height() / 2.5),
            ((epsilon / low).ln() / (high / low).ln()) as f32,
        )
    });
    let green =
        crate::app::theme::colour(crate::figure::ink::Style::new(ui.visuals().dark_mode).good);
    ui.painter()
        .hline(left..=right, rail.bottom() + 2.0, (3.0, green));
    let upper = |p: f64| significant(usable_epsilon(CONE_POINTS, p)[1], 2);
    note(
        ui,
        &format!(
            "Usable from {} to {} at p = 1 (green), to {} at p = 2 and {} at p = 4",
            significant(usable[0], 2),
            upper(1.0),
            upper(2.0),
            upper(4.0)
        ),
    );
}
