//! Labels that come in a file of their own.

mod by_name;
mod by_position;
mod cells;
mod file;

pub(crate) use file::{Join, read_field, read_labels};
