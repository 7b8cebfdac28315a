//! NumPy archives: points with their labels, GraphLearning's stored neighbours, or a SciPy sparse matrix.

use super::bytes::{check_size, read_all};
use super::edges::Links;
use super::npy::Array;
use super::table::Table;
use super::{Contents, ReadOptions, columns, edges};
use crate::error::{ensure, invalid};
use crate::graph::Neighbours;
use crate::words::{listed, quoted};
use crate::{Progress, Result};
use std::sync::Arc;

const POINT_NAMES: [&str; 10] = [
    "data",
    "points",
    "xyz",
    "vertices",
    "verts",
    "coords",
    "positions",
    "x",
    "features",
    "embeddings",
];

type Named<'a> = (&'a str, Array<'a>);

pub(super) fn parse(bytes: &[u8], progress: &Progress) -> Result<Contents> {
    let files = unzip(bytes, progress)?;
    let (mut arrays, mut unread): (Vec<Named<'_>>, _) = (Vec::new(), Vec::new());
    for (name, bytes) in &files {
        match Array::parse(bytes) {
            Ok(array) => arrays.push((name, array)),
            Err(error) => unread.push(format!("{}: {error}", quoted(name))),
        }
    }
    let none = || {
        invalid!(
            "{}",
            unread.first().map_or(
                "is a zip archive with no NumPy array in it; unpack it, or save a spreadsheet as CSV",
                String::as_str
            )
        )
    };
    let find = |arrays: &[Named<'_>], name: &str| arrays.iter().position(|array| array.0 == name);
    if find(&arrays, "format")
        .and(find(&arrays, "shape"))
        .is_some()
    {
        return sparse_matrix(&arrays, progress).map(Contents::from);
    }
    let links = find(&arrays, "J")
        .zip(find(&arrays, "D"))
        .map(|(j, d)| stored_neighbours(&arrays[j].1, &arrays[d].1))
        .transpose()?;
    arrays.retain(|array| links.is_none() || !matches!(array.0, "I" | "J" | "D"));
    let by_name = POINT_NAMES.iter().find_map(|name| {
        arrays
            .iter()
            .position(|array| array.0.eq_ignore_ascii_case(name) && array.1.shape.len() > 1)
    });
    let largest = (0..arrays.len()).rev().max_by_key(|&at| {
        (
            !["normal", "colo", "face"]
                .iter()
                .any(|other| arrays[at].0.starts_with(other)),
            arrays[at].1.len(),
        )
    });
    let main = by_name
        .or(largest)
        .filter(|&at| links.is_none() || arrays[at].1.shape.len() > 1)
        .map(|at| arrays.remove(at));
    let rows = main
        .as_ref()
        .map(|main| main.1.rows())
        .or(links.as_ref().map(Links::len))
        .ok_or_else(none)?;
    let (beside, apart): (Vec<_>, Vec<_>) = arrays.iter().partition(|array| {
        array.1.rows() == rows && array.1.shape.len() <= 2 && array.1.len() <= 4 * rows
    });
    let mut extras = Vec::new();
    for (name, array) in beside {
        extras.extend(array.columns(name, progress)?);
    }
    let mut warnings: Vec<String> = unread
        .iter()
        .map(|problem| format!("left out {problem}"))
        .collect();
    let mut dataset = match main {
        None => edges::without_coordinates(rows),
        Some((name, array)) => {
            if !apart.is_empty() {
                warnings.push(format!(
                    "the points were taken from {}; left out: {}",
                    quoted(name),
                    listed(apart.iter().map(|array| array.0))
                ));
            }
            match array.image_shape() {
                Some(shape) => array.images(shape)?.into_dataset()?,
                None => {
                    let mut table = Table {
                        columns: array.columns(name, progress)?,
                        warnings,
                        ..Table::default()
                    };
                    let own = table.columns.len();
                    ensure!(
                        table.rows() == rows || extras.is_empty(),
                        "{} has shape {:?}; save it with one row per point",
                        quoted(name),
                        array.shape
                    );
                    table.columns.append(&mut extras);
                    table.coordinates = (array.shape.len() > 1).then_some(own);
                    if links.is_none() {
                        return Ok(Contents::Table(table));
                    }
                    warnings = Vec::new();
                    columns::into_dataset(table, &ReadOptions::default(), progress)?
                }
            }
        }
    };
    dataset
        .cloud
        .fields
        .extend(extras.into_iter().map(|column| column.field));
    let classes = dataset
        .cloud
        .fields
        .iter()
        .find(|field| columns::is_class_name(&field.name));
    dataset.label_column = classes.map(|field| field.name.clone());
    dataset.warnings.append(&mut warnings);
    dataset.links = links;
    Ok(dataset.into())
}

fn unzip(bytes: &[u8], progress: &Progress) -> Result<Vec<(String, Vec<u8>)>> {
    let damaged = |error: zip::result::ZipError| {
        invalid!("the archive is damaged ({error}); copy or save it again")
    };
    let mut archive = zip::ZipArchive::new(std::io::Cursor::new(bytes)).map_err(damaged)?;
    let total = archive
        .decompressed_size()
        .unwrap_or(0)
        .min(u64::MAX.into()) as u64;
    check_size(total)?;
    progress.begin("Unpacking", total as usize)?;
    let (mut files, mut unpacked) = (Vec::new(), 0);
    for index in 0..archive.len() {
        let file = archive.by_index(index).map_err(damaged)?;
        let Some(name) = file
            .name()
            .map_err(damaged)?
            .strip_suffix(".npy")
            .map(str::to_owned)
        else {
            continue;
        };
        let bytes = read_all(file, 0, progress)?;
        unpacked += bytes.len() as u64;
        check_size(unpacked)?;
        files.push((name, bytes));
    }
    Ok(files)
}

/// GraphLearning's lists, in which each point comes first in its own row; among copies of a point it may come later, or not at all.
fn stored_neighbours(indices: &Array<'_>, distances: &Array<'_>) -> Result<Links> {
    let usable =
        indices.shape == distances.shape && matches!(indices.shape[..], [_, width] if width >= 2);
    ensure!(
        usable,
        "J has shape {:?} and D {:?}; both need one row per point, with the point and its neighbours",
        indices.shape,
        distances.shape
    );
    let (len, width) = (indices.shape[0], indices.shape[1]);
    super::table::check_shape(len as u64, width as u64)?;
    let mut pairs = indices.numbers()?.zip(distances.numbers()?);
    let (mut nodes, mut lengths) = (Vec::new(), Vec::new());
    for point in 0..len {
        let mut row: Vec<(f64, f64)> = pairs.by_ref().take(width).collect();
        for &(index, distance) in &row {
            ensure!(
                index >= 0.0 && index < len as f64 && index.fract() == 0.0,
                "row {point} of J names the point {index}, and there are {len}; search the neighbours again"
            );
            ensure!(
                (0.0..1e100).contains(&distance),
                "row {point} of D holds the distance {distance}; search the neighbours again"
            );
        }
        row.retain(|pair| pair.0 != point as f64);
        row.sort_by(|a, b| a.1.total_cmp(&b.1));
        let mut distinct: Vec<u32> = row.iter().map(|pair| pair.0 as u32).collect();
        distinct.sort_unstable();
        distinct.dedup();
        ensure!(
            distinct.len() == row.len() && row.len() + 1 >= width,
            "row {point} of J names a point twice; search the neighbours again"
        );
        nodes.extend(row[..width - 1].iter().map(|pair| pair.0 as u32));
        lengths.extend(row[..width - 1].iter().map(|pair| pair.1));
    }
    Ok(Links::Neighbours(Arc::new(Neighbours::from_lists(
        width - 1,
        nodes,
        lengths,
    ))))
}

/// What `scipy.sparse.save_npz` writes. Entry (i, j) is the edge from i to j.
fn sparse_matrix(arrays: &[Named<'_>], progress: &Progress) -> Result<super::Dataset> {
    let unusable =
        || invalid!("this sparse matrix cannot be read; save it in CSR, CSC or COO format");
    let array = |name: &str| {
        arrays
            .iter()
            .find(|array| array.0 == name)
            .map(|array| &array.1)
            .ok_or_else(unusable)
    };
    let numbers = |name: &str| -> Result<Vec<f64>> { Ok(array(name)?.numbers()?.collect()) };
    let format = array("format")?
        .columns("", progress)?
        .first()
        .map(|column| column.field.text(0))
        .unwrap_or_default();
    let (shape, weights) = (numbers("shape")?, numbers("data")?);
    ensure!(
        shape.len() == 2 && shape[0] == shape[1],
        "the sparse matrix has shape {shape:?}, and a graph's is square; save points as a dense array"
    );
    let expanded = || -> Result<Vec<f64>> {
        let starts = numbers("indptr")?;
        Ok((0..weights.len())
            .map(|edge| starts.partition_point(|&start| start <= edge as f64) as f64 - 1.0)
            .collect())
    };
    let (from, to) = match format.as_str() {
        "csr" => (expanded()?, numbers("indices")?),
        "csc" => (numbers("indices")?, expanded()?),
        "coo" => (numbers("row")?, numbers("col")?),
        _ => return Err(unusable()),
    };
    ensure!(
        from.len() == weights.len() && to.len() == weights.len(),
        "{}",
        unusable()
    );
    let list = (0..weights.len()).map(|at| {
        edges::edge(from[at], to[at], weights[at]).map_err(|error| invalid!("entry {at}: {error}"))
    });
    edges::dataset(shape[0] as u64, list.collect::<Result<_>>()?)
}
