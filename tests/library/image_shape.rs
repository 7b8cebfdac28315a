//! Arrays that a caller says are images.

use crate::*;
use ndarray::{ArcArray2, Array2};
use peikonal::cloud::{Features, ImageShape};
use peikonal::io::{self, ReadOptions};
use std::path::Path;

const IMAGES: usize = 9;
const WIDTH: usize = 12;
const HEIGHT: usize = 8;

/// One image a row, in a pattern that differs between images, directions and channels.
fn pixels(channels: usize) -> Array2<u8> {
    Array2::from_shape_fn((IMAGES, WIDTH * HEIGHT * channels), |(image, place)| {
        let channel = place % channels;
        let x = place / channels % WIDTH;
        let y = place / channels / WIDTH;
        ((image + 3) * x * x + (7 * image + 40 * channel + 5) * y) as u8
    })
}

fn plain_cloud(channels: usize) -> Cloud {
    Cloud::new(pixels(channels).mapv(f64::from)).unwrap()
}

fn shaped_cloud(width: usize, height: usize, channels: usize) -> Cloud {
    let shape = ImageShape::new(width, height, channels).unwrap();
    plain_cloud(channels).with_image_shape(shape).unwrap()
}

fn gradients(cloud: &Cloud) -> ArcArray2<f64> {
    Features::Gradients.compute(cloud, &go()).unwrap()
}

fn save_as_pictures(folder: &Path, channels: usize) {
    let colour = match channels {
        1 => image::ColorType::L8,
        _ => image::ColorType::Rgb8,
    };
    for (number, row) in pixels(channels).rows().into_iter().enumerate() {
        let path = folder.join(format!("{number}.png"));
        image::save_buffer(path, &row.to_vec(), WIDTH as u32, HEIGHT as u32, colour).unwrap();
    }
}

#[test]
fn an_array_gives_the_features_of_the_same_pictures_read_from_files() {
    for channels in [1, 3] {
        let folder = tempfile::tempdir().unwrap();
        save_as_pictures(folder.path(), channels);
        let read = io::read(folder.path(), &ReadOptions::default(), &go()).unwrap();
        let shape = read.cloud().image_shape().unwrap();
        assert_eq!(shape.width(), WIDTH);
        assert_eq!(shape.height(), HEIGHT);
        assert_eq!(shape.channels(), channels);

        let cloud = shaped_cloud(WIDTH, HEIGHT, channels);
        assert_eq!(cloud.image_shape(), Some(shape));
        assert_eq!(gradients(&cloud), gradients(read.cloud()));
        let sides_swapped = shaped_cloud(HEIGHT, WIDTH, channels);
        assert_ne!(gradients(&sides_swapped), gradients(read.cloud()));
    }
}

#[test]
fn an_array_is_not_images_until_it_is_given_a_shape() {
    let cloud = plain_cloud(1);
    assert_eq!(cloud.image_shape(), None);
    assert!(Features::Gradients.compute(&cloud, &go()).is_err());
}

#[test]
fn images_of_one_line_or_one_column_have_features() {
    for [width, height] in [[WIDTH * HEIGHT, 1], [1, WIDTH * HEIGHT]] {
        let features = gradients(&shaped_cloud(width, height, 1));
        assert!(features.iter().all(|value| value.is_finite()));
        assert_ne!(features.row(0), features.row(1));
    }
}

#[test]
fn shapes_that_cannot_be_used_are_explained() {
    let refusal = |width, height, channels| {
        let shaped = ImageShape::new(width, height, channels)
            .and_then(|shape| plain_cloud(1).with_image_shape(shape));
        shaped.unwrap_err().to_string()
    };
    let misfit = "12 × 8 pixels with 3 channels do not fit points of 96 coordinates";
    assert!(refusal(12, 8, 3).contains(misfit));
    assert!(refusal(8, 8, 1).contains("do not fit"));
    // This product wraps round to 96.
    assert!(refusal(usize::MAX / 2 + 49, 2, 1).contains("do not fit"));
    assert!(refusal(6, 4, 4).contains("or 3 (red, green and blue), not 4"));
    assert!(refusal(12, 8, 0).contains("not 0"));
    assert!(refusal(0, 8, 1).contains("at least 2 pixels"));
    assert!(refusal(1, 1, 3).contains("at least 2 pixels"));
}
