//! Which columns of a table are the coordinates, the colours and the classes.

mod assemble;
mod classes;
mod colours;
mod coordinates;
mod named_table;
mod requested;
mod unnamed;

pub(super) use assemble::into_dataset;
