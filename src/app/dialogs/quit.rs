//! The question before unsaved work is lost.

use crate::app::command::Command;
use crate::app::purpose::Purpose;
use crate::app::widgets::{dialog_title, primary_button};
use eframe::egui::{Align, Layout, Ui};

pub(super) fn show(ui: &mut Ui, work: &str, commands: &mut Vec<Command>) {
    ui.set_width(380.0);
    dialog_title(ui, "Save before you quit?");
    ui.label(format!("Your {work} are in no scene file yet."));
    ui.add_space(10.0);
    ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
        let buttons = [
            (
                primary_button(ui, "Save scene…"),
                Some(Command::Browse(Purpose::SaveAndQuit)),
            ),
            (ui.button("Cancel"), None),
            (ui.button("Quit without saving"), Some(Command::QuitAtOnce)),
        ];
        for (button, command) in buttons {
            if button.clicked() {
                commands.extend(command);
                ui.close();
            }
        }
    });
}
