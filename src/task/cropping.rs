//! Taking cropping and cleaning steps.

use super::input::Input;
use super::steps::{Selection, Step};
use crate::analysis::selecting::{encloses, pieces, thinned};
use crate::cloud::{Cloud, Field};
use crate::error::{ensure, invalid};
use crate::graph::{GraphOptions, position_of};
use crate::io::Dataset;
use crate::words::{listed, quoted};
use crate::{Progress, Result};
use glam::{DVec2, DVec3, DVec4};
use rayon::prelude::*;
use std::sync::Arc;

/// What the steps leave of the data, in order, as `--keep`, `--remove` and `--thin` do. Fields, faces
/// and edges follow their points, and [`Cloud::row`] gives each point's row in the whole.
///
/// ```
/// use peikonal::{Progress, Selection, Step, cloud::Shape, crop};
///
/// let disc = Shape::Disc.sample(2000, 0.0, 1)?;
/// let steps = [Step::Keep(Selection::Box(vec![[0.0, 1.0], [0.0, 1.0]])), Step::Thin(0.1)];
/// let part = crop(&disc, &steps, &Progress::new())?;
/// assert!(part.cloud().len() < 100);
/// assert_eq!(part.cloud().point(5), disc.point(part.cloud().row(5)));
/// # Ok::<(), peikonal::Error>(())
/// ```
///
/// # Errors
/// If a step names a column, a class or a row that is not there, or would leave no point.
pub fn crop(input: impl Into<Input>, steps: &[Step], progress: &Progress) -> Result<Dataset> {
    let mut dataset = input.into().dataset?;
    for step in steps {
        dataset = Arc::new(after_step(&dataset, "the data", step, progress)?);
    }
    Ok(Arc::unwrap_or_clone(dataset))
}

/// `name` is what errors call the data.
pub(crate) fn after_step(
    data: &Dataset,
    name: &str,
    step: &Step,
    progress: &Progress,
) -> Result<Dataset> {
    let cloud = data.cloud();
    ensure!(
        cloud.dimensions() > 0 || !step.needs_places(),
        "{name} has no coordinates, so it cannot be cropped by place"
    );
    let kept = match step {
        Step::Thin(spacing) => thinned(cloud, *spacing, progress)?,
        Step::Keep(selection) | Step::Remove(selection) => {
            let is_selected = selected(data, name, selection, progress)?;
            let is_kept = |&point: &usize| is_selected[point] == matches!(step, Step::Keep(_));
            (0..cloud.len()).filter(is_kept).collect()
        }
    };
    ensure!(
        !kept.is_empty(),
        "the step \"{}\" would leave no point of {name}; choose a part that has some",
        step.in_words()
    );
    progress.check()?;
    let mut part = cloud.subset(&kept);
    // The few faces that happen to keep all their corners would be no surface.
    if matches!(step, Step::Thin(_)) && part.len() < cloud.len() {
        part.faces = Arc::default();
    }
    Ok(data.with_part(part))
}

pub(super) fn selected(
    data: &Dataset,
    name: &str,
    selection: &Selection,
    progress: &Progress,
) -> Result<Vec<bool>> {
    let cloud = data.cloud();
    let each = |is_in: &(dyn Fn(usize) -> bool + Sync)| {
        progress.begin("Cropping", 0)?;
        let points = (0..cloud.len()).into_par_iter();
        points
            .map(|point| progress.check().map(|()| is_in(point)))
            .collect()
    };
    match selection {
        Selection::Box(_) | Selection::Lasso { .. } => each(&|point| {
            let position = position_of(&cloud.points, point as u32);
            selection.encloses(cloud, position, cloud.written_point(point)) == Some(true)
        }),
        Selection::Range { column, low, high } => {
            let range = low.unwrap_or(f64::NEG_INFINITY)..=high.unwrap_or(f64::INFINITY);
            let values = numbers_of(cloud, name, column)?;
            each(&|point| range.contains(&values[point]))
        }
        Selection::Classes { column, names } => {
            in_classes(required_field(cloud, name, column)?, names)
        }
        Selection::Outliers { by, cut } => Ok(by.score(data, progress)?.with_cut(*cut)?.marks()),
        Selection::Piece(row) => {
            let point_at = |row: usize| {
                let missing = || {
                    invalid!("the piece's row {row} is not among the points of {name}; use another")
                };
                cloud.index_of_row(row).ok_or_else(missing)
            };
            let inside = row.map(point_at).transpose()?;
            let pieces = match data.own_graph(&GraphOptions::default(), progress)? {
                Some(built) if cloud.dimensions() == 0 => built.components,
                _ => pieces(cloud, progress)?,
            };
            let piece = inside.map_or(0, |point| pieces.of(point));
            each(&|point| pieces.of(point) == piece)
        }
    }
}

impl Selection {
    /// Whether a box or an outline holds the place that has this `position` among the points of `cloud`,
    /// and these coordinates in its file. `None` for a part that is not chosen by place.
    pub(super) fn encloses(&self, cloud: &Cloud, position: DVec3, written: &[f64]) -> Option<bool> {
        Some(match self {
            Self::Box(ranges) => {
                let mut axes = written.iter().zip(ranges);
                axes.all(|(value, [low, high])| (low..=high).contains(&value))
            }
            Self::Lasso {
                outline,
                view: None,
            } => {
                matches!(*written, [x, y, ..] if encloses(outline, DVec2::new(x, y)))
            }
            Self::Lasso {
                outline,
                view: Some(view),
            } => {
                let position = (position / cloud.units_per_file_unit()).extend(1.0);
                let [x, y, distance] = view.map(|row| DVec4::from(row).dot(position));
                distance > 0.0 && encloses(outline, DVec2::new(x, y) / distance)
            }
            _ => return None,
        })
    }
}

/// Of a coordinate or a field.
fn numbers_of(cloud: &Cloud, name: &str, column: &str) -> Result<Vec<f64>> {
    let mut axes = cloud.written_names().iter();
    if let Some(axis) = axes.position(|axis| axis.eq_ignore_ascii_case(column)) {
        return Ok((0..cloud.len())
            .map(|point| cloud.written_point(point)[axis])
            .collect());
    }
    let numbers = required_field(cloud, name, column)?
        .stored()
        .map(|numbers| numbers.iter().collect());
    numbers.ok_or_else(|| {
        invalid!(
            "column {} holds text, so it has no range; name its classes",
            quoted(column)
        )
    })
}

pub(crate) fn required_field<'a>(cloud: &'a Cloud, name: &str, column: &str) -> Result<&'a Field> {
    cloud.field(column).ok_or_else(|| {
        let others = match cloud.fields() {
            [] => "none".to_owned(),
            fields => listed(fields.iter().map(Field::name)),
        };
        invalid!(
            "{name} has no column {} beside its coordinates, and no file has that name; \
             the other columns are: {others}",
            quoted(column)
        )
    })
}

fn in_classes(field: &Field, names: &[String]) -> Result<Vec<bool>> {
    let column = field.name();
    if let Some(values) = field.stored() {
        let number = |name: &String| {
            let problem = |_| {
                invalid!(
                    "column {} holds numbers, and {} is none",
                    quoted(column),
                    quoted(name)
                )
            };
            name.trim().parse::<f64>().map_err(problem)
        };
        let wanted: Vec<f64> = names.iter().map(number).collect::<Result<_>>()?;
        return Ok(values.iter().map(|value| wanted.contains(&value)).collect());
    }
    let labels = field.to_labels();
    if let Some(unknown) = names.iter().find(|name| !labels.names().contains(name)) {
        let known = listed(labels.names());
        return Err(invalid!(
            "column {} has no class {}; use one of: {known}",
            quoted(column),
            quoted(unknown)
        ));
    }
    let is_wanted: Vec<bool> = labels
        .names()
        .iter()
        .map(|name| names.contains(name))
        .collect();
    Ok(labels
        .iter()
        .map(|class| class.is_some_and(|class| is_wanted[class]))
        .collect())
}
