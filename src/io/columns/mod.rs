//! Which columns of a table are the coordinates, the colours, the classes and the names.

mod assemble;
mod bookkeeping;
mod categories;
mod classes;
mod colours;
mod coordinates;
mod earth;
mod gaps;
mod meaning;
mod named_table;
mod requested;
mod row_names;
mod unnamed;
mod usable_rows;

pub(super) use assemble::{chosen_before_version_3, into_dataset};
