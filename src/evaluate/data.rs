//! Reading the points and their labels.

use super::cache::{Cache, Stamped};
use super::{Derived, Evaluator, Notice};
use crate::cloud::{Cloud, Labels};
use crate::error::invalid;
use crate::io::{self, Dataset, Fingerprint, ReadOptions};
use crate::scene::file::Fingerprints;
use crate::scene::{FileRef, Input, LabelSource, Scene};
use crate::words::{count, listed, quoted};
use crate::{Progress, Result};
use std::time::Instant;

pub(super) type Key = (Input, ReadOptions);

pub(crate) struct LoadedData {
    pub(crate) dataset: Dataset,
    pub(crate) name: String,
    pub(crate) seconds: f64,
}

impl LoadedData {
    pub(crate) fn cloud(&self) -> &Cloud {
        &self.dataset.cloud
    }

    /// The point that a row of the input became. `what` says what the row was meant as.
    pub(crate) fn index_of(&self, row: usize, what: &str) -> Result<usize> {
        let (name, last) = (&self.name, self.dataset.row_count() - 1);
        self.cloud().index_of_row(row).ok_or_else(|| match row > last {
            true => invalid!(
                "{what} {row} is out of range: {name} has {} rows; use a row from 0 to {last}",
                count(last + 1)
            ),
            false => {
                invalid!("{what} {row} is a row of {name} that was skipped for having no coordinates; use another")
            }
        })
    }
}

#[derive(Default)]
pub(super) struct Caches(Cache<LabelSource, Labels>);

impl Evaluator {
    pub(crate) fn data(
        &mut self,
        scene: &Scene,
        progress: &Progress,
    ) -> Result<Stamped<LoadedData>> {
        let (input, options) = (&scene.data.input, &scene.data.read);
        self.loaded.get((input.clone(), options.clone()), 1, || {
            let started = Instant::now();
            let dataset = match *input {
                Input::Shape {
                    shape,
                    points,
                    noise,
                    seed,
                    strays,
                } => Dataset::of_cloud(
                    shape
                        .sample(points, noise, seed)?
                        .with_strays(strays, seed)?,
                ),
                Input::File(ref file) => io::read(&file.path, options, progress)?,
            };
            (self.derived, self.side_files) = (Derived::default(), Vec::new());
            Ok(LoadedData {
                dataset,
                name: input.title(),
                seconds: started.elapsed().as_secs_f64(),
            })
        })
    }

    /// `None` if the source names none, or is automatic and no column looks like classes.
    pub(crate) fn labels(
        &mut self,
        scene: &Scene,
        source: &LabelSource,
        progress: &Progress,
    ) -> Result<Option<Stamped<Labels>>> {
        let data = self.data(scene, progress)?;
        let column = |name: &String| {
            let others = if data.cloud().fields().is_empty() {
                "none".to_owned()
            } else {
                listed(data.cloud().fields().iter().map(|field| field.name()))
            };
            let missing = || {
                invalid!(
                    "{} has no column {} beside its coordinates, and no file has that name; the other columns are: {others}",
                    data.name,
                    quoted(name)
                )
            };
            data.cloud()
                .field(name)
                .map(|field| field.to_labels())
                .ok_or_else(missing)
        };
        let cache = &mut self.derived.labels.0;
        match (source, &data.dataset.label_column) {
            (LabelSource::None, _) | (LabelSource::Auto, None) => Ok(None),
            (LabelSource::Column(name), _) | (LabelSource::Auto, Some(name)) => {
                cache.get(source.clone(), 2, || column(name)).map(Some)
            }
            (LabelSource::File(file), _) => {
                let read = || {
                    io::read_labels(&file.path, &data.dataset, progress).map(
                        |(labels, fingerprint)| {
                            remember(&mut self.side_files, file, fingerprint, labels)
                        },
                    )
                };
                cache.get(source.clone(), 2, read).map(Some)
            }
        }
    }

    /// The true classes, where something cannot do without them.
    pub(super) fn required_truth(
        &mut self,
        scene: &Scene,
        purpose: &str,
        progress: &Progress,
    ) -> Result<Stamped<Labels>> {
        let missing = || {
            invalid!(
                "{purpose} needs the true classes, and no column of {} looks like them; name a column or a file (--truth)",
                scene.data.input.title()
            )
        };
        self.labels(scene, &scene.data.truth, progress)?
            .filter(|truth| !truth.names().is_empty())
            .ok_or_else(missing)
    }

    fn files_read(&self, scene: &Scene, data: &LoadedData) -> Vec<(FileRef, Fingerprint)> {
        let input = if let Input::File(file) = &scene.data.input {
            Some((file.clone(), data.dataset.fingerprint))
        } else {
            None
        };
        input
            .into_iter()
            .chain(self.side_files.iter().cloned())
            .collect()
    }

    pub(crate) fn fingerprints(&self, scene: &Scene, data: &LoadedData) -> Fingerprints {
        self.files_read(scene, data)
            .into_iter()
            .map(|(file, fingerprint)| (file.path, fingerprint))
            .collect()
    }

    /// The reader's warnings, and the files that are not what the scene was saved with.
    pub(crate) fn file_notices(
        &mut self,
        scene: &Scene,
        progress: &Progress,
    ) -> Result<Vec<Notice>> {
        let data = self.data(scene, progress)?;
        let changed = self
            .files_read(scene, &data)
            .into_iter()
            .filter(|(file, now)| file.fingerprint.is_some_and(|then| then != *now));
        let changed = changed.map(|(file, _)| {
            format!(
                "{} has changed since the scene was saved, so the results may differ",
                file.name()
            )
        });
        Ok(changed
            .chain(
                data.dataset
                    .warnings()
                    .iter()
                    .map(|warning| format!("{}: {warning}", data.name)),
            )
            .map(Notice::from)
            .collect())
    }
}

/// Notes what a file held, and passes on what was read from it.
pub(super) fn remember<T>(
    files: &mut Vec<(FileRef, Fingerprint)>,
    file: &FileRef,
    fingerprint: Fingerprint,
    content: T,
) -> T {
    files.retain(|known| known.0.path != file.path);
    files.push((file.clone(), fingerprint));
    content
}
