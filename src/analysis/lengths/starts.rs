//! What lengths start from: points, places between them, or a mesh's rim.

use crate::Result;
use crate::analysis::sources::in_order;
use crate::graph::{Graph, Waypoint, distance, position_of};
use crate::solve::{Sources, check_source};
use glam::DVec3;

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Starts {
    /// In increasing order. For a place between points, the nearest of them.
    pub(crate) points: Vec<usize>,
    /// Where lengths really start, unless that is at `points`.
    pub(crate) places: Vec<Waypoint>,
    /// `points` are a mesh's boundary, and lengths start from all along it.
    pub(crate) is_rim: bool,
}

impl Starts {
    pub(crate) fn at(points: Vec<usize>) -> Self {
        Self {
            points: in_order(points),
            ..Self::default()
        }
    }

    pub(crate) fn at_places(places: Vec<Waypoint>) -> Self {
        let places = Vec::from_iter(
            places
                .into_iter()
                .map(|place| place.as_point().map_or(place, Waypoint::at)),
        );
        let mut starts = Self::at(places.iter().map(Waypoint::main_corner).collect());
        if places.iter().any(|place| place.as_point().is_none()) {
            starts.places = places;
        }
        starts
    }

    /// Those that are points themselves.
    pub(super) fn whole_points(&self) -> Vec<usize> {
        self.all().iter().filter_map(Waypoint::as_point).collect()
    }

    /// The others.
    pub(super) fn between_points(&self) -> Vec<Waypoint> {
        let places = self.places.iter().copied();
        places.filter(|place| place.as_point().is_none()).collect()
    }

    pub(crate) fn all(&self) -> Vec<Waypoint> {
        match self.places.is_empty() {
            true => self.points.iter().copied().map(Waypoint::at).collect(),
            false => self.places.clone(),
        }
    }

    /// The stray, the copy or the place between points from which a path that starts at `point`
    /// really comes. `None` if `point` is a source itself.
    pub(super) fn entering_at(&self, graph: &Graph, point: usize) -> Option<Waypoint> {
        let entry = |point: usize| graph.nearest_on_surface(graph.numbering().node(point));
        let mut starts = self.all();
        if starts.contains(&Waypoint::at(point)) {
            return None;
        }
        starts.retain(|start| {
            start
                .as_point()
                .is_none_or(|own| entry(own) == entry(point))
        });
        let here = position(graph, Waypoint::at(point)).ok()?;
        let gap =
            |start: Waypoint| position(graph, start).map_or(0.0, |there| here.distance(there));
        starts
            .into_iter()
            .min_by(|&a, &b| gap(a).total_cmp(&gap(b)))
    }

    /// The point where each of the whole points enters the surface, and how long a length is by then:
    /// a stray is first joined to its nearest surface point by the straight line.
    pub(super) fn entries(&self, graph: &Graph) -> Result<Vec<(usize, f64)>> {
        let entry = |source: usize| {
            check_source(source, graph.len())?;
            let node = graph.numbering().node(source);
            Ok(match graph.nearest_on_surface(node) {
                nearest if nearest == node => (source, 0.0),
                nearest => (
                    graph.numbering().point(nearest),
                    distance(graph.coordinates()?, node, nearest),
                ),
            })
        };
        self.whole_points().into_iter().map(entry).collect()
    }

    /// The given values of a solve on the edges. With `in_balls`, the neighbours of each source start
    /// at the length of their edges, as those around a place always do.
    pub(crate) fn sources(&self, graph: &Graph, in_balls: bool) -> Result<Sources> {
        let numbering = graph.numbering();
        let entries = self.entries(graph)?;
        let mut values = Vec::from_iter(self.whole_points().into_iter().map(|point| (point, 0.0)));
        for (point, start) in entries {
            values.push((point, start));
            let neighbours = graph
                .lengths_from(numbering.node(point))
                .filter(|_| in_balls);
            values
                .extend(neighbours.map(|(other, length)| (numbering.point(other), start + length)));
        }
        for place in self.between_points() {
            values.extend(points_around(graph, place)?);
        }
        Ok(Sources::with_values(values))
    }
}

pub(crate) fn position(graph: &Graph, place: Waypoint) -> Result<DVec3> {
    let coordinates = graph.coordinates()?;
    Ok(place.blend(|point| position_of(coordinates, graph.numbering().node(point))))
}

/// The points of the surface that a place is joined to, each with its distance.
pub(super) fn points_around(graph: &Graph, place: Waypoint) -> Result<Vec<(usize, f64)>> {
    let (numbering, coordinates) = (graph.numbering(), graph.coordinates()?);
    let here = position(graph, place)?;
    let neighbours = graph.outgoing().row(numbering.node(place.main_corner()));
    let nodes = neighbours
        .map(|(node, _)| node)
        .chain(place.corners.map(|point| numbering.node(point)));
    let on_surface = nodes.filter(|&node| graph.nearest_on_surface(node) == node);
    let with_distance = |node: u32| {
        (
            numbering.point(node),
            here.distance(position_of(coordinates, node)),
        )
    };
    Ok(on_surface.map(with_distance).collect())
}
