//! How a graph is asked for.

use super::{Kernel, Metric, NeighbourSearch};
use crate::cloud::{Features, Globe};

/// Which points are joined.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum EdgeRule {
    /// Every two points within this distance.
    Epsilon(f64),
    /// Each point and this many nearest others.
    Nearest(usize),
    /// Points that are near each other along the surface, curve or solid that they lie on. It needs
    /// at most three coordinates. Its edges' lengths follow the surface.
    Surface,
    /// The corners of each triangle of a mesh, and of each two that share a side; see
    /// [`build_mesh_graph`](super::build_mesh_graph). [`find_lengths`](crate::find_lengths) is not held to these edges.
    Faces,
    /// Those that a file or a caller joined. It describes a graph, and cannot build one.
    Given,
}

/// How a graph is made from points. Whatever is not set is chosen from the data.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub struct GraphOptions {
    /// By default, that of [`default_graph`](super::default_graph).
    pub rule: Option<EdgeRule>,
    /// By default uniform for an ε-ball and gaussian for the k nearest, or that of
    /// [`default_graph`](super::default_graph).
    pub kernel: Option<Kernel>,
    /// Apply [`widen_until_connected`](super::widen_until_connected), and bridge the gaps that are left.
    pub until_connected: bool,
    /// The points are spread evenly, as those of a generated shape are.
    pub evenly_sampled: bool,
    /// For [`EdgeRule::Surface`]: 1 for a curve, 2 for a surface, 3 for a solid. By default found
    /// from the points.
    pub dimension: Option<usize>,
    /// Where a cloud's surface is followed, go by its points even if it has faces.
    pub ignore_faces: bool,
    /// And do not tell its sides apart by the normals among its fields.
    pub ignore_normals: bool,
    /// Take a mesh's faces as they are listed. By default vertices at one place count as one, and so
    /// does a vertex with a side that it lies on.
    pub keep_seams: bool,
    /// How the k nearest are found, for the graph and for its density.
    pub neighbours: NeighbourSearch,
    /// Connecting only widens, and may fail, as in a scene before version 3.
    pub(crate) without_bridges: bool,
    /// The tasks take the default graph as it comes, as in a scene before version 5.
    pub(crate) keeps_plain_default: bool,
    /// Where the surface is the Earth's.
    pub(crate) globe: Option<Globe>,
}

impl GraphOptions {
    /// The options for measuring lengths on points with this many coordinates: in two or three,
    /// along the surface, unless the options ask for something else.
    pub(crate) fn for_lengths(mut self, coordinates: usize, dimension: Option<usize>) -> Self {
        let is_open = self.rule.is_none() && self.kernel != Some(Kernel::Gaussian);
        if is_open && (2..=3).contains(&coordinates) {
            self.rule = Some(EdgeRule::Surface);
        }
        if self.rule == Some(EdgeRule::Surface) {
            self.dimension = dimension.or(self.dimension);
        }
        self
    }

    /// One class of an evenly sampled cloud need not be so itself.
    pub(crate) fn for_one_class(self) -> Self {
        Self {
            evenly_sampled: false,
            ..self
        }
    }
}

/// Whether neighbours are measured between the points' own places, where a surface and faces lie.
pub(crate) fn are_places(features: Features, metric: Metric) -> bool {
    features == Features::Raw && metric == Metric::Euclidean
}

/// A rule and its weights: all that is needed to build a graph.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct GraphRecipe {
    /// Which points are joined.
    pub rule: EdgeRule,
    /// How the edges are weighted.
    pub kernel: Kernel,
}
