//! How necks are looked for, and what is done about them.

use super::given::set;
use crate::analysis::{NeckDecision, WIDEST_NECK};
use crate::cli::failure::Failure;
use crate::cli::values;
use crate::scene::{Compare, Suspects};
use clap::Args;

#[derive(Args)]
#[command(next_help_heading = "Necks: narrow places with a much longer way round")]
pub(crate) struct NeckOptions {
    /// Cut the necks at these rows, so that Dijkstra goes round them too
    #[arg(long, value_name = "I,J,…", value_parser = values::whole, value_delimiter = ',')]
    cut_neck: Vec<usize>,
    /// The necks at these rows are real, so that p-eikonal goes through them too
    #[arg(long, value_name = "I,J,…", value_parser = values::whole, value_delimiter = ',')]
    real_neck: Vec<usize>,
    /// Cut every neck that is not called real
    #[arg(long)]
    cut_necks: bool,
    /// The same as --cut-necks
    #[arg(long)]
    cut_suspects: bool,
    /// The widest place that can be a neck, in point spacings; 0 looks for none [default: 5]
    #[arg(long, value_name = "W", value_parser = width)]
    neck_width: Option<usize>,
}

fn width(text: &str) -> Result<usize, String> {
    let width = values::whole(text)?;
    if width > WIDEST_NECK {
        return Err(format!("give a width from 0 to {WIDEST_NECK}"));
    }
    Ok(width)
}

impl NeckOptions {
    pub(crate) fn apply(&self, compare: &mut Compare) -> Result<(), Failure> {
        let is_real = |row: &&usize| self.real_neck.contains(row);
        if let Some(row) = self.cut_neck.iter().find(is_real) {
            return Err(Failure::usage(format!(
                "row {row} is given to both --cut-neck and --real-neck; leave it out of one"
            )));
        }
        for &row in &self.cut_neck {
            compare.necks.decide(&[row], NeckDecision::Cut);
        }
        for &row in &self.real_neck {
            compare.necks.decide(&[row], NeckDecision::Real);
        }
        set(&mut compare.necks.width, self.neck_width);
        if self.cut_necks || self.cut_suspects {
            compare.suspects = Suspects::Cut;
        } else if self.neck_width.is_some() && compare.suspects == Suspects::Ignore {
            compare.suspects = Suspects::Show;
        }
        Ok(())
    }
}
