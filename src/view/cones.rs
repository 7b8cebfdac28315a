//! The pictures of the cones study: the distance from one point, as a surface.

use super::{Pane, View, ViewBuilder};
use crate::analysis::studies::convergence::Cone;
use crate::evaluate::Cones;
use crate::numeric::finite_range;
use crate::scene::Scene;
use crate::words::significant;

const COLUMNS: usize = 3;

pub(super) fn view(scene: &Scene, found: &Cones) -> View {
    let mut scene = scene.clone();
    scene.display.surface = true;
    let mut builder = ViewBuilder {
        scene: &scene,
        cloud: &found.disc,
        geometry: &found.geometry,
    };
    let mut panes = Vec::new();
    for run in &found.runs {
        panes.push(cone_pane(&builder, &run.cone, run.epsilon, run.p));
    }
    // The cones are not of the user's cloud, so the point picked in that must not be marked.
    let plain_scene = Scene::default();
    builder.scene = &plain_scene;
    let mut view = builder.view(panes, COLUMNS, Vec::new());
    view.legend.clear();
    view
}

/// Upside down, as the paper draws it, so that the source is the peak.
fn cone_pane(builder: &ViewBuilder<'_>, cone: &Cone, epsilon: f64, p: f64) -> Pane {
    let [_, largest] = finite_range(cone.values.iter().copied()).unwrap_or([0.0, 1.0]);
    let top = largest.max(f64::MIN_POSITIVE);
    let heights = cone.values.iter().map(|u| 1.0 - u / top);

    let title = format!("p = {p}, ε = {}", significant(epsilon, 3));
    let scale = builder.scale("Height, as a share of the largest distance", [0.0, 1.0]);
    let mut pane = builder.scaled_pane(&title, heights.clone(), scale);
    builder.lift(&mut pane, heights);
    pane.remark = remark(cone);
    pane
}

fn remark(cone: &Cone) -> String {
    if !cone.slope.is_finite() {
        return "disconnected".to_owned();
    }
    let spike = significant(cone.spike, 2);
    format!("slope {:.2}, spike {spike}", cone.slope)
}
