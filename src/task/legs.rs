//! The stages of a route: each of its legs, and their sums.

use super::cache::{Key, Stamped};
use super::footprint::Footprint;
use super::places::Stop;
use super::solves::{NeckChoice, Run};
use super::stages::Stages;
use crate::Result;
use crate::analysis::{DistanceField, Extent, Leg, Measure, Neck, RouteLeg, Starts, along};
use crate::cloud::Up;
use crate::graph::{Graph, SHEETS_JOINED, Waypoint};
use crate::solve::{EdgeCost, Method, check_exponent};
use crate::warning::{Warning, WarningKind, add_new};
use crate::words::percent;
use rayon::prelude::*;
use std::ops::ControlFlow;

/// What a measurement depends on, beyond the setup and its own places.
pub(crate) struct RouteQuestion {
    pub(crate) p: f64,
    pub(crate) dimension: Option<usize>,
    pub(crate) necks: NeckChoice,
    pub(crate) up: Up,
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

/// A route's legs, put end to end.
#[derive(Clone)]
pub(crate) struct Legs {
    /// Their sums; or why there are none.
    pub(crate) lengths: Result<Lengths, &'static str>,
    /// Where its stops are on the surface.
    pub(crate) stops: Vec<Waypoint>,
    pub(crate) each: Vec<RouteLeg>,
    pub(crate) path: Vec<Waypoint>,
    /// How far along the route each place of `path` is.
    pub(crate) along: Vec<f64>,
    /// The way round the undecided necks that `path` goes through; empty if there are none.
    pub(crate) path_round: Vec<Waypoint>,
    /// Those that `path` goes through, and those that are cut.
    pub(crate) necks: Vec<Neck>,
    /// About the graph, where it spoils a leg.
    pub(crate) warnings: Vec<Warning>,
    doubt: Option<String>,
}

impl Legs {
    pub(crate) fn without_length(reason: &'static str) -> Self {
        Self {
            lengths: Err(reason),
            stops: Vec::new(),
            each: Vec::new(),
            path: Vec::new(),
            along: Vec::new(),
            path_round: Vec::new(),
            necks: Vec::new(),
            warnings: Vec::new(),
            doubt: None,
        }
    }

    fn add_course(&mut self, path: &[Waypoint], measures: RouteLeg, along: Vec<f64>) {
        let before = self.along.last().copied();
        let shared = usize::from(before.is_some());
        self.path.extend(path.iter().skip(shared));
        self.along.extend(
            along
                .iter()
                .skip(shared)
                .map(|more| before.unwrap_or(0.0) + more),
        );
        self.each.push(measures);
    }

    /// Why there is no length, or why it is doubtful.
    pub(crate) fn caveat(&self) -> Option<Warning> {
        let lengths = match self.lengths {
            Ok(lengths) => lengths,
            Err(reason) => return Some(WarningKind::Lengths.says(format!("No length: {reason}"))),
        };
        let Some(round) = lengths.round_necks else {
            return Some(WarningKind::Lengths.says(self.doubt.as_ref()?));
        };
        let saved = percent(1.0 - lengths.along_surface / round);
        let mut fact = format!("It goes through a neck, and is {saved} shorter than the way round");
        fact.extend(self.doubt.iter().map(|other| format!(". {other}")));
        Some(WarningKind::Necks.says(fact))
    }
}

impl Footprint for (Leg, Vec<Warning>) {}

impl Stages<'_> {
    /// The legs beside a `dragged` stop are drafts: at once, but by Dijkstra alone and with no doubts.
    pub(crate) fn legs(
        &self,
        stops: &[Stop],
        dragged: Option<usize>,
        question: &RouteQuestion,
    ) -> Result<Legs> {
        check_exponent(question.p)?;
        let cloud = self.dataset.cloud();
        let mut legs = Legs::without_length("it needs a second point");
        for stop in stops {
            legs.stops.push(self.waypoint(stop, &mut legs.warnings)?);
        }
        if dragged.is_none() {
            self.prepare_legs(&[stops], question)?;
        }
        let mut total = Lengths::default();
        let mut round_necks = 0.0;
        for (first, &ends) in legs.stops.clone().array_windows().enumerate() {
            let (leg, warnings) = &*match dragged.and_then(|stop| stop.checked_sub(first)) {
                Some(end @ ..2) => {
                    Stamped::new((self.drafted_leg(ends, end, question)?, Vec::new()))
                }
                _ => self.leg(ends, question)?,
            };
            let (path, length) = (&leg.shortest.path, leg.shortest.length);
            let measures = RouteLeg::new(cloud, path, [length, leg.straight], question.up);
            legs.add_course(path, measures, along(cloud, path, length));
            total.along_surface += leg.shortest.length;
            round_necks += leg.way_round().length;
            total.p_eikonal += leg.p_eikonal;
            total.straight += leg.straight;
            legs.path_round.extend(&leg.way_round().path);
            legs.necks.extend(leg.necks.iter().cloned());
            legs.doubt = legs.doubt.or_else(|| leg.doubt.clone());
            add_new(&mut legs.warnings, warnings);
        }
        if round_necks > total.along_surface {
            total.round_necks = Some(round_necks);
        } else {
            legs.path_round.clear();
        }
        if total.along_surface.is_infinite() {
            legs.lengths = Err("its points lie in separate pieces");
            legs.each.clear();
            legs.path.clear();
            legs.along.clear();
        } else if stops.len() > 1 {
            legs.lengths = Ok(total);
        }
        Ok(legs)
    }

    /// Measures the legs of these routes several at a time, so that [`Self::legs`] finds them cached.
    pub(crate) fn prepare_legs(&self, routes: &[&[Stop]], question: &RouteQuestion) -> Result<()> {
        /// Each may hold a solve of the whole cloud in memory.
        const MOST_AT_ONCE: usize = 8;
        let mut missing = Vec::new();
        for stops in routes {
            let places = stops
                .iter()
                .map(|stop| self.waypoint(stop, &mut Vec::new()));
            missing.extend(places.collect::<Result<Vec<_>>>()?.array_windows());
        }
        missing.retain(|&ends| {
            let key = self.leg_key(ends, question);
            self.cache
                .find::<(Leg, Vec<Warning>)>("leg", &key)
                .is_none()
        });
        if missing.len() < 2 {
            return Ok(());
        }
        // What they share is made once, before the threads would each make it.
        self.without_added_edges().decided(&question.necks)?;
        self.dimension(question.dimension)?;
        self.joins_separate_sheets()?;
        self.progress.begin("Measuring", missing.len())?;
        let measure = |&ends: &[Waypoint; 2]| {
            let (mut stages, quiet) = (self.clone(), self.progress.quiet());
            stages.progress = &quiet;
            stages.leg(ends, question)?;
            self.progress.advance(1)
        };
        let shares = missing.par_chunks(missing.len().div_ceil(MOST_AT_ONCE));
        shares.try_for_each(|legs| legs.iter().try_for_each(measure))
    }

    fn leg_key(&self, ends: [Waypoint; 2], question: &RouteQuestion) -> impl Key + use<> {
        let asked = (question.p, question.dimension, question.necks.clone());
        (ends, self.graph_key(), asked)
    }

    /// The length between two places. One that is cached needs no graph.
    fn leg(
        &self,
        ends: [Waypoint; 2],
        question: &RouteQuestion,
    ) -> Result<Stamped<(Leg, Vec<Warning>)>> {
        let RouteQuestion {
            p,
            dimension,
            ref necks,
            ..
        } = *question;
        self.cache.get("leg", self.leg_key(ends, question), || {
            let decided = self.without_added_edges().decided(necks)?;
            let dimension = self.dimension(dimension)?;
            let straight = self.straight(&decided.through, ends);
            let mut leg = Leg::measure(&decided, ends, straight, p, dimension, self.progress)?;
            if self.joins_separate_sheets()? {
                leg.doubt = Some(SHEETS_JOINED.to_owned());
            }
            let mut warnings = self.graph_warnings()?;
            // In a scan, other pieces are no concern of this leg.
            if leg.shortest.length.is_finite() && decided.through.mesh().is_none() {
                warnings.retain(|warning| warning.kind != WarningKind::Pieces);
            }
            warnings.extend(self.unmatched_warning(&decided.unmatched));
            Ok((leg, warnings))
        })
    }

    /// The lengths from the end that stays are solved once, and serve wherever the other is dragged.
    fn drafted_leg(
        &self,
        ends: [Waypoint; 2],
        dragged: usize,
        question: &RouteQuestion,
    ) -> Result<Leg> {
        let decided = self.without_added_edges().decided(&question.necks)?;
        let (graph, fixed) = (&decided.through, ends[1 - dragged]);
        let run = self
            .cache
            .get("lengths from an end", (decided.stamp, fixed), || {
                self.progress.begin("Measuring", 0)?;
                let measure = Measure::length(self.dimension(question.dimension)?);
                let (method, starts) = (
                    Method::Dijkstra(EdgeCost::Length),
                    Starts::at_places(vec![fixed]),
                );
                let field = DistanceField::solve(
                    graph,
                    method,
                    measure,
                    &starts,
                    Extent::All,
                    self.progress,
                    &mut |_| ControlFlow::Continue(()),
                )?;
                Ok(Run {
                    field,
                    seconds: 0.0,
                })
            })?;
        let mut leg = Leg::draft(&run.field, ends[dragged], self.straight(graph, ends));
        if dragged == 0 {
            leg.shortest.path.reverse();
        }
        Ok(leg)
    }

    fn straight(&self, graph: &Graph, ends: [Waypoint; 2]) -> f64 {
        let cloud = self.dataset.cloud();
        let points = match self.is_standardised() {
            true => cloud.standardised(),
            false => cloud.points(),
        };
        let apart = |axis: usize| {
            let [from, to] = ends.map(|end| end.blend(|point| points[[point, axis]]));
            (to - from).powi(2)
        };
        graph.straight_length((0..points.ncols()).map(apart).sum::<f64>().sqrt())
    }
}
