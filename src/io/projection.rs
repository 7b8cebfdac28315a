//! The two map projections that stretch lengths by far more than a survey's error.

use super::wkt::{GEOGRAPHIC, name_and_number, node, unit_node};
use crate::cloud::degrees_to_metres;
use ndarray::{ArcArray2, Array2};

const EARTH_RADIUS: f64 = 6_378_137.0;
const EARTH_ECCENTRICITY: f64 = 0.081_819_190_842_621_5;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Method {
    Mercator,
    /// By the formula for a sphere, as Web Mercator is.
    SphericalMercator,
    PlateCarree,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Projection {
    pub(super) method: Method,
    /// In metres; not every map is of the Earth.
    pub(super) radius: f64,
    /// Along the equator.
    pub(super) scale: f64,
    /// In degrees.
    pub(super) central_meridian: f64,
    /// The false easting and northing, in the map's unit.
    pub(super) origin: [f64; 2],
}

impl Projection {
    /// True to scale along this parallel, in degrees.
    pub(super) fn new(method: Method, parallel: f64) -> Self {
        let (sin, cos) = libm::sincos(parallel.to_radians());
        Self {
            method,
            radius: EARTH_RADIUS,
            scale: cos / (1.0 - (method.eccentricity() * sin).powi(2)).sqrt(),
            central_meridian: 0.0,
            origin: [0.0; 2],
        }
    }

    /// From a coordinate system in well-known text, in capitals.
    pub(super) fn of_text(text: &str) -> Option<Self> {
        let plain = |name: &str| name.replace(['_', '-'], " ");
        let method = plain(node(text, "PROJECTION METHOD")?);
        let has = |text: &str, words: &str| words.split(',').any(|word| text.contains(word));
        let ellipsoid = node(text, "SPHEROID ELLIPSOID");
        let flattening = ellipsoid.and_then(|node| node.rsplit_once('"')?.1.split(',').nth(2));
        let is_spherical = has(
            &plain(text),
            "PSEUDO MERCATOR,WEB MERCATOR,AUXILIARY SPHERE,SPHERICAL",
        ) || flattening.is_some_and(|inverse| inverse.trim().parse() == Ok(0.0));
        let method = if has(
            &method,
            "EQUIRECTANGULAR,PLATE CARR,EQUIDISTANT CYLINDRICAL",
        ) {
            Method::PlateCarree
        } else if !has(&method, "MERCATOR") || has(&method, "TRANSVERSE,OBLIQUE") {
            return None;
        } else if is_spherical {
            Method::SphericalMercator
        } else {
            Method::Mercator
        };
        let parameter = |words: &str| {
            let mut all = text.split("PARAMETER[").skip(1).filter_map(name_and_number);
            all.find(|(name, _)| has(&plain(name), words))
                .map(|(_, value)| value)
        };
        let mut projection = Self::new(method, parameter("STANDARD PARALLEL").unwrap_or(0.0));
        projection.scale *= parameter("SCALE FACTOR").unwrap_or(1.0);
        projection.central_meridian = parameter("CENTRAL MERIDIAN,LONGITUDE OF").unwrap_or(0.0);
        projection.origin =
            ["FALSE EASTING", "FALSE NORTHING"].map(|name| parameter(name).unwrap_or(0.0));
        projection.radius = ellipsoid
            .and_then(name_and_number)
            .map_or(EARTH_RADIUS, |(_, radius)| radius);
        Some(projection)
    }

    /// Short enough for a comment in a PLY file. `unit` is the map's, in metres.
    pub(super) fn text(&self, unit: f64) -> String {
        let (method, scale) = match self.method {
            Method::Mercator => ("Mercator_1SP", format!("\"scale_factor\",{}", self.scale)),
            Method::SphericalMercator => ("Mercator_Auxiliary_Sphere", self.parallel()),
            Method::PlateCarree => ("Equirectangular", self.parallel()),
        };
        let geographic = GEOGRAPHIC.replace(&EARTH_RADIUS.to_string(), &self.radius.to_string());
        let ([east, north], meridian) = (self.origin, self.central_meridian);
        format!(
            "PROJCS[\"unnamed\",{geographic},PROJECTION[\"{method}\"],PARAMETER[{scale}],\
             PARAMETER[\"central_meridian\",{meridian}],PARAMETER[\"false_easting\",{east}],\
             PARAMETER[\"false_northing\",{north}],{}]",
            unit_node(unit)
        )
    }

    fn parallel(&self) -> String {
        format!(
            "\"standard_parallel_1\",{}",
            libm::acos(self.scale.min(1.0)).to_degrees()
        )
    }

    /// The same points with x and y as lengths on the ground, east and north of their middle, in
    /// the map's `unit`. `None` if one is off the map.
    pub(super) fn on_the_ground(&self, points: &ArcArray2<f64>, unit: f64) -> Option<Array2<f64>> {
        let angle = |(row, axis): (usize, usize)| {
            let radians = (points[[row, axis]] - self.origin[axis]) * unit / self.radius;
            match (axis, self.method) {
                (0, _) => radians / self.scale,
                (_, Method::PlateCarree) => radians,
                _ => self.method.latitude(radians / self.scale),
            }
            .to_degrees()
        };
        let degrees = Array2::from_shape_fn((points.nrows(), 2), angle).into_shared();
        let is_on_the_map = |angle: &f64| angle.abs() <= 360.0;
        if !degrees.iter().all(is_on_the_map)
            || degrees.column(1).iter().any(|north| north.abs() > 90.0)
        {
            return None;
        }
        let metres = degrees_to_metres(&degrees, 0.0);
        let mut ground = points.to_owned();
        for axis in 0..2 {
            let lengths = &metres.column(axis) * (self.radius / EARTH_RADIUS / unit);
            ground.column_mut(axis).assign(&lengths);
        }
        Some(ground)
    }
}

impl Method {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Mercator => "Mercator",
            Self::SphericalMercator => "Web Mercator",
            Self::PlateCarree => "plate carrée",
        }
    }

    fn eccentricity(self) -> f64 {
        if self == Self::Mercator {
            EARTH_ECCENTRICITY
        } else {
            0.0
        }
    }

    /// In radians, from Mercator's y in radii. Each pass gains two digits.
    fn latitude(self, y: f64) -> f64 {
        let eccentricity = self.eccentricity();
        let mut sine = libm::tanh(y);
        for _ in 0..4 {
            sine = libm::tanh(y + eccentricity * libm::atanh(eccentricity * sine));
        }
        libm::asin(sine)
    }
}
