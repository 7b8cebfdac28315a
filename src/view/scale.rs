//! Colour bars: from a value to a shade, and from a shade to a colour.

use super::{Rgb, UNREACHED, bytes, channels, contrasted, own_colour};
use crate::numeric::quantile;
use crate::scene::ColourMap;
use crate::words::round_to;
use glam::Vec3;

/// Keeps a value far beyond the bar's end from passing for one that is not reached yet.
const LARGEST_SHADE: f32 = 1e6;
/// On points a line cannot be thin, so it is a stripe this share of the step wide.
const STRIPE_WIDTH: f32 = 0.14;
const STRIPE_CONTRAST: f32 = 0.3;
/// On points, every other band is this much nearer white.
const BAND_PALENESS: f32 = 0.16;
/// The bar's ends stay clear, since everything beyond the range is drawn there.
pub(crate) const PART_WITH_ISOLINES: std::ops::Range<f32> = 0.005..0.995;
/// The most values that [`bulk_range`] looks at.
const BULK_SAMPLE: usize = 50_000;

/// A colour bar.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Scale {
    pub(crate) label: String,
    pub(crate) range: [f64; 2],
    pub(crate) map: ColourMap,
    pub(crate) isolines: Option<Isolines>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Isolines {
    pub(super) step: f64,
    /// The values are whole. Each step is then one flat band, with a line between two bands.
    pub(super) are_band_borders: bool,
    /// They are parts of the palette, since the cloud is drawn as points.
    pub(super) are_stripes: bool,
}

/// Isolines as a renderer needs them: they lie where the *level* of a shade is whole.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Contours {
    pub(crate) levels_per_shade: f32,
    pub(crate) first_level: f32,
    pub(super) are_band_borders: bool,
}

impl Contours {
    #[inline(always)]
    pub(crate) fn level_of(self, shade: f32) -> f32 {
        self.first_level + shade * self.levels_per_shade
    }

    pub(crate) fn shade_at(self, level: f32) -> f32 {
        (level - self.first_level) / self.levels_per_shade
    }

    /// The level at which the shade's band starts. A value on a border, as half a hop is, goes up.
    pub(super) fn band_of(self, shade: f32) -> f32 {
        const ROUNDING: f32 = 1e-3;
        (self.level_of(shade) + ROUNDING).floor()
    }

    /// The shades of the lines on the colour bar.
    pub(crate) fn shades(self) -> impl Iterator<Item = f32> {
        let lines = 0..=self.level_of(1.0) as usize;
        let shades = lines.map(move |level| self.shade_at(level as f32));
        shades.filter(|shade| PART_WITH_ISOLINES.contains(shade))
    }
}

impl Scale {
    pub(crate) const PALETTE_SIZE: usize = 1024;

    pub(crate) fn shade(&self, value: f64) -> f32 {
        if !value.is_finite() {
            return own_colour(UNREACHED);
        }
        let [low, high] = self.range;
        let place = (value - low) / (high - low);
        (place as f32).clamp(0.0, LARGEST_SHADE)
    }

    /// The isolines to draw as lines, on a surface and on the bar.
    pub(crate) fn contours(&self) -> Option<Contours> {
        let isolines = self.isolines.filter(|isolines| !isolines.are_stripes)?;
        Some(self.levels(isolines))
    }

    /// The values at which these lie.
    pub(super) fn values_of(&self, isolines: Isolines) -> Vec<f64> {
        let [low, high] = self.range;
        let first_line = if isolines.are_band_borders { 0.5 } else { 0.0 };
        let steps = (low / isolines.step) as i64..=(high / isolines.step) as i64;
        let values = steps.map(|steps| round_to(first_line + steps as f64 * isolines.step, 12));
        values
            .filter(|&value| PART_WITH_ISOLINES.contains(&self.shade(value)))
            .collect()
    }

    fn levels(&self, isolines: Isolines) -> Contours {
        let [low, high] = self.range;
        let first_line = if isolines.are_band_borders { 0.5 } else { 0.0 };
        Contours {
            levels_per_shade: ((high - low) / isolines.step) as f32,
            first_level: ((low - first_line) / isolines.step).rem_euclid(2.0) as f32,
            are_band_borders: isolines.are_band_borders,
        }
    }

    /// The colours from one end of the bar to the other, with any bands and stripes.
    pub(crate) fn palette(&self) -> Vec<Rgb> {
        let last = (Self::PALETTE_SIZE - 1) as f32;
        (0..Self::PALETTE_SIZE)
            .map(|index| self.colour_at(index as f32 / last))
            .collect()
    }

    fn colour_at(&self, shade: f32) -> Rgb {
        let plain = self.map.at(shade.into());
        let Some(isolines) = self.isolines else {
            return plain;
        };
        let levels = self.levels(isolines);
        if isolines.are_band_borders {
            let band = levels.band_of(shade);
            let flat = self.map.at(levels.shade_at(band + 0.5).into());
            let is_pale = isolines.are_stripes && band % 2.0 == 0.0;
            let paleness = if is_pale { BAND_PALENESS } else { 0.0 };
            return bytes(channels(flat).lerp(Vec3::ONE, paleness));
        }
        let level = levels.level_of(shade);
        let is_on_line = (level - level.round()).abs() < STRIPE_WIDTH / 2.0;
        let is_off_the_ends = (0.0..1.0).contains(&levels.shade_at(level.round() - STRIPE_WIDTH))
            && levels.shade_at(level.round() + STRIPE_WIDTH) < 1.0;
        if isolines.are_stripes && is_on_line && is_off_the_ends {
            return bytes(contrasted(channels(plain), STRIPE_CONTRAST));
        }
        plain
    }
}

/// The range of all but the most extreme `share` of the finite values at each end.
pub(super) fn bulk_range(values: &[f64], share: f64) -> [f64; 2] {
    let mut sample: Vec<f64> = values
        .iter()
        .copied()
        .step_by(values.len() / BULK_SAMPLE + 1)
        .filter(|value| value.is_finite())
        .collect();
    let low = quantile(&mut sample, share).unwrap_or(0.0);
    let high = quantile(&mut sample, 1.0 - share).unwrap_or(0.0);
    [low, high]
}

/// Whether the first values that say anything are whole numbers, as hop counts are.
pub(super) fn are_whole(values: &[f64]) -> bool {
    const CHECKED: usize = 500;
    let telling = values
        .iter()
        .filter(|&&value| value.is_finite() && value > 0.0);
    telling.take(CHECKED).all(|value| value.fract() == 0.0)
}
