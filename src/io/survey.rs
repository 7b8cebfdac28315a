//! What a file says about its coordinates, and making them fit to measure on.

use super::options::ReadOptions;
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
    /// The format is one that holds longitudes, so that is worth a guess.
    pub(super) may_be_degrees: bool,
    pub(super) las_file: Option<Arc<[u8]>>,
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
        cloud.frame.unit = self.unit.or_else(|| self.across.map(unit_name));
        if let (Some(across), Some(upwards), 3) = (self.across, self.upwards, cloud.dimensions())
            && !are_alike(across, upwards, SAME_FOR_HEIGHTS)
        {
            cloud.frame.written = Some(cloud.points.clone());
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
        if said == Some(false) || (said.is_none() && !self.may_be_degrees) {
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
            (None, true) if is_a_needle(&low, &high) => warnings.push(format!(
                "x and y were taken as {meaning}; say if they are not degrees (--degrees no)"
            )),
            (None, _) => return Ok(false),
        }
        Ok(is_on_earth)
    }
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

/// Land in degrees, with heights in metres, is far taller than it is wide.
fn is_a_needle(low: &[f64], high: &[f64]) -> bool {
    const WIDEST: f64 = 3.0;
    const SLENDER: f64 = 30.0;
    let width = (high[0] - low[0]).max(high[1] - low[1]);
    low.len() == 3 && width > 0.0 && width < WIDEST && high[2] - low[2] > SLENDER * width
}
