//! What a graph that follows a surface knows beside its edges.

use super::surface::Mesh;
use glam::DVec2;
use std::sync::{Arc, OnceLock};

/// The direction of an edge in the tangent plane of the node that it leaves.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Bearing([i16; 2]);

impl Bearing {
    const UNIT: f64 = i16::MAX as f64;

    /// No direction, if `offset` has none.
    #[inline]
    pub(super) fn towards(offset: DVec2) -> Self {
        let unit = offset.normalize_or_zero() * Self::UNIT;
        Self([unit.x as i16, unit.y as i16])
    }

    /// On a curve, for an edge whose angle to it has this cosine. What leads aside is left out.
    pub(super) fn along_a_curve(cosine: f64) -> Self {
        Self([(cosine * Self::UNIT) as i16, 0])
    }

    #[inline(always)]
    pub(crate) fn unit(self) -> DVec2 {
        let [x, y] = self.0;
        DVec2::new(x.into(), y.into()) * (1.0 / Self::UNIT)
    }
}

/// A node that is no part of the surface, and takes the value of one that is.
/// Its one edge, to that node, has length 0.
#[derive(Debug, Clone, Copy)]
pub(crate) struct StrayOrCopy {
    pub(crate) node: u32,
    /// The nearest node of the surface.
    pub(crate) nearest: u32,
    /// It lies off the surface, rather than at the same place as `nearest`.
    pub(crate) is_stray: bool,
}

#[derive(Debug, Default)]
pub(crate) struct SurfaceMap {
    /// 1 for a curve, 2 for a surface, 3 for a solid.
    pub(crate) dimension: usize,
    /// Beside the outgoing rows' targets. In a solid they point nowhere.
    pub(crate) bearings: Vec<Bearing>,
    /// In node order.
    pub(crate) strays_and_copies: Vec<StrayOrCopy>,
    /// The nodes of scan lines that lie too close to another to be needed for the surface's shape.
    pub(super) followers: Vec<u32>,
    /// The nodes around which the points do not lie on one sheet.
    pub(crate) unclear: Vec<u32>,
    /// Whether a file's normals kept two sheets apart.
    pub(crate) is_parted_by_normals: bool,
    /// Whether most points lie on lines: a curve, scan lines, or the edges of a CAD part.
    pub(crate) is_of_lines: bool,
    /// The faces, if the edges were found from them.
    pub(super) mesh: Option<Arc<Mesh>>,
    /// For [`Graph::whole_triangles`](super::Graph::whole_triangles).
    pub(super) whole_triangles: OnceLock<Arc<[bool]>>,
}

impl SurfaceMap {
    pub(super) fn with_bearings(&self, bearings: Vec<Bearing>) -> Self {
        Self {
            bearings,
            strays_and_copies: self.strays_and_copies.clone(),
            followers: self.followers.clone(),
            dimension: self.dimension,
            unclear: self.unclear.clone(),
            is_parted_by_normals: self.is_parted_by_normals,
            is_of_lines: self.is_of_lines,
            mesh: self.mesh.clone(),
            whole_triangles: OnceLock::new(),
        }
    }

    /// What a solve needs of it, for the nodes that have a `new_node`. Those keep their order.
    pub(super) fn part(
        &self,
        bearings: Vec<Bearing>,
        new_node: impl Fn(u32) -> Option<u32>,
    ) -> Self {
        let renumbered = |one: &StrayOrCopy| {
            Some(StrayOrCopy {
                node: new_node(one.node)?,
                nearest: new_node(one.nearest)?,
                ..*one
            })
        };
        Self {
            dimension: self.dimension,
            bearings,
            strays_and_copies: Vec::from_iter(self.strays_and_copies.iter().filter_map(renumbered)),
            ..Self::default()
        }
    }

    pub(crate) fn is_solid(&self) -> bool {
        self.dimension > 2
    }

    /// The nearest node of the surface, which is `node` itself unless that is a stray or a copy.
    pub(crate) fn nearest_on_surface(&self, node: u32) -> u32 {
        self.stray_or_copy(node).map_or(node, |one| one.nearest)
    }

    pub(crate) fn stray_or_copy(&self, node: u32) -> Option<StrayOrCopy> {
        let listed = &self.strays_and_copies;
        let place = listed.binary_search_by_key(&node, |one| one.node);
        Some(listed[place.ok()?])
    }
}
