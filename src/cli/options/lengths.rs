//! The options of commands that always measure lengths.

use super::given::set_some;
use super::graph::GraphOptions;
use super::necks::NeckOptions;
use crate::cli::failure::Failure;
use crate::cli::values;
use crate::scene::Scene;
use crate::solve::EdgeCost;
use clap::Args;

#[derive(Args)]
pub(crate) struct LengthOptions {
    /// The surface's dimension [default: estimated]
    #[arg(long, value_name = "D", value_parser = values::counting, help_heading = "Graph")]
    dimension: Option<usize>,
    #[command(flatten)]
    necks: NeckOptions,
}

impl LengthOptions {
    pub(crate) fn apply(&self, scene: &mut Scene, graph: &GraphOptions) -> Result<(), Failure> {
        let is_weighted = graph.alpha.is_some_and(|alpha| alpha != 0.0);
        if is_weighted || graph.edge_cost == Some(EdgeCost::InverseWeight) {
            return Err(Failure::usage(
                "this command measures plain length; leave out --alpha and --edge-cost",
            ));
        }
        set_some(&mut scene.compare.dimension, self.dimension);
        self.necks.apply(&mut scene.compare)
    }
}
