//! Joining points along a curve.

use super::sample::{LINE_SCALES, Sample};
use crate::graph::surface::assemble::Way;
use crate::graph::surface::choices::Choices;
use crate::graph::surface_map::Bearing;
use crate::{Progress, Result};
use glam::DVec3;

/// A chord is along the curve if the cosine of its angle to it is above this at both ends.
const LEAST_ALIGNMENT: f64 = 0.95;
/// So is one that strays from the line by less than this many times its neighbours do.
const WITHIN_THE_NOISE: f64 = 2.0;
/// The nearest on either side are joined whatever their direction.
const ALWAYS_JOINED: usize = 2;

/// The number of nearest at which a cloud looks most like a curve.
#[derive(Clone, Copy)]
pub(super) struct CurveScale {
    neighbours: usize,
    /// The share of points that lie on a line with that many.
    pub(super) share_on_lines: f64,
}

impl CurveScale {
    pub(super) fn of(sample: &Sample) -> Self {
        let poll = sample.poll();
        // Between tight coils, even eight are too many.
        let scales = [LINE_SCALES[0] / 2]
            .into_iter()
            .chain(LINE_SCALES)
            .map(|neighbours| {
                let is_on_a_line = |&&node: &&u32| sample.is_on_a_line_of(node, neighbours);
                Self {
                    neighbours,
                    share_on_lines: poll.iter().filter(is_on_a_line).count() as f64
                        / poll.len() as f64,
                }
            });
        // More points give steadier tangents, so the largest scale that does nearly as well is taken.
        const NEARLY: f64 = 0.9;
        let scales = Vec::from_iter(scales);
        let best = scales
            .iter()
            .map(|scale| scale.share_on_lines)
            .fold(0.0, f64::max);
        let largest = scales
            .iter()
            .rposition(|scale| scale.share_on_lines >= NEARLY * best);
        scales[largest.unwrap_or(0)]
    }
}

#[derive(Clone, Copy, Default)]
struct Line {
    /// Of either sign.
    tangent: DVec3,
    /// The mean squared distance of the neighbours from it.
    squared_noise: f64,
}

impl Line {
    fn follows(self, chord: DVec3) -> bool {
        let squared_along = chord.dot(self.tangent).powi(2);
        let squared_aside = chord.length_squared() - squared_along;
        squared_along > LEAST_ALIGNMENT.powi(2) * chord.length_squared()
            || squared_aside < WITHIN_THE_NOISE.powi(2) * self.squared_noise
    }
}

pub(super) struct Curve {
    lines: Vec<Line>,
}

impl Curve {
    pub(super) fn fit(sample: &Sample, scale: CurveScale, progress: &Progress) -> Result<Self> {
        progress.begin("Fitting the curve", 2 * sample.len())?;
        let lines = sample.map_members(progress, |node| {
            let spread = sample.spread(node, scale.neighbours);
            Line {
                tangent: spread.main_axis(),
                squared_noise: spread.width() * spread.variance,
            }
        })?;
        Ok(Self { lines })
    }

    pub(super) fn choose(&self, sample: &Sample, progress: &Progress) -> Result<Choices<()>> {
        Choices::new(sample.len(), progress, |node, (): &mut (), row| {
            if !sample.is_member(node) {
                return;
            }
            for (rank, other) in sample.near(node).enumerate() {
                let chord = sample.position(other) - sample.position(node);
                let follows = |end: u32| self.lines[end as usize].follows(chord);
                if rank < ALWAYS_JOINED || (follows(node) && follows(other)) {
                    row.push(other, ());
                }
            }
        })
    }

    /// Whether the nearest point to the side mostly lies on a parallel strand, as it does among scan
    /// lines and coils, and not among branches.
    pub(super) fn has_parallel_strands(&self, sample: &Sample) -> bool {
        let poll = sample.poll();
        let tangent = |node: u32| self.lines[node as usize].tangent;
        let has_one = |&&node: &&u32| {
            let chord = |other: u32| sample.position(other) - sample.position(node);
            let is_aside = |&&other: &&u32| {
                2.0 * chord(other).dot(tangent(node)).powi(2) < chord(other).length_squared()
                    && !self.lines[node as usize].follows(chord(other))
            };
            let by_distance = |a: &&u32, b: &&u32| {
                chord(**a)
                    .length_squared()
                    .total_cmp(&chord(**b).length_squared())
            };
            let beside = poll.iter().filter(is_aside).min_by(by_distance);
            beside.is_some_and(|&other| tangent(other).dot(tangent(node)).abs() > LEAST_ALIGNMENT)
        };
        2 * poll.iter().filter(has_one).count() > poll.len()
    }

    /// The chord, lengthened to the arc that has both ends' tangents.
    pub(super) fn way(&self, sample: &Sample, from: u32, to: u32) -> Way {
        let chord = sample.position(to) - sample.position(from);
        let start = self.lines[from as usize].tangent;
        let end = self.lines[to as usize].tangent;
        // An arc's chord is parallel to the tangent halfway along it.
        let midway = (start + end * start.dot(end).signum()).normalize();
        let squared_turn = 2.0 - 2.0 * start.dot(end).abs();
        Way {
            length: chord.length() * (1.0 + squared_turn.max(0.0) / 24.0),
            bearing: Bearing::along_a_curve(chord.normalize_or_zero().dot(midway)),
        }
    }
}
