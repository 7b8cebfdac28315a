//! A scene's results as files of numbers.

use crate::analysis::Suspect;
use crate::cloud::Field;
use crate::error::invalid;
use crate::evaluate::{Geometry, LoadedData, Results, StudyResult};
use crate::io::{Format, Rows, write_csv_table};
use crate::numeric::finite_range;
use crate::scene::file::refuse_to_overwrite_input;
use crate::scene::{MethodName, Scene};
use crate::view::{Scale, UNREACHED};
use crate::{Error, Progress, Result};
use std::path::Path;

/// Which rows to write.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Keep {
    /// The results alone, for every point.
    Results,
    /// Whole input rows, of the points that are not outliers, or of those that are.
    Inliers,
    Outliers,
}

pub(crate) struct Export<'a> {
    pub(crate) scene: &'a Scene,
    pub(crate) data: &'a LoadedData,
    pub(crate) results: &'a Results,
    /// Gives PLY files a position where the cloud has none.
    pub(crate) geometry: Option<&'a Geometry>,
}

impl Export<'_> {
    /// The result columns, the main one first.
    fn columns(&self) -> Vec<Field> {
        match self.results {
            Results::Compare(comparison) => comparison
                .runs
                .iter()
                .rev()
                .map(|runs| {
                    Field::from_numbers(runs.learner.key(), runs.shown.solution.values().to_vec())
                })
                .collect(),
            Results::Depth(depths) => {
                let name = |place: usize, learner: MethodName| {
                    if place == 0 {
                        "depth".to_owned()
                    } else {
                        format!("depth_{}", learner.key())
                    }
                };
                let runs = depths.runs.iter().rev().enumerate();
                let outliers = || {
                    depths
                        .main()
                        .outliers(self.scene.depth.outliers)
                        .into_iter()
                        .map(|is_outlier| f64::from(u8::from(is_outlier)))
                        .collect()
                };
                let outliers = (self.scene.depth.outliers > 0.0)
                    .then(|| Field::from_numbers("outlier", outliers()));
                runs.map(|(place, run)| {
                    Field::from_numbers(name(place, run.learner), run.values.clone())
                })
                .chain(outliers)
                .collect()
            }
            Results::Classify(found) => {
                let name = |place: usize, side: crate::scene::Side| {
                    if place == 0 {
                        "label".to_owned()
                    } else {
                        format!(
                            "label_{}{}",
                            side.learner.key(),
                            if side.priors { "_priors" } else { "" }
                        )
                    }
                };
                found
                    .sides
                    .iter()
                    .rev()
                    .enumerate()
                    .map(|(place, labelled)| {
                        Field::from_labels(
                            name(place, labelled.side),
                            labelled.prediction.labels().clone(),
                        )
                    })
                    .collect()
            }
            Results::Study(_) => Vec::new(),
        }
    }

    /// The main result as a colour per point.
    fn colours(&self, main: &Field) -> Vec<[u8; 3]> {
        match (main.numbers(), self.results) {
            (None, Results::Classify(found)) => {
                let (labels, classes) = (main.to_labels(), &found.chosen.classes);
                let colours: Vec<[u8; 3]> = classes
                    .iter()
                    .filter(|class| !class.rows.is_empty())
                    .map(|class| class.colour)
                    .collect();
                labels
                    .iter()
                    .map(|class| class.map_or(UNREACHED, |class| colours[class]))
                    .collect()
            }
            (numbers, _) => {
                let numbers = numbers.unwrap_or_default();
                let [low, high] = finite_range(numbers.iter().copied()).unwrap_or_default();
                let scale = Scale {
                    label: String::new(),
                    range: [low, high.max(low.next_up())],
                    map: self.scene.display.colour_map,
                    isolines: None,
                };
                let palette = scale.palette();
                numbers
                    .iter()
                    .map(|&value| crate::view::colour_of(scale.shade(value), &palette))
                    .collect()
            }
        }
    }

    pub(crate) fn write(&self, path: &Path, keep: Keep, progress: &Progress) -> Result<()> {
        refuse_to_overwrite_input(self.scene, path)?;
        if let Results::Study(study) = self.results {
            return write_table(study, path);
        }
        let (cloud, columns, is_ply) = (
            self.data.cloud(),
            self.columns(),
            Format::of(path)? == Format::Ply,
        );
        let main = columns.first().ok_or_else(|| {
            invalid!("no point is labelled, so there is nothing to write; label at least one point of each class")
        })?;
        let only: Option<Vec<usize>> = match self.results {
            Results::Depth(depths) if keep != Keep::Results => {
                let outliers = depths.main().outliers(self.scene.depth.outliers);
                Some(
                    (0..cloud.len())
                        .filter(|&point| outliers[point] == (keep == Keep::Outliers))
                        .collect(),
                )
            }
            _ => None,
        };
        let whole_rows = only.is_some();
        let colours =
            (is_ply && !(whole_rows && cloud.colours.is_some())).then(|| self.colours(main));
        let positions = self
            .geometry
            .filter(|geometry| geometry.is_projected && !whole_rows)
            .map(|geometry| &geometry.positions[..]);
        let fields = cloud
            .fields()
            .iter()
            .filter(|_| whole_rows)
            .chain(&columns)
            .collect();
        let colours = colours.as_deref().or(cloud.colours.as_deref());
        Rows {
            cloud,
            fields,
            indexed: true,
            all_coordinates: whole_rows,
            only: only.as_deref(),
            colours,
            positions,
        }
        .write(path, progress)
    }
}

fn require_csv(path: &Path) -> Result<()> {
    if Format::of(path).ok() == Some(Format::Csv) {
        Ok(())
    } else {
        Err(Error::file(
            path,
            "this table is written as CSV; use a name that ends in .csv",
        ))
    }
}

pub(crate) fn write_table(study: &StudyResult, path: &Path) -> Result<()> {
    require_csv(path)?;
    let cell = |cell: &serde_json::Value| {
        if cell.is_null() {
            String::new()
        } else {
            cell.as_str()
                .map_or_else(|| cell.to_string(), str::to_owned)
        }
    };
    let header = study.columns.iter().map(|&name| name.to_owned()).collect();
    write_csv_table(
        path,
        &[header]
            .into_iter()
            .chain(study.rows.iter().map(|row| row.iter().map(cell).collect()))
            .collect::<Vec<_>>(),
    )
}

pub(crate) fn write_suspects(
    scene: &Scene,
    data: &LoadedData,
    suspects: &[Suspect],
    path: &Path,
) -> Result<()> {
    refuse_to_overwrite_input(scene, path)?;
    require_csv(path)?;
    let row = |suspect: &Suspect| {
        suspect
            .ends
            .iter()
            .map(|&end| data.cloud().row(end).to_string())
            .chain([suspect.jump.to_string()])
            .collect()
    };
    write_csv_table(
        path,
        &[["from", "to", "jump"].map(str::to_owned).to_vec()]
            .into_iter()
            .chain(suspects.iter().map(row))
            .collect::<Vec<_>>(),
    )
}
