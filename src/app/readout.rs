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
/// A number with more digits fills a double, so it came from no one's pen.
const MOST_WRITTEN_DIGITS: usize = 14;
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
    if cloud.dimensions() <= MOST_COORDINATES {
        for (name, &value) in cloud.written_names().iter().zip(cloud.written_point(point)) {
            values.push(PointValue::new(name, coordinate(value)));
        }
    }
    for field in shown_fields(outcome) {
        let text = match field.numbers() {
            // A key or a date needs all its digits.
            Some(numbers) if numbers[point].fract() != 0.0 => amount(numbers[point]),
            _ => field.as_written(point).into_owned(),
        };
        values.push(PointValue::new(field.name(), text));
    }
    if let Some(heading) = &outcome.column {
        values.push(PointValue::new("Values for", heading.clone()));
    }
    let tab = tabs::spec(outcome.results.tab());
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

/// As a file would have spelled it, survey coordinates to their last digit.
fn coordinate(value: f64) -> String {
    let is_written = round_to(value, MOST_WRITTEN_DIGITS) == value;
    let is_small = value.abs() < SMALLEST_SURVEY_COORDINATE;
    let single = value as f32;
    if is_written || !is_small {
        value.to_string()
    } else if f64::from(single) == value {
        single.to_string()
    } else {
        significant(value, 7)
    }
}
