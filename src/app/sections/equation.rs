//! The Equation section.

use crate::app::widgets::{log_slider, section, slider};
use crate::scene::Scene;
use eframe::egui::Ui;

/// What a tab asks of this section.
pub(crate) struct EquationOptions {
    pub(crate) has_p: bool,
    pub(crate) is_alpha_enabled: bool,
}

impl EquationOptions {
    pub(crate) const USUAL: Self = Self {
        has_p: true,
        is_alpha_enabled: true,
    };
}

pub(crate) fn show(ui: &mut Ui, scene: &mut Scene, options: &EquationOptions) {
    section(ui, "Equation");
    if options.has_p {
        p_slider(ui, &mut scene.p);
    }
    ui.add_enabled_ui(options.is_alpha_enabled, |ui| {
        let hint = "Above 0, crowded places are cheap to cross; below 0, dear";
        slider(ui, "α", hint, scene.alpha_mut(), -2.0..=3.0);
    });
}

pub(crate) fn p_slider(ui: &mut Ui, p: &mut f64) {
    let hint = "A small p listens to all neighbours; a large p only to the best, like Dijkstra";
    log_slider(ui, "p", hint, p, 0.5..=16.0);
}
