//! How each command is offered: its label and its keys.

use super::command::{AxisView, Command, Fold};
use super::history::Direction;
use super::purpose::Purpose;
use super::tabs;
use crate::export::Keep;
use eframe::egui::{self, Key, KeyboardShortcut, Modifiers};

/// With Ctrl or Cmd, these go to the tabs from left to right.
const TAB_KEYS: [Key; tabs::ALL.len()] = [
    Key::Num1,
    Key::Num2,
    Key::Num3,
    Key::Num4,
    Key::Num5,
    Key::Num6,
];

pub(crate) type Shortcut = (KeyboardShortcut, Command);

/// Those with more modifiers come first, since a shortcut also matches with Shift held.
pub(crate) fn shortcuts() -> Vec<Shortcut> {
    let shortcut = |modifiers, key, command| (KeyboardShortcut::new(modifiers, key), command);
    let plain = |key, command| shortcut(Modifiers::NONE, key, command);
    let ctrl = |key, command| shortcut(Modifiers::COMMAND, key, command);
    let ctrl_shift = |key, command| shortcut(Modifiers::COMMAND | Modifiers::SHIFT, key, command);

    let mut all = vec![
        ctrl_shift(Key::O, Command::Browse(Purpose::OpenFolder)),
        ctrl_shift(Key::E, Command::Browse(Purpose::Results(Keep::Results))),
        ctrl_shift(Key::Z, Command::Step(Direction::Redo)),
        ctrl(Key::O, Command::Browse(Purpose::Open)),
        ctrl(Key::L, Command::TypePath(Purpose::Open)),
        ctrl(Key::I, Command::Import),
        ctrl(Key::S, Command::Browse(Purpose::SaveScene)),
        ctrl(Key::E, Command::ExportFigure),
        ctrl(Key::C, Command::CopyFigure),
        ctrl(Key::Z, Command::Step(Direction::Undo)),
        ctrl(Key::Y, Command::Step(Direction::Redo)),
    ];
    for (spec, key) in tabs::ALL.iter().zip(TAB_KEYS) {
        all.push(ctrl(key, Command::Show(spec.tab)));
    }
    all.extend([
        plain(Key::F, Command::ResetView),
        plain(Key::Num1, Command::LookFrom(AxisView::Front)),
        plain(Key::Num3, Command::LookFrom(AxisView::Side)),
        plain(Key::Num7, Command::LookFrom(AxisView::Top)),
        plain(Key::Num5, Command::ToggleOrthographic),
        plain(Key::P, Command::Replay),
        plain(Key::U, Command::Unroll),
        plain(Key::C, Command::Toggle(Fold::Controls)),
        plain(Key::D, Command::Toggle(Fold::Display)),
        plain(Key::G, Command::Toggle(Fold::Plots)),
        plain(Key::T, Command::Toggle(Fold::Talk)),
        plain(Key::F11, Command::ToggleFullScreen),
        plain(Key::Escape, Command::Cancel),
        plain(Key::F1, Command::Help),
        ctrl(Key::Q, Command::Quit),
    ]);
    all
}

/// Adds the commands whose keys were pressed in this frame.
pub(crate) fn take_pressed(input: &mut egui::InputState, commands: &mut Vec<Command>) {
    for (keys, command) in shortcuts() {
        if input.consume_shortcut(&keys) {
            commands.push(command);
        }
    }
    // The platform turns the copy keys into an event of their own.
    if input.events.contains(&egui::Event::Copy) && !commands.contains(&Command::CopyFigure) {
        commands.push(Command::CopyFigure);
    }
}

/// The command's first shortcut as the platform spells it, or nothing.
pub(crate) fn shortcut_text(context: &egui::Context, command: &Command) -> String {
    let first = shortcuts().into_iter().find(|(_, bound)| bound == command);
    first.map_or_else(String::new, |(keys, _)| context.format_shortcut(&keys))
}

pub(crate) fn label(command: &Command) -> String {
    match command {
        Command::Browse(purpose) => format!("{}…", purpose.title()),
        Command::TypePath(_) => "Open a typed path…".into(),
        Command::UsePath(_, path) => path.file_name().unwrap_or_default().display().to_string(),
        Command::Import => "Columns and import…".into(),
        Command::ExportFigure => "Export figure…".into(),
        Command::CopyFigure => "Copy figure".into(),
        Command::Step(direction) => format!("{direction:?}"),
        Command::ToggleKeptColumns => "Keep the file's columns in results".into(),
        Command::Refuse(error) => error.to_string(),
        Command::Show(tab) => tabs::spec(*tab).title.into(),
        Command::ResetView => "Reset view".into(),
        Command::LookFrom(side) => format!("{side:?} view"),
        Command::ToggleOrthographic => "Orthographic".into(),
        Command::Replay => "Replay the fronts".into(),
        Command::Unroll => "Unroll, or roll up again".into(),
        Command::SetTheme(theme) => format!("{theme:?}"),
        Command::Cancel => "Cancel the running work".into(),
        Command::Help => "Mouse and keys".into(),
        Command::ExplainFeatures => "Features from a pretrained network…".into(),
        Command::Toggle(Fold::Talk) => "Only the picture, for a talk".into(),
        Command::Toggle(fold) => format!("{fold:?}"),
        Command::ToggleFullScreen => "Full screen".into(),
        Command::Quit | Command::QuitAtOnce => "Quit".into(),
    }
}
