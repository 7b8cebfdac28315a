//! Points that lie off the surface.

use super::sample::{Role, Sample};
use super::spread::Spread;
use crate::graph::surface::locator::Locator;
use crate::numeric::quantile;
use crate::{Progress, Result};
use std::cell::LazyCell;

/// A point's spacing is the distance to this neighbour.
const SPACING_NEIGHBOURS: usize = 8;
/// A point is lonely with this many times its neighbours' usual spacing.
const LONELY_AMONG_NEIGHBOURS: f64 = 2.2;
/// Where the neighbours are strays too, it takes this many times the spacing of most of the cloud.
const LONELY_IN_THE_CLOUD: f64 = 4.0;
const MOST_OF_THE_CLOUD: f64 = 0.9;
/// How many neighbours a lonely point's plane is fitted to.
const PLANE_NEIGHBOURS: usize = 16;
/// It and they are on one sheet if they are this close to that plane, as a share of its spacing.
const FLAT: f64 = 0.15;
/// And most of this many must see it at an angle to their own planes whose sine is below this.
const ASKED: usize = 5;
const STEEP: f64 = 0.5;
/// A far stray finds the surface by the nearest of this many of its points.
const MOST_LANDMARKS: usize = 50_000;

/// Makes a stray of each lonely point, unless it is where a surface is only sampled more thinly.
pub(super) fn set_strays_aside(sample: &mut Sample, progress: &Progress) -> Result<()> {
    progress.begin("Looking for stray points", 2 * sample.len())?;
    let spacings = sample.map_members(progress, |node| {
        let furthest = sample.offsets(node, SPACING_NEIGHBOURS).last();
        furthest.map_or(0.0, |offset| offset.length())
    })?;
    let spacing = |node: u32| spacings[node as usize];
    let mut polled: Vec<f64> = sample.poll().into_iter().map(spacing).collect();
    let usual = quantile(&mut polled, MOST_OF_THE_CLOUD).unwrap_or(0.0);
    let is_stray = sample.map_members(progress, |node| {
        let own = spacing(node);
        let neighbours = sample.near(node).take(SPACING_NEIGHBOURS);
        let much_closer =
            neighbours.filter(|&other| own > LONELY_AMONG_NEIGHBOURS * spacing(other));
        let is_lonely =
            2 * much_closer.count() >= SPACING_NEIGHBOURS || own > LONELY_IN_THE_CLOUD * usual;
        is_lonely && !is_on_a_sheet(sample, node, own)
    })?;
    attach_to_the_surface(sample, &is_stray);
    Ok(())
}

fn is_on_a_sheet(sample: &Sample, node: u32, spacing: f64) -> bool {
    let neighbours = Spread::of(sample.offsets(node, PLANE_NEIGHBOURS));
    let [.., off_the_plane] = neighbours.shares();
    let thickness = (off_the_plane * neighbours.variance).sqrt();
    let height = neighbours.mean.dot(neighbours.normal()).abs();
    // One other stray among them can turn their plane on edge, so their own planes must agree.
    let is_in_its_plane = |&other: &u32| {
        let direction = (sample.position(node) - sample.position(other)).normalize();
        let normal = sample.spread(other, PLANE_NEIGHBOURS).normal();
        direction.dot(normal).abs() < STEEP
    };
    let asked = sample.near(node).take(ASKED);
    thickness.max(height) < FLAT * spacing && 2 * asked.filter(is_in_its_plane).count() >= ASKED
}

fn attach_to_the_surface(sample: &mut Sample, is_stray: &[bool]) {
    let (strays, surface): (Vec<u32>, Vec<u32>) = sample
        .members()
        .into_iter()
        .partition(|&node| is_stray[node as usize]);
    let is_on_surface = |node: u32| !is_stray[node as usize];
    let locator = LazyCell::new(|| {
        let landmarks = surface.iter().step_by(surface.len() / MOST_LANDMARKS + 1);
        Locator::new(landmarks.copied(), |node| sample.position(node))
    });
    let role_of = |&stray: &u32| {
        let listed = sample.near(stray).find(|&other| is_on_surface(other));
        let nearest = listed.or_else(|| {
            let start = locator.nearest(sample.position(stray))?;
            Some(walk_towards(sample, stray, start.node, is_on_surface))
        });
        nearest.map_or(Role::Member, Role::Stray)
    };
    let roles: Vec<Role> = strays.iter().map(role_of).collect();
    drop(locator);
    for (stray, role) in strays.into_iter().zip(roles) {
        sample.roles[stray as usize] = role;
    }
    sample.follow_chains();
}

/// Steps over the surface from `node`, for as long as that comes nearer to `stray`.
fn walk_towards(
    sample: &Sample,
    stray: u32,
    mut node: u32,
    is_on_surface: impl Fn(u32) -> bool,
) -> u32 {
    let goal = sample.position(stray);
    let gap = |node: u32| sample.position(node).distance_squared(goal);
    while let Some(nearer) = sample
        .near(node)
        .find(|&other| is_on_surface(other) && gap(other) < gap(node))
    {
        node = nearer;
    }
    node
}
