//! Which places of a scan are its surface.
//!
//! A scan's density says where the scanner stood, not what is odd, so the surface is found locally: a
//! place is on it if it is spaced like its neighbours, and such places make a large enough patch.

use super::scan::{Finder, Scan, each_place};
use crate::graph::{Locator, Nearest};
use crate::numeric::{quantile, some_indices};
use crate::{Progress, Result};

/// A place is off the surface from so many spacings on.
pub(super) const THRESHOLD: f64 = 4.0;
/// A place that is spaced this much wider than its neighbours is not one of them.
pub(super) const UNEVEN: f64 = 1.5;
/// Places this much sparser than most of the cloud are a haze, unless they lie flat.
const HAZE: f64 = 3.0;
/// A flat patch is a surface from this size on. Any other must also be [`SMALLEST_BODY`].
const SMALLEST_PATCH: usize = 30;
const SMALLEST_BODY: usize = 300;
const PLACES_PER_BODY: usize = 1000;
/// A patch with one in so many places is a main surface, however it is spaced.
const MAIN_DIVISOR: usize = 20;
/// Spacings that differ by more than this factor are not of one surface.
const UNLIKE: f64 = 2.0;

pub(super) struct Surface {
    pub(super) holds: Vec<bool>,
    /// The places of a depth camera's flying pixels.
    pub(super) is_veil: Vec<bool>,
    /// By how much its gaps are wider than its spacing tells; 1 for an even sample.
    roughness: f64,
}

/// Even places that are among each other's neighbours.
struct Patch {
    places: Vec<usize>,
    is_flat: bool,
}

impl Surface {
    /// A mesh's `faces` join their corners, however far apart.
    pub(super) fn of(scan: &Scan, faces: &[[usize; 3]], progress: &Progress) -> Result<Self> {
        let patches = patches(scan, faces, progress)?;
        // In a small cloud every patch is small.
        let sizes = patches.iter().map(|patch| patch.places.len());
        let large_here = sizes.max().map_or(1, |largest| largest / 4 + 1);
        let smallest_body = SMALLEST_BODY
            .max(scan.len() / PLACES_PER_BODY)
            .min(large_here);
        let smallest_main = (scan.len() / MAIN_DIVISOR).clamp(smallest_body, large_here);
        let (main, mut rest): (Vec<_>, Vec<_>) = patches
            .into_iter()
            .partition(|patch| patch.places.len() >= smallest_main);
        let mut surface = Self {
            holds: vec![false; scan.len()],
            is_veil: vec![false; scan.len()],
            roughness: 1.0,
        };
        mark(&mut surface.holds, &main);
        // Points in a plane are no scan, and have none of a scan's quirks.
        let is_in_space = scan.places.ncols() == 3;
        if is_in_space {
            surface.roughness = roughness(scan, &surface.holds);
        }
        rest.retain(|patch| patch.places.len() >= SMALLEST_PATCH.min(smallest_body));

        if is_in_space && faces.is_empty() {
            let veils = surface.take_veils(scan, &mut rest, progress)?;
            mark(&mut surface.is_veil, &veils);
        }
        let stands_alone = |patch: &Patch| patch.is_flat || patch.places.len() >= smallest_body;
        let (bodies, mut small): (Vec<_>, Vec<_>) = rest.into_iter().partition(stands_alone);
        mark(&mut surface.holds, &bodies);
        // A tree's crown is a small body, but one that starts near the ground.
        let finder = Finder::new(scan, &surface.holds);
        small.retain(|patch| surface.contacts(scan, &finder, patch).next().is_some());
        mark(&mut surface.holds, &small);
        if is_in_space {
            surface.add_details(scan, progress)?;
        }
        Ok(surface)
    }

    /// What counts as one spacing beside this place of the surface.
    pub(super) fn spacing_at(&self, scan: &Scan, nearest: Nearest) -> f64 {
        self.roughness * scan.usual_spacings[nearest.node as usize]
    }

    /// The surface's spacing wherever a patch comes near it.
    fn contacts(
        &self,
        scan: &Scan,
        finder: &Finder<'_>,
        patch: &Patch,
    ) -> impl Iterator<Item = f64> {
        patch.places.iter().filter_map(move |&place| {
            let nearest = finder.nearest(place)?;
            let spacing = self.spacing_at(scan, nearest);
            let own = self.roughness * scan.spacings[place];
            (nearest.distance <= THRESHOLD * spacing.max(own)).then_some(spacing)
        })
    }

    /// Flying pixels hang between an edge and what lies behind it, as a sheet that is far sparser
    /// than all that it touches. Ground that thins out does so by degrees, and is one patch.
    fn take_veils(
        &self,
        scan: &Scan,
        patches: &mut Vec<Patch>,
        progress: &Progress,
    ) -> Result<Vec<Patch>> {
        let usual = quantile(&mut scan.spacings.clone(), 0.5).unwrap_or(0.0);
        let finder = Finder::new(scan, &self.holds);
        let is_a_veil = |patch: &mut Patch| {
            let spacings = patch.places.iter().map(|&place| scan.spacings[place]);
            let own = spacings.sum::<f64>() / patch.places.len() as f64;
            let widest_touched = || self.contacts(scan, &finder, patch).reduce(f64::max);
            own > UNLIKE * usual
                && !progress.is_cancelled()
                && widest_touched().is_some_and(|touched| own > UNLIKE * touched)
        };
        let veils = patches.extract_if(.., is_a_veil).collect();
        progress.check().map(|()| veils)
    }

    /// A chimney or a railing is a few places as close together as the surface's, a little way off it.
    fn add_details(&mut self, scan: &Scan, progress: &Progress) -> Result<()> {
        const ROUNDS: usize = 3;
        const COMPANY: usize = 3;
        /// On an even surface, the mean distance to that many neighbours, in spacings.
        const SPACINGS_TO_COMPANY: f64 = 0.73;
        for _ in 0..ROUNDS {
            let finder = Finder::new(scan, &self.holds);
            let is_a_detail = |place: usize, nearest: Nearest| {
                let spacing = self.spacing_at(scan, nearest);
                let company = scan
                    .lists
                    .of(place)
                    .take(COMPANY)
                    .map(|(_, distance)| distance);
                let own = company.sum::<f64>() / COMPANY as f64 / SPACINGS_TO_COMPANY;
                own <= UNLIKE * spacing && nearest.distance <= 2.0 * THRESHOLD * spacing
            };
            let holds = each_place(scan.len(), progress, |place| {
                self.holds[place]
                    || (!self.is_veil[place]
                        && finder
                            .nearest(place)
                            .is_some_and(|nearest| is_a_detail(place, nearest)))
            })?;
            if holds == self.holds {
                break;
            }
            self.holds = holds;
        }
        Ok(())
    }
}

fn mark(marks: &mut [bool], patches: &[Patch]) {
    for &place in patches.iter().flat_map(|patch| &patch.places) {
        marks[place] = true;
    }
}

fn patches(scan: &Scan, faces: &[[usize; 3]], progress: &Progress) -> Result<Vec<Patch>> {
    let haze = HAZE * quantile(&mut scan.spacings.clone(), 0.75).unwrap_or(0.0);
    let mut is_flat = scan.is_flat.clone();
    let mut is_even = each_place(scan.len(), progress, |place| {
        let spacing = scan.spacings[place];
        spacing <= UNEVEN * scan.usual_spacings[place] && (spacing <= haze || is_flat[place])
    })?;
    for &corner in faces.as_flattened() {
        is_even[corner] = true;
        is_flat[corner] = true;
    }
    let mut members = vec![Vec::new(); scan.len()];
    for (place, patch) in scan
        .patches(&is_even, faces, progress)?
        .into_iter()
        .enumerate()
    {
        members[patch].extend(is_even[place].then_some(place));
    }
    let as_patch = |places: Vec<usize>| Patch {
        is_flat: 2 * places.iter().filter(|&&place| is_flat[place]).count() > places.len(),
        places,
    };
    Ok(members
        .into_iter()
        .filter(|places| !places.is_empty())
        .map(as_patch)
        .collect())
}

/// Features matched between photographs, and the corners of a drawn part, lie in knots and lines. Then
/// a thinned copy of the surface has wider gaps than the spacing leads one to expect.
fn roughness(scan: &Scan, is_surface: &[bool]) -> f64 {
    const ONE_IN: usize = 16;
    const ASKED: usize = 8;
    const POLLED: usize = 2000;
    /// The mean distance to those, in spacings, that nine in ten places of a random sample stay under.
    const EVEN: f64 = 5.7;
    const ROUGHEST: f64 = 3.0;
    let places = Vec::from_iter((0..scan.len()).filter(|&place| is_surface[place]));
    let some = |count: usize| {
        some_indices(places.len(), count)
            .into_iter()
            .map(|drawn| places[drawn])
    };
    let thinned = some((places.len() / ONE_IN).max(ASKED)).map(|place| place as u32);
    let thinned = Locator::new(thinned, |place| scan.position(place as usize));
    let gap_at = |&place: &usize| {
        let nearest = thinned.several_nearest(scan.position(place), ASKED);
        nearest.iter().map(|other| other.distance).sum::<f64>()
            / ASKED as f64
            / scan.usual_spacings[place]
    };
    let mut gaps = Vec::from_iter(places.iter().step_by(places.len() / POLLED + 1).map(gap_at));
    (quantile(&mut gaps, 0.9).unwrap_or(0.0) / EVEN).clamp(1.0, ROUGHEST)
}
