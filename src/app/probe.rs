//! For driving the window from a script: when `PEIKONAL_UI_DUMP` names a file, every frame writes
//! what a screen reader would see to it as JSON, with each widget's place in pixels.

use eframe::egui::{self, accesskit};
use serde_json::{Value, json};
use std::collections::HashMap;
use std::path::PathBuf;

struct Probe {
    path: PathBuf,
}

pub(crate) fn install_if_asked(context: &egui::Context) {
    if let Some(path) = std::env::var_os("PEIKONAL_UI_DUMP") {
        context.enable_accesskit();
        context.add_plugin(Probe { path: path.into() });
    }
}

impl egui::Plugin for Probe {
    fn debug_name(&self) -> &'static str {
        "probe"
    }

    fn output_hook(&mut self, context: &egui::Context, output: &mut egui::FullOutput) {
        let Some(update) = &output.platform_output.accesskit_update else {
            return;
        };
        let dump = json!({
            "frame": context.cumulative_frame_nr(),
            "busy": update.nodes.iter().any(|(_, node)| node.is_busy()),
            "widgets": widgets(update, f64::from(output.pixels_per_point)),
        });
        // Renamed into place, so that a script never reads half a dump.
        let partial = self.path.with_extension("partial");
        if std::fs::write(&partial, dump.to_string()).is_ok() {
            std::fs::rename(&partial, &self.path).ok();
        }
    }
}

/// In reading order, which puts dialogs and menus after what they cover.
fn widgets(update: &accesskit::TreeUpdate, pixels_per_point: f64) -> Vec<Value> {
    let Some(tree) = &update.tree else {
        return Vec::new();
    };
    let nodes: HashMap<_, _> = update.nodes.iter().map(|(id, node)| (*id, node)).collect();
    let mut pending = vec![tree.root];
    let mut widgets = Vec::new();
    while let Some(node) = pending.pop().and_then(|id| nodes.get(&id)) {
        pending.extend(node.children().iter().rev());
        if node.role() != accesskit::Role::TextRun
            && let Some(area) = node.bounds()
        {
            let edges = [area.x0, area.y0, area.x1, area.y1];
            widgets.push(json!({
                "role": format!("{:?}", node.role()),
                "label": node.label(),
                "name": node.label().or(node.value()),
                "value": node.value(),
                "area": edges.map(|edge| edge * pixels_per_point),
            }));
        }
    }
    widgets
}
