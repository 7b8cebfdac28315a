//! The samples that the software renderer draws into, and their averaging into pixels.

use super::DepthMap;
use super::look::{DepthCue, EYE_DOME_STEEPEST, EYE_DOME_STRENGTH, OUTLINE_BEND, OUTLINE_CONTRAST};
use crate::view::{Rgb, channels, contrasted};
use glam::{Vec2, Vec3};
use std::ops::Range;

/// The nearness of a sample that nothing covers.
const EMPTY: f32 = -1e9;

/// How a pane is sampled. Lengths are in samples.
#[derive(Clone, Copy)]
pub(super) struct Sampling {
    /// The side of a pixel.
    pub(super) pixel_side: usize,
    pub(super) depth_cue: DepthCue,
    pub(super) cloud_radius: f32,
}

/// Some rows of samples.
pub(super) struct Canvas {
    sampling: Sampling,
    width: usize,
    /// With those above and below that the depth cue looks at, which may lie outside the pane.
    rows: Range<isize>,
    colours: Vec<Rgb>,
    nearness: Vec<f32>,
}

impl Canvas {
    /// An empty canvas for these rows of a pane's pixels.
    pub(super) fn new(pixel_width: usize, pixel_rows: Range<usize>, sampling: Sampling) -> Self {
        let reach = sampling.depth_cue.reach();
        let width = pixel_width * sampling.pixel_side;
        let height = pixel_rows.len() * sampling.pixel_side + 2 * reach;
        let first_row = (pixel_rows.start * sampling.pixel_side) as isize - reach as isize;
        Self {
            sampling,
            width,
            rows: first_row..first_row + height as isize,
            colours: vec![[0; 3]; width * height],
            nearness: vec![EMPTY; width * height],
        }
    }

    /// Whether a shape with these bounds lies wholly above or below the canvas.
    #[inline(always)]
    pub(super) fn misses(&self, low: Vec2, high: Vec2) -> bool {
        high.y < self.rows.start as f32 || low.y > self.rows.end as f32
    }

    /// Offers `sample` each place within these bounds. Where the shape covers it, `sample` answers
    /// with a nearness and a way to find the colour, which is used only if nothing is in front.
    #[inline(always)]
    pub(super) fn fill<C: FnOnce() -> Rgb>(
        &mut self,
        low: Vec2,
        high: Vec2,
        sample: impl Fn(Vec2) -> Option<(f32, C)>,
    ) {
        // A sample lies in the middle of its cell.
        let first_column = (low.x - 0.5).ceil().max(0.0) as usize;
        let end_column = ((high.x + 0.5).max(0.0) as usize).min(self.width);
        let first_row = ((low.y - 0.5).ceil() as isize).max(self.rows.start);
        let end_row = ((high.y + 0.5).floor() as isize).min(self.rows.end);
        for row in first_row..end_row {
            for column in first_column..end_column {
                let slot = (row - self.rows.start) as usize * self.width + column;
                let place = Vec2::new(column as f32 + 0.5, row as f32 + 0.5);
                if let Some((nearness, colour)) = sample(place)
                    && nearness > self.nearness[slot]
                {
                    self.nearness[slot] = nearness;
                    self.colours[slot] = colour();
                }
            }
        }
    }

    /// Of a canvas with no depth cue.
    pub(super) fn into_depth_map(self) -> DepthMap {
        DepthMap::new(self.width, self.nearness)
    }

    /// Lights the samples by their depths and averages them into `pixels`.
    pub(super) fn resolve(&self, pixels: &mut [[u8; 4]]) {
        let side = self.sampling.pixel_side;
        for (row, line) in pixels.chunks_mut(self.width / side).enumerate() {
            let top = row * side + self.sampling.depth_cue.reach();
            for (column, pixel) in line.iter_mut().enumerate() {
                *pixel = self.pixel_at(column * side, top);
            }
        }
    }

    /// The pixel with this top left sample. Its opacity is the covered share of its samples.
    #[inline(always)]
    fn pixel_at(&self, left: usize, top: usize) -> [u8; 4] {
        let side = self.sampling.pixel_side;
        let mut sum = Vec3::ZERO;
        let mut covered = 0.0_f32;
        for row in top..top + side {
            for column in left..left + side {
                let slot = row * self.width + column;
                if self.nearness[slot] > EMPTY {
                    sum += self.with_depth_cue(slot, column);
                    covered += 1.0;
                }
            }
        }
        let colour = 255.0 * sum / covered.max(1.0);
        let opacity = 255.0 * covered / (side * side) as f32;
        [colour.x, colour.y, colour.z, opacity].map(|value| (value + 0.5) as u8)
    }

    #[inline(always)]
    fn with_depth_cue(&self, slot: usize, column: usize) -> Vec3 {
        let colour = channels(self.colours[slot]);
        match self.sampling.depth_cue {
            DepthCue::None => colour,
            DepthCue::EyeDome(reach) => {
                let slopes = self.slopes(slot, column, reach);
                let upwards = slopes.map(|slope| slope.clamp(0.0, EYE_DOME_STEEPEST));
                colour / (1.0 + EYE_DOME_STRENGTH * upwards.iter().sum::<f32>() / 4.0)
            }
            DepthCue::Outline(reach) => {
                let [above, below, left, right] = self.slopes(slot, column, reach);
                let bend = -(above + below).min(left + right) / OUTLINE_BEND;
                contrasted(colour, OUTLINE_CONTRAST * (bend - 1.0).clamp(0.0, 1.0))
            }
        }
    }

    /// Up to the samples above, below, left and right.
    #[inline(always)]
    fn slopes(&self, slot: usize, column: usize, reach: usize) -> [f32; 4] {
        let above = slot - reach * self.width;
        let below = slot + reach * self.width;
        // At the pane's sides, a sample stands in for its missing neighbour.
        let left = slot - reach * usize::from(column >= reach);
        let right = slot + reach * usize::from(column + reach < self.width);
        [above, below, left, right].map(|other| {
            (self.nearness[other] - self.nearness[slot]) * self.sampling.cloud_radius / reach as f32
        })
    }
}
