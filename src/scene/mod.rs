//! The scene: one value that holds all that the user chose, and the stages that evaluate it.
//!
//! The window edits a scene, the command line builds one, a preset or a saved file is one, and undo
//! is a stack of them. Points are named by their row in the input, never by their index.

mod data;
mod display;
pub(crate) mod file;
pub(crate) mod presets;
mod tabs;

pub(crate) use data::{Data, FileRef, Input, LabelSource};
pub(crate) use display::*;
pub(crate) use tabs::*;

use crate::graph::Kernel;
use serde::{Deserialize, Serialize};

/// A field that is missing from a stored scene takes its default, so a default must never change
/// without a new format version; see [`file`].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Scene {
    pub(crate) data: Data,
    pub(crate) graph: GraphChoice,
    pub(crate) p: f64,
    pub(crate) density: DensityChoice,
    pub(crate) corruption: Corruption,
    /// For added edges, candidates and drawn labels.
    pub(crate) seed: u64,
    pub(crate) tab: Tab,
    /// Which of the two are solved in Compare and Depth.
    pub(crate) methods: MethodChoice,
    pub(crate) compare: Compare,
    pub(crate) depth: DepthChoice,
    pub(crate) classify: Classify,
    pub(crate) study: StudyChoice,
    pub(crate) picked: Option<usize>,
    pub(crate) display: Display,
    pub(crate) camera: Camera,
    pub(crate) figure: FigureOptions,
}

impl Default for Scene {
    fn default() -> Self {
        Self {
            data: Data::default(),
            graph: GraphChoice::default(),
            p: 1.0,
            density: DensityChoice::default(),
            corruption: Corruption::default(),
            seed: 0,
            tab: Tab::default(),
            methods: MethodChoice::default(),
            compare: Compare::default(),
            depth: DepthChoice::default(),
            classify: Classify::default(),
            study: StudyChoice::default(),
            picked: None,
            display: Display::default(),
            camera: Camera::default(),
            figure: FigureOptions::default(),
        }
    }
}

impl Scene {
    pub(crate) fn of(input: Input) -> Self {
        Self {
            data: Data {
                input,
                ..Data::default()
            },
            ..Self::default()
        }
    }

    /// The choices that give newly opened data a good first picture in the window.
    pub(crate) fn suit(&mut self, dataset: &crate::io::Dataset) {
        let cloud = dataset.cloud();
        // Each candidate costs a solve.
        self.depth.candidates =
            crate::words::round_to((2e7 / (cloud.len() as f64).powi(2)).clamp(1e-5, 0.05), 1);
        if cloud.len() <= 1000 {
            self.depth.candidates = 1.0;
        }
        if cloud.dimensions() > 8 {
            (self.display.projection, self.display.flat) = (Projection::Neighbours, true);
        }
        if cloud.image.is_some() {
            self.data.features = crate::cloud::Features::Gradients;
            let classes = dataset
                .label_column
                .as_ref()
                .and_then(|name| cloud.field(name))
                .map_or(0, |field| field.to_labels().names().len());
            if (2..=100).contains(&classes) {
                (self.tab, self.depth.by_class, self.depth.candidates) =
                    (Tab::Classify, true, self.depth.candidates.max(0.05));
                self.classify.priors = Priors::Truth;
                self.classify
                    .sides
                    .iter_mut()
                    .for_each(|side| side.priors = true);
            }
        }
    }

    /// Each tab has its own α, since distance wants 0 and the others 1.
    pub(crate) fn alpha_mut(&mut self) -> &mut f64 {
        match (self.tab, self.study.kind) {
            (Tab::Depth, _) => &mut self.depth.alpha,
            (Tab::Classify, _) | (Tab::Studies, Study::Trials) => &mut self.classify.alpha,
            (Tab::Compare | Tab::Studies, _) => &mut self.compare.alpha,
        }
    }

    /// Takes from `other` the settings that only the painter reads.
    pub(crate) fn paint_like(&mut self, other: &Self) {
        (self.camera, self.figure) = (other.camera, other.figure.clone());
        (self.display.point_size, self.display.eye_dome) =
            (other.display.point_size, other.display.eye_dome);
    }

    /// The scene without what only the painter reads. While this is unchanged, there is nothing to evaluate.
    pub(crate) fn evaluated_part(&self) -> Self {
        let mut part = self.clone();
        part.paint_like(&Self::default());
        part
    }

    /// The scene without how its results are shown. While this is unchanged, running solves stay useful.
    pub(crate) fn computed_part(&self) -> Self {
        let display = Display {
            grid: self.display.grid.clone(),
            projection: self.display.projection,
            flat: self.display.flat,
            ..Display::default()
        };
        Self {
            display,
            picked: None,
            ..self.evaluated_part()
        }
    }
}

#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Connect {
    /// The input's own edges if it has any, or else a graph chosen from the data.
    #[default]
    Auto,
    Epsilon(f64),
    Nearest(usize),
    Edges(FileRef),
}

#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct GraphChoice {
    pub(crate) connect: Connect,
    /// By default uniform for an ε-ball and gaussian for the k nearest.
    pub(crate) kernel: Option<Kernel>,
    /// Widen the neighbourhoods until the graph is in one piece.
    pub(crate) until_connected: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Estimator {
    #[default]
    Knn,
    Degree,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct DensityChoice {
    pub(crate) estimator: Estimator,
    pub(crate) k: usize,
}

impl Default for DensityChoice {
    fn default() -> Self {
        Self {
            estimator: Estimator::Knn,
            k: 30,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Corruption {
    pub(crate) edges: usize,
    pub(crate) weight: f64,
}

impl Default for Corruption {
    fn default() -> Self {
        Self {
            edges: 0,
            weight: 1.0,
        }
    }
}
