//! Points and results as CSV, PLY and NPY.

mod atomic;
mod csv;
mod format;
mod npy;
mod ply;
mod rows;

pub(crate) use self::csv::write_csv_table;
pub(crate) use atomic::write_atomically;
pub(crate) use format::Format;
pub use format::write;
pub(crate) use rows::Rows;
