//! The software renderer, which makes any strip of a pane at any size.

use super::camera::ProjectedPoint;
use super::canvas::{Canvas, Sampling};
use super::look::{DepthCue, ISOLINE_WIDTH, OWN_COLOUR_LEAD, shown_surface};
use super::shading::{
    dimmed_by_distance, isoline_cover, isoline_on, lit_ball, lit_surface, own_cover,
};
use super::{DepthMap, Look, Projector};
use crate::skin::FlatTriangle;
use crate::view::{
    Contours, PART_WITH_ISOLINES, Pane, Picture, Rgb, Surface, bytes, channels, colour_of,
};
use crate::{Progress, Result};
use glam::{Mat3, Vec2, Vec3};
use rayon::prelude::*;
use std::ops::Range;

/// The rows of pixels that one thread draws at a time.
const STRIP_ROWS: usize = 96;
/// A pane with fewer pixels a side than this has 3 × 3 samples a pixel, and others 2 × 2.
const SMALL_PANE: usize = 700;
/// In pixels.
const SMALLEST_RADIUS: f32 = 0.6;
/// Along the longer side.
const DEPTH_MAP_SAMPLES: f32 = 900.0;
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
    contours: Option<Contours>,
    /// The growth is 0 behind the eye.
    points: Vec<ProjectedPoint>,
    vertices: Vec<ProjectedPoint>,
}

/// One triangle of a surface: what its corners hold, and how it lies.
struct Facet {
    flat: FlatTriangle,
    shades: Vec3,
    own_shares: Vec3,
    own_colours: Mat3,
    /// In view space.
    normals: Mat3,
    /// On each side.
    openness: [Vec3; 2],
    /// The triangle's own normal in view space, on the side that is seen.
    facing: Vec3,
}

impl<'a> Raster<'a> {
    /// `projector` is in pixels.
    pub(crate) fn new(pane: &'a Pane, projector: &Projector, look: Look) -> Self {
        let is_small = (projector.size.max_element().round() as usize) < SMALL_PANE;
        Self::sampled(pane, projector, look, if is_small { 3 } else { 2 })
    }

    fn sampled(pane: &'a Pane, projector: &Projector, look: Look, pixel_side: usize) -> Self {
        let width = (projector.size.x.round() as usize).max(1);
        let height = (projector.size.y.round() as usize).max(1);
        let projector = projector.magnified(pixel_side as f32);
        let projected = |positions: &[[f32; 3]]| {
            let in_pane = |&position| {
                projector
                    .pane_from_world(position)
                    .unwrap_or(BEHIND_THE_EYE)
            };
            positions.par_iter().map(in_pane).collect()
        };
        let surface = shown_surface(pane, &projector);
        Self {
            pane,
            look,
            projector,
            sampling: Sampling {
                pixel_side,
                depth_cue: look.depth_cue(pane, &projector),
                cloud_radius: projector.scale,
            },
            width,
            height,
            palette: pane.palette(),
            contours: pane.contours(),
            points: projected(&pane.positions),
            vertices: projected(surface.map_or(&[], |surface| &surface.skin.positions)),
        }
    }

    /// The same at any size of figure; empty where nothing needs it.
    pub(crate) fn depth_map(pane: &'a Pane, projector: &Projector, look: Look) -> DepthMap {
        if !pane.has_overlay() {
            return DepthMap::default();
        }
        let projector = projector.magnified(DEPTH_MAP_SAMPLES / projector.size.max_element());
        let mut raster = Self::sampled(pane, &projector, look, 1);
        raster.sampling.depth_cue = DepthCue::None;
        raster.draw(0..raster.height).into_depth_map()
    }

    /// These rows of pixels, transparent where nothing is drawn.
    pub(crate) fn rows(&self, rows: Range<usize>, progress: &Progress) -> Result<Picture> {
        let mut picture = Picture::blank(self.width, rows.len());
        let strips = picture.pixels.par_chunks_mut(STRIP_ROWS * self.width);
        strips.enumerate().try_for_each(|(strip, pixels)| {
            let first_row = rows.start + strip * STRIP_ROWS;
            let canvas = self.draw(first_row..first_row + pixels.len() / self.width);
            canvas.resolve(pixels);
            progress.check()
        })?;
        Ok(picture)
    }

    fn draw(&self, rows: Range<usize>) -> Canvas {
        let mut canvas = Canvas::new(self.width, rows, self.sampling);
        match shown_surface(self.pane, &self.projector) {
            Some(surface) => {
                self.draw_surface(surface, &mut canvas);
                let loose = surface.skin.loose.iter();
                self.draw_points(loose.map(|&point| point as usize), &mut canvas);
            }
            None => self.draw_points(0..self.points.len(), &mut canvas),
        }
        canvas
    }

    fn colour(&self, shade: f32) -> Vec3 {
        if shade > self.look.reveal {
            channels(self.look.pending)
        } else {
            channels(colour_of(shade, &self.palette))
        }
    }

    fn draw_points(&self, indices: impl Iterator<Item = usize>, canvas: &mut Canvas) {
        let usual_radius = self
            .look
            .radius_in_pixels(self.pane, &self.projector)
            .max(SMALLEST_RADIUS * self.sampling.pixel_side as f32);
        let lighting = self.look.point_lighting();
        for index in indices {
            let point = self.points[index];
            let radius = usual_radius * point.growth;
            let low = point.place - radius;
            let high = point.place + radius;
            if canvas.misses(low, high) || radius == 0.0 {
                continue;
            }
            let shade = self.pane.shades[index];
            let colour = dimmed_by_distance(self.colour(shade), point.nearness, lighting);
            let lead = if shade < 0.0 { OWN_COLOUR_LEAD } else { 0.0 };
            let nearness = point.nearness + lead;
            canvas.fill(low, high, |place| {
                let offset = (place - point.place) / radius;
                let lit_colour = move || bytes(lit_ball(colour, offset, lighting));
                (offset.length_squared() <= 1.0).then_some((nearness, lit_colour))
            });
        }
    }

    fn draw_surface(&self, surface: &Surface, canvas: &mut Canvas) {
        for triangle in &surface.skin.triangles {
            let corners = triangle.map(|corner| corner as usize);
            let points = corners.map(|corner| self.vertices[corner]);
            let [a, b, c] = points.map(|point| point.place);
            if canvas.misses(a.min(b).min(c), a.max(b).max(c))
                || points.iter().any(|point| point.growth == 0.0)
            {
                continue;
            }
            let Some(flat) = FlatTriangle::new([a, b, c]) else {
                continue;
            };
            let nearnesses = Vec3::from(points.map(|point| point.nearness));
            let facet = &self.facet(surface, corners, flat);
            canvas.fill(flat.low, flat.high, |place| {
                let weights = flat.weights_at(place)?;
                let lit_colour = move || bytes(self.colour_within(facet, weights));
                Some((nearnesses.dot(weights), lit_colour))
            });
        }
    }

    fn facet(&self, surface: &Surface, corners: [usize; 3], flat: FlatTriangle) -> Facet {
        let skin = &surface.skin;
        let view_from_world = self.projector.view_from_world;
        let tints = corners.map(|corner| surface.tints[corner]);
        let positions = Mat3::from_cols_array_2d(&corners.map(|corner| skin.positions[corner]));
        let normals = Mat3::from_cols_array_2d(&corners.map(|corner| skin.normals[corner]));
        let in_view = (view_from_world * positions).transpose();
        let [x, y, z] = [0, 1, 2].map(|axis| flat.gradient(in_view.col(axis)));
        let rightwards = Vec3::new(x.x, y.x, z.x).normalize_or_zero();
        let downwards = Vec3::new(x.y, y.y, z.y).normalize_or_zero();
        let [first, second, third] = tints.map(|tint| self.colour(tint.own_shade));
        Facet {
            flat,
            shades: tints.map(|tint| tint.shade).into(),
            own_shares: tints.map(|tint| tint.own_share).into(),
            own_colours: Mat3::from_cols(first, second, third),
            normals: view_from_world * normals,
            openness: [0, 1].map(|side| corners.map(|corner| skin.openness[corner][side]).into()),
            facing: downwards.cross(rightwards).normalize_or(Vec3::Z),
        }
    }

    #[inline(always)]
    fn colour_within(&self, facet: &Facet, weights: Vec3) -> Vec3 {
        let shade = facet.shades.dot(weights).max(0.0);
        let mut colour = self.colour(shade);
        if let Some(contours) = self.contours
            && PART_WITH_ISOLINES.contains(&shade)
            && shade <= self.look.reveal
        {
            let slope = facet.flat.gradient(facet.shades).length() * contours.levels_per_shade;
            let width = ISOLINE_WIDTH * self.projector.magnification;
            let level = contours.level_of(shade);
            let cover = isoline_cover(level, slope, width);
            if cover > 0.0 {
                let under_line =
                    colour_of(contours.shade_at(level.round()).max(0.0), &self.palette);
                colour = colour.lerp(channels(isoline_on(under_line)), cover);
            }
        }
        let own_slope = facet.flat.gradient(facet.own_shares).length();
        let cover = own_cover(facet.own_shares.dot(weights), own_slope);
        colour = colour.lerp(facet.own_colours * weights, cover);

        let blended = facet.normals * weights;
        let is_front = blended.dot(facet.facing) >= 0.0;
        let seen = if is_front { blended } else { -blended };
        // Towards a crease the blended normal fades, and the face's own takes over.
        let normal = (seen + facet.facing * (1.0 - seen.length())).normalize_or(Vec3::Z);
        let openness = facet.openness[usize::from(!is_front)].dot(weights);
        lit_surface(colour, normal, openness, self.look.surface_lighting())
    }
}
