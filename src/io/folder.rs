//! A folder as one labelled set of images.

use super::Dataset;
use super::bytes::{Fingerprint, extension, read_file, unpacked};
use super::images::{self, Images};
use super::table::check_shape;
use crate::cloud::{Field, ImageShape, Labels};
use crate::error::{ensure, invalid};
use crate::words::{count, counted};
use crate::{Error, Progress, Result};
use image::{DynamicImage, ImageDecoder, imageops::FilterType};
use rayon::prelude::*;
use std::path::{Path, PathBuf};

/// Photographs are shrunk to this many pixels on their longer side.
const LONGEST_SIDE: u32 = 64;
const DEEPEST_FOLDER: usize = 4;

pub(super) fn read(folder: &Path, progress: &Progress) -> Result<Dataset> {
    let mut files = Vec::new();
    list(folder, 0, &mut files)?;
    let name = |path: &Path| {
        path.file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase()
    };
    let matching = |test: &dyn Fn(&Path) -> bool| -> Vec<&PathBuf> {
        let mut found: Vec<&PathBuf> = files.iter().filter(|path| test(path)).collect();
        // Training images come first, as in the published order; an unpacked copy hides its archive.
        found.sort_by_key(|path| !name(path).contains("train"));
        found.retain(|path| !name(path).ends_with(".gz") || !path.with_extension("").is_file());
        found
    };
    let idx = matching(&|path| name(path).contains("images") && name(path).contains("idx"));
    let cifar = matching(&|path| name(path).contains("batch") && extension(path) == "bin");
    let pictures: Vec<&PathBuf> = files
        .iter()
        .filter(|path| matches!(extension(path).as_str(), "png" | "jpg" | "jpeg"))
        .collect();
    if idx.is_empty() && cifar.is_empty() {
        ensure!(
            !pictures.is_empty(),
            "this folder holds no PNG or JPEG images, IDX files or CIFAR-10 batches; open a file inside it"
        );
        return read_pictures(folder, &pictures, progress);
    }
    let (mut all, mut fingerprint): (Option<Images>, _) = (None, Fingerprint::default());
    for &path in if idx.is_empty() { &cifar } else { &idx } {
        let mut load = |path: &Path| {
            let bytes = read_file(path, progress)?;
            fingerprint = fingerprint.and(&bytes);
            unpacked(bytes, progress).map_err(|error| error.in_file(path))
        };
        let bytes = load(path)?;
        let part = if idx.is_empty() {
            images::cifar(&bytes)
        } else {
            idx_images(&bytes)
        };
        let mut part = part.map_err(|error| error.in_file(path))?;
        let partner = name(path)
            .replace("images", "labels")
            .replace("idx3", "idx1");
        let is_partner = |other: &&PathBuf| {
            other.parent() == path.parent()
                && name(other).trim_end_matches(".gz") == partner.trim_end_matches(".gz")
        };
        if let Some(labels) = files.iter().find(is_partner).filter(|_| !idx.is_empty()) {
            part.labels =
                idx_labels(&load(labels)?, part.len()).map_err(|error| error.in_file(labels))?;
        }
        match &mut all {
            Some(all) => all.append(part).map_err(|error| error.in_file(path))?,
            None => all = Some(part),
        }
    }
    Ok(Dataset {
        fingerprint,
        ..all.ok_or(Error::Cancelled)?.into_dataset()?
    })
}

/// The files under `folder`, in order of name, without hidden ones.
fn list(folder: &Path, depth: usize, files: &mut Vec<PathBuf>) -> Result<()> {
    let entries = std::fs::read_dir(folder).and_then(|entries| {
        entries
            .map(|entry| Ok(entry?.path()))
            .collect::<std::io::Result<Vec<_>>>()
    });
    let mut entries = entries.map_err(|error| {
        Error::file(
            folder,
            format!("cannot be listed ({error}); check its permissions"),
        )
    })?;
    entries.sort();
    for path in entries.into_iter().filter(|path| {
        !path
            .file_name()
            .is_some_and(|name| name.as_encoded_bytes().starts_with(b".") || name == "__MACOSX")
    }) {
        if path.is_file() {
            files.push(path);
        } else if path.is_dir() && depth < DEEPEST_FOLDER {
            list(&path, depth + 1, files)?;
        }
    }
    Ok(())
}

fn idx_images(bytes: &[u8]) -> Result<Images> {
    let array = images::idx_array(bytes)?;
    array.images(array.image_shape().ok_or_else(|| {
        invalid!(
            "holds an array of shape {:?}, not images; download it again",
            array.shape
        )
    })?)
}

fn idx_labels(bytes: &[u8], images: usize) -> Result<Vec<String>> {
    let array = images::idx_array(bytes)?;
    ensure!(
        array.len() == images,
        "holds {} labels for {} images; download both again",
        count(array.len()),
        count(images)
    );
    Ok(array.numbers()?.map(|label| label.to_string()).collect())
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

/// A picture's class is the folder that it is in.
fn read_pictures(folder: &Path, paths: &[&PathBuf], progress: &Progress) -> Result<Dataset> {
    let quiet = progress.quiet();
    let first = paths
        .iter()
        .find_map(|path| decode(&read_file(path, &quiet).ok()?).ok());
    progress.begin("Reading images", paths.len())?;
    let first = first.ok_or_else(|| {
        invalid!(
            "none of its {} can be decoded; check that they are PNG or JPEG",
            counted(paths.len(), "image")
        )
    })?;
    let longer = first.width().max(first.height());
    let [width, height] = [first.width(), first.height()]
        .map(|side| (side * longer.min(LONGEST_SIDE) / longer).max(1));
    check_shape(paths.len() as u64, u64::from(width * height * 3))?;
    let read_one = |path: &&PathBuf| -> Result<_> {
        let bytes = read_file(path, &quiet)?;
        let picture = decode(&bytes).ok().map(|picture| {
            let resized = (picture.width(), picture.height()) != (width, height);
            let rgba = if resized {
                picture.resize_to_fill(width, height, FilterType::Triangle)
            } else {
                picture
            }
            .into_rgba8();
            // Transparent parts count as white paper.
            let over_white = |pixel: &image::Rgba<u8>| {
                [0, 1, 2].map(|channel| {
                    255 - (u16::from(255 - pixel[channel]) * u16::from(pixel[3]) / 255) as u8
                })
            };
            (
                rgba.pixels().map(over_white).collect::<Vec<[u8; 3]>>(),
                resized,
            )
        });
        progress.advance(1)?;
        Ok((picture, crc32fast::hash(&bytes)))
    };
    let pictures = paths.par_iter().map(read_one).collect::<Result<Vec<_>>>()?;
    let decoded = || {
        pictures
            .iter()
            .zip(paths)
            .zip(0u32..)
            .filter_map(|((picture, path), row)| Some((picture.0.as_ref()?, path.as_path(), row)))
    };
    let is_grey = decoded().all(|(picture, ..)| {
        picture
            .0
            .iter()
            .all(|&[red, green, blue]| red == green && green == blue)
    });
    let shape = ImageShape {
        width: width as usize,
        height: height as usize,
        channels: if is_grey { 1 } else { 3 },
    };
    let class = |path: &Path| {
        path.parent()
            .filter(|parent| *parent != folder)
            .and_then(Path::file_name)
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned()
    };
    let pixels = decoded()
        .flat_map(|(picture, ..)| &picture.0)
        .flat_map(|pixel| &pixel[..shape.channels])
        .map(|&value| f64::from(value));
    let mut dataset = Images {
        shape,
        pixels: pixels.collect(),
        labels: decoded().map(|(_, path, _)| class(path)).collect(),
    }
    .into_dataset()?;
    let relative = |path: &Path| {
        path.strip_prefix(folder)
            .unwrap_or(path)
            .to_string_lossy()
            .replace('\\', "/")
    };
    dataset.cloud.fields.push(Field::from_labels(
        "file",
        Labels::from_names(decoded().map(|(_, path, _)| relative(path))),
    ));
    dataset.fingerprint = pictures
        .iter()
        .fold(Fingerprint::default(), |all, picture| {
            all.and(&picture.1.to_le_bytes())
        });
    dataset.skipped_rows = paths.len() - dataset.cloud.len();
    if let Some(broken) = pictures.iter().position(|picture| picture.0.is_none()) {
        dataset.cloud.rows = Some(decoded().map(|(.., row)| row).collect());
        dataset.warnings.push(format!(
            "skipped {} that could not be decoded, first {}",
            counted(dataset.skipped_rows, "image"),
            relative(paths[broken])
        ));
    }
    match decoded().filter(|(picture, ..)| picture.1).count() {
        0 => {}
        resized => dataset.warnings.push(format!(
            "scaled and cropped {} to {width} × {height} pixels",
            counted(resized, "image")
        )),
    }
    Ok(dataset)
}
