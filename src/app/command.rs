//! Everything that a menu, a shortcut or a button can ask for.

use super::history::Direction;
use super::purpose::Purpose;
use super::theme::Theme;
use crate::Error;
use crate::scene::Tab;
use std::path::PathBuf;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Command {
    /// Ask for a path with the system's dialog.
    Browse(Purpose),
    /// Ask for it in a text field.
    TypePath(Purpose),
    UsePath(Purpose, PathBuf),
    Import,
    ExportFigure,
    CopyFigure,
    Step(Direction),
    Show(Tab),
    ResetView,
    LookFrom(AxisView),
    ToggleOrthographic,
    Replay,
    Unroll,
    Toggle(Fold),
    ToggleFullScreen,
    SetTheme(Theme),
    ToggleKeptColumns,
    /// Show why an edit was not made.
    Refuse(Error),
    Cancel,
    Help,
    /// Say how to get a pretrained network's features.
    ExplainFeatures,
    /// Asks first, if work would be lost.
    Quit,
    QuitAtOnce,
}

/// A part of the window that can be shown or folded away.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Fold {
    Controls,
    Display,
    Plots,
    /// All but the picture and its sliders.
    Talk,
}

/// A look along an axis.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum AxisView {
    Front,
    Side,
    Top,
}
