//! The strips of errors and notices above the panes.

use super::command::Command;
use super::session::Session;
use super::wording::{button_for, fact_in, is_about_reading, message};
use crate::{Warning, WarningKind};
use eframe::egui::{Button, Color32, Frame, Margin, Sides, Ui};

const MOST_NOTICES: usize = 3;
const READING_OPTIONS: &str = "Reading options…";
const FILL_OPACITY: f32 = 0.13;
const OUTLINE_OPACITY: f32 = 0.45;

pub(crate) fn show(ui: &mut Ui, session: &mut Session, commands: &mut Vec<Command>) {
    error(ui, session, commands);
    unfinished(ui, session);
    evaluation_notices(ui, session, commands);
}

fn error(ui: &mut Ui, session: &mut Session, commands: &mut Vec<Command>) {
    let Some(error) = &session.error else {
        return;
    };
    let action = session.unread.is_some().then_some(READING_OPTIONS);
    let response = strip(ui, ui.visuals().error_fg_color, &message(error), action);
    if response.action_clicked {
        commands.push(Command::Import);
    } else if response.dismissed {
        session.error = None;
    }
}

fn unfinished(ui: &mut Ui, session: &mut Session) {
    if !session.is_stopped {
        return;
    }
    let text = "Stopped before the end, so this picture is unfinished.";
    if strip(ui, ui.visuals().warn_fg_color, text, Some("Run again")).action_clicked {
        session.run_again();
    }
}

fn evaluation_notices(ui: &mut Ui, session: &mut Session, commands: &mut Vec<Command>) {
    let Some(outcome) = session.outcome() else {
        return;
    };
    let has_added_edges = session.scene.corruption.edges > 0;
    let is_shown = |warning: &&Warning| match warning.kind {
        // Whoever adds wrong edges knows of them, and the view should not move under the slider.
        WarningKind::Necks if has_added_edges => false,
        // The panes say so.
        WarningKind::Unreached => false,
        _ => !session.dismissed.contains(warning),
    };
    let warnings = Vec::from_iter(outcome.warnings.iter().filter(is_shown).take(MOST_NOTICES));
    for warning in warnings {
        let action = match &warning.remedy {
            Some(remedy) => Some(button_for(remedy)),
            None => is_about_reading(&warning.fact).then_some(READING_OPTIONS),
        };
        let fact = fact_in(&warning.fact);
        let response = strip(ui, ui.visuals().warn_fg_color, &fact, action);
        if response.action_clicked {
            match &warning.remedy {
                Some(remedy) => session.scene.mend(remedy, outcome.data.cloud()),
                None => commands.push(Command::Import),
            }
        } else if response.dismissed {
            session.dismissed.push(warning.clone());
        }
    }
}

struct StripResponse {
    action_clicked: bool,
    dismissed: bool,
}

fn strip(ui: &mut Ui, colour: Color32, text: &str, action: Option<&str>) -> StripResponse {
    let frame = Frame::new()
        .fill(colour.gamma_multiply(FILL_OPACITY))
        .stroke((1.0, colour.gamma_multiply(OUTLINE_OPACITY)))
        .corner_radius(5)
        .inner_margin(Margin::symmetric(8, 3));
    let strip = frame.show(ui, |ui| {
        let sides = Sides::new().shrink_left().wrap();
        let (_, response) = sides.show(ui, |ui| ui.label(text), |ui| buttons(ui, action));
        response
    });
    strip.inner
}

/// From right to left.
fn buttons(ui: &mut Ui, action: Option<&str>) -> StripResponse {
    let cross = ui
        .add(Button::new("×").frame_when_inactive(false))
        .accessible_name("Dismiss");
    StripResponse {
        action_clicked: action.is_some_and(|action| ui.button(action).clicked()),
        dismissed: cross.clicked(),
    }
}
