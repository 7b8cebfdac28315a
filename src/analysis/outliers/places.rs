//! Strays around a scan: each place's distance from the surface, in the surface's own spacing.
//!
//! A scan's density says where the scanner stood, not what is odd, so its core is found locally: a
//! place is in it if it is spaced like its neighbours, and such places make a large enough patch.

use super::distinct::distinct_places;
use crate::cloud::Cloud;
use crate::graph::{Locator, Metric, Nearest, Neighbours, Space, UnionFind, position_of};
use crate::numeric::quantile;
use crate::{Progress, Result};
use glam::DVec3;
use ndarray::{ArcArray2, Axis};
use rayon::prelude::*;
use std::sync::OnceLock;

/// In spacings.
pub(super) const THRESHOLD: f64 = 4.0;
pub(super) const NEIGHBOURS: usize = 16;
/// On an even surface, the mean distance to that many neighbours is this many spacings.
const SPACINGS_TO_NEIGHBOURS: f64 = 1.5;
/// A place that is spaced this much wider than its neighbours is not one of them.
pub(super) const UNEVEN: f64 = 1.5;
/// Places this much sparser than most of the cloud are a haze, unless they lie flat.
const HAZE: f64 = 3.0;
/// Of a flat neighbourhood's spread, at most this share is across it.
const THICKEST: f64 = 0.02;
/// A flat patch is a surface from this size on. Any other must also be [`SMALLEST_BODY`].
const SMALLEST_PATCH: usize = 30;
const SMALLEST_BODY: usize = 300;
const PLACES_PER_BODY: usize = 1000;

pub(super) fn scores(cloud: &Cloud, progress: &Progress) -> Result<Vec<f64>> {
    let Some(scored) = ScoredScan::new(cloud, progress)? else {
        return Ok(vec![0.0; cloud.len()]);
    };
    let place_of = scored.place_of.iter();
    Ok(place_of.map(|&place| scored.scores[place]).collect())
}

pub(super) struct ScoredScan {
    pub(super) scan: Scan,
    pub(super) is_core: Vec<bool>,
    pub(super) scores: Vec<f64>,
    /// Of each of the cloud's points.
    place_of: Vec<usize>,
}

impl ScoredScan {
    /// `None` if all points are at one place.
    pub(super) fn new(cloud: &Cloud, progress: &Progress) -> Result<Option<Self>> {
        // Copies count once, or a pile of failed returns would be the densest place of all.
        let (firsts, place_of) = distinct_places(&cloud.points);
        if firsts.len() < 2 {
            return Ok(None);
        }
        let places = cloud.points.select(Axis(0), &firsts).into_shared();
        let on_places = |face: &[u32; 3]| face.map(|corner| place_of[corner as usize]);
        let faces: Vec<[usize; 3]> = cloud.faces().iter().map(on_places).collect();
        let scan = Scan::new(places, progress)?;
        let is_core = scan.core(&faces, progress)?;
        Ok(Some(Self {
            scores: scan.scores(&is_core, progress)?,
            scan,
            is_core,
            place_of,
        }))
    }
}

/// From the distances to a place's neighbours.
pub(super) fn spacing_from(distances: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = distances.len() as f64;
    (distances.sum::<f64>() / count / SPACINGS_TO_NEIGHBOURS).max(f64::MIN_POSITIVE)
}

pub(super) struct Scan {
    pub(super) places: ArcArray2<f64>,
    lists: Neighbours,
    /// Each place's own.
    pub(super) spacings: Vec<f64>,
    /// The median of its neighbours'.
    usual_spacings: Vec<f64>,
    is_flat: Vec<bool>,
}

fn each_place<T: Send>(
    len: usize,
    progress: &Progress,
    value: impl Fn(usize) -> T + Sync,
) -> Result<Vec<T>> {
    (0..len)
        .into_par_iter()
        .map(|place| progress.check().map(|()| value(place)))
        .collect()
}

impl Scan {
    fn new(places: ArcArray2<f64>, progress: &Progress) -> Result<Self> {
        let lists = Space::new(places.clone(), Metric::Euclidean, progress)?
            .nearest(NEIGHBOURS, progress)?;
        let len = places.nrows();
        progress.begin("Finding the surface", 0)?;
        let spacings = each_place(len, progress, |place| {
            spacing_from(lists.of(place).map(|(_, distance)| distance))
        })?;
        let usual_spacings = each_place(len, progress, |place| {
            let mut around = Vec::from_iter(lists.points_of(place).map(|other| spacings[other]));
            quantile(&mut around, 0.5).unwrap_or(spacings[place])
        })?;
        let is_flat = each_place(len, progress, |place| {
            let around = lists.points_of(place).chain([place]);
            places.ncols() == 3 && lie_flat(around.map(|other| position_of(&places, other as u32)))
        })?;
        Ok(Self {
            places,
            lists,
            spacings,
            usual_spacings,
            is_flat,
        })
    }

    fn len(&self) -> usize {
        self.spacings.len()
    }

    /// Whether each place is in the core. A mesh's `faces` join their corners, however far apart.
    fn core(&self, faces: &[[usize; 3]], progress: &Progress) -> Result<Vec<bool>> {
        let haze = HAZE * quantile(&mut self.spacings.clone(), 0.75).unwrap_or(0.0);
        let mut is_flat = self.is_flat.clone();
        let mut is_even = each_place(self.len(), progress, |place| {
            let spacing = self.spacings[place];
            spacing <= UNEVEN * self.usual_spacings[place] && (spacing <= haze || is_flat[place])
        })?;
        for &corner in faces.as_flattened() {
            is_even[corner] = true;
            is_flat[corner] = true;
        }
        let patch_of = self.patches(&is_even, faces, progress)?;
        let mut sizes = vec![0; self.len()];
        let mut flat_counts = vec![0; self.len()];
        for place in (0..self.len()).filter(|&place| is_even[place]) {
            sizes[patch_of[place]] += 1;
            flat_counts[patch_of[place]] += usize::from(is_flat[place]);
        }
        // In a small cloud every patch is small.
        let large_here = sizes.iter().max().map_or(1, |largest| largest / 4 + 1);
        let smallest_body = SMALLEST_BODY
            .max(self.len() / PLACES_PER_BODY)
            .min(large_here);
        let is_surface = |patch: usize| {
            let size = sizes[patch];
            size >= smallest_body || (size >= SMALLEST_PATCH && 2 * flat_counts[patch] > size)
        };
        let surface: Vec<bool> = (0..self.len())
            .map(|place| is_even[place] && is_surface(patch_of[place]))
            .collect();
        // A tree's crown is a small body, but one that starts near the ground.
        let finder = Finder::new(self, &surface);
        let mut is_attached = vec![false; self.len()];
        for place in (0..self.len()).filter(|&place| is_even[place] && !surface[place]) {
            progress.check()?;
            let patch = patch_of[place];
            if sizes[patch] >= SMALLEST_PATCH
                && let Some(nearest) = finder.nearest(place)
            {
                let spacing = self.spacings[place].max(self.usual_spacings[nearest.node as usize]);
                is_attached[patch] |= nearest.distance <= THRESHOLD * spacing;
            }
        }
        Ok((0..self.len())
            .map(|place| surface[place] || (is_even[place] && is_attached[patch_of[place]]))
            .collect())
    }

    fn position(&self, place: usize) -> DVec3 {
        position_of(&self.places, place as u32)
    }

    pub(super) fn locator(&self, is_listed: &[bool], one_in: usize) -> Locator {
        let listed = (0..self.len() as u32).filter(|&place| is_listed[place as usize]);
        Locator::new(listed.step_by(one_in), |place| {
            self.position(place as usize)
        })
    }

    /// The place that stands for each one's patch. Even places that are among each other's
    /// neighbours are in one.
    fn patches(
        &self,
        is_even: &[bool],
        faces: &[[usize; 3]],
        progress: &Progress,
    ) -> Result<Vec<usize>> {
        let mut patches = UnionFind::new(self.len());
        for place in (0..self.len()).filter(|&place| is_even[place]) {
            progress.check()?;
            for (other, distance) in self.lists.of(place) {
                if is_even[other] && distance <= self.lists.reach(other) {
                    patches.join([place as u32, other as u32]);
                }
            }
        }
        for face in faces {
            let [a, b, c] = face.map(|corner| corner as u32);
            patches.join([a, b]);
            patches.join([a, c]);
        }
        let places = 0..self.len() as u32;
        Ok(places.map(|place| patches.root(place) as usize).collect())
    }

    fn scores(&self, is_core: &[bool], progress: &Progress) -> Result<Vec<f64>> {
        let finder = Finder::new(self, is_core);
        each_place(self.len(), progress, |place| {
            if is_core[place] {
                // At most 1, and more where it is sparser than its neighbours.
                return (self.spacings[place] / self.usual_spacings[place] / UNEVEN).min(1.0);
            }
            self.spacings_to(finder.nearest(place))
        })
    }

    /// The score of a place outside the core, from the nearest place in it.
    pub(super) fn spacings_to(&self, nearest: Option<Nearest>) -> f64 {
        let spacings = nearest.map_or(0.0, |core| {
            core.distance / self.usual_spacings[core.node as usize]
        });
        spacings.clamp(1.0, f64::MAX)
    }
}

/// Finds the nearest of some of a scan's places.
struct Finder<'a> {
    scan: &'a Scan,
    is_listed: &'a [bool],
    /// A search of all is slow from afar, where a sample gives nearly the same distance.
    sample: Locator,
    all: OnceLock<Locator>,
}

impl<'a> Finder<'a> {
    fn new(scan: &'a Scan, is_listed: &'a [bool]) -> Self {
        const ONE_IN: usize = 16;
        Self {
            scan,
            is_listed,
            sample: scan.locator(is_listed, ONE_IN),
            all: OnceLock::new(),
        }
    }

    fn nearest(&self, place: usize) -> Option<Nearest> {
        /// In spacings.
        const AFAR: f64 = 20.0;
        let scan = self.scan;
        let mut neighbours = scan.lists.of(place);
        if let Some((other, distance)) = neighbours.find(|&(other, _)| self.is_listed[other]) {
            let node = other as u32;
            return Some(Nearest { node, distance });
        }
        let sampled = self.sample.nearest(scan.position(place))?;
        if sampled.distance > AFAR * scan.usual_spacings[sampled.node as usize] {
            return Some(sampled);
        }
        let all = self.all.get_or_init(|| scan.locator(self.is_listed, 1));
        all.nearest(scan.position(place))
    }
}

fn lie_flat(positions: impl Iterator<Item = DVec3> + Clone) -> bool {
    let middle = positions.clone().sum::<DVec3>() / positions.clone().count() as f64;
    let mut spread = nalgebra::Matrix3::zeros();
    for position in positions {
        let offset = nalgebra::Vector3::from((position - middle).to_array());
        spread += offset * offset.transpose();
    }
    let trace = spread.trace();
    trace > 0.0 && (spread / trace).symmetric_eigenvalues().min() <= THICKEST
}
