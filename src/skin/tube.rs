//! A curve with noise around it, drawn as a tube.
//!
//! Each point is moved straight away from the curve's middle line, to one distance. The points are
//! then a surface like any other.

use super::planes::FITTED;
use super::sample::Sample;
use crate::graph::Spread;
use crate::numeric::{quantile, some_indices};
use crate::{Progress, Result};
use glam::{DVec3, Vec3};
use rayon::prelude::*;

const POLLED: usize = 200;
/// So many of the polled points must agree.
const LEAST_SHARE: f64 = 0.85;
/// A stretch holds at most this share of the points, or the cloud is too stout for a curve.
const LONGEST_STRETCH: f64 = 0.1;
/// The middle line is found at so many places.
const KNOTS: usize = 1000;
/// The tube's radius, and the furthest that a point is moved from, as multiples of the points' median
/// distance from the middle line.
const RADIUS: f64 = 1.7;
const FURTHEST: f64 = 5.0;

/// A place on the middle line.
struct Knot {
    centre: DVec3,
    along: DVec3,
}

/// The points on the tube, and strays where they were. `None` unless they lie along a
/// curve, and fill a thickness around it: a scanner's thin lines are a surface's, and no tubes.
pub(super) fn on_a_tube(
    positions: &[[f32; 3]],
    sample: &Sample,
    progress: &Progress,
) -> Result<Option<Vec<[f32; 3]>>> {
    let Some(reach) = reach_of_a_stretch(sample, progress)? else {
        return Ok(None);
    };
    let starts = some_indices(sample.points.len(), KNOTS).into_par_iter();
    let knots: Vec<Knot> = starts
        .map(|start| knot(sample, start, reach, progress))
        .collect::<Result<_>>()?;
    // The first foot still depends a little on which side of the line a point is.
    let foot_of = |position: DVec3| foot(foot(position, &knots, reach), &knots, reach);
    let polled = some_indices(sample.points.len(), KNOTS)
        .into_iter()
        .map(|vertex| sample.positions[vertex]);
    let mut gaps = Vec::from_iter(polled.map(|position| position.distance(foot_of(position))));
    let usual_gap = quantile(&mut gaps, 0.5).unwrap_or(0.0);
    let moved = positions.par_iter().map(|&position| {
        progress.check()?;
        let position = Vec3::from(position).as_dvec3();
        Ok(on_the_wall(position, foot_of(position), usual_gap))
    });
    moved.collect::<Result<_>>().map(Some)
}

fn on_the_wall(position: DVec3, foot: DVec3, usual_gap: f64) -> [f32; 3] {
    let offset = position - foot;
    let moved = match offset.length() < FURTHEST * usual_gap {
        true => foot + RADIUS * usual_gap * offset.normalize_or(DVec3::Z),
        false => position,
    };
    moved.as_vec3().into()
}

/// The least radius within which nearly all points see a line, if their nearest few show none.
fn reach_of_a_stretch(sample: &Sample, progress: &Progress) -> Result<Option<f64>> {
    let polled = some_indices(sample.points.len(), POLLED);
    let mut neighbours = FITTED;
    while (neighbours as f64) < LONGEST_STRETCH * sample.points.len() as f64 {
        let reach = sample.space.radius_holding(neighbours, progress)?;
        let mut lines = 0.0;
        for &vertex in &polled {
            lines += f64::from(around(sample, vertex, reach, progress)?.is_a_noisy_line());
        }
        let share = lines / polled.len() as f64;
        if neighbours == FITTED && share > 1.0 - LEAST_SHARE {
            return Ok(None);
        } else if share >= LEAST_SHARE {
            return Ok(Some(reach));
        }
        neighbours += neighbours / 2;
    }
    Ok(None)
}

fn around(sample: &Sample, vertex: usize, reach: f64, progress: &Progress) -> Result<Spread> {
    let ball = sample.space.ball(vertex, reach, progress)?;
    let here = sample.positions[vertex];
    Ok(Spread::of(
        ball.iter()
            .map(|&(other, _)| sample.positions[other] - here),
    ))
}

fn knot(sample: &Sample, vertex: usize, reach: f64, progress: &Progress) -> Result<Knot> {
    let spread = around(sample, vertex, reach, progress)?;
    Ok(Knot {
        centre: sample.positions[vertex] + spread.mean,
        along: spread.main_axis(),
    })
}

/// The nearest place on the middle line, blended between the knots around so that the tube is smooth.
/// Past the last knot it stays there, which rounds the ends.
fn foot(position: DVec3, knots: &[Knot], reach: f64) -> DVec3 {
    let (blended, furthest_along) = (1.5 * reach, 0.6 * reach);
    let mut sum = DVec3::ZERO;
    let mut weights = f64::MIN_POSITIVE;
    for knot in knots {
        let offset = position - knot.centre;
        let nearness = 1.0 - offset.length_squared() / (blended * blended);
        if nearness > 0.0 {
            let weight = nearness.powi(4);
            sum += weight
                * (knot.centre
                    + knot.along
                        * offset
                            .dot(knot.along)
                            .clamp(-furthest_along, furthest_along));
            weights += weight;
        }
    }
    sum / weights
}
