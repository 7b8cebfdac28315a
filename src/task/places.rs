//! Places that are given by their coordinates, and the rim.

use super::cache::Stamped;
use super::footprint::{Footprint, Tally};
use super::stages::Stages;
use crate::analysis::{Located, Starts, locate, nearest_point, rim};
use crate::error::ensure;
use crate::graph::{EdgeRule, Waypoint};
use crate::solve::check_source;
use crate::words::{listed, significant};
use crate::{Result, Warning, WarningKind};

/// Where a route starts, turns or ends. A point's index, or an array of coordinates, converts to one.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Stop {
    /// This point.
    Point(usize),
    /// The nearest place of the surface to these two or three coordinates, as the file has them. It
    /// may lie inside a face, or between points.
    Place(Vec<f64>),
}

impl From<usize> for Stop {
    fn from(point: usize) -> Self {
        Self::Point(point)
    }
}

impl<const N: usize> From<[f64; N]> for Stop {
    fn from(place: [f64; N]) -> Self {
        Self::Place(place.to_vec())
    }
}

impl Footprint for Located {}

impl Footprint for Starts {
    fn add_to(&self, tally: &mut Tally) {
        self.points.add_to(tally);
    }
}

impl Stages<'_> {
    /// Where `stop` is on the surface, with a warning if it had to be moved far.
    pub(crate) fn waypoint(&self, stop: &Stop, warnings: &mut Vec<Warning>) -> Result<Waypoint> {
        let cloud = self.dataset.cloud();
        let place = match stop {
            Stop::Point(point) => {
                return check_source(*point, cloud.len()).map(|()| Waypoint::at(*point));
            }
            Stop::Place(place) => place,
        };
        let located = self.located(place)?;
        if let Some(moved) = located.moved {
            let unit = if cloud.frame.is_in_degrees {
                Some("m")
            } else {
                cloud.file_unit()
            };
            let fact = format!(
                "The place ({}) is {}{} from the surface, and was moved on to it",
                listed(place.iter().map(|&value| significant(value, 9))),
                significant(moved, 3),
                unit.map_or(String::new(), |unit| format!(" {unit}"))
            );
            warnings.push(WarningKind::FarPlace.says(fact));
        }
        Ok(located.at)
    }

    fn located(&self, place: &[f64]) -> Result<Stamped<Located>> {
        let cloud = self.dataset.cloud();
        ensure!(
            (2..=3).contains(&place.len()) && place.iter().all(|value| value.is_finite()),
            "a place must be two or three finite coordinates"
        );
        ensure!(
            self.has_coordinates(),
            "there are no coordinates, so there are no places; name a point"
        );
        self.cache
            .get("place", (self.graph_key(), place.to_vec()), || {
                if !self.measures_places() || cloud.dimensions() > 3 {
                    let at = Waypoint::at(nearest_point(cloud, place));
                    return Ok(Located { at, moved: None });
                }
                Ok(locate(cloud, &self.graph()?.built.graph, place))
            })
    }

    /// A mesh's boundary, whatever graph is solved on; or else the points whose neighbours lie to one side.
    pub(super) fn rim(&self) -> Result<Starts> {
        let cloud = self.dataset.cloud();
        if !cloud.faces().is_empty() && cloud.dimensions() <= 3 {
            let graph = &self.with_rule(EdgeRule::Surface).graph()?.built.graph;
            if let Some(mesh) = graph.mesh() {
                let mut is_on_it = vec![false; graph.len()];
                for node in mesh.boundary().flat_map(|side| mesh.ends(side)) {
                    is_on_it[node as usize] = true;
                }
                let strays = graph.strays();
                let is_source = |point: &usize| {
                    let node = graph.nearest_on_surface(graph.numbering().node(*point));
                    is_on_it[node as usize] && strays.binary_search(point).is_err()
                };
                let points = Vec::from_iter((0..graph.len()).filter(is_source));
                ensure!(
                    !points.is_empty(),
                    "this mesh is closed, so it has no rim; choose a source instead"
                );
                return Ok(Starts {
                    is_rim: true,
                    ..Starts::at(points)
                });
            }
        }
        rim(self.features()?.view(), &self.index()?.space, self.progress).map(Starts::at)
    }
}
