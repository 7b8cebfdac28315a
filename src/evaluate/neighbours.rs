//! The rows that are most like the picked one.

use super::scene_stages::SceneStages;
use crate::Result;

const LISTED: usize = 5;

#[derive(Clone, Copy)]
pub(crate) struct Neighbour {
    pub(crate) point: usize,
    /// Between their features. `None` in a network without coordinates.
    pub(crate) distance: Option<f64>,
}

/// The nearest first. None on a scan or a shape, where they are plain to see.
pub(super) fn neighbours_of_picked(stages: &SceneStages<'_>) -> Result<Vec<Neighbour>> {
    let (cloud, task) = (stages.data.cloud(), &stages.task);
    let picked = stages.scene.picked.and_then(|row| cloud.index_of_row(row));
    let is_a_table = !cloud.frame.is_scan && stages.scene.data.input.as_shape().is_none();
    let Some(picked) = picked.filter(|_| is_a_table) else {
        return Ok(Vec::new());
    };
    // Each with a number that is least for the nearest.
    let mut near = if task.has_coordinates() {
        let space = &task.index()?.space;
        let reach = space.reach(picked, LISTED, task.progress)?;
        space.ball(picked, reach, task.progress)?
    } else {
        let graph = &task.graph()?.built.graph;
        let numbering = graph.numbering();
        let edges = graph.outgoing().row(numbering.node(picked));
        edges
            .map(|(node, weight)| (numbering.point(node), -weight))
            .collect()
    };
    near.sort_by(|(a, to_a), (b, to_b)| to_a.total_cmp(to_b).then(a.cmp(b)));
    let neighbour = |(point, distance)| Neighbour {
        point,
        distance: task.has_coordinates().then_some(distance),
    };
    Ok(near.into_iter().take(LISTED).map(neighbour).collect())
}
