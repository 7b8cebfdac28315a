//! The median's candidates, classes and outliers.

use super::given::set;
use crate::cli::values;
use crate::scene::Scene;
use clap::Args;

#[derive(Args)]
#[command(next_help_heading = "Depth")]
pub(crate) struct DepthOptions {
    /// The share of points to try as the median, or all [default: all of up to 1,000 points, then 0.05; from 10,000 points, a search from coarse to fine]
    #[arg(long, value_name = "SHARE|all", value_parser = values::share_or_all)]
    candidates: Option<f64>,
    /// Take depth within each class of this column or file
    #[arg(long, value_name = "COLUMN|FILE", conflicts_with = "truth")]
    pub(crate) by: Option<String>,
    /// Mark this share of shallowest points; the command outliers finds strays better
    #[arg(long, value_name = "SHARE", value_parser = values::share)]
    outliers: Option<f64>,
    /// Also find the medians for α = −1, 0 and 1
    #[arg(long)]
    three_medians: bool,
    /// In a figure of images, show the deepest, the shallowest and the path between
    #[arg(long)]
    galleries: bool,
}

impl DepthOptions {
    pub(crate) fn apply(&self, scene: &mut Scene) {
        set(&mut scene.depth.candidates, self.candidates);
        scene.depth.coarse_to_fine &= self.candidates.is_none();
        set(&mut scene.depth.outliers, self.outliers);
        scene.depth.by_class |= self.by.is_some();
        scene.depth.three_medians |= self.three_medians;
        scene.display.galleries |= self.galleries;
    }
}
