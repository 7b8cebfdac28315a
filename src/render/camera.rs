//! From the cloud to a pane and back. Plain arithmetic, so it works without OpenGL.

use crate::scene::Camera;
use crate::view::Framing;
use glam::{Mat3, Vec2, Vec3};

/// In the cloud's radii. Zooming magnifies rather than approaches, so nothing is ever clipped.
const EYE_DISTANCE: f32 = 6.0;
const ZOOMS: [f32; 2] = [0.02, 2000.0];

/// A camera applied to a pane. Pane coordinates run right and down from its top left corner, in the unit of its size.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Projector {
    pub(super) view_from_world: Mat3,
    /// 1 over the eye's distance; 0 for an orthographic view.
    pub(super) convergence: f32,
    /// The place on the picture plane that lies in the middle of the pane.
    pub(super) middle: Vec2,
    /// Pane units per cloud radius.
    pub(crate) scale: f32,
    pub(super) zoom: f32,
    pub(crate) size: Vec2,
    /// The width over the height of what is framed.
    pub(crate) content_aspect: f32,
}

fn view_from_world(angles: [f32; 2]) -> Mat3 {
    let [(sin_yaw, cos_yaw), (sin_pitch, cos_pitch)] =
        angles.map(|degrees| degrees.to_radians().sin_cos());
    let (right, back) = (
        Vec3::new(cos_yaw, sin_yaw, 0.0),
        Vec3::new(sin_yaw * cos_pitch, -cos_yaw * cos_pitch, sin_pitch),
    );
    Mat3::from_cols(right, back.cross(right), back).transpose()
}

impl Projector {
    /// The cloud fits the pane as seen from its best side, so that its size stays steady while it turns.
    pub(crate) fn new(framing: &Framing, camera: &Camera, size: Vec2) -> Self {
        let turned = |angles: [f32; 2]| {
            if framing.is_flat {
                Mat3::IDENTITY
            } else {
                view_from_world(angles)
            }
        };
        let convergence = if framing.is_flat || camera.orthographic {
            0.0
        } else {
            1.0 / EYE_DISTANCE
        };
        let fitted = Self {
            view_from_world: turned(framing.best_side),
            convergence,
            middle: Vec2::ZERO,
            scale: 1.0,
            zoom: 1.0,
            size,
            content_aspect: 1.0,
        };
        let places = framing
            .outline
            .iter()
            .filter_map(|&position| fitted.on_picture_plane(position));
        let (low, high) = places.fold((Vec2::MAX, Vec2::MIN), |(low, high), (place, ..)| {
            (low.min(place), high.max(place))
        });
        let (centre, extent) = if low.x <= high.x {
            (low.midpoint(high), high - low + 2.0 * framing.point_radius)
        } else {
            (Vec2::ZERO, Vec2::ONE)
        };
        let (extent, zoom) = (
            if extent.max_element() < 0.1 {
                Vec2::splat(2.0)
            } else {
                extent
            },
            camera.zoom.clamp(ZOOMS[0], ZOOMS[1]),
        );
        Self {
            view_from_world: turned(camera.angles.unwrap_or(framing.best_side)),
            middle: centre + Vec2::from(camera.pan),
            scale: if framing.is_flat { 0.95 } else { 0.9 } * zoom * (size / extent).min_element(),
            zoom,
            content_aspect: extent.x / extent.y,
            ..fitted
        }
    }

    /// Like [`Self::new`], but unless the user has zoomed or panned, the cloud fits as it is turned now.
    pub(crate) fn tight(framing: &Framing, camera: &Camera, size: Vec2) -> Self {
        let best_side = camera
            .angles
            .filter(|_| camera.zoom == 1.0 && camera.pan == [0.0; 2])
            .unwrap_or(framing.best_side);
        let loose = Self::new(
            &Framing {
                best_side,
                ..framing.clone()
            },
            camera,
            size,
        );
        // It needs no room to turn in.
        Self {
            scale: loose.scale * if framing.is_flat { 1.0 } else { 1.06 },
            ..loose
        }
    }

    /// The same view in units `factor` times smaller.
    pub(crate) fn magnified(&self, factor: f32) -> Self {
        Self {
            scale: self.scale * factor,
            size: self.size * factor,
            ..*self
        }
    }

    #[inline]
    fn on_picture_plane(&self, position: [f32; 3]) -> Option<(Vec2, f32, f32)> {
        let seen = self.view_from_world * Vec3::from(position);
        let distance = 1.0 - seen.z * self.convergence;
        (distance > 0.05).then(|| (seen.truncate() / distance, seen.z, 1.0 / distance))
    }

    /// A position's place in the pane, its nearness to the eye, and how much perspective enlarges it. `None` behind the eye.
    #[inline]
    pub(crate) fn project(&self, position: [f32; 3]) -> Option<(Vec2, f32, f32)> {
        let (place, nearness, growth) = self.on_picture_plane(position)?;
        Some((
            self.size / 2.0 + (place - self.middle) * Vec2::new(self.scale, -self.scale),
            nearness,
            growth,
        ))
    }

    /// The point seen at `place`: the front one of those drawn over it, or else the closest within `reach`.
    pub(crate) fn pick(
        &self,
        positions: &[[f32; 3]],
        place: Vec2,
        radius: f32,
        reach: f32,
    ) -> Option<usize> {
        let (mut front, mut closest) = (None::<(f32, f32, usize)>, None::<(f32, usize)>);
        for (index, &position) in positions.iter().enumerate() {
            let Some((there, nearness, growth)) = self.project(position) else {
                continue;
            };
            let squared = there.distance_squared(place);
            if squared <= (radius * growth).powi(2)
                && front.is_none_or(|front| (nearness, -squared) > (front.0, front.1))
            {
                front = Some((nearness, -squared, index));
            }
            if squared <= reach * reach && closest.is_none_or(|closest| squared < closest.0) {
                closest = Some((squared, index));
            }
        }
        front
            .map(|front| front.2)
            .or(closest.map(|closest| closest.1))
    }

    /// The camera after the picture is dragged by `by`.
    pub(crate) fn panned(&self, camera: &Camera, by: Vec2) -> Camera {
        Camera {
            pan: (Vec2::from(camera.pan) + by * Vec2::new(-1.0, 1.0) / self.scale).into(),
            ..*camera
        }
    }

    /// The camera after zooming by `factor`, with what is at `place` staying there.
    pub(crate) fn zoomed(&self, camera: &Camera, factor: f32, place: Vec2) -> Camera {
        let zoom = (self.zoom * factor).clamp(ZOOMS[0], ZOOMS[1]);
        Camera {
            zoom,
            ..self.panned(camera, (place - self.size / 2.0) * (self.zoom / zoom - 1.0))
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
        let after = Self {
            view_from_world: view_from_world(angles),
            ..*self
        };
        let drift = self
            .project(pivot)
            .zip(after.project(pivot))
            .map_or(Vec2::ZERO, |(before, after)| before.0 - after.0);
        Camera {
            angles: Some(angles),
            ..self.panned(camera, drift)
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
        Projector::new(&framing(), camera, SIZE)
            .project(POINT)
            .unwrap()
            .0
    }

    #[test]
    fn gestures_keep_their_point_in_place() {
        let camera = Camera {
            zoom: 2.0,
            pan: [0.1, 0.2],
            ..Camera::default()
        };
        let projector = Projector::new(&framing(), &camera, SIZE);
        assert!(
            place(&projector.zoomed(&camera, 3.0, place(&camera))).distance(place(&camera)) < 0.01
        );
        assert!(
            place(&projector.turned(&camera, &framing(), Vec2::new(50.0, 30.0), POINT))
                .distance(place(&camera))
                < 0.01
        );
        assert!(
            place(&projector.panned(&camera, Vec2::new(7.0, -3.0)))
                .distance(place(&camera) + Vec2::new(7.0, -3.0))
                < 0.01
        );
    }

    #[test]
    fn picking_takes_the_front_point_at_any_display_scale() {
        let camera = Camera {
            angles: Some([0.0, 0.0]),
            orthographic: true,
            ..Camera::default()
        };
        let positions = [[0.0, 0.5, 0.0], [0.004, -0.5, 0.0], [0.8, 0.0, 0.0]];
        for factor in [1.0, 2.0] {
            let projector = Projector::new(&framing(), &camera, SIZE).magnified(factor);
            let pick = |index: usize, off: f32| {
                projector.pick(
                    &positions,
                    projector.project(positions[index]).unwrap().0 + off * factor,
                    3.0 * factor,
                    10.0 * factor,
                )
            };
            assert_eq!(
                [pick(0, 0.0), pick(2, 5.0), pick(2, 30.0)],
                [Some(1), Some(2), None]
            );
        }
    }
}
