//! The options that the solving commands share.

use super::graph::GraphOptions;
use super::input::InputOptions;
use super::picture::PictureOptions;
use crate::cli::values::one_of;
use crate::io::Join;
use clap::Args;
use std::path::PathBuf;

/// What every command that solves takes.
#[derive(Args)]
pub(crate) struct Common {
    #[command(flatten)]
    pub(crate) files: FileOptions,
    #[command(flatten)]
    pub(crate) graph: GraphOptions,
    #[command(flatten)]
    pub(crate) figure: PictureOptions,
}

/// What is read, and what is written.
#[derive(Args)]
pub(crate) struct FileOptions {
    #[command(flatten)]
    pub(crate) input: InputOptions,
    /// Results (.csv, .ply, .npy), a figure (.png, .svg, .pdf, .gif) or the scene (.peikonal); may
    /// be repeated
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Vec<PathBuf>,
    /// Add the input's other columns, such as the rows' names, after the results
    #[arg(long)]
    pub(crate) keep_columns: bool,
    /// The true classes: a column's name or number, or a file [default: the column that looks like them]
    #[arg(long, value_name = "COLUMN|FILE", help_heading = "Input")]
    pub(crate) truth: Option<String>,
    /// How a file of labels finds its rows [default: auto, which is by name if it names them]
    #[arg(long, value_name = "HOW", value_parser = one_of::<Join>(&["auto", "name", "position"]), help_heading = "Input")]
    pub(crate) join: Option<Join>,
}
