//! What is known about one point, for the hover card and the side panel.

use super::paint;
use crate::evaluate::{Outcome, Results};
use crate::figure::ink::{Mark, text_width};
use crate::view::Picture;
use crate::words::{round_to, shortened, significant};
use eframe::egui::{self, Ui};
use std::sync::Arc;

const MOST_FIELDS: usize = 4;

fn amount(value: f64) -> String {
    match value {
        _ if value.is_nan() => "none".to_owned(),
        _ if value.is_infinite() => "unreachable".to_owned(),
        _ => significant(value, 5),
    }
}

/// As a file would have spelled it, survey coordinates to their last digit. A number that fills a double came from no one's pen.
fn coordinate(value: f64) -> String {
    match round_to(value, 14) == value {
        true => value.to_string(),
        false if f64::from(value as f32) == value && value.abs() < 1e4 => {
            (value as f32).to_string()
        }
        false if value.abs() < 1e4 => significant(value, 7),
        false => value.to_string(),
    }
}

/// Names and values.
fn entries(outcome: &Outcome, point: usize) -> Vec<(String, String)> {
    let cloud = outcome.data.cloud();
    let mut entries = vec![("Row".to_owned(), cloud.row(point).to_string())];
    let coordinates = cloud
        .coordinate_names()
        .iter()
        .zip(cloud.point(point))
        .filter(|_| cloud.dimensions() <= 6);
    entries.extend(coordinates.map(|(name, &value)| (name.clone(), coordinate(value))));
    let mut fields: Vec<_> = cloud.fields().iter().collect();
    fields.sort_by_key(|field| Some(field.name()) != outcome.data.dataset.label_column.as_deref());
    entries.extend(
        fields
            .iter()
            .take(if fields.len() > MOST_FIELDS {
                1
            } else {
                MOST_FIELDS
            })
            .map(|field| {
                (
                    field.name().to_owned(),
                    field
                        .numbers()
                        .map_or_else(|| field.text(point), |numbers| amount(numbers[point])),
                )
            }),
    );
    entries.extend(
        outcome
            .column
            .clone()
            .map(|heading| ("Values for".to_owned(), heading)),
    );
    match &outcome.results {
        Results::Compare(comparison) => entries.extend(comparison.runs.iter().map(|runs| {
            let (shown, clean) = (
                amount(runs.shown.solution.values()[point]),
                amount(runs.clean.solution.values()[point]),
            );
            (
                runs.learner.title().to_owned(),
                if runs.change.is_some() {
                    format!("{shown} (clean {clean})")
                } else {
                    shown
                },
            )
        })),
        Results::Depth(depths) => entries.extend(depths.runs.iter().map(|run| {
            (
                format!("{} depth", run.learner.title()),
                amount(run.values[point]),
            )
        })),
        Results::Classify(found) => entries.extend(found.sides.iter().map(|labelled| {
            let (name, margin) = (
                labelled.prediction.labels().name_at(point),
                labelled.prediction.margins()[point],
            );
            let text = match name {
                "" => "unlabelled".to_owned(),
                _ if margin.is_finite() => format!("{name} (margin {})", significant(margin, 2)),
                _ => name.to_owned(),
            };
            (
                format!(
                    "{}{}",
                    labelled.side.learner.title(),
                    if labelled.side.priors { ", priors" } else { "" }
                ),
                text,
            )
        })),
        Results::Study(_) => {}
    }
    entries
}

/// Keeps the image of the point that it last showed.
#[derive(Default)]
pub(super) struct Readout {
    image: Option<Arc<Picture>>,
    textures: paint::Textures,
}

impl Readout {
    pub(super) fn show(&mut self, ui: &mut Ui, outcome: &Outcome, point: usize) {
        if let Some(image) = Picture::of_point(outcome.data.cloud(), point) {
            self.image.take_if(|known| **known != image);
            let size = egui::vec2(image.width as f32, image.height as f32);
            let (area, _) =
                ui.allocate_exact_size(size * (112.0 / size.max_elem()), egui::Sense::hover());
            let picture = self.image.get_or_insert_with(|| Arc::new(image)).clone();
            paint::marks(
                ui.painter(),
                &[Mark::Picture {
                    area: paint::ink_rect(area),
                    picture,
                }],
                &mut self.textures,
            );
        }
        let entries = entries(outcome, point);
        let names = entries
            .iter()
            .map(|entry| text_width(&shortened(&entry.0, 17), 12.5))
            .fold(0.0, f32::max);
        ui.scope(|ui| {
            (
                ui.spacing_mut().item_spacing.y,
                ui.spacing_mut().interact_size.y,
            ) = (2.0, 15.0);
            for (name, value) in entries {
                ui.horizontal(|ui| {
                    let name = ui.weak(shortened(&name, 17));
                    ui.add_space(names + 4.0 - name.rect.width());
                    let value = egui::Label::new(shortened(&value, 40));
                    ui.add(if ui.layer_id().order == egui::Order::Tooltip {
                        value.extend()
                    } else {
                        value.wrap()
                    });
                });
            }
        });
    }
}
