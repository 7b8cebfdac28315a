//! Points arranged for neighbour search.

use super::kd::{KdSearch, MOST_DIMENSIONS};
use super::rows::BLOCK;
use super::wide::WideSearch;
use crate::cloud::pca;
use crate::error::ensure;
use crate::numeric::{finite_range, quantile, some_indices, squared_distance};
use crate::words::count;
use crate::{Progress, Result, limits};
use ndarray::{ArcArray2, Array2};
use rayon::prelude::*;
use std::ops::Range;
use std::sync::Arc;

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

/// Which node each point is, and back.
#[derive(Debug)]
pub(crate) struct Numbering {
    points: Vec<u32>,
    nodes: Vec<u32>,
}

impl Numbering {
    pub(super) fn identity(len: usize) -> Self {
        Self::new((0..len as u32).collect())
    }

    pub(super) fn new(points: Vec<u32>) -> Self {
        let mut nodes = vec![0; points.len()];
        points
            .iter()
            .zip(0..)
            .for_each(|(&point, node)| nodes[point as usize] = node);
        Self { points, nodes }
    }

    pub(crate) fn len(&self) -> usize {
        self.points.len()
    }

    #[inline]
    pub(crate) fn node(&self, point: usize) -> u32 {
        self.nodes[point]
    }

    #[inline]
    pub(crate) fn point(&self, node: u32) -> usize {
        self.points[node as usize] as usize
    }

    /// Per-point values in node order.
    pub(crate) fn by_node<T: Copy>(&self, values: &[T]) -> Vec<T> {
        self.points
            .iter()
            .map(|&point| values[point as usize])
            .collect()
    }

    /// Per-node values in point order.
    pub(crate) fn by_point<T: Copy>(&self, values: &[T]) -> Vec<T> {
        self.nodes
            .iter()
            .map(|&node| values[node as usize])
            .collect()
    }

    pub(super) fn rows_by_node(&self, points: &ArcArray2<f64>) -> ArcArray2<f64> {
        if self.points.is_sorted() && points.is_standard_layout() {
            return points.clone();
        }
        let (points, width) = (points.as_standard_layout(), points.ncols());
        let (values, mut sorted) = (
            points.as_slice().unwrap_or_default(),
            Array2::zeros(points.dim()),
        );
        let rows = sorted
            .as_slice_mut()
            .unwrap_or_default()
            .par_chunks_mut(width.max(1))
            .zip(&self.points);
        rows.for_each(|(row, &point)| {
            row.copy_from_slice(&values[point as usize * width..][..width])
        });
        sorted.into_shared()
    }
}

/// An exact neighbour search. Of nodes at the same distance the lower comes first, and no node finds itself.
pub(super) trait Search: Send + Sync {
    /// Calls `found` for each node in turn with its `k` nearest and their squared distances, nearest first.
    fn nearest(
        &self,
        nodes: Range<usize>,
        k: usize,
        progress: &Progress,
        found: &mut dyn FnMut(&[u32], &[f64]),
    ) -> Result<()>;

    /// Calls `found` for each node in turn with all nodes within the squared radius, in node order.
    fn within(
        &self,
        nodes: Range<usize>,
        squared_radius: f64,
        progress: &Progress,
        found: &mut dyn FnMut(&[u32], &[f64]),
    ) -> Result<()>;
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
    pub(super) numbering: Arc<Numbering>,
    /// In node order, and scaled to length 1 for the angular metric.
    pub(super) coordinates: ArcArray2<f64>,
    pub(super) search: Box<dyn Search>,
}

impl std::fmt::Debug for Space {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            formatter,
            "Space of {} points in {} dimensions",
            self.len(),
            self.coordinates.ncols()
        )
    }
}

impl Space {
    /// Prepares one point per row of `points`. Takes O(n log n).
    ///
    /// # Errors
    /// If there are no points, a coordinate is not finite, or the squares of distances would overflow or vanish.
    pub fn new(
        points: impl Into<ArcArray2<f64>>,
        metric: Metric,
        progress: &Progress,
    ) -> Result<Self> {
        let mut points: ArcArray2<f64> = points.into();
        ensure!(
            !points.is_empty(),
            "neighbour search needs at least one point and one coordinate"
        );
        limits::at_most(points.nrows() as u64, limits::POINTS, "points")?;
        progress.begin("Indexing points", points.nrows())?;
        if !points.is_standard_layout() {
            points = points.as_standard_layout().into_owned().into_shared();
        }
        let values = points.as_slice().unwrap_or_default();
        ensure!(
            values.iter().all(|value| value.is_finite()),
            "coordinates must be finite; leave out the rows with NaN or infinity"
        );
        let size =
            finite_range(values.iter().map(|value| value.abs())).map_or(0.0, |range| range[1]);
        ensure!(
            size == 0.0 || (1e-100..1e100).contains(&size),
            "coordinates of size {size:e} are too extreme to measure distances with; rescale them, or remove placeholder values"
        );
        if metric == Metric::Angular {
            for mut point in points.rows_mut() {
                let length = point.dot(&point).sqrt();
                point /= if length > 0.0 { length } else { 1.0 };
            }
        }
        let (order, tree): (Vec<u32>, Option<Box<dyn Search>>) = match points.dim() {
            (_, ..=3) => KdSearch::<3>::build(&points, progress)
                .map(|(order, tree)| (order, Some(Box::new(tree) as _)))?,
            (_, ..=MOST_DIMENSIONS) => KdSearch::<MOST_DIMENSIONS>::build(&points, progress)
                .map(|(order, tree)| (order, Some(Box::new(tree) as _)))?,
            // A tree on the main axes cannot find the neighbours, but it numbers them close together. Wider points are not worth the copy.
            (10_000.., ..=128) => (
                KdSearch::<MOST_DIMENSIONS>::build(
                    &pca::components(points.view(), MOST_DIMENSIONS, progress)?.into_shared(),
                    progress,
                )?
                .0,
                None,
            ),
            (len, _) => ((0..len as u32).collect(), None),
        };
        let numbering = Numbering::new(order);
        progress.check()?;
        let coordinates = numbering.rows_by_node(&points);
        let search = match tree {
            Some(tree) => tree,
            None => Box::new(WideSearch::new(coordinates.clone(), progress)?),
        };
        Ok(Self {
            coordinates,
            numbering: Arc::new(numbering),
            search,
        })
    }

    /// The `k` nearest other points of every point, or all other points in a cloud too small for `k`.
    /// Runs on all threads; ties are broken the same way at any thread count.
    ///
    /// # Errors
    /// If `k` is 0, or the lists would not fit in memory.
    pub fn nearest(&self, k: usize, progress: &Progress) -> Result<Neighbours> {
        ensure!(k > 0, "the number of neighbours must be at least 1");
        let (len, k) = (self.len(), k.min(self.len() - 1));
        super::build::check_edge_budget(
            len as f64 * k as f64,
            20.0,
            &format!("k = {}", count(k)),
            "use a smaller k",
        )?;
        progress.begin("Finding neighbours", len)?;
        let (mut nodes, mut squared_reach) = (vec![0; len * k], vec![0.0; len]);
        let blocks = nodes
            .par_chunks_mut(BLOCK * k.max(1))
            .zip(squared_reach.par_chunks_mut(BLOCK))
            .enumerate();
        blocks.try_for_each(|(block, (nodes, squared_reach))| {
            let range = block * BLOCK..block * BLOCK + squared_reach.len();
            let mut slots = nodes.chunks_mut(k).zip(squared_reach);
            self.search
                .nearest(range.clone(), k, progress, &mut |found, squared| {
                    if let Some((nodes, squared_reach)) = slots.next() {
                        nodes.copy_from_slice(found);
                        *squared_reach = squared[k - 1];
                    }
                })?;
            progress.advance(range.len())
        })?;
        let lengths = Lengths::Measured(self.coordinates.clone());
        Ok(Neighbours {
            numbering: self.numbering.clone(),
            k,
            nodes,
            squared_reach,
            lengths,
        })
    }

    pub(crate) fn len(&self) -> usize {
        self.numbering.len()
    }

    /// Whether a search costs O(n²), and so is worth keeping.
    pub(crate) fn is_wide(&self) -> bool {
        self.coordinates.ncols() > MOST_DIMENSIONS
    }

    /// The other points within `radius` of `point`, with their distances.
    pub(crate) fn ball(
        &self,
        point: usize,
        radius: f64,
        progress: &Progress,
    ) -> Result<Vec<(usize, f64)>> {
        let (node, mut ball) = (self.numbering.node(point) as usize, Vec::new());
        self.search.within(
            node..node + 1,
            squared_bound(radius),
            progress,
            &mut |nodes, squared| {
                ball.extend(
                    nodes
                        .iter()
                        .zip(squared)
                        .map(|(&node, squared)| (self.numbering.point(node), squared.sqrt())),
                );
            },
        )?;
        Ok(ball)
    }

    /// The distance from `point` to its `k`-th nearest other point.
    pub(crate) fn reach(&self, point: usize, k: usize, progress: &Progress) -> Result<f64> {
        let (node, k, mut reach) = (
            self.numbering.node(point) as usize,
            k.min(self.len() - 1),
            0.0,
        );
        if k > 0 {
            self.search
                .nearest(node..node + 1, k, progress, &mut |_, squared| {
                    reach = squared[k - 1].sqrt()
                })?;
        }
        Ok(reach)
    }

    /// The radius within which a typical point has `neighbours` others.
    pub(crate) fn radius_holding(&self, neighbours: usize, progress: &Progress) -> Result<f64> {
        let sample = some_indices(self.len(), if self.is_wide() { 16 } else { 200 });
        let mut reaches = sample
            .into_iter()
            .map(|point| self.reach(point, neighbours, progress))
            .collect::<Result<Vec<_>>>()?;
        Ok(quantile(&mut reaches, 0.5).unwrap_or(0.0))
    }

    /// The mean number of other points within `radius`, estimated from a sample.
    pub(super) fn mean_within(&self, radius: f64, progress: &Progress) -> Result<f64> {
        let sample = some_indices(self.len(), if self.is_wide() { 16 } else { 128 });
        let mut total = 0;
        for &node in &sample {
            self.search.within(
                node..node + 1,
                squared_bound(radius),
                progress,
                &mut |nodes, _| total += nodes.len(),
            )?;
        }
        Ok(total as f64 / sample.len() as f64)
    }
}

/// The largest square whose root is at most `radius`, so that comparing squares decides `d ≤ radius` exactly.
pub(super) fn squared_bound(radius: f64) -> f64 {
    let mut bound = (radius * radius).min(f64::MAX.next_down());
    while bound > 0.0 && bound.sqrt() > radius {
        bound = bound.next_down();
    }
    while bound < f64::MAX.next_down() && bound.next_up().sqrt() <= radius {
        bound = bound.next_up();
    }
    bound
}

/// The same number of nearest neighbours for every point, nearest first.
#[derive(Debug, Clone)]
pub struct Neighbours {
    pub(super) numbering: Arc<Numbering>,
    pub(super) k: usize,
    pub(super) nodes: Vec<u32>,
    /// The squared distance from each node to its last neighbour.
    pub(super) squared_reach: Vec<f64>,
    pub(super) lengths: Lengths,
}

#[derive(Debug, Clone)]
pub(super) enum Lengths {
    /// From the coordinates, when needed: cheaper than storing them.
    Measured(ArcArray2<f64>),
    /// Beside `nodes`.
    Stored(Vec<f64>),
}

impl Neighbours {
    /// Lists found elsewhere: `k` indices and distances per point, nearest first, without the point itself.
    pub(crate) fn from_lists(k: usize, nodes: Vec<u32>, distances: Vec<f64>) -> Self {
        let squared_reach: Vec<f64> = distances
            .chunks(k)
            .map(|row| row[k - 1] * row[k - 1])
            .collect();
        let numbering = Arc::new(Numbering::identity(squared_reach.len()));
        Self {
            numbering,
            k,
            nodes,
            squared_reach,
            lengths: Lengths::Stored(distances),
        }
    }

    /// How many neighbours each point has.
    pub fn k(&self) -> usize {
        self.k
    }

    /// The neighbours of `point` and their distances, nearest first.
    ///
    /// # Panics
    /// If there is no such point.
    pub fn of(&self, point: usize) -> impl ExactSizeIterator<Item = (usize, f64)> + '_ {
        let node = self.numbering.node(point);
        (0..self.k).map(move |slot| {
            (
                self.numbering.point(self.list(node)[slot]),
                self.squared(node, slot).sqrt(),
            )
        })
    }

    pub(crate) fn len(&self) -> usize {
        self.numbering.len()
    }

    /// The first `k` of each list.
    pub(crate) fn truncated(&self, k: usize) -> Self {
        if k >= self.k {
            return self.clone();
        }
        fn cut<T: Copy>(values: &[T], from: usize, to: usize) -> Vec<T> {
            values
                .chunks(from)
                .flat_map(|row| &row[..to])
                .copied()
                .collect()
        }
        let lengths = match &self.lengths {
            Lengths::Stored(distances) => Lengths::Stored(cut(distances, self.k, k)),
            measured => measured.clone(),
        };
        let squared_reach = (0..self.len() as u32)
            .map(|node| self.squared(node, k - 1))
            .collect();
        Self {
            numbering: self.numbering.clone(),
            k,
            nodes: cut(&self.nodes, self.k, k),
            squared_reach,
            lengths,
        }
    }

    #[inline(always)]
    pub(super) fn list(&self, node: u32) -> &[u32] {
        &self.nodes[node as usize * self.k..][..self.k]
    }

    fn squared(&self, node: u32, slot: usize) -> f64 {
        self.squared_lengths()(node, self.list(node)[slot], node as usize * self.k + slot)
    }

    /// A function that gives the squared length of a choice of neighbour, from its ends and its place in the lists.
    #[inline(always)]
    pub(super) fn squared_lengths(&self) -> impl Fn(u32, u32, usize) -> f64 + '_ {
        let (values, width) = match &self.lengths {
            Lengths::Measured(points) => (points.as_slice().unwrap_or_default(), points.ncols()),
            Lengths::Stored(distances) => (&distances[..], 0),
        };
        move |a, b, place| match (width, a as usize * width, b as usize * width) {
            (0, ..) => values[place] * values[place],
            // A constant length lets the usual case unroll.
            (3, a, b) => squared_distance(&values[a..a + 3], &values[b..b + 3]),
            (_, a, b) => squared_distance(&values[a..a + width], &values[b..b + width]),
        }
    }
}
