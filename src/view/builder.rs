//! The steps that the views of all tabs share: colour bars, panes, surfaces and framing.

use super::axis::round_step;
use super::legend::{NO_VALUE, explain_lines, explain_unreached};
use super::scale::Isolines;
use super::surface::z_of;
use super::{
    Framing, LegendEntry, PATH, Pane, Panel, Rgb, Scale, Surface, Symbol, Tag, View, own_colour,
};
use crate::cloud::Cloud;
use crate::evaluate::Geometry;
use crate::graph::Waypoint;
use crate::scene::{DrawAs, Parameter, Scene};
use crate::skin::Skin;
use rayon::prelude::*;
use std::sync::Arc;

/// The yaw and pitch from which a surface is first seen, in degrees.
const SURFACE_SIDE: [f32; 2] = [0.0, 24.0];
/// The least share of the automatic range that a colour bar covers.
const NARROWEST_RANGE: f64 = 0.001;
const FEWEST_POINTS_FOR_ISOLINES: usize = 2000;
/// The most steps between isolines that a colour bar spans.
const MOST_ISOLINE_STEPS: f64 = 30.0;
/// The most bands of whole values that it spans; beyond, a band takes several values.
const MOST_BANDS: f64 = 60.0;
const MOST_NAMES_ON_A_PATH: usize = 10;
/// Beyond this zoom, the points that a thinned skin lacks would be missed.
const CLOSEST_ZOOM_ON_THINNED_SKIN: f32 = 4.0;

/// What every pane of a scene is built from.
#[derive(Clone, Copy)]
pub(crate) struct ViewBuilder<'a> {
    pub(crate) scene: &'a Scene,
    pub(crate) cloud: &'a Cloud,
    pub(crate) geometry: &'a Geometry,
}

impl ViewBuilder<'_> {
    pub(super) fn picked(&self) -> Option<usize> {
        self.cloud.index_of_row(self.scene.picked?)
    }

    pub(super) fn is_grid_over(&self, parameter: Parameter) -> bool {
        self.scene
            .grid()
            .is_some_and(|grid| grid.parameter == parameter)
    }

    fn is_lifted(&self) -> bool {
        self.scene.display.surface
            && self.geometry.is_flat
            && !self.scene.unrolls()
            && !self.geometry.sheet().triangles.is_empty()
    }

    fn draws_points(&self) -> bool {
        self.geometry.skin.is_none() && !self.is_lifted()
    }

    /// On a few points, stripes would only darken some of them.
    pub(crate) fn can_show_isolines(&self) -> bool {
        !self.draws_points() || self.cloud.len() >= FEWEST_POINTS_FOR_ISOLINES
    }

    /// A colour bar over the user's part of the automatic range.
    pub(super) fn scale(&self, label: &str, [low, high]: [f64; 2]) -> Scale {
        let span = if high > low {
            high - low
        } else {
            low.abs().max(1.0)
        };
        let [start, end] = self.scene.display.range;
        let end = end.max(start + NARROWEST_RANGE);
        Scale {
            label: label.to_owned(),
            range: [low + start * span, low + end * span],
            map: self.scene.display.colour_map,
            isolines: None,
        }
    }

    /// Adds isolines, or bands where the values are whole, if the user wants them.
    pub(super) fn add_isolines(&self, scale: &mut Scale, are_whole: bool) {
        if self.scene.display.isolines && self.can_show_isolines() {
            scale.isolines = Some(self.isolines_for(scale, are_whole));
        }
    }

    pub(super) fn isolines_for(&self, scale: &Scale, are_whole: bool) -> Isolines {
        let [low, high] = scale.range;
        let step = if are_whole {
            round_step((high - low) / MOST_BANDS).max(1.0)
        } else {
            round_step((high - low) / MOST_ISOLINE_STEPS)
        };
        Isolines {
            step,
            are_band_borders: are_whole,
            are_stripes: self.draws_points(),
        }
    }

    pub(super) fn pane(&self, title: &str, shades: Vec<f32>, scale: Option<Scale>) -> Pane {
        Pane {
            title: title.to_owned(),
            remark: String::new(),
            is_good: None,
            positions: self.geometry.positions.clone(),
            shades: Arc::new(shades),
            scale,
            surface: self.geometry.skin.as_ref().map(|skin| self.surface(skin)),
            range_ends: Vec::new(),
            grey_means: NO_VALUE,
            lines: Vec::new(),
            curves: Vec::new(),
            fades_harmless_edges: false,
            markers: Vec::new(),
            tags: Vec::new(),
            ruler: None,
            flat: None,
        }
    }

    fn surface(&self, skin: &Arc<Skin>) -> Surface {
        let mut surface = Surface::new(skin.clone());
        if skin.is_thinned && self.scene.display.draw_as == DrawAs::Auto {
            surface.closest_zoom = CLOSEST_ZOOM_ON_THINNED_SKIN;
        }
        surface
    }

    /// A pane that shows a value for each point on a colour bar.
    pub(super) fn scaled_pane(
        &self,
        title: &str,
        values: impl Iterator<Item = f64>,
        scale: Scale,
    ) -> Pane {
        let shades = values.map(|value| scale.shade(value)).collect();
        self.pane(title, shades, Some(scale))
    }

    /// A pane in which each point has a colour of its own.
    pub(super) fn painted_pane(&self, title: &str, colours: impl Iterator<Item = Rgb>) -> Pane {
        self.pane(title, colours.map(own_colour).collect(), None)
    }

    /// Raises a flat cloud to `heights`, where 1 is the top, if the user asked for a surface.
    pub(super) fn lift(&self, pane: &mut Pane, heights: impl Iterator<Item = f64>) {
        if !self.is_lifted() {
            return;
        }
        let heights: Vec<f32> = heights.map(|height| height as f32).collect();
        let mut positions = self.geometry.positions.to_vec();
        for ([_, _, z], &height) in positions.iter_mut().zip(&heights) {
            *z = z_of(height);
        }
        let has_height = |point: u32| heights[point as usize].is_finite();
        let skin = self.geometry.sheet().raised(&positions, has_height);
        pane.surface = Some(Surface {
            is_raised: true,
            is_moved: true,
            ..Surface::new(Arc::new(skin))
        });
        pane.positions = Arc::new(positions);
    }

    /// Puts finished panes together: rings the picked point, completes the legend and frames them.
    pub(super) fn view(
        &self,
        mut panes: Vec<Pane>,
        columns: usize,
        mut legend: Vec<LegendEntry>,
    ) -> View {
        let picked = self.picked();
        if let Some(picked) = picked {
            for pane in &mut panes {
                pane.mark(picked, Symbol::Ring, PATH);
                self.name_the_path(pane);
            }
        }
        if let Some(first) = panes.first_mut() {
            first.ruler = self.ruler(first);
        }
        panes.par_iter_mut().for_each(Pane::tint_surface);
        let picked_name = picked.map(|point| self.cloud.called(point));
        explain_lines(&mut legend, &panes, picked_name);
        explain_unreached(&mut legend, &panes);
        View {
            framing: self.framing(&panes),
            panels: panes.into_iter().map(Panel::Cloud).collect(),
            columns,
            legend,
            ..View::default()
        }
    }

    /// Of a long path, the ends and some rows between.
    fn name_the_path(&self, pane: &mut Pane) {
        let paths = pane.lines.iter().filter(|line| line.colour == PATH);
        let mut points = Vec::from_iter(
            paths
                .flat_map(|path| &path.points)
                .map(Waypoint::main_corner),
        );
        points.dedup();
        let named = points.len().min(MOST_NAMES_ON_A_PATH);
        for step in 0..named {
            let point = points[step * (points.len() - 1) / (named - 1).max(1)];
            pane.tags.extend(Tag::name_of(point, self.cloud, pane));
        }
    }

    fn framing(&self, panes: &[Pane]) -> Framing {
        let mut framing = Framing {
            outline: Vec::new(),
            is_flat: self.geometry.is_flat,
            best_side: self.geometry.best_side,
            point_radius: self.geometry.point_radius,
        };
        if panes.iter().any(Pane::is_raised) {
            framing.is_flat = false;
            framing.best_side = SURFACE_SIDE;
            // Each surface has its own shape, and its peak must be in sight.
            for pane in panes {
                framing.outline.extend(self.outline_of(pane));
                if let Some(&peak) = pane.positions.iter().max_by(|a, b| a[2].total_cmp(&b[2])) {
                    framing.outline.push(peak);
                }
            }
        } else if let Some(pane) = panes.first() {
            framing.outline = self.outline_of(pane);
        }
        framing
    }

    fn outline_of(&self, pane: &Pane) -> Vec<[f32; 3]> {
        let points = &self.geometry.outline;
        points.iter().map(|&point| pane.positions[point]).collect()
    }
}
