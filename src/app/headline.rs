//! The sentence above the picture. Its row never changes its height.

use super::command::{Command, Fold};
use super::folds::Folds;
use super::session::Session;
use crate::figure::ink::text_width;
use eframe::egui::text::LayoutJob;
use eframe::egui::{
    Button, Direction, FontId, Label, Layout, Rect, TextFormat, Ui, UiBuilder, vec2,
};

const SIZE: f32 = 17.0;
const SIZE_IN_A_TALK: f32 = 24.0;
/// A sentence that would have to be smaller takes two lines.
const SMALLEST_ON_ONE_LINE: f32 = 14.0;
const SIZE_ON_TWO_LINES: f32 = 13.0;
const HEIGHT_PER_SIZE: f32 = 1.9;
const BUTTON_WIDTH: f32 = 24.0;

pub(super) fn show(ui: &mut Ui, session: &Session, folds: Folds, commands: &mut Vec<Command>) {
    let largest = if folds.is_a_talk {
        SIZE_IN_A_TALK
    } else {
        SIZE
    };
    let (_, row) = ui.allocate_space(vec2(ui.available_width(), HEIGHT_PER_SIZE * largest));
    fold_button(ui, row, folds, commands);
    let Some(view) = session.view() else { return };
    let area = row.shrink2(vec2(BUTTON_WIDTH + 4.0, 0.0));
    let invitation = if folds.is_a_talk {
        ""
    } else {
        view.headline.invitation
    };
    let finding = match (&view.headline.finding[..], invitation) {
        ("", _) => return,
        (finding, "") => finding.to_owned(),
        (finding, _) => format!("{finding}. "),
    };
    let fitting = area.width() / text_width(&format!("{finding}{invitation}"), 1.0);
    let size = match fitting.min(largest).floor() {
        size @ SMALLEST_ON_ONE_LINE.. => size,
        _ => SIZE_ON_TWO_LINES,
    };
    let visuals = ui.visuals();
    let mut text = LayoutJob::default();
    text.wrap.max_rows = 2;
    for (part, colour) in [
        (&finding[..], visuals.strong_text_color()),
        (invitation, visuals.weak_text_color()),
    ] {
        text.append(
            part,
            0.0,
            TextFormat::simple(FontId::proportional(size), colour),
        );
    }
    let layout = Layout::centered_and_justified(Direction::TopDown);
    let label = ui
        .new_child(UiBuilder::new().max_rect(area).layout(layout))
        .add(Label::new(text).wrap());
    if !view.caption.is_empty() {
        label.on_hover_text(&view.caption);
    }
}

fn fold_button(ui: &mut Ui, row: Rect, folds: Folds, commands: &mut Vec<Command>) {
    let (symbol, name, fold) = match folds {
        Folds {
            is_a_talk: true, ..
        } => ("»", "Bring the window back (T)", Fold::Talk),
        Folds { controls: true, .. } => ("«", "Fold the controls (C)", Fold::Controls),
        _ => ("»", "Show the controls (C)", Fold::Controls),
    };
    let place = Rect::from_center_size(
        row.left_center() + vec2(BUTTON_WIDTH / 2.0, 0.0),
        vec2(BUTTON_WIDTH, 22.0),
    );
    let button = ui.place(place, Button::new(symbol).frame_when_inactive(false));
    if button.accessible_name(name).on_hover_text(name).clicked() {
        commands.push(Command::Toggle(fold));
    }
}
