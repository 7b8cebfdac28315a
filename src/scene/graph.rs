//! Which graph a scene asks for.

use super::data::FileRef;
use crate::graph::{EdgeRule, Kernel};
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Connect {
    /// The input's own edges if it has any, or else a graph chosen from the data.
    #[default]
    Auto,
    Epsilon(f64),
    Nearest(usize),
    Edges(FileRef),
    /// Across the faces if there are any, and otherwise along the points' surface.
    Surface,
}

#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct GraphChoice {
    pub(crate) connect: Connect,
    /// By default uniform for an ε-ball and gaussian for the k nearest.
    pub(crate) kernel: Option<Kernel>,
    /// Widen the neighbourhoods until the graph is in one piece.
    pub(crate) until_connected: bool,
    /// Follow the points' surface even if there are faces.
    pub(crate) ignore_faces: bool,
    /// Do not tell the surface's sides apart by the file's normals.
    pub(crate) ignore_normals: bool,
    /// Do not close the seams of a mesh.
    pub(crate) keep_seams: bool,
    /// The automatic graph counts neighbours for lengths too, as it does in a version 1 scene.
    pub(crate) lengths_by_neighbours: bool,
    /// Connecting only widens, and may fail, as it does in a scene before version 3.
    pub(crate) without_bridges: bool,
    /// The automatic graph is neither made denser nor mended, as in a scene before version 5.
    pub(crate) keeps_plain_default: bool,
}

impl Connect {
    /// The choice that asks for a graph built by this rule.
    pub(crate) fn by(rule: EdgeRule) -> Self {
        match rule {
            EdgeRule::Epsilon(epsilon) => Self::Epsilon(epsilon),
            EdgeRule::Nearest(k) => Self::Nearest(k),
            EdgeRule::Surface | EdgeRule::Faces => Self::Surface,
            EdgeRule::Given => Self::Auto,
        }
    }

    pub(super) fn rule(&self) -> Option<EdgeRule> {
        match *self {
            Self::Auto => None,
            Self::Epsilon(epsilon) => Some(EdgeRule::Epsilon(epsilon)),
            Self::Nearest(k) => Some(EdgeRule::Nearest(k)),
            Self::Surface => Some(EdgeRule::Surface),
            Self::Edges(_) => Some(EdgeRule::Given),
        }
    }
}
