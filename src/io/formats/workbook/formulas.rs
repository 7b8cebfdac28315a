//! Formulas that a program wrote, and that no spreadsheet has calculated since.

use calamine::{Data, Range, Reader, Sheets};
use std::collections::BTreeMap;
use std::io::{Cursor, Read, Seek};
use zip::ZipArchive;

/// Empties the cells of such formulas, and gives the names of their columns. Some programs store
/// no value for them, and others 0.
pub(super) fn clear_uncalculated<R: Read + Seek>(
    cells: &mut Range<Data>,
    book: &mut Sheets<R>,
    bytes: &[u8],
    sheet: &str,
) -> Vec<String> {
    let awaits_calculation = awaits_calculation(bytes);
    let is_a_blank = |cell: &Data| match cell {
        Data::Empty => true,
        Data::String(text) => text.is_empty(),
        Data::Float(0.0) | Data::Int(0) => awaits_calculation,
        _ => false,
    };
    // Looking for formulas reads the sheet again.
    if !cells.cells().any(|(.., cell)| is_a_blank(cell)) {
        return Vec::new();
    }
    let formulas = book.worksheet_formula(sheet).unwrap_or_default();
    let (top, left) = formulas.start().unwrap_or_default();
    let mut rows_by_column: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
    for (row, column, _) in formulas.used_cells() {
        let place = (top + row as u32, left + column as u32);
        if cells.get_value(place).is_some() {
            rows_by_column.entry(place.1).or_default().push(place.0);
        }
    }
    let mut names = Vec::new();
    for (column, rows) in rows_by_column {
        if rows
            .iter()
            .filter_map(|&row| cells.get_value((row, column)))
            .all(is_a_blank)
        {
            let mut above = (0..rows[0])
                .rev()
                .filter_map(|row| cells.get_value((row, column)));
            let heading = above.find(|cell| matches!(cell, Data::String(_)));
            names.push(heading.map_or_else(|| format!("column {}", column + 1), Data::to_string));
            for row in rows {
                cells.set_value((row, column), Data::Empty);
            }
        }
    }
    names
}

/// Whether the workbook asks to be calculated on opening, which one that a spreadsheet saved does not.
fn awaits_calculation(bytes: &[u8]) -> bool {
    let mut settings = String::new();
    if let Ok(mut archive) = ZipArchive::new(Cursor::new(bytes))
        && let Ok(mut part) = archive.by_name("xl/workbook.xml")
    {
        part.read_to_string(&mut settings).ok();
    }
    settings.contains("fullCalcOnLoad=\"1\"") || settings.contains("fullCalcOnLoad=\"true\"")
}
