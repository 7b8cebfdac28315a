//! Depth within groups of points, and the outliers that it marks.

use super::groups::{Group, Groups};
use super::median::{Candidates, Depth, FEWEST_FOR_SEARCH, USUAL_SHARE, depth_watched};
use crate::error::ensure;
use crate::graph::{Corruption, Graph};
use crate::solve::{Method, Solver};
use crate::warning::{Warning, WarningKind, approximation_warning, facts};
use crate::words::{count, counted, round_to};
use crate::{Progress, Result};
use std::sync::Arc;

/// The depth of every point within its own group.
#[derive(Debug, Clone)]
pub struct GroupedDepth {
    pub(crate) values: Vec<f64>,
    pub(crate) groups: Vec<GroupDepth>,
    recall: Option<f64>,
    pub(crate) warnings: Vec<Warning>,
}

/// What was found in one group. Points are named by their index in the whole cloud.
#[derive(Debug, Clone)]
pub struct GroupDepth {
    pub(crate) name: String,
    points: Arc<Vec<usize>>,
    pub(crate) solver: Solver,
    pub(crate) depth: Depth,
    /// The group's points, deepest first.
    pub(crate) ranked: Vec<usize>,
    pub(crate) added: Vec<[usize; 2]>,
}

/// All that decides a search for medians, beside the groups.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct DepthSearch {
    pub(crate) method: Method,
    pub(crate) alpha: f64,
    pub(crate) candidates: Candidates,
    /// Applied to each group.
    pub(crate) corruption: Corruption,
    pub(crate) corruption_seed: u64,
}

/// The best candidate so far of a search in progress.
pub(crate) struct Leader<'a> {
    /// The groups that are finished.
    pub(crate) done: &'a GroupedDepth,
    /// The points of the group that is being searched, and its equation.
    pub(crate) points: &'a [usize],
    pub(crate) solver: &'a Solver,
    /// The candidate's place among `points`.
    pub(crate) place: usize,
}

/// Finds each group's median and its points' depths, with the right side `ρ^(−α)`.
/// Costs a call of [`depth`](super::depth()) per group.
///
/// ```
/// use peikonal::analysis::{Candidates, Groups, depth_within};
/// use peikonal::{Progress, cloud::Labels, graph::Graph, solve::Method};
///
/// let chain = Graph::from_edges(6, (0..5).flat_map(|i| [(i, i + 1, 1.0), (i + 1, i, 1.0)]))?;
/// let groups = Groups::of_classes_in(&chain, &Labels::from_names(["a", "a", "a", "b", "b", "b"]))?;
/// let found = depth_within(&groups, Method::PEikonal(1.0), 0.0, Candidates::All, &Progress::new())?;
/// assert_eq!(found.values(), [0.0, 1.0, 0.0, 0.0, 1.0, 0.0]);
/// assert_eq!(found.groups()[1].median(), 4);
/// # Ok::<(), peikonal::Error>(())
/// ```
///
/// # Errors
/// If p is not positive, α is too extreme, or the share of candidates is not in (0, 1].
pub fn depth_within(
    groups: &Groups,
    method: Method,
    alpha: f64,
    candidates: Candidates,
    progress: &Progress,
) -> Result<GroupedDepth> {
    let search = DepthSearch {
        method,
        alpha,
        candidates,
        corruption: Corruption::default(),
        corruption_seed: 0,
    };
    search.run(groups, progress, &|_| {})
}

impl DepthSearch {
    pub(crate) fn run(
        &self,
        groups: &Groups,
        progress: &Progress,
        on_leader: &(dyn Fn(Leader<'_>) + Sync),
    ) -> Result<GroupedDepth> {
        let mut found = GroupedDepth {
            values: vec![f64::NAN; groups.len],
            groups: Vec::new(),
            recall: groups.recall,
            warnings: Vec::new(),
        };
        for group in &groups.groups {
            let corrupted = self.corruption.apply(&group.graph, self.corruption_seed)?;
            let mut solver = Solver::new(&corrupted.graph, self.method)?;
            if let Some(density) = &group.density {
                solver = solver.with_right_side(&density.right_side(self.alpha)?)?;
            }
            let tell_leader = |place: usize| {
                on_leader(Leader {
                    done: &found,
                    points: &group.points,
                    solver: &solver,
                    place,
                });
            };
            let depth = depth_watched(&solver, self.candidates, progress, &tell_leader)?;
            found.add(group, solver, depth, &corrupted.added);
        }
        found
            .warnings
            .extend(found.recall.map(approximation_warning));
        found.warnings.extend(found.gap_warnings());
        Ok(found)
    }
}

impl GroupedDepth {
    fn add(&mut self, group: &Group, solver: Solver, depth: Depth, added: &[[usize; 2]]) {
        for (&point, &value) in group.points.iter().zip(depth.values()) {
            self.values[point] = value;
        }
        let mut ranked = group.points.to_vec();
        ranked.sort_by(|&a, &b| self.values[b].total_cmp(&self.values[a]));
        let in_cloud = |ends: &[usize; 2]| ends.map(|place| group.points[place]);
        self.groups.push(GroupDepth {
            name: group.name.clone(),
            points: group.points.clone(),
            solver,
            depth,
            ranked,
            added: added.iter().map(in_cloud).collect(),
        });
    }

    /// Each point's depth, as [`Depth::values`]; NaN for a point in no group.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The groups, in the order of their classes. The whole cloud is one group without a name.
    pub fn groups(&self) -> &[GroupDepth] {
        &self.groups
    }

    /// The median of the largest group; of equal ones, the first.
    pub fn median(&self) -> usize {
        let mut largest = &self.groups[0];
        for group in &self.groups {
            if group.points.len() > largest.points.len() {
                largest = group;
            }
        }
        largest.median()
    }

    /// Whether each point is among the shallowest `share` of its group.
    ///
    /// # Errors
    /// If the share is not from 0 to 1.
    pub fn outliers(&self, share: f64) -> Result<Vec<bool>> {
        check_outlier_share(share)?;
        Ok(self.shallowest_share(share))
    }

    pub(crate) fn shallowest_share(&self, share: f64) -> Vec<bool> {
        let mut is_outlier = vec![false; self.values.len()];
        for group in &self.groups {
            let outliers = (share * group.ranked.len() as f64).round() as usize;
            for &point in group.ranked.iter().rev().take(outliers) {
                is_outlier[point] = true;
            }
            for (place, &point) in group.points.iter().enumerate() {
                is_outlier[point] =
                    is_outlier[group.points[group.solver.graph().first_copy(place)]];
            }
        }
        is_outlier
    }

    /// As [`BuiltGraph::neighbour_recall`](crate::graph::BuiltGraph::neighbour_recall); among
    /// classes, the least.
    pub fn neighbour_recall(&self) -> Option<f64> {
        self.recall
    }

    /// What to know before trusting the depths, one sentence each.
    pub fn warnings(&self) -> Vec<String> {
        facts(&self.warnings)
    }

    /// The same, with their kinds and remedies.
    pub fn typed_warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// About pieces, and points without a class.
    fn gap_warnings(&self) -> Vec<Warning> {
        let mut warnings = Vec::new();
        let pieces: usize = self.groups.iter().map(GroupDepth::pieces).sum();
        if pieces > self.groups.len() {
            warnings.push(WarningKind::Pieces.says(format!(
                "Depth is taken within each of the graph's {} pieces; \
                 the median and the path are those of the largest",
                count(pieces)
            )));
        }
        let classless = self.values.iter().filter(|depth| depth.is_nan()).count();
        if classless > 0 {
            let points = counted(classless, "point");
            warnings
                .push(WarningKind::Labels.says(format!("No depth for {points} without a class")));
        }
        warnings
    }
}

pub(crate) fn check_outlier_share(share: f64) -> Result<()> {
    ensure!(
        (0.0..=1.0).contains(&share),
        "the share of outliers must be from 0 to 1, not {share}"
    );
    Ok(())
}

impl GroupDepth {
    /// The class's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The median of the group's largest connected part.
    pub fn median(&self) -> usize {
        self.points[self.depth.median()]
    }

    /// The point of that part that is furthest from the median.
    pub fn shallowest(&self) -> usize {
        self.points[self.depth.shallowest()]
    }

    /// The points from `start` to its median; empty if `start` is not in this group.
    pub fn path_from(&self, start: usize) -> Vec<usize> {
        let Ok(place) = self.points.binary_search(&start) else {
            return Vec::new();
        };
        let path = self.solver.path(self.depth.distances(), place);
        path.into_iter().map(|place| self.points[place]).collect()
    }

    pub(crate) fn graph(&self) -> &Graph {
        self.solver.graph()
    }

    fn pieces(&self) -> usize {
        self.depth.medians().len()
    }
}

/// A few hubs are far better medians than their neighbours, so a small sample will not do.
pub(crate) fn share_to_try_among_hubs(nodes: usize) -> f64 {
    const TRIED: f64 = 2000.0;
    if nodes >= FEWEST_FOR_SEARCH {
        return USUAL_SHARE;
    }
    round_to((TRIED / nodes as f64).clamp(USUAL_SHARE, 1.0), 2)
}
