//! What each kind of cached result keeps alive. Only what grows with the cloud is counted.

use super::budget::{Footprint, Tally};
use super::classify::LabelRun;
use super::compare::Run;
use super::data::LoadedData;
use super::depth::DepthRun;
use super::geometry::Geometry;
use super::stages::{SceneGraph, SourceSet};
use crate::analysis::{DecidedGraph, Groups, Outliers, Scores};
use crate::cloud::Labels;
use crate::graph::CorruptedGraph;
use ndarray::ArcArray2;

/// What a solution and its solver hold for a point: its value, its place in the order, and f.
type Solved = (f64, u32, f64);

impl Footprint for DecidedGraph {
    fn add_to(&self, tally: &mut Tally) {
        for graph in [&self.through, &self.round, &self.neckless] {
            tally.add_graph(graph);
        }
    }
}

impl Footprint for SceneGraph {
    fn add_to(&self, tally: &mut Tally) {
        tally.add_graph(&self.built.graph);
        tally.add::<u32>(self.built.graph.len());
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

impl Footprint for Run {
    fn add_to(&self, tally: &mut Tally) {
        tally.add_graph(self.field.solver.graph());
        tally.add::<Solved>(self.field.values().len());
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

impl Footprint for DepthRun {
    fn add_to(&self, tally: &mut Tally) {
        for group in &self.depth.groups {
            tally.add_graph(group.graph());
        }
        tally.add::<(Solved, [f64; 2], usize)>(self.depth.values.len());
    }
}

impl Footprint for Scores {
    fn add_to(&self, tally: &mut Tally) {
        tally.add::<f64>(self.names().len() * self.point_count());
    }
}

impl Footprint for LabelRun {
    fn add_to(&self, tally: &mut Tally) {
        tally.add::<(u32, f64)>(self.prediction.margins().len());
    }
}

impl Footprint for Outliers {
    fn add_to(&self, tally: &mut Tally) {
        tally.add::<(f64, usize)>(self.scores().len());
    }
}

impl Footprint for Labels {
    fn add_to(&self, tally: &mut Tally) {
        tally.add::<u32>(self.codes.len());
    }
}

impl Footprint for SourceSet {
    fn add_to(&self, tally: &mut Tally) {
        tally.add::<usize>(self.points.len());
    }
}

impl Footprint for ArcArray2<f64> {
    fn add_to(&self, tally: &mut Tally) {
        tally.add::<f64>(self.len());
    }
}

impl Footprint for Option<Vec<f64>> {
    fn add_to(&self, tally: &mut Tally) {
        tally.add::<f64>(self.as_ref().map_or(0, Vec::len));
    }
}

impl Footprint for Geometry {
    fn add_to(&self, tally: &mut Tally) {
        tally.add::<[f32; 3]>(self.positions.len());
        tally.add::<[u32; 3]>(self.skin.as_ref().map_or(0, |skin| skin.triangles.len()));
    }
}

impl Footprint for LoadedData {
    fn add_to(&self, tally: &mut Tally) {
        let cloud = self.cloud();
        tally.add::<f64>(cloud.len() * (cloud.dimensions() + cloud.fields().len() + 1));
    }
}
