//! The length of a route through chosen points.

use super::distances::{LengthOptions, polyline};
use super::input::Input;
use super::legs::{Lengths, RouteQuestion};
use super::places::Stop;
use crate::analysis::{Neck, RouteLeg};
use crate::error::ensure;
use crate::solve::Method;
use crate::warning::{Warning, WarningKind, facts, is_doubtful};
use crate::{Progress, Result};
use ndarray::{Array2, ArrayView2};

/// The outcome of [`find_route`].
#[derive(Debug, Clone)]
pub struct Route {
    lengths: Option<Lengths>,
    legs: Vec<RouteLeg>,
    polyline: Array2<f64>,
    along: Vec<f64>,
    stops: Array2<f64>,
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

    /// In straight lines from each point to the next, seen from above. It is NaN, as the next two
    /// are, if there is no length or there are more than three coordinates.
    pub fn horizontal(&self) -> f64 {
        self.total().map_or(f64::NAN, |total| total.horizontal)
    }

    /// The last point's height less the first's, along [`LengthOptions::up`].
    pub fn rise(&self) -> f64 {
        self.total().map_or(f64::NAN, |total| total.rise)
    }

    /// In degrees, up or down.
    pub fn steepest_slope(&self) -> f64 {
        self.total().map_or(f64::NAN, |total| total.steepest_slope)
    }

    fn total(&self) -> Option<RouteLeg> {
        self.lengths.map(|_| RouteLeg::total(&self.legs))
    }

    /// The same measures from each stop to the next; none if there is no length.
    pub fn legs(&self) -> &[RouteLeg] {
        &self.legs
    }

    /// Where each stop is on the surface, one a row.
    pub fn stops(&self) -> ArrayView2<'_, f64> {
        self.stops.view()
    }

    /// How far along the route each row of the [`polyline`](Self::polyline) is, for a profile.
    pub fn along(&self) -> &[f64] {
        &self.along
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
/// neighbour search, and for each leg a solve as far as its end.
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
        let question = RouteQuestion {
            p,
            dimension: options.dimension,
            necks: options.neck_choice(),
            up: options.up,
        };
        let legs = stages.legs(&stops, None, &question)?;
        let graph = &stages.graph()?.built.graph;
        let mut warnings = stages.column_warnings();
        warnings.extend(legs.warnings.iter().cloned().chain(legs.caveat()));
        if added_edges > 0 {
            warnings.push(WarningKind::IdleOption.says("A route is measured with no edge added"));
        }
        let cloud = stages.dataset.cloud();
        let necks = legs.necks.iter().map(|neck| neck.placed_in(cloud));
        Ok(Route {
            lengths: legs.lengths.ok(),
            polyline: polyline(graph, &legs.path)?,
            stops: polyline(graph, &legs.stops)?,
            necks: necks.collect(),
            legs: legs.each,
            along: legs.along,
            warnings,
        })
    })
}
