//! The drawer of plots under the panes.

use super::plots;
use crate::app::session::Session;
use crate::app::widgets::column_list;
use crate::evaluate::Results;
use crate::view::View;
use eframe::egui::{Align, Frame, Layout, Margin, Panel, Ui, vec2};

const USUAL_HEIGHT: f32 = 215.0;
const LOWEST: f32 = 150.0;
const LIST_WIDTH: f32 = 170.0;

/// Returns the place in the panes that the pointer is at in a profile.
pub(super) fn show(ui: &mut Ui, session: &mut Session, view: &View) -> Option<[f32; 3]> {
    if view.plots.is_empty() {
        return None;
    }
    let margin = Margin {
        top: 6,
        ..Margin::ZERO
    };
    let panel = Panel::bottom("plots")
        .frame(Frame::new().inner_margin(margin))
        .resizable(true)
        .drag_to_open(false)
        .default_size(USUAL_HEIGHT)
        .size_range(LOWEST..=(0.6 * ui.available_height()).max(LOWEST));
    let mut is_open = session.scene.display.plots;
    let mut on_profile = None;
    panel.show_collapsible(ui, &mut is_open, |ui| {
        column_row(ui, session);
        let (_, area) = ui.allocate_space(ui.available_size());
        on_profile = plots::strip(ui, &view.plots, area);
    });
    session.scene.display.plots = is_open;
    on_profile
}

fn column_row(ui: &mut Ui, session: &mut Session) {
    let Some(outcome) = session.outcome() else {
        return;
    };
    let has_profile = outcome
        .view
        .plots
        .iter()
        .any(|plot| !plot.positions.is_empty());
    let (words, unchosen) = match outcome.results {
        _ if outcome.telling_columns.is_empty() => return,
        _ if has_profile => ("Plot along the path", "Height"),
        Results::Compare(_) => ("Plot against the distance", "No column"),
        Results::Depth(_) => ("Plot against the depth", "No column"),
        _ => return,
    };
    let height = ui.spacing().interact_size.y;
    let row = vec2(ui.available_width(), height);
    ui.allocate_ui_with_layout(row, Layout::right_to_left(Align::Center), |ui| {
        ui.allocate_ui_with_layout(
            vec2(LIST_WIDTH, height),
            Layout::top_down(Align::Min),
            |ui| {
                let (plotted, columns) =
                    (&mut session.scene.display.plotted, &outcome.telling_columns);
                column_list(
                    ui,
                    "Plotted column",
                    plotted,
                    vec![(None, unchosen)],
                    columns,
                    Some,
                );
            },
        );
        ui.weak(words);
    });
}
