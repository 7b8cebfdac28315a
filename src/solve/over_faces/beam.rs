//! Straight lines from one origin, where they cross a stretch of a side.

use glam::DVec2;

/// A front with this many times its distance as its radius is as good as straight.
pub(super) const STRAIGHT: f64 = 1e4;

/// Places are measured along the side from its lower node, and away from it into the triangle that
/// the lines came through.
#[derive(Debug, Clone, Copy)]
pub(super) struct Beam {
    pub(super) start: f64,
    pub(super) end: f64,
    /// Where the lines meet when the triangles behind are laid flat.
    pub(super) origin: DVec2,
    /// The distance at the origin.
    pub(super) head_start: f64,
    /// The most that merging may have changed its distances so far.
    pub(super) error: f64,
    /// The corner that faces the side, in the triangle that the lines came through.
    pub(super) behind: u32,
    /// It has been passed on to the triangles ahead.
    pub(super) is_passed_on: bool,
}

impl Beam {
    /// Over the whole of a side of this `length`, and through no triangle.
    pub(super) fn across(length: f64, origin: DVec2, head_start: f64) -> Self {
        Self {
            start: 0.0,
            end: length,
            origin,
            head_start,
            error: 0.0,
            behind: u32::MAX,
            is_passed_on: false,
        }
    }

    #[inline(always)]
    pub(super) fn at(&self, place: f64) -> f64 {
        self.head_start + DVec2::new(place - self.origin.x, self.origin.y).length()
    }

    #[inline(always)]
    pub(super) fn least(&self) -> f64 {
        self.at(self.origin.x.max(self.start).min(self.end))
    }

    #[inline(always)]
    pub(super) fn between(&self, start: f64, end: f64) -> Self {
        Self {
            start,
            end,
            ..*self
        }
    }

    /// As measured from the other end of a side of this `length`.
    #[inline(always)]
    pub(super) fn mirrored(&self, length: f64) -> Self {
        Self {
            origin: DVec2::new(length - self.origin.x, self.origin.y),
            ..self.between(length - self.end, length - self.start)
        }
    }

    /// Where the line to `ahead`, which lies beyond the side, crosses it.
    #[inline(always)]
    pub(super) fn crossing_towards(&self, ahead: DVec2) -> f64 {
        let share = self.origin.y / (self.origin.y + ahead.y).max(f64::MIN_POSITIVE);
        self.origin.x + (ahead.x - self.origin.x) * share
    }

    /// Those of its lines that reach the side from the lower node to `apex`, as measured from that
    /// node. `length` is that side's.
    #[inline(always)]
    pub(super) fn onto(&self, apex: DVec2, length: f64) -> Option<Self> {
        let split = self.crossing_towards(apex);
        if self.start >= split || length == 0.0 {
            return None;
        }
        let along = apex / length;
        let origin = DVec2::new(
            along.x * self.origin.x - along.y * self.origin.y,
            along.y * self.origin.x + along.x * self.origin.y,
        );
        let image = |place: f64| {
            let closing = origin.y - place * along.y;
            match place < split && closing > 0.0 {
                true => (place * self.origin.y / closing).min(length),
                false => length,
            }
        };
        Some(Self {
            origin: DVec2::new(origin.x, origin.y.max(0.0)),
            ..self.between(image(self.start), image(self.end))
        })
    }

    /// Merging turns a beam's outer lines a little, so it may part from the `next`, which it touched
    /// on the side before. Whichever has yet to be passed on is widened.
    #[inline(always)]
    pub(super) fn close_gap_to(&mut self, next: &mut Self, tolerance: f64) {
        if self.end >= next.start {
            return;
        }
        let seam = match (self.is_passed_on, next.is_passed_on) {
            (true, _) => self.end,
            (_, true) => next.start,
            _ => self.end.midpoint(next.start),
        };
        let middle = self.end.midpoint(next.start);
        if (self.at(middle) - next.at(middle)).abs() <= tolerance * self.at(middle) {
            (self.end, next.start) = (seam, seam);
        }
    }

    /// One beam for this and the `next` along the side, unless its error would pass `tolerance`, as
    /// a share of its distance. It has their distances at both ends and halfway.
    #[inline]
    pub(super) fn merged_with(&self, next: &Self, tolerance: f64) -> Option<Self> {
        let (start, end) = (self.start, next.end);
        let width = end - start;
        let middle = start + width / 2.0;
        // From `first`, the squared radius at three places gives the origin.
        let first = self.at(start);
        let rise = next.at(end) - first;
        let half_rise = if middle < self.end { self } else { next }.at(middle) - first;
        let sag = rise / 2.0 - half_rise;
        let bend = width * width / 2.0 - rise * rise + 2.0 * half_rise * half_rise;
        let widest = STRAIGHT * (first + width);
        let radius = if bend < 4.0 * sag * widest {
            bend / (4.0 * sag)
        } else {
            widest
        };
        let along = (width * width - rise * (rise + 2.0 * radius)) / (2.0 * width);
        if radius <= along.abs() {
            return None;
        }
        let mut merged = Self {
            origin: DVec2::new(start + along, ((radius - along) * (radius + along)).sqrt()),
            head_start: first - radius,
            ..self.between(start, end)
        };
        let miss = |beam: &Self, place: f64| (merged.at(place) - beam.at(place)).abs();
        let error_of = |beam: &Self, seam: f64| {
            beam.error + miss(beam, seam).max(miss(beam, (beam.start + beam.end) / 2.0))
        };
        merged.error = error_of(self, self.end).max(error_of(next, next.start));
        (merged.error <= tolerance * first.min(first + rise)).then_some(merged)
    }
}
