//! GraphLearning's stored neighbours: the indices `J` and the distances `D`.
//!
//! Each point comes first in its own row; among copies of a point it may come later, or not at all.

use super::archive::Archive;
use crate::graph::Neighbours;
use crate::io::array::Array;
use crate::io::links::Links;
use crate::io::read_error::{ReadResult, ensure_format};
use crate::io::table::check_shape;
use std::ops::Range;
use std::sync::Arc;

const USABLE_DISTANCES: Range<f64> = 0.0..1e100;

/// Takes the stored neighbours out of the archive, if it has them.
pub(super) fn take(archive: &mut Archive<'_>) -> ReadResult<Option<Links>> {
    let (Some(indices), Some(distances)) = (archive.get("J"), archive.get("D")) else {
        return Ok(None);
    };
    let neighbours = read(indices, distances)?;
    archive
        .arrays
        .retain(|named| !matches!(named.name, "I" | "J" | "D"));
    Ok(Some(Links::Neighbours(Arc::new(neighbours))))
}

fn read(indices: &Array<'_>, distances: &Array<'_>) -> ReadResult<Neighbours> {
    ensure_format!(
        indices.shape == distances.shape && matches!(indices.shape[..], [_, width] if width >= 2),
        "J has shape {:?} and D {:?}; \
         both need one row per point, with the point and its neighbours",
        indices.shape,
        distances.shape
    );
    let len = indices.shape[0];
    let width = indices.shape[1];
    check_shape(len as u64, width as u64)?;
    let k = width - 1;
    let mut entries = indices.numbers()?.zip(distances.numbers()?);
    let mut points = Vec::new();
    let mut lengths = Vec::new();
    // A point's neighbours other than itself, with their distances.
    let mut row: Vec<(u32, f64)> = Vec::new();
    for point in 0..len {
        row.clear();
        for (index, distance) in entries.by_ref().take(width) {
            ensure_format!(
                index >= 0.0 && index < len as f64 && index.fract() == 0.0,
                "row {point} of J names the point {index}, and there are {len}; \
                 search the neighbours again"
            );
            ensure_format!(
                USABLE_DISTANCES.contains(&distance),
                "row {point} of D holds the distance {distance}; search the neighbours again"
            );
            if index != point as f64 {
                row.push((index as u32, distance));
            }
        }
        ensure_format!(
            are_distinct(&row) && row.len() >= k,
            "row {point} of J names a point twice; search the neighbours again"
        );
        row.sort_by(|(_, a), (_, b)| a.total_cmp(b));
        for &(neighbour, distance) in &row[..k] {
            points.push(neighbour);
            lengths.push(distance);
        }
    }
    Ok(Neighbours::from_lists(k, points, lengths))
}

fn are_distinct(row: &[(u32, f64)]) -> bool {
    let mut points: Vec<u32> = row.iter().map(|&(point, _)| point).collect();
    points.sort_unstable();
    points.dedup();
    points.len() == row.len()
}
