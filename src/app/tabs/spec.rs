//! What the window needs to know about a tab.

use super::point_value::PointValue;
use crate::app::sections::ControlsPanel;
use crate::app::sections::display::DisplayOptions;
use crate::graph::Waypoint;
use crate::scene::{Scene, Tab};
use crate::view::Outcome;
use eframe::egui::Ui;

pub(crate) struct TabSpec {
    pub(crate) tab: Tab,
    pub(crate) title: &'static str,
    /// The whole of the left panel.
    pub(crate) controls: fn(&mut Ui, &mut ControlsPanel<'_>),
    /// `None` for a tab without a Display section.
    pub(crate) display: Option<DisplayOptions>,
    /// False where the panes are not the scene's cloud, so that there are no points to pick.
    pub(crate) can_pick: bool,
    pub(crate) edit_tool: Option<EditTool>,
    /// What the tab's results say about one point.
    pub(crate) point_values: fn(&Outcome, usize) -> Vec<PointValue>,
}

/// How a click or a lasso edits the scene. The outcome is always this tab's, and of these points.
pub(crate) struct EditTool {
    /// On the tool bar's button.
    pub(crate) name: &'static str,
    pub(crate) hint: &'static str,
    pub(crate) on_click: fn(&mut Scene, &Outcome, &Click<'_>),
    /// Without one, a drag around points crops them.
    pub(crate) on_lasso: Option<fn(&mut Scene, &Outcome, Lasso)>,
}

pub(crate) struct Click<'a> {
    pub(crate) row: usize,
    /// Where the click was on a surface, if that is not at the row's point.
    pub(crate) coordinates: Option<Vec<f64>>,
    pub(crate) is_under_pointer: &'a dyn Fn(Waypoint) -> bool,
    /// Tells the rows under the pointer, of which a marked one is easier to hit than the very row.
    pub(crate) is_near: &'a dyn Fn(usize) -> bool,
    pub(crate) is_shifted: bool,
    pub(crate) active_class: usize,
}

pub(crate) struct Lasso {
    pub(crate) rows: Vec<usize>,
    pub(crate) is_shifted: bool,
    pub(crate) active_class: usize,
}
