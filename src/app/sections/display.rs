//! The Display section.

use super::colouring::Colourings;
use super::pane_layout;
use crate::app::widgets::{
    check, choice, folded, log_slider, number, paragraph, row, section, segments,
};
use crate::evaluate::Results;
use crate::scene::{ColourMap, Display, DrawAs, Projection, Scene, Up};
use crate::view::{Outcome, Pane, ViewBuilder};
use eframe::egui::Ui;

const COLOUR_MAPS: [(ColourMap, &str); 7] = [
    (ColourMap::Viridis, "Viridis"),
    (ColourMap::Magma, "Magma"),
    (ColourMap::Inferno, "Inferno"),
    (ColourMap::Plasma, "Plasma"),
    (ColourMap::Cividis, "Cividis"),
    (ColourMap::Turbo, "Turbo"),
    (ColourMap::BlueRed, "Blue to red"),
];

/// Which of this section's options apply in a tab.
pub(crate) struct DisplayOptions {
    /// The layouts that the tab has, beyond side by side and the grids.
    pub(crate) has_one_method_alone: bool,
    pub(crate) has_clean_above: bool,
    /// The tab's own entries of "Colour by".
    pub(crate) colourings: fn(&Scene) -> Colourings,
    pub(crate) has_draw_as: bool,
    /// The result is a distance, which has isolines and a landscape, and which added edges distort.
    pub(crate) shows_distances: bool,
}

pub(crate) fn show(ui: &mut Ui, scene: &mut Scene, outcome: &Outcome, options: &DisplayOptions) {
    section(ui, "Display");
    if outcome.view.panes().next().is_none() {
        return paragraph(ui, "No cloud is shown.");
    }
    if let Some(graph) = outcome.graph {
        pane_layout::show(ui, scene, options, graph.recipe.rule);
    }
    let has_colour_bar = outcome.view.panes().any(|pane| pane.scale.is_some());
    if has_colour_bar {
        let hint = "The first five rise evenly in lightness, so they print in grey";
        choice(
            ui,
            "Colours",
            hint,
            &mut scene.display.colour_map,
            COLOUR_MAPS,
        );
    }
    if !options.has_draw_as {
        point_size(ui, &mut scene.display.point_size);
    } else if !outcome.view.panes().any(Pane::is_raised) {
        draw_as(ui, &mut scene.display, outcome.geometry.skin.is_some());
    }
    if outcome.geometry.is_projected() {
        projection(ui, &mut scene.display, outcome.data.has_lengths());
    } else if !outcome.geometry.is_flat && scene.data.input.as_shape().is_none() {
        up_axis(ui, &mut scene.display.up);
    }
    switches(ui, scene, outcome, options);
    if has_colour_bar && folded(ui, "Colour range") {
        colour_range(ui, &mut scene.display);
    }
}

fn colour_range(ui: &mut Ui, display: &mut Display) {
    let [start, end] = &mut display.range;
    let hint = "The ends of the colour bar, as shares of its automatic range";
    row(ui, "From, in %", hint, |ui| {
        whole_percent(ui, "Range start", start);
        ui.weak("to");
        whole_percent(ui, "Range end", end);
    });
}

fn whole_percent(ui: &mut Ui, name: &str, share: &mut f64) {
    let mut percent = (100.0 * *share).round() as i32;
    if number(ui, name, &mut percent) {
        *share = f64::from(percent) / 100.0;
    }
}

/// Shows what was guessed, until the user chooses.
fn draw_as(ui: &mut Ui, display: &mut Display, has_skin: bool) {
    let mut chosen = match display.draw_as {
        DrawAs::Auto if has_skin => DrawAs::Surface,
        DrawAs::Auto => DrawAs::Points,
        chosen => chosen,
    };
    let options = [(DrawAs::Surface, "Surface"), (DrawAs::Points, "Points")];
    let hint = "A closed, lit surface through the points, or each point on its own";
    if segments(ui, "Draw as", hint, &mut chosen, &options) {
        display.draw_as = chosen;
    }
    if chosen == DrawAs::Points || !has_skin {
        point_size(ui, &mut display.point_size);
    }
}

fn point_size(ui: &mut Ui, size: &mut f32) {
    let hint = "A multiple of the size that suits the cloud's spacing";
    log_slider(ui, "Point size", hint, size, 0.3..=4.0);
}

fn projection(ui: &mut Ui, display: &mut Display, has_lengths: bool) {
    // Each is a projection, and whether it is flat.
    let entries = [
        ((Projection::Pca, false), "PCA, 3D"),
        ((Projection::Pca, true), "PCA, 2D"),
        ((Projection::Neighbours, false), "Neighbours, 3D"),
        ((Projection::Neighbours, true), "Neighbours, 2D"),
        ((Projection::Unrolled, false), "Unrolled, 3D"),
        ((Projection::Unrolled, true), "Unrolled, 2D"),
    ];
    let entries = entries
        .into_iter()
        .filter(|((kind, _), _)| has_lengths || *kind != Projection::Unrolled);
    let mut chosen = (display.projection, display.flat);
    let hint = "Only for showing: the graph is built in the full space. \
                Neighbours separates clusters, and Unrolled keeps the lengths along the data";
    if choice(ui, "Projection", hint, &mut chosen, entries) {
        (display.projection, display.flat) = chosen;
    }
}

fn up_axis(ui: &mut Ui, up: &mut Option<Up>) {
    let axes = [
        (None, "Auto"),
        (Some(Up::X), "x"),
        (Some(Up::Y), "y"),
        (Some(Up::Z), "z"),
        (Some(Up::MinusY), "−y"),
    ];
    segments(ui, "Up", "Which coordinate is vertical", up, &axes);
}

/// The check boxes that apply, dealt into two columns in turn.
fn switches(ui: &mut Ui, scene: &mut Scene, outcome: &Outcome, options: &DisplayOptions) {
    let is_flat = outcome.geometry.is_flat;
    let builder = ViewBuilder {
        scene,
        cloud: outcome.data.cloud(),
        geometry: &outcome.geometry,
    };
    let mut mistakes = builder.shows_mistakes();
    let can_show_isolines = builder.can_show_isolines() && !scene.shows_the_bare_cloud();
    let has_scale = builder.has_a_scale();
    let can_lift = is_flat && !scene.unrolls();
    let display = &mut scene.display;
    ui.columns(2, |columns| {
        let mut dealt = 0;
        let mut switch = |label: &str, hint: &str, value: &mut bool| {
            let column = &mut columns[dealt % 2];
            dealt += 1;
            check(column, label, hint, value)
        };
        if options.shows_distances && can_show_isolines {
            let hint = "Lines at round values, or a band for each count of hops";
            switch("Isolines", hint, &mut display.isolines);
        }
        if !is_flat {
            let hint = "Soft shadows and outlines, so that near and far are told apart";
            switch("Depth cues", hint, &mut display.eye_dome);
        }
        if has_scale {
            let hint = "And the marker of the axes";
            switch("Scale bar", hint, &mut display.scale_bar);
        } else if !outcome.geometry.axis_names.is_empty() {
            switch("Axes", "Their directions and names", &mut display.scale_bar);
        }
        if options.shows_distances && can_lift {
            let hint = "Lifts the flat cloud to the height of its result";
            switch("Landscape", hint, &mut display.surface);
        }
        if options.shows_distances && scene.corruption.edges > 0 {
            let hint = "Draws the wrong edges";
            switch("Edge lines", hint, &mut display.added_edges);
        }
        if matches!(&outcome.results, Results::Classify(found) if found.has_truth) {
            let hint = "Marks the points whose label is not their true class";
            if switch("Mistakes", hint, &mut mistakes) {
                display.mistakes = Some(mistakes);
            }
        }
    });
}
