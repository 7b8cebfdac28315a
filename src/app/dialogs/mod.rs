//! The modal dialogs.

mod column_table;
mod export;
mod features;
mod figure_options;
mod figure_preview;
mod help;
mod import;
mod path_prompt;
mod quit;
mod reading_options;

pub(crate) use export::ExportDialog;
pub(crate) use import::ImportDialog;
pub(crate) use path_prompt::PathPrompt;

use super::command::Command;
use super::session::Session;
use eframe::egui::{self, Frame, Id, Modal};

pub(crate) enum Dialog {
    Path(PathPrompt),
    Import(Box<ImportDialog>),
    Export(Box<ExportDialog>),
    Help,
    Features,
    /// With what would be lost.
    Quit(String),
}

impl Dialog {
    /// Returns whether it stays open.
    pub(crate) fn show(
        &mut self,
        context: &egui::Context,
        session: &mut Session,
        commands: &mut Vec<Command>,
    ) -> bool {
        let id = Id::unique(std::mem::discriminant(self));
        let frame = Frame::window(&context.global_style()).inner_margin(18);
        let modal = Modal::new(id).frame(frame).show(context, |ui| match self {
            Self::Path(prompt) => prompt.show(ui, commands),
            Self::Import(import) => import.show(ui, session),
            Self::Export(export) => export.show(ui, session, commands),
            Self::Features => features::show(ui, &session.scene, commands),
            Self::Help => help::show(ui),
            Self::Quit(work) => quit::show(ui, work, commands),
        });
        !modal.should_close()
    }
}
