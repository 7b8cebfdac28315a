//! Following the border between the nodes that are above something and those that are not.

use super::station::Station;
use super::tiling::Tiling;
use crate::cloud::Cloud;
use crate::graph::{Mesh, Waypoint};
use crate::{Progress, Result};
use rayon::prelude::*;

/// Goes into the triangle of `corner` by the side that it faces, and on from there. `go_on` is shown the
/// corner that faces each side by which a triangle is left, until it says no or the surface ends.
pub(super) fn follow(
    mesh: &Mesh,
    mut corner: u32,
    is_above: impl Fn(u32) -> bool,
    mut go_on: impl FnMut(u32) -> bool,
) {
    let mut forks = Vec::new();
    loop {
        let [a, b] = mesh.corners_beside(corner);
        let leaves_beside_a = is_above(mesh.node(a)) != is_above(mesh.node(corner));
        let exit = if leaves_beside_a { b } else { a };
        let side = mesh.side_facing(exit);
        if !go_on(exit) {
            return;
        }
        corner = match mesh.opposite(exit) {
            Some(opposite) => opposite,
            None if forks.contains(&side) => return,
            None => {
                forks.push(side);
                let Some(next) = straightest_after(mesh, exit) else {
                    return;
                };
                next
            }
        };
    }
}

/// Of the other triangles at the side that `corner` faces, the corner of the one that bends least.
pub(super) fn straightest_after(mesh: &Mesh, corner: u32) -> Option<u32> {
    let side = mesh.side_facing(corner);
    let [low, high] = mesh.ends(side).map(|node| mesh.position(node));
    let across = |corner: u32| {
        (high - low)
            .cross(mesh.position(mesh.node(corner)) - low)
            .normalize_or_zero()
    };
    let bend = |other: u32| across(corner).dot(across(other));
    let others = mesh
        .corners_facing_side(side)
        .filter(|&other| other != corner);
    others.min_by(|&a, &b| bend(a).total_cmp(&bend(b)))
}

/// Every border, as the sides that it crosses. One that closes ends with its first.
pub(super) fn contours(tiling: &Tiling, is_above: impl Fn(u32) -> bool + Copy) -> Vec<Vec<u32>> {
    let mesh = &*tiling.mesh;
    let mut is_taken = vec![false; mesh.side_count()];
    let mut found = Vec::new();
    // Those that are open start at the rim.
    for start in tiling
        .rim
        .iter()
        .copied()
        .chain(0..mesh.side_count() as u32)
    {
        let [low, high] = mesh.ends(start);
        if is_above(low) == is_above(high) || std::mem::replace(&mut is_taken[start as usize], true)
        {
            continue;
        }
        let sides: &mut Vec<u32> = found.push_mut(vec![start]);
        if let Some(corner) = mesh.corners_facing_side(start).next() {
            follow(mesh, corner, is_above, |exit| {
                let side = *sides.push_mut(mesh.side_facing(exit));
                !std::mem::replace(&mut is_taken[side as usize], true)
            });
        }
    }
    found
}

/// For each level, the lines on which `value` has it. It runs evenly between the nodes.
pub(crate) fn isolines(
    tiling: &Tiling,
    cloud: &Cloud,
    value: impl Fn(Waypoint) -> f64 + Sync,
    levels: &[f64],
    progress: &Progress,
) -> Result<Vec<Vec<Vec<Station>>>> {
    progress.begin("Tracing isolines", levels.len())?;
    let nodes = (0..tiling.mesh.positions.len() as u32).into_par_iter();
    let values: Vec<f64> = nodes
        .map(|node| value(tiling.waypoint(node)).min(f64::MAX))
        .collect();
    let at_level = |&level: &f64| {
        progress.advance(1)?;
        let crossing = |side: u32| {
            let [low, high] = tiling.mesh.ends(side).map(|node| values[node as usize]);
            tiling.station_on(cloud, side, (level - low) / (high - low))
        };
        let mut lines = Vec::new();
        for sides in contours(tiling, |node| values[node as usize] > level) {
            let mut line = Vec::from_iter(sides.into_iter().map(crossing));
            line.dedup_by_key(|station| station.position);
            lines.extend((line.len() > 1).then_some(line));
        }
        Ok(lines)
    };
    levels.par_iter().map(at_level).collect()
}
