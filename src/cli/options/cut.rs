//! Which points count as outliers.

use crate::analysis::Cut;
use crate::cli::values;
use clap::Args;

#[derive(Args)]
#[command(next_help_heading = "Outliers")]
pub(crate) struct CutOptions {
    /// Mark this share of the points, the oddest [default: those above a suggested threshold]
    #[arg(long, value_name = "SHARE", value_parser = values::share, conflicts_with = "threshold")]
    share: Option<f64>,
    /// Or those whose score is above this
    #[arg(long, value_name = "SCORE", value_parser = values::not_negative)]
    threshold: Option<f64>,
}

impl CutOptions {
    pub(crate) fn cut(&self) -> Option<Cut> {
        self.share
            .map(Cut::Share)
            .or(self.threshold.map(Cut::Score))
    }
}
