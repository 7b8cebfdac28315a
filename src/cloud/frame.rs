//! What a cloud's coordinates mean.

use glam::{DMat3, DVec3};
use ndarray::{ArcArray2, Array2};
use std::sync::Arc;

/// Of the WGS 84 ellipsoid, in metres. Other datums differ by less than one part in ten thousand.
const EQUATOR_RADIUS: f64 = 6_378_137.0;
const FLATTENING: f64 = 1.0 / 298.257_223_563;

/// What kind of numbers the coordinates are.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(crate) enum Meaning {
    /// Nothing tells.
    #[default]
    Unnamed,
    Places,
    /// Pixels, principal components or an embedding, whose sizes belong together.
    Components,
    /// Named columns that each measure something else.
    Measures,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Frame {
    pub(crate) meaning: Meaning,
    /// The coordinate that varies most, if the others are plainly in other units.
    pub(crate) drowning: Option<usize>,
    /// For each of the last coordinates, the field of text whose value it stands for.
    pub(crate) categories: Vec<usize>,
    /// The fields of text that only the outlier score takes.
    pub(crate) spare_categories: Vec<usize>,
    /// The row and the axis of each cell that the file left empty, in order.
    pub(crate) filled: Arc<[[usize; 2]]>,
    /// The points are places in space, from a format that is made for scans or meshes.
    pub(crate) is_scan: bool,
    /// And that format is the surveyors' LAS or E57.
    pub(crate) is_a_survey: bool,
    /// The format says so.
    pub(crate) is_z_up: bool,
    /// Of the cloud's points, if the file names it.
    pub(crate) unit: Option<String>,
    /// Where the user wants lengths in another unit than the file's.
    pub(crate) conversion: Option<Conversion>,
    /// The coordinates as the file has them, where lengths could not be measured on those.
    pub(crate) written: Option<ArcArray2<f64>>,
    /// The names of those, where the cloud's coordinates have others.
    pub(crate) written_names: Option<Vec<String>>,
    /// Of the heights among those, if the file names it.
    pub(crate) height_unit: Option<String>,
    /// In well-known text, if those are on a map that stretches lengths.
    pub(crate) projection: Option<String>,
    /// Those are longitude, latitude and height.
    pub(crate) is_in_degrees: bool,
    /// Or, as a table may have them, latitude and then longitude.
    pub(crate) is_latitude_first: bool,
    /// Set where there are no heights.
    pub(crate) globe: Option<Globe>,
    /// The LAS or LAZ file, whose records are written out again untouched.
    pub(crate) las_file: Option<Arc<Vec<u8>>>,
}

#[derive(Debug, Clone)]
pub(crate) struct Conversion {
    pub(crate) from: String,
    /// What the points were multiplied by.
    pub(crate) factor: f64,
}

/// The Earth's surface, for a cloud of latitudes and longitudes alone.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Globe {
    /// In the cloud's unit.
    radius: f64,
}

impl Globe {
    pub(crate) fn measured_in(metres_per_unit: f64) -> Self {
        let mean_radius = EQUATOR_RADIUS * (1.0 - FLATTENING / 3.0);
        Self {
            radius: mean_radius / metres_per_unit,
        }
    }

    pub(super) fn scaled(self, factor: f64) -> Self {
        Self {
            radius: self.radius * factor,
        }
    }

    /// The great circle between two places that are `chord` apart through the Earth.
    pub(crate) fn arc(self, chord: f64) -> f64 {
        2.0 * self.radius * libm::asin((chord / (2.0 * self.radius)).min(1.0))
    }
}

impl Frame {
    /// Which written coordinate is x, y or z in a format whose x is the longitude; and the reverse.
    pub(crate) fn axis_of_place(&self, axis: usize) -> usize {
        match axis {
            0 | 1 if self.is_latitude_first => 1 - axis,
            _ => axis,
        }
    }
}

/// Longitude, latitude and perhaps height, as metres east, north and up from the cloud's middle.
/// The Earth keeps its curve, so lengths are true at any extent and across the date line.
pub(crate) fn degrees_to_metres(points: &ArcArray2<f64>, metres_per_height: f64) -> Array2<f64> {
    let mut places = Vec::with_capacity(points.nrows());
    let mut directions = DVec3::ZERO;
    for point in points.rows() {
        let height = point
            .get(2)
            .map_or(0.0, |height| height * metres_per_height);
        let up = vertical_at(point[0], point[1]);
        places.push(on_ellipsoid(up) + height * up);
        directions += up;
    }
    let up = directions.normalize_or(DVec3::Z);
    let east = DVec3::Z.cross(up).normalize_or(DVec3::X);
    let local_from_earth = DMat3::from_cols(east, up.cross(east), up).transpose();
    let middle = on_ellipsoid(up);
    for place in &mut places {
        *place = local_from_earth * (*place - middle);
    }
    Array2::from_shape_fn((points.nrows(), 3), |(row, axis)| places[row][axis])
}

fn vertical_at(longitude: f64, latitude: f64) -> DVec3 {
    let (sin_east, cos_east) = libm::sincos(longitude.to_radians());
    let (sin_north, cos_north) = libm::sincos(latitude.to_radians());
    DVec3::new(cos_north * cos_east, cos_north * sin_east, sin_north)
}

/// The place whose vertical is `up`, from the Earth's centre.
fn on_ellipsoid(up: DVec3) -> DVec3 {
    let squared_eccentricity = FLATTENING * (2.0 - FLATTENING);
    let radius = EQUATOR_RADIUS / (1.0 - squared_eccentricity * up.z * up.z).sqrt();
    radius * up * DVec3::new(1.0, 1.0, 1.0 - squared_eccentricity)
}
