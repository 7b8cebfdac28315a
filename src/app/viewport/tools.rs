//! What a click or a drag in a pane is for.

use crate::app::sections::cropping::can_crop;
use crate::app::tabs::TabSpec;
use crate::scene::{Scene, Tab};
use crate::view::Outcome;

#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(super) enum Tool {
    /// The tab's own, one point at a time.
    #[default]
    Edit,
    Girth,
    Area,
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
        if tab.tab == Tab::Measure
            && let Some(outcome) = outcome.filter(|outcome| !outcome.geometry.is_projected())
        {
            offered.extend((!outcome.geometry.is_flat).then_some((Self::Girth, "Girth")));
            offered.push((Self::Area, "Area"));
        }
        if edit_tool.on_lasso.is_some() {
            offered.push((Self::Lasso, "Lasso"));
        } else if outcome.is_some_and(|outcome| can_crop(&scene.data.input, outcome)) {
            offered.push((Self::Crop, "Crop"));
        }
        offered.push((Self::Pick, "Pick"));
        offered
    }

    pub(super) fn draws_outline(self) -> bool {
        matches!(self, Self::Lasso | Self::Crop | Self::Area)
    }

    pub(super) fn hint(self, tab: &TabSpec) -> &'static str {
        match (&tab.edit_tool, self) {
            (None, _) | (_, Self::Pick) => "Click a point to pick it",
            (Some(edit_tool), Self::Edit) => edit_tool.hint,
            (Some(_), Self::Girth) => "Click a limb, a trunk or a pipe. Drag its ring to slide it",
            (Some(_), Self::Area) => "Drag around a part; Ctrl draws a box",
            (Some(_), Self::Crop) => "Drag around what stays; Shift removes it, Ctrl draws a box",
            (Some(_), Self::Lasso) => "Drag around points. Shift adds sources, or removes labels",
        }
    }
}
