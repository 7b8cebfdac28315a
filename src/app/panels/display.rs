//! The Display section.

use super::Panel;
use crate::app::widgets::{check, choice, log_slider, number, numbers, row, section, segments};
use crate::evaluate::{Neighbourhood, Outcome, Results};
use crate::scene::{
    ColourMap, Colouring, Grid, MethodChoice, Parameter, Projection, Tab, Units, Up,
};
use crate::view::ViewBuilder;
use crate::words::round_to;
use eframe::egui::Ui;

#[derive(Clone, Copy, PartialEq)]
enum Arrangement {
    Row(MethodChoice),
    CleanAbove,
    Grid(Parameter),
}

impl Panel<'_> {
    pub(super) fn display(&mut self, ui: &mut Ui, outcome: &Outcome) {
        if outcome.view.panes().next().is_none() {
            return;
        }
        section(ui, "Display");
        self.arrangement(ui, outcome);
        self.colours(ui, outcome);
        let (tab, has_added) = (self.scene.tab, self.scene.corruption.edges > 0);
        let showed_mistakes = ViewBuilder {
            scene: self.scene,
            cloud: outcome.data.cloud(),
            geometry: &outcome.geometry,
        }
        .shows_mistakes();
        let mut mistakes = showed_mistakes;
        let (display, geometry) = (&mut self.scene.display, &outcome.geometry);
        log_slider(
            ui,
            "Point size",
            "A multiple of the size that suits the cloud's spacing",
            &mut display.point_size,
            0.3..=4.0,
        );
        if geometry.is_projected {
            let options = [
                ((Projection::Pca, false), "PCA, 3D"),
                ((Projection::Pca, true), "PCA, 2D"),
                ((Projection::Neighbours, false), "Neighbours, 3D"),
                ((Projection::Neighbours, true), "Neighbours, 2D"),
            ];
            let mut projection = (display.projection, display.flat);
            choice(
                ui,
                "Projection",
                "Only for showing: the graph is built in the full space. Neighbours separates clusters",
                &mut projection,
                options,
            );
            (display.projection, display.flat) = projection;
        } else if !geometry.is_flat && self.scene.data.input.as_shape().is_none() {
            segments(
                ui,
                "Up",
                "Which coordinate is vertical",
                &mut display.up,
                &[
                    (None, "Auto"),
                    (Some(Up::X), "x"),
                    (Some(Up::Y), "y"),
                    (Some(Up::Z), "z"),
                    (Some(Up::MinusY), "−y"),
                ],
            );
        }
        let switches = [
            (
                tab != Tab::Classify && outcome.data.cloud().len() >= 2000,
                "Isolines",
                "Darker bands at round values",
                &mut display.isolines,
            ),
            (
                !geometry.is_flat,
                "Eye-dome light",
                "Shades by depth, so that a dense scan reads as solid",
                &mut display.eye_dome,
            ),
            (
                geometry.is_flat && tab != Tab::Classify,
                "Surface",
                "Lifts the flat cloud to the height of its result",
                &mut display.surface,
            ),
            (
                has_added && tab != Tab::Classify,
                "Edge lines",
                "Draws the added edges",
                &mut display.added_edges,
            ),
            (
                matches!(&outcome.results, Results::Classify(found) if found.has_truth),
                "Mistakes",
                "Marks the points whose label is not their true class",
                &mut mistakes,
            ),
            (
                !outcome.view.plots.is_empty() && outcome.view.rows() == 1,
                "Plots",
                "The small charts below the panes",
                &mut display.plots,
            ),
        ];
        ui.columns(2, |columns| {
            for (place, (_, label, hint, value)) in
                switches.into_iter().filter(|switch| switch.0).enumerate()
            {
                check(&mut columns[place % 2], label, hint, value);
            }
        });
        if mistakes != showed_mistakes {
            display.mistakes = Some(mistakes);
        }
    }

    fn arrangement(&mut self, ui: &mut Ui, outcome: &Outcome) {
        let scene = &mut *self.scene;
        let mut arrangement = match &scene.display.grid {
            Some(grid) => Arrangement::Grid(grid.parameter),
            None if scene.display.clean_above && scene.tab == Tab::Compare => {
                Arrangement::CleanAbove
            }
            None => Arrangement::Row(if scene.tab == Tab::Classify {
                MethodChoice::Both
            } else {
                scene.methods
            }),
        };
        let (size, sizes) = match outcome.graph.neighbourhood {
            Neighbourhood::Epsilon(epsilon) => (
                Some((Arrangement::Grid(Parameter::Epsilon), "Grid over ε")),
                [0.5, 1.0, 1.5].map(|factor| round_to(factor * epsilon, 3)),
            ),
            Neighbourhood::Nearest(k) => (
                Some((Arrangement::Grid(Parameter::Knn), "Grid over k")),
                [0.5, 1.0, 2.0].map(|factor| (factor * k as f64).ceil()),
            ),
            Neighbourhood::Given => (None, [0.0; 3]),
        };
        let mut options = vec![(Arrangement::Row(MethodChoice::Both), "Side by side")];
        options.extend(
            [
                (Arrangement::Row(MethodChoice::PEikonal), "p-eikonal alone"),
                (Arrangement::Row(MethodChoice::Dijkstra), "Dijkstra alone"),
            ]
            .into_iter()
            .filter(|_| scene.tab != Tab::Classify),
        );
        options.extend(
            (scene.tab == Tab::Compare)
                .then_some((Arrangement::CleanAbove, "Clean above corrupted")),
        );
        options.extend(
            [
                (Parameter::Corrupt, "Grid over added edges"),
                (Parameter::P, "Grid over p"),
                (Parameter::Alpha, "Grid over α"),
            ]
            .map(|(parameter, name)| (Arrangement::Grid(parameter), name))
            .into_iter()
            .chain(size),
        );
        if choice(
            ui,
            "Layout",
            "Which panes are shown",
            &mut arrangement,
            options,
        ) {
            (scene.methods, scene.display.clean_above, scene.display.grid) = (
                MethodChoice::Both,
                arrangement == Arrangement::CleanAbove,
                None,
            );
            scene.figure.titles.clear();
            match arrangement {
                Arrangement::Row(methods) => scene.methods = methods,
                // Without corruption there would be nothing to put below.
                Arrangement::CleanAbove => {
                    scene.corruption.edges = if scene.corruption.edges == 0 {
                        50
                    } else {
                        scene.corruption.edges
                    }
                }
                Arrangement::Grid(parameter) => {
                    let values = match parameter {
                        Parameter::Corrupt => vec![0.0, 10.0, 50.0, 200.0],
                        Parameter::P => vec![1.0, 2.0, 4.0],
                        Parameter::Alpha => vec![-1.0, 0.0, 1.0],
                        Parameter::Epsilon | Parameter::Knn => sizes.to_vec(),
                    };
                    scene.display.grid = Some(Grid { parameter, values });
                }
            }
        }
        if let Some(grid) = &mut scene.display.grid {
            row(ui, "Values", "One column of panes for each", |ui| {
                numbers(ui, "Grid values", &mut grid.values, "")
            });
        }
    }

    fn colours(&mut self, ui: &mut Ui, outcome: &Outcome) {
        let (scene, cloud) = (&mut *self.scene, outcome.data.cloud());
        let has_exact = scene.compare.units == Units::Length
            && scene
                .data
                .input
                .as_shape()
                .is_some_and(|shape| shape.geodesic(cloud.point(0), cloud.point(0)).is_some());
        let own = match scene.tab {
            Tab::Depth => vec![(Colouring::Result, "Depth")],
            Tab::Classify => vec![(Colouring::Result, "Class"), (Colouring::Margin, "Margin")],
            _ => [
                (Colouring::Result, "Distance"),
                (Colouring::Change, "Change"),
            ]
            .into_iter()
            .chain(has_exact.then_some((Colouring::Error, "Error")))
            .collect(),
        };
        let fields = cloud
            .fields()
            .iter()
            .take(100)
            .map(|field| (Colouring::Field(field.name().to_owned()), field.name()));
        let options = own
            .into_iter()
            .chain(
                cloud
                    .colours
                    .is_some()
                    .then_some((Colouring::FileColours, "The file's colours")),
            )
            .chain(fields);
        let display = &mut scene.display;
        choice(
            ui,
            "Colour by",
            "The result, how it changed, or a column of the file",
            &mut display.colouring,
            options,
        );
        if outcome.view.panes().all(|pane| pane.scale.is_none()) {
            return;
        }
        let maps = [
            ColourMap::Viridis,
            ColourMap::Magma,
            ColourMap::Inferno,
            ColourMap::Plasma,
            ColourMap::Cividis,
            ColourMap::Turbo,
        ]
        .map(|map| (map, format!("{map:?}")));
        choice(
            ui,
            "Colours",
            "The first five rise evenly in lightness, so they print in grey",
            &mut display.colour_map,
            maps.into_iter()
                .chain([(ColourMap::BlueRed, "Blue to red".to_owned())]),
        );
        row(
            ui,
            "Range %",
            "The ends of the colour bar, as shares of its automatic range",
            |ui| {
                for (end, name) in display.range.iter_mut().zip(["Range start", "Range end"]) {
                    let mut percent = (100.0 * *end).round() as i32;
                    if number(ui, name, &mut percent) {
                        *end = f64::from(percent) / 100.0;
                    }
                    if name == "Range start" {
                        ui.weak("to");
                    }
                }
            },
        );
    }
}
