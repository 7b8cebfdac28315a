//! For driving the window from a script: when `PEIKONAL_UI_DUMP` names a file, every frame writes
//! what a screen reader would see to it as JSON, with each widget's place in pixels.

use eframe::egui::{self, accesskit};
use serde_json::json;
use std::collections::HashMap;
use std::path::PathBuf;

struct Probe {
    path: PathBuf,
}

pub(super) fn install_if_asked(context: &egui::Context) {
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
        let Some(tree) = &output.platform_output.accesskit_update else {
            return;
        };
        let scale = f64::from(output.pixels_per_point);
        let nodes: HashMap<_, _> = tree.nodes.iter().map(|(id, node)| (*id, node)).collect();
        let (mut pending, mut widgets) = (
            Vec::from_iter(tree.tree.as_ref().map(|tree| tree.root)),
            Vec::new(),
        );
        // In reading order, which puts dialogs and menus after what they cover.
        while let Some(node) = pending.pop().and_then(|id| nodes.get(&id)) {
            pending.extend(node.children().iter().rev());
            if let Some(area) = node
                .bounds()
                .filter(|_| node.role() != accesskit::Role::TextRun)
            {
                let area = [area.x0, area.y0, area.x1, area.y1].map(|edge| edge * scale);
                widgets.push(json!({"role": format!("{:?}", node.role()), "label": node.label(), "name": node.label().or(node.value()), "area": area}));
            }
        }
        let dump = json!({"frame": context.cumulative_frame_nr(), "busy": tree.nodes.iter().any(|(_, node)| node.is_busy()), "widgets": widgets});
        let partial = self.path.with_extension("partial");
        std::fs::write(&partial, dump.to_string())
            .and_then(|()| std::fs::rename(&partial, &self.path))
            .ok();
    }
}
