//! A map, and how true it is.

use super::landmarks::Piece;
use super::scaling::coordinates;
use super::side_by_side::lay_out;
use crate::cloud::row_of;
use crate::error::ensure;
use crate::graph::Graph;
use crate::numeric::squared_distance;
use crate::{Progress, Result};
use ndarray::{ArcArray2, Array2, Axis};
use rayon::prelude::*;

#[derive(Debug, Clone)]
pub(crate) struct FlatMap {
    /// A row for each point.
    pub(crate) coordinates: ArcArray2<f64>,
    /// The share by which its distances from the landmarks miss the lengths.
    pub(crate) misfit: f64,
    /// For each point, the share by which its edges are longer here. NaN if it has none with a length.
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
        let of_piece = |piece: &Piece| {
            progress.check()?;
            let are_finite =
                |lengths: &Vec<f64>| piece.points.iter().all(|&point| lengths[point].is_finite());
            ensure!(
                lengths[..piece.landmarks.len()].iter().all(are_finite),
                "some lengths are too large to be laid flat; scale the data down, or lower p"
            );
            Ok(coordinates(piece, lengths, components))
        };
        let mut maps: Vec<Array2<f64>> = pieces.par_iter().map(of_piece).collect::<Result<_>>()?;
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
            misfit: misfit(&coordinates, pieces, lengths),
            stretch: stretch(&coordinates, graph),
            coordinates,
        })
    }
}

fn gap(coordinates: &ArcArray2<f64>, a: usize, b: usize) -> f64 {
    squared_distance(row_of(coordinates, a), row_of(coordinates, b)).sqrt()
}

fn misfit(coordinates: &ArcArray2<f64>, pieces: &[Piece], lengths: &[Vec<f64>]) -> f64 {
    let of_round = |(round, lengths): (usize, &Vec<f64>)| {
        let (mut missed, mut total) = (0.0, 0.0);
        for piece in pieces.iter().filter(|piece| round < piece.landmarks.len()) {
            for &point in &piece.points {
                missed += (gap(coordinates, piece.landmarks[round], point) - lengths[point]).abs();
                total += lengths[point];
            }
        }
        (missed, total)
    };
    let (missed, totals): (Vec<f64>, Vec<f64>) =
        lengths.par_iter().enumerate().map(of_round).unzip();
    missed.iter().sum::<f64>() / totals.iter().sum::<f64>().max(f64::MIN_POSITIVE)
}

fn stretch(coordinates: &ArcArray2<f64>, graph: &Graph) -> Vec<f64> {
    let numbering = graph.numbering();
    let at = |point: usize| {
        let (mut flat, mut along) = (0.0, 0.0);
        let edges = graph.lengths_from(numbering.node(point));
        for (other, length) in edges.filter(|&(_, length)| length > 0.0) {
            flat += gap(coordinates, point, numbering.point(other));
            along += length;
        }
        flat / along - 1.0
    };
    (0..graph.len()).into_par_iter().map(at).collect()
}
