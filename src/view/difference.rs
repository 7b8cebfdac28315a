//! The two methods against each other.

use super::distance_range::top_distance;
use crate::evaluate::{Comparison, DistanceUnit, MethodRuns};
use crate::numeric::some_indices;

const SAMPLE: usize = 20_000;

/// Both methods' distances in Dijkstra's unit.
pub(super) struct OnOneScale<'a> {
    dijkstra: &'a MethodRuns,
    p_eikonal: &'a MethodRuns,
    /// The straight line that takes p-eikonal's distances to Dijkstra's. Lengths need none.
    line: Option<Line>,
}

#[derive(Clone, Copy)]
struct Line {
    offset: f64,
    slope: f64,
}

impl<'a> OnOneScale<'a> {
    /// `None` unless both methods were solved.
    pub(super) fn of(comparison: &'a Comparison) -> Option<Self> {
        let [dijkstra, p_eikonal] = &comparison.runs[..] else {
            return None;
        };
        let clean = [p_eikonal, dijkstra].map(|runs| runs.clean.field.values());
        Some(Self {
            dijkstra,
            p_eikonal,
            line: (p_eikonal.unit != DistanceUnit::Length).then(|| Line::through(clean)),
        })
    }

    pub(super) fn is_fitted(&self) -> bool {
        self.line.is_some()
    }

    /// Dijkstra's distance, and then p-eikonal's.
    fn at(&self, point: usize, is_clean: bool) -> [f64; 2] {
        let [dijkstra, p_eikonal] = [self.dijkstra, self.p_eikonal].map(|runs| {
            let run = if is_clean { &runs.clean } else { &runs.shown };
            run.field.values()[point]
        });
        match self.line {
            // A source is at 0 by both, wherever the line starts.
            Some(line) if p_eikonal > 0.0 => [dijkstra, line.offset + line.slope * p_eikonal],
            _ => [dijkstra, p_eikonal],
        }
    }

    fn len(&self) -> usize {
        self.dijkstra.clean.field.values().len()
    }

    /// By how much p-eikonal exceeds Dijkstra at each point, in per cent of the clean range.
    pub(super) fn excesses(&self, is_clean: bool) -> Vec<f64> {
        let top = top_distance(self.dijkstra);
        let excess = |point| {
            let [dijkstra, p_eikonal] = self.at(point, is_clean);
            100.0 * (p_eikonal - dijkstra) / top
        };
        (0..self.len()).map(excess).collect()
    }

    /// The mean gap between the two, as a share of the mean distance.
    pub(super) fn mean_gap(&self) -> f64 {
        let (mut gaps, mut distances) = (0.0, 0.0);
        for point in some_indices(self.len(), SAMPLE) {
            let [dijkstra, p_eikonal] = self.at(point, false);
            if dijkstra.is_finite() && p_eikonal.is_finite() {
                gaps += (p_eikonal - dijkstra).abs();
                distances += dijkstra.max(p_eikonal);
            }
        }
        gaps / distances.max(f64::MIN_POSITIVE)
    }
}

impl Line {
    /// By least squares, over the points that are reached and are no source.
    fn through([xs, ys]: [&[f64]; 2]) -> Self {
        let sampled = some_indices(xs.len(), SAMPLE).into_iter();
        let mut pairs = Vec::from_iter(sampled.map(|point| [xs[point], ys[point]]));
        pairs.retain(|[x, y]| *x > 0.0 && x.is_finite() && y.is_finite());
        let mean = |of: &dyn Fn(f64, f64) -> f64| {
            pairs.iter().map(|&[x, y]| of(x, y)).sum::<f64>() / pairs.len().max(1) as f64
        };
        let (mean_x, mean_y) = (mean(&|x, _| x), mean(&|_, y| y));
        let variance = mean(&|x, _| (x - mean_x).powi(2));
        let slope = mean(&|x, y| (x - mean_x) * (y - mean_y)) / variance.max(f64::MIN_POSITIVE);
        Self {
            offset: mean_y - slope * mean_x,
            slope,
        }
    }
}
