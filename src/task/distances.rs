//! Distances and lengths from sources.

use super::input::Input;
use super::setup::{Setup, Steps};
use crate::analysis::{
    DistanceField, Measure, Neck, NeckOptions, NeckSurvey, coarseness_doubt, disagreement_doubt,
    in_order, intrinsic_dimension, neighbour_ball, radius_ball, rim, unmatched_warning,
};
use crate::graph::{BuiltGraph, Graph, SHEETS_JOINED, Waypoint, joins_separate_sheets};
use crate::solve::{Method, Solution};
use crate::words::counted;
use crate::{Progress, Result};
use ndarray::Array2;
use std::ops::ControlFlow;

/// Where to measure from. A point's index, or a list of them, converts to one.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Origin {
    /// Exactly these points.
    Points(Vec<usize>),
    /// These points and their neighbours in the graph, as a click in the window gives.
    WithNeighbours(Vec<usize>),
    /// These points and all within this distance of one.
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

impl Origin {
    fn sources(self, steps: &Steps<'_>, graph: &Graph, progress: &Progress) -> Result<Vec<usize>> {
        match self {
            Self::Points(points) => Ok(in_order(points)),
            Self::WithNeighbours(centres) => neighbour_ball(graph, &centres),
            Self::WithRadius(centres, radius) => {
                radius_ball(&*steps.space()?, &centres, radius, progress)
            }
            Self::Rim => rim(steps.features()?.view(), &*steps.space()?, progress),
        }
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
    field: DistanceField,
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
        self.field.values()
    }

    /// The same values, for [`Solution::relative_change`].
    pub fn solution(&self) -> &Solution {
        &self.field.solution
    }

    /// The points from `start` back to a source; empty if none reaches it.
    ///
    /// # Panics
    /// If there is no such point.
    pub fn path(&self, start: usize) -> Vec<usize> {
        self.field.path(start)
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
        let waypoints = self.field.waypoints(start);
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
        let unreachable = self.field.solution.unreachable();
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
    let steps = Steps::new(input.into(), &options.setup, progress)?;
    let kept = steps.graph()?;
    let built = kept.built.clone();
    let sources = origin.into().sources(&steps, &built.graph, progress)?;
    let right_side = steps.right_side(&kept, options.alpha)?;
    let mut necks = options.necks.clone();
    if !options.cut_suspects && !necks.has_decisions() {
        necks.width = 0;
    }
    let graph = steps.decided(&kept, &necks, options.cut_suspects)?;
    let measure = Measure::GraphUnits(right_side.as_deref());
    let field = solve(&graph.through, options.method, measure, &sources, progress)?;
    let survey = NeckSurvey::new(&graph, &sources, false, progress)?;
    let mut doubts = Vec::from_iter(survey.doubt(false));
    let look = || joins_separate_sheets(&built.graph, progress);
    if options.setup.graph.rule.is_none() && kept.joins_separate_sheets.get((), look)? {
        doubts.push(SHEETS_JOINED.to_owned());
    }
    Ok(Distances {
        field,
        built,
        necks: placed(&survey, &steps),
        doubts,
        unmatched_warning: unmatched_warning(&graph.unmatched),
        scaling_warning: steps.scaling_warning(),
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
    let steps = Steps::new(input.into(), &options.setup, progress)?.for_lengths();
    let kept = steps.graph_for_lengths(options.dimension)?;
    let built = kept.built.clone();
    let origin = match origin.into() {
        // A length is measured from the point itself; the solve makes its own start around it.
        Origin::WithNeighbours(centres) => Origin::Points(centres),
        other => other,
    };
    let sources = origin.sources(&steps, &built.graph, progress)?;
    let dimension = match options.dimension {
        Some(dimension) => dimension,
        None => kept
            .dimension
            .get((), || intrinsic_dimension(&built.graph))?,
    };
    let graph = steps.decided(&kept, &options.necks, options.cut_suspects)?;
    let measure = Measure::Length { dimension };
    let edges = graph.graph_for(options.method, true);
    let field = solve(edges, options.method, measure, &sources, progress)?;
    let survey = NeckSurvey::new(&graph, &sources, true, progress)?;
    let mut doubts = Vec::from_iter(survey.doubt(true));
    let coarseness = coarseness_doubt(&graph.neckless, &sources, None, progress)?;
    doubts.extend(coarseness.or_else(|| disagreement_doubt(&graph.round, field.disagreement?)));
    Ok(Distances {
        field,
        built,
        necks: placed(&survey, &steps),
        doubts,
        unmatched_warning: unmatched_warning(&graph.unmatched),
        scaling_warning: steps.scaling_warning(),
    })
}

fn placed(survey: &NeckSurvey, steps: &Steps<'_>) -> Vec<Neck> {
    let cloud = steps.dataset.cloud();
    survey
        .necks
        .iter()
        .map(|neck| neck.placed_in(cloud))
        .collect()
}

fn solve(
    graph: &Graph,
    method: Method,
    measure: Measure<'_>,
    sources: &[usize],
    progress: &Progress,
) -> Result<DistanceField> {
    progress.begin("Solving", graph.len())?;
    DistanceField::solve(
        graph,
        method,
        measure,
        sources,
        progress,
        &mut |front| match progress.reach(front.settled_count()) {
            Ok(()) => ControlFlow::Continue(()),
            Err(_) => ControlFlow::Break(()),
        },
    )
}
