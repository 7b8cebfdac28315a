//! A scan's places, with the spacing around each.

use crate::graph::{Locator, Metric, Nearest, Neighbours, Space, UnionFind, position_of};
use crate::numeric::quantile;
use crate::{Progress, Result};
use glam::DVec3;
use ndarray::ArcArray2;
use rayon::prelude::*;
use std::sync::OnceLock;

pub(super) const NEIGHBOURS: usize = 16;
/// On an even surface, the mean distance to that many neighbours is this many spacings.
const SPACINGS_TO_NEIGHBOURS: f64 = 1.5;
/// Of a flat neighbourhood's spread, at most this share is across it.
const THICKEST: f64 = 0.02;

/// From the distances to a place's neighbours.
pub(super) fn spacing_from(distances: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = distances.len() as f64;
    (distances.sum::<f64>() / count / SPACINGS_TO_NEIGHBOURS).max(f64::MIN_POSITIVE)
}

pub(super) struct Scan {
    pub(super) places: ArcArray2<f64>,
    pub(super) lists: Neighbours,
    /// Each place's own.
    pub(super) spacings: Vec<f64>,
    /// The median of its neighbours'.
    pub(super) usual_spacings: Vec<f64>,
    pub(super) is_flat: Vec<bool>,
}

pub(super) fn each_place<T: Send>(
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
    pub(super) fn new(places: ArcArray2<f64>, progress: &Progress) -> Result<Self> {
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

    pub(super) fn len(&self) -> usize {
        self.spacings.len()
    }

    pub(super) fn position(&self, place: usize) -> DVec3 {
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
    pub(super) fn patches(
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
}

/// Finds the nearest of some of a scan's places.
pub(super) struct Finder<'a> {
    scan: &'a Scan,
    is_listed: &'a [bool],
    /// A search of all is slow from afar, where a sample gives nearly the same distance.
    sample: Locator,
    all: OnceLock<Locator>,
}

impl<'a> Finder<'a> {
    pub(super) fn new(scan: &'a Scan, is_listed: &'a [bool]) -> Self {
        const ONE_IN: usize = 16;
        Self {
            scan,
            is_listed,
            sample: scan.locator(is_listed, ONE_IN),
            all: OnceLock::new(),
        }
    }

    pub(super) fn nearest(&self, place: usize) -> Option<Nearest> {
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
