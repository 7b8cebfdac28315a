//! How much of a distance is wanted.

use crate::graph::{Graph, Waypoint};
use crate::solve::Limit;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Extent {
    All,
    /// Points that are further off get `+inf`.
    UpTo(f64),
    /// Only the length there, and its path. Other values may be missing, or too high.
    To(Waypoint),
}

impl Extent {
    /// Past this, every value is `+inf`.
    pub(crate) fn radius(self) -> f64 {
        match self {
            Self::UpTo(radius) => radius,
            Self::All | Self::To(_) => f64::INFINITY,
        }
    }

    /// For a march on the edges of `graph`.
    pub(super) fn limit(self, graph: &Graph) -> Limit {
        match self {
            Self::To(goal) => Limit::past(goal.main_corner(), surroundings(graph, goal)),
            _ => Limit::at(self.radius()),
        }
    }
}

impl From<Option<f64>> for Extent {
    fn from(radius: Option<f64>) -> Self {
        radius.map_or(Self::All, Self::UpTo)
    }
}

/// The points from which a place takes its length lie within this of its main corner.
pub(super) fn surroundings(graph: &Graph, place: Waypoint) -> f64 {
    let longest_at =
        |point: usize| graph.longest_edge(graph.nearest_on_surface(graph.numbering().node(point)));
    place.corners.into_iter().map(longest_at).sum()
}
