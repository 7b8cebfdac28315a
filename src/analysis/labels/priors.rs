//! Shifts of the classes' costs that give each class a wanted share of the points.
//!
//! This is a transport problem with few destinations. Points move one at a time along the cheapest
//! chain of classes from one with too many to one with too few, which ends exactly. The same search
//! on a sample gives a start so close that few points have to move.

use super::cycles::least_mean_cycle;
use crate::error::ensure;
use crate::words::{listed, significant};
use crate::{Progress, Result};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// How far from 1 the priors may sum.
const SUM_TOLERANCE: f64 = 0.02;
/// A sample takes one point in this many.
const SAMPLE_STEP: usize = 7;
const SMALLEST_SAMPLE: usize = 200;
/// Of the room between the classes, no more than this is used to break ties.
const MOST_ROOM: f64 = 1e-3;

/// The priors scaled to sum to exactly 1, if they fit these classes.
pub(crate) fn normalised_priors(priors: &[f64], names: &[String]) -> Result<Vec<f64>> {
    let classes = listed(names);
    ensure!(
        priors.len() == names.len(),
        "{} priors were given for {} classes; give one each, in the order {classes}",
        priors.len(),
        names.len()
    );
    ensure!(
        priors.iter().all(|&prior| prior > 0.0),
        "every prior must be above 0, since every class has a labelled point"
    );
    let total: f64 = priors.iter().sum();
    ensure!(
        (total - 1.0).abs() <= SUM_TOLERANCE,
        "the priors sum to {}; give shares that sum to 1, in the order {classes}",
        significant(total, 4)
    );
    Ok(priors.iter().map(|prior| prior / total).collect())
}

/// `costs` has one column per class. A point's class is the one with the least cost plus shift.
pub(super) fn shifts(costs: &[&[f64]], shares: &[f64], progress: &Progress) -> Result<Vec<f64>> {
    let reaches = |point: u32, costs: &[f64]| costs[point as usize] < f64::INFINITY;
    let is_reached = |&point: &u32| costs.iter().any(|costs| reaches(point, costs));
    let reached: Vec<u32> = (0..costs[0].len() as u32).filter(is_reached).collect();
    shifts_among(costs, &reached, shares, progress)
}

fn shifts_among(
    costs: &[&[f64]],
    points: &[u32],
    shares: &[f64],
    progress: &Progress,
) -> Result<Vec<f64>> {
    let start = if points.len() > SAMPLE_STEP * SMALLEST_SAMPLE {
        let sample: Vec<u32> = points.iter().copied().step_by(SAMPLE_STEP).collect();
        shifts_among(costs, &sample, shares, progress)?
    } else {
        vec![0.0; costs.len()]
    };
    let wanted = whole_shares(shares, points.len());
    let mut transport = Transport::new(costs, points, start, &wanted);
    while let Some(chain) = transport.cheapest_chain() {
        transport.move_along(&chain);
        progress.check()?;
    }
    Ok(transport.separating_shifts())
}

/// Counts that sum to `total`, each within one of its share.
fn whole_shares(shares: &[f64], total: usize) -> Vec<isize> {
    let exact: Vec<f64> = shares.iter().map(|share| share * total as f64).collect();
    let mut counts: Vec<isize> = exact.iter().map(|&exact| exact as isize).collect();
    let mut by_remainder: Vec<usize> = (0..shares.len()).collect();
    by_remainder.sort_by(|&a, &b| exact[b].fract().total_cmp(&exact[a].fract()));
    let left_over = total.saturating_sub(counts.iter().sum::<isize>() as usize);
    for &class in by_remainder.iter().take(left_over) {
        counts[class] += 1;
    }
    counts
}

/// The first class with the least cost plus shift at `point`.
fn best_class(costs: &[&[f64]], shifts: &[f64], point: u32) -> usize {
    let mut best = 0;
    let mut least = f64::INFINITY;
    for (class, (costs, shift)) in costs.iter().zip(shifts).enumerate() {
        let cost = costs[point as usize] + shift;
        if cost < least {
            best = class;
            least = cost;
        }
    }
    best
}

/// What moving `point` between two classes adds to its cost, without shifts.
#[inline]
fn price(costs: &[&[f64]], point: u32, from: usize, to: usize) -> f64 {
    costs[to][point as usize] - costs[from][point as usize]
}

/// A number as an integer of the same order.
fn sortable(number: f64) -> i64 {
    // Among negative numbers the bits run backwards, so all but the sign are flipped.
    let bits = number.to_bits() as i64;
    bits ^ ((bits >> 63) as u64 >> 1) as i64
}

/// A point that could move between two classes, after the price of that. The cheapest is greatest.
type Mover = Reverse<(i64, u32)>;

/// `None` if the point cannot make this move.
#[inline]
fn mover(costs: &[&[f64]], point: u32, from: usize, to: usize) -> Option<Mover> {
    let price = price(costs, point, from, to);
    (from != to && price.is_finite()).then(|| Reverse((sortable(price), point)))
}

/// The cheapest chain of moves from a class with too many points to one with too few.
struct Chain {
    /// The class with too few.
    end: usize,
    /// For each class, the move into it on the cheapest way there: from which class, and
    /// of which point.
    arrivals: Vec<Option<(usize, u32)>>,
    /// For each class, the price of that way, with shifts.
    distances: Vec<f64>,
}

struct Transport<'a> {
    costs: &'a [&'a [f64]],
    class_of: Vec<usize>,
    shifts: Vec<f64>,
    /// How many more points each class has than it should.
    surplus: Vec<isize>,
    /// At `from * classes + to`, the points of one class by what moving to the other costs.
    /// Some may have left since.
    movers: Vec<BinaryHeap<Mover>>,
}

impl<'a> Transport<'a> {
    fn new(costs: &'a [&'a [f64]], points: &[u32], shifts: Vec<f64>, wanted: &[isize]) -> Self {
        let classes = costs.len();
        let mut class_of = vec![0; costs[0].len()];
        let mut members = vec![Vec::new(); classes];
        for &point in points {
            let class = best_class(costs, &shifts, point);
            class_of[point as usize] = class;
            members[class].push(point);
        }
        let mut surplus = Vec::with_capacity(classes);
        let mut movers = Vec::with_capacity(classes * classes);
        for (from, members) in members.iter().enumerate() {
            surplus.push(members.len() as isize - wanted[from]);
            for to in 0..classes {
                let mover = |&point: &u32| mover(costs, point, from, to);
                movers.push(members.iter().filter_map(mover).collect());
            }
        }
        Self {
            costs,
            class_of,
            shifts,
            surplus,
            movers,
        }
    }

    /// The point that is cheapest to move between two classes.
    fn cheapest_mover(&mut self, from: usize, to: usize) -> Option<u32> {
        let heap = &mut self.movers[from * self.costs.len() + to];
        while let Some(&Reverse((_, point))) = heap.peek() {
            if self.class_of[point as usize] == from {
                return Some(point);
            }
            heap.pop();
        }
        None
    }

    /// Dijkstra over the classes. `None` when no class with too many can reach one with too few.
    fn cheapest_chain(&mut self) -> Option<Chain> {
        let classes = self.costs.len();
        let start = |&surplus: &isize| if surplus > 0 { 0.0 } else { f64::INFINITY };
        let mut distances: Vec<f64> = self.surplus.iter().map(start).collect();
        let mut arrivals = vec![None; classes];
        let mut done = vec![false; classes];
        loop {
            let from = (0..classes)
                .filter(|&class| !done[class] && distances[class].is_finite())
                .min_by(|&a, &b| distances[a].total_cmp(&distances[b]))?;
            if self.surplus[from] < 0 {
                return Some(Chain {
                    end: from,
                    arrivals,
                    distances,
                });
            }
            done[from] = true;
            for to in (0..classes).filter(|&to| !done[to]) {
                let Some(point) = self.cheapest_mover(from, to) else {
                    continue;
                };
                let step = price(self.costs, point, from, to) + self.shifts[to] - self.shifts[from];
                let offer = distances[from] + step.max(0.0);
                if offer < distances[to] {
                    distances[to] = offer;
                    arrivals[to] = Some((from, point));
                }
            }
        }
    }

    /// Moves one point over each link, and shifts the classes so that each point's is still a best.
    fn move_along(&mut self, chain: &Chain) {
        let whole_distance = chain.distances[chain.end];
        for (shift, distance) in self.shifts.iter_mut().zip(&chain.distances) {
            *shift -= distance.min(whole_distance);
        }
        let mut class = chain.end;
        self.surplus[class] += 1;
        while let Some((from, point)) = chain.arrivals[class] {
            self.assign(point, class);
            class = from;
        }
        self.surplus[class] -= 1;
    }

    fn assign(&mut self, point: u32, class: usize) {
        let classes = self.costs.len();
        self.class_of[point as usize] = class;
        for to in 0..classes {
            if let Some(mover) = mover(self.costs, point, class, to) {
                self.movers[class * classes + to].push(mover);
            }
        }
    }

    /// `[from][to]` is the price of the cheapest move between two classes; `+inf` if there is none.
    fn least_prices(&mut self) -> Vec<Vec<f64>> {
        let classes = self.costs.len();
        let mut prices = vec![vec![f64::INFINITY; classes]; classes];
        for (from, prices) in prices.iter_mut().enumerate() {
            for (to, least) in prices.iter_mut().enumerate() {
                if let Some(point) = self.cheapest_mover(from, to) {
                    *least = price(self.costs, point, from, to);
                }
            }
        }
        prices
    }

    /// The last points to move are left on a tie. These shifts put every point strictly in its
    /// class, where any can.
    fn separating_shifts(mut self) -> Vec<f64> {
        let prices = self.least_prices();
        let room = 0.5 * least_mean_cycle(&prices).clamp(0.0, MOST_ROOM);
        // Bellman–Ford, until every move costs at least `room`.
        let mut shifts = self.shifts;
        for _ in 0..prices.len() {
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
