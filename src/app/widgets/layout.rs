//! How controls are lined up in a panel.

use super::text::section_title;
use eframe::egui::{
    self, Align, Id, Label, Layout, Response, RichText, Sense, Shape, Stroke, TextStyle,
    TextWrapMode, Ui, WidgetText, vec2,
};

const HEADING_HEIGHT: f32 = 18.0;
const LIST_ROW_HEIGHT: f32 = 18.0;
const LABEL_WIDTH: f32 = 88.0;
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
pub(super) fn show_hint(ui: &Ui, row: &Response, hint: &str) {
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

/// One cell of a table's row, with its contents to this `side`.
pub(crate) fn cell<R>(
    ui: &mut Ui,
    width: f32,
    side: Align,
    contents: impl FnOnce(&mut Ui) -> R,
) -> R {
    let layout = match side {
        Align::Max => Layout::right_to_left(Align::Center),
        _ => Layout::left_to_right(Align::Center),
    };
    let size = vec2(width, ui.spacing().interact_size.y);
    let filled = ui.allocate_ui_with_layout(size, layout, |ui| {
        ui.set_min_width(width);
        contents(ui)
    });
    filled.inner
}

/// A section's heading, which folds it. Returns whether it is open.
pub(crate) fn fold(ui: &mut Ui, title: &str) -> bool {
    fold_from(ui, title, true)
}

/// For settings that are seldom needed.
pub(crate) fn folded(ui: &mut Ui, title: &str) -> bool {
    fold_from(ui, title, false)
}

fn fold_from(ui: &mut Ui, title: &str, starts_open: bool) -> bool {
    let id = Id::unique(("fold", title, starts_open));
    let mut is_open = ui.data(|data| data.get_temp(id)).unwrap_or(starts_open);
    ui.add_space(ui.spacing().item_spacing.y);
    let (area, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), HEADING_HEIGHT), Sense::click());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, title));
    if response.clicked() {
        is_open = !is_open;
        ui.data_mut(|data| data.insert_temp(id, is_open));
    }
    let visuals = ui.visuals();
    let ink = match response.hovered() || response.has_focus() {
        true => visuals.strong_text_color(),
        false => visuals.hyperlink_color,
    };
    let text = WidgetText::from(section_title(title)).into_galley(
        ui,
        Some(TextWrapMode::Extend),
        f32::INFINITY,
        TextStyle::Body,
    );
    let start = area.left_center() + vec2(13.0, -text.size().y / 2.0);
    let rule = (start.x + text.size().x + 8.0)..=area.right();
    let painter = ui.painter();
    painter.hline(
        rule,
        area.center().y,
        visuals.widgets.noninteractive.bg_stroke,
    );
    painter.galley(start, text, ink);
    let corners = match is_open {
        true => [[0.0, -2.0], [7.0, -2.0], [3.5, 3.0]],
        false => [[1.0, -3.5], [6.0, 0.0], [1.0, 3.5]],
    };
    let corners = corners.map(|corner| area.left_center() + egui::Vec2::from(corner));
    painter.add(Shape::convex_polygon(corners.to_vec(), ink, Stroke::NONE));
    is_open
}

/// Makes the buttons that follow into the rows of a list, with no gap between them.
pub(crate) fn pack_rows(ui: &mut Ui) {
    let spacing = ui.spacing_mut();
    spacing.item_spacing.y = 0.0;
    spacing.interact_size.y = LIST_ROW_HEIGHT;
    spacing.button_padding.y = 0.0;
}
