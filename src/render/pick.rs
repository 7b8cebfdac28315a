//! Which point is seen at a place in a pane.

use super::look::shown_surface;
use super::{Look, Projector};
use crate::graph::Waypoint;
use crate::skin::{FlatTriangle, Skin};
use crate::view::Pane;
use glam::{Mat3, Vec2, Vec3};

/// A point that picking may choose.
#[derive(Clone, Copy)]
struct Candidate {
    index: usize,
    nearness: f32,
    /// How much perspective enlarges it.
    growth: f32,
    /// From the pointer.
    squared_distance: f32,
}

impl Candidate {
    fn is_in_front_of(self, other: Self) -> bool {
        self.nearness > other.nearness
            || (self.nearness == other.nearness && self.squared_distance < other.squared_distance)
    }
}

/// Where the pointer meets a surface.
struct Hit {
    nearness: f32,
    position: Vec3,
    weights: Vec3,
    corners: [u32; 3],
}

/// The point seen at `place`: the front one of those drawn over it, or else the closest within
/// `reach`.
pub(crate) fn pick(
    pane: &Pane,
    projector: &Projector,
    look: &Look,
    place: Vec2,
    reach: f32,
) -> Option<usize> {
    let pointer = Pointer {
        positions: &pane.positions,
        projector,
        place,
    };
    let radius = look.radius_in_pixels(pane, projector);
    let every_point = 0..pane.positions.len();
    let seen = match shown_surface(pane, projector) {
        Some(surface) => pointer.on_skin(&surface.skin, radius),
        None => pointer
            .front_of(every_point.clone(), radius)
            .map(|front| front.index),
    };
    seen.or_else(|| pointer.closest_of(every_point, reach))
}

/// Where `place` meets `skin`, whose vertices are points. `None` if the pane shows no surface there.
pub(crate) fn pick_on_surface(
    pane: &Pane,
    skin: &Skin,
    projector: &Projector,
    place: Vec2,
) -> Option<Waypoint> {
    let shown = shown_surface(pane, projector)?;
    let skin = if shown.is_moved { &shown.skin } else { skin };
    let pointer = Pointer {
        positions: &pane.positions,
        projector,
        place,
    };
    let Hit {
        corners, weights, ..
    } = pointer.hit(skin)?;
    let points = corners.map(|corner| skin.points[corner as usize] as usize);
    Some(Waypoint::within(
        points,
        [weights.y.into(), weights.z.into()],
    ))
}

struct Pointer<'a> {
    positions: &'a [[f32; 3]],
    projector: &'a Projector,
    place: Vec2,
}

impl Pointer<'_> {
    /// `None` behind the eye.
    #[inline(always)]
    fn candidate(&self, index: usize) -> Option<Candidate> {
        let point = self.projector.pane_from_world(self.positions[index])?;
        Some(Candidate {
            index,
            nearness: point.nearness,
            growth: point.growth,
            squared_distance: point.place.distance_squared(self.place),
        })
    }

    fn front_of(&self, points: impl Iterator<Item = usize>, radius: f32) -> Option<Candidate> {
        let mut front = None;
        for candidate in points.filter_map(|index| self.candidate(index)) {
            let covers_place = candidate.squared_distance <= (radius * candidate.growth).powi(2);
            if covers_place && front.is_none_or(|front| candidate.is_in_front_of(front)) {
                front = Some(candidate);
            }
        }
        front
    }

    fn closest_of(&self, points: impl Iterator<Item = usize>, reach: f32) -> Option<usize> {
        points
            .filter_map(|index| self.candidate(index))
            .filter(|candidate| candidate.squared_distance <= reach * reach)
            .min_by(|a, b| a.squared_distance.total_cmp(&b.squared_distance))
            .map(|closest| closest.index)
    }

    fn on_skin(&self, skin: &Skin, radius: f32) -> Option<usize> {
        let loose = self.front_of(skin.loose.iter().map(|&point| point as usize), radius);
        let is_seen = |hit: &Hit| loose.is_none_or(|loose| loose.nearness < hit.nearness);
        let Some(hit) = self.hit(skin).filter(is_seen) else {
            return loose.map(|loose| loose.index);
        };
        let away = |point: usize| hit.position.distance_squared(self.positions[point].into());
        let by_distance = |a: &usize, b: &usize| away(*a).total_cmp(&away(*b));
        if skin.is_thinned {
            return (0..self.positions.len()).min_by(by_distance);
        }
        let corners = hit
            .corners
            .map(|corner| skin.points[corner as usize] as usize);
        corners.into_iter().min_by(by_distance)
    }

    fn hit(&self, skin: &Skin) -> Option<Hit> {
        let in_pane = |&position| self.projector.pane_from_world(position);
        let vertices: Vec<_> = skin.positions.iter().map(in_pane).collect();
        let mut front: Option<Hit> = None;
        for &corners in &skin.triangles {
            let [Some(a), Some(b), Some(c)] = corners.map(|corner| vertices[corner as usize])
            else {
                continue;
            };
            let is_beside = a.place.min(b.place).min(c.place).cmpgt(self.place).any()
                || a.place.max(b.place).max(c.place).cmplt(self.place).any();
            if !is_beside
                && let Some(flat) = FlatTriangle::new([a.place, b.place, c.place])
                && let Some(weights) = flat.weights_at(self.place)
            {
                let nearness = weights.dot(Vec3::new(a.nearness, b.nearness, c.nearness));
                if front.as_ref().is_none_or(|front| nearness > front.nearness) {
                    let positions = corners.map(|corner| skin.positions[corner as usize]);
                    // Perspective spreads the nearer part of a triangle wider.
                    let weights = weights * Vec3::new(a.growth, b.growth, c.growth);
                    let weights = weights / weights.element_sum();
                    let position = Mat3::from_cols_array_2d(&positions) * weights;
                    front = Some(Hit {
                        nearness,
                        position,
                        weights,
                        corners,
                    });
                }
            }
        }
        front
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Progress;
    use crate::scene::Camera;
    use crate::view::Framing;

    /// Looks along y, without perspective.
    fn projector() -> Projector {
        let framing = Framing {
            outline: vec![[-1.0, 0.0, -0.5], [1.0, 0.2, 0.5]],
            ..Framing::default()
        };
        let camera = Camera {
            orthographic: true,
            ..Camera::default()
        };
        Projector::new(&framing, &camera, Vec2::new(400.0, 300.0))
    }

    #[test]
    fn the_front_point_is_taken_at_any_display_scale() {
        let positions = [[0.0, 0.5, 0.0], [0.004, -0.5, 0.0], [0.8, 0.0, 0.0]];
        for factor in [1.0, 2.0] {
            let projector = &projector().magnified(factor);
            let beside = |index: usize, offset: f32| Pointer {
                positions: &positions,
                projector,
                place: projector.pane_from_world(positions[index]).unwrap().place + offset * factor,
            };
            assert_eq!(
                beside(0, 0.0).front_of(0..3, 3.0 * factor).unwrap().index,
                1
            );
            assert!(beside(2, 5.0).front_of(0..3, 3.0 * factor).is_none());
            assert_eq!(beside(2, 5.0).closest_of(0..3, 10.0 * factor), Some(2));
            assert_eq!(beside(2, 30.0).closest_of(0..3, 10.0 * factor), None);
        }
    }

    #[test]
    fn a_face_hides_the_point_behind_it_but_not_the_one_before_it() {
        let face = [[-0.5, 0.0, -0.5], [0.5, 0.0, -0.5], [0.0, 0.0, 0.5]];
        let positions = [&face[..], &[[0.0, 0.5, 0.2], [0.0, -0.5, -0.2]]].concat();
        let skin = Skin::of_faces(&positions, &[[0, 1, 2]], &Progress::new()).unwrap();
        let projector = &projector();
        let over = |index: usize| Pointer {
            positions: &positions,
            projector,
            place: projector.pane_from_world(positions[index]).unwrap().place,
        };
        assert_eq!(over(3).on_skin(&skin, 3.0), Some(2));
        assert_eq!(over(4).on_skin(&skin, 3.0), Some(4));
    }
}
