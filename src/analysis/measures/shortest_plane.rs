//! The plane through a place in which the section is shortest.
//!
//! A plane that only touches a ball cuts nothing, so the least length is always 0 there. What is
//! wanted is where a loop of string through the place would come to rest: a least length among nearby
//! planes. Where the loop would slip off instead, it is held square to the surface.

use super::cut::{Cut, Plane};
use super::tiling::Tiling;
use crate::{Progress, Result};
use glam::DVec3;
use rayon::prelude::*;
use std::f64::consts::PI;

/// The starts of the search: the degrees between the plane and the surface's normal, and how many ways
/// round that are tried.
const LEANS: [(f64, usize); 5] = [(0.0, 36), (15.0, 12), (-15.0, 12), (30.0, 12), (-30.0, 12)];
/// The first and the last step in radians: from each start, and then from the best.
const ROUGHLY: [f64; 2] = [0.1, 0.02];
const FINELY: [f64; 2] = [0.012, 0.001];
const MOST_STEPS: usize = 100;
/// A loop has slipped if it lies as flat all round as one round a box's corner does.
const FLATTEST_ALL_ROUND: f64 = 0.55;
/// Or if it meets the surface at less than 45°, within this share of its length from the place.
const FLATTEST: f64 = 0.7;
const NEAR: f64 = 0.1;
/// In a bare cloud, a loop over fewer sides goes round a fold of its triangles.
const FEWEST_CROSSINGS: usize = 14;

pub(super) struct Search<'a> {
    pub(super) tiling: &'a Tiling,
    pub(super) triangle: u32,
    /// Inside that triangle.
    pub(super) origin: DVec3,
}

impl<'a> Search<'a> {
    /// `None` if no section closes. `outwards` is the surface's normal.
    pub(super) fn shortest(&self, outwards: DVec3, progress: &Progress) -> Result<Option<Cut<'a>>> {
        // With whether it came to rest by itself.
        let from_lean = |(lean, turns): (f64, usize)| {
            let start = self.best_turn(outwards, lean.to_radians(), turns, progress)?;
            match self.tightened(&start, ROUGHLY, progress) {
                Some(at_rest) => Some((at_rest, true)),
                None => (lean == 0.0 && start.flatness(f64::INFINITY) < FLATTEST)
                    .then_some((start, false)),
            }
        };
        let mut found: Vec<_> = LEANS.into_par_iter().filter_map(from_lean).collect();
        found.retain(|(cut, _)| cut.has_few_gaps());
        let best = match found
            .into_iter()
            .min_by(|a, b| cost(&a.0).total_cmp(&cost(&b.0)))
        {
            Some((cut, true)) => self.tightened(&cut, FINELY, progress).or(Some(cut)),
            held => held.map(|(cut, _)| cut),
        };
        progress.check()?;
        Ok(best)
    }

    /// `None` unless it costs less than `most`.
    fn cut(&self, normal: DVec3, most: f64) -> Option<Cut<'a>> {
        let plane = Plane {
            origin: self.origin,
            normal: normal.normalize(),
        };
        let cut = Cut::new(self.tiling, plane, self.triangle, most)?;
        let is_a_flaw = self.tiling.is_of_points() && cut.crossings.len() < FEWEST_CROSSINGS;
        (cost(&cut) < most && !is_a_flaw).then_some(cut)
    }

    fn best_turn(
        &self,
        outwards: DVec3,
        lean: f64,
        turns: usize,
        progress: &Progress,
    ) -> Option<Cut<'a>> {
        let (east, north) = outwards.any_orthonormal_pair();
        let mut best = None;
        for turn in (0..turns).take_while(|_| !progress.is_cancelled()) {
            let (sine, cosine) = libm::sincos(PI * turn as f64 / turns as f64);
            let normal = cosine * east + sine * north + libm::tan(lean) * outwards;
            best = self
                .cut(normal, best.as_ref().map_or(f64::INFINITY, cost))
                .or(best);
        }
        best
    }

    /// `None` if it slips off.
    fn tightened(
        &self,
        start: &Cut<'a>,
        [mut step, last_step]: [f64; 2],
        progress: &Progress,
    ) -> Option<Cut<'a>> {
        let mut best = start.clone();
        for _ in 0..MOST_STEPS {
            let normal = best.plane.normal;
            let (east, north) = normal.any_orthonormal_pair();
            let before = cost(&best);
            for way in [east, north, east + north, east - north] {
                for sign in [1.0, -1.0] {
                    best = self
                        .cut(normal + sign * step * way, cost(&best))
                        .unwrap_or(best);
                }
            }
            if cost(&best) == before {
                step /= 2.0;
            }
            if step < last_step || progress.is_cancelled() {
                break;
            }
        }
        (!has_slipped(&best)).then_some(best)
    }
}

fn has_slipped(cut: &Cut<'_>) -> bool {
    cut.flatness(f64::INFINITY) > FLATTEST_ALL_ROUND || cut.flatness(NEAR * cut.length) > FLATTEST
}

/// A gap counts a little more than the arc over it would, or the plane would lean to take it in.
fn cost(cut: &Cut<'_>) -> f64 {
    cut.length + 4.0 * cut.in_gaps * (cut.in_gaps / cut.length).powi(2)
}
