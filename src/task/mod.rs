//! One call from points to an answer. The window and the commands go through the same [`Stages`].

mod cache;
mod depth;
mod distances;
mod footprint;
mod input;
mod labels;
mod new_points;
mod outliers;
mod setup;
mod solves;
mod stages;

pub(crate) use cache::{Cache, Stamp, Stamped, stamp_of};
pub(crate) use footprint::{Footprint, Tally};
pub(crate) use labels::KeyedClassifier;
pub(crate) use solves::{NeckChoice, Question, Run};
pub(crate) use stages::{EdgeFile, Stages, TimedGraph};

pub use depth::{DepthOptions, find_depth};
pub use distances::{
    DistanceOptions, Distances, LengthOptions, Origin, find_distances, find_lengths,
};
pub use input::Input;
pub use labels::{LabelMethod, LabelOptions, Labelling, Priors, find_labels};
pub use new_points::{LabelPredictor, OutlierScorer};
pub use outliers::{OutlierOptions, find_outliers};
pub use setup::{Setup, find_graph};
