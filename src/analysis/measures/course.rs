//! How a path runs in height and in plan.

use super::station::Station;
use crate::cloud::{Cloud, Up};
use crate::graph::Waypoint;
use crate::numeric::quantile;
use serde::Serialize;

/// The measures of a route from one stop to the next. The last three are NaN for points with more
/// than three coordinates.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize)]
#[non_exhaustive]
pub struct RouteLeg {
    /// Along the surface.
    pub length: f64,
    /// In a straight line.
    pub straight: f64,
    /// In a straight line, seen from above.
    pub horizontal: f64,
    /// The last height less the first.
    pub rise: f64,
    /// In degrees, up or down. It is taken over stretches no shorter than the path's usual step.
    pub steepest_slope: f64,
}

impl RouteLeg {
    /// `path` has both ends.
    pub(crate) fn new(
        cloud: &Cloud,
        path: &[Waypoint],
        [length, straight]: [f64; 2],
        up: Up,
    ) -> Self {
        let mut leg = Self {
            length,
            straight,
            horizontal: f64::NAN,
            rise: f64::NAN,
            steepest_slope: f64::NAN,
        };
        let (&[first, .., last] | &[first @ last], ..=3) = (path, cloud.dimensions()) else {
            return leg;
        };
        [leg.horizontal, leg.rise] = run_and_rise(cloud, [first, last], up);
        let mut steps = Vec::from_iter(path.array_windows().map(|&ends| step_length(cloud, ends)));
        let usual_step = quantile(&mut steps, 0.5).unwrap_or(0.0);
        let slope_from = |start: usize| {
            let is_far = |&&end: &&Waypoint| step_length(cloud, [path[start], end]) >= usual_step;
            let end = *path[start + 1..].iter().find(is_far)?;
            let [run, rise] = run_and_rise(cloud, [path[start], end], up);
            Some(libm::atan2(rise.abs(), run).to_degrees())
        };
        leg.steepest_slope = (0..path.len()).filter_map(slope_from).fold(0.0, f64::max);
        leg
    }

    /// As one leg.
    pub(crate) fn total(legs: &[Self]) -> Self {
        let joined = |a: Self, b: Self| Self {
            length: a.length + b.length,
            straight: a.straight + b.straight,
            horizontal: a.horizontal + b.horizontal,
            rise: a.rise + b.rise,
            steepest_slope: a.steepest_slope.max(b.steepest_slope),
        };
        legs.iter().copied().reduce(joined).unwrap_or_default()
    }
}

fn run_and_rise(cloud: &Cloud, ends: [Waypoint; 2], up: Up) -> [f64; 2] {
    let [from, to] = ends.map(|end| end.blend(|point| cloud.height(point, up)));
    let [start, end] = ends.map(|end| Station::at(cloud, end).position);
    let run = match cloud.frame.globe {
        Some(globe) => globe.arc(start.distance(end)),
        // The vertical turns with the Earth.
        None if cloud.frame.is_in_degrees => (start.distance_squared(end) - (to - from).powi(2))
            .max(0.0)
            .sqrt(),
        None => (end - start)
            .reject_from_normalized(up.direction())
            .length(),
    };
    [run, to - from]
}

fn step_length(cloud: &Cloud, ends: [Waypoint; 2]) -> f64 {
    let apart = |axis: usize| {
        let [from, to] = ends.map(|end| end.blend(|point| cloud.point(point)[axis]));
        (to - from).powi(2)
    };
    (0..cloud.dimensions()).map(apart).sum::<f64>().sqrt()
}

/// How far along `path` each of its places is. They end at `length`, from which the steps between
/// noisy points differ a little.
pub(crate) fn along(cloud: &Cloud, path: &[Waypoint], length: f64) -> Vec<f64> {
    let mut sums = vec![0.0];
    let mut walked = 0.0;
    for &ends in path.array_windows() {
        walked += step_length(cloud, ends);
        sums.push(walked);
    }
    sums.truncate(path.len());
    sums.iter()
        .map(|sum| length * (sum / walked.max(f64::MIN_POSITIVE)))
        .collect()
}
