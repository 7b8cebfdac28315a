//! Features of images: histograms of edge directions.

use super::image::ImageShape;
use super::pca::Pca;
use super::points::Cloud;
use crate::error::invalid;
use crate::{Progress, Result};
use ndarray::{Array2, Axis};
use std::f32::consts::TAU;

/// Along each side of an image, whatever its size.
const CELLS: usize = 7;
/// Around the whole circle, so that dark to light differs from light to dark.
const DIRECTIONS: usize = 12;
const BINS: usize = CELLS * CELLS * DIRECTIONS;

/// Each image's histograms, reduced to this many principal components.
pub(super) fn features(
    cloud: &Cloud,
    components: usize,
    progress: &Progress,
) -> Result<Array2<f64>> {
    let Some(shape) = cloud.image else {
        return Err(invalid!(
            "gradient features need images, and these points are not; use raw or pca"
        ));
    };
    let rows = |indices: &[usize]| histogram_rows(cloud, shape, indices);
    let pca = Pca::fit(cloud.len(), components, rows, progress)?;
    let mut features = pca.project("Projecting", cloud.len(), rows, progress)?;
    // Halfway to equal variances: the few strongest components would otherwise decide every
    // distance.
    let deviations = features.std_axis(Axis(0), 0.0);
    features /= &deviations.mapv(|deviation| deviation.max(f64::MIN_POSITIVE).sqrt());
    Ok(features)
}

fn histogram_rows(cloud: &Cloud, shape: ImageShape, indices: &[usize]) -> Array2<f64> {
    let mut rows = Array2::zeros((indices.len(), BINS));
    for (mut row, &index) in rows.rows_mut().into_iter().zip(indices) {
        for (slot, value) in row.iter_mut().zip(histograms(cloud.point(index), shape)) {
            *slot = value.into();
        }
    }
    rows
}

/// For each cell of a grid over the image, how much edge there is in each direction.
///
/// Every pixel is shared between its nearest cells and directions, so a small shift or turn
/// changes little. The result has length 1.
fn histograms(pixels: &[f64], shape: ImageShape) -> Vec<f32> {
    // Square roots let the edges of dark garments count like those of bright ones.
    let root = |value: &f64| value.max(0.0).sqrt() as f32;
    let roots: Vec<f32> = pixels.iter().map(root).collect();
    let columns_at: Vec<[BinShare; 2]> = (0..shape.width)
        .map(|x| nearest_cells(x, shape.width))
        .collect();
    let mut sums = vec![0.0; BINS];
    for y in 0..shape.height {
        let rows = nearest_cells(y, shape.height);
        for (x, columns) in columns_at.iter().enumerate() {
            // In colour, the channel with the strongest edge speaks for the pixel.
            let strongest = (0..shape.channels)
                .map(|channel| sobel(&roots, shape, x, y, channel))
                .max_by(|a, b| a.strength.total_cmp(&b.strength));
            if let Some(gradient) = strongest.filter(|gradient| gradient.strength > 0.0) {
                add_gradient(&mut sums, &gradient, &rows, columns);
            }
        }
    }
    let total = sums.iter().sum::<f32>().max(f32::MIN_POSITIVE);
    sums.iter().map(|sum| (sum / total).sqrt()).collect()
}

#[inline]
fn add_gradient(
    sums: &mut [f32],
    gradient: &Gradient,
    rows: &[BinShare; 2],
    columns: &[BinShare; 2],
) {
    for direction in nearest_directions(gradient) {
        for row in rows {
            for column in columns {
                let cell = row.bin * CELLS + column.bin;
                sums[cell * DIRECTIONS + direction.bin] +=
                    gradient.strength * direction.share * row.share * column.share;
            }
        }
    }
}

/// The part of a pixel that goes to one direction, or to one row or column of cells.
struct BinShare {
    bin: usize,
    share: f32,
}

/// The two bins that a place falls between, counting bin b's middle as b, and the share of each.
fn shared_between(place: f32) -> [(isize, f32); 2] {
    let low = place.floor();
    let past_low = place - low;
    [(low as isize, 1.0 - past_low), (low as isize + 1, past_low)]
}

/// The two cells that share a pixel, along a side of this many pixels. What falls outside is lost.
fn nearest_cells(pixel: usize, side: usize) -> [BinShare; 2] {
    let place = (pixel as f32 + 0.5) * CELLS as f32 / side as f32 - 0.5;
    shared_between(place).map(|(cell, share)| match usize::try_from(cell) {
        Ok(bin) if bin < CELLS => BinShare { bin, share },
        _ => BinShare { bin: 0, share: 0.0 },
    })
}

#[inline]
fn nearest_directions(gradient: &Gradient) -> [BinShare; 2] {
    // One more turn makes the angle positive.
    let turns = libm::atan2f(gradient.dy, gradient.dx) / TAU + 1.0;
    shared_between(turns * DIRECTIONS as f32).map(|(direction, share)| BinShare {
        bin: direction as usize % DIRECTIONS,
        share,
    })
}

struct Gradient {
    dx: f32,
    dy: f32,
    strength: f32,
}

/// Sobel's gradient of one channel. Past the border, the outermost pixels repeat.
#[inline]
fn sobel(values: &[f32], shape: ImageShape, x: usize, y: usize, channel: usize) -> Gradient {
    let left = x.saturating_sub(1);
    let right = (x + 1).min(shape.width - 1);
    let above = y.saturating_sub(1);
    let below = (y + 1).min(shape.height - 1);
    let at = |x: usize, y: usize| values[(y * shape.width + x) * shape.channels + channel];
    let across = |y: usize| at(right, y) - at(left, y);
    let down = |x: usize| at(x, below) - at(x, above);
    let dx = across(above) + 2.0 * across(y) + across(below);
    let dy = down(left) + 2.0 * down(x) + down(right);
    Gradient {
        dx,
        dy,
        strength: (dx * dx + dy * dy).sqrt(),
    }
}
