//! Which rows become points, and what is said of the others.

use crate::io::read_error::{ReadResult, ensure_format};
use crate::io::table::Table;
use crate::words::{counted, quoted};

pub(super) struct UsableRows {
    pub(super) rows: Vec<u32>,
    /// The row and the axis of each of their cells that is to be filled, in order.
    pub(super) gaps: Vec<[usize; 2]>,
    pub(super) warnings: Vec<String>,
}

impl UsableRows {
    /// `coordinates` are the numbers in the `chosen` columns. If it `may_fill`, a row needs only over
    /// half of them.
    pub(super) fn of(
        table: &Table,
        chosen: &[usize],
        coordinates: &[&[f64]],
        may_fill: bool,
    ) -> ReadResult<Self> {
        let width = coordinates.len();
        let may_fill = may_fill
            && coordinates
                .iter()
                .all(|cells| cells.iter().any(|cell| cell.is_finite()));
        let mut lacking = vec![0; table.rows()];
        for cells in coordinates {
            for (lacking, cell) in lacking.iter_mut().zip(*cells) {
                if !cell.is_finite() {
                    *lacking += if may_fill && cell.is_nan() { 1 } else { width };
                }
            }
        }
        let is_usable = |row: usize| 2 * lacking[row] < width.max(1);
        let mut usable = Self {
            rows: Vec::with_capacity(table.rows()),
            gaps: Vec::new(),
            warnings: Vec::new(),
        };
        let mut skipped = Vec::new();
        let mut withheld = table.withheld.iter().peekable();
        for row in (0..table.rows()).filter(|row| withheld.next_if_eq(&row).is_none()) {
            if !is_usable(row) {
                skipped.push(row);
                continue;
            }
            usable.rows.push(row as u32);
            let axes = (0..width).take_while(|_| lacking[row] > 0);
            let empty = axes.filter(|&axis| coordinates[axis][row].is_nan());
            usable.gaps.extend(empty.map(|axis| [row, axis]));
        }
        let first_gap = |row: usize| {
            let axis = coordinates.iter().position(|cells| !cells[row].is_finite());
            cell_in_words(table, row, chosen[axis.unwrap_or(0)])
        };
        if let Some(first) = skipped.first().copied().map(first_gap) {
            ensure_format!(
                !usable.rows.is_empty(),
                "no row has all its coordinates, starting with {first}; choose other columns (--columns)"
            );
            let skipped = counted(skipped.len(), "row");
            let warning = format!("skipped {skipped} without usable coordinates, first on {first}");
            usable.warnings.push(warning);
        }
        if let Some(&[row, _]) = usable.gaps.first() {
            usable.warnings.push(format!(
                "filled {} from the rows most like theirs, first on {}; \
                 say if such rows are to be skipped (--empty-cells skip)",
                counted(usable.gaps.len(), "empty cell"),
                first_gap(row)
            ));
        }
        Ok(usable)
    }
}

fn cell_in_words(table: &Table, row: usize, column: usize) -> String {
    let column = &table.columns[column];
    let content = match column.field.text(row).as_str() {
        "" => "has no value".to_owned(),
        text => format!("is {}", quoted(text)),
    };
    let name = quoted(column.name());
    format!("{}, where {name} {content}", table.place(row))
}
