//! Graphs from tables: edge lists, and square matrices of weights.

use super::dataset::Dataset;
use super::links::{Edge, Links};
use super::names::plain_name;
use super::read_error::{ReadError, ReadResult, bad_format, ensure_format};
use super::table::{Column, Table};
use crate::cloud::{Field, Labels};
use crate::limits;
use std::sync::Arc;

const END_NAMES: [[&str; 2]; 5] = [
    ["from", "to"],
    ["source", "target"],
    ["src", "dst"],
    ["fromnodeid", "tonodeid"],
    ["node1", "node2"],
];
const WEIGHT_NAMES: [&str; 4] = ["weight", "weights", "w", "value"];
const ID_NAMES: [&str; 4] = ["", "id", "index", "unnamed0"];
/// A smaller square table has the two or three columns of an edge list.
const SMALLEST_MATRIX: usize = 4;

/// What the ends of an edge may be given as.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ends {
    Rows,
    RowsOrNames,
}

pub(super) fn is_edge_list(table: &Table, extension: &str) -> bool {
    if matches!(extension, "edges" | "edgelist" | "el") {
        return true;
    }
    if table.rows() == 0 {
        return false;
    }
    let Some(ends) = named_ends(table) else {
        return false;
    };
    // With more columns of numbers than a weight, "source" and "target" are more likely features.
    let others = other_columns(table, ends);
    let numeric = others.iter().filter(|column| !number(column, 0).is_nan());
    numeric.count() <= 1
}

/// Rows of from, to and, if there is one, a weight; or a square matrix of weights.
pub(super) fn from_table(table: &Table, allowed: Ends) -> ReadResult<Dataset> {
    let columns = data_columns(table);
    let rows = table.rows();
    if columns.len() < 2 || rows == 0 {
        return Err(no_edges());
    }
    match named_ends(table) {
        Some(ends) => from_list(table, ends, allowed),
        None if columns.len() == rows && rows >= SMALLEST_MATRIX => from_matrix(table, &columns),
        None => from_list(table, [columns[0], columns[1]], allowed),
    }
}

pub(super) fn no_edges() -> ReadError {
    bad_format!("holds no edges; give rows of from, to and weight")
}

fn named_ends(table: &Table) -> Option<[usize; 2]> {
    let names = table.plain_names();
    let find = |name: &str| names.iter().position(|other| other == name);
    if find("x").is_some() {
        return None;
    }
    END_NAMES
        .iter()
        .find_map(|[from, to]| Some([find(from)?, find(to)?]))
}

/// The columns other than row names and ids.
fn data_columns(table: &Table) -> Vec<usize> {
    let mut columns: Vec<usize> = (0..table.columns.len()).collect();
    if table.has_header() {
        let names = table.plain_names();
        columns.retain(|&column| !ID_NAMES.contains(&names[column].as_str()));
    }
    columns
}

/// The data columns other than the two ends.
fn other_columns(table: &Table, ends: [usize; 2]) -> Vec<&Column> {
    data_columns(table)
        .into_iter()
        .filter(|column| !ends.contains(column))
        .map(|column| &table.columns[column])
        .collect()
}

/// NaN where the cell is empty or text.
fn number(column: &Column, row: usize) -> f64 {
    column.numbers().map_or(f64::NAN, |numbers| numbers[row])
}

fn from_matrix(table: &Table, columns: &[usize]) -> ReadResult<Dataset> {
    let mut edges = Vec::new();
    for from in 0..table.rows() {
        for (to, &column) in columns.iter().enumerate() {
            let weight = number(&table.columns[column], from);
            let edge = checked_edge(from as f64, to as f64, weight)
                .map_err(|error| error.at(table.place(from)))?;
            if edge.weight != 0.0 {
                edges.push(edge);
            }
        }
    }
    dataset(table.rows() as u64, edges)
}

fn from_list(table: &Table, ends: [usize; 2], allowed: Ends) -> ReadResult<Dataset> {
    let rows = table.rows();
    let [from, to] = ends.map(|column| &table.columns[column]);
    let weights = weight_column(&other_columns(table, ends));
    let has_text = from.numbers().is_none() || to.numbers().is_none();
    let names = (allowed == Ends::RowsOrNames && has_text).then(|| end_names(table, from, to));
    let mut edges = Vec::with_capacity(rows);
    for row in 0..rows {
        let weight = weights.map_or(1.0, |column| number(column, row));
        let edge = match &names {
            Some(names) => checked_edge(node(names, row), node(names, rows + row), weight),
            None => checked_edge(number(from, row), number(to, row), weight),
        };
        edges.push(edge.map_err(|error| error.at(table.place(row)))?);
    }
    let len = edges.iter().map(Edge::rows_needed).max().unwrap_or(0);
    let mut dataset = dataset(len, edges)?;
    if let Some(names) = names {
        let field = Field::from_labels("name", Labels::from_names(names.names()));
        dataset.cloud.fields.push(field);
    }
    dataset.warnings.clone_from(&table.warnings);
    Ok(dataset)
}

fn weight_column<'a>(columns: &[&'a Column]) -> Option<&'a Column> {
    let is_named = |column: &Column| WEIGHT_NAMES.contains(&plain_name(column.name()).as_str());
    // Unnamed text in the weight's place, such as networkx's dictionary, is an error rather than a
    // weight of 1.
    let may_be_weight = |column: &Column| {
        column.numbers().is_some() || (column.name().is_empty() && column.field.text(0) != "{}")
    };
    let named = columns.iter().copied().find(|column| is_named(column));
    named.or_else(|| columns.iter().copied().find(|column| may_be_weight(column)))
}

/// Every edge's start and then every edge's end, so that a name has one number in both columns.
fn end_names(table: &Table, from: &Column, to: &Column) -> Labels {
    Labels::from_names(table.texts(from).chain(table.texts(to)))
}

/// The number of the node named at `place`; NaN for an empty cell.
fn node(names: &Labels, place: usize) -> f64 {
    names.class(place).map_or(f64::NAN, |node| node as f64)
}

pub(super) fn checked_edge(from: f64, to: f64, weight: f64) -> ReadResult<Edge> {
    for end in [from, to] {
        ensure_format!(
            !end.is_nan(),
            "an end of the edge is missing or is text; give row numbers, counted from 0"
        );
        ensure_format!(
            end >= 0.0 && end.fract() == 0.0,
            "{end} is not a point's number; give whole numbers, counted from 0"
        );
        limits::at_most(end as u64, limits::POINTS, "points")?;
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
        from: from as u32,
        to: to as u32,
        weight,
    })
}

/// A graph of `len` points without positions.
pub(super) fn dataset(len: u64, edges: Vec<Edge>) -> ReadResult<Dataset> {
    let len = limits::at_most(len, limits::POINTS, "points")?;
    ensure_format!(len > 0, "the graph has no points; export it again");
    ensure_format!(
        edges.iter().all(|edge| edge.rows_needed() <= len as u64),
        "an entry lies outside the matrix of {len} rows; export it again"
    );
    let mut dataset = Dataset::without_coordinates(len);
    dataset.links = Some(Links::Edges {
        len,
        edges: Arc::new(edges),
    });
    Ok(dataset)
}
