//! Matrix Market. Entry (i, j), counted from 1, is the edge from point i − 1 to point j − 1.

use crate::io::links::Edge;
use crate::io::network::edges::{self, checked_edge};
use crate::io::read_error::{ReadError, ReadResult, bad_format, ensure_format};
use crate::io::reader::{Contents, RawFile, Reader};
use crate::io::text::{Line, Records};
use crate::words::{count, quoted};
use crate::{Progress, limits};

pub(super) const READER: Reader = Reader {
    recognises: has_banner,
    parse,
};

const BANNER: &str = "MatrixMarket";
/// A digit and a line ending.
const LEAST_ENTRY_BYTES: usize = 2;

/// What the banner and the line of sizes say.
struct Header {
    /// Every entry is listed, column by column, without its place.
    is_dense: bool,
    /// Only the lower triangle is listed.
    is_symmetric: bool,
    numbers_per_entry: usize,
    len: u64,
    entries: u64,
    size_line: u32,
}

fn has_banner(input: &RawFile<'_>) -> bool {
    let text = input
        .decoded()
        .map_or("", |decoded| decoded.text.trim_start());
    let start = text.trim_start_matches('%').get(..BANNER.len());
    start.is_some_and(|start| start.eq_ignore_ascii_case(BANNER))
}

fn parse(input: &RawFile<'_>) -> ReadResult<Contents> {
    let text = &input.decoded()?.text;
    let progress = input.progress;
    progress.begin("Reading edges", text.len())?;
    let mut records = Records::new(text, ' ');
    let header = Header::read(&mut records, progress)?;
    if limits::at_most(header.entries, limits::EDGES, "edges")? > text.len() / LEAST_ENTRY_BYTES {
        return Err(header.cut_short());
    }
    let mut places = header.dense_places();
    let mut edges = Vec::new();
    for _ in 0..header.entries {
        progress.reach(records.offset())?;
        let line = next_data_line(&mut records)?.ok_or_else(|| header.cut_short())?;
        let numbers = numbers(line, header.numbers_per_entry)?;
        let edge = if header.is_dense {
            let [row, column] = places.next().unwrap_or_default();
            header.edge(row, column, numbers[0])
        } else {
            let weight = numbers.get(2).copied().unwrap_or(1.0);
            header.edge(numbers[0], numbers[1], weight)
        };
        let edge = edge.map_err(|error| error.on_line(line.number))?;
        edges.push(edge);
        if header.is_symmetric {
            edges.push(edge.reversed());
        }
    }
    progress.reach(records.offset())?;
    ensure_format!(
        matches!(next_data_line(&mut records), Ok(None)),
        "holds more than the {} entries that line {} promises; fix the count",
        count(header.entries),
        header.size_line
    );
    Ok(edges::dataset(header.len, edges)?.into())
}

impl Header {
    fn read(records: &mut Records<'_>, progress: &Progress) -> ReadResult<Self> {
        let banner = records.next_line()?.map_or("", |line| line.text);
        let banner = banner.to_lowercase();
        let has = |word: &str| banner.split_whitespace().any(|other| other == word);
        ensure_format!(
            !has("complex") && !has("hermitian") && !has("skew-symmetric"),
            "line 1: a graph's matrix must be real, integer or pattern, and general or symmetric"
        );
        let is_dense = has("array");
        let is_symmetric = has("symmetric");
        progress.reach(records.offset())?;
        let Some(line) = next_data_line(records)? else {
            return Err(bad_format!(
                "has no line with the matrix's size; export it again"
            ));
        };
        let sizes = numbers(line, if is_dense { 2 } else { 3 })?;
        let (rows, columns, size_line) = (sizes[0], sizes[1], line.number);
        ensure_format!(
            rows == columns,
            "line {size_line}: the matrix is {rows} by {columns}, and a graph's is square"
        );
        let len = limits::at_most(rows as u64, limits::POINTS, "points")? as u64;
        let entries = match sizes.get(2) {
            Some(&stated) => stated as u64,
            None if is_symmetric => len * (len + 1) / 2,
            None => len * len,
        };
        let numbers_per_entry = match is_dense {
            true => 1,
            false if has("pattern") => 2,
            false => 3,
        };
        Ok(Self {
            is_dense,
            is_symmetric,
            numbers_per_entry,
            len,
            entries,
            size_line,
        })
    }

    fn cut_short(&self) -> ReadError {
        bad_format!(
            "line {} promises {} entries and the file holds fewer; \
             it was cut short, so copy or export it again",
            self.size_line,
            count(self.entries)
        )
    }

    /// The row and column of each entry of a dense matrix, in the file's order.
    fn dense_places(&self) -> impl Iterator<Item = [f64; 2]> {
        (1..=self.len).flat_map(|column| {
            let first_row = if self.is_symmetric { column } else { 1 };
            (first_row..=self.len).map(move |row| [row as f64, column as f64])
        })
    }

    fn edge(&self, row: f64, column: f64, weight: f64) -> ReadResult<Edge> {
        let len = self.len;
        let inside = 1.0..=len as f64;
        ensure_format!(
            inside.contains(&row) && inside.contains(&column),
            "({row}, {column}) is outside the matrix; entries count from 1 to {len}"
        );
        checked_edge(row - 1.0, column - 1.0, weight)
    }
}

fn next_data_line<'a>(records: &mut Records<'a>) -> ReadResult<Option<Line<'a>>> {
    while let Some(line) = records.next_line()? {
        if !line.text.trim_start().starts_with('%') {
            return Ok(Some(line));
        }
    }
    Ok(None)
}

fn numbers(line: Line<'_>, wanted: usize) -> ReadResult<Vec<f64>> {
    let parsed: Result<Vec<f64>, _> = line.text.split_whitespace().map(str::parse).collect();
    match parsed {
        Ok(numbers) if numbers.len() == wanted => Ok(numbers),
        _ => Err(bad_format!(
            "line {}: {} should be {wanted} numbers; fix it, or export the file again",
            line.number,
            quoted(line.text)
        )),
    }
}
