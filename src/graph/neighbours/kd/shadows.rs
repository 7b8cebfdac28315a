//! Wide points as seen along their main axes. No two are further apart there than they really are,
//! so a box around the shadows of some can rule them all out.

use super::bounds::Bounds;
use super::tree::MOST_DIMENSIONS;

/// Far more than rounding can move a shadow by, as a share of the cloud's extent.
const ROUNDING: f64 = 1e-9;
/// The axes of a cloud that is smaller than this may have lost their right angles to underflow.
const LEAST_MARGIN: f64 = 1e-30;

pub(in crate::graph::neighbours) type Shadow = [f64; MOST_DIMENSIONS];

pub(in crate::graph::neighbours) struct Shadows {
    /// In node order.
    points: Vec<Shadow>,
    /// Around each run of nodes.
    boxes: Vec<Bounds<MOST_DIMENSIONS>>,
}

impl Shadows {
    /// No coordinate of the wide points lies further than `extent` from its mean.
    pub(in crate::graph::neighbours) fn new(points: Vec<Shadow>, run: usize, extent: f64) -> Self {
        let margin = ROUNDING * extent + LEAST_MARGIN;
        let with_margin = |run: &[Shadow]| {
            let Bounds { low, high } = Bounds::around(run.iter().copied());
            Bounds {
                low: low.map(|low| low - margin),
                high: high.map(|high| high + margin),
            }
        };
        Self {
            boxes: points.chunks(run).map(with_margin).collect(),
            points,
        }
    }

    /// At most the squared distance from `node` to any node of the `run`.
    #[inline(always)]
    pub(in crate::graph::neighbours) fn squared_gap(&self, node: usize, run: usize) -> f64 {
        self.boxes[run].squared_gap(&Bounds::at(self.points[node]))
    }
}
