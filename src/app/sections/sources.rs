//! The rows that say where distances are measured from.

use super::panel::ControlsPanel;
use crate::Result;
use crate::app::command::Command;
use crate::app::widgets::{numbers, row, segments, typed_text};
use crate::evaluate::{LoadedData, Results};
use crate::scene::{Ball, SourceChoice};
use crate::view::Outcome;
use eframe::egui::Ui;

/// More rows than this are not spelled out.
const MOST_TYPED: usize = 50;

pub(crate) fn rows(ui: &mut Ui, panel: &mut ControlsPanel<'_>) {
    let compare = &mut panel.scene.compare;
    let rows = first_rows(&compare.sources, panel.outcome);
    points_or_rim(ui, &mut compare.sources);
    if compare.sources == SourceChoice::Rim {
        return;
    }
    let named = panel
        .outcome
        .map(|outcome| &*outcome.data)
        .filter(|data| data.cloud().name_field().is_some());
    match named {
        Some(data) if rows.len() <= MOST_TYPED => {
            if let Err(error) = names_field(ui, &rows, data, &mut compare.sources) {
                panel.commands.push(Command::Refuse(error));
            }
        }
        _ => rows_field(ui, rows, &mut compare.sources),
    }
}

/// The sources' rows, or enough of them to tell that there are too many to type.
fn first_rows(sources: &SourceChoice, outcome: Option<&Outcome>) -> Vec<usize> {
    if let SourceChoice::Rows(rows) = sources {
        return rows.iter().take(MOST_TYPED + 1).copied().collect();
    }
    if *sources == SourceChoice::Auto
        && let Some(outcome) = outcome
        && let Results::Compare(comparison) = &outcome.results
    {
        return rows_of(&comparison.sources.anchors, outcome);
    }
    Vec::new()
}

pub(crate) fn rows_of(points: &[usize], outcome: &Outcome) -> Vec<usize> {
    let cloud = outcome.data.cloud();
    points.iter().map(|&point| cloud.row(point)).collect()
}

fn points_or_rim(ui: &mut Ui, sources: &mut SourceChoice) {
    let mut is_rim = *sources == SourceChoice::Rim;
    let options = [(false, "Points"), (true, "The rim")];
    let hint = "Points that you click or type, or the whole edge of the cloud";
    if segments(ui, "From", hint, &mut is_rim, &options) {
        *sources = if is_rim {
            SourceChoice::Rim
        } else {
            SourceChoice::Auto
        };
    }
}

fn rows_field(ui: &mut Ui, mut rows: Vec<usize>, sources: &mut SourceChoice) {
    if rows.len() > MOST_TYPED {
        row(
            ui,
            "Start at",
            "Click a point to start again from one",
            |ui| {
                ui.weak(format!("More than {MOST_TYPED}"));
            },
        );
        return;
    }
    let hint = "The sources' rows in the file, counted from 0. Or click a point";
    row(ui, "Start at row", hint, |ui| {
        let placeholder = match sources {
            SourceChoice::Unplaced => "or click a point",
            SourceChoice::Places(_) => "between points",
            _ => "one end",
        };
        if numbers(ui, "Start at", &mut rows, placeholder) {
            *sources = SourceChoice::Rows(rows.into());
        }
    });
}

/// Shows the rows by their names, and takes names as well as numbers.
fn names_field(
    ui: &mut Ui,
    rows: &[usize],
    data: &LoadedData,
    sources: &mut SourceChoice,
) -> Result<()> {
    let cloud = data.cloud();
    // A name that would be read as a number or a list is shown as its row.
    let is_plain = |name: &String| name.parse::<usize>().is_err() && !name.contains(',');
    let shown = |&row: &usize| {
        let name = cloud
            .index_of_row(row)
            .and_then(|point| cloud.name_of(point));
        name.filter(is_plain).unwrap_or_else(|| row.to_string())
    };
    let current: Vec<String> = rows.iter().map(shown).collect();
    let hint = "The sources' names, or their rows counted from 0, with commas between";
    let typed = row(ui, "Start at", hint, |ui| {
        typed_text(ui, "Start at", &current.join(", "), "a name")
    });
    if let Some(typed) = typed.filter(|typed| !typed.trim().is_empty()) {
        *sources = SourceChoice::Rows(data.rows_typed(&typed)?.into());
    }
    Ok(())
}

pub(crate) fn ball_or_point(ui: &mut Ui, ball: &mut Ball) {
    let mut is_ball = *ball != Ball::None;
    let options = [(true, "A small patch"), (false, "One point")];
    let hint =
        "A single point starts the solution with a spike; a patch of its neighbours does not";
    if segments(ui, "A source is", hint, &mut is_ball, &options) {
        *ball = if is_ball {
            Ball::Neighbours
        } else {
            Ball::None
        };
    }
}
