//! The `matrix` command, whose answer is too large to be held in a scene's results.

use super::arguments::MatrixArguments;
use super::failure::Failure;
use super::job::Invocation;
use super::outputs::check_place;
use super::report::{self, Report};
use super::typed_names::rows_typed;
use crate::evaluate::Evaluator;
use crate::export::{check_room_for_matrix, matrix_format, write_matrix};
use crate::scene::{MethodName, Tab, Units};
use crate::task::Pairs;

pub(super) fn matrix(
    arguments: MatrixArguments,
    invocation: Invocation<'_>,
) -> Result<Report, Failure> {
    let Invocation { seed, progress, .. } = invocation;
    let path = &arguments.output;
    matrix_format(path).map_err(Failure::usage)?;
    let mut evaluator = Evaluator::default();
    let (mut scene, _) = arguments.input.open(seed, &mut evaluator, progress)?;
    (scene.tab, scene.compare.units) = (Tab::Compare, Units::Length);
    arguments.graph.apply(&mut scene);
    arguments.lengths.apply(&mut scene, &arguments.graph)?;
    check_place(path, &scene)?;

    let data = evaluator.data(&scene, progress)?;
    let mut pairs = arguments.landmarks.map_or(Pairs::All, Pairs::FromLandmarks);
    if let Some(typed) = &arguments.rows {
        let rows = rows_typed(typed, "--rows", &data)?.into_iter();
        let points = rows.map(|row| data.index_of(row, "row"));
        pairs = Pairs::Between(points.collect::<crate::Result<_>>()?);
    }
    let remedy =
        "measure from a few spread-out rows (--landmarks 100), or between chosen ones (--rows)";
    check_room_for_matrix(pairs.shape(data.cloud().len()), path, remedy)?;
    let method = arguments.method.unwrap_or(MethodName::PEikonal);
    let plan = evaluator.matrix(&scene, &pairs, method, progress)?;
    write_matrix(&plan, data.cloud(), path, progress)?;
    let mut report = report::matrix(&mut evaluator, &scene, &plan, method, progress)?;
    report.add_written(path);
    Ok(report)
}
