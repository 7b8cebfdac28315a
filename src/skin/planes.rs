//! The plane that each disc lies in, and whether the points make a surface at all.

use super::sample::Sample;
use crate::graph::{Neighbours, Spread, Tangent};
use crate::numeric::{quantile, some_indices};
use crate::{Progress, Result};
use glam::DVec3;
use rayon::prelude::*;

/// How many neighbours a plane is fitted to.
pub(super) const FITTED: usize = 20;
/// Neighbours that lie this far off their quadric, as a share of their spread, are no surface. In a
/// solid it is about 0.45.
const ROUGHEST_SURFACE: f64 = 0.27;
/// A rougher point stays loose even in a cloud that is a surface.
const ROUGHEST_DISC: f64 = 0.42;
/// So does one that is this far above its neighbours' plane, as a share of their spread.
const HIGHEST_DISC: f64 = 0.7;
/// Or that has only a quarter of them within this many of their own reaches; on a surface they
/// are within half of one.
const ALL_FAR_OFF: f64 = 1.2;
/// And one whose neighbours are this many times further off than theirs are.
const MOST_ISOLATION: f64 = 2.0;
/// Or than most points' are: strays that are far from the surface have only each other near.
const MOST_SPARSENESS: f64 = 2.0;
const MOST_POINTS: f64 = 0.85;

#[derive(Clone, Copy)]
pub(super) struct Plane {
    /// The point, moved onto the surface through its neighbours.
    pub(super) centre: DVec3,
    pub(super) normal: DVec3,
    /// The side of the square that each point has to itself hereabouts.
    pub(super) spacing: f64,
}

/// Whether nearly all points have their neighbours in a sheet around them. In a flat cloud all do,
/// so there the question is whether they fill a region evenly, unlike a scatter plot's.
pub(super) fn is_a_surface(sample: &Sample, is_flat: bool, progress: &Progress) -> Result<bool> {
    const POLLED: usize = 500;
    const LEAST_SHARE: f64 = 0.85;
    /// The most that the reach of all but the sparsest and the densest twentieth may differ.
    const EVEN_REACH: f64 = 1.7;
    let mut reaches = Vec::new();
    let mut on_sheets = 0.0;
    for vertex in some_indices(sample.points.len(), POLLED) {
        let reach = sample.space.reach(vertex, FITTED, progress)?;
        let ball = sample.space.ball(vertex, reach, progress)?;
        let here = sample.positions[vertex];
        let offsets = ball
            .iter()
            .map(|&(other, _)| sample.positions[other] - here);
        let tangent = Tangent::fitted_to(offsets.clone());
        let is_line = Spread::of(offsets).is_a_noisy_line();
        on_sheets += f64::from(!is_line && tangent.roughness < ROUGHEST_SURFACE * tangent.radius);
        reaches.push(reach);
    }
    let [dense, sparse] = [0.05, 0.95].map(|share| quantile(&mut reaches, share).unwrap_or(0.0));
    let is_scatter = is_flat && sparse > EVEN_REACH * dense;
    Ok(!is_scatter && on_sheets >= LEAST_SHARE * reaches.len() as f64)
}

/// `None` for a point that is off the surface.
pub(super) fn planes(
    sample: &Sample,
    neighbours: &Neighbours,
    progress: &Progress,
) -> Result<Vec<Option<Plane>>> {
    let vertices = || (0..sample.points.len()).into_par_iter();
    let reaches: Vec<f64> = vertices().map(|vertex| neighbours.reach(vertex)).collect();
    let offsets = |vertex: usize| {
        let others = neighbours.points_of(vertex);
        others.map(move |other| sample.positions[other] - sample.positions[vertex])
    };
    let widest_reach = MOST_SPARSENESS * quantile(&mut reaches.clone(), MOST_POINTS).unwrap_or(0.0);
    let is_stray = |vertex: usize| {
        let usual_reach = mean_reach(vertex, neighbours, &reaches);
        let first_quarter = neighbours.of(vertex).nth(neighbours.k() / 4);
        is_above(&Spread::of(offsets(vertex)))
            || first_quarter.is_some_and(|(_, distance)| distance > ALL_FAR_OFF * usual_reach)
            || reaches[vertex] > widest_reach.min(MOST_ISOLATION * usual_reach)
    };
    let strays: Vec<bool> = vertices().map(is_stray).collect();

    let plane = |vertex: usize| {
        progress.check()?;
        let others = neighbours.points_of(vertex).zip(offsets(vertex));
        let on_surface = others.filter_map(|(other, offset)| (!strays[other]).then_some(offset));
        // Strays among its neighbours may have hidden that it is one too.
        let is_stray = strays[vertex]
            || on_surface.clone().count() < neighbours.k() / 2
            || is_above(&Spread::of(on_surface.clone()));
        let tangent = Tangent::fitted_to(on_surface);
        if is_stray || tangent.roughness > ROUGHEST_DISC * tangent.radius {
            return Ok(None);
        }
        let spacing_per_reach = (std::f64::consts::PI / neighbours.k() as f64).sqrt();
        Ok(Some(Plane {
            centre: sample.positions[vertex] + tangent.normal * tangent.height,
            normal: tangent.normal,
            spacing: mean_reach(vertex, neighbours, &reaches) * spacing_per_reach,
        }))
    };
    vertices().map(plane).collect()
}

/// Whether the origin is well off the plane of the offsets `around` it.
fn is_above(around: &Spread) -> bool {
    around.mean.dot(around.normal()).abs() > HIGHEST_DISC * around.variance.sqrt()
}

fn mean_reach(vertex: usize, neighbours: &Neighbours, reaches: &[f64]) -> f64 {
    let others = neighbours.points_of(vertex);
    others.map(|other| reaches[other]).sum::<f64>() / neighbours.k() as f64
}
