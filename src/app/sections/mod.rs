//! The sections of the side panels that several tabs share. None of them asks which tab is open:
//! a tab passes in what it wants.

pub(crate) mod colouring;
pub(crate) mod cropping;
pub(crate) mod data;
pub(crate) mod dials;
pub(crate) mod display;
pub(crate) mod graph;
mod measure_details;
pub(crate) mod measurements;
pub(crate) mod more_settings;
pub(crate) mod necks;
mod pane_layout;
mod panel;
pub(crate) mod sources;
mod step_form;

pub(crate) use panel::{ControlsPanel, ResultsPanel};
