//! A scene in, results out: which stage needs which, and the caches.
//!
//! Each stage is cached by its own inputs, so moving p or a source never rebuilds the graph.
//! Nothing here decides a number; that is for `graph` and `analysis`.

mod budget;
mod cache;
mod classify;
mod compare;
mod cropping;
mod data;
mod depth;
mod evaluator;
mod footprints;
#[cfg(test)]
mod fuzz;
mod geometry;
mod given;
mod grid;
mod measurements;
mod necks;
mod notice;
mod pacer;
mod placement;
mod remedies;
mod results;
mod sources;
mod stages;
mod studies;
mod study_result;
mod summary;
#[cfg(test)]
mod tests;
mod usual_view;

pub(crate) use cache::{Stamp, Stamped};
pub(crate) use classify::{Classification, LabelRun};
pub(crate) use compare::{Comparison, DistanceUnit, MethodRuns};
pub(crate) use data::LoadedData;
pub(crate) use depth::{DepthRun, Depths, MedianSearch, THREE_ALPHAS};
pub(crate) use evaluator::{Column, Evaluation, Evaluator};
pub(crate) use geometry::Geometry;
pub(crate) use measurements::Measured;
pub(crate) use notice::{Concern, Notice};
pub(crate) use remedies::scaling_notice;
pub(crate) use results::{PartialResults, Preview, Results};
pub(crate) use stages::{GraphFacts, SourceSet, USUAL_NEIGHBOURS};
pub(crate) use studies::CONE_POINTS;
pub(crate) use study_result::{Cones, Measurements, StudyResult, Sweep, TrialRow};
pub(crate) use summary::ColumnSummary;
