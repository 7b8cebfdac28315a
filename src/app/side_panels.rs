//! What stands in the side panels: on the left what to compute and what came of it, and on the right
//! how that is shown. The open tab says what goes in them.

use super::command::Command;
use super::folds::{self, SIDE_MARGIN};
use super::readout::Readout;
use super::search::NameSearch;
use super::sections::{ControlsPanel, ResultsPanel, dials, display};
use super::session::Session;
use super::tabs;
use super::widgets::{cross, pack_rows, quiet_text, section};
use crate::words::significant;
use eframe::egui::{Frame, Margin, Panel, ScrollArea, Sides, Ui};

/// Of the left panel's height.
const LARGEST_SHARE_FOR_PICKED: f32 = 0.45;

/// What the panels remember that is no part of the scene.
#[derive(Default)]
pub(crate) struct SidePanels {
    /// The class that a click gives.
    pub(crate) active_class: usize,
    readout: Readout,
    search: NameSearch,
}

impl SidePanels {
    pub(crate) fn controls(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        commands: &mut Vec<Command>,
    ) {
        let tab = tabs::spec(session.scene.tab);
        let is_of_these_points = session.outcome().is_some();
        let Self {
            active_class,
            readout,
            search,
        } = self;
        with_panel(session, active_class, commands, |panel| {
            if let Some(mut results) = panel
                .results()
                .filter(|_| tab.can_pick && is_of_these_points)
            {
                foot(ui, &mut results, readout, search);
            }
            folds::scrolled(ui, tab.title, |ui| (tab.controls)(ui, panel));
        });
    }

    /// All that a talk keeps of the controls.
    pub(crate) fn dials(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        commands: &mut Vec<Command>,
    ) {
        with_panel(session, &mut self.active_class, commands, |panel| {
            if dials::has_any(panel) {
                let margin = Margin::symmetric(36, 10);
                folds::bar(ui, Panel::bottom("dials"), margin, |ui| {
                    dials::side_by_side(ui, panel)
                });
            }
        });
    }
}

pub(crate) fn display(ui: &mut Ui, session: &mut Session) {
    let options = &tabs::spec(session.scene.tab).display;
    folds::scrolled(ui, "display", |ui| {
        if let (Some(outcome), Some(options)) = (session.last_outcome(), options) {
            display::show(ui, &mut session.scene, &outcome, options);
        }
    });
}

fn with_panel(
    session: &mut Session,
    active_class: &mut usize,
    commands: &mut Vec<Command>,
    show: impl FnOnce(&mut ControlsPanel<'_>),
) {
    // While a shape is resized its old facts still serve, and keep the controls from jumping.
    let title = session.scene.data.input.title();
    let last_outcome = session.last_outcome();
    let of_same_name = last_outcome.clone().filter(|last| last.data.name == title);
    let outcome = of_same_name.or_else(|| session.outcome());
    show(&mut ControlsPanel {
        is_finished: session.finished().is_some(),
        scene: &mut session.scene,
        outcome: outcome.as_deref(),
        last_outcome: last_outcome.as_deref(),
        active_class,
        commands,
    });
}

/// The search for a name and the picked point, which stay in sight however the rest is scrolled.
fn foot(ui: &mut Ui, panel: &mut ResultsPanel<'_>, readout: &mut Readout, search: &mut NameSearch) {
    let cloud = panel.outcome.data.cloud();
    let picked = panel.scene.picked.and_then(|row| cloud.index_of_row(row));
    if picked.is_none() && cloud.name_field().is_none() {
        return;
    }
    let height = LARGEST_SHARE_FOR_PICKED * ui.available_height();
    let scroll_area = ScrollArea::vertical()
        .max_height(height)
        .min_scrolled_height(height)
        .content_margin(Margin {
            top: 8,
            ..SIDE_MARGIN
        });
    let frame = Frame::new().fill(ui.visuals().faint_bg_color);
    Panel::bottom("picked").frame(frame).show(ui, |ui| {
        scroll_area.show(ui, |ui| {
            search.show(ui, panel);
            if let Some(point) = picked {
                picked_point(ui, panel, readout, point);
            }
        })
    });
}

fn picked_point(ui: &mut Ui, panel: &mut ResultsPanel<'_>, readout: &mut Readout, point: usize) {
    let outcome = panel.outcome;
    let forget = |ui: &mut Ui| cross(ui, "Forget the picked point (Esc)");
    if Sides::new()
        .show(ui, |ui| ui.strong("Picked point"), forget)
        .1
    {
        panel.scene.picked = None;
    }
    readout.show(ui, outcome, point);
    if outcome.neighbours_of_picked.is_empty() {
        return;
    }
    section(ui, "Nearest to it");
    pack_rows(ui);
    for neighbour in &outcome.neighbours_of_picked {
        let name = outcome.data.cloud().called(neighbour.point);
        let distance = neighbour.distance.map(|distance| significant(distance, 3));
        Sides::new().shrink_left().show(
            ui,
            |ui| panel.point_button(ui, neighbour.point, name),
            |ui| ui.label(quiet_text(&distance.unwrap_or_default())),
        );
    }
}
