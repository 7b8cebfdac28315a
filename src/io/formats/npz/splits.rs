//! An archive that holds one set in parts, as Keras's do: `x_train`, `y_train`, `x_test`, `y_test`.

use super::archive::NpyFile;
use crate::io::formats::npy;
use npyz::{NpyHeader, Order};

/// In the order that they are put together.
const SPLITS: [&str; 4] = ["train", "val", "valid", "test"];
/// What the parts of the points and of the labels are called, with the split in the braces.
const NAMINGS: [[&str; 2]; 2] = [["x_{}", "y_{}"], ["{}_images", "{}_labels"]];

/// Puts the parts together as `data` and `label`, if every part of the points has its labels.
pub(super) fn join(files: &mut Vec<NpyFile>) {
    for naming in NAMINGS {
        let [points, labels] = naming.map(|pattern| {
            SPLITS.map(|split| {
                let name = pattern.replace("{}", split);
                let is_it = |file: &NpyFile| file.name.eq_ignore_ascii_case(&name);
                files.iter().position(is_it)
            })
        });
        let present = |parts: [Option<usize>; 4]| parts.map(|part| part.is_some());
        if points[0].is_none() || present(points) != present(labels) {
            continue;
        }
        let joined = |parts: &[Option<usize>]| {
            end_to_end(parts.iter().flatten().map(|&part| &files[part].bytes[..]))
        };
        if let (Some(data), Some(label)) = (joined(&points), joined(&labels)) {
            let mut places = 0..;
            files.retain(|_| {
                let place = places.next();
                !points.contains(&place) && !labels.contains(&place)
            });
            for (name, bytes) in [("data", data), ("label", label)] {
                let name = name.to_owned();
                files.push(NpyFile { name, bytes });
            }
            return;
        }
    }
}

/// One NPY file of all the parts' rows. `None` unless they are whole, and of one type and shape.
fn end_to_end<'a>(parts: impl Iterator<Item = &'a [u8]>) -> Option<Vec<u8>> {
    let mut kind = None;
    let mut rows = 0;
    let mut values = Vec::new();
    for bytes in parts {
        let array = npy::array(bytes).ok()?;
        let header = NpyHeader::from_reader(bytes).ok()?;
        // Labels often come as a column.
        let long_sides = header.shape().get(1..)?.iter().filter(|&&side| side != 1);
        let sides: String = long_sides.map(|side| format!("{side}, ")).collect();
        let own = (header.dtype().descr(), sides);
        if header.order() != Order::C || *kind.get_or_insert_with(|| own.clone()) != own {
            return None;
        }
        rows += array.rows();
        let size = array.len().checked_mul(header.dtype().num_bytes()?)?;
        values.extend_from_slice(bytes[npy::header_span(bytes)?.end..].get(..size)?);
    }
    let (kind, sides) = kind?;
    let mut file = npy::with_header(&format!(
        "{{'descr': {kind}, 'fortran_order': False, 'shape': ({rows}, {sides})}}\n"
    ));
    file.append(&mut values);
    Some(file)
}
