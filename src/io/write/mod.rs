//! Points and results as CSV, PLY and NPY, points also as LAS and LAZ, and lines as CSV, OBJ and DXF.

mod atomic;
mod csv;
mod format;
mod las;
mod las_bytes;
mod las_layout;
mod lines;
mod matrix;
mod npy;
mod ply;
mod rows;

pub(crate) use self::csv::write_csv_table;
pub(crate) use atomic::{folder_of, remove_unfinished_files, write_atomically};
pub use format::write;
pub(crate) use format::{Format, check_name_for_points, write_points};
pub(crate) use lines::{LINE_FORMATS, Polyline, check_name_for_lines, write_lines};
pub(crate) use matrix::{MatrixWriter, bytes_of};
pub(crate) use rows::Rows;
