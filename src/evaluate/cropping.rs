//! Taking a scene's cropping and cleaning steps.

use super::data::LoadedData;
use crate::analysis::selecting::{encloses, pieces, thinned};
use crate::cloud::Cloud;
use crate::error::{ensure, invalid};
use crate::graph::{GraphOptions, position_of};
use crate::scene::{Selection, Step};
use crate::words::{listed, quoted};
use crate::{Progress, Result};
use glam::{DVec2, DVec4};
use rayon::prelude::*;
use std::sync::Arc;

/// What one step leaves of the data's cloud.
pub(super) fn after_step(data: &LoadedData, step: &Step, progress: &Progress) -> Result<Cloud> {
    let cloud = data.cloud();
    ensure!(
        cloud.dimensions() > 0 || !step.needs_places(),
        "{} has no coordinates, so it cannot be cropped by place",
        data.name
    );
    let kept = match step {
        Step::Thin(spacing) => thinned(cloud, *spacing, progress)?,
        Step::Keep(selection) | Step::Remove(selection) => {
            let is_selected = selected(data, selection, progress)?;
            let is_kept = |&point: &usize| is_selected[point] == matches!(step, Step::Keep(_));
            (0..cloud.len()).filter(is_kept).collect()
        }
    };
    ensure!(
        !kept.is_empty(),
        "the step \"{}\" would leave no point of {}; choose a part that has some",
        step.in_words(),
        data.name
    );
    progress.check()?;
    let mut part = cloud.subset(&kept);
    // The few faces that happen to keep all their corners would be no surface.
    if matches!(step, Step::Thin(_)) && part.len() < cloud.len() {
        part.faces = Arc::default();
    }
    Ok(part)
}

fn selected(data: &LoadedData, selection: &Selection, progress: &Progress) -> Result<Vec<bool>> {
    let cloud = data.cloud();
    let each = |is_in: &(dyn Fn(usize) -> bool + Sync)| {
        progress.begin("Cropping", 0)?;
        let points = (0..cloud.len()).into_par_iter();
        points
            .map(|point| progress.check().map(|()| is_in(point)))
            .collect()
    };
    match selection {
        Selection::Box(ranges) => each(&|point| {
            let mut axes = cloud.written_point(point).iter().zip(ranges);
            axes.all(|(value, [low, high])| (low..=high).contains(&value))
        }),
        Selection::Lasso { outline, view } => {
            each(&|point| seen_at(cloud, point, view).is_some_and(|place| encloses(outline, place)))
        }
        Selection::Range { column, low, high } => {
            let range = low.unwrap_or(f64::NEG_INFINITY)..=high.unwrap_or(f64::INFINITY);
            let values = numbers_of(data, column)?;
            each(&|point| range.contains(&values[point]))
        }
        Selection::Classes { column, names } => in_classes(data, column, names),
        Selection::Outliers { by, cut } => {
            Ok(by.score(&data.dataset, progress)?.with_cut(*cut)?.marks())
        }
        Selection::Piece(row) => {
            let inside = row
                .map(|row| data.index_of(row, "the piece's row"))
                .transpose()?;
            let pieces = match data.dataset.own_graph(&GraphOptions::default(), progress)? {
                Some(built) if cloud.dimensions() == 0 => built.components,
                _ => pieces(cloud, progress)?,
            };
            let piece = inside.map_or(0, |point| pieces.of(point));
            each(&|point| pieces.of(point) == piece)
        }
    }
}

/// `None` behind the eye.
fn seen_at(cloud: &Cloud, point: usize, view: &Option<[[f64; 4]; 3]>) -> Option<DVec2> {
    let Some(view) = view else {
        let written = cloud.written_point(point);
        return Some(DVec2::new(written[0], *written.get(1)?));
    };
    let position = position_of(&cloud.points, point as u32).extend(1.0);
    let [x, y, distance] = view.map(|row| DVec4::from(row).dot(position));
    (distance > 0.0).then(|| DVec2::new(x, y) / distance)
}

/// Of a coordinate or a field.
fn numbers_of(data: &LoadedData, column: &str) -> Result<Vec<f64>> {
    let cloud = data.cloud();
    let mut axes = cloud.written_names().iter();
    if let Some(axis) = axes.position(|name| name.eq_ignore_ascii_case(column)) {
        return Ok((0..cloud.len())
            .map(|point| cloud.written_point(point)[axis])
            .collect());
    }
    let numbers = data.field(column)?.numbers().map(<[f64]>::to_vec);
    numbers.ok_or_else(|| {
        invalid!(
            "column {} holds text, so it has no range; name its classes",
            quoted(column)
        )
    })
}

fn in_classes(data: &LoadedData, column: &str, names: &[String]) -> Result<Vec<bool>> {
    let field = data.field(column)?;
    if let Some(values) = field.numbers() {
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
        return Ok(values.iter().map(|value| wanted.contains(value)).collect());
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
