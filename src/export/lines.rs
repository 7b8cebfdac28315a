//! Paths, sections, outlines and isolines, in the file's own coordinates.

use crate::analysis::Station;
use crate::cloud::Cloud;
use crate::error::ensure;
use crate::evaluate::{Comparison, Geometry, LoadedData, Measures, isolines};
use crate::io::{Polyline, check_name_for_lines, write_lines};
use crate::scene::Scene;
use crate::scene::file::refuse_to_overwrite_input;
use crate::view::ViewBuilder;
use crate::{Progress, Result};
use std::path::Path;

pub(crate) fn write_paths(
    scene: &Scene,
    data: &LoadedData,
    measures: &Measures,
    path: &Path,
) -> Result<()> {
    refuse_to_overwrite_input(scene, path)?;
    let cloud = data.cloud();
    ensure!(
        cloud.dimensions() <= 3,
        "{} has more than three coordinates, so its paths are no lines in space",
        data.name
    );
    let mut lines = Vec::new();
    for measured in measures
        .paths
        .iter()
        .filter(|measured| measured.lengths.is_ok())
    {
        let stations = Vec::from_iter(measured.path.iter().map(|&place| Station::at(cloud, place)));
        lines.push(Polyline {
            along: measured.along.clone(),
            ..polyline(measured.wanted.name.clone(), &stations, cloud)
        });
    }
    for measured in &measures.girths {
        let name = || measured.wanted.name.clone();
        lines.extend(
            measured
                .found
                .iter()
                .map(|girth| polyline(name(), &girth.section.line, cloud)),
        );
    }
    for measured in &measures.areas {
        let outlines = measured.found.iter().map(|area| &area.patch.outline);
        lines.extend(outlines.flat_map(|outline| numbered(&measured.wanted.name, outline, cloud)));
    }
    ensure!(
        !lines.is_empty(),
        "no measurement has a line, so there is nothing to write"
    );
    write_lines(path, &lines, &[])
}

/// At the levels that each method's pane has them.
pub(crate) fn write_isolines(
    scene: &Scene,
    data: &LoadedData,
    geometry: &Geometry,
    comparison: &Comparison,
    path: &Path,
    progress: &Progress,
) -> Result<()> {
    refuse_to_overwrite_input(scene, path)?;
    check_name_for_lines(path)?;
    let cloud = data.cloud();
    let builder = ViewBuilder {
        scene,
        cloud,
        geometry,
    };
    let methods = comparison.runs.iter().rev();
    let wanted = Vec::from_iter(
        methods
            .clone()
            .map(|runs| (&runs.shown.field, builder.isoline_levels(comparison, runs))),
    );
    let mut lines = Vec::new();
    for ((runs, (_, levels)), found) in methods
        .zip(&wanted)
        .zip(isolines(scene, data, &wanted, progress)?)
    {
        let method = runs.method.key();
        for (level, pieces) in levels.iter().zip(&found) {
            for mut line in numbered(&format!("{method} {level}"), pieces, cloud) {
                line.more = vec![method.to_owned(), level.to_string()];
                lines.push(line);
            }
        }
    }
    write_lines(path, &lines, &["method", "level"])
}

/// So that each has a name of its own.
fn numbered(name: &str, pieces: &[Vec<Station>], cloud: &Cloud) -> Vec<Polyline> {
    let named = |(piece, number): (&Vec<Station>, usize)| match number {
        1 => polyline(name.to_owned(), piece, cloud),
        _ => polyline(format!("{name} ({number})"), piece, cloud),
    };
    pieces.iter().zip(1..).map(named).collect()
}

/// A longitude is x, wherever the file has it.
fn polyline(name: String, stations: &[Station], cloud: &Cloud) -> Polyline {
    let corner =
        |station: &Station| [0, 1, 2].map(|axis| station.written[cloud.frame.axis_of_place(axis)]);
    let mut along = vec![0.0];
    for [from, to] in stations.array_windows() {
        along.push(along[along.len() - 1] + from.position.distance(to.position));
    }
    Polyline {
        name,
        corners: stations.iter().map(corner).collect(),
        along,
        more: Vec::new(),
    }
}
