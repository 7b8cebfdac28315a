//! A figure's marks, painted by egui.

use super::theme::colour;
use crate::figure::ink::{self, Anchor, Mark};
use crate::view::{Picture, Rgb};
use eframe::egui::{self, Align2, Color32, FontId, Mesh, Painter, Pos2, Rect, Shape, Stroke, pos2};
use std::sync::Arc;

pub(crate) const WHOLE_TEXTURE: Rect = Rect {
    min: Pos2::ZERO,
    max: pos2(1.0, 1.0),
};
const MOST_TEXTURES: usize = 32;
const DASH_LENGTH: f32 = 4.0;
const DASH_GAP: f32 = 3.5;
/// Gives a colour bar about one strip a pixel.
const COLOURS_PER_STRIP: usize = 4;

fn pos(place: glam::Vec2) -> Pos2 {
    pos2(place.x, place.y)
}

fn path(points: &[glam::Vec2]) -> Vec<Pos2> {
    points.iter().copied().map(pos).collect()
}

pub(crate) fn rect(area: ink::Rect) -> Rect {
    Rect::from_min_max(pos(area.min), pos(area.max))
}

pub(crate) fn ink_rect(area: Rect) -> ink::Rect {
    ink::Rect {
        min: glam::Vec2::new(area.min.x, area.min.y),
        max: glam::Vec2::new(area.max.x, area.max.y),
    }
}

fn translucent([red, green, blue, opacity]: ink::Rgba) -> Color32 {
    Color32::from_rgba_unmultiplied(red, green, blue, opacity)
}

fn egui_stroke(stroke: &ink::Stroke) -> Stroke {
    Stroke::new(stroke.width, translucent(stroke.colour))
}

pub(crate) fn image(picture: &Picture) -> egui::ColorImage {
    let size = [picture.width, picture.height];
    egui::ColorImage::from_rgba_unmultiplied(size, picture.pixels.as_flattened())
}

pub(crate) fn texture(
    context: &egui::Context,
    picture: &Picture,
    options: egui::TextureOptions,
) -> egui::TextureHandle {
    context.load_texture("picture", image(picture), options)
}

/// The textures of the last few pictures that were painted.
#[derive(Default)]
pub(crate) struct Textures {
    newest_first: Vec<(Arc<Picture>, egui::TextureHandle)>,
}

impl Textures {
    fn id_of(&mut self, context: &egui::Context, picture: &Arc<Picture>) -> egui::TextureId {
        const SHARP: egui::TextureOptions = egui::TextureOptions {
            minification: egui::TextureFilter::Linear,
            ..egui::TextureOptions::NEAREST
        };
        let is_of_picture = |(known, _): &(_, _)| Arc::ptr_eq(known, picture);
        let (picture, handle) = match self.newest_first.iter().position(is_of_picture) {
            Some(place) => self.newest_first.remove(place),
            None => (picture.clone(), texture(context, picture, SHARP)),
        };
        let id = handle.id();
        self.newest_first.insert(0, (picture, handle));
        self.newest_first.truncate(MOST_TEXTURES);
        id
    }
}

pub(crate) fn marks(painter: &Painter, marks: &[Mark], textures: &mut Textures) {
    for mark in marks {
        one_mark(painter, mark, textures);
    }
}

fn one_mark(painter: &Painter, mark: &Mark, textures: &mut Textures) {
    match mark {
        Mark::Line {
            points,
            stroke,
            dashed,
        } => line(painter, path(points), egui_stroke(stroke), *dashed),
        Mark::Polygon {
            corners,
            fill,
            stroke,
        } => {
            let inside = triangle_fan(corners, translucent(*fill));
            let outline = Shape::closed_line(path(corners), egui_stroke(stroke));
            painter.extend([inside.into(), outline]);
        }
        Mark::Circle {
            centre,
            radius,
            fill,
            stroke,
        } => {
            let radius = radius - stroke.width / 2.0;
            let fill = translucent(*fill);
            painter.circle(pos(*centre), radius, fill, egui_stroke(stroke));
        }
        Mark::Text {
            place,
            text,
            size,
            colour: rgb,
            anchor,
        } => {
            painter.text(pos(*place), align(anchor), text, font(*size), colour(*rgb));
        }
        Mark::Ramp { area, colours } => {
            painter.add(ramp(area, colours));
        }
        Mark::Picture { area, picture } => {
            let texture = textures.id_of(painter.ctx(), picture);
            painter.image(texture, rect(*area), WHOLE_TEXTURE, Color32::WHITE);
        }
        Mark::Clipped { area, marks: inner } => {
            marks(&painter.with_clip_rect(rect(*area)), inner, textures);
        }
    }
}

fn line(painter: &Painter, points: Vec<Pos2>, stroke: Stroke, is_dashed: bool) {
    if is_dashed {
        painter.extend(Shape::dashed_line(&points, stroke, DASH_LENGTH, DASH_GAP));
    } else {
        painter.line(points, stroke);
    }
}

/// Around the corners' mean.
fn triangle_fan(corners: &[glam::Vec2], fill: Color32) -> Mesh {
    let count = corners.len() as u32;
    let mean = corners.iter().sum::<glam::Vec2>() / count as f32;
    let mut fan = Mesh::default();
    for &corner in corners {
        fan.colored_vertex(pos(corner), fill);
    }
    fan.colored_vertex(pos(mean), fill);
    for corner in 0..count {
        fan.add_triangle(count, corner, (corner + 1) % count);
    }
    fan
}

fn align(anchor: &Anchor) -> Align2 {
    match anchor {
        Anchor::Start => Align2::LEFT_CENTER,
        Anchor::Middle | Anchor::Upright => Align2::CENTER_CENTER,
        Anchor::End => Align2::RIGHT_CENTER,
    }
}

/// Rounded down to half a point, and at least one.
fn font(size: f32) -> FontId {
    FontId::proportional((size * 2.0).floor().max(2.0) / 2.0)
}

/// Each strip has the mean of its colours, so that isolines do not flicker.
fn ramp(area: &ink::Rect, colours: &[Rgb]) -> Mesh {
    let strips = colours.chunks(COLOURS_PER_STRIP);
    let count = strips.len();
    let mut mesh = Mesh::default();
    for (place, strip) in strips.enumerate() {
        let cell = area.cell([count, 1], [place, 0]);
        mesh.add_colored_rect(rect(cell), colour(mean_colour(strip)));
    }
    mesh
}

fn mean_colour(colours: &[Rgb]) -> Rgb {
    [0, 1, 2].map(|channel| {
        let sum: usize = colours.iter().map(|rgb| usize::from(rgb[channel])).sum();
        (sum / colours.len()) as u8
    })
}
