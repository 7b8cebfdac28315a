//! From a table to a dataset: choosing the columns, and leaving out rows without coordinates.

use super::coordinates::{self, Choice};
use super::earth::{Degrees, read_spelled_angles};
use super::named_table::NamedTable;
use super::usable_rows::UsableRows;
use super::{categories, classes, colours, gaps, meaning, requested, row_names};
use crate::Progress;
use crate::cloud::{Cloud, Field, Meaning};
use crate::io::dataset::Dataset;
use crate::io::images::shape_of_rows;
use crate::io::names::named_position;
use crate::io::options::ReadOptions;
use crate::io::read_error::{ReadResult, bad_format, ensure_format};
use crate::io::table::{Preview, Table};
use crate::words::quoted;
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
    let mut named = NamedTable::new(table, options.guesses_as_in_version_4);
    let degrees = degrees_in(&mut named, options);
    let mut choice = choose_coordinates(&mut named, degrees, options)?;
    let mut names = row_names::requested(&named, options.names.as_deref())?;
    if choice.columns.len() > 1 {
        choice.columns.retain(|&column| Some(column) != names);
    }
    let mut decided = *named.table.decided.clone();
    decided.columns = Some(requested::spelled(&choice.columns));
    let categories = categories::requested(&named, &mut choice.columns, options)?;
    let columns = &choice.columns;
    let mut warnings = std::mem::take(&mut named.table.warnings);
    warnings.append(&mut choice.warnings);

    let is_a_place = meaning::hold_a_place(
        &named,
        columns,
        &degrees.map(Degrees::columns).unwrap_or_default(),
    );
    let may_fill = !is_a_place && options.fill_empty_cells != Some(false);
    let (mut cloud, rows) = points(&named, columns, may_fill, &mut warnings, progress)?;
    let row_count = named.table.rows();

    let free = other_columns(columns, named.width());
    let field_of = |column: &usize| free.binary_search(column).ok();
    let mut unused = free.clone();
    unused.retain(|column| !categories.contains(column));
    let classes = classes::find(&named, &unused, choice.classes);
    let label_column = classes.map(|column| named.name(column).to_owned());
    if options.names.is_none() {
        names = row_names::guess(&named, &free);
    }
    let preview = Preview::of(&named.table);
    cloud.colours = colours::read(&named, &free, &rows);
    place(
        &mut cloud,
        &mut named,
        columns,
        degrees,
        options,
        &mut warnings,
    )?;
    decided.degrees = Some(cloud.frame.is_in_degrees);
    let is_left_to_us = options.categories.is_none() && options.columns.is_none();
    if is_left_to_us && !is_a_place && cloud.frame.meaning != Meaning::Components {
        let (spare, warning) = categories::spare(&named, &free);
        cloud.frame.spare_categories = spare.iter().filter_map(field_of).collect();
        warnings.extend(warning);
    }
    cloud.names = names.as_ref().and_then(field_of);
    let polygons = std::mem::take(&mut named.table.polygons);
    cloud.fields = into_fields(named.table, &free, &rows);
    polygons.add_to(&mut cloud, row_count, &mut warnings);
    if !categories.is_empty() {
        ensure_format!(
            cloud.frame.written.is_none() && cloud.faces().is_empty(),
            "categories cannot be added to places on a map or a mesh; leave them out (--categories)"
        );
        cloud.frame.meaning = Meaning::Measures;
        (cloud.frame.is_scan, cloud.image) = (false, None);
    }
    let categories = Vec::from_iter(categories.iter().filter_map(field_of));
    Ok(Dataset {
        warnings,
        skipped_rows: row_count - rows.len(),
        label_column,
        preview,
        decided,
        ..Dataset::of_cloud(cloud.with_categories(&categories))
    })
}

/// A cloud of the numbers in these `columns`, and the rows that it has.
fn points(
    named: &NamedTable,
    columns: &[usize],
    may_fill: bool,
    warnings: &mut Vec<String>,
    progress: &Progress,
) -> ReadResult<(Cloud, Vec<u32>)> {
    let table = &named.table;
    let coordinates = coordinate_values(table, columns)?;
    let mut usable = UsableRows::of(table, columns, &coordinates, may_fill)?;
    warnings.append(&mut usable.warnings);
    let rows = usable.rows;
    if columns.is_empty() {
        return Ok((Dataset::without_coordinates(rows.len()).cloud, rows));
    }
    let mut points = gather(&coordinates, &rows, progress)?;
    if !usable.gaps.is_empty() {
        gaps::fill(&mut points, progress)?;
    }
    let mut cloud = Cloud::new(points)?;
    cloud.coordinate_names = columns
        .iter()
        .map(|&column| named.name(column).to_owned())
        .collect();
    cloud.image = shape_of_rows(&cloud.points);
    cloud.rows =
        (rows.len() < table.rows()).then(|| rows.iter().map(|&row| row as usize).collect());
    cloud.frame.filled = usable.gaps.into();
    Ok((cloud, rows))
}

/// Notes what the coordinates mean, and makes those of a map fit to measure on.
fn place(
    cloud: &mut Cloud,
    named: &mut NamedTable,
    columns: &[usize],
    degrees: Option<Degrees>,
    options: &ReadOptions,
    warnings: &mut Vec<String>,
) -> ReadResult<()> {
    if columns.is_empty() {
        return Ok(());
    }
    let is_named = named_position(&named.plain_names).starts_with(columns);
    let has_own_axes = columns.len() > 1 && (is_named || (!named.has_header && columns.len() == 3));
    cloud.frame.is_scan = named.table.is_scan && cloud.dimensions() == 3;
    let survey = std::mem::take(&mut named.table.survey);
    match degrees.and_then(|degrees| degrees.apply(cloud, named, columns)) {
        Some(guess) => warnings.push(guess),
        None => survey.apply(cloud, has_own_axes, options, warnings)?,
    }
    meaning::describe(cloud, named, columns);
    Ok(())
}

pub(in crate::io) fn chosen_before_version_3(table: Table) -> ReadResult<ReadOptions> {
    let named = NamedTable::new(table, true);
    let columns = coordinates::guess_before_version_3(&named)?;
    let survey = &named.table.survey;
    let could_say_degrees = survey.may_be_degrees || survey.is_in_degrees.is_some();
    Ok(ReadOptions {
        columns: Some(requested::spelled(&columns)),
        degrees: (!could_say_degrees).then_some(false),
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
    // Small whole numbers that the caller leaves out are more likely classes than counts.
    let before = named.uses_earlier_rules;
    named.uses_earlier_rules |= options.columns.is_some();
    let guess = coordinates::guess(named, degrees);
    named.uses_earlier_rules = before;
    if let Ok(guess) = &guess {
        name_the_axes(named, &guess.columns);
    }
    let has_categories = options
        .categories
        .iter()
        .flatten()
        .any(|name| name != "none");
    let wanted = match options.columns.as_deref() {
        None if has_categories => return Ok(guess.unwrap_or_default()),
        None => return guess,
        Some([]) if has_categories => return Ok(Choice::default()),
        Some(wanted) => wanted,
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
