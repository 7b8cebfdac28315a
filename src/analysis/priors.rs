//! Shifts of the classes' costs that give each class a wanted share of the points.
//!
//! This is a transport problem with few destinations. Points move one at a time along the cheapest
//! chain of classes from one with too many to one with too few, which ends exactly. The same search
//! on a sample gives a start so close that few points have to move.

use super::cycles::least_mean_cycle;
use crate::{Progress, Result};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

const SAMPLE_STEP: usize = 7;
const SMALLEST_SAMPLE: usize = 200;

/// `costs` has one column per class. A point's class is the one with the least cost plus shift.
pub(super) fn shifts(costs: &[&[f64]], shares: &[f64], progress: &Progress) -> Result<Vec<f64>> {
    let reached: Vec<u32> = (0..costs[0].len() as u32)
        .filter(|&point| {
            costs
                .iter()
                .any(|costs| costs[point as usize] < f64::INFINITY)
        })
        .collect();
    shifts_among(costs, &reached, shares, progress)
}

fn shifts_among(
    costs: &[&[f64]],
    points: &[u32],
    shares: &[f64],
    progress: &Progress,
) -> Result<Vec<f64>> {
    let start = if points.len() > SAMPLE_STEP * SMALLEST_SAMPLE {
        shifts_among(
            costs,
            &points
                .iter()
                .copied()
                .step_by(SAMPLE_STEP)
                .collect::<Vec<_>>(),
            shares,
            progress,
        )?
    } else {
        vec![0.0; costs.len()]
    };
    let mut transport = Transport::new(costs, points, start, &whole_shares(shares, points.len()));
    while transport.move_one() {
        progress.check()?;
    }
    Ok(transport.separating_shifts())
}

/// Counts that sum to `total`, each within one of its share.
fn whole_shares(shares: &[f64], total: usize) -> Vec<isize> {
    let exact: Vec<f64> = shares.iter().map(|share| share * total as f64).collect();
    let mut counts: Vec<isize> = exact.iter().map(|&exact| exact as isize).collect();
    let mut order: Vec<usize> = (0..shares.len()).collect();
    order.sort_by(|&a, &b| exact[b].fract().total_cmp(&exact[a].fract()));
    let left = total.saturating_sub(counts.iter().sum::<isize>() as usize);
    order
        .iter()
        .take(left)
        .for_each(|&class| counts[class] += 1);
    counts
}

/// A number as an integer of the same order.
fn sortable(number: f64) -> i64 {
    let bits = number.to_bits() as i64;
    bits ^ ((bits >> 63) as u64 >> 1) as i64
}

struct Transport<'a> {
    costs: &'a [&'a [f64]],
    class_of: Vec<usize>,
    shifts: Vec<f64>,
    surplus: Vec<isize>,
    /// For each pair of classes, the points of the first by what moving to the second costs. Some may have left since.
    movers: Vec<BinaryHeap<Reverse<(i64, u32)>>>,
}

impl<'a> Transport<'a> {
    fn new(costs: &'a [&'a [f64]], points: &[u32], shifts: Vec<f64>, wanted: &[isize]) -> Self {
        let classes = costs.len();
        let (mut class_of, mut members) = (vec![0; costs[0].len()], vec![Vec::new(); classes]);
        for &point in points {
            let offers = costs
                .iter()
                .zip(&shifts)
                .map(|(costs, shift)| costs[point as usize] + shift)
                .enumerate();
            let best = offers
                .fold((0, f64::INFINITY), |best, offer| {
                    if offer.1 < best.1 { offer } else { best }
                })
                .0;
            class_of[point as usize] = best;
            members[best].push(point);
        }
        let heap = |pair: usize| {
            members[pair / classes]
                .iter()
                .filter_map(|&point| Self::entry(costs, point, pair / classes, pair % classes))
                .collect()
        };
        let surplus = members
            .iter()
            .zip(wanted)
            .map(|(members, wanted)| members.len() as isize - wanted)
            .collect();
        Self {
            costs,
            class_of,
            shifts,
            surplus,
            movers: (0..classes * classes).map(heap).collect(),
        }
    }

    #[inline]
    fn entry(costs: &[&[f64]], point: u32, from: usize, to: usize) -> Option<Reverse<(i64, u32)>> {
        let price = costs[to][point as usize] - costs[from][point as usize];
        (from != to && price.is_finite()).then(|| Reverse((sortable(price), point)))
    }

    /// The point that is cheapest to move between two classes, and its price without shifts.
    fn cheapest(&mut self, from: usize, to: usize) -> Option<(u32, f64)> {
        let heap = &mut self.movers[from * self.costs.len() + to];
        while self.class_of[heap.peek()?.0.1 as usize] != from {
            heap.pop();
        }
        heap.peek().map(|&Reverse((_, point))| {
            (
                point,
                self.costs[to][point as usize] - self.costs[from][point as usize],
            )
        })
    }

    /// Dijkstra over the classes. False when no class with too many can reach one with too few.
    fn move_one(&mut self) -> bool {
        let classes = self.costs.len();
        let mut distance: Vec<f64> = self
            .surplus
            .iter()
            .map(|&surplus| if surplus > 0 { 0.0 } else { f64::INFINITY })
            .collect();
        let (mut came_by, mut done) = (vec![None; classes], vec![false; classes]);
        let mut end = loop {
            let open = (0..classes).filter(|&class| !done[class] && distance[class].is_finite());
            let Some(from) = open.min_by(|&a, &b| distance[a].total_cmp(&distance[b])) else {
                return false;
            };
            if self.surplus[from] < 0 {
                break from;
            }
            done[from] = true;
            for to in (0..classes).filter(|&to| !done[to]) {
                let Some((point, price)) = self.cheapest(from, to) else {
                    continue;
                };
                let offer = distance[from] + (price + self.shifts[to] - self.shifts[from]).max(0.0);
                if offer < distance[to] {
                    (distance[to], came_by[to]) = (offer, Some((from, point)));
                }
            }
        };
        self.shifts
            .iter_mut()
            .zip(&distance)
            .for_each(|(shift, own)| *shift -= own.min(distance[end]));
        self.surplus[end] += 1;
        while let Some((from, point)) = came_by[end] {
            self.class_of[point as usize] = end;
            (0..classes).for_each(|to| {
                self.movers[end * classes + to].extend(Self::entry(self.costs, point, end, to))
            });
            end = from;
        }
        self.surplus[end] -= 1;
        true
    }

    /// The last points to move are left on a tie. These shifts put every point strictly in its class, where any can.
    fn separating_shifts(mut self) -> Vec<f64> {
        let classes = self.costs.len();
        let mut price = |from: usize, to: usize| {
            self.cheapest(from, to)
                .map_or(f64::INFINITY, |found| found.1)
        };
        let prices: Vec<Vec<f64>> = (0..classes)
            .map(|from| (0..classes).map(|to| price(from, to)).collect())
            .collect();
        let room = 0.5 * least_mean_cycle(&prices).clamp(0.0, 1e-3);
        let mut shifts = self.shifts;
        for _ in 0..classes {
            for (from, prices) in prices.iter().enumerate() {
                shifts[from] = prices
                    .iter()
                    .zip(&shifts)
                    .map(|(price, shift)| shift + price - room)
                    .fold(shifts[from], f64::min);
            }
        }
        shifts
    }
}
