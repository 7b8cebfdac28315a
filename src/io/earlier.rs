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

/// Fills in what `options` leave open.
pub(crate) fn decide_as_before_version_3(
    path: &Path,
    options: &mut ReadOptions,
    progress: &Progress,
) -> Result<()> {
    let is_said_to_be_a_network = options.costs.is_some() || options.undirected.is_some();
    options.accounting.get_or_insert(false);
    options.takes_sets_as_stored = true;
    options.keeps_unused_nodes = true;
    if path.is_dir() {
        return Ok(());
    }
    let bytes = read_file(path, progress)?;
    let extension = extension(path);
    let table_by = |options: &ReadOptions| -> ReadResult<Option<Table>> {
        Ok(
            match formats::parse(bytes.clone(), &extension, options, progress)? {
                Contents::Table(table) => Some(table),
                Contents::Dataset(_) => None,
            },
        )
    };
    let mut decide = || -> ReadResult<()> {
        let mut table = table_by(options)?;
        if table.as_ref().is_some_and(formats::has_header_of_numbers) {
            options.header = Some(false);
            table = table_by(options)?;
        }
        if let Some(table) = table
            && !is_said_to_be_a_network
            && (options.columns.is_some() || !network::is_plainly_a_list(&table, &extension))
        {
            columns::choose_as_before_version_3(table, options)?;
        }
        Ok(())
    };
    decide().map_err(|error| error.in_file(path))?;
    options.costs.get_or_insert(false);
    options.undirected.get_or_insert(false);
    Ok(())
}
