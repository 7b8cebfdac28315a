//! A report, and the ways of adding to it that all commands share.

use crate::cloud::Cloud;
use crate::evaluate::Notice;
use crate::scene::Scene;
use serde_json::Value;
use std::path::Path;

#[derive(Default)]
pub(crate) struct Report {
    pub(crate) json: Value,
    pub(crate) lines: Vec<String>,
    pub(crate) warnings: Vec<String>,
}

impl Report {
    pub(crate) fn into_json(mut self) -> String {
        self.json["warnings"] = self.warnings.into();
        self.json.to_string()
    }

    pub(crate) fn add_written(&mut self, path: &Path) {
        self.lines.push(format!("Wrote {}", path.display()));
    }

    /// Warns, and names the options that give the notice's remedy.
    pub(crate) fn warn_of(&mut self, notice: Notice) {
        self.warnings.push(match notice.remedy {
            Some(remedy) => format!("{}; {}", notice.text, remedy.advice),
            None => notice.text,
        });
    }

    pub(crate) fn add_scaling(&mut self, scene: &Scene, cloud: &Cloud) {
        let scale = if scene.standardises(cloud) {
            "standard"
        } else {
            "none"
        };
        self.json["scale"] = scale.into();
    }

    /// Aligns the first column to the left, and the others to the right.
    pub(super) fn add_table(&mut self, rows: &[Vec<String>]) {
        for row in rows {
            let mut line = String::new();
            for (column, text) in row.iter().enumerate() {
                let width = column_width(rows, column);
                if column == 0 {
                    line += &format!("{text:<width$}");
                } else {
                    line += &format!("  {text:>width$}");
                }
            }
            self.lines.push(line);
        }
    }
}

fn column_width(rows: &[Vec<String>], column: usize) -> usize {
    let widths = rows.iter().map(|row| row[column].chars().count());
    widths.max().unwrap_or(0)
}
