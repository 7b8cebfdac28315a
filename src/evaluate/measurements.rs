//! The scene's measurements. They are always lengths, on the graph with no edge added.

use super::cache::{Cache, Stamped};
use super::notice::Notice;
use super::remedies::{graph_notices, unmatched_notice};
use super::stages::Stages;
use crate::Result;
use crate::analysis::{Leg, Neck, NeckOptions};
use crate::cloud::{FeatureRecipe, Scaling};
use crate::error::ensure;
use crate::graph::{Metric, NeighbourSearch, SHEETS_JOINED, Waypoint};
use crate::numeric::squared_distance;
use crate::scene::{GraphChoice, Measurement, Scene, Tab, Units};
use crate::solve::check_exponent;
use crate::words::percent;

/// Legs are small, so all of a long session's are kept.
const ROOM_FOR_LEGS: usize = 1000;

#[derive(Clone)]
pub(crate) struct Measured {
    pub(crate) name: String,
    pub(crate) rows: Vec<usize>,
    /// Of those rows that are still there.
    pub(crate) points: Vec<usize>,
    /// The sums over its legs; or why there are none.
    pub(crate) lengths: Result<Lengths, &'static str>,
    pub(crate) path: Vec<Waypoint>,
    /// The way round the undecided necks that `path` goes through; empty if there are none.
    pub(crate) path_round: Vec<Waypoint>,
    /// Those that `path` goes through, and those that are cut.
    pub(crate) necks: Vec<Neck>,
    doubt: Option<String>,
}

impl Measured {
    /// Why it has no length, or why that is doubtful.
    pub(crate) fn caveat(&self) -> Option<String> {
        match self.lengths {
            Ok(lengths) => match (lengths.neck_doubt(), self.doubt.clone()) {
                (Some(neck), Some(other)) => Some(format!("{neck}. {other}")),
                (neck, other) => neck.or(other),
            },
            Err(reason) => Some(format!("No length: {reason}")),
        }
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Lengths {
    /// Dijkstra's: the one to quote.
    pub(crate) along_surface: f64,
    /// Where that goes through an undecided neck, Dijkstra's round it.
    pub(crate) round_necks: Option<f64>,
    pub(crate) p_eikonal: f64,
    /// In straight lines from each point to the next.
    pub(crate) straight: f64,
}

impl Lengths {
    fn neck_doubt(self) -> Option<String> {
        let saved = percent(1.0 - self.along_surface / self.round_necks?);
        Some(format!(
            "It goes through a neck, and is {saved} shorter than the way round"
        ))
    }
}

/// All that a leg depends on, named without building its graph.
#[derive(PartialEq)]
struct LegKey {
    ends: [usize; 2],
    graph: (
        GraphChoice,
        FeatureRecipe,
        Scaling,
        Metric,
        NeighbourSearch,
        Option<usize>,
    ),
    necks: (NeckOptions, bool),
    p: f64,
}

struct JudgedLeg {
    leg: Leg,
    /// What would join its ends, if nothing does.
    notices: Vec<Notice>,
    /// Of decisions that name no neck.
    unmatched: Option<Notice>,
}

#[derive(Default)]
pub(super) struct Measurer {
    legs: Cache<LegKey, JudgedLeg>,
}

impl Measurer {
    /// Adds to `notices` what would mend a measurement that has no length.
    pub(super) fn measure_all(
        &mut self,
        stages: &mut Stages<'_>,
        notices: &mut Vec<Notice>,
    ) -> Result<Vec<Measured>> {
        if stages.scene.tab != Tab::Compare || stages.scene.measurements.is_empty() {
            return Ok(Vec::new());
        }
        ensure!(
            stages.data.has_coordinates(),
            "{} has no coordinates, so it has no lengths",
            stages.data.name
        );
        let mut scene: Scene = stages.scene.clone();
        scene.compare.units = Units::Length;
        let data = stages.data.clone();
        let mut stages = Stages::new(&scene, stages.progress, &data, stages.caches);
        let measure = |wanted| self.measure(wanted, &mut stages, notices);
        scene.measurements.iter().map(measure).collect()
    }

    fn measure(
        &mut self,
        wanted: &Measurement,
        stages: &mut Stages<'_>,
        notices: &mut Vec<Notice>,
    ) -> Result<Measured> {
        let data = stages.data.clone();
        let rows = wanted
            .rows
            .iter()
            .filter(|&&row| !data.is_cropped_away(row));
        let points: Vec<usize> = rows
            .map(|&row| data.index_of(row, "measured row"))
            .collect::<Result<_>>()?;
        let mut measured = Measured {
            name: wanted.name.clone(),
            rows: wanted.rows.clone(),
            points: points.clone(),
            lengths: Err("one of its points was cropped away"),
            path: Vec::new(),
            path_round: Vec::new(),
            necks: Vec::new(),
            doubt: None,
        };
        if points.len() < wanted.rows.len() {
            return Ok(measured);
        }
        let mut total = Lengths::default();
        let mut round_necks = 0.0;
        for ends in points.windows(2) {
            let judged = self.leg([ends[0], ends[1]], stages)?;
            let leg = &judged.leg;
            let [from, to] = [ends[0], ends[1]].map(|point| data.cloud().point(point));
            total.along_surface += leg.shortest.length;
            round_necks += leg.way_round().length;
            total.p_eikonal += leg.p_eikonal;
            total.straight += stages
                .graph()?
                .built
                .graph
                .straight_length(squared_distance(from, to).sqrt());
            measured.path.extend(&leg.shortest.path);
            measured.path_round.extend(&leg.way_round().path);
            measured.necks.extend(leg.necks.iter().cloned());
            measured.doubt = measured.doubt.or_else(|| leg.doubt.clone());
            // With a source, they may be meant for the necks of its graph.
            let unmatched = judged
                .unmatched
                .iter()
                .filter(|_| stages.scene.awaits_source());
            for notice in judged.notices.iter().chain(unmatched) {
                if !notices.contains(notice) {
                    notices.push(notice.clone());
                }
            }
        }
        if round_necks > total.along_surface {
            total.round_necks = Some(round_necks);
        } else {
            measured.path_round.clear();
        }
        measured.lengths = match points.len() {
            ..2 => Err("it needs a second point"),
            _ if total.along_surface.is_infinite() => Err("its points lie in separate pieces"),
            _ => Ok(total),
        };
        if measured.lengths.is_err() {
            measured.path.clear();
            measured.path_round.clear();
        }
        Ok(measured)
    }

    fn leg(&mut self, ends: [usize; 2], stages: &mut Stages<'_>) -> Result<Stamped<JudgedLeg>> {
        let scene = stages.scene;
        let key = LegKey {
            ends,
            graph: (
                scene.graph.clone(),
                stages.feature_recipe(),
                scene.data.scaling,
                scene.data.metric(),
                scene.data.neighbours,
                scene.compare.dimension,
            ),
            necks: (scene.compare.necks.clone(), scene.compare.cuts_all_necks()),
            p: scene.p,
        };
        self.legs.get(key, ROOM_FOR_LEGS, || {
            check_exponent(scene.p)?;
            let graph = stages.graph()?;
            let cuts_all = scene.compare.cuts_all_necks();
            let decided = stages.decided(graph.stamp, &graph.built.graph, cuts_all)?;
            let dimension = stages.dimension()?;
            let mut leg = Leg::measure(&decided, ends, scene.p, dimension, stages.progress)?;
            if graph.joins_separate_sheets {
                leg.doubt = Some(SHEETS_JOINED.to_owned());
            }
            let mut notices = Vec::new();
            if leg.shortest.length.is_infinite() || graph.joins_separate_sheets {
                notices = graph_notices(&graph, scene);
            }
            let cloud = stages.data.cloud();
            Ok(JudgedLeg {
                leg,
                notices,
                unmatched: unmatched_notice(&decided.unmatched, scene, cloud),
            })
        })
    }
}
