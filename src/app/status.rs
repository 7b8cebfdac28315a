//! The status bar.

use super::command::Command;
use super::files::Files;
use super::notices;
use super::session::{PROGRESS_INTERVAL, Session};
use super::theme::ACCENT;
use crate::Progress;
use crate::evaluate::GraphFacts;
use crate::words::{connectedness, counted, significant};
use eframe::egui::{Align, Label, Layout, ProgressBar, Ui};
use std::time::Duration;

/// Quicker work shows no progress bar, which would only flash.
const NOTICEABLE: Duration = Duration::from_millis(150);
const MILLION: usize = 1_000_000;

pub(crate) fn bar(
    ui: &mut Ui,
    session: &mut Session,
    files: &Files,
    is_drawing: bool,
    commands: &mut Vec<Command>,
) {
    let is_busy = session.is_behind() || files.is_writing() || is_drawing;
    ui.horizontal(|ui| {
        let facts = ui.weak(facts(session));
        ui.ctx().accesskit_node_builder(facts.id, |node| {
            if is_busy {
                node.set_busy();
            }
        });
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            progress_or_message(ui, session, files);
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                notices::notes(ui, session, commands)
            });
        });
    });
}

fn progress_or_message(ui: &mut Ui, session: &mut Session, files: &Files) {
    if let Some(progress) = files.write_progress() {
        if progress_bar(ui, progress) {
            files.cancel();
        }
    } else if let Some(running) = &session.running
        && running.started.elapsed() > NOTICEABLE
    {
        if progress_bar(ui, &running.progress) {
            session.cancel();
        }
    } else if let Some(message) = &session.message {
        ui.add(Label::new(message).truncate());
    }
}

/// Returns whether Cancel was clicked.
fn progress_bar(ui: &mut Ui, progress: &Progress) -> bool {
    let cancel = ui.button("Cancel");
    ui.add(
        ProgressBar::new(progress.fraction() as f32)
            .desired_width(170.0)
            .desired_height(7.0)
            .fill(ACCENT),
    );
    ui.label(progress.stage());
    ui.ctx().request_repaint_after(PROGRESS_INTERVAL);
    cancel.clicked()
}

fn facts(session: &Session) -> String {
    if (session.running.as_ref()).is_some_and(|running| running.shows_a_glimpse) {
        return "Opening…".to_owned();
    }
    let Some(shown) = &session.shown else {
        return "Starting…".to_owned();
    };
    let mut facts = counted(shown.outcome.data.cloud().len(), "point");
    if let Some(graph) = &shown.outcome.graph {
        facts += &format!(" · {}", graph_facts(graph));
    }
    let time = if shown.seconds < 1.0 {
        format!("{} ms", (1000.0 * shown.seconds).ceil())
    } else {
        format!("{} s", significant(shown.seconds, 2))
    };
    format!("{facts} · updated in {time}")
}

fn graph_facts(graph: &GraphFacts) -> String {
    let edges = if graph.edges >= MILLION {
        format!("{:.1} M edges", graph.edges as f64 / MILLION as f64)
    } else {
        counted(graph.edges, "edge")
    };
    let mut pieces = connectedness(graph.pieces, graph.is_undirected);
    if graph.pieces == 1 && graph.bridges > 0 {
        pieces += &format!(" by {}", counted(graph.bridges, "bridge"));
    }
    format!("{edges} · {pieces}")
}
