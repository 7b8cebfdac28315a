//! One call from points to an answer, with the defaults and the numbers of the commands.

mod depth;
mod distances;
mod input;
mod kept;
mod labels;
mod new_points;
mod outliers;
mod setup;

pub use depth::{DepthOptions, find_depth};
pub use distances::{
    DistanceOptions, Distances, LengthOptions, Origin, find_distances, find_lengths,
};
pub use input::Input;
pub use labels::{LabelMethod, LabelOptions, Labelling, Priors, find_labels};
pub use new_points::{LabelPredictor, OutlierScorer};
pub use outliers::{OutlierOptions, find_outliers};
pub use setup::{Setup, find_graph};
