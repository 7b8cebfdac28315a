//! Guessing the coordinate columns.

use super::bookkeeping::{self, Bookkeeping, mostly_differ};
use super::earth::Degrees;
use super::meaning::components_among;
use super::named_table::{ADVICE, LARGEST_COUNT, NamedTable};
use super::unnamed;
use crate::io::images::square_shape;
use crate::io::names::{ATTRIBUTES, CLASSES, IDS, named_position};
use crate::io::read_error::{ReadResult, ensure_format};
use crate::words::listed;

/// Up to this many unnamed columns may be a position and its attributes; more are features.
const MOST_POINT_COLUMNS: usize = 12;
/// The same, in a format that is made for scans.
const MOST_SCAN_COLUMNS: usize = 16;

/// The columns that are taken as coordinates.
#[derive(Default)]
pub(super) struct Choice {
    pub(super) columns: Vec<usize>,
    /// A column that was left out because its values look like classes.
    pub(super) classes: Option<usize>,
    /// The columns of numbers that measure nothing, for the user to be told of.
    left_out: Vec<(usize, Bookkeeping)>,
    pub(super) warnings: Vec<String>,
}

/// What the format says, or the columns named x, y and z, or `degrees`, or else all that hold
/// measurements.
pub(super) fn guess(named: &NamedTable, degrees: Option<Degrees>) -> ReadResult<Choice> {
    let mut choice = Choice::default();
    if let Some(count) = named.table.coordinates {
        choice.columns = (0..count).collect();
        return Ok(choice);
    }
    choice.columns = named_position(&named.plain_names);
    if !choice.columns.is_empty() {
        choice.settle_namesakes(named);
        choice.doubt_the_position(named);
        return Ok(choice);
    }
    if let Some(degrees) = degrees {
        choice.columns = degrees.coordinates(named);
        return Ok(choice);
    }
    choice.columns = well_filled_columns(named)?;
    choice.note_unusable_columns(named);
    choice.drop_ids_and_classes(named, |column| {
        named.name(column) == "NO" && !named.counts_rows(column)
    });
    choice.drop_attributes(named);
    choice.drop_row_numbers(named);
    choice.keep_components(named);
    choice.drop_bookkeeping(named);
    let count = choice.columns.len();
    if !choice.may_have_unnamed_extras(named) {
        choice.drop_class_codes(named);
    } else if !choice.drop_unnamed_extras(named)
        && !choice.drop_class_codes(named)
        && count <= MOST_POINT_COLUMNS
    {
        choice.warnings.push(format!(
            "the columns have no names, and all {count} were taken as coordinates; {ADVICE}"
        ));
    }
    choice.say_what_was_left_out(named);
    choice.doubt_the_points(named);
    Ok(choice)
}

pub(super) fn guess_before_version_3(named: &NamedTable) -> ReadResult<Vec<usize>> {
    if named.table.coordinates.is_some() || !named_position(&named.plain_names).is_empty() {
        return Ok(guess(named, None)?.columns);
    }
    let mut choice = Choice {
        columns: well_filled_columns(named)?,
        ..Choice::default()
    };
    choice.drop_ids_and_classes(named, |_| false);
    choice.drop_attributes(named);
    choice.drop_row_numbers(named);
    if choice.may_have_unnamed_extras(named) {
        choice.drop_unnamed_extras(named);
    }
    Ok(choice.columns)
}

/// The columns that have more than half as many numbers as the fullest.
fn well_filled_columns(named: &NamedTable) -> ReadResult<Vec<usize>> {
    let all = || 0..named.width();
    let filled: Vec<usize> = all().map(|column| named.values(column).count()).collect();
    let fullest = filled.iter().copied().max().unwrap_or(0);
    ensure_format!(
        fullest > 0,
        "holds no column of numbers; \
         give a table with one point per row, set the separator (--separator), \
         or name the columns of text to measure by (--categories)"
    );
    Ok(all()
        .filter(|&column| 2 * filled[column] > fullest)
        .collect())
}

/// Row names, ids and classes.
fn is_id_or_classes(named: &NamedTable, column: usize) -> bool {
    let plain = named.plain_names[column].as_str();
    if column == 0 && plain.is_empty() && named.has_header {
        return true;
    }
    let spelled = named.name(column);
    let is_id = IDS.contains(&plain)
        || plain.starts_with("unnamed")
        || (spelled.ends_with("ID")
            && (named.uses_earlier_rules || bookkeeping::are_keys(named, column)))
        || spelled.to_lowercase().ends_with("_id");
    (is_id || CLASSES.contains(&plain)) && named.is_whole(column, f64::MAX)
}

impl Choice {
    /// R calls its row numbers X, which may stand beside a real x.
    fn settle_namesakes(&mut self, named: &NamedTable) {
        for column in &mut self.columns {
            let name = &named.plain_names[*column];
            let namesakes =
                || (0..named.width()).filter(|&other| named.plain_names[other] == *name);
            if namesakes().count() == 1 {
                continue;
            }
            let with_fractions = namesakes().find(|&other| !named.is_whole(other, LARGEST_COUNT));
            let not_counting = namesakes().find(|&other| !named.counts_rows(other));
            *column = with_fractions.or(not_counting).unwrap_or(*column);
            self.warnings.push(format!(
                "several columns could be {name}, and {} was taken; {ADVICE}",
                named.quoted_name(*column)
            ));
        }
    }

    /// Where x comes after several measurements, it may be just one more.
    fn doubt_the_position(&mut self, named: &NamedTable) {
        let is_measured =
            |&column: &usize| !self.columns.contains(&column) && !named.is_whole(column, f64::MAX);
        if !named.table.is_scan && (0..self.columns[0]).filter(is_measured).count() >= 2 {
            let names = listed(self.columns.iter().map(|&column| named.quoted_name(column)));
            self.warnings.push(format!(
                "{names} were taken as a place, and the other columns as fields; {ADVICE}"
            ));
        }
    }

    /// A list of edges without a header looks just like points on a grid.
    fn doubt_the_points(&mut self, named: &NamedTable) {
        const LEAST_ROWS: usize = 12;
        let is_whole = |&column: &usize| named.is_whole(column, f64::MAX);
        // With a third column, it takes more: a grid has points on its diagonal, and a network no loops.
        let has_no_loops = || {
            named
                .values(0)
                .zip(named.values(1))
                .all(|(from, to)| from != to)
        };
        if !named.has_header
            && !named.table.is_scan
            && named.table.rows() >= LEAST_ROWS
            && (named.width() == 2
                || (named.width() == 3 && has_no_loops() && !mostly_differ(named, 0)))
            && self.columns.iter().take(2).all(is_whole)
        {
            let doubt = "two unnamed columns of whole numbers were taken as points; \
                         if they are edges, say whether they run both ways (--undirected yes)";
            self.warnings.push(doubt.to_owned());
        }
    }

    /// Those that hold measurements and are not among the columns. A few given labels are none.
    fn note_unusable_columns(&mut self, named: &NamedTable) {
        for column in
            (0..named.width()).filter(|column| self.columns.binary_search(column).is_err())
        {
            if 5 * named.values(column).count() > named.table.rows() {
                self.left_out.push((column, Bookkeeping::MostlyEmpty));
            } else if bookkeeping::holds_amounts(named, column) {
                self.left_out.push((column, Bookkeeping::MixedUnits));
            }
        }
    }

    /// Unless nothing would be left.
    fn drop_ids_and_classes(&mut self, named: &NamedTable, is_a_gas: impl Fn(usize) -> bool) {
        let (dropped, rest): (Vec<usize>, Vec<usize>) = self
            .columns
            .iter()
            .partition(|&&column| is_id_or_classes(named, column) && !is_a_gas(column));
        if rest.is_empty() {
            return;
        }
        self.columns = rest;
        for column in dropped {
            let kind = match named.plain_names[column].as_str() {
                // Row numbers under no name are no guess.
                "" => continue,
                name if CLASSES.contains(&name) => bookkeeping::classes_or_target(named, column),
                _ => Bookkeeping::RecordNumbers,
            };
            self.left_out.push((column, kind));
        }
    }

    /// Beside principal components or an embedding, the other columns are facts about each row.
    fn keep_components(&mut self, named: &NamedTable) {
        let family = components_among(named, &self.columns);
        if let [first, .., last] = family[..]
            && family.len() < self.columns.len()
        {
            self.warnings.push(format!(
                "{} to {} were taken as the coordinates, and the other columns as fields; {ADVICE}",
                named.quoted_name(first),
                named.quoted_name(last)
            ));
            self.columns = family;
        }
    }

    /// A name may leave one column, and values alone two. Without a header, three may be a place.
    fn drop_bookkeeping(&mut self, named: &NamedTable) {
        if square_shape(self.columns.len()).is_some() {
            return;
        }
        let fewest_beside_a_count = if named.has_header { 2 } else { 3 };
        let mut place = 0;
        while place < self.columns.len() && self.columns.len() > 1 {
            let column = self.columns[place];
            let others = self.columns.len() - 1;
            let mut kind = bookkeeping::by_name(named, column);
            if kind.is_none() && others >= 2 && !named.table.is_scan {
                kind = bookkeeping::by_calendar(named, column);
            }
            if kind.is_none() && others >= fewest_beside_a_count {
                kind = bookkeeping::by_counting(named, &self.columns, place);
            }
            match kind {
                Some(kind) => self.leave_out(column, kind),
                None => place += 1,
            }
        }
    }

    /// Returns whether a column was dropped.
    fn drop_class_codes(&mut self, named: &NamedTable) -> bool {
        let mut kinds = self.left_out.iter().map(|&(_, kind)| kind);
        let has_classes =
            kinds.any(|kind| matches!(kind, Bookkeeping::Classes | Bookkeeping::Target));
        if has_classes || self.columns.len() <= 3 {
            return false;
        }
        let codes = bookkeeping::class_codes(named, &self.columns);
        codes
            .inspect(|&column| self.leave_out(column, Bookkeeping::Classes))
            .is_some()
    }

    fn leave_out(&mut self, column: usize, kind: Bookkeeping) {
        self.columns.retain(|&other| other != column);
        self.left_out.push((column, kind));
        if kind == Bookkeeping::Classes {
            self.classes.get_or_insert(column);
        }
    }

    fn say_what_was_left_out(&mut self, named: &NamedTable) {
        const MOST_NAMED: usize = 8;
        let describe = |&(column, kind): &(usize, Bookkeeping)| {
            format!("{} ({})", named.quoted_name(column), kind.in_words())
        };
        let first_few = self.left_out.iter().take(MOST_NAMED);
        let mut columns: Vec<String> = first_few.map(describe).collect();
        if self.left_out.len() > MOST_NAMED {
            columns.push(format!("{} more", self.left_out.len() - MOST_NAMED));
        }
        if !columns.is_empty() {
            let columns = columns.join(", ");
            self.warnings
                .push(format!("left out of the coordinates: {columns}; {ADVICE}"));
        }
    }

    /// Beside a position, colours and normals are attributes; on their own they are what was
    /// measured.
    fn drop_attributes(&mut self, named: &NamedTable) {
        let (attributes, rest): (Vec<usize>, Vec<usize>) = self
            .columns
            .iter()
            .partition(|&&column| ATTRIBUTES.contains(&named.plain_names[column].as_str()));
        if rest.len() == 3 && !attributes.is_empty() {
            let left_out = listed(attributes.iter().map(|&column| named.quoted_name(column)));
            self.warnings
                .push(format!("left out of the coordinates: {left_out}; {ADVICE}"));
            self.columns = rest;
        }
    }

    fn drop_row_numbers(&mut self, named: &NamedTable) {
        if self.columns.len() < 3 || self.columns[0] != 0 || !named.counts_rows(0) {
            return;
        }
        let taken = if self.columns.len() > 3 || named.has_header {
            self.columns.remove(0);
            "as row numbers, not as a coordinate"
        } else {
            "as a coordinate, since only two others are left"
        };
        let name = named.quoted_name(0);
        self.warnings.push(format!(
            "{name} counts the rows and was taken {taken}; {ADVICE}"
        ));
    }

    fn may_have_unnamed_extras(&self, named: &NamedTable) -> bool {
        let count = self.columns.len();
        (!named.has_header && count > 3) || square_shape(count - 1).is_some()
    }

    /// Without names, only the values can tell colours, normals and classes from coordinates. Returns
    /// whether they did.
    fn drop_unnamed_extras(&mut self, named: &NamedTable) -> bool {
        let count = self.columns.len();
        let is_narrow = count <= MOST_POINT_COLUMNS;
        if named.table.is_scan && count <= MOST_SCAN_COLUMNS {
            self.columns.truncate(3);
        } else if is_narrow && unnamed::has_colours_or_normals(named, &self.columns) {
            self.columns.truncate(3);
            self.warnings.push(format!(
                "the columns have no names; the first three were taken as x, y and z, \
                 since later ones look like colours or normals; {ADVICE}"
            ));
        } else if let Some(classes) = unnamed::class_column(named, &self.columns) {
            self.columns.retain(|&column| column != classes);
            self.classes = Some(classes);
            self.warnings.push(format!(
                "{} holds small whole numbers and was taken as classes; {ADVICE}",
                named.quoted_name(classes)
            ));
        } else {
            return false;
        }
        true
    }
}
