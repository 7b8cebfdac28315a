//! The warnings about the columns and the graph, which every task shares.

use super::stages::Stages;
use crate::analysis::unmatched_warning;
use crate::cloud::{Cloud, Features, Scaling};
use crate::graph::{EdgeRule, Graph, Metric, SHEETS_JOINED, robust_rule};
use crate::solve::Method;
use crate::words::{counted, significant};
use crate::{Remedy, Result, Warning, WarningKind};
use std::collections::HashSet;

/// What was done about columns in unlike units, or could be.
pub(crate) fn scaling_warning(
    cloud: &Cloud,
    scaling: Scaling,
    is_standardised: bool,
) -> Option<Warning> {
    let column = cloud.drowning_column()?;
    if !is_standardised {
        let fact = format!("{column} is on a far larger scale than other columns, and drowns them");
        return Some(
            WarningKind::UnlikeUnits
                .says(fact)
                .with(Remedy::Standardise),
        );
    }
    let fact = format!(
        "The columns are in unlike units and were standardised, or {column} would drown the rest"
    );
    (scaling == Scaling::Auto).then(|| WarningKind::Standardised.says(fact).with(Remedy::KeepRaw))
}

pub(super) fn training_warning(cloud: &Cloud, features: Features) -> Option<Warning> {
    const FEWEST_TO_LEARN_FROM: usize = 5000;
    if features != Features::Autoencoder || cloud.len() >= FEWEST_TO_LEARN_FROM {
        return None;
    }
    let points = counted(cloud.len(), "point");
    let fact = format!("An autoencoder learns little from {points}, and raw values may do better");
    Some(
        WarningKind::FewToLearnFrom
            .says(fact)
            .with(Remedy::RawFeatures),
    )
}

/// A step of the p-eikonal distance is a share to the power 1/p, which a small p rounds away.
pub(super) fn rounding_warning(method: Method, values: &[f64], graph: &Graph) -> Option<Warning> {
    const LARGEST_SUSPECT: f64 = 0.5;
    const POINTS_PER_VALUE: usize = 5;
    let Method::PEikonal(p @ ..LARGEST_SUSPECT) = method else {
        return None;
    };
    let is_counted = |&point: &usize| values[point].is_finite() && graph.first_copy(point) == point;
    let reached = Vec::from_iter((0..values.len()).filter(is_counted));
    let different: HashSet<u64> = reached
        .iter()
        .map(|&point| values[point].to_bits())
        .collect();
    let fact = format!(
        "At p = {}, the distances round to {}, and no longer tell the points apart; raise p",
        significant(p, 3),
        counted(different.len(), "value")
    );
    (reached.len() > POINTS_PER_VALUE * different.len()).then(|| WarningKind::Rounding.says(fact))
}

impl Stages<'_> {
    /// About what the points are measured on.
    pub(crate) fn column_warnings(&self) -> Vec<Warning> {
        let (cloud, setup) = (self.dataset.cloud(), &self.setup);
        let scaling = scaling_warning(cloud, setup.scaling, self.is_standardised());
        let mut warnings = Vec::from_iter(scaling);
        warnings.extend(training_warning(cloud, setup.features));
        if self.measures_lengths() && self.setup.metric() == Metric::Angular {
            let fact = "Under the angular metric, lengths are between points scaled to length 1, \
                        not in the file's units";
            warnings.push(
                WarningKind::AngularLengths
                    .says(fact)
                    .with(Remedy::Euclidean),
            );
        }
        warnings
    }

    /// Those that hold whatever is solved on the graph.
    pub(super) fn graph_warnings(&self) -> Result<Vec<Warning>> {
        let mut warnings = self.graph()?.built.typed_warnings();
        for warning in &mut warnings {
            if warning.remedy == Some(Remedy::KeepLargestPiece) {
                if self.setup.graph.until_connected {
                    warning.fact += ", and the file gives no edge between them";
                }
                // A step would crop by the points' own pieces, not by those of the file of edges.
                warning.remedy.take_if(|_| self.edge_file.is_some());
            }
        }
        if self.joins_separate_sheets()? {
            let joined = WarningKind::JoinedSheets.says(SHEETS_JOINED);
            warnings.push(joined.with(Remedy::FollowTheSurface));
        }
        Ok(warnings)
    }

    pub(crate) fn sparseness_warning(&self) -> Result<Option<Warning>> {
        let graph = self.graph()?;
        if !graph.is_of_points {
            return Ok(None);
        }
        let find = || robust_rule(&self.index()?.space, &graph.built, self.progress);
        let Some(rule) = *self.cache.get("robust rule", graph.stamp, find)? else {
            return Ok(None);
        };
        let fact = format!(
            "With {} neighbours a point, the graph is too sparse to outvote wrong edges",
            significant(graph.built.mean_neighbours(), 2)
        );
        let remedy = Remedy::MoreNeighbours {
            rule,
            is_standardised: self.is_standardised(),
        };
        Ok(Some(WarningKind::Sparse.says(fact).with(remedy)))
    }

    /// About decisions that name these `points`, where no neck ends.
    pub(super) fn unmatched_warning(&self, points: &[usize]) -> Option<Warning> {
        let cloud = self.dataset.cloud();
        let rows: Vec<usize> = points.iter().map(|&point| cloud.row(point)).collect();
        let warning = WarningKind::NoSuchNeck.says(unmatched_warning(&rows)?);
        Some(warning.with(Remedy::ForgetNecks(points.to_vec())))
    }

    /// A reason to doubt the lengths on this graph, with what would mend it.
    pub(super) fn length_warning(&self, mut fact: String) -> Result<Warning> {
        let cloud = self.dataset.cloud();
        let mut remedy = None;
        let built = &self.graph()?.built;
        let is_a_sheet = built
            .graph
            .surface_map()
            .is_some_and(|map| map.dimension == 2);
        match built.recipe.rule {
            EdgeRule::Surface if self.setup.graph.ignore_faces && !cloud.faces().is_empty() => {
                remedy = Some(Remedy::UseTheFaces);
            }
            EdgeRule::Surface if is_a_sheet => {
                fact += "; open a mesh of it or a denser scan, or check the path"
            }
            EdgeRule::Surface => fact += "; check the path",
            _ if cloud.dimensions() <= 3 && self.measures_places() => {
                remedy = Some(Remedy::FollowTheSurface);
            }
            _ => fact += "; try fewer neighbours, or look for wider necks",
        }
        Ok(WarningKind::Lengths.says(fact).with(remedy))
    }
}
