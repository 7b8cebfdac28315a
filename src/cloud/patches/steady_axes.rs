//! Fisher's discriminants, where each image and its altered copy are a class.

use crate::cloud::pca::eigenpairs;
use ndarray::{Array2, Axis, concatenate, s};

/// This share of the mean variance within pairs is added to each, so that no faint axis wins by chance.
const FLOOR: f64 = 0.06;
/// Each axis is divided by its variance to this power, so that a few do not decide every distance.
const EVENING_POWER: f64 = 0.15;

/// As columns, up to `wanted` axes along which the rows vary most, measured by how much a row of
/// `originals` differs from its row of `copies`.
pub(super) fn steady_axes(
    originals: &Array2<f64>,
    copies: &Array2<f64>,
    wanted: usize,
) -> Array2<f64> {
    let (variances, axes) = eigenpairs(&(mean_products(&(originals - copies)) / 2.0));
    let floor = (FLOOR * variances.mean().unwrap_or(0.0)).max(f64::EPSILON);
    let whitening = axes / (variances + floor).sqrt();

    let mut all = concatenate![Axis(0), *originals, *copies];
    all -= &(all.sum_axis(Axis(0)) / all.nrows() as f64);
    let (variances, axes) = eigenpairs(&whitening.t().dot(&mean_products(&all)).dot(&whitening));
    let evened =
        axes / variances.mapv(|variance| libm::pow(variance.max(f64::EPSILON), EVENING_POWER));
    whitening.dot(&evened.slice(s![.., ..wanted.min(evened.ncols())]))
}

fn mean_products(rows: &Array2<f64>) -> Array2<f64> {
    rows.t().dot(rows) / rows.nrows() as f64
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng};

    #[test]
    fn a_faint_steady_column_beats_a_strong_one_that_copies_change() {
        let mut random = rand_pcg::Pcg64::seed_from_u64(0);
        let originals = Array2::from_shape_fn((500, 2), |(_, column)| {
            random.random::<f64>() * [2.0, 1.0][column]
        });
        let mut copies = originals.clone();
        copies
            .column_mut(0)
            .mapv_inplace(|_| 2.0 * random.random::<f64>());
        let axis = steady_axes(&originals, &copies, 1);
        assert!(axis[[1, 0]].abs() > 20.0 * axis[[0, 0]].abs());
    }
}
