//! Colours, and how a point's colour is stored.
//!
//! A pane holds one `f32` *shade* per point. Zero or more is a place on the colour bar, where 1 is
//! its end; a negative shade is a colour of its own. The GPU and the figure renderer both read it.

use crate::scene::{ColourMap, MethodName};
use glam::Vec3;

pub(crate) type Rgb = [u8; 3];

pub(crate) const UNREACHED: Rgb = [160, 164, 172];
pub(crate) const SOURCE: Rgb = [235, 52, 64];
pub(crate) const ADDED_EDGE: Rgb = [255, 128, 40];
pub(crate) const NECK: Rgb = [226, 48, 190];
pub(crate) const STRAY: Rgb = [244, 166, 200];
pub(crate) const PATH: Rgb = [255, 255, 255];
pub(crate) const MEASURED: Rgb = [255, 205, 60];
pub(crate) const GIRTH: Rgb = [255, 110, 60];
pub(crate) const TAPE: Rgb = [240, 240, 240];
pub(crate) const AREA: Rgb = [110, 150, 255];
pub(crate) const ROUND_NECKS: Rgb = [90, 220, 255];
pub(crate) const ALERT: Rgb = [235, 52, 64];
/// Points that step back so that others stand out.
pub(crate) const MUTED: Rgb = [186, 190, 198];

pub(crate) const LIGHTNESS_OF_CHANNELS: [f32; 3] = [0.3, 0.59, 0.11];
pub(crate) const MIDDLE_LIGHTNESS: f32 = 0.43;

/// The shade of a point that the front has not reached yet: past any point of a replay.
pub(crate) const PENDING: f32 = 1e9;

/// The shade that stands for this colour.
pub(crate) fn own_colour([red, green, blue]: Rgb) -> f32 {
    -1.0 - u32::from_be_bytes([0, red, green, blue]) as f32
}

#[inline]
pub(crate) fn colour_of(shade: f32, palette: &[Rgb]) -> Rgb {
    if shade >= 0.0 {
        let last = palette.len().saturating_sub(1);
        let index = (shade.min(1.0) * last as f32).round() as usize;
        palette.get(index).copied().unwrap_or(UNREACHED)
    } else {
        let bits = (-shade - 1.0) as u32;
        let [_, red, green, blue] = bits.to_be_bytes();
        [red, green, blue]
    }
}

/// Channels from 0 to 1.
#[inline(always)]
pub(crate) fn channels(colour: Rgb) -> Vec3 {
    Vec3::from(colour.map(f32::from)) / 255.0
}

#[inline(always)]
pub(crate) fn bytes(colour: Vec3) -> Rgb {
    colour
        .to_array()
        .map(|channel| (255.0 * channel + 0.5) as u8)
}

/// A dark colour moved towards white, and a light one towards black.
#[inline(always)]
pub(crate) fn contrasted(colour: Vec3, share: f32) -> Vec3 {
    let is_dark = colour.dot(LIGHTNESS_OF_CHANNELS.into()) < MIDDLE_LIGHTNESS;
    colour.lerp(Vec3::splat(f32::from(is_dark)), share)
}

pub(crate) fn method_colour(method: MethodName) -> Rgb {
    match method {
        MethodName::PEikonal => [38, 132, 220],
        MethodName::Dijkstra => [232, 104, 44],
        MethodName::Poisson => [52, 160, 92],
    }
}

impl ColourMap {
    pub(crate) fn at(self, place: f64) -> Rgb {
        let [start, end] = self.used_part();
        let along = start + (end - start) * place.clamp(0.0, 1.0);
        self.gradient().eval_continuous(along).as_array()
    }

    /// The map with its dark end, as other programs know it. Data files have no background to
    /// lose it against.
    pub(crate) fn whole_at(self, place: f64) -> Rgb {
        let [start, end] = self.used_part();
        let along = if start > end { 1.0 - place } else { place };
        self.gradient().eval_continuous(along).as_array()
    }

    fn gradient(self) -> colorous::Gradient {
        match self {
            Self::Viridis => colorous::VIRIDIS,
            Self::Magma => colorous::MAGMA,
            Self::Inferno => colorous::INFERNO,
            Self::Plasma => colorous::PLASMA,
            Self::Cividis => colorous::CIVIDIS,
            Self::Turbo => colorous::TURBO,
            Self::BlueRed => colorous::RED_YELLOW_BLUE,
        }
    }

    /// Where on its gradient the map starts and ends.
    fn used_part(self) -> [f64; 2] {
        match self {
            // Each starts so dark that it would vanish on a dark background.
            Self::Viridis | Self::Plasma | Self::Cividis => [0.1, 1.0],
            Self::Magma => [0.24, 0.97],
            Self::Inferno => [0.22, 0.96],
            Self::Turbo => [0.03, 1.0],
            Self::BlueRed => [1.0, 0.0],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::class_colour;

    #[test]
    fn a_colour_survives_being_a_shade() {
        for colour in [[0, 0, 0], [255, 255, 255], [1, 128, 254]] {
            assert_eq!(colour_of(own_colour(colour), &[]), colour);
        }
    }

    #[test]
    fn twenty_classes_and_the_unreached_are_told_apart() {
        let colours: Vec<Rgb> = (0..20).map(class_colour).chain([UNREACHED]).collect();
        for (place, a) in colours.iter().enumerate() {
            for b in &colours[..place] {
                let differences = a.iter().zip(b).map(|(a, b)| u32::from(a.abs_diff(*b)));
                assert!(differences.sum::<u32>() >= 60, "{a:?} and {b:?}");
            }
        }
    }
}
