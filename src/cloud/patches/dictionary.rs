//! Typical patches, and how much of each there is in each region of a photo.

use super::photo::{Album, Photo, SIDE};
use crate::cloud::pca::eigenpairs;
use crate::numeric::{Centres, vectorised};
use crate::{Progress, Result};
use image::imageops::flip_horizontal;
use ndarray::{Array1, Array2, ArrayViewMut1, Axis, azip, linalg::kron};
use rand::RngExt;
use rand_pcg::Pcg64;

/// In pixels.
const PATCH_SIDE: usize = 8;
const STRIDE: usize = 2;
const PATCHES_A_SIDE: usize = (SIDE as usize - PATCH_SIDE) / STRIDE + 1;
const PATCH_VALUES: usize = PATCH_SIDE * PATCH_SIDE * 3;
const REGIONS_A_SIDE: usize = 4;
const CENTRES: usize = 256;
const ROUNDS: usize = 10;
/// The centres are learned from some patches of each of so many photos.
const PHOTOS: usize = 4000;
const PATCHES_PER_PHOTO: usize = 25;
/// Added to a patch's variance, so that the noise in a flat one is not blown up.
const NOISE_VARIANCE: f32 = 10.0 / (255.0 * 255.0);
/// Added to the variances that are whitened, likewise.
const WHITENING_FLOOR: f64 = 0.1;
/// A whitened patch counts by how far its match with a centre passes this.
const THRESHOLD: f32 = 0.5;

pub(super) struct Dictionary {
    /// One column per centre, with the whitening in it.
    filters: Array2<f32>,
    thresholds: Array1<f32>,
    /// Each region's weight for each patch.
    regions: Array2<f32>,
}

impl Dictionary {
    /// From the first of the `sample`, which is in random order.
    pub(super) fn learn(
        album: &Album<'_>,
        sample: &[usize],
        random: &mut Pcg64,
        progress: &Progress,
    ) -> Result<Self> {
        let len = PHOTOS * PATCHES_PER_PHOTO;
        progress.begin("Learning patches", len * (1 + ROUNDS))?;
        let mut patches = Array2::zeros((len, PATCH_VALUES));
        let blocks = patches.axis_chunks_iter_mut(Axis(0), PATCHES_PER_PHOTO);
        for (mut block, &index) in blocks.zip(sample.iter().cycle()) {
            let photo = album.photo(index);
            for patch in block.rows_mut() {
                let corner = [(); 2].map(|()| random.random_range(0..=SIDE as usize - PATCH_SIDE));
                cut_patch(&photo, corner, patch);
            }
            progress.advance(PATCHES_PER_PHOTO)?;
        }
        let mean = patches.sum_axis(Axis(0)) / len as f32;
        patches -= &mean;
        let whitening = whitening(&patches);
        let directions = with_unit_rows(patches.dot(&whitening));
        let centres = Centres::fit(directions.view(), CENTRES, ROUNDS, progress)?;
        let filters = whitening.dot(&with_unit_rows(centres.places().to_owned()).t());
        Ok(Self {
            thresholds: mean.dot(&filters) + THRESHOLD,
            filters,
            regions: region_weights(),
        })
    }

    /// For each of `indices`, a row of length 1 that is the same for its photo's mirror image.
    pub(super) fn counts(&self, indices: &[usize], photo: impl Fn(usize) -> Photo) -> Array2<f64> {
        let mut rows = Array2::zeros((indices.len(), self.regions.nrows() * self.filters.ncols()));
        for (row, &index) in rows.rows_mut().into_iter().zip(indices) {
            let photo = photo(index);
            let counts = self.pooled(&photo) + self.pooled(&flip_horizontal(&photo));
            let counts = counts.flatten();
            let length = counts.dot(&counts).sqrt().max(f32::MIN_POSITIVE);
            azip!((slot in row, &count in &counts) *slot = f64::from(count / length));
        }
        rows
    }

    /// For each region, the root of each centre's mean count.
    fn pooled(&self, photo: &Photo) -> Array2<f32> {
        let mut patches = Array2::zeros((PATCHES_A_SIDE * PATCHES_A_SIDE, PATCH_VALUES));
        vectorised(
            #[inline(always)]
            || {
                for (place, patch) in patches.rows_mut().into_iter().enumerate() {
                    let corner = [place % PATCHES_A_SIDE, place / PATCHES_A_SIDE];
                    cut_patch(photo, corner.map(|step| step * STRIDE), patch);
                }
            },
        );
        let mut matches = patches.dot(&self.filters);
        for row in matches.rows_mut() {
            azip!((value in row, &threshold in &self.thresholds) *value = (*value - threshold).max(0.0));
        }
        self.regions.dot(&matches).mapv_into(f32::sqrt)
    }
}

/// Fills `patch` from this corner, less its brightness and with its contrast evened out.
#[inline(always)]
fn cut_patch(photo: &Photo, [left, top]: [usize; 2], mut patch: ArrayViewMut1<'_, f32>) {
    let lines = patch
        .as_slice_mut()
        .unwrap_or_default()
        .chunks_exact_mut(PATCH_SIDE * 3);
    for (y, line) in (top..).zip(lines) {
        line.copy_from_slice(&photo.as_raw()[(y * SIDE as usize + left) * 3..][..PATCH_SIDE * 3]);
    }
    patch -= patch.sum() / PATCH_VALUES as f32;
    patch *= (patch.dot(&patch) / PATCH_VALUES as f32 + NOISE_VARIANCE)
        .sqrt()
        .recip();
}

/// The matrix that gives centred `patches` about equal variances and no correlations.
fn whitening(patches: &Array2<f32>) -> Array2<f32> {
    let covariance = patches.t().dot(patches).mapv(f64::from) / patches.nrows() as f64;
    let (variances, axes) = eigenpairs(&covariance);
    (axes / (variances + WHITENING_FLOOR).sqrt()).mapv(|value| value as f32)
}

fn with_unit_rows(mut rows: Array2<f32>) -> Array2<f32> {
    for mut row in rows.rows_mut() {
        row /= row.dot(&row).sqrt().max(f32::MIN_POSITIVE);
    }
    rows
}

/// A patch is shared between its nearest regions, so that a small shift changes little.
fn region_weights() -> Array2<f32> {
    let last = (REGIONS_A_SIDE - 1) as f32;
    let along_a_side =
        Array2::from_shape_fn((REGIONS_A_SIDE, PATCHES_A_SIDE), |(region, patch)| {
            let place = (patch as f32 + 0.5) * REGIONS_A_SIDE as f32 / PATCHES_A_SIDE as f32 - 0.5;
            (1.0 - (place.clamp(0.0, last) - region as f32).abs()).max(0.0)
        });
    let weights = kron(&along_a_side, &along_a_side);
    &weights / &weights.sum_axis(Axis(1)).insert_axis(Axis(1))
}
