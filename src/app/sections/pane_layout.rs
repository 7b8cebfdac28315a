//! The Layout list of the Display section: which panes are shown.

use super::display::DisplayOptions;
use crate::app::widgets::{choice, numbers, row};
use crate::graph::EdgeRule;
use crate::scene::{Grid, MethodChoice, Parameter, Scene};
use crate::words::round_to;
use eframe::egui::Ui;

/// Added for "Before and after", since without any there would be nothing to put below.
const EDGES_TO_SHOW_CORRUPTION: usize = 50;

#[derive(Clone, Copy, PartialEq)]
enum PaneLayout {
    Row(MethodChoice),
    CleanAbove,
    Grid(Parameter),
}

pub(super) fn show(ui: &mut Ui, scene: &mut Scene, options: &DisplayOptions, rule: EdgeRule) {
    let mut layout = current(scene, options);
    let entries = entries(options, rule);
    if choice(ui, "Layout", "Which panes are shown", &mut layout, entries) {
        apply(layout, scene, rule);
    }
    if let Some(grid) = &mut scene.display.grid {
        row(ui, "Values", "One column of panes for each", |ui| {
            numbers(ui, "Grid values", &mut grid.values, "");
        });
    }
}

fn current(scene: &Scene, options: &DisplayOptions) -> PaneLayout {
    if let Some(grid) = &scene.display.grid {
        PaneLayout::Grid(grid.parameter)
    } else if options.has_clean_above && scene.display.clean_above {
        PaneLayout::CleanAbove
    } else if options.has_one_method_alone {
        PaneLayout::Row(scene.methods)
    } else {
        PaneLayout::Row(MethodChoice::Both)
    }
}

fn entries(options: &DisplayOptions, rule: EdgeRule) -> Vec<(PaneLayout, &'static str)> {
    use PaneLayout::{CleanAbove, Grid, Row};
    let mut entries = vec![(Row(MethodChoice::Both), "Side by side")];
    if options.has_one_method_alone {
        entries.push((Row(MethodChoice::PEikonal), "p-eikonal alone"));
        entries.push((Row(MethodChoice::Dijkstra), "Dijkstra alone"));
    }
    if options.has_clean_above {
        entries.push((CleanAbove, "Before and after"));
    }
    entries.push((Grid(Parameter::Corrupt), "Grid over wrong edges"));
    entries.push((Grid(Parameter::P), "Grid over p"));
    entries.push((Grid(Parameter::Alpha), "Grid over α"));
    match rule {
        EdgeRule::Epsilon(_) => entries.push((Grid(Parameter::Epsilon), "Grid over ε")),
        EdgeRule::Nearest(_) => entries.push((Grid(Parameter::Knn), "Grid over k")),
        EdgeRule::Surface | EdgeRule::Faces | EdgeRule::Given => {}
    }
    entries
}

fn apply(layout: PaneLayout, scene: &mut Scene, rule: EdgeRule) {
    scene.methods = MethodChoice::Both;
    scene.display.clean_above = false;
    scene.display.grid = None;
    scene.figure.titles.clear();
    match layout {
        PaneLayout::Row(methods) => scene.methods = methods,
        PaneLayout::CleanAbove => {
            scene.display.clean_above = true;
            if scene.corruption.edges == 0 {
                scene.corruption.edges = EDGES_TO_SHOW_CORRUPTION;
            }
        }
        PaneLayout::Grid(parameter) => {
            let values = starting_values(parameter, rule);
            scene.display.grid = Some(Grid { parameter, values });
        }
    }
}

fn starting_values(parameter: Parameter, rule: EdgeRule) -> Vec<f64> {
    let values = match (parameter, rule) {
        (Parameter::Corrupt, _) => return vec![0.0, 10.0, 50.0, 200.0],
        (Parameter::P, _) => [1.0, 2.0, 4.0],
        (Parameter::Alpha, _) => [-1.0, 0.0, 1.0],
        (_, EdgeRule::Epsilon(size)) => [0.5, 1.0, 1.5].map(|factor| round_to(factor * size, 3)),
        (_, EdgeRule::Nearest(k)) => [0.5, 1.0, 2.0].map(|factor| (factor * k as f64).ceil()),
        (_, EdgeRule::Surface | EdgeRule::Faces | EdgeRule::Given) => [0.0; 3],
    };
    values.to_vec()
}
