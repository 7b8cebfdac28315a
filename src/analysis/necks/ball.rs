//! The narrowest way through a small ball of the backbone.
//!
//! Within a sheet, the shell of a ball is one ring. Around a neck it falls into parts, one on each
//! side, and the fewest points that separate those are the neck's width.

use super::backbone::Backbone;
use super::flow::{Flow, Role, Side};
use crate::graph::root;

/// A ball stops growing at this many times the square of its hops, which holds five sheets. In a
/// social network it would otherwise hold everybody.
const MOST_NODES: usize = 15;
/// A ball finds what lies within this many hops of its centre.
const COVERED_HOPS: usize = 4;
const SHELL_HOPS: usize = 5;

/// A narrow place, by the edges of the backbone that cross it.
pub(super) struct Narrows {
    pub(super) edges: Vec<[u32; 2]>,
    /// How many points lie abreast there; 0 for a lone edge, which has no breadth at all.
    pub(super) width: usize,
}

/// Can be grown again and again. It numbers its nodes by their *places* in the order of reaching them.
pub(super) struct Ball {
    /// One more than each node's place; 0 outside the ball.
    places: Vec<u32>,
    nodes: Vec<u32>,
    /// The first place of the shell, and that of the shell's outermost layer.
    shell: usize,
    rim: usize,
    /// A union-find forest of the shell's connected parts.
    parents: Vec<u32>,
    widest: usize,
    inner_hops: usize,
}

impl Ball {
    pub(super) fn new(backbone: &Backbone, widest: usize) -> Self {
        Self {
            widest,
            // Far enough to close round a tube of that width, and to hold what the ball covers.
            inner_hops: (widest / 2).max(COVERED_HOPS) + 1,
            places: vec![0; backbone.len()],
            nodes: Vec::new(),
            shell: 0,
            rim: 0,
            parents: Vec::new(),
        }
    }

    /// Starts a ball, and gives the nodes that it answers for.
    pub(super) fn cover(&mut self, backbone: &Backbone, centre: u32) -> &[u32] {
        for node in self.nodes.drain(..) {
            self.places[node as usize] = 0;
        }
        self.parents.clear();
        self.rim = 0;
        self.shell = usize::MAX;
        self.enter(centre);
        for _ in 0..COVERED_HOPS {
            self.add_layer(backbone);
        }
        &self.nodes
    }

    /// The narrowest place near `centre` that parts two sides of its surroundings.
    pub(super) fn narrows(&mut self, backbone: &Backbone, centre: u32) -> Option<Narrows> {
        self.cover(backbone, centre);
        self.narrows_in_cover(backbone)
    }

    /// The same, straight after [`cover`](Self::cover).
    pub(super) fn narrows_in_cover(&mut self, backbone: &Backbone) -> Option<Narrows> {
        for _ in COVERED_HOPS..=self.inner_hops {
            self.add_layer(backbone);
        }
        self.shell = self.rim;
        let mut sides = Vec::new();
        // A thin shell is broken by chance. Once it is whole, a thicker one is too.
        for _ in 0..SHELL_HOPS {
            self.add_layer(backbone);
            sides = self.sides();
            if sides.len() < 2 {
                return None;
            }
        }
        let mut narrowest: Option<Narrows> = None;
        // Of two sides, the second has the same cut as the first.
        for &side in &sides[usize::from(sides.len() == 2)..] {
            let most = narrowest
                .as_ref()
                .map_or(self.widest, |found| found.width - 1);
            narrowest = self.cut_off(backbone, side, &sides, most).or(narrowest);
        }
        narrowest
    }

    /// The least cut between `side` and the other `sides`, if it has at most `most` points.
    fn cut_off(
        &mut self,
        backbone: &Backbone,
        side: u32,
        sides: &[u32],
        most: usize,
    ) -> Option<Narrows> {
        let role = |place: u32| match root(&mut self.parents, place) {
            part if part == side => Role::Start,
            part if sides.contains(&part) => Role::Goal,
            _ => Role::Between,
        };
        let roles: Vec<Role> = (0..self.nodes.len() as u32).map(role).collect();
        let is_between = |place: u32| roles[place as usize] == Role::Between;
        let place_of = |node: u32| self.places[node as usize] - 1;
        let mut edges = Vec::new();
        for (place, &node) in (0..)
            .zip(&self.nodes)
            .filter(|&(place, _)| is_between(place))
        {
            let others = backbone.at(node).map(|(other, _)| place_of(other));
            let once = others.filter(|&other| place < other || !is_between(other));
            edges.extend(once.map(|other| [place, other]));
        }
        let mut cut = Flow::new(roles, &edges).least_cut(most)?;
        let mut abreast = self.nodes.clone();
        abreast.retain(|&node| cut[place_of(node) as usize] == Side::Cut);
        // Each of them stays with the side that holds it by more and shorter edges.
        for &node in &abreast {
            let hold = |side: Side| -> f64 {
                let edges = backbone.at(node);
                let to_side = edges.filter(|&(other, _)| cut[place_of(other) as usize] == side);
                to_side.map(|(_, length)| 1.0 / length).sum()
            };
            let is_near = hold(Side::Near) >= hold(Side::Far);
            cut[place_of(node) as usize] = if is_near { Side::Near } else { Side::Far };
        }
        let side_of = |node: u32| cut[place_of(node) as usize];
        let mut crossing = Vec::new();
        for &node in &abreast {
            for (other, _) in backbone.at(node) {
                if side_of(other) != side_of(node) && !crossing.contains(&[other, node]) {
                    crossing.push([node, other]);
                }
            }
        }
        Some(Narrows {
            edges: crossing,
            width: abreast.len(),
        })
    }

    fn enter(&mut self, node: u32) {
        self.parents.push(self.nodes.len() as u32);
        self.nodes.push(node);
        self.places[node as usize] = self.nodes.len() as u32;
    }

    /// Leaves the outermost layer empty if the ball has grown too large.
    fn add_layer(&mut self, backbone: &Backbone) {
        let layer = self.rim..self.nodes.len();
        self.rim = layer.end;
        for place in layer {
            let around = backbone.around(self.nodes[place]);
            if self.nodes.len() + around.len() > MOST_NODES * (self.inner_hops + SHELL_HOPS).pow(2)
            {
                self.rim = self.nodes.len();
                return;
            }
            for &other in around {
                if self.places[other as usize] == 0 {
                    self.enter(other);
                }
            }
            if place >= self.shell {
                self.join_within_shell(place, around);
            }
        }
    }

    fn join_within_shell(&mut self, place: usize, around: &[u32]) {
        let mut own = root(&mut self.parents, place as u32);
        for &other in around {
            // An edge to an earlier place has been seen from there.
            let other = self.places[other as usize] - 1;
            if other as usize > place {
                let theirs = root(&mut self.parents, other);
                self.parents[own.max(theirs) as usize] = own.min(theirs);
                own = own.min(theirs);
            }
        }
    }

    /// The parts of the shell that lead on outwards, by their roots.
    fn sides(&mut self) -> Vec<u32> {
        let rim = self.rim as u32..self.nodes.len() as u32;
        let mut sides: Vec<u32> = rim.map(|place| root(&mut self.parents, place)).collect();
        sides.sort_unstable();
        sides.dedup();
        sides
    }
}
