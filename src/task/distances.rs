//! Distances and lengths from sources.

use super::cache::Stamped;
use super::input::Input;
use super::setup::Setup;
use super::solves::{NeckChoice, Question, Run};
use super::stages::Stages;
use crate::analysis::{
    Neck, NeckOptions, in_order, neighbour_ball, radius_ball, rim, unmatched_warning,
};
use crate::cloud::Scaling;
use crate::graph::{BuiltGraph, SHEETS_JOINED, Waypoint};
use crate::solve::{Method, Solution};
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
    /// The boundary of the cloud.
    Rim,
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
    /// In increasing order.
    pub(crate) fn sources(&self, origin: Origin) -> Result<Vec<usize>> {
        match origin {
            Origin::Points(points) => Ok(in_order(points)),
            Origin::WithNeighbours(centres) => neighbour_ball(&self.graph()?.built.graph, &centres),
            Origin::WithRadius(centres, radius) => {
                radius_ball(&self.index()?.space, &centres, radius, self.progress)
            }
            Origin::Rim => rim(self.features()?.view(), &self.index()?.space, self.progress),
        }
    }

    fn distances(&self, question: &Question) -> Result<Distances> {
        let runs = self.runs(question, &|_, _, _| {})?;
        let survey = self.survey(question)?;
        let mut doubts = Vec::from_iter(survey.doubt(question.dimension.is_some()));
        doubts.extend(
            self.joins_separate_sheets()?
                .then(|| SHEETS_JOINED.to_owned()),
        );
        doubts.extend(self.length_doubt(question, &runs)?);
        let cloud = self.dataset.cloud();
        Ok(Distances {
            run: runs[0].clone(),
            built: self.graph()?.built.clone(),
            necks: survey
                .necks
                .iter()
                .map(|neck| neck.placed_in(cloud))
                .collect(),
            doubts,
            unmatched_warning: unmatched_warning(&self.decided(&question.necks)?.unmatched),
            scaling_warning: self.scaling_warning(),
        })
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
}

impl Default for DistanceOptions {
    fn default() -> Self {
        Self {
            setup: Setup::default(),
            method: Method::PEikonal(1.0),
            alpha: 0.0,
            cut_suspects: false,
            necks: NeckOptions::default(),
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
}

impl Default for LengthOptions {
    fn default() -> Self {
        Self {
            setup: Setup::default(),
            method: Method::PEikonal(1.0),
            dimension: None,
            cut_suspects: false,
            necks: NeckOptions::default(),
        }
    }
}

/// The outcome of [`find_distances`] and [`find_lengths`].
#[derive(Debug, Clone)]
pub struct Distances {
    run: Stamped<Run>,
    built: BuiltGraph,
    necks: Vec<Neck>,
    doubts: Vec<String>,
    /// About a decision that names no neck.
    unmatched_warning: Option<String>,
    scaling_warning: Option<String>,
}

impl Distances {
    /// Each point's distance from the nearest source; `+inf` where none reaches.
    pub fn values(&self) -> &[f64] {
        self.run.field.values()
    }

    /// The same values, for [`Solution::relative_change`].
    pub fn solution(&self) -> &Solution {
        &self.run.field.solution
    }

    /// The points from `start` back to a source; empty if none reaches it.
    ///
    /// # Panics
    /// If there is no such point.
    pub fn path(&self, start: usize) -> Vec<usize> {
        self.run.field.path(start)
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
        let graph = &self.built.graph;
        let points = graph.coordinates()?;
        let waypoints = self.run.field.waypoints(start);
        let coordinate = |(row, axis): (usize, usize)| {
            let Waypoint { ends, share } = waypoints[row];
            let [from, to] = ends.map(|end| points[[graph.numbering().node(end) as usize, axis]]);
            from + share * (to - from)
        };
        Ok(Array2::from_shape_fn(
            (waypoints.len(), points.ncols()),
            coordinate,
        ))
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
        !self.doubts.is_empty()
    }

    /// The graph as it was built, before edges were added or cut.
    pub fn graph(&self) -> &BuiltGraph {
        &self.built
    }

    /// What to know before trusting the distances, one sentence each.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::from_iter(self.scaling_warning.clone());
        warnings.extend(self.built.warnings());
        warnings.extend(self.doubts.clone());
        warnings.extend(self.unmatched_warning.clone());
        let unreachable = self.run.field.solution.unreachable();
        if unreachable > 0 {
            let points = counted(unreachable, "point");
            warnings.push(format!("No source reaches {points}"));
        }
        warnings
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
    let mut setup = options.setup.clone();
    if matches!(origin, Origin::WithRadius(..)) && setup.scaling == Scaling::Auto {
        setup.scaling = Scaling::None;
    }
    let necks = NeckChoice {
        options: options.necks.clone(),
        cuts_all: options.cut_suspects,
    };
    input.into().run(&setup, progress, |stages| {
        stages.distances(&Question {
            methods: vec![options.method],
            sources: Stamped::new(stages.sources(origin)?),
            alpha: options.alpha,
            dimension: None,
            necks: necks.in_graph_units(),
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
    let origin = match origin.into() {
        // A length is measured from the point itself; the solve makes its own start around it.
        Origin::WithNeighbours(centres) => Origin::Points(centres),
        other => other,
    };
    input.into().run(&options.setup, progress, |stages| {
        let stages = stages.for_lengths(options.dimension);
        stages.distances(&Question {
            methods: vec![options.method],
            sources: Stamped::new(stages.sources(origin)?),
            alpha: 0.0,
            dimension: Some(stages.dimension(options.dimension)?),
            necks: NeckChoice {
                options: options.necks.clone(),
                cuts_all: options.cut_suspects,
            },
        })
    })
}
