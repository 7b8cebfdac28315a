//! What a caller can say about how to read a file.

use serde::{Deserialize, Serialize};

/// Overrides for what is otherwise found from a file's content.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The coordinate columns, by name or by number from 1; `5-8` is a range.
    pub columns: Option<Vec<String>>,
    /// What separates the cells of a text file. A space stands for any run of white space.
    pub separator: Option<char>,
    /// Whether a text file's decimal mark is a comma.
    pub decimal_comma: Option<bool>,
    /// Whether a text file has a line of column names.
    pub header: Option<bool>,
    /// The encoding of a text file, such as `windows-1251`.
    pub encoding: Option<String>,
    /// Whether a scan's x and y, or a table's columns of those names, are longitude and latitude.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub degrees: Option<bool>,
    /// The sheet of a workbook, by name or by number from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sheet: Option<String>,
    /// Whether a table may be laid out as accounts are, as it may by default: `(1.5)`, `1.5-`,
    /// `$1.50` and a column of `5%` or `5 kg` are numbers, and a last row of totals is no point.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub accounting: Option<bool>,
    /// The column that names the rows, by name or by number from 1; or `none`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub names: Option<String>,
    /// Whether the values of a network's edges, or of a square table, are costs such as lengths,
    /// rather than strengths.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub costs: Option<bool>,
    /// Whether each edge of a list also runs the other way.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub undirected: Option<bool>,
    /// Whether a table of measurements has its empty cells filled from the rows most like theirs, as
    /// by default, rather than those rows skipped. A place is never filled.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fill_empty_cells: Option<bool>,
    /// Columns, by name or by number from 1, of which each value becomes a coordinate. With `None`
    /// only the outlier score takes columns of text, and with an empty list or `none` nothing does.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub categories: Option<Vec<String>>,
    /// Whether the points that a LAS file marks as withheld are kept; by default not.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub keep_withheld: Option<bool>,
    /// An archive's splits are not joined, and a folder's copies of a batch are not left out.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(crate) takes_sets_as_stored: bool,
    /// Every number up to a network's greatest is a node, whether or not an edge uses it.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(crate) keeps_unused_nodes: bool,
    /// Marks a scene from before version 3 until it is settled. No reader looks at it.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(crate) earlier_rules: bool,
    /// Guess as for a scene of version 3 or 4, which stores nothing of what was decided.
    #[serde(skip)]
    pub(crate) guesses_as_in_version_4: bool,
    /// Leave out the node numbers that no edge uses, however few. A library user's numbers stay
    /// indices of the graph where they can.
    #[serde(skip)]
    pub(crate) skips_unused_nodes: bool,
    /// Edges come in another file, which `costs` and `undirected` may be meant for.
    #[serde(skip)]
    pub(crate) has_edge_file: bool,
}

impl ReadOptions {
    /// Whoever says what a file's edges are like has a network.
    pub(super) fn describes_its_edges(&self) -> bool {
        !self.has_edge_file && (self.costs.is_some() || self.undirected.is_some())
    }

    /// Takes the first open option that was decided otherwise `then` than `now`, and says whether
    /// there was one. Only the first, since later guesses rest on earlier ones.
    pub(crate) fn take_first_change(&mut self, then: &Self, now: &Self) -> bool {
        fn take<T: Clone + PartialEq>(
            own: &mut Option<T>,
            then: &Option<T>,
            now: &Option<T>,
        ) -> bool {
            let has_changed = own.is_none() && then.is_some() && then != now;
            if has_changed {
                own.clone_from(then);
            }
            has_changed
        }
        take(&mut self.separator, &then.separator, &now.separator)
            || take(
                &mut self.decimal_comma,
                &then.decimal_comma,
                &now.decimal_comma,
            )
            || take(&mut self.header, &then.header, &now.header)
            || take(&mut self.columns, &then.columns, &now.columns)
            || take(&mut self.degrees, &then.degrees, &now.degrees)
            || take(&mut self.costs, &then.costs, &now.costs)
            || take(&mut self.undirected, &then.undirected, &now.undirected)
    }
}
