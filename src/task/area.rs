//! The area of a surface, or of a part of it.

use super::cropping::selected;
use super::distances::LengthOptions;
use super::footprint::{Footprint, Tally};
use super::input::Input;
use super::solves::NeckChoice;
use super::stages::Stages;
use super::steps::Selection;
use super::surface::{Measurable, NO_SPACE, refusal};
use crate::analysis::{Patch, Station, Tiling};
use crate::cloud::Up;
use crate::warning::{Warning, WarningKind, facts, is_doubtful};
use crate::{Progress, Result};
use std::sync::Arc;

/// The outcome of [`find_area`].
#[derive(Debug, Clone)]
pub struct Area {
    pub(crate) patch: Arc<Patch>,
    /// For each point, whether it is in the part.
    pub(crate) is_inside: Arc<Vec<bool>>,
    point_count: usize,
    pub(crate) warnings: Vec<Warning>,
}

impl Area {
    /// On the surface.
    pub fn area(&self) -> f64 {
        self.patch.area
    }

    /// That of its shadow from above, along [`LengthOptions::up`]. What overhangs counts once.
    pub fn plan_area(&self) -> f64 {
        self.patch.plan_area
    }

    /// How many points it holds.
    pub fn point_count(&self) -> usize {
        self.point_count
    }

    /// Whether there is a reason to doubt it.
    pub fn is_doubtful(&self) -> bool {
        is_doubtful(&self.warnings)
    }

    /// What to know before trusting it, one sentence each.
    pub fn warnings(&self) -> Vec<String> {
        facts(&self.warnings)
    }

    /// The same, with their kinds and remedies.
    pub fn typed_warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

/// The area of the whole surface or of a `part`, as `peikonal measure --area` gives. A box or an outline
/// cuts through the faces. It follows the surface, whatever graph `options` name. Costs a neighbour search.
///
/// ```
/// use peikonal::{LengthOptions, Progress, cloud::Shape, find_area};
/// use std::f64::consts::PI;
///
/// let dome = Shape::HalfSphere.sample(10_000, 0.0, 1)?;
/// let found = find_area(&dome, None, &LengthOptions::default(), &Progress::new())?;
/// assert!((found.area() / (2.0 * PI) - 1.0).abs() < 0.01);
/// assert!((found.plan_area() / PI - 1.0).abs() < 0.01);
/// # Ok::<(), peikonal::Error>(())
/// ```
///
/// # Errors
/// If the points are no surface, or the part holds none of it or names a column that is not there.
pub fn find_area(
    input: impl Into<Input>,
    part: Option<&Selection>,
    options: &LengthOptions,
    progress: &Progress,
) -> Result<Area> {
    input.into().run(&options.setup, progress, |stages| {
        let stages = stages.for_lengths(options.dimension);
        let found = stages.area(part, "the data", options.up, &options.neck_choice())?;
        found.map_err(|reason| refusal("area", reason))
    })
}

impl Footprint for Measurable<Area> {
    fn add_to(&self, tally: &mut Tally) {
        tally.add::<bool>(self.as_ref().map_or(0, |area| area.is_inside.len()));
    }
}

impl Stages<'_> {
    /// `name` is what errors call the data.
    pub(crate) fn area(
        &self,
        part: Option<&Selection>,
        name: &str,
        up: Up,
        necks: &NeckChoice,
    ) -> Result<Measurable<Area>> {
        let Some(stages) = self.on_the_surface() else {
            return Ok(Err(NO_SPACE));
        };
        let key = (part.cloned(), up, stages.graph_key(), necks.clone());
        let found = self
            .cache
            .get("area", key, || match &*stages.tiling(necks)? {
                Ok(tiling) => stages.area_on(tiling, part, name, up),
                Err(reason) => Ok(Err(*reason)),
            })?;
        Ok((*found).clone())
    }

    fn area_on(
        &self,
        tiling: &Tiling,
        part: Option<&Selection>,
        name: &str,
        up: Up,
    ) -> Result<Measurable<Area>> {
        let cloud = self.dataset.cloud();
        let (is_inside, finer) = match part {
            Some(part) => (
                selected(&self.dataset, name, part, self.progress)?,
                tiling.finer(self.progress)?,
            ),
            None => (vec![true; cloud.len()], None),
        };
        let holds = |station: Station| {
            let written = &station.written.to_array()[..cloud.written_names().len()];
            let by_place = part.and_then(|part| part.encloses(cloud, station.position, written));
            by_place.unwrap_or(is_inside[station.point])
        };
        let patch = Patch::of(
            finer.as_ref().unwrap_or(tiling),
            cloud,
            &holds,
            up,
            self.progress,
        )?;
        if patch.area == 0.0 {
            return Ok(Err("the part holds none of the surface"));
        }
        let mut warnings = Vec::from_iter(self.mending_warning()?);
        warnings.extend(
            patch
                .doubt
                .iter()
                .map(|fact| WarningKind::Lengths.says(fact)),
        );
        Ok(Ok(Area {
            patch: Arc::new(patch),
            point_count: is_inside.iter().filter(|&&is_inside| is_inside).count(),
            is_inside: Arc::new(is_inside),
            warnings,
        }))
    }
}
