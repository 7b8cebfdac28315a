//! A text field for a path, which asks before a file is replaced.

use crate::app::command::Command;
use crate::app::purpose::Purpose;
use crate::app::widgets;
use eframe::egui::{self, Ui};
use std::path::{Path, PathBuf};

const WHAT_OPENS: &str =
    "The path of a file, a folder of images or a scene; or shape:NAME or preset:NAME";

pub(crate) struct PathPrompt {
    purpose: Purpose,
    text: String,
    wants_focus: bool,
    /// The user has been told that the file exists.
    pub(super) is_warned: bool,
}

impl PathPrompt {
    pub(crate) fn new(purpose: Purpose, suggestion: &Path) -> Self {
        Self {
            purpose,
            text: suggestion.to_string_lossy().into_owned(),
            wants_focus: true,
            is_warned: false,
        }
    }

    /// As a dialog of its own.
    pub(super) fn show(&mut self, ui: &mut Ui, commands: &mut Vec<Command>) {
        ui.set_width(520.0);
        widgets::dialog_title(ui, self.purpose.title());
        let output = self.purpose.output_name();
        ui.weak(match &output {
            Some(output) => format!("A name that ends in .{}", output.extensions.join(" or .")),
            None if self.purpose == Purpose::Open => WHAT_OPENS.to_owned(),
            None => "Type or paste its path".to_owned(),
        });
        let entered = self.field(ui, f32::INFINITY);
        let action = if output.is_some() { "Save" } else { "Open" };
        self.buttons(ui, action, entered, commands);
    }

    /// Returns whether Enter was pressed in it.
    pub(super) fn field(&mut self, ui: &mut Ui, width: f32) -> bool {
        let field = egui::TextEdit::singleline(&mut self.text)
            .desired_width(width)
            .margin(5);
        let response = ui.add(field).accessible_name("Path");
        if self.wants_focus && self.purpose != Purpose::Figure {
            response.request_focus();
        }
        self.wants_focus = false;
        if response.changed() {
            self.is_warned = false;
        }
        response.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter))
    }

    /// The dialog's last row. Closes the dialog once the path is taken.
    pub(super) fn buttons(
        &mut self,
        ui: &mut Ui,
        action: &str,
        entered: bool,
        commands: &mut Vec<Command>,
    ) {
        let clicked = if self.is_warned {
            widgets::dialog_buttons(ui, "Replace", Some("That file exists."))
        } else {
            widgets::dialog_buttons(ui, action, None)
        };
        if !(clicked || entered) || self.text.trim().is_empty() {
            return;
        }
        let path = self.path();
        if self.purpose.output_name().is_some() && path.exists() && !self.is_warned {
            self.is_warned = true;
            self.wants_focus = true;
        } else {
            commands.push(Command::UsePath(self.purpose, path));
            ui.close();
        }
    }

    /// A file to write gets the usual extension if it has none.
    pub(super) fn path(&self) -> PathBuf {
        let path = typed_path(&self.text);
        if let Some(output) = self.purpose.output_name()
            && path.extension().is_none()
        {
            return path.with_extension(output.extensions[0]);
        }
        path
    }
}

/// As a shell would read it: without quotes, and with `~` for the home folder.
fn typed_path(text: &str) -> PathBuf {
    let text = text.trim().trim_matches(['"', '\'']);
    if let Some(rest) = text.strip_prefix("~/")
        && let Some(home) = std::env::home_dir()
    {
        return home.join(rest);
    }
    text.strip_prefix("file://").unwrap_or(text).into()
}
