//! The scenes that make up a grid over one parameter.

use crate::Result;
use crate::error::ensure;
use crate::scene::{Connect, Grid, MOST_GRID_COLUMNS, Parameter, Scene};
use crate::words::{counted, significant};

/// One for each of the grid's values.
pub(super) fn scenes(scene: &Scene, grid: &Grid) -> Result<Vec<Scene>> {
    ensure!(
        (1..=MOST_GRID_COLUMNS).contains(&grid.values.len()),
        "a grid takes 1 to {MOST_GRID_COLUMNS} values, not {}",
        grid.values.len()
    );
    let column = |&value: &f64| scene_with(scene, grid.parameter, value);
    grid.values.iter().map(column).collect()
}

fn scene_with(scene: &Scene, parameter: Parameter, value: f64) -> Result<Scene> {
    let mut scene = scene.clone();
    scene.display.clean_above = false;
    match parameter {
        Parameter::Corrupt => scene.corruption.edges = whole(value)?,
        Parameter::P => scene.p = value,
        Parameter::Alpha => *scene.alpha_mut() = value,
        Parameter::Epsilon => scene.graph.connect = Connect::Epsilon(value),
        Parameter::Knn => scene.graph.connect = Connect::Nearest(whole(value)?),
    }
    Ok(scene)
}

fn whole(value: f64) -> Result<usize> {
    ensure!(
        value >= 0.0 && value.fract() == 0.0,
        "a grid over edges or neighbours takes whole numbers, not {value}"
    );
    Ok(value as usize)
}

pub(super) fn heading(parameter: Parameter, value: f64) -> String {
    if parameter == Parameter::Corrupt {
        return counted(value as usize, "wrong edge");
    }
    let value = significant(value, 3).replace('-', "−");
    format!("{} = {value}", parameter.symbol())
}
