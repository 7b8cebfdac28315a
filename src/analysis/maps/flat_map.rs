//! A map, and how true it is.

use super::landmarks::Piece;
use super::polish::polish;
use super::scaling::{Landmark, coordinates, upright};
use super::side_by_side::lay_out;
use crate::error::ensure;
use crate::graph::Graph;
use crate::numeric::quantile;
use crate::{Progress, Result};
use glam::DVec2;
use ndarray::{ArcArray2, Array2, ArrayView1, Axis};
use rayon::prelude::*;

/// A landmark whose lengths are missed by so many times the usual share lies off the sheet, as on a
/// strand. It bends the whole map, which is then made again without it.
const ODD: f64 = 5.0;
const NEGLIGIBLE: f64 = 0.001;
/// Below this misfit a map is polished. Above it no map is right, and Isomap's is the one that users know.
const NEARLY_FLAT: f64 = 0.03;

#[derive(Debug, Clone)]
pub(crate) struct FlatMap {
    /// A row for each point.
    pub(crate) coordinates: ArcArray2<f64>,
    /// The share by which its distances from the landmarks miss the lengths.
    pub(crate) misfit: f64,
    /// For each point, the share by which its edges are too long or too short here. NaN if it has none with a length.
    pub(crate) stretch: Vec<f64>,
}

impl FlatMap {
    /// `lengths` has those from each round of landmarks. The stretch is that of the edges of `graph`.
    pub(crate) fn new(
        pieces: &[Piece],
        lengths: &[Vec<f64>],
        components: usize,
        graph: &Graph,
        progress: &Progress,
    ) -> Result<Self> {
        let of_piece = |piece: &Piece| piece_map(piece, lengths, components, progress);
        let found: Vec<_> = pieces.par_iter().map(of_piece).collect::<Result<_>>()?;
        let (mut maps, misses): (Vec<_>, Vec<DVec2>) = found.into_iter().unzip();
        lay_out(&mut maps);
        let mut all = Array2::zeros((graph.len(), components));
        for (piece, map) in pieces.iter().zip(maps) {
            for (&point, place) in piece.points.iter().zip(map.rows()) {
                all.row_mut(point).assign(&place);
            }
        }
        all -= &(all.sum_axis(Axis(0)) / graph.len() as f64);
        let coordinates = all.into_shared();
        progress.check()?;
        Ok(Self {
            misfit: share(misses.into_iter().sum()),
            stretch: stretch(&coordinates, graph),
            coordinates,
        })
    }
}

/// With the sum of its [`miss`]es.
fn piece_map(
    piece: &Piece,
    lengths: &[Vec<f64>],
    components: usize,
    progress: &Progress,
) -> Result<(Array2<f64>, DVec2)> {
    let points = &piece.points;
    let mut landmarks = Vec::new();
    for (&point, lengths) in piece.landmarks.iter().zip(lengths) {
        ensure!(
            points.iter().all(|&other| lengths[other].is_finite()),
            "some lengths are too large to be laid flat; scale the data down, or lower p"
        );
        let row = points.partition_point(|&other| other < point);
        landmarks.push(Landmark {
            point,
            row,
            lengths,
        });
    }
    let misses = |map: &Array2<f64>, landmarks: &[Landmark<'_>]| -> Vec<DVec2> {
        landmarks
            .par_iter()
            .map(|&from| miss(map, points, from))
            .collect()
    };
    let mut map = coordinates(points, &landmarks, components);
    let shares = Vec::from_iter(misses(&map, &landmarks).into_iter().map(share));
    let usual = quantile(&mut shares.clone(), 0.5).unwrap_or(0.0);
    let is_sound = |place: &usize| shares[*place] <= (ODD * usual).max(NEGLIGIBLE);
    let sound = Vec::from_iter(
        (0..shares.len())
            .filter(is_sound)
            .map(|place| landmarks[place]),
    );
    if sound.len() < landmarks.len() && sound.len() > 2 * components {
        landmarks = sound;
        map = coordinates(points, &landmarks, components);
    }
    if usual < NEARLY_FLAT {
        map = upright(polish(map, points, &landmarks, progress)?, &landmarks);
    }
    progress.check()?;
    let missed = misses(&map, &landmarks).into_iter().sum();
    Ok((map, missed))
}

/// Over all `points`: by how much the map's distances from a landmark miss its lengths, and those lengths.
fn miss(map: &Array2<f64>, points: &[usize], from: Landmark<'_>) -> DVec2 {
    let start = map.row(from.row);
    let at = |(place, &point): (ArrayView1<'_, f64>, &usize)| {
        let length = from.lengths[point];
        DVec2::new((gap(start, place) - length).abs(), length)
    };
    map.rows().into_iter().zip(points).map(at).sum()
}

fn share(miss: DVec2) -> f64 {
    miss.x / miss.y.max(f64::MIN_POSITIVE)
}

fn gap(a: ArrayView1<'_, f64>, b: ArrayView1<'_, f64>) -> f64 {
    a.iter()
        .zip(b)
        .map(|(a, b)| (a - b) * (a - b))
        .sum::<f64>()
        .sqrt()
}

fn stretch(coordinates: &ArcArray2<f64>, graph: &Graph) -> Vec<f64> {
    let numbering = graph.numbering();
    let at = |point: usize| {
        let (mut missed, mut along) = (0.0, 0.0);
        let edges = graph.lengths_from(numbering.node(point));
        for (other, length) in edges.filter(|&(_, length)| length > 0.0) {
            missed += (gap(
                coordinates.row(point),
                coordinates.row(numbering.point(other)),
            ) - length)
                .abs();
            along += length;
        }
        missed / along
    };
    (0..graph.len()).into_par_iter().map(at).collect()
}
