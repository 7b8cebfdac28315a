//! What a table that was laid out for people has in it: units in its cells, and a row of totals.

use crate::io::angles::names_an_angle;
use crate::io::names::{is_among, plain_name};
use crate::io::number::Cell;
use crate::io::table::{Column, Table};
use crate::words::quoted;

const TOTAL_WORDS: &str = "total totals grandtotal sum summe gesamt mean average avg";
const LEAST_ROWS: usize = 4;
/// Totals are often shown rounded.
const ROUNDING: f64 = 1e-3;
const LONGEST_UNIT: usize = 6;
/// Fewer different texts, such as `4GB` and `8GB`, are classes.
const FEWEST_AMOUNTS: usize = 12;

pub(super) fn tidy(table: &mut Table, decimal_comma: Option<bool>) {
    for column in &mut table.columns {
        if let Some((unit, numbers)) = amounts_in(column, decimal_comma) {
            table.warnings.push(format!(
                "the cells of {} all end in {}, and were read as numbers; \
                 say if they are text (--accounting no)",
                quoted(column.name()),
                quoted(&unit)
            ));
            *column = Column::of_numbers(column.name().to_owned(), numbers);
        }
    }
    if ends_in_totals(table) {
        let last = table.rows() - 1;
        table.warnings.push(format!(
            "{} holds the totals of the rows above it, and was left out; \
             say if it is a point (--accounting no)",
            table.place(last)
        ));
        table.lines.truncate(last);
        for column in &mut table.columns {
            column.field = column.field.select(0..last);
            if let Some(numbers) = &mut column.numbers_among_text {
                numbers.truncate(last);
            }
        }
    }
}

/// The unit and the numbers of a column in which every cell is like `5.1 kg`, or empty.
fn amounts_in(column: &Column, decimal_comma: Option<bool>) -> Option<(String, Vec<f64>)> {
    if column.holds_numbers()
        || names_an_angle(column.name())
        || column.field.text_count() < FEWEST_AMOUNTS
    {
        return None;
    }
    let is_of_a_unit = |letter: char| letter.is_alphabetic() || "%°/ \u{a0}".contains(letter);
    let mut unit = None;
    let mut numbers = Vec::new();
    for row in 0..column.field.len() {
        let cell = column.field.text(row);
        let (amount, own_unit) = cell.split_at(cell.trim_end_matches(is_of_a_unit).len());
        if cell.is_empty() {
            numbers.push(f64::NAN);
        } else if *unit.get_or_insert_with(|| own_unit.trim().to_owned()) == own_unit.trim() {
            numbers.push(Cell::read(amount, true).value(decimal_comma)?);
        } else {
            return None;
        }
    }
    let unit = unit.filter(|unit| unit.chars().count() <= LONGEST_UNIT)?;
    Some((unit, numbers))
}

/// Whether the last row is the sum of the others in every column of numbers; or says that it is a
/// total or a mean, and is so in one.
fn ends_in_totals(table: &Table) -> bool {
    if table.rows() < LEAST_ROWS {
        return false;
    }
    let last = table.rows() - 1;
    let is_total = |column: &Column| is_among(&plain_name(&column.field.text(last)), TOTAL_WORDS);
    let says_so = table.columns.iter().any(is_total);
    let numeric = table.columns.iter().filter_map(Column::numbers);
    let mut columns = numeric.filter(|numbers| numbers[last].is_finite());
    let sums_up = |numbers: &[f64]| {
        let above = || numbers[..last].iter().filter(|number| number.is_finite());
        let sum: f64 = above().sum();
        let is_near = |value: f64| value != 0.0 && (numbers[last] / value - 1.0).abs() < ROUNDING;
        is_near(sum) || (says_so && is_near(sum / above().count() as f64))
    };
    if says_so {
        return columns.any(sums_up);
    }
    // A handful of small whole numbers may add up by chance.
    table.rows() >= 2 * LEAST_ROWS && columns.clone().count() >= 2 && columns.all(sums_up)
}
