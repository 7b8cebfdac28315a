//! PLY, in text and in binary.

use super::builders::{THREE_FLOATS, ply, utf16};
use super::reading::{parse, points};

const LINE_ENDINGS: [&str; 3] = ["\n", "\r\n", "\r"];

/// One value of a scalar type, which has two names.
struct Scalar {
    name: &'static str,
    sized_name: &'static str,
    little_endian: Vec<u8>,
    value: f64,
}

fn scalars() -> [Scalar; 8] {
    let scalar = |name, sized_name, bytes: &[u8], value| Scalar {
        name,
        sized_name,
        little_endian: bytes.to_vec(),
        value,
    };
    let northing: f64 = 5_648_350.381_01;
    [
        scalar("char", "int8", &[0xf6], -10.0),
        scalar("uchar", "uint8", b"\n", 10.0),
        scalar("short", "int16", &(-300i16).to_le_bytes(), -300.0),
        scalar("ushort", "uint16", &60_000u16.to_le_bytes(), 60_000.0),
        scalar("int", "int32", &(-70_000i32).to_le_bytes(), -70_000.0),
        scalar("uint", "uint32", &4_000_000_000u32.to_le_bytes(), 4e9),
        scalar("float", "float32", &0.75f32.to_le_bytes(), 0.75),
        scalar("double", "float64", &northing.to_le_bytes(), northing),
    ]
}

/// A face and then a vertex, each with a list, all of this type.
fn elements(scalar: &Scalar) -> String {
    let Scalar {
        name, sized_name, ..
    } = scalar;
    format!(
        "element face 1\nproperty {name} flag\nproperty list ushort {name} corners\n\
         element vertex 1\nproperty {name} x\n  property   list uint16 {sized_name} extra \n\
         property {sized_name} y\nelement edge 0"
    )
}

fn binary_body(scalar: &Scalar, format: &str) -> Vec<u8> {
    let mut value = scalar.little_endian.clone();
    let mut count = vec![2, 0];
    if format == "binary_big_endian" {
        value.reverse();
        count.reverse();
    }
    let face = [&value[..], &count, &value, &value].concat();
    let vertex = [&value[..], &count, &value, &value, &value].concat();
    [face, vertex].concat()
}

#[test]
fn binary_takes_every_type_order_and_line_ending() {
    for scalar in scalars() {
        for ending in LINE_ENDINGS {
            for format in ["binary_little_endian", "binary_big_endian"] {
                let body = binary_body(&scalar, format);
                let data = parse(ply(format, &elements(&scalar), ending, &body), "ply");
                let case = format!("{}, {format}, {ending:?}", scalar.name);
                assert_eq!(points(&data), [[scalar.value; 2]], "{case}");
                assert!(data.warnings().is_empty(), "{case}");
            }
        }
    }
}

#[test]
fn ascii_takes_every_type_and_line_ending() {
    for scalar in scalars() {
        for ending in LINE_ENDINGS {
            let value = scalar.value;
            let body = format!("{value} 2 0 0\n\n {value}\t1 7 {value}").replace('\n', ending);
            let file = ply("ascii", &elements(&scalar), ending, body.as_bytes());
            assert_eq!(points(&parse(file, "ply")), [[value; 2]]);
        }
    }
}

#[test]
fn ascii_may_be_saved_as_utf_16() {
    let text = format!(
        "\u{feff}ply\nformat ascii 1.0\nelement vertex 1\n{THREE_FLOATS}\nend_header\n1 2 3\n"
    );
    let data = parse(utf16(&text, u16::to_le_bytes), "ply");
    assert_eq!(points(&data), [[1.0, 2.0, 3.0]]);
}
