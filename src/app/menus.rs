//! The top bar: menus, tabs and presets.

use super::command::{AxisView, Command};
use super::history::Direction;
use super::purpose::Purpose;
use super::session::Session;
use super::store::Store;
use super::theme::Theme;
use super::{bindings, tabs, widgets};
use crate::export::Keep;
use crate::scene::presets;
use eframe::egui::{self, Align, Button, Layout, Pos2, Rect, Ui};

const BAR_HEIGHT: f32 = 28.0;
const TABS_WIDTH: f32 = 440.0;
/// From the middle of the window to the middle of the stage, as the side panels differ in width.
const TABS_OFFSET: f32 = 12.0;

pub(crate) fn bar(ui: &mut Ui, session: &mut Session, store: &Store, commands: &mut Vec<Command>) {
    let middle = ui.available_rect_before_wrap().center().x;
    let bar = ui.horizontal(|ui| {
        ui.set_min_height(BAR_HEIGHT);
        ui.scope(|ui| menus(ui, session, store, commands));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if widgets::primary_button(ui, "Export figure…").clicked() {
                commands.push(Command::ExportFigure);
            }
            ui.menu_button("Presets ▾", |ui| preset_menu(ui, session));
        });
    });
    let centre = egui::pos2(middle + TABS_OFFSET, bar.response.rect.center().y);
    tab_switch(ui, centre, session, commands);
}

fn tab_switch(ui: &mut Ui, centre: Pos2, session: &Session, commands: &mut Vec<Command>) {
    let area = Rect::from_center_size(centre, egui::vec2(TABS_WIDTH, BAR_HEIGHT));
    let mut ui = ui.new_child(egui::UiBuilder::new().max_rect(area));
    ui.spacing_mut().interact_size.y = BAR_HEIGHT;
    let options: Vec<_> = tabs::ALL
        .iter()
        .map(|spec| (spec.tab, spec.title))
        .collect();
    let mut tab = session.scene.tab;
    if widgets::segmented(&mut ui, &mut tab, &options) {
        commands.push(Command::Show(tab));
    }
}

fn menus(ui: &mut Ui, session: &Session, store: &Store, commands: &mut Vec<Command>) {
    ui.visuals_mut().widgets.inactive.weak_bg_fill = egui::Color32::TRANSPARENT;
    ui.spacing_mut().item_spacing.x = 0.0;
    ui.menu_button("File", |ui| file_menu(ui, session, store, commands));
    ui.menu_button("Edit", |ui| edit_menu(ui, session, commands));
    ui.menu_button("View", |ui| view_menu(ui, session, store, commands));
    ui.menu_button("Help", |ui| Item::new(Command::Help).show(ui, commands));
}

fn file_menu(ui: &mut Ui, session: &Session, store: &Store, commands: &mut Vec<Command>) {
    Item::new(Command::Browse(Purpose::Open)).show(ui, commands);
    Item::new(Command::Browse(Purpose::OpenFolder)).show(ui, commands);
    Item::new(Command::TypePath(Purpose::Open)).show(ui, commands);
    ui.add_enabled_ui(!store.recent().is_empty(), |ui| {
        ui.menu_button("Open recent", |ui| {
            for path in store.recent() {
                Item::new(Command::UsePath(Purpose::Open, path.clone())).show(ui, commands);
            }
        });
    });
    Item::new(Command::Import).show(ui, commands);
    ui.separator();
    Item::new(Command::Browse(Purpose::SaveScene)).show(ui, commands);
    Item::new(Command::Browse(Purpose::Results(Keep::Results))).show(ui, commands);
    Item::new(Command::ToggleKeptColumns)
        .selected(session.keeps_columns)
        .show(ui, commands);
    Item::new(Command::Browse(Purpose::Points)).show(ui, commands);
    Item::new(Command::ExportFigure).show(ui, commands);
    ui.separator();
    Item::new(Command::Quit).show(ui, commands);
}

fn edit_menu(ui: &mut Ui, session: &Session, commands: &mut Vec<Command>) {
    Item::new(Command::Undo)
        .enabled(session.history.peek(Direction::Undo).is_some())
        .show(ui, commands);
    Item::new(Command::Redo)
        .enabled(session.history.peek(Direction::Redo).is_some())
        .show(ui, commands);
    ui.separator();
    Item::new(Command::CopyFigure).show(ui, commands);
}

fn view_menu(ui: &mut Ui, session: &Session, store: &Store, commands: &mut Vec<Command>) {
    let view = session.view().unwrap_or_default();
    let can_turn = view.panes().next().is_some() && !view.framing.is_flat;
    Item::new(Command::ResetView).show(ui, commands);
    for side in AxisView::ALL {
        Item::new(Command::LookFrom(side))
            .enabled(can_turn)
            .show(ui, commands);
    }
    Item::new(Command::ToggleOrthographic)
        .enabled(can_turn)
        .selected(session.scene.camera.orthographic)
        .show(ui, commands);
    Item::new(Command::Replay)
        .enabled(view.can_replay)
        .show(ui, commands);
    ui.separator();
    ui.menu_button("Theme", |ui| {
        for theme in [Theme::System, Theme::Light, Theme::Dark] {
            Item::new(Command::SetTheme(theme))
                .selected(store.theme() == theme)
                .show(ui, commands);
        }
    });
}

/// A command in a menu, with its label and its keys.
struct Item {
    command: Command,
    is_enabled: bool,
    is_selected: bool,
}

impl Item {
    fn new(command: Command) -> Self {
        Self {
            command,
            is_enabled: true,
            is_selected: false,
        }
    }

    fn enabled(self, is_enabled: bool) -> Self {
        Self { is_enabled, ..self }
    }

    fn selected(self, is_selected: bool) -> Self {
        Self {
            is_selected,
            ..self
        }
    }

    fn show(self, ui: &mut Ui, commands: &mut Vec<Command>) {
        let label = bindings::label(&self.command);
        let button = Button::new(label.clone())
            .shortcut_text(bindings::shortcut_text(ui.ctx(), &self.command))
            .selected(self.is_selected);
        let mut response = ui
            .add_enabled(self.is_enabled, button)
            .accessible_name(label);
        if let Command::UsePath(_, path) = &self.command {
            response = response.on_hover_text(path.to_string_lossy());
        }
        if response.clicked() {
            commands.push(self.command);
        }
    }
}

/// A column of presets for each tab.
fn preset_menu(ui: &mut Ui, session: &mut Session) {
    ui.set_width(820.0);
    let scenes: Vec<_> = presets::ALL.iter().map(|preset| (preset.scene)()).collect();
    let mut note = "Point at a preset to see what it shows.";
    ui.columns(tabs::ALL.len(), |columns| {
        for (ui, spec) in columns.iter_mut().zip(tabs::ALL) {
            ui.weak(spec.title);
            for (preset, scene) in presets::ALL.iter().zip(&scenes) {
                if scene.tab != spec.tab {
                    continue;
                }
                let button = ui.button(preset.title).accessible_name(preset.name);
                if button.hovered() || button.has_focus() {
                    note = preset.note;
                }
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
