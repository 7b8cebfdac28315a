//! The Graph section.

use super::panel::ControlsPanel;
use crate::WarningKind;
use crate::app::widgets::{log_slider, note, section, segments};
use crate::evaluate::USUAL_NEIGHBOURS;
use crate::graph::{EdgeRule, GraphRecipe, Kernel};
use crate::scene::Connect;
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

pub(crate) fn show(ui: &mut Ui, panel: &mut ControlsPanel<'_>) {
    section(ui, "Graph");
    let Some(outcome) = panel.outcome else { return };
    let scene = &panel.scene;
    if scene.awaits_source() && !scene.measures_lengths() && scene.graph.connect == Connect::Auto {
        return note(ui, "Chosen when you place a source");
    }
    let choice = &mut panel.scene.graph;
    // Before anything is solved, the default is the one for lengths.
    let built = outcome.graph.map_or(BEFORE_SOLVING, |graph| graph.recipe);
    let rule = match choice.connect {
        Connect::Epsilon(epsilon) if !choice.until_connected => EdgeRule::Epsilon(epsilon),
        Connect::Nearest(k) if !choice.until_connected => EdgeRule::Nearest(k),
        Connect::Surface => EdgeRule::Surface,
        _ if built.rule == EdgeRule::Faces => EdgeRule::Surface,
        _ => built.rule,
    };
    let mut kernel = choice.kernel.unwrap_or(built.kernel);

    let switched = kind_switch(ui, rule, outcome);
    let resized = size_slider(ui, rule, outcome);
    if rule == EdgeRule::Surface && !outcome.data.cloud().faces().is_empty() {
        let options = [(false, "Its faces"), (true, "Its points")];
        let hint = "The faces say exactly what is joined; the points alone serve if they are wrong";
        segments(ui, "Known from", hint, &mut choice.ignore_faces, &options);
    }
    let is_mended = outcome
        .warnings
        .iter()
        .any(|warning| warning.kind == WarningKind::Mended);
    if is_mended || choice.keep_seams {
        let options = [(false, "Close"), (true, "Leave")];
        let hint = "Whether faces that meet are joined even where they share no vertex";
        segments(ui, "Seams", hint, &mut choice.keep_seams, &options);
    }
    if built.rule == EdgeRule::Surface && outcome.data.cloud().normals().is_some() {
        let options = [(false, "Use"), (true, "Ignore")];
        let hint = "The file's normals keep apart two sheets that lie close and face opposite ways";
        segments(ui, "Normals", hint, &mut choice.ignore_normals, &options);
    }
    if outcome.graph.is_some() {
        let mean = mean_neighbours(outcome);
        let digits = if mean < 100.0 { 2 } else { 3 };
        let mean = significant(mean, digits);
        note(ui, &format!("{mean} neighbours on average"));
    }
    if matches!(rule, EdgeRule::Epsilon(_) | EdgeRule::Nearest(_)) && weights(ui, &mut kernel) {
        choice.kernel = Some(kernel);
    }

    if let Some(edited) = switched.or(resized) {
        choice.connect = Connect::by(edited);
        choice.kernel = (edited != EdgeRule::Surface).then_some(kernel);
        choice.until_connected = false;
    }
}

fn mean_neighbours(outcome: &Outcome) -> f64 {
    let usual = USUAL_NEIGHBOURS as f64;
    outcome
        .graph
        .map_or(usual, |graph| graph.edges as f64 / graph.points as f64)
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
        (EdgeRule::Epsilon(epsilon), "ε-ball"),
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
    let power = if outcome.geometry.is_projected {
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

/// Returns the rule, if the user resized it.
fn size_slider(ui: &mut Ui, current: EdgeRule, outcome: &Outcome) -> Option<EdgeRule> {
    match current {
        EdgeRule::Epsilon(mut epsilon) => {
            let usual_radius = outcome.usual_radius?;
            let range = epsilon_range(ui, usual_radius, epsilon);
            let hint = "Points within this distance are joined, in the cloud's own units";
            let changed = log_slider(ui, "ε", hint, &mut epsilon, range);
            changed.then_some(EdgeRule::Epsilon(epsilon))
        }
        EdgeRule::Nearest(mut k) => {
            let hint = "Each point is joined to this many nearest";
            let changed = log_slider(ui, "k", hint, &mut k, 2.0..=MOST_NEIGHBOURS as f64);
            changed.then_some(EdgeRule::Nearest(k))
        }
        EdgeRule::Surface | EdgeRule::Faces | EdgeRule::Given => None,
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

fn weights(ui: &mut Ui, kernel: &mut Kernel) -> bool {
    let kernels = [(Kernel::Uniform, "Uniform"), (Kernel::Gaussian, "Gaussian")];
    let hint = "Equal weights, or weights that fall with length";
    segments(ui, "Weights", hint, kernel, &kernels)
}
