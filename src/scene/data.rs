//! Where a scene's points come from.

use crate::analysis::Scoring;
use crate::cloud::{Cloud, Features, Scaling, Shape, Training};
use crate::graph::{Metric, NeighbourSearch};
use crate::io::{Fingerprint, Join, ReadOptions};
use crate::task::Step;
use serde::{Deserialize, Serialize};
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering};

#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Data {
    pub(crate) input: PointSource,
    pub(crate) read: ReadOptions,
    /// Files that each give the points one more field, under the file's name.
    pub(crate) more_fields: Vec<FileRef>,
    /// How those, and files of labels, find their rows.
    pub(crate) join: Join,
    /// Taken in order, before anything else.
    pub(crate) steps: Vec<Step>,
    pub(crate) scaling: Scaling,
    pub(crate) features: Features,
    /// It stays attached while other features are tried, so that the points stay the same.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) feature_file: Option<FileRef>,
    pub(crate) training: Training,
    /// By default Euclidean for raw values and principal components, and angular otherwise.
    pub(crate) metric: Option<Metric>,
    pub(crate) neighbours: NeighbourSearch,
    /// The true classes.
    pub(crate) truth: LabelSource,
    /// Of lengths, where the user has said. The points are converted to it from a unit that their file names.
    pub(crate) unit: Option<String>,
    /// Unless the file names the wrong one.
    pub(crate) renames_unit: bool,
}

impl Data {
    pub(crate) fn has_points_of(&self, other: &Self) -> bool {
        self.input == other.input
            && self.read == other.read
            && self.steps == other.steps
            && self.feature_file == other.feature_file
    }

    pub(crate) fn attach_features(&mut self, path: impl Into<PathBuf>) {
        self.feature_file = Some(FileRef::new(path));
        self.features = Features::Attached;
    }

    /// The user's, or else the file's. Standardised columns have none.
    pub(crate) fn unit_of<'a>(&'a self, cloud: &'a Cloud) -> Option<&'a str> {
        let unit = self.unit.as_deref().or(cloud.unit());
        unit.filter(|_| self.scaling != Scaling::Standard)
    }

    /// That of the coordinates as they are written.
    pub(crate) fn written_unit_of<'a>(&'a self, cloud: &'a Cloud) -> Option<&'a str> {
        match cloud.frame.conversion {
            Some(_) => cloud.file_unit(),
            None => self.unit_of(cloud),
        }
    }

    pub(crate) fn scoring(&self) -> Scoring {
        Scoring {
            features: self.features,
            training: self.training,
            metric: self.metric(),
            scaling: self.scaling,
            neighbours: self.neighbours,
        }
    }

    pub(crate) fn metric(&self) -> Metric {
        self.metric.unwrap_or(Metric::suiting(self.features))
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) enum PointSource {
    Shape {
        shape: Shape,
        points: usize,
        noise: f64,
        seed: u64,
        /// Further points, scattered through the shape's bounding box.
        strays: usize,
    },
    File(FileRef),
}

impl Default for PointSource {
    fn default() -> Self {
        Self::shape(Shape::SwissRoll)
    }
}

impl PointSource {
    pub(crate) fn shape(shape: Shape) -> Self {
        let (points, noise) = shape.usual_points_and_noise();
        Self::sampled(shape, points, noise, 0)
    }

    pub(super) fn sampled(shape: Shape, points: usize, noise: f64, strays: usize) -> Self {
        Self::Shape {
            shape,
            points,
            noise,
            seed: 0,
            strays,
        }
    }

    pub(crate) fn as_shape(&self) -> Option<Shape> {
        if let Self::Shape { shape, .. } = self {
            Some(*shape)
        } else {
            None
        }
    }

    pub(crate) fn title(&self) -> String {
        match self {
            Self::Shape { shape, .. } => shape.title().to_owned(),
            Self::File(file) => file.name(),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct FileRef {
    /// In a stored scene, relative to the scene's folder.
    pub(crate) path: PathBuf,
    /// In a stored scene, where the file was, for when only the scene has moved.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) was_at: Option<PathBuf>,
    /// What the file held when the scene was stored.
    #[serde(default)]
    pub(crate) fingerprint: Option<Fingerprint>,
    /// What to call its values, in place of the file's name.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) title: Option<String>,
    /// Differs each time a file is opened, so that opening it again reads it again.
    #[serde(skip, default = "next_opening")]
    opening: u64,
}

fn next_opening() -> u64 {
    static OPENINGS: AtomicU64 = AtomicU64::new(0);
    OPENINGS.fetch_add(1, Ordering::Relaxed)
}

impl FileRef {
    pub(crate) fn new(path: impl Into<PathBuf>) -> Self {
        Self {
            path: path.into(),
            was_at: None,
            fingerprint: None,
            title: None,
            opening: next_opening(),
        }
    }

    /// What its values are called, as a column of the cloud.
    pub(crate) fn column_name(&self) -> String {
        self.title.clone().unwrap_or_else(|| self.name())
    }

    pub(crate) fn name(&self) -> String {
        self.path
            .file_name()
            .unwrap_or(self.path.as_os_str())
            .to_string_lossy()
            .into_owned()
    }
}

#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum LabelSource {
    /// The column that looks like classes, if there is one.
    #[default]
    Auto,
    None,
    Column(String),
    File(FileRef),
}
