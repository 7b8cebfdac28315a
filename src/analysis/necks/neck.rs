//! One neck, and what it saves.

use super::decisions::NeckDecision;
use super::search::FoundNeck;
use crate::cloud::Cloud;
use crate::graph::Graph;
use crate::numeric::quantile;
use crate::solve::{EdgeCost, Solution};

/// A neck matters to a point that it brings nearer by this share.
pub(super) const NOTABLE: f64 = 0.1;

/// A narrow place that has a much longer way round: a wrong edge, a bridge of ghost points, faces
/// that fuse two parts of a mesh, or a false link.
///
/// ```
/// use peikonal::{LengthOptions, Progress, cloud::Shape, find_lengths};
///
/// let scan = Shape::Horseshoe.sample(8000, 0.003, 1)?;
/// let mut options = LengthOptions::default();
/// let doubtful = find_lengths(&scan, 0, &options, &Progress::new())?;
/// assert!(doubtful.is_doubtful());
/// options.necks.cut.push(doubtful.necks()[0].ends[0]);
/// assert!(!find_lengths(&scan, 0, &options, &Progress::new())?.is_doubtful());
/// # Ok::<(), peikonal::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Neck {
    /// A point on each side of it, the lower first. Either names it in [`NeckOptions`](super::NeckOptions).
    pub ends: [usize; 2],
    /// The coordinates of the first, as its file has them; none in a network without any.
    pub place: Vec<f64>,
    /// In point spacings: how many points lie abreast in it.
    pub width: usize,
    /// How much nearer to the sources it brings its far side, if all other necks are cut. It is a
    /// length, or in graph units the sum of the edges' inverse weights.
    pub saves: f64,
    /// What has been said of it.
    pub decision: NeckDecision,
    /// Whether it saves a notable share of the way to its far side.
    pub(crate) is_notable: bool,
    /// How many of the usual steps there lie between its sides, going by the sources.
    pub(crate) jump: f64,
    pub(crate) found: FoundNeck,
}

impl Neck {
    /// `round` is solved on `neckless`.
    pub(super) fn new(
        found: &FoundNeck,
        decision: NeckDecision,
        neckless: &Graph,
        round: &Solution,
        cost: EdgeCost,
    ) -> Self {
        let ends = found.abreast[0];
        let sides = found.abreast.iter();
        let [a, b] = sides
            .map(|ends| ends.map(|end| round.values()[end]))
            .filter(|[a, b]| (a - b).is_finite())
            .max_by(|[a, b], [c, d]| (a - b).abs().total_cmp(&(c - d).abs()))
            .unwrap_or_default();
        let step = usual_step(neckless, ends, cost);
        let across = match cost {
            EdgeCost::Length => found.length,
            EdgeCost::InverseWeight => step,
        };
        let apart = (a - b).abs();
        let saves = (apart - across).max(0.0);
        Self {
            ends,
            place: Vec::new(),
            width: found.width,
            saves,
            decision,
            is_notable: saves > NOTABLE * a.max(b),
            jump: if step > 0.0 { apart / step } else { 0.0 },
            found: found.clone(),
        }
    }

    /// A graph knows only what neighbours were measured on, so the place comes from the cloud.
    pub(crate) fn placed_in(&self, cloud: &Cloud) -> Self {
        Self {
            place: cloud.written_point(self.ends[0]).to_vec(),
            ..self.clone()
        }
    }
}

/// The median cost of the edges at these points.
fn usual_step(graph: &Graph, ends: [usize; 2], cost: EdgeCost) -> f64 {
    let mut costs = Vec::new();
    for node in ends.map(|end| graph.numbering().node(end)) {
        match cost {
            EdgeCost::Length => costs.extend(graph.lengths_from(node).map(|(_, length)| length)),
            EdgeCost::InverseWeight => {
                costs.extend(graph.edges_into(node).map(|(_, weight)| 1.0 / weight));
            }
        }
    }
    quantile(&mut costs, 0.5).unwrap_or(0.0)
}
