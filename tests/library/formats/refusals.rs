//! What cannot be read whole is refused, with its place.

use super::builders::{THREE_FLOATS, gzipped, npy, ply};
use super::reading::try_parse;

#[track_caller]
pub fn assert_refused(bytes: impl Into<Vec<u8>>, extension: &str, expected: &str) {
    let message = try_parse(bytes, extension).unwrap_err().to_string();
    assert!(
        message.contains(expected),
        "{message:?} should say {expected:?}"
    );
}

fn vertices(count: u64) -> String {
    format!("element vertex {count}\n{THREE_FLOATS}")
}

#[test]
fn tables() {
    assert_refused(" \n", "csv", "empty");
    assert_refused("x,y,z\n", "csv", "no rows");
    assert_refused("some words\nand more of them\n", "txt", "numbers");
    assert_refused("x,y\n1,a\n2,b\n", "csv", "line 2: column \"y\" holds text");
    let open_quote = "x,y,name\n1,2,a\n3,4,\"b\n5,6,c\n";
    assert_refused(open_quote, "csv", "line 3: a quote is opened");
    assert_refused("5\n1 2 3\n4 5 6\n", "pts", "promises 5 points");
    assert_refused(&gzipped(b"1 2 3\n4 5 6\n")[..20], "xyz", "cut short");
    assert_refused("1 ".repeat(100_001), "txt", "limit of 100,000 columns");
    assert_refused("7".repeat(17 << 20), "txt", "limit of 16 MiB");
}

#[test]
fn formats_that_are_not_read() {
    assert_refused("2\n1\n0 0 0\n", "ptx", "export it as PLY");
    assert_refused([7, 0, 0, 0, 9, 200, 0, 1], "dat", "binary data");
}

#[test]
fn binary_ply() {
    let format = "binary_little_endian";
    let endless = ply(format, &vertices(u64::MAX), "\n", &[0; 12]);
    assert_refused(endless, "ply", "cut short");
    let a_byte_short = ply(format, &vertices(2), "\n", &[0; 23]);
    assert_refused(a_byte_short, "ply", "promises 2 points");
    let converted = ply(format, &vertices(1), "\r\n", b"ab\r\ncdefghijk");
    assert_refused(converted, "ply", "line endings were converted");
}

#[test]
fn ascii_ply() {
    let short_line = ply("ascii", &vertices(3), "\n", b"1 2 3\n4 5\n7 8 9\n");
    assert_refused(short_line, "ply", "line 11 has too few values");
    let word = ply("ascii", &vertices(2), "\n", b"1 2 3\n4 five 6\n");
    assert_refused(word, "ply", "line 11: \"five\" is not a number");
    let unknown_type = ply("ascii", "element vertex 1\nproperty real x", "\n", b"1");
    assert_refused(unknown_type, "ply", "line 5: the type \"real\"");
}

#[test]
fn arrays() {
    let endless = npy("'<f8'", "False", "(4000000000, 4000000000)", &[0; 8]);
    assert_refused(endless, "npy", "cut short");
    assert_refused(npy("'|O'", "False", "(1,)", &[0; 8]), "npy", "pickled");
}

#[test]
fn graphs() {
    let negative = "from,to,weight\n0,1,1\n1,2,-3\n";
    assert_refused(negative, "csv", "line 3: the weight is -3");
    assert_refused("from,to\n0,1.5\n", "csv", "line 2: 1.5 is not");
    let endless = "%%MatrixMarket matrix coordinate real general\n3 3 900000000\n1 2 1\n";
    assert_refused(endless, "mtx", "cut short");
}
