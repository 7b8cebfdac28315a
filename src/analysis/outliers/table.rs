//! Outliers among the rows of a table: the p-eikonal distance from the densest third of them, with
//! sparse places dear to cross.

use super::crowding::{Crowding, in_reach, repeated};
use crate::graph::{
    BuiltGraph, Components, Copies, Density, Graph, Kernel, Metric, NeighbourSearch, Neighbours,
    Space,
};
use crate::numeric::quantile;
use crate::solve::{Method, Solver, Sources};
use crate::{Progress, Result};
use ndarray::ArcArray2;
use std::sync::Arc;

/// In upper quartiles of the scores. Under 1% of a normal sample lies above it.
pub(super) const THRESHOLD: f64 = 4.0;
pub(super) const NEIGHBOURS: usize = 20;
/// The core is one in this many points.
const CORE_DIVISOR: usize = 3;
/// As a share of the usual reach; among copies of a row it would be 0.
const LEAST_REACH: f64 = 1e-3;

/// Its neighbours and scores are those of the points of `space`.
pub(super) struct ScoredTable {
    /// A point for each group of `merged`.
    pub(super) space: Space,
    pub(super) merged: Arc<Copies>,
    pub(super) neighbours: Neighbours,
    pub(super) crowding: Crowding,
    pub(super) found: CoreScores,
}

impl ScoredTable {
    /// `copies` are those among the `rows`, which must not be all equal.
    pub(super) fn new(
        rows: &ArcArray2<f64>,
        copies: &Arc<Copies>,
        metric: Metric,
        search: NeighbourSearch,
        progress: &Progress,
    ) -> Result<Self> {
        let merged = match copies.are_few() {
            true => Arc::new(Copies::none_among(rows.nrows())),
            false => copies.clone(),
        };
        let space = Space::new(merged.distinct(rows), metric, progress)?;
        let counts = &merged.counts();
        let neighbours = space.nearest_by(NEIGHBOURS, search, progress)?;
        let graph = Graph::k_nearest(&neighbours, Kernel::Gaussian, progress)?;
        let crowding = Crowding::of(graph.coordinates()?, &graph.numbering().by_node(counts));
        let by_node = crowding.reaches(graph.coordinates()?, progress)?;
        let mut reaches = graph.numbering().by_point(&by_node);
        // A rounded value stands for all up to the next, so the copies of a row have room too.
        for (row, reach) in reaches.iter_mut().enumerate() {
            *reach = neighbours
                .of(row)
                .next()
                .map_or(*reach, |(_, nearest)| nearest.max(*reach));
        }
        let pieces = graph.find_components(progress)?;
        let mut found = from_the_core(&graph, &pieces, reaches, counts, progress)?;
        if copies.are_few() {
            copies.level(&mut found.scores);
        }
        Ok(Self {
            space,
            merged,
            neighbours,
            crowding,
            found,
        })
    }
}

pub(super) struct CoreScores {
    pub(super) scores: Vec<f64>,
    /// The distance that scores 1.
    pub(super) unit: f64,
    pub(super) usual_reach: f64,
    /// For each point, the widest reach in the core of its piece; or 0, if that has none.
    pub(super) core_reaches: Vec<f64>,
}

/// The equation's right side.
pub(super) fn sparseness(reach: f64, usual_reach: f64) -> f64 {
    (reach / usual_reach).max(LEAST_REACH).powi(2)
}

/// Without coordinates, stored distances tell the crowding, or else the degrees.
pub(super) fn scores_in_graph(built: &BuiltGraph, progress: &Progress) -> Result<Vec<f64>> {
    let reaches = match &built.given_lists {
        Some(lists) => lists.truncated(in_reach(lists.len())).reaches(),
        None => Density::from_degree(&built.graph).right_side(0.5)?,
    };
    let counts = vec![1; reaches.len()];
    Ok(from_the_core(&built.graph, &built.components, reaches, &counts, progress)?.scores)
}

fn from_the_core(
    graph: &Graph,
    pieces: &Components,
    reaches: Vec<f64>,
    counts: &[usize],
    progress: &Progress,
) -> Result<CoreScores> {
    let usual_reach = positive_quantile(&reaches, counts, 0.5);
    let right_side = Vec::from_iter(reaches.iter().map(|&reach| sparseness(reach, usual_reach)));
    // A core point starts at what one step into it would cost, so that these are ranked too.
    let degrees = graph.numbering().by_point(&graph.degrees());
    let start = |point: usize| match degrees[point] > 0.0 {
        true => (point, right_side[point] / degrees[point]),
        false => (point, 0.0),
    };
    let core = core(&reaches, counts, pieces);
    let mut widest = vec![0.0; pieces.count()];
    for &point in &core {
        widest[pieces.of(point)] = reaches[point].max(widest[pieces.of(point)]);
    }
    let sources = Sources::with_values(core.into_iter().map(start));
    progress.begin("Solving", 0)?;
    let solver = Solver::new(graph, Method::PEikonal(1.0))?.with_right_side(&right_side)?;
    let mut scores = solver.solve(&sources, progress)?.into_values();
    let unit = positive_quantile(&scores, counts, 0.75);
    let reached = scores.iter().filter(|score| score.is_finite());
    let highest = reached.fold(THRESHOLD, |highest, score| highest.max(score / unit));
    // A clump that no edge leads into is odder than all that one does.
    for (score, sparseness) in scores.iter_mut().zip(&right_side) {
        *score = if score.is_finite() {
            *score / unit
        } else {
            highest + sparseness
        };
    }
    Ok(CoreScores {
        scores,
        unit,
        usual_reach,
        core_reaches: (0..graph.len())
            .map(|point| widest[pieces.of(point)])
            .collect(),
    })
}

/// The densest third of each piece that is more than a clump. A sparse class that stands apart
/// has a core of its own.
fn core(reaches: &[f64], counts: &[usize], pieces: &Components) -> Vec<usize> {
    const CLUMP_DIVISOR: usize = 10;
    let size_of = |members: &Vec<usize>| members.iter().map(|&row| counts[row]).sum::<usize>();
    let pieces = pieces.members();
    let all: usize = counts.iter().sum();
    let largest = pieces.iter().map(size_of).max();
    let mut core = Vec::new();
    for mut members in pieces {
        let size = size_of(&members);
        if size * CLUMP_DIVISOR > all || Some(size) == largest {
            members.sort_by(|&a, &b| reaches[a].total_cmp(&reaches[b]));
            let mut held = 0;
            for row in members {
                if held * CORE_DIVISOR >= size {
                    break;
                }
                core.push(row);
                held += counts[row];
            }
        }
    }
    core
}

/// Of the finite values above 0; or 1, if there are none.
fn positive_quantile(values: &[f64], counts: &[usize], share: f64) -> f64 {
    let mut positive = repeated(values.iter().copied(), counts);
    positive.retain(|value| value.is_finite() && *value > 0.0);
    quantile(&mut positive, share).unwrap_or(1.0)
}
