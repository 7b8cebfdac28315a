//! The top bar: menus, tabs and presets.

use super::commands::{AXIS_VIEWS, Command};
use super::files::Purpose;
use super::history::Direction;
use super::session::Session;
use super::store::Store;
use super::theme::Theme;
use super::widgets;
use crate::export::Keep;
use crate::scene::{Tab, presets};
use eframe::egui::{self, Align, Button, Layout, Ui};

const TABS: [(Tab, &str); 4] = [
    (Tab::Compare, "Compare"),
    (Tab::Depth, "Depth"),
    (Tab::Classify, "Classify"),
    (Tab::Studies, "Studies"),
];

pub(super) fn show(ui: &mut Ui, session: &mut Session, store: &Store, commands: &mut Vec<Command>) {
    let whole = ui.available_rect_before_wrap();
    let bar = ui.horizontal(|ui| {
        ui.set_min_height(28.0);
        ui.scope(|ui| {
            ui.visuals_mut().widgets.inactive.weak_bg_fill = egui::Color32::TRANSPARENT;
            ui.spacing_mut().item_spacing.x = 0.0;
            menus(ui, session, store, commands);
        });
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            commands.extend(
                widgets::primary_button(ui, "Export figure…")
                    .clicked()
                    .then_some(Command::ExportFigure),
            );
            ui.menu_button("Presets ▾", |ui| preset_list(ui, session));
        });
    });
    let middle = egui::Rect::from_center_size(
        egui::pos2(whole.center().x + 12.0, bar.response.rect.center().y),
        egui::vec2(380.0, 28.0),
    );
    let mut ui = ui.new_child(egui::UiBuilder::new().max_rect(middle));
    ui.spacing_mut().interact_size.y = 28.0;
    let mut tab = session.scene.tab;
    commands.extend(widgets::segmented(&mut ui, &mut tab, &TABS).then_some(Command::Show(tab)));
}

fn menus(ui: &mut Ui, session: &Session, store: &Store, commands: &mut Vec<Command>) {
    let shortcuts = Command::shortcuts();
    let mut item = |ui: &mut Ui, command: Command, is_enabled: bool, is_on: bool| {
        let keys = shortcuts
            .iter()
            .find(|known| known.0 == command)
            .map_or(String::new(), |known| ui.ctx().format_shortcut(&known.1));
        let mut response = ui
            .add_enabled(
                is_enabled,
                Button::new(command.label())
                    .shortcut_text(keys)
                    .selected(is_on),
            )
            .accessible_name(command.label());
        if let Command::UsePath(_, path) = &command {
            response = response.on_hover_text(path.to_string_lossy());
        }
        commands.extend(response.clicked().then_some(command));
    };
    ui.menu_button("File", |ui| {
        for command in [
            Command::Browse(Purpose::Open),
            Command::Browse(Purpose::OpenFolder),
            Command::TypePath(Purpose::Open),
        ] {
            item(ui, command, true, false);
        }
        ui.add_enabled_ui(!store.recent().is_empty(), |ui| {
            ui.menu_button("Open recent", |ui| {
                store.recent().iter().for_each(|path| {
                    item(
                        ui,
                        Command::UsePath(Purpose::Open, path.clone()),
                        true,
                        false,
                    )
                })
            });
        });
        item(ui, Command::Import, true, false);
        ui.separator();
        for command in [
            Command::Browse(Purpose::SaveScene),
            Command::Browse(Purpose::Results(Keep::Results)),
            Command::ExportFigure,
        ] {
            item(ui, command, true, false);
        }
        ui.separator();
        item(ui, Command::Quit, true, false);
    });
    ui.menu_button("Edit", |ui| {
        item(
            ui,
            Command::Undo,
            session.history.peek(Direction::Undo).is_some(),
            false,
        );
        item(
            ui,
            Command::Redo,
            session.history.peek(Direction::Redo).is_some(),
            false,
        );
        ui.separator();
        item(ui, Command::CopyFigure, true, false);
    });
    ui.menu_button("View", |ui| {
        let view = session.view().unwrap_or_default();
        let can_turn = view.panes().next().is_some() && !view.framing.is_flat;
        item(ui, Command::ResetView, true, false);
        AXIS_VIEWS
            .into_iter()
            .for_each(|command| item(ui, command, can_turn, false));
        item(
            ui,
            Command::ToggleOrthographic,
            can_turn,
            session.scene.camera.orthographic,
        );
        item(ui, Command::Replay, view.can_replay, false);
        ui.separator();
        ui.menu_button("Theme", |ui| {
            [Theme::System, Theme::Light, Theme::Dark]
                .into_iter()
                .for_each(|theme| item(ui, Command::SetTheme(theme), true, store.theme() == theme))
        });
    });
    ui.menu_button("Help", |ui| item(ui, Command::Help, true, false));
}

fn preset_list(ui: &mut Ui, session: &mut Session) {
    ui.set_width(700.0);
    let scenes: Vec<_> = presets::ALL
        .iter()
        .map(|preset| (preset, (preset.scene)()))
        .collect();
    let mut note = "Point at a preset to see what it shows.";
    ui.columns(TABS.len(), |columns| {
        for (ui, (tab, name)) in columns.iter_mut().zip(TABS) {
            ui.weak(name);
            for (preset, scene) in scenes.iter().filter(|entry| entry.1.tab == tab) {
                let button = ui.button(preset.title).accessible_name(preset.name);
                note = if button.hovered() || button.has_focus() {
                    preset.note
                } else {
                    note
                };
                if button.clicked() {
                    session.replace(scene.clone());
                    session.hint = Some(preset.note);
                }
            }
        }
    });
    ui.separator();
    ui.weak(note);
}
