//! Geomview's OFF, in text or binary, with normals and colours. No crate reads its variants, such as the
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
    if let Some((keyword, body)) = binary_parts(input.bytes) {
        return parse_binary(&String::from_utf8_lossy(keyword), body, input);
    }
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

/// What stands before the word BINARY on the first line that is no comment, and all after that line.
fn binary_parts(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let mut rest = bytes;
    loop {
        let (line, body) = rest.split_at(memchr::memchr(b'\n', rest)? + 1);
        if !line.starts_with(b"#") {
            return Some((&line[..memchr::memmem::find(line, b"OFF BINARY")?], body));
        }
        rest = body;
    }
}

/// Every value takes four bytes. Geomview writes them big-endian, and OpenMesh little-endian and
/// without the count of each face's colours.
fn parse_binary(prefix: &str, body: &[u8], input: &RawFile<'_>) -> ReadResult<Contents> {
    const COUNTS: usize = 3;
    let mut names = vertex_names(prefix)?;
    if names.last() == Some(&"blue") {
        names.push("alpha");
    }
    if prefix.contains("ST") {
        names.extend(["s", "t"]);
    }
    let (words, _) = body.as_chunks::<4>();
    let [vertices, faces, _, ..] = *words else {
        return Err(cut_short("its header is not whole"));
    };
    let sum_by = |read: fn([u8; 4]) -> u32| u64::from(read(vertices)) + u64::from(read(faces));
    let is_geomviews = sum_by(u32::from_be_bytes) <= sum_by(u32::from_le_bytes);
    let whole = if is_geomviews {
        u32::from_be_bytes
    } else {
        u32::from_le_bytes
    };
    let [vertices, faces] = [vertices, faces].map(|count| u64::from(whole(count)));
    let room = ((words.len() - COUNTS) / names.len()) as u64;
    if vertices > room {
        return Err(too_few_points(vertices, room));
    }
    check_shape(vertices, names.len() as u64)?;
    let (points, mut rest) = words[COUNTS..].split_at(vertices as usize * names.len());
    let column = |place: usize| {
        let cells = points.iter().skip(place).step_by(names.len());
        Vec::from_iter(cells.map(|&word| f64::from(f32::from_bits(whole(word)))))
    };
    let mut table = Table::of_scan(names.iter().copied().zip((0..).map(column)));
    for face in 0..faces {
        // A count, and so many values.
        let mut list = || {
            let len = whole(*rest.split_off_first()?);
            rest.split_off(..len as usize)
        };
        let corners = list().ok_or_else(|| too_few("faces", faces, count(face)))?;
        if is_geomviews {
            list();
        }
        table
            .polygons
            .push(corners.iter().map(|&corner| f64::from(whole(corner))));
        input.progress.check()?;
    }
    Ok(Contents::Table(table))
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
    let names = vertex_names(prefix)?;
    line.text = counts;
    if counts.is_empty() {
        line = lines.next().ok_or_else(missing)?;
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

/// From the letters before OFF.
fn vertex_names(prefix: &str) -> ReadResult<Vec<&'static str>> {
    ensure_format!(
        !prefix.contains(['4', 'n']),
        "is an OFF file in other than three dimensions; save its points as CSV"
    );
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
    Ok(names)
}
