//! The Measurements section: a table to name them in, select them in, remove them from, and export.

use super::measure_details::details;
use super::panel::ResultsPanel;
use crate::app::command::Command;
use crate::app::purpose::Purpose;
use crate::app::viewport::measuring::add_area;
use crate::app::widgets::{cell, cross, fold, paragraph, quiet_text, sentence, wide_button};
use crate::scene::{Item, Scene};
use crate::view::{Outcome, area_text, length_text};
use eframe::egui::{Align, Button, Label, RichText, TextEdit, Ui};
use std::mem::discriminant;

const NAME_WIDTH: f32 = 68.0;
const VALUE_WIDTH: f32 = 82.0;

pub(crate) fn show(ui: &mut Ui, panel: &mut ResultsPanel<'_>) {
    if !fold(ui, "Measurements") {
        return;
    }
    let mut removed = None;
    let mut kind = None;
    for item in panel.scene.items() {
        if kind.replace(discriminant(&item)) != Some(discriminant(&item)) {
            heads(ui, item);
        }
        if line(ui, panel, item) {
            removed = Some(item);
        }
    }
    if let Some(item) = removed {
        remove(panel.scene, item);
    }
    if !panel.scene.has_measures() {
        paragraph(
            ui,
            "None yet. Choose Ruler, Girth or Area above the picture.",
        );
    }
    let has_area_of_all = panel.scene.areas.iter().any(|area| area.part.is_none());
    if !has_area_of_all && wide_button(ui, "Area of all that is kept", "On the surface and in plan")
    {
        add_area(panel.scene, None);
    }
    if panel.scene.has_measures() {
        ui.columns_const(|[left, right]| {
            if wide_button(left, "Export the table…", "As CSV") {
                panel.commands.push(Command::Browse(Purpose::Measurements));
            }
            if wide_button(
                right,
                "Export the lines…",
                "As CSV, OBJ or DXF, in the file's coordinates",
            ) {
                panel.commands.push(Command::Browse(Purpose::Paths));
            }
        });
    }
}

fn heads(ui: &mut Ui, item: Item) {
    let [kind, second] = match item {
        Item::Path(_) => ["Path", "Straight"],
        Item::Girth(_) => ["Girth", "Tape"],
        Item::Area(_) => ["Area", "In plan"],
    };
    ui.horizontal(|ui| {
        cell(ui, NAME_WIDTH, Align::Min, |ui| ui.label(quiet_text(kind)));
        for head in ["On surface", second] {
            cell(ui, VALUE_WIDTH, Align::Max, |ui| ui.label(quiet_text(head)));
        }
    });
}

/// Returns whether it is to be removed.
fn line(ui: &mut Ui, panel: &mut ResultsPanel<'_>, item: Item) -> bool {
    let (scene, outcome) = (&mut *panel.scene, panel.outcome);
    let is_current = scene.current_item() == Some(item);
    let is_measured = is_measured(scene, outcome, item);
    let [main, second] = match is_measured {
        true => values(outcome, item).unwrap_or(["–", "–"].map(str::to_owned)),
        false => ["…", "…"].map(str::to_owned),
    };
    let (name, called) = match item {
        Item::Path(place) => (
            &mut scene.measurements[place].name,
            format!("measurement {}", place + 1),
        ),
        Item::Girth(place) => (
            &mut scene.girths[place].name,
            format!("girth {}", place + 1),
        ),
        Item::Area(place) => (&mut scene.areas[place].name, format!("area {}", place + 1)),
    };
    let row = ui.horizontal(|ui| {
        let size = [NAME_WIDTH, ui.spacing().interact_size.y];
        let field = ui
            .add_sized(size, TextEdit::singleline(name))
            .accessible_name(format!("Name of {called}"));
        let button = Button::selectable(is_current, RichText::new(main).strong()).truncate();
        let button =
            cell(ui, VALUE_WIDTH, Align::Max, |ui| ui.add(button)).on_hover_text("Select it");
        cell(ui, VALUE_WIDTH, Align::Max, |ui| {
            ui.add(Label::new(second).truncate())
        });
        (
            field.gained_focus() || button.clicked(),
            cross(ui, &format!("Remove {called}")),
        )
    });
    let (is_chosen, is_removed) = row.inner;
    if is_chosen && !is_current {
        scene.selected = Some(item);
    }
    if matches!(item, Item::Path(place) if scene.measurements[place].rows.len() < 2) {
        paragraph(ui, "Click its other end.");
    } else if is_measured {
        if is_current {
            details(ui, scene, outcome, item);
        }
        for caveat in outcome.measurements.caveats(item) {
            ui.label(quiet_text(&sentence(&caveat.fact)).color(ui.visuals().warn_fg_color));
        }
    }
    is_removed
}

/// One that is being moved keeps its last numbers meanwhile, so that its controls stay where they are.
fn is_measured(scene: &Scene, outcome: &Outcome, item: Item) -> bool {
    let measures = &outcome.measurements;
    match item {
        Item::Path(place) => {
            measures.paths.len() == scene.measurements.len()
                && measures.paths[place].wanted.rows.len() == scene.measurements[place].rows.len()
        }
        Item::Girth(_) => measures.girths.len() == scene.girths.len(),
        Item::Area(_) => measures.areas.len() == scene.areas.len(),
    }
}

fn values(outcome: &Outcome, item: Item) -> Option<[String; 2]> {
    let (measures, unit) = (&outcome.measurements, outcome.unit.as_deref());
    Some(match item {
        Item::Path(place) => {
            let found = measures.paths[place].lengths.ok()?;
            [found.along_surface, found.straight].map(|length| length_text(length, unit))
        }
        Item::Girth(place) => {
            let found = measures.girths[place].found.as_ref().ok()?;
            [found.length(), found.tape()].map(|length| length_text(length, unit))
        }
        Item::Area(place) => {
            let found = measures.areas[place].found.as_ref().ok()?;
            [found.area(), found.plan_area()].map(|area| area_text(area, unit))
        }
    })
}

fn remove(scene: &mut Scene, item: Item) {
    match item {
        Item::Path(place) => drop(scene.measurements.remove(place)),
        Item::Girth(place) => drop(scene.girths.remove(place)),
        Item::Area(place) => drop(scene.areas.remove(place)),
    }
    scene.selected = None;
}
