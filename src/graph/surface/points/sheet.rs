//! Joining points along a two-dimensional surface.

use super::facing::part_facing_sheets;
use super::orient::orient;
use super::sample::{Role, Sample};
use super::tangent::Tangent;
use crate::graph::surface::assemble::Way;
use crate::graph::surface::choices::Choices;
use crate::graph::surface_map::Bearing;
use crate::numeric::quantile;
use crate::{Progress, Result};
use glam::{DVec2, DVec3};

/// The noise is read off this quantile of the roughness, where the surface's own detail adds least.
pub(super) const SMOOTHEST_QUARTER: f64 = 0.25;
/// A point moves by at most this many times the noise, so that clean detail is not smoothed away.
pub(super) const FURTHEST_MOVE: f64 = 4.0;
/// A neighbourhood is no single sheet if its roughness is above this, and this many times the noise.
const UNCLEAR_ROUGHNESS: f64 = 0.2;
const UNCLEAR_NOISES: f64 = 1.7;
/// The sine of the steepest angle that a chord may make with the tangent plane at either end.
const MOST_TILT: f64 = 0.4;
/// How far the two ends' planes may be offset, as a share of the chord, and more for noise.
const MOST_STEP: f64 = 0.17;
const STEP_PER_NOISE: f64 = 0.5;
/// This many nearest are joined whatever their tilt, since at a tip no normal is right.
const ALWAYS_JOINED: usize = 3;
/// A follower is joined to this many neighbours of the point that it follows.
const FOLLOWER_NEIGHBOURS: usize = 20;

/// A point moved on to the surface, and the surface's normal there.
#[derive(Debug, Clone, Copy, Default)]
struct Frame {
    position: DVec3,
    normal: DVec3,
}

pub(super) struct Sheet {
    frames: Vec<Frame>,
    /// The usual roughness, as a share of a neighbourhood's radius.
    noise: f64,
    /// The members whose neighbours are too rough to be one sheet, or face both ways.
    pub(super) unclear: Vec<u32>,
}

impl Sheet {
    /// Also takes out of `sample`'s neighbours those that prove to be on another sheet.
    pub(super) fn fit(sample: &mut Sample, progress: &Progress) -> Result<Self> {
        progress.begin("Fitting the surface", 2 * sample.len())?;
        let tangents = sample.map_members(progress, |node| Tangent::at(sample, node))?;
        let roughness = |node: u32| {
            let tangent = tangents[node as usize];
            tangent.roughness / tangent.radius
        };
        let mut roughnesses: Vec<f64> = sample.poll().into_iter().map(roughness).collect();
        let noise = quantile(&mut roughnesses, SMOOTHEST_QUARTER).unwrap_or(0.0);
        let mut frames = Vec::with_capacity(sample.len());
        for (node, &role) in (0..).zip(&sample.roles) {
            let mut position = sample.position(node);
            let mut tangent = tangents[node as usize];
            if let Role::Follower(followed) = role {
                tangent = tangents[followed as usize];
            } else {
                let furthest = FURTHEST_MOVE * noise * tangent.radius;
                position += tangent.normal * tangent.height.clamp(-furthest, furthest);
            }
            let normal = tangent.normal;
            frames.push(Frame { position, normal });
        }
        let mut normals: Vec<DVec3> = frames.iter().map(|frame| frame.normal).collect();
        orient(sample, &mut normals, roughness, progress)?;
        progress.begin("Looking for parts that touch", sample.len())?;
        let is_opposed = sample.map_members(progress, |node| {
            let own = normals[node as usize];
            sample
                .near(node)
                .any(|other| own.dot(normals[other as usize]) < 0.0)
        })?;
        if is_opposed.contains(&true) {
            part_facing_sheets(sample, &normals, progress)?;
        }
        let mut sheet = Self {
            frames,
            noise,
            unclear: Vec::new(),
        };
        let roughest = UNCLEAR_ROUGHNESS.max(UNCLEAR_NOISES * noise);
        progress.begin("Looking for parts that touch", sample.len())?;
        let is_unclear = sample.map_members(progress, |node| {
            roughness(node) > roughest
                || (is_opposed[node as usize] && sheet.touches_another(sample, &normals, node))
        })?;
        let nodes = 0..sample.len() as u32;
        sheet.unclear = nodes.filter(|&node| is_unclear[node as usize]).collect();
        Ok(sheet)
    }

    /// Whether `node` would be joined to a point that faces the other way.
    fn touches_another(&self, sample: &Sample, normals: &[DVec3], node: u32) -> bool {
        sample.near(node).enumerate().any(|(rank, other)| {
            normals[node as usize].dot(normals[other as usize]) < 0.0
                && self.joins(node, rank, other)
        })
    }

    /// `other` has this `rank` among the nearest of `node`.
    #[inline(always)]
    fn joins(&self, node: u32, rank: usize, other: u32) -> bool {
        rank < ALWAYS_JOINED || self.is_along_the_surface(node, other)
    }

    pub(super) fn choose(&self, sample: &Sample, progress: &Progress) -> Result<Choices<()>> {
        Choices::new(
            sample.len(),
            progress,
            |node, (): &mut (), row| match sample.roles[node as usize] {
                Role::Member => {
                    for (rank, other) in sample.near(node).enumerate() {
                        if self.joins(node, rank, other) {
                            row.push(other, ());
                        }
                    }
                }
                Role::Follower(followed) => {
                    row.push(followed, ());
                    for other in sample.near(followed).take(FOLLOWER_NEIGHBOURS) {
                        if self.is_along_the_surface(node, other) {
                            row.push(other, ());
                        }
                    }
                }
                Role::Copy(_) | Role::Stray(_) => {}
            },
        )
    }

    #[inline(always)]
    fn is_along_the_surface(&self, a: u32, b: u32) -> bool {
        let start = self.frames[a as usize];
        let end = self.frames[b as usize];
        let chord = end.position - start.position;
        let squared_length = chord.length_squared();
        let rise_at_start = chord.dot(start.normal);
        let rise_at_end = chord.dot(end.normal) * start.normal.dot(end.normal).signum();
        let tilt = rise_at_start.abs().max(rise_at_end.abs());
        // On an arc the two rises cancel; between parallel sheets they do not.
        let step = (rise_at_start + rise_at_end) / 2.0;
        let most_step = MOST_STEP + STEP_PER_NOISE * self.noise;
        (tilt * tilt < MOST_TILT * MOST_TILT * squared_length)
            & (step * step < most_step * most_step * squared_length)
    }

    /// The chord, unrolled as on the cylinder that has both ends' normals.
    #[inline(always)]
    pub(super) fn way(&self, from: u32, to: u32) -> Way {
        let start = self.frames[from as usize];
        let end = self.frames[to as usize];
        let chord = end.position - start.position;
        // Across the cylinder's axis, and about as long as the angle between the normals.
        let bend = start.normal - end.normal * start.normal.dot(end.normal).signum();
        let bent = chord.dot(bend);
        // The series of (arc / chord)², and of the arc over its shadow on the tangent plane.
        let gain = bent * bent * (1.0 / 12.0 + bend.length_squared() / 90.0);
        let unrolled = chord + bend * (bent / 6.0);
        let (east, north) = start.normal.any_orthonormal_pair();
        Way {
            length: (chord.length_squared() + gain).sqrt(),
            bearing: Bearing::towards(DVec2::new(unrolled.dot(east), unrolled.dot(north))),
        }
    }
}
