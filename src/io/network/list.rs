//! Lists of edges: rows of from, to and perhaps a value.

use super::edges::{FIRST_INEXACT, checked_edge, no_edges};
use super::ends::{Ends, is_a_cost, number, value_column};
use crate::cloud::{Cloud, Field, Labels};
use crate::io::dataset::Dataset;
use crate::io::links::{Edge, EdgeValues, Links};
use crate::io::names::plain_name;
use crate::io::options::ReadOptions;
use crate::io::read_error::{ReadResult, bad_format};
use crate::io::table::{Column, Direction, Preview, Table};
use crate::words::{composed, quoted};
use crate::{Progress, Result, limits};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

pub(super) struct EdgeList<'a> {
    pub(super) table: &'a Table,
    pub(super) ends: Ends,
    pub(super) options: &'a ReadOptions,
    pub(super) progress: &'a Progress,
}

impl EdgeList<'_> {
    /// The network on its own. Its nodes are the numbers or the names that the edges use.
    pub(super) fn into_dataset(self) -> ReadResult<Dataset> {
        let rows = self.table.rows();
        let mut warnings = self.table.warnings.clone();
        let mut decided = *self.table.decided.clone();
        let mut dataset;
        if self.has_names() {
            let names = self.end_names()?;
            let node = |place: usize| names.class(place).map_or(f64::NAN, |node| node as f64);
            let ends_at = |row: usize| Ok([node(row), node(rows + row)]);
            let links = self.links(ends_at, &mut warnings, &mut decided)?;
            dataset = Dataset::without_coordinates(links.len());
            let names = Field::of_names("name", names.names());
            dataset.cloud.name_rows(names);
            dataset.links = Some(links);
        } else {
            let links = self.links(|row| Ok(self.numbers_at(row)), &mut warnings, &mut decided)?;
            dataset = numbered_nodes(&links, self.options)?;
            dataset.links = Some(links);
        }
        dataset.warnings = warnings;
        dataset.decided = decided;
        dataset.preview = Preview::of(self.table);
        Ok(dataset)
    }

    /// The edges between the rows of `cloud`, which they give by number or by name.
    pub(super) fn on_cloud(self, cloud: &Cloud, warnings: &mut Vec<String>) -> ReadResult<Links> {
        let decided = &mut ReadOptions::default();
        let Some(names) = cloud.name_field().filter(|_| self.has_names()) else {
            let uses_zero =
                || (0..self.table.rows()).any(|row| self.numbers_at(row).contains(&0.0));
            if self.table.edges.is_some() && !uses_zero() {
                let doubt = "no edge is at node 0, and rows count from 0; if its nodes count from 1, \
                             as KONECT's do, take 1 off each";
                warnings.push(doubt.to_owned());
            }
            return self.links(|row| Ok(self.numbers_at(row)), warnings, decided);
        };
        let entry = |point: usize| {
            let name = composed(&names.as_written(point)).into_owned();
            (name, cloud.row(point))
        };
        let rows: HashMap<String, usize> = (0..cloud.len()).map(entry).collect();
        let row_named = |column: &Column, row: usize| {
            let name = column.field.as_written(row);
            match rows.get(&*composed(&name)) {
                Some(&row) => Ok(row as f64),
                None => Err(bad_format!(
                    "no point is named {}; fix the name, or leave the edge out",
                    quoted(&name)
                )),
            }
        };
        let [from, to] = self.end_columns();
        let ends_at = |row: usize| Ok([row_named(from, row)?, row_named(to, row)?]);
        self.links(ends_at, warnings, decided)
    }

    fn end_columns(&self) -> [&Column; 2] {
        self.ends.columns.map(|column| &self.table.columns[column])
    }

    fn numbers_at(&self, row: usize) -> [f64; 2] {
        self.end_columns().map(|column| number(column, row))
    }

    /// Numbers too long for a double are names too.
    fn has_names(&self) -> bool {
        let is_too_long = |&number: &f64| number.is_finite() && number >= FIRST_INEXACT;
        let mut columns = self.end_columns().into_iter().map(Column::numbers);
        columns.any(|numbers| numbers.is_none_or(|numbers| numbers.iter().any(is_too_long)))
    }

    /// Every edge's start and then every edge's end, so that a name has one number in both columns.
    fn end_names(&self) -> Result<Labels> {
        let cells = self.end_columns().into_iter().flat_map(|column| {
            (0..self.table.rows()).map(|row| composed(&column.field.as_written(row)).into_owned())
        });
        Labels::from_column(cells, self.progress)
    }

    fn links(
        &self,
        ends_at: impl Fn(usize) -> ReadResult<[f64; 2]>,
        warnings: &mut Vec<String>,
        decided: &mut ReadOptions,
    ) -> ReadResult<Links> {
        let value_column = value_column(&self.ends.others(self.table), self.options);
        let mut edges = Vec::with_capacity(self.table.rows());
        let is_blank = |row: usize| {
            let mut columns = self.table.columns.iter();
            columns.all(|column| column.field.as_written(row).is_empty())
        };
        for row in (0..self.table.rows()).filter(|&row| !is_blank(row)) {
            self.progress.check()?;
            let value = value_column.map_or(1.0, |column| number(column, row));
            let edge = ends_at(row).and_then(|[from, to]| checked_edge(from, to, value));
            edges.push(edge.map_err(|error| error.at(self.table.place(row)))?);
        }
        if edges.is_empty() {
            return Err(no_edges());
        }
        if self.table.edges == Some(Direction::BetweenTwoSets)
            && !self.options.guesses_as_in_version_4
        {
            let first_set = edges.iter().map(|edge| edge.from).max().unwrap_or(0);
            for edge in &mut edges {
                edge.to += first_set;
            }
            warnings.push(format!(
                "its edges join two sets of nodes, so {first_set} was added to each number of the second"
            ));
        }
        if !self.ends.are_sure && self.table.edges.is_none() {
            let [from, to] = self.end_columns().map(|column| quoted(column.name()));
            warnings.push(format!(
                "{from} and {to} were taken as the ends of edges; \
                 choose the columns (--columns) if the rows are points"
            ));
        }
        let is_undirected = self.is_undirected(&edges, warnings);
        decided.undirected = Some(is_undirected);
        if is_undirected {
            self.progress.check()?;
            add_missing_twins(&mut edges);
        }
        let values = self.values(value_column, warnings);
        decided.costs = Some(matches!(values, EdgeValues::Costs));
        Ok(Links::Edges {
            len: edges.iter().map(Edge::rows_needed).max().unwrap_or(0),
            edges: Arc::new(edges),
            values,
        })
    }

    fn values(&self, column: Option<&Column>, warnings: &mut Vec<String>) -> EdgeValues {
        let guess = |column: &Column| {
            let name = quoted(column.name());
            if is_a_cost(column) {
                warnings.push(format!(
                    "{name} was taken as each edge's cost, so that more is further; \
                     say if it is a strength (--edge-values strengths)"
                ));
            } else if plain_name(column.name()) != "weight" && !column.name().is_empty() {
                warnings.push(format!(
                    "{name} was taken as each edge's strength, so that more is nearer; \
                     say if it is a cost (--edge-values costs)"
                ));
            }
            is_a_cost(column)
        };
        match self.options.costs.or_else(|| column.map(guess)) {
            Some(true) => EdgeValues::Costs,
            _ => EdgeValues::Strengths,
        }
    }

    /// A list in which no edge is also given the other way most likely means both.
    fn is_undirected(&self, edges: &[Edge], warnings: &mut Vec<String>) -> bool {
        if let Some(said) = self.options.undirected {
            return said;
        }
        if self.says_undirected() {
            return true;
        }
        match self.table.edges {
            Some(_) if self.options.guesses_as_in_version_4 && self.ends.are_sure => return false,
            Some(Direction::BothWays | Direction::BetweenTwoSets) => return true,
            Some(Direction::OneWay) => return false,
            Some(Direction::Unstated) | None => {}
        }
        let pairs = pairs_of(edges);
        let has_a_twin = |&(from, to): &(usize, usize)| from != to && pairs.contains(&(to, from));
        if pairs.iter().any(has_a_twin) {
            return false;
        }
        let taken = match self.ends.are_directed {
            true => "one way only; say if they run both ways (--undirected yes)",
            false => "both ways; say if they run one way only (--undirected no)",
        };
        warnings.push(format!(
            "no edge is also listed the other way, and each was taken to run {taken}"
        ));
        !self.ends.are_directed
    }

    /// As Gephi's column `Type` does.
    fn says_undirected(&self) -> bool {
        self.ends.others(self.table).iter().any(|column| {
            let mut kinds = self.table.texts(column);
            plain_name(column.name()) == "type"
                && kinds.all(|kind| kind.eq_ignore_ascii_case("undirected"))
        })
    }
}

fn pairs_of(edges: &[Edge]) -> HashSet<(usize, usize)> {
    edges.iter().map(|edge| (edge.from, edge.to)).collect()
}

fn add_missing_twins(edges: &mut Vec<Edge>) {
    let pairs = pairs_of(edges);
    let mut twins: Vec<Edge> = edges.iter().map(|edge| edge.reversed()).collect();
    twins.retain(|twin| !pairs.contains(&(twin.from, twin.to)));
    edges.append(&mut twins);
}

/// A point for each number that an edge uses, with that number as its row.
fn numbered_nodes(links: &Links, options: &ReadOptions) -> ReadResult<Dataset> {
    let used = links.used_rows();
    let rows = links.len();
    let mut dataset = Dataset::without_coordinates(used.len());
    dataset.unused_rows = rows - used.len();
    let keeps_unused = options.keeps_unused_nodes
        || (!options.skips_unused_nodes && dataset.has_few_unused_rows());
    if keeps_unused || used.len() == rows {
        let len = limits::at_most(rows as u64, limits::POINTS, "points")?;
        return Ok(Dataset {
            idle_points: len - used.len(),
            ..Dataset::without_coordinates(len)
        });
    }
    dataset.cloud.rows = Some(used);
    Ok(dataset)
}
