//! Sorting points into the order of a tree.

use super::bounds::Bounds;
use crate::cloud::row_of;
use crate::graph::numbering::Numbering;
use crate::{Progress, Result};
use ndarray::ArcArray2;
use typenum::Unsigned;

/// Larger ranges are halved here, on all threads and with a chance to cancel.
const SORTED_AT_ONCE: usize = 2048;
/// About how many points of a range its sides are measured on.
const SIDES_SAMPLE: usize = 512;

/// The crate cycles through this many "axes", which are here the depths of the tree.
type Depths = typenum::U12;

#[derive(Clone, Copy)]
struct Item<const D: usize> {
    /// Padded with zeros to `D` coordinates.
    position: [f64; D],
    point: u32,
}

/// Sorts points of at most `D` coordinates into a tree that always splits the longest side, so
/// that thin scans are not cut through their thickness. Gives their numbering, and their
/// positions in node order: each median lies between its two halves.
pub(in crate::graph::neighbours) fn sort_into_tree<const D: usize>(
    points: &ArcArray2<f64>,
    progress: &Progress,
) -> Result<(Numbering, Vec<[f64; D]>)> {
    let item = |point: usize| {
        let row = row_of(points, point);
        Item {
            position: std::array::from_fn(|axis| row.get(axis).copied().unwrap_or(0.0)),
            point: point as u32,
        }
    };
    let mut items: Vec<Item<D>> = (0..points.nrows()).map(item).collect();
    sort(&mut items, progress)?;
    let numbering = Numbering::new(items.iter().map(|item| item.point).collect());
    Ok((numbering, items.iter().map(|item| item.position).collect()))
}

fn sort<const D: usize>(items: &mut [Item<D>], progress: &Progress) -> Result<()> {
    let axis_at_depth = split_axes(items);
    let compare = |a: &Item<D>, b: &Item<D>, depth: usize| {
        let axis = axis_at_depth[depth];
        a.position[axis].total_cmp(&b.position[axis])
    };
    if items.len() <= SORTED_AT_ONCE {
        kd_tree::KdSliceN::<_, Depths>::sort_by(items, compare);
        return progress.advance(items.len());
    }
    progress.check()?;
    let (lower, _, upper) = items.select_nth_unstable_by(items.len() / 2, |a, b| compare(a, b, 0));
    let (lower, upper) = rayon::join(|| sort(lower, progress), || sort(upper, progress));
    lower.and(upper)
}

/// The longest side at each depth, supposing that every split halves it.
fn split_axes<const D: usize>(items: &[Item<D>]) -> [usize; Depths::USIZE] {
    let sample = items.iter().step_by(items.len() / SIDES_SAMPLE + 1);
    let mut sides = Bounds::around(sample.map(|item| item.position)).sides();
    let mut axes = [0; Depths::USIZE];
    for longest in &mut axes {
        for axis in 1..D {
            if sides[axis] > sides[*longest] {
                *longest = axis;
            }
        }
        sides[*longest] /= 2.0;
    }
    axes
}
