//! Compare's flat maps. They are always by lengths, whatever the panes are coloured by.

use super::compare::Comparison;
use super::pacer::Pacer;
use super::results::PartialResults;
use super::scene_stages::SceneStages;
use crate::Result;
use crate::cloud::Scaling;
use crate::scene::{MethodName, Units};
use crate::solve::EdgeCost;
use crate::task::MapQuestion;
use crate::warning::add_new;

pub(super) fn add_maps(
    stages: &mut SceneStages<'_>,
    comparison: &mut Comparison,
    pacer: &Pacer<'_>,
) -> Result<()> {
    let mut scene = stages.scene.clone();
    scene.compare.units = Units::Length;
    // Lengths alone would leave the columns raw, and the map unlike the picture.
    if stages.task.is_standardised() {
        scene.data.scaling = Scaling::Standard;
    }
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
    // The maps have the same to say of lengths, and leave no point unreached.
    if comparison.dimension.is_some() {
        comparison.warnings.clone_from(&comparison.sources.warnings);
    }
    add_new(
        &mut comparison.warnings,
        &stages.task.map_warnings(&question, &maps)?,
    );
    comparison.warnings.extend(maps.flatness_warning());
    comparison.maps = Some(maps);
    Ok(())
}
