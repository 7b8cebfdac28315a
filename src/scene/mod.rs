//! The scene: one value that holds all that the user chose. It computes nothing.
//!
//! The window edits a scene, the command line builds one, a preset or a saved file is one, and undo
//! is a stack of them. Points are named by their row in the input, never by their index.

mod class_colours;
mod data;
mod display;
mod document;
pub(crate) mod file;
mod first_choices;
mod graph;
mod measurement;
mod paths;
pub(crate) mod presets;
mod remedies;
mod row_list;
mod tabs;

pub(crate) use crate::cloud::Up;
pub(crate) use crate::task::{Selection, Step};
pub(crate) use class_colours::class_colour;
pub(crate) use data::{Data, FileRef, LabelSource, PointSource};
pub(crate) use display::{
    Background, Camera, ColourMap, Colouring, Display, DrawAs, FigureOptions, Grid,
    MOST_GRID_COLUMNS, Parameter, Projection, Unit,
};
pub(crate) use document::{Scene, Unsettled};
pub(crate) use graph::{Connect, GraphChoice};
pub(crate) use measurement::{AreaChoice, GirthChoice, Handle, Item, Measurement};
pub(crate) use tabs::{
    Ball, Class, Compare, DepthChoice, Given, MethodChoice, MethodName, Priors, Side, SourceChoice,
    Study, StudyChoice, Suspects, Tab, Units,
};
