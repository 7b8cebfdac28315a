//! A report, and the ways of adding to it that all commands share.

use crate::cloud::Cloud;
use crate::scene::Scene;
use crate::{Remedy, Warning};
use serde_json::Value;
use std::path::Path;

#[derive(Default)]
pub(crate) struct Report {
    pub(crate) json: Value,
    pub(crate) lines: Vec<String>,
    pub(crate) warnings: Vec<Warning>,
}

impl Report {
    pub(crate) fn into_json(mut self) -> String {
        self.json["warnings"] = self.warnings.iter().map(worded).collect();
        let kinds = self.warnings.iter().map(|warning| warning.kind.to_string());
        self.json["warning_kinds"] = kinds.collect();
        self.json.to_string()
    }

    pub(crate) fn add_written(&mut self, path: &Path) {
        self.lines.push(format!("Wrote {}", path.display()));
    }

    pub(crate) fn add_scaling(&mut self, scene: &Scene, cloud: &Cloud) {
        let is_standard = scene.standardises(cloud);
        self.json["scale"] = if is_standard { "standard" } else { "none" }.into();
    }

    /// Aligns the first column to the left, and the others to the right.
    pub(super) fn add_table(&mut self, rows: &[Vec<String>]) {
        for row in rows {
            let mut line = String::new();
            for (column, text) in row.iter().enumerate() {
                let widths = rows.iter().map(|row| row[column].chars().count());
                let width = widths.max().unwrap_or(0);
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

/// The fact, and the options that give its remedy.
pub(crate) fn worded(warning: &Warning) -> String {
    let Some(remedy) = &warning.remedy else {
        return warning.to_string();
    };
    let advice = match remedy {
        Remedy::KeepRaw => "--scale none keeps them raw",
        Remedy::Standardise => "--scale standard evens them out",
        Remedy::RawFeatures => "compare with --features raw",
        Remedy::Euclidean => "use --metric euclidean for those",
        Remedy::UsualAlpha => "set another (--alpha) if you wish",
        Remedy::NoCentring => "turn that off (--centre no) if you wish",
        Remedy::ExactNeighbours => "--neighbours exact finds all, more slowly",
        Remedy::Connect => "--connect joins them",
        Remedy::KeepLargestPiece => "--keep piece:largest leaves those out",
        Remedy::MoreNeighbours {
            is_standardised, ..
        } => match is_standardised {
            true => "about 100 are robust (--knn 100 --kernel uniform --scale standard)",
            false => "about 100 are robust (--knn 100 --kernel uniform)",
        },
        Remedy::FollowTheSurface => "--along-surface follows it",
        Remedy::KeepSeams => "--keep-seams leaves them open",
        Remedy::UseTheFaces => "leave out --ignore-faces",
        Remedy::CutNecks(_) => {
            "--cut-neck ROW or --real-neck ROW decides one, and --cut-necks cuts all"
        }
        Remedy::ForgetNecks(_) => "the report lists each neck's row",
        Remedy::MarksAreClasses => "--unlabelled none makes it a class",
    };
    format!("{warning}; {advice}")
}
