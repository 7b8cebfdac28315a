//! Telling colours, normals and classes by their values alone. Each call takes the columns that
//! may be coordinates, of which there are more than three.

use super::bookkeeping::are_like_classes;
use super::named_table::{LARGEST_COUNT, NamedTable};
use crate::io::images::square_shape;

const LARGEST_CHANNEL: f64 = 65_535.0;
/// How far a normal's squared length may be from 1.
const NORMAL_TOLERANCE: f64 = 0.02;
const LARGEST_CLASS: f64 = 999.0;
/// Where both ends of a row could be classes, one that stays within this is the likelier.
const LARGEST_LIKELY_CLASS: f64 = 99.0;

/// Whether three neighbouring columns after the first three look like a colour or a normal.
pub(super) fn has_colours_or_normals(named: &NamedTable, columns: &[usize]) -> bool {
    let (position, rest) = columns.split_at(3);
    let has_fractions = |&column: &usize| named.values(column).any(|value| value.fract() != 0.0);
    let is_channel = |&column: &usize| named.is_whole(column, LARGEST_CHANNEL);
    // Whole numbers stand out as a colour only beside a position that is not whole.
    let may_have_colours = position.iter().any(has_fractions);
    rest.windows(3).any(|triple| {
        (may_have_colours && triple.iter().all(is_channel)) || is_normal(named, triple)
    })
}

fn is_normal(named: &NamedTable, triple: &[usize]) -> bool {
    let xs = named.values(triple[0]);
    let ys = named.values(triple[1]);
    let zs = named.values(triple[2]);
    xs.zip(ys)
        .zip(zs)
        .all(|((x, y), z)| (x * x + y * y + z * z - 1.0).abs() < NORMAL_TOLERANCE)
}

/// The last or the first column, if it holds small whole numbers and either its neighbour does not
/// or the others make a square image.
pub(super) fn class_column(named: &NamedTable, columns: &[usize]) -> Option<usize> {
    let last = columns.len() - 1;
    let others_are_pixels = square_shape(last).is_some();
    let mut candidates = Vec::new();
    for [end, neighbour] in [[last, last - 1], [0, 1]] {
        // Beside a place, any such numbers are no coordinate.
        let stands_out = || {
            !named.is_whole(columns[neighbour], LARGEST_COUNT)
                && (last == 3 || are_like_classes(named, columns[end], columns))
        };
        if may_be_classes(named, columns[end]) && (others_are_pixels || stands_out()) {
            candidates.push(columns[end]);
        }
    }
    candidates.into_iter().min_by_key(|&column| {
        let has_large_values = !named.is_whole(column, LARGEST_LIKELY_CLASS);
        // A corner pixel is mostly blank, and classes are not.
        let blanks = named.values(column).filter(|&value| value == 0.0).count();
        (has_large_values, blanks)
    })
}

fn may_be_classes(named: &NamedTable, column: usize) -> bool {
    let first = named.values(column).next();
    named.is_whole(column, LARGEST_CLASS) && named.values(column).any(|value| Some(value) != first)
}
