//! What an input holds.

use super::contents::Report;
use crate::WarningKind;
use crate::cloud::{Cloud, Field};
use crate::evaluate::LoadedData;
use crate::scene::Scene;
use crate::words::{counted, listed, quoted, significant};
use serde_json::json;

/// Wider clouds get no table of their coordinates.
const MOST_TABULATED_DIMENSIONS: usize = 12;
const COORDINATE_DIGITS: usize = 12;

pub(crate) fn info(data: &LoadedData, scene: &Scene) -> Report {
    let cloud = data.cloud();
    let categories = &cloud.coordinate_names()[cloud.measured_axes()..];
    let dimensions = cloud.written_names().len() + categories.len();
    let mut report = Report::default();
    report.lines.push(format!(
        "{}: {} in {}",
        data.name,
        counted(cloud.len(), "point"),
        counted(dimensions, "dimension")
    ));
    report.json["points"] = cloud.len().into();
    report.json["dimensions"] = dimensions.into();
    if let Some(image) = cloud.image {
        let colour = if image.channels == 1 {
            "grey"
        } else {
            "in colour"
        };
        report.lines.push(format!(
            "Images of {} × {} pixels, {colour}",
            image.width, image.height
        ));
    }
    if data.dataset.links.is_some() {
        report.lines.push("The file holds a graph".to_owned());
    }
    if !cloud.faces().is_empty() {
        let triangles = counted(cloud.faces().len(), "triangle");
        report.lines.push(format!("A mesh of {triangles}"));
    }
    add_coordinates(&mut report, cloud);
    if !categories.is_empty() {
        report
            .lines
            .push(format!("From categories: {}", listed(categories)));
    }
    report.json["skipped_rows"] = json!(data.dataset.skipped_rows());
    add_fields(&mut report, data);
    report.json["image"] = json!(cloud.image.map(|image| json!({
        "width": image.width,
        "height": image.height,
        "channels": image.channels,
    })));
    report.json["seconds"]["read"] = data.seconds.into();
    report.json["triangles"] = cloud.faces().len().into();
    let unit = scene.data.unit_of(cloud);
    report.json["unit"] = json!(unit);
    report.json["degrees"] = cloud.frame.is_in_degrees.into();
    report
        .lines
        .extend(unit.map(|unit| format!("Lengths are in {unit}")));
    let name_column = cloud.name_field().map(Field::name);
    report.json["name_column"] = json!(name_column);
    if let (Some(column), Some(first)) = (name_column, cloud.name_of(0)) {
        report.lines.push(format!(
            "Rows are named by {column}, such as {}; --names chooses another",
            quoted(&first)
        ));
    }
    report.json["sheets"] = json!(data.dataset.preview.sheets);
    report.warnings.extend(data.warnings());
    report
}

fn add_coordinates(report: &mut Report, cloud: &Cloud) {
    let names = cloud.written_names();
    let [centroid, min, max] = cloud.centroid_and_bounds(Cloud::written_point);
    if (1..=MOST_TABULATED_DIMENSIONS).contains(&names.len()) {
        let header = ["coordinate", "min", "centroid", "max"];
        let mut rows = vec![header.map(str::to_owned).to_vec()];
        for axis in 0..names.len() {
            rows.push(vec![
                names[axis].clone(),
                significant(min[axis], COORDINATE_DIGITS),
                significant(centroid[axis], COORDINATE_DIGITS),
                significant(max[axis], COORDINATE_DIGITS),
            ]);
        }
        report.add_table(&rows);
    }
    report.json["columns"] = json!(names);
    report.json["centroid"] = centroid.into();
    report.json["min"] = min.into();
    report.json["max"] = max.into();
}

/// The other columns, and the classes in the one that looks like labels.
fn add_fields(report: &mut Report, data: &LoadedData) {
    let cloud = data.cloud();
    let names: Vec<&str> = cloud.fields().iter().map(|field| field.name()).collect();
    if !names.is_empty() {
        let line = format!("Other columns: {}", listed(&names));
        report.lines.push(line);
    }
    report.json["fields"] = names.into();
    report.json["label_column"] = json!(data.dataset.label_column);
    report.json["classes"] = json!(null);
    if let Some(name) = &data.dataset.label_column
        && let Some(field) = cloud.field(name)
    {
        let labels = field.to_labels().with_spellings_merged();
        let case = labels.case_warning();
        report
            .warnings
            .extend(case.map(|fact| WarningKind::Labels.says(fact)));
        let line = format!("Classes in {}: {}", field.name(), listed(labels.names()));
        report.lines.push(line);
        report.json["classes"] = json!(labels.names());
    }
}
