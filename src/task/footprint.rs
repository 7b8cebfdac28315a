//! What each kind of cached result keeps alive. Only what grows with the cloud is counted.

use crate::analysis::{DecidedGraph, GroupedDepth, Groups, Neck, NeckSurvey, Outliers, Scores};
use crate::cloud::Labels;
use crate::graph::{CorruptedGraph, Density, EdgeRule, Graph};
use ndarray::ArcArray2;
use std::any::Any;
use std::collections::HashSet;

/// What a solution and its solver hold for a point: its value, its place in the order, and f.
pub(super) type Solved = (f64, u32, f64);

/// Bytes so far. A graph counts once, however many results hold it.
#[derive(Default)]
pub(crate) struct Tally {
    bytes: usize,
    graphs: HashSet<usize>,
}

impl Tally {
    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }

    pub(crate) fn add<T>(&mut self, count: usize) {
        self.bytes += count * size_of::<T>();
    }

    pub(crate) fn add_graph(&mut self, graph: &Graph) {
        if self.graphs.insert(graph.address()) {
            self.bytes += graph.bytes();
        }
    }
}

/// A result that can be cached.
pub(crate) trait Footprint: Any + Send + Sync {
    /// A small one adds nothing.
    fn add_to(&self, _: &mut Tally) {}
}

impl Footprint for bool {}
impl Footprint for usize {}
impl Footprint for f64 {}
impl Footprint for String {}
impl Footprint for EdgeRule {}

impl<T: Footprint> Footprint for Option<T> {
    fn add_to(&self, tally: &mut Tally) {
        if let Some(value) = self {
            value.add_to(tally);
        }
    }
}

impl<T: Any + Send + Sync> Footprint for Vec<T> {
    fn add_to(&self, tally: &mut Tally) {
        tally.add::<T>(self.len());
    }
}

impl Footprint for ArcArray2<f64> {
    fn add_to(&self, tally: &mut Tally) {
        tally.add::<f64>(self.len());
    }
}

impl Footprint for NeckSurvey {
    fn add_to(&self, tally: &mut Tally) {
        tally.add::<Neck>(self.all().count());
    }
}

impl Footprint for Density {
    fn add_to(&self, tally: &mut Tally) {
        tally.add::<f64>(self.values().len());
    }
}

impl Footprint for DecidedGraph {
    fn add_to(&self, tally: &mut Tally) {
        for graph in [&self.through, &self.round, &self.neckless] {
            tally.add_graph(graph);
        }
    }
}

impl Footprint for CorruptedGraph {
    fn add_to(&self, tally: &mut Tally) {
        /// A pair of ends, and an edge each way.
        const BYTES_PER_ADDED_EDGE: usize = 64;
        tally.add_graph(&self.graph);
        tally.add::<[u8; BYTES_PER_ADDED_EDGE]>(self.added.len());
    }
}

impl Footprint for Groups {
    fn add_to(&self, tally: &mut Tally) {
        for group in &self.groups {
            tally.add_graph(&group.graph);
        }
        tally.add::<(usize, f64)>(self.len);
    }
}

impl Footprint for GroupedDepth {
    fn add_to(&self, tally: &mut Tally) {
        for group in &self.groups {
            tally.add_graph(group.graph());
        }
        tally.add::<(Solved, [f64; 2], usize)>(self.values.len());
    }
}

impl Footprint for Scores {
    fn add_to(&self, tally: &mut Tally) {
        tally.add::<f64>(self.names().len() * self.point_count());
    }
}

impl Footprint for Outliers {
    fn add_to(&self, tally: &mut Tally) {
        tally.add::<(f64, [usize; 3])>(self.scores().len());
    }
}

impl Footprint for Labels {
    fn add_to(&self, tally: &mut Tally) {
        tally.add::<u32>(self.codes.len());
    }
}
