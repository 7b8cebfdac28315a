//! The section that judges one pane's labels against the true classes.

use crate::analysis::Confusion;
use crate::app::theme::{ACCENT, colour};
use crate::app::widgets::{paragraph, section, segmented, sentence};
use crate::evaluate::Classification;
use crate::figure::ink::text_width;
use crate::view::ALERT;
use crate::words::{count, shortened};
use eframe::egui::{self, Align2, Color32, FontId, Pos2, Rect, Response, Sense, Ui, Vec2, vec2};

const MOST_CLASSES: usize = 40;
const LONGEST_NAME: usize = 12;
const TEXT_SIZE: f32 = 10.0;
const FONT: FontId = FontId::proportional(TEXT_SIZE);
const LARGEST_CELL: Vec2 = vec2(46.0, 20.0);
const LOWEST_ROW_WITH_NAME: f32 = 9.0;
const NARROWEST_CELL_WITH_COUNT: f32 = 28.0;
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
    section(ui, "Against the true classes");
    if found.sides.len() == 2 {
        segmented(ui, &mut judged, &[(0, "Left pane"), (1, "Right pane")]);
        ui.data_mut(|data| data.insert_temp(id, judged));
    }
    if confusion.names().len() > MOST_CLASSES {
        let text = "There are too many classes for a confusion matrix here; \
                    the classify command gives it with --json.";
        paragraph(ui, text);
    } else {
        matrix(ui, confusion);
        paragraph(ui, "True classes down; labels across, in the same order.");
    }
    if let Some(clusterability) = &found.sides[judged].clusterability {
        paragraph(ui, &sentence(&clusterability.in_words()));
    }
}

/// True classes down, given labels across.
fn matrix(ui: &mut Ui, confusion: &Confusion) {
    let names = confusion.names();
    let margin = widest_name(names) + 6.0;
    let side = ((ui.available_width() - margin) / names.len() as f32).floor();
    let cell_size = Vec2::splat(side).min(LARGEST_CELL);
    let (area, response) = allocate(ui, confusion, cell_size.y * names.len() as f32);

    for (truth, row) in confusion.counts().iter().enumerate() {
        let start = area.min + vec2(margin, cell_size.y * truth as f32);
        if cell_size.y >= LOWEST_ROW_WITH_NAME {
            row_name(ui, start + vec2(-5.0, cell_size.y / 2.0), &names[truth]);
        }
        let total = row.iter().sum::<usize>().max(1);
        for (given, &points) in row.iter().enumerate() {
            let cell = Cell {
                corner: start + vec2(cell_size.x * given as f32, 0.0),
                size: cell_size,
                points,
                share_of_row: points as f32 / total as f32,
                is_correct: truth == given,
            };
            cell.paint(ui);
            if response
                .hover_pos()
                .is_some_and(|pointer| cell.area().contains(pointer))
            {
                let points = count(points);
                let text = format!("{points} of {} labelled {}", names[truth], names[given]);
                response.show_tooltip_text(text);
            }
        }
    }
}

fn widest_name(names: &[String]) -> f32 {
    let width = |name: &String| text_width(&shortened(name, LONGEST_NAME), TEXT_SIZE);
    names.iter().map(width).fold(0.0, f32::max)
}

/// Room for the matrix, which tells a screen reader its counts.
fn allocate(ui: &mut Ui, confusion: &Confusion, height: f32) -> (Rect, Response) {
    let size = vec2(ui.available_width(), height);
    let (area, response) = ui.allocate_exact_size(size, Sense::hover());
    response.widget_info(|| {
        let label = format!("Confusion matrix {:?}", confusion.counts());
        egui::WidgetInfo::labeled(egui::Role::Image, true, label)
    });
    (area, response)
}

fn row_name(ui: &Ui, right_end: Pos2, name: &str) {
    let name = shortened(name, LONGEST_NAME);
    let ink = ui.visuals().weak_text_color();
    let painter = ui.painter();
    painter.text(right_end, Align2::RIGHT_CENTER, name, FONT, ink);
}

struct Cell {
    corner: Pos2,
    size: Vec2,
    points: usize,
    share_of_row: f32,
    is_correct: bool,
}

impl Cell {
    fn area(&self) -> Rect {
        Rect::from_min_size(self.corner, self.size)
    }

    fn paint(&self, ui: &Ui) {
        let area = self.area();
        let painter = ui.painter();
        let shade = self.share_of_row.sqrt();
        let full = if self.is_correct {
            ACCENT
        } else {
            colour(ALERT)
        };
        let fill = ui.visuals().faint_bg_color.lerp_to_gamma(full, shade);
        painter.rect_filled(area.shrink(0.5), 1.5, fill);
        if self.size.x < NARROWEST_CELL_WITH_COUNT {
            return;
        }
        let ink = if shade > STRONG_SHADE {
            Color32::WHITE
        } else {
            ui.visuals().text_color()
        };
        let text = count(self.points);
        painter.text(area.center(), Align2::CENTER_CENTER, text, FONT, ink);
    }
}
