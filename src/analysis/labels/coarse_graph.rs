//! A graph whose nodes are small groups of neighbours in another.

use crate::graph::Graph;
use std::collections::BTreeMap;

/// A smaller graph is solved as soon without a coarse one.
const FEWEST_NODES: usize = 5000;
/// A coarse graph must have this many times fewer edges to be worth its steps.
const FEWER_BY: usize = 20;
const NO_GROUP: u32 = u32::MAX;

pub(super) struct CoarseGraph {
    /// Of each node of the fine graph.
    pub(super) groups: Vec<u32>,
    /// An edge weighs as much as all those between its two groups.
    pub(super) graph: Graph,
}

impl CoarseGraph {
    /// `None` for a small graph, and for one like a network, whose groups nearly all touch.
    pub(super) fn of(fine: &Graph) -> Option<Self> {
        if fine.len() < FEWEST_NODES {
            return None;
        }
        let (groups, count) = groups_in(fine);
        let mut members = vec![Vec::new(); count];
        for (node, &group) in (0..).zip(&groups) {
            members[group as usize].push(node);
        }
        let mut edges = Vec::new();
        for (group, nodes) in members.into_iter().enumerate() {
            let mut weights = BTreeMap::new();
            for (other, weight) in nodes.into_iter().flat_map(|node| fine.edges_into(node)) {
                let other = groups[other as usize] as usize;
                if other > group {
                    *weights.entry(other).or_insert(0.0) += weight;
                }
            }
            for (other, weight) in weights {
                edges.extend([(group, other, weight), (other, group, weight)]);
            }
            if edges.len() * FEWER_BY > fine.edge_count() {
                return None;
            }
        }
        let graph = Graph::from_edges(count, edges).ok()?;
        Some(Self { groups, graph })
    }
}

/// A node whose neighbours are all free founds a group with them. Each of the rest then joins the
/// group to which it has its heaviest edge. Also gives how many there are.
fn groups_in(graph: &Graph) -> (Vec<u32>, usize) {
    let mut founded = vec![NO_GROUP; graph.len()];
    let mut count = 0;
    for node in 0..graph.len() as u32 {
        let around = || graph.edges_into(node).map(|(other, _)| other).chain([node]);
        if around().all(|other| founded[other as usize] == NO_GROUP) {
            around().for_each(|other| founded[other as usize] = count);
            count += 1;
        }
    }
    let group_of = |(node, &own): (u32, &u32)| {
        if own != NO_GROUP {
            return own;
        }
        let edges = graph.edges_into(node);
        let to_groups = edges.filter(|&(other, _)| founded[other as usize] != NO_GROUP);
        let heaviest = to_groups.max_by(|a, b| a.1.total_cmp(&b.1));
        heaviest.map_or(0, |(other, _)| founded[other as usize])
    };
    ((0..).zip(&founded).map(group_of).collect(), count as usize)
}
