//! Square tables: the distances between all rows, or the weights of their edges.

use super::edges::{self, checked_edge};
use super::ends::number;
use crate::cloud::Field;
use crate::graph::Neighbours;
use crate::io::dataset::Dataset;
use crate::io::links::Links;
use crate::io::read_error::{ReadResult, ensure_format};
use crate::io::table::{Column, Preview, Table};
use crate::numeric::some_indices;
use crate::{Progress, limits};
use rayon::prelude::*;
use std::collections::HashMap;
use std::sync::Arc;

/// A smaller square table has the two or three columns of an edge list.
const SMALLEST: usize = 4;
/// Of the larger of two entries that mirror each other.
const ROUNDING: f64 = 1e-4;
/// With more zeros off the diagonal than this share, they mean "no edge", not "the same".
const MOST_ZEROS: f64 = 0.25;
const BYTES_PER_NEIGHBOUR: f64 = 28.0;

pub(super) struct Square<'a> {
    table: &'a Table,
    /// The table's rows that hold a number, or a name.
    rows: Vec<usize>,
    /// In the order of the rows.
    columns: Vec<&'a Column>,
    names: Option<&'a Column>,
}

impl<'a> Square<'a> {
    /// As many columns of numbers as rows, beside any of text and perhaps an index.
    pub(super) fn of(table: &'a Table) -> Option<Self> {
        let (mut columns, texts): (Vec<&Column>, Vec<&Column>) = table
            .columns
            .iter()
            .partition(|column| column.holds_numbers());
        if columns.len() < SMALLEST || table.rows() > 2 * columns.len() {
            return None;
        }
        let mut names = texts.first().copied();
        let is_a_heading = |row: usize| {
            let name = names.map(|names| names.field.as_written(row));
            columns
                .iter()
                .any(|column| name.as_deref() == Some(column.name()) && !column.name().is_empty())
        };
        let is_filled = |&row: &usize| {
            columns.iter().any(|column| !number(column, row).is_nan()) || is_a_heading(row)
        };
        let rows: Vec<usize> = (0..table.rows()).filter(is_filled).collect();
        if columns.len() == rows.len() + 1 {
            names = names.or(Some(columns[0]));
            columns.remove(0);
        }
        if columns.len() != rows.len() || rows.len() < SMALLEST {
            return None;
        }
        // The headings may be the rows' names, in whatever order.
        if let Some(names) = names {
            let headed = columns.iter().map(|&column| (column.name(), column));
            let mut by_name: HashMap<&str, &Column> = headed.collect();
            let of_row = |&row: &usize| by_name.remove(&*names.field.as_written(row));
            if let Some(ordered) = rows.iter().map(of_row).collect() {
                columns = ordered;
            }
        }
        Some(Self {
            table,
            rows,
            columns,
            names,
        })
    }

    fn cell(&self, row: usize, column: usize) -> f64 {
        number(self.columns[column], self.rows[row])
    }

    fn len(&self) -> usize {
        self.columns.len()
    }

    /// Many programs write one triangle only, and leave the diagonal empty.
    fn entry(&self, row: usize, column: usize) -> f64 {
        match self.cell(row, column) {
            empty if empty.is_nan() && row == column => 0.0,
            empty if empty.is_nan() => self.cell(column, row),
            value => value,
        }
    }

    fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        (0..self.len()).flat_map(|row| (0..row).map(move |column| (row, column)))
    }

    /// Never negative, zero on the diagonal, and symmetric or with its rows' names as headings.
    pub(super) fn relates_its_rows(&self) -> bool {
        let largest = (0..self.len())
            .map(|row| self.cell(row, 0))
            .fold(0.0, f64::max);
        let is_named_alike = self.names.is_some_and(|names| {
            let mut pairs = self.rows.iter().zip(&self.columns);
            pairs.all(|(&row, column)| {
                !column.name().is_empty() && names.field.as_written(row) == column.name()
            })
        });
        let is_mirrored = |(row, column): (usize, usize)| {
            let [own, mirror] = [self.entry(row, column), self.entry(column, row)];
            own >= 0.0
                && mirror >= 0.0
                && (is_named_alike || (own - mirror).abs() <= ROUNDING * own.max(mirror))
        };
        (0..self.len()).all(|row| self.entry(row, row).abs() <= ROUNDING * largest)
            && self.pairs().all(is_mirrored)
    }

    pub(super) fn is_full(&self) -> bool {
        let zeros = self
            .pairs()
            .filter(|&(row, column)| self.entry(row, column) == 0.0);
        let all = self.len() * (self.len() - 1) / 2;
        zeros.count() as f64 <= MOST_ZEROS * all as f64
    }

    /// Whether no way round by a third row is shorter, in nearly all of a sample. Weights fail this.
    pub(super) fn keeps_the_triangle_inequality(&self) -> bool {
        const SAMPLE: usize = 40;
        const MOST_BROKEN: f64 = 0.01;
        let rows = some_indices(self.len(), SAMPLE);
        let mut broken = 0;
        for &a in &rows {
            for &b in &rows {
                let direct = self.entry(a, b) * (1.0 - ROUNDING);
                let is_shorter = |&&by: &&usize| self.entry(a, by) + self.entry(by, b) < direct;
                broken += rows.iter().filter(is_shorter).count();
            }
        }
        broken as f64 <= MOST_BROKEN * rows.len().pow(3) as f64
    }

    pub(super) fn as_weights(&self) -> ReadResult<Dataset> {
        let mut found = Vec::new();
        for from in 0..self.len() {
            for to in 0..self.len() {
                let edge = checked_edge(from as f64, to as f64, self.entry(from, to))
                    .map_err(|error| error.at(self.table.place(self.rows[from])))?;
                if edge.value != 0.0 {
                    found.push(edge);
                }
            }
        }
        Ok(self.described(edges::dataset(self.len() as u64, found)?))
    }

    /// Each row's other rows, nearest first.
    pub(super) fn as_distances(&self, progress: &Progress) -> ReadResult<Dataset> {
        let len = self.len();
        let bytes = BYTES_PER_NEIGHBOUR * (len as f64).powi(2);
        limits::fit_in_memory(bytes, "these distances", "use fewer rows")?;
        progress.begin("Sorting distances", len)?;
        let sorted_row = |row: usize| {
            progress.advance(1)?;
            let others = (0..len).filter(|&other| other != row);
            let mut entries: Vec<(u32, f64)> = others
                .map(|other| (other as u32, self.entry(row, other)))
                .collect();
            ensure_format!(
                entries.iter().all(|entry| (0.0..1e100).contains(&entry.1)),
                "{}: a distance is missing, negative or infinite; give one for every pair, \
                 or list the edges",
                self.table.place(self.rows[row])
            );
            entries.sort_by(|a, b| a.1.total_cmp(&b.1));
            Ok(entries)
        };
        let rows: Vec<ReadResult<_>> = (0..len).into_par_iter().map(sorted_row).collect();
        let rows: Vec<Vec<(u32, f64)>> = rows.into_iter().collect::<ReadResult<_>>()?;
        let (nodes, distances) = rows.into_iter().flatten().unzip();
        let mut dataset = Dataset::without_coordinates(len);
        let lists = Neighbours::from_lists(len - 1, nodes, distances);
        dataset.links = Some(Links::Distances(Arc::new(lists)));
        Ok(self.described(dataset))
    }

    fn described(&self, mut dataset: Dataset) -> Dataset {
        let headings = self.columns.iter().map(|column| column.name());
        match self.names {
            Some(names) => {
                let cells = self.rows.iter().map(|&row| names.field.as_written(row));
                dataset.cloud.name_rows(Field::of_names("name", cells));
            }
            None if !self.table.lines.is_empty() && self.table.has_header() => {
                dataset.cloud.name_rows(Field::of_names("name", headings));
            }
            None => {}
        }
        dataset.warnings.clone_from(&self.table.warnings);
        dataset.decided = *self.table.decided.clone();
        dataset.decided.costs = Some(matches!(dataset.links, Some(Links::Distances(_))));
        dataset.preview = Preview::of(self.table);
        dataset
    }
}
