//! What neighbours are measured on. No feature sees a label.

use super::points::Cloud;
use super::{gradients, pca};
use crate::error::ensure;
use crate::{Progress, Result};
use ndarray::ArcArray2;

/// How many principal components are kept.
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
    /// Meant for the angular metric. A cloud made from an array needs
    /// [`Cloud::with_image_shape`] first.
    Gradients,
}

impl Features {
    /// One row of features per point.
    ///
    /// Raw features share the cloud's array. The others cost one pass over all points, and a few
    /// over at most 20,000 of them to find the principal axes.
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
        self.compute_scaled(cloud, false, progress)
    }

    /// Gradients are those of the pixels as they are, either way.
    pub(crate) fn compute_scaled(
        self,
        cloud: &Cloud,
        is_standardised: bool,
        progress: &Progress,
    ) -> Result<ArcArray2<f64>> {
        ensure!(
            cloud.dimensions() > 0,
            "this graph has no coordinates to find neighbours by; use its own edges"
        );
        let columns = || match is_standardised {
            true => cloud.standardised(),
            false => cloud.points(),
        };
        let features = match self {
            Self::Raw => return Ok(columns()),
            Self::Pca => pca::components(columns().view(), COMPONENTS, progress)?,
            Self::Gradients => gradients::features(cloud, COMPONENTS, progress)?,
        };
        Ok(features.into_shared())
    }
}
