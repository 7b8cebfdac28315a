//! The beams on one side of a triangle, of which each is the nearest on its stretch.

use super::beam::Beam;
use smallvec::SmallVec;

/// Distances that differ by less than this share differ only by rounding.
pub(super) const ROUNDING: f64 = 1e-11;

/// All sides of a mesh. Only those that a beam has reached take room.
#[derive(Debug)]
pub(super) struct Sides {
    /// Each side's place in `reached`; 0 until it has one.
    places: Vec<u32>,
    /// The first stays empty.
    reached: Vec<Side>,
}

impl Sides {
    pub(super) fn new(count: usize) -> Self {
        let mut reached = Vec::with_capacity(count + 1);
        reached.push(Side::default());
        Self {
            places: vec![0; count],
            reached,
        }
    }

    pub(super) fn beams(&self, side: u32) -> &[Beam] {
        &self.reached[self.places[side as usize] as usize].0
    }

    #[inline]
    pub(super) fn reach(&mut self, side: u32) -> &mut Side {
        let place = &mut self.places[side as usize];
        if *place == 0 {
            *place = self.reached.len() as u32;
            self.reached.push(Side::default());
        }
        &mut self.reached[*place as usize]
    }

    pub(super) fn bytes(&self) -> usize {
        let bytes = |side: &Side| size_of::<Side>() + size_of_val(&side.0[..]);
        self.reached.iter().map(bytes).sum()
    }
}

/// In order along the side. Most end with one.
#[derive(Debug, Clone, Default)]
pub(super) struct Side(pub(super) SmallVec<[Beam; 1]>);

impl Side {
    /// Gives `new` the stretches where it is nearer, and returns its least distance on them.
    #[inline]
    pub(super) fn offer(&mut self, new: Beam, scratch: &mut Vec<Beam>) -> Option<f64> {
        let first = self.0.partition_point(|old| old.end <= new.start);
        let count = self.0[first..].partition_point(|old| old.start < new.end);
        if count == 0 {
            self.0.insert(first, new);
            return Some(new.least());
        }
        scratch.clear();
        let mut shares = Shares {
            beams: scratch,
            least_won: f64::INFINITY,
            last_won: None,
        };
        let mut reached = new.start;
        for old in &self.0[first..first + count] {
            let (start, end) = (old.start.max(new.start), old.end.min(new.end));
            shares.give(&new, reached, start, true);
            // Two old beams stay two.
            shares.last_won.take_if(|won| !*won);
            shares.give(old, old.start, start, false);
            // The difference of two beams turns only on the line through their origins.
            let turn = (new.origin.x * old.origin.y - old.origin.x * new.origin.y)
                / (old.origin.y - new.origin.y);
            if start < turn && turn < end {
                shares.contest(&new, old, start, turn);
                shares.contest(&new, old, turn, end);
            } else {
                shares.contest(&new, old, start, end);
            }
            shares.give(old, end, old.end, false);
            reached = end;
        }
        shares.give(&new, reached, new.end, true);
        let least = shares.least_won;
        if least.is_infinite() {
            return None;
        }
        scratch.extend_from_slice(&self.0[first + count..]);
        self.0.truncate(first);
        self.0.extend_from_slice(scratch);
        Some(least)
    }

    /// Merges neighbours that have yet to be passed on, as far as `tolerance` allows.
    #[inline]
    pub(super) fn merge(&mut self, tolerance: f64) {
        self.0.dedup_by(|next, beam| {
            let may_merge = !beam.is_passed_on
                && !next.is_passed_on
                && beam.behind == next.behind
                && beam.end >= next.start;
            let merged = may_merge
                .then(|| beam.merged_with(next, tolerance))
                .flatten();
            merged.map(|merged| *beam = merged).is_some()
        });
        self.0.shrink_to_fit();
    }
}

/// A stretch of a side, as it is shared out from left to right.
struct Shares<'a> {
    beams: &'a mut Vec<Beam>,
    least_won: f64,
    /// Whether the last share went to the new beam, while that share may still grow.
    last_won: Option<bool>,
}

impl Shares<'_> {
    #[inline(always)]
    fn give(&mut self, beam: &Beam, start: f64, end: f64, is_new: bool) {
        if end <= start {
            return;
        }
        let share = beam.between(start, end);
        if is_new {
            self.least_won = self.least_won.min(share.least());
        }
        match self.beams.last_mut() {
            Some(last) if self.last_won == Some(is_new) => last.end = end,
            _ => self.beams.push(share),
        }
        self.last_won = Some(is_new);
    }

    /// The beams' difference must not turn between `start` and `end`.
    #[inline(always)]
    fn contest(&mut self, new: &Beam, old: &Beam, start: f64, end: f64) {
        let gain = |place: f64| old.at(place) - new.at(place);
        let distance = old.at(start);
        let tie = ROUNDING * (distance + old.head_start.min(new.head_start).abs());
        let (first, last) = (distance - new.at(start), gain(end));
        if first.max(last) <= tie {
            return self.give(old, start, end, false);
        }
        if first.min(last) >= -tie {
            return self.give(new, start, end, true);
        }
        let even = root(gain, (start, first), (end, last), tie);
        let (left, right) = if first > 0.0 { (new, old) } else { (old, new) };
        self.give(left, start, even, first > 0.0);
        self.give(right, even, end, first <= 0.0);
    }
}

/// Where `gain` is 0 to within `tie`, between two places where it has these values of either sign.
/// By the Illinois method, since the closed form loses its digits for fronts that are nearly straight.
#[inline]
fn root(gain: impl Fn(f64) -> f64, mut kept: (f64, f64), mut latest: (f64, f64), tie: f64) -> f64 {
    for _ in 0..f64::MANTISSA_DIGITS {
        let place = kept.0 + (latest.0 - kept.0) * kept.1 / (kept.1 - latest.1);
        let value = gain(place);
        if value.abs() <= tie {
            return place;
        }
        kept = if value * latest.1 < 0.0 {
            latest
        } else {
            (kept.0, kept.1 / 2.0)
        };
        latest = (place, value);
    }
    latest.0
}
