//! Merged cells, of which only the first holds the value.

use calamine::{Data, Dimensions, Range, Sheets};
use quick_xml::events::{BytesStart, Event};
use std::io::{BufReader, Cursor, Read, Seek};
use zip::ZipArchive;

/// Gives each of a merged cell's rows its value. One that runs across, as a title does, stays one cell.
pub(super) fn fill_rows<R: Read + Seek>(
    cells: &mut Range<Data>,
    book: &mut Sheets<R>,
    bytes: &[u8],
    sheet: &str,
) {
    // Looking for them reads the sheet again.
    if cells.cells().all(|(.., cell)| *cell != Data::Empty) {
        return;
    }
    let merged = match book {
        Sheets::Xlsx(book) => book.merge_cells_by_sheet_name(sheet).ok(),
        Sheets::Xlsb(book) => book.merge_cells_by_sheet_name(sheet).ok(),
        Sheets::Xls(book) => book.merge_cells_by_sheet_name(sheet).ok(),
        Sheets::Ods(_) => in_open_document(bytes, sheet),
    };
    let (last_row, _) = cells.end().unwrap_or_default();
    for Dimensions { start, end } in merged.unwrap_or_default() {
        if let Some(value) = cells.get_value(start).cloned() {
            for row in start.0 + 1..=end.0.min(last_row) {
                // In ODS, pandas overstates how far they run.
                if cells.get_value((row, start.1)) != Some(&Data::Empty) {
                    break;
                }
                cells.set_value((row, start.1), value.clone());
            }
        }
    }
}

/// calamine does not give these.
fn in_open_document(bytes: &[u8], sheet: &str) -> Option<Vec<Dimensions>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).ok()?;
    let mut xml =
        quick_xml::Reader::from_reader(BufReader::new(archive.by_name("content.xml").ok()?));
    let (mut merged, mut buffer) = (Vec::new(), Vec::new());
    let (mut is_wanted, mut row, mut next_row, mut column) = (false, 0u32, 0u32, 0u32);
    loop {
        buffer.clear();
        let tag = match xml.read_event_into(&mut buffer).ok()? {
            Event::Start(tag) | Event::Empty(tag) => tag,
            Event::Eof => return Some(merged),
            _ => continue,
        };
        let count = |name: &str| {
            attribute(&tag, name)
                .and_then(|text| text.parse().ok())
                .unwrap_or(1u32)
        };
        match tag.name().as_ref() {
            "table:table" => {
                is_wanted = attribute(&tag, "table:name").as_deref() == Some(sheet);
                next_row = 0;
            }
            "table:table-row" => {
                (row, column) = (next_row, 0);
                next_row = row.saturating_add(count("table:number-rows-repeated"));
            }
            "table:table-cell" | "table:covered-table-cell" if is_wanted => {
                let height = count("table:number-rows-spanned");
                if height > 1 {
                    merged.push(Dimensions::new(
                        (row, column),
                        (row.saturating_add(height - 1), column),
                    ));
                }
                column = column.saturating_add(count("table:number-columns-repeated"));
            }
            _ => {}
        }
    }
}

fn attribute(tag: &BytesStart<'_>, name: &str) -> Option<String> {
    let found = tag.try_get_attribute(name).ok()??;
    Some(quick_xml::escape::unescape(&found.value).ok()?.into_owned())
}
