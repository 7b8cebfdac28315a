//! A scene's results, measurements and lines as files.

mod details;
mod lines;
mod matrix;
mod measurements;
mod projection;
mod results;

pub(crate) use lines::{write_isolines, write_paths};
pub(crate) use matrix::{check_room_for_matrix, matrix_format, write_matrix};
pub(crate) use measurements::write_measurements;
pub(crate) use projection::write_projection;
pub(crate) use results::{Export, Keep, require_csv, write_suspects, write_what_is_left};
