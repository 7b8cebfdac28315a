//! What a click or a drag in a pane is for.

use crate::app::sections::cropping::can_crop;
use crate::app::tabs::TabSpec;
use crate::scene::{Measurement, Scene};
use crate::view::Outcome;

#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(super) enum Tool {
    /// The tab's own, one point at a time.
    #[default]
    Edit,
    Measure,
    Crop,
    Pick,
    Lasso,
}

impl Tool {
    /// With their names; none for a tab that can only pick.
    pub(super) fn offered(
        tab: &TabSpec,
        scene: &Scene,
        outcome: Option<&Outcome>,
    ) -> Vec<(Self, &'static str)> {
        let Some(edit_tool) = &tab.edit_tool else {
            return Vec::new();
        };
        let mut offered = vec![(Self::Edit, edit_tool.name)];
        if let Some(outcome) = outcome.filter(|_| edit_tool.has_scan_tools) {
            if !outcome.geometry.is_projected {
                offered.push((Self::Measure, "Measure"));
            }
            let is_raised = outcome.view.panes().any(|pane| pane.is_raised());
            if can_crop(&scene.data.input, outcome) && !is_raised {
                offered.push((Self::Crop, "Crop"));
            }
        }
        offered.extend([(Self::Pick, "Pick"), (Self::Lasso, "Lasso")]);
        offered
    }

    pub(super) fn draws_outline(self) -> bool {
        matches!(self, Self::Lasso | Self::Crop)
    }

    pub(super) fn hint(self, tab: &TabSpec) -> &'static str {
        match (&tab.edit_tool, self) {
            (None, _) | (_, Self::Pick) => "Click a point to pick it",
            (Some(edit_tool), Self::Edit) => edit_tool.hint,
            (Some(_), Self::Measure) => "Click two places; Shift-click goes on to a further one",
            (Some(_), Self::Crop) => "Drag around what stays; Shift removes it, Ctrl draws a box",
            (Some(_), Self::Lasso) => {
                "Drag around points; with Shift, add to the sources or remove labels"
            }
        }
    }
}

/// A click ends the measurement that is begun, or with Shift extends the last; or else begins one.
pub(super) fn click_to_measure(
    measurements: &mut Vec<Measurement>,
    row: usize,
    place: Option<Vec<f64>>,
    is_shifted: bool,
) {
    match measurements.last_mut() {
        Some(last) if last.rows.len() < 2 || is_shifted => last.go_on_to(row, place),
        _ => {
            let begun = Measurement::after(measurements, Vec::new());
            measurements.push_mut(begun).go_on_to(row, place);
        }
    }
}
