//! The body of an ASCII PLY file.

use super::element::{Element, FaceList, up_to_last_faces};
use super::header::Header;
use crate::Progress;
use crate::io::polygons::Polygons;
use crate::io::read_error::{ReadResult, ensure_format};
use crate::io::text::{END_PADDING, Line, lines, number_on};
use crate::words::{count, quoted};
use std::str::SplitAsciiWhitespace;

const ROWS_PER_REPORT: u64 = 4096;

/// Fills `columns` from the vertices, and returns the faces and warnings.
pub(super) fn read(
    header: &Header,
    body: &[u8],
    columns: &mut [Vec<f64>],
    progress: &Progress,
) -> ReadResult<(Polygons, Vec<String>)> {
    let text = String::from_utf8_lossy(body);
    let data_lines = lines(text.trim_end_matches(END_PADDING)).filter(is_data);
    let needed = header.elements[..=header.vertex_place].iter();
    let rows = total_rows(needed.filter(|element| !element.properties.is_empty()));
    let lines_for_rows = data_lines.clone().take(rows as usize).count() as u64;
    let mut body = Body {
        header,
        lines: data_lines,
        line: 0,
        words: "".split_ascii_whitespace(),
        rows_share_lines: lines_for_rows < rows,
        first_overlong_line: None,
        items: Vec::new(),
        polygons: Polygons::default(),
    };
    for element in header.before_vertices() {
        body.read_element(element, &mut [], progress)?;
    }
    body.read_element(header.vertices(), columns, progress)?;
    let mut warnings = body.warnings();
    for element in up_to_last_faces(header.after_vertices()) {
        // The points are whole, so damage here loses only the faces.
        if body.read_element(element, &mut [], progress).is_err() {
            progress.check()?;
            warnings.push(format!(
                "the faces are damaged on line {}, and were left out; export the file again",
                body.line
            ));
            return Ok((Polygons::default(), warnings));
        }
    }
    Ok((body.polygons, warnings))
}

fn is_data(line: &Line<'_>) -> bool {
    let text = line.text.trim_ascii_start();
    !text.is_empty() && !text.starts_with("comment")
}

fn total_rows<'a>(elements: impl Iterator<Item = &'a Element>) -> u64 {
    elements.fold(0, |rows: u64, element| rows.saturating_add(element.rows))
}

/// The body, as far as it has been read.
struct Body<'a, L> {
    header: &'a Header,
    lines: L,
    /// The current line's number in the file, and its unread words.
    line: u32,
    words: SplitAsciiWhitespace<'a>,
    /// With fewer lines than rows, rows share lines. Otherwise each starts its own, and a missing
    /// value shows.
    rows_share_lines: bool,
    first_overlong_line: Option<u32>,
    /// The items of the last list.
    items: Vec<f64>,
    polygons: Polygons,
}

impl<'a, L: Iterator<Item = Line<'a>> + Clone> Body<'a, L> {
    /// Reads all of an element, into `columns` if there are any.
    fn read_element(
        &mut self,
        element: &Element,
        columns: &mut [Vec<f64>],
        progress: &Progress,
    ) -> ReadResult<()> {
        if element.properties.is_empty() {
            return Ok(());
        }
        let faces = element.face_list();
        for row in 0..element.rows {
            let first_line = self.read_row(element, faces, columns)?;
            if !self.rows_share_lines && self.words.next().is_some() {
                ensure_format!(
                    self.line == first_line,
                    "line {first_line} has too few values for the header's {}; \
                     fix it, or export the file again",
                    quoted(&element.name)
                );
                self.first_overlong_line.get_or_insert(first_line);
                self.words = "".split_ascii_whitespace();
            }
            if row % ROWS_PER_REPORT == 0 {
                progress.reach(row as usize)?;
            }
        }
        Ok(())
    }

    /// Returns the line that the row starts on.
    fn read_row(
        &mut self,
        element: &Element,
        faces: Option<FaceList>,
        columns: &mut [Vec<f64>],
    ) -> ReadResult<u32> {
        let mut columns = columns.iter_mut();
        let mut first_line = None;
        for (place, property) in element.properties.iter().enumerate() {
            let value = self.next_number()?;
            first_line.get_or_insert(self.line);
            if property.is_list() {
                self.read_list(value)?;
                if let Some(faces) = faces
                    && faces.property == place
                {
                    faces.add(self.items.iter().copied(), &mut self.polygons);
                }
            } else if let Some(column) = columns.next() {
                column.push(value);
            }
        }
        Ok(first_line.unwrap_or(self.line))
    }

    fn read_list(&mut self, items: f64) -> ReadResult<()> {
        ensure_format!(
            items >= 0.0 && items.fract() == 0.0,
            "line {}: a list cannot have {items} items; export the file again",
            self.line
        );
        self.items.clear();
        for _ in 0..items as u64 {
            let item = self.next_number()?;
            self.items.push(item);
        }
        Ok(())
    }

    fn next_number(&mut self) -> ReadResult<f64> {
        loop {
            if let Some(word) = self.words.next() {
                return number_on(self.line, word);
            }
            let Some(line) = self.lines.next() else {
                let found = format!("the data ends on line {}", self.line);
                return Err(self.header.cut_short(&found));
            };
            self.line = line.number.saturating_add(self.header.lines);
            self.words = line.text.split_ascii_whitespace();
        }
    }

    /// What was odd, once the vertices are read.
    fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        if let Some(line) = self.first_overlong_line {
            warnings.push(format!(
                "line {line} has more values than the header declares; the extra ones were left out"
            ));
        }
        let later_rows = total_rows(self.header.after_vertices().iter());
        let later_lines = self.lines.clone().count() as u64;
        if !self.rows_share_lines && later_lines != later_rows {
            warnings.push(format!(
                "after the points come {} lines where the header declares {}; \
                 only the {} declared points were read",
                count(later_lines),
                count(later_rows),
                count(self.header.vertices().rows)
            ));
        }
        warnings
    }
}
