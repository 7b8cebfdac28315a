//! A figure's marks, painted by egui.

use super::theme::colour;
use crate::figure::ink::{self, Anchor, Mark};
use crate::view::Picture;
use eframe::egui::{self, Align2, Color32, FontId, Mesh, Painter, Pos2, Rect, Shape, Stroke, pos2};
use std::sync::Arc;

pub(super) const WHOLE_TEXTURE: Rect = Rect {
    min: Pos2::ZERO,
    max: pos2(1.0, 1.0),
};

pub(super) fn pos(place: glam::Vec2) -> Pos2 {
    pos2(place.x, place.y)
}

pub(super) fn rect(area: ink::Rect) -> Rect {
    Rect::from_min_max(pos(area.min), pos(area.max))
}

pub(super) fn ink_rect(area: Rect) -> ink::Rect {
    ink::Rect {
        min: glam::Vec2::new(area.min.x, area.min.y),
        max: glam::Vec2::new(area.max.x, area.max.y),
    }
}

fn translucent([red, green, blue, opacity]: ink::Rgba) -> Color32 {
    Color32::from_rgba_unmultiplied(red, green, blue, opacity)
}

fn stroke(stroke: &ink::Stroke) -> Stroke {
    Stroke::new(stroke.width, translucent(stroke.colour))
}

pub(super) fn texture(
    context: &egui::Context,
    picture: &Picture,
    options: egui::TextureOptions,
) -> egui::TextureHandle {
    context.load_texture(
        "picture",
        egui::ColorImage::from_rgba_unmultiplied(
            [picture.width, picture.height],
            picture.pixels.as_flattened(),
        ),
        options,
    )
}

/// The textures of the last few pictures that were painted.
#[derive(Default)]
pub(super) struct Textures(Vec<(Arc<Picture>, egui::TextureHandle)>);

impl Textures {
    fn of(&mut self, context: &egui::Context, picture: &Arc<Picture>) -> egui::TextureId {
        let known = self
            .0
            .iter()
            .position(|known| Arc::ptr_eq(&known.0, picture))
            .map(|place| self.0.remove(place));
        let sharp = egui::TextureOptions {
            minification: egui::TextureFilter::Linear,
            ..egui::TextureOptions::NEAREST
        };
        self.0.insert(
            0,
            known.unwrap_or_else(|| (picture.clone(), texture(context, picture, sharp))),
        );
        self.0.truncate(32);
        self.0[0].1.id()
    }
}

pub(super) fn marks(painter: &Painter, all: &[Mark], textures: &mut Textures) {
    let places = |points: &[glam::Vec2]| points.iter().copied().map(pos).collect::<Vec<_>>();
    for mark in all {
        match mark {
            Mark::Line {
                points,
                stroke: own,
                dashed: true,
            } => painter.extend(Shape::dashed_line(&places(points), stroke(own), 4.0, 3.5)),
            Mark::Line {
                points,
                stroke: own,
                ..
            } => _ = painter.line(places(points), stroke(own)),
            Mark::Polygon {
                corners,
                fill,
                stroke: own,
            } => {
                let (mut fan, count) = (Mesh::default(), corners.len() as u32);
                corners
                    .iter()
                    .for_each(|&corner| fan.colored_vertex(pos(corner), translucent(*fill)));
                fan.colored_vertex(
                    pos(corners.iter().sum::<glam::Vec2>() / count as f32),
                    translucent(*fill),
                );
                (0..count).for_each(|corner| fan.add_triangle(count, corner, (corner + 1) % count));
                painter.extend([fan.into(), Shape::closed_line(places(corners), stroke(own))]);
            }
            Mark::Circle {
                centre,
                radius,
                fill,
                stroke: own,
            } => {
                _ = painter.circle(
                    pos(*centre),
                    radius - own.width / 2.0,
                    translucent(*fill),
                    stroke(own),
                )
            }
            Mark::Text {
                place,
                text,
                size,
                colour: own,
                anchor,
            } => {
                let align = match anchor {
                    Anchor::Start => Align2::LEFT_CENTER,
                    Anchor::Middle | Anchor::Upright => Align2::CENTER_CENTER,
                    Anchor::End => Align2::RIGHT_CENTER,
                };
                painter.text(
                    pos(*place),
                    align,
                    text,
                    FontId::proportional((size * 2.0).floor().max(2.0) / 2.0),
                    colour(*own),
                );
            }
            Mark::Ramp { area, colours } => {
                // About one strip a pixel, each the mean of its colours, so that isolines do not flicker.
                let (mut strips, parts) = (Mesh::default(), colours.chunks(4));
                let count = parts.len();
                for (place, part) in parts.enumerate() {
                    let mean = [0, 1, 2].map(|channel| {
                        (part
                            .iter()
                            .map(|colour| usize::from(colour[channel]))
                            .sum::<usize>()
                            / part.len()) as u8
                    });
                    strips.add_colored_rect(rect(area.cell([count, 1], [place, 0])), colour(mean));
                }
                painter.add(strips);
            }
            Mark::Picture { area, picture } => {
                _ = painter.image(
                    textures.of(painter.ctx(), picture),
                    rect(*area),
                    WHOLE_TEXTURE,
                    Color32::WHITE,
                )
            }
            Mark::Clipped { area, marks: inner } => {
                marks(&painter.with_clip_rect(rect(*area)), inner, textures)
            }
        }
    }
}
