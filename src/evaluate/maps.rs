//! Compare's flat maps. They are always by lengths, whatever the panes are coloured by.

use super::compare::Comparison;
use super::pacer::Pacer;
use super::results::PartialResults;
use super::scene_stages::SceneStages;
use crate::scene::{MethodName, Units};
use crate::solve::EdgeCost;
use crate::task::MapQuestion;
use crate::warning::add_new;
use crate::{Result, WarningKind};

pub(super) fn add_maps(
    stages: &mut SceneStages<'_>,
    comparison: &mut Comparison,
    pacer: &Pacer<'_>,
) -> Result<()> {
    let mut scene = stages.scene.clone();
    scene.compare.units = Units::Length;
    let stages = stages.with_scene(&scene)?;
    let equation = |name: &MethodName| name.equation(scene.p, EdgeCost::Length);
    let question = MapQuestion {
        methods: scene.methods.list().iter().map(equation).collect(),
        dimension: stages.task.dimension(scene.compare.dimension)?,
        necks: stages.necks()?,
        components: scene.compare.unroll.components,
        landmarks: scene.compare.unroll.landmarks,
    };
    let maps = stages.task.maps(&question, &|so_far| {
        pacer.when_due(|show| {
            if let Ok(maps) = &so_far() {
                show(PartialResults::Maps { comparison, maps });
            }
        });
    })?;
    // Lengths have been warned of already, as they show from the source.
    if comparison.dimension.is_none() {
        let mut warnings = stages.task.map_warnings(&question, &maps)?;
        // Whoever adds wrong edges knows of the necks that they make.
        warnings
            .retain(|warning| warning.kind != WarningKind::Necks || scene.corruption.edges == 0);
        add_new(&mut comparison.warnings, &warnings);
    }
    comparison.warnings.extend(maps.flatness_warning());
    comparison.maps = Some(maps);
    Ok(())
}
