//! From a table to a dataset: choosing the columns, and leaving out rows without coordinates.

use super::coordinates::{self, Choice};
use super::earth::{Degrees, read_spelled_angles};
use super::named_table::NamedTable;
use super::{classes, colours, meaning, requested, row_names};
use crate::Progress;
use crate::cloud::{Cloud, Field};
use crate::io::dataset::Dataset;
use crate::io::images::shape_of_rows;
use crate::io::names::named_position;
use crate::io::options::ReadOptions;
use crate::io::read_error::{ReadResult, bad_format, ensure_format};
use crate::io::table::{Preview, Table};
use crate::words::{counted, quoted};
use ndarray::Array2;

/// Columns become rows a block at a time, so that both stay in cache.
const BLOCK_ROWS: usize = 64;

pub(in crate::io) fn into_dataset(
    table: Table,
    options: &ReadOptions,
    progress: &Progress,
) -> ReadResult<Dataset> {
    ensure_format!(
        table.rows() > 0,
        "holds no rows of numbers; give a table with one point per row"
    );
    let mut named = NamedTable::new(table);
    let degrees = degrees_in(&mut named, options);
    let mut choice = choose_coordinates(&mut named, degrees, options)?;
    let mut names = row_names::requested(&named, options.names.as_deref())?;
    if choice.columns.len() > 1 {
        choice.columns.retain(|&column| Some(column) != names);
    }
    let mut warnings = std::mem::take(&mut named.table.warnings);
    warnings.append(&mut choice.warnings);

    let coordinates = coordinate_values(&named.table, &choice.columns)?;
    let rows = usable_rows(&coordinates, named.table.rows());
    let skipped_rows = named.table.rows() - rows.len();
    if skipped_rows > 0 {
        warnings.push(skipped_rows_warning(&named.table, &choice.columns, &rows)?);
    }

    let free = other_columns(&choice.columns, named.width());
    let classes = classes::find(&named, &free, choice.classes);
    let label_column = classes.map(|column| named.name(column).to_owned());
    if options.names.is_none() {
        names = row_names::guess(&named, &free);
    }
    let preview = Preview::of(&named.table);
    let name = |&column: &usize| named.name(column).to_owned();

    let mut cloud = Cloud::new(gather(&coordinates, &rows, progress)?)?;
    cloud.coordinate_names = choice.columns.iter().map(name).collect();
    cloud.colours = colours::read(&named, &free, &rows);
    cloud.image = shape_of_rows(&cloud.points);
    let polygons = std::mem::take(&mut named.table.polygons);
    let row_count = named.table.rows();
    let has_own_axes =
        choice.columns.len() > 1 && named_position(&named.plain_names).starts_with(&choice.columns);
    cloud.frame.is_scan = named.table.is_scan && cloud.dimensions() == 3;
    let survey = std::mem::take(&mut named.table.survey);
    match degrees.and_then(|degrees| degrees.apply(&mut cloud, &named, &choice.columns)) {
        Some(guess) => warnings.push(guess),
        None => survey.apply(&mut cloud, has_own_axes, options, &mut warnings)?,
    }
    meaning::describe(&mut cloud, &named, &choice.columns);
    let decided = ReadOptions {
        columns: Some(requested::spelled(&choice.columns)),
        degrees: Some(cloud.frame.is_in_degrees),
        ..*named.table.decided.clone()
    };
    cloud.names = names.and_then(|column| free.binary_search(&column).ok());
    cloud.fields = into_fields(named.table, &free, &rows);
    cloud.rows = (skipped_rows > 0).then(|| rows.iter().map(|&row| row as usize).collect());
    polygons.add_to(&mut cloud, row_count, &mut warnings);
    Ok(Dataset {
        warnings,
        skipped_rows,
        label_column,
        preview,
        decided,
        ..Dataset::of_cloud(cloud)
    })
}

pub(in crate::io) fn chosen_before_version_3(table: Table) -> ReadResult<ReadOptions> {
    let named = NamedTable::new(table);
    let columns = coordinates::guess_before_version_3(&named)?;
    Ok(ReadOptions {
        columns: Some(requested::spelled(&columns)),
        degrees: Degrees::named_in(&named).map(|_| false),
        ..ReadOptions::default()
    })
}

/// The columns of latitude and longitude, unless the caller denies them or their values do.
fn degrees_in(named: &mut NamedTable, options: &ReadOptions) -> Option<Degrees> {
    if options.degrees == Some(false) {
        return None;
    }
    read_spelled_angles(named);
    let degrees = Degrees::named_in(named)?;
    let Some(misfit) = degrees.misfit(named) else {
        return Some(degrees);
    };
    if named_position(&named.plain_names).is_empty() {
        named.table.warnings.push(misfit);
    }
    None
}

/// The guess is made even when the caller chooses, so that columns have the same names either way.
fn choose_coordinates(
    named: &mut NamedTable,
    degrees: Option<Degrees>,
    options: &ReadOptions,
) -> ReadResult<Choice> {
    let guess = coordinates::guess(named, degrees);
    if let Ok(guess) = &guess {
        name_the_axes(named, &guess.columns);
    }
    let Some(wanted) = &options.columns else {
        return guess;
    };
    let mut choice = guess.unwrap_or_default();
    choice.columns = requested::find(&named.table, wanted)?;
    choice.warnings.clear();
    Ok(choice)
}

/// Calls a position's columns x, y and z, where the file gave them no names of their own.
fn name_the_axes(named: &mut NamedTable, columns: &[usize]) {
    let is_unnamed = !named.has_header || named.table.coordinates.is_some();
    if is_unnamed && columns.len() <= 3 {
        for (&column, axis) in columns.iter().zip(["x", "y", "z"]) {
            named.table.columns[column].field.name = axis.to_owned();
        }
    }
}

/// The columns that are not `chosen`, in order.
fn other_columns(chosen: &[usize], width: usize) -> Vec<usize> {
    let mut is_chosen = vec![false; width];
    for &column in chosen {
        is_chosen[column] = true;
    }
    (0..width).filter(|&column| !is_chosen[column]).collect()
}

fn coordinate_values<'a>(table: &'a Table, chosen: &[usize]) -> ReadResult<Vec<&'a [f64]>> {
    let mut coordinates = Vec::new();
    for column in chosen.iter().map(|&column| &table.columns[column]) {
        let Some(numbers) = column.numbers() else {
            let is_text = |cell: String| !cell.is_empty() && cell.parse::<f64>().is_err();
            let row = table.texts(column).position(is_text).unwrap_or(0);
            return Err(bad_format!(
                "{}: column {} holds text ({}), so it cannot be a coordinate; \
                 fix it, or choose other columns (--columns)",
                table.place(row),
                quoted(column.name()),
                quoted(&column.field.text(row))
            ));
        };
        coordinates.push(numbers);
    }
    Ok(coordinates)
}

/// The rows whose coordinates are all finite.
fn usable_rows(coordinates: &[&[f64]], rows: usize) -> Vec<u32> {
    let mut is_usable = vec![true; rows];
    for values in coordinates {
        for (is_usable, value) in is_usable.iter_mut().zip(*values) {
            *is_usable &= value.is_finite();
        }
    }
    (0..rows as u32)
        .filter(|&row| is_usable[row as usize])
        .collect()
}

/// Says where the first row is that is not among the `usable`. It is an error if none is.
fn skipped_rows_warning(table: &Table, chosen: &[usize], usable: &[u32]) -> ReadResult<String> {
    let row = (0..)
        .zip(usable)
        .take_while(|&(place, &row)| place == row)
        .count();
    let is_spoilt = |column: usize| {
        let numbers = table.columns[column].numbers();
        numbers.is_some_and(|numbers| !numbers[row].is_finite())
    };
    let spoilt = chosen.iter().copied().find(|&column| is_spoilt(column));
    let column = &table.columns[spoilt.unwrap_or(chosen[0])];
    let content = match column.field.text(row).as_str() {
        "" => "has no value".to_owned(),
        text => format!("is {}", quoted(text)),
    };
    let name = quoted(column.name());
    let first = format!("{}, where {name} {content}", table.place(row));
    ensure_format!(
        !usable.is_empty(),
        "no row has all its coordinates, starting with {first}; choose other columns (--columns)"
    );
    let skipped = counted(table.rows() - usable.len(), "row");
    Ok(format!(
        "skipped {skipped} without usable coordinates, first on {first}"
    ))
}

/// Turns columns into an array with one row for each of `rows`.
fn gather(columns: &[&[f64]], rows: &[u32], progress: &Progress) -> ReadResult<Array2<f64>> {
    let width = columns.len();
    let mut values = vec![0.0; rows.len() * width];
    let blocks = values.chunks_mut(BLOCK_ROWS * width);
    for (block, rows) in blocks.zip(rows.chunks(BLOCK_ROWS)) {
        progress.check()?;
        for (axis, column) in columns.iter().enumerate() {
            for (place, &row) in rows.iter().enumerate() {
                block[place * width + axis] = column[row as usize];
            }
        }
    }
    Array2::from_shape_vec((rows.len(), width), values).map_err(|error| bad_format!("{error}"))
}

/// The `free` columns, which are in order, with only these `rows`.
fn into_fields(table: Table, free: &[usize], rows: &[u32]) -> Vec<Field> {
    let keeps_all_rows = rows.len() == table.rows();
    let mut fields = Vec::new();
    for (place, column) in table.columns.into_iter().enumerate() {
        if free.binary_search(&place).is_err() {
            continue;
        }
        if keeps_all_rows {
            fields.push(column.field);
        } else {
            fields.push(column.field.select(rows.iter().map(|&row| row as usize)));
        }
    }
    fields
}
