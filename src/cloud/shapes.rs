//! Generated clouds, and the exact geodesics of those that have them.

use super::{Cloud, Field, Labels};
use crate::error::ensure;
use crate::numeric::{Stream, generator, squared_distance};
use crate::{Result, limits};
use libm::{asinh, cos, sin};
use ndarray::Array2;
use rand::RngExt;
use rand_distr::StandardNormal;
use rand_pcg::Pcg64;
use std::f64::consts::{PI, TAU};

/// A cloud that can be generated at any size.
///
/// ```
/// use peikonal::cloud::Shape;
///
/// let roll = Shape::SwissRoll.sample(2000, 0.1, 7)?;
/// assert_eq!((roll.len(), roll.dimensions()), (2000, 3));
/// # Ok::<(), peikonal::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Shape {
    /// Three turns of radius 1 around the z axis.
    Helix,
    /// A sheet 21 wide, rolled one and a half times around the y axis, uniform by area.
    SwissRoll,
    /// The upper half of the unit sphere, uniform by area.
    HalfSphere,
    /// The unit disc, uniform by area.
    Disc,
    /// The unit disc with a hole of radius 0.4, uniform by area.
    Ring,
    /// Two interlocking half circles, with a `class` field.
    TwoMoons,
    /// One half circle, thickened by noise.
    Crescent,
    /// The standard normal distribution in the plane.
    Gaussian,
    /// A Gaussian with a sixth of the points in a tight cluster to one side, and a `class` field.
    Mixture,
}

const HOLE_RADIUS: f64 = 0.4;
const HELIX_TURNS: f64 = 3.0;
const HELIX_RISE_PER_RADIAN: f64 = 0.16;
const ROLL_ANGLES: [f64; 2] = [1.5 * PI, 4.5 * PI];
const ROLL_WIDTH: f64 = 21.0;

impl Shape {
    pub(crate) const ALL: [Self; 9] = [
        Self::SwissRoll,
        Self::Helix,
        Self::HalfSphere,
        Self::Disc,
        Self::Ring,
        Self::TwoMoons,
        Self::Crescent,
        Self::Gaussian,
        Self::Mixture,
    ];

    /// Draws `points` points and moves each coordinate by Gaussian noise of deviation `noise`.
    /// One seed gives the same cloud on every platform, and a larger cloud starts with the smaller.
    ///
    /// # Errors
    /// If `points` is zero or past the limit, or `noise` is negative.
    pub fn sample(self, points: usize, noise: f64, seed: u64) -> Result<Cloud> {
        ensure!(points > 0, "a shape needs at least 1 point");
        ensure!(
            noise >= 0.0 && noise.is_finite(),
            "noise must be 0 or more, not {noise}"
        );
        limits::at_most(points as u64, limits::POINTS, "points")?;
        limits::fit_in_memory(points as f64 * 24.0, "this shape", "use fewer points")?;
        let mut random = generator(seed, Stream::Shape);
        let mut coordinates = Array2::zeros((points, self.dimensions()));
        for (index, mut row) in coordinates.rows_mut().into_iter().enumerate() {
            let exact = self.draw(index, &mut random);
            for (value, exact) in row.iter_mut().zip(exact) {
                *value = exact + noise * normal(&mut random);
            }
        }
        let mut cloud = Cloud::new(coordinates)?;
        let classes = match self {
            Self::TwoMoons => ["upper", "lower"],
            Self::Mixture => ["main", "far"],
            _ => return Ok(cloud),
        };
        let labels = Labels::from_names(
            (0..points).map(|index| classes[usize::from(self.in_second_class(index))]),
        );
        cloud.fields.push(Field::from_labels("class", labels));
        Ok(cloud)
    }

    /// The length of the shortest path within the noise-free shape between two of its points.
    /// `None` for the shapes that are not a surface or a curve.
    ///
    /// # Panics
    /// If a point has fewer coordinates than the shape.
    pub fn geodesic(self, a: &[f64], b: &[f64]) -> Option<f64> {
        match self {
            Self::Disc => Some(squared_distance(a, b).sqrt()),
            Self::Ring => Some(around_hole(a, b)),
            Self::HalfSphere => Some(angle_between(a, b)),
            Self::SwissRoll => {
                let along = |point: &[f64]| spiral_length(point[0].hypot(point[2]));
                Some((along(a) - along(b)).hypot(a[1] - b[1]))
            }
            Self::Helix => {
                Some((a[2] - b[2]).abs() / HELIX_RISE_PER_RADIAN * HELIX_RISE_PER_RADIAN.hypot(1.0))
            }
            _ => None,
        }
    }

    /// How far a point of a surface or curve is from its edge.
    pub(crate) fn distance_to_rim(self, point: &[f64]) -> Option<f64> {
        match self {
            Self::Disc => Some(1.0 - norm(point)),
            Self::Ring => Some((1.0 - norm(point)).min(norm(point) - HOLE_RADIUS)),
            Self::HalfSphere => Some((point[2] / norm(point)).asin()),
            _ => None,
        }
    }

    /// Where distances are measured from until the user says otherwise.
    pub(crate) fn starting_place(self) -> Option<[f64; 3]> {
        match self {
            Self::SwissRoll => Some(roll_point(ROLL_ANGLES[0], 0.1)),
            Self::Helix => Some([1.0, 0.0, 0.0]),
            Self::HalfSphere => Some([0.0, 0.0, 1.0]),
            Self::Disc => Some([0.0; 3]),
            Self::Ring => Some([-0.7, 0.0, 0.0]),
            _ => None,
        }
    }

    /// The area of the shapes that are surfaces.
    pub(crate) fn area(self) -> Option<f64> {
        match self {
            Self::Disc => Some(PI),
            Self::Ring => Some(PI * (1.0 - HOLE_RADIUS * HOLE_RADIUS)),
            Self::HalfSphere => Some(TAU),
            Self::SwissRoll => {
                Some(ROLL_WIDTH * (spiral_length(ROLL_ANGLES[1]) - spiral_length(ROLL_ANGLES[0])))
            }
            _ => None,
        }
    }

    /// The name that follows `shape:` on the command line.
    pub(crate) fn name(self) -> String {
        self.title().to_lowercase().replace(' ', "-")
    }

    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Helix => "Helix",
            Self::SwissRoll => "Swiss roll",
            Self::HalfSphere => "Half-sphere",
            Self::Disc => "Disc",
            Self::Ring => "Ring",
            Self::TwoMoons => "Two moons",
            Self::Crescent => "Crescent",
            Self::Gaussian => "Gaussian",
            Self::Mixture => "Mixture",
        }
    }

    /// The size and noise that show the shape well.
    pub(crate) fn usual_points_and_noise(self) -> (usize, f64) {
        match self {
            Self::Helix => (10_000, 0.06),
            Self::SwissRoll | Self::HalfSphere | Self::Disc | Self::Ring => (20_000, 0.0),
            Self::TwoMoons => (500, 0.1),
            Self::Crescent => (1000, 0.12),
            Self::Gaussian | Self::Mixture => (1000, 0.0),
        }
    }

    fn dimensions(self) -> usize {
        if matches!(self, Self::Helix | Self::SwissRoll | Self::HalfSphere) {
            3
        } else {
            2
        }
    }

    fn in_second_class(self, index: usize) -> bool {
        index % if self == Self::Mixture { 6 } else { 2 } == 1
    }

    fn draw(self, index: usize, random: &mut Pcg64) -> [f64; 3] {
        let (s, t): (f64, f64) = (random.random(), random.random());
        let polar = |radius: f64, angle: f64, z: f64| [radius * cos(angle), radius * sin(angle), z];
        match self {
            Self::Helix => polar(
                1.0,
                HELIX_TURNS * TAU * s,
                HELIX_TURNS * TAU * s * HELIX_RISE_PER_RADIAN,
            ),
            Self::SwissRoll => roll_point(roll_angle(s), t),
            Self::HalfSphere => polar((1.0 - s * s).sqrt(), TAU * t, s),
            Self::Disc => polar(s.sqrt(), TAU * t, 0.0),
            Self::Ring => polar(
                (s + (1.0 - s) * HOLE_RADIUS * HOLE_RADIUS).sqrt(),
                TAU * t,
                0.0,
            ),
            Self::TwoMoons if self.in_second_class(index) => {
                [1.0 - cos(PI * s), 0.5 - sin(PI * s), 0.0]
            }
            Self::TwoMoons | Self::Crescent => polar(1.0, PI * s, 0.0),
            Self::Mixture if self.in_second_class(index) => [
                3.2 + 0.25 * normal(random),
                1.2 + 0.25 * normal(random),
                0.0,
            ],
            Self::Gaussian | Self::Mixture => [normal(random), normal(random), 0.0],
        }
    }
}

fn normal(random: &mut Pcg64) -> f64 {
    random.sample(StandardNormal)
}

fn roll_point(angle: f64, across: f64) -> [f64; 3] {
    [angle * cos(angle), ROLL_WIDTH * across, angle * sin(angle)]
}

/// The length of the spiral r = θ from the origin to `angle`.
fn spiral_length(angle: f64) -> f64 {
    0.5 * (angle * (1.0 + angle * angle).sqrt() + asinh(angle))
}

/// The angle that lies `share` of the way along the roll.
fn roll_angle(share: f64) -> f64 {
    let [start, end] = ROLL_ANGLES.map(spiral_length);
    let length = start + share * (end - start);
    (0..3).fold((2.0 * length).sqrt(), |angle, _| {
        angle - (spiral_length(angle) - length) / (1.0 + angle * angle).sqrt()
    })
}

fn norm(point: &[f64]) -> f64 {
    point.iter().map(|value| value * value).sum::<f64>().sqrt()
}

fn angle_between(a: &[f64], b: &[f64]) -> f64 {
    let (a_norm, b_norm) = (norm(a), norm(b));
    let chord = a
        .iter()
        .zip(b)
        .map(|(a, b)| (a / a_norm - b / b_norm).powi(2))
        .sum::<f64>()
        .sqrt();
    2.0 * (chord / 2.0).min(1.0).asin()
}

/// A straight line if it misses the hole; otherwise two tangents and the arc between them.
fn around_hole(a: &[f64], b: &[f64]) -> f64 {
    let radii = [norm(a), norm(b)].map(|radius| radius.max(HOLE_RADIUS));
    let arc = angle_between(a, b)
        - radii
            .iter()
            .map(|radius| (HOLE_RADIUS / radius).acos())
            .sum::<f64>();
    if arc <= 0.0 {
        return squared_distance(a, b).sqrt();
    }
    HOLE_RADIUS * arc
        + radii
            .iter()
            .map(|radius| (radius * radius - HOLE_RADIUS * HOLE_RADIUS).sqrt())
            .sum::<f64>()
}

impl Cloud {
    /// This cloud followed by `count` unlabelled points, drawn uniformly from its bounding box.
    pub(crate) fn with_strays(mut self, count: usize, seed: u64) -> Result<Self> {
        if count > 0 {
            let len = limits::at_most(
                (self.len() as u64).saturating_add(count as u64),
                limits::POINTS,
                "points",
            )?;
            let ([_, min, max], mut random) = (
                self.centroid_and_bounds(),
                generator(seed, Stream::Sampling),
            );
            let value = |(index, axis): (usize, usize)| {
                self.points
                    .get((index, axis))
                    .copied()
                    .unwrap_or_else(|| min[axis] + random.random::<f64>() * (max[axis] - min[axis]))
            };
            self.points = Array2::from_shape_fn((len, self.dimensions()), value).into_shared();
            for field in &mut self.fields {
                let mut labels = field.to_labels();
                labels.codes.resize(len, Labels::NONE);
                *field = Field::from_labels(field.name(), labels);
            }
        }
        Ok(self)
    }
}
