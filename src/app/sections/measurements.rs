//! The Measurements section: a table to name them in, remove them from, and export.

use super::panel::ResultsPanel;
use crate::app::command::Command;
use crate::app::purpose::Purpose;
use crate::app::widgets::{cross, fold, paragraph, quiet_text, sentence, wide_button};
use crate::evaluate::Measured;
use crate::view::length_text;
use eframe::egui::{Align, Label, Layout, RichText, TextEdit, Ui, vec2};

const NAME_WIDTH: f32 = 76.0;
const LENGTH_WIDTH: f32 = 72.0;

pub(crate) fn show(ui: &mut Ui, panel: &mut ResultsPanel<'_>) {
    if !fold(ui, "Measurements") {
        return;
    }
    if panel.scene.measurements.is_empty() {
        return paragraph(ui, "None yet. With the Ruler, click two places.");
    }
    let outcome = panel.outcome;
    ui.horizontal(|ui| {
        ui.add_space(NAME_WIDTH + ui.spacing().item_spacing.x);
        cell(ui, quiet_text("On surface"));
        cell(ui, quiet_text("Straight"));
    });
    let mut removed = None;
    for (place, wanted) in panel.scene.measurements.iter_mut().enumerate() {
        let measured = outcome.measurements.iter().find(|measured| {
            measured.wanted.rows == wanted.rows && measured.wanted.places == wanted.places
        });
        ui.horizontal(|ui| {
            let field = TextEdit::singleline(&mut wanted.name);
            ui.add_sized([NAME_WIDTH, ui.spacing().interact_size.y], field)
                .accessible_name(format!("Name of measurement {}", place + 1));
            lengths(ui, measured, outcome.unit.as_deref());
            if cross(ui, &format!("Remove measurement {}", place + 1)) {
                removed = Some(place);
            }
        });
        if let Some(round) = measured.and_then(|measured| measured.lengths.ok()?.round_necks) {
            way_round(ui, round, outcome.unit.as_deref());
        }
        if wanted.rows.len() < 2 {
            paragraph(ui, "Click its other end.");
        } else if let Some(caveat) = measured.and_then(|measured| measured.caveat()) {
            ui.label(quiet_text(&sentence(&caveat.fact)).color(ui.visuals().warn_fg_color));
        }
    }
    if let Some(place) = removed {
        panel.scene.measurements.remove(place);
    }
    paragraph(ui, "Quote the length on the surface. It is Dijkstra's.");
    if wide_button(ui, "Export the table…", "As CSV") {
        panel.commands.push(Command::Browse(Purpose::Measurements));
    }
}

fn lengths(ui: &mut Ui, measured: Option<&Measured>, unit: Option<&str>) {
    let [along_surface, straight] = match measured.map(|measured| measured.lengths) {
        Some(Ok(found)) => {
            [found.along_surface, found.straight].map(|length| length_text(length, unit))
        }
        Some(Err(_)) => ["–", "–"].map(str::to_owned),
        None => ["…", "…"].map(str::to_owned),
    };
    cell(ui, RichText::new(along_surface).strong());
    cell(ui, RichText::new(straight));
}

fn way_round(ui: &mut Ui, length: f64, unit: Option<&str>) {
    ui.horizontal(|ui| {
        let size = [NAME_WIDTH, ui.spacing().interact_size.y];
        ui.add_sized(size, Label::new(quiet_text("Way round")));
        cell(ui, RichText::new(length_text(length, unit)).strong());
    });
}

fn cell(ui: &mut Ui, text: RichText) {
    let size = vec2(LENGTH_WIDTH, ui.spacing().interact_size.y);
    ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), |ui| {
        ui.set_min_width(LENGTH_WIDTH);
        ui.add(Label::new(text).truncate());
    });
}
