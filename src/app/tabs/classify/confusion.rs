//! The section that judges one pane's labels against the true classes.

use crate::analysis::Confusion;
use crate::app::theme::{ACCENT, colour};
use crate::app::widgets::{fold, paragraph, segmented, sentence};
use crate::evaluate::Classification;
use crate::figure::ink::text_width;
use crate::view::ALERT;
use crate::words::{count, shortened};
use eframe::egui::epaint::TextShape;
use eframe::egui::{self, Align2, Color32, FontId, Rect, ScrollArea, Sense, Ui, Vec2, vec2};
use std::f32::consts::FRAC_PI_2;

const MOST_CLASSES: usize = 40;
const LONGEST_NAME: usize = 12;
const TEXT_SIZE: f32 = 10.0;
const FONT: FontId = FontId::proportional(TEXT_SIZE);
const LARGEST_CELL: Vec2 = vec2(64.0, 20.0);
/// Holds two digits. A matrix that needs more room than there is scrolls.
const SMALLEST_CELL: Vec2 = vec2(16.0, 15.0);
const SMALL_FONT: FontId = FontId::proportional(8.5);
/// A cell that is shaded more strongly than this has white text.
const STRONG_SHADE: f32 = 0.7;

pub(super) fn show(ui: &mut Ui, found: &Classification) {
    let Some(rightmost) = found.sides.len().checked_sub(1) else {
        return;
    };
    let id = ui.scope_id().with("judged side");
    let remembered = ui.data(|data| data.get_temp::<usize>(id));
    let mut judged = remembered.unwrap_or(rightmost).min(rightmost);
    let Some(confusion) = &found.sides[judged].confusion else {
        return;
    };
    if !fold(ui, "Against the true classes") {
        return;
    }
    if found.sides.len() == 2 {
        segmented(ui, &mut judged, &[(0, "Left pane"), (1, "Right pane")]);
        ui.data_mut(|data| data.insert_temp(id, judged));
    }
    if confusion.names().len() > MOST_CLASSES {
        let text = "There are too many classes to show a confusion matrix.";
        paragraph(ui, text);
    } else {
        matrix(ui, confusion);
    }
    if let Some(clusterability) = &found.sides[judged].clusterability {
        paragraph(ui, &sentence(clusterability.meaning()));
    }
}

/// True classes down, given labels across, fitted to the panel's width.
fn matrix(ui: &mut Ui, confusion: &Confusion) {
    let names = confusion.names();
    let width = |name: &String| text_width(&shortened(name, LONGEST_NAME), TEXT_SIZE);
    let names_width = names.iter().map(width).fold(0.0, f32::max) + 6.0;
    let side = ((ui.available_width() - names_width) / names.len() as f32).floor();
    let cell_size = Vec2::splat(side).clamp(SMALLEST_CELL, LARGEST_CELL);
    // Where the counts are too long, the cells hold per cents.
    let largest = confusion.counts().iter().flatten().max().unwrap_or(&0);
    let has_counts = text_width(&count(largest), TEXT_SIZE) + 3.0 <= cell_size.x;
    ScrollArea::horizontal().show(ui, |ui| {
        cells(ui, confusion, names_width, cell_size, has_counts);
    });
    let unit = if has_counts { "Points" } else { "Per cent" };
    let text = format!("{unit} of each true class (down), by their label (across).");
    paragraph(ui, &text);
}

fn cells(ui: &mut Ui, confusion: &Confusion, names_width: f32, cell_size: Vec2, has_counts: bool) {
    let names = confusion.names();
    // Names that are too long for their column read upwards.
    let are_upright = names_width > cell_size.x;
    let heads_height = if are_upright {
        names_width
    } else {
        SMALLEST_CELL.y
    };
    let size = vec2(names_width, heads_height) + cell_size * names.len() as f32;
    let (area, response) = ui.allocate_exact_size(size, Sense::hover());
    // A screen reader is told the counts.
    response.widget_info(|| {
        let label = format!("Confusion matrix {:?}", confusion.counts());
        egui::WidgetInfo::labeled(egui::Role::Image, true, label)
    });
    let pointer = response.hover_pos();
    let painter = ui.painter();
    let name_ink = ui.visuals().weak_text_color();

    for (given, name) in names.iter().enumerate() {
        let foot = area.min
            + vec2(
                names_width + cell_size.x * (given as f32 + 0.5),
                heads_height - 3.0,
            );
        let text = painter.layout_no_wrap(shortened(name, LONGEST_NAME), FONT, name_ink);
        let [width, height] = text.size().into();
        painter.add(match are_upright {
            true => TextShape::new(foot - vec2(height / 2.0, 0.0), text, name_ink)
                .with_angle(-FRAC_PI_2),
            false => TextShape::new(foot - vec2(width / 2.0, height), text, name_ink),
        });
    }
    for (truth, row) in confusion.counts().iter().enumerate() {
        let start = area.min + vec2(names_width, heads_height + cell_size.y * truth as f32);
        let name = shortened(&names[truth], LONGEST_NAME);
        let name_end = start + vec2(-5.0, cell_size.y / 2.0);
        painter.text(name_end, Align2::RIGHT_CENTER, name, FONT, name_ink);
        let total = row.iter().sum::<usize>().max(1);
        for (given, &points) in row.iter().enumerate() {
            let corner = start + vec2(cell_size.x * given as f32, 0.0);
            let cell = Rect::from_min_size(corner, cell_size);
            let share_of_row = points as f32 / total as f32;
            let ink = shade_cell(ui, cell, share_of_row, truth == given);
            let percent = (100.0 * share_of_row).round();
            let centred = Align2::CENTER_CENTER;
            if has_counts {
                painter.text(cell.center(), centred, count(points), FONT, ink);
            } else if percent > 0.0 {
                painter.text(cell.center(), centred, percent, SMALL_FONT, ink);
            }
            if pointer.is_some_and(|pointer| cell.contains(pointer)) {
                let points = count(points);
                let text = format!("{points} of {} labelled {}", names[truth], names[given]);
                response.show_tooltip_text(text);
            }
        }
    }
}

/// Returns the colour for text on it.
fn shade_cell(ui: &Ui, cell: Rect, share_of_row: f32, is_correct: bool) -> Color32 {
    let shade = share_of_row.sqrt();
    let full = if is_correct { ACCENT } else { colour(ALERT) };
    let fill = ui.visuals().faint_bg_color.lerp_to_gamma(full, shade);
    ui.painter().rect_filled(cell.shrink(0.5), 1.5, fill);
    if shade > STRONG_SHADE {
        Color32::WHITE
    } else {
        ui.visuals().text_color()
    }
}
