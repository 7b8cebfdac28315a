//! The points that the surface is made of, and their nearest among each other.

use super::spread::Spread;
use crate::graph::rows::BLOCK;
use crate::graph::surface::locator::positions;
use crate::graph::surface_map::StrayOrCopy;
use crate::graph::{Metric, Space};
use crate::numeric::some_indices;
use crate::{Progress, Result};
use glam::DVec3;
use ndarray::Array2;
use rayon::prelude::*;

/// How many nearest may show a line: few where the next one is close, and many through thick noise.
pub(super) const LINE_SCALES: [usize; 5] = [8, 16, 24, 32, usize::MAX];
/// How many points a fact about the whole cloud is judged from.
const POLLED: usize = 2000;

/// What a point is to the surface.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Role {
    Member,
    /// At the same place as this node.
    Copy(u32),
    /// On a scan line, too close to this node to be needed as anyone's neighbour.
    Follower(u32),
    /// Off the surface, which is nearest at this node.
    Stray(u32),
}

pub(super) struct Sample {
    pub(super) positions: Vec<DVec3>,
    pub(super) roles: Vec<Role>,
    /// How many neighbours are wanted, and how many there are.
    most: usize,
    k: usize,
    /// `k` for each node that was a member at the last search, nearest first. A node stands in its own
    /// list for a neighbour that was taken out.
    lists: Vec<u32>,
}

impl Sample {
    /// All points but the copies.
    pub(super) fn new(space: &Space, most: usize, progress: &Progress) -> Result<Self> {
        /// With fewer copies than one in this many, skipping them in the lists is enough.
        const RARE: usize = 200;
        let neighbours = space.nearest(most, progress)?;
        let mut sample = Self {
            positions: positions(&space.coordinates),
            roles: vec![Role::Member; space.len()],
            most,
            k: neighbours.k,
            lists: neighbours.nodes,
        };
        let mut copies = 0;
        let mut has_blind_point = false;
        for node in 0..sample.len() as u32 {
            // Of nodes at one distance the lowest comes first, so all copies name the same one.
            let list = sample.list(node);
            let is_here = |other: &u32| sample.position(*other) == sample.position(node);
            has_blind_point |= list.get(LINE_SCALES[0]).is_some_and(is_here);
            if let Some(&first) = list.first()
                && first < node
                && is_here(&first)
            {
                sample.roles[node as usize] = Role::Copy(first);
                copies += 1;
            }
        }
        if has_blind_point || copies * RARE > sample.len() {
            sample.search_again(progress)?;
        }
        Ok(sample)
    }

    pub(super) fn len(&self) -> usize {
        self.positions.len()
    }

    #[inline(always)]
    pub(super) fn position(&self, node: u32) -> DVec3 {
        self.positions[node as usize]
    }

    #[inline(always)]
    pub(super) fn is_member(&self, node: u32) -> bool {
        self.roles[node as usize] == Role::Member
    }

    pub(super) fn followers(&self) -> Vec<u32> {
        let follows = |&node: &u32| matches!(self.roles[node as usize], Role::Follower(_));
        (0..self.len() as u32).filter(follows).collect()
    }

    pub(super) fn members(&self) -> Vec<u32> {
        let nodes = 0..self.len() as u32;
        nodes.filter(|&node| self.is_member(node)).collect()
    }

    /// A fixed choice of members, to judge the whole cloud from.
    pub(super) fn poll(&self) -> Vec<u32> {
        let members = self.members();
        let places = some_indices(members.len(), POLLED);
        places.into_iter().map(|place| members[place]).collect()
    }

    #[inline(always)]
    fn list(&self, node: u32) -> &[u32] {
        &self.lists[node as usize * self.k..][..self.k]
    }

    /// The members near a member, nearest first.
    #[inline(always)]
    pub(super) fn near(&self, node: u32) -> impl Iterator<Item = u32> + Clone {
        let list = self.list(node).iter().copied();
        list.filter(move |&other| other != node && self.is_member(other))
    }

    /// Takes out of each member's neighbours those that it is `apart` from.
    pub(super) fn part(&mut self, apart: impl Fn(u32, u32) -> bool + Sync) {
        let lists = self
            .lists
            .par_chunks_mut(self.k.max(1))
            .take(self.roles.len());
        lists.enumerate().for_each(|(node, list)| {
            let node = node as u32;
            for other in list.iter_mut().filter(|other| apart(node, **other)) {
                *other = node;
            }
        });
    }

    /// From a member to its `count` nearest.
    #[inline(always)]
    pub(super) fn offsets(&self, node: u32, count: usize) -> impl Iterator<Item = DVec3> + Clone {
        let here = self.position(node);
        let nearest = self.near(node).take(count);
        nearest.map(move |other| self.position(other) - here)
    }

    /// Of a member and its `count` nearest.
    #[inline]
    pub(super) fn spread(&self, node: u32, count: usize) -> Spread {
        Spread::of(self.offsets(node, count).chain([DVec3::ZERO]))
    }

    /// One value for each node, on all threads; the default for a node that is no member.
    pub(super) fn map_members<T: Default + Clone + Send>(
        &self,
        progress: &Progress,
        value: impl Fn(u32) -> T + Sync,
    ) -> Result<Vec<T>> {
        let mut values = vec![T::default(); self.len()];
        let blocks = values.par_chunks_mut(BLOCK).enumerate();
        blocks.try_for_each(|(block, values)| {
            for (node, slot) in ((block * BLOCK) as u32..).zip(values.iter_mut()) {
                if self.is_member(node) {
                    *slot = value(node);
                }
            }
            progress.advance(values.len())
        })?;
        Ok(values)
    }

    /// By its `count` nearest. Chance can line up a few roughly, so they must be close.
    pub(super) fn is_on_a_line_of(&self, node: u32, count: usize) -> bool {
        let spread = self.spread(node, count);
        if count <= LINE_SCALES[0] {
            spread.is_a_line()
        } else {
            spread.is_a_noisy_line()
        }
    }

    fn is_on_a_line(&self, node: u32) -> bool {
        LINE_SCALES
            .iter()
            .any(|&count| self.is_on_a_line_of(node, count))
    }

    fn share_on_lines(&self) -> f64 {
        let poll = self.poll();
        let on_lines = poll.iter().filter(|&&node| self.is_on_a_line(node));
        on_lines.count() as f64 / poll.len() as f64
    }

    /// Thins scan lines until their points' nearest lie on other lines too.
    pub(super) fn thin_lines(&mut self, progress: &Progress) -> Result<()> {
        /// Each about halves the lines.
        const MOST_ROUNDS: usize = 12;
        /// Chance lines up a few points of any cloud.
        const BY_CHANCE: f64 = 0.01;
        for _ in 0..MOST_ROUNDS {
            if self.k < self.most || self.share_on_lines() <= BY_CHANCE {
                break;
            }
            let is_on_line = self.map_members(progress, |node| self.is_on_a_line(node))?;
            self.halve(&is_on_line);
            self.search_again(progress)?;
        }
        self.follow_chains();
        Ok(())
    }

    /// Each point on a line that is still a member makes a follower of its nearest.
    fn halve(&mut self, is_on_line: &[bool]) {
        let mut is_followed = vec![false; self.len()];
        for node in 0..self.len() as u32 {
            if !is_on_line[node as usize] || !self.is_member(node) {
                continue;
            }
            let is_free = |other: u32| {
                self.is_member(other) && is_on_line[other as usize] && !is_followed[other as usize]
            };
            let others = self.list(node).iter().filter(|&&other| other != node);
            if let Some(&other) = others.take(2).find(|&&other| is_free(other)) {
                self.roles[other as usize] = Role::Follower(node);
                is_followed[node as usize] = true;
            }
        }
    }

    /// A role may name a node that has since become a stray or a follower itself. Such chains are
    /// followed until they reach a member.
    /// A copy of a follower stays with it.
    pub(super) fn follow_chains(&mut self) {
        for node in 0..self.len() {
            loop {
                let role = self.roles[node];
                let (Role::Copy(nearest) | Role::Follower(nearest) | Role::Stray(nearest)) = role
                else {
                    break;
                };
                self.roles[node] = match (role, self.roles[nearest as usize]) {
                    (_, Role::Stray(next)) => Role::Stray(next),
                    (Role::Follower(_), Role::Follower(next)) => Role::Follower(next),
                    _ => break,
                };
            }
        }
    }

    /// Finds `most` neighbours for each member, if it has fewer.
    pub(super) fn look_further(&mut self, most: usize, progress: &Progress) -> Result<()> {
        if most <= self.most {
            return Ok(());
        }
        self.most = most;
        self.lists = vec![0; self.len() * most];
        self.search_again(progress)
    }

    fn search_again(&mut self, progress: &Progress) -> Result<()> {
        let members = self.members();
        let coordinate = |(row, axis): (usize, usize)| self.position(members[row])[axis];
        let points = Array2::from_shape_fn((members.len(), 3), coordinate);
        let space = Space::new(points, Metric::Euclidean, progress)?;
        let found = space.nearest(self.most, progress)?;
        let member_at = |node: u32| members[space.numbering.point(node)];
        self.k = found.k;
        for node in 0..members.len() as u32 {
            let list = &mut self.lists[member_at(node) as usize * found.k..][..found.k];
            for (slot, &other) in list.iter_mut().zip(found.list(node)) {
                *slot = member_at(other);
            }
        }
        Ok(())
    }

    pub(super) fn strays_and_copies(&self) -> Vec<StrayOrCopy> {
        let mut found = Vec::new();
        for (node, &role) in (0..).zip(&self.roles) {
            if let Role::Copy(nearest) | Role::Stray(nearest) = role {
                found.push(StrayOrCopy {
                    node,
                    nearest,
                    is_stray: matches!(role, Role::Stray(_)),
                });
            }
        }
        found
    }
}
