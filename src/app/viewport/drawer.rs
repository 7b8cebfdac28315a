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

pub(super) fn show(ui: &mut Ui, session: &mut Session, view: &View) {
    if view.plots.is_empty() {
        return;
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
    panel.show_collapsible(ui, &mut is_open, |ui| {
        column_row(ui, session);
        let (_, area) = ui.allocate_space(ui.available_size());
        plots::strip(ui, &view.plots, area);
    });
    session.scene.display.plots = is_open;
}

fn column_row(ui: &mut Ui, session: &mut Session) {
    let Some(outcome) = session.outcome() else {
        return;
    };
    let result = match outcome.results {
        _ if outcome.telling_columns.is_empty() => return,
        Results::Compare(_) => "distance",
        Results::Depth(_) => "depth",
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
                    vec![(None, "No column")],
                    columns,
                    Some,
                );
            },
        );
        ui.weak(format!("Plot against the {result}"));
    });
}
