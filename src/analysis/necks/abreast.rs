//! Edges that were each found by themselves, but lie side by side, are one neck to whoever sees them.

use super::backbone::Edges;
use super::ball::Narrows;
use super::pieces::unite;
use crate::graph::root;
use std::collections::{BTreeMap, HashMap, HashSet};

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
    let mut groups: Vec<u32> = (0..necks.len() as u32).collect();
    for (neck, place) in (0..).zip(&necks) {
        for &[near, far] in &place.edges {
            for [own, far] in [[near, far], [far, near]] {
                unite(&mut groups, [neck, leaving[&own][0].1]);
                let beside = all.at(own).filter_map(|(node, _)| leaving.get(&node));
                for &(end, other) in beside.flatten() {
                    if place.edges.len() > 1 || all.rows.find(far, end).is_some() {
                        unite(&mut groups, [neck, other]);
                    }
                }
            }
        }
    }
    let mut joined: BTreeMap<u32, Vec<Narrows>> = BTreeMap::new();
    for (neck, place) in (0..).zip(necks) {
        let group = root(&mut groups, neck);
        joined.entry(group).or_default().push(place);
    }
    joined.into_values().map(as_one).collect()
}

fn as_one(parts: Vec<Narrows>) -> Narrows {
    let widest = parts.iter().map(|part| part.width).max().unwrap_or(0);
    let edges: Vec<[u32; 2]> = parts.into_iter().flat_map(|part| part.edges).collect();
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
