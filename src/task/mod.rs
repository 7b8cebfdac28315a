//! One call from points to an answer. Each public call is a method of [`Stages`], which the window and
//! the commands call too, with their own cache and a watcher.

mod area;
mod cache;
mod chosen_graph;
mod cropping;
mod depth;
mod distances;
mod footprint;
mod girth;
mod input;
mod isolines;
mod labels;
mod legs;
mod maps;
mod matrix;
mod new_points;
mod outliers;
mod places;
mod route;
mod selection_text;
mod setup;
mod solves;
mod stages;
mod steps;
mod surface;
mod warnings;

pub(crate) use cache::{Cache, Stamp, Stamped, stamp_of};
pub(crate) use cropping::{after_step, required_field};
pub(crate) use footprint::{Footprint, Tally};
pub(crate) use labels::KeyedClassifier;
pub(crate) use legs::{Legs, RouteQuestion};
pub(crate) use maps::{MOST_MISFIT, MapQuestion, Maps};
pub(crate) use matrix::MatrixPlan;
pub(crate) use selection_text::SELECTIONS;
pub(crate) use solves::{NeckChoice, Question, Run};
pub(crate) use stages::{EdgeFile, Stages, TimedGraph};
pub(crate) use surface::Measurable;
pub(crate) use warnings::scaling_warning;

pub use area::{Area, find_area};
pub(crate) use chosen_graph::Goal;
pub use cropping::crop;
pub use depth::{DepthOptions, find_depth};
pub use distances::{
    DistanceOptions, Distances, LengthOptions, Origin, find_distances, find_lengths,
};
pub use girth::{Girth, find_girth};
pub use input::Input;
pub use isolines::{Isoline, find_isolines};
pub use labels::{LabelMethod, LabelOptions, Labelling, Priors, find_labels};
pub use maps::{UnrollOptions, Unrolled, unroll};
pub use matrix::{LengthMatrix, Pairs, find_matrix};
pub use new_points::{LabelPredictor, MapPlacer, OutlierScorer};
pub use outliers::{OutlierOptions, find_outliers};
pub use places::Stop;
pub use route::{Route, find_route};
pub use setup::{Setup, find_graph};
pub use steps::{Selection, Step};
