//! From the points' shades to what is blended across a surface.
//!
//! A random sample leaves the edges of bands and patches ragged, and isolines shaky. So each vertex
//! is eased towards its neighbours, within narrow limits. Only the picture changes.

use super::scale::Contours;
use crate::skin::{Links, Skin};

/// More passes would shrink a ring of a band. A denser skin needs fewer, since its roughness is
/// smaller than a pixel.
const PASSES_FOR_BORDERS: usize = 6;
const PASSES_FOR_ISOLINES: usize = 16;
const FEWEST_PASSES: usize = 3;
const MOST_STEPS: usize = 400_000;
/// In steps between isolines: how far a vertex may be from its value, or outside its band.
const MOST_EASING: f32 = 0.15;
/// A vertex that is beside no other band keeps this far inside its own.
const BAND_MARGIN: f32 = 0.12;
/// The own share of a painted vertex stays above this, and any other's as far below 1.
const LEAST_OWN_SHARE: f32 = 0.42;
/// A vertex with fewer neighbours like it is not eased, so that it keeps a patch that can be seen.
const FEWEST_ALIKE: usize = 2;

/// Each part is blended on its own.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Tint {
    /// A place on the colour bar.
    pub(crate) shade: f32,
    /// Where this is over a half, `own_shade` is shown instead.
    pub(crate) own_share: f32,
    /// A colour of its own, as a negative shade.
    pub(crate) own_shade: f32,
}

/// `inner_shades` are those of the skin's last vertices.
pub(super) fn tints(
    skin: &Skin,
    shades: &[f32],
    inner_shades: &[f32],
    contours: Option<Contours>,
) -> Vec<Tint> {
    let shade_of = |&point: &u32| shades[point as usize];
    let at_points = skin.points[..skin.points.len() - inner_shades.len()]
        .iter()
        .map(shade_of);
    let given: Vec<f32> = at_points.chain(inner_shades.iter().copied()).collect();
    let links = &*skin.links;
    let mut on_bar = given.clone();
    let mut own_shades = given.clone();
    let mut own_shares: Vec<f32> = given.iter().map(|&shade| f32::from(shade < 0.0)).collect();
    let mut border = Vec::new();
    for vertex in (0..given.len()).filter(|&vertex| given[vertex] < 0.0) {
        let mut sum = 0.0;
        let mut count = 0.0_f32;
        for other in links
            .neighbours(vertex)
            .filter(|&other| given[other] >= 0.0)
        {
            sum += given[other];
            count += 1.0;
            own_shades[other] = given[vertex];
            border.push(other);
            border.extend(links.neighbours(other));
        }
        on_bar[vertex] = sum / count.max(1.0);
    }
    border.sort_unstable();
    border.dedup();
    round_off_patches(&mut own_shares, &border, links);
    // A mesh's values are smooth already, and its long triangles would spread the easing far.
    if let Some(contours) = contours
        && (contours.are_band_borders || !skin.has_own_faces)
    {
        steady_isolines(&mut on_bar, skin, contours);
    }
    let tint = |vertex: usize| Tint {
        shade: on_bar[vertex],
        own_share: own_shares[vertex],
        own_shade: own_shades[vertex].min(-1.0),
    };
    (0..given.len()).map(tint).collect()
}

fn round_off_patches(own_shares: &mut [f32], border: &[usize], links: &Links) {
    let limits_of = |&vertex: &usize| {
        let is_alike = |&other: &usize| own_shares[other] == own_shares[vertex];
        let limits = if links.neighbours(vertex).filter(is_alike).count() < FEWEST_ALIKE {
            [own_shares[vertex]; 2]
        } else if own_shares[vertex] > 0.5 {
            [LEAST_OWN_SHARE, 1.0]
        } else {
            [0.0, 1.0 - LEAST_OWN_SHARE]
        };
        (vertex, limits)
    };
    let limits: Vec<_> = border.iter().map(limits_of).collect();
    relax(own_shares, &limits, links, PASSES_FOR_BORDERS);
}

fn steady_isolines(shades: &mut [f32], skin: &Skin, contours: Contours) {
    let limits_of = |vertex: usize| {
        let levels = if contours.are_band_borders {
            band_limits(vertex, shades, &skin.links, contours)?
        } else {
            let level = contours.level_of(shades[vertex]);
            let is_fair = skin.links.surrounds(vertex);
            is_fair.then_some([level - MOST_EASING, level + MOST_EASING])?
        };
        let limits = levels.map(|level| contours.shade_at(level).max(0.0));
        Some((vertex, limits))
    };
    let limits: Vec<_> = (0..shades.len()).filter_map(limits_of).collect();
    let passes = if contours.are_band_borders {
        PASSES_FOR_BORDERS
    } else {
        PASSES_FOR_ISOLINES
    };
    relax(shades, &limits, &skin.links, passes);
}

/// Only a vertex beside another band may be drawn in it, so a border moves by one spacing at most.
fn band_limits(
    vertex: usize,
    shades: &[f32],
    links: &Links,
    contours: Contours,
) -> Option<[f32; 2]> {
    let band = contours.band_of(shades[vertex]);
    let mut limits = [band + BAND_MARGIN, band + 1.0 - BAND_MARGIN];
    for other in links.neighbours(vertex) {
        let other_band = contours.band_of(shades[other]);
        if other_band < band {
            limits[0] = band - MOST_EASING;
        } else if other_band > band {
            limits[1] = band + 1.0 + MOST_EASING;
        }
    }
    (!links.of(vertex).is_empty()).then_some(limits)
}

/// Moves each listed vertex towards its neighbours' average, within its limits.
fn relax(values: &mut [f32], limits: &[(usize, [f32; 2])], links: &Links, most_passes: usize) {
    let passes = (MOST_STEPS / limits.len().max(1)).clamp(FEWEST_PASSES, most_passes);
    for _ in 0..passes {
        for &(vertex, [low, high]) in limits {
            values[vertex] = links.average(vertex, values).max(low).min(high);
        }
    }
}
