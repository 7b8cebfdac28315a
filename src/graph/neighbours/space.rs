//! Points arranged for neighbour search.

use super::accuracy::NeighbourSearch;
use super::approximate;
use super::blocked::BlockedSearch;
use super::kd::{KdTree, MOST_DIMENSIONS, PacketTree, Shadow, sort_into_tree};
use super::lists::{Lengths, Neighbours};
use super::search::{Search, squared_bound};
use crate::cloud::{Features, pca};
use crate::error::ensure;
use crate::graph::budget::check_edge_budget;
use crate::graph::copies::Copies;
use crate::graph::numbering::Numbering;
use crate::graph::rows::BLOCK;
use crate::numeric::{finite_range, quantile, some_indices};
use crate::words::count;
use crate::{Progress, Result, limits};
use ndarray::ArcArray2;
use rayon::prelude::*;
use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// Where the largest coordinate must lie, for squares of distances neither to vanish nor overflow.
const USABLE_SIZES: Range<f64> = 1e-100..1e100;
/// From this many on, points too wide for a tree are still numbered along one.
const FEWEST_POINTS_TO_RENUMBER: usize = 10_000;
/// Wider points are not worth the copy.
const MOST_DIMENSIONS_TO_RENUMBER: usize = 128;
/// The memory allowed for each entry of the neighbour lists.
const BYTES_PER_NEIGHBOUR: f64 = 20.0;
/// Enough for the usual density too, at almost no further cost.
const FEWEST_KEPT_NEIGHBOURS: usize = 30;
/// How many points the typical radius is estimated from.
const RADIUS_SAMPLE: usize = 200;
/// How many points the mean degree is estimated from.
const DEGREE_SAMPLE: usize = 128;
/// The size of either sample in a wide space, where each query reads every point.
const WIDE_SAMPLE: usize = 16;

/// How the distance between two points is measured.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Metric {
    /// The straight line.
    #[default]
    Euclidean,
    /// The straight line after scaling each point to length 1. A point at the origin stays there.
    Angular,
}

impl Metric {
    /// The metric that these features are meant for.
    pub(crate) fn suiting(features: Features) -> Self {
        match features {
            Features::Raw | Features::Pca => Self::Euclidean,
            Features::Gradients
            | Features::Autoencoder
            | Features::Patches
            | Features::Attached => Self::Angular,
        }
    }

    /// The points as this metric sees them, in standard layout.
    fn measured(self, mut points: ArcArray2<f64>) -> Result<ArcArray2<f64>> {
        if !points.is_standard_layout() {
            points = points.as_standard_layout().into_owned().into_shared();
        }
        check_coordinates(points.as_slice().unwrap_or_default())?;
        if self == Self::Angular {
            for mut point in points.rows_mut() {
                let length = point.dot(&point).sqrt();
                if length > 0.0 {
                    point /= length;
                }
            }
        }
        Ok(points)
    }
}

/// Points prepared for exact neighbour search: by a kd-tree in up to 8 dimensions, and by blocked
/// matrix products above. Build it once, then make any number of graphs from it.
///
/// ```
/// use peikonal::{Progress, graph::{Metric, Space}};
///
/// let progress = Progress::new();
/// let space = Space::new(ndarray::array![[0.0], [1.0], [5.0]], Metric::Euclidean, &progress)?;
/// let neighbours = space.nearest(1, &progress)?;
/// assert_eq!(neighbours.of(2).collect::<Vec<_>>(), [(1, 4.0)]);
/// # Ok::<(), peikonal::Error>(())
/// ```
pub struct Space {
    pub(in crate::graph) numbering: Arc<Numbering>,
    /// In node order, and scaled to length 1 for the angular metric.
    pub(in crate::graph) coordinates: ArcArray2<f64>,
    pub(in crate::graph) search: Box<dyn Search>,
    metric: Metric,
    /// The longest lists found so far, where searching is dear.
    kept: Mutex<Option<Arc<Neighbours>>>,
    pub(super) distinct: OnceLock<Option<Box<Distinct>>>,
}

pub(in crate::graph) struct Distinct {
    pub(in crate::graph) groups: Arc<Copies>,
    /// A point for each group, unless the copies are few.
    pub(in crate::graph) space: Option<Space>,
}

impl std::fmt::Debug for Space {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (len, dimensions) = self.coordinates.dim();
        write!(
            formatter,
            "Space of {len} points in {dimensions} dimensions"
        )
    }
}

impl Space {
    /// Prepares one point per row of `points`. Takes O(n log n).
    ///
    /// # Errors
    /// If there are no points, a coordinate is not finite, or the squares of distances would
    /// overflow or vanish.
    pub fn new(
        points: impl Into<ArcArray2<f64>>,
        metric: Metric,
        progress: &Progress,
    ) -> Result<Self> {
        let points: ArcArray2<f64> = points.into();
        ensure!(
            !points.is_empty(),
            "neighbour search needs at least one point and one coordinate"
        );
        limits::at_most(points.nrows() as u64, limits::POINTS, "points")?;
        progress.begin("Indexing points", points.nrows())?;
        let points = metric.measured(points)?;
        let (numbering, coordinates, search) = indexed(&points, progress)?;
        Ok(Self {
            numbering: Arc::new(numbering),
            coordinates,
            search,
            metric,
            kept: Mutex::default(),
            distinct: OnceLock::new(),
        })
    }

    /// Points from outside as the metric sees them, which [`Self::map_nearest`] takes.
    pub(crate) fn measured(&self, points: ArcArray2<f64>) -> Result<ArcArray2<f64>> {
        self.metric.measured(points)
    }

    /// The `k` nearest other points of every point, or all other points in a cloud too small for
    /// `k`. Runs on all threads; ties are broken the same way at any thread count.
    ///
    /// # Errors
    /// If `k` is 0, or the lists would not fit in memory.
    pub fn nearest(&self, k: usize, progress: &Progress) -> Result<Neighbours> {
        let mut found = self.blank_lists(k)?;
        let k = found.k;
        progress.begin("Finding neighbours", self.len())?;
        let lists = found.nodes.par_chunks_mut(BLOCK * k.max(1));
        let blocks = lists.zip(found.squared_reach.par_chunks_mut(BLOCK));
        blocks
            .enumerate()
            .try_for_each(|(block, (lists, reaches))| {
                self.fill_lists(block * BLOCK, k, lists, reaches, progress)
            })?;
        Ok(found)
    }

    /// Like [`Self::nearest`], but approximate where `search` says so.
    pub(crate) fn nearest_by(
        &self,
        k: usize,
        search: NeighbourSearch,
        progress: &Progress,
    ) -> Result<Neighbours> {
        if !search.approximates(self.len(), self.dimensions()) {
            return self.nearest(k, progress);
        }
        approximate::nearest(&self.coordinates, self.blank_lists(k)?, progress)
    }

    /// Lists of `k`, or as many as there can be, for a search to fill.
    fn blank_lists(&self, k: usize) -> Result<Neighbours> {
        ensure!(k > 0, "the number of neighbours must be at least 1");
        let k = k.min(self.len() - 1);
        let edges = self.len() as f64 * k as f64;
        let cause = format!("k = {}", count(k));
        check_edge_budget(edges, BYTES_PER_NEIGHBOUR, &cause, "use a smaller k")?;
        Ok(Neighbours {
            numbering: self.numbering.clone(),
            k,
            nodes: vec![0; self.len() * k],
            squared_reach: vec![0.0; self.len()],
            lengths: Lengths::Measured(self.coordinates.clone()),
            recall: None,
        })
    }

    /// Like [`Self::nearest_by`], but past three coordinates it keeps the lists, and cuts later ones
    /// from them.
    pub(crate) fn nearest_reusing(
        &self,
        k: usize,
        search: NeighbourSearch,
        progress: &Progress,
    ) -> Result<Neighbours> {
        if self.dimensions() <= 3 || k == 0 {
            return self.nearest(k, progress);
        }
        let approximates = search.approximates(self.len(), self.dimensions());
        let longest = k.max(FEWEST_KEPT_NEIGHBOURS);
        // Longer approximate lists begin differently, and no result may depend on earlier ones.
        let serve = |lists: &Neighbours| match lists.recall {
            Some(_) => approximates && lists.k() == longest.min(self.len() - 1),
            None => !approximates && lists.k() >= k.min(self.len() - 1),
        };
        let kept = || self.kept.lock().unwrap_or_else(PoisonError::into_inner);
        let earlier = kept().clone();
        let lists = match earlier {
            Some(lists) if serve(&lists) => lists,
            _ => Arc::new(self.nearest_by(longest, search, progress)?),
        };
        *kept() = Some(lists.clone());
        Ok(lists.truncated(k))
    }

    /// Writes the list and the squared reach of as many nodes, from `first` on, as there is room
    /// for.
    fn fill_lists(
        &self,
        first: usize,
        k: usize,
        lists: &mut [u32],
        squared_reach: &mut [f64],
        progress: &Progress,
    ) -> Result<()> {
        let len = squared_reach.len();
        let mut slots = lists.chunks_mut(k).zip(squared_reach);
        let mut store = |found: &[u32], squared: &[f64]| {
            if let Some((list, squared_reach)) = slots.next() {
                list.copy_from_slice(found);
                *squared_reach = squared[k - 1];
            }
        };
        self.search
            .nearest(first..first + len, k, progress, &mut store)?;
        progress.advance(len)
    }

    pub(crate) fn len(&self) -> usize {
        self.numbering.len()
    }

    pub(crate) fn dimensions(&self) -> usize {
        self.coordinates.ncols()
    }

    /// Fails unless `what`, which has `len` points, has as many as this space.
    pub(crate) fn check_len(&self, len: usize, what: &str) -> Result<()> {
        ensure!(
            len == self.len(),
            "{what} has {} points and the space has {}; make both from the same cloud",
            count(len),
            count(self.len())
        );
        Ok(())
    }

    /// Whether a search costs O(n²).
    fn is_wide(&self) -> bool {
        self.coordinates.ncols() > MOST_DIMENSIONS
    }

    /// The other points within `radius` of `point`, with their distances.
    pub(crate) fn ball(
        &self,
        point: usize,
        radius: f64,
        progress: &Progress,
    ) -> Result<Vec<(usize, f64)>> {
        let node = self.numbering.node(point) as usize;
        let mut ball = Vec::new();
        let mut store = |found: &[u32], squared: &[f64]| {
            for (&other, squared) in found.iter().zip(squared) {
                ball.push((self.numbering.point(other), squared.sqrt()));
            }
        };
        self.search
            .within(node..node + 1, squared_bound(radius), progress, &mut store)?;
        Ok(ball)
    }

    /// The distance from `point` to its `k`-th nearest other point.
    pub(crate) fn reach(&self, point: usize, k: usize, progress: &Progress) -> Result<f64> {
        let node = self.numbering.node(point) as usize;
        let k = k.min(self.len() - 1);
        if k == 0 {
            return Ok(0.0);
        }
        let mut reach = 0.0;
        let mut store = |_: &[u32], squared: &[f64]| reach = squared[k - 1].sqrt();
        self.search
            .nearest(node..node + 1, k, progress, &mut store)?;
        Ok(reach)
    }

    /// The radius within which a typical point has `neighbours` others.
    pub(crate) fn radius_holding(&self, neighbours: usize, progress: &Progress) -> Result<f64> {
        let mut reaches = Vec::new();
        for point in self.sample(RADIUS_SAMPLE) {
            reaches.push(self.reach(point, neighbours, progress)?);
        }
        Ok(quantile(&mut reaches, 0.5).unwrap_or(0.0))
    }

    /// The mean number of other points within `radius`, estimated from a sample.
    pub(in crate::graph) fn mean_within(&self, radius: f64, progress: &Progress) -> Result<f64> {
        let sample = self.sample(DEGREE_SAMPLE);
        let mut total = 0;
        let mut tally = |found: &[u32], _: &[f64]| total += found.len();
        for &node in &sample {
            self.search
                .within(node..node + 1, squared_bound(radius), progress, &mut tally)?;
        }
        Ok(total as f64 / sample.len() as f64)
    }

    /// A fixed choice of indices to estimate something from.
    fn sample(&self, usual_size: usize) -> Vec<usize> {
        match self.is_wide() {
            true => some_indices(self.len(), WIDE_SAMPLE),
            false => some_indices(self.len(), usual_size),
        }
    }
}

fn check_coordinates(values: &[f64]) -> Result<()> {
    ensure!(
        values.iter().all(|value| value.is_finite()),
        "coordinates must be finite; leave out the rows with NaN or infinity"
    );
    let [_, size] = finite_range(values.iter().map(|value| value.abs())).unwrap_or_default();
    ensure!(
        size == 0.0 || USABLE_SIZES.contains(&size),
        "coordinates of size {size:e} are too extreme to measure distances with; \
         rescale them, or remove placeholder values"
    );
    Ok(())
}

/// The points' numbering, the points in node order, and the search that suits their width.
fn indexed(
    points: &ArcArray2<f64>,
    progress: &Progress,
) -> Result<(Numbering, ArcArray2<f64>, Box<dyn Search>)> {
    let (numbering, tree): (_, Box<dyn Search>) = match points.ncols() {
        ..=3 => {
            let (numbering, positions) = sort_into_tree::<3>(points, progress)?;
            (numbering, Box::new(KdTree::new(positions)))
        }
        dimensions @ 4..=MOST_DIMENSIONS => {
            let (numbering, positions) = sort_into_tree(points, progress)?;
            (numbering, Box::new(PacketTree::new(positions, dimensions)))
        }
        _ => {
            let (numbering, shadows) = number_wide_points(points, progress)?;
            let coordinates = numbering.rows_by_node(points);
            let search = BlockedSearch::new(coordinates.clone(), shadows, progress)?;
            return Ok((numbering, coordinates, Box::new(search)));
        }
    };
    progress.check()?;
    let coordinates = numbering.rows_by_node(points);
    Ok((numbering, coordinates, tree))
}

/// A tree on the main axes cannot find the neighbours, but it numbers them close together.
fn number_wide_points(
    points: &ArcArray2<f64>,
    progress: &Progress,
) -> Result<(Numbering, Option<Vec<Shadow>>)> {
    let (len, dimensions) = points.dim();
    if len < FEWEST_POINTS_TO_RENUMBER || dimensions > MOST_DIMENSIONS_TO_RENUMBER {
        return Ok((Numbering::identity(len), None));
    }
    let on_main_axes = pca::components(points.view(), MOST_DIMENSIONS, progress)?.into_shared();
    let (numbering, shadows) = sort_into_tree(&on_main_axes, progress)?;
    Ok((numbering, Some(shadows)))
}
