//! What to know before trusting an answer. Each front end puts a remedy in its own words.

use crate::graph::{BuiltGraph, EdgeRule, Mesh, recall_warning};
use crate::words::counted;
use serde::Serialize;

/// A fact about an answer, and perhaps a change of options that would mend it. It displays as the
/// fact, in one sentence.
///
/// ```
/// use peikonal::graph::EdgeRule;
/// use peikonal::{DistanceOptions, Progress, Remedy, WarningKind, find_distances};
///
/// let two_pairs = ndarray::array![[0.0], [1.0], [10.0], [11.0]];
/// let mut options = DistanceOptions::default();
/// options.setup.graph.rule = Some(EdgeRule::Nearest(1));
/// let found = find_distances(&two_pairs, 0, &options, &Progress::new())?;
/// let warning = &found.typed_warnings()[0];
/// assert_eq!(warning.kind(), WarningKind::Pieces);
/// assert_eq!(warning.remedy(), Some(&Remedy::Connect));
/// # Ok::<(), peikonal::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Warning {
    pub(crate) kind: WarningKind,
    pub(crate) fact: String,
    pub(crate) remedy: Option<Remedy>,
}

/// What a [`Warning`] is about. It displays as its name in a command's JSON, such as `unlike-units`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum WarningKind {
    /// Something in a file was odd, or had to be guessed.
    Reading,
    /// A file is not what its scene was saved with.
    ChangedFile,
    /// An option was given, and cannot act.
    IdleOption,
    /// A source or a first label is lacking, so nothing was solved.
    Unsolved,
    /// Columns in unlike units were standardised unasked.
    Standardised,
    /// Columns in unlike units were left raw, and one drowns the rest.
    UnlikeUnits,
    /// There are too few points to learn features from.
    FewToLearnFrom,
    /// The network has hubs, and got the defaults for those.
    Hubs,
    /// Some of the nearest neighbours may have been missed.
    ApproximateNeighbours,
    /// The graph is in several pieces.
    Pieces,
    /// A mesh's seams were closed.
    Mended,
    /// A place that was given is far from the surface.
    FarPlace,
    /// The graph is too sparse to outvote wrong edges.
    Sparse,
    /// The graph joins parts of a surface that only lie close.
    JoinedSheets,
    /// A neck that nothing was decided about changes the answer.
    Necks,
    /// A decision names a point where no neck ends.
    NoSuchNeck,
    /// There is another reason to doubt a length, a girth or an area, or there is none.
    Lengths,
    /// The lengths are between directions, and so not in the data's units.
    AngularLengths,
    /// Points off the surface took the value of the surface nearby.
    Strays,
    /// No source reaches some points.
    Unreached,
    /// The given labels were guessed about, or leave some points without a class.
    Labels,
    /// The classes' shares were left out or missed.
    Priors,
    /// A girth spans gaps in the surface.
    Gaps,
    /// No flat map can keep the lengths.
    NotFlat,
    /// Some edges run one way, so a matrix of lengths is not symmetric.
    OneWay,
    /// p is so small that the distances round to one value.
    Rounding,
    /// A file of features has no row for some points, or does not say which row is whose.
    Features,
}

/// How much a [`Warning`] matters, from least to most.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Weight {
    /// It says what was done on the user's behalf.
    Note,
    /// The answer is right for the question, which may not be the one that was meant.
    Caution,
    /// The numbers may be wrong.
    Doubt,
}

/// A change that would mend a [`Warning`], or take back a guess.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Remedy {
    /// Leave the columns as they are.
    KeepRaw,
    /// Put the columns on one scale.
    Standardise,
    /// Measure on the values themselves.
    RawFeatures,
    /// Measure plain distances rather than angles.
    Euclidean,
    /// Let density count, as it does elsewhere.
    UsualAlpha,
    /// Do not take each class's mean off its distances.
    NoCentring,
    /// Search for the exact neighbours.
    ExactNeighbours,
    /// Widen the graph until it is in one piece.
    Connect,
    /// Crop to the graph's largest piece.
    KeepLargestPiece,
    /// Join about 100 neighbours, with equal weights.
    #[non_exhaustive]
    MoreNeighbours {
        /// The rule that does so.
        rule: EdgeRule,
        /// Whether the columns must then be standardised by name, to stay as they are.
        is_standardised: bool,
    },
    /// Build the graph along the surface.
    FollowTheSurface,
    /// Build the graph across the mesh's faces.
    UseTheFaces,
    /// Take the mesh's faces as they are listed.
    KeepSeams,
    /// Cut the necks that end at these points.
    CutNecks(Vec<usize>),
    /// Take back what was decided at these points.
    ForgetNecks(Vec<usize>),
    /// Take every given label for a class.
    MarksAreClasses,
}

impl Warning {
    /// What it is about.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// How much it matters.
    pub fn weight(&self) -> Weight {
        use WarningKind::*;
        match self.kind {
            Reading | Mended | Standardised | Hubs | ApproximateNeighbours | Strays => Weight::Note,
            JoinedSheets | Necks | Lengths | Rounding => Weight::Doubt,
            _ => Weight::Caution,
        }
    }

    /// What would mend it, if an option can.
    pub fn remedy(&self) -> Option<&Remedy> {
        self.remedy.as_ref()
    }

    pub(crate) fn with(self, remedy: impl Into<Option<Remedy>>) -> Self {
        Self {
            remedy: remedy.into(),
            ..self
        }
    }
}

impl WarningKind {
    pub(crate) fn says(self, fact: impl Into<String>) -> Warning {
        Warning {
            kind: self,
            fact: fact.into(),
            remedy: None,
        }
    }
}

impl BuiltGraph {
    /// What to know about it whatever is solved on it, one sentence each.
    pub fn warnings(&self) -> Vec<String> {
        facts(&self.typed_warnings())
    }

    /// The same, with their kinds and remedies.
    pub fn typed_warnings(&self) -> Vec<Warning> {
        let can_widen = match &self.given_lists {
            Some(lists) => lists.k() + 1 == self.graph.len(),
            None => self.recipe.rule != EdgeRule::Given,
        };
        let remedy = match can_widen {
            true => Remedy::Connect,
            false => Remedy::KeepLargestPiece,
        };
        let pieces = self
            .pieces_warning()
            .map(|fact| WarningKind::Pieces.says(fact).with(remedy));
        let mut warnings = Vec::from_iter(self.recall.map(approximation_warning));
        warnings.extend(self.graph.mesh().and_then(|mesh| mending_warning(mesh)));
        warnings.extend(pieces);
        warnings
    }
}

fn mending_warning(mesh: &Mesh) -> Option<Warning> {
    let joins = [
        (mesh.welded, "to another at the same place"),
        (mesh.stitched, "to a side that runs through it"),
    ];
    let made = joins.into_iter().filter(|&(count, _)| count > 0);
    let parts =
        Vec::from_iter(made.map(|(count, to)| format!("{} {to}", counted(count, "corner"))));
    let fact = format!(
        "The mesh's seams were closed, by joining {}",
        parts.join(", and ")
    );
    (!parts.is_empty()).then(|| WarningKind::Mended.says(fact).with(Remedy::KeepSeams))
}

pub(crate) fn approximation_warning(recall: f64) -> Warning {
    let warning = WarningKind::ApproximateNeighbours.says(recall_warning(recall));
    warning.with(Remedy::ExactNeighbours)
}

pub(crate) fn facts(warnings: &[Warning]) -> Vec<String> {
    warnings.iter().map(Warning::to_string).collect()
}

pub(crate) fn add_new(warnings: &mut Vec<Warning>, more: &[Warning]) {
    for warning in more {
        if !warnings.contains(warning) {
            warnings.push(warning.clone());
        }
    }
}

pub(crate) fn is_doubtful(warnings: &[Warning]) -> bool {
    let mut weights = warnings.iter().map(Warning::weight);
    weights.any(|weight| weight == Weight::Doubt)
}

impl std::fmt::Display for Warning {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&self.fact)
    }
}

impl std::fmt::Display for WarningKind {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.serialize(formatter)
    }
}
