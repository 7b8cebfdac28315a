//! A scene before version 3 stores nothing of how its file was read. This finds what was decided
//! then, as ordinary options, so that no reader needs to know of it.

use super::bytes::{extension, read_file};
use super::options::ReadOptions;
use super::read_error::ReadResult;
use super::reader::Contents;
use super::table::Table;
use super::{columns, formats, network};
use crate::{Progress, Result};
use std::path::Path;

/// What a scene would store today. Choices that no scene stores are made in `options` themselves.
pub(crate) fn decided_before_version_3(
    path: &Path,
    options: &mut ReadOptions,
    progress: &Progress,
) -> Result<ReadOptions> {
    options.accounting.get_or_insert(false);
    options.takes_sets_as_stored = true;
    options.keeps_unused_nodes = true;
    if path.is_dir() {
        return Ok(ReadOptions::default());
    }
    let bytes = read_file(path, progress)?;
    decided_about(bytes, &extension(path), options, progress).map_err(|error| error.in_file(path))
}

/// Whether this file of edges says which way they run in a manner that was not understood then.
pub(crate) fn ran_one_way_before_version_6(path: &Path, progress: &Progress) -> bool {
    let parse =
        |bytes| formats::parse(bytes, &extension(path), &ReadOptions::default(), progress).ok();
    match read_file(path, progress).ok().and_then(parse) {
        Some(Contents::Table(table)) => network::ran_one_way(&table),
        _ => false,
    }
}

fn decided_about(
    bytes: Vec<u8>,
    extension: &str,
    options: &mut ReadOptions,
    progress: &Progress,
) -> ReadResult<ReadOptions> {
    let table_by = |options: &ReadOptions| -> ReadResult<Option<Table>> {
        let options = ReadOptions {
            guesses_as_in_version_4: true,
            ..options.clone()
        };
        match formats::parse(bytes.clone(), extension, &options, progress)? {
            Contents::Table(table) => Ok(Some(table)),
            Contents::Dataset(_) => Ok(None),
        }
    };
    let mut table = table_by(options)?;
    if table.as_ref().is_some_and(formats::has_header_of_numbers) {
        options.header = Some(false);
        table = table_by(options)?;
    }
    match table {
        Some(table)
            if options.columns.is_none() && network::is_plainly_one(&table, extension, options) =>
        {
            options.costs.get_or_insert(false);
            options.undirected.get_or_insert(false);
            Ok(ReadOptions::default())
        }
        Some(table) => Ok(ReadOptions {
            decimal_comma: table.decided.decimal_comma,
            ..columns::chosen_before_version_3(table)?
        }),
        None => Ok(ReadOptions::default()),
    }
}
