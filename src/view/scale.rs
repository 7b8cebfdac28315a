//! Colour bars: from a value to a shade, and from a shade to a colour.

use super::{Rgb, UNREACHED, own_colour};
use crate::numeric::quantile;
use crate::scene::ColourMap;

/// Keeps a value far beyond the bar's end from passing for one that is not reached yet.
const LARGEST_SHADE: f32 = 1e6;
const ISOLINE_BRIGHTNESS: f32 = 0.62;
/// The bar's ends stay clear, since everything beyond the range is drawn there.
const PART_WITH_ISOLINES: std::ops::Range<f64> = 0.012..0.988;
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
    /// As a share of the step.
    pub(super) width: f64,
}

impl Isolines {
    fn cover(self, value: f64) -> bool {
        let steps = value / self.step;
        (steps - steps.round()).abs() < self.width / 2.0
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

    /// The colours from one end of the bar to the other. Isolines are darker bands in it, so the
    /// bar shows them too.
    pub(crate) fn palette(&self) -> Vec<Rgb> {
        let last = (Self::PALETTE_SIZE - 1) as f64;
        (0..Self::PALETTE_SIZE)
            .map(|index| self.colour_at(index as f64 / last))
            .collect()
    }

    fn colour_at(&self, place: f64) -> Rgb {
        let [low, high] = self.range;
        let colour = self.map.at(place);
        if let Some(isolines) = self.isolines
            && isolines.cover(low + place * (high - low))
            && PART_WITH_ISOLINES.contains(&place)
        {
            return colour.map(|channel| (f32::from(channel) * ISOLINE_BRIGHTNESS) as u8);
        }
        colour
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
