//! The continuum limit: with the right weights, u tends to the geodesic distance as the cloud grows.

use crate::cloud::{Cloud, Shape};
use crate::graph::{Graph, Kernel, Metric, Space};
use crate::numeric::{Stream, generator, squared_distance};
use crate::solve::{Method, Solution, Solver, Sources};
use crate::{Progress, Result};
use ndarray::Axis;
use rand::RngExt;
use std::f64::consts::PI;

/// A surface whose geodesics are known.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Domain {
    Uniform(Shape),
    /// The unit disc with a density three times as high in the centre as at the rim, and α = 1.
    CrowdedDisc,
}

impl Domain {
    pub(crate) const ALL: [Self; 5] = [
        Self::Uniform(Shape::Disc),
        Self::Uniform(Shape::Ring),
        Self::Uniform(Shape::HalfSphere),
        Self::Uniform(Shape::SwissRoll),
        Self::CrowdedDisc,
    ];

    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Uniform(Shape::Ring) => "Disc with a hole",
            Self::Uniform(shape) => shape.title(),
            Self::CrowdedDisc => "Uneven disc, α = 1",
        }
    }

    fn area(self) -> f64 {
        match self {
            Self::Uniform(shape) => shape.area().unwrap_or(PI),
            Self::CrowdedDisc => PI,
        }
    }

    /// Away from any edge, and on the ring behind the hole from half of the points.
    fn source(self) -> Vec<f64> {
        match self {
            Self::Uniform(Shape::Ring) => vec![0.7, 0.0],
            Self::Uniform(Shape::HalfSphere) => vec![0.6, 0.0, 0.8],
            Self::Uniform(Shape::SwissRoll) => vec![-3.0 * PI, 10.5, 0.0],
            _ => vec![0.0, 0.0],
        }
    }

    fn sample(self, points: usize, seed: u64) -> Result<Cloud> {
        let Self::Uniform(shape) = self else {
            let (even, mut random) = (
                Shape::Disc.sample(2 * points + 100, 0.0, seed)?,
                generator(seed, Stream::Sampling),
            );
            let is_kept = |&index: &usize| {
                random.random::<f64>() * crowded_density(0.0)
                    < crowded_density(radius(even.point(index)))
            };
            return Cloud::new(
                even.points.select(
                    Axis(0),
                    &(0..even.len())
                        .filter(is_kept)
                        .take(points)
                        .collect::<Vec<_>>(),
                ),
            );
        };
        shape.sample(points, 0.0, seed)
    }

    /// The limit solves `ρ·|∇u|^p = f`, so f = ρ gives plain distance.
    fn right_side(self, point: &[f64]) -> f64 {
        match self {
            Self::Uniform(_) => 1.0 / self.area(),
            Self::CrowdedDisc => 1.0 / crowded_density(radius(point)),
        }
    }

    fn exact(self, point: &[f64], p: f64) -> f64 {
        let Self::Uniform(shape) = self else {
            // By symmetry the way to the centre is straight; the midpoint rule sums the speed along it.
            const STEPS: usize = 64;
            let step = radius(point) / STEPS as f64;
            return (0..STEPS)
                .map(|place| step * crowded_density((place as f64 + 0.5) * step).powf(-2.0 / p))
                .sum();
        };
        shape.geodesic(&self.source(), point).unwrap_or(f64::NAN)
    }
}

fn radius(point: &[f64]) -> f64 {
    point[0].hypot(point[1])
}

fn crowded_density(radius: f64) -> f64 {
    (3.0 - 2.0 * radius * radius) / (2.0 * PI)
}

/// With weights `η(d/ε) / (n·σ_p·ε^(p+2))` on a surface, for the uniform η of unit mass, the equation is
/// the one with weights 1 and its right side times this. σ_p is `∫ η·max(z₁, 0)^p`, half the paper's printed value.
fn continuum_scale(points: usize, epsilon: f64, p: f64) -> f64 {
    let sigma = libm::exp(libm::lgamma((p + 1.0) / 2.0) - libm::lgamma(p / 2.0 + 1.0))
        / (PI.sqrt() * (p + 2.0));
    PI * points as f64 * sigma * epsilon.powf(p + 2.0)
}

fn continuum_solve(
    domain: Domain,
    cloud: &Cloud,
    epsilon: f64,
    p: f64,
    sources: &Sources,
    progress: &Progress,
) -> Result<Solution> {
    let graph = Graph::epsilon_ball(
        &Space::new(cloud.points(), Metric::Euclidean, progress)?,
        epsilon,
        Kernel::Uniform,
        progress,
    )?;
    let scale = continuum_scale(cloud.len(), epsilon, p);
    let right_side: Vec<f64> = (0..cloud.len())
        .map(|index| scale * domain.right_side(cloud.point(index)))
        .collect();
    Solver::new(&graph, Method::PEikonal(p))?
        .with_right_side(&right_side)?
        .solve(sources, progress)
}

/// ε and the error `Σ|u − exact| / Σexact` on a sample of this size.
/// ε shrinks as `n^(−3/8)`, and u starts from its exact values within ε of the source, so that there is no spike.
pub(crate) fn error_at(
    domain: Domain,
    points: usize,
    p: f64,
    seed: u64,
    progress: &Progress,
) -> Result<(f64, f64)> {
    let neighbours = 24.0 * (points as f64 / 1000.0).powf(0.25);
    let epsilon = (neighbours * domain.area() / (PI * points as f64)).sqrt();
    let (cloud, source) = (domain.sample(points, seed)?, domain.source());
    let exact: Vec<f64> = (0..cloud.len())
        .map(|index| domain.exact(cloud.point(index), p))
        .collect();
    let ball = (0..cloud.len())
        .filter(|&index| squared_distance(cloud.point(index), &source) <= epsilon * epsilon);
    let solution = continuum_solve(
        domain,
        &cloud,
        epsilon,
        p,
        &Sources::with_values(ball.map(|index| (index, exact[index]))),
        progress,
    )?;
    Ok((epsilon, relative_error(solution.values(), &exact)))
}

/// `Σ|u − exact| / Σexact` over the reached points.
pub(crate) fn relative_error(values: &[f64], exact: &[f64]) -> f64 {
    let reached = || values.iter().zip(exact).filter(|pair| pair.0.is_finite());
    reached().map(|(u, exact)| (u - exact).abs()).sum::<f64>()
        / reached().map(|pair| pair.1).sum::<f64>()
}

/// The distance from one point in the middle of the unit disc, which should be the cone `|x|`.
pub(crate) struct Cone {
    pub(crate) values: Vec<f64>,
    /// Of the line fitted to u against the radius, over the outer part.
    pub(crate) slope: f64,
    /// The first step away from the source.
    pub(crate) spike: f64,
}

pub(crate) fn cone(disc: &Cloud, epsilon: f64, p: f64, progress: &Progress) -> Result<Cone> {
    let radii: Vec<f64> = (0..disc.len())
        .map(|index| radius(disc.point(index)))
        .collect();
    let centre = (0..disc.len()).min_by(|&a, &b| radii[a].total_cmp(&radii[b]));
    let values = continuum_solve(
        Domain::Uniform(Shape::Disc),
        disc,
        epsilon,
        p,
        &Sources::at(centre),
        progress,
    )?
    .into_values();
    let outer = radii
        .iter()
        .zip(&values)
        .filter(|(radius, u)| (0.4..0.9).contains(*radius) && u.is_finite());
    let slope = fitted_slope(&outer.map(|(&radius, &u)| [radius, u]).collect::<Vec<_>>());
    Ok(Cone {
        spike: values
            .iter()
            .copied()
            .filter(|&u| u > 0.0)
            .fold(f64::INFINITY, f64::min),
        slope,
        values,
    })
}

/// On the unit disc, the ε below which the graph falls apart, and the ε above which a point source grows a spike.
pub(crate) fn usable_epsilon(points: usize, p: f64) -> [f64; 2] {
    let n = points as f64;
    [(n.ln() / n).sqrt(), n.powf(-1.0 / (p + 2.0))]
}

/// The slope of the least-squares line.
pub(crate) fn fitted_slope(points: &[[f64; 2]]) -> f64 {
    let [mean_x, mean_y] = [0, 1]
        .map(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64);
    points
        .iter()
        .map(|[x, y]| (x - mean_x) * (y - mean_y))
        .sum::<f64>()
        / points
            .iter()
            .map(|[x, _]| (x - mean_x).powi(2))
            .sum::<f64>()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cone_has_slope_one() {
        let disc = Shape::Disc.sample(40_000, 0.0, 3).unwrap();
        for p in [1.0, 2.0] {
            let slope = cone(&disc, 0.05, p, &Progress::new()).unwrap().slope;
            assert!((slope - 1.0).abs() < 0.04, "p = {p}: {slope}");
        }
    }

    #[test]
    fn the_spike_grows_past_the_usable_range() {
        let disc = Shape::Disc.sample(20_000, 0.0, 3).unwrap();
        let [low, high] = usable_epsilon(disc.len(), 1.0);
        let spike = |epsilon| cone(&disc, epsilon, 1.0, &Progress::new()).unwrap().spike;
        assert!(spike(low.midpoint(high)) < 0.15 && spike(2.5 * high) > 2.0);
    }

    #[test]
    fn the_error_falls_as_the_cloud_grows() {
        for domain in Domain::ALL {
            let error = |points| {
                (0..3)
                    .map(|seed| {
                        error_at(domain, points, 1.0, seed, &Progress::new())
                            .unwrap()
                            .1
                    })
                    .sum::<f64>()
                    / 3.0
            };
            let errors = [1000, 6000, 36_000].map(error);
            assert!(
                errors[0] > errors[1] && errors[1] > errors[2] && errors[2] < 0.6 * errors[0],
                "{domain:?}: {errors:?}"
            );
        }
    }
}
