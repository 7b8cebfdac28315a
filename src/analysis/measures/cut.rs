//! The closed line in which a plane cuts a surface, across any gaps in it.

use super::contour::{follow, straightest_after};
use super::tiling::Tiling;
use glam::DVec3;

/// A line with more of its length in gaps does not close. Round three quarters of a pipe it has 23%.
const MOST_IN_GAPS: f64 = 0.25;
/// Lines are followed up to this share, or a search would lean its plane until one just closed.
const MOST_WHILE_SEARCHING: f64 = 0.33;

#[derive(Debug, Clone, Copy)]
pub(super) struct Plane {
    pub(super) origin: DVec3,
    /// Of length 1.
    pub(super) normal: DVec3,
}

impl Plane {
    #[inline(always)]
    pub(super) fn height(&self, position: DVec3) -> f64 {
        self.normal.dot(position - self.origin)
    }

    /// How far from `from` to `to` it is met, if it lies between them.
    #[inline(always)]
    pub(super) fn share(&self, from: DVec3, to: DVec3) -> Option<f64> {
        let (start, end) = (self.height(from), self.height(to));
        ((start > 0.0) != (end > 0.0)).then(|| start / (start - end))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Crossing {
    /// It faces the side that is crossed.
    pub(super) corner: u32,
    pub(super) share: f64,
    pub(super) position: DVec3,
    /// No triangle lies between the crossing before and this one.
    pub(super) is_after_a_gap: bool,
}

#[derive(Clone)]
pub(super) struct Cut<'a> {
    tiling: &'a Tiling,
    pub(super) plane: Plane,
    /// The last is the first again.
    pub(super) crossings: Vec<Crossing>,
    pub(super) length: f64,
    pub(super) in_gaps: f64,
}

impl<'a> Cut<'a> {
    /// The one through `triangle`. `None` unless it comes round within the length `longest`.
    pub(super) fn new(
        tiling: &'a Tiling,
        plane: Plane,
        triangle: u32,
        longest: f64,
    ) -> Option<Self> {
        let mut cut = Self {
            tiling,
            plane,
            crossings: Vec::new(),
            length: 0.0,
            in_gaps: 0.0,
        };
        let start = (3 * triangle..3 * triangle + 3).find_map(|corner| cut.crossing(corner))?;
        cut.crossings.push(start);
        cut.go_on(start.corner, longest);
        if !cut.is_closed() {
            cut.crossings.reverse();
            if let Some(behind) = straightest_after(&tiling.mesh, start.corner) {
                cut.go_on(behind, longest);
            }
            cut.span_gaps(longest)?;
        }
        (cut.length <= longest).then_some(cut)
    }

    pub(super) fn has_few_gaps(&self) -> bool {
        self.in_gaps <= MOST_IN_GAPS * self.length
    }

    #[inline(always)]
    fn crossing(&self, corner: u32) -> Option<Crossing> {
        let mesh = &self.tiling.mesh;
        let [low, high] = mesh.corners_beside(corner);
        let (low, high) = (
            mesh.position(mesh.node(low)),
            mesh.position(mesh.node(high)),
        );
        let share = self.plane.share(low, high)?;
        Some(Crossing {
            corner,
            share,
            position: low + share * (high - low),
            is_after_a_gap: false,
        })
    }

    pub(super) fn side(&self, crossing: &Crossing) -> u32 {
        self.tiling.mesh.side_facing(crossing.corner)
    }

    fn last(&self) -> &Crossing {
        &self.crossings[self.crossings.len() - 1]
    }

    fn is_closed(&self) -> bool {
        self.crossings.len() > 1 && self.side(self.last()) == self.side(&self.crossings[0])
    }

    /// Into the triangle of `corner`, and on until it closes or the surface ends.
    fn go_on(&mut self, corner: u32, longest: f64) {
        let (mesh, plane) = (&*self.tiling.mesh, self.plane);
        let is_above = |node: u32| plane.height(mesh.position(node)) > 0.0;
        follow(mesh, corner, is_above, |exit| {
            if let Some(crossing) = self.crossing(exit) {
                self.length += self.last().position.distance(crossing.position);
                self.crossings.push(crossing);
            }
            self.length <= longest && !self.is_closed()
        });
    }

    /// From each end of the surface to the nearest other, until that is its own start.
    fn span_gaps(&mut self, longest: f64) -> Option<()> {
        let (mesh, first) = (&self.tiling.mesh, self.crossings[0]);
        let on_rim = |&side: &u32| self.crossing(mesh.corners_facing_side(side).next()?);
        let mut ends = Vec::from_iter(self.tiling.rim.iter().filter_map(on_rim));
        ends.retain(|end| self.side(end) != self.side(&first));
        while !self.is_closed() {
            let last = *self.last();
            let width = |end: &Crossing| end.position.distance(last.position);
            if self.length + width(&first) > longest
                || self.in_gaps > 2.0 * (self.length - self.in_gaps)
            {
                return None;
            }
            ends.retain(|end| self.side(end) != self.side(&last));
            let may_close =
                self.in_gaps + width(&first) < MOST_WHILE_SEARCHING * (self.length + width(&first));
            let offered = ends.iter().chain(may_close.then_some(&first));
            let next = *offered.min_by(|a, b| width(a).total_cmp(&width(b)))?;
            self.length += width(&next);
            self.in_gaps += width(&next);
            self.crossings.push(Crossing {
                is_after_a_gap: true,
                ..next
            });
            ends.retain(|end| self.side(end) != self.side(&next));
            if !self.is_closed() {
                self.go_on(next.corner, longest);
            }
        }
        Some(())
    }

    /// The mean cosine between the plane and the surface: 0 round a pipe, and near 1 round a cap.
    pub(super) fn flatness(&self) -> f64 {
        let steps = self.crossings.array_windows();
        let cosines = steps.map(|[from, to]| from.position.distance(to.position) * self.cosine(to));
        cosines.sum::<f64>() / self.length
    }

    /// Of the line within `reach` of the plane's origin, the share on which that cosine is above `most`.
    pub(super) fn share_flatter_than(&self, most: f64, reach: f64) -> f64 {
        let (mut flatter, mut all) = (0.0, f64::MIN_POSITIVE);
        for [from, to] in self.crossings.array_windows() {
            let way = (to.position - from.position).normalize_or_zero();
            let offset = self.plane.origin - from.position;
            let abreast = offset.dot(way);
            let half_chord = (reach * reach - offset.distance_squared(way * abreast)).sqrt();
            if half_chord > 0.0 {
                let step = from.position.distance(to.position);
                let within = (abreast + half_chord).clamp(0.0, step)
                    - (abreast - half_chord).clamp(0.0, step);
                flatter += within * f64::from(self.cosine(to) > most);
                all += within;
            }
        }
        flatter / all
    }

    /// In the triangle that is left by `crossing`.
    fn cosine(&self, crossing: &Crossing) -> f64 {
        let normal = self.tiling.normal(crossing.corner / 3).normalize_or_zero();
        normal.dot(self.plane.normal).abs()
    }
}
