//! E57, by the `e57` crate: all its scans in one cloud, each moved by its pose.

use crate::io::read_error::{ReadResult, cut_short, decoded_by, ensure_format};
use crate::io::reader::{Contents, RawFile, Reader};
use crate::io::scalar::whole;
use crate::io::table::{Table, check_shape};
use crate::words::count;
use e57::{CartesianCoordinate, E57Reader, Point, PointCloud, Transform};
use glam::DVec4;
use std::io::Cursor;

pub(super) const READER: Reader = Reader {
    recognises: |input| input.bytes.starts_with(b"ASTM-E57"),
    parse,
};

const NAMES: [&str; 8] = ["x", "y", "z", "intensity", "red", "green", "blue", "scan"];
const POINTS_PER_REPORT: usize = 1 << 14;

fn parse(input: &RawFile<'_>) -> ReadResult<Contents> {
    check_lengths(input.bytes)?;
    let mut file = decoded_by(|| E57Reader::new(Cursor::new(input.bytes)))?;
    let mut scans = file.pointclouds();
    let records = scans.iter().map(|scan| scan.records);
    let rows = records.fold(0, u64::saturating_add);
    ensure_format!(rows > 0, "holds no points; export its scans again");
    // A point takes a bit at the very least.
    if rows / 8 > input.bytes.len() as u64 {
        let rows = count(rows);
        return Err(cut_short(&format!("it is too small for its {rows} points")));
    }
    check_shape(rows, NAMES.len() as u64)?;
    input.progress.begin("Reading points", rows as usize)?;

    let is_wanted = NAMES.map(|name| match name {
        "intensity" => scans.iter().any(PointCloud::has_intensity),
        "red" | "green" | "blue" => scans.iter().any(PointCloud::has_color),
        "scan" => scans.len() > 1,
        _ => true,
    });
    let mut columns = NAMES.map(|_| Vec::new());
    for (number, scan) in scans.iter_mut().enumerate() {
        if scan.records == 0 {
            continue;
        }
        mend_pose(&mut scan.transform);
        let mut points = decoded_by(|| file.pointcloud_simple(scan))?;
        points.intensity_to_color(false);
        points.normalize_intensity(false);
        loop {
            let next = || points.by_ref().take(POINTS_PER_REPORT).collect();
            let batch: Vec<Point> = decoded_by::<_, e57::Error>(next)
                .map_err(|error| error.at(format!("scan {number}")))?;
            if batch.is_empty() {
                break;
            }
            for point in &batch {
                for (column, value) in values(point, number).into_iter().enumerate() {
                    if is_wanted[column] {
                        columns[column].push(value);
                    }
                }
            }
            input.progress.advance(batch.len())?;
        }
    }
    let columns = NAMES.into_iter().zip(columns);
    let mut table = Table::of_scan(columns.filter(|(_, values)| !values.is_empty()));
    // The standard fixes both.
    table.survey.is_z_up = true;
    table.survey.is_from_e57 = true;
    table.survey.across = Some(1.0);
    Ok(Contents::Table(table))
}

/// The header gives the lengths of the file, of its description and of a page.
fn check_lengths(bytes: &[u8]) -> ReadResult<()> {
    for place in [16, 32, 40] {
        let length = whole(bytes, place, 8).ok_or_else(|| cut_short("its header is not whole"))?;
        if length > bytes.len() as u64 {
            let [stated, real] = [length, bytes.len() as u64].map(count);
            return Err(cut_short(&format!(
                "its header speaks of {stated} bytes, and it has {real}"
            )));
        }
    }
    Ok(())
}

/// A rotation that was rounded would also scale the scan, and one of all zeros would shrink it to a
/// point.
fn mend_pose(pose: &mut Option<Transform>) {
    const EXACT_ENOUGH: f64 = 1e-8;
    let Some(Transform { rotation, .. }) = pose else {
        return;
    };
    let stated = DVec4::new(rotation.w, rotation.x, rotation.y, rotation.z);
    if (stated.length() - 1.0).abs() > EXACT_ENOUGH {
        [rotation.w, rotation.x, rotation.y, rotation.z] = stated.normalize_or(DVec4::X).into();
    }
}

/// In the order of [`NAMES`]. A beam that met nothing has no coordinates, and keeps its row.
fn values(point: &Point, scan: usize) -> [f64; 8] {
    let [x, y, z] = match point.cartesian {
        CartesianCoordinate::Valid { x, y, z } => [x, y, z],
        _ => [f64::NAN; 3],
    };
    let [red, green, blue] = match &point.color {
        Some(colour) => {
            [colour.red, colour.green, colour.blue].map(|share| f64::from(255.0 * share).round())
        }
        None => [f64::NAN; 3],
    };
    let intensity = point.intensity.map_or(f64::NAN, f64::from);
    [x, y, z, intensity, red, green, blue, scan as f64]
}
