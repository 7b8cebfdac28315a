//! A triangle as it lies in a picture.

use glam::{Vec2, Vec3};

/// A place whose weights put it this little outside a triangle is inside, so that no seam shows.
const EDGE_TOLERANCE: f32 = 1e-4;

#[derive(Clone, Copy)]
pub(crate) struct FlatTriangle {
    first_corner: Vec2,
    /// How the corners' weights change along x and along y.
    weights_per_x: Vec3,
    weights_per_y: Vec3,
    pub(crate) low: Vec2,
    pub(crate) high: Vec2,
}

impl FlatTriangle {
    /// `None` if it has no area.
    #[inline(always)]
    pub(crate) fn new([a, b, c]: [Vec2; 3]) -> Option<Self> {
        let twice_area = (b - a).perp_dot(c - a);
        twice_area.is_normal().then(|| Self {
            first_corner: a,
            weights_per_x: Vec3::new(b.y - c.y, c.y - a.y, a.y - b.y) / twice_area,
            weights_per_y: Vec3::new(c.x - b.x, a.x - c.x, b.x - a.x) / twice_area,
            low: a.min(b).min(c),
            high: a.max(b).max(c),
        })
    }

    /// Each corner's share in `place`, if that is inside.
    #[inline(always)]
    pub(crate) fn weights_at(&self, place: Vec2) -> Option<Vec3> {
        let offset = place - self.first_corner;
        let weights = Vec3::X + self.weights_per_x * offset.x + self.weights_per_y * offset.y;
        (weights.min_element() >= -EDGE_TOLERANCE).then_some(weights)
    }

    /// Of what has these values at the corners.
    #[inline(always)]
    pub(crate) fn gradient(&self, values: Vec3) -> Vec2 {
        let rises = values - values.x;
        Vec2::new(self.weights_per_x.dot(rises), self.weights_per_y.dot(rises))
    }
}
