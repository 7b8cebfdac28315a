//! The four main sliders, and the equation that they belong to.

use super::graph;
use super::panel::ControlsPanel;
use crate::app::widgets::{Dial, fold};
use crate::scene::{Scene, Study, Tab};
use eframe::egui::text::LayoutJob;
use eframe::egui::{Align, FontId, Frame, Margin, TextFormat, Ui};

const EQUATION_HINT: &str = "The p-eikonal equation. A point's distance u rises until it balances \
    all its nearer neighbours j, each with its edge's weight w. ρ is the density there. \
    Dijkstra heeds only the nearest of them.";

#[derive(Clone, Copy)]
enum Knob {
    P,
    Alpha,
    Neighbourhood,
    WrongEdges,
}

/// Those that can act on what the scene shows.
fn knobs(panel: &ControlsPanel<'_>) -> Vec<Knob> {
    use Knob::{Alpha, Neighbourhood, P, WrongEdges};
    let scene = &panel.scene;
    let mut knobs = match (scene.tab, scene.study.kind) {
        (Tab::Measure | Tab::Outliers, _) | (Tab::Studies, Study::Cones) => Vec::new(),
        (Tab::Studies, Study::Convergence) => vec![P],
        (Tab::Studies, Study::Robustness | Study::TowardsDijkstra) => vec![Alpha, Neighbourhood],
        _ => vec![P, Alpha, Neighbourhood, WrongEdges],
    };
    knobs.retain(|knob| match knob {
        Alpha => !scene.measures_lengths(),
        Neighbourhood => graph::has_a_size(panel),
        P | WrongEdges => true,
    });
    knobs
}

pub(crate) fn show(ui: &mut Ui, panel: &mut ControlsPanel<'_>) {
    let knobs = knobs(panel);
    if knobs.is_empty() || !fold(ui, "Equation") {
        return;
    }
    equation(ui);
    for knob in knobs {
        knob.show(ui, panel);
    }
}

pub(crate) fn has_any(panel: &ControlsPanel<'_>) -> bool {
    !knobs(panel).is_empty()
}

pub(crate) fn side_by_side(ui: &mut Ui, panel: &mut ControlsPanel<'_>) {
    let knobs = knobs(panel);
    ui.spacing_mut().item_spacing.x = 36.0;
    ui.columns(knobs.len(), |columns| {
        for (ui, knob) in columns.iter_mut().zip(knobs) {
            ui.spacing_mut().item_spacing.x = 6.0;
            knob.show(ui, panel);
        }
    });
}

impl Knob {
    fn show(self, ui: &mut Ui, panel: &mut ControlsPanel<'_>) {
        match self {
            Self::P => p(ui, panel.scene),
            Self::Alpha => alpha(ui, panel.scene),
            Self::Neighbourhood => graph::size_dial(ui, panel),
            Self::WrongEdges => wrong_edges(ui, panel.scene),
        }
    }
}

fn p(ui: &mut Ui, scene: &mut Scene) {
    let dial = Dial {
        name: "p",
        meaning: "trust in the one best neighbour",
        hint: "A small p listens to all neighbours; a large p only to the best, like Dijkstra",
        range: 0.5..=16.0,
        is_log: true,
    };
    dial.show(ui, &mut scene.p);
}

fn alpha(ui: &mut Ui, scene: &mut Scene) {
    let dial = Dial {
        name: "α",
        meaning: "liking for crowded places",
        hint: "Above 0, crowded places are cheap to cross; below 0, dear",
        range: -2.0..=3.0,
        is_log: false,
    };
    dial.show(ui, scene.alpha_mut());
}

fn wrong_edges(ui: &mut Ui, scene: &mut Scene) {
    let dial = Dial {
        name: "Wrong edges",
        meaning: "added at random",
        hint: "Each joins two random points, however far apart. More keeps the ones so far",
        range: 0.0..=2000.0,
        is_log: true,
    };
    dial.show(ui, &mut scene.corruption.edges);
}

fn equation(ui: &mut Ui) {
    const LOW: Align = Align::BOTTOM;
    const HIGH: Align = Align::TOP;
    /// Each letter or bracket, and what is set small after it.
    const PARTS: [(&str, &str, Align); 6] = [
        ("Σ", "j", LOW),
        (" w", "ij", LOW),
        (" max(u", "i", LOW),
        (" − u", "j", LOW),
        (", 0)", "p", HIGH),
        (" = ρ", "−α", HIGH),
    ];
    let visuals = ui.visuals();
    let mut job = LayoutJob::default();
    for (large, small, valign) in PARTS {
        let format = |size, colour| TextFormat::simple(FontId::proportional(size), colour);
        job.append(large, 0.0, format(16.0, visuals.text_color()));
        let small_format = match valign {
            HIGH => format(12.0, visuals.hyperlink_color),
            _ => format(10.0, visuals.text_color()),
        };
        let line_height = Some(if valign == HIGH { 19.0 } else { 10.0 });
        job.append(
            small,
            0.5,
            TextFormat {
                valign,
                line_height,
                ..small_format
            },
        );
    }
    let plate = Frame::new()
        .fill(visuals.faint_bg_color)
        .corner_radius(5)
        .inner_margin(Margin::symmetric(0, 5));
    plate.show(ui, |ui| {
        ui.vertical_centered(|ui| ui.label(job).on_hover_text(EQUATION_HINT))
    });
}
