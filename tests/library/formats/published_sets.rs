//! Arrays and image sets as Keras, Kaggle, microscopes and NumPy give them.

use super::reading::{parse, points};
use super::{doubles, npy, npz};
use crate::go;
use peikonal::cloud::{Cloud, Field};
use peikonal::io::{self, Dataset};

fn read(path: &std::path::Path) -> Dataset {
    io::read(path, &Default::default(), &go()).unwrap()
}

#[test]
fn the_parts_of_a_keras_archive_are_one_set_with_the_training_part_first() {
    let part = |shape: &str, values: &[u8]| npy("'|u1'", "False", shape, values);
    let archive = npz(&[
        ("x_test", part("(1, 4)", &[9, 8, 7, 6])),
        ("y_test", part("(1, 1)", &[5])),
        ("x_train", part("(2, 4)", &[1, 2, 3, 4, 4, 3, 2, 1])),
        ("y_train", part("(2, 1)", &[7, 5])),
    ]);
    let data = parse(archive, "npz");
    assert_eq!(
        points(&data),
        [
            [1.0, 2.0, 3.0, 4.0],
            [4.0, 3.0, 2.0, 1.0],
            [9.0, 8.0, 7.0, 6.0]
        ]
    );
    assert_eq!(
        data.cloud().field("label").unwrap().numbers().unwrap(),
        [7.0, 5.0, 5.0]
    );
}

#[test]
fn keys_called_format_and_shape_make_no_sparse_matrix() {
    let archive = npz(&[
        ("format", doubles("(1,)", &[1.0])),
        ("shape", doubles("(1,)", &[2.0])),
        ("data", doubles("(2, 2)", &[1.0, 2.0, 3.0, 4.0])),
    ]);
    assert_eq!(points(&parse(archive, "npz")), [[1.0, 2.0], [3.0, 4.0]]);
}

#[test]
fn a_latin_1_header_keeps_its_letters() {
    let mut bytes = npy(
        "[('x', '<f8'), ('y', '<f8'), ('h?he', '<f8')]",
        "False",
        "(1,)",
        &[1.0_f64, 2.0, 3.0].map(f64::to_le_bytes).concat(),
    );
    let mark = bytes.iter().position(|&byte| byte == b'?').unwrap();
    bytes[mark] = 0xf6;
    assert!(parse(bytes, "npy").cloud().field("höhe").is_some());
}

#[test]
fn a_wide_table_gets_a_header_that_numpy_accepts() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("wide.npy");
    let cloud = Cloud::new(ndarray::Array2::from_shape_fn((2, 700), |(row, column)| {
        (row + column) as f64 + 0.5
    }))
    .unwrap();
    io::write(
        &path,
        &cloud,
        &[Field::from_numbers("label", vec![3.0, 4.0])],
        &go(),
    )
    .unwrap();
    let bytes = std::fs::read(&path).unwrap();
    assert!(bytes.len() - 2 * 701 * 8 < 10_000);
    assert_eq!(read(&path).cloud().points(), cloud.points());
}

#[test]
fn a_copy_of_an_idx_file_is_read_once() {
    let folder = tempfile::tempdir().unwrap();
    let idx = |grey: u8| {
        [
            &[0, 0, 8, 3, 0, 0, 0, 1, 0, 0, 0, 8, 0, 0, 0, 8][..],
            &[grey; 64],
        ]
        .concat()
    };
    std::fs::create_dir(folder.path().join("train-images-idx3-ubyte")).unwrap();
    let files = [
        ("train-images.idx3-ubyte", 1),
        ("train-images-idx3-ubyte/train-images-idx3-ubyte", 1),
        ("t10k-images.idx3-ubyte", 2),
    ];
    for (name, grey) in files {
        std::fs::write(folder.path().join(name), idx(grey)).unwrap();
    }
    assert_eq!(
        read(folder.path()).cloud().points().column(0).to_vec(),
        [1.0, 2.0]
    );
}

#[test]
fn sixteen_bit_pictures_keep_every_level() {
    let folder = tempfile::tempdir().unwrap();
    for level in [20_u16, 21] {
        let picture = image::ImageBuffer::from_pixel(8, 8, image::Luma([level]));
        picture
            .save(folder.path().join(format!("{level}.png")))
            .unwrap();
    }
    assert_eq!(
        read(folder.path()).cloud().points().column(0).to_vec(),
        [20.0 / 257.0, 21.0 / 257.0]
    );
}
