//! What neighbours are measured on. No feature sees a label.

use super::kept_features::KeptFeatures;
use super::points::Cloud;
use super::{autoencoder, gradients, patches, pca};
use crate::error::{ensure, invalid};
use crate::{Progress, Result};
use ndarray::{ArcArray2, Array2};
use serde::{Deserialize, Serialize};

/// How many principal components are kept.
const COMPONENTS: usize = 50;
const MOST_EPOCHS: usize = 100_000;
/// Part of the key of what is kept on disk. Raise it whenever a change alters trained features.
const TRAINING_VERSION: u32 = 1;

/// The numbers that stand for a point when neighbours are searched.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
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
    /// The 20 latent means of the paper's variational autoencoder, which is [trained](Training) on
    /// the images or the table, and needs thousands of points. Meant for the angular metric.
    Autoencoder,
    /// For photographs: where in the image small patches occur, which are [learned](Training) from
    /// the images. Meant for the angular metric.
    Patches,
    /// Those that were [attached](Cloud::with_features) to the cloud. Meant for the angular metric.
    Attached,
}

/// How features that learn from the data do so.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Training {
    /// The autoencoder's passes over the data; by default 100.
    pub epochs: usize,
    /// The same seed gives the same features at any thread count.
    pub seed: u64,
    /// Whether trained features are kept in the user's cache folder, and taken from there; by
    /// default they are. The variable `PEIKONAL_CACHE` names another folder, or `none`.
    pub keep_on_disk: bool,
}

impl Default for Training {
    fn default() -> Self {
        Self {
            epochs: 100,
            seed: 0,
            keep_on_disk: true,
        }
    }
}

/// All that features depend on, besides the cloud.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct FeatureRecipe {
    kind: Features,
    is_standardised: bool,
    training: Training,
}

impl Features {
    /// One row of features per point, with the usual [`Training`].
    ///
    /// Raw features share the cloud's array. Principal components and gradients cost one pass over
    /// all points, and a few over at most 20,000 of them. Training takes minutes on 70,000 images.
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
    /// If the cloud has no coordinates, gradients or patches are asked of points that are not
    /// images, or attached features of a cloud that has none.
    pub fn compute(self, cloud: &Cloud, progress: &Progress) -> Result<ArcArray2<f64>> {
        self.compute_with(cloud, Training::default(), progress)
    }

    /// As [`Self::compute`], trained in this way.
    ///
    /// # Errors
    /// Also if the epochs are not from 1 to 100,000.
    pub fn compute_with(
        self,
        cloud: &Cloud,
        training: Training,
        progress: &Progress,
    ) -> Result<ArcArray2<f64>> {
        self.recipe(false, training).compute(cloud, progress)
    }

    /// Whether they start from the values as they are, even if columns are to be standardised.
    pub(crate) fn have_their_own_scale(self) -> bool {
        !matches!(self, Self::Raw | Self::Pca)
    }

    /// What makes no difference to these features is left out, so that changing it computes nothing.
    pub(crate) fn recipe(self, is_standardised: bool, training: Training) -> FeatureRecipe {
        let usual = Training::default();
        FeatureRecipe {
            kind: self,
            is_standardised: is_standardised && !self.have_their_own_scale(),
            training: match self {
                Self::Autoencoder => training,
                Self::Patches => Training {
                    epochs: usual.epochs,
                    ..training
                },
                Self::Raw | Self::Pca | Self::Gradients | Self::Attached => usual,
            },
        }
    }
}

impl FeatureRecipe {
    pub(crate) fn compute(self, cloud: &Cloud, progress: &Progress) -> Result<ArcArray2<f64>> {
        ensure!(
            cloud.dimensions() > 0,
            "this graph has no coordinates to find neighbours by; use its own edges"
        );
        let Training { epochs, seed, .. } = self.training;
        ensure!(
            (1..=MOST_EPOCHS).contains(&epochs),
            "training takes 1 to 100,000 epochs, not {epochs}"
        );
        let columns = || match self.is_standardised {
            true => cloud.standardised(),
            false => cloud.points(),
        };
        let features = match self.kind {
            Features::Raw => return Ok(columns()),
            Features::Attached => {
                return cloud.attached.clone().ok_or_else(|| {
                    invalid!("no features are attached to the points; name a file of them (--features-from)")
                });
            }
            Features::Pca => pca::components(columns().view(), COMPONENTS, progress)?,
            Features::Gradients => gradients::features(cloud, COMPONENTS, progress)?,
            Features::Autoencoder => self.kept_or(cloud, progress, || {
                autoencoder::features(cloud, epochs, seed, progress)
            })?,
            Features::Patches => {
                self.kept_or(cloud, progress, || patches::features(cloud, seed, progress))?
            }
        };
        Ok(features.into_shared())
    }

    fn kept_or(
        self,
        cloud: &Cloud,
        progress: &Progress,
        train: impl FnOnce() -> Result<Array2<f64>>,
    ) -> Result<Array2<f64>> {
        let Training { epochs, seed, .. } = self.training;
        let settings = format!("{TRAINING_VERSION} {:?} {epochs} {seed}", self.kind);
        match KeptFeatures::usual() {
            Some(kept) if self.training.keep_on_disk => kept.get(cloud, &settings, progress, train),
            _ => train(),
        }
    }
}
