//! The help sheet.

use crate::app::bindings::{self, Shortcut};
use crate::app::command::Command;
use crate::app::widgets::{dialog_title, primary_button, section};
use eframe::egui::{Align, Grid, Layout, Ui};

const MOUSE: [(&str, &str); 12] = [
    ("Drag", "Turn, or move a flat cloud"),
    ("Right drag", "Move the cloud"),
    ("Wheel", "Zoom to the pointer"),
    ("Double click", "Centre on a point"),
    ("Click", "A source, a label, or an end"),
    ("Shift + click", "One more, or take one away"),
    ("Right click", "Pick a point, and see its path"),
    ("Drag a ring", "Move a path's end or a girth"),
    ("Crop, Area", "Drag around a part"),
    ("Shift, Ctrl + Crop", "Remove it; draw a box"),
    ("Lasso", "Many sources or labels"),
    ("Drop a file", "Open it, or a figure's scene"),
];
const WIDTH: f32 = 920.0;
const KEYS_WIDTH: f32 = 86.0;

pub(super) fn show(ui: &mut Ui) {
    ui.set_width(WIDTH);
    dialog_title(ui, &format!("peikonal {}", env!("CARGO_PKG_VERSION")));
    ui.label(
        "A shortest path trusts its best edge, so a few wrong edges wreck it. \
         The p-eikonal distance listens to all of a point's neighbours, and barely moves.",
    );
    ui.weak(
        "After Jeff Calder and Mahmood Ettehad, “Hamilton-Jacobi equations on graphs with \
         applications to semi-supervised learning and data depth”.",
    );

    let mut shortcuts = bindings::shortcuts();
    shortcuts.sort_by_key(|(keys, _)| keys.modifiers.shift);
    let (for_files, others): (Vec<_>, Vec<_>) = shortcuts.into_iter().partition(is_about_files);
    let (for_the_view, others): (Vec<_>, Vec<_>) = others.into_iter().partition(is_about_the_view);
    ui.columns_const(|[left, middle, right]| {
        list(left, "Mouse", MOUSE);
        shortcut_list(middle, "View", &for_the_view);
        shortcut_list(middle, "Files", &for_files);
        shortcut_list(right, "Tabs and edits", &others);
    });

    ui.add_space(6.0);
    ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
        if primary_button(ui, "Close").clicked() {
            ui.close();
        }
    });
}

fn is_about_files((_, command): &Shortcut) -> bool {
    matches!(
        command,
        Command::Browse(_)
            | Command::TypePath(_)
            | Command::Import
            | Command::ExportFigure
            | Command::CopyFigure
    )
}

fn is_about_the_view((keys, command): &Shortcut) -> bool {
    keys.modifiers.is_none() && !matches!(command, Command::Cancel | Command::Help)
}

fn shortcut_list(ui: &mut Ui, title: &str, shortcuts: &[Shortcut]) {
    let mut entries = Vec::new();
    for (keys, command) in shortcuts {
        let keys = ui.ctx().format_shortcut(keys);
        let effect = bindings::label(command).replace('…', "");
        entries.push((keys, effect));
    }
    list(ui, title, entries);
}

fn list<S: AsRef<str>>(ui: &mut Ui, title: &str, entries: impl IntoIterator<Item = (S, S)>) {
    section(ui, title);
    let grid = Grid::new(title)
        .min_col_width(KEYS_WIDTH)
        .min_row_height(17.0)
        .spacing([10.0, 2.0]);
    grid.show(ui, |ui| {
        for (input, effect) in entries {
            ui.weak(input.as_ref());
            ui.label(effect.as_ref());
            ui.end_row();
        }
    });
}
