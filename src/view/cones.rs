//! The pictures of the cones study: the distance from one point, as a surface.

use super::{Pane, View, ViewBuilder};
use crate::analysis::studies::convergence::Cone;
use crate::numeric::finite_range;
use crate::scene::Scene;
use crate::words::significant;

const COLUMNS: usize = 3;

impl ViewBuilder<'_> {
    /// Upside down, as the paper draws it, so that the source is the peak.
    pub(crate) fn cone(&self, cone: &Cone, epsilon: f64, p: f64) -> Pane {
        let mut scene = self.scene.clone();
        scene.display.surface = true;
        let builder = ViewBuilder {
            scene: &scene,
            ..*self
        };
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

    pub(crate) fn cones(&self, panes: &[Pane]) -> View {
        // The cones are not of the user's cloud, so the point picked in that must not be marked.
        let builder = ViewBuilder {
            scene: &Scene::default(),
            ..*self
        };
        let mut view = builder.view(panes.to_vec(), COLUMNS, Vec::new());
        view.legend.clear();
        view
    }
}

fn remark(cone: &Cone) -> String {
    if !cone.slope.is_finite() {
        return "disconnected".to_owned();
    }
    let spike = significant(cone.spike, 2);
    format!("slope {:.2}, spike {spike}", cone.slope)
}
