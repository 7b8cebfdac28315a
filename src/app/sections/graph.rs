//! The Graph section.

use super::panel::ControlsPanel;
use crate::WarningKind;
use crate::app::widgets::{Dial, fold, note, segments};
use crate::evaluate::USUAL_NEIGHBOURS;
use crate::graph::{EdgeRule, GraphRecipe, Kernel};
use crate::scene::{Connect, GraphChoice, Scene, Tab};
use crate::view::Outcome;
use crate::words::{round_to, significant};
use eframe::egui::{Id, Ui};
use std::ops::RangeInclusive;

const BEFORE_SOLVING: GraphRecipe = GraphRecipe {
    rule: EdgeRule::Surface,
    kernel: Kernel::Uniform,
};
const MOST_NEIGHBOURS: usize = 300;
const FEWEST_SUGGESTED_NEIGHBOURS: usize = 3;
/// ε is taken to grow as this power of the number of neighbours, as it does on a surface.
const SURFACE_POWER: f64 = 0.5;
/// The same for a cloud of more dimensions than can be shown.
const HIGH_DIMENSIONAL_POWER: f64 = 0.1;

/// The rule and the weights that the scene asks for, or else those that were chosen for it.
fn current(scene: &Scene, outcome: &Outcome) -> GraphRecipe {
    // Before anything is solved, the default is the one for lengths.
    let built = outcome.graph.map_or(BEFORE_SOLVING, |graph| graph.recipe);
    let choice = &scene.graph;
    let rule = match choice.connect {
        Connect::Epsilon(epsilon) if !choice.until_connected => EdgeRule::Epsilon(epsilon),
        Connect::Nearest(k) if !choice.until_connected => EdgeRule::Nearest(k),
        Connect::Surface => EdgeRule::Surface,
        _ if built.rule == EdgeRule::Faces => EdgeRule::Surface,
        _ => built.rule,
    };
    let kernel = choice.kernel.unwrap_or(built.kernel);
    GraphRecipe { rule, kernel }
}

/// The weights stay as they are shown.
fn choose(scene: &mut Scene, rule: EdgeRule, kernel: Kernel) {
    let choice = &mut scene.graph;
    choice.connect = Connect::by(rule);
    choice.kernel = (rule != EdgeRule::Surface).then_some(kernel);
    choice.until_connected = false;
}

/// Whether the graph has an ε or a k, and with that weights.
pub(super) fn has_a_size(panel: &ControlsPanel<'_>) -> bool {
    let rule = panel
        .outcome
        .map(|outcome| current(panel.scene, outcome).rule);
    matches!(rule, Some(EdgeRule::Epsilon(_) | EdgeRule::Nearest(_)))
}

pub(crate) fn show(ui: &mut Ui, panel: &mut ControlsPanel<'_>) {
    let Some(outcome) = panel.outcome else { return };
    if !fold(ui, "Graph") {
        return;
    }
    let scene = &mut *panel.scene;
    if scene.awaits_source() && !scene.measures_lengths() && scene.graph.connect == Connect::Auto {
        return note(ui, "Chosen when you place a source");
    }
    let GraphRecipe { rule, kernel } = current(scene, outcome);
    if let Some(switched) = kind_switch(ui, rule, outcome) {
        choose(scene, switched, kernel);
    }
    if outcome.graph.is_some() {
        let mean = mean_neighbours(outcome);
        let digits = if mean < 100.0 { 2 } else { 3 };
        let mean = significant(mean, digits);
        note(ui, &format!("{mean} neighbours on average"));
    }
    if rule == EdgeRule::Surface {
        surface_rows(ui, &mut scene.graph, outcome);
    } else if scene.tab == Tab::Measure {
        size_dial(ui, panel);
    }
}

fn surface_rows(ui: &mut Ui, choice: &mut GraphChoice, outcome: &Outcome) {
    let cloud = outcome.data.cloud();
    if !cloud.faces().is_empty() {
        let options = [(false, "The faces"), (true, "The points")];
        let hint = "The faces say exactly what is joined; the points alone serve if they are wrong";
        segments(ui, "Follow", hint, &mut choice.ignore_faces, &options);
    }
    let mut kinds = outcome.warnings.iter().map(|warning| warning.kind);
    if choice.keep_seams || kinds.any(|kind| kind == WarningKind::Mended) {
        let options = [(false, "Close"), (true, "Leave")];
        let hint = "Whether faces that meet are joined even where they share no vertex";
        segments(ui, "Seams", hint, &mut choice.keep_seams, &options);
    }
    if (cloud.faces().is_empty() || choice.ignore_faces) && cloud.normals().is_some() {
        let options = [(false, "Use"), (true, "Ignore")];
        let hint = "The file's normals keep apart two sheets that lie close and face opposite ways";
        segments(ui, "Normals", hint, &mut choice.ignore_normals, &options);
    }
}

fn mean_neighbours(outcome: &Outcome) -> f64 {
    let usual = USUAL_NEIGHBOURS as f64;
    outcome.graph.map_or(usual, |graph| {
        graph.edges_among_those as f64 / graph.points as f64
    })
}

/// Returns the kind that the user switched to, sized to keep about as many neighbours.
fn kind_switch(ui: &mut Ui, current: EdgeRule, outcome: &Outcome) -> Option<EdgeRule> {
    let usual_radius = outcome.usual_radius?;
    let epsilon = match current {
        EdgeRule::Epsilon(epsilon) => epsilon,
        _ => matching_epsilon(outcome, usual_radius),
    };
    let k = match current {
        EdgeRule::Nearest(k) => k,
        _ => matching_k(outcome),
    };
    let mut options = vec![
        (EdgeRule::Epsilon(epsilon), "Radius ε"),
        (EdgeRule::Nearest(k), "Nearest"),
    ];
    if (2..=3).contains(&outcome.data.cloud().dimensions()) {
        options.push((EdgeRule::Surface, "Surface"));
    }
    if current == EdgeRule::Given || outcome.data.dataset.links.is_some() {
        options.push((EdgeRule::Given, "File"));
    }
    // Four full names do not fit the row.
    if let [(_, ball), (_, nearest), _, _] = &mut options[..] {
        *ball = "ε";
        *nearest = "k";
    }
    let mut chosen = current;
    let hint = "All points within a distance, a fixed number of the nearest, \
                or those that are near along the surface";
    segments(ui, "Join", hint, &mut chosen, &options).then_some(chosen)
}

fn matching_epsilon(outcome: &Outcome, usual_radius: f64) -> f64 {
    let power = if outcome.geometry.is_projected() {
        HIGH_DIMENSIONAL_POWER
    } else {
        SURFACE_POWER
    };
    let ratio = mean_neighbours(outcome) / USUAL_NEIGHBOURS as f64;
    round_to(usual_radius * ratio.powf(power), 3)
}

fn matching_k(outcome: &Outcome) -> usize {
    let k = mean_neighbours(outcome).round() as usize;
    k.clamp(FEWEST_SUGGESTED_NEIGHBOURS, MOST_NEIGHBOURS)
}

pub(super) fn size_dial(ui: &mut Ui, panel: &mut ControlsPanel<'_>) {
    let Some(outcome) = panel.outcome else { return };
    let GraphRecipe { mut rule, kernel } = current(panel.scene, outcome);
    let is_resized = match (&mut rule, outcome.usual_radius) {
        (EdgeRule::Epsilon(epsilon), Some(usual_radius)) => {
            let dial = Dial {
                name: "ε",
                meaning: "how far a point's neighbours reach",
                hint: "Points within this distance are joined, in the cloud's own units",
                range: epsilon_range(ui, usual_radius, *epsilon),
                is_log: true,
            };
            dial.show(ui, epsilon)
        }
        (EdgeRule::Nearest(k), _) => {
            let dial = Dial {
                name: "k",
                meaning: "how many neighbours a point has",
                hint: "Each point is joined to this many nearest. Graph ▸ Join gives a radius ε instead",
                range: 2.0..=MOST_NEIGHBOURS as f64,
                is_log: true,
            };
            dial.show(ui, k)
        }
        _ => false,
    };
    if is_resized {
        choose(panel.scene, rule, kernel);
    }
}

/// Around the usual ε, and widened to hold any that a preset or the user has set. It never narrows
/// for one cloud, or the slider would move under the pointer.
fn epsilon_range(ui: &Ui, usual_radius: f64, epsilon: f64) -> RangeInclusive<f64> {
    const ROOM_BEYOND: f64 = 1.5;
    /// The slider rounds its own ends.
    const ROUNDING: f64 = 1.01;
    let id = Id::unique(("ε range", usual_radius.to_bits()));
    let usual = [usual_radius / 4.0, usual_radius * 3.5];
    let [mut low, mut high] = ui.data(|data| data.get_temp(id)).unwrap_or(usual);
    if epsilon > high * ROUNDING {
        high = epsilon * ROOM_BEYOND;
    } else if epsilon > 0.0 && epsilon < low / ROUNDING {
        low = epsilon / ROOM_BEYOND;
    }
    ui.data_mut(|data| data.insert_temp(id, [low, high]));
    low..=high
}

pub(super) fn weights(ui: &mut Ui, panel: &mut ControlsPanel<'_>) {
    let Some(outcome) = panel.outcome.filter(|_| has_a_size(panel)) else {
        return;
    };
    let mut kernel = current(panel.scene, outcome).kernel;
    let kernels = [(Kernel::Uniform, "Equal"), (Kernel::Gaussian, "Gaussian")];
    let hint = "Gaussian weights fall with an edge's length";
    if segments(ui, "Weights", hint, &mut kernel, &kernels) {
        panel.scene.graph.kernel = Some(kernel);
    }
}
