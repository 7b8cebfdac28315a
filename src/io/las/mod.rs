//! The LAS container, versions 1.0 to 1.4, for both reading and writing. LAZ and COPC are LAS with
//! compressed records, which the `laz` crate unpacks.
//!
//! The header is parsed here because the `las` crate reads only the first extended record, where a
//! coordinate system may be in the second, and takes a stated size on trust.

mod attributes;
mod compression;
mod crs;
mod file;

pub(super) use attributes::{Attribute, attributes};
pub(super) use compression::COMPRESSION;
pub(super) use crs::{WELL_KNOWN_TEXT, survey};
pub(super) use file::{LasFile, Record, at, standard_record_size};
