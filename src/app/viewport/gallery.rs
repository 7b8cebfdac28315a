//! A gallery of images, in which each is a point to hover over or pick.

use crate::app::paint::{self, Textures};
use crate::app::session::Session;
use crate::figure::decor;
use crate::figure::ink::Style;
use crate::view::Gallery;
use eframe::egui::{Response, Ui};

/// Returns the point whose image is under the pointer.
pub(super) fn show(
    ui: &Ui,
    session: &mut Session,
    gallery: &Gallery,
    response: &Response,
    textures: &mut Textures,
) -> Option<usize> {
    let body = paint::ink_rect(response.rect);
    let style = Style::new(ui.visuals().dark_mode);
    let marks = decor::gallery(gallery, body, &style);
    paint::marks(ui.painter(), &marks, textures);

    let sheet = paint::rect(decor::gallery_area(gallery, body));
    let pointer = response.hover_pos().filter(|&at| sheet.contains(at))?;
    let share = (pointer - sheet.min) / sheet.size();
    let row = (share.y * gallery.rows.len() as f32) as usize;
    let column = (share.x * gallery.columns as f32) as usize;
    let (_, points) = gallery.rows.get(row)?;
    let point = *points.get(column)?;
    let outcome = session.outcome()?;
    let cloud = outcome.data.cloud();
    if point >= cloud.len() {
        return None;
    }
    if response.clicked() {
        session.scene.picked = Some(cloud.row(point));
    }
    Some(point)
}
