//! Which narrow places are necks: those with a way round that is much longer, and clearly wider.

use super::backbone::{Backbone, Edges};
use super::ball::Narrows;
use super::narrows::GAP;
use super::pieces::Pieces;
use super::ways_round::{ordinary_steps, way_round};
use crate::graph::Graph;
use crate::{Progress, Result};

/// A long way round takes this many usual edges, and as many again for each spacing of the width.
pub(super) const STEPS_PER_WIDTH: f64 = 5.0;
/// It is also this many times as long as the way through.
const MUCH_LONGER: f64 = 2.0;

/// The widest place that is not clearly wider than one of this `width`.
pub(super) fn about_as_wide(width: usize) -> usize {
    2 * width + 1
}

/// Opens the closed `narrows` again, the widest first, but for the necks. Those are given back.
pub(super) fn keep_necks(
    graph: &Graph,
    all: &Edges<'_>,
    backbone: &mut Backbone,
    mut narrows: Vec<Narrows>,
    widest: usize,
    progress: &Progress,
) -> Result<Vec<Narrows>> {
    if narrows.is_empty() {
        return Ok(narrows);
    }
    let length = |narrows: &Narrows| backbone.length(narrows.edges[0]).unwrap_or(0.0);
    narrows.sort_by(|a, b| b.width.cmp(&a.width).then(length(a).total_cmp(&length(b))));
    let mut judge = Judge {
        graph,
        all,
        pieces: Pieces::of(backbone, progress)?,
        ordinary_steps: ordinary_steps(all, backbone),
        backbone,
        widest,
    };
    for place in &mut narrows {
        progress.check()?;
        judge.open_unless_a_neck(place);
    }
    // Each edge that is opened may give others a short way round.
    loop {
        narrows.retain(|place| !place.edges.is_empty());
        let mut has_opened = false;
        for place in &mut narrows {
            progress.check()?;
            has_opened |= judge.open_where(place, |judge, ends, width| {
                judge.has_a_short_way_round(ends, width)
            });
        }
        if !has_opened {
            return Ok(narrows);
        }
    }
}

struct Judge<'a> {
    graph: &'a Graph,
    all: &'a Edges<'a>,
    backbone: &'a mut Backbone,
    pieces: Pieces,
    widest: usize,
    /// A way round of this many usual edges is nothing special in this graph.
    ordinary_steps: f64,
}

impl Judge<'_> {
    fn open_unless_a_neck(&mut self, place: &mut Narrows) {
        let may_be_a_neck = place.width <= self.widest && !self.is_a_tube(place);
        self.pieces
            .join_where_wider_than(about_as_wide(place.width));
        self.open_where(place, |judge, ends, width| {
            !may_be_a_neck
                || !judge.pieces.are_connected(ends)
                || (width > 0 && !judge.pieces.are_joined_by_a_body(ends))
                || judge.has_a_short_way_round(ends, width)
        });
    }

    /// Leaves in `place` the edges that stay closed, and tells whether any did not.
    fn open_where(
        &mut self,
        place: &mut Narrows,
        is_real: impl Fn(&mut Self, [u32; 2], usize) -> bool,
    ) -> bool {
        let before = place.edges.len();
        while let Some(found) = place
            .edges
            .iter()
            .position(|&ends| is_real(self, ends, place.width))
        {
            let ends = place.edges.remove(found);
            self.backbone.open(ends);
            self.pieces.open(ends, place.width);
        }
        place.edges.len() < before
    }

    /// Faces that close all round are no accident, however few they are.
    fn is_a_tube(&self, place: &Narrows) -> bool {
        self.graph.mesh().is_some_and(|mesh| {
            let mut ends = place.edges.iter().flatten();
            ends.all(|&node| mesh.surrounds(node))
                && place
                    .edges
                    .iter()
                    .any(|&ends| mesh.side_between(ends).is_some())
        })
    }

    fn has_a_short_way_round(&self, ends: [u32; 2], width: usize) -> bool {
        let usual = ends.map(|node| self.all.usual_length(node));
        let around = ends.map(|node| self.all.usual_length_around(node));
        let steps = usual.into_iter().chain(around).flatten();
        let step = steps.reduce(f64::min).unwrap_or(0.0);
        let mut short = step
            * self
                .ordinary_steps
                .max(STEPS_PER_WIDTH * (width + 1) as f64);
        // A long road is no short cut. But a lone edge between two places claims that they are
        // neighbours, however far apart they are, and so does a stray's.
        let has_a_stray = usual.into_iter().flatten().any(|own| own > GAP * step);
        if (width > 0 && !has_a_stray) || self.graph.has_given_lengths() {
            short = short.max(MUCH_LONGER * self.backbone.length(ends).unwrap_or(0.0));
        }
        way_round(self.backbone, ends, short).is_some()
    }
}
