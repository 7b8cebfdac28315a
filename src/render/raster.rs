//! The software renderer, which makes any strip of a pane at any size.

use super::{
    EYE_DOME_STEEPEST, EYE_DOME_STRENGTH, LIGHT, Look, POINT_RELIEF, Projector, SURFACE_RELIEF,
    palette_of,
};
use crate::view::{Pane, Picture, Rgb, Surface, colour_of};
use crate::{Progress, Result};
use glam::{Vec2, Vec3, Vec4};
use rayon::prelude::*;
use std::ops::Range;

const STRIP_ROWS: usize = 96;
const EMPTY: f32 = f32::NEG_INFINITY;

/// A pane, projected and ready to be drawn.
pub(crate) struct Raster<'a> {
    pane: &'a Pane,
    look: Look,
    /// In samples, of which a pixel has `samples` a side.
    projector: Projector,
    samples: usize,
    pub(crate) size: [usize; 2],
    palette: Vec<Rgb>,
    /// Each point's place, nearness and growth; the growth is 0 behind the eye.
    projected: Vec<Vec4>,
}

/// Some rows of samples.
struct Canvas {
    width: usize,
    rows: Range<isize>,
    colours: Vec<Rgb>,
    nearness: Vec<f32>,
}

impl Canvas {
    /// Offers `sample` each place within these bounds; it answers with a nearness and, if asked, a colour.
    #[inline(always)]
    fn fill<C: FnOnce() -> Rgb>(
        &mut self,
        low: Vec2,
        high: Vec2,
        sample: impl Fn(Vec2) -> Option<(f32, C)>,
    ) {
        let columns = (low.x - 0.5).ceil().max(0.0) as usize
            ..((high.x + 0.5).max(0.0) as usize).min(self.width);
        for row in ((low.y - 0.5).ceil() as isize).max(self.rows.start)
            ..((high.y + 0.5).floor() as isize).min(self.rows.end)
        {
            for column in columns.clone() {
                let slot = (row - self.rows.start) as usize * self.width + column;
                if let Some((nearness, colour)) =
                    sample(Vec2::new(column as f32 + 0.5, row as f32 + 0.5))
                        .filter(|found| found.0 > self.nearness[slot])
                {
                    (self.nearness[slot], self.colours[slot]) = (nearness, colour());
                }
            }
        }
    }
}

fn lit(colour: Rgb, brightness: f32) -> Rgb {
    colour.map(|channel| (f32::from(channel) * brightness + 0.5) as u8)
}

impl<'a> Raster<'a> {
    /// `projector` is in pixels.
    pub(crate) fn new(pane: &'a Pane, projector: &Projector, look: Look) -> Self {
        let size = projector
            .size
            .to_array()
            .map(|side| (side.round() as usize).max(1));
        let samples = if size[0].max(size[1]) < 700 { 3 } else { 2 };
        let projector = projector.magnified(samples as f32);
        let project = |&position: &[f32; 3]| {
            projector
                .project(position)
                .map_or(Vec4::ZERO, |(place, nearness, growth)| {
                    Vec4::new(place.x, place.y, nearness, growth)
                })
        };
        Self {
            pane,
            look,
            projector,
            samples,
            size,
            palette: palette_of(pane),
            projected: pane.positions.par_iter().map(project).collect(),
        }
    }

    /// These rows of pixels, transparent where nothing is drawn.
    pub(crate) fn rows(&self, rows: Range<usize>, progress: &Progress) -> Result<Picture> {
        let mut picture = Picture::blank(self.size[0], rows.len());
        picture
            .pixels
            .par_chunks_mut(STRIP_ROWS * self.size[0])
            .enumerate()
            .try_for_each(|(strip, pixels)| {
                self.strip(rows.start + strip * STRIP_ROWS, pixels);
                progress.check()
            })?;
        Ok(picture)
    }

    fn strip(&self, first_row: usize, pixels: &mut [[u8; 4]]) {
        let (samples, width) = (self.samples, self.size[0] * self.samples);
        let reach = if self.look.eye_dome {
            self.look.eye_dome_reach(&self.projector) as usize
        } else {
            0
        };
        let (first, height) = (
            (first_row * samples) as isize - reach as isize,
            pixels.len() / self.size[0] * samples + 2 * reach,
        );
        let mut canvas = Canvas {
            width,
            rows: first..first + height as isize,
            colours: vec![[0; 3]; width * height],
            nearness: vec![EMPTY; width * height],
        };
        match &self.pane.surface {
            Some(surface) => self.draw_surface(surface, &mut canvas),
            None => self.draw_points(&mut canvas),
        }
        let brightness = |slot: usize, column: usize| {
            let sideways = [column >= reach, column + reach < width];
            let around = [
                slot - reach * width,
                slot + reach * width,
                slot - reach * usize::from(sideways[0]),
                slot + reach * usize::from(sideways[1]),
            ];
            let slope = |other: usize| {
                ((canvas.nearness[other] - canvas.nearness[slot]) * self.projector.scale
                    / reach as f32)
                    .clamp(0.0, EYE_DOME_STEEPEST)
            };
            1.0 / (1.0 + EYE_DOME_STRENGTH * around.map(slope).iter().sum::<f32>() / 4.0)
        };
        for (place, pixel) in pixels.iter_mut().enumerate() {
            let (row, column) = (
                place / self.size[0] * samples + reach,
                place % self.size[0] * samples,
            );
            let (mut sum, mut covered) = (Vec3::ZERO, 0.0);
            for (row, column) in (row..row + samples)
                .flat_map(|row| (column..column + samples).map(move |column| (row, column)))
            {
                let slot = row * width + column;
                if canvas.nearness[slot] > EMPTY {
                    sum += Vec3::from(canvas.colours[slot].map(f32::from))
                        * if reach > 0 {
                            brightness(slot, column)
                        } else {
                            1.0
                        };
                    covered += 1.0;
                }
            }
            *pixel = (sum / f32::max(covered, 1.0))
                .extend(255.0 * covered / (samples * samples) as f32)
                .to_array()
                .map(|value| (value + 0.5) as u8);
        }
    }

    fn colour(&self, shade: f32) -> Rgb {
        if shade > self.look.reveal {
            self.look.pending
        } else {
            colour_of(shade, &self.palette)
        }
    }

    fn draw_points(&self, canvas: &mut Canvas) {
        let usual_radius = self
            .look
            .radius_in_pixels(&self.projector)
            .max(0.6 * self.samples as f32);
        let (top, bottom) = (canvas.rows.start as f32, canvas.rows.end as f32);
        for (point, &shade) in self.projected.iter().zip(self.pane.shades.iter()) {
            let (centre, radius) = (Vec2::new(point.x, point.y), usual_radius * point.w);
            if centre.y + radius < top || centre.y - radius > bottom || radius == 0.0 {
                continue;
            }
            // Points with a colour of their own, such as sources, win among equals.
            let (colour, nearness) = (
                self.colour(shade),
                point.z + if shade < 0.0 { 1e-4 } else { 0.0 },
            );
            canvas.fill(centre - radius, centre + radius, |place| {
                let offset = (place - centre) / radius;
                let shaded = move || {
                    let normal =
                        Vec3::new(offset.x, -offset.y, (1.0 - offset.length_squared()).sqrt());
                    lit(
                        colour,
                        1.0 + POINT_RELIEF * (normal.dot(LIGHT.into()) - LIGHT[2]),
                    )
                };
                (offset.length_squared() <= 1.0).then_some((nearness, shaded))
            });
        }
    }

    fn draw_surface(&self, surface: &Surface, canvas: &mut Canvas) {
        let light = self.projector.view_from_world.transpose() * Vec3::from(LIGHT);
        for corners in surface
            .triangles
            .iter()
            .map(|triangle| triangle.map(|corner| corner as usize))
        {
            let points = corners.map(|corner| self.projected[corner]);
            let [a, b, c] = points.map(|point| Vec2::new(point.x, point.y));
            let (low, high, area) = (a.min(b).min(c), a.max(b).max(c), (b - a).perp_dot(c - a));
            if high.y < canvas.rows.start as f32
                || low.y > canvas.rows.end as f32
                || area == 0.0
                || points.iter().any(|point| point.w == 0.0)
            {
                continue;
            }
            let shades = Vec3::from(corners.map(|corner| self.pane.shades[corner]));
            let normals =
                glam::Mat3::from_cols_array_2d(&corners.map(|corner| surface.normals[corner]));
            canvas.fill(low, high, |place| {
                let weights = Vec3::new(
                    (b - place).perp_dot(c - place),
                    (c - place).perp_dot(a - place),
                    (a - place).perp_dot(b - place),
                ) / area;
                let shaded = move || {
                    // A colour of its own fills the half of the way to the other corners; places on the bar blend.
                    let is_own =
                        Vec3::select(shades.cmplt(Vec3::ZERO), weights, Vec3::ZERO).element_sum();
                    let on_bar = shades.max(Vec3::ZERO).dot(weights).max(0.0) / (1.0 - is_own);
                    let shade = if is_own > 0.5 {
                        shades.min_element()
                    } else {
                        on_bar
                    };
                    lit(
                        self.colour(shade),
                        1.0 + SURFACE_RELIEF
                            * ((normals * weights).normalize_or_zero().dot(light).abs() - 0.85),
                    )
                };
                (weights.min_element() >= -1e-4)
                    .then(|| (Vec3::from(points.map(|point| point.z)).dot(weights), shaded))
            });
        }
    }
}
