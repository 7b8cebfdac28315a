//! The controls for a figure's size, look, parts and titles.

use crate::app::widgets::{check, choice, number, row, section, segments, slider, text_field};
use crate::scene::{Background, FigureOptions, Unit};
use crate::view::View;
use crate::words::{count, round_to};
use eframe::egui::Ui;

/// A unit, a width and a height, which may be automatic.
type Size = (Unit, f64, Option<f64>);

/// The widths that most journals ask for, and the shapes of slides.
const SIZES: [(Option<Size>, &str); 6] = [
    (None, "Custom"),
    (Some((Unit::Mm, 89.0, None)), "One column, 89 mm"),
    (Some((Unit::Mm, 140.0, None)), "One and a half, 140 mm"),
    (Some((Unit::Mm, 183.0, None)), "Two columns, 183 mm"),
    (
        Some((Unit::Px, 1920.0, Some(1080.0))),
        "Slide, 16:9, 1920 px",
    ),
    (
        Some((Unit::Px, 3840.0, Some(2160.0))),
        "Slide, 16:9, 3840 px",
    ),
];
/// In pixels. It stands in for an automatic height until the figure has been laid out.
const PLACEHOLDER_HEIGHT: f64 = 1500.0;
const LENGTH_DIGITS: usize = 4;

/// `pixels` is the figure's size, once it is known.
pub(super) fn show(
    ui: &mut Ui,
    options: &mut FigureOptions,
    view: &View,
    pixels: Option<[usize; 2]>,
) {
    if !usual_size(ui, options) {
        unit(ui, options);
    }
    row(ui, "Width", "Up to 16,000 pixels", |ui| {
        number(ui, "Width", &mut options.width)
    });
    height(ui, options, pixels);
    dpi(ui, options, pixels);
    look(ui, options);
    parts(ui, options, view);
    titles(ui, options, view);
}

/// Returns whether one was chosen.
fn usual_size(ui: &mut Ui, options: &mut FigureOptions) -> bool {
    let is_current = |&(unit, width, height): &Size| {
        let has_its_height = height.is_none() || height == options.height;
        unit == options.unit && width == options.width && has_its_height
    };
    let mut chosen = SIZES.iter().filter_map(|(size, _)| *size).find(is_current);
    let hint = "Widths that most journals ask for, or a slide";
    if choice(ui, "Size", hint, &mut chosen, SIZES)
        && let Some(size) = chosen
    {
        (options.unit, options.width, options.height) = size;
        return true;
    }
    false
}

/// The figure keeps its size in another unit.
fn unit(ui: &mut Ui, options: &mut FigureOptions) {
    let old_pixels_per_unit = options.pixels_per_unit();
    let units = [(Unit::Px, "pixels"), (Unit::Mm, "mm"), (Unit::In, "inches")];
    let hint = "What the width and height are given in";
    if !segments(ui, "Size in", hint, &mut options.unit, &units) {
        return;
    }
    let factor = old_pixels_per_unit / options.pixels_per_unit();
    options.width = rounded(options.width * factor, options.unit);
    if let Some(height) = &mut options.height {
        *height = rounded(*height * factor, options.unit);
    }
}

fn rounded(length: f64, unit: Unit) -> f64 {
    match unit {
        Unit::Px => length.round(),
        Unit::Mm | Unit::In => round_to(length, LENGTH_DIGITS),
    }
}

fn height(ui: &mut Ui, options: &mut FigureOptions, pixels: Option<[usize; 2]>) {
    let in_pixels = pixels.map_or(PLACEHOLDER_HEIGHT, |[_, height]| height as f64);
    let automatic = round_to(in_pixels / options.pixels_per_unit(), LENGTH_DIGITS);
    let mut height = options.height.unwrap_or(automatic);
    let mut is_automatic = options.height.is_none();
    row(ui, "Height", "Or leave it to what the panels need", |ui| {
        if number(ui, "Height", &mut height) {
            options.height = Some(height);
        } else if ui.checkbox(&mut is_automatic, "Automatic").changed() {
            options.height = if is_automatic { None } else { Some(height) };
        }
    });
}

fn dpi(ui: &mut Ui, options: &mut FigureOptions, pixels: Option<[usize; 2]>) {
    let size = match pixels {
        Some([width, height]) => format!("{} × {} px", count(width), count(height)),
        None => String::new(),
    };
    let hint = "Pixels per inch, which is stored in the file";
    row(ui, "DPI", hint, |ui| {
        number(ui, "DPI", &mut options.dpi);
        ui.weak(size);
    });
}

fn look(ui: &mut Ui, options: &mut FigureOptions) {
    let backgrounds = [
        (Background::White, "White"),
        (Background::Dark, "Dark"),
        (Background::Transparent, "None"),
    ];
    let hint = "A transparent figure has dark text";
    let background = &mut options.background;
    segments(ui, "Background", hint, background, &backgrounds);

    let hint = "A multiple of the usual, which in millimetres or inches is at least 6 points";
    slider(ui, "Text size", hint, &mut options.text_size, 0.6..=2.0);
}

fn parts(ui: &mut Ui, options: &mut FigureOptions, view: &View) {
    section(ui, "Include");
    ui.columns_const(|[left, right]| {
        check(left, "Titles", "Above each panel", &mut options.show_titles);
        let hint = "Below the panes";
        check(left, "Colour bars", hint, &mut options.colour_bars);
        check(left, "Legend", "Below everything", &mut options.legend);

        let hint = "(a), (b) and so on";
        check(right, "Panel letters", hint, &mut options.letters);
        right.add_enabled_ui(!view.plots.is_empty(), |ui| {
            let hint = "The small charts below the panes";
            check(ui, "Plots", hint, &mut options.plots);
        });
        let hint = "The sentence on top that says what the figure shows";
        check(right, "Headline", hint, &mut options.headline);
    });
    let hint = "Opening the PNG here then restores what made it";
    check(
        ui,
        "Settings, to edit the PNG again",
        hint,
        &mut options.carry_scene,
    );
}

fn titles(ui: &mut Ui, options: &mut FigureOptions, view: &View) {
    section(ui, "Titles");
    for (place, panel) in view.panels.iter().enumerate() {
        let (own_title, _) = panel.heading();
        let mut title = options.titles.get(place).cloned().unwrap_or_default();
        let field = text_field(&mut title, own_title);
        let response = ui
            .add_enabled(options.show_titles, field)
            .accessible_name(format!("Title {}", place + 1));
        if response.changed() {
            if options.titles.len() <= place {
                options.titles.resize(place + 1, String::new());
            }
            options.titles[place] = title;
        }
    }
}
