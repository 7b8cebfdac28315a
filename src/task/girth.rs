//! The length round a limb, a trunk or a pipe.

use super::distances::LengthOptions;
use super::footprint::{Footprint, Tally};
use super::input::Input;
use super::places::Stop;
use super::solves::NeckChoice;
use super::stages::Stages;
use super::surface::{Measurable, NO_SPACE, refusal};
use crate::analysis::{GirthPlane, Neck, NeckDecision, NeckSurvey, Section, Station};
use crate::cloud::Up;
use crate::graph::Waypoint;
use crate::warning::{Warning, WarningKind, facts, is_doubtful};
use crate::words::percent;
use crate::{Progress, Result};
use ndarray::{Array2, ArrayView2};

const OPEN: &str =
    "the section through this place does not close; choose a place that the surface goes round";

/// The outcome of [`find_girth`].
#[derive(Debug, Clone)]
pub struct Girth {
    pub(crate) section: Section,
    polyline: Array2<f64>,
    pub(crate) necks: Vec<Neck>,
    pub(crate) warnings: Vec<Warning>,
}

impl Girth {
    /// On the surface, and straight across any gap in it.
    pub fn length(&self) -> f64 {
        self.section.length
    }

    /// That of a tape pulled tight in the same plane, which spans hollows.
    pub fn tape(&self) -> f64 {
        self.section.tape
    }

    /// Of the section.
    pub fn area(&self) -> f64 {
        self.section.area
    }

    /// The share of the length that spans gaps in the surface, which is at most a quarter.
    pub fn gap_share(&self) -> f64 {
        self.section.gap_share
    }

    /// Of the plane, with a length of 1.
    pub fn normal(&self) -> [f64; 3] {
        self.section.normal.into()
    }

    /// The section as positions, one a row. The last is the first again.
    pub fn polyline(&self) -> ArrayView2<'_, f64> {
        self.polyline.view()
    }

    /// The necks that it goes through, and those that are cut.
    pub fn necks(&self) -> &[Neck] {
        &self.necks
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

/// The closed section through a place, as `peikonal measure --girth` gives. It follows the surface,
/// whatever graph `options` name. Costs a neighbour search; a further girth of the same [`Input`]
/// costs little.
///
/// ```
/// use peikonal::{LengthOptions, Progress, analysis::GirthPlane, find_girth};
///
/// // A spiral of points round a pipe of radius 1.
/// let pipe = ndarray::Array2::from_shape_fn((6000, 3), |(point, axis)| {
///     let turn = 2.399_963 * point as f64;
///     [turn.cos(), turn.sin(), point as f64 / 1000.0][axis]
/// });
/// let (plane, options) = (GirthPlane::default(), LengthOptions::default());
/// let girth = find_girth(&pipe, [1.0, 0.0, 3.0], &plane, &options, &Progress::new())?;
/// assert!((girth.length() / std::f64::consts::TAU - 1.0).abs() < 0.002);
/// # Ok::<(), peikonal::Error>(())
/// ```
///
/// # Errors
/// If the points are no surface, the section does not close, or the place or the plane is out of range.
pub fn find_girth(
    input: impl Into<Input>,
    place: impl Into<Stop>,
    plane: &GirthPlane,
    options: &LengthOptions,
    progress: &Progress,
) -> Result<Girth> {
    let place = place.into();
    input.into().run(&options.setup, progress, |stages| {
        let stages = stages.for_lengths(options.dimension);
        let mut warnings = Vec::new();
        let at = stages.place_on_the_surface(&place, &mut warnings)?;
        let found = stages.girth(at, plane, options.up, &options.neck_choice())?;
        let mut girth = found.map_err(|reason| refusal("girth", reason))?;
        girth.warnings.splice(..0, warnings);
        let cloud = stages.dataset.cloud();
        girth.necks = girth
            .necks
            .iter()
            .map(|neck| neck.placed_in(cloud))
            .collect();
        Ok(girth)
    })
}

impl Footprint for Measurable<Girth> {
    fn add_to(&self, tally: &mut Tally) {
        tally.add::<(Station, Waypoint)>(self.as_ref().map_or(0, |girth| girth.section.line.len()));
    }
}

impl Stages<'_> {
    /// Adds to `warnings` what holds of the place and of the whole surface.
    pub(crate) fn place_on_the_surface(
        &self,
        place: &Stop,
        warnings: &mut Vec<Warning>,
    ) -> Result<Waypoint> {
        let Some(stages) = self.on_the_surface() else {
            return self.waypoint(place, warnings);
        };
        warnings.extend(stages.mending_warning()?);
        stages.waypoint(place, warnings)
    }

    pub(crate) fn girth(
        &self,
        at: Waypoint,
        plane: &GirthPlane,
        up: Up,
        necks: &NeckChoice,
    ) -> Result<Measurable<Girth>> {
        plane.check()?;
        let Some(stages) = self.on_the_surface() else {
            return Ok(Err(NO_SPACE));
        };
        let key = (at, *plane, up, stages.graph_key(), necks.clone());
        let found = self.cache.get("girth", key, || {
            let tiling = stages.tiling(necks)?;
            let tiling = match &*tiling {
                Ok(tiling) => tiling,
                Err(reason) => return Ok(Err(*reason)),
            };
            match Section::through(tiling, self.dataset.cloud(), at, plane, up, self.progress)? {
                Some(section) => stages.judged(section, necks).map(Ok),
                None => Ok(Err(OPEN)),
            }
        })?;
        Ok((*found).clone())
    }

    fn judged(&self, section: Section, necks: &NeckChoice) -> Result<Girth> {
        let decided = self.decided(necks)?;
        let necks = NeckSurvey::along(&decided, &section.path, section.length, self.progress)?;
        let mut warnings = Vec::from_iter(
            section
                .doubt
                .iter()
                .map(|fact| WarningKind::Lengths.says(fact)),
        );
        if necks
            .iter()
            .any(|neck| neck.decision == NeckDecision::Undecided)
        {
            warnings.push(
                WarningKind::Necks
                    .says("This girth touches a neck, which may be a false part of the surface"),
            );
        }
        if !section.gaps.is_empty() {
            let share = percent(section.gap_share);
            warnings.push(WarningKind::Gaps.says(format!(
                "{share} of this girth spans gaps in the surface, in straight lines"
            )));
        }
        Ok(Girth {
            polyline: self.positions(&section.line),
            section,
            necks,
            warnings,
        })
    }
}
