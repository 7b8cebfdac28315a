//! A place that need not be one of the points.

use glam::DVec3;

/// A point, or a place between two or three.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Waypoint {
    pub(crate) corners: [usize; 3],
    /// How far it lies from the first corner towards each of the others, as a share.
    shares: [f64; 2],
}

impl From<usize> for Waypoint {
    fn from(point: usize) -> Self {
        Self::at(point)
    }
}

impl Waypoint {
    pub(crate) fn at(point: usize) -> Self {
        Self::between([point; 2], 0.0)
    }

    pub(crate) fn between([from, to]: [usize; 2], share: f64) -> Self {
        Self::within([from, to, from], [share, 0.0])
    }

    pub(crate) fn within(corners: [usize; 3], shares: [f64; 2]) -> Self {
        Self { corners, shares }
    }

    /// The place of a triangle, whose `corners` are at these `positions`, that is nearest to `target`.
    pub(crate) fn nearest_in(corners: [usize; 3], positions: [DVec3; 3], target: DVec3) -> Self {
        let [a, b, c] = positions;
        // On this scale no size of triangle overflows the products.
        let scale = (b - a)
            .abs()
            .max((c - a).abs())
            .max_element()
            .max(f64::MIN_POSITIVE);
        let [first, second, offset] = [b, c, target].map(|position| (position - a) / scale);
        let normal = first.cross(second);
        let share = |area: DVec3| area.dot(normal) / normal.length_squared();
        let inside = [share(offset.cross(second)), share(first.cross(offset))];
        let along = |side: DVec3, offset: DVec3| {
            let share = side.dot(offset) / side.length_squared();
            if share > 0.0 { share.min(1.0) } else { 0.0 }
        };
        let across = along(second - first, offset - first);
        let on_sides = [
            [along(first, offset), 0.0],
            [0.0, along(second, offset)],
            [1.0 - across, across],
        ];
        let is_inside = inside[0] >= 0.0 && inside[1] >= 0.0 && inside[0] + inside[1] <= 1.0;
        let gap = |[u, v]: &[f64; 2]| offset.distance_squared(first * *u + second * *v);
        let candidates = on_sides.into_iter().chain(is_inside.then_some(inside));
        let shares = candidates.min_by(|a, b| gap(a).total_cmp(&gap(b)));
        Self::within(corners, shares.unwrap_or_default())
    }

    fn weights(&self) -> [f64; 3] {
        let [second, third] = self.shares;
        [1.0 - second - third, second, third]
    }

    /// The corner with the largest share in it.
    pub(crate) fn main_corner(&self) -> usize {
        let weighted = self.corners.into_iter().zip(self.weights());
        let heaviest = weighted.max_by(|a, b| a.1.total_cmp(&b.1));
        heaviest.map_or(self.corners[0], |(corner, _)| corner)
    }

    pub(crate) fn as_point(&self) -> Option<usize> {
        self.weights().contains(&1.0).then(|| self.main_corner())
    }

    /// Of something that each point has, such as its position.
    pub(crate) fn blend<T>(&self, of_point: impl Fn(usize) -> T) -> T
    where
        T: Copy
            + std::ops::Add<Output = T>
            + std::ops::Sub<Output = T>
            + std::ops::Mul<f64, Output = T>,
    {
        if let Some(point) = self.as_point() {
            return of_point(point);
        }
        let [a, b, c] = self.corners.map(of_point);
        a + (b - a) * self.shares[0] + (c - a) * self.shares[1]
    }
}
