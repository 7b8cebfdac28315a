//! The points' own colours, from the columns that are no coordinates.

use super::named_table::NamedTable;
use crate::io::names::COLOURS;
use crate::numeric::finite_range;

/// Channels run to one of these: the first that holds them.
const FULL_SCALES: [f64; 3] = [1.0, 255.0, 65_535.0];

/// A share may pass 1 by this much.
const ROUNDING: f64 = 0.01;

/// The colour of each of `rows`, if three of the `free` columns, which are in order, give one.
pub(super) fn read(named: &NamedTable, free: &[usize], rows: &[u32]) -> Option<Vec<[u8; 3]>> {
    let [red, green, blue] = by_name(named, free).or_else(|| by_values(named, free))?;
    let columns = [red, green, blue].map(|column| &named.table.columns[column]);
    if !columns.iter().all(|column| column.holds_numbers()) {
        return None;
    }
    let [least, largest] = finite_range(columns.iter().flat_map(|column| column.each_number()))?;
    if least < 0.0 {
        return None;
    }
    let full = FULL_SCALES
        .into_iter()
        .find(|&full| largest <= full + ROUNDING)?;
    let byte = |value: f64| (value / full * 255.0).round() as u8;
    let channels = columns.map(|column| Vec::from_iter(column.each_number().map(byte)));
    let colour = |&row: &u32| [0, 1, 2].map(|channel| channels[channel][row as usize]);
    Some(rows.iter().map(colour).collect())
}

fn by_name(named: &NamedTable, free: &[usize]) -> Option<[usize; 3]> {
    let find = |name: &str| {
        free.iter()
            .copied()
            .find(|&column| named.plain_names[column] == name)
    };
    COLOURS
        .iter()
        .find_map(|[red, green, blue]| Some([find(red)?, find(green)?, find(blue)?]))
}

/// Without a header, the last three neighbouring columns of bytes that come after the first three.
fn by_values(named: &NamedTable, free: &[usize]) -> Option<[usize; 3]> {
    if named.has_header {
        return None;
    }
    let is_channel =
        |column: usize| free.binary_search(&column).is_ok() && named.is_whole(column, 255.0);
    (3..named.width().saturating_sub(2))
        .rev()
        .map(|red| [red, red + 1, red + 2])
        .find(|triple| triple.iter().copied().all(is_channel))
}
