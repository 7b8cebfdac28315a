//! The Equation section.

use crate::app::widgets::{log_slider, section, slider};
use crate::scene::Scene;
use eframe::egui::Ui;

pub(crate) fn show(ui: &mut Ui, scene: &mut Scene) {
    section(ui, "Equation");
    p_slider(ui, &mut scene.p);
    alpha_slider(ui, scene, true);
}

pub(crate) fn alpha_slider(ui: &mut Ui, scene: &mut Scene, is_enabled: bool) {
    ui.add_enabled_ui(is_enabled, |ui| {
        let hint = "Above 0, crowded places are cheap to cross; below 0, dear";
        slider(ui, "α", hint, scene.alpha_mut(), -2.0..=3.0);
    });
}

pub(crate) fn p_slider(ui: &mut Ui, p: &mut f64) {
    let hint = "A small p listens to all neighbours; a large p only to the best, like Dijkstra";
    log_slider(ui, "p", hint, p, 0.5..=16.0);
}
