//! Buttons for panels and dialogs.

use crate::app::theme::ACCENT;
use eframe::egui::{Align, Button, Color32, Layout, Response, RichText, Ui, Vec2, vec2};

const DIALOG_BUTTON_SIZE: Vec2 = vec2(76.0, 24.0);

/// Returns whether it was clicked.
pub(crate) fn wide_button(ui: &mut Ui, text: &str, hint: &str) -> bool {
    let size = [ui.available_width(), ui.spacing().interact_size.y];
    let button = ui.add_sized(size, Button::new(text));
    button.on_hover_text(hint).clicked()
}

/// A small button that takes a row away. Returns whether it was clicked.
pub(crate) fn cross(ui: &mut Ui, name: &str) -> bool {
    ui.spacing_mut().button_padding.x = 4.0;
    let button = ui.add(Button::new("×").frame_when_inactive(false));
    button.accessible_name(name).on_hover_text(name).clicked()
}

/// A button that stays down while something is shown. Returns whether it was clicked.
pub(crate) fn toggle(ui: &mut Ui, text: &str, hint: &str, is_on: bool) -> bool {
    let button = ui.add(Button::new(text).selected(is_on));
    button.on_hover_text(hint).clicked()
}

pub(crate) fn primary_button(ui: &mut Ui, text: &str) -> Response {
    let text = RichText::new(text).color(Color32::WHITE);
    ui.add(Button::new(text).fill(ACCENT).min_size(DIALOG_BUTTON_SIZE))
}

/// The action and Cancel, which closes the dialog. Returns whether the action was clicked.
pub(crate) fn dialog_buttons(ui: &mut Ui, action: &str, warning: Option<&str>) -> bool {
    ui.add_space(8.0);
    let size = vec2(ui.available_width(), DIALOG_BUTTON_SIZE.y);
    let row = ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), |ui| {
        let action = primary_button(ui, action);
        let cancel = ui.add(Button::new("Cancel").min_size(DIALOG_BUTTON_SIZE));
        if cancel.clicked() {
            ui.close();
        }
        if let Some(warning) = warning {
            ui.colored_label(ui.visuals().warn_fg_color, warning);
        }
        action.clicked()
    });
    row.inner
}
