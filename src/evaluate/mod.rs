//! A scene in, results out: it turns the scene into questions for the stages of `task`, and adds what
//! only a screen needs.

mod classify;
mod compare;
mod data;
mod depth;
mod evaluator;
#[cfg(test)]
mod fuzz;
mod geometry;
mod given;
mod grid;
mod maps;
mod measurements;
mod neighbours;
mod opening;
mod pacer;
mod placement;
mod results;
mod scene_stages;
mod sources;
mod spacing;
mod studies;
mod study_result;
mod summary;
#[cfg(test)]
mod tests;
mod usual_view;

pub(crate) use crate::task::{Stamp, Stamped};
pub(crate) use classify::{Classification, LabelRun};
pub(crate) use compare::{Comparison, DistanceUnit, MethodRuns};
pub(crate) use data::LoadedData;
pub(crate) use depth::{DepthRun, Depths, MedianSearch, THREE_ALPHAS};
pub(crate) use evaluator::{Answer, Column, Evaluation, Evaluator};
pub(crate) use geometry::Geometry;
pub(crate) use measurements::{Measured, MeasuredArea, MeasuredGirth, Measures, isolines};
pub(crate) use results::{PartialResults, Preview, Results};
pub(crate) use scene_stages::{GraphFacts, USUAL_NEIGHBOURS};
pub(crate) use sources::SourceSet;
pub(crate) use studies::CONE_POINTS;
pub(crate) use study_result::{Cones, Measurements, StudyResult, Sweep, TrialRow};
pub(crate) use summary::ColumnSummary;
