//! The scene's measurements. They are always lengths, on the graph with no edge added.

use super::scene_stages::SceneStages;
use crate::Result;
use crate::error::ensure;
use crate::scene::{Measurement, Scene, Tab, Units};
use crate::task::Legs;

#[derive(Clone)]
pub(crate) struct Measured {
    pub(crate) name: String,
    pub(crate) rows: Vec<usize>,
    /// Of those rows that are still there.
    pub(crate) points: Vec<usize>,
    legs: Legs,
}

impl std::ops::Deref for Measured {
    type Target = Legs;

    fn deref(&self) -> &Legs {
        &self.legs
    }
}

pub(super) fn measure_all(stages: &mut SceneStages<'_>) -> Result<Vec<Measured>> {
    if stages.scene.tab != Tab::Compare || stages.scene.measurements.is_empty() {
        return Ok(Vec::new());
    }
    ensure!(
        stages.task.has_coordinates(),
        "{} has no coordinates, so it has no lengths",
        stages.data.name
    );
    let mut scene: Scene = stages.scene.clone();
    scene.compare.units = Units::Length;
    let stages = stages.with_scene(&scene)?;
    let measure = |wanted| measure(wanted, &stages);
    scene.measurements.iter().map(measure).collect()
}

fn measure(wanted: &Measurement, stages: &SceneStages<'_>) -> Result<Measured> {
    let scene = stages.scene;
    let points = stages.data.points_left(&wanted.rows, "measured row")?;
    let mut legs = Legs::without_length("one of its points was cropped away");
    if points.len() == wanted.rows.len() {
        let necks = stages.necks()?;
        legs = stages
            .task
            .legs(&points, scene.p, scene.compare.dimension, &necks)?;
    }
    Ok(Measured {
        name: wanted.name.clone(),
        rows: wanted.rows.clone(),
        points,
        legs,
    })
}
