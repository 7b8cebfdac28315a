//! A scene's results, measurements and lines as files.

mod lines;
mod measurements;
mod results;

pub(crate) use lines::{write_isolines, write_paths};
pub(crate) use measurements::write_measurements;
pub(crate) use results::{Export, Keep, require_csv, write_suspects, write_what_is_left};
