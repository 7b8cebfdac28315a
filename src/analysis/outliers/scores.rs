//! Scores, and the threshold that makes outliers of some.

use super::places::{self, ScoredScan};
use super::reasons::{Explainer, Reason};
use super::surface;
use super::table::{self, ScoredTable};
use crate::analysis::depth::check_outlier_share;
use crate::cloud::{Cloud, Features, Scaling, Training};
use crate::error::{ensure, invalid};
use crate::graph::{Copies, GraphOptions, Metric, NeighbourSearch, are_places};
use crate::io::Dataset;
use crate::warning::{Warning, approximation_warning, facts};
use crate::{Progress, Result};
use ndarray::ArcArray2;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use std::sync::Arc;

/// Which points count as outliers.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Cut {
    /// Those above [`Outliers::suggested_threshold`].
    #[default]
    Suggested,
    /// This share of the points, with the highest scores; or fewer, so as not to part equal rows.
    Share(f64),
    /// Those whose score is above this.
    Score(f64),
}

/// What outlier scores are measured on.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Scoring {
    pub(crate) features: Features,
    pub(crate) training: Training,
    pub(crate) metric: Metric,
    pub(crate) scaling: Scaling,
    pub(crate) neighbours: NeighbourSearch,
}

/// Each point's score, and which of them are outliers.
#[derive(Debug, Clone)]
pub struct Outliers {
    scores: Arc<Vec<f64>>,
    /// The points, oddest first.
    ranked: Arc<Vec<usize>>,
    copies: Arc<Copies>,
    explainer: Option<Arc<Explainer>>,
    suggested_threshold: f64,
    threshold: f64,
    count: usize,
    /// The scores are distances from a surface, in its spacings.
    pub(crate) are_spacings: bool,
    recall: Option<f64>,
    pub(crate) warnings: Vec<Warning>,
}

impl Scoring {
    /// Here any table is standardised, unless it is of places.
    pub(crate) fn standardises(self, cloud: &Cloud) -> bool {
        let is_a_table = cloud.dimensions() > 0 && !cloud.holds_places();
        match self.scaling {
            Scaling::Auto => {
                self.metric == Metric::Euclidean
                    && is_a_table
                    && !self.features.have_their_own_scale()
            }
            chosen => chosen.applies_to(cloud, false),
        }
    }

    /// Whether the points are scored as places around a surface, rather than as rows of a table.
    pub(super) fn counts_spacings(self, cloud: &Cloud) -> bool {
        (1..=3).contains(&cloud.dimensions())
            && !self.standardises(cloud)
            && are_places(self.features, self.metric)
    }

    fn with_spare_categories(self, cloud: &Cloud) -> Cow<'_, Cloud> {
        let spare = &cloud.frame.spare_categories;
        match spare.is_empty() || self.features != Features::Raw {
            true => Cow::Borrowed(cloud),
            false => Cow::Owned(cloud.clone().with_categories(spare)),
        }
    }

    pub(super) fn rows(self, cloud: &Cloud, progress: &Progress) -> Result<ArcArray2<f64>> {
        let recipe = self
            .features
            .recipe(self.standardises(cloud), self.training);
        recipe.compute(cloud, progress)
    }

    /// With the suggested cut.
    pub(crate) fn score(self, dataset: &Dataset, progress: &Progress) -> Result<Outliers> {
        let cloud = self.with_spare_categories(dataset.cloud());
        let are_spacings = self.counts_spacings(&cloud);
        let mut recall = None;
        let copies;
        let scores = if cloud.dimensions() == 0 {
            let built = dataset.own_graph(&GraphOptions::default(), progress)?;
            let built = built
                .ok_or_else(|| invalid!("there are neither coordinates nor edges to judge by"))?;
            copies = Arc::new(Copies::none_among(cloud.len()));
            table::scores_in_graph(&built, progress)?
        } else if are_spacings {
            copies = Arc::new(places::copies_among(&cloud));
            match copies.firsts.len() {
                1 => vec![0.0; cloud.len()],
                _ => copies.spread(&ScoredScan::new(&cloud, &copies, progress)?.scores),
            }
        } else {
            let rows = self.rows(&cloud, progress)?;
            copies = Arc::new(Copies::among(&rows));
            if copies.firsts.len() == 1 {
                vec![0.0; cloud.len()]
            } else {
                let table =
                    ScoredTable::new(&rows, &copies, self.metric, self.neighbours, progress)?;
                recall = table.neighbours.recall;
                table.merged.spread(&table.found.scores)
            }
        };
        let mut ranked: Vec<usize> = (0..scores.len()).collect();
        let first_of = |point: usize| copies.first_of(point);
        ranked.par_sort_by(|&a, &b| {
            let by_score = scores[b].total_cmp(&scores[a]);
            by_score.then_with(|| first_of(a).cmp(&first_of(b)))
        });
        let has_columns = !are_spacings && cloud.dimensions() > 0 && cloud.image.is_none();
        let explainer = (has_columns && self.features == Features::Raw).then(|| {
            // The three quarters that score least.
            let ordinary = &ranked[ranked.len() / 4..];
            Arc::new(Explainer::new(&cloud, self.standardises(&cloud), ordinary))
        });
        let suggested_threshold = if are_spacings {
            surface::THRESHOLD
        } else {
            table::THRESHOLD
        };
        let unmarked = Outliers {
            scores: Arc::new(scores),
            ranked: Arc::new(ranked),
            copies,
            explainer,
            suggested_threshold,
            threshold: f64::INFINITY,
            count: 0,
            are_spacings,
            recall,
            warnings: Vec::from_iter(recall.map(approximation_warning)),
        };
        unmarked.with_cut(Cut::Suggested)
    }
}

impl Outliers {
    /// One for each point: finite, never negative, and higher where it is odder.
    pub fn scores(&self) -> &[f64] {
        &self.scores
    }

    /// A score that the points of a clean cloud seldom pass.
    pub fn suggested_threshold(&self) -> f64 {
        self.suggested_threshold
    }

    /// No point above this is kept, and none below it is an outlier.
    pub fn threshold(&self) -> f64 {
        self.threshold
    }

    /// The outliers, oddest first.
    pub fn points(&self) -> &[usize] {
        &self.ranked[..self.count]
    }

    /// For each of the [outliers](Self::points), up to three columns in which it differs most from
    /// the ordinary rows nearest to it. Places in space, images, computed features and networks have none.
    ///
    /// # Errors
    /// Only if cancelled.
    pub fn reasons(&self, progress: &Progress) -> Result<Vec<Vec<Reason>>> {
        progress.begin("Explaining the outliers", self.count)?;
        let explain = |&point: &usize| progress.advance(1).map(|()| self.reasons_for(point));
        self.points().par_iter().map(explain).collect()
    }

    pub(crate) fn has_reasons(&self) -> bool {
        self.explainer.is_some()
    }

    /// None unless it is an outlier.
    pub(crate) fn reasons_for(&self, point: usize) -> Vec<Reason> {
        let lowest = self.points().last().map(|&last| self.scores[last]);
        match &self.explainer {
            Some(explainer) if lowest.is_some_and(|lowest| self.scores[point] >= lowest) => {
                explainer.reasons(point)
            }
            _ => Vec::new(),
        }
    }

    /// As [`BuiltGraph::neighbour_recall`](crate::graph::BuiltGraph::neighbour_recall).
    pub fn neighbour_recall(&self) -> Option<f64> {
        self.recall
    }

    /// What to know before trusting the scores, one sentence each.
    pub fn warnings(&self) -> Vec<String> {
        facts(&self.warnings)
    }

    /// The same, with their kinds and remedies.
    pub fn typed_warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Whether each point is an outlier.
    pub fn marks(&self) -> Vec<bool> {
        let mut marks = vec![false; self.scores.len()];
        for &point in self.points() {
            marks[point] = true;
        }
        marks
    }

    /// The same scores under another cut, at next to no cost.
    ///
    /// # Errors
    /// If a share is not from 0 to 1, or a score is not a number.
    pub fn with_cut(&self, cut: Cut) -> Result<Self> {
        let above = |threshold: f64| {
            self.ranked
                .partition_point(|&point| self.scores[point] > threshold)
        };
        let (count, threshold) = match cut {
            Cut::Suggested => (above(self.suggested_threshold), self.suggested_threshold),
            Cut::Score(score) => {
                ensure!(
                    score.is_finite(),
                    "the threshold must be a number, not {score}"
                );
                (above(score), score)
            }
            Cut::Share(share) => {
                check_outlier_share(share)?;
                let mut count = (share * self.scores.len() as f64).round() as usize;
                let first_kept = self.ranked.get(count);
                let group = first_kept.map(|&kept| self.copies.group_of(kept));
                while count > 0 && Some(self.copies.group_of(self.ranked[count - 1])) == group {
                    count -= 1;
                }
                (count, first_kept.map_or(0.0, |&kept| self.scores[kept]))
            }
        };
        Ok(Self {
            count,
            threshold,
            ..self.clone()
        })
    }

    /// All points, oddest first.
    pub(crate) fn ranked(&self) -> &[usize] {
        &self.ranked
    }
}
