//! The Labels section: where the given labels come from, and their classes.

use super::relabel::editable_classes;
use crate::app::command::Command;
use crate::app::purpose::Purpose;
use crate::app::sections::ControlsPanel;
use crate::app::sections::data::{OrFile, label_sources};
use crate::app::widgets::{choice, fold, row, slider, typed_text, wide_button};
use crate::evaluate::{Classification, Results};
use crate::scene::{Class, Given, LabelSource, class_colour};
use crate::view::Outcome;
use crate::words::count;
use eframe::egui::{Button, Label, Margin, RichText, ScrollArea, TextEdit, Ui, vec2};

pub(super) const MOST_LISTED_CLASSES: usize = 100;
const ROW_HEIGHT: f32 = 20.0;
const ROW_GAP: f32 = 3.0;
const VISIBLE_ROWS: f32 = 5.5;
const COUNT_WIDTH: f32 = 34.0;
/// For the count and the cross after a class's name.
const ROOM_AFTER_NAME: f32 = 68.0;

pub(super) fn show(ui: &mut Ui, panel: &mut ControlsPanel<'_>) {
    if !fold(ui, "Labels") {
        return;
    }
    if let Some(outcome) = panel.outcome
        && let Results::Classify(found) = &outcome.results
    {
        let classes = editable_classes(&panel.scene.classify.given, found);
        label_source(ui, panel, outcome, found);
        if let Given::From(_) = panel.scene.classify.given {
            marks(ui, &mut panel.scene.classify.unlabelled);
        }
        let given = &mut panel.scene.classify.given;
        if found.has_truth
            && let Given::Drawn(per_class) = given
        {
            let hint = "How many points of each true class are labelled; the seed draws others";
            slider(ui, "Per class", hint, per_class, 1.0..=10.0);
        }
        let mut edited = classes.clone();
        class_list(ui, &mut edited, panel.active_class);
        if edited != classes {
            *given = Given::Clicked(edited);
        }
    } else if let Given::From(_) = panel.scene.classify.given {
        // Labels from a column that is gone would otherwise keep the tab from ever showing.
        let hint = "Leaves the column or file";
        if wide_button(ui, "Start without these labels", hint) {
            panel.scene.classify.given = Given::Drawn(1);
        }
    }
}

fn label_source(
    ui: &mut Ui,
    panel: &mut ControlsPanel<'_>,
    outcome: &Outcome,
    found: &Classification,
) {
    let given = &panel.scene.classify.given;
    let clicked = Given::Clicked(editable_classes(given, found));
    let mut entries = vec![(OrFile::Known(clicked), "Clicked".to_owned())];
    if found.has_truth {
        let drawn = match given {
            Given::Drawn(_) => given.clone(),
            _ => Given::Drawn(1),
        };
        entries.push((OrFile::Known(drawn), "Drawn at random".to_owned()));
    }
    let in_use = match given {
        Given::From(source) => source,
        _ => &LabelSource::None,
    };
    entries.extend(label_sources(outcome, in_use, "Column ", Given::From));

    let mut chosen = OrFile::Known(given.clone());
    let hint = "Your clicks, a random few of each true class, \
                or a column or file with empty cells for the unknown";
    if choice(ui, "From", hint, &mut chosen, entries) {
        match chosen {
            OrFile::Known(given) => panel.scene.classify.given = given,
            OrFile::Browse => panel.commands.push(Command::Browse(Purpose::Labels)),
        }
    }
}

fn marks(ui: &mut Ui, marks: &mut Option<Vec<String>>) {
    const NONE: &str = "none";
    let current = match marks.as_deref() {
        None => String::new(),
        Some([]) => NONE.to_owned(),
        Some(marks) => marks.join(", "),
    };
    let hint =
        "The labels that mean \"no label\" beside an empty cell, with commas between; or none";
    let typed = row(ui, "No label", hint, |ui| {
        typed_text(ui, "No label", &current, "-1, unknown, ?, …")
    });
    match typed.as_deref().map(str::trim) {
        None => {}
        Some("") => *marks = None,
        Some(NONE) => *marks = Some(Vec::new()),
        Some(list) => *marks = Some(list.split(',').map(|mark| mark.trim().to_owned()).collect()),
    }
}

fn class_list(ui: &mut Ui, classes: &mut Vec<Class>, active: &mut usize) {
    let height = VISIBLE_ROWS * (ROW_HEIGHT + ROW_GAP);
    let scroll_area = ScrollArea::vertical()
        .id_salt("classes")
        .max_height(height)
        .min_scrolled_height(height)
        .content_margin(Margin {
            right: 6,
            ..Margin::ZERO
        });
    scroll_area.show(ui, |ui| class_rows(ui, classes, active));
    ui.columns_const(|[left, right]| {
        if wide_button(left, "Add a class", "Then click a point of it") {
            *active = classes.len();
            classes.push(new_class(classes));
        }
        if wide_button(right, "Clear labels", "Keeps the classes") {
            for class in classes.iter_mut() {
                class.rows.clear();
            }
        }
    });
    *active = (*active).min(classes.len().saturating_sub(1));
}

fn class_rows(ui: &mut Ui, classes: &mut Vec<Class>, active: &mut usize) {
    ui.spacing_mut().item_spacing = vec2(5.0, ROW_GAP);
    ui.spacing_mut().interact_size = vec2(ROW_HEIGHT, ROW_HEIGHT);
    let mut removed = None;
    for (place, class) in classes.iter_mut().enumerate().take(MOST_LISTED_CLASSES) {
        ui.horizontal(|ui| {
            class_fields(ui, class, place, active);
            let cross = ui
                .add(Button::new("×").frame_when_inactive(false).small())
                .accessible_name(format!("Remove {}", class.name))
                .on_hover_text("Remove the class");
            if cross.clicked() {
                removed = Some(place);
            }
        });
    }
    if let Some(place) = removed {
        classes.remove(place);
    }
}

/// Whether a click gives the class, its colour, its name, and how many points carry it.
fn class_fields(ui: &mut Ui, class: &mut Class, place: usize, active: &mut usize) {
    ui.radio_value(active, place, "")
        .accessible_name(format!("Label as {}", class.name))
        .on_hover_text("A click in the cloud gives this class");
    ui.color_edit_button_srgb(&mut class.colour)
        .accessible_name(format!("Colour of {}", class.name));
    let name_width = ui.available_width() - ROOM_AFTER_NAME;
    let name = ui
        .add(TextEdit::singleline(&mut class.name).desired_width(name_width))
        .accessible_name(format!("Name of class {}", place + 1));
    if name.gained_focus() {
        *active = place;
    }
    let points = Label::new(RichText::new(count(class.rows.len())).weak());
    ui.add_sized([COUNT_WIDTH, ROW_HEIGHT], points.truncate())
        .on_hover_text("Labelled points");
}

/// With a name and a colour that no other has.
fn new_class(others: &[Class]) -> Class {
    let name = (others.len() + 1..)
        .map(|number| format!("Class {number}"))
        .find(|name| others.iter().all(|class| class.name != *name));
    let colour = (0..)
        .map(class_colour)
        .find(|colour| others.iter().all(|class| class.colour != *colour));
    Class {
        name: name.unwrap_or_default(),
        colour: colour.unwrap_or_default(),
        rows: Default::default(),
    }
}
