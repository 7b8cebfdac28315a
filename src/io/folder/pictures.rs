//! A set of images that comes as PNG and JPEG files. A picture's class is the folder that it is in.

use crate::cloud::{Field, ImageShape, Labels};
use crate::io::bytes::{extension, read_file};
use crate::io::dataset::Dataset;
use crate::io::fingerprint::Fingerprint;
use crate::io::images::Images;
use crate::io::read_error::{ReadResult, bad_format};
use crate::io::table::check_shape;
use crate::words::counted;
use crate::{Progress, Result};
use image::{DynamicImage, GenericImageView, ImageDecoder, Rgba, imageops::FilterType};
use rayon::prelude::*;
use std::path::{Path, PathBuf};

/// Photographs are shrunk to this many pixels on their longer side.
const LONGEST_SIDE: u32 = 64;
/// Values run to 255 at any depth, and those of 16 bits have fractions.
const STEPS_PER_BYTE: u16 = 257;

/// Width and height.
type Size = (u32, u32);

struct PictureFile<'a> {
    path: &'a Path,
    checksum: u32,
    /// In 16 bits. `None` if the file cannot be decoded.
    pixels: Option<Vec<[u16; 3]>>,
    was_resized: bool,
}

pub(super) fn is_picture(path: &Path) -> bool {
    matches!(extension(path).as_str(), "png" | "jpg" | "jpeg")
}

/// Reads the pictures at `paths` under `folder`, all brought to the shape of the first.
pub(super) fn read(folder: &Path, paths: &[PathBuf], progress: &Progress) -> ReadResult<Dataset> {
    let quiet = progress.quiet();
    let first = paths
        .iter()
        .find_map(|path| decode(&read_file(path, &quiet).ok()?).ok());
    // If it was cancelling that left no picture, this says so.
    progress.begin("Reading images", paths.len())?;
    let Some(first) = first else {
        return Err(bad_format!(
            "none of its {} can be decoded; check that they are PNG or JPEG",
            counted(paths.len(), "image")
        ));
    };
    let longer = first.width().max(first.height());
    let shrunk = |side: u32| (side * longer.min(LONGEST_SIDE) / longer).max(1);
    let (width, height) = (shrunk(first.width()), shrunk(first.height()));
    check_shape(paths.len() as u64, u64::from(width * height * 3))?;
    let read_one = |place: usize| {
        let file = PictureFile::read(&paths[place], (width, height), &quiet)?;
        progress.advance(1)?;
        Ok(file)
    };
    let files: Result<Vec<_>> = (0..paths.len()).into_par_iter().map(read_one).collect();
    into_dataset(folder, &files?, (width, height))
}

impl<'a> PictureFile<'a> {
    fn read(path: &'a Path, (width, height): Size, progress: &Progress) -> Result<Self> {
        let bytes = read_file(path, progress)?;
        let image = decode(&bytes).ok();
        let was_resized = image
            .as_ref()
            .is_some_and(|image| image.dimensions() != (width, height));
        let fitted = |image: DynamicImage| match was_resized {
            true => image.resize_to_fill(width, height, FilterType::Triangle),
            false => image,
        };
        Ok(Self {
            path,
            checksum: crc32fast::hash(&bytes),
            pixels: image.map(fitted).map(pixels_of),
            was_resized,
        })
    }

    /// The name of its folder; none for a picture right in `top`.
    fn class(&self, top: &Path) -> String {
        let folder = self.path.parent().filter(|folder| *folder != top);
        let name = folder.and_then(Path::file_name).unwrap_or_default();
        name.to_string_lossy().into_owned()
    }

    fn path_under(&self, top: &Path) -> String {
        let relative = self.path.strip_prefix(top).unwrap_or(self.path);
        relative.to_string_lossy().replace('\\', "/")
    }
}

fn decode(bytes: &[u8]) -> image::ImageResult<DynamicImage> {
    let mut decoder = image::ImageReader::new(std::io::Cursor::new(bytes))
        .with_guessed_format()?
        .into_decoder()?;
    image::Limits::default().reserve(decoder.total_bytes())?;
    let orientation = decoder.orientation()?;
    let mut picture = DynamicImage::from_decoder(decoder)?;
    picture.apply_orientation(orientation);
    Ok(picture)
}

fn pixels_of(image: DynamicImage) -> Vec<[u16; 3]> {
    let is_deep = image.color().bytes_per_pixel() > image.color().channel_count();
    if is_deep {
        let opaque = |pixel: &Rgba<u16>| over_white(pixel.0, u16::MAX);
        return image.into_rgba16().pixels().map(opaque).collect();
    }
    let widened = |pixel: &Rgba<u8>| {
        over_white(pixel.0.map(u16::from), u8::MAX.into()).map(|value| value * STEPS_PER_BYTE)
    };
    image.into_rgba8().pixels().map(widened).collect()
}

/// Transparent parts count as white paper.
fn over_white([red, green, blue, alpha]: [u16; 4], white: u16) -> [u16; 3] {
    [red, green, blue].map(|value| {
        let ink = u32::from(white - value) * u32::from(alpha) / u32::from(white);
        white - ink as u16
    })
}

fn into_dataset(folder: &Path, files: &[PictureFile<'_>], size: Size) -> ReadResult<Dataset> {
    let mut decoded = Vec::new();
    let mut rows = Vec::new();
    let mut fingerprint = Fingerprint::default();
    for (row, file) in files.iter().enumerate() {
        fingerprint = fingerprint.and(&file.checksum.to_le_bytes());
        if file.pixels.is_some() {
            decoded.push(file);
            rows.push(row);
        }
    }
    let mut dataset = images(folder, &decoded, size).into_dataset()?;
    let paths = Labels::from_names(decoded.iter().map(|file| file.path_under(folder)));
    dataset.cloud.name_rows(Field::from_labels("file", paths));
    dataset.fingerprint = fingerprint;
    dataset.skipped_rows = files.len() - decoded.len();
    if let Some(broken) = files.iter().find(|file| file.pixels.is_none()) {
        dataset.cloud.rows = Some(rows);
        dataset.warnings.push(format!(
            "skipped {} that could not be decoded, first {}",
            counted(dataset.skipped_rows, "image"),
            broken.path_under(folder)
        ));
    }
    let resized = files.iter().filter(|file| file.was_resized).count();
    if resized > 0 {
        let (width, height) = size;
        dataset.warnings.push(format!(
            "scaled and cropped {} to {width} × {height} pixels",
            counted(resized, "image")
        ));
    }
    Ok(dataset)
}

/// With one channel if every pixel is grey.
fn images(folder: &Path, decoded: &[&PictureFile<'_>], (width, height): Size) -> Images {
    let pixels = || decoded.iter().flat_map(|file| &file.pixels).flatten();
    let is_grey = pixels().all(|&[red, green, blue]| red == green && green == blue);
    let channels = if is_grey { 1 } else { 3 };
    let values = pixels().flat_map(|pixel| &pixel[..channels]);
    Images {
        shape: ImageShape {
            width: width as usize,
            height: height as usize,
            channels,
        },
        pixels: values
            .map(|&value| f64::from(value) / f64::from(STEPS_PER_BYTE))
            .collect(),
        labels: decoded.iter().map(|file| file.class(folder)).collect(),
    }
}
