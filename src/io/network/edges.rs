//! Checking edges, and the dataset that they make on their own.

use crate::io::dataset::Dataset;
use crate::io::links::{Edge, EdgeValues, Links};
use crate::io::read_error::{ReadError, ReadResult, bad_format, ensure_format};
use crate::limits;
use std::sync::Arc;

/// From here on a double no longer holds every whole number.
pub(super) const FIRST_INEXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

pub(in crate::io) fn no_edges() -> ReadError {
    bad_format!("holds no edges; give rows of from, to and weight")
}

pub(in crate::io) fn checked_edge(from: f64, to: f64, weight: f64) -> ReadResult<Edge> {
    for end in [from, to] {
        ensure_format!(
            !end.is_nan(),
            "an end of the edge is missing or is text; give row numbers, counted from 0"
        );
        ensure_format!(
            (0.0..FIRST_INEXACT).contains(&end) && end.fract() == 0.0,
            "{end} is not a point's number; give whole numbers, counted from 0"
        );
    }
    ensure_format!(
        !weight.is_nan(),
        "the weight is missing or is text; give a number of 0 or more"
    );
    ensure_format!(
        weight >= 0.0 && weight.is_finite(),
        "the weight is {weight}; weights must be finite and 0 or more"
    );
    Ok(Edge {
        from: from as usize,
        to: to as usize,
        value: weight,
    })
}

/// A graph of `len` points without positions, whose edges' values are strengths.
pub(in crate::io) fn dataset(len: u64, edges: Vec<Edge>) -> ReadResult<Dataset> {
    let len = limits::at_most(len, limits::POINTS, "points")?;
    ensure_format!(len > 0, "the graph has no points; export it again");
    ensure_format!(
        edges.iter().all(|edge| edge.rows_needed() <= len),
        "an entry lies outside the matrix of {len} rows; export it again"
    );
    let mut dataset = Dataset::without_coordinates(len);
    dataset.links = Some(Links::Edges {
        len,
        edges: Arc::new(edges),
        values: EdgeValues::Strengths,
    });
    Ok(dataset)
}
