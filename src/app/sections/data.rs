//! The Data section.

use super::cropping::step_list;
use super::panel::ControlsPanel;
use crate::app::command::Command;
use crate::app::purpose::Purpose;
use crate::app::widgets::{
    check, choice, fold, log_slider, paragraph, row, segments, slider, text_field, wide_button,
};
use crate::cloud::{Cloud, Meaning, Scaling, Shape, UNITS, metres_in};
use crate::scene::{
    Connect, Data, Given, LabelSource, PointSource, Scene, SourceChoice, Tab, presets,
};
use crate::view::Outcome;
use crate::words::round_to;
use eframe::egui::Ui;

/// Of the cloud's fields, in a drop-down list.
const MOST_LISTED_FIELDS: usize = 100;
const MOST_NOISE: f64 = 0.4;
const MOST_NOISE_ON_SWISS_ROLL: f64 = 2.0;

/// What a tab asks of this section.
pub(crate) struct DataOptions {
    /// The settings to start from when the user chooses a shape.
    pub(crate) scene_for_shape: fn(Shape) -> Scene,
    pub(crate) has_true_classes: bool,
}

impl DataOptions {
    /// A shape starts without added edges, and true classes can be chosen.
    pub(crate) const USUAL: Self = Self {
        scene_for_shape: plain_preset,
        has_true_classes: true,
    };
}

fn plain_preset(shape: Shape) -> Scene {
    let mut scene = presets::for_shape(shape);
    scene.corruption.edges = 0;
    scene.display.surface = false;
    scene
}

/// An entry of a list, or the entry that asks for a file.
#[derive(PartialEq)]
pub(crate) enum OrFile<T> {
    Known(T),
    Browse,
}

pub(crate) fn show(ui: &mut Ui, panel: &mut ControlsPanel<'_>, options: &DataOptions) {
    if !fold(ui, "Data") {
        return;
    }
    let is_file = panel.scene.data.input.as_shape().is_none();
    cloud_choice(ui, panel, options);
    shape_sliders(ui, panel.scene);

    let Some(outcome) = panel.outcome else { return };
    let cloud = outcome.data.cloud();
    if !outcome.data.dataset.preview.columns.is_empty() {
        let hint = "See how the file was read, and choose its columns";
        if wide_button(ui, "Choose columns…", hint) {
            panel.commands.push(Command::Import);
        }
    }
    let is_standardised = panel.scene.standardises(cloud);
    let may_be_a_table = is_file
        && cloud.dimensions() > 1
        && cloud.frame.meaning != Meaning::Places
        && !cloud.frame.is_scan;
    if (may_be_a_table && cloud.image.is_none()) || is_standardised {
        scaling(ui, panel.scene, is_standardised);
    }
    if is_standardised && !panel.scene.standardises_the_map(cloud) {
        paragraph(
            ui,
            "Only the scores are of standardised columns, so that each counts alike. The map stays as it was.",
        );
    }
    if is_file
        && !is_standardised
        && (2..=3).contains(&cloud.dimensions())
        && !options.has_true_classes
    {
        unit(ui, panel.scene, cloud);
    }
    if options.has_true_classes && (is_file || !cloud.fields().is_empty()) {
        true_classes(ui, panel, outcome);
    }
    if panel.scene.tab != Tab::Measure {
        step_list(ui, &mut panel.scene.data.steps, outcome);
    }
}

/// Shows what was guessed, until the user chooses.
fn scaling(ui: &mut Ui, scene: &mut Scene, is_standardised: bool) {
    let options = [
        (Scaling::None, "As they are"),
        (Scaling::Standard, "Standardised"),
    ];
    let mut chosen = options[usize::from(is_standardised)].0;
    let hint = "Standardising gives each column a mean of 0 and a deviation of 1. That suits columns in \
                unlike units, and harms principal components and embeddings";
    if segments(ui, "Columns", hint, &mut chosen, &options) {
        scene.set_scaling(chosen);
    }
}

fn unit(ui: &mut Ui, scene: &mut Scene, cloud: &Cloud) {
    let before = (scene.data.unit.clone(), scene.data.renames_unit);
    match cloud.file_unit().filter(|&own| metres_in(own).is_some()) {
        Some(own) => unit_list(ui, &mut scene.data, own),
        None => return unit_field(ui, &mut scene.data.unit, cloud),
    }
    if before != (scene.data.unit.clone(), scene.data.renames_unit) {
        forget_epsilon(scene);
    }
}

/// For a file that names its unit.
fn unit_list(ui: &mut Ui, data: &mut Data, own: &str) {
    let mut others = Vec::from(UNITS.map(|(name, ..)| name.to_owned()));
    others.extend(data.unit.clone().filter(|named| !others.contains(named)));
    others.retain(|name| name != own);
    let mut entries = vec![(None, format!("{own}, as in the file"))];
    entries.extend(others.into_iter().map(|name| (Some(name.clone()), name)));
    let hint = "Lengths are converted to it. Coordinates stay as the file has them";
    choice(ui, "Length unit", hint, &mut data.unit, entries);
    if data.unit.as_deref().is_some_and(|named| named != own) {
        let hint = "For a file that names the wrong unit";
        check(
            ui,
            "Only rename it, and convert nothing",
            hint,
            &mut data.renames_unit,
        );
    }
}

fn unit_field(ui: &mut Ui, unit: &mut Option<String>, cloud: &Cloud) {
    let hint = "What the coordinates are in, such as m or mm";
    let mut text = unit.clone().unwrap_or_default();
    row(ui, "Length unit", hint, |ui| {
        let field = text_field(&mut text, cloud.unit().unwrap_or("not named")).margin(3);
        if ui.add(field).accessible_name("Length unit").changed() {
            *unit = (!text.is_empty()).then_some(text);
        }
    });
}

fn cloud_choice(ui: &mut Ui, panel: &mut ControlsPanel<'_>, options: &DataOptions) {
    let input = &panel.scene.data.input;
    let mut entries = Vec::new();
    if let PointSource::File(_) = input {
        entries.push((OrFile::Known(None), input.title()));
    }
    entries.push((OrFile::Browse, "Open a file…".to_owned()));
    for shape in Shape::ALL {
        entries.push((OrFile::Known(Some(shape)), shape.title().to_owned()));
    }

    let mut chosen = OrFile::Known(input.as_shape());
    let hint = "A generated shape, or a file of your own";
    if !choice(ui, "Cloud", hint, &mut chosen, entries) {
        return;
    }
    if let OrFile::Known(Some(shape)) = chosen {
        // The shape's own good settings, in the tab that the user is in.
        *panel.scene = Scene {
            tab: panel.scene.tab,
            study: panel.scene.study.clone(),
            figure: panel.scene.figure.clone(),
            ..(options.scene_for_shape)(shape)
        };
    } else {
        panel.commands.push(Command::Browse(Purpose::Open));
    }
}

fn shape_sliders(ui: &mut Ui, scene: &mut Scene) {
    let PointSource::Shape {
        shape,
        points,
        noise,
        ..
    } = &mut scene.data.input
    else {
        return;
    };
    let old_points = *points;
    let hint = "How many points the shape has";
    let is_resized = log_slider(ui, "Points", hint, points, 200.0..=1e6);
    let new_points = *points;

    let most_noise = match shape {
        Shape::SwissRoll => MOST_NOISE_ON_SWISS_ROLL,
        _ => MOST_NOISE,
    };
    let hint = "The deviation of each coordinate, in the shape's units";
    slider(ui, "Noise", hint, noise, 0.0..=most_noise);

    if is_resized {
        adapt_to_resized_shape(scene, old_points, new_points);
    }
}

/// A resized shape keeps its number of neighbours, and lets go of rows that it no longer has.
fn adapt_to_resized_shape(scene: &mut Scene, old_points: usize, new_points: usize) {
    if let Connect::Epsilon(epsilon) = &mut scene.graph.connect {
        let spacing_ratio = (old_points as f64 / new_points.max(1) as f64).sqrt();
        *epsilon = round_to(*epsilon * spacing_ratio, 3);
    }
    if let SourceChoice::Rows(rows) = &scene.compare.sources
        && rows.iter().any(|&row| row >= new_points)
    {
        scene.compare.sources = SourceChoice::Auto;
    }
    if let Given::Clicked(classes) = &mut scene.classify.given {
        for class in classes {
            class.rows.retain(|&row| row < new_points);
        }
    }
}

/// For when distances are measured in another way, on another scale.
pub(crate) fn forget_epsilon(scene: &mut Scene) {
    if let Connect::Epsilon(_) = scene.graph.connect {
        scene.graph.connect = Connect::Auto;
    }
}

fn true_classes(ui: &mut Ui, panel: &mut ControlsPanel<'_>, outcome: &Outcome) {
    let truth = &panel.scene.data.truth;
    let mut entries = vec![(OrFile::Known(LabelSource::None), "None".to_owned())];
    entries.extend(label_sources(outcome, truth, "", |source| source));

    let mut chosen = OrFile::Known(match (truth, &outcome.data.dataset.label_column) {
        (LabelSource::Auto, Some(column)) => LabelSource::Column(column.clone()),
        (LabelSource::Auto, None) => LabelSource::None,
        (source, _) => source.clone(),
    });
    let hint = "A column or file of known classes, to judge labels by or to take depth within";
    if !choice(ui, "True classes", hint, &mut chosen, entries) {
        return;
    }
    match chosen {
        OrFile::Known(source) => {
            if source == LabelSource::None {
                panel.scene.depth.by_class = false;
            }
            panel.scene.data.truth = source;
        }
        OrFile::Browse => panel.commands.push(Command::Browse(Purpose::Truth)),
    }
}

/// Entries for the columns, for the file in use if there is one, and to ask for another.
pub(crate) fn label_sources<T>(
    outcome: &Outcome,
    in_use: &LabelSource,
    column_prefix: &str,
    wrap: impl Fn(LabelSource) -> T,
) -> Vec<(OrFile<T>, String)> {
    let fields = outcome.data.cloud().fields();
    let mut entries = Vec::new();
    for field in fields.iter().take(MOST_LISTED_FIELDS) {
        let name = field.name();
        let source = wrap(LabelSource::Column(name.to_owned()));
        entries.push((OrFile::Known(source), format!("{column_prefix}{name}")));
    }
    if let LabelSource::File(file) = in_use {
        entries.push((OrFile::Known(wrap(in_use.clone())), file.name()));
    }
    entries.push((OrFile::Browse, "From a file…".to_owned()));
    entries
}
