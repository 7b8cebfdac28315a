//! Robust distances, data depth and labels on point clouds, by the p-eikonal equation.
//!
//! A shortest path trusts its best edge, so a few wrong edges wreck it. The p-eikonal equation
//! `Σ_j w[j→i] · max(u_i − u_j, 0)^p = f_i` listens to all of a point's neighbours, and barely moves.
//! It is due to Jeff Calder and Mahmood Ettehad, *Hamilton-Jacobi equations on graphs with
//! applications to semi-supervised learning and data depth*.
//!
//! ```
//! use peikonal::Progress;
//! use peikonal::cloud::Shape;
//! use peikonal::graph::{Graph, Kernel, Metric, Space, random_edges};
//! use peikonal::solve::{EdgeCost, Method, Solver, Sources};
//!
//! let progress = Progress::new();
//! let roll = Shape::SwissRoll.sample(10_000, 0.0, 1)?;
//! let space = Space::new(roll.points(), Metric::Euclidean, &progress)?;
//! let clean = Graph::epsilon_ball(&space, 2.8, Kernel::Uniform, &progress)?;
//! let corrupted = clean.with_added_edges(&random_edges(clean.len(), 50, 1), 1.0)?;
//!
//! let change = |method| -> peikonal::Result<f64> {
//!     let solve = |graph| Solver::new(graph, method)?.solve(&Sources::at([0]), &progress);
//!     Ok(solve(&clean)?.relative_change(&solve(&corrupted)?))
//! };
//! assert!(change(Method::Dijkstra(EdgeCost::InverseWeight))? > 0.4);
//! assert!(change(Method::PEikonal(1.0))? < 0.05);
//! # Ok::<(), peikonal::Error>(())
//! ```
//!
//! [`io`] reads a [`cloud`], [`graph`] joins its points, [`solve`] finds distances, and [`analysis`]
//! turns them into depth, labels and lengths. Results are the same at any thread count. Turn off the
//! default `gui` feature to leave out the window.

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

pub mod io;
pub mod solve;

pub mod analysis;

mod scene;

mod evaluate;

mod view;

mod export;

mod render;

mod figure;

#[cfg(feature = "gui")]
mod app;

mod cli;

pub use cli::run;
pub use error::{Error, ErrorKind, Result};
/// The version of `ndarray` that this crate's arrays are from.
pub use ndarray;
pub use progress::Progress;
