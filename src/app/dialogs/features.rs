//! How to get a pretrained network's features, which the Python package makes.

use crate::app::command::Command;
use crate::app::purpose::Purpose;
use crate::app::widgets::{dialog_buttons, dialog_title};
use crate::scene::{PointSource, Scene};
use eframe::egui::{Frame, Label, RichText, Sides, Ui};
use std::path::Path;

const WIDTH: f32 = 600.0;
const INSTALL: &str = "pip install \"./python[images]\"";

pub(super) fn show(ui: &mut Ui, scene: &Scene, commands: &mut Vec<Command>) {
    ui.set_width(WIDTH);
    dialog_title(ui, "Features from a pretrained network");
    ui.label(
        "A network that has seen millions of pictures finds neighbours by what a photograph shows, \
         rather than by its edges. It runs in peikonal's Python package, and your pictures stay on this computer.",
    );
    let pictures = match &scene.data.input {
        PointSource::File(file) => std::path::absolute(&file.path).unwrap_or_default(),
        PointSource::Shape { .. } => "FOLDER".into(),
    };
    let name = pictures.file_name().unwrap_or_default().to_string_lossy();
    let output = format!("{}-features.npz", name.trim_end_matches(".npz"));
    let command = format!(
        "peikonal-features {} -o {}",
        for_a_shell(&pictures),
        for_a_shell(&pictures.with_file_name(&output))
    );
    let install = "1. Install it once, in a terminal at peikonal's source folder.";
    step(ui, install, "installation", INSTALL);
    let make =
        "2. Make the features. Without a graphics card, a thousand pictures take about a minute.";
    step(ui, make, "command", &command);
    ui.add_space(8.0);
    ui.label(format!(
        "3. Attach {output}. Any other table of features with the pictures' names will do too."
    ));
    if dialog_buttons(ui, "Attach the file…", None) {
        commands.push(Command::Browse(Purpose::Features));
        ui.close();
    }
}

fn step(ui: &mut Ui, what: &str, name: &str, line: &str) {
    ui.add_space(8.0);
    ui.label(what);
    let frame = Frame::new()
        .fill(ui.visuals().extreme_bg_color)
        .corner_radius(5)
        .inner_margin(8);
    let text = |ui: &mut Ui| ui.add(Label::new(RichText::new(line).monospace()).selectable(true));
    let copy = |ui: &mut Ui| {
        if ui
            .button("Copy")
            .accessible_name(format!("Copy the {name}"))
            .clicked()
        {
            ui.ctx().copy_text(line.to_owned());
        }
    };
    frame.show(ui, |ui| {
        Sides::new().shrink_left().wrap().show(ui, text, copy)
    });
}

/// As one word, in which nothing is expanded.
fn for_a_shell(path: &Path) -> String {
    let text = path.to_string_lossy();
    let is_plain = |letter: char| letter.is_alphanumeric() || "/._-".contains(letter);
    if text.chars().all(is_plain) {
        text.into_owned()
    } else if cfg!(windows) {
        format!("\"{text}\"")
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}
