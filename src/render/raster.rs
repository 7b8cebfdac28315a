//! The software renderer, which makes any strip of a pane at any size.

use super::camera::ProjectedPoint;
use super::canvas::{Canvas, Sampling};
use super::look::{LIGHT_IN_VIEW, NEUTRAL_FACING, OWN_COLOUR_LEAD, POINT_RELIEF, SURFACE_RELIEF};
use super::{Look, Projector};
use crate::view::{Pane, Picture, Rgb, Surface, colour_of};
use crate::{Progress, Result};
use glam::{Mat3, Vec2, Vec3};
use rayon::prelude::{
    IndexedParallelIterator, IntoParallelRefIterator, ParallelIterator, ParallelSliceMut,
};
use std::ops::Range;

/// The rows of pixels that one thread draws at a time.
const STRIP_ROWS: usize = 96;
/// A pane with fewer pixels a side than this has 3 × 3 samples a pixel, and others 2 × 2.
const SMALL_PANE: usize = 700;
/// In pixels.
const SMALLEST_RADIUS: f32 = 0.6;
/// A sample whose weights put it this little outside a triangle is inside, so that no seam shows.
const EDGE_TOLERANCE: f32 = 1e-4;
const BEHIND_THE_EYE: ProjectedPoint = ProjectedPoint {
    place: Vec2::ZERO,
    nearness: 0.0,
    growth: 0.0,
};

/// A pane, projected and ready to be drawn.
pub(crate) struct Raster<'a> {
    pane: &'a Pane,
    look: Look,
    /// In samples.
    projector: Projector,
    sampling: Sampling,
    pub(crate) width: usize,
    pub(crate) height: usize,
    palette: Vec<Rgb>,
    /// The growth is 0 behind the eye.
    projected: Vec<ProjectedPoint>,
}

impl<'a> Raster<'a> {
    /// `projector` is in pixels.
    pub(crate) fn new(pane: &'a Pane, projector: &Projector, look: Look) -> Self {
        let width = (projector.size.x.round() as usize).max(1);
        let height = (projector.size.y.round() as usize).max(1);
        let pixel_side = if width.max(height) < SMALL_PANE { 3 } else { 2 };
        let projector = projector.magnified(pixel_side as f32);
        let sampling = Sampling {
            pixel_side,
            eye_dome_reach: look.eye_dome_reach(&projector),
            cloud_radius: projector.scale,
        };
        let projected = pane
            .positions
            .par_iter()
            .map(|&position| projector.pane_from_world(position))
            .map(|point| point.unwrap_or(BEHIND_THE_EYE))
            .collect();
        Self {
            pane,
            look,
            projector,
            sampling,
            width,
            height,
            palette: pane.palette(),
            projected,
        }
    }

    /// These rows of pixels, transparent where nothing is drawn.
    pub(crate) fn rows(&self, rows: Range<usize>, progress: &Progress) -> Result<Picture> {
        let mut picture = Picture::blank(self.width, rows.len());
        let strips = picture.pixels.par_chunks_mut(STRIP_ROWS * self.width);
        strips.enumerate().try_for_each(|(strip, pixels)| {
            self.draw_strip(rows.start + strip * STRIP_ROWS, pixels);
            progress.check()
        })?;
        Ok(picture)
    }

    fn draw_strip(&self, first_row: usize, pixels: &mut [[u8; 4]]) {
        let rows = first_row..first_row + pixels.len() / self.width;
        let mut canvas = Canvas::new(self.width, rows, self.sampling);
        match &self.pane.surface {
            Some(surface) => self.draw_surface(surface, &mut canvas),
            None => self.draw_points(&mut canvas),
        }
        canvas.resolve(pixels);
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
            .max(SMALLEST_RADIUS * self.sampling.pixel_side as f32);
        for (point, &shade) in self.projected.iter().zip(self.pane.shades.iter()) {
            let radius = usual_radius * point.growth;
            let low = point.place - radius;
            let high = point.place + radius;
            if canvas.misses(low, high) || radius == 0.0 {
                continue;
            }
            let colour = self.colour(shade);
            let lead = if shade < 0.0 { OWN_COLOUR_LEAD } else { 0.0 };
            let nearness = point.nearness + lead;
            canvas.fill(low, high, |place| {
                let offset = (place - point.place) / radius;
                let lit_colour = move || lit(colour, ball_brightness(offset));
                (offset.length_squared() <= 1.0).then_some((nearness, lit_colour))
            });
        }
    }

    fn draw_surface(&self, surface: &Surface, canvas: &mut Canvas) {
        let world_from_view = self.projector.view_from_world.transpose();
        let light_in_world = world_from_view * Vec3::from(LIGHT_IN_VIEW);
        for triangle in &surface.triangles {
            let corners = triangle.map(|corner| corner as usize);
            let points = corners.map(|corner| self.projected[corner]);
            let [a, b, c] = points.map(|point| point.place);
            let low = a.min(b).min(c);
            let high = a.max(b).max(c);
            let twice_area = (b - a).perp_dot(c - a);
            if canvas.misses(low, high)
                || twice_area == 0.0
                || points.iter().any(|point| point.growth == 0.0)
            {
                continue;
            }
            let nearnesses = Vec3::from(points.map(|point| point.nearness));
            let shades = Vec3::from(corners.map(|corner| self.pane.shades[corner]));
            let normals = Mat3::from_cols_array_2d(&corners.map(|corner| surface.normals[corner]));
            canvas.fill(low, high, |place| {
                let weights = opposite_areas([a, b, c], place) / twice_area;
                let lit_colour = move || {
                    let colour = self.colour(blended_shade(shades, weights));
                    let normal = (normals * weights).normalize_or_zero();
                    lit(colour, surface_brightness(normal, light_in_world))
                };
                let is_inside = weights.min_element() >= -EDGE_TOLERANCE;
                is_inside.then(|| (nearnesses.dot(weights), lit_colour))
            });
        }
    }
}

/// For each corner, twice the signed area between `place` and the opposite side.
#[inline(always)]
fn opposite_areas([a, b, c]: [Vec2; 3], place: Vec2) -> Vec3 {
    Vec3::new(
        (b - place).perp_dot(c - place),
        (c - place).perp_dot(a - place),
        (a - place).perp_dot(b - place),
    )
}

/// A corner's own colour fills half of the way to the other corners; places on the bar blend.
#[inline(always)]
fn blended_shade(shades: Vec3, weights: Vec3) -> f32 {
    let has_own_colour = shades.cmplt(Vec3::ZERO);
    let own_weight = Vec3::select(has_own_colour, weights, Vec3::ZERO).element_sum();
    if own_weight > 0.5 {
        shades.min_element()
    } else {
        shades.max(Vec3::ZERO).dot(weights).max(0.0) / (1.0 - own_weight)
    }
}

/// `offset` is from the ball's centre in the pane, in its radii.
#[inline(always)]
fn ball_brightness(offset: Vec2) -> f32 {
    let light = Vec3::from(LIGHT_IN_VIEW);
    let normal = Vec3::new(offset.x, -offset.y, (1.0 - offset.length_squared()).sqrt());
    1.0 + POINT_RELIEF * (normal.dot(light) - light.z)
}

#[inline(always)]
fn surface_brightness(normal: Vec3, light: Vec3) -> f32 {
    1.0 + SURFACE_RELIEF * (normal.dot(light).abs() - NEUTRAL_FACING)
}

fn lit(colour: Rgb, brightness: f32) -> Rgb {
    colour.map(|channel| (f32::from(channel) * brightness + 0.5) as u8)
}
