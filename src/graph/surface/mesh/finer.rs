//! Large triangles cut small, for what is known or decided inside them.

use crate::graph::{Waypoint, lower_first};
use glam::{DVec2, DVec3};
use std::collections::HashMap;

/// In the cloud's radii. About half the step between isolines.
const LONGEST_SIDE: f64 = 0.04;
/// A longer side reaches a far stray, and would take no end of pieces.
const LONGEST_TO_CUT: f64 = 4.0;
const MOST_NEW_TRIANGLES: usize = 200_000;

pub(crate) struct FinerFaces {
    /// The given vertices first.
    pub(crate) positions: Vec<DVec3>,
    /// Where each further vertex lies among the given ones.
    pub(crate) places: Vec<Waypoint>,
    pub(crate) triangles: Vec<[u32; 3]>,
    middles: HashMap<[u32; 2], u32>,
    radius: f64,
}

#[derive(Clone, Copy)]
struct Piece {
    /// The given triangle that it is part of, and where its corners are in that.
    of: [u32; 3],
    shares: [DVec2; 3],
    corners: [u32; 3],
}

impl FinerFaces {
    /// `None` if the triangles are small already, for a cloud of this `radius`.
    pub(crate) fn of(positions: Vec<DVec3>, triangles: &[[u32; 3]], radius: f64) -> Option<Self> {
        let mut finer = Self {
            positions,
            places: Vec::new(),
            triangles: Vec::new(),
            middles: HashMap::new(),
            radius,
        };
        let (large, small): (Vec<_>, _) = triangles
            .iter()
            .partition(|&&corners| finer.side_to_cut(corners, LONGEST_SIDE).is_some());
        large.first()?;
        finer.triangles = small;
        let whole = |corners: [u32; 3]| Piece {
            of: corners,
            corners,
            shares: [DVec2::ZERO, DVec2::X, DVec2::Y],
        };
        let mut pieces = Vec::from_iter(large.into_iter().map(whole));
        // Whether a side is halved depends on that side alone, so neighbours stay joined.
        let mut longest = 2.0;
        while longest > LONGEST_SIDE && 2 * finer.places.len() < MOST_NEW_TRIANGLES / 4 {
            longest = LONGEST_SIDE.max(longest / 2.0);
            for piece in std::mem::take(&mut pieces) {
                finer.cut(piece, longest, &mut pieces);
            }
        }
        finer
            .triangles
            .extend(pieces.iter().map(|piece| piece.corners));
        Some(finer)
    }

    fn side_to_cut(&self, corners: [u32; 3], longest: f64) -> Option<[usize; 2]> {
        let position = |corner: usize| self.positions[corners[corner] as usize];
        let length = |[a, b]: [usize; 2]| position(a).distance(position(b)) / self.radius;
        let sides = [[0, 1], [1, 2], [2, 0]].into_iter();
        let side = sides.max_by(|&a, &b| length(a).total_cmp(&length(b)));
        side.filter(|&side| (longest..LONGEST_TO_CUT).contains(&length(side)))
    }

    /// Halves its longest side, until none is longer than `longest`.
    fn cut(&mut self, piece: Piece, longest: f64, pieces: &mut Vec<Piece>) {
        let Some([a, b]) = self.side_to_cut(piece.corners, longest) else {
            return pieces.push(piece);
        };
        let share = piece.shares[a].midpoint(piece.shares[b]);
        let ends = lower_first([piece.corners[a], piece.corners[b]]);
        let [from, to] = ends.map(|end| self.positions[end as usize]);
        let middle = *self.middles.entry(ends).or_insert_with(|| {
            let of = piece.of.map(|corner| corner as usize);
            self.places.push(Waypoint::within(of, share.into()));
            self.positions.push(from.midpoint(to));
            self.positions.len() as u32 - 1
        });
        for replaced in [a, b] {
            let mut half = piece;
            (half.corners[replaced], half.shares[replaced]) = (middle, share);
            self.cut(half, longest, pieces);
        }
    }
}
