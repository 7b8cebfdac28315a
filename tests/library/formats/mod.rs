//! Files as tools and people write them, and as we do.

mod arrays;
mod builders;
mod faces;
mod graphs;
mod images;
mod meanings;
mod ply_files;
mod published_sets;
mod reading;
mod refusals;
pub mod scan_files;
mod scans;
mod surveys;
mod tables;
mod writing;

pub use builders::{THREE_FLOATS, doubles, gzipped, npy, npz, ply, utf16};
