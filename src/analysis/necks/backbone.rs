//! The edges that no shorter ones stand in for: about four a point on a surface, however many
//! neighbours the graph has. So a hop along one is about a point spacing.

use crate::graph::{Graph, Rows, node_blocks};
use crate::numeric::quantile;
use crate::{Progress, Result};
use rayon::prelude::*;
use std::borrow::Cow;
use std::ops::Range;

/// How many nodes one parallel task takes.
pub(super) const BLOCK: usize = 8192;
/// An edge is *lone* if its ends have less than one in this many of their neighbours in common.
const FEW_IN_COMMON: usize = 10;
/// Lone edges stand out only where this share of the points has other ones. On roads few have.
const MOSTLY_IN_TRIANGLES: f64 = 0.8;
/// A hub with more neighbours keeps all its edges, or it would cost the square of their number.
const MOST_NEIGHBOURS: usize = 2000;

/// All of a graph's edges in both directions, each with its length, or else its cost.
pub(super) struct Edges<'a> {
    pub(super) rows: Cow<'a, Rows>,
    pub(super) lengths: Cow<'a, [f64]>,
}

impl<'a> Edges<'a> {
    /// `graph` must be [merged](Graph::merged).
    pub(super) fn of(graph: &'a Graph, progress: &Progress) -> Result<Self> {
        let rows = graph.outgoing();
        let lengths = if graph.check_lengths().is_ok() {
            Cow::Borrowed(graph.lengths(progress)?)
        } else {
            Cow::Owned(rows.inverse_weights())
        };
        let rows = Cow::Borrowed(rows);
        let edges = Self { rows, lengths };
        Ok(if graph.is_undirected() {
            edges
        } else {
            edges.both_ways()
        })
    }

    fn both_ways(&self) -> Self {
        let mut lists = vec![Vec::new(); self.len()];
        for node in 0..self.len() as u32 {
            for (other, length) in self.at(node) {
                lists[node as usize].push((other, length));
                lists[other as usize].push((node, length));
            }
        }
        let mut both_ways = Self::empty();
        for mut list in lists {
            list.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
            list.dedup_by_key(|(other, _)| *other);
            both_ways.push_row(list);
        }
        both_ways
    }

    fn empty() -> Self {
        Self {
            rows: Cow::Owned(Rows::empty(false)),
            lengths: Cow::Owned(Vec::new()),
        }
    }

    fn push_row(&mut self, row: impl IntoIterator<Item = (u32, f64)>) {
        let rows = self.rows.to_mut();
        let lengths = self.lengths.to_mut();
        for (other, length) in row {
            rows.push(other, 1.0);
            lengths.push(length);
        }
        rows.end_row();
    }

    pub(super) fn len(&self) -> usize {
        self.rows.len()
    }

    /// That of a middling edge of `node`: about two point spacings on a surface, however many
    /// neighbours it has. `None` for a stray or a copy, whose edges have no length.
    pub(super) fn usual_length(&self, node: u32) -> Option<f64> {
        const HIGHEST_RANK: usize = 10;
        let mut lengths = self.lengths[self.rows.span(node)].to_vec();
        let rank = (lengths.len().checked_sub(1)? / 2).min(HIGHEST_RANK);
        let (_, &mut length, _) = lengths.select_nth_unstable_by(rank, f64::total_cmp);
        (length > 0.0).then_some(length)
    }

    /// That of a middling neighbour, which tells the spacing of the surface even at a stray.
    pub(super) fn usual_length_around(&self, node: u32) -> Option<f64> {
        const POLLED: usize = 9;
        let neighbours = self.at(node);
        let stride = (neighbours.len() / POLLED).max(1);
        let poll = neighbours.step_by(stride);
        let mut lengths: Vec<f64> = poll
            .filter_map(|(other, _)| self.usual_length(other))
            .collect();
        quantile(&mut lengths, 0.5)
    }

    /// The other end and the length of each edge of `node`.
    #[inline(always)]
    pub(super) fn at(&self, node: u32) -> impl ExactSizeIterator<Item = (u32, f64)> + '_ {
        let span = self.rows.span(node);
        let targets = self.rows.targets[span.clone()].iter().copied();
        targets.zip(self.lengths[span].iter().copied())
    }
}

/// Whether two edges that meet at a third point stand in for the edge of this `length` between their
/// other ends. In the plane, that point then lies in the circle on the edge, as in a Gabriel graph.
#[inline(always)]
pub(super) fn stand_in([first, second]: [f64; 2], length: f64) -> bool {
    first * first + second * second < length * length
}

pub(super) struct Backbone {
    edges: Edges<'static>,
    /// The edges' targets, but that one which is *closed*, being in question, leads back to its start.
    open_targets: Vec<u32>,
    /// Whether lone edges are the rule, as among roads.
    pub(super) is_loosely_knit: bool,
    /// None if so.
    pub(super) lone_edges: Vec<[u32; 2]>,
}

impl Backbone {
    pub(super) fn of(all: &Edges<'_>, progress: &Progress) -> Result<Self> {
        let picks: Vec<Picks> = node_blocks(all.len(), BLOCK)
            .map(|nodes| Picks::of(all, nodes, progress))
            .collect::<Result<_>>()?;
        let picked_by = |node: u32| picks[node as usize / BLOCK].edges.at(node % BLOCK as u32);
        let mutual = |nodes: Range<u32>| {
            let mut edges = Edges::empty();
            for node in nodes {
                let is_mutual = |&(other, _): &(u32, f64)| {
                    let mut theirs = picked_by(other);
                    theirs.len() > MOST_NEIGHBOURS || theirs.any(|(end, _)| end == node)
                };
                edges.push_row(picked_by(node).filter(is_mutual));
            }
            edges
        };
        let mut edges = Edges::empty();
        let blocks: Vec<_> = node_blocks(all.len(), BLOCK).map(mutual).collect();
        for block in blocks {
            edges.rows.to_mut().append(block.rows.into_owned());
            edges.lengths.to_mut().extend(&*block.lengths);
        }
        let in_no_triangle: usize = picks.iter().map(|block| block.in_no_triangle).sum();
        let mut lone_edges = Vec::new();
        let is_loosely_knit =
            in_no_triangle as f64 > (1.0 - MOSTLY_IN_TRIANGLES) * all.len() as f64;
        if !is_loosely_knit {
            lone_edges.extend(picks.iter().flat_map(|block| &block.lone_edges));
        }
        Ok(Self {
            open_targets: edges.rows.targets.clone(),
            edges,
            is_loosely_knit,
            lone_edges,
        })
    }

    pub(super) fn len(&self) -> usize {
        self.edges.len()
    }

    /// Where the open edges of `node` lead, with `node` itself for each closed one.
    #[inline(always)]
    pub(super) fn around(&self, node: u32) -> &[u32] {
        &self.open_targets[self.edges.rows.span(node)]
    }

    /// The other end and the length of each open edge of `node`.
    pub(super) fn at(&self, node: u32) -> impl Iterator<Item = (u32, f64)> + '_ {
        let edges = self.edges.at(node).zip(self.around(node));
        edges.filter_map(move |(edge, &target)| (target != node).then_some(edge))
    }

    /// That of an open or a closed edge, if there is one.
    pub(super) fn length(&self, [from, to]: [u32; 2]) -> Option<f64> {
        Some(self.edges.lengths[self.edges.rows.find(from, to)?])
    }

    pub(super) fn close(&mut self, ends: [u32; 2]) {
        self.set_closed(ends, true);
    }

    pub(super) fn open(&mut self, ends: [u32; 2]) {
        self.set_closed(ends, false);
    }

    fn set_closed(&mut self, [a, b]: [u32; 2], is_closed: bool) {
        for [from, to] in [[a, b], [b, a]] {
            if let Some(edge) = self.edges.rows.find(from, to) {
                self.open_targets[edge] = if is_closed { from } else { to };
            }
        }
    }
}

/// The edges for which a block's nodes found nothing to stand in.
struct Picks {
    /// One row for each of those nodes.
    edges: Edges<'static>,
    lone_edges: Vec<[u32; 2]>,
    /// How many of the nodes have several edges, all of them lone.
    in_no_triangle: usize,
}

impl Picks {
    fn of(all: &Edges<'_>, nodes: Range<u32>, progress: &Progress) -> Result<Self> {
        let mut picks = Self {
            edges: Edges::empty(),
            lone_edges: Vec::new(),
            in_no_triangle: 0,
        };
        let mut picker = Picker {
            places: vec![0; all.len()],
            ..Picker::default()
        };
        for node in nodes.clone() {
            progress.check()?;
            picker.pick(all, node);
            picks.edges.push_row(picker.picked.iter().copied());
            let upwards = picker.lone.iter().filter(|&&other| node < other);
            picks.lone_edges.extend(upwards.map(|&other| [node, other]));
            let degree = all.at(node).len();
            picks.in_no_triangle += usize::from(degree > 1 && picker.lone.len() == degree);
        }
        progress.advance(nodes.len())?;
        Ok(picks)
    }
}

/// Picks one node's edges.
#[derive(Default)]
struct Picker {
    /// Each node's place in the lists below. Place 0 stands for all that are no neighbours.
    places: Vec<u32>,
    lengths: Vec<f64>,
    is_decided: Vec<bool>,
    undecided: Vec<usize>,
    picked: Vec<(u32, f64)>,
    /// The neighbours to which the node has a lone edge.
    lone: Vec<u32>,
}

impl Picker {
    /// The shortest edge is picked, and rules out those that it helps to stand in for; and so on.
    fn pick(&mut self, all: &Edges<'_>, node: u32) {
        let neighbours = &all.rows.targets[all.rows.span(node)];
        self.picked.clear();
        self.lone.clear();
        if neighbours.len() > MOST_NEIGHBOURS {
            return self.picked.extend(all.at(node));
        }
        self.lengths.clear();
        self.lengths.push(0.0);
        for (other, length) in all.at(node) {
            self.places[other as usize] = self.lengths.len() as u32;
            self.lengths.push(length);
        }
        self.is_decided.clear();
        self.is_decided.resize(self.lengths.len(), false);
        self.undecided.extend(1..self.lengths.len());
        while let Some(place) = self.shortest_undecided() {
            let (other, first) = (neighbours[place - 1], self.lengths[place]);
            self.is_decided[place] = true;
            self.picked.push((other, first));
            let degree = all.at(other).len();
            if degree > MOST_NEIGHBOURS {
                continue;
            }
            let enough = degree.min(neighbours.len()).div_ceil(FEW_IN_COMMON);
            let in_common = match self.undecided.len() {
                // The last has none left to rule out.
                1 => self.count_in_common(all.at(other), enough),
                _ => self.rule_out(first, all.at(other)),
            };
            if in_common < enough {
                self.lone.push(other);
            }
        }
        for &other in neighbours {
            self.places[other as usize] = 0;
        }
    }

    /// Forgets the decided on the way. It has no branches, which would often be mispredicted.
    #[inline(always)]
    fn shortest_undecided(&mut self) -> Option<usize> {
        let (lengths, is_decided) = (&self.lengths[..], &self.is_decided[..]);
        let undecided = &mut self.undecided[..];
        let mut kept = 0;
        for slot in 0..undecided.len() {
            let place = undecided[slot];
            undecided[kept] = place;
            kept += usize::from(!is_decided[place]);
        }
        self.undecided.truncate(kept);
        // Lengths are not negative, so their bits are in the same order as they are.
        let mut shortest = (u64::MAX, 0);
        for &place in &self.undecided {
            let own = (lengths[place].to_bits(), place);
            shortest = std::hint::select_unpredictable(own.0 < shortest.0, own, shortest);
        }
        (kept > 0).then_some(shortest.1)
    }

    /// How many `onward` edges lead to a neighbour, up to `enough`.
    fn count_in_common(&self, onward: impl Iterator<Item = (u32, f64)>, enough: usize) -> usize {
        let to_neighbours = onward.filter(|&(third, _)| self.places[third as usize] != 0);
        to_neighbours.take(enough).count()
    }

    /// Gives how many `onward` edges lead to a neighbour.
    #[inline(always)]
    fn rule_out(&mut self, first: f64, onward: impl Iterator<Item = (u32, f64)>) -> usize {
        let (places, lengths) = (&self.places[..], &self.lengths[..]);
        let is_decided = &mut self.is_decided[..];
        let mut met = 0;
        for (third, second) in onward {
            let place = places[third as usize] as usize;
            met += usize::from(place != 0);
            // Place 0 takes the other answers, since a branch would often be mispredicted.
            is_decided[place * usize::from(stand_in([first, second], lengths[place]))] = true;
        }
        met
    }
}
