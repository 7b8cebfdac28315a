//! Turning fitted normals so that neighbours agree.
//!
//! One sheet has two sides that never meet. So where neighbours still face opposite ways, two
//! sheets touch.

use super::sample::Sample;
use crate::{Progress, Result};
use glam::DVec3;

/// How many of each point's nearest may pass their side on to it.
const ASKED: usize = 5;
/// The surest pairs go first, in this many grades.
const GRADES: usize = 64;
/// Below this grade their order does not matter.
const SURE: u8 = 4;

/// `normals` are in node order. `roughness` is a share of a neighbourhood's radius.
pub(super) fn orient(
    sample: &Sample,
    normals: &mut [DVec3],
    roughness: impl Fn(u32) -> f64 + Sync,
    progress: &Progress,
) -> Result<()> {
    progress.begin("Orienting the surface", sample.len())?;
    let pair = |node: u32, other: u32| {
        let [own, theirs] = [node, other].map(|end| normals[end as usize]);
        let doubt = roughness(node).max(roughness(other)) + own.cross(theirs).length() / 2.0;
        Pair {
            other,
            grade: (doubt * GRADES as f64).min(GRADES as f64 - 1.0) as u8,
            are_opposed: own.dot(theirs) < 0.0,
        }
    };
    let asked = sample.map_members(progress, |node| {
        let mut nearest = sample.near(node);
        [(); ASKED].map(|()| Some(pair(node, nearest.next()?)))
    })?;
    let mut sides = Sides::new(sample.len());
    let mut by_grade = vec![Vec::new(); GRADES];
    for (node, pairs) in (0..).zip(asked) {
        for pair in pairs.into_iter().flatten() {
            match pair.grade {
                ..SURE => sides.join([node, pair.other], pair.are_opposed),
                grade => by_grade[usize::from(grade)].push((node, pair)),
            }
        }
    }
    for pairs in by_grade {
        progress.check()?;
        for (node, pair) in pairs {
            sides.join([node, pair.other], pair.are_opposed);
        }
    }
    // By chance, a few points are only each other's nearest. They ask further neighbours.
    let mut left_over = sides.nodes_in_small_trees();
    left_over.retain(|&node| sample.is_member(node));
    for node in left_over {
        for other in sample.near(node) {
            sides.join([node, other], pair(node, other).are_opposed);
        }
    }
    for (node, normal) in (0..).zip(normals) {
        let (_, is_turned) = sides.root(node);
        if is_turned {
            *normal = -*normal;
        }
    }
    Ok(())
}

/// A node's neighbour.
#[derive(Clone, Copy)]
struct Pair {
    other: u32,
    /// Least where the surface is smooth and flat between them.
    grade: u8,
    are_opposed: bool,
}

/// A union-find forest, in which each node knows whether it is turned against its parent.
struct Sides {
    parents: Vec<(u32, bool)>,
}

impl Sides {
    fn new(len: usize) -> Self {
        let parents = (0..len as u32).map(|node| (node, false)).collect();
        Self { parents }
    }

    /// And whether `node` is turned against it.
    fn root(&mut self, mut node: u32) -> (u32, bool) {
        let mut is_turned = false;
        while self.parents[node as usize].0 != node {
            let (parent, against_parent) = self.parents[node as usize];
            let (next, parent_against_next) = self.parents[parent as usize];
            let against_next = against_parent != parent_against_next;
            self.parents[node as usize] = (next, against_next);
            is_turned ^= against_next;
            node = next;
        }
        (node, is_turned)
    }

    fn nodes_in_small_trees(&mut self) -> Vec<u32> {
        const SMALL: u32 = 100;
        let nodes = 0..self.parents.len() as u32;
        let mut sizes = vec![0; nodes.len()];
        for node in nodes.clone() {
            sizes[self.root(node).0 as usize] += 1;
        }
        nodes
            .filter(|&node| sizes[self.root(node).0 as usize] < SMALL)
            .collect()
    }

    /// Does nothing if surer pairs have joined them already.
    fn join(&mut self, ends: [u32; 2], are_opposed: bool) {
        let [(a, a_is_turned), (b, b_is_turned)] = ends.map(|node| self.root(node));
        if a != b {
            self.parents[a.max(b) as usize] = (a.min(b), a_is_turned ^ b_is_turned ^ are_opposed);
        }
    }
}
