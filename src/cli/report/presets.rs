//! The list of presets.

use super::contents::Report;
use crate::scene::presets;
use serde_json::json;

pub(crate) fn presets() -> Report {
    let mut report = Report::default();
    let mut entries = Vec::new();
    for preset in presets::ALL.iter() {
        let line = format!("{:<18} {}", preset.name, preset.note);
        report.lines.push(line);
        entries.push(json!({"name": preset.name, "note": preset.note}));
    }
    report.json["presets"] = entries.into();
    report
}
