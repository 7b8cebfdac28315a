//! Distances and lengths from sources.

use super::cache::Stamped;
use super::chosen_graph::Goal;
use super::input::Input;
use super::places::Stop;
use super::setup::Setup;
use super::solves::{NeckChoice, Question, Run, WatchFronts};
use super::stages::Stages;
use super::warnings::rounding_warning;
use crate::analysis::{Neck, NeckOptions, NeckSurvey, Starts, neighbour_ball, radius_ball};
use crate::cloud::Up;
use crate::graph::{BuiltGraph, Graph, Waypoint};
use crate::solve::{Method, Solution};
use crate::warning::{Remedy, Warning, WarningKind, facts, is_doubtful};
use crate::words::counted;
use crate::{Progress, Result};
use ndarray::Array2;

/// Where to measure from. A point's index, or a list of them, converts to one.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Origin {
    /// Exactly these points.
    Points(Vec<usize>),
    /// These points and their neighbours in the graph, as a click in the window gives.
    WithNeighbours(Vec<usize>),
    /// These points and all within this distance of one. It is in the data's own units, so columns
    /// are then standardised only on request.
    WithRadius(Vec<usize>, f64),
    /// The boundary of the cloud; on a mesh, that of its faces.
    Rim,
    /// The nearest places of the surface to these two or three coordinates, as the file has them. In
    /// graph units, the nearest points.
    Places(Vec<Vec<f64>>),
}

impl Origin {
    /// A length is measured from the point itself; the solve makes its own start around it.
    pub(crate) fn for_lengths(self) -> Self {
        match self {
            Self::WithNeighbours(centres) => Self::Points(centres),
            other => other,
        }
    }
}

impl From<usize> for Origin {
    fn from(point: usize) -> Self {
        Self::Points(vec![point])
    }
}

impl From<&[usize]> for Origin {
    fn from(points: &[usize]) -> Self {
        Self::Points(points.to_vec())
    }
}

impl<const N: usize> From<[usize; N]> for Origin {
    fn from(points: [usize; N]) -> Self {
        Self::Points(points.to_vec())
    }
}

impl From<Vec<usize>> for Origin {
    fn from(points: Vec<usize>) -> Self {
        Self::Points(points)
    }
}

impl Stages<'_> {
    /// Adds to `warnings` which places are far from the surface.
    pub(crate) fn sources(&self, origin: Origin, warnings: &mut Vec<Warning>) -> Result<Starts> {
        Ok(match origin {
            Origin::Points(points) => Starts::at(points),
            Origin::WithNeighbours(centres) => {
                Starts::at(neighbour_ball(&self.graph()?.built.graph, &centres)?)
            }
            Origin::WithRadius(centres, radius) => Starts::at(radius_ball(
                &self.index()?.space,
                &centres,
                radius,
                self.progress,
            )?),
            Origin::Rim => self.rim()?,
            Origin::Places(places) => {
                let on_surface = |place| self.waypoint(&Stop::Place(place), warnings);
                Starts::at_places(places.into_iter().map(on_surface).collect::<Result<_>>()?)
            }
        })
    }

    /// A public call's one answer, with the warnings about its sources first.
    fn distances_from(
        &self,
        origin: Origin,
        ask: impl FnOnce(Stamped<Starts>) -> Question,
    ) -> Result<Distances> {
        let mut warnings = Vec::new();
        let starts = self.sources(origin, &mut warnings)?;
        let question = ask(self.cache.get("starts", starts.clone(), || Ok(starts))?);
        let mut found = self.distances(&question, &|_, _, _| {})?;
        found.warnings.splice(..0, warnings);
        Ok(found)
    }

    /// [`find_distances`] and [`find_lengths`], for several methods at once and with their fronts
    /// watched.
    pub(crate) fn distances(
        &self,
        question: &Question,
        watch: WatchFronts<'_>,
    ) -> Result<Distances> {
        let runs = self.runs_and_checks(question, watch)?;
        let survey = self.survey(question)?;
        let graph = self.graph()?;
        let find_strays = || Ok(graph.built.graph.strays());
        let cloud = self.dataset.cloud();
        let necks = survey.necks.iter().map(|neck| neck.placed_in(cloud));
        let mut found = Distances {
            runs,
            built: graph.built.clone(),
            necks: necks.collect(),
            strays: self.cache.get("strays", graph.stamp, find_strays)?,
            survey,
            warnings: Vec::new(),
        };
        found.warnings = self.distance_warnings(question, &found)?;
        Ok(found)
    }

    /// Those that hold of the lengths from any point, as they show from this one.
    pub(super) fn warnings_of_lengths_from(
        &self,
        point: usize,
        methods: &[Method],
        dimension: usize,
        necks: &NeckChoice,
    ) -> Result<Vec<Warning>> {
        let question = Question {
            methods: methods.to_vec(),
            sources: self
                .cache
                .get("one source", point, || Ok(Starts::at(vec![point])))?,
            alpha: 0.0,
            dimension: Some(dimension),
            necks: necks.clone(),
            up_to: None,
        };
        let mut warnings = self.distances(&question, &|_, _, _| {})?.warnings;
        warnings.retain(|warning| warning.kind != WarningKind::Unreached);
        Ok(warnings)
    }

    fn distance_warnings(&self, question: &Question, found: &Distances) -> Result<Vec<Warning>> {
        let mut warnings = self.column_warnings();
        warnings.extend(self.graph_warnings()?);
        if let Some(fact) = found.survey.doubt(question.dimension.is_some()) {
            let ends = found.survey.undecided().map(|neck| neck.ends[0]).collect();
            warnings.push(WarningKind::Necks.says(fact).with(Remedy::CutNecks(ends)));
        }
        warnings.extend(self.unmatched_warning(&self.decided(&question.necks)?.unmatched));
        if let Some(fact) = self.length_doubt(question)? {
            warnings.push(self.length_warning(fact)?);
        }
        if !found.strays.is_empty() {
            let strays = counted(found.strays.len(), "stray point");
            let fact = format!("{strays} off the surface took the value of the surface nearby");
            warnings.push(WarningKind::Strays.says(fact));
        }
        // Without wrong edges to withstand, a sparse graph is the caller's business.
        if self.setup.corruption.edges > 0 {
            warnings.extend(self.sparseness_warning()?);
        }
        let unreached = found.solution().unreachable();
        if unreached > 0 && question.up_to.is_none() {
            let points = counted(unreached, "point");
            let reason = match found.built.graph.is_undirected() {
                true => "",
                false => " along the edges, some of which run one way",
            };
            let fact = format!("No source reaches {points}{reason}; their distance is inf");
            warnings.push(WarningKind::Unreached.says(fact));
        }
        for (&method, run) in question.methods.iter().zip(&found.runs) {
            warnings.extend(rounding_warning(
                method,
                run.field.values(),
                &found.built.graph,
            ));
        }
        Ok(warnings)
    }
}

/// The options of [`find_distances`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct DistanceOptions {
    /// The graph, and what goes into it.
    pub setup: Setup,
    /// By default p-eikonal with p = 1.
    pub method: Method,
    /// How much cheaper dense places are to cross; by default 0.
    pub alpha: f64,
    /// Cut every [`Neck`] that is not called real.
    pub cut_suspects: bool,
    /// In graph units, necks are looked for only if there is a decision about one, or all are cut.
    pub necks: NeckOptions,
    /// Stop at this distance, and give `+inf` to the points that are further off.
    pub up_to: Option<f64>,
}

impl Default for DistanceOptions {
    fn default() -> Self {
        Self {
            setup: Setup::default(),
            method: Method::PEikonal(1.0),
            alpha: 0.0,
            cut_suspects: false,
            necks: NeckOptions::default(),
            up_to: None,
        }
    }
}

/// The options of [`find_lengths`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct LengthOptions {
    /// The graph, and what goes into it.
    pub setup: Setup,
    /// By default p-eikonal with p = 1. Dijkstra pays an edge's length, whatever cost is named.
    pub method: Method,
    /// Of the surface; by default estimated.
    pub dimension: Option<usize>,
    /// Cut every [`Neck`] that is not called real, for Dijkstra too.
    pub cut_suspects: bool,
    /// p-eikonal goes round a neck and Dijkstra through it, unless these say otherwise.
    pub necks: NeckOptions,
    /// For a route's rise, and for what is measured in plan; by default z.
    pub up: Up,
    /// For [`find_lengths`]: stop at this length, and give `+inf` to the points that are further off.
    /// On an [`Input`] that has its graph, the cost is then that of the points within it.
    pub up_to: Option<f64>,
}

impl Default for LengthOptions {
    fn default() -> Self {
        Self {
            setup: Setup::default(),
            method: Method::PEikonal(1.0),
            dimension: None,
            cut_suspects: false,
            necks: NeckOptions::default(),
            up: Up::Z,
            up_to: None,
        }
    }
}

impl LengthOptions {
    pub(super) fn neck_choice(&self) -> NeckChoice {
        NeckChoice {
            options: self.necks.clone(),
            cuts_all: self.cut_suspects,
        }
    }
}

/// The outcome of [`find_distances`] and [`find_lengths`].
#[derive(Debug, Clone)]
pub struct Distances {
    /// One for each method. The public calls ask for one.
    pub(crate) runs: Vec<Stamped<Run>>,
    built: BuiltGraph,
    necks: Vec<Neck>,
    pub(crate) survey: Stamped<NeckSurvey>,
    /// The points that lie off the surface, if the graph follows one.
    pub(crate) strays: Stamped<Vec<usize>>,
    pub(crate) warnings: Vec<Warning>,
}

pub(super) fn polyline(graph: &Graph, waypoints: &[Waypoint]) -> Result<Array2<f64>> {
    let points = graph.coordinates()?;
    let coordinate = |(row, axis): (usize, usize)| {
        waypoints[row].blend(|point| points[[graph.numbering().node(point) as usize, axis]])
    };
    let shape = (waypoints.len(), points.ncols());
    Ok(Array2::from_shape_fn(shape, coordinate))
}

impl Distances {
    /// Each point's distance from the nearest source; `+inf` where none reaches.
    pub fn values(&self) -> &[f64] {
        self.runs[0].field.values()
    }

    /// The same values, for [`Solution::relative_change`].
    pub fn solution(&self) -> &Solution {
        &self.runs[0].field.solution
    }

    /// The points from `start` back to a source; empty if none reaches it. A length on a mesh goes
    /// straight over the faces, so these are only the vertices at which it turns.
    ///
    /// # Panics
    /// If there is no such point.
    pub fn path(&self, start: usize) -> Vec<usize> {
        self.runs[0].field.path(start)
    }

    /// The same path as positions, one a row. On a mesh it has a further row wherever it crosses a
    /// side of a triangle, so that it lies on the faces.
    ///
    /// # Errors
    /// If the graph has no coordinates.
    ///
    /// # Panics
    /// If there is no such point.
    pub fn polyline(&self, start: usize) -> Result<Array2<f64>> {
        polyline(
            &self.built.graph,
            &self.runs[0].field.waypoints(Waypoint::at(start)),
        )
    }

    /// The necks that save a hundredth of the largest distance, the most first, and those that the
    /// options name. Empty if none was looked for.
    pub fn necks(&self) -> &[Neck] {
        &self.necks
    }

    /// Whether an undecided neck matters, or there is other reason to think that the graph does
    /// not follow the surface.
    /// [`warnings`](Self::warnings) gives it.
    pub fn is_doubtful(&self) -> bool {
        is_doubtful(&self.warnings)
    }

    /// The graph as it was built, before edges were added or cut.
    pub fn graph(&self) -> &BuiltGraph {
        &self.built
    }

    /// What to know before trusting the distances, one sentence each.
    pub fn warnings(&self) -> Vec<String> {
        facts(&self.warnings)
    }

    /// The same, with their kinds and remedies.
    pub fn typed_warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

/// Distances in graph units, as `peikonal distance` gives. Costs a neighbour search and one solve.
///
/// ```
/// use peikonal::{DistanceOptions, Progress, cloud::Shape, find_distances};
///
/// let dome = Shape::HalfSphere.sample(4000, 0.0, 1)?;
/// let mut options = DistanceOptions::default();
/// let clean = find_distances(&dome, 0, &options, &Progress::new())?;
/// options.setup.corruption.edges = 20;
/// let corrupted = find_distances(&dome, 0, &options, &Progress::new())?;
/// assert!(clean.solution().relative_change(corrupted.solution()) < 0.01);
/// # Ok::<(), peikonal::Error>(())
/// ```
///
/// # Errors
/// If a coordinate is not finite, a source or an option is out of range, or the graph would not
/// fit.
pub fn find_distances(
    input: impl Into<Input>,
    origin: impl Into<Origin>,
    options: &DistanceOptions,
    progress: &Progress,
) -> Result<Distances> {
    let origin = origin.into();
    let necks = NeckChoice {
        options: options.necks.clone(),
        cuts_all: options.cut_suspects,
    };
    input.into().run(&options.setup, progress, |mut stages| {
        stages.keeps_units = matches!(origin, Origin::WithRadius(..));
        stages.goal = Goal::Distances;
        stages.distances_from(origin, |sources| Question {
            methods: vec![options.method],
            sources,
            alpha: options.alpha,
            dimension: None,
            necks: necks.in_graph_units(),
            up_to: options.up_to,
        })
    })
}

/// Lengths along the surface in the coordinates' units, as `peikonal distance --units length`
/// gives.
/// In two or three coordinates the graph follows the surface, by a cloud's faces if it has any.
/// Costs a neighbour search and a few solves.
///
/// ```
/// use peikonal::{LengthOptions, Progress, cloud::Shape, find_lengths};
///
/// let dome = Shape::HalfSphere.sample(4000, 0.0, 1)?;
/// let lengths = find_lengths(dome.points().view(), 0, &LengthOptions::default(), &Progress::new())?;
/// let exact = Shape::HalfSphere.geodesic(dome.point(0), dome.point(1)).unwrap();
/// assert!((lengths.values()[1] / exact - 1.0).abs() < 0.05);
/// # Ok::<(), peikonal::Error>(())
/// ```
///
/// # Errors
/// As [`find_distances`]; and if there are no coordinates, or p is above 16.
pub fn find_lengths(
    input: impl Into<Input>,
    origin: impl Into<Origin>,
    options: &LengthOptions,
    progress: &Progress,
) -> Result<Distances> {
    let origin = origin.into().for_lengths();
    input.into().run(&options.setup, progress, |stages| {
        let stages = stages.for_lengths(options.dimension);
        let dimension = Some(stages.dimension(options.dimension)?);
        stages.distances_from(origin, |sources| Question {
            methods: vec![options.method],
            sources,
            alpha: 0.0,
            dimension,
            necks: options.neck_choice(),
            up_to: options.up_to,
        })
    })
}
