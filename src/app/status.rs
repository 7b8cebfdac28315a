//! The status bar, and the strip of errors and notices.

use super::commands::Command;
use super::files::Files;
use super::session::Session;
use super::widgets::sentence;
use crate::evaluate::GraphFacts;
use crate::words::{count, counted, significant};
use eframe::egui::{self, Align, Color32, Frame, Label, Layout, Ui};
use std::time::Duration;

/// Quicker work shows no progress bar, which would only flash.
const NOTICEABLE: Duration = Duration::from_millis(150);
const MOST_NOTICES: usize = 3;

pub(super) fn bar(ui: &mut Ui, session: &mut Session, files: &Files, is_drawing: bool) {
    let is_busy = session.is_behind() || files.writing.is_some() || is_drawing;
    ui.horizontal(|ui| {
        let facts = ui.weak(facts(session));
        ui.ctx().accesskit_node_builder(facts.id, |node| {
            if is_busy {
                node.set_busy()
            }
        });
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let solving = session
                .running
                .as_ref()
                .filter(|running| running.started.elapsed() > NOTICEABLE)
                .map(|running| &running.progress);
            let Some(progress) = files
                .writing
                .as_ref()
                .map(|task| &task.progress)
                .or(solving)
                .cloned()
            else {
                return session
                    .message
                    .iter()
                    .for_each(|message| drop(ui.add(Label::new(message).truncate())));
            };
            if ui.button("Cancel").clicked() {
                if files.writing.is_some() {
                    files.cancel()
                } else {
                    session.cancel()
                }
            }
            ui.add(
                egui::ProgressBar::new(progress.fraction() as f32)
                    .desired_width(170.0)
                    .desired_height(7.0)
                    .fill(super::theme::ACCENT),
            );
            ui.label(progress.stage());
            ui.ctx().request_repaint_after(Duration::from_millis(100));
        });
    });
}

fn facts(session: &Session) -> String {
    let Some(shown) = &session.shown else {
        return "Starting…".to_owned();
    };
    let GraphFacts { edges, pieces, .. } = shown.outcome.graph;
    let edges = if edges >= 1_000_000 {
        format!("{:.1} M edges", edges as f64 / 1e6)
    } else {
        counted(edges, "edge")
    };
    let pieces = if pieces == 1 {
        "connected".to_owned()
    } else {
        format!("{} pieces", count(pieces))
    };
    let time = if shown.seconds < 1.0 {
        format!("{} ms", (1000.0 * shown.seconds).ceil())
    } else {
        format!("{} s", significant(shown.seconds, 2))
    };
    format!(
        "{} · {edges} · {pieces} · updated in {time}",
        counted(shown.outcome.data.cloud().len(), "point")
    )
}

pub(super) fn notices(ui: &mut Ui, session: &mut Session, commands: &mut Vec<Command>) {
    let (error, warning) = (ui.visuals().error_fg_color, ui.visuals().warn_fg_color);
    match session.error.as_ref().map(|text| {
        strip(
            ui,
            error,
            &sentence(text),
            session.unread.as_ref().map(|_| "Reading options…"),
        )
    }) {
        Some((true, _)) => commands.push(Command::Import),
        Some((_, true)) => session.error = None,
        _ => {}
    }
    if session.is_stopped
        && strip(
            ui,
            warning,
            "Stopped before the end, so this picture is unfinished.",
            Some("Run again"),
        )
        .0
    {
        session.run_again();
    }
    let Some(outcome) = session.outcome() else {
        return;
    };
    let notices: Vec<_> = outcome
        .notices
        .iter()
        .filter(|notice| !session.dismissed.contains(notice))
        .take(MOST_NOTICES)
        .collect();
    for notice in notices {
        match (
            strip(
                ui,
                warning,
                &sentence(&notice.text),
                notice.remedy.as_ref().map(|remedy| remedy.0),
            ),
            &notice.remedy,
        ) {
            ((true, _), Some((_, graph))) => session.scene.graph = graph.clone(),
            ((_, true), _) => session.dismissed.push(notice.clone()),
            _ => {}
        }
    }
}

/// Returns whether the action was clicked, and whether the cross was.
fn strip(ui: &mut Ui, colour: Color32, text: &str, action: Option<&str>) -> (bool, bool) {
    let frame = Frame::new()
        .fill(colour.gamma_multiply(0.13))
        .stroke((1.0, colour.gamma_multiply(0.45)))
        .corner_radius(5)
        .inner_margin(egui::Margin::symmetric(8, 3));
    let buttons = |ui: &mut Ui| {
        let dismissed = ui
            .add(egui::Button::new("×").frame_when_inactive(false))
            .accessible_name("Dismiss")
            .clicked();
        (
            action.is_some_and(|action| ui.button(action).clicked()),
            dismissed,
        )
    };
    frame
        .show(ui, |ui| {
            egui::Sides::new()
                .shrink_left()
                .wrap()
                .show(ui, |ui| drop(ui.label(text)), buttons)
                .1
        })
        .inner
}
