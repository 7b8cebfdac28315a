//! The Compare tab: distances from sources, by both methods.

use super::point_value::{PointValue, amount};
use super::spec::{Click, EditTool, Lasso, TabSpec};
use crate::app::sections::colouring::Colourings;
use crate::app::sections::data::{self, DataOptions};
use crate::app::sections::display::DisplayOptions;
use crate::app::sections::{ControlsPanel, dials, graph, more_settings, necks, sources};
use crate::app::widgets::{fold, number, row, segments};
use crate::cloud::Shape;
use crate::evaluate::{DistanceUnit, Results};
use crate::scene::{
    Ball, Colouring, MethodChoice, PointSource, Scene, SourceChoice, Tab, Units, presets,
};
use crate::view::Outcome;
use crate::words::percent;
use eframe::egui::Ui;

pub(super) const TAB: TabSpec = TabSpec {
    tab: Tab::Compare,
    title: "Compare",
    controls,
    display: Some(DisplayOptions {
        has_one_method_alone: true,
        has_clean_above: true,
        colourings,
        has_draw_as: true,
        shows_distances: true,
    }),
    can_pick: true,
    edit_tool: Some(EditTool {
        name: "Source",
        hint: "Click to place it, Shift for more; right-click for a path",
        on_click: click_source,
        on_lasso: Some(lasso_sources),
    }),
    point_values,
};

/// For a shape whose own preset is for another tab.
const STARTING_ADDED_EDGES: usize = 10;

fn controls(ui: &mut Ui, panel: &mut ControlsPanel<'_>) {
    let data_options = DataOptions {
        scene_for_shape,
        has_true_classes: false,
    };
    dials::show(ui, panel);
    data::show(ui, panel, &data_options);
    if fold(ui, "Distance") {
        sources::rows(ui, panel);
        units(ui, panel);
        up_to(ui, panel);
    }
    panel.show_results(ui, necks::show);
    graph::show(ui, panel);
    more_settings::show(ui, panel, more_rows);
}

fn scene_for_shape(shape: Shape) -> Scene {
    let preset = presets::for_shape(shape);
    if preset.tab == Tab::Compare {
        return preset;
    }
    let mut scene = Scene::of(PointSource::shape(shape));
    scene.corruption.edges = STARTING_ADDED_EDGES;
    scene
}

fn units(ui: &mut Ui, panel: &mut ControlsPanel<'_>) {
    let options = [
        (Units::Graph, "Graph steps"),
        (Units::Length, "True length"),
    ];
    let hint = "True length is along the surface, in the file's own units; pick a point to read it";
    segments(
        ui,
        "Distance in",
        hint,
        &mut panel.scene.compare.units,
        &options,
    );
    if panel.scene.compare.units == Units::Length {
        dimension(ui, panel);
    }
}

fn dimension(ui: &mut Ui, panel: &mut ControlsPanel<'_>) {
    let Some(Results::Compare(comparison)) = panel.outcome.map(|outcome| &outcome.results) else {
        return;
    };
    let chosen = &mut panel.scene.compare.dimension;
    let Some(mut dimension) = chosen.or(comparison.dimension) else {
        return;
    };
    let hint = "Of what the points lie on: 1 for a curve, 2 for a scan, 3 for a solid";
    row(ui, "Dimension", hint, |ui| {
        if number(ui, "Dimension", &mut dimension) {
            *chosen = Some(dimension);
        } else if chosen.is_none() {
            ui.weak("estimated");
        } else if ui.button("Estimate").clicked() {
            *chosen = None;
        }
    });
}

/// A command may have set it, and it then shows where it can be changed or taken off.
fn up_to(ui: &mut Ui, panel: &mut ControlsPanel<'_>) {
    let Some(mut radius) = panel.scene.compare.up_to else {
        return;
    };
    row(
        ui,
        "Up to",
        "Points that are further off are left grey",
        |ui| {
            number(ui, "Up to", &mut radius);
            let is_lifted = ui.button("No limit").clicked();
            panel.scene.compare.up_to = (!is_lifted).then_some(radius);
        },
    );
}

pub(super) fn more_rows(ui: &mut Ui, scene: &mut Scene) {
    if scene.compare.units == Units::Graph {
        if scene.compare.sources != SourceChoice::Rim {
            sources::ball_or_point(ui, &mut scene.compare.ball);
        }
        more_settings::edge_cost_row(ui, &mut scene.compare.edge_cost);
    }
}

fn colourings(scene: &Scene) -> Colourings {
    let mut colourings = vec![(Colouring::Result, "Distance")];
    if scene.corruption.edges > 0 || scene.compare.cuts_all_necks() || scene.grid().is_some() {
        colourings.push((Colouring::Change, "Change"));
    }
    if scene.methods == MethodChoice::Both {
        colourings.push((Colouring::Difference, "Difference"));
    }
    if scene.unrolls() {
        colourings.push((Colouring::Stretch, "Stretch"));
    }
    // The error needs a shape whose exact lengths are known.
    if scene.compare.units == Units::Length
        && let Some(shape) = scene.data.input.as_shape()
        && shape.has_geodesics()
    {
        colourings.push((Colouring::Error, "Error"));
    }
    colourings
}

fn click_source(scene: &mut Scene, outcome: &Outcome, click: &Click<'_>) {
    let adds_to_places =
        click.is_shifted && matches!(scene.compare.sources, SourceChoice::Places(_));
    let is_rim = click.is_shifted && scene.compare.sources == SourceChoice::Rim;
    if scene.measures_lengths() && !is_rim && (click.coordinates.is_some() || adds_to_places) {
        scene.compare.sources = SourceChoice::Places(places_after(click, outcome));
        return;
    }
    if !click.is_shifted {
        scene.compare.sources = SourceChoice::Rows(vec![click.row].into());
        return;
    }
    let (removed, mut kept): (Vec<usize>, Vec<usize>) = editable_rows(scene, outcome)
        .into_iter()
        .partition(|&row| (click.is_near)(row));
    if removed.is_empty() {
        kept.push(click.row);
    } else if kept.is_empty() {
        // The last source stays, or there would be nothing to show.
        kept.push(removed[0]);
    }
    scene.compare.sources = SourceChoice::Rows(kept.into());
}

/// A length starts where the click was. With Shift the other sources stay, or the clicked one goes.
fn places_after(click: &Click<'_>, outcome: &Outcome) -> Vec<Vec<f64>> {
    let data = &outcome.data;
    let mut kept = match &outcome.results {
        Results::Compare(comparison) if click.is_shifted => comparison.sources.starts.all(),
        _ => Vec::new(),
    };
    let before = kept.len();
    kept.retain(|&at| !(click.is_under_pointer)(at));
    let mut places = Vec::from_iter(kept.iter().map(|&at| data.coordinates_of(at)));
    if kept.len() == before || kept.is_empty() {
        let of_row = || Some(data.coordinates_of(data.cloud().index_of_row(click.row)?.into()));
        places.extend(click.coordinates.clone().or_else(of_row));
    }
    places
}

fn lasso_sources(scene: &mut Scene, outcome: &Outcome, lasso: Lasso) {
    let mut rows = lasso.rows;
    if rows.is_empty() {
        return;
    }
    if lasso.is_shifted {
        rows.extend(editable_rows(scene, outcome));
    }
    rows.sort_unstable();
    rows.dedup();
    scene.compare.sources = SourceChoice::Rows(rows.into());
    scene.compare.ball = Ball::None;
}

/// The points that were chosen as sources, as rows. The rim becomes its points, each on its own.
fn editable_rows(scene: &mut Scene, outcome: &Outcome) -> Vec<usize> {
    let Results::Compare(comparison) = &outcome.results else {
        return Vec::new();
    };
    match &scene.compare.sources {
        SourceChoice::Unplaced => Vec::new(),
        SourceChoice::Rows(rows) => rows.to_vec(),
        SourceChoice::Auto | SourceChoice::Places(_) => {
            sources::rows_of(&comparison.sources.anchors, outcome)
        }
        SourceChoice::Rim => {
            scene.compare.ball = Ball::None;
            sources::rows_of(&comparison.sources.starts.points, outcome)
        }
    }
}

fn point_values(outcome: &Outcome, point: usize) -> Vec<PointValue> {
    let Results::Compare(comparison) = &outcome.results else {
        return Vec::new();
    };
    let mut values = Vec::new();
    for runs in &comparison.runs {
        let value = runs.shown.field.values()[point];
        let shown = match &outcome.unit {
            Some(unit) if runs.unit == DistanceUnit::Length && value.is_finite() => {
                format!("{} {unit}", amount(value))
            }
            _ => amount(value),
        };
        let clean = amount(runs.clean.field.values()[point]);
        let text = match runs.change {
            Some(_) => format!("{shown}, was {clean}"),
            None => shown,
        };
        values.push(PointValue::new(runs.method.title(), text));
    }
    let maps = comparison.maps.iter().flat_map(|maps| &maps.of_methods);
    let stretches = maps
        .map(|map| map.stretch[point])
        .filter(|share| share.is_finite());
    let stretches = Vec::from_iter(stretches.map(percent));
    if !stretches.is_empty() {
        values.push(PointValue::new("Stretch", stretches.join(" and ")));
    }
    if comparison.strays.binary_search(&point).is_ok() {
        let text = "valued as the surface nearby".to_owned();
        values.push(PointValue::new("Stray", text));
    }
    values
}
