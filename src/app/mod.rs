//! The window. Widgets edit the [`Session`]'s scene; a worker thread evaluates it.

mod commands;
mod export;
mod files;
mod gestures;
mod help;
mod history;
mod import;
mod menus;
mod paint;
mod panels;
mod plots;
mod probe;
mod readout;
mod session;
mod status;
mod store;
mod task;
mod theme;
mod viewport;
mod widgets;
mod worker;

use crate::Result;
use crate::error::invalid;
use crate::render::gl::Renderer;
use commands::Command;
use eframe::egui::{self, CentralPanel, Frame, Panel, ScrollArea};
use session::Session;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

const APP_ID: &str = "peikonal";

/// Opens the window, and returns when it is closed.
pub(crate) fn run(input: Option<PathBuf>) -> Result<()> {
    static HAS_OPENED: AtomicBool = AtomicBool::new(false);
    let icon = eframe::icon_data::from_png_bytes(include_bytes!("../../assets/icon.png"))
        .unwrap_or_default();
    let viewport = egui::ViewportBuilder::default()
        .with_app_id(APP_ID)
        .with_icon(icon)
        .with_inner_size([1440.0, 860.0])
        .with_min_inner_size([980.0, 600.0]);
    // Dithering would move a point's colour off the colour bar's.
    let options = eframe::NativeOptions {
        viewport,
        dithering: false,
        ..eframe::NativeOptions::default()
    };
    // winit panics when a system library is missing, which is no bug of ours to print a backtrace for.
    let usual_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if HAS_OPENED.load(Ordering::Relaxed) {
            usual_hook(panic)
        }
    }));
    let create: eframe::AppCreator<'_> = Box::new(|context| {
        HAS_OPENED.store(true, Ordering::Relaxed);
        let renderer = context.gl.clone().map(Renderer::new).transpose()?;
        Ok(Box::new(App::new(
            &context.egui_ctx,
            renderer,
            store::Store::open(eframe::storage_dir(APP_ID)),
            input,
        )))
    });
    let reason = match std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
        eframe::run_native(APP_ID, options, create)
    })) {
        Ok(Ok(())) => return Ok(()),
        Ok(Err(eframe::Error::WinitEventLoop(_) | eframe::Error::Winit(_))) => {
            "there is no display, or its libraries are missing".to_owned()
        }
        Ok(Err(error)) => format!(
            "OpenGL 3.3 is not available ({})",
            crate::words::shortened(&error.to_string(), 120)
        ),
        Err(panic) if HAS_OPENED.load(Ordering::Relaxed) => std::panic::resume_unwind(panic),
        Err(panic) => crate::words::shortened(&worker::panic_message(&*panic), 200),
    };
    Err(invalid!(
        "cannot open a window: {reason}\nThe commands need neither display nor OpenGL: try `peikonal figure preset:swiss-roll -o roll.png`, or `peikonal --help`."
    ))
}

/// At most one is open.
enum Dialog {
    Path(files::Prompt),
    Import(import::Import),
    Export(export::Export),
    Help,
}

struct App {
    session: Session,
    viewport: viewport::Viewport,
    panels: panels::State,
    dialog: Option<Dialog>,
    files: files::Files,
    store: store::Store,
    /// Asked for during this frame, and carried out at its end.
    commands: Vec<Command>,
    /// Input that waits for the next frame.
    held_events: Vec<egui::Event>,
    title: String,
}

impl App {
    fn new(
        context: &egui::Context,
        renderer: Option<Renderer>,
        mut store: store::Store,
        input: Option<PathBuf>,
    ) -> Self {
        theme::install(context, store.theme());
        probe::install_if_asked(context);
        let mut session = Session::new(context.clone());
        match input {
            Some(input) => session.open(&input),
            None => store
                .recover()
                .into_iter()
                .for_each(|recovered| session.restore(recovered)),
        }
        // Starts the first solve while the window is still coming up.
        session.sync(false);
        Self {
            session,
            viewport: viewport::Viewport::new(renderer),
            panels: panels::State::default(),
            dialog: None,
            files: files::Files::default(),
            store,
            commands: Vec::new(),
            held_events: Vec::new(),
            title: String::new(),
        }
    }

    fn show_dialog(&mut self, context: &egui::Context) {
        let Some(mut dialog) = self.dialog.take() else {
            return;
        };
        let frame = Frame::window(&context.global_style()).inner_margin(18);
        let modal = egui::Modal::new(egui::Id::unique(std::mem::discriminant(&dialog)))
            .frame(frame)
            .show(context, |ui| match &mut dialog {
                Dialog::Path(prompt) => prompt.show(ui, &mut self.commands),
                Dialog::Import(import) => import.show(ui, &mut self.session),
                Dialog::Export(export) => export.show(ui, &mut self.session, &mut self.commands),
                Dialog::Help => help::show(ui),
            });
        self.dialog = (!modal.should_close()).then_some(dialog);
    }
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut egui::Ui, _frame: &mut eframe::Frame) {
        let context = ui.ctx().clone();
        self.session.receive();
        self.files.poll(&mut self.session, &mut self.commands);
        self.take_shortcuts_and_drops(&context);

        let (bar, side) = (theme::bar_frame(ui), theme::side_frame(ui));
        Panel::top("menu").frame(bar).show(ui, |ui| {
            menus::show(ui, &mut self.session, &self.store, &mut self.commands)
        });
        Panel::bottom("status").frame(bar).show(ui, |ui| {
            status::bar(
                ui,
                &mut self.session,
                &self.files,
                self.viewport.is_drawing(),
            )
        });
        Panel::left("controls")
            .frame(side)
            .resizable(false)
            .exact_size(282.0)
            .show(ui, |ui| {
                ScrollArea::vertical()
                    .auto_shrink(false)
                    .content_margin(theme::SIDE_MARGIN)
                    .show(ui, |ui| {
                        panels::left(ui, &mut self.session, &mut self.panels, &mut self.commands)
                    });
            });
        Panel::right("results")
            .frame(side)
            .resizable(false)
            .exact_size(258.0)
            .show(ui, |ui| {
                ScrollArea::vertical()
                    .auto_shrink(false)
                    .content_margin(theme::SIDE_MARGIN)
                    .show(ui, |ui| {
                        panels::right(ui, &mut self.session, &mut self.panels, &mut self.commands)
                    });
            });
        CentralPanel::default()
            .frame(theme::stage_frame(ui))
            .show(ui, |ui| {
                status::notices(ui, &mut self.session, &mut self.commands);
                self.viewport
                    .show(ui, &mut self.session, self.panels.active_class);
            });
        self.show_dialog(&context);

        for command in std::mem::take(&mut self.commands) {
            self.execute(command, &context);
        }
        self.session
            .sync(context.input(|input| input.pointer.any_down()) || context.text_edit_focused());
        self.store.keep_up_with(&mut self.session);
        let title = format!("{} – peikonal", self.session.scene.data.input.title());
        if title != self.title {
            context.send_viewport_cmd(egui::ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }

    /// egui's sliders miss a click whose press and release come in one frame, as a tap on a touchpad does.
    fn raw_input_hook(&mut self, context: &egui::Context, input: &mut egui::RawInput) {
        input.events.splice(0..0, self.held_events.drain(..));
        let is_button = |event: &egui::Event, down: bool| matches!(event, egui::Event::PointerButton { pressed, .. } if *pressed == down);
        let press = input.events.iter().position(|event| is_button(event, true));
        if let Some(press) = press.filter(|&press| {
            input.events[press..]
                .iter()
                .any(|event| is_button(event, false))
        }) {
            self.held_events = input.events.split_off(press + 1);
            context.request_repaint();
        }
    }

    fn persist_egui_memory(&self) -> bool {
        false
    }

    fn on_exit(&mut self, _gl: Option<&eframe::glow::Context>) {
        self.viewport.release_gl();
        self.files.finish();
        self.store.close();
    }
}
