//! The command line. Each command builds a scene, evaluates it as the window would, and reports.

mod arguments;
mod commands;
mod failure;
mod interrupt;
mod job;
mod matrix;
mod options;
mod outputs;
mod program;
mod report;
mod terminal;
mod typed_names;
mod values;

pub use program::{run, run_command, run_with};
