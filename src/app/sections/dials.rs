//! The four main sliders, and the equation that they belong to.

use super::graph;
use super::panel::ControlsPanel;
use crate::app::widgets::{Dial, fold};
use crate::scene::{Scene, Study, Tab};
use eframe::egui::{FontId, Role, Sense, Ui, WidgetInfo, vec2};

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

/// Set by hand, since a label cannot raise an exponent.
fn equation(ui: &mut Ui) {
    const HEIGHT: f32 = 32.0;
    const SPOKEN: &str = "Σ w max(ui − uj, 0)^p = ρ^(−α)";
    /// Each letter or bracket, what is set small after it, and how far down.
    const PARTS: [(&str, &str, f32); 6] = [
        ("Σ", "j", 5.0),
        (" w", "ij", 5.0),
        (" max(u", "i", 5.0),
        (" − u", "j", 5.0),
        (", 0)", "p", -7.0),
        (" = ρ", "−α", -7.0),
    ];
    let (area, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, SPOKEN));
    response.on_hover_text(EQUATION_HINT);
    let (painter, visuals) = (ui.painter(), ui.visuals());
    let set = |text: &str, size, colour| {
        painter.layout_no_wrap(text.to_owned(), FontId::proportional(size), colour)
    };
    let mut pieces = Vec::new();
    for (large, small, drop) in PARTS {
        let is_a_slider = drop < 0.0;
        let colour = if is_a_slider {
            visuals.hyperlink_color
        } else {
            visuals.text_color()
        };
        pieces.push((set(large, 16.0, visuals.text_color()), 0.0));
        pieces.push((set(small, 11.5, colour), drop));
    }
    painter.rect_filled(area, 5.0, visuals.faint_bg_color);
    let width: f32 = pieces.iter().map(|(piece, _)| piece.size().x).sum();
    let mut pen = area.center() - vec2(width / 2.0, 0.0);
    for (piece, drop) in pieces {
        let size = piece.size();
        painter.galley(
            pen + vec2(0.0, drop - size.y / 2.0),
            piece,
            visuals.text_color(),
        );
        pen.x += size.x;
    }
}
