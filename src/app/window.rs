//! One frame of the window: its layout, and carrying out what was asked for in it.

use super::command::{AxisView, Command, Fold};
use super::dialogs::{Dialog, ExportDialog, ImportDialog, PathPrompt};
use super::files::Files;
use super::folds::{self, Folds};
use super::purpose::Purpose;
use super::session::Session;
use super::side_panels::{self, SidePanels};
use super::store::Store;
use super::taps::TapSplitter;
use super::viewport::Viewport;
use super::{bindings, headline, menus, notices, probe, status, system_fonts, tabs, theme};
use crate::render::gl::Renderer;
use crate::scene::{Camera, Tab};
use eframe::egui::{self, Margin, Panel, Ui, ViewportCommand};
use std::path::PathBuf;

pub(crate) struct Window {
    session: Session,
    viewport: Viewport,
    side_panels: SidePanels,
    folds: Folds,
    dialog: Option<Dialog>,
    files: Files,
    store: Store,
    /// Asked for during this frame, and carried out at its end.
    commands: Vec<Command>,
    taps: TapSplitter,
    title: String,
    /// The user has agreed to lose what is unsaved, or nothing is.
    may_close: bool,
}

impl eframe::App for Window {
    fn ui(&mut self, ui: &mut Ui, _frame: &mut eframe::Frame) {
        let context = ui.ctx().clone();
        self.session.receive();
        self.files.poll(&mut self.session, &mut self.commands);
        self.take_dropped_file(&context);
        self.take_shortcuts(&context);
        self.take_close_request(&context);

        if self.folds.is_a_talk {
            self.side_panels
                .dials(ui, &mut self.session, &mut self.commands);
        } else {
            self.bars(ui);
            self.sides(ui);
        }
        folds::stage(ui, |ui| self.stage(ui));
        self.show_dialog(&context);

        for command in std::mem::take(&mut self.commands) {
            self.execute(command, &context);
        }
        self.session.sync(is_mid_edit(&context));
        self.store.keep_up_with(&mut self.session);
        let export_folder = self.files.suggestions.export_folder.as_deref();
        self.store.set_export_folder(export_folder);
        self.update_title(&context);
    }

    fn raw_input_hook(&mut self, context: &egui::Context, input: &mut egui::RawInput) {
        self.taps.split(context, &mut input.events);
    }

    fn clear_color(&self, visuals: &egui::Visuals) -> [f32; 4] {
        visuals.extreme_bg_color.to_normalized_gamma_f32()
    }

    fn persist_egui_memory(&self) -> bool {
        false
    }

    fn on_exit(&mut self, _gl: Option<&eframe::glow::Context>) {
        self.viewport.clouds.release_gl();
        self.files.finish();
        self.store.close();
    }
}

fn is_mid_edit(context: &egui::Context) -> bool {
    context.input(|input| input.pointer.any_down()) || context.text_edit_focused()
}

impl Window {
    pub(crate) fn new(
        creation: &eframe::CreationContext<'_>,
        renderer: Option<Renderer>,
        mut store: Store,
        input: Option<PathBuf>,
    ) -> Self {
        let context = &creation.egui_ctx;
        theme::install(context, store.theme());
        system_fonts::install(context);
        probe::install_if_asked(context);
        let mut session = Session::new(context.clone());
        if let Some(input) = input {
            session.open(&input);
        } else if let Some(recovered) = store.recover() {
            session.restore(recovered);
        }
        // Starts the first solve while the window is still coming up.
        session.sync(false);
        Self {
            session,
            viewport: Viewport::new(renderer),
            side_panels: SidePanels::default(),
            folds: Folds::default(),
            dialog: None,
            files: Files::new(creation, store.export_folder()),
            store,
            commands: Vec::new(),
            taps: TapSplitter::default(),
            title: String::new(),
            may_close: false,
        }
    }

    fn bars(&mut self, ui: &mut Ui) {
        let (session, commands) = (&mut self.session, &mut self.commands);
        folds::bar(ui, Panel::top("menu"), Margin::symmetric(10, 4), |ui| {
            menus::bar(ui, session, &self.store, self.folds, commands);
        });
        folds::bar(
            ui,
            Panel::bottom("status"),
            Margin::symmetric(10, 2),
            |ui| {
                status::bar(
                    ui,
                    session,
                    &self.files,
                    self.viewport.is_drawing(),
                    commands,
                );
            },
        );
    }

    fn sides(&mut self, ui: &mut Ui) {
        let (session, commands) = (&mut self.session, &mut self.commands);
        folds::left(ui, &mut self.folds.controls, |ui| {
            self.side_panels.controls(ui, session, commands)
        });
        if tabs::spec(session.scene.tab).display.is_some() {
            folds::right(ui, &mut self.folds.display, |ui| {
                side_panels::display(ui, session)
            });
        }
    }

    fn stage(&mut self, ui: &mut Ui) {
        let (session, commands) = (&mut self.session, &mut self.commands);
        headline::show(ui, session, self.folds, commands);
        if !self.folds.is_a_talk {
            self.viewport
                .surroundings(ui, session, self.folds, commands);
        }
        let picture = ui.available_rect_before_wrap();
        self.viewport
            .show(ui, session, self.side_panels.active_class);
        notices::show(ui, picture, session, commands);
    }

    /// From the window's own button.
    fn take_close_request(&mut self, context: &egui::Context) {
        if context.input(|input| input.viewport().close_requested())
            && !self.may_close
            && self.session.unsaved().is_some()
        {
            context.send_viewport_cmd(ViewportCommand::CancelClose);
            self.commands.push(Command::Quit);
        }
    }

    fn take_dropped_file(&mut self, context: &egui::Context) {
        context.input(|input| {
            if let Some(file) = input.raw.dropped_files.first() {
                let path = file.path().to_owned();
                self.commands.push(Command::UsePath(Purpose::Open, path));
            }
        });
    }

    fn take_shortcuts(&mut self, context: &egui::Context) {
        let keyboard_is_taken = self.dialog.is_some()
            || context.text_edit_focused()
            || egui::Popup::is_any_open(context);
        if !keyboard_is_taken {
            context.input_mut(|input| bindings::take_pressed(input, &mut self.commands));
        }
    }

    fn show_dialog(&mut self, context: &egui::Context) {
        if let Some(dialog) = &mut self.dialog
            && !dialog.show(context, &mut self.session, &mut self.commands)
        {
            self.dialog = None;
        }
    }

    fn update_title(&mut self, context: &egui::Context) {
        let title = format!("{} – peikonal", self.session.scene.data.input.title());
        if title != self.title {
            context.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }

    fn execute(&mut self, command: Command, context: &egui::Context) {
        context.request_repaint();
        let session = &mut self.session;
        match command {
            Command::Browse(purpose) => self.files.browse(purpose, &session.scene, context),
            Command::TypePath(purpose) => self.prompt_for_path(purpose),
            Command::UsePath(Purpose::FigureName, path) => {
                if let Some(Dialog::Export(export)) = &mut self.dialog {
                    export.set_path(&path);
                }
            }
            Command::UsePath(purpose, path) => self.files.use_path(purpose, path, session, context),
            Command::Import => {
                self.dialog = Some(Dialog::Import(Box::new(ImportDialog::new(session))))
            }
            Command::ExportFigure => {
                let path = self.files.suggested_path(Purpose::Figure, &session.scene);
                self.dialog = Some(Dialog::Export(Box::new(ExportDialog::new(&path))));
            }
            Command::CopyFigure => self.files.copy_figure(session, context),
            Command::Step(direction) => session.step(direction),
            Command::ToggleKeptColumns => self.session.keeps_columns ^= true,
            Command::Refuse(error) => self.session.fail(&error),
            Command::Show(tab) => self.go_to_tab(tab),
            Command::ResetView => self.reset_camera(None),
            Command::LookFrom(AxisView::Front) => self.reset_camera(Some([0.0, 0.0])),
            Command::LookFrom(AxisView::Side) => self.reset_camera(Some([90.0, 0.0])),
            Command::LookFrom(AxisView::Top) => self.reset_camera(Some([0.0, 90.0])),
            Command::ToggleOrthographic => session.scene.camera.orthographic ^= true,
            Command::Replay => self.viewport.replay.toggle(),
            Command::Unroll if session.scene.unrolls() => session.scene.compare.unroll.on = false,
            Command::Unroll if session.can_unroll() => session.scene.start_unrolling(),
            Command::Unroll => {}
            Command::SetTheme(chosen) => {
                theme::choose(context, chosen);
                self.store.set_theme(chosen);
            }
            Command::Cancel => self.cancel(),
            Command::ExplainFeatures => self.dialog = Some(Dialog::Features),
            Command::Help => self.dialog = Some(Dialog::Help),
            Command::Toggle(Fold::Controls) => self.folds.controls ^= true,
            Command::Toggle(Fold::Display) => self.folds.display ^= true,
            Command::Toggle(Fold::Plots) => session.scene.display.plots ^= true,
            Command::Toggle(Fold::Talk) => self.folds.is_a_talk ^= true,
            Command::ToggleFullScreen => {
                let is_full = context.input(|input| input.viewport().fullscreen == Some(true));
                context.send_viewport_cmd(ViewportCommand::Fullscreen(!is_full));
            }
            Command::Quit if let Some(work) = session.unsaved() => {
                self.dialog = Some(Dialog::Quit(work))
            }
            Command::Quit | Command::QuitAtOnce => {
                self.may_close = true;
                context.send_viewport_cmd(ViewportCommand::Close);
            }
        }
    }

    fn prompt_for_path(&mut self, purpose: Purpose) {
        if purpose == Purpose::FigureName {
            let message = "No file dialog is available here; type the name instead";
            self.session.message = Some(message.to_owned());
        } else {
            let path = self.files.suggested_path(purpose, &self.session.scene);
            self.dialog = Some(Dialog::Path(PathPrompt::new(purpose, &path)));
        }
    }

    fn go_to_tab(&mut self, tab: Tab) {
        let scene = &mut self.session.scene;
        if scene.tab != tab {
            scene.tab = tab;
            scene.display.grid = None;
            scene.figure.titles.clear();
        }
    }

    fn reset_camera(&mut self, angles: Option<[f32; 2]>) {
        let camera = &mut self.session.scene.camera;
        *camera = Camera {
            angles,
            orthographic: camera.orthographic,
            ..Camera::default()
        };
    }

    /// With no work to stop, it clears the picked point and the error; and with neither, ends a talk.
    fn cancel(&mut self) {
        if self.session.running.is_some() || self.files.is_writing() {
            self.session.cancel();
            self.files.cancel();
        } else if self.session.scene.picked.is_some() || self.session.error.is_some() {
            self.session.scene.picked = None;
            self.session.error = None;
        } else {
            self.folds.is_a_talk = false;
        }
    }
}
