//! Graphs in files: edge lists and Matrix Market.

use super::Dataset;
use super::columns::plain_name;
use super::table::Table;
use super::text::Records;
use crate::cloud::{Cloud, Field, Labels};
use crate::error::{ensure, invalid};
use crate::graph::{Graph, Kernel, Neighbours};
use crate::words::{count, quoted};
use crate::{Progress, Result, limits};
use std::sync::Arc;

type Edge = (u32, u32, f64);

const ENDS: [[&str; 2]; 5] = [
    ["from", "to"],
    ["source", "target"],
    ["src", "dst"],
    ["fromnodeid", "tonodeid"],
    ["node1", "node2"],
];

/// Edges that a file gave, between data rows.
#[derive(Debug, Clone)]
pub(crate) enum Links {
    Edges { len: usize, edges: Arc<Vec<Edge>> },
    Neighbours(Arc<Neighbours>),
}

impl Links {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Edges { len, .. } => *len,
            Self::Neighbours(neighbours) => neighbours.len(),
        }
    }

    /// The graph on `cloud`, which came from `rows` data rows. Edges at a skipped row are dropped with it.
    /// `k` and `kernel` apply to stored neighbours only.
    pub(crate) fn graph(
        &self,
        cloud: &Cloud,
        rows: usize,
        k: Option<usize>,
        kernel: Kernel,
        progress: &Progress,
    ) -> Result<Graph> {
        match self {
            Self::Neighbours(neighbours) => {
                ensure!(
                    neighbours.len() == cloud.len(),
                    "the stored neighbours are for {} points and the cloud has {}; give the matching file",
                    count(neighbours.len()),
                    count(cloud.len())
                );
                ensure!(
                    k.is_none_or(|k| (1..=neighbours.k()).contains(&k)),
                    "only 1 to {} neighbours can be taken from the stored ones; use a k in that range",
                    neighbours.k()
                );
                Graph::k_nearest(&neighbours.truncated(k.unwrap_or(20)), kernel, progress)
            }
            Self::Edges { len, edges } => {
                ensure!(
                    *len <= rows,
                    "the edges name row {}, and the cloud has rows 0 to {}; edge lists count from 0",
                    len - 1,
                    rows - 1
                );
                progress.begin("Building the graph", 1)?;
                let index = |row: u32| cloud.index_of_row(row as usize);
                let graph = Graph::from_edges(
                    cloud.len(),
                    edges
                        .iter()
                        .filter_map(|&(from, to, weight)| Some((index(from)?, index(to)?, weight))),
                )?;
                if cloud.dimensions() == 0 {
                    Ok(graph)
                } else {
                    graph.with_coordinates(cloud.points())
                }
            }
        }
    }
}

fn named_ends(table: &Table) -> Option<[usize; 2]> {
    let names: Vec<String> = table
        .columns
        .iter()
        .map(|column| plain_name(column.name()))
        .collect();
    let find = |name: &str| names.iter().position(|other| other == name);
    ENDS.iter()
        .find_map(|[from, to]| Some([find(from)?, find(to)?]))
        .filter(|_| find("x").is_none())
}

/// The columns other than row names and ids.
fn telling_columns(table: &Table) -> Vec<usize> {
    let has_header = table.columns.iter().any(|column| !column.name().is_empty());
    (0..table.columns.len())
        .filter(|&column| {
            !has_header
                || !matches!(
                    plain_name(table.columns[column].name()).as_str(),
                    "" | "id" | "index" | "unnamed0"
                )
        })
        .collect()
}

/// With more columns of numbers than a weight, "source" and "target" are more likely features.
pub(super) fn is_edge_list(table: &Table, extension: &str) -> bool {
    let others = |ends: [usize; 2]| {
        telling_columns(table)
            .into_iter()
            .filter(|column| {
                !ends.contains(column)
                    && table.columns[*column]
                        .numbers()
                        .is_some_and(|numbers| !numbers[0].is_nan())
            })
            .count()
    };
    matches!(extension, "edges" | "edgelist" | "el")
        || (table.rows() > 0 && named_ends(table).is_some_and(|ends| others(ends) <= 1))
}

/// Rows of from, to and, if there is one, a weight; or a square matrix of weights. With `allow_names`, the ends may be text.
pub(super) fn from_table(table: &Table, allow_names: bool) -> Result<Dataset> {
    let (columns, rows) = (telling_columns(table), table.rows());
    ensure!(
        columns.len() >= 2 && rows > 0,
        "holds no edges; give rows of from, to and weight"
    );
    let number = |column: &super::table::Column, row: usize| {
        column.numbers().map_or(f64::NAN, |numbers| numbers[row])
    };
    let at_row = |row: usize| move |error| invalid!("{}: {error}", table.place(row));
    if columns.len() == rows && rows > 3 && named_ends(table).is_none() {
        let entry = |place: usize| {
            edge(
                (place / rows) as f64,
                (place % rows) as f64,
                number(&table.columns[columns[place % rows]], place / rows),
            )
            .map_err(at_row(place / rows))
        };
        return dataset(
            rows as u64,
            (0..rows * rows)
                .map(entry)
                .filter(|edge| !matches!(edge, Ok((.., 0.0))))
                .collect::<Result<_>>()?,
        );
    }
    let ends = named_ends(table).unwrap_or([columns[0], columns[1]]);
    let [from, to] = ends.map(|column| &table.columns[column]);
    let mut others = columns
        .iter()
        .filter(|column| !ends.contains(column))
        .map(|&column| &table.columns[column]);
    let is_weight = |name: &str| {
        matches!(
            plain_name(name).as_str(),
            "weight" | "weights" | "w" | "value"
        )
    };
    // Unnamed text in the weight's place, such as networkx's dictionary, is an error rather than a weight of 1.
    let may_be_weight = |column: &&super::table::Column| {
        column.numbers().is_some() || (column.name().is_empty() && column.field.text(0) != "{}")
    };
    let weights = others
        .clone()
        .find(|column| is_weight(column.name()))
        .or_else(|| others.find(may_be_weight));
    let names = (allow_names && (from.numbers().is_none() || to.numbers().is_none())).then(|| {
        Labels::from_names(
            [from, to]
                .into_iter()
                .flat_map(|column| (0..rows).map(|row| column.field.text(row))),
        )
    });
    let end = |side: usize, row: usize| match &names {
        Some(names) => names
            .class(side * rows + row)
            .map_or(f64::NAN, |node| node as f64),
        None => number([from, to][side], row),
    };
    let read = |row: usize| {
        edge(
            end(0, row),
            end(1, row),
            weights.map_or(1.0, |column| number(column, row)),
        )
        .map_err(at_row(row))
    };
    let edges = (0..rows).map(read).collect::<Result<Vec<Edge>>>()?;
    let mut dataset = dataset(
        edges
            .iter()
            .map(|edge| u64::from(edge.0.max(edge.1)) + 1)
            .max()
            .unwrap_or(0),
        edges,
    )?;
    dataset
        .cloud
        .fields
        .extend(names.map(|names| Field::from_labels("name", Labels::from_names(names.names()))));
    dataset.warnings.clone_from(&table.warnings);
    Ok(dataset)
}

pub(super) fn edge(from: f64, to: f64, weight: f64) -> Result<Edge> {
    for end in [from, to] {
        ensure!(
            !end.is_nan(),
            "an end of the edge is missing or is text; give row numbers, counted from 0"
        );
        ensure!(
            end >= 0.0 && end.fract() == 0.0,
            "{end} is not a point's number; give whole numbers, counted from 0"
        );
        limits::at_most(end as u64, limits::POINTS, "points")?;
    }
    ensure!(
        !weight.is_nan(),
        "the weight is missing or is text; give a number of 0 or more"
    );
    ensure!(
        weight >= 0.0 && weight.is_finite(),
        "the weight is {weight}; weights must be finite and 0 or more"
    );
    Ok((from as u32, to as u32, weight))
}

pub(super) fn dataset(len: u64, edges: Vec<Edge>) -> Result<Dataset> {
    let len = limits::at_most(len, limits::POINTS, "points")?;
    ensure!(len > 0, "the graph has no points; export it again");
    ensure!(
        edges.iter().all(|edge| (edge.0.max(edge.1) as usize) < len),
        "an entry lies outside the matrix of {len} rows; export it again"
    );
    Ok(Dataset {
        links: Some(Links::Edges {
            len,
            edges: Arc::new(edges),
        }),
        ..without_coordinates(len)
    })
}

pub(super) fn without_coordinates(len: usize) -> Dataset {
    Dataset::of_cloud(Cloud {
        points: ndarray::ArcArray2::zeros((len, 0)),
        coordinate_names: Vec::new(),
        rows: None,
        fields: Vec::new(),
        colours: None,
        image: None,
    })
}

pub(super) fn is_matrix_market(text: &str) -> bool {
    text.trim_start()
        .trim_start_matches('%')
        .get(..12)
        .is_some_and(|start| start.eq_ignore_ascii_case("MatrixMarket"))
}

/// Entry (i, j), counted from 1, is the edge from point i − 1 to point j − 1.
pub(super) fn matrix_market(text: &str, progress: &Progress) -> Result<Dataset> {
    progress.begin("Reading edges", text.len())?;
    let mut records = Records::new(text, ' ');
    let banner = records
        .next_line()?
        .map_or(String::new(), |line| line.1.to_lowercase());
    let has = |word: &str| banner.split_whitespace().any(|other| other == word);
    ensure!(
        !has("complex") && !has("hermitian") && !has("skew-symmetric"),
        "line 1: a graph's matrix must be real, integer or pattern, and general or symmetric"
    );
    let (dense, symmetric, pattern) = (has("array"), has("symmetric"), has("pattern"));
    let mut next = |wanted: usize| -> Result<Option<(u32, Vec<f64>)>> {
        progress.reach(records.offset())?;
        while let Some((number, line)) = records.next_line()? {
            if !line.trim_start().starts_with('%') {
                let numbers = line
                    .split_whitespace()
                    .map(str::parse)
                    .collect::<Result<Vec<f64>, _>>()
                    .ok()
                    .filter(|numbers| numbers.len() == wanted);
                return Ok(Some((
                    number,
                    numbers.ok_or_else(|| {
                        invalid!(
                            "line {number}: {} should be {wanted} numbers; fix it, or export the file again",
                            quoted(line)
                        )
                    })?,
                )));
            }
        }
        Ok(None)
    };
    let (line, size) = next(if dense { 2 } else { 3 })?
        .ok_or_else(|| invalid!("has no line with the matrix's size; export it again"))?;
    ensure!(
        size[0] == size[1],
        "line {line}: the matrix is {} by {}, and a graph's is square",
        size[0],
        size[1]
    );
    let len = limits::at_most(size[0] as u64, limits::POINTS, "points")? as u64;
    let entries = size.get(2).map_or(
        if symmetric {
            len * (len + 1) / 2
        } else {
            len * len
        },
        |&entries| entries as u64,
    );
    let cut_short = || {
        invalid!(
            "line {line} promises {} entries and the file holds fewer; it was cut short, so copy or export it again",
            count(entries)
        )
    };
    if limits::at_most(entries, limits::EDGES, "edges")? > text.len() / 2 {
        return Err(cut_short());
    }
    let mut places = (1..=len).flat_map(|column| {
        (if symmetric { column } else { 1 }..=len).map(move |row| [row as f64, column as f64])
    });
    let mut edges = Vec::new();
    for _ in 0..entries {
        let (line, numbers) =
            next(if dense { 1 } else { 3 - usize::from(pattern) })?.ok_or_else(cut_short)?;
        let ([row, column], weight) = if dense {
            (places.next().unwrap_or_default(), numbers[0])
        } else {
            (
                [numbers[0], numbers[1]],
                numbers.get(2).copied().unwrap_or(1.0),
            )
        };
        ensure!(
            [row, column]
                .iter()
                .all(|end| (1.0..=len as f64).contains(end)),
            "line {line}: ({row}, {column}) is outside the matrix; entries count from 1 to {len}"
        );
        let (from, to, weight) = edge(row - 1.0, column - 1.0, weight)
            .map_err(|error| invalid!("line {line}: {error}"))?;
        edges.push((from, to, weight));
        edges.extend(symmetric.then_some((to, from, weight)));
    }
    ensure!(
        matches!(next(0), Ok(None)),
        "holds more than the {} entries that line {line} promises; fix the count",
        count(entries)
    );
    dataset(len, edges)
}
