//! Writes a command's files, once its scene is evaluated.

use super::outputs::{Output, OutputKind};
use super::report::Report;
use crate::evaluate::{Answer, Evaluator, Results};
use crate::export::{Export, Keep, write_measurements, write_suspects};
use crate::io::Format;
use crate::scene::{Scene, file};
use crate::view::Outcome;
use crate::{Progress, Result, figure};
use std::path::Path;

pub(super) struct Writer<'a> {
    pub(super) scene: &'a Scene,
    pub(super) answer: &'a Answer,
    /// Which rows go in the files of numbers.
    pub(super) keep: Keep,
    pub(super) keeps_columns: bool,
    pub(super) evaluator: &'a mut Evaluator,
    pub(super) progress: &'a Progress,
}

impl Writer<'_> {
    pub(super) fn write(&mut self, output: &Output, report: &mut Report) -> Result<()> {
        let path = &output.path;
        match output.kind {
            OutputKind::Numbers => self.write_numbers(path)?,
            OutputKind::Measurements => {
                write_measurements(
                    self.scene,
                    &self.answer.data,
                    &self.answer.measurements,
                    path,
                )?;
            }
            OutputKind::Figure => report.json["pixels"] = self.write_figure(path)?.into(),
            OutputKind::Scene => self.write_scene(path)?,
        }
        report.add_written(path);
        Ok(())
    }

    /// Only distances have suspects.
    pub(super) fn write_suspects(&self, path: &Path, report: &mut Report) -> Result<()> {
        if let Results::Compare(comparison) = &self.answer.results {
            write_suspects(self.scene, &self.answer.data, &comparison.suspects(), path)?;
            report.add_written(path);
        }
        Ok(())
    }

    fn write_numbers(&mut self, path: &Path) -> Result<()> {
        let has_positions = (1..=3).contains(&self.answer.data.cloud().dimensions());
        let geometry = if Format::of(path)? == Format::Ply && !has_positions {
            Some(self.evaluator.geometry(self.scene, self.progress)?)
        } else {
            None
        };
        let export = Export {
            scene: self.scene,
            data: &self.answer.data,
            results: &self.answer.results,
            geometry: geometry.as_deref(),
            keeps_columns: self.keeps_columns,
        };
        export.write(path, self.keep, self.progress)
    }

    /// Returns the figure's width and height in pixels.
    fn write_figure(&mut self, path: &Path) -> Result<[usize; 2]> {
        let outcome = Outcome::new(self.evaluator.evaluate(self.scene, self.progress, None)?);
        figure::save(
            &outcome.view,
            self.scene,
            &outcome.fingerprints,
            path,
            self.progress,
        )
    }

    fn write_scene(&mut self, path: &Path) -> Result<()> {
        let fingerprints = self.evaluator.fingerprints(self.scene);
        file::save(self.scene, &fingerprints, path)
    }
}
