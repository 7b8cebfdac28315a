//! Robust distances, data depth and labels on point clouds, by the p-eikonal equation.
//!
//! A shortest path trusts its best edge, so a few wrong edges wreck it. The p-eikonal equation
//! `Σ_j w[j→i] · max(u_i − u_j, 0)^p = f_i` listens to all of a point's neighbours, and barely
//! moves.
//! It is due to Jeff Calder and Mahmood Ettehad, *Hamilton-Jacobi equations on graphs with
//! applications to semi-supervised learning and data depth*.
//!
//! ```
//! use peikonal::solve::{EdgeCost, Method};
//! use peikonal::{DistanceOptions, Progress, cloud::Shape, find_distances};
//!
//! let progress = Progress::new();
//! let dome = Shape::HalfSphere.sample(10_000, 0.0, 1)?;
//! let change_from_wrong_edges = |method| -> peikonal::Result<f64> {
//!     let mut options = DistanceOptions::default();
//!     options.method = method;
//!     let clean = find_distances(&dome, 0, &options, &progress)?;
//!     options.setup.corruption.edges = 50;
//!     let corrupted = find_distances(&dome, 0, &options, &progress)?;
//!     Ok(clean.solution().relative_change(corrupted.solution()))
//! };
//! assert!(change_from_wrong_edges(Method::Dijkstra(EdgeCost::InverseWeight))? > 0.2);
//! assert!(change_from_wrong_edges(Method::PEikonal(1.0))? < 0.01);
//! # Ok::<(), peikonal::Error>(())
//! ```
//!
//! [`find_distances`], [`find_lengths`], [`find_route`], [`find_girth`], [`find_area`], [`find_matrix`],
//! [`unroll`], [`find_depth`], [`find_labels`] and [`find_outliers`] go from points to an answer and its [`Warning`]s in one call, with the app's
//! defaults; [`crop`] cuts the points down first. You can also take their steps yourself:
//! [`io`] reads a [`cloud`], [`graph`] joins its points, [`solve`] finds distances, and
//! [`analysis`] turns them into depth, labels and lengths.
//!
//! Results are the same at any thread count. Turn off the default `gui` feature to leave out the
//! window.

// Scenes hold some things that only the window reads.
#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]

// Each module uses only those above it.
mod error;

mod words;

mod limits;
mod numeric;
mod progress;

pub mod cloud;

pub mod graph;

mod warning;

pub mod io;
pub mod solve;

pub mod analysis;

mod task;

mod scene;

mod skin;

mod evaluate;

mod view;

mod export;

mod render;

mod figure;

#[cfg(feature = "gui")]
mod app;

mod cli;

pub use cli::{run, run_command, run_with};
pub use error::{Error, ErrorKind, Result};
/// The version of `ndarray` that this crate's arrays are from.
pub use ndarray;
pub use progress::Progress;
pub use task::{
    Area, DepthOptions, DistanceOptions, Distances, Girth, Input, Isoline, LabelMethod,
    LabelOptions, LabelPredictor, Labelling, LengthMatrix, LengthOptions, MapPlacer, Origin,
    OutlierOptions, OutlierScorer, Pairs, Priors, Route, Selection, Setup, Step, Stop,
    UnrollOptions, Unrolled, crop, find_area, find_depth, find_distances, find_girth, find_graph,
    find_isolines, find_labels, find_lengths, find_matrix, find_outliers, find_route, unroll,
};
pub use warning::{Remedy, Warning, WarningKind, Weight};

/// Compiles the README's example.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
