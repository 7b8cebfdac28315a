//! Labelled rows of controls, which keep the panels aligned and every control named and explained.
//! Each returns whether the user changed its value.

use super::theme::ACCENT;
use crate::words::{round_to, shortened, significant};
use eframe::egui::emath::Numeric;
use eframe::egui::{self, Align, Button, Color32, Layout, Response, RichText, Sense, Ui, vec2};
use std::ops::RangeInclusive;

const LABEL_WIDTH: f32 = 80.0;
const NUMBER_WIDTH: f32 = 56.0;

pub(super) fn section(ui: &mut Ui, title: &str) {
    ui.add_space(9.0);
    ui.label(
        RichText::new(title.to_uppercase())
            .size(10.5)
            .extra_letter_spacing(0.9)
            .color(ui.visuals().hyperlink_color),
    );
}

/// Settings that are seldom needed.
pub(super) fn more(ui: &mut Ui, title: &str, body: impl FnOnce(&mut Ui)) {
    ui.add_space(5.0);
    egui::CollapsingHeader::new(RichText::new(title).weak()).show_unindented(ui, body);
}

pub(super) fn row<R>(
    ui: &mut Ui,
    label: &str,
    hint: &str,
    controls: impl FnOnce(&mut Ui) -> R,
) -> R {
    let row = ui.horizontal(|ui| {
        ui.allocate_ui_with_layout(
            vec2(LABEL_WIDTH, ui.spacing().interact_size.y),
            Layout::left_to_right(Align::Center),
            |ui| {
                ui.set_min_width(LABEL_WIDTH);
                ui.add(egui::Label::new(label).truncate());
            },
        );
        controls(ui)
    });
    // Over the controls too, but not while one is in use.
    if !hint.is_empty()
        && row.response.contains_pointer()
        && !ui.input(|input| input.pointer.any_down())
        && !egui::Popup::is_any_open(ui.ctx())
    {
        let rested = ui.input(|input| {
            input
                .pointer
                .time_since_last_movement()
                .min(input.pointer.time_since_last_click())
        });
        match ui.style().interaction.tooltip_delay + 0.2 - rested {
            wait if wait > 0.0 => ui.ctx().request_repaint_after_secs(wait),
            _ => row.response.show_tooltip_text(hint),
        }
    }
    row.inner
}

/// A quiet line under a control.
pub(super) fn note(ui: &mut Ui, text: &str) {
    ui.horizontal(|ui| {
        ui.spacing_mut().interact_size.y = 12.0;
        ui.add_space(LABEL_WIDTH + ui.spacing().item_spacing.x);
        ui.add(egui::Label::new(RichText::new(text).small().weak()).wrap());
    });
}

pub(super) fn paragraph(ui: &mut Ui, text: &str) {
    ui.label(RichText::new(text).size(11.5).weak());
}

/// A box to drag or type in. It takes any number; one that cannot be used gets its error from the evaluation.
pub(super) fn number<N: Numeric>(ui: &mut Ui, name: &str, value: &mut N) -> bool {
    let mut edited = value.to_f64();
    let speed = if N::INTEGRAL {
        (0.005 * edited).max(0.1)
    } else {
        0.005 * if edited == 0.0 { 1.0 } else { edited.abs() }
    };
    let field = egui::DragValue::new(&mut edited)
        .speed(speed)
        .max_decimals(15)
        .update_while_editing(false);
    let field = field.custom_formatter(|number, _| {
        if N::INTEGRAL {
            format!("{number:.0}")
        } else {
            significant(number, 5)
        }
    });
    let response = ui
        .add_sized([NUMBER_WIDTH, ui.spacing().interact_size.y], field)
        .accessible_name(format!("{name} value"));
    let edited = if N::INTEGRAL {
        edited.round()
    } else if response.dragged() {
        round_to(edited, 3)
    } else {
        edited
    };
    // Leaving the box hands back the rounded text that it showed, which is no edit.
    let is_edit = response.changed()
        && edited.is_finite()
        && edited != value.to_f64()
        && (N::INTEGRAL || edited != round_to(value.to_f64(), 5));
    if is_edit {
        *value = N::from_f64(edited);
    }
    is_edit
}

pub(super) fn slider<N: Numeric>(
    ui: &mut Ui,
    label: &str,
    hint: &str,
    value: &mut N,
    range: RangeInclusive<f64>,
) -> bool {
    slider_row(ui, label, hint, value, range, false).0
}

pub(super) fn log_slider<N: Numeric>(
    ui: &mut Ui,
    label: &str,
    hint: &str,
    value: &mut N,
    range: RangeInclusive<f64>,
) -> bool {
    slider_row(ui, label, hint, value, range, true).0
}

/// Also returns where the slider is.
pub(super) fn slider_row<N: Numeric>(
    ui: &mut Ui,
    label: &str,
    hint: &str,
    value: &mut N,
    range: RangeInclusive<f64>,
    is_log: bool,
) -> (bool, egui::Rect) {
    row(ui, label, hint, |ui| {
        let (mut edited, smallest) = (
            value.to_f64(),
            if N::INTEGRAL { 1.0 } else { 1e-3 * range.end() },
        );
        let rail = ui.scope(|ui| {
            ui.spacing_mut().slider_width =
                ui.available_width() - NUMBER_WIDTH - ui.spacing().item_spacing.x;
            ui.spacing_mut().interact_size.y = 15.0;
            ui.visuals_mut().selection.bg_fill = ACCENT;
            let slider = egui::Slider::new(&mut edited, range)
                .show_value(false)
                .logarithmic(is_log)
                .smallest_positive(smallest)
                .clamping(egui::SliderClamping::Edits);
            ui.add(if N::INTEGRAL {
                slider.step_by(1.0)
            } else {
                slider
            })
            .accessible_name(label)
        });
        if rail.inner.changed() {
            *value = N::from_f64(if N::INTEGRAL {
                edited.round()
            } else {
                round_to(edited, 3)
            });
        }
        (
            number(ui, label, value) | rail.inner.changed(),
            rail.inner.rect,
        )
    })
}

/// Buttons side by side across the available width, of which one is on.
pub(super) fn segmented<T: PartialEq + Clone>(
    ui: &mut Ui,
    value: &mut T,
    options: &[(T, &str)],
) -> bool {
    let (area, _) = ui.allocate_exact_size(
        vec2(ui.available_width(), ui.spacing().interact_size.y),
        Sense::hover(),
    );
    ui.painter()
        .rect_filled(area, 5.0, ui.visuals().widgets.inactive.weak_bg_fill);
    let widths: Vec<f32> = options
        .iter()
        .map(|option| crate::figure::ink::text_width(option.1, 12.5))
        .collect();
    let padding = (area.width() - widths.iter().sum::<f32>()) / options.len() as f32;
    let (mut left, mut changed) = (area.left(), false);
    for ((option, text), width) in options.iter().zip(widths) {
        let place = egui::Rect::from_x_y_ranges(left..=left + width + padding, area.y_range());
        left = place.right();
        let mut inner = ui.new_child(
            egui::UiBuilder::new()
                .max_rect(place)
                .layout(Layout::centered_and_justified(egui::Direction::LeftToRight)),
        );
        inner.spacing_mut().button_padding.x = 0.0;
        if inner
            .add(Button::selectable(value == option, *text).wrap_mode(egui::TextWrapMode::Extend))
            .clicked()
            && value != option
        {
            (*value, changed) = (option.clone(), true);
        }
    }
    changed
}

pub(super) fn segments<T: PartialEq + Clone>(
    ui: &mut Ui,
    label: &str,
    hint: &str,
    value: &mut T,
    options: &[(T, &str)],
) -> bool {
    row(ui, label, hint, |ui| segmented(ui, value, options))
}

/// A drop-down list that fills the available width. A value that is not an option shows as the first.
pub(super) fn list<T: PartialEq, S: AsRef<str>>(
    ui: &mut Ui,
    name: &str,
    value: &mut T,
    options: impl IntoIterator<Item = (T, S)>,
) -> bool {
    let options: Vec<(T, S)> = options.into_iter().collect();
    let current = options
        .iter()
        .position(|option| option.0 == *value)
        .unwrap_or(0);
    let (text, mut chosen) = (
        options.get(current).map_or("", |option| option.1.as_ref()),
        None,
    );
    let list = egui::ComboBox::from_id_salt(name)
        .width(ui.available_width())
        .truncate()
        .selected_text(text)
        .show_ui(ui, |ui| {
            for (place, option) in options.iter().enumerate() {
                chosen = ui
                    .selectable_label(place == current, shortened(option.1.as_ref(), 48))
                    .clicked()
                    .then_some(place)
                    .or(chosen);
            }
        });
    list.response.accessible_name(name);
    chosen
        .and_then(|place| options.into_iter().nth(place))
        .filter(|option| option.0 != *value)
        .map(|option| *value = option.0)
        .is_some()
}

pub(super) fn choice<T: PartialEq, S: AsRef<str>>(
    ui: &mut Ui,
    label: &str,
    hint: &str,
    value: &mut T,
    options: impl IntoIterator<Item = (T, S)>,
) -> bool {
    row(ui, label, hint, |ui| list(ui, label, value, options))
}

pub(super) fn check(ui: &mut Ui, label: &str, hint: &str, value: &mut bool) -> bool {
    ui.scope(|ui| {
        ui.spacing_mut().interact_size.y = 18.0;
        ui.visuals_mut().widgets.inactive.corner_radius = 3.into();
        ui.checkbox(value, label).on_hover_text(hint).changed()
    })
    .inner
}

/// A list of numbers, which is taken when the field is left. Text that is no such list is dropped.
pub(super) fn numbers<N: std::str::FromStr + ToString>(
    ui: &mut Ui,
    name: &str,
    values: &mut Vec<N>,
    hint: &str,
) -> bool {
    let id = ui.scope_id().with(name);
    let typed = ui
        .data(|data| data.get_temp::<String>(id))
        .filter(|_| ui.memory(|memory| memory.has_focus(id) || memory.had_focus_last_frame(id)));
    let shown = values
        .iter()
        .map(N::to_string)
        .collect::<Vec<_>>()
        .join(", ");
    let mut text = typed.unwrap_or_else(|| shown.clone());
    let field = ui
        .add(
            egui::TextEdit::singleline(&mut text)
                .id(id)
                .hint_text(hint)
                .desired_width(f32::INFINITY)
                .margin(4),
        )
        .accessible_name(name);
    ui.data_mut(|data| data.insert_temp(id, text.clone()));
    let parsed = || {
        text.split([',', ';', ' '])
            .filter(|part| !part.is_empty())
            .map(|part| part.parse().ok())
            .collect::<Option<Vec<N>>>()
    };
    (field.lost_focus() && text != shown)
        .then(parsed)
        .flatten()
        .filter(|parsed| !parsed.is_empty())
        .map(|parsed| *values = parsed)
        .is_some()
}

pub(super) fn wide_button(ui: &mut Ui, text: &str, hint: &str) -> bool {
    ui.add_sized(
        [ui.available_width(), ui.spacing().interact_size.y],
        Button::new(text),
    )
    .on_hover_text(hint)
    .clicked()
}

pub(super) fn primary_button(ui: &mut Ui, text: &str) -> Response {
    ui.add(
        Button::new(RichText::new(text).color(Color32::WHITE))
            .fill(ACCENT)
            .min_size(vec2(76.0, 24.0)),
    )
}

pub(super) fn dialog_title(ui: &mut Ui, title: &str) {
    ui.label(RichText::new(title).heading().strong());
    ui.add_space(6.0);
}

/// The action and Cancel, which closes the dialog. Returns whether the action was clicked.
pub(super) fn dialog_buttons(ui: &mut Ui, action: &str, before: impl FnOnce(&mut Ui)) -> bool {
    ui.add_space(8.0);
    let buttons = |ui: &mut Ui| {
        let is_taken = primary_button(ui, action).clicked();
        if ui
            .add(Button::new("Cancel").min_size(vec2(76.0, 24.0)))
            .clicked()
        {
            ui.close();
        }
        before(ui);
        is_taken
    };
    ui.allocate_ui_with_layout(
        vec2(ui.available_width(), 24.0),
        Layout::right_to_left(Align::Center),
        buttons,
    )
    .inner
}

/// A message as a sentence. One that starts with a file's name or a symbol keeps its first letter.
pub(super) fn sentence(text: &str) -> String {
    let first_word = text.split(' ').next().unwrap_or_default();
    let is_word = (first_word.len() > 1 || first_word == "a")
        && first_word.bytes().all(|byte| byte.is_ascii_lowercase());
    let text = if is_word {
        text[..1].to_uppercase() + &text[1..]
    } else {
        text.to_owned()
    };
    if text.ends_with('.') {
        text
    } else {
        text + "."
    }
}
