//! The closed section through a place, and its measures.

use super::cut::{Crossing, Cut, Plane};
use super::shortest_plane::Search;
use super::station::Station;
use super::tiling::Tiling;
use crate::cloud::{Cloud, Up};
use crate::error::ensure;
use crate::graph::{Spread, Waypoint};
use crate::{Progress, Result};
use glam::{DQuat, DVec2, DVec3};
use serde::{Deserialize, Serialize};

const ASLANT: &str = "This girth is doubtful: no plane goes squarely round this place; \
                      check the line, or choose the plane yourself";

/// The plane of a girth. By default it is the one through the place that makes the girth shortest.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct GirthPlane {
    /// Take the plane that is square to this direction instead, such as the vertical.
    pub normal: Option<[f64; 3]>,
    /// Then move it this far along its normal, upwards if that is positive.
    pub slide: f64,
    /// Then turn it about the place by these degrees: first raising its far side, and then one flank.
    pub tilt: [f64; 2],
}

impl GirthPlane {
    pub(crate) fn check(&self) -> Result<()> {
        let has_direction = |normal: [f64; 3]| DVec3::from(normal).try_normalize().is_some();
        ensure!(
            self.normal.is_none_or(has_direction),
            "a girth's normal must be three finite numbers, and not all 0"
        );
        ensure!(
            self.slide.is_finite() && self.tilt.iter().all(|angle| angle.abs() < 90.0),
            "a girth's slide must be finite, and its tilt between -90 and 90 degrees"
        );
        Ok(())
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Section {
    pub(crate) length: f64,
    pub(crate) tape: f64,
    pub(crate) area: f64,
    pub(crate) gap_share: f64,
    pub(crate) normal: DVec3,
    /// The last is the first again, in both.
    pub(crate) line: Vec<Station>,
    pub(crate) hull: Vec<DVec3>,
    /// The places in `line` that end a gap.
    pub(crate) gaps: Vec<usize>,
    /// The same line among the cloud's points.
    pub(crate) path: Vec<Waypoint>,
    pub(crate) doubt: Option<String>,
}

impl Section {
    /// `None` if it does not close.
    pub(crate) fn through(
        tiling: &Tiling,
        cloud: &Cloud,
        place: Waypoint,
        wanted: &GirthPlane,
        up: Up,
        progress: &Progress,
    ) -> Result<Option<Self>> {
        progress.begin("Measuring a girth", 0)?;
        let Some(search) = search_at(tiling, cloud, place) else {
            return Ok(None);
        };
        let (normal, is_aslant) = match wanted.normal {
            Some(normal) => (DVec3::from(normal).normalize(), false),
            None => match search.shortest(outwards(&search), progress)? {
                Some(found) => (found.normal, found.is_aslant),
                None => return Ok(None),
            },
        };
        let cut = moved(&search, upwards(normal, up), wanted).filter(Cut::has_few_gaps);
        Ok(cut.map(|cut| {
            let mut section = Self::of(&cut, tiling, cloud);
            section.doubt = section.doubt.or(is_aslant.then(|| ASLANT.to_owned()));
            section
        }))
    }

    fn of(cut: &Cut<'_>, tiling: &Tiling, cloud: &Cloud) -> Self {
        let crossings = &cut.crossings;
        let station =
            |crossing: &Crossing| tiling.station_on(cloud, cut.side(crossing), crossing.share);
        let waypoint = |crossing: &Crossing| {
            let ends = tiling.mesh.ends(cut.side(crossing));
            Waypoint::between(
                ends.map(|node| tiling.graph.numbering().point(node)),
                crossing.share,
            )
        };
        let line = Vec::from_iter(crossings.iter().map(station));
        let gaps = Vec::from_iter((1..crossings.len()).filter(|&end| is_a_hole(tiling, cut, end)));
        let width = |&end: &usize| line[end - 1].position.distance(line[end].position);
        let (east, north) = cut.plane.normal.any_orthonormal_pair();
        // In lengths of the line, so that no size of cloud upsets the hull.
        let flat = Vec::from_iter(line.iter().map(|station| {
            let offset = (station.position - cut.plane.origin) / cut.length;
            DVec2::new(offset.dot(east), offset.dot(north))
        }));
        let hull = Vec::from_iter(hull(&flat).into_iter().map(|place| line[place].position));
        let doubled_area: f64 = flat.array_windows().map(|[a, b]| a.perp_dot(*b)).sum();
        Self {
            length: cut.length,
            tape: hull
                .array_windows()
                .map(|[a, b]| a.distance(*b))
                .sum::<f64>()
                .min(cut.length),
            area: doubled_area.abs() / 2.0 * cut.length * cut.length,
            gap_share: gaps.iter().map(width).fold(0.0, |sum, width| sum + width) / cut.length,
            normal: cut.plane.normal,
            path: crossings.iter().map(waypoint).collect(),
            doubt: doubt(tiling, &line),
            line,
            hull,
            gaps,
        }
    }
}

fn doubt(tiling: &Tiling, line: &[Station]) -> Option<String> {
    /// A line crosses about two sides in a spacing.
    const FEWEST_TO_TRUST: usize = 50;
    if tiling.is_of_points() && line.len() < FEWEST_TO_TRUST {
        return Some(
            "This girth is doubtful: too few points lie round it; use a denser scan".to_owned(),
        );
    }
    tiling.doubt("girth", line.iter().map(|station| station.point))
}

fn search_at<'a>(tiling: &'a Tiling, cloud: &Cloud, place: Waypoint) -> Option<Search<'a>> {
    /// Off any corner or side, so that every plane cuts the triangle.
    const INWARDS: f64 = 1e-6;
    let target = Station::at(cloud, place).position;
    let nearest_in = |triangle: u32| {
        let corners = tiling.corners(triangle);
        let place =
            Waypoint::nearest_in([0, 1, 2], corners, target).blend(|corner| corners[corner]);
        (tiling.normal(triangle) != DVec3::ZERO).then_some(place)
    };
    let own = tiling
        .mesh
        .triangle_at(&tiling.graph, place)
        .filter(|_| !tiling.is_of_points());
    let own = own.and_then(|(triangle, _)| Some((triangle, nearest_in(triangle)?)));
    let (triangle, place) = own.or_else(|| tiling.nearest(target, nearest_in))?;
    let to_the_middle: DVec3 = tiling
        .corners(triangle)
        .iter()
        .map(|corner| (corner - place) / 3.0)
        .sum();
    Some(Search {
        tiling,
        triangle,
        origin: place + INWARDS * to_the_middle,
    })
}

/// Of either sign. In a bare cloud one triangle says too little.
fn outwards(search: &Search<'_>) -> DVec3 {
    const FITTED: usize = 14;
    let tiling = search.tiling;
    if !tiling.is_of_points() {
        return tiling.normal(search.triangle).normalize();
    }
    let [node, ..] = tiling.mesh.nodes_of(search.triangle);
    let near = tiling.graph.outgoing().row(node).take(FITTED);
    Spread::of(near.map(|(other, _)| tiling.mesh.position(other) - search.origin)).normal()
}

/// The same or its opposite. One that is about level points along its largest coordinate.
fn upwards(normal: DVec3, up: Up) -> DVec3 {
    const LEVEL: f64 = 0.2;
    let rise = normal.dot(up.direction());
    let telling = if rise.abs() > LEVEL {
        rise
    } else {
        normal[normal.abs().max_position()]
    };
    normal * telling.signum()
}

fn moved<'a>(search: &Search<'a>, normal: DVec3, wanted: &GirthPlane) -> Option<Cut<'a>> {
    let Search {
        tiling,
        mut triangle,
        mut origin,
    } = *search;
    if wanted.slide != 0.0 {
        origin += wanted.slide * normal;
        let plane = Plane { origin, normal };
        (triangle, origin) = tiling.nearest(origin, |triangle| {
            nearest_on_cut(tiling.corners(triangle), plane)
        })?;
    }
    let cut = Cut::new(tiling, Plane { origin, normal }, triangle, f64::INFINITY)?;
    if wanted.tilt == [0.0; 2] {
        return Some(cut);
    }
    let steps = cut.crossings.array_windows();
    let inwards: DVec3 = steps
        .map(|[a, b]| (a.position.midpoint(b.position) - origin) * a.position.distance(b.position))
        .sum();
    let inwards = inwards.try_normalize()?;
    let [far_side, flank] = wanted.tilt.map(f64::to_radians);
    let turn = DQuat::from_axis_angle(inwards.cross(normal), far_side)
        * DQuat::from_axis_angle(inwards, flank);
    let normal = turn * normal;
    Cut::new(tiling, Plane { origin, normal }, triangle, f64::INFINITY)
}

/// The place nearest to the plane's origin in which it cuts this triangle, a little inside that.
fn nearest_on_cut([a, b, c]: [DVec3; 3], plane: Plane) -> Option<DVec3> {
    const INWARDS: f64 = 1e-6;
    let crossing = |(from, to): (DVec3, DVec3)| Some(from + plane.share(from, to)? * (to - from));
    let mut crossings = [(a, b), (b, c), (c, a)].into_iter().filter_map(crossing);
    let (from, to) = (crossings.next()?, crossings.next()?);
    let share = (plane.origin - from).dot(to - from) / from.distance_squared(to);
    share
        .is_finite()
        .then(|| from + share.clamp(INWARDS, 1.0 - INWARDS) * (to - from))
}

/// Whether the step to the crossing at `end` spans a gap. In a bare cloud, one that lengths cross too is none.
fn is_a_hole(tiling: &Tiling, cut: &Cut<'_>, end: usize) -> bool {
    let [before, after] =
        [end - 1, end].map(|place| tiling.mesh.ends(cut.side(&cut.crossings[place])));
    let is_joined = |from: &u32| {
        after
            .iter()
            .any(|&to| tiling.graph.length_between(*from, to).is_some())
    };
    cut.crossings[end].is_after_a_gap && !(tiling.is_of_points() && before.iter().any(is_joined))
}

/// Their places in the list, with the first again at the end.
fn hull(flat: &[DVec2]) -> Vec<usize> {
    let points = Vec::from_iter(
        flat.iter()
            .map(|&DVec2 { x, y }| delaunator::Point { x, y }),
    );
    let mut hull = delaunator::triangulate(&points).hull;
    hull.extend(hull.first().copied());
    hull
}
