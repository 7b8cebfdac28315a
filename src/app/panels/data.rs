//! The Data section.

use super::Panel;
use crate::app::commands::Command;
use crate::app::files::Purpose;
use crate::app::widgets::{choice, log_slider, section, segments, wide_button};
use crate::cloud::{Features, Shape};
use crate::scene::{
    Connect, FileRef, Given, Input, LabelSource, Scene, SourceChoice, Tab, presets,
};
use eframe::egui::Ui;

/// An entry of a list, or the entry that asks for a file.
#[derive(PartialEq)]
pub(super) enum OrFile<T> {
    Known(T),
    Browse,
}

impl Panel<'_> {
    pub(super) fn data(&mut self, ui: &mut Ui) {
        section(ui, "Data");
        let shape = self.scene.data.input.as_shape();
        let own_file = shape
            .is_none()
            .then(|| (OrFile::Known(None), self.scene.data.input.title()));
        let shapes = Shape::ALL.map(|shape| (OrFile::Known(Some(shape)), shape.title().to_owned()));
        let mut chosen = OrFile::Known(shape);
        if choice(
            ui,
            "Cloud",
            "A generated shape, or a file of your own",
            &mut chosen,
            own_file
                .into_iter()
                .chain([(OrFile::Browse, "Open a file…".to_owned())])
                .chain(shapes),
        ) {
            match chosen {
                OrFile::Known(Some(shape)) => self.switch_to(shape),
                _ => self.commands.push(Command::Browse(Purpose::Open)),
            }
        }
        if let Input::Shape {
            points,
            noise,
            shape,
            ..
        } = &mut self.scene.data.input
        {
            let (before, most_noise) =
                (*points, if *shape == Shape::SwissRoll { 2.0 } else { 0.4 });
            let resized = log_slider(
                ui,
                "Points",
                "How many points the shape has",
                points,
                200.0..=1e6,
            );
            crate::app::widgets::slider(
                ui,
                "Noise",
                "The deviation of each coordinate, in the shape's units",
                noise,
                0.0..=most_noise,
            );
            if resized {
                let points = *points;
                keep_working_at(self.scene, points, before);
            }
        }
        let Some(outcome) = self.outcome else { return };
        let cloud = outcome.data.cloud();
        if !outcome.data.dataset.preview.columns.is_empty()
            && wide_button(
                ui,
                "Choose columns…",
                "See how the file was read, and choose its columns",
            )
        {
            self.commands.push(Command::Import);
        }
        if cloud.dimensions() > 8 {
            let options = [
                (Features::Raw, "Raw"),
                (Features::Pca, "PCA"),
                (Features::Gradients, "Gradients"),
            ];
            let hint = "What neighbours are measured on. Gradients, the directions of an image's edges, label best; raw pixels are the paper's choice for depth";
            if segments(
                ui,
                "Features",
                hint,
                &mut self.scene.data.features,
                &options[..2 + usize::from(cloud.image.is_some())],
            ) && matches!(self.scene.graph.connect, Connect::Epsilon(_))
            {
                self.scene.graph.connect = Connect::Auto;
            }
        }
        if self.scene.tab != Tab::Compare && (shape.is_none() || !cloud.fields().is_empty()) {
            let mut chosen = OrFile::Known(match &self.scene.data.truth {
                LabelSource::Auto => outcome
                    .data
                    .dataset
                    .label_column
                    .clone()
                    .map_or(LabelSource::None, LabelSource::Column),
                other => other.clone(),
            });
            let options = [(OrFile::Known(LabelSource::None), "None".to_owned())]
                .into_iter()
                .chain(self.label_sources(&self.scene.data.truth, "", |source| source));
            if choice(
                ui,
                "True classes",
                "A column or file of known classes, to judge labels by or to take depth within",
                &mut chosen,
                options,
            ) {
                match chosen {
                    OrFile::Known(source) => {
                        (self.scene.depth.by_class, self.scene.data.truth) = (
                            self.scene.depth.by_class && source != LabelSource::None,
                            source,
                        )
                    }
                    OrFile::Browse => self.commands.push(Command::Browse(Purpose::Truth)),
                }
            }
        }
    }

    /// The columns, the file in use if there is one, and the entry that asks for another.
    pub(super) fn label_sources<T>(
        &self,
        current: &LabelSource,
        prefix: &str,
        wrap: impl Fn(LabelSource) -> T,
    ) -> Vec<(OrFile<T>, String)> {
        let fields = self
            .outcome
            .iter()
            .flat_map(|outcome| outcome.data.cloud().fields())
            .take(100);
        let columns = fields.map(|field| {
            (
                LabelSource::Column(field.name().to_owned()),
                format!("{prefix}{}", field.name()),
            )
        });
        let file: Option<&FileRef> = if let LabelSource::File(file) = current {
            Some(file)
        } else {
            None
        };
        let known = columns.chain(file.map(|file| (current.clone(), file.name())));
        known
            .map(|(source, name)| (OrFile::Known(wrap(source)), name))
            .chain([(OrFile::Browse, "From a file…".to_owned())])
            .collect()
    }

    /// The shape's own good settings, in the tab that the user is in.
    fn switch_to(&mut self, shape: Shape) {
        let (old, mut new) = (&self.scene, presets::for_shape(shape));
        if new.tab != old.tab && old.tab == Tab::Compare {
            new = Scene::of(Input::shape(shape));
            new.corruption.edges = 10;
        } else if old.tab != Tab::Compare {
            (new.corruption.edges, new.display.surface) = (0, false);
        }
        *self.scene = Scene {
            tab: old.tab,
            study: old.study.clone(),
            figure: old.figure.clone(),
            ..new
        };
    }
}

/// A resized shape keeps its number of neighbours, and lets go of rows that it no longer has.
fn keep_working_at(scene: &mut Scene, points: usize, before: usize) {
    if let Connect::Epsilon(epsilon) = &mut scene.graph.connect {
        *epsilon =
            crate::words::round_to(*epsilon * (before as f64 / points.max(1) as f64).sqrt(), 3);
    }
    if matches!(&scene.compare.sources, SourceChoice::Rows(rows) if rows.iter().any(|&row| row >= points))
    {
        scene.compare.sources = SourceChoice::Auto;
    }
    if let Given::Clicked(classes) = &mut scene.classify.given {
        classes
            .iter_mut()
            .for_each(|class| class.rows.retain(|&row| row < points));
    }
}
