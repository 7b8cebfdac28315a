//! The export panel, with a live preview of the figure.

use super::commands::Command;
use super::files::{Prompt, Purpose};
use super::session::Session;
use super::task::Task;
use super::widgets::{self, check, choice, number, row, segments, slider};
use crate::Result;
use crate::figure::Figure;
use crate::scene::{Background, FigureOptions, Scene, Unit};
use crate::view::{Picture, View};
use crate::words::count;
use eframe::egui::{self, Color32, Rect, Sense, Ui, vec2};
use std::path::{Path, PathBuf};

const CONTROLS_WIDTH: f32 = 290.0;
/// The widths, in millimetres, that most journals ask for.
const JOURNAL_WIDTHS: [(f64, &str); 3] = [
    (89.0, "One column, 89 mm"),
    (140.0, "One and a half, 140 mm"),
    (183.0, "Two columns, 183 mm"),
];

/// The full figure's size in pixels, and a smaller picture of it.
type Preview<P> = Result<([usize; 2], P)>;

pub(super) struct Export {
    prompt: Prompt,
    /// What the preview shows or will show.
    previewed: Option<Scene>,
    drawing: Option<Task<Preview<Picture>>>,
    preview: Option<Preview<egui::TextureHandle>>,
}

impl Export {
    pub(super) fn new(suggestion: PathBuf) -> Self {
        Self {
            prompt: Prompt::new(Purpose::Figure, suggestion),
            previewed: None,
            drawing: None,
            preview: None,
        }
    }

    /// From the system's dialog, which has asked about replacing the file already.
    pub(super) fn set_path(&mut self, path: &Path) {
        self.prompt = Prompt::new(Purpose::Figure, path.to_owned());
        self.prompt.is_warned = path.exists();
    }

    pub(super) fn show(&mut self, ui: &mut Ui, session: &mut Session, commands: &mut Vec<Command>) {
        let room = ui.ctx().content_rect().size();
        let size = vec2((room.x - 120.0).min(1080.0), (room.y - 220.0).min(500.0));
        ui.set_width(size.x);
        widgets::dialog_title(ui, "Export figure");
        let view = session.view().unwrap_or_default();
        ui.horizontal_top(|ui| {
            ui.allocate_ui_with_layout(
                vec2(CONTROLS_WIDTH, size.y),
                egui::Layout::top_down(egui::Align::Min),
                |ui| {
                    let pixels = self
                        .preview
                        .as_ref()
                        .and_then(|preview| preview.as_ref().ok())
                        .map(|preview| preview.0);
                    let margin = egui::Margin {
                        right: 14,
                        ..egui::Margin::ZERO
                    };
                    egui::ScrollArea::vertical()
                        .auto_shrink(false)
                        .content_margin(margin)
                        .show(ui, |ui| {
                            controls(ui, &mut session.scene.figure, &view, pixels)
                        });
                },
            );
            let (area, _) =
                ui.allocate_exact_size(vec2(ui.available_width(), size.y), Sense::hover());
            self.keep_preview_current(ui, session, area.size());
            self.paint_preview(ui, area);
        });
        ui.add_space(8.0);
        let entered = ui.horizontal(|ui| {
            ui.label("Save as");
            let entered = self.prompt.field(ui, ui.available_width() - 400.0);
            let path = self.prompt.path();
            let formats = [
                ("png", "PNG"),
                ("svg", "SVG"),
                ("pdf", "PDF"),
                ("gif", "GIF"),
            ];
            let mut format = formats
                .iter()
                .find(|format| crate::io::extension(&path) == format.0)
                .map_or("", |format| format.0);
            if ui
                .allocate_ui(vec2(190.0, 24.0), |ui| {
                    widgets::segmented(
                        ui,
                        &mut format,
                        &formats[..3 + usize::from(view.can_replay)],
                    )
                })
                .inner
            {
                self.prompt = Prompt::new(Purpose::Figure, path.with_extension(format));
            }
            commands.extend(
                ui.button("Browse…")
                    .clicked()
                    .then_some(Command::Browse(Purpose::FigureName)),
            );
            if ui
                .button("Copy")
                .on_hover_text("Copy the figure to the clipboard")
                .clicked()
            {
                commands.push(Command::CopyFigure);
                ui.close();
            }
            entered
        });
        self.prompt.buttons(ui, "Export", entered.inner, commands);
    }

    fn keep_preview_current(&mut self, ui: &Ui, session: &Session, room: egui::Vec2) {
        if let Some(result) = self.drawing.as_ref().and_then(Task::poll) {
            let upload = |(pixels, picture): ([usize; 2], Picture)| {
                (
                    pixels,
                    super::paint::texture(ui.ctx(), &picture, egui::TextureOptions::LINEAR),
                )
            };
            (self.drawing, self.preview) = (None, Some(result.map(upload)));
        }
        let Some(outcome) = session
            .finished()
            .filter(|_| self.drawing.is_none() && self.previewed.as_ref() != Some(&session.scene))
        else {
            return;
        };
        let (scene, room) = (
            self.previewed.insert(session.scene.clone()).clone(),
            room * ui.pixels_per_point() * 1.5,
        );
        self.drawing = Some(Task::start(ui.ctx(), move |progress| {
            let pixels = Figure::new(&outcome.view, &scene)?.pixels;
            Ok((
                pixels,
                Figure::within(&outcome.view, &scene, [room.x.into(), room.y.into()])?
                    .picture(progress)?,
            ))
        }));
    }

    fn paint_preview(&self, ui: &Ui, area: Rect) {
        let painter = ui.painter_at(area);
        painter.rect_filled(area, 6.0, ui.visuals().widgets.inactive.weak_bg_fill);
        let say = |text: String, colour: Color32| {
            let galley = painter.layout(
                text,
                egui::FontId::proportional(14.0),
                colour,
                area.width() - 80.0,
            );
            painter.galley(area.center() - galley.size() / 2.0, galley, colour);
        };
        match &self.preview {
            None => say("Drawing…".to_owned(), ui.visuals().weak_text_color()),
            Some(Err(error)) => say(
                widgets::sentence(&error.to_string()),
                ui.visuals().error_fg_color,
            ),
            Some(Ok((_, texture))) => {
                let size = texture.size_vec2()
                    * ((area.size() - vec2(24.0, 24.0)) / texture.size_vec2()).min_elem();
                let page = Rect::from_center_size(area.center(), size);
                // A chequerboard shows through a transparent figure.
                const SQUARE: f32 = 10.0;
                let chequered = painter.with_clip_rect(page);
                chequered.rect_filled(page, 0.0, Color32::WHITE);
                for (column, row) in (0..=(size.x / SQUARE) as usize).flat_map(|column| {
                    (column % 2..=(size.y / SQUARE) as usize)
                        .step_by(2)
                        .map(move |row| (column, row))
                }) {
                    chequered.rect_filled(
                        Rect::from_min_size(
                            page.min + SQUARE * vec2(column as f32, row as f32),
                            egui::Vec2::splat(SQUARE),
                        )
                        .shrink(0.01),
                        0.0,
                        Color32::from_gray(226),
                    );
                }
                painter.image(
                    texture.id(),
                    page,
                    super::paint::WHOLE_TEXTURE,
                    Color32::WHITE,
                );
            }
        }
    }
}

fn controls(ui: &mut Ui, options: &mut FigureOptions, view: &View, pixels: Option<[usize; 2]>) {
    let (before, mut journal) = (
        options.pixels_per_unit(),
        JOURNAL_WIDTHS
            .iter()
            .find(|known| options.unit == Unit::Mm && known.0 == options.width)
            .map_or(0.0, |known| known.0),
    );
    if choice(
        ui,
        "Size",
        "Widths that most journals ask for",
        &mut journal,
        [(0.0, "Custom")].into_iter().chain(JOURNAL_WIDTHS),
    ) && journal > 0.0
    {
        (options.unit, options.width, options.height) = (Unit::Mm, journal, None);
    } else if segments(
        ui,
        "Unit",
        "What the width and height are given in",
        &mut options.unit,
        &[(Unit::Px, "pixels"), (Unit::Mm, "mm"), (Unit::In, "inches")],
    ) {
        let factor = before / options.pixels_per_unit();
        let convert = |length: f64| {
            if options.unit == Unit::Px {
                (length * factor).round()
            } else {
                crate::words::round_to(length * factor, 4)
            }
        };
        (options.width, options.height) = (convert(options.width), options.height.map(convert));
    }
    row(ui, "Width", "Up to 16,000 pixels", |ui| {
        number(ui, "Width", &mut options.width)
    });
    row(ui, "Height", "Or leave it to what the panels need", |ui| {
        let (mut height, mut is_automatic) = (
            options.height.unwrap_or_else(|| {
                crate::words::round_to(
                    pixels.map_or(1500.0, |pixels| pixels[1] as f64) / options.pixels_per_unit(),
                    4,
                )
            }),
            options.height.is_none(),
        );
        if number(ui, "Height", &mut height) {
            options.height = Some(height);
        } else if ui.checkbox(&mut is_automatic, "Automatic").changed() {
            options.height = (!is_automatic).then_some(height);
        }
    });
    row(
        ui,
        "DPI",
        "Pixels per inch, which is stored in the file",
        |ui| {
            number(ui, "DPI", &mut options.dpi);
            ui.weak(pixels.map_or(String::new(), |[width, height]| {
                format!("{} × {} px", count(width), count(height))
            }));
        },
    );
    segments(
        ui,
        "Background",
        "A transparent figure has dark text",
        &mut options.background,
        &[
            (Background::White, "White"),
            (Background::Dark, "Dark"),
            (Background::Transparent, "None"),
        ],
    );
    slider(
        ui,
        "Text size",
        "A multiple of the usual, which in millimetres or inches is at least 6 points",
        &mut options.text_size,
        0.6..=2.0,
    );
    widgets::section(ui, "Include");
    ui.columns(2, |columns| {
        check(
            &mut columns[0],
            "Titles",
            "Above each panel",
            &mut options.show_titles,
        );
        check(
            &mut columns[0],
            "Colour bars",
            "Below the panes",
            &mut options.colour_bars,
        );
        check(
            &mut columns[0],
            "Legend",
            "Below everything",
            &mut options.legend,
        );
        check(
            &mut columns[1],
            "Panel letters",
            "(a), (b) and so on",
            &mut options.letters,
        );
        columns[1].add_enabled_ui(!view.plots.is_empty(), |ui| {
            check(
                ui,
                "Plots",
                "The small charts below the panes",
                &mut options.plots,
            )
        });
        check(
            &mut columns[1],
            "The scene",
            "Stored inside a PNG, so that opening the figure restores what made it",
            &mut options.carry_scene,
        );
    });
    widgets::section(ui, "Titles");
    for (place, panel) in view.panels.iter().enumerate() {
        let mut title = options.titles.get(place).cloned().unwrap_or_default();
        let field = egui::TextEdit::singleline(&mut title)
            .hint_text(panel.heading().0)
            .desired_width(f32::INFINITY)
            .margin(4);
        if ui
            .add_enabled(options.show_titles, field)
            .accessible_name(format!("Title {}", place + 1))
            .changed()
        {
            options
                .titles
                .resize(options.titles.len().max(place + 1), String::new());
            options.titles[place] = title;
        }
    }
}
