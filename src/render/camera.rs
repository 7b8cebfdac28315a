//! From the cloud to a pane and back. Plain arithmetic, so it works without OpenGL.
//!
//! | Space | Axes and unit |
//! | --- | --- |
//! | world | A pane's positions: z up, in the cloud's radii |
//! | view | The world as the camera turns it: right, up and towards the eye |
//! | plane | The picture plane, which is the view after perspective: right and up |
//! | pane | Right and down from the pane's top left corner, in the unit of its size |

use crate::scene::Camera;
use crate::view::{Framing, view_from_world};
use glam::{Mat3, Vec2, Vec3, Vec4};

/// In the cloud's radii. Zooming magnifies rather than approaches, so nothing is ever clipped.
const EYE_DISTANCE: f32 = 6.0;
/// As a share of the eye's distance. What is closer to the eye than this counts as behind it.
pub(super) const NEAR_LIMIT: f32 = 0.05;
const SMALLEST_ZOOM: f32 = 0.02;
const LARGEST_ZOOM: f32 = 2000.0;
/// The share of the pane that a cloud fills. One that is not flat needs room to turn in.
const FLAT_FILL: f32 = 0.95;
const TURNING_FILL: f32 = 0.9;
/// Takes that room back, for a picture that will not turn.
const TIGHTENING: f32 = 1.06;
/// In the cloud's radii. An outline smaller than this is framed as if it were the cloud's diameter.
const SMALLEST_EXTENT: f32 = 0.1;
const CLOUD_DIAMETER: f32 = 2.0;

/// A camera applied to a pane.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Projector {
    pub(super) view_from_world: Mat3,
    /// 1 over the eye's distance; 0 for an orthographic view.
    pub(super) convergence: f32,
    /// The place on the picture plane that lies in the middle of the pane.
    pub(super) middle_on_plane: Vec2,
    /// Pane units per cloud radius.
    pub(crate) scale: f32,
    pub(super) zoom: f32,
    /// Pane units per unit of the size that it was made for, in which lines have their widths.
    pub(super) magnification: f32,
    pub(crate) size: Vec2,
    /// The width over the height of what is framed.
    pub(crate) content_aspect: f32,
}

/// A position as the eye sees it.
#[derive(Debug, Clone, Copy)]
pub(crate) struct ProjectedPoint {
    pub(crate) place: Vec2,
    /// Along the view's axis towards the eye, and enlarged by perspective, so that it runs evenly
    /// across a face.
    pub(super) nearness: f32,
    /// How much perspective enlarges it.
    pub(super) growth: f32,
}

impl Projector {
    /// The cloud fits the pane as seen from its best side, so that its size stays steady while it
    /// turns.
    pub(crate) fn new(framing: &Framing, camera: &Camera, size: Vec2) -> Self {
        Self::fitted_from(framing.best_side, framing, camera, size)
    }

    /// Like [`Self::new`], but unless the user has zoomed or panned, the cloud fits as it is
    /// turned now.
    pub(crate) fn tight(framing: &Framing, camera: &Camera, size: Vec2) -> Self {
        let side = match camera.angles {
            Some(angles) if camera.zoom == 1.0 && camera.pan == [0.0; 2] => angles,
            _ => framing.best_side,
        };
        let mut projector = Self::fitted_from(side, framing, camera, size);
        if !framing.is_flat {
            projector.scale *= TIGHTENING;
        }
        projector
    }

    /// The cloud fits the pane as seen from `side`, before the camera turns, zooms and pans.
    fn fitted_from(side: [f32; 2], framing: &Framing, camera: &Camera, size: Vec2) -> Self {
        let mut projector = Self {
            view_from_world: Mat3::IDENTITY,
            convergence: 0.0,
            middle_on_plane: Vec2::ZERO,
            scale: 1.0,
            zoom: camera.zoom.clamp(SMALLEST_ZOOM, LARGEST_ZOOM),
            magnification: 1.0,
            size,
            content_aspect: 1.0,
        };
        if !framing.is_flat {
            projector.view_from_world = view_from_world(side);
            if !camera.orthographic {
                projector.convergence = 1.0 / EYE_DISTANCE;
            }
        }
        let (centre, extent) = projector.bounds_on_plane(framing);
        let fill = if framing.is_flat {
            FLAT_FILL
        } else {
            TURNING_FILL
        };
        projector.middle_on_plane = centre + Vec2::from(camera.pan);
        projector.scale = fill * projector.zoom * (size / extent).min_element();
        projector.content_aspect = extent.x / extent.y;
        if !framing.is_flat {
            projector.view_from_world = view_from_world(camera.angles.unwrap_or(side));
        }
        projector
    }

    /// The centre and the extent of the part of the picture plane that a cloud takes.
    fn bounds_on_plane(&self, framing: &Framing) -> (Vec2, Vec2) {
        let mut low = Vec2::MAX;
        let mut high = Vec2::MIN;
        for &position in &framing.outline {
            if let Some(point) = self.plane_from_world(position) {
                low = low.min(point.place);
                high = high.max(point.place);
            }
        }
        if low.x > high.x {
            return (Vec2::ZERO, Vec2::ONE);
        }
        let mut extent = high - low + 2.0 * framing.point_radius;
        if extent.max_element() < SMALLEST_EXTENT {
            extent = Vec2::splat(CLOUD_DIAMETER);
        }
        (low.midpoint(high), extent)
    }

    /// The same view in units `factor` times smaller.
    pub(crate) fn magnified(&self, factor: f32) -> Self {
        Self {
            scale: self.scale * factor,
            magnification: self.magnification * factor,
            size: self.size * factor,
            ..*self
        }
    }

    /// `None` behind the eye.
    #[inline]
    fn plane_from_world(&self, position: [f32; 3]) -> Option<ProjectedPoint> {
        let in_view = self.view_from_world * Vec3::from(position);
        let distance = 1.0 - in_view.z * self.convergence;
        (distance > NEAR_LIMIT).then(|| ProjectedPoint {
            place: in_view.truncate() / distance,
            nearness: in_view.z / distance,
            growth: 1.0 / distance,
        })
    }

    /// `None` behind the eye.
    #[inline]
    pub(crate) fn pane_from_world(&self, position: [f32; 3]) -> Option<ProjectedPoint> {
        let on_plane = self.plane_from_world(position)?;
        let from_middle = on_plane.place - self.middle_on_plane;
        Some(ProjectedPoint {
            place: self.size / 2.0 + from_middle * Vec2::new(self.scale, -self.scale),
            ..on_plane
        })
    }

    /// Where a direction points in the pane, without perspective; shorter as it nears the eye's.
    pub(crate) fn direction_in_pane(&self, direction: Vec3) -> Vec2 {
        (self.view_from_world * direction).truncate() * Vec2::new(1.0, -1.0)
    }

    /// [`Self::pane_from_world`] as three rows for a position and 1: they give x and y, each times
    /// the third.
    pub(crate) fn as_rows(&self) -> [Vec4; 3] {
        let [right, up, back] = [0, 1, 2].map(|axis| self.view_from_world.row(axis));
        let distance = (-self.convergence * back).extend(1.0);
        let origin = self.size / 2.0 - self.middle_on_plane * Vec2::new(self.scale, -self.scale);
        [
            origin.x * distance + (self.scale * right).extend(0.0),
            origin.y * distance - (self.scale * up).extend(0.0),
            distance,
        ]
    }

    /// The camera after the picture is dragged by `by`.
    pub(crate) fn panned(&self, camera: &Camera, by: Vec2) -> Camera {
        let shift_on_plane = by * Vec2::new(-1.0, 1.0) / self.scale;
        Camera {
            pan: (Vec2::from(camera.pan) + shift_on_plane).into(),
            ..*camera
        }
    }

    /// The camera after zooming by `factor`, with what is at `place` staying there.
    pub(crate) fn zoomed(&self, camera: &Camera, factor: f32, place: Vec2) -> Camera {
        let zoom = (self.zoom * factor).clamp(SMALLEST_ZOOM, LARGEST_ZOOM);
        let correction = (place - self.size / 2.0) * (self.zoom / zoom - 1.0);
        Camera {
            zoom,
            ..self.panned(camera, correction)
        }
    }

    /// The camera after turning by `degrees`, with `pivot` staying where it is in the pane.
    pub(crate) fn turned(
        &self,
        camera: &Camera,
        framing: &Framing,
        degrees: Vec2,
        pivot: [f32; 3],
    ) -> Camera {
        let [yaw, pitch] = camera.angles.unwrap_or(framing.best_side);
        let angles = [
            (yaw - degrees.x) % 360.0,
            (pitch + degrees.y).clamp(-90.0, 90.0),
        ];
        let turned = Self {
            view_from_world: view_from_world(angles),
            ..*self
        };
        let correction = match (self.pane_from_world(pivot), turned.pane_from_world(pivot)) {
            (Some(before), Some(after)) => before.place - after.place,
            _ => Vec2::ZERO,
        };
        Camera {
            angles: Some(angles),
            ..self.panned(camera, correction)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SIZE: Vec2 = Vec2::new(400.0, 300.0);
    const POINT: [f32; 3] = [0.3, -0.5, 0.4];

    fn framing() -> Framing {
        Framing {
            outline: vec![[-1.0, 0.0, -0.5], [1.0, 0.2, 0.5], POINT],
            best_side: [20.0, 10.0],
            ..Framing::default()
        }
    }

    fn place(camera: &Camera) -> Vec2 {
        let projector = Projector::new(&framing(), camera, SIZE);
        projector.pane_from_world(POINT).unwrap().place
    }

    #[test]
    fn gestures_keep_their_point_in_place() {
        let camera = Camera {
            zoom: 2.0,
            pan: [0.1, 0.2],
            ..Camera::default()
        };
        let projector = Projector::new(&framing(), &camera, SIZE);
        let start = place(&camera);

        let zoomed = projector.zoomed(&camera, 3.0, start);
        assert!(place(&zoomed).distance(start) < 0.01);

        let turned = projector.turned(&camera, &framing(), Vec2::new(50.0, 30.0), POINT);
        assert!(place(&turned).distance(start) < 0.01);

        let drag = Vec2::new(7.0, -3.0);
        let panned = projector.panned(&camera, drag);
        assert!(place(&panned).distance(start + drag) < 0.01);
    }
}
