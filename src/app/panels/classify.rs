//! The Classify tab's sections.

use super::Panel;
use super::data::OrFile;
use crate::analysis::Confusion;
use crate::app::commands::Command;
use crate::app::files::Purpose;
use crate::app::theme::{ACCENT, colour};
use crate::app::widgets::{
    choice, list, numbers, paragraph, row, section, segments, sentence, slider, wide_button,
};
use crate::evaluate::{Classification, Outcome, Results};
use crate::scene::{Class, Given, LabelSource, MethodName, Priors};
use crate::view::class_colour;
use crate::words::{count, round_to, shortened};
use eframe::egui::{self, Color32, Sense, Ui, vec2};

const MOST_LISTED: usize = 100;

impl Panel<'_> {
    pub(super) fn labels(&mut self, ui: &mut Ui, active: &mut usize) {
        section(ui, "Labels");
        let Some(Results::Classify(found)) = self.outcome.map(|outcome| &outcome.results) else {
            // Labels from a column that is gone would otherwise keep the tab from ever showing.
            if matches!(self.scene.classify.given, Given::From(_))
                && wide_button(
                    ui,
                    "Start without these labels",
                    "Leaves the column or file",
                )
            {
                self.scene.classify.given = Given::Drawn(1);
            }
            return;
        };
        let given = self.scene.classify.given.clone();
        let classes = if let Given::Clicked(classes) = &given {
            classes.clone()
        } else {
            found.chosen.classes.clone()
        };
        let mut options = vec![(
            OrFile::Known(Given::Clicked(classes.clone())),
            "Clicked".to_owned(),
        )];
        options.extend(found.has_truth.then(|| {
            (
                OrFile::Known(if let Given::Drawn(_) = given {
                    given.clone()
                } else {
                    Given::Drawn(1)
                }),
                "Drawn at random".to_owned(),
            )
        }));
        options.extend(self.label_sources(
            if let Given::From(source) = &given {
                source
            } else {
                &LabelSource::None
            },
            "Column ",
            Given::From,
        ));
        let mut chosen = OrFile::Known(given);
        if choice(
            ui,
            "From",
            "Your clicks, a random few of each true class, or a column or file with empty cells for the unknown",
            &mut chosen,
            options,
        ) {
            match chosen {
                OrFile::Known(given) => self.scene.classify.given = given,
                OrFile::Browse => self.commands.push(Command::Browse(Purpose::Labels)),
            }
        }
        if let (Given::Drawn(per_class), true) = (&mut self.scene.classify.given, found.has_truth) {
            slider(
                ui,
                "Per class",
                "How many points of each true class are labelled; the seed draws others",
                per_class,
                1.0..=10.0,
            );
        }
        let mut edited = classes.clone();
        class_list(ui, &mut edited, active);
        if edited != classes {
            self.scene.classify.given = Given::Clicked(edited);
        }
    }

    pub(super) fn class_results(&mut self, ui: &mut Ui, found: &Classification, outcome: &Outcome) {
        section(ui, "Methods");
        let classify = &mut self.scene.classify;
        let names = if classify.sides.len() == 2 {
            ["Left", "Right"]
        } else {
            ["Method"; 2]
        };
        for (place, side) in classify.sides.iter_mut().enumerate() {
            let name = names[place.min(1)];
            ui.push_id(place, |ui| {
                ui.horizontal(|ui| {
                    ui.add_sized([38.0, 22.0], egui::Label::new(name).truncate());
                    ui.allocate_ui(vec2(ui.available_width() - 66.0, 22.0), |ui| {
                        list(
                            ui,
                            name,
                            &mut side.learner,
                            MethodName::ALL.map(|learner| (learner, learner.title())),
                        )
                    });
                    ui.checkbox(&mut side.priors, "Priors")
                        .accessible_name(format!("{name} priors"))
                        .on_hover_text(
                            "Scale the classes until each takes its share of the points",
                        );
                });
            });
        }
        if classify.sides.iter().any(|side| side.priors) {
            let classes = found.chosen.given.names().len().max(1);
            let typed = if let Priors::Typed(_) = classify.priors {
                classify.priors.clone()
            } else {
                Priors::Typed(vec![round_to(1.0 / classes as f64, 3); classes])
            };
            segments(
                ui,
                "Shares",
                "The share of points that each class should get",
                &mut classify.priors,
                &[
                    (Priors::Equal, "Equal"),
                    (Priors::Truth, "True"),
                    (typed, "Typed"),
                ],
            );
            if let Priors::Typed(shares) = &mut classify.priors {
                row(
                    ui,
                    "In order",
                    "One share per labelled class, summing to 1",
                    |ui| numbers(ui, "Shares in order", shares, "0.3, 0.7"),
                );
            }
        }
        let Some(last) = found.sides.last() else {
            return;
        };
        if let Some(point) = last.least_certain.filter(|_| {
            wide_button(
                ui,
                "Go to the least certain point",
                "The point whose label would tell most, by the right-hand method",
            )
        }) {
            self.go_to(outcome, point);
        }
        if let Some(picked) = self.scene.picked {
            let options = [(None, "Choose a class")].into_iter().chain(
                found
                    .chosen
                    .classes
                    .iter()
                    .take(MOST_LISTED)
                    .enumerate()
                    .map(|(place, class)| (Some(place), class.name.as_str())),
            );
            let mut class = found
                .chosen
                .classes
                .iter()
                .position(|class| class.rows.contains(&picked));
            if choice(
                ui,
                "Label it",
                "Gives the picked point a class",
                &mut class,
                options,
            ) {
                crate::app::gestures::label(self.scene, outcome, &[picked], class);
            }
        }
        let id = ui.scope_id().with("judged side");
        let mut judged = ui
            .data(|data| data.get_temp(id))
            .unwrap_or(usize::MAX)
            .min(found.sides.len() - 1);
        let Some(confusion) = &found.sides[judged].confusion else {
            return;
        };
        section(ui, "Against the true classes");
        if found.sides.len() == 2 {
            crate::app::widgets::segmented(ui, &mut judged, &[(0, "Left pane"), (1, "Right pane")]);
            ui.data_mut(|data| data.insert_temp(id, judged));
        }
        confusion_matrix(ui, confusion);
        found.sides[judged]
            .clusterability
            .iter()
            .for_each(|beta| paragraph(ui, &sentence(&beta.in_words())));
    }
}

/// One row per class: whether a click gives it, its colour, its name, and how many points carry it.
fn class_list(ui: &mut Ui, classes: &mut Vec<Class>, active: &mut usize) {
    let mut removed = None;
    egui::ScrollArea::vertical()
        .id_salt("classes")
        .max_height(5.5 * 23.0)
        .min_scrolled_height(5.5 * 23.0)
        .content_margin(egui::Margin {
            right: 6,
            ..egui::Margin::ZERO
        })
        .show(ui, |ui| {
            (
                ui.spacing_mut().item_spacing,
                ui.spacing_mut().interact_size,
            ) = (vec2(5.0, 3.0), vec2(20.0, 20.0));
            for (place, class) in classes.iter_mut().enumerate().take(MOST_LISTED) {
                ui.horizontal(|ui| {
                    ui.radio_value(active, place, "")
                        .accessible_name(format!("Label as {}", class.name))
                        .on_hover_text("A click in the cloud gives this class");
                    ui.color_edit_button_srgb(&mut class.colour)
                        .accessible_name(format!("Colour of {}", class.name));
                    let name = ui
                        .add(
                            egui::TextEdit::singleline(&mut class.name)
                                .desired_width(ui.available_width() - 68.0),
                        )
                        .accessible_name(format!("Name of class {}", place + 1));
                    *active = if name.gained_focus() { place } else { *active };
                    ui.add_sized(
                        [34.0, 20.0],
                        egui::Label::new(egui::RichText::new(count(class.rows.len())).weak())
                            .truncate(),
                    )
                    .on_hover_text("Labelled points");
                    let remove = ui
                        .add(egui::Button::new("×").frame_when_inactive(false).small())
                        .accessible_name(format!("Remove {}", class.name));
                    removed = remove
                        .on_hover_text("Remove the class")
                        .clicked()
                        .then_some(place)
                        .or(removed);
                });
            }
        });
    removed.map(|place| classes.remove(place));
    ui.columns(2, |columns| {
        if wide_button(&mut columns[0], "Add a class", "Then click a point of it") {
            let name = (classes.len() + 1..)
                .map(|number| format!("Class {number}"))
                .find(|name| classes.iter().all(|class| class.name != *name));
            let colour = (0..)
                .map(class_colour)
                .find(|colour| classes.iter().all(|class| class.colour != *colour));
            *active = classes.len();
            classes.push(Class {
                name: name.unwrap_or_default(),
                colour: colour.unwrap_or_default(),
                rows: Vec::new(),
            });
        }
        if wide_button(&mut columns[1], "Clear labels", "Keeps the classes") {
            classes.iter_mut().for_each(|class| class.rows.clear());
        }
    });
    *active = (*active).min(classes.len().saturating_sub(1));
}

/// True classes down, given labels across; each cell is shaded by its share of the row.
fn confusion_matrix(ui: &mut Ui, confusion: &Confusion) {
    let (names, counts) = (confusion.names(), confusion.counts());
    if names.len() > 40 {
        return paragraph(
            ui,
            "There are too many classes for a confusion matrix here; the classify command gives it with --json.",
        );
    }
    let (margin, font) = (
        names
            .iter()
            .map(|name| crate::figure::ink::text_width(&shortened(name, 12), 10.0))
            .fold(0.0, f32::max)
            + 6.0,
        egui::FontId::proportional(10.0),
    );
    let side = ((ui.available_width() - margin) / names.len() as f32)
        .floor()
        .min(46.0);
    let cell = vec2(side, side.min(20.0));
    let (area, response) = ui.allocate_exact_size(
        vec2(ui.available_width(), cell.y * names.len() as f32),
        Sense::hover(),
    );
    response.widget_info(|| {
        egui::WidgetInfo::labeled(
            egui::Role::Image,
            true,
            format!("Confusion matrix {counts:?}"),
        )
    });
    let wrong = colour(crate::view::ALERT);
    for (truth, row) in counts.iter().enumerate() {
        let (total, start) = (
            row.iter().sum::<usize>().max(1),
            area.min + vec2(margin, cell.y * truth as f32),
        );
        if cell.y >= 9.0 {
            ui.painter().text(
                start + vec2(-5.0, cell.y / 2.0),
                egui::Align2::RIGHT_CENTER,
                shortened(&names[truth], 12),
                font.clone(),
                ui.visuals().weak_text_color(),
            );
        }
        for (given, &points) in row.iter().enumerate() {
            let (place, strength) = (
                egui::Rect::from_min_size(start + vec2(cell.x * given as f32, 0.0), cell),
                (points as f32 / total as f32).sqrt(),
            );
            ui.painter().rect_filled(
                place.shrink(0.5),
                1.5,
                ui.visuals()
                    .faint_bg_color
                    .lerp_to_gamma(if truth == given { ACCENT } else { wrong }, strength),
            );
            if side >= 28.0 {
                ui.painter().text(
                    place.center(),
                    egui::Align2::CENTER_CENTER,
                    count(points),
                    font.clone(),
                    if strength > 0.7 {
                        Color32::WHITE
                    } else {
                        ui.visuals().text_color()
                    },
                );
            }
            if response
                .hover_pos()
                .is_some_and(|pointer| place.contains(pointer))
            {
                response.show_tooltip_text(format!(
                    "{} of {} labelled {}",
                    count(points),
                    names[truth],
                    names[given]
                ));
            }
        }
    }
    paragraph(ui, "True classes down; labels across, in the same order.");
}
