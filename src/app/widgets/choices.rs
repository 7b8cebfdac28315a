//! Controls that choose among options. An option is a value and its text.

use super::layout::row;
use crate::app::theme::TEXT_SIZE;
use crate::figure::ink::text_width;
use crate::words::shortened;
use eframe::egui::{self, Button, Layout, Rect, Sense, Ui, vec2};

const LONGEST_OPTION: usize = 48;

/// Buttons side by side across the available width, of which one is on.
pub(crate) fn segmented<T: PartialEq + Clone>(
    ui: &mut Ui,
    value: &mut T,
    options: &[(T, &str)],
) -> bool {
    let size = vec2(ui.available_width(), ui.spacing().interact_size.y);
    let (area, _) = ui.allocate_exact_size(size, Sense::hover());
    let fill = ui.visuals().widgets.inactive.weak_bg_fill;
    ui.painter().rect_filled(area, 5.0, fill);

    let widths: Vec<f32> = options
        .iter()
        .map(|(_, text)| text_width(text, TEXT_SIZE))
        .collect();
    let padding = (area.width() - widths.iter().sum::<f32>()) / options.len() as f32;
    let mut left = area.left();
    let mut changed = false;
    for ((option, text), width) in options.iter().zip(widths) {
        let place = Rect::from_x_y_ranges(left..=left + width + padding, area.y_range());
        left = place.right();
        let is_on = value == option;
        if segment(ui, place, text, is_on).clicked() && !is_on {
            *value = option.clone();
            changed = true;
        }
    }
    changed
}

fn segment(ui: &mut Ui, place: Rect, text: &str, is_on: bool) -> egui::Response {
    let layout = Layout::centered_and_justified(egui::Direction::LeftToRight);
    let mut ui = ui.new_child(egui::UiBuilder::new().max_rect(place).layout(layout));
    ui.spacing_mut().button_padding.x = 0.0;
    ui.add(Button::selectable(is_on, text).wrap_mode(egui::TextWrapMode::Extend))
}

/// [`segmented`] in a labelled row.
pub(crate) fn segments<T: PartialEq + Clone>(
    ui: &mut Ui,
    label: &str,
    hint: &str,
    value: &mut T,
    options: &[(T, &str)],
) -> bool {
    row(ui, label, hint, |ui| segmented(ui, value, options))
}

/// A drop-down list that fills the available width. A value that is not an option shows as the
/// first.
pub(crate) fn list<T: PartialEq, S: AsRef<str>>(
    ui: &mut Ui,
    name: &str,
    value: &mut T,
    options: impl IntoIterator<Item = (T, S)>,
) -> bool {
    let (mut values, texts): (Vec<T>, Vec<S>) = options.into_iter().unzip();
    let current = values.iter().position(|option| *option == *value);
    let current = current.unwrap_or(0);
    let mut clicked = None;
    let list = egui::ComboBox::from_id_salt(name)
        .width(ui.available_width())
        .truncate()
        .selected_text(texts.get(current).map_or("", |text| text.as_ref()))
        .show_ui(ui, |ui| {
            for (place, text) in texts.iter().enumerate() {
                let text = shortened(text.as_ref(), LONGEST_OPTION);
                if ui.selectable_label(place == current, text).clicked() {
                    clicked = Some(place);
                }
            }
        });
    list.response.accessible_name(name);
    match clicked {
        Some(place) if values[place] != *value => {
            *value = values.swap_remove(place);
            true
        }
        _ => false,
    }
}

/// [`list`] in a labelled row.
pub(crate) fn choice<T: PartialEq, S: AsRef<str>>(
    ui: &mut Ui,
    label: &str,
    hint: &str,
    value: &mut T,
    options: impl IntoIterator<Item = (T, S)>,
) -> bool {
    row(ui, label, hint, |ui| list(ui, label, value, options))
}

pub(crate) fn check(ui: &mut Ui, label: &str, hint: &str, value: &mut bool) -> bool {
    let check_box = ui.scope(|ui| {
        ui.spacing_mut().interact_size.y = 18.0;
        ui.visuals_mut().widgets.inactive.corner_radius = 3.into();
        ui.checkbox(value, label).on_hover_text(hint)
    });
    check_box.inner.changed()
}
