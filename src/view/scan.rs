//! What a scan adds to a picture: its own look before anything is solved, and a scale.

use super::column_plots::histogram_of;
use super::pane::Ruler;
use super::{Pane, View, ViewBuilder};
use crate::scene::Colouring;
use crate::words::shortened;
use glam::DVec3;

const LONGEST_TITLE: usize = 60;
const LONGEST_NAME: usize = 24;

impl ViewBuilder<'_> {
    pub(super) fn unit(&self) -> Option<&str> {
        self.scene.data.unit_of(self.cloud)
    }

    /// One pane, and a histogram of the column that it is coloured by, or else of its heights.
    pub(super) fn unsolved(&self) -> View {
        let title = shortened(&self.scene.data.input.title(), LONGEST_TITLE);
        let mut legend = Vec::new();
        let pane = self
            .input_pane(&title, &mut legend)
            .or_else(|| self.pane_by(&self.own_colouring(), &title, &mut legend))
            .unwrap_or_else(|| self.plain_pane(&title));
        let column = match &self.scene.display.colouring {
            Colouring::Field(name) => self.cloud.column(name),
            _ => None,
        };
        let histogram = match column
            .as_ref()
            .and_then(|column| Some((column.name(), column.numbers()?)))
        {
            Some((name, numbers)) => histogram_of(name, numbers),
            None => {
                let (label, heights) = self.heights();
                histogram_of(&label, &heights)
            }
        };
        View {
            plots: vec![histogram],
            ..self.view(vec![pane], 1, legend)
        }
    }

    pub(crate) fn has_a_scale(&self) -> bool {
        let is_of_places =
            !self.geometry.is_projected() && !self.scene.standardises_the_map(self.cloud);
        is_of_places && (self.cloud.frame.is_scan || self.unit().is_some())
    }

    /// `None` where the axes have no names and lengths mean nothing, or the user wants neither.
    pub(super) fn ruler(&self, pane: &Pane) -> Option<Ruler> {
        let geometry = self.geometry;
        let names = match &geometry.axis_names[..] {
            _ if !self.scene.display.scale_bar || pane.is_raised() => return None,
            [] if !self.has_a_scale() => return None,
            [] if self.cloud.frame.is_in_degrees => vec!["E", "N", "up"],
            [] => vec!["x", "y", "z"],
            names => names.iter().map(String::as_str).collect(),
        };
        let axis = |(name, axis): (&str, DVec3)| {
            let direction = (geometry.turn * axis).normalize_or_zero();
            (shortened(name, LONGEST_NAME), direction.as_vec3())
        };
        Some(Ruler {
            cloud_radius: self.has_a_scale().then_some(geometry.radius),
            unit: self.unit().map(str::to_owned),
            axes: names.into_iter().zip(DVec3::AXES).map(axis).collect(),
        })
    }
}
