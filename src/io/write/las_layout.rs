//! A LAS 1.4 file for points that came from another format. Each field goes in the record's own
//! place for it if its values fit there, and in extra bytes otherwise.

use super::las_bytes::{padded, put, put_whole, record, start_of_file};
use super::rows::{Column, Rows};
use crate::cloud::{Cloud, metres_in};
use crate::error::ensure;
use crate::io::las::{Attribute, WELL_KNOWN_TEXT, at, standard_record_size};
use crate::io::names::{is_among, plain_name};
use crate::io::wkt::{GEOGRAPHIC, unit_node};
use crate::{Progress, Result};
use std::io;

const PLAIN_FORMAT: u8 = 6;
const COLOURED_FORMAT: u8 = 7;
const COLOUR_START: usize = 30;
/// Says in the header's encoding that the coordinate system is well-known text.
const HAS_TEXT_SYSTEM: u8 = 0x10;
const DOUBLE_CODE: u8 = 10;
/// So that their descriptions fit one record.
const MOST_EXTRA_FIELDS: usize = 340;
/// A field's plain name, where it goes, and its bytes.
const OWN_PLACES: [(&str, usize, usize); 3] = [
    ("intensity", 12, 2),
    ("classification", 16, 1),
    ("userdata", 17, 1),
];
/// Extra bytes may not be called what the record's own fields are.
const RESERVED: &str = "synthetic keypoint overlap scannerchannel scandirectionflag \
    edgeofflightline classificationflags bitfields x y z intensity classification red green blue \
    gpstime returnnumber numberofreturns withheld scanangle userdata pointsourceid";

pub(super) struct NewLayout<'a> {
    rows: &'a Rows<'a>,
    format: u8,
    scales: [f64; 3],
    offsets: [f64; 3],
    /// Each with its start and its size.
    own: Vec<(Column<'a>, usize, usize)>,
    extra: Vec<Column<'a>>,
}

impl<'a> NewLayout<'a> {
    pub(super) fn of(rows: &'a Rows<'a>) -> Result<Self> {
        let cloud = rows.cloud;
        ensure!(
            (2..=3).contains(&cloud.dimensions()),
            "LAS holds two or three coordinates; write a .csv or .npy file"
        );
        let mut layout = Self {
            rows,
            format: rows.colours.map_or(PLAIN_FORMAT, |_| COLOURED_FORMAT),
            scales: [1.0; 3],
            offsets: [0.0; 3],
            own: Vec::new(),
            extra: Vec::new(),
        };
        let [_, low, high] = cloud.centroid_and_bounds(Cloud::written_point);
        for (axis, (low, high)) in low.into_iter().zip(high).enumerate() {
            let axis = cloud.frame.axis_of_place(axis);
            // The finest power of ten at which the extent fits 32 bits.
            let digits = libm::log10((high - low).max(low.abs() * 1e-6).max(1e-20) / 2e9).ceil();
            layout.scales[axis] = libm::exp10(digits);
            layout.offsets[axis] = (low / layout.scales[axis]).floor() * layout.scales[axis];
        }
        for column in rows.columns(0..0) {
            layout.place(column);
        }
        ensure!(
            layout.extra.len() <= MOST_EXTRA_FIELDS,
            "LAS holds at most {MOST_EXTRA_FIELDS} fields; write a .csv file"
        );
        Ok(layout)
    }

    fn place(&mut self, mut column: Column<'a>) {
        let plain = plain_name(&column.name);
        if self.rows.colours.is_some() && ["red", "green", "blue"].contains(&plain.as_str()) {
            return;
        }
        let values = || (0..self.rows.cloud.len()).map(|point| self.rows.number(&column, point));
        let fits = |size: usize| {
            let range = 0.0..f64::from(1 << (8 * size));
            values().all(|value| value.fract() == 0.0 && range.contains(&value))
        };
        let is_free = |start: usize| self.own.iter().all(|&(_, taken, _)| taken != start);
        match OWN_PLACES.iter().find(|(name, ..)| *name == plain) {
            Some(&(_, start, size)) if is_free(start) && fits(size) => {
                self.own.push((column, start, size))
            }
            _ => {
                if is_among(&plain, RESERVED) {
                    column.name.insert_str(0, "input_");
                }
                column.name = self.free_name(&column.name);
                self.extra.push(column);
            }
        }
    }

    /// Short enough for a description, and no other field's.
    fn free_name(&self, name: &str) -> String {
        const LONGEST_NAME: usize = 32;
        let with_ending = |ending: String| {
            let end = name.floor_char_boundary(LONGEST_NAME - ending.len());
            format!("{}{ending}", &name[..end])
        };
        let endings =
            std::iter::once(String::new()).chain((2..).map(|number| format!("_{number}")));
        let is_free = |name: &String| self.extra.iter().all(|other| other.name != *name);
        endings.map(with_ending).find(is_free).unwrap_or_default()
    }

    fn standard_size(&self) -> usize {
        standard_record_size(self.format).unwrap_or_default()
    }

    /// Uncompressed, and with its bounds and its counts by return left for the copy to state.
    pub(super) fn file(&self, progress: &Progress) -> io::Result<Vec<u8>> {
        let mut records = Vec::new();
        let system = self.coordinate_system();
        if let Some(text) = &system {
            records.push(record(WELL_KNOWN_TEXT, text.as_bytes()));
        }
        let descriptions: Vec<u8> = self.extra.iter().flat_map(description).collect();
        if !descriptions.is_empty() {
            records.push(record(Attribute::EXTRA_BYTES, &descriptions));
        }
        let mut file = start_of_file(&self.header(), &records);
        self.rows.each_point(progress, |point| {
            self.add_point(&mut file, point);
            Ok(())
        })?;
        Ok(file)
    }

    fn coordinate_system(&self) -> Option<String> {
        let frame = &self.rows.cloud.frame;
        let across = match &frame.projection {
            _ if frame.is_in_degrees => GEOGRAPHIC.to_owned(),
            Some(text) => text.clone(),
            None => format!(
                "LOCAL_CS[\"Local\",{}]",
                unit_node(metres_in(self.rows.unit?)?)
            ),
        };
        // Otherwise the heights are in the unit of the rest.
        let height_unit = frame
            .height_unit
            .as_deref()
            .filter(|_| frame.written.is_some());
        Some(match height_unit.and_then(metres_in).map(unit_node) {
            Some(unit) => format!(
                "COMPD_CS[\"unnamed\",{across},VERT_CS[\"unnamed\",VERT_DATUM[\"unknown\",2005],{unit}]]\0"
            ),
            None => format!("{across}\0"),
        })
    }

    fn header(&self) -> Vec<u8> {
        let mut header = padded(b"LASF", at::END);
        let point_size = self.standard_size() + size_of::<f64>() * self.extra.len();
        header[at::ENCODING] = HAS_TEXT_SYSTEM;
        header[at::FORMAT] = self.format;
        put(&mut header, at::VERSION, &[1, 4]);
        put_whole(&mut header, at::HEADER_SIZE, 2, at::END as u64);
        put_whole(&mut header, at::POINT_SIZE, 2, point_size as u64);
        put_whole(&mut header, at::LONG_COUNTS, 8, self.rows.len() as u64);
        for (start, triple) in [(at::SCALES, self.scales), (at::OFFSETS, self.offsets)] {
            let bytes = triple.map(f64::to_le_bytes);
            put(&mut header, start, bytes.as_flattened());
        }
        header
    }

    fn add_point(&self, file: &mut Vec<u8>, point: usize) {
        const FIRST_OF_ONE_RETURN: u8 = 0x11;
        let start = file.len();
        file.resize(start + self.standard_size(), 0);
        let record = &mut file[start..];
        for (axis, value) in self.rows.cloud.written_point(point).iter().enumerate() {
            let axis = self.rows.cloud.frame.axis_of_place(axis);
            let stored = ((value - self.offsets[axis]) / self.scales[axis]).round() as i32;
            put(record, 4 * axis, &stored.to_le_bytes());
        }
        record[14] = FIRST_OF_ONE_RETURN;
        for (column, start, size) in &self.own {
            let number = self.rows.number(column, point);
            put_whole(record, *start, *size, number as u64);
        }
        if let Some(colours) = self.rows.colours {
            // A byte twice is the same share of sixteen bits.
            let channels = colours[point].map(|byte| [byte; 2]);
            put(record, COLOUR_START, channels.as_flattened());
        }
        for column in &self.extra {
            file.extend(self.rows.number(column, point).to_le_bytes());
        }
    }
}

fn description(column: &Column<'_>) -> Vec<u8> {
    let start = [&[0, 0, DOUBLE_CODE, 0], column.name.as_bytes()].concat();
    padded(&start, Attribute::DESCRIPTION_SIZE)
}
