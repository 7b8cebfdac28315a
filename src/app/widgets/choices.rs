//! Controls that choose among options. An option is a value and its text.

use super::layout::row;
use super::text::text_field;
use crate::app::theme::TEXT_SIZE;
use crate::figure::ink::text_width;
use crate::words::{count, shortened};
use eframe::egui::{self, Button, Layout, Rect, Sense, Ui, vec2};

const LONGEST_OPTION: usize = 48;
/// Of a file's columns.
const MOST_WITHOUT_SEARCH: usize = 12;
const MOST_LISTED: usize = 100;
const SEARCH_WIDTH: f32 = 170.0;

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

/// A [`list`] of some entries of its `own`, and then of a file's columns, which may be thousands. A long
/// one is narrowed by typing.
pub(crate) fn column_list<T: PartialEq>(
    ui: &mut Ui,
    name: &str,
    value: &mut T,
    own: Vec<(T, &str)>,
    columns: &[String],
    of_column: impl Fn(String) -> T,
) -> bool {
    let is_long = columns.len() > MOST_WITHOUT_SEARCH;
    let column_entry =
        |column: &'_ String| (of_column(column.clone()), shortened(column, LONGEST_OPTION));
    let own = Vec::from_iter(
        own.into_iter()
            .map(|(option, text)| (option, text.to_owned())),
    );
    let shown = match own.iter().find(|(option, _)| option == value) {
        Some((_, text)) => Some(text),
        None => columns
            .iter()
            .find(|&column| of_column(column.clone()) == *value),
    };
    let shown = shown.or(own.first().map(|(_, text)| text)).cloned();
    let mut chosen = None;
    let list = egui::ComboBox::from_id_salt(name)
        .width(ui.available_width())
        .truncate()
        .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside)
        .selected_text(shown.unwrap_or_default())
        .show_ui(ui, |ui| {
            let sought = if is_long {
                search_field(ui)
            } else {
                String::new()
            };
            let mut matches = columns
                .iter()
                .filter(|column| column.to_lowercase().contains(&sought));
            let listed = matches.by_ref().take(MOST_LISTED).map(column_entry);
            for (option, text) in own.into_iter().filter(|_| sought.is_empty()).chain(listed) {
                if ui.selectable_label(option == *value, text).clicked() {
                    chosen = Some(option);
                    ui.close();
                }
            }
            if let more @ 1.. = matches.count() {
                ui.weak(format!("and {} more: type to find one", count(more)));
            }
        });
    list.response.accessible_name(name);
    chosen.map(|chosen| *value = chosen).is_some()
}

/// Returns what is typed in it, in lower case.
fn search_field(ui: &mut Ui) -> String {
    let id = ui.scope_id().with("search");
    let is_in_use = ui.memory(|memory| memory.has_focus(id) || memory.had_focus_last_frame(id))
        || ui.rect_contains_pointer(ui.clip_rect());
    let kept = ui.data(|data| data.get_temp::<String>(id));
    let mut text = kept.filter(|_| is_in_use).unwrap_or_default();
    let field = text_field(&mut text, "Find a column")
        .id(id)
        .desired_width(SEARCH_WIDTH);
    ui.add(field)
        .accessible_name("Find a column")
        .request_focus();
    ui.data_mut(|data| data.insert_temp(id, text.clone()));
    text.trim().to_lowercase()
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
