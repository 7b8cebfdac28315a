//! Reading the points, and remembering what each file held.

use crate::cloud::{Cloud, Field};
use crate::error::{ensure, invalid};
use crate::graph::Waypoint;
use crate::io::{self, Dataset, Fingerprint, ReadOptions};
use crate::scene::file::Fingerprints;
use crate::scene::{Data, FileRef, PointSource, Scene};
use crate::task::{Footprint, Stamped, Step, Tally, after_step, required_field};
use crate::words::{count, listed, quoted};
use crate::{Progress, Result, Warning, WarningKind};
use std::sync::Arc;
use std::time::Instant;

pub(crate) struct LoadedData {
    pub(crate) dataset: Arc<Dataset>,
    pub(crate) name: String,
    pub(crate) seconds: f64,
    /// The data as it was read, if this is a part of it.
    whole: Option<Stamped<Self>>,
    feature_warnings: Vec<Warning>,
}

impl LoadedData {
    /// Of a large scan, `show` is first given a thin sample.
    pub(super) fn load(
        input: &PointSource,
        options: &ReadOptions,
        progress: &Progress,
        show: Option<&dyn Fn(Dataset)>,
    ) -> Result<Self> {
        let started = Instant::now();
        let dataset = match *input {
            PointSource::Shape {
                shape,
                points,
                noise,
                seed,
                strays,
            } => {
                let cloud = shape.sample(points, noise, seed)?;
                Dataset::of_cloud(cloud.with_strays(strays, seed)?)
            }
            PointSource::File(ref file) => {
                let options = ReadOptions {
                    skips_unused_nodes: true,
                    ..options.clone()
                };
                io::read_watched(&file.path, &options, progress, show)?
            }
        };
        Ok(Self {
            seconds: started.elapsed().as_secs_f64(),
            ..Self::new(dataset, input)
        })
    }

    pub(super) fn new(dataset: Dataset, input: &PointSource) -> Self {
        Self {
            dataset: Arc::new(dataset),
            name: input.title(),
            seconds: 0.0,
            whole: None,
            feature_warnings: Vec::new(),
        }
    }

    /// With a further field from each of the scene's files of them.
    pub(super) fn with_more_fields(
        &self,
        data: &Data,
        read: &mut FilesRead,
        progress: &Progress,
    ) -> Result<Self> {
        let mut dataset = Dataset::clone(&self.dataset);
        for file in &data.more_fields {
            let name = file.column_name();
            let found = io::read_field(&file.path, name, &self.dataset, data.join, progress)?;
            dataset.cloud.fields.push(found.field);
            read.remember(file, found.fingerprint, Vec::from_iter(found.note));
        }
        Ok(self.with_dataset(dataset, None))
    }

    /// What a file of features has rows for, of `whole`. To all else, the rest is cropped away.
    pub(super) fn with_features(
        whole: &Stamped<Self>,
        file: &FileRef,
        read: &mut FilesRead,
        progress: &Progress,
    ) -> Result<Self> {
        let found = io::attach_features(&file.path, &whole.dataset, progress)?;
        read.remember(file, found.fingerprint, found.notes);
        let caution = |fact: &String| WarningKind::Features.says(format!("{} {fact}", file.name()));
        let is_a_part = found.dataset.cloud().len() < whole.cloud().len();
        Ok(Self {
            feature_warnings: found.cautions.iter().map(caution).collect(),
            ..whole.with_dataset(found.dataset, is_a_part.then_some(whole))
        })
    }

    /// Whether the outlier score takes this column of text unasked.
    pub(super) fn scores_by(&self, name: &str) -> bool {
        let cloud = self.cloud();
        let mut spare = cloud.frame.spare_categories.iter();
        spare.any(|&field| cloud.fields[field].name().eq_ignore_ascii_case(name))
    }

    /// For a column that the user says holds the classes.
    pub(super) fn not_scoring_by(&self, name: &str) -> Self {
        let mut dataset = Dataset::clone(&self.dataset);
        let Cloud { frame, fields, .. } = &mut dataset.cloud;
        let is_another = |&field: &usize| !fields[field].name().eq_ignore_ascii_case(name);
        frame.spare_categories.retain(is_another);
        self.with_dataset(dataset, None)
    }

    fn with_dataset(&self, dataset: Dataset, whole: Option<&Stamped<Self>>) -> Self {
        Self {
            dataset: Arc::new(dataset),
            name: self.name.clone(),
            seconds: self.seconds,
            whole: whole.map(|whole| whole.whole.as_ref().unwrap_or(whole).clone()),
            feature_warnings: self.feature_warnings.clone(),
        }
    }

    /// What one more step leaves of this part of `whole`.
    pub(super) fn after(
        &self,
        step: &Step,
        whole: &Stamped<Self>,
        progress: &Progress,
    ) -> Result<Self> {
        let part = after_step(&self.dataset, &self.name, step, progress)?;
        Ok(whole.with_dataset(part, Some(whole)))
    }

    /// With its points multiplied by `factor`, which turns them into `unit`.
    pub(super) fn converted(&self, unit: &str, factor: f64, whole: &Stamped<Self>) -> Self {
        let mut dataset = Dataset::clone(&self.dataset);
        dataset.cloud.convert(unit, factor);
        self.with_dataset(dataset, Some(whole))
    }

    pub(crate) fn whole_cloud(&self) -> &Cloud {
        self.whole.as_deref().unwrap_or(self).cloud()
    }

    /// A network has none unless its file states them.
    pub(crate) fn has_lengths(&self) -> bool {
        self.cloud().dimensions() > 0 || self.dataset.has_stated_lengths()
    }

    pub(crate) fn is_cropped_away(&self, row: usize) -> bool {
        self.cloud().index_of_row(row).is_none() && self.whole_cloud().index_of_row(row).is_some()
    }

    pub(crate) fn cloud(&self) -> &Cloud {
        &self.dataset.cloud
    }

    /// The point that a row of the input became. `what` says what the row was meant as.
    pub(crate) fn index_of(&self, row: usize, what: &str) -> Result<usize> {
        if let Some(index) = self.cloud().index_of_row(row) {
            return Ok(index);
        }
        let name = &self.name;
        let rows = self.dataset.row_count();
        ensure!(
            !self.is_cropped_away(row),
            "{what} {row} is a row of {name} that was cropped or thinned away; use another"
        );
        ensure!(
            self.dataset.unused_rows == 0,
            "{what} {row} is a number that no edge of {name} uses; use one that does, such as {}",
            self.cloud().row(0)
        );
        ensure!(
            row >= rows,
            "{what} {row} is a row of {name} that was skipped for having no coordinates, or as withheld; \
             use another"
        );
        Err(invalid!(
            "{what} {row} is out of range: {name} has {} rows; use a row from 0 to {}",
            count(rows),
            rows - 1
        ))
    }

    /// As the file has them.
    pub(crate) fn coordinates_of(&self, at: Waypoint) -> Vec<f64> {
        let cloud = self.cloud();
        let coordinate = |axis: usize| at.blend(|point| cloud.written_point(point)[axis]);
        (0..cloud.written_names().len()).map(coordinate).collect()
    }

    /// The points of those rows that were not cropped away.
    pub(super) fn points_left(&self, rows: &[usize], what: &str) -> Result<Vec<usize>> {
        let left = rows.iter().filter(|&&row| !self.is_cropped_away(row));
        left.map(|&row| self.index_of(row, what)).collect()
    }

    /// From a list of rows' numbers or names, or from one name with commas in it. A number is a
    /// row, unless it is past the last one and is some row's name.
    pub(crate) fn rows_typed(&self, list: &str) -> Result<Vec<usize>> {
        let is_a_name = |word: &str| !self.whole_cloud().points_named(word).is_empty();
        let number = |word: &str| word.trim().parse::<usize>().ok();
        if !list.split(',').all(|word| number(word).is_some()) && is_a_name(list) {
            return Ok(vec![self.row_named(list)?]);
        }
        let row = |word: &str| match number(word) {
            Some(row) if row < self.dataset.row_count() || !is_a_name(word) => Ok(row),
            _ => self.row_named(word),
        };
        list.split(',').map(row).collect()
    }

    /// The row of the one point that has this name.
    fn row_named(&self, name: &str) -> Result<usize> {
        let cloud = self.whole_cloud();
        match cloud.points_named(name)[..] {
            [point] => Ok(cloud.row(point)),
            [] => {
                let mut alike = cloud.search_names(name);
                if alike.is_empty() {
                    alike.extend(0..cloud.len());
                }
                let examples = alike.into_iter().take(3);
                let examples = examples.filter_map(|point| cloud.name_of(point));
                Err(invalid!(
                    "no row of {} is named {}; use a row's number, or a name such as {}",
                    self.name,
                    quoted(name),
                    listed(examples.map(|name| quoted(&name)))
                ))
            }
            ref points => Err(invalid!(
                "several rows of {} are named {}; use the number of one: {}",
                self.name,
                quoted(name),
                listed(points.iter().map(|&point| cloud.row(point).to_string()))
            )),
        }
    }

    pub(crate) fn field(&self, name: &str) -> Result<&Field> {
        required_field(self.cloud(), &self.name, name)
    }

    pub(crate) fn warnings(&self) -> Vec<Warning> {
        let mut warnings = reading_warnings(&self.name, self.dataset.warnings());
        warnings.extend(self.feature_warnings.clone());
        warnings
    }
}

/// Where the user's unit stands in place of another that the file names.
pub(super) fn renaming_warning(data: &Data, cloud: &Cloud) -> Option<Warning> {
    let (named, own) = (data.unit.as_deref()?, cloud.unit()?);
    let fact =
        format!("The file says {own}, and its lengths are called {named} without being converted");
    (named != own && cloud.factor_to(named) != Some(1.0)).then(|| WarningKind::Reading.says(fact))
}

fn reading_warnings(file: &str, notes: &[String]) -> Vec<Warning> {
    let with_name = |note: &String| WarningKind::Reading.says(format!("{file}: {note}"));
    notes.iter().map(with_name).collect()
}

impl Footprint for LoadedData {
    fn add_to(&self, tally: &mut Tally) {
        let cloud = self.cloud();
        tally.add::<f64>(cloud.len() * (cloud.dimensions() + cloud.fields().len() + 1));
        tally.add::<f64>(cloud.attached.as_ref().map_or(0, |features| features.len()));
    }
}

struct FileRead {
    file: FileRef,
    held: Fingerprint,
    /// What had to be guessed.
    notes: Vec<String>,
}

/// The input, and the files of labels and edges that were read beside it.
#[derive(Default)]
pub(super) struct FilesRead {
    files: Vec<FileRead>,
    /// About the input.
    pub(super) decided: ReadOptions,
}

impl FilesRead {
    pub(super) fn remember(&mut self, file: &FileRef, held: Fingerprint, notes: Vec<String>) {
        self.files.retain(|known| known.file.path != file.path);
        let file = file.clone();
        self.files.push(FileRead { file, held, notes });
    }

    /// Those that the scene still names.
    fn used_by<'a>(&'a self, scene: &'a Scene) -> impl Iterator<Item = &'a FileRead> {
        let named = scene.files();
        let is_named = move |read: &&FileRead| named.iter().any(|file| file.path == read.file.path);
        self.files.iter().filter(is_named)
    }

    pub(super) fn fingerprints(&self, scene: &Scene) -> Fingerprints {
        let held = self
            .used_by(scene)
            .map(|read| (read.file.path.clone(), read.held));
        Fingerprints {
            files: held.collect(),
            decided: self.decided.clone(),
        }
    }

    /// What was guessed about each file, and whether it is not what the scene was saved with.
    pub(super) fn warnings(&self, scene: &Scene) -> Vec<Warning> {
        let mut warnings = Vec::new();
        for FileRead { file, held, notes } in self.used_by(scene) {
            let name = file.name();
            warnings.extend(reading_warnings(&name, notes));
            if file.fingerprint.is_some_and(|saved| saved != *held) {
                let fact = format!(
                    "{name} has changed since the scene was saved, so the results may differ"
                );
                warnings.push(WarningKind::ChangedFile.says(fact));
            }
        }
        warnings
    }
}
