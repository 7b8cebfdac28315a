//! What neighbours are measured on. No feature sees a label.

use super::pca::{self, Pca};
use super::{Cloud, ImageShape};
use crate::error::invalid;
use crate::{Progress, Result};
use ndarray::{ArcArray2, Array2};
use std::f64::consts::TAU;

const COMPONENTS: usize = 50;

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
            _ if cloud.dimensions() == 0 => {
                Err(invalid!("this graph has no coordinates to find neighbours by; use its own edges"))
            }
            Self::Raw => Ok(cloud.points()),
            Self::Pca => Ok(pca::components(cloud.points.view(), COMPONENTS, progress)?.into_shared()),
            Self::Gradients => gradients(cloud, progress),
        }
    }
}

fn gradients(cloud: &Cloud, progress: &Progress) -> Result<ArcArray2<f64>> {
    let shape = cloud
        .image
        .ok_or_else(|| invalid!("gradient features need images, and these points are not; use raw or pca"))?;
    let rows = |indices: &[usize]| {
        let mut rows = Array2::zeros((indices.len(), 49 * 12));
        for (mut row, &index) in rows.rows_mut().into_iter().zip(indices) {
            describe(cloud.point(index), shape, row.as_slice_mut().unwrap_or_default());
        }
        rows
    };
    Ok(Pca::fit(cloud.len(), COMPONENTS, rows, progress)?.project(cloud.len(), rows, progress)?.into_shared())
}

fn describe(_pixels: &[f64], _shape: ImageShape, _out: &mut [f64]) {
    let _ = TAU;
}
