//! Geomview's OFF in text, with normals and colours. No crate reads its variants, such as the
//! `OFF490 518 0` that starts many of ModelNet's files.

use crate::io::polygons::Polygons;
use crate::io::read_error::{
    ReadResult, bad_format, cut_short, ensure_format, too_few, too_few_points,
};
use crate::io::reader::{Contents, RawFile, Reader};
use crate::io::table::{Table, check_shape, push_row};
use crate::io::text::{Line, numbers_on, statements};
use crate::words::count;

pub(super) const READER: Reader = Reader {
    recognises: |input| input.extension == "off" || starts_like_one(input.bytes),
    parse,
};

fn starts_like_one(bytes: &[u8]) -> bool {
    let first_word = bytes.split(u8::is_ascii_whitespace).next();
    matches!(
        first_word,
        Some(b"OFF" | b"COFF" | b"NOFF" | b"CNOFF" | b"NCOFF")
    )
}

fn parse(input: &RawFile<'_>) -> ReadResult<Contents> {
    ensure_format!(
        memchr::memmem::find(&input.bytes[..input.bytes.len().min(32)], b"BINARY").is_none(),
        "is a binary OFF file, and only text ones are read; export it as PLY or as text"
    );
    let text = &input.decoded()?.text;
    let mut lines = statements(text);
    let (names, [vertices, faces]) = read_header(&mut lines)?;
    let most = (text.len() / "0 0 0".len()) as u64;
    if vertices > most {
        return Err(too_few_points(vertices, most));
    }
    check_shape(vertices, names.len() as u64)?;
    input.progress.begin("Reading points", vertices as usize)?;

    let mut columns = vec![Vec::new(); names.len()];
    for row in 0..vertices {
        let line = lines.next().ok_or_else(|| too_few_points(vertices, row))?;
        let numbers = numbers_of(line)?;
        ensure_format!(
            numbers.len() >= 3,
            "line {}: a vertex needs x, y and z; export it again",
            line.number
        );
        push_row(&mut columns, &numbers);
        input.progress.advance(1)?;
    }
    let mut polygons = Polygons::default();
    for face in 0..faces {
        let line = lines.next();
        let line = line.ok_or_else(|| too_few("faces", faces, count(face)))?;
        let numbers = numbers_of(line)?;
        // What follows the corners is the face's colour.
        let corners = numbers[1..].get(..numbers[0] as usize);
        let corners =
            corners.ok_or_else(|| cut_short("a face lacks corners").on_line(line.number))?;
        polygons.push(corners.iter().copied());
        input.progress.check()?;
    }
    Ok(Contents::Table(Table {
        polygons,
        ..Table::of_scan(names.into_iter().zip(columns))
    }))
}

/// At least one, since the line is not empty.
fn numbers_of(line: Line<'_>) -> ReadResult<Vec<f64>> {
    numbers_on(line.number, line.text.split_whitespace())
}

/// The names of a vertex's numbers, and how many vertices and faces there are.
fn read_header<'a>(
    lines: &mut impl Iterator<Item = Line<'a>>,
) -> ReadResult<(Vec<&'static str>, [u64; 2])> {
    let missing = || cut_short("its header is not whole");
    let mut line = lines.next().ok_or_else(missing)?;
    // The keyword may be left out, and the counts may share its line.
    let (prefix, counts) = line.text.split_once("OFF").unwrap_or(("", line.text));
    ensure_format!(
        !prefix.contains(['4', 'n']),
        "is an OFF file in other than three dimensions; save its points as CSV"
    );
    line.text = counts;
    if counts.is_empty() {
        line = lines.next().ok_or_else(missing)?;
    }
    let mut names = vec!["x", "y", "z"];
    // MeshLab writes the letters, and the values, the other way round.
    let has_colour_first = prefix.contains("NC");
    if has_colour_first {
        names.extend(["red", "green", "blue", "alpha"]);
    }
    if prefix.contains('N') {
        names.extend(["nx", "ny", "nz"]);
    }
    if prefix.contains('C') && !has_colour_first {
        names.extend(["red", "green", "blue"]);
    }
    let mut counts = line.text.split_whitespace().map(str::parse::<u64>);
    match (counts.next(), counts.next()) {
        (Some(Ok(vertices @ 1..)), Some(Ok(faces))) => Ok((names, [vertices, faces])),
        _ => Err(bad_format!(
            "line {}: the numbers of vertices and faces should be here; export it again",
            line.number
        )),
    }
}
