//! The form that makes a cropping step. It starts from the cloud's own bounds and classes.

use crate::app::widgets::{choice, number, paragraph, row, wide_button};
use crate::evaluate::{ColumnSummary, Stamp};
use crate::scene::{Selection, Step};
use crate::view::Outcome;
use crate::words::round_to;
use eframe::egui::{DragValue, Label, Ui};

/// The classes that the LAS standard names.
const LAS_CLASSES: [(&str, &str); 9] = [
    ("0", "never classified"),
    ("1", "unclassified"),
    ("2", "ground"),
    ("3", "low vegetation"),
    ("4", "medium vegetation"),
    ("5", "high vegetation"),
    ("6", "building"),
    ("7", "noise"),
    ("9", "water"),
];

#[derive(Clone, Copy, PartialEq)]
enum Way {
    Box,
    Class,
    Range,
    Piece,
    Spacing,
}

#[derive(Clone)]
pub(super) struct StepForm {
    /// Of the data that the values below were filled in from.
    data: Stamp,
    way: Way,
    /// Among the summaries.
    column: usize,
    class: usize,
    /// Of each column.
    ranges: Vec<[f64; 2]>,
    uses_picked_point: bool,
    spacing: f64,
}

impl StepForm {
    /// Returns the step that the user asked for.
    pub(super) fn show(ui: &mut Ui, outcome: &Outcome, picked: Option<usize>) -> Option<Step> {
        let id = ui.scope_id().with("step form");
        let mut form = match ui.data(|data| data.get_temp::<Self>(id)) {
            Some(form) if form.data == outcome.data.stamp => form,
            earlier => Self::new(outcome, earlier.map(|form| form.way)),
        };
        let step = form.controls(ui, outcome, picked);
        ui.data_mut(|data| data.insert_temp(id, form));
        step
    }

    fn new(outcome: &Outcome, way: Option<Way>) -> Self {
        let columns = &outcome.columns;
        let labels = outcome.data.dataset.label_column.as_ref();
        let has_classes = |column: &ColumnSummary| column.classes.len() > 1;
        let named = columns
            .iter()
            .position(|column| Some(&column.name) == labels && has_classes(column));
        let usual_way = named.map_or(Way::Box, |_| Way::Class);
        let radius =
            outcome.usual_radius.unwrap_or(1.0) / outcome.data.cloud().units_per_file_unit();
        let range_of = |column: &ColumnSummary| column.range.unwrap_or_default();
        Self {
            data: outcome.data.stamp,
            way: way.unwrap_or(usual_way),
            column: named.unwrap_or(0),
            class: 0,
            ranges: columns.iter().map(range_of).collect(),
            uses_picked_point: false,
            spacing: round_to(radius / 2.0, 1),
        }
    }

    fn controls(&mut self, ui: &mut Ui, outcome: &Outcome, picked: Option<usize>) -> Option<Step> {
        let ways = [
            (Way::Box, "A box"),
            (Way::Class, "A class"),
            (Way::Range, "A range of values"),
            (Way::Piece, "A piece"),
            (Way::Spacing, "Spacing"),
        ];
        let hint = "Or draw around points with the Crop tool";
        choice(ui, "By", hint, &mut self.way, ways);
        let selection = match self.way {
            Way::Box => Some(self.box_rows(ui, outcome)),
            Way::Class => self.class_rows(ui, &outcome.columns),
            Way::Range => self.range_rows(ui, &outcome.columns),
            Way::Piece => self.piece_row(ui, picked),
            Way::Spacing => return self.thinning(ui, outcome),
        }?;
        ui.columns_const(|[left, right]| {
            let keep = wide_button(left, "Keep", "Keeps only these points");
            let remove = wide_button(right, "Remove", "Keeps all but these points");
            (keep || remove).then(|| Step::keeping(keep, selection))
        })
    }

    fn box_rows(&mut self, ui: &mut Ui, outcome: &Outcome) -> Selection {
        let names = outcome.data.cloud().written_names();
        for (name, range) in names.iter().zip(&mut self.ranges) {
            range_row(ui, name, range);
        }
        Selection::Box(self.ranges[..names.len()].to_vec())
    }

    /// Chooses among the columns that suit. `None` if there is none.
    fn column_row<'a>(
        &mut self,
        ui: &mut Ui,
        columns: &'a [ColumnSummary],
        suits: fn(&ColumnSummary) -> bool,
    ) -> Option<&'a ColumnSummary> {
        let mut suiting = Vec::from_iter(0..columns.len());
        suiting.retain(|&place| suits(&columns[place]));
        let Some(&first) = suiting.first() else {
            paragraph(ui, "No column has several such values.");
            return None;
        };
        if !suits(&columns[self.column]) {
            self.column = first;
        }
        let entries = suiting.iter().map(|&place| (place, &columns[place].name));
        let hint = "A coordinate or a field of the file";
        choice(ui, "Column", hint, &mut self.column, entries);
        Some(&columns[self.column])
    }

    fn class_rows(&mut self, ui: &mut Ui, columns: &[ColumnSummary]) -> Option<Selection> {
        let column = self.column_row(ui, columns, |column| column.classes.len() > 1)?;
        let title = |class: &String| match LAS_CLASSES.iter().find(|(code, _)| code == class) {
            Some((_, meaning)) if column.name == "classification" => format!("{class}, {meaning}"),
            _ => class.clone(),
        };
        self.class = self.class.min(column.classes.len() - 1);
        let entries = column.classes.iter().map(title).enumerate();
        let hint = "The points that have this value";
        choice(ui, "Class", hint, &mut self.class, entries);
        Some(Selection::Classes {
            column: column.name.clone(),
            names: vec![column.classes[self.class].clone()],
        })
    }

    fn range_rows(&mut self, ui: &mut Ui, columns: &[ColumnSummary]) -> Option<Selection> {
        let column = self.column_row(ui, columns, |column| {
            column.range.is_some_and(|[low, high]| low < high)
        })?;
        range_row(ui, "", &mut self.ranges[self.column]);
        let [low, high] = self.ranges[self.column].map(Some);
        let column = column.name.clone();
        Some(Selection::Range { column, low, high })
    }

    fn piece_row(&mut self, ui: &mut Ui, picked: Option<usize>) -> Option<Selection> {
        let entries = [(false, "The largest"), (true, "The picked point's")];
        let hint = "A part that is joined to no other";
        choice(ui, "Piece", hint, &mut self.uses_picked_point, entries);
        if self.uses_picked_point && picked.is_none() {
            paragraph(ui, "Right-click a point of the piece.");
            return None;
        }
        Some(Selection::Piece(picked.filter(|_| self.uses_picked_point)))
    }

    fn thinning(&mut self, ui: &mut Ui, outcome: &Outcome) -> Option<Step> {
        let hint = match outcome.data.cloud().faces() {
            [] => "No two points stay closer than this, in the file's units",
            _ => "No two points stay closer than this. The mesh loses its faces",
        };
        let is_asked = row(ui, "Spacing", hint, |ui| {
            number(ui, "Spacing", &mut self.spacing);
            wide_button(ui, "Thin", hint)
        });
        is_asked.then_some(Step::Thin(self.spacing))
    }
}

/// The least and the greatest, in wide boxes, since survey coordinates have many digits.
fn range_row(ui: &mut Ui, name: &str, range: &mut [f64; 2]) {
    const NAME_WIDTH: f32 = 14.0;
    /// Dragging this far moves an end across the whole range.
    const DRAG_LENGTH: f64 = 300.0;
    const SHOWN_DIGITS: f64 = 4.0;
    let span = (range[1] - range[0]).abs().max(1e-9);
    let decimals = (SHOWN_DIGITS - span.log10()).clamp(0.0, 12.0) as usize;
    ui.horizontal(|ui| {
        let height = ui.spacing().interact_size.y;
        ui.add_sized([NAME_WIDTH, height], Label::new(name).truncate());
        let width = (ui.available_width() - ui.spacing().item_spacing.x) / 2.0;
        for (value, end) in range.iter_mut().zip(["from", "to"]) {
            let field = DragValue::new(value)
                .speed(span / DRAG_LENGTH)
                .fixed_decimals(decimals)
                .custom_formatter(|value, _| {
                    let text = format!("{value:.decimals$}");
                    // Adding zero turns −0 into 0.
                    format!("{:.decimals$}", text.parse().unwrap_or(value) + 0.0)
                });
            ui.add_sized([width, height], field)
                .accessible_name(format!("{name} {end}").trim());
        }
    });
}
