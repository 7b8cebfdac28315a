//! A scene's results as files of numbers.

use super::details::{RANK, details};
use crate::analysis::{Outliers, Suspect};
use crate::cloud::{Cloud, Field};
use crate::error::invalid;
use crate::evaluate::{
    Classification, Comparison, Depths, Geometry, LoadedData, Results, StudyResult,
};
use crate::io::{Dataset, Format, Rows, write_csv_table, write_points};
use crate::numeric::finite_range;
use crate::scene::Scene;
use crate::scene::file::refuse_to_overwrite_input;
use crate::view::{Rgb, Scale, UNREACHED, colour_of};
use crate::{Error, Progress, Result};
use ndarray::ArcArray2;
use serde_json::Value;
use std::path::Path;

/// Which rows to write.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Keep {
    /// The results alone, for every point.
    Results,
    /// Whole input rows, of the points that are not outliers, or of those that are.
    Inliers,
    Outliers,
    /// Of the results, only the flat maps, with the rows' names.
    Maps,
}

pub(crate) struct Export<'a> {
    pub(crate) scene: &'a Scene,
    pub(crate) data: &'a LoadedData,
    pub(crate) results: &'a Results,
    /// Gives PLY files a position where the cloud has none.
    pub(crate) geometry: Option<&'a Geometry>,
    /// The input's other columns follow the results.
    pub(crate) keeps_columns: bool,
}

impl Export<'_> {
    pub(crate) fn write(&self, path: &Path, keep: Keep, progress: &Progress) -> Result<()> {
        refuse_to_overwrite_input(self.scene, path)?;
        // The main result comes first.
        let mut columns = match self.results {
            Results::Unsolved => {
                return Err(invalid!(
                    "no source is placed, so there are no distances to write; place one in Compare"
                ));
            }
            Results::Compare(comparison) if keep == Keep::Maps => map_columns(comparison),
            Results::Compare(comparison) => {
                [distance_columns(comparison), map_columns(comparison)].concat()
            }
            Results::Depth(depths) => depth_columns(depths, self.scene.depth.outliers),
            Results::Classify(found) => label_columns(found),
            Results::Outliers(found) => outlier_columns(found),
            Results::Study(study) => return write_study(self.scene, study, path),
        };
        let format = Format::of(path)?;
        let is_ply = format == Format::Ply;
        if let Some(unit) = self.scene.data.unit_of(self.data.cloud())
            && self.scene.measures_lengths()
            && format == Format::Csv
        {
            let units = std::iter::repeat_n(unit, self.data.cloud().len());
            columns.push(Field::of_names("unit", units));
        }
        let Some(main) = columns.first() else {
            return Err(invalid!(
                "no point is labelled, so there is nothing to write; \
                 label at least one point of each class"
            ));
        };
        let cloud = self.data.cloud();
        let kept = self.kept_points(keep);
        let whole_rows = kept.is_some();
        let keeps_own_colours = whole_rows && cloud.colours.is_some();
        let result_colours = (is_ply && !keeps_own_colours).then(|| self.colours(main));
        let details = match keep {
            Keep::Maps | Keep::Inliers => Vec::new(),
            Keep::Results | Keep::Outliers => details(self.results, main, is_ply, progress)?,
        };
        let input_fields = if whole_rows { cloud.fields() } else { &[] };
        let positions = match self.geometry {
            Some(geometry) if geometry.is_projected() && !whole_rows => {
                Some(&geometry.positions[..])
            }
            _ => None,
        };
        if self.keeps_columns && !whole_rows {
            add_input_columns(&mut columns, cloud.fields());
        } else if keep == Keep::Maps {
            add_input_columns(&mut columns, cloud.name_field());
        }
        // After the input's columns, whose places and names scripts count on.
        for mut field in details {
            let others = input_fields.iter().chain(&columns).map(Field::name);
            let taken =
                Vec::from_iter(others.chain(cloud.written_names().iter().map(String::as_str)));
            while taken.contains(&field.name()) {
                field.name.insert_str(0, "result_");
            }
            columns.push(field);
        }
        let every_number = (!is_ply && !whole_rows)
            .then(|| self.with_unused_numbers(&mut columns))
            .flatten();
        let rows = Rows {
            cloud: every_number.as_ref().unwrap_or(cloud),
            fields: input_fields.iter().chain(&columns).collect(),
            indexed: true,
            all_coordinates: whole_rows,
            only: kept.as_deref(),
            colours: result_colours.as_deref().or(cloud.colours.as_deref()),
            unit: self.scene.data.written_unit_of(cloud),
            positions,
        };
        rows.write(path, progress)
    }

    /// A network's results keep a line for each number that no edge uses, so that a node's number
    /// is its line. Spreads the `fields` over those, and returns the points that go with them.
    fn with_unused_numbers(&self, fields: &mut [Field]) -> Option<Cloud> {
        let dataset = &self.data.dataset;
        if dataset.unused_rows == 0 || dataset.removed_rows > 0 || !dataset.has_few_unused_rows() {
            return None;
        }
        let rows = dataset.row_count();
        let filler = if let Results::Compare(_) = self.results {
            f64::INFINITY
        } else {
            0.0
        };
        for field in fields {
            let points = (0..rows).map(|row| dataset.cloud.index_of_row(row));
            let filler = if field.name() == RANK {
                f64::INFINITY
            } else {
                filler
            };
            *field = match field.numbers() {
                Some(numbers) => {
                    let number =
                        |point: Option<usize>| point.map_or(filler, |point| numbers[point]);
                    Field::from_numbers(field.name(), points.map(number).collect())
                }
                None => {
                    let text = |point: Option<usize>| {
                        point.map(|point| field.text(point)).unwrap_or_default()
                    };
                    Field::of_names(field.name(), points.map(text))
                }
            };
        }
        Some(Dataset::without_coordinates(rows).cloud)
    }

    /// `None` for all of them.
    fn kept_points(&self, keep: Keep) -> Option<Vec<usize>> {
        let wanted = match keep {
            Keep::Results | Keep::Maps => return None,
            Keep::Inliers => false,
            Keep::Outliers => true,
        };
        let share = self.scene.depth.outliers;
        let is_outlier = match self.results {
            Results::Depth(depths) => depths.main().depth.shallowest_share(share),
            Results::Outliers(found) => found.marks(),
            _ => return None,
        };
        let kept = (0..is_outlier.len()).filter(|&point| is_outlier[point] == wanted);
        Some(kept.collect())
    }

    /// The main result as a colour per point.
    fn colours(&self, main: &Field) -> Vec<Rgb> {
        if let Results::Classify(found) = self.results {
            return class_colours(main, found);
        }
        let numbers = main.numbers().unwrap_or_default();
        let [low, mut high] = finite_range(numbers.iter().copied()).unwrap_or_default();
        if let Results::Outliers(found) = self.results {
            high = found.threshold();
        }
        let scale = Scale {
            label: String::new(),
            range: [low, high.max(low.next_up())],
            map: self.scene.display.colour_map,
            isolines: None,
        };
        let last = (Scale::PALETTE_SIZE - 1) as f64;
        let palette: Vec<Rgb> = (0..Scale::PALETTE_SIZE)
            .map(|index| scale.map.whole_at(index as f64 / last))
            .collect();
        let colour = |&value: &f64| colour_of(scale.shade(value), &palette);
        numbers.iter().map(colour).collect()
    }
}

/// As the file spelled them. The results keep their names, so a clash renames the input's column.
pub(super) fn add_input_columns<'a>(
    fields: &mut Vec<Field>,
    inputs: impl IntoIterator<Item = &'a Field>,
) {
    for field in inputs {
        let mut field = field.respelled();
        while fields.iter().any(|other| other.name == field.name) {
            field.name.insert_str(0, "input_");
        }
        fields.push(field);
    }
}

fn class_colours(labels: &Field, found: &Classification) -> Vec<Rgb> {
    let classes = found.chosen.classes.iter();
    let colours: Vec<Rgb> = classes
        .filter(|class| !class.rows.is_empty())
        .map(|class| class.colour)
        .collect();
    let colour = |class: Option<usize>| class.map_or(UNREACHED, |class| colours[class]);
    labels.to_labels().iter().map(colour).collect()
}

fn distance_columns(comparison: &Comparison) -> Vec<Field> {
    let mut columns = Vec::new();
    for runs in comparison.runs.iter().rev() {
        let values = runs.shown.field.values().to_vec();
        columns.push(Field::from_numbers(runs.method.key(), values));
    }
    if !comparison.strays.is_empty() {
        let mut marks = vec![0.0; comparison.runs[0].shown.field.values().len()];
        for &stray in comparison.strays.iter() {
            marks[stray] = 1.0;
        }
        columns.push(Field::from_numbers("stray", marks));
    }
    columns
}

/// None unless the scene unrolls.
fn map_columns(comparison: &Comparison) -> Vec<Field> {
    let maps = comparison.maps.iter().flat_map(|maps| &maps.of_methods);
    let (mut columns, mut stretches) = (Vec::new(), Vec::new());
    for (runs, map) in Vec::from_iter(comparison.runs.iter().zip(maps))
        .into_iter()
        .rev()
    {
        let key = runs.method.key();
        columns.extend(numbered_columns(&key, &map.coordinates));
        stretches.push(Field::from_numbers(
            format!("{key}_stretch"),
            map.stretch.clone(),
        ));
    }
    [columns, stretches].concat()
}

pub(super) fn numbered_columns(name: &str, places: &ArcArray2<f64>) -> Vec<Field> {
    let numbered = (1..).zip(places.columns());
    numbered
        .map(|(number, column)| Field::from_numbers(format!("{name}_{number}"), column.to_vec()))
        .collect()
}

fn depth_columns(depths: &Depths, outlier_share: f64) -> Vec<Field> {
    let mut columns = Vec::new();
    for run in depths.runs.iter().rev() {
        let mut name = "depth".to_owned();
        if !columns.is_empty() {
            name += &format!("_{}", run.method.key());
        }
        columns.push(Field::from_numbers(name, run.depth.values().to_vec()));
    }
    if outlier_share > 0.0 {
        let is_outlier = depths.main().depth.shallowest_share(outlier_share);
        let marks = is_outlier.into_iter().map(f64::from).collect();
        columns.push(Field::from_numbers("outlier", marks));
    }
    columns
}

fn outlier_columns(found: &Outliers) -> Vec<Field> {
    let marks = found.marks().into_iter().map(f64::from).collect();
    vec![
        Field::from_numbers("score", found.scores().to_vec()),
        Field::from_numbers("outlier", marks),
    ]
}

fn label_columns(found: &Classification) -> Vec<Field> {
    let mut columns = Vec::new();
    for run in found.sides.iter().rev() {
        let mut name = "label".to_owned();
        if !columns.is_empty() {
            let priors = if run.side.priors { "_priors" } else { "" };
            name += &format!("_{}{priors}", run.side.method.key());
        }
        columns.push(Field::from_labels(name, run.prediction.labels().clone()));
    }
    columns
}

pub(crate) fn require_csv(path: &Path) -> Result<()> {
    if Format::of(path).ok() == Some(Format::Csv) {
        return Ok(());
    }
    Err(Error::file(
        path,
        "this table is written as CSV; use a name that ends in .csv",
    ))
}

pub(super) fn write_table(
    scene: &Scene,
    header: &[&str],
    rows: Vec<Vec<String>>,
    path: &Path,
) -> Result<()> {
    refuse_to_overwrite_input(scene, path)?;
    require_csv(path)?;
    let mut lines = vec![header.iter().map(|&name| name.to_owned()).collect()];
    lines.extend(rows);
    write_csv_table(path, &lines)
}

fn write_study(scene: &Scene, study: &StudyResult, path: &Path) -> Result<()> {
    let text = |cell: &Value| match cell {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    };
    let rows = study.rows.iter().map(|row| row.iter().map(text).collect());
    write_table(scene, &study.columns, rows.collect(), path)
}

pub(crate) fn write_suspects(
    scene: &Scene,
    data: &LoadedData,
    suspects: &[Suspect],
    path: &Path,
) -> Result<()> {
    let mut lines = Vec::new();
    for suspect in suspects {
        let [from, to] = suspect.ends.map(|end| data.cloud().row(end).to_string());
        lines.push(vec![from, to, suspect.jump.to_string()]);
    }
    write_table(scene, &["from", "to", "jump"], lines, path)
}

/// What the scene's steps leave of its input, with every field and the faces.
pub(crate) fn write_what_is_left(
    scene: &Scene,
    data: &LoadedData,
    path: &Path,
    progress: &Progress,
) -> Result<()> {
    refuse_to_overwrite_input(scene, path)?;
    let unit = scene.data.written_unit_of(data.cloud());
    write_points(path, &data.dataset, unit, progress)
}
