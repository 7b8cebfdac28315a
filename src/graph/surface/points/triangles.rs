//! Triangles through a bare cloud, for sections and areas.
//!
//! The points are moved on to the surface, and each proposes its Delaunay triangles among its
//! neighbours in the graph, so sheets that lengths keep apart stay apart. Triangles are taken in the
//! order of their votes, unless they overlap, and what small holes are left are then closed.

use super::sheet::{FURTHEST_MOVE, SMOOTHEST_QUARTER};
use super::tangent::Tangent;
use crate::graph::surface::locator::positions;
use crate::graph::surface::mesh::Mesh;
use crate::graph::surface::ring::{Spoke, circle_radius, delaunay_ring};
use crate::graph::{Graph, SurfaceMap};
use crate::numeric::quantile;
use crate::{Progress, Result, limits};
use glam::{DVec2, DVec3};
use rayon::prelude::*;
use smallvec::SmallVec;
use std::f64::consts::TAU;

/// How many neighbours a point's surface is fitted to. More than for lengths, since a section takes
/// every step, and so feels the noise more.
const FITTED: usize = 24;
/// In spacings. An empty circle with a larger radius is a hole in the surface.
const WIDEST_CIRCLE: f64 = 3.0;
/// And the longest side that closes a smaller one.
const LONGEST_SEAM: f64 = 5.0;
/// Each round closes a hole by one triangle at each of its corners.
const MOST_ROUNDS: usize = 8;
const BYTES_PER_POINT: f64 = 600.0;

/// A point moved on to the surface. One that is no part of it has no normal.
#[derive(Clone, Copy, Default)]
struct Disc {
    centre: DVec3,
    normal: DVec3,
    spacing: f64,
}

/// The nodes of the mesh are those of `graph`, whose map this is.
pub(crate) fn mesh_of_points(graph: &Graph, map: &SurfaceMap, progress: &Progress) -> Result<Mesh> {
    let bytes = BYTES_PER_POINT * graph.len() as f64;
    limits::fit_in_memory(bytes, "making triangles", "crop or thin the cloud first")?;
    let mut is_member = vec![true; graph.len()];
    let aside = map.strays_and_copies.iter().map(|one| &one.node);
    for &node in aside.chain(&map.followers) {
        is_member[node as usize] = false;
    }
    let members = Members { graph, is_member };
    progress.begin("Making triangles", 2 * graph.len())?;
    let discs = members.discs(progress)?;
    let mut proposed = members
        .map(progress, |node| members.fan(node, &discs))?
        .concat();
    proposed.par_sort_unstable();
    let mut patchwork = Patchwork {
        wedges: vec![SmallVec::new(); discs.len()],
        discs: &discs,
        triangles: Vec::with_capacity(proposed.len() / 3),
    };
    let mut by_votes = [Vec::new(), Vec::new()];
    for repeats in proposed.chunk_by(|a, b| a == b) {
        progress.check()?;
        match repeats.len() {
            // No two triangles of one point's own overlap.
            3.. => patchwork.add(repeats[0]),
            votes => by_votes[2 - votes].push(repeats[0]),
        }
    }
    for triangles in by_votes {
        patchwork.add_those_that_fit(triangles);
    }
    for _ in 0..MOST_ROUNDS {
        progress.check()?;
        if !patchwork.add_those_that_fit(patchwork.ears()) {
            break;
        }
    }
    let nodes = (0..discs.len() as u32).into_par_iter();
    let corners = nodes.map(|node| patchwork.lifted(node)).collect();
    Mesh::new(corners, patchwork.triangles, progress)
}

struct Members<'a> {
    graph: &'a Graph,
    is_member: Vec<bool>,
}

impl Members<'_> {
    /// About the nearest first.
    fn near(&self, node: u32) -> impl Iterator<Item = u32> + Clone {
        let rows = self.graph.outgoing();
        let joined = rows.targets[rows.span(node)].iter().copied();
        joined.filter(|&other| self.is_member[other as usize])
    }

    /// The default for a node that is no member.
    fn map<T: Default + Send>(
        &self,
        progress: &Progress,
        value: impl Fn(u32) -> T + Sync,
    ) -> Result<Vec<T>> {
        let of_node = |(node, &is_member): (usize, &bool)| {
            progress.advance(1)?;
            Ok(if is_member {
                value(node as u32)
            } else {
                T::default()
            })
        };
        self.is_member.par_iter().enumerate().map(of_node).collect()
    }

    fn discs(&self, progress: &Progress) -> Result<Vec<Disc>> {
        let positions = positions(self.graph.coordinates()?);
        let tangents = self.map(progress, |node| {
            let offset = |other: u32| positions[other as usize] - positions[node as usize];
            Tangent::fitted_to(self.near(node).take(FITTED).map(offset))
        })?;
        let roughnesses = tangents
            .iter()
            .map(|tangent| tangent.roughness / tangent.radius);
        let mut roughnesses = Vec::from_iter(roughnesses.filter(|share| share.is_finite()));
        let noise = quantile(&mut roughnesses, SMOOTHEST_QUARTER).unwrap_or(0.0);
        let disc = |((tangent, position), node): ((&Tangent, &DVec3), u32)| {
            let furthest = FURTHEST_MOVE * noise * tangent.radius;
            let count = 1 + self.near(node).take(FITTED).count();
            Disc {
                centre: position + tangent.normal * tangent.height.clamp(-furthest, furthest),
                normal: tangent.normal,
                spacing: tangent.radius * (TAU / count as f64).sqrt(),
            }
        };
        Ok(tangents.iter().zip(&positions).zip(0..).map(disc).collect())
    }

    /// Each with its corners in increasing order.
    fn fan(&self, node: u32, discs: &[Disc]) -> Vec<[u32; 3]> {
        let disc = discs[node as usize];
        let (east, north) = disc.normal.any_orthonormal_pair();
        let spoke = |vertex: u32| {
            let offset = (discs[vertex as usize].centre - disc.centre) / disc.spacing;
            let place = DVec2::new(offset.dot(east), offset.dot(north));
            (place != DVec2::ZERO).then_some(Spoke { vertex, place })
        };
        let ring = delaunay_ring(&Vec::from_iter(self.near(node).filter_map(spoke)));
        let mut triangles = Vec::new();
        for (from, to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            if from.place.perp_dot(to.place) > 0.0
                && circle_radius(from.place, to.place) <= WIDEST_CIRCLE
            {
                triangles
                    .push_mut([node, from.vertex, to.vertex])
                    .sort_unstable();
            }
        }
        triangles
    }
}

/// Triangles of which no two overlap at a corner, seen along the normal there.
struct Patchwork<'a> {
    discs: &'a [Disc],
    /// For each node, the other two corners of its triangles, going round to the left.
    wedges: Vec<SmallVec<[[u32; 2]; 8]>>,
    triangles: Vec<[u32; 3]>,
}

impl Patchwork<'_> {
    fn offset(&self, from: u32, to: u32) -> DVec3 {
        let start = self.discs[from as usize];
        (self.discs[to as usize].centre - start.centre) / start.spacing
    }

    /// Seen from `node`, whether the way to `to` lies to the left of that to `from`.
    fn turns_left(&self, node: u32, [from, to]: [u32; 2]) -> bool {
        let turn = self.offset(node, from).cross(self.offset(node, to));
        from != to && turn.dot(self.discs[node as usize].normal) > 0.0
    }

    fn wedges_of(&self, [a, b, c]: [u32; 3]) -> [(u32, [u32; 2]); 3] {
        [(a, [b, c]), (b, [c, a]), (c, [a, b])].map(|(node, [from, to])| {
            let is_in_order = self.turns_left(node, [from, to]);
            (node, if is_in_order { [from, to] } else { [to, from] })
        })
    }

    fn add(&mut self, triangle: [u32; 3]) {
        for (node, wedge) in self.wedges_of(triangle) {
            self.wedges[node as usize].push(wedge);
        }
        self.triangles.push(triangle);
    }

    fn is_free(&self, node: u32, new: [u32; 2]) -> bool {
        let holds = |[from, to]: [u32; 2], spoke: u32| {
            self.turns_left(node, [from, spoke]) && self.turns_left(node, [spoke, to])
        };
        let overlaps = |&old: &[u32; 2]| {
            old[0] == new[0] || old[1] == new[1] || holds(old, new[0]) || holds(new, old[0])
        };
        !self.wedges[node as usize].iter().any(overlaps)
    }

    /// The smallest first. Returns whether any did.
    fn add_those_that_fit(&mut self, mut triangles: Vec<[u32; 3]>) -> bool {
        let before = self.triangles.len();
        triangles.sort_by_cached_key(|triangle| {
            let [a, b, c] = triangle.map(|node| self.discs[node as usize].centre);
            (a.distance(b) + b.distance(c) + c.distance(a)).to_bits()
        });
        for triangle in triangles {
            let mut wedges = self.wedges_of(triangle).into_iter();
            if wedges.all(|(node, wedge)| self.is_free(node, wedge)) {
                self.add(triangle);
            }
        }
        self.triangles.len() > before
    }

    /// Triangles with their corners on a curved surface lie inside it, and would make a thin limb
    /// thinner. So each corner is raised by as much as the surface bulges over its triangles.
    fn lifted(&self, node: u32) -> DVec3 {
        let disc = self.discs[node as usize];
        let normal = |node: u32| {
            let own = self.discs[node as usize].normal;
            own * own.dot(disc.normal).signum()
        };
        let bulge = |from: u32, to: u32| {
            (self.offset(node, to) - self.offset(node, from)).dot(normal(to) - normal(from)) / 8.0
        };
        let (mut volume, mut area) = (0.0, f64::MIN_POSITIVE);
        for &[from, to] in &self.wedges[node as usize] {
            let own_area = self
                .offset(node, from)
                .cross(self.offset(node, to))
                .length();
            volume += own_area * (bulge(node, from) + bulge(from, to) + bulge(to, node)) / 3.0;
            area += own_area;
        }
        disc.centre + disc.normal * (disc.spacing * volume / area)
    }

    /// The triangles that would close a narrow opening between two of a node's own.
    fn ears(&self) -> Vec<[u32; 3]> {
        let mut ears = Vec::new();
        for (node, wedges) in (0..).zip(&self.wedges) {
            let open = |end: usize| {
                let is_open =
                    move |&spoke: &u32| wedges.iter().all(|wedge| wedge[1 - end] != spoke);
                wedges.iter().map(move |wedge| wedge[end]).filter(is_open)
            };
            for from in open(1) {
                for to in open(0).filter(|&to| self.turns_left(node, [from, to])) {
                    if self.offset(node, from).distance(self.offset(node, to)) <= LONGEST_SEAM {
                        ears.push([node, from, to]);
                    }
                }
            }
        }
        ears
    }
}
