//! The window. Widgets edit the session's scene; a worker thread evaluates it.
//!
//! Start reading at `window`, which lays out a frame, and at `tabs`, which lists what differs from
//! tab to tab.

mod bindings;
mod command;
mod dialogs;
mod files;
mod folds;
mod headline;
mod history;
mod launch;
mod menus;
mod notices;
mod paint;
mod probe;
mod purpose;
mod readout;
#[cfg(test)]
mod released_settings;
mod search;
mod sections;
mod session;
mod side_panels;
mod status;
mod store;
mod suggestions;
mod system_fonts;
mod tabs;
mod taps;
mod task;
mod theme;
mod viewport;
mod widgets;
mod window;
mod wording;
mod worker;

pub(crate) use launch::run;
