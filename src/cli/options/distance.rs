//! Where distances are measured from, and in which units.

use super::given::{set, set_some};
use super::necks::NeckOptions;
use crate::cli::failure::Failure;
use crate::cli::values::{self, one_of};
use crate::scene::{Ball, Scene, SourceChoice, Units};
use clap::Args;

#[derive(Args)]
#[command(next_help_heading = "Distance")]
pub(crate) struct DistanceOptions {
    /// Measure from exactly these rows, counted from 0, or from the rows with these names
    #[arg(long, value_name = "I,J,…")]
    pub(crate) source: Option<Vec<String>>,
    /// Or from these places, which may lie inside a face or between points
    #[arg(long, value_name = "X,Y,Z:…", value_parser = values::places, allow_hyphen_values = true, conflicts_with_all = ["source", "rim", "source_radius"])]
    source_places: Option<values::Places>,
    /// And from all points within this distance of them
    #[arg(long, value_name = "R", value_parser = values::not_negative, conflicts_with = "rim")]
    pub(crate) source_radius: Option<f64>,
    /// Measure from the rim of the cloud
    #[arg(long, conflicts_with = "source")]
    pub(crate) rim: bool,
    /// length gives distances along the surface in the file's own units [default: graph]
    #[arg(long, value_parser = one_of::<Units>(&["graph", "length"]))]
    units: Option<Units>,
    /// The surface's dimension, for lengths [default: estimated]
    #[arg(long, value_name = "D", value_parser = values::counting)]
    dimension: Option<usize>,
    /// Stop at this distance, which saves the work beyond it; points further off get inf
    #[arg(long, value_name = "R", value_parser = values::not_negative)]
    up_to: Option<f64>,
    #[command(flatten)]
    necks: NeckOptions,
}

impl DistanceOptions {
    pub(crate) fn gives_sources(&self) -> bool {
        self.source.is_some() || self.source_places.is_some() || self.rim
    }

    /// `rows` are those that `source` stands for.
    pub(crate) fn apply(&self, rows: Option<Vec<usize>>, scene: &mut Scene) -> Result<(), Failure> {
        let compare = &mut scene.compare;
        if let Some(rows) = rows {
            compare.sources = SourceChoice::Rows(rows.into());
            compare.ball = Ball::None;
        } else if let Some(places) = &self.source_places {
            compare.sources = SourceChoice::Places(places.clone());
            compare.ball = Ball::None;
        } else if self.rim {
            compare.sources = SourceChoice::Rim;
        }
        set(&mut compare.ball, self.source_radius.map(Ball::Radius));
        set(&mut compare.units, self.units);
        set_some(&mut compare.dimension, self.dimension);
        set_some(&mut compare.up_to, self.up_to);
        self.necks.apply(compare)
    }
}
