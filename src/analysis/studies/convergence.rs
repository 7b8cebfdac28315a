//! The continuum limit: with the right weights, u tends to the geodesic distance as the cloud
//! grows.

use crate::cloud::{Cloud, Shape};
use crate::graph::{Graph, Kernel, Metric, Space};
use crate::numeric::{Stream, generator, squared_distance};
use crate::solve::{Method, Solver, Sources};
use crate::{Progress, Result};
use ndarray::Axis;
use rand::RngExt;
use std::f64::consts::PI;
use std::ops::Range;

/// A sample of this size gets this many neighbours a point, and a larger one slowly more.
const REFERENCE_POINTS: f64 = 1000.0;
const REFERENCE_NEIGHBOURS: f64 = 24.0;
const NEIGHBOUR_GROWTH_EXPONENT: f64 = 0.25;

/// The outer part of a cone, where its slope is measured.
const CONE_FIT_RADII: Range<f64> = 0.4..0.9;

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
        match self {
            Self::Uniform(shape) => shape.sample(points, 0.0, seed),
            Self::CrowdedDisc => sample_crowded_disc(points, seed),
        }
    }

    /// The limit solves `ρ·|∇u|^p = f`, so f = ρ gives plain distance.
    fn right_side(self, point: &[f64]) -> f64 {
        match self {
            Self::Uniform(_) => 1.0 / self.area(),
            Self::CrowdedDisc => 1.0 / crowded_density(radius(point)),
        }
    }

    /// The limit of u at `point`.
    fn exact(self, point: &[f64], p: f64) -> f64 {
        match self {
            Self::Uniform(shape) => shape.geodesic(&self.source(), point).unwrap_or(f64::NAN),
            Self::CrowdedDisc => crowded_distance(radius(point), p),
        }
    }
}

fn radius(point: &[f64]) -> f64 {
    point[0].hypot(point[1])
}

fn crowded_density(radius: f64) -> f64 {
    (3.0 - 2.0 * radius * radius) / (2.0 * PI)
}

/// Thins a uniform disc, keeping each point in proportion to the density there.
fn sample_crowded_disc(points: usize, seed: u64) -> Result<Cloud> {
    // Two points in three are kept, so twice as many and a few more are enough.
    const SPARE_POINTS: usize = 100;
    let even = Shape::Disc.sample(2 * points + SPARE_POINTS, 0.0, seed)?;
    let mut random = generator(seed, Stream::Sampling);
    let is_kept = |&index: &usize| {
        random.random::<f64>() * crowded_density(0.0) < crowded_density(radius(even.point(index)))
    };
    let kept: Vec<usize> = (0..even.len()).filter(is_kept).take(points).collect();
    Cloud::new(even.points.select(Axis(0), &kept))
}

/// By symmetry the way to the centre is straight; the midpoint rule sums the slope along it.
fn crowded_distance(radius: f64, p: f64) -> f64 {
    const STEPS: usize = 64;
    let step = radius / STEPS as f64;
    (0..STEPS)
        .map(|place| step * crowded_density((place as f64 + 0.5) * step).powf(-2.0 / p))
        .sum()
}

/// With weights `η(d/ε) / (n·σ_p·ε^(p+2))` on a surface, for the uniform η of unit mass, the
/// equation is the one with weights 1 and its right side times this. σ_p is `∫ η·max(z₁, 0)^p`,
/// half the paper's printed value.
fn continuum_scale(points: usize, epsilon: f64, p: f64) -> f64 {
    let gamma_ratio = libm::exp(libm::lgamma((p + 1.0) / 2.0) - libm::lgamma(p / 2.0 + 1.0));
    let sigma = gamma_ratio / (PI.sqrt() * (p + 2.0));
    PI * points as f64 * sigma * epsilon.powf(p + 2.0)
}

/// The equation on the ε-ball graph, scaled so that u tends to the domain's distance.
fn continuum_solver(
    domain: Domain,
    cloud: &Cloud,
    epsilon: f64,
    p: f64,
    progress: &Progress,
) -> Result<Solver> {
    let space = Space::new(cloud.points(), Metric::Euclidean, progress)?;
    let graph = Graph::epsilon_ball(&space, epsilon, Kernel::Uniform, progress)?;
    let scale = continuum_scale(cloud.len(), epsilon, p);
    let right_side: Vec<f64> = (0..cloud.len())
        .map(|index| scale * domain.right_side(cloud.point(index)))
        .collect();
    Solver::new(&graph, Method::PEikonal(p))?.with_right_side(&right_side)
}

/// ε and the error `Σ|u − exact| / Σexact` on a sample of this size.
///
/// ε shrinks as `n^(−3/8)`, and u starts from its exact values within ε of the source, so that
/// there is no spike.
pub(crate) fn error_at(
    domain: Domain,
    points: usize,
    p: f64,
    seed: u64,
    progress: &Progress,
) -> Result<(f64, f64)> {
    let growth = (points as f64 / REFERENCE_POINTS).powf(NEIGHBOUR_GROWTH_EXPONENT);
    let neighbours = REFERENCE_NEIGHBOURS * growth;
    let epsilon = (neighbours * domain.area() / (PI * points as f64)).sqrt();

    let cloud = domain.sample(points, seed)?;
    let exact: Vec<f64> = (0..cloud.len())
        .map(|index| domain.exact(cloud.point(index), p))
        .collect();
    let centre = domain.source();
    let ball = (0..cloud.len())
        .filter(|&index| squared_distance(cloud.point(index), &centre) <= epsilon * epsilon);
    let sources = Sources::with_values(ball.map(|index| (index, exact[index])));

    let solver = continuum_solver(domain, &cloud, epsilon, p, progress)?;
    let solution = solver.solve(&sources, progress)?;
    Ok((epsilon, relative_error(solution.values(), &exact)))
}

/// `Σ|u − exact| / Σexact` over the reached points.
pub(crate) fn relative_error(values: &[f64], exact: &[f64]) -> f64 {
    let reached = || values.iter().zip(exact).filter(|(u, _)| u.is_finite());
    let error: f64 = reached().map(|(u, exact)| (u - exact).abs()).sum();
    let total: f64 = reached().map(|(_, exact)| exact).sum();
    error / total
}

/// The distance from one point in the middle of the unit disc, which should be the cone `|x|`.
#[derive(Clone)]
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
    let solver = continuum_solver(Domain::Uniform(Shape::Disc), disc, epsilon, p, progress)?;
    let values = solver.solve(&Sources::at(centre), progress)?.into_values();

    let mut outer = Vec::new();
    let mut spike = f64::INFINITY;
    for (&radius, &u) in radii.iter().zip(&values) {
        if CONE_FIT_RADII.contains(&radius) && u.is_finite() {
            outer.push([radius, u]);
        }
        if u > 0.0 {
            spike = spike.min(u);
        }
    }
    Ok(Cone {
        values,
        slope: fitted_slope(&outer),
        spike,
    })
}

/// On the unit disc, the ε below which the graph falls apart, and the ε above which a point source
/// grows a spike.
pub(crate) fn usable_epsilon(points: usize, p: f64) -> [f64; 2] {
    let n = points as f64;
    [(n.ln() / n).sqrt(), n.powf(-1.0 / (p + 2.0))]
}

/// The slope of the least-squares line.
pub(crate) fn fitted_slope(points: &[[f64; 2]]) -> f64 {
    let len = points.len() as f64;
    let mean_x = points.iter().map(|[x, _]| x).sum::<f64>() / len;
    let mean_y = points.iter().map(|[_, y]| y).sum::<f64>() / len;
    let products: f64 = points
        .iter()
        .map(|[x, y]| (x - mean_x) * (y - mean_y))
        .sum();
    let squares: f64 = points.iter().map(|[x, _]| (x - mean_x).powi(2)).sum();
    products / squares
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

    fn mean_error(domain: Domain, points: usize) -> f64 {
        let mut total = 0.0;
        for seed in 0..3 {
            let (_, error) = error_at(domain, points, 1.0, seed, &Progress::new()).unwrap();
            total += error;
        }
        total / 3.0
    }

    #[test]
    fn the_error_falls_as_the_cloud_grows() {
        for domain in Domain::ALL {
            let errors = [1000, 6000, 36_000].map(|points| mean_error(domain, points));
            assert!(
                errors[0] > errors[1] && errors[1] > errors[2] && errors[2] < 0.6 * errors[0],
                "{domain:?}: {errors:?}"
            );
        }
    }
}
