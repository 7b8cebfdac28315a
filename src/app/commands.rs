//! Everything that a menu, a shortcut or a button can ask for, carried out in one place.

use super::files::{Prompt, Purpose};
use super::history::Direction;
use super::theme::Theme;
use super::{App, Dialog, export, import, theme};
use crate::export::Keep;
use crate::scene::{Camera, Tab};
use eframe::egui::{self, Key, KeyboardShortcut, Modifiers};
use std::path::PathBuf;

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Command {
    /// Ask for a path with the system's dialog.
    Browse(Purpose),
    /// Ask for it in a text field.
    TypePath(Purpose),
    UsePath(Purpose, PathBuf),
    Import,
    ExportFigure,
    CopyFigure,
    Undo,
    Redo,
    Show(Tab),
    ResetView,
    /// Look along an axis: its name, and the camera's angles.
    LookFrom(&'static str, [f32; 2]),
    ToggleOrthographic,
    Replay,
    SetTheme(Theme),
    Cancel,
    Help,
    Quit,
}

pub(super) const AXIS_VIEWS: [Command; 3] = [
    Command::LookFrom("Front", [0.0, 0.0]),
    Command::LookFrom("Side", [90.0, 0.0]),
    Command::LookFrom("Top", [0.0, 90.0]),
];

impl Command {
    /// Those with more modifiers come first, since a shortcut also matches with Shift held.
    pub(super) fn shortcuts() -> Vec<(Self, KeyboardShortcut)> {
        let (plain, command, shifted) = (
            Modifiers::NONE,
            Modifiers::COMMAND,
            Modifiers::COMMAND | Modifiers::SHIFT,
        );
        let [front, side, top] = AXIS_VIEWS;
        let all = [
            (Self::Browse(Purpose::OpenFolder), shifted, Key::O),
            (
                Self::Browse(Purpose::Results(Keep::Results)),
                shifted,
                Key::E,
            ),
            (Self::Redo, shifted, Key::Z),
            (Self::Browse(Purpose::Open), command, Key::O),
            (Self::TypePath(Purpose::Open), command, Key::L),
            (Self::Import, command, Key::I),
            (Self::Browse(Purpose::SaveScene), command, Key::S),
            (Self::ExportFigure, command, Key::E),
            (Self::CopyFigure, command, Key::C),
            (Self::Undo, command, Key::Z),
            (Self::Redo, command, Key::Y),
            (Self::Show(Tab::Compare), command, Key::Num1),
            (Self::Show(Tab::Depth), command, Key::Num2),
            (Self::Show(Tab::Classify), command, Key::Num3),
            (Self::Show(Tab::Studies), command, Key::Num4),
            (Self::ResetView, plain, Key::F),
            (front, plain, Key::Num1),
            (side, plain, Key::Num3),
            (top, plain, Key::Num7),
            (Self::ToggleOrthographic, plain, Key::Num5),
            (Self::Replay, plain, Key::P),
            (Self::Cancel, plain, Key::Escape),
            (Self::Help, plain, Key::F1),
            (Self::Quit, command, Key::Q),
        ];
        all.into_iter()
            .map(|(command, modifiers, key)| (command, KeyboardShortcut::new(modifiers, key)))
            .collect()
    }

    pub(super) fn label(&self) -> String {
        match self {
            Self::Browse(purpose) => return format!("{}…", purpose.title()),
            Self::UsePath(_, path) => {
                return path
                    .file_name()
                    .unwrap_or_default()
                    .to_string_lossy()
                    .into_owned();
            }
            Self::Show(tab) => return format!("{tab:?}"),
            Self::SetTheme(theme) => return format!("{theme:?}"),
            Self::LookFrom(name, _) => return format!("{name} view"),
            Self::TypePath(_) => "Open a typed path…",
            Self::Import => "Columns and import…",
            Self::ExportFigure => "Export figure…",
            Self::CopyFigure => "Copy figure",
            Self::Undo => "Undo",
            Self::Redo => "Redo",
            Self::ResetView => "Reset view",
            Self::ToggleOrthographic => "Orthographic",
            Self::Replay => "Replay the fronts",
            Self::Cancel => "Cancel the running work",
            Self::Help => "Mouse and keys",
            Self::Quit => "Quit",
        }
        .to_owned()
    }
}

impl App {
    pub(super) fn take_shortcuts_and_drops(&mut self, context: &egui::Context) {
        let dropped = context.input(|input| {
            input
                .raw
                .dropped_files
                .first()
                .map(|file| file.path().to_owned())
        });
        self.commands
            .extend(dropped.map(|path| Command::UsePath(Purpose::Open, path)));
        if self.dialog.is_some() || context.text_edit_focused() || egui::Popup::is_any_open(context)
        {
            return;
        }
        context.input_mut(|input| {
            self.commands.extend(
                Command::shortcuts()
                    .into_iter()
                    .filter(|(_, shortcut)| input.consume_shortcut(shortcut))
                    .map(|pressed| pressed.0),
            );
            // The platform turns the copy keys into an event of their own.
            self.commands.extend(
                (input.events.contains(&egui::Event::Copy)
                    && !self.commands.contains(&Command::CopyFigure))
                .then_some(Command::CopyFigure),
            );
        });
    }

    pub(super) fn execute(&mut self, command: Command, context: &egui::Context) {
        let (session, camera) = (&mut self.session, |camera: Camera| Camera {
            orthographic: camera.orthographic,
            ..Camera::default()
        });
        context.request_repaint();
        match command {
            Command::Browse(purpose) => self.files.browse(purpose, session, context),
            Command::TypePath(Purpose::FigureName) => {
                session.message =
                    Some("No file dialog is available here; type the name instead".to_owned())
            }
            Command::TypePath(purpose) => {
                self.dialog = Some(Dialog::Path(Prompt::new(
                    purpose,
                    self.files.suggestion(purpose, session),
                )))
            }
            Command::UsePath(Purpose::FigureName, path) => {
                if let Some(Dialog::Export(export)) = &mut self.dialog {
                    export.set_path(&path);
                }
            }
            Command::UsePath(purpose, path) => self.files.use_path(purpose, path, session, context),
            Command::Import => self.dialog = Some(Dialog::Import(import::Import::new(session))),
            Command::ExportFigure => {
                self.dialog = Some(Dialog::Export(export::Export::new(
                    self.files.suggestion(Purpose::Figure, session),
                )))
            }
            Command::CopyFigure => self.files.copy_figure(session, context),
            Command::Undo => session.step(Direction::Undo),
            Command::Redo => session.step(Direction::Redo),
            Command::Show(tab) if tab == session.scene.tab => {}
            Command::Show(tab) => {
                (
                    session.scene.tab,
                    session.scene.display.grid,
                    session.scene.figure.titles,
                ) = (tab, None, Vec::new())
            }
            Command::ResetView => session.scene.camera = camera(session.scene.camera),
            Command::LookFrom(_, angles) => {
                session.scene.camera = Camera {
                    angles: Some(angles),
                    ..camera(session.scene.camera)
                }
            }
            Command::ToggleOrthographic => session.scene.camera.orthographic ^= true,
            Command::Replay => self.viewport.toggle_replay(),
            Command::SetTheme(chosen) => {
                theme::choose(context, chosen);
                self.store.set_theme(chosen);
            }
            Command::Cancel if session.running.is_some() || self.files.writing.is_some() => {
                session.cancel();
                self.files.cancel();
            }
            Command::Cancel => (session.scene.picked, session.error) = (None, None),
            Command::Help => self.dialog = Some(Dialog::Help),
            Command::Quit => context.send_viewport_cmd(egui::ViewportCommand::Close),
        }
    }
}
