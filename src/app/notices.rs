//! Errors and warnings. Those that matter lie over the top of the picture, and never move it; the
//! rest are notes in the status bar.

use super::command::Command;
use super::session::Session;
use super::theme::TEXT_SIZE;
use super::wording::{button_for, fact_in, is_about_reading, message};
use crate::evaluate::Results;
use crate::figure::ink::text_width;
use crate::view::Outcome;
use crate::{Warning, WarningKind, Weight};
use eframe::egui::{
    Align, Button, Color32, Frame, Layout, Margin, Popup, Rect, RichText, Sense, Sides, Ui,
    UiBuilder, vec2,
};

const MOST_NOTICES: usize = 2;
const READING_OPTIONS: &str = "Reading options…";
const FILL_SHARE: f32 = 0.16;
const OUTLINE_OPACITY: f32 = 0.6;
/// From the top of the picture, so that its titles stay in sight.
const DROP: f32 = 30.0;
const WIDEST: f32 = 860.0;
/// What a notice needs beside its texts.
const PADDING: f32 = 84.0;
const NOTES_WIDTH: f32 = 520.0;

/// Over the `picture`.
pub(crate) fn show(ui: &mut Ui, picture: Rect, session: &mut Session, commands: &mut Vec<Command>) {
    let area = picture
        .with_min_y(picture.top() + DROP)
        .shrink2(vec2(16.0, 0.0));
    let ui = &mut ui.new_child(
        UiBuilder::new()
            .max_rect(area)
            .layout(Layout::top_down(Align::Center)),
    );
    error(ui, session, commands);
    unfinished(ui, session);
    let Some(outcome) = session.outcome() else {
        return;
    };
    let (notices, _) = notices_and_notes(session, &outcome);
    if notices.is_empty() && session.error.is_none() {
        tip_for_photographs(ui, &outcome, session, commands);
    }
    for warning in notices {
        let response = notice(
            ui,
            ui.visuals().warn_fg_color,
            &fact_in(&warning.fact),
            action_for(warning),
        );
        if response.action_clicked {
            act_on(warning, &outcome, session, commands);
        } else if response.dismissed {
            session.dismissed.push(warning.clone());
        }
    }
}

/// The first note, as a button that lists them all.
pub(crate) fn notes(ui: &mut Ui, session: &mut Session, commands: &mut Vec<Command>) {
    let Some(outcome) = session.outcome() else {
        return;
    };
    let (_, notes) = notices_and_notes(session, &outcome);
    let facts = Vec::from_iter(notes.iter().map(|note| fact_in(&note.fact)));
    let text = match &facts[..] {
        [] => return,
        [only] => format!("Note: {only}"),
        [first, ..] => format!("{} notes: {first}", facts.len()),
    };
    let button = Button::new(RichText::new(text).color(ui.visuals().hyperlink_color));
    let button = ui.add(button.frame_when_inactive(false).truncate());
    let button = button.accessible_name(format!("Notes: {}", facts.join(" ")));
    Popup::from_toggle_button_response(&button)
        .width(NOTES_WIDTH)
        .show(|ui| {
            ui.set_width(NOTES_WIDTH);
            for (note, fact) in notes.iter().zip(&facts) {
                let action = |ui: &mut Ui| {
                    action_for(note).is_some_and(|action| ui.button(action).clicked())
                };
                if Sides::new()
                    .shrink_left()
                    .wrap()
                    .show(ui, |ui| ui.label(fact), action)
                    .1
                {
                    act_on(note, &outcome, session, commands);
                }
            }
        });
}

/// A notice that is dismissed, or finds no room, becomes a note.
fn notices_and_notes<'a>(
    session: &Session,
    outcome: &'a Outcome,
) -> (Vec<&'a Warning>, Vec<&'a Warning>) {
    let is_in_the_picture = |warning: &Warning| match warning.kind {
        WarningKind::Unreached => true,
        WarningKind::Unsolved => matches!(outcome.results, Results::Classify(_)),
        _ => false,
    };
    let mut warnings = Vec::from_iter(
        outcome
            .warnings
            .iter()
            .filter(|warning| !is_in_the_picture(warning)),
    );
    warnings.sort_by_key(|warning| std::cmp::Reverse(warning.weight()));
    let matters = |warning: &&Warning| {
        warning.weight() > Weight::Note && !session.dismissed.contains(warning)
    };
    let (mut notices, mut notes): (Vec<_>, Vec<_>) = warnings.into_iter().partition(matters);
    notes.splice(..0, notices.drain(MOST_NOTICES.min(notices.len())..));
    (notices, notes)
}

fn action_for(warning: &Warning) -> Option<&'static str> {
    match &warning.remedy {
        Some(remedy) => Some(button_for(remedy)),
        None => is_about_reading(&warning.fact).then_some(READING_OPTIONS),
    }
}

fn act_on(
    warning: &Warning,
    outcome: &Outcome,
    session: &mut Session,
    commands: &mut Vec<Command>,
) {
    match &warning.remedy {
        Some(remedy) => session.scene.mend(remedy, outcome.data.cloud()),
        None => commands.push(Command::Import),
    }
}

fn error(ui: &mut Ui, session: &mut Session, commands: &mut Vec<Command>) {
    let Some(error) = &session.error else {
        return;
    };
    let action = session.unread.is_some().then_some(READING_OPTIONS);
    let response = notice(ui, ui.visuals().error_fg_color, &message(error), action);
    if response.action_clicked {
        commands.push(Command::Import);
    } else if response.dismissed {
        session.error = None;
    }
}

/// It is in the colour of a link, since nothing is wrong.
fn tip_for_photographs(
    ui: &mut Ui,
    outcome: &Outcome,
    session: &mut Session,
    commands: &mut Vec<Command>,
) {
    let is_of_use =
        outcome.data.cloud().holds_photographs() && session.scene.data.feature_file.is_none();
    if !is_of_use || session.has_dismissed_the_tip {
        return;
    }
    let text = "A pretrained network's features tell photographs apart far better.";
    let response = notice(
        ui,
        ui.visuals().hyperlink_color,
        text,
        Some("How to get them…"),
    );
    if response.action_clicked {
        commands.push(Command::ExplainFeatures);
    }
    session.has_dismissed_the_tip = response.dismissed;
}

fn unfinished(ui: &mut Ui, session: &mut Session) {
    if !session.is_stopped {
        return;
    }
    let text = "Stopped before the end, so this picture is unfinished.";
    if notice(ui, ui.visuals().warn_fg_color, text, Some("Run again")).action_clicked {
        session.run_again();
    }
}

struct NoticeResponse {
    action_clicked: bool,
    dismissed: bool,
}

fn notice(ui: &mut Ui, colour: Color32, text: &str, action: Option<&str>) -> NoticeResponse {
    let wanted =
        text_width(text, TEXT_SIZE) + text_width(action.unwrap_or_default(), TEXT_SIZE) + PADDING;
    let room = ui.available_rect_before_wrap();
    let width = wanted.min(WIDEST).min(room.width());
    let area = room.shrink2(vec2((room.width() - width) / 2.0, 0.0));
    let frame = Frame::new()
        .fill(
            ui.visuals()
                .extreme_bg_color
                .lerp_to_gamma(colour, FILL_SHARE),
        )
        .stroke((1.0, colour.gamma_multiply(OUTLINE_OPACITY)))
        .corner_radius(6)
        .inner_margin(Margin::symmetric(10, 4));
    // It takes the clicks that would otherwise reach the cloud under it.
    let builder = UiBuilder::new()
        .max_rect(area)
        .layout(Layout::top_down(Align::Min))
        .sense(Sense::CLICK | Sense::DRAG);
    let contents = |ui: &mut Ui| {
        let sides = Sides::new().shrink_left().wrap();
        sides
            .show(ui, |ui| ui.label(text), |ui| buttons(ui, action))
            .1
    };
    ui.scope_builder(builder, |ui| frame.show(ui, contents).inner)
        .inner
}

/// From right to left.
fn buttons(ui: &mut Ui, action: Option<&str>) -> NoticeResponse {
    let cross = ui
        .add(Button::new("×").frame_when_inactive(false))
        .accessible_name("Dismiss");
    NoticeResponse {
        action_clicked: action.is_some_and(|action| ui.button(action).clicked()),
        dismissed: cross.clicked(),
    }
}
