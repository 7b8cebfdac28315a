//! Which columns of a table are an edge's two ends, and its value.

use crate::io::names::{is_among, plain_name, words_of};
use crate::io::options::ReadOptions;
use crate::io::table::{Column, Table};
use std::collections::HashSet;

/// These name a direction, so an edge runs one way.
const DIRECTED_ENDS: [[&str; 2]; 5] = [
    ["from", "to"],
    ["source", "target"],
    ["src", "dst"],
    ["fromnodeid", "tonodeid"],
    ["node1", "node2"],
];
/// What two names may differ in, beside a word of [`NODE_WORDS`]; and whether that is a direction.
const END_MARKS: [(&str, &str, bool); 15] = [
    ("from", "to", true),
    ("source", "target", true),
    ("source", "destination", true),
    ("src", "dst", true),
    ("src", "dest", true),
    ("src", "tgt", true),
    ("origin", "destination", true),
    ("origin", "dest", true),
    ("sender", "receiver", true),
    ("start", "end", true),
    ("tail", "head", true),
    ("u", "v", false),
    ("i", "j", false),
    ("1", "2", false),
    ("a", "b", false),
];
const NODE_WORDS: &str = "node vertex id nodeid name protein gene user author station airport";
const WEIGHT_NAMES: &str = "weight weights w value";
const STRENGTH_WORDS: &str = "weight strength similarity affinity score count";
const COST_WORDS: &str = "length len distance dist cost time traveltime duration minutes seconds \
    km miles metres meters dissimilarity";
const ID_NAMES: [&str; 4] = ["", "id", "index", "unnamed0"];

#[derive(Clone, Copy)]
pub(super) struct Ends {
    pub(super) columns: [usize; 2],
    /// False where the names give no direction, as `u` and `v` do not.
    pub(super) are_directed: bool,
    /// The names could mean nothing else.
    pub(super) are_sure: bool,
}

impl Ends {
    pub(super) fn named_in(table: &Table) -> Option<Self> {
        let names = table.plain_names();
        let find = |name: &str| names.iter().position(|other| other == name);
        if find("x").is_some() {
            return None;
        }
        let pair = |from: &str, to: &str| Some([find(from)?, find(to)?]);
        if let Some(columns) = DIRECTED_ENDS.iter().find_map(|[from, to]| pair(from, to)) {
            return Some(Self::at(columns));
        }
        for (from, to, are_directed) in END_MARKS {
            let with_word = |word: &str| {
                pair(&format!("{from}{word}"), &format!("{to}{word}"))
                    .or_else(|| pair(&format!("{word}{from}"), &format!("{word}{to}")))
            };
            // Alone, 1 and 2 or a and b are any two columns.
            let alone = || pair(from, to).filter(|_| !matches!(from, "1" | "a"));
            let found = NODE_WORDS
                .split_ascii_whitespace()
                .find_map(with_word)
                .or_else(alone);
            if let Some(columns) = found
                && columns.iter().all(|&end| may_be_nodes(&table.columns[end]))
            {
                return Some(Self {
                    columns,
                    are_directed,
                    are_sure: false,
                });
            }
        }
        None
    }

    pub(super) fn at(columns: [usize; 2]) -> Self {
        Self {
            columns,
            are_directed: true,
            are_sure: true,
        }
    }

    /// The data columns other than the two ends.
    pub(super) fn others(self, table: &Table) -> Vec<&Column> {
        data_columns(table)
            .into_iter()
            .filter(|column| !self.columns.contains(column))
            .map(|column| &table.columns[column])
            .collect()
    }

    fn numeric_others(self, table: &Table) -> usize {
        let is_numeric = |column: &&Column| !number(column, 0).is_nan();
        self.others(table).into_iter().filter(is_numeric).count()
    }

    pub(super) fn plainly_make_a_list(self, table: &Table) -> bool {
        self.are_sure && self.numeric_others(table) <= 1
    }

    /// Whether the table is a list of edges, rather than of points that have such columns.
    pub(super) fn make_a_list(self, table: &Table) -> bool {
        // With more columns of numbers than a value, "source" and "target" are likely features.
        let is_a_value = |column: &Column| is_a_cost(column) || is_a_strength(column);
        let may_be_a_list =
            self.numeric_others(table) == 0 || self.others(table).into_iter().any(is_a_value);
        self.plainly_make_a_list(table) || (may_be_a_list && self.share_nodes(table))
    }

    /// In a network, many an edge starts where another ends.
    fn share_nodes(self, table: &Table) -> bool {
        const SAMPLE: usize = 100_000;
        const LEAST_SHARE: f64 = 0.05;
        let [from, to] = self.columns.map(|end| &table.columns[end]);
        if !may_be_nodes(from) || !may_be_nodes(to) {
            return false;
        }
        let [starts, ends]: [HashSet<String>; 2] =
            [from, to].map(|column| table.texts(column).take(SAMPLE).collect());
        let shared = starts.intersection(&ends).count();
        from.numbers().is_none()
            || shared as f64 >= LEAST_SHARE * starts.len().min(ends.len()) as f64
    }
}

fn may_be_nodes(column: &Column) -> bool {
    let is_a_node = |number: &f64| *number >= 0.0 && number.fract() == 0.0;
    let numbers = column.field.numbers().unwrap_or_default();
    numbers.iter().all(is_a_node)
}

/// The columns other than row names and ids.
pub(super) fn data_columns(table: &Table) -> Vec<usize> {
    let mut columns: Vec<usize> = (0..table.columns.len()).collect();
    if table.has_header() {
        let names = table.plain_names();
        columns.retain(|&column| !ID_NAMES.contains(&names[column].as_str()));
    }
    columns
}

/// NaN where the cell is empty or text.
pub(super) fn number(column: &Column, row: usize) -> f64 {
    column.numbers().map_or(f64::NAN, |numbers| numbers[row])
}

fn has_word(column: &Column, list: &str) -> bool {
    let is_listed = |word: &String| is_among(word, list);
    column.holds_numbers() && words_of(column.name()).iter().any(is_listed)
}

pub(super) fn is_a_cost(column: &Column) -> bool {
    // Seconds since 1970 say when an edge was made, not how long it takes.
    const FIRST_STAMP: f64 = 1e8;
    let is_a_stamp = || has_word(column, "time") && number(column, 0) > FIRST_STAMP;
    has_word(column, COST_WORDS) && !is_a_stamp()
}

fn is_a_strength(column: &Column) -> bool {
    has_word(column, STRENGTH_WORDS)
}

/// Of the `columns` beside the ends: one named weight, or for a cost or a strength, or the first.
pub(super) fn value_column<'a>(
    columns: &[&'a Column],
    options: &ReadOptions,
) -> Option<&'a Column> {
    let first =
        |fits: &dyn Fn(&Column) -> bool| columns.iter().copied().find(|column| fits(column));
    let is_weight = |column: &Column| is_among(&plain_name(column.name()), WEIGHT_NAMES);
    // Unnamed text in the weight's place is an error rather than a weight of 1.
    let may_be_value = |column: &Column| column.holds_numbers() || column.name().is_empty();
    // Whoever says what the values are has some.
    let is_no_value = |column: &Column| {
        options.costs.is_none() && has_word(column, "key id osmid time timestamp date year")
    };
    let wanted_cost = first(&is_a_cost).filter(|_| options.costs == Some(true));
    wanted_cost
        .or_else(|| first(&is_weight))
        .or_else(|| first(&is_a_cost))
        .or_else(|| first(&is_a_strength))
        .or_else(|| first(&|column| may_be_value(column) && !is_no_value(column)))
}
