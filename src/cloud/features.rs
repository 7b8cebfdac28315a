//! What neighbours are measured on. No feature sees a label.

use super::pca::{self, Pca};
use super::{Cloud, ImageShape};
use crate::error::invalid;
use crate::{Progress, Result};
use ndarray::{ArcArray2, Array2, Axis};
use std::f32::consts::TAU;

const COMPONENTS: usize = 50;
/// Along each side of an image, whatever its size.
const CELLS: usize = 7;
/// Around the whole circle, so that dark to light differs from light to dark.
const DIRECTIONS: usize = 12;

/// The numbers that stand for a point when neighbours are searched.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Features {
    /// The coordinates or pixels as they are.
    #[default]
    Raw,
    /// The first 50 principal components.
    Pca,
    /// For images: histograms of edge directions in small cells, reduced by principal components.
    /// Meant for the angular metric.
    Gradients,
}

impl Features {
    /// One row of features per point.
    ///
    /// ```
    /// use peikonal::{Progress, cloud::{Cloud, Features}};
    ///
    /// let line = Cloud::new(ndarray::array![[0.0, 0.0], [3.0, 4.0]])?;
    /// let features = Features::Pca.compute(&line, &Progress::new())?;
    /// assert!((features[[1, 0]] - 2.5).abs() < 1e-12);
    /// # Ok::<(), peikonal::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the cloud has no coordinates, or gradients are asked of points that are not images.
    pub fn compute(self, cloud: &Cloud, progress: &Progress) -> Result<ArcArray2<f64>> {
        match self {
            _ if cloud.dimensions() == 0 => Err(invalid!(
                "this graph has no coordinates to find neighbours by; use its own edges"
            )),
            Self::Raw => Ok(cloud.points()),
            Self::Pca => {
                Ok(pca::components(cloud.points.view(), COMPONENTS, progress)?.into_shared())
            }
            Self::Gradients => gradients(cloud, progress),
        }
    }
}

fn gradients(cloud: &Cloud, progress: &Progress) -> Result<ArcArray2<f64>> {
    let shape = cloud.image.ok_or_else(|| {
        invalid!("gradient features need images, and these points are not; use raw or pca")
    })?;
    let rows = |indices: &[usize]| {
        let mut rows = Array2::zeros((indices.len(), CELLS * CELLS * DIRECTIONS));
        for (mut row, &index) in rows.rows_mut().into_iter().zip(indices) {
            row.iter_mut()
                .zip(histograms(cloud.point(index), shape))
                .for_each(|(slot, value)| *slot = value.into());
        }
        rows
    };
    let mut features =
        Pca::fit(cloud.len(), COMPONENTS, rows, progress)?.project(cloud.len(), rows, progress)?;
    // Halfway to equal variances: the few strongest components would otherwise decide every distance.
    let deviations = features.std_axis(Axis(0), 0.0);
    features /= &deviations.mapv(|deviation| deviation.max(f64::MIN_POSITIVE).sqrt());
    Ok(features.into_shared())
}

/// The two bins that a place falls between, counting bin b's middle as b, and the share of each.
fn shared_between(place: f32) -> [(isize, f32); 2] {
    let low = place.floor();
    [
        (low as isize, 1.0 - (place - low)),
        (low as isize + 1, place - low),
    ]
}

/// For each cell of a grid over the image, how much edge there is in each direction. Every pixel is shared
/// between its nearest cells and directions, so a small shift or turn changes little. The result has length 1.
fn histograms(
    pixels: &[f64],
    ImageShape {
        width,
        height,
        channels,
    }: ImageShape,
) -> Vec<f32> {
    // The root lets the edges of dark garments count like those of bright ones.
    let roots: Vec<f32> = pixels
        .iter()
        .map(|&value| value.max(0.0).sqrt() as f32)
        .collect();
    let cells = |pixel: usize, side: usize| {
        let shares = shared_between((pixel as f32 + 0.5) * CELLS as f32 / side as f32 - 0.5);
        shares.map(|(cell, share)| {
            if (0..CELLS as isize).contains(&cell) {
                (cell as usize, share)
            } else {
                (0, 0.0)
            }
        })
    };
    let (across, mut sums) = (
        (0..width).map(|x| cells(x, width)).collect::<Vec<_>>(),
        vec![0.0; CELLS * CELLS * DIRECTIONS],
    );
    for y in 0..height {
        let (lines, down) = (
            [y.saturating_sub(1), y, (y + 1).min(height - 1)],
            cells(y, height),
        );
        for (x, across) in across.iter().enumerate() {
            let columns = [x.saturating_sub(1), x, (x + 1).min(width - 1)];
            let sobel = |channel: usize| {
                let at = |line: usize, column: usize| {
                    roots[(lines[line] * width + columns[column]) * channels + channel]
                };
                let smoothed = |difference: &dyn Fn(usize) -> f32| {
                    difference(0) + 2.0 * difference(1) + difference(2)
                };
                let (dx, dy) = (
                    smoothed(&|line| at(line, 2) - at(line, 0)),
                    smoothed(&|column| at(2, column) - at(0, column)),
                );
                ((dx * dx + dy * dy).sqrt(), dx, dy)
            };
            // In colour, the channel with the strongest edge speaks for the pixel.
            let Some((strength, dx, dy)) = (0..channels)
                .map(sobel)
                .max_by(|a, b| a.0.total_cmp(&b.0))
                .filter(|edge| edge.0 > 0.0)
            else {
                continue;
            };
            for (direction, share) in
                shared_between((libm::atan2f(dy, dx) / TAU + 1.0) * DIRECTIONS as f32)
            {
                for ((row, row_share), (column, column_share)) in down
                    .into_iter()
                    .flat_map(|row| across.map(|column| (row, column)))
                {
                    sums[(row * CELLS + column) * DIRECTIONS + direction as usize % DIRECTIONS] +=
                        strength * share * row_share * column_share;
                }
            }
        }
    }
    let total = sums.iter().sum::<f32>().max(f32::MIN_POSITIVE);
    sums.iter().map(|sum| (sum / total).sqrt()).collect()
}
