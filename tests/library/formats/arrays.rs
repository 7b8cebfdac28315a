//! NumPy's NPY and NPZ.

use super::builders::{doubles, npy, npz};
use super::reading::{parse, points};

#[test]
fn npy_takes_any_type_either_order_and_records() {
    let arrays = [
        npy("'|u1'", "False", "(3, 2)", &[1, 2, 3, 4, 5, 6]),
        npy(
            "'>i2'",
            "True",
            "(3, 2)",
            &[0, 1, 0, 3, 0, 5, 0, 2, 0, 4, 0, 6],
        ),
        npy(
            "'<f2'",
            "False",
            "(3, 2)",
            &[0, 0x3c, 0, 0x40, 0, 0x42, 0, 0x44, 0, 0x45, 0, 0x46],
        ),
        npy(
            "[('tag', '|S2'), ('', '|V1'), ('Y', '|i1'), ('X', '<u2')]",
            "False",
            "(3,)",
            b"a\0-\x02\x01\0b\0-\x04\x03\0cc-\x06\x05\0",
        ),
        npy(
            "[('xyz', '|u1', (2,)), ('w', '|b1')]",
            "False",
            "(3,)",
            &[1, 2, 0, 3, 4, 1, 5, 6, 0],
        ),
        npz(&[
            ("labels", doubles("(3,)", &[7.0, 7.0, 8.0])),
            ("data", doubles("(3, 2)", &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0])),
        ]),
    ];
    for bytes in arrays {
        let data = parse(bytes, "");
        assert_eq!(points(&data), [[1.0, 2.0], [3.0, 4.0], [5.0, 6.0]]);
    }
}
