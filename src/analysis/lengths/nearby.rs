//! p-eikonal lengths on only the part of a cloud that they depend on.
//!
//! A length listens to the points behind it. Those that count lie in a band along the shortest path,
//! whose width grows as the root of its length, as a random walk's does.

use super::extent::Extent;
use super::front_fit::MeasuredLengths;
use super::region::Region;
use crate::graph::{Graph, Part, Waypoint};
use crate::solve::{EdgeCost, Limit, Method, Solver, Sources};
use crate::{Progress, Result};

/// A smaller part would save little, and say little about how well the two methods agree.
const FEWEST_POINTS: usize = 5000;
/// Each fit of the right side looks one hop ahead, and there are up to three.
const MARGIN_HOPS: usize = 4;
/// p-eikonal lengths are seldom shorter than Dijkstra's by more than this factor.
const LEEWAY: f64 = 1.1;
/// A greater difference from Dijkstra's may mean that the equation would take another way.
const AGREEMENT: f64 = 0.01;

/// What is asked, on a graph that is [merged](Graph::merged) and no mesh.
pub(super) struct Nearby<'a> {
    pub(super) graph: &'a Graph,
    pub(super) balls: &'a Sources,
    pub(super) extent: Extent,
    /// Dijkstra's path from the goal, if there is one. The graph must follow a surface.
    pub(super) path: Option<&'a [Waypoint]>,
}

impl Nearby<'_> {
    /// `None` if it takes most of the cloud after all. `solve` finds the lengths on a graph.
    pub(super) fn lengths(
        &self,
        progress: &Progress,
        solve: impl FnOnce(&Graph, &Sources) -> Result<MeasuredLengths>,
    ) -> Result<Option<MeasuredLengths>> {
        let (graph, numbering) = (self.graph, self.graph.numbering());
        if self.extent == Extent::All || graph.len() < 2 * FEWEST_POINTS {
            return Ok(None);
        }
        let mut region = Region::new(graph);
        region.add(self.balls.points().map(|point| numbering.node(point)));
        match self.path {
            Some(path) => region.add_band(path, path.len().isqrt()),
            None => region.add(self.ball(progress)?),
        }
        while region.nodes.len() < FEWEST_POINTS && region.grow(1) {}
        let inside = region.nodes.len();
        region.grow(MARGIN_HOPS);
        if 2 * region.nodes.len() > graph.len() {
            return Ok(None);
        }
        progress.check()?;
        let part = Part::new(graph, region.nodes.clone());
        let in_part = |point: usize| part.point_at(numbering.node(point));
        let found = solve(&part.graph, &self.balls.renumbered(in_part))?;
        let solution = found.solution.on_the_whole(&part, numbering);
        let highest_wanted = match self.extent {
            Extent::To(goal) => solution.values()[goal.main_corner()],
            extent => extent.radius(),
        };
        let is_beyond = |&node: &u32| solution.values()[numbering.point(node)] > highest_wanted;
        let is_enough = match self.path {
            Some(_) => found.disagreement <= AGREEMENT,
            None => region.nodes[inside..].iter().all(is_beyond),
        };
        Ok(is_enough.then_some(MeasuredLengths {
            solver: found.solver.on_graph(graph),
            solution,
            ..found
        }))
    }

    /// The nodes that Dijkstra reaches a little past the extent.
    fn ball(&self, progress: &Progress) -> Result<Vec<u32>> {
        let within = |limit: Limit| {
            let dijkstra = Solver::new(self.graph, Method::Dijkstra(EdgeCost::Length))?;
            dijkstra.with_limit(limit).solve(self.balls, progress)
        };
        let radius = match self.extent {
            Extent::To(goal) => within(self.extent.limit(self.graph))?.values()[goal.main_corner()],
            extent => extent.radius(),
        };
        Ok(within(Limit::at(LEEWAY * radius))?.order().to_vec())
    }
}
