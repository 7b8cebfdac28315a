//! The top bar: menus, tabs and presets.

use super::command::{AxisView, Command, Fold};
use super::folds::Folds;
use super::history::Direction;
use super::purpose::Purpose;
use super::session::Session;
use super::store::Store;
use super::theme::Theme;
use super::{bindings, tabs, widgets};
use crate::export::Keep;
use crate::scene::{Tab, presets};
use eframe::egui::{self, Align, Button, Layout, Pos2, Rect, Ui};

const BAR_HEIGHT: f32 = 28.0;
const TABS_WIDTH: f32 = 490.0;

pub(crate) fn bar(
    ui: &mut Ui,
    session: &mut Session,
    store: &Store,
    folds: Folds,
    commands: &mut Vec<Command>,
) {
    let middle = ui.available_rect_before_wrap().center().x;
    let bar = ui.horizontal(|ui| {
        ui.set_min_height(BAR_HEIGHT);
        let mut menus = Menus {
            session,
            store,
            folds,
            commands,
        };
        ui.scope(|ui| menus.show(ui));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if widgets::primary_button(ui, "Export figure…").clicked() {
                commands.push(Command::ExportFigure);
            }
            ui.menu_button("Presets ▾", |ui| preset_menu(ui, session));
        });
    });
    let centre = egui::pos2(middle, bar.response.rect.center().y);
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

struct Menus<'a> {
    session: &'a Session,
    store: &'a Store,
    folds: Folds,
    commands: &'a mut Vec<Command>,
}

impl Menus<'_> {
    fn show(&mut self, ui: &mut Ui) {
        ui.visuals_mut().widgets.inactive.weak_bg_fill = egui::Color32::TRANSPARENT;
        ui.spacing_mut().item_spacing.x = 0.0;
        ui.menu_button("File", |ui| self.file(ui));
        ui.menu_button("Edit", |ui| self.edit(ui));
        ui.menu_button("View", |ui| self.view(ui));
        ui.menu_button("Help", |ui| self.item(ui, Command::Help));
    }

    fn file(&mut self, ui: &mut Ui) {
        self.item(ui, Command::Browse(Purpose::Open));
        self.item(ui, Command::Browse(Purpose::OpenFolder));
        self.item(ui, Command::TypePath(Purpose::Open));
        ui.add_enabled_ui(!self.store.recent().is_empty(), |ui| {
            ui.menu_button("Open recent", |ui| {
                for path in self.store.recent() {
                    self.item(ui, Command::UsePath(Purpose::Open, path.clone()));
                }
            });
        });
        self.item(ui, Command::Import);
        ui.separator();
        self.item(ui, Command::Browse(Purpose::SaveScene));
        self.item(ui, Command::Browse(Purpose::Results(Keep::Results)));
        self.item(ui, Command::ToggleKeptColumns);
        self.item(ui, Command::Browse(Purpose::Points));
        let outcome = self.session.last_outcome();
        if outcome.is_some_and(|outcome| outcome.geometry.is_projected()) {
            self.item(ui, Command::Browse(Purpose::Projection));
        }
        if self.session.scene.tab == Tab::Compare {
            self.item(ui, Command::Browse(Purpose::Isolines));
        }
        self.item(ui, Command::ExportFigure);
        ui.separator();
        self.item(ui, Command::Quit);
    }

    fn edit(&mut self, ui: &mut Ui) {
        self.item(ui, Command::Step(Direction::Undo));
        self.item(ui, Command::Step(Direction::Redo));
        ui.separator();
        self.item(ui, Command::CopyFigure);
    }

    fn view(&mut self, ui: &mut Ui) {
        self.item(ui, Command::ResetView);
        for side in [AxisView::Front, AxisView::Side, AxisView::Top] {
            self.item(ui, Command::LookFrom(side));
        }
        self.item(ui, Command::ToggleOrthographic);
        self.item(ui, Command::Replay);
        self.item(ui, Command::Unroll);
        ui.separator();
        for fold in [Fold::Controls, Fold::Display, Fold::Plots, Fold::Talk] {
            self.item(ui, Command::Toggle(fold));
        }
        self.item(ui, Command::ToggleFullScreen);
        ui.separator();
        ui.menu_button("Theme", |ui| {
            for theme in [Theme::System, Theme::Light, Theme::Dark] {
                self.item(ui, Command::SetTheme(theme));
            }
        });
    }

    /// A command, with its label and its keys.
    fn item(&mut self, ui: &mut Ui, command: Command) {
        let session = self.session;
        let view = session.view().unwrap_or_default();
        let can_turn = view.panes().next().is_some() && !view.framing.is_flat;
        let is_enabled = match command {
            Command::Step(direction) => session.history.peek(direction).is_some(),
            Command::LookFrom(_) | Command::ToggleOrthographic => can_turn,
            Command::Replay => view.can_replay,
            Command::Unroll => session.can_unroll(),
            _ => true,
        };
        let is_selected = match command {
            Command::ToggleKeptColumns => session.keeps_columns,
            Command::ToggleOrthographic => session.scene.camera.orthographic,
            Command::Toggle(Fold::Controls) => self.folds.controls,
            Command::Toggle(Fold::Display) => self.folds.display,
            Command::Toggle(Fold::Plots) => session.scene.display.plots,
            Command::SetTheme(theme) => self.store.theme() == theme,
            _ => false,
        };
        let label = bindings::label(&command);
        let button = Button::new(label.clone())
            .shortcut_text(bindings::shortcut_text(ui.ctx(), &command))
            .selected(is_selected);
        let mut response = ui.add_enabled(is_enabled, button).accessible_name(label);
        if let Command::UsePath(_, path) = &command {
            response = response.on_hover_text(path.to_string_lossy());
        }
        if response.clicked() {
            self.commands.push(command);
        }
    }
}

/// A column of presets for each tab that has any.
fn preset_menu(ui: &mut Ui, session: &mut Session) {
    ui.set_width(820.0);
    let scenes: Vec<_> = presets::ALL.iter().map(|preset| (preset.scene)()).collect();
    let mut note = "Point at a preset to see what it shows.";
    let has_presets = |spec: &&tabs::TabSpec| scenes.iter().any(|scene| scene.tab == spec.tab);
    let specs = Vec::from_iter(tabs::ALL.iter().filter(has_presets));
    ui.columns(specs.len(), |columns| {
        for (ui, spec) in columns.iter_mut().zip(specs) {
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
