//! The scene's measurements. They are always lengths, on the graph with no edge added.

use super::scene_stages::SceneStages;
use crate::Result;
use crate::error::ensure;
use crate::scene::{Measurement, Scene, Tab, Units};
use crate::task::{Legs, Stop};

#[derive(Clone)]
pub(crate) struct Measured {
    pub(crate) wanted: Measurement,
    legs: Legs,
}

impl std::ops::Deref for Measured {
    type Target = Legs;

    fn deref(&self) -> &Legs {
        &self.legs
    }
}

pub(super) fn measure_all(stages: &mut SceneStages<'_>) -> Result<Vec<Measured>> {
    if !matches!(stages.scene.tab, Tab::Compare | Tab::Measure)
        || stages.scene.measurements.is_empty()
    {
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
    let mut stops = Vec::new();
    for (stop, &row) in wanted.rows.iter().enumerate() {
        let point = stages.data.points_left(&[row], "measured row")?.pop();
        let place = wanted.place(stop).cloned();
        stops.extend(point.map(|point| place.map_or(Stop::Point(point), Stop::Place)));
    }
    let mut legs = Legs::without_length("one of its points was cropped away");
    if stops.len() == wanted.rows.len() {
        legs = stages
            .task
            .legs(&stops, scene.p, scene.compare.dimension, &stages.necks()?)?;
    } else {
        for stop in &stops {
            legs.stops
                .push(stages.task.waypoint(stop, &mut legs.warnings)?);
        }
    }
    let wanted = wanted.clone();
    Ok(Measured { wanted, legs })
}
