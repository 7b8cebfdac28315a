//! The help sheet.

use super::commands::Command;
use super::widgets;
use eframe::egui::{self, Ui};

const MOUSE: [(&str, &str); 9] = [
    ("Drag", "Turn the cloud, or move a flat one"),
    ("Right or middle drag", "Move it"),
    ("Wheel", "Zoom to the pointer"),
    ("Double click", "Centre on a point"),
    ("Click", "Place a source, or label a point"),
    ("Shift + click", "Add a source, or remove one or a label"),
    ("Right click", "Pick a point and show its path"),
    ("Drag with Lasso", "Choose many sources or labels"),
    ("Drop a file", "Open it; a figure restores its scene"),
];

pub(super) fn show(ui: &mut Ui) {
    ui.set_width(780.0);
    widgets::dialog_title(ui, &format!("peikonal {}", env!("CARGO_PKG_VERSION")));
    ui.label("A shortest path trusts its best edge, so a few wrong edges wreck it. The p-eikonal distance listens to all of a point's neighbours, and barely moves.");
    ui.weak("After Jeff Calder and Mahmood Ettehad, “Hamilton-Jacobi equations on graphs with applications to semi-supervised learning and data depth”.");
    let is_about_files = |command: &Command| {
        matches!(
            command,
            Command::Browse(_)
                | Command::TypePath(_)
                | Command::Import
                | Command::ExportFigure
                | Command::CopyFigure
        )
    };
    let keys = |files: bool| {
        let mut chosen: Vec<_> = Command::shortcuts()
            .into_iter()
            .filter(|entry| is_about_files(&entry.0) == files)
            .collect();
        chosen.sort_by_key(|entry| entry.1.modifiers.shift);
        chosen
            .iter()
            .map(|(command, shortcut)| {
                (
                    ui.ctx().format_shortcut(shortcut),
                    command.label().replace('…', ""),
                )
            })
            .collect::<Vec<_>>()
    };
    let (files, others) = (keys(true), keys(false));
    ui.columns(2, |columns| {
        widgets::section(&mut columns[0], "Mouse");
        list(
            &mut columns[0],
            "mouse",
            MOUSE
                .map(|(gesture, effect)| (gesture.to_owned(), effect.to_owned()))
                .to_vec(),
        );
        widgets::section(&mut columns[0], "Files");
        list(&mut columns[0], "files", files);
        widgets::section(&mut columns[1], "Keys");
        list(&mut columns[1], "keys", others);
    });
    ui.add_space(6.0);
    ui.with_layout(egui::Layout::right_to_left(egui::Align::Min), |ui| {
        if widgets::primary_button(ui, "Close").clicked() {
            ui.close();
        }
    });
}

fn list(ui: &mut Ui, id: &str, entries: Vec<(String, String)>) {
    egui::Grid::new(id)
        .min_col_width(128.0)
        .min_row_height(17.0)
        .spacing([10.0, 3.0])
        .show(ui, |ui| {
            for (keys, effect) in entries {
                ui.weak(keys);
                ui.label(effect);
                ui.end_row();
            }
        });
}
