//! Folders of images open with their classes.

use super::builders::gzipped;
use super::reading::{points, rows};
use crate::{distance, go};
use image::{ImageFormat, Rgb, RgbImage};
use peikonal::cloud::Labels;
use peikonal::io::{self, Dataset, ReadOptions};

fn open_folder_of(files: &[(&str, Vec<u8>)]) -> Dataset {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
    }
    io::read(folder.path(), &ReadOptions::default(), &go()).unwrap()
}

fn labels(data: &Dataset) -> Labels {
    data.cloud().field("label").unwrap().to_labels()
}

/// One image of 5 by 6 pixels.
fn idx_image(shade: u8) -> Vec<u8> {
    let header = [0, 0, 8, 3, 0, 0, 0, 1, 0, 0, 0, 5, 0, 0, 0, 6];
    [&header[..], &[shade; 30]].concat()
}

fn idx_label(class: u8) -> Vec<u8> {
    vec![0, 0, 8, 1, 0, 0, 0, 1, class]
}

#[test]
fn idx_files_put_the_training_images_first() {
    let data = open_folder_of(&[
        ("t10k-images-idx3-ubyte.gz", gzipped(&idx_image(20))),
        ("t10k-labels-idx1-ubyte", idx_label(2)),
        ("train-images.idx3-ubyte", idx_image(10)),
        ("train-labels.idx1-ubyte.gz", gzipped(&idx_label(1))),
    ]);
    assert_eq!(points(&data), [[10.0; 30], [20.0; 30]]);
    assert_eq!(labels(&data), Labels::from_names(["1", "2"]));
}

/// The class, and then the red, green and blue planes.
fn cifar_record(class: u8) -> Vec<u8> {
    [vec![class], vec![1; 1024], vec![2; 1024], vec![3; 1024]].concat()
}

#[test]
fn cifar_batches_have_named_classes() {
    let data = open_folder_of(&[
        (
            "data_batch_1.bin",
            [cifar_record(3), cifar_record(0)].concat(),
        ),
        ("test_batch.bin", cifar_record(9)),
    ]);
    assert_eq!(data.cloud().point(2)[..4], [1.0, 2.0, 3.0, 1.0]);
    assert_eq!(
        labels(&data),
        Labels::from_names(["cat", "airplane", "truck"])
    );
}

fn orange_square(side: u32, format: ImageFormat) -> Vec<u8> {
    let mut bytes = std::io::Cursor::new(Vec::new());
    let picture = RgbImage::from_pixel(side, side, Rgb([200, 100, 0]));
    picture.write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

#[test]
fn photographs_take_the_first_ones_size_and_their_folders_name() {
    let data = open_folder_of(&[
        ("cat/a.png", orange_square(8, ImageFormat::Png)),
        ("cat/broken.png", b"no".to_vec()),
        ("dog/b.JPG", orange_square(20, ImageFormat::Jpeg)),
    ]);
    let cloud = data.cloud();
    assert_eq!(cloud.dimensions(), 8 * 8 * 3);
    assert_eq!(rows(&data), [0, 2]);
    assert_eq!(labels(&data), Labels::from_names(["cat", "dog"]));
    assert!(distance(cloud.point(0), cloud.point(1)) < 40.0);
    assert!(data.warnings()[0].contains("cat/broken.png"));
}
