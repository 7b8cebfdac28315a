//! What each tab asks for.

use super::data::LabelSource;
use super::display::Grid;
use super::row_list::RowList;
use crate::analysis::NeckOptions;
use crate::solve::{EdgeCost, Method};
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Tab {
    #[default]
    Compare,
    Depth,
    Classify,
    Studies,
    Outliers,
    Measure,
}

/// A method by its name alone, without its p or its edge cost.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum MethodName {
    PEikonal,
    Dijkstra,
    Poisson,
}

impl MethodName {
    pub(crate) const ALL: [Self; 3] = [Self::PEikonal, Self::Dijkstra, Self::Poisson];

    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::PEikonal => "p-eikonal",
            Self::Dijkstra => "Dijkstra",
            Self::Poisson => "Poisson",
        }
    }

    pub(crate) fn title_at(self, p: f64) -> String {
        if self == Self::PEikonal {
            format!("p-eikonal, p = {}", crate::words::significant(p, 3))
        } else {
            self.title().to_owned()
        }
    }

    /// The equation of a method that gives distances, which Poisson learning does not.
    pub(crate) fn equation(self, p: f64, edge_cost: EdgeCost) -> Method {
        match self {
            Self::Dijkstra => Method::Dijkstra(edge_cost),
            Self::PEikonal | Self::Poisson => Method::PEikonal(p),
        }
    }

    /// As a column or a JSON key.
    pub(crate) fn key(self) -> String {
        self.title().to_lowercase().replace('-', "_")
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum MethodChoice {
    PEikonal,
    Dijkstra,
    #[default]
    Both,
}

impl MethodChoice {
    /// From left to right.
    pub(crate) fn list(self) -> &'static [MethodName] {
        match self {
            Self::PEikonal => &[MethodName::PEikonal],
            Self::Dijkstra => &[MethodName::Dijkstra],
            Self::Both => &[MethodName::Dijkstra, MethodName::PEikonal],
        }
    }
}

#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum SourceChoice {
    /// One end of the cloud.
    #[default]
    Auto,
    /// None yet, so nothing is solved, and the cloud is shown as it is.
    Unplaced,
    Rim,
    Rows(RowList),
    /// By their coordinates, as the file has them.
    Places(Vec<Vec<f64>>),
}

/// What else becomes a source around each chosen row.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Ball {
    None,
    /// Its neighbours in the graph, which spares the solution a spike.
    #[default]
    Neighbours,
    Radius(f64),
}

#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Units {
    #[default]
    Graph,
    Length,
}

/// What is done about all necks together.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Suspects {
    /// Lengths look for them even so.
    #[default]
    Ignore,
    Show,
    Cut,
}

#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Compare {
    pub(crate) alpha: f64,
    pub(crate) edge_cost: EdgeCost,
    pub(crate) sources: SourceChoice,
    /// The row that the automatic source stays at, while it is not cropped away.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) automatic_row: Option<usize>,
    pub(crate) ball: Ball,
    pub(crate) units: Units,
    /// Of the surface, for lengths. By default it is estimated.
    pub(crate) dimension: Option<usize>,
    /// Points that are further off are not solved for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) up_to: Option<f64>,
    pub(crate) suspects: Suspects,
    /// It names rows of the file.
    pub(crate) necks: NeckOptions,
    #[serde(skip_serializing_if = "Unroll::is_unused")]
    pub(crate) unroll: Unroll,
}

/// Each method's flat map.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Unroll {
    pub(crate) on: bool,
    /// A picture shows the first two.
    pub(crate) components: usize,
    pub(crate) landmarks: Option<usize>,
}

impl Default for Unroll {
    fn default() -> Self {
        Self {
            on: false,
            components: 2,
            landmarks: None,
        }
    }
}

impl Unroll {
    fn is_unused(&self) -> bool {
        *self == Self::default()
    }
}

impl Compare {
    pub(crate) fn looks_for_necks(&self) -> bool {
        let is_asked = self.suspects != Suspects::Ignore || self.necks.has_decisions();
        self.necks.width > 0 && (is_asked || self.units == Units::Length)
    }

    pub(crate) fn cuts_all_necks(&self) -> bool {
        self.suspects == Suspects::Cut
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct DepthChoice {
    pub(crate) alpha: f64,
    pub(crate) edge_cost: EdgeCost,
    /// The share of points that are tried as the median.
    pub(crate) candidates: f64,
    /// While that is the usual share, a large cloud is searched instead.
    pub(crate) coarse_to_fine: bool,
    /// Take each true class on its own.
    pub(crate) by_class: bool,
    /// Also find the p-eikonal medians for α = −1, 0 and 1.
    pub(crate) three_medians: bool,
    /// The share of shallowest points that count as outliers.
    pub(crate) outliers: f64,
}

impl Default for DepthChoice {
    fn default() -> Self {
        Self {
            alpha: 1.0,
            edge_cost: EdgeCost::InverseWeight,
            candidates: 0.05,
            coarse_to_fine: true,
            by_class: false,
            three_medians: false,
            outliers: 0.0,
        }
    }
}

/// Which points carry a label.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Given {
    /// This many at random from each true class; without true classes, none yet.
    Drawn(usize),
    Clicked(Vec<Class>),
    From(LabelSource),
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Class {
    pub(crate) name: String,
    pub(crate) colour: [u8; 3],
    pub(crate) rows: RowList,
}

#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Priors {
    #[default]
    Equal,
    Truth,
    Typed(Vec<f64>),
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Side {
    #[serde(rename = "learner")]
    pub(crate) method: MethodName,
    pub(crate) priors: bool,
}

impl Side {
    pub(crate) fn without_priors(method: MethodName) -> Self {
        Self {
            method,
            priors: false,
        }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Classify {
    pub(crate) alpha: f64,
    /// By default length, where edges have one.
    pub(crate) edge_cost: Option<EdgeCost>,
    pub(crate) given: Given,
    /// The given labels that mean "no label". By default -1, "unknown" and their like.
    pub(crate) unlabelled: Option<Vec<String>>,
    /// Take each class's mean distance off its distances.
    pub(crate) centred: bool,
    pub(crate) priors: Priors,
    /// One per pane.
    pub(crate) sides: Vec<Side>,
}

impl Default for Classify {
    fn default() -> Self {
        let methods = [MethodName::Dijkstra, MethodName::PEikonal];
        Self {
            alpha: 1.0,
            edge_cost: None,
            given: Given::Drawn(1),
            unlabelled: None,
            centred: false,
            priors: Priors::Equal,
            sides: methods.map(Side::without_priors).to_vec(),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Study {
    #[default]
    Robustness,
    TowardsDijkstra,
    Convergence,
    Cones,
    Trials,
}

impl Study {
    /// Whether it runs on the scene's cloud, rather than on shapes of its own.
    pub(crate) fn uses_the_cloud(self) -> bool {
        !matches!(self, Self::Convergence | Self::Cones)
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct StudyChoice {
    pub(crate) kind: Study,
    /// How many seeds robustness and convergence average over.
    pub(crate) repeats: usize,
    pub(crate) most_edges: usize,
    pub(crate) most_points: usize,
    /// Of the middle column of cones; the others have 0.5 and 1.5 times it.
    pub(crate) cone_epsilon: f64,
    pub(crate) trials: usize,
    pub(crate) per_class: Vec<usize>,
    #[serde(rename = "learners")]
    pub(crate) methods: Vec<MethodName>,
    /// The trials are repeated for each of its values.
    pub(crate) sweep: Option<Grid>,
}

impl Default for StudyChoice {
    fn default() -> Self {
        Self {
            kind: Study::default(),
            repeats: 5,
            most_edges: 1000,
            most_points: 64_000,
            cone_epsilon: 0.06,
            trials: 20,
            per_class: vec![1, 2, 3, 4, 5],
            methods: MethodName::ALL.to_vec(),
            sweep: None,
        }
    }
}
