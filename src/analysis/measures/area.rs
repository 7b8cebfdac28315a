//! The area of a surface or of a part of it, on it and in plan.

use super::contour::contours;
use super::plan::covered_share;
use super::station::Station;
use super::tiling::Tiling;
use crate::cloud::{Cloud, Up};
use crate::{Progress, Result};
use glam::DVec3;
use rayon::prelude::*;

/// How often a side is halved to find where it leaves the part.
const HALVINGS: usize = 16;

#[derive(Debug, Clone)]
pub(crate) struct Patch {
    pub(crate) area: f64,
    pub(crate) plan_area: f64,
    /// Where it borders on the rest of the surface.
    pub(crate) outline: Vec<Vec<Station>>,
    pub(crate) doubt: Option<String>,
}

impl Patch {
    /// A triangle counts as far as it is inside, going by its corners and its sides.
    pub(crate) fn of(
        tiling: &Tiling,
        cloud: &Cloud,
        is_inside: &(dyn Fn(Station) -> bool + Sync),
        up: Up,
        progress: &Progress,
    ) -> Result<Self> {
        progress.begin("Measuring an area", 0)?;
        let mesh = &*tiling.mesh;
        let nodes = (0..mesh.positions.len() as u32).into_par_iter();
        let are_inside: Vec<bool> = nodes
            .map(|node| is_inside(tiling.station(cloud, node)))
            .collect();
        let border = |inner: u32, outer: u32| {
            let [inner, outer] = [inner, outer].map(|node| tiling.station(cloud, node));
            border_between(inner, outer, is_inside)
        };
        let (turn, origin) = (up.world_from_cloud(), mesh.position(mesh.node(0)));
        let (mut area, mut summed_in_plan) = (0.0, 0.0);
        let mut in_plan = Vec::new();
        for &[a, b, c] in mesh.triangles() {
            progress.check()?;
            let mut corners = smallvec::SmallVec::<[DVec3; 4]>::new();
            for (from, to) in [(a, b), (b, c), (c, a)] {
                match [from, to].map(|node| are_inside[node as usize]) {
                    [true, true] => corners.push(mesh.position(from)),
                    [true, false] => {
                        corners.extend([mesh.position(from), border(from, to).position])
                    }
                    [false, true] => corners.push(border(to, from).position),
                    [false, false] => {}
                }
            }
            for last in 2..corners.len() {
                let [a, b, c] = [0, last - 1, last].map(|corner| turn * (corners[corner] - origin));
                let normal = (b - a).cross(c - a) / 2.0;
                area += normal.length();
                summed_in_plan += normal.z.abs();
                in_plan.push([a, b, c].map(DVec3::truncate));
            }
        }
        let on_side = |side: u32| match mesh.ends(side) {
            [inner, outer] if are_inside[inner as usize] => border(inner, outer),
            [outer, inner] => border(inner, outer),
        };
        let outline = contours(tiling, |node| are_inside[node as usize]).into_iter();
        let nodes = (0..tiling.graph.len() as u32).filter(|&node| are_inside[node as usize]);
        Ok(Self {
            area,
            // Without heights, the Earth is its own plan.
            plan_area: match cloud.frame.globe {
                Some(_) => area,
                None => summed_in_plan * covered_share(&in_plan),
            },
            outline: outline
                .map(|sides| sides.into_iter().map(on_side).collect())
                .collect(),
            doubt: tiling.doubt(
                "area",
                nodes.map(|node| tiling.graph.numbering().point(node)),
            ),
        })
    }
}

fn border_between(inner: Station, outer: Station, is_inside: impl Fn(Station) -> bool) -> Station {
    let (mut share, mut step) = (0.5, 0.25);
    for _ in 0..HALVINGS {
        share += if is_inside(inner.towards(outer, share)) {
            step
        } else {
            -step
        };
        step /= 2.0;
    }
    inner.towards(outer, share)
}
