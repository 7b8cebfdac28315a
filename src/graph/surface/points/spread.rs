//! How a few points spread: along a line, over a plane, or through space.

use glam::{DMat3, DVec3};

/// The mean and the covariance of some offsets.
pub(crate) struct Spread {
    pub(crate) mean: DVec3,
    /// Scaled to a trace of 1, so that no size of cloud overflows its products.
    shape: DMat3,
    /// The mean squared distance from the mean.
    pub(crate) variance: f64,
}

impl Spread {
    #[inline]
    pub(crate) fn of(offsets: impl Iterator<Item = DVec3>) -> Self {
        let mut count = 0.0;
        let mut sum = DVec3::ZERO;
        let mut squares = DVec3::ZERO;
        // Of xy, yz and zx.
        let mut products = DVec3::ZERO;
        for offset in offsets {
            count += 1.0;
            sum += offset;
            squares += offset * offset;
            products += offset * DVec3::new(offset.y, offset.z, offset.x);
        }
        let count = f64::max(count, 1.0);
        let mean = sum / count;
        let squares = squares / count - mean * mean;
        let products = products / count - mean * DVec3::new(mean.y, mean.z, mean.x);
        let variance = squares.element_sum().max(f64::MIN_POSITIVE);
        let covariance = DMat3::from_cols_array(&[
            squares.x, products.x, products.z, //
            products.x, squares.y, products.y, //
            products.z, products.y, squares.z,
        ]);
        Self {
            mean,
            shape: covariance / variance,
            variance,
        }
    }

    /// About the share of the variance that lies off the best line, where that is small.
    #[inline]
    pub(in crate::graph::surface) fn width(&self) -> f64 {
        let columns = [self.shape.x_axis, self.shape.y_axis, self.shape.z_axis];
        let squares: f64 = columns.iter().map(|column| column.length_squared()).sum();
        (1.0 - squares) / 2.0
    }

    /// Whether a few points lie on a line. Chance can line them up roughly, so it must be close.
    pub(super) fn is_a_line(&self) -> bool {
        const WIDEST: f64 = 0.02;
        self.width() < WIDEST
    }

    /// Whether many points lie along a line, with noise. A flat ribbon that wide is a surface.
    pub(crate) fn is_a_noisy_line(&self) -> bool {
        const WIDEST_RIBBON: f64 = 0.05;
        const WIDEST_ROD: f64 = 0.15;
        /// The least ratio of a rod's two lesser variances.
        const ROUND: f64 = 0.35;
        let is_round = || {
            let [_, middle, least] = self.shares();
            least > ROUND * middle
        };
        self.width() < WIDEST_RIBBON || (self.width() < WIDEST_ROD && is_round())
    }

    /// The shares of the variance along the principal axes, the largest first.
    pub(in crate::graph::surface) fn shares(&self) -> [f64; 3] {
        // The roots of the characteristic cubic, by its trigonometric solution.
        const THIRD: f64 = 1.0 / 3.0;
        let radius = ((THIRD - self.width()).max(0.0) / 3.0).sqrt();
        if radius < 1e-9 {
            return [THIRD; 3];
        }
        let centred = (self.shape - DMat3::IDENTITY * THIRD) / radius;
        let angle = libm::acos((centred.determinant() / 2.0).clamp(-1.0, 1.0)) / 3.0;
        let largest = THIRD + 2.0 * radius * libm::cos(angle);
        let least = THIRD + 2.0 * radius * libm::cos(angle + std::f64::consts::TAU / 3.0);
        [largest, 1.0 - largest - least, least.max(0.0)]
    }

    pub(crate) fn main_axis(&self) -> DVec3 {
        let [largest, ..] = self.shares();
        self.axis(largest).unwrap_or(DVec3::X)
    }

    /// The direction of least spread.
    pub(crate) fn normal(&self) -> DVec3 {
        let [.., least] = self.shares();
        let beside_a_line = || self.main_axis().any_orthonormal_vector();
        self.axis(least).unwrap_or_else(beside_a_line)
    }

    /// The principal axis with this share, unless another has the same.
    fn axis(&self, share: f64) -> Option<DVec3> {
        const DISTINCT: f64 = 1e-14;
        let DMat3 {
            x_axis,
            y_axis,
            z_axis,
        } = self.shape - DMat3::IDENTITY * share;
        let mut best = x_axis.cross(y_axis);
        for other in [y_axis.cross(z_axis), z_axis.cross(x_axis)] {
            if other.length_squared() > best.length_squared() {
                best = other;
            }
        }
        (best.length_squared() > DISTINCT).then(|| best.normalize())
    }
}
