//! A view on its way from the cloud to its flat maps.

use super::pane::Flat;
use super::panels::view_from_world;
use super::{Pane, View};
use crate::scene::Scene;
use glam::{Mat3, Vec3};
use std::borrow::Cow;
use std::sync::Arc;

/// What is left of a point's depth on the map, so that where it is crumpled one layer lies on top.
const DEPTH_KEPT: f32 = 0.002;
/// A larger skin would take too long to light in each frame, so it moves as points.
const MOST_MOVING_VERTICES: usize = 100_000;

/// The share of the way at this share of the time, so that a motion starts and ends gently.
pub(crate) fn eased(time: f32) -> f32 {
    time * time * (3.0 - 2.0 * time)
}

impl View {
    pub(crate) fn can_unroll(&self) -> bool {
        self.panes().any(|pane| pane.flat.is_some())
    }

    /// Whether there is a motion to make a GIF of.
    pub(crate) fn can_move(&self) -> bool {
        self.can_replay || self.can_unroll()
    }

    /// As far unrolled as the scene says.
    pub(crate) fn as_shown(&self, scene: &Scene) -> Cow<'_, Self> {
        match self.can_unroll() {
            true => Cow::Owned(self.part_way(scene.display.unrolled, scene.camera.angles)),
            false => Cow::Borrowed(self),
        }
    }

    /// With its points moved this `share` of the way to maps that face a camera at these `angles`.
    pub(crate) fn part_way(&self, share: f32, angles: Option<[f32; 2]>) -> Self {
        let mut view = self.clone();
        let share = share.min(1.0);
        if share <= 0.0 {
            return view;
        }
        let is_flat = self.framing.is_flat || share == 1.0;
        let seen_from = |angles: [f32; 2]| Motion {
            share,
            world_from_map: match is_flat {
                true => Mat3::IDENTITY,
                false => view_from_world(angles).transpose(),
            },
        };
        // A picture is framed as it is seen from its best side.
        let framed = seen_from(self.framing.best_side);
        let shown = seen_from(angles.unwrap_or(self.framing.best_side));
        let mut framing = self.framing.clone();
        framing.is_flat = is_flat;
        framing.outline.clear();
        for pane in view.panes_mut() {
            let Some(flat) = pane.flat.take() else {
                continue;
            };
            let outline = flat.outline.iter();
            framing
                .outline
                .extend(outline.map(|&point| framed.of(pane.positions[point], &flat, point)));
            framing.point_radius =
                (1.0 - share) * self.framing.point_radius + share * flat.point_radius;
            shown.move_pane(pane, &flat);
        }
        Self { framing, ..view }
    }
}

struct Motion {
    share: f32,
    world_from_map: Mat3,
}

impl Motion {
    /// Of something at `position` that moves with `point`.
    fn of(&self, position: [f32; 3], flat: &Flat, point: usize) -> [f32; 3] {
        let start = Vec3::from(position);
        let depth = DEPTH_KEPT * start.element_sum();
        let end = self.world_from_map * flat.places[point].extend(depth);
        start.lerp(end, self.share).into()
    }

    fn move_pane(&self, pane: &mut Pane, flat: &Flat) {
        let is_there = self.share == 1.0;
        let moved = |(&position, point): (&[f32; 3], usize)| self.of(position, flat, point);
        pane.positions = Arc::new(pane.positions.iter().zip(0..).map(moved).collect());
        let skin = flat.skin.as_ref();
        let skin = skin.filter(|skin| is_there || skin.points.len() <= MOST_MOVING_VERTICES);
        pane.surface = pane.surface.take().zip(skin).map(|(mut surface, skin)| {
            let points = skin.points.iter().map(|&point| point as usize);
            let positions = skin.positions.iter().zip(points).map(moved).collect();
            surface.skin = Arc::new(skin.moved(positions, self.share));
            surface.is_moved = true;
            surface
        });
        for (tag, &point) in pane.tags.iter_mut().zip(&flat.tagged) {
            tag.at = self.of(tag.at, flat, point);
        }
        // Girths and outlines were found on the cloud as it lies, and on the way no scale holds.
        pane.curves.clear();
        pane.ruler = flat.ruler.clone().filter(|_| is_there);
    }
}
