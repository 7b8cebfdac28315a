//! Which columns of a table are the coordinates, the colours, the classes and the names.

mod assemble;
mod bookkeeping;
mod classes;
mod colours;
mod coordinates;
mod earth;
mod meaning;
mod named_table;
mod requested;
mod row_names;
mod unnamed;

pub(super) use assemble::{chosen_before_version_3, into_dataset};
