//! Whether a table is a network, and of which kind.

use super::edges::no_edges;
use super::ends::{Ends, data_columns};
use super::list::EdgeList;
use super::square::Square;
use crate::Progress;
use crate::cloud::Cloud;
use crate::io::dataset::Dataset;
use crate::io::links::Links;
use crate::io::options::ReadOptions;
use crate::io::read_error::ReadResult;
use crate::io::table::{Direction, Table};

const LIST_EXTENSIONS: [&str; 3] = ["edges", "edgelist", "el"];
const TAKEN_AS_DISTANCES: &str = "the table is square and zero on its diagonal, and was \
    taken as the distances between its rows; say if they are strengths (--edge-values strengths)";
const TAKEN_AS_WEIGHTS: &str = "the table is square and has many zeros, and was taken \
    as the strengths of a network's edges; choose the columns (--columns) if the rows are points";

/// `None` for a table of points.
pub(in crate::io) fn opened_directly(
    table: &Table,
    extension: &str,
    options: &ReadOptions,
    progress: &Progress,
) -> ReadResult<Option<Dataset>> {
    let says_so = table.edges.is_some() && !options.guesses_as_in_version_4;
    let is_named_a_list = says_so || LIST_EXTENSIONS.contains(&extension);
    if options.columns.is_some() || (table.rows() == 0 && !is_named_a_list) {
        return Ok(None);
    }
    if table.rows() == 0 {
        return Err(no_edges());
    }
    let ends = Ends::named_in(table);
    let as_list = |ends: Ends| {
        let list = EdgeList {
            table,
            ends,
            options,
            progress,
        };
        list.into_dataset().map(Some)
    };
    if let Some(ends) = ends
        && (is_named_a_list || ends.make_a_list(table))
    {
        return as_list(ends);
    }
    let is_a_network = is_named_a_list || options.describes_its_edges();
    match Square::of(table).filter(|_| !says_so) {
        Some(square) if is_a_network && options.costs == Some(true) => {
            square.as_distances(progress).map(Some)
        }
        Some(square) if is_a_network => square.as_weights().map(Some),
        Some(square) if square.relates_its_rows() => {
            let (mut dataset, guess) = match square.is_full() {
                true => (square.as_distances(progress)?, TAKEN_AS_DISTANCES),
                false => (square.as_weights()?, TAKEN_AS_WEIGHTS),
            };
            dataset.warnings.push(guess.to_owned());
            Ok(Some(dataset))
        }
        _ if is_a_network => as_list(ends.map_or_else(|| first_two(table), Ok)?),
        _ => Ok(None),
    }
}

/// Whether it is a network by the caller's word, its file's name, or columns that could mean nothing else.
pub(in crate::io) fn is_plainly_one(table: &Table, extension: &str, options: &ReadOptions) -> bool {
    let ends = Ends::named_in(table).filter(|_| table.rows() > 0);
    options.describes_its_edges()
        || LIST_EXTENSIONS.contains(&extension)
        || ends.is_some_and(|ends| ends.plainly_make_a_list(table))
}

/// Whether its columns alone make its edges one-way, and the file's own word now decides.
pub(in crate::io) fn ran_one_way(table: &Table) -> bool {
    let ends = Ends::named_in(table);
    table.edges.is_some() && ends.is_none_or(|ends| ends.are_directed)
}

/// The edges in a table, whatever its columns are called. Guesses are added to `warnings`.
pub(in crate::io) fn given_to_a_cloud(
    table: &Table,
    cloud: &Cloud,
    options: &ReadOptions,
    warnings: &mut Vec<String>,
    progress: &Progress,
) -> ReadResult<Links> {
    let ends = match (Ends::named_in(table), Square::of(table)) {
        (Some(ends), _) if table.rows() > 0 => Ends {
            are_sure: true,
            ..ends
        },
        (_, Some(square)) if table.edges.is_none() => {
            return links_of_square(&square, options, warnings, progress);
        }
        _ => first_two(table)?,
    };
    EdgeList {
        table,
        ends,
        options,
        progress,
    }
    .on_cloud(cloud, warnings)
}

/// Here a full table may well be one of weights, so distances must behave as such.
fn links_of_square(
    square: &Square<'_>,
    options: &ReadOptions,
    warnings: &mut Vec<String>,
    progress: &Progress,
) -> ReadResult<Links> {
    let looks_like_distances = options.costs.is_none()
        && square.relates_its_rows()
        && square.is_full()
        && square.keeps_the_triangle_inequality();
    if looks_like_distances {
        warnings.push(TAKEN_AS_DISTANCES.to_owned());
    }
    let dataset = match options.costs.unwrap_or(looks_like_distances) {
        true => square.as_distances(progress)?,
        false => square.as_weights()?,
    };
    dataset.links.ok_or_else(no_edges)
}

fn first_two(table: &Table) -> ReadResult<Ends> {
    match data_columns(table)[..] {
        [from, to, ..] if table.rows() > 0 => Ok(Ends {
            are_directed: table.edges != Some(Direction::Unstated),
            ..Ends::at([from, to])
        }),
        _ => Err(no_edges()),
    }
}
