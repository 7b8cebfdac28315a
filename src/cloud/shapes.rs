//! Clouds that are generated rather than read.

use super::field::Field;
use super::horseshoe;
use super::labels::Labels;
use super::points::Cloud;
use crate::error::ensure;
use crate::numeric::{Stream, generator};
use crate::{Result, limits};
use libm::{asinh, cos, sin};
use ndarray::Array2;
use rand::RngExt;
use rand_distr::StandardNormal;
use rand_pcg::Pcg64;
use std::f64::consts::{PI, TAU};

pub(super) const HOLE_RADIUS: f64 = 0.4;

const HELIX_TURNS: f64 = 3.0;
pub(super) const HELIX_RISE_PER_RADIAN: f64 = 0.16;

pub(super) const ROLL_START_ANGLE: f64 = 1.5 * PI;
pub(super) const ROLL_END_ANGLE: f64 = 4.5 * PI;
pub(super) const ROLL_WIDTH: f64 = 21.0;

/// The mixture's far cluster takes one point in this many.
const CLUSTER_PERIOD: usize = 6;
const CLUSTER_X: f64 = 3.2;
const CLUSTER_Y: f64 = 1.2;
const CLUSTER_DEVIATION: f64 = 0.25;

/// Three coordinates.
const BYTES_PER_POINT: f64 = 24.0;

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
    /// A bent tube whose round ends nearly meet, as a scanner sees it: one point in 400 is a ghost,
    /// on a line across the gap.
    Horseshoe,
}

impl Shape {
    pub(crate) const ALL: [Self; 10] = [
        Self::SwissRoll,
        Self::Helix,
        Self::HalfSphere,
        Self::Horseshoe,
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
        let bytes = points as f64 * BYTES_PER_POINT;
        limits::fit_in_memory(bytes, "this shape", "use fewer points")?;

        let mut random = generator(seed, Stream::Shape);
        let mut coordinates = Array2::zeros((points, self.dimensions()));
        for (index, mut row) in coordinates.rows_mut().into_iter().enumerate() {
            let exact = self.draw(index, &mut random);
            for (value, exact) in row.iter_mut().zip(exact) {
                *value = exact + noise * normal(&mut random);
            }
        }
        let mut cloud = Cloud::new(coordinates)?;
        if let Some(classes) = self.classes(points) {
            cloud.fields.push(Field::from_labels("class", classes));
        }
        Ok(cloud)
    }

    /// Where distances are measured from until the user says otherwise.
    pub(crate) fn starting_place(self) -> Option<[f64; 3]> {
        match self {
            Self::SwissRoll => Some(roll_point(ROLL_START_ANGLE, 0.1)),
            Self::Helix => Some([1.0, 0.0, 0.0]),
            Self::HalfSphere => Some([0.0, 0.0, 1.0]),
            Self::Disc => Some([0.0; 3]),
            Self::Horseshoe => Some(horseshoe::BEHIND_A_TIP),
            Self::Ring => Some([-0.7, 0.0, 0.0]),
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
            Self::Horseshoe => "Horseshoe",
        }
    }

    /// The size and noise that show the shape well.
    pub(crate) fn usual_points_and_noise(self) -> (usize, f64) {
        match self {
            Self::Helix => (10_000, 0.06),
            Self::SwissRoll | Self::HalfSphere | Self::Disc | Self::Ring => (20_000, 0.0),
            Self::Horseshoe => (20_000, 0.003),
            Self::TwoMoons => (500, 0.1),
            Self::Crescent => (1000, 0.12),
            Self::Gaussian | Self::Mixture => (1000, 0.0),
        }
    }

    fn dimensions(self) -> usize {
        match self {
            Self::Helix | Self::SwissRoll | Self::HalfSphere | Self::Horseshoe => 3,
            _ => 2,
        }
    }

    /// The class of each point, for the shapes that have two.
    fn classes(self, points: usize) -> Option<Labels> {
        let names = match self {
            Self::TwoMoons => ["upper", "lower"],
            Self::Mixture => ["main", "far"],
            _ => return None,
        };
        let name_of = |index| names[usize::from(self.in_second_class(index))];
        Some(Labels::from_names((0..points).map(name_of)))
    }

    fn in_second_class(self, index: usize) -> bool {
        let period = match self {
            Self::Mixture => CLUSTER_PERIOD,
            _ => 2,
        };
        index % period == 1
    }

    /// One point, before noise. A flat shape leaves z at 0.
    fn draw(self, index: usize, random: &mut Pcg64) -> [f64; 3] {
        // Where the point lies along the shape's two directions, from 0 to 1.
        let s: f64 = random.random();
        let t: f64 = random.random();
        match self {
            Self::Helix => {
                let angle = HELIX_TURNS * TAU * s;
                cylindrical(1.0, angle, angle * HELIX_RISE_PER_RADIAN)
            }
            Self::SwissRoll => roll_point(roll_angle(s), t),
            Self::HalfSphere => cylindrical((1.0 - s * s).sqrt(), TAU * t, s),
            Self::Horseshoe => horseshoe::point(index, s, t),
            Self::Disc => cylindrical(s.sqrt(), TAU * t, 0.0),
            Self::Ring => {
                let radius = (s + (1.0 - s) * HOLE_RADIUS * HOLE_RADIUS).sqrt();
                cylindrical(radius, TAU * t, 0.0)
            }
            Self::TwoMoons if self.in_second_class(index) => {
                [1.0 - cos(PI * s), 0.5 - sin(PI * s), 0.0]
            }
            Self::TwoMoons | Self::Crescent => cylindrical(1.0, PI * s, 0.0),
            Self::Mixture if self.in_second_class(index) => [
                CLUSTER_X + CLUSTER_DEVIATION * normal(random),
                CLUSTER_Y + CLUSTER_DEVIATION * normal(random),
                0.0,
            ],
            Self::Gaussian | Self::Mixture => [normal(random), normal(random), 0.0],
        }
    }
}

fn normal(random: &mut Pcg64) -> f64 {
    random.sample(StandardNormal)
}

fn cylindrical(radius: f64, angle: f64, z: f64) -> [f64; 3] {
    [radius * cos(angle), radius * sin(angle), z]
}

/// The point of the roll at `angle`, a share `across` of the way over its width.
fn roll_point(angle: f64, across: f64) -> [f64; 3] {
    [angle * cos(angle), ROLL_WIDTH * across, angle * sin(angle)]
}

/// The length of the spiral r = θ from the origin to `angle`.
pub(super) fn spiral_length(angle: f64) -> f64 {
    0.5 * (angle * (1.0 + angle * angle).sqrt() + asinh(angle))
}

/// The angle that lies `share` of the way along the roll.
fn roll_angle(share: f64) -> f64 {
    const NEWTON_STEPS: usize = 3;
    let start = spiral_length(ROLL_START_ANGLE);
    let end = spiral_length(ROLL_END_ANGLE);
    let length = start + share * (end - start);
    // The length is nearly θ²/2.
    let mut angle = (2.0 * length).sqrt();
    for _ in 0..NEWTON_STEPS {
        angle -= (spiral_length(angle) - length) / (1.0 + angle * angle).sqrt();
    }
    angle
}
