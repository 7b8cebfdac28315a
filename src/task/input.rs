//! What a task starts from.

use super::cache::{Cache, Stamp};
use super::setup::Setup;
use super::stages::{FROM_SOURCES, LASTING, Stages};
use crate::cloud::Cloud;
use crate::graph::{Graph, Neighbours};
use crate::io::{Dataset, Links};
use crate::{Progress, Result};
use ndarray::{Array2, ArrayView2};
use std::sync::Arc;

/// Whatever [`find_distances`](crate::find_distances) and its like can work on. Pass any of these:
///
/// - an array or a view with one point per row, of any type that converts to `f64` exactly
/// - a [`Cloud`]
/// - a [`Dataset`], whose own edges are used if it has any, as a command does
/// - [`Neighbours`], of which the first 20 make the graph unless the options name a k
/// - a [`Graph`]
/// - a reference to an `Input`, which keeps the latest features, graph and density. A further task
///   with the same [`Setup`](crate::Setup) then costs only its solves; see [`find_graph`](crate::find_graph)
#[derive(Debug, Clone)]
pub struct Input {
    /// A bad array is refused by the task, since a conversion cannot fail.
    pub(super) dataset: Result<Arc<Dataset>>,
    cache: Arc<Cache>,
}

impl Input {
    fn new(dataset: Result<Dataset>) -> Self {
        Self {
            dataset: dataset.map(Arc::new),
            cache: Arc::default(),
        }
    }

    /// Runs a task, and then keeps only what the next one may build on.
    pub(super) fn run<T>(
        &self,
        setup: &Setup,
        progress: &Progress,
        task: impl FnOnce(Stages<'_>) -> Result<T>,
    ) -> Result<T> {
        let start = Stamp::now();
        let answer = task(Stages::new(
            self.dataset.clone()?,
            &self.cache,
            setup.clone(),
            progress,
        ));
        self.cache.forget_unused_since(start, &FROM_SOURCES);
        self.cache
            .keep_only_the_latest_of(&[&LASTING[..], &FROM_SOURCES].concat());
        answer
    }

    /// How many nodes it has, if it is a network with hubs.
    pub(super) fn nodes_among_hubs(&self) -> Option<usize> {
        let dataset = self.dataset.as_ref().ok()?;
        let has_hubs = self.cache.get("hubs", (), || Ok(dataset.has_hubs()));
        has_hubs.ok()?.then_some(dataset.cloud().len())
    }

    fn of_links(links: Links) -> Self {
        let mut dataset = Dataset::without_coordinates(links.len());
        dataset.links = Some(links);
        Self::new(Ok(dataset))
    }
}

impl From<&Input> for Input {
    fn from(input: &Input) -> Self {
        input.clone()
    }
}

impl<A: Copy + Into<f64>> From<ArrayView2<'_, A>> for Input {
    fn from(points: ArrayView2<'_, A>) -> Self {
        Self::new(Cloud::new(points.mapv(Into::into)).map(Dataset::of_cloud))
    }
}

impl<A: Copy + Into<f64>> From<&Array2<A>> for Input {
    fn from(points: &Array2<A>) -> Self {
        points.view().into()
    }
}

impl From<&Cloud> for Input {
    fn from(cloud: &Cloud) -> Self {
        Self::new(Ok(Dataset::of_cloud(cloud.clone())))
    }
}

impl From<&Dataset> for Input {
    fn from(dataset: &Dataset) -> Self {
        Self::new(Ok(dataset.clone()))
    }
}

impl From<&Neighbours> for Input {
    fn from(neighbours: &Neighbours) -> Self {
        Self::of_links(Links::Neighbours(Arc::new(neighbours.clone())))
    }
}

impl From<&Graph> for Input {
    fn from(graph: &Graph) -> Self {
        Self::of_links(Links::Graph(graph.clone()))
    }
}
