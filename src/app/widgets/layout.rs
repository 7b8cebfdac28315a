//! How controls are lined up in a panel.

use eframe::egui::{self, Align, Label, Layout, Response, RichText, Ui, vec2};

const LIST_ROW_HEIGHT: f32 = 18.0;
const LABEL_WIDTH: f32 = 80.0;
/// How much longer than a tooltip a row's hint waits.
const HINT_DELAY_SECONDS: f32 = 0.2;

pub(crate) fn row<R>(
    ui: &mut Ui,
    label: &str,
    hint: &str,
    controls: impl FnOnce(&mut Ui) -> R,
) -> R {
    let row = ui.horizontal(|ui| {
        let size = vec2(LABEL_WIDTH, ui.spacing().interact_size.y);
        ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_width(LABEL_WIDTH);
            ui.add(Label::new(label).truncate());
        });
        controls(ui)
    });
    show_hint(ui, &row.response, hint);
    row.inner
}

/// Over the row's controls too, but not while one is in use.
fn show_hint(ui: &Ui, row: &Response, hint: &str) {
    if hint.is_empty()
        || !row.contains_pointer()
        || ui.input(|input| input.pointer.any_down())
        || egui::Popup::is_any_open(ui.ctx())
    {
        return;
    }
    let since_movement = ui.input(|input| input.pointer.time_since_last_movement());
    let since_click = ui.input(|input| input.pointer.time_since_last_click());
    let delay = ui.style().interaction.tooltip_delay + HINT_DELAY_SECONDS;
    let wait = delay - since_movement.min(since_click);
    if wait > 0.0 {
        ui.ctx().request_repaint_after_secs(wait);
    } else {
        row.show_tooltip_text(hint);
    }
}

/// A quiet line under a control.
pub(crate) fn note(ui: &mut Ui, text: &str) {
    ui.horizontal(|ui| {
        ui.spacing_mut().interact_size.y = 12.0;
        ui.add_space(LABEL_WIDTH + ui.spacing().item_spacing.x);
        ui.add(Label::new(RichText::new(text).small().weak()).wrap());
    });
}

/// For settings that are seldom needed.
pub(crate) fn folded(ui: &mut Ui, title: &str, body: impl FnOnce(&mut Ui)) {
    folded_at_first(ui, title, true, body);
}

pub(crate) fn folded_at_first(
    ui: &mut Ui,
    title: &str,
    is_folded: bool,
    body: impl FnOnce(&mut Ui),
) {
    ui.add_space(5.0);
    let header = egui::CollapsingHeader::new(RichText::new(title).weak());
    header
        .id_salt((title, is_folded))
        .default_open(!is_folded)
        .show_unindented(ui, body);
}

/// Makes the buttons that follow into the rows of a list, with no gap between them.
pub(crate) fn pack_rows(ui: &mut Ui) {
    let spacing = ui.spacing_mut();
    spacing.item_spacing.y = 0.0;
    spacing.interact_size.y = LIST_ROW_HEIGHT;
    spacing.button_padding.y = 0.0;
}
