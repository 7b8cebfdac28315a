//! The places at which a wide table or a network is drawn.

use super::results::{add_input_columns, numbered_columns};
use crate::error::invalid;
use crate::evaluate::{Geometry, LoadedData};
use crate::io::Rows;
use crate::scene::Scene;
use crate::scene::file::refuse_to_overwrite_input;
use crate::{Progress, Result};
use std::path::Path;

/// With the input's other columns after them, such as the rows' names.
pub(crate) fn write_projection(
    scene: &Scene,
    data: &LoadedData,
    geometry: &Geometry,
    path: &Path,
    progress: &Progress,
) -> Result<()> {
    refuse_to_overwrite_input(scene, path)?;
    let Some(places) = &geometry.projection else {
        return Err(invalid!(
            "{} is drawn in its own coordinates, so it has no projection; unroll it to lay it flat",
            data.name
        ));
    };
    let mut columns = numbered_columns(scene.display.projection.key(), places);
    add_input_columns(&mut columns, data.cloud().fields());
    let rows = Rows {
        cloud: data.cloud(),
        fields: columns.iter().collect(),
        indexed: true,
        all_coordinates: false,
        only: None,
        colours: None,
        unit: None,
        positions: Some(&geometry.positions),
    };
    rows.write(path, progress)
}
