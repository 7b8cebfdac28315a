//! One picture of the cloud.

use super::tints::tints;
use super::{Contours, PATH, Rgb, Scale, Surface, own_colour};
use crate::cloud::Cloud;
use crate::graph::Waypoint;
use crate::skin::Skin;
use crate::words::shortened;
use glam::{Vec2, Vec3};
use std::sync::Arc;

/// More lines than this hide the cloud.
const MOST_EDGES_DRAWN: usize = 2000;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Symbol {
    Dot,
    Ring,
    Star,
    Square,
    Triangle,
    Diamond,
    /// A thin circle in the colour of text, which leaves the point's own to be seen.
    Circled,
    /// A thin line, in a legend.
    Edge,
    /// An edge with a larger dot at its second end.
    ShortCut,
    /// A thick, outlined line, in a legend.
    Path,
    /// The same in dashes.
    Dashes,
    /// Nothing, for a line of a legend that is only words.
    Blank,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Marker {
    pub(crate) at: Waypoint,
    pub(crate) symbol: Symbol,
    pub(crate) colour: Rgb,
    /// It is moved aside, on a leader, rather than be covered by another such. For a source or a
    /// median, which no other may hide.
    pub(crate) keeps_clear: bool,
}

/// The largest value of a solution, to be pointed out on the colour bar.
#[derive(Debug, Clone)]
pub(crate) struct RangeEnd {
    pub(crate) value: f64,
    /// Such as "with wrong edges".
    pub(crate) name: String,
    /// Tells it from another of that name, on a bar that two methods share.
    pub(crate) method: &'static str,
}

#[derive(Debug, Clone)]
pub(crate) struct Line {
    pub(crate) points: Vec<Waypoint>,
    /// [`Symbol::Edge`], [`Symbol::ShortCut`] or [`Symbol::Path`].
    pub(crate) symbol: Symbol,
    pub(crate) colour: Rgb,
}

/// A path that need not run between the points.
#[derive(Debug, Clone)]
pub(crate) struct Curve {
    pub(crate) positions: Vec<[f32; 3]>,
    pub(crate) colour: Rgb,
    pub(crate) is_dashed: bool,
}

/// A line or two of text, tied to a place.
#[derive(Debug, Clone)]
pub(crate) struct Tag {
    pub(crate) at: [f32; 3],
    pub(crate) text: String,
    /// Empty for a row's name.
    pub(crate) detail: String,
}

impl Tag {
    /// `None` if the point has no name.
    pub(crate) fn name_of(point: usize, cloud: &Cloud, pane: &Pane) -> Option<Self> {
        const LONGEST: usize = 22;
        Some(Self {
            at: pane.positions[point],
            text: shortened(&cloud.name_of(point)?, LONGEST),
            detail: String::new(),
        })
    }
}

/// What a scale bar and an axis marker need.
#[derive(Debug, Clone)]
pub(crate) struct Ruler {
    /// In the unit. `None` where lengths in the picture mean nothing.
    pub(crate) cloud_radius: Option<f64>,
    pub(crate) unit: Option<String>,
    /// The axes by name, as directions among the positions; zero if the cloud is flat there.
    pub(crate) axes: Vec<(String, Vec3)>,
}

/// A pane's other end. Its places are in the radii of the largest map, so all are to one scale.
pub(super) struct Flat {
    pub(super) places: Vec<Vec2>,
    /// Some of the points, with the extremes of the cloud and of the map.
    pub(super) outline: Vec<usize>,
    /// Without the triangles that tear. `None` if it is drawn as points.
    pub(super) skin: Option<Skin>,
    /// For each of the pane's tags, the point that it moves with.
    pub(super) tagged: Vec<usize>,
    pub(super) point_radius: f32,
    pub(super) ruler: Option<Ruler>,
}

#[derive(Clone)]
pub(crate) struct Pane {
    pub(crate) title: String,
    /// The pane's finding, such as "changed 73%".
    pub(crate) remark: String,
    /// Whether the finding is good news, where it is either.
    pub(crate) is_good: Option<bool>,
    pub(crate) positions: Arc<Vec<[f32; 3]>>,
    /// See [`super::colours`].
    pub(crate) shades: Arc<Vec<f32>>,
    pub(crate) scale: Option<Scale>,
    pub(crate) range_ends: Vec<RangeEnd>,
    /// What a grey point stands for.
    pub(super) grey_means: &'static str,
    /// Drawn in place of the points.
    pub(crate) surface: Option<Surface>,
    pub(crate) lines: Vec<Line>,
    pub(crate) curves: Vec<Curve>,
    /// Wrong edges that are no short cut here are drawn faintly, since some are one for Dijkstra.
    pub(crate) fades_harmless_edges: bool,
    pub(crate) markers: Vec<Marker>,
    pub(crate) tags: Vec<Tag>,
    pub(crate) ruler: Option<Ruler>,
    /// If it can be unrolled.
    pub(super) flat: Option<Arc<Flat>>,
}

impl Pane {
    /// The colour bar's colours; none without a bar.
    pub(crate) fn palette(&self) -> Vec<Rgb> {
        self.scale.as_ref().map(Scale::palette).unwrap_or_default()
    }

    pub(crate) fn contours(&self) -> Option<Contours> {
        self.scale.as_ref()?.contours()
    }

    pub(crate) fn has_overlay(&self) -> bool {
        !self.lines.is_empty() || !self.curves.is_empty() || !self.markers.is_empty()
    }

    pub(crate) fn is_raised(&self) -> bool {
        self.surface
            .as_ref()
            .is_some_and(|surface| surface.is_raised)
    }

    pub(crate) fn position_of(&self, waypoint: Waypoint) -> [f32; 3] {
        let position = |point: usize| Vec3::from(self.positions[point]).as_dvec3();
        waypoint.blend(position).as_vec3().into()
    }

    /// Its curves, and those of its lines that are paths.
    pub(crate) fn paths(&self) -> Vec<Curve> {
        let of_line = |line: &Line| Curve {
            positions: line.points.iter().map(|&at| self.position_of(at)).collect(),
            colour: line.colour,
            is_dashed: false,
        };
        let paths = self.lines.iter().filter(|line| line.symbol == Symbol::Path);
        self.curves
            .iter()
            .cloned()
            .chain(paths.map(of_line))
            .collect()
    }

    pub(super) fn mark(
        &mut self,
        at: impl Into<Waypoint>,
        symbol: Symbol,
        colour: Rgb,
    ) -> &mut Marker {
        self.markers.push_mut(Marker {
            at: at.into(),
            symbol,
            colour,
            keeps_clear: false,
        })
    }

    pub(super) fn draw_edges(
        &mut self,
        edges: impl IntoIterator<Item = [usize; 2]>,
        symbol: Symbol,
        colour: Rgb,
    ) {
        for ends in edges.into_iter().take(MOST_EDGES_DRAWN) {
            self.lines.push(Line {
                points: ends.map(Waypoint::at).to_vec(),
                symbol,
                colour,
            });
        }
    }

    pub(super) fn draw_path(&mut self, points: Vec<Waypoint>) {
        if points.len() > 1 {
            self.lines.push(Line {
                points,
                symbol: Symbol::Path,
                colour: PATH,
            });
        }
    }

    /// To be called once the shades are final.
    pub(super) fn tint_surface(&mut self) {
        let contours = self.contours();
        if let Some(surface) = &mut self.surface {
            surface.tints = Arc::new(tints(
                &surface.skin,
                &self.shades,
                &surface.inner_shades,
                contours,
            ));
        }
    }

    /// Gives these points a colour of their own.
    pub(super) fn paint(&mut self, points: impl IntoIterator<Item = usize>, colour: Rgb) {
        let shades = Arc::make_mut(&mut self.shades);
        for point in points {
            shades[point] = own_colour(colour);
        }
    }
}
