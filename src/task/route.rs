//! The length of a route through chosen points.

use super::cache::Stamped;
use super::distances::{LengthOptions, polyline};
use super::footprint::Footprint;
use super::input::Input;
use super::places::Stop;
use super::solves::NeckChoice;
use super::stages::Stages;
use crate::analysis::{Leg, Neck};
use crate::error::ensure;
use crate::graph::{SHEETS_JOINED, Waypoint};
use crate::solve::{Method, check_exponent};
use crate::warning::{Warning, WarningKind, add_new, facts, is_doubtful};
use crate::words::percent;
use crate::{Progress, Result};
use ndarray::{Array2, ArrayView2};

/// The outcome of [`find_route`].
#[derive(Debug, Clone)]
pub struct Route {
    lengths: Option<Lengths>,
    polyline: Array2<f64>,
    necks: Vec<Neck>,
    warnings: Vec<Warning>,
}

impl Route {
    /// Along the surface, by Dijkstra: the one to quote. It is `+inf`, as the others are, if the
    /// points lie in separate pieces.
    pub fn length(&self) -> f64 {
        self.lengths
            .map_or(f64::INFINITY, |lengths| lengths.along_surface)
    }

    /// In straight lines from each point to the next.
    pub fn straight(&self) -> f64 {
        self.lengths
            .map_or(f64::INFINITY, |lengths| lengths.straight)
    }

    /// Along the surface by the p-eikonal equation, which goes round undecided necks.
    pub fn p_eikonal(&self) -> f64 {
        self.lengths
            .map_or(f64::INFINITY, |lengths| lengths.p_eikonal)
    }

    /// Where [`length`](Self::length) goes through an undecided neck, the length round it.
    pub fn round_necks(&self) -> Option<f64> {
        self.lengths?.round_necks
    }

    /// The shortest path as positions, one a row.
    pub fn polyline(&self) -> ArrayView2<'_, f64> {
        self.polyline.view()
    }

    /// The necks that the path goes through, and those that are cut.
    pub fn necks(&self) -> &[Neck] {
        &self.necks
    }

    /// Whether there is no length, or a reason to doubt it.
    pub fn is_doubtful(&self) -> bool {
        is_doubtful(&self.warnings)
    }

    /// What to know before trusting the length, one sentence each.
    pub fn warnings(&self) -> Vec<String> {
        facts(&self.warnings)
    }

    /// The same, with their kinds and remedies.
    pub fn typed_warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

/// The length along the surface from each of `stops` to the next, as `peikonal measure` gives. It
/// is always by both methods, and with no edge added; of `options.method`, only a p counts. Costs a
/// neighbour search, and two solves for each leg.
///
/// ```
/// use peikonal::{LengthOptions, Progress, cloud::Shape, find_route};
///
/// let dome = Shape::HalfSphere.sample(4000, 0.0, 1)?;
/// let route = find_route(&dome, [0, 1], &LengthOptions::default(), &Progress::new())?;
/// let exact = Shape::HalfSphere.geodesic(dome.point(0), dome.point(1)).unwrap();
/// assert!((route.length() / exact - 1.0).abs() < 0.01);
/// assert!(route.straight() < route.length());
/// # Ok::<(), peikonal::Error>(())
/// ```
///
/// # Errors
/// As [`find_lengths`](crate::find_lengths); and if there are fewer than two stops.
pub fn find_route(
    input: impl Into<Input>,
    stops: impl IntoIterator<Item: Into<Stop>>,
    options: &LengthOptions,
    progress: &Progress,
) -> Result<Route> {
    let stops = Vec::from_iter(stops.into_iter().map(Into::into));
    ensure!(stops.len() >= 2, "a route needs two points or more");
    let p = match options.method {
        Method::PEikonal(p) => p,
        _ => 1.0,
    };
    let mut setup = options.setup.clone();
    let added_edges = std::mem::take(&mut setup.corruption).edges;
    input.into().run(&setup, progress, |stages| {
        let stages = stages.for_lengths(options.dimension);
        let legs = stages.legs(&stops, p, options.dimension, &options.neck_choice())?;
        let mut warnings = stages.column_warnings();
        warnings.extend(legs.warnings.iter().cloned().chain(legs.caveat()));
        if added_edges > 0 {
            warnings.push(WarningKind::IdleOption.says("A route is measured with no edge added"));
        }
        let cloud = stages.dataset.cloud();
        let necks = legs.necks.iter().map(|neck| neck.placed_in(cloud));
        Ok(Route {
            lengths: legs.lengths.ok(),
            polyline: polyline(&stages.graph()?.built.graph, &legs.path)?,
            necks: necks.collect(),
            warnings,
        })
    })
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
    pub(crate) path: Vec<Waypoint>,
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
            path: Vec::new(),
            path_round: Vec::new(),
            necks: Vec::new(),
            warnings: Vec::new(),
            doubt: None,
        }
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
    pub(crate) fn legs(
        &self,
        stops: &[Stop],
        p: f64,
        dimension: Option<usize>,
        necks: &NeckChoice,
    ) -> Result<Legs> {
        check_exponent(p)?;
        let mut legs = Legs::without_length("it needs a second point");
        for stop in stops {
            legs.stops.push(self.waypoint(stop, &mut legs.warnings)?);
        }
        let mut total = Lengths::default();
        let mut round_necks = 0.0;
        for &ends in legs.stops.array_windows() {
            let (leg, warnings) = &*self.leg(ends, p, dimension, necks)?;
            total.along_surface += leg.shortest.length;
            round_necks += leg.way_round().length;
            total.p_eikonal += leg.p_eikonal;
            total.straight += leg.straight;
            legs.path.extend(&leg.shortest.path);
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
            legs.path.clear();
        } else if stops.len() > 1 {
            legs.lengths = Ok(total);
        }
        Ok(legs)
    }

    /// The length between two places. One that is cached needs no graph.
    fn leg(
        &self,
        ends: [Waypoint; 2],
        p: f64,
        dimension: Option<usize>,
        necks: &NeckChoice,
    ) -> Result<Stamped<(Leg, Vec<Warning>)>> {
        let key = (ends, self.graph_key(), p, dimension, necks.clone());
        self.cache.get("leg", key, || {
            let decided = self.without_added_edges().decided(necks)?;
            let dimension = self.dimension(dimension)?;
            let cloud = self.dataset.cloud();
            let points = match self.is_standardised() {
                true => cloud.standardised(),
                false => cloud.points(),
            };
            let apart = |axis: usize| {
                ends[1].blend(|point| points[[point, axis]])
                    - ends[0].blend(|point| points[[point, axis]])
            };
            let squared: f64 = (0..points.ncols()).map(|axis| apart(axis).powi(2)).sum();
            let straight = decided.through.straight_length(squared.sqrt());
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
}
