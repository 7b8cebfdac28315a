//! What a file says about its coordinates, and making them fit to measure on.

use super::options::ReadOptions;
use super::projection::Projection;
use super::read_error::{ReadResult, ensure_format};
use crate::cloud::{Cloud, Globe, UNITS, degrees_to_metres, metres_in};
use ndarray::Axis;
use std::sync::Arc;

/// What a PLY file's comment calls the unit of longitude and latitude.
pub(super) const DEGREES: &str = "degrees";

#[derive(Debug, Default)]
pub(super) struct Survey {
    pub(super) is_z_up: bool,
    pub(super) is_from_e57: bool,
    pub(super) unit: Option<String>,
    /// The sizes in metres of the units across and up, where the file gives them.
    pub(super) across: Option<f64>,
    pub(super) upwards: Option<f64>,
    /// `None` where the file has no coordinate system.
    pub(super) is_in_degrees: Option<bool>,
    pub(super) projection: Option<Projection>,
    /// The format is one that often holds longitudes, so that less is needed to take x for one.
    pub(super) may_be_degrees: bool,
    pub(super) las_file: Option<Arc<Vec<u8>>>,
}

impl Survey {
    /// `has_own_axes` says that the cloud's coordinates are the file's x, y and perhaps z.
    pub(super) fn apply(
        self,
        cloud: &mut Cloud,
        has_own_axes: bool,
        options: &ReadOptions,
        warnings: &mut Vec<String>,
    ) -> ReadResult<()> {
        cloud.frame.las_file.clone_from(&self.las_file);
        cloud.frame.is_a_survey = self.is_from_e57 || self.las_file.is_some();
        if !has_own_axes && options.degrees != Some(true) {
            return Ok(());
        }
        cloud.frame.is_z_up = self.is_z_up;
        cloud.frame.height_unit = self.upwards.map(unit_name);
        if self.are_degrees(cloud, options, warnings)? {
            put_on_the_earth(cloud, "m", self.upwards.unwrap_or(1.0));
            return Ok(());
        }
        let across = self.across.or(self.projection.map(|_| 1.0));
        cloud.frame.unit = self.unit.or_else(|| across.map(unit_name));
        if let Some((projection, across)) = self.projection.zip(across) {
            warnings.push(put_on_the_ground(cloud, projection, across));
        }
        if let (Some(across), Some(upwards), 3) = (across, self.upwards, cloud.dimensions())
            && !are_alike(across, upwards, SAME_FOR_HEIGHTS)
        {
            cloud.frame.written.get_or_insert(cloud.points.clone());
            cloud
                .points
                .column_mut(2)
                .mapv_inplace(|height| height * upwards / across);
            let [across, upwards] = [across, upwards].map(unit_name);
            warnings.push(format!(
                "its heights are in {upwards} and its places in {across}, so lengths take both in {across}"
            ));
        } else if let (None, Some(upwards)) = (&cloud.frame.unit, &cloud.frame.height_unit) {
            warnings.push(format!(
                "its heights are in {upwards}, and the unit of x and y is not known here; \
                 lengths are right only if that is the same"
            ));
        }
        Ok(())
    }

    fn are_degrees(
        &self,
        cloud: &Cloud,
        options: &ReadOptions,
        warnings: &mut Vec<String>,
    ) -> ReadResult<bool> {
        let said = options.degrees.or(self.is_in_degrees);
        let may_be = self.may_be_degrees || !(self.is_from_e57 || options.guesses_as_in_version_4);
        if said == Some(false) || (said.is_none() && !may_be) {
            return Ok(false);
        }
        let [_, low, high] = cloud.centroid_and_bounds(Cloud::point);
        let is_on_earth = (2..=3).contains(&low.len())
            && low[0] >= -180.0
            && high[0] <= 360.0
            && low[1] >= -90.0
            && high[1] <= 90.0;
        ensure_format!(
            is_on_earth || options.degrees != Some(true),
            "its x and y cannot be longitude and latitude, which run to 360 and 90; \
             say that they are not degrees (--degrees no)"
        );
        let heights = match self.upwards {
            Some(size) => format!("in {}", unit_name(size)),
            None => "taken as metres".to_owned(),
        };
        let meaning =
            format!("longitude and latitude, with heights {heights}; lengths are in metres");
        match (said, is_on_earth) {
            (Some(_), true) => warnings.push(format!("x and y are {meaning}")),
            (Some(_), false) => warnings.push(
                "its coordinate system says degrees, but x and y are too large for that; \
                 they are measured as they are"
                    .to_owned(),
            ),
            (None, true) if self.is_land(&low, &high) => warnings.push(format!(
                "x and y were taken as {meaning}; say if they are not degrees (--degrees no)"
            )),
            (None, _) => return Ok(false),
        }
        Ok(is_on_earth)
    }

    /// Land in degrees, with heights in metres, is far taller than it is wide. So is a pipe or the
    /// graph of a function, but those lie near the origin.
    fn is_land(&self, low: &[f64], high: &[f64]) -> bool {
        const WIDEST: f64 = 3.0;
        const SLENDER: f64 = 30.0;
        const SURELY_SLENDER: f64 = 300.0;
        const FAR: f64 = 10.0;
        const HIGHEST: f64 = 12_000.0;
        let (&[west, south, bottom], &[east, north, top]) = (low, high) else {
            return false;
        };
        let width = (east - west).max(north - south);
        let is_surely = top - bottom > SURELY_SLENDER * width
            && west.abs().max(south.abs()) > (FAR * width).max(1.0)
            && top.max(-bottom) < HIGHEST;
        let is_a_needle = width > 0.0 && width < WIDEST && top - bottom > SLENDER * width;
        is_a_needle && (self.may_be_degrees || is_surely)
    }
}

/// Undoes the stretch of a map whose unit has this size in metres, and says so.
fn put_on_the_ground(cloud: &mut Cloud, projection: Projection, unit: f64) -> String {
    /// In metres. Up to this width, laying the ground flat shortens it by under 0.1%.
    const WIDEST_FLAT: f64 = 500_000.0;
    let map = format!(
        "it is in {}, which stretches lengths",
        projection.method.name()
    );
    cloud.frame.projection = Some(projection.text(unit));
    let [_, low, high] = cloud.centroid_and_bounds(Cloud::point);
    let is_small = (0..2).all(|axis| (high[axis] - low[axis]) * unit < WIDEST_FLAT);
    let Some(ground) = is_small
        .then(|| projection.on_the_ground(&cloud.points, unit))
        .flatten()
    else {
        return format!(
            "{map}, and is too wide for that to be undone, so they are doubtful; \
             reproject it to longitude and latitude"
        );
    };
    cloud.frame.written = Some(std::mem::replace(&mut cloud.points, ground.into_shared()));
    format!(
        "{map}, so they are taken on the ground; a PLY or LAS file written from it keeps the \
         projection, and a CSV or NPY file does not"
    )
}

/// Turns the cloud's degrees, and its heights if it has any, into places that are measured in
/// `unit`.
pub(super) fn put_on_the_earth(cloud: &mut Cloud, unit: &str, metres_per_height: f64) {
    let metres_per_unit = metres_in(unit).unwrap_or(1.0);
    let axes: Vec<usize> = (0..cloud.dimensions())
        .map(|axis| cloud.frame.axis_of_place(axis))
        .collect();
    let longitude_first = cloud.points.select(Axis(1), &axes).into_shared();
    let places = degrees_to_metres(&longitude_first, metres_per_height) / metres_per_unit;
    if cloud.dimensions() == 2 {
        cloud.frame.globe = Some(Globe::measured_in(metres_per_unit));
        let names = ["east", "north", "up"].map(str::to_owned).to_vec();
        cloud.frame.written_names = Some(std::mem::replace(&mut cloud.coordinate_names, names));
    }
    cloud.frame.written = Some(std::mem::replace(&mut cloud.points, places.into_shared()));
    cloud.frame.unit = Some(unit.to_owned());
    cloud.frame.is_in_degrees = true;
    cloud.frame.is_z_up = true;
}

/// The two feet differ by two parts in a million, which no height is known to.
const SAME_FOR_HEIGHTS: f64 = 1e-5;

fn are_alike(a: f64, b: f64, within: f64) -> bool {
    (a / b - 1.0).abs() < within
}

fn unit_name(metres: f64) -> String {
    let is_that_size = |&(_, _, size): &(&str, &str, f64)| are_alike(size, metres, 5e-7);
    match UNITS.into_iter().find(is_that_size) {
        Some((name, ..)) => name.to_owned(),
        None => format!("units of {metres} m"),
    }
}
