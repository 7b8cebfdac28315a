//! The options that the solving commands share.

use super::graph::GraphOptions;
use super::input::InputOptions;
use super::picture::PictureOptions;
use clap::Args;
use std::path::PathBuf;

/// What every command that solves takes.
#[derive(Args)]
pub(crate) struct Common {
    #[command(flatten)]
    pub(crate) input: InputOptions,
    /// Results (.csv, .ply, .npy), a figure (.png, .svg, .pdf, .gif) or the scene (.peikonal); may
    /// be repeated
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Vec<PathBuf>,
    /// The true classes [default: the column that looks like them]
    #[arg(long, value_name = "COLUMN|FILE", help_heading = "Input")]
    pub(crate) truth: Option<String>,
    #[command(flatten)]
    pub(crate) graph: GraphOptions,
    #[command(flatten)]
    pub(crate) figure: PictureOptions,
}
