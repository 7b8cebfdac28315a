//! Where something in a pane is drawn, and whether the cloud hides it.

use crate::figure::ink::Rect;
use crate::render::{DepthMap, Projector, shown_surface};
use crate::view::Pane;
use glam::{Vec2, Vec3};

/// In the cloud's radii. A point may lie this far under the drawn surface, by noise, and so may a
/// path, by cutting corners.
const LEEWAY_ON_SURFACE: f32 = 0.04;
/// What lies among points is meant to be seen, unless much is in front of it.
const LEEWAY_AMONG_POINTS: f32 = 0.25;
/// An edge is hidden as soon as it goes under a surface, but is followed a little way into points.
const EDGE_LEEWAY_ON_SURFACE: f32 = 0.008;
const EDGE_LEEWAY_AMONG_POINTS: f32 = 0.12;
/// A line is tested this often, in the pane's units, and at most so many times between two points.
const TEST_SPACING: f32 = 1.5;
const MOST_TESTS: f32 = 256.0;
/// For all lines of a pane together.
const TEST_BUDGET: f32 = 40_000.0;
/// Markers shrink in a pane whose shorter side is less than this, down to a limit.
const SIDE_FOR_FULL_MARKERS: f32 = 300.0;
const SMALLEST_MARKER: f32 = 0.7;

pub(super) struct Sight<'a> {
    pub(super) pane: &'a Pane,
    pub(super) projector: &'a Projector,
    pub(super) depths: &'a DepthMap,
    pub(super) area: Rect,
}

#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub(super) place: Vec2,
    pub(super) is_hidden: bool,
}

/// A stretch of a line that is all in sight, or all hidden.
pub(super) struct Run {
    pub(super) places: Vec<Vec2>,
    pub(super) is_hidden: bool,
}

impl Sight<'_> {
    pub(super) fn shows_surface(&self) -> bool {
        shown_surface(self.pane, self.projector).is_some()
    }

    pub(super) fn marker_size(&self) -> f32 {
        (self.area.size().min_element() / SIDE_FOR_FULL_MARKERS).clamp(SMALLEST_MARKER, 1.0)
    }

    /// `None` behind the eye.
    pub(super) fn spot(&self, position: [f32; 3]) -> Option<Spot> {
        self.spot_with(position, self.leeway(false))
    }

    /// How far behind the drawn cloud something may be, and still be in sight.
    fn leeway(&self, is_edge: bool) -> f32 {
        match (is_edge, self.shows_surface()) {
            (false, true) => LEEWAY_ON_SURFACE,
            (false, false) => LEEWAY_AMONG_POINTS,
            (true, true) => EDGE_LEEWAY_ON_SURFACE,
            (true, false) => EDGE_LEEWAY_AMONG_POINTS,
        }
    }

    fn spot_with(&self, position: [f32; 3], leeway: f32) -> Option<Spot> {
        let point = self.projector.pane_from_world(position)?;
        Some(Spot {
            place: self.area.min + point.place,
            is_hidden: self.depths.depth_of(&point, self.projector.size) > leeway,
        })
    }

    pub(super) fn runs(&self, positions: &[[f32; 3]], is_edge: bool) -> Vec<Run> {
        let leeway = self.leeway(is_edge);
        let most_tests = (TEST_BUDGET / self.pane.lines.len() as f32).min(MOST_TESTS);
        let mut runs: Vec<Run> = Vec::new();
        for step in positions.array_windows() {
            let [from, to] = step.map(Vec3::from);
            let length = from.distance(to) * self.projector.scale;
            let tests = (length / TEST_SPACING).clamp(1.0, most_tests) as usize;
            for test in usize::from(!runs.is_empty())..=tests {
                let position = from.lerp(to, test as f32 / tests as f32);
                if let Some(spot) = self.spot_with(position.into(), leeway) {
                    extend(&mut runs, spot, test == tests);
                }
            }
        }
        runs
    }
}

/// A run keeps only its ends and its corners.
fn extend(runs: &mut Vec<Run>, spot: Spot, is_corner: bool) {
    let continues = runs
        .last()
        .is_some_and(|run| run.is_hidden == spot.is_hidden);
    if let Some(run) = runs.last_mut()
        && (is_corner || !continues)
    {
        run.places.push(spot.place);
    }
    if !continues {
        runs.push(Run {
            places: vec![spot.place],
            is_hidden: spot.is_hidden,
        });
    }
}
