//! The names of the rows around the pointer.

use super::clouds::PlacedPane;
use crate::app::paint;
use crate::cloud::Cloud;
use crate::figure::decor::Pointed;
use crate::view::Tag;
use eframe::egui::{Pos2, Rect};
use glam::Vec2;

const MOST_NAMES: usize = 5;
const REACH: f32 = 48.0;

/// Costs a pass over a named cloud. The `hovered` point has its name on its `card`.
pub(super) fn around(
    pointer: Pos2,
    placed: &PlacedPane<'_>,
    cloud: &Cloud,
    hovered: Option<usize>,
    card: Option<Rect>,
) -> Pointed {
    let pane = placed.pane;
    if cloud.name_field().is_none()
        || cloud.len() != pane.positions.len()
        || !placed.body.contains(pointer)
    {
        return Pointed::default();
    }
    let offset = pointer - placed.body.min;
    let projector = placed.projector;
    let if_near = |(point, &position): (usize, &[f32; 3])| {
        let gap = projector
            .pane_from_world(position)?
            .place
            .distance(Vec2::new(offset.x, offset.y));
        (gap < REACH && Some(point) != hovered).then_some((gap.to_bits(), point))
    };
    let mut near = Vec::from_iter(pane.positions.iter().enumerate().filter_map(if_near));
    near.sort_unstable();
    let nearest = near.into_iter().take(MOST_NAMES);
    Pointed {
        names: nearest
            .filter_map(|(_, point)| Tag::name_of(point, cloud, pane))
            .collect(),
        card: card.map(paint::ink_rect),
    }
}
