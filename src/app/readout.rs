//! What is known about one point, for the hover card and the side panel.

use super::paint;
use super::tabs::{self, PointValue, amount};
use super::theme::TEXT_SIZE;
use crate::cloud::Field;
use crate::figure::ink::{Mark, text_width};
use crate::view::{Outcome, Picture};
use crate::words::{round_to, shortened, significant};
use eframe::egui::{self, Ui};
use std::sync::Arc;

/// Of more coordinates than this, none is shown.
const MOST_COORDINATES: usize = 6;
/// Of more fields than this, only one is shown.
const MOST_FIELDS: usize = 4;
const IMAGE_SIDE: f32 = 112.0;
const LONGEST_NAME: usize = 17;
const LONGEST_TEXT: usize = 40;
const DIGITS: usize = 7;
/// Enough for a millimetre on a map or on the globe.
const SURVEY_DIGITS: usize = 12;
/// From here on, a number may be a survey coordinate.
const SMALLEST_SURVEY_COORDINATE: f64 = 1e4;

/// Keeps the image of the point that it last showed.
#[derive(Default)]
pub(crate) struct Readout {
    image: Option<Arc<Picture>>,
    textures: paint::Textures,
}

impl Readout {
    pub(crate) fn show(&mut self, ui: &mut Ui, outcome: &Outcome, point: usize) {
        if let Some(image) = Picture::of_point(outcome.data.cloud(), point) {
            self.show_image(ui, image);
        }
        ui.scope(|ui| table(ui, &values(outcome, point)));
    }

    fn show_image(&mut self, ui: &mut Ui, image: Picture) {
        let pixels = egui::vec2(image.width as f32, image.height as f32);
        let size = pixels * (IMAGE_SIDE / pixels.max_elem());
        let (area, _) = ui.allocate_exact_size(size, egui::Sense::hover());
        let picture = match &self.image {
            Some(known) if **known == image => known.clone(),
            _ => Arc::new(image),
        };
        self.image = Some(picture.clone());
        let area = paint::ink_rect(area);
        let mark = Mark::Picture { area, picture };
        paint::marks(ui.painter(), &[mark], &mut self.textures);
    }
}

fn table(ui: &mut Ui, values: &[PointValue]) {
    let width = |value: &PointValue| text_width(&shortened(&value.name, LONGEST_NAME), TEXT_SIZE);
    let names_width = values.iter().map(width).fold(0.0, f32::max) + 4.0;
    let is_tooltip = ui.layer_id().order == egui::Order::Tooltip;
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.spacing_mut().interact_size.y = 15.0;
    for value in values {
        ui.horizontal(|ui| {
            let name = ui.weak(shortened(&value.name, LONGEST_NAME));
            ui.add_space(names_width - name.rect.width());
            let text = egui::Label::new(shortened(&value.text, LONGEST_TEXT));
            ui.add(if is_tooltip {
                text.extend()
            } else {
                text.wrap()
            });
        });
    }
}

fn values(outcome: &Outcome, point: usize) -> Vec<PointValue> {
    let cloud = outcome.data.cloud();
    let mut values = Vec::new();
    if let Some(name) = cloud.name_of(point) {
        values.push(PointValue::new("Name", name));
    }
    values.push(PointValue::new("Row", cloud.row(point).to_string()));
    if cloud.written_names().len() <= MOST_COORDINATES {
        for (axis, name) in cloud.written_names().iter().enumerate() {
            let mut text = coordinate(cloud.written_point(point)[axis], cloud.frame.is_in_degrees);
            if cloud.is_filled(point, axis) {
                text += " (filled)";
            }
            values.push(PointValue::new(name, text));
        }
    }
    for field in shown_fields(outcome) {
        let text = match field.stored().map(|numbers| numbers.at(point)) {
            // A key or a date needs all its digits.
            Some(number) if number.fract() != 0.0 => amount(number),
            _ => field.as_written(point).into_owned(),
        };
        values.push(PointValue::new(field.name(), text));
    }
    if let Some(heading) = &outcome.column {
        values.push(PointValue::new("Values for", heading.clone()));
    }
    let tab = tabs::spec(outcome.tab);
    values.extend((tab.point_values)(outcome, point));
    values
}

/// The column of classes comes first.
fn shown_fields(outcome: &Outcome) -> Vec<&Field> {
    let classes = outcome.data.dataset.label_column.as_deref();
    let cloud = outcome.data.cloud();
    let mut fields: Vec<&Field> = cloud.fields().iter().collect();
    if let Some(names) = cloud.names {
        fields.remove(names);
    }
    fields.sort_by_key(|field| Some(field.name()) != classes);
    if fields.len() > MOST_FIELDS {
        fields.truncate(1);
    }
    fields
}

fn coordinate(value: f64, is_in_degrees: bool) -> String {
    if is_in_degrees || value.abs() >= SMALLEST_SURVEY_COORDINATE {
        round_to(value, SURVEY_DIGITS).to_string()
    } else {
        significant(value, DIGITS)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn coordinates_have_like_digits_and_surveys_keep_theirs() {
        assert_eq!(coordinate(-0.950_069_191_628_85, false), "-0.9500692");
        assert_eq!(coordinate(f64::from(10.161_07_f32), false), "10.16107");
        assert_eq!(coordinate(5_648_015.125, false), "5648015.125");
        assert_eq!(coordinate(-123.071_234_56, true), "-123.07123456");
    }
}
