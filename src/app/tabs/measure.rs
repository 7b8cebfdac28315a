//! The Measure tab: one large view to crop and to measure in.

use super::spec::{Click, EditTool, TabSpec};
use crate::app::command::Command;
use crate::app::sections::data::{self, DataOptions};
use crate::app::sections::display::DisplayOptions;
use crate::app::sections::{ControlsPanel, cropping, graph, measurements, necks};
use crate::app::widgets::wide_button;
use crate::scene::{Item, Measurement, Scene, Tab, Units};
use crate::view::Outcome;
use eframe::egui::Ui;

pub(super) const TAB: TabSpec = TabSpec {
    tab: Tab::Measure,
    title: "Measure",
    controls,
    display: Some(DisplayOptions {
        has_one_method_alone: false,
        has_clean_above: false,
        colourings: |_| Vec::new(),
        has_draw_as: true,
        shows_distances: false,
    }),
    can_pick: true,
    edit_tool: Some(EditTool {
        name: "Ruler",
        hint: "Click two places; Shift for more. Drag a ring to move it",
        on_click,
        on_lasso: None,
    }),
    point_values: |_, _| Vec::new(),
};

fn controls(ui: &mut Ui, panel: &mut ControlsPanel<'_>) {
    let mut data_options = DataOptions::USUAL;
    data_options.has_true_classes = false;
    data::show(ui, panel, &data_options);
    panel.show_results(ui, cropping::show);
    if panel
        .outcome
        .is_some_and(|outcome| outcome.geometry.is_projected())
    {
        return;
    }
    panel.show_results(ui, measurements::show);
    let hint = "Goes to Compare, where a click gives the length to every other point";
    if wide_button(ui, "Lengths from one place to all", hint) {
        panel.scene.compare.units = Units::Length;
        panel.commands.push(Command::Show(Tab::Compare));
    }
    panel.show_results(ui, necks::show);
    graph::show(ui, panel);
}

/// A click ends the measurement that is begun, or with Shift extends the last; or else begins one.
fn on_click(scene: &mut Scene, outcome: &Outcome, click: &Click<'_>) {
    if outcome.geometry.is_projected() {
        scene.picked = Some(click.row);
        return;
    }
    let (measurements, place) = (&mut scene.measurements, click.coordinates.clone());
    match measurements.last_mut() {
        Some(last) if last.rows.len() < 2 || click.is_shifted => last.go_on_to(click.row, place),
        _ => {
            let begun = Measurement::after(measurements, Vec::new());
            measurements.push_mut(begun).go_on_to(click.row, place);
        }
    }
    scene.selected = Some(Item::Path(scene.measurements.len() - 1));
}
