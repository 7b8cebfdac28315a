//! The export dialog: the figure's options, a live preview, and where to save it.

use super::figure_options;
use super::figure_preview::FigurePreview;
use super::path_prompt::PathPrompt;
use crate::app::command::Command;
use crate::app::purpose::Purpose;
use crate::app::session::Session;
use crate::app::widgets;
use crate::scene::FigureOptions;
use crate::view::View;
use eframe::egui::{Align, Layout, Margin, ScrollArea, Sense, Ui, Vec2, vec2};
use std::path::Path;

/// Of the options and the preview together.
const LARGEST_SIZE: Vec2 = vec2(1080.0, 500.0);
/// What they leave of a small window.
const SPARE_ROOM: Vec2 = vec2(120.0, 220.0);
const OPTIONS_WIDTH: f32 = 290.0;
/// For the formats and the buttons after the path.
const ROOM_AFTER_PATH: f32 = 400.0;
const FORMATS_SIZE: Vec2 = vec2(190.0, 24.0);

pub(crate) struct ExportDialog {
    prompt: PathPrompt,
    preview: FigurePreview,
}

impl ExportDialog {
    pub(crate) fn new(suggestion: &Path) -> Self {
        Self {
            prompt: PathPrompt::new(Purpose::Figure, suggestion),
            preview: FigurePreview::default(),
        }
    }

    /// From the system's dialog, which has asked about replacing the file already.
    pub(crate) fn set_path(&mut self, path: &Path) {
        self.prompt = PathPrompt::new(Purpose::Figure, path);
        self.prompt.is_warned = path.exists();
    }

    pub(super) fn show(&mut self, ui: &mut Ui, session: &mut Session, commands: &mut Vec<Command>) {
        let size = (ui.ctx().content_rect().size() - SPARE_ROOM).min(LARGEST_SIZE);
        let view = session.view().unwrap_or_default();
        ui.set_width(size.x);
        widgets::dialog_title(ui, "Export figure");
        ui.horizontal_top(|ui| {
            self.options(ui, &mut session.scene.figure, &view, size.y);
            let rest = vec2(ui.available_width(), size.y);
            let (area, _) = ui.allocate_exact_size(rest, Sense::hover());
            self.preview.show(ui, session, area);
        });
        ui.add_space(8.0);
        let entered = ui.horizontal(|ui| self.destination(ui, &view, commands));
        self.prompt.buttons(ui, "Export", entered.inner, commands);
    }

    fn options(&self, ui: &mut Ui, options: &mut FigureOptions, view: &View, height: f32) {
        let pixels = self.preview.figure_pixels();
        let size = vec2(OPTIONS_WIDTH, height);
        ui.allocate_ui_with_layout(size, Layout::top_down(Align::Min), |ui| {
            ScrollArea::vertical()
                .auto_shrink(false)
                .content_margin(Margin {
                    right: 14,
                    ..Margin::ZERO
                })
                .show(ui, |ui| figure_options::show(ui, options, view, pixels));
        });
    }

    /// Returns whether Enter was pressed in the path.
    fn destination(&mut self, ui: &mut Ui, view: &View, commands: &mut Vec<Command>) -> bool {
        ui.label("Save as");
        let path_width = ui.available_width() - ROOM_AFTER_PATH;
        let entered = self.prompt.field(ui, path_width);
        ui.allocate_ui(FORMATS_SIZE, |ui| self.formats(ui, view));
        if ui.button("Browse…").clicked() {
            commands.push(Command::Browse(Purpose::FigureName));
        }
        let hint = "Copy the figure to the clipboard";
        if ui.button("Copy").on_hover_text(hint).clicked() {
            commands.push(Command::CopyFigure);
            ui.close();
        }
        entered
    }

    /// Shows and sets the path's extension.
    fn formats(&mut self, ui: &mut Ui, view: &View) {
        let mut formats = vec![("png", "PNG"), ("svg", "SVG"), ("pdf", "PDF")];
        if view.can_move() {
            formats.push(("gif", "GIF"));
        }
        let path = self.prompt.path();
        let extension = crate::io::extension(&path);
        let mut format = extension.as_str();
        if widgets::segmented(ui, &mut format, &formats) {
            self.prompt = PathPrompt::new(Purpose::Figure, &path.with_extension(format));
        }
    }
}
