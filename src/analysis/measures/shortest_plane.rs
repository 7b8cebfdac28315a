//! The plane through a place in which the section is shortest.
//!
//! A plane that only touches a ball cuts nothing, so the least length is always 0 there. What is
//! wanted is where a loop of string through the place would come to rest: a least length among nearby
//! planes. Where the loop would slip off instead, it is held as square to the surface as it can be.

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
/// Of those, the best so many are tightened.
const TIGHTENED: usize = 2;
const MOST_STEPS: usize = 100;
/// A loop has slipped if it is flatter than this all round, as every slice off a box's corner is.
const FLATTEST_ALL_ROUND: f64 = 0.4;
/// Or if a third of it meets the surface at less than 45°, within a tenth of its length from the place.
const FLATTEST: f64 = 0.7;
const MOST_FLAT: f64 = 1.0 / 3.0;
const NEAR: f64 = 0.1;
/// A loop that has to be held, and is flatter than this, may be a wedge off the end of a beam.
const FLATTEST_TO_HOLD: f64 = 0.2;
/// In a bare cloud, a loop over fewer sides goes round a fold of its triangles.
const FEWEST_CROSSINGS: usize = 14;

pub(super) struct Search<'a> {
    pub(super) tiling: &'a Tiling,
    pub(super) triangle: u32,
    /// Inside that triangle.
    pub(super) origin: DVec3,
}

pub(super) struct Found {
    pub(super) normal: DVec3,
    /// It does not go squarely round anything.
    pub(super) is_aslant: bool,
}

/// What is made least. It is never below a cut's length.
#[derive(Clone, Copy)]
enum Cost {
    Length,
    /// The nearer a loop is to this flatness, the more it counts. So one that goes squarely round a
    /// box beats a shorter slice off its edge.
    Slant(f64),
}

impl Cost {
    fn of(self, cut: &Cut<'_>) -> f64 {
        // A gap counts a little more than the arc over it would, or the plane would lean to take it in.
        let length = cut.length + 4.0 * cut.in_gaps * (cut.in_gaps / cut.length).powi(2);
        match self {
            Self::Length => length,
            Self::Slant(flattest) => length / (1.0 - (cut.flatness() / flattest).powi(2)).max(0.0),
        }
    }
}

impl<'a> Search<'a> {
    /// `None` if no section closes. `outwards` is the surface's normal.
    pub(super) fn shortest(&self, outwards: DVec3, progress: &Progress) -> Result<Option<Found>> {
        // Every loop round a wide cone is flat.
        let mut limits = [FLATTEST_ALL_ROUND, FLATTEST].into_iter();
        let best = limits.find_map(|flattest| self.best(outwards, Cost::Slant(flattest), progress));
        progress.check()?;
        Ok(best.map(|(cut, cost)| Found {
            normal: cut.plane.normal,
            is_aslant: match cost {
                Cost::Length => cut.flatness() > FLATTEST_ALL_ROUND,
                Cost::Slant(_) => cut.flatness() > FLATTEST_TO_HOLD,
            },
        }))
    }

    /// With the cost that it has come to rest under.
    fn best(&self, outwards: DVec3, slant: Cost, progress: &Progress) -> Option<(Cut<'a>, Cost)> {
        let improved = |start: &Cut<'a>, cost: Cost, steps: [f64; 2]| {
            let cut = self.improved(start, cost, steps, progress);
            let holds = slant.of(&cut).is_finite() && !is_flat_at_the_place(&cut);
            holds.then_some((cut, cost))
        };
        let at_lean = |(lean, turns): (f64, usize)| {
            self.best_turn(outwards, lean.to_radians(), turns, slant, progress)
        };
        let mut starts: Vec<_> = LEANS.into_par_iter().filter_map(at_lean).collect();
        starts.sort_by(|a, b| slant.of(a).total_cmp(&slant.of(b)));
        let settled = |start: Cut<'a>| {
            improved(&start, Cost::Length, ROUGHLY)
                .or_else(|| improved(&start, slant, ROUGHLY))
                .unwrap_or((start, slant))
        };
        let found = starts.into_par_iter().take(TIGHTENED).map(settled);
        let (rough, cost) = found
            .filter(|(cut, _)| cut.has_few_gaps())
            .min_by(|(a, _), (b, _)| slant.of(a).total_cmp(&slant.of(b)))?;
        improved(&rough, cost, FINELY).or(Some((rough, cost)))
    }

    /// With its cost. `None` unless that is less than `most`.
    fn cut(&self, normal: DVec3, cost: Cost, most: f64) -> Option<(Cut<'a>, f64)> {
        let plane = Plane {
            origin: self.origin,
            normal: normal.normalize(),
        };
        let cut = Cut::new(self.tiling, plane, self.triangle, most)?;
        let is_a_flaw = self.tiling.is_of_points() && cut.crossings.len() < FEWEST_CROSSINGS;
        let own_cost = cost.of(&cut);
        (own_cost < most && !is_a_flaw).then_some((cut, own_cost))
    }

    fn best_turn(
        &self,
        outwards: DVec3,
        lean: f64,
        turns: usize,
        cost: Cost,
        progress: &Progress,
    ) -> Option<Cut<'a>> {
        let (east, north) = outwards.any_orthonormal_pair();
        let (mut best, mut least) = (None, f64::INFINITY);
        for turn in (0..turns).take_while(|_| !progress.is_cancelled()) {
            let (sine, cosine) = libm::sincos(PI * turn as f64 / turns as f64);
            let normal = cosine * east + sine * north + libm::tan(lean) * outwards;
            let better = self.cut(normal, cost, least);
            if let Some((cut, own_cost)) = better.filter(|(cut, _)| !is_flat_at_the_place(cut)) {
                (best, least) = (Some(cut), own_cost);
            }
        }
        best
    }

    /// Turned until no nearby plane costs less.
    fn improved(
        &self,
        start: &Cut<'a>,
        cost: Cost,
        [mut step, last_step]: [f64; 2],
        progress: &Progress,
    ) -> Cut<'a> {
        let (mut best, mut least) = (start.clone(), cost.of(start));
        for _ in 0..MOST_STEPS {
            let (normal, before) = (best.plane.normal, least);
            let (east, north) = normal.any_orthonormal_pair();
            for way in [east, north, east + north, east - north] {
                for sign in [1.0, -1.0] {
                    if let Some(better) = self.cut(normal + sign * step * way, cost, least) {
                        (best, least) = better;
                    }
                }
            }
            if least == before {
                step /= 2.0;
            }
            if step < last_step || progress.is_cancelled() {
                break;
            }
        }
        best
    }
}

fn is_flat_at_the_place(cut: &Cut<'_>) -> bool {
    cut.share_flatter_than(FLATTEST, NEAR * cut.length) > MOST_FLAT
}
