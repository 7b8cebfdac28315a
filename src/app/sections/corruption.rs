//! The Corruption section.

use crate::app::widgets::{log_slider, number, row, section, wide_button};
use crate::scene::Scene;
use eframe::egui::Ui;

pub(crate) fn show(ui: &mut Ui, scene: &mut Scene) {
    section(ui, "Corruption");
    let edges = &mut scene.corruption.edges;
    let hint = "Wrong edges between random points; more keeps the ones so far";
    log_slider(ui, "Added edges", hint, edges, 0.0..=2000.0);
    seed_row(ui, &mut scene.seed);
}

pub(crate) fn seed_row(ui: &mut Ui, seed: &mut u64) {
    let hint = "For added edges, candidates and random labels";
    row(ui, "Seed", hint, |ui| {
        number(ui, "Seed", seed);
        if wide_button(ui, "Draw again", "Take the next seed") {
            *seed = seed.wrapping_add(1);
        }
    });
}
