//! How points are joined, and the equation on them.

use super::given::{set, set_some};
use crate::cli::values::{self, one_of};
use crate::cloud::Features;
use crate::graph::Estimator;
use crate::graph::{Kernel, Metric};
use crate::scene::{Connect, FileRef, Scene};
use crate::solve::EdgeCost;
use clap::Args;
use std::path::PathBuf;

pub(crate) const FEATURES: &[&str] = &["raw", "pca", "gradients", "autoencoder", "patches"];

#[derive(Args, Default)]
#[command(next_help_heading = "Graph and equation")]
pub(crate) struct GraphOptions {
    /// Join points within this distance [default: a graph chosen from the data]
    #[arg(
        long,
        value_name = "E",
        value_parser = values::positive,
        conflicts_with_all = ["knn", "edges"]
    )]
    pub(crate) epsilon: Option<f64>,
    /// Join each point to this many nearest
    #[arg(long, value_name = "K", value_parser = values::counting, conflicts_with = "edges")]
    knn: Option<usize>,
    /// Directed edges: rows of from, to and weight, or a matrix
    #[arg(long, value_name = "FILE")]
    edges: Option<PathBuf>,
    /// Join points along their surface, across its faces if it has any [default for lengths]
    #[arg(long, conflicts_with_all = ["epsilon", "knn", "edges"])]
    along_surface: bool,
    /// Follow the surface by its points, even if the file has faces
    #[arg(long)]
    ignore_faces: bool,
    /// Do not tell the surface's sides apart by the file's normals
    #[arg(long)]
    ignore_normals: bool,
    /// Take a mesh's faces as they are listed, without joining those that meet
    #[arg(long)]
    keep_seams: bool,
    /// Widen the neighbourhoods, and bridge what is left, until the graph is in one piece
    #[arg(long)]
    connect: bool,
    /// [default: uniform with --epsilon, gaussian with --knn]
    #[arg(long, value_parser = one_of::<Kernel>(&["uniform", "gaussian"]))]
    kernel: Option<Kernel>,
    /// What neighbours are measured on [default: raw]
    #[arg(long, value_parser = one_of::<Features>(FEATURES))]
    features: Option<Features>,
    /// [default: euclidean with raw and pca features, else angular]
    #[arg(long, value_parser = one_of::<Metric>(&["euclidean", "angular"]))]
    metric: Option<Metric>,
    /// The exponent; smaller is more robust, larger is more like Dijkstra [default: 1]
    #[arg(short, value_parser = values::positive)]
    p: Option<f64>,
    /// How much cheaper dense places are to cross [default: 0 for distances and among hubs, else 1]
    #[arg(long, value_name = "A", value_parser = values::finite)]
    pub(super) alpha: Option<f64>,
    /// How density is estimated [default: knn]
    #[arg(long, value_parser = one_of::<Estimator>(&["knn", "degree"]))]
    density: Option<Estimator>,
    /// Neighbours for the knn density [default: 30]
    #[arg(long, value_name = "K", value_parser = values::counting)]
    density_k: Option<usize>,
    /// What Dijkstra pays for an edge [default: inverse-weight; length for labels]
    #[arg(
        long,
        value_name = "COST",
        value_parser = one_of::<EdgeCost>(&["inverse-weight", "length"])
    )]
    pub(crate) edge_cost: Option<EdgeCost>,
    /// Add this many random wrong edges
    #[arg(long, value_name = "M", value_parser = values::whole)]
    pub(crate) corrupt: Option<usize>,
    /// The weight of each [default: 1]
    #[arg(long, value_name = "W", value_parser = values::positive)]
    corrupt_weight: Option<f64>,
}

impl GraphOptions {
    /// The scene's tab must be set, since α and the edge cost belong to it.
    pub(crate) fn apply(&self, scene: &mut Scene) {
        if let Some(epsilon) = self.epsilon {
            scene.graph.connect = Connect::Epsilon(epsilon);
        } else if let Some(k) = self.knn {
            scene.graph.connect = Connect::Nearest(k);
        } else if let Some(path) = &self.edges {
            scene.graph.connect = Connect::Edges(FileRef::new(path));
        } else if self.along_surface {
            scene.graph.connect = Connect::Surface;
            scene.graph.kernel = None;
        }
        scene.graph.ignore_faces |= self.ignore_faces;
        scene.graph.keep_seams |= self.keep_seams;
        scene.graph.ignore_normals |= self.ignore_normals;
        scene.graph.until_connected |= self.connect;
        scene.graph.without_bridges &= !self.connect;
        set_some(&mut scene.graph.kernel, self.kernel);
        set(&mut scene.data.features, self.features);
        set_some(&mut scene.data.metric, self.metric);
        set(&mut scene.p, self.p);
        set(scene.alpha_mut(), self.alpha);
        set(&mut scene.density.estimator, self.density);
        set(&mut scene.density.k, self.density_k);
        set(&mut scene.compare.edge_cost, self.edge_cost);
        set(&mut scene.depth.edge_cost, self.edge_cost);
        set_some(&mut scene.classify.edge_cost, self.edge_cost);
        set(&mut scene.corruption.edges, self.corrupt);
        set(&mut scene.corruption.weight, self.corrupt_weight);
    }
}
