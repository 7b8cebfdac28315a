//! What a study measured, and the table of it.

use super::geometry::Geometry;
use crate::analysis::studies::convergence::Cone;
use crate::analysis::studies::sweeps::{ConvergenceSeries, GapStep, RobustnessStep};
use crate::cloud::Cloud;
use crate::scene::{MethodName, Parameter};
use crate::task::Stamped;
use crate::words::significant;
use serde_json::Value;

const TRIAL_COLUMNS: [&str; 5] = ["method", "priors", "per_class", "mean", "std"];

/// All that a study has measured so far.
pub(crate) enum Measurements {
    Robustness {
        most_edges: usize,
        steps: Vec<RobustnessStep>,
    },
    TowardsDijkstra(Vec<GapStep>),
    Convergence(Vec<ConvergenceSeries>),
    Cones(Box<Cones>),
    Trials(Vec<TrialRow>),
    Sweep(Sweep),
}

/// Trials at several values of a parameter.
#[derive(Clone)]
pub(crate) struct Sweep {
    pub(crate) parameter: Parameter,
    /// Each with its value.
    pub(crate) rows: Vec<(f64, TrialRow)>,
}

impl Sweep {
    /// These rows, and then those at one more value.
    pub(super) fn and(&self, value: f64, rows: &[TrialRow]) -> Self {
        let mut longer = self.clone();
        let with_value = rows.iter().map(|row| (value, row.clone()));
        longer.rows.extend(with_value);
        longer
    }
}

/// The cones on one disc.
#[derive(Clone)]
pub(crate) struct Cones {
    pub(crate) disc: Cloud,
    pub(crate) geometry: Stamped<Geometry>,
    pub(crate) runs: Vec<ConeRun>,
}

#[derive(Clone)]
pub(crate) struct ConeRun {
    pub(crate) p: f64,
    pub(crate) epsilon: f64,
    pub(crate) cone: Cone,
}

#[derive(Clone)]
pub(crate) struct TrialRow {
    pub(crate) method: MethodName,
    pub(crate) priors: bool,
    pub(crate) per_class: usize,
    /// Of the accuracy, in percent.
    pub(crate) mean: f64,
    pub(crate) deviation: f64,
}

pub(crate) struct StudyResult {
    pub(crate) columns: Vec<&'static str>,
    /// Each cell is a number, text, a truth value or null.
    pub(crate) rows: Vec<Vec<Value>>,
    pub(crate) measurements: Measurements,
}

impl StudyResult {
    pub(super) fn new(measurements: Measurements) -> Self {
        Self {
            columns: measurements.columns(),
            rows: measurements.rows(),
            measurements,
        }
    }

    /// The header and the rows, rounded for reading. Shares are in per cent, as in the plots.
    pub(crate) fn readable(&self) -> Vec<Vec<String>> {
        let header = self.columns.iter().map(|name| name.replace('_', " "));
        let mut lines = vec![header.collect()];
        for row in &self.rows {
            let cells = row.iter().zip(&self.columns);
            lines.push(
                cells
                    .map(|(cell, column)| self.readable_cell(cell, column))
                    .collect(),
            );
        }
        lines
    }

    fn readable_cell(&self, cell: &Value, column: &str) -> String {
        let is_of_trials = self.columns.starts_with(&TRIAL_COLUMNS);
        let is_a_share =
            column.starts_with("relative_") || ["std", "worst_change", "bound"].contains(&column);
        match cell.as_f64() {
            Some(accuracy) if is_of_trials && ["mean", "std"].contains(&column) => {
                format!("{accuracy:.1}%")
            }
            Some(share) if is_a_share => format!("{}%", significant(100.0 * share, 3)),
            _ => plain_cell(cell),
        }
    }
}

fn plain_cell(cell: &Value) -> String {
    match cell {
        Value::Number(number) if number.is_f64() => {
            significant(number.as_f64().unwrap_or(f64::NAN), 3)
        }
        Value::Bool(true) => "yes".to_owned(),
        Value::Bool(false) => "no".to_owned(),
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}

macro_rules! row {
    ($($cell:expr),* $(,)?) => { vec![$(Value::from($cell)),*] };
}

impl Measurements {
    fn columns(&self) -> Vec<&'static str> {
        let columns: &[&str] = match self {
            Self::Robustness { .. } => &[
                "method",
                "p",
                "added_edges",
                "relative_change",
                "std",
                "worst_change",
                "bound",
            ],
            Self::TowardsDijkstra(_) => &["p", "relative_gap"],
            Self::Convergence(_) => &[
                "domain",
                "points",
                "epsilon",
                "relative_error",
                "std",
                "fitted_rate",
            ],
            Self::Cones(_) => &["p", "epsilon", "slope", "spike"],
            Self::Trials(_) => &TRIAL_COLUMNS,
            Self::Sweep(sweep) => return [&TRIAL_COLUMNS[..], &[sweep.parameter.name()]].concat(),
        };
        columns.to_vec()
    }

    fn rows(&self) -> Vec<Vec<Value>> {
        match self {
            Self::Robustness { steps, .. } => steps.iter().map(robustness_row).collect(),
            Self::TowardsDijkstra(steps) => {
                steps.iter().map(|step| row![step.p, step.gap]).collect()
            }
            Self::Convergence(series) => series.iter().flat_map(convergence_rows).collect(),
            Self::Cones(cones) => cones.runs.iter().map(cone_row).collect(),
            Self::Trials(rows) => rows.iter().map(trial_row).collect(),
            Self::Sweep(sweep) => sweep.rows.iter().map(sweep_row).collect(),
        }
    }
}

fn robustness_row(step: &RobustnessStep) -> Vec<Value> {
    let method = match step.p {
        Some(_) => MethodName::PEikonal,
        None => MethodName::Dijkstra,
    };
    row![
        method.title().to_lowercase(),
        step.p,
        step.edges,
        step.change,
        step.deviation,
        step.worst_change,
        step.bound,
    ]
}

fn convergence_rows(series: &ConvergenceSeries) -> Vec<Vec<Value>> {
    let mut rows = Vec::new();
    for step in &series.steps {
        rows.push(row![
            series.domain.title(),
            step.points,
            step.epsilon,
            step.error,
            step.deviation,
            series.rate(),
        ]);
    }
    rows
}

fn cone_row(run: &ConeRun) -> Vec<Value> {
    row![run.p, run.epsilon, run.cone.slope, run.cone.spike]
}

fn trial_row(trial: &TrialRow) -> Vec<Value> {
    let method = trial.method.title().to_lowercase();
    let (mean, deviation) = (trial.mean, trial.deviation);
    row![method, trial.priors, trial.per_class, mean, deviation]
}

fn sweep_row((value, trial): &(f64, TrialRow)) -> Vec<Value> {
    [trial_row(trial), row![*value]].concat()
}
