//! What the user should know about a result.

use crate::analysis::NeckOptions;
use crate::cloud::{Features, Scaling};
use crate::graph::NeighbourSearch;
use crate::scene::{GraphChoice, Scene, Step};

/// A warning, and perhaps an edit that would mend it.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Notice {
    pub(crate) text: String,
    pub(crate) concern: Concern,
    pub(crate) remedy: Option<Remedy>,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Remedy {
    /// The text of its button.
    pub(crate) label: &'static str,
    /// The same for a command, by its options.
    pub(crate) advice: &'static str,
    pub(crate) edit: Edit,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Edit {
    Graph(GraphChoice),
    Scaling(Scaling),
    Step(Step),
    ExactNeighbours,
    RawFeatures,
    /// Every given label is a class.
    NoMarks,
    Necks(NeckOptions),
}

impl Edit {
    pub(crate) fn apply(&self, scene: &mut Scene) {
        match self {
            Self::Graph(graph) => scene.graph = graph.clone(),
            Self::Scaling(scaling) => scene.set_scaling(*scaling),
            Self::Step(step) => scene.add_step(step.clone()),
            Self::ExactNeighbours => scene.data.neighbours = NeighbourSearch::Exact,
            Self::RawFeatures => scene.data.features = Features::Raw,
            Self::NoMarks => scene.classify.unlabelled = Some(Vec::new()),
            Self::Necks(necks) => scene.compare.necks = necks.clone(),
        }
    }
}

impl Notice {
    pub(super) fn with_remedy(
        text: String,
        label: &'static str,
        advice: &'static str,
        edit: Edit,
    ) -> Self {
        Self {
            remedy: Some(Remedy {
                label,
                advice,
                edit,
            }),
            ..text.into()
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Concern {
    General,
    /// The numbers may be wrong.
    Doubt,
    /// They may be, until the user decides about a neck.
    Necks,
    /// They would be, if there were wrong edges.
    Sparseness,
}

impl From<String> for Notice {
    fn from(text: String) -> Self {
        Self {
            text,
            concern: Concern::General,
            remedy: None,
        }
    }
}
