//! The report of a matrix of lengths.

use super::contents::Report;
use super::results::{add_graph, start};
use crate::evaluate::Evaluator;
use crate::scene::{MethodName, Scene};
use crate::task::MatrixPlan;
use crate::warning::is_doubtful;
use crate::words::count;
use crate::{Progress, Result};
use serde_json::json;

pub(crate) fn matrix(
    evaluator: &mut Evaluator,
    scene: &Scene,
    plan: &MatrixPlan,
    method: MethodName,
    progress: &Progress,
) -> Result<Report> {
    let data = evaluator.data(scene, progress)?;
    let cloud = data.cloud();
    let mut report = start(&data, &plan.warnings);
    add_graph(&mut report, &data, evaluator, scene, progress)?;
    let shape = [plan.rows.len(), plan.columns.len()];
    let [height, width] = shape.map(count);
    let unit = scene.data.unit_of(cloud);
    report.lines.push(format!(
        "{}: {height} by {width} lengths{}",
        method.title_at(scene.p),
        unit.map(|unit| format!(", in {unit}")).unwrap_or_default()
    ));
    let rows = Vec::from_iter(plan.rows.iter().map(|&point| cloud.row(point)));
    if plan.rows.len() < plan.columns.len() {
        let numbers = Vec::from_iter(rows.iter().map(usize::to_string));
        report
            .lines
            .push(format!("Landmarks, in order: rows {}", numbers.join(", ")));
    }
    report.json["shape"] = json!(shape);
    report.json["rows"] = rows.into();
    report.json["symmetric"] = plan.is_symmetric.into();
    report.json["doubtful"] = is_doubtful(&report.warnings).into();
    report.json["unit"] = json!(unit);
    report.add_scaling(scene, cloud);
    Ok(report)
}
