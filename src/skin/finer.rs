//! A mesh's skin with its large triangles cut small, for values that are known inside them.

use super::links::Links;
use super::surface::Skin;
use crate::graph::{Waypoint, lower_first};
use glam::{Vec2, Vec3};
use std::collections::HashMap;
use std::sync::Arc;

/// In the cloud's radii. About half the step between isolines.
const LONGEST_SIDE: f32 = 0.04;
const MOST_NEW_TRIANGLES: usize = 200_000;

pub(crate) struct FinerSkin {
    pub(crate) skin: Arc<Skin>,
    /// Where each vertex is that comes after the mesh's own.
    pub(crate) places: Vec<Waypoint>,
}

impl Skin {
    /// `None` if the triangles are small already, or are not the cloud's own.
    pub(crate) fn finer(&self) -> Option<FinerSkin> {
        let mut cutter = Cutter {
            coarse: self,
            positions: self.positions.clone(),
            places: Vec::new(),
            middles: HashMap::new(),
        };
        let whole = |&corners: &[u32; 3]| Piece {
            of: corners,
            corners,
            shares: [Vec2::ZERO, Vec2::X, Vec2::Y],
        };
        let mut pieces = Vec::from_iter(
            self.triangles
                .iter()
                .filter(|_| self.has_own_faces)
                .map(whole),
        );
        // Whether a side is halved depends on that side alone, so neighbours stay joined.
        let mut longest = 2.0;
        while longest > LONGEST_SIDE && 2 * cutter.places.len() < MOST_NEW_TRIANGLES / 4 {
            longest = LONGEST_SIDE.max(longest / 2.0);
            for piece in std::mem::take(&mut pieces) {
                cutter.cut(piece, longest, &mut pieces);
            }
        }
        cutter.places.first()?;
        Some(cutter.finish(pieces.iter().map(|piece| piece.corners).collect()))
    }
}

#[derive(Clone, Copy)]
struct Piece {
    /// The mesh's triangle that it is part of, and where its corners are in that.
    of: [u32; 3],
    shares: [Vec2; 3],
    corners: [u32; 3],
}

struct Cutter<'a> {
    coarse: &'a Skin,
    positions: Vec<[f32; 3]>,
    places: Vec<Waypoint>,
    middles: HashMap<[u32; 2], u32>,
}

impl Cutter<'_> {
    /// Halves its longest side, until none is longer than `longest`.
    fn cut(&mut self, piece: Piece, longest: f32, pieces: &mut Vec<Piece>) {
        let position = |corner: usize| Vec3::from(self.positions[piece.corners[corner] as usize]);
        let length = |[a, b]: [usize; 2]| position(a).distance(position(b));
        let sides = [[0, 1], [1, 2], [2, 0]].into_iter();
        let side = sides.max_by(|&a, &b| length(a).total_cmp(&length(b)));
        // A side that reaches a far stray would take no end of pieces.
        let is_to_be_cut = |&side: &[usize; 2]| (longest..4.0).contains(&length(side));
        let Some([a, b]) = side.filter(is_to_be_cut) else {
            return pieces.push(piece);
        };
        let (halfway, share) = (
            position(a).midpoint(position(b)),
            piece.shares[a].midpoint(piece.shares[b]),
        );
        let ends = lower_first([piece.corners[a], piece.corners[b]]);
        let middle = *self.middles.entry(ends).or_insert_with(|| {
            let of = piece.of.map(|corner| corner as usize);
            self.places
                .push(Waypoint::within(of, share.as_dvec2().into()));
            self.positions.push(halfway.into());
            self.positions.len() as u32 - 1
        });
        for replaced in [a, b] {
            let mut half = piece;
            (half.corners[replaced], half.shares[replaced]) = (middle, share);
            self.cut(half, longest, pieces);
        }
    }

    /// The new vertices are lit as the places that they stand at were.
    fn finish(self, triangles: Vec<[u32; 3]>) -> FinerSkin {
        let coarse = self.coarse;
        let (mut points, mut normals, mut openness) = (
            coarse.points.clone(),
            coarse.normals.clone(),
            coarse.openness.clone(),
        );
        for place in &self.places {
            points.push(place.main_corner() as u32);
            normals.push(
                place
                    .blend(|point| Vec3::from(coarse.normals[point]).as_dvec3())
                    .as_vec3()
                    .into(),
            );
            openness.push(
                place
                    .blend(|point| Vec2::from(coarse.openness[point]).as_dvec2())
                    .as_vec2()
                    .into(),
            );
        }
        let skin = Skin {
            points,
            normals,
            openness,
            links: Arc::new(Links::of_triangles(&self.positions, &triangles)),
            draft_triangles: super::draft::draft_triangles(&self.positions, &triangles),
            positions: self.positions,
            triangles,
            loose: coarse.loose.clone(),
            ..*coarse
        };
        FinerSkin {
            skin: Arc::new(skin),
            places: self.places,
        }
    }
}
