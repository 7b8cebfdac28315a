//! What a tab gives, when it is finished and on the way there.

use super::classify::Classification;
use super::compare::Comparison;
use super::depth::{Depths, MedianSearch};
use super::geometry::Geometry;
use super::measurements::Measures;
use super::sources::SourceSet;
use super::study_result::{Measurements, StudyResult};
use crate::analysis::{Neck, Outliers};
use crate::cloud::Cloud;
use crate::scene::Scene;
use crate::task::{Maps, Stamped};
use crate::{Remedy, Warning};
use std::collections::HashSet;

#[derive(Clone)]
pub(crate) enum Results {
    /// Measure; and Compare, until it has a source.
    Unsolved,
    Compare(Comparison),
    Depth(Depths),
    Classify(Classification),
    Study(Stamped<StudyResult>),
    Outliers(Outliers),
}

impl Results {
    /// The necks that were met from the sources and along the measurements, each once. `None` if
    /// none were looked for.
    pub(crate) fn necks<'a>(&'a self, measurements: &'a Measures) -> Option<Vec<&'a Neck>> {
        let mut necks = None;
        if let Self::Compare(comparison) = self
            && let Some(survey) = &comparison.necks
        {
            necks = Some(Vec::from_iter(&survey.necks));
        }
        if let Some(met) = measurements.necks() {
            let listed = necks.get_or_insert_default();
            for neck in met {
                if listed.iter().all(|other| other.ends != neck.ends) {
                    listed.push(neck);
                }
            }
        }
        necks
    }

    /// Whether `warning` is only about necks that the wrong edges make, which the picture shows.
    pub(crate) fn explains(&self, warning: &Warning) -> bool {
        let (Self::Compare(comparison), Some(Remedy::CutNecks(ends))) = (self, &warning.remedy)
        else {
            return false;
        };
        let added: HashSet<&usize> = comparison.corrupted.added.iter().flatten().collect();
        ends.iter().all(|end| added.contains(end))
    }
}

pub(crate) enum PartialResults<'a> {
    /// Each method's distances so far, `+inf` where its front has not been.
    Fronts {
        sources: &'a SourceSet,
        values: Vec<Vec<f32>>,
    },
    /// From the landmarks so far.
    Maps {
        comparison: &'a Comparison,
        maps: &'a Maps,
    },
    /// The runs that are finished, and the search that is under way, if there is one.
    Depths {
        finished: &'a Depths,
        search: Option<MedianSearch<'a>>,
    },
    Study(&'a Measurements),
}

/// Work in progress, with what is needed to draw it.
pub(crate) struct Preview<'a> {
    pub(crate) scene: &'a Scene,
    pub(crate) cloud: &'a Cloud,
    pub(crate) geometry: &'a Geometry,
    pub(crate) results: PartialResults<'a>,
}
