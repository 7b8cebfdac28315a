//! The skin of a bare cloud, from its points' discs.

use super::fan::{Fan, Gap};
use super::outline::fill_dents;
use super::planes::{FITTED, Plane, is_a_surface, planes};
use super::sample::Sample;
use super::surface::Skin;
use super::tube::on_a_tube;
use crate::graph::Neighbours;
use crate::{Progress, Result};
use glam::{DVec3, Vec3};
use rayon::prelude::*;

/// With fewer points than this, each deserves to be seen.
const FEWEST_FOR_A_SURFACE: usize = 1500;
/// In local spacings. An empty circle with a larger radius is a hole in the surface; in a million
/// random points, chance leaves none that large.
const WIDEST_CIRCLE: f64 = 3.0;
/// How many vertices one parallel task takes.
const BLOCK: usize = 512;

/// Which clouds get a skin.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Coverage {
    /// Those that look like a surface, by a test that depends on whether they are flat.
    IfSurface {
        is_flat: bool,
    },
    Any,
}

/// `positions` are in the cloud's radii, around its centre. `None` if they make no surface.
pub(crate) fn of_points(
    positions: &[[f32; 3]],
    coverage: Coverage,
    progress: &Progress,
) -> Result<Option<Skin>> {
    if coverage != Coverage::Any && positions.len() < FEWEST_FOR_A_SURFACE {
        return Ok(None);
    }
    let Some(sample) = Sample::new(positions, progress)? else {
        return Ok(None);
    };
    let is_flat = coverage == Coverage::IfSurface { is_flat: true };
    if !is_a_surface(&sample, is_flat, progress)? {
        if !is_flat && let Some(on_its_wall) = on_a_tube(positions, &sample, progress)? {
            return of_tube(positions, &on_its_wall, progress);
        }
        if coverage != Coverage::Any {
            return Ok(None);
        }
    }
    of_sample(sample, progress)
}

fn of_tube(
    positions: &[[f32; 3]],
    on_its_wall: &[[f32; 3]],
    progress: &Progress,
) -> Result<Option<Skin>> {
    let Some(sample) = Sample::new(on_its_wall, progress)? else {
        return Ok(None);
    };
    let mut skin = of_sample(sample, progress)?;
    if let Some(skin) = &mut skin {
        // What was moved on to the wall is part of the tube, even where it got no disc.
        skin.loose
            .retain(|&point| positions[point as usize] == on_its_wall[point as usize]);
    }
    Ok(skin)
}

fn of_sample(sample: Sample, progress: &Progress) -> Result<Option<Skin>> {
    let neighbours = sample.space.nearest(FITTED, progress)?;
    progress.begin("Shaping the surface", sample.points.len())?;
    let discs = Discs {
        planes: planes(&sample, &neighbours, progress)?,
        sample: &sample,
        neighbours,
    };
    let Patch { wedges, edge } = discs.joined(progress)?;
    if wedges.is_empty() {
        return Ok(None);
    }

    let mut centres = sample.positions.clone();
    let mut normals = vec![Vec3::ZERO; centres.len()];
    for (vertex, plane) in discs.planes.iter().enumerate() {
        if let Some(plane) = plane {
            centres[vertex] = plane.centre;
            normals[vertex] = plane.normal.as_vec3();
        }
    }
    fill_dents(&mut centres, &edge);
    let centres = centres
        .iter()
        .map(|centre| centre.as_vec3().into())
        .collect();
    let mut skin = Skin::of_discs(sample.points, centres, normals, wedges, progress)?;
    skin.loose.extend(sample.far_points);
    skin.is_thinned = sample.is_thinned;
    Ok(Some(skin))
}

struct Discs<'a> {
    sample: &'a Sample,
    neighbours: Neighbours,
    planes: Vec<Option<Plane>>,
}

/// The triangles of some discs, and those of their centres that are on the surface's edge.
#[derive(Default)]
struct Patch {
    /// Each with its disc's centre first.
    wedges: Vec<[u32; 3]>,
    edge: Vec<(usize, Gap)>,
}

impl Discs<'_> {
    fn joined(&self, progress: &Progress) -> Result<Patch> {
        let blocks = (0..self.planes.len().div_ceil(BLOCK)).into_par_iter();
        let patch = |block: usize| self.patch(block * BLOCK, progress);
        let mut whole = Patch::default();
        for patch in blocks.map(patch).collect::<Result<Vec<Patch>>>()? {
            whole.wedges.extend(patch.wedges);
            whole.edge.extend(patch.edge);
        }
        Ok(whole)
    }

    fn patch(&self, first: usize, progress: &Progress) -> Result<Patch> {
        let mut patch = Patch::default();
        for (vertex, plane) in self.planes.iter().enumerate().skip(first).take(BLOCK) {
            let Some(plane) = plane else { continue };
            let fan = self.fan(vertex, plane, progress)?;
            let wedge = |&[from, to]: &[u32; 2]| [vertex as u32, from, to];
            patch.wedges.extend(fan.sides.iter().map(wedge));
            if let [gap] = fan.gaps[..] {
                patch.edge.push((vertex, gap));
            }
        }
        progress.advance(BLOCK)?;
        Ok(patch)
    }

    /// From the nearest few, unless a point beyond them could still lie in one of its circles.
    fn fan(&self, vertex: usize, plane: &Plane, progress: &Progress) -> Result<Fan> {
        let widest = WIDEST_CIRCLE * plane.spacing;
        let nearest = self.neighbours.points_of(vertex);
        let fan = Fan::new(plane, self.centres(nearest), widest);
        if fan.is_closed() && 2.0 * fan.widest_circle <= self.neighbours.reach(vertex) {
            return Ok(fan);
        }
        let radius = if fan.is_closed() {
            fan.widest_circle
        } else {
            widest
        };
        let ball = self.sample.space.ball(vertex, 2.0 * radius, progress)?;
        let within = ball.into_iter().map(|(other, _)| other);
        Ok(Fan::new(plane, self.centres(within), widest))
    }

    /// Of those that have a disc.
    fn centres(&self, vertices: impl Iterator<Item = usize>) -> impl Iterator<Item = (u32, DVec3)> {
        vertices.filter_map(|vertex| Some((vertex as u32, self.planes[vertex]?.centre)))
    }
}
