//! One function for each of the library's tasks. Each gives its answer, and then its warnings.

use crate::keywords::{Keywords, refusal, set};
use crate::running::run;
use crate::setup::{label_method, method, outlier_options, setup};
use crate::source::{Source, codes, indices, labels_of};
use crate::warnings::{Worded, worded};
use numpy::{IntoPyArray, PyArrayMethods, PyReadonlyArray1, ToPyArray};
use peikonal::analysis::{GroupDepth, Neck, NeckDecision, NeckOptions, Reason};
use peikonal::graph::{BuiltGraph, EdgeRule, Kernel};
use peikonal::solve::{Solver, Sources};
use peikonal::{
    DepthOptions, DistanceOptions, Distances, LabelMethod, LabelOptions, LengthOptions, Origin,
    Priors, Warning, WarningKind, find_depth, find_distances, find_graph, find_isolines,
    find_labels, find_lengths, find_outliers,
};
use pyo3::prelude::*;
use pyo3::types::PyDict;

pub(crate) type Answer<'py> = PyResult<(Bound<'py, PyDict>, Vec<Worded>)>;

pub(crate) fn points_in(array: &PyReadonlyArray1<'_, u32>) -> Vec<usize> {
    array
        .as_array()
        .iter()
        .map(|&point| point as usize)
        .collect()
}

/// Without `sources`, from the `places` among the options, or else from the rim.
#[pyfunction]
pub(crate) fn distance<'py>(
    source: &Source,
    sources: Option<PyReadonlyArray1<'py, u32>>,
    options: &Bound<'py, PyDict>,
) -> Answer<'py> {
    let py = options.py();
    let mut keywords = Keywords::new(options)?;
    let mut asked = DistanceOptions::default();
    asked.setup = setup(&mut keywords)?;
    asked.method = method(&mut keywords)?;
    set(&mut asked.alpha, keywords.number("alpha")?);
    asked.up_to = keywords.number("up_to")?;
    (asked.necks, asked.cut_suspects) = neck_options(&keywords)?;
    let places = keywords.take("places", "rows of coordinates")?;
    let origin = match (sources, keywords.number("source_radius")?) {
        (None, None) => places.map_or(Origin::Rim, Origin::Places),
        (None, Some(_)) if places.is_some() => return Err(refusal("places take no source_radius")),
        (None, Some(_)) => return Err(refusal("the rim takes no source_radius")),
        (Some(sources), None) => Origin::Points(points_in(&sources)),
        (Some(sources), Some(radius)) => Origin::WithRadius(points_in(&sources), radius),
    };
    let are_lengths =
        keywords.choice("units", &[("graph", false), ("length", true)])? == Some(true);
    if !are_lengths {
        keywords.idle("dimension", "without units='length'")?;
    }
    let dimension = keywords.count("dimension")?;
    let levels: Option<Vec<f64>> = keywords.take("levels", "numbers")?;
    let setup = asked.setup.clone();
    let mut warnings = keywords.finish()?;
    let found = if are_lengths {
        lengths(py, source, origin, asked, dimension)?
    } else {
        run(py, |progress| {
            find_distances(&source.input, origin, &asked, progress)
        })?
    };
    warnings.extend(found.typed_warnings().iter().map(worded));
    let answer = PyDict::new(py);
    answer.set_item("values", found.values().to_pyarray(py))?;
    answer.set_item("necks", neck_list(py, found.necks())?)?;
    if let Some(levels) = levels {
        let lines = run(py, |progress| {
            find_isolines(&source.input, &found, &levels, &setup, progress)
        })?;
        let lines = lines
            .into_iter()
            .map(|line| (line.level, line.polyline.into_pyarray(py)));
        answer.set_item("isolines", Vec::from_iter(lines))?;
    }
    Ok((answer, warnings))
}

/// And whether all necks are cut.
pub(crate) fn neck_options(keywords: &Keywords<'_>) -> PyResult<(NeckOptions, bool)> {
    let mut necks = NeckOptions::default();
    set(&mut necks.width, keywords.whole("neck_width")?);
    set(
        &mut necks.cut,
        keywords.take("cut_neck", "indices of points")?,
    );
    set(
        &mut necks.real,
        keywords.take("real_neck", "indices of points")?,
    );
    let switches = [
        keywords.switch("cut_suspects")?,
        keywords.switch("cut_necks")?,
    ];
    Ok((necks, switches.contains(&Some(true))))
}

pub(crate) fn neck_list<'py>(py: Python<'py>, necks: &[Neck]) -> PyResult<Vec<Bound<'py, PyDict>>> {
    necks.iter().map(|neck| neck_fields(py, neck)).collect()
}

/// Whoever `has_chosen` what hubs would change need not be told of them.
fn unless_chosen(warnings: &[Warning], has_chosen: bool) -> impl Iterator<Item = Worded> {
    let is_news = move |warning: &&Warning| !has_chosen || warning.kind() != WarningKind::Hubs;
    warnings.iter().filter(is_news).map(worded)
}

fn neck_fields<'py>(py: Python<'py>, neck: &Neck) -> PyResult<Bound<'py, PyDict>> {
    let decision = match neck.decision {
        NeckDecision::Cut => "cut",
        NeckDecision::Real => "real",
        _ => "undecided",
    };
    let fields = PyDict::new(py);
    fields.set_item("place", neck.place.to_pyarray(py))?;
    fields.set_item("width", neck.width)?;
    fields.set_item("saves", neck.saves)?;
    fields.set_item("ends", (neck.ends[0], neck.ends[1]))?;
    fields.set_item("decision", decision)?;
    Ok(fields)
}

fn lengths(
    py: Python<'_>,
    source: &Source,
    origin: Origin,
    asked: DistanceOptions,
    dimension: Option<usize>,
) -> PyResult<Distances> {
    if asked.alpha != 0.0 {
        return Err(refusal(
            "units='length' measures plain length; leave out alpha",
        ));
    }
    let mut options = LengthOptions::default();
    options.setup = asked.setup;
    options.method = asked.method;
    options.cut_suspects = asked.cut_suspects;
    options.necks = asked.necks;
    options.up_to = asked.up_to;
    options.dimension = dimension;
    run(py, |progress| {
        find_lengths(&source.input, origin, &options, progress)
    })
}

#[pyfunction]
pub(crate) fn depth<'py>(
    source: &Source,
    classes: Option<PyReadonlyArray1<'py, i64>>,
    options: &Bound<'py, PyDict>,
) -> Answer<'py> {
    let py = options.py();
    let mut keywords = Keywords::new(options)?;
    let mut asked = run(py, |_| Ok(DepthOptions::suiting(&source.input)))?;
    asked.setup = setup(&mut keywords)?;
    asked.method = method(&mut keywords)?;
    asked.classes = classes.map(labels_of);
    if let Some(share) = keywords.positive("candidates")? {
        asked.candidates = share;
        asked.coarse_to_fine = false;
    }
    let alpha = keywords.number("alpha")?;
    let mut warnings = keywords.finish()?;
    set(&mut asked.alpha, alpha);
    let found = run(py, |progress| find_depth(&source.input, &asked, progress))?;
    warnings.extend(unless_chosen(found.typed_warnings(), alpha.is_some()));
    let answer = PyDict::new(py);
    answer.set_item("values", found.values().to_pyarray(py))?;
    answer.set_item("median", found.median())?;
    answer.set_item(
        "medians",
        indices(py, found.groups().iter().map(GroupDepth::median)),
    )?;
    Ok((answer, warnings))
}

#[pyfunction]
pub(crate) fn outliers<'py>(source: &Source, options: &Bound<'py, PyDict>) -> Answer<'py> {
    let py = options.py();
    let mut keywords = Keywords::new(options)?;
    let asked = outlier_options(&mut keywords)?;
    let mut warnings = keywords.finish()?;
    let found = run(py, |progress| {
        find_outliers(&source.input, &asked, progress)
    })?;
    warnings.extend(found.typed_warnings().iter().map(worded));
    let answer = PyDict::new(py);
    answer.set_item("scores", found.scores().to_pyarray(py))?;
    answer.set_item("is_outlier", found.marks().into_pyarray(py))?;
    answer.set_item("indices", indices(py, found.points().iter().copied()))?;
    answer.set_item("threshold", found.threshold())?;
    let parts = |reason: Reason| (reason.column, reason.axis, reason.difference);
    let reasons = run(py, |progress| found.reasons(progress))?.into_iter();
    let reasons = reasons.map(|reasons| Vec::from_iter(reasons.into_iter().map(parts)));
    answer.set_item("why", Vec::from_iter(reasons))?;
    Ok((answer, warnings))
}

/// With `priors` of `None` there are none, and with an empty list they are equal.
#[pyfunction]
pub(crate) fn classify<'py>(
    source: &Source,
    given: PyReadonlyArray1<'py, i64>,
    priors: Option<Vec<f64>>,
    options: &Bound<'py, PyDict>,
) -> Answer<'py> {
    let py = options.py();
    let mut keywords = Keywords::new(options)?;
    let mut asked = run(py, |_| Ok(LabelOptions::suiting(&source.input)))?;
    asked.setup = setup(&mut keywords)?;
    asked.method = label_method(&mut keywords)?;
    asked.priors = priors.map(|shares| {
        if shares.is_empty() {
            Priors::Equal
        } else {
            Priors::Shares(shares)
        }
    });
    let centred = keywords.switch("centre")?;
    let alpha = keywords.number("alpha")?;
    if asked.method == LabelMethod::Poisson && alpha.is_some_and(|alpha| alpha != 1.0) {
        keywords.warn("alpha has no effect with method='poisson'");
    }
    set(&mut asked.alpha, alpha);
    let mut warnings = keywords.finish()?;
    set(&mut asked.centred, centred);
    let given = labels_of(given);
    let found = run(py, |progress| {
        find_labels(&source.input, &given, &asked, progress)
    })?;
    warnings.extend(unless_chosen(found.typed_warnings(), centred.is_some()));
    let answer = PyDict::new(py);
    answer.set_item("codes", codes(py, found.labels()))?;
    answer.set_item("margins", found.prediction().margins().to_pyarray(py))?;
    Ok((answer, warnings))
}

fn built_graph(
    source: &Source,
    options: &Bound<'_, PyDict>,
) -> PyResult<(BuiltGraph, Vec<Worded>)> {
    let mut keywords = Keywords::new(options)?;
    let setup = setup(&mut keywords)?;
    let warnings = keywords.finish()?;
    let built = run(options.py(), |progress| {
        find_graph(&source.input, &setup, progress)
    })?;
    Ok((built, warnings))
}

#[pyfunction]
pub(crate) fn describe_graph<'py>(source: &Source, options: &Bound<'py, PyDict>) -> Answer<'py> {
    let (built, mut warnings) = built_graph(source, options)?;
    warnings.extend(built.typed_warnings().iter().map(worded));
    let kernel = match built.recipe().kernel {
        Kernel::Uniform => "uniform",
        _ => "gaussian",
    };
    let recipe = match built.recipe().rule {
        EdgeRule::Nearest(k) => format!("knn={k}, kernel='{kernel}'"),
        EdgeRule::Epsilon(epsilon) => format!("epsilon={epsilon}, kernel='{kernel}'"),
        EdgeRule::Given => "given edges".to_owned(),
        _ => "along_surface=True".to_owned(),
    };
    let answer = PyDict::new(options.py());
    answer.set_item("recipe", recipe)?;
    answer.set_item("edge_count", built.graph().edge_count())?;
    answer.set_item("components", built.components().count())?;
    Ok((answer, warnings))
}

#[pyfunction]
pub(crate) fn edges<'py>(source: &Source, options: &Bound<'py, PyDict>) -> Answer<'py> {
    let py = options.py();
    let (built, _) = built_graph(source, options)?;
    let edges = built.graph().edges();
    let (starts, ends, weights): (Vec<i64>, Vec<i64>, Vec<f64>) = edges
        .map(|(from, to, weight)| (from as i64, to as i64, weight))
        .collect();
    let answer = PyDict::new(py);
    answer.set_item("starts", starts.into_pyarray(py))?;
    answer.set_item("ends", ends.into_pyarray(py))?;
    answer.set_item("weights", weights.into_pyarray(py))?;
    Ok((answer, Vec::new()))
}

/// The bare equation on the graph that `options` name.
#[pyfunction]
pub(crate) fn solve<'py>(
    source: &Source,
    sources: PyReadonlyArray1<'py, u32>,
    values: PyReadonlyArray1<'py, f64>,
    right_side: Option<PyReadonlyArray1<'py, f64>>,
    options: &Bound<'py, PyDict>,
) -> Answer<'py> {
    let py = options.py();
    let mut keywords = Keywords::new(options)?;
    let setup = setup(&mut keywords)?;
    let method = method(&mut keywords)?;
    let warnings = keywords.finish()?;
    let sources = Sources::with_values(points_in(&sources).into_iter().zip(values.to_vec()?));
    let right_side = right_side.map(|f| f.to_vec()).transpose()?;
    let solution = run(py, |progress| {
        let built = find_graph(&source.input, &setup, progress)?;
        let mut solver = Solver::new(built.graph(), method)?;
        if let Some(right_side) = right_side {
            solver = solver.with_right_side(&right_side)?;
        }
        solver.solve(&sources, progress)
    })?;
    let answer = PyDict::new(py);
    answer.set_item("values", solution.into_values().into_pyarray(py))?;
    Ok((answer, warnings))
}
