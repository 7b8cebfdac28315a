//! Groups of options, and what each does to a scene. An option that is not given leaves the scene
//! as it is.

mod classify;
mod common;
mod cut;
mod depth;
mod distance;
mod given;
mod graph;
mod input;
mod lengths;
mod measures;
mod necks;
mod picture;
mod steps;

pub(super) use classify::{ClassifyOptions, MethodOptions};
pub(super) use common::{Common, FileOptions};
pub(super) use cut::CutOptions;
pub(super) use depth::DepthOptions;
pub(super) use distance::DistanceOptions;
pub(super) use given::{given, set};
pub(super) use graph::{FEATURES, GraphOptions};
pub(super) use input::InputOptions;
pub(super) use lengths::LengthOptions;
pub(super) use measures::MeasureOptions;
pub(super) use necks::NeckOptions;
pub(super) use picture::{PROJECTIONS, PictureOptions};
