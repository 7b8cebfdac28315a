//! What the table tells of the selected measurement, and a girth's controls.

use crate::analysis::RouteLeg;
use crate::app::widgets::{
    cell, number, pack_rows, paragraph, quiet_text, row, segments, slider, wide_button,
};
use crate::evaluate::Measured;
use crate::scene::{Item, Scene};
use crate::view::{Outcome, area_text, length_text};
use crate::words::count;
use eframe::egui::{Align, Frame, RichText, Sides, Ui};

const SMALL_SIZE: f32 = 11.0;
const MOST_TILT: f64 = 45.0;
const MOST_LISTED_LEGS: usize = 30;

pub(super) fn details(ui: &mut Ui, scene: &mut Scene, outcome: &Outcome, item: Item) {
    let (measures, unit) = (&outcome.measurements, outcome.unit.as_deref());
    let frame = Frame::new()
        .fill(ui.visuals().faint_bg_color)
        .corner_radius(5)
        .inner_margin(6);
    match item {
        Item::Path(place) if measures.paths[place].lengths.is_ok() => {
            frame.show(ui, |ui| path(ui, scene, &measures.paths[place], unit));
        }
        Item::Girth(place) => {
            frame.show(ui, |ui| girth(ui, scene, outcome, place));
        }
        Item::Area(place) if let Ok(found) = &measures.areas[place].found => {
            frame.show(ui, |ui| {
                facts(ui, [("Points in it", count(found.point_count()))])
            });
        }
        _ => {}
    }
}

fn facts<'a>(ui: &mut Ui, facts: impl IntoIterator<Item = (&'a str, String)>) {
    ui.scope(|ui| {
        pack_rows(ui);
        for (name, value) in facts {
            Sides::new().show(ui, |ui| ui.weak(name), |ui| ui.label(value));
        }
    });
}

fn path(ui: &mut Ui, scene: &mut Scene, measured: &Measured, unit: Option<&str>) {
    let total = RouteLeg::total(&measured.each);
    let round_necks = measured.lengths.ok().and_then(|found| found.round_necks);
    let mut listed =
        Vec::from_iter(round_necks.map(|round| ("Way round", length_text(round, unit))));
    let rise = format!("Rise, along {}", scene.up().name());
    listed.extend([
        ("Horizontal", length_text(total.horizontal, unit)),
        (&rise[..], length_text(total.rise, unit)),
        ("Steepest slope", slope_text(total)),
    ]);
    facts(ui, listed);
    if measured.each.len() > 1 {
        ui.scope(|ui| legs(ui, &measured.each));
    }
    if !scene.display.plots
        && wide_button(
            ui,
            "Show its profile",
            "The height, or any column, along the path",
        )
    {
        scene.display.plots = true;
    }
}

fn slope_text(leg: RouteLeg) -> String {
    format!("{:.1}°", leg.steepest_slope)
}

fn legs(ui: &mut Ui, legs: &[RouteLeg]) {
    const NUMBER_WIDTH: f32 = 24.0;
    let width = (ui.available_width() - NUMBER_WIDTH) / 4.0;
    let line = |ui: &mut Ui, number: &str, texts: [RichText; 4]| {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            cell(ui, NUMBER_WIDTH, Align::Min, |ui| {
                ui.label(quiet_text(number))
            });
            for text in texts {
                cell(ui, width, Align::Max, |ui| ui.label(text.size(SMALL_SIZE)));
            }
        });
    };
    pack_rows(ui);
    line(
        ui,
        "Leg",
        ["Length", "Horizontal", "Rise", "Slope"].map(quiet_text),
    );
    for (&leg, number) in legs.iter().zip(1..=MOST_LISTED_LEGS) {
        let [length, level, rise] =
            [leg.length, leg.horizontal, leg.rise].map(|length| length_text(length, None));
        line(
            ui,
            &number.to_string(),
            [length, level, rise, slope_text(leg)].map(RichText::new),
        );
    }
    if legs.len() > MOST_LISTED_LEGS {
        paragraph(ui, "The exported table has the other legs' lengths.");
    }
}

fn girth(ui: &mut Ui, scene: &mut Scene, outcome: &Outcome, place: usize) {
    let unit = outcome.unit.as_deref();
    let found = outcome.measurements.girths[place].found.as_ref();
    facts(
        ui,
        [(
            "Section",
            found.map_or("–".to_owned(), |found| area_text(found.area(), unit)),
        )],
    );
    let level = Some(scene.up().direction().to_array());
    let plane = &mut scene.girths[place].plane;
    let mut planes = vec![(None, "Shortest"), (level, "Level")];
    if plane.normal.is_some() && plane.normal != level {
        planes.push((plane.normal, "Given"));
    }
    let hint = "The plane that makes the girth shortest, or the horizontal one";
    segments(ui, "Plane", hint, &mut plane.normal, &planes);

    let factor = outcome.data.cloud().units_per_file_unit();
    let mut slide = plane.slide * factor;
    row(
        ui,
        "Slide by",
        "Moves the plane along the limb from the ring; upwards if it is positive",
        |ui| {
            if number(ui, "Slide", &mut slide) {
                plane.slide = slide / factor;
            }
            ui.weak(unit.unwrap_or_default());
        },
    );
    let [far_side, flank] = &mut plane.tilt;
    slider(
        ui,
        "Tilt back",
        "Raises the side opposite the ring, in degrees",
        far_side,
        -MOST_TILT..=MOST_TILT,
    );
    slider(
        ui,
        "Tilt aside",
        "Raises one flank, in degrees",
        flank,
        -MOST_TILT..=MOST_TILT,
    );
}
