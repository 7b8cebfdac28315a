//! Features of photographs: which small patches occur where, after Coates, Lee and Ng.
//!
//! Most of the variance in those counts is colour and light. So the directions are kept along which
//! images differ much from each other, but little from altered copies of themselves.

mod dictionary;
mod photo;
mod steady_axes;

use super::pca::Pca;
use super::points::Cloud;
use crate::numeric::{Stream, generator};
use crate::{Progress, Result};
use dictionary::Dictionary;
use ndarray::{Array2, Axis};
use photo::{Album, Alteration};
use steady_axes::steady_axes;

/// The axes are found from this many images, each with one altered copy. In a smaller set, each
/// image has several.
const PAIRS: usize = 15_000;
const MOST_COPIES: usize = 10;
const PRINCIPAL_COMPONENTS: usize = 400;
const FEATURES: usize = 100;

pub(super) fn features(cloud: &Cloud, seed: u64, progress: &Progress) -> Result<Array2<f64>> {
    let album = Album::of(cloud)?;
    let mut random = generator(seed, Stream::Training);
    let len = cloud.len();
    let sample = rand::seq::index::sample(&mut random, len, len.min(PAIRS)).into_vec();
    let dictionary = Dictionary::learn(&album, &sample, &mut random, progress)?;

    let of_sample =
        |places: &[usize]| dictionary.counts(places, |place| album.photo(sample[place]));
    let pca = Pca::fit(
        sample.len(),
        PRINCIPAL_COMPONENTS.min(len),
        of_sample,
        progress,
    )?;
    let of_all = |indices: &[usize]| dictionary.counts(indices, |index| album.photo(index));
    let components = pca.project("Counting patches", len, of_all, progress)?;

    let pairs = PAIRS.min(MOST_COPIES * len);
    let originals: Vec<usize> = sample.iter().copied().cycle().take(pairs).collect();
    let alterations: Vec<Alteration> = (0..pairs).map(|_| Alteration::draw(&mut random)).collect();
    let copy = |pair: usize| alterations[pair].apply(&album.photo(originals[pair]));
    let of_copies = |pairs: &[usize]| dictionary.counts(pairs, copy);
    let copies = pca.project("Comparing altered copies", pairs, of_copies, progress)?;

    let axes = steady_axes(&components.select(Axis(0), &originals), &copies, FEATURES);
    Ok(components.dot(&axes))
}
