//! A small picture of the figure that follows the scene, drawn off the window's thread.

use crate::Result;
use crate::app::session::Session;
use crate::app::task::Task;
use crate::app::{paint, widgets};
use crate::figure::Figure;
use crate::scene::Scene;
use eframe::egui::{self, Color32, Painter, Rect, TextureHandle, TextureOptions, Ui, Vec2, vec2};

/// Pixels drawn for each one on the screen, along a side.
const OVERSAMPLING: f32 = 1.5;
const PAGE_MARGIN: f32 = 12.0;
const TEXT_MARGIN: f32 = 40.0;
const CHEQUER_SIDE: f32 = 10.0;
const CHEQUER_GREY: Color32 = Color32::from_gray(226);

struct Thumbnail {
    texture: TextureHandle,
    /// The size of the full figure.
    figure_pixels: [usize; 2],
}

#[derive(Default)]
pub(super) struct FigurePreview {
    /// What it shows or will show.
    scene: Option<Scene>,
    drawing: Option<Task<Result<Thumbnail>>>,
    thumbnail: Option<Result<Thumbnail>>,
}

impl FigurePreview {
    /// The size of the full figure, once it is known.
    pub(super) fn figure_pixels(&self) -> Option<[usize; 2]> {
        let thumbnail = self.thumbnail.as_ref()?.as_ref().ok()?;
        Some(thumbnail.figure_pixels)
    }

    pub(super) fn show(&mut self, ui: &Ui, session: &Session, area: Rect) {
        if let Some(drawn) = Task::take_result(&mut self.drawing) {
            self.thumbnail = Some(drawn);
        }
        self.redraw_if_stale(ui, session, area.size());

        let visuals = ui.visuals();
        let painter = ui.painter_at(area);
        painter.rect_filled(area, 6.0, visuals.widgets.inactive.weak_bg_fill);
        match &self.thumbnail {
            None => message(&painter, area, "Drawing…", visuals.weak_text_color()),
            Some(Err(error)) => {
                let text = widgets::sentence(&error.to_string());
                message(&painter, area, &text, visuals.error_fg_color);
            }
            Some(Ok(thumbnail)) => page(&painter, area, &thumbnail.texture),
        }
    }

    fn redraw_if_stale(&mut self, ui: &Ui, session: &Session, room: Vec2) {
        if self.drawing.is_some() || self.scene.as_ref() == Some(&session.scene) {
            return;
        }
        let Some(outcome) = session.finished() else {
            return;
        };
        let scene = session.scene.clone();
        let room = room * ui.pixels_per_point() * OVERSAMPLING;
        let context = ui.ctx().clone();
        self.scene = Some(scene.clone());
        self.drawing = Some(Task::start_fallible(ui.ctx(), move |progress| {
            let view = outcome.view.as_shown(&scene);
            let figure_pixels = Figure::new(&view, &scene)?.pixels;
            let small = Figure::within(&view, &scene, [room.x.into(), room.y.into()])?;
            let picture = small.picture(progress)?;
            Ok(Thumbnail {
                texture: paint::texture(&context, &picture, TextureOptions::LINEAR),
                figure_pixels,
            })
        }));
    }
}

fn message(painter: &Painter, area: Rect, text: &str, colour: Color32) {
    let font = egui::FontId::proportional(14.0);
    let width = area.width() - 2.0 * TEXT_MARGIN;
    let galley = painter.layout(text.to_owned(), font, colour, width);
    painter.galley(area.center() - galley.size() / 2.0, galley, colour);
}

fn page(painter: &Painter, area: Rect, texture: &TextureHandle) {
    let room = area.size() - Vec2::splat(2.0 * PAGE_MARGIN);
    let size = texture.size_vec2() * (room / texture.size_vec2()).min_elem();
    let page = Rect::from_center_size(area.center(), size);
    chequerboard(&painter.with_clip_rect(page), page);
    painter.image(texture.id(), page, paint::WHOLE_TEXTURE, Color32::WHITE);
}

/// It shows through a transparent figure.
fn chequerboard(painter: &Painter, page: Rect) {
    painter.rect_filled(page, 0.0, Color32::WHITE);
    let last_column = (page.width() / CHEQUER_SIDE) as usize;
    let last_row = (page.height() / CHEQUER_SIDE) as usize;
    for column in 0..=last_column {
        for row in (column % 2..=last_row).step_by(2) {
            let corner = page.min + CHEQUER_SIDE * vec2(column as f32, row as f32);
            let square = Rect::from_min_size(corner, Vec2::splat(CHEQUER_SIDE));
            painter.rect_filled(square.shrink(0.01), 0.0, CHEQUER_GREY);
        }
    }
}
