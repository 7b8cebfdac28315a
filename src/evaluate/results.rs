//! What a tab gives, when it is finished and on the way there.

use super::cache::Stamped;
use super::classify::Classification;
use super::compare::Comparison;
use super::depth::{Depths, MedianSearch};
use super::geometry::Geometry;
use super::stages::SourceSet;
use super::study_result::{Measurements, StudyResult};
use crate::analysis::Outliers;
use crate::cloud::Cloud;
use crate::scene::{Scene, Tab};

#[derive(Clone)]
pub(crate) enum Results {
    /// Compare, until it has a source.
    Unsolved,
    Compare(Comparison),
    Depth(Depths),
    Classify(Classification),
    Study(Stamped<StudyResult>),
    Outliers(Outliers),
}

impl Results {
    pub(crate) fn tab(&self) -> Tab {
        match self {
            Self::Unsolved | Self::Compare(_) => Tab::Compare,
            Self::Depth(_) => Tab::Depth,
            Self::Classify(_) => Tab::Classify,
            Self::Study(_) => Tab::Studies,
            Self::Outliers(_) => Tab::Outliers,
        }
    }
}

pub(crate) enum PartialResults<'a> {
    /// Each method's distances so far, `+inf` where its front has not been.
    Fronts {
        sources: &'a SourceSet,
        values: Vec<Vec<f32>>,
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
