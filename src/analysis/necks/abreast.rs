//! Edges that were each found by themselves, but lie side by side, are one neck to whoever sees them.

use super::backbone::Edges;
use super::ball::Narrows;
use crate::graph::UnionFind;
use std::collections::{HashMap, HashSet};

/// Joins the necks that share a point, or whose points are neighbours. Two single edges may lead
/// far apart, so they must be neighbours on both sides.
pub(super) fn join_those_abreast(all: &Edges<'_>, necks: Vec<Narrows>) -> Vec<Narrows> {
    let mut leaving: HashMap<u32, Vec<(u32, u32)>> = HashMap::new();
    for (neck, place) in (0..).zip(&necks) {
        for &[a, b] in &place.edges {
            leaving.entry(a).or_default().push((b, neck));
            leaving.entry(b).or_default().push((a, neck));
        }
    }
    let mut joined = UnionFind::new(necks.len());
    for (neck, place) in (0..).zip(&necks) {
        for &[near, far] in &place.edges {
            for [own, far] in [[near, far], [far, near]] {
                joined.join([neck, leaving[&own][0].1]);
                let beside = all.at(own).filter_map(|(node, _)| leaving.get(&node));
                for &(end, other) in beside.flatten() {
                    if place.edges.len() > 1 || all.rows.find(far, end).is_some() {
                        joined.join([neck, other]);
                    }
                }
            }
        }
    }
    let mut groups = joined.group(0..necks.len() as u32);
    groups.sort_unstable_by_key(|group| group[0]);
    groups.iter().map(|group| as_one(&necks, group)).collect()
}

fn as_one(necks: &[Narrows], group: &[u32]) -> Narrows {
    let parts = group.iter().map(|&neck| &necks[neck as usize]);
    let widest = parts.clone().map(|part| part.width).max().unwrap_or(0);
    let edges: Vec<[u32; 2]> = parts.flat_map(|part| &part.edges).copied().collect();
    let mut taken = HashSet::new();
    for ends in &edges {
        if !ends.iter().any(|end| taken.contains(end)) {
            taken.extend(*ends);
        }
    }
    let side_by_side = taken.len() / 2;
    Narrows {
        edges,
        width: widest.max(side_by_side),
    }
}
