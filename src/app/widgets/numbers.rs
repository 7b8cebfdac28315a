//! Controls for numbers: boxes, sliders and typed lists.

use super::layout::{row, show_hint};
use super::text::text_field;
use crate::app::theme::ACCENT;
use crate::words::{round_to, significant};
use eframe::egui::emath::Numeric;
use eframe::egui::{self, Label, Response, RichText, Ui};
use std::ops::RangeInclusive;
use std::str::FromStr;

const SLIDER_HEIGHT: f32 = 15.0;
const NUMBER_WIDTH: f32 = 56.0;
/// Significant digits that a box shows.
const SHOWN_DIGITS: usize = 5;
/// Significant digits that a dragged value keeps.
const DRAGGED_DIGITS: usize = 3;
/// The share of its value by which a box changes for each point that it is dragged.
const DRAG_RATE: f64 = 0.005;
const SLOWEST_WHOLE_DRAG: f64 = 0.1;
/// Where a logarithmic slider from 0 starts to rise, as a share of its end.
const SMALLEST_SHARE: f64 = 1e-3;

/// A box to drag or type in. It takes any number; one that cannot be used gets its error from the
/// evaluation.
pub(crate) fn number<N: Numeric>(ui: &mut Ui, name: &str, value: &mut N) -> bool {
    let before = value.to_f64();
    let mut edited = before;
    let field = egui::DragValue::new(&mut edited)
        .speed(drag_speed::<N>(before))
        .max_decimals(15)
        .update_while_editing(false)
        .custom_formatter(|number, _| number_text::<N>(number));
    let response = ui
        .add_sized([NUMBER_WIDTH, ui.spacing().interact_size.y], field)
        .accessible_name(format!("{name} value"));
    if N::INTEGRAL || response.dragged() {
        edited = rounded::<N>(edited);
    }
    // Leaving the box hands back the rounded text that it showed, which is no edit.
    let is_as_shown =
        edited == before || (!N::INTEGRAL && edited == round_to(before, SHOWN_DIGITS));
    let is_edit = response.changed() && edited.is_finite() && !is_as_shown;
    if is_edit {
        *value = N::from_f64(edited);
    }
    is_edit
}

fn drag_speed<N: Numeric>(value: f64) -> f64 {
    if N::INTEGRAL {
        (DRAG_RATE * value).max(SLOWEST_WHOLE_DRAG)
    } else if value == 0.0 {
        DRAG_RATE
    } else {
        DRAG_RATE * value.abs()
    }
}

fn number_text<N: Numeric>(number: f64) -> String {
    if N::INTEGRAL {
        format!("{number:.0}")
    } else {
        significant(number, SHOWN_DIGITS)
    }
}

fn rounded<N: Numeric>(value: f64) -> f64 {
    if N::INTEGRAL {
        value.round()
    } else {
        round_to(value, DRAGGED_DIGITS)
    }
}

pub(crate) fn slider<N: Numeric>(
    ui: &mut Ui,
    label: &str,
    hint: &str,
    value: &mut N,
    range: RangeInclusive<f64>,
) -> bool {
    slider_row(ui, label, hint, value, range, false).changed()
}

pub(crate) fn log_slider<N: Numeric>(
    ui: &mut Ui,
    label: &str,
    hint: &str,
    value: &mut N,
    range: RangeInclusive<f64>,
) -> bool {
    slider_row(ui, label, hint, value, range, true).changed()
}

/// The response has the place of the slider alone, and is changed if the slider or its box was.
pub(crate) fn slider_row<N: Numeric>(
    ui: &mut Ui,
    label: &str,
    hint: &str,
    value: &mut N,
    range: RangeInclusive<f64>,
    is_log: bool,
) -> Response {
    row(ui, label, hint, |ui| {
        rail_and_box(ui, label, value, range, is_log)
    })
}

/// A short slider from 0 to 1, with no number, for a bar of tools.
pub(crate) fn scrubber(ui: &mut Ui, name: &str, hint: &str, share: &mut f32) -> bool {
    let scope = ui.scope(|ui| {
        ui.spacing_mut().slider_width = 72.0;
        ui.spacing_mut().interact_size.y = SLIDER_HEIGHT;
        let slider = egui::Slider::new(share, 0.0..=1.0);
        ui.add(slider.show_value(false).smart_aim(false))
    });
    scope
        .inner
        .accessible_name(name)
        .on_hover_text(hint)
        .changed()
}

/// One of the main sliders, under its name and what that means.
pub(crate) struct Dial {
    pub(crate) name: &'static str,
    pub(crate) meaning: &'static str,
    pub(crate) hint: &'static str,
    pub(crate) range: RangeInclusive<f64>,
    pub(crate) is_log: bool,
}

impl Dial {
    pub(crate) fn show<N: Numeric>(self, ui: &mut Ui, value: &mut N) -> bool {
        let whole = ui.vertical(|ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            ui.scope(|ui| {
                ui.spacing_mut().interact_size.y = 16.0;
                ui.horizontal(|ui| {
                    ui.label(RichText::new(self.name).size(14.0).strong());
                    ui.add(Label::new(RichText::new(self.meaning).weak()).truncate());
                });
            });
            let controls =
                ui.horizontal(|ui| rail_and_box(ui, self.name, value, self.range, self.is_log));
            controls.inner.changed()
        });
        show_hint(ui, &whole.response, self.hint);
        whole.inner
    }
}

fn rail_and_box<N: Numeric>(
    ui: &mut Ui,
    name: &str,
    value: &mut N,
    range: RangeInclusive<f64>,
    is_log: bool,
) -> Response {
    let scope = ui.scope(|ui| rail(ui, value, range, is_log).accessible_name(name));
    let mut response = scope.inner;
    if number(ui, name, value) {
        response.mark_changed();
    }
    response
}

/// A slider that leaves room for a box after it.
fn rail<N: Numeric>(
    ui: &mut Ui,
    value: &mut N,
    range: RangeInclusive<f64>,
    is_log: bool,
) -> Response {
    let width = ui.available_width() - NUMBER_WIDTH - ui.spacing().item_spacing.x;
    ui.spacing_mut().slider_width = width;
    ui.spacing_mut().interact_size.y = SLIDER_HEIGHT;
    ui.visuals_mut().selection.bg_fill = ACCENT;

    let smallest = SMALLEST_SHARE * range.end();
    let mut edited = value.to_f64();
    let slider = egui::Slider::new(&mut edited, range)
        .show_value(false)
        .logarithmic(is_log)
        .clamping(egui::SliderClamping::Edits);
    let response = if N::INTEGRAL {
        ui.add(slider.smallest_positive(1.0).step_by(1.0))
    } else {
        ui.add(slider.smallest_positive(smallest))
    };
    if response.changed() {
        *value = N::from_f64(rounded::<N>(edited));
    }
    response
}

/// A list of numbers, which is taken when the field is left. Text that is no such list is dropped.
pub(crate) fn numbers<N: FromStr + ToString>(
    ui: &mut Ui,
    name: &str,
    values: &mut Vec<N>,
    placeholder: &str,
) -> bool {
    let parts: Vec<String> = values.iter().map(N::to_string).collect();
    if let Some(text) = typed_text(ui, name, &parts.join(", "), placeholder)
        && let Some(parsed) = parse_list::<N>(&text)
        && !parsed.is_empty()
    {
        *values = parsed;
        return true;
    }
    false
}

/// A field that shows `current`. Returns what was typed in its place, when the field is left.
pub(crate) fn typed_text(
    ui: &mut Ui,
    name: &str,
    current: &str,
    placeholder: &str,
) -> Option<String> {
    let id = ui.scope_id().with(name);
    let is_being_typed =
        ui.memory(|memory| memory.has_focus(id) || memory.had_focus_last_frame(id));
    let mut text = match ui.data(|data| data.get_temp::<String>(id)) {
        Some(typed) if is_being_typed => typed,
        _ => current.to_owned(),
    };
    let field = text_field(&mut text, placeholder).id(id);
    let response = ui.add(field).accessible_name(name);
    ui.data_mut(|data| data.insert_temp(id, text.clone()));
    (response.lost_focus() && text != current).then_some(text)
}

fn parse_list<N: FromStr>(text: &str) -> Option<Vec<N>> {
    text.split([',', ';', ' '])
        .filter(|part| !part.is_empty())
        .map(|part| part.parse().ok())
        .collect()
}
