//! Paths, girths and areas.

use crate::keywords::{Keywords, refusal, set};
use crate::running::run;
use crate::setup::{method, setup};
use crate::source::Source;
use crate::tasks::{Answer, neck_list, neck_options, points_in};
use crate::warnings::worded;
use numpy::{PyReadonlyArray1, ToPyArray};
use peikonal::analysis::{GirthPlane, RouteLeg};
use peikonal::cloud::Up;
use peikonal::{LengthOptions, Selection, Stop, find_area, find_girth, find_route};
use pyo3::prelude::*;
use pyo3::types::PyDict;

pub(crate) fn length_options(keywords: &mut Keywords<'_>) -> PyResult<LengthOptions> {
    let mut asked = LengthOptions::default();
    asked.setup = setup(keywords)?;
    asked.method = method(keywords)?;
    asked.dimension = keywords.count("dimension")?;
    (asked.necks, asked.cut_suspects) = neck_options(keywords)?;
    let axes = [("x", Up::X), ("y", Up::Y), ("z", Up::Z), ("-y", Up::MinusY)];
    set(&mut asked.up, keywords.choice("up", &axes)?);
    Ok(asked)
}

#[pyfunction]
pub(crate) fn measure<'py>(
    source: &Source,
    points: PyReadonlyArray1<'py, u32>,
    places: Vec<Vec<f64>>,
    options: &Bound<'py, PyDict>,
) -> Answer<'py> {
    let py = options.py();
    let mut keywords = Keywords::new(options)?;
    let asked = length_options(&mut keywords)?;
    let mut warnings = keywords.finish()?;
    let points = points_in(&points).into_iter().map(Stop::Point);
    let stops = Vec::from_iter(points.chain(places.into_iter().map(Stop::Place)));
    let found = run(py, |progress| {
        find_route(&source.input, stops.clone(), &asked, progress)
    })?;
    warnings.extend(found.typed_warnings().iter().map(worded));
    let answer = PyDict::new(py);
    answer.set_item("length", found.length())?;
    answer.set_item("straight", found.straight())?;
    answer.set_item("p_eikonal", found.p_eikonal())?;
    answer.set_item("round_necks", found.round_necks())?;
    answer.set_item("path", found.polyline().to_pyarray(py))?;
    answer.set_item("necks", neck_list(py, found.necks())?)?;
    answer.set_item("horizontal", found.horizontal())?;
    answer.set_item("rise", found.rise())?;
    answer.set_item("steepest_slope", found.steepest_slope())?;
    answer.set_item("along", found.along().to_pyarray(py))?;
    answer.set_item("stops", found.stops().to_pyarray(py))?;
    let leg = |leg: &RouteLeg| {
        [
            leg.length,
            leg.straight,
            leg.horizontal,
            leg.rise,
            leg.steepest_slope,
        ]
    };
    answer.set_item("legs", Vec::from_iter(found.legs().iter().map(leg)))?;
    Ok((answer, warnings))
}

/// At `place`, or if that is empty at `point`.
#[pyfunction]
pub(crate) fn girth<'py>(
    source: &Source,
    point: usize,
    place: Vec<f64>,
    options: &Bound<'py, PyDict>,
) -> Answer<'py> {
    let py = options.py();
    let mut keywords = Keywords::new(options)?;
    let asked = length_options(&mut keywords)?;
    let mut plane = GirthPlane::default();
    plane.normal = keywords.take("normal", "three numbers")?;
    set(&mut plane.slide, keywords.number("slide")?);
    set(&mut plane.tilt, keywords.take("tilt", "two angles")?);
    let mut warnings = keywords.finish()?;
    let at = if place.is_empty() {
        Stop::Point(point)
    } else {
        Stop::Place(place)
    };
    let found = run(py, |progress| {
        find_girth(&source.input, at, &plane, &asked, progress)
    })?;
    warnings.extend(found.typed_warnings().iter().map(worded));
    let answer = PyDict::new(py);
    answer.set_item("length", found.length())?;
    answer.set_item("tape", found.tape())?;
    answer.set_item("area", found.area())?;
    answer.set_item("gap_share", found.gap_share())?;
    answer.set_item("normal", found.normal().to_pyarray(py))?;
    answer.set_item("path", found.polyline().to_pyarray(py))?;
    Ok((answer, warnings))
}

#[pyfunction]
pub(crate) fn area<'py>(
    source: &Source,
    part: Option<String>,
    options: &Bound<'py, PyDict>,
) -> Answer<'py> {
    let py = options.py();
    let mut keywords = Keywords::new(options)?;
    let asked = length_options(&mut keywords)?;
    let mut warnings = keywords.finish()?;
    let parsed = |text: String| {
        text.parse::<Selection>()
            .map_err(|problem| refusal(format!("part cannot be '{text}': {problem}")))
    };
    let part = part.map(parsed).transpose()?;
    let found = run(py, |progress| {
        find_area(&source.input, part.as_ref(), &asked, progress)
    })?;
    warnings.extend(found.typed_warnings().iter().map(worded));
    let answer = PyDict::new(py);
    answer.set_item("area", found.area())?;
    answer.set_item("plan_area", found.plan_area())?;
    answer.set_item("points", found.point_count())?;
    Ok((answer, warnings))
}
