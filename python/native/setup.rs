//! From keywords, named as the commands' flags are, to the library's options.

use crate::keywords::{Keywords, refusal, set};
use peikonal::analysis::Cut;
use peikonal::cloud::{Features, Scaling};
use peikonal::graph::{EdgeRule, Estimator, Kernel, Metric, NeighbourSearch};
use peikonal::io::ReadOptions;
use peikonal::solve::{EdgeCost, Method};
use peikonal::{LabelMethod, OutlierOptions, Setup};
use pyo3::prelude::*;

const FEATURES: &[(&str, Features)] = &[
    ("raw", Features::Raw),
    ("pca", Features::Pca),
    ("gradients", Features::Gradients),
    ("autoencoder", Features::Autoencoder),
    ("patches", Features::Patches),
];
const METRICS: &[(&str, Metric)] = &[
    ("euclidean", Metric::Euclidean),
    ("angular", Metric::Angular),
];
const SCALES: &[(&str, Scaling)] = &[
    ("auto", Scaling::Auto),
    ("standard", Scaling::Standard),
    ("none", Scaling::None),
];
const SEARCHES: &[(&str, NeighbourSearch)] = &[
    ("auto", NeighbourSearch::Auto),
    ("exact", NeighbourSearch::Exact),
    ("approximate", NeighbourSearch::Approximate),
];
const KERNELS: &[(&str, Kernel)] = &[("uniform", Kernel::Uniform), ("gaussian", Kernel::Gaussian)];
const DENSITIES: &[(&str, Estimator)] = &[("knn", Estimator::Knn), ("degree", Estimator::Degree)];
const COSTS: &[(&str, EdgeCost)] = &[
    ("inverse-weight", EdgeCost::InverseWeight),
    ("length", EdgeCost::Length),
];
/// The first two give distances.
const METHODS: &[(&str, MethodName)] = &[
    ("p-eikonal", MethodName::PEikonal),
    ("dijkstra", MethodName::Dijkstra),
    ("poisson", MethodName::Poisson),
];

#[derive(Clone, Copy, PartialEq)]
enum MethodName {
    PEikonal,
    Dijkstra,
    Poisson,
}

/// The part of a setup that says how far apart two points are.
fn measuring(keywords: &mut Keywords<'_>) -> PyResult<Setup> {
    let mut setup = Setup::default();
    set(&mut setup.features, keywords.choice("features", FEATURES)?);
    setup.metric = keywords.choice("metric", METRICS)?;
    set(&mut setup.scaling, keywords.choice("scale", SCALES)?);
    set(
        &mut setup.graph.neighbours,
        keywords.choice("neighbours", SEARCHES)?,
    );
    if setup.features != Features::Autoencoder {
        keywords.idle("epochs", "without features='autoencoder'")?;
    }
    if !matches!(setup.features, Features::Autoencoder | Features::Patches) {
        keywords.idle(
            "training_seed",
            "without features='autoencoder' or 'patches'",
        )?;
    }
    set(&mut setup.training.epochs, keywords.count("epochs")?);
    set(&mut setup.training.seed, keywords.whole("training_seed")?);
    Ok(setup)
}

pub(crate) fn setup(keywords: &mut Keywords<'_>) -> PyResult<Setup> {
    let mut setup = measuring(keywords)?;
    let graph = &mut setup.graph;
    graph.rule = edge_rule(keywords)?;
    graph.kernel = keywords.choice("kernel", KERNELS)?;
    set(&mut graph.until_connected, keywords.switch("connect")?);
    set(&mut graph.keep_seams, keywords.switch("keep_seams")?);
    set(&mut graph.ignore_faces, keywords.switch("ignore_faces")?);
    set(
        &mut graph.ignore_normals,
        keywords.switch("ignore_normals")?,
    );
    set(
        &mut setup.density.estimator,
        keywords.choice("density", DENSITIES)?,
    );
    set(&mut setup.density.k, keywords.count("density_k")?);
    set(&mut setup.corruption.edges, keywords.whole("corrupt")?);
    set(
        &mut setup.corruption.weight,
        keywords.positive("corrupt_weight")?,
    );
    set(&mut setup.seed, keywords.whole("seed")?);
    Ok(setup)
}

fn edge_rule(keywords: &Keywords<'_>) -> PyResult<Option<EdgeRule>> {
    let mut rules = Vec::new();
    rules.extend(keywords.count("knn")?.map(EdgeRule::Nearest));
    rules.extend(keywords.positive("epsilon")?.map(EdgeRule::Epsilon));
    if keywords.switch("along_surface")? == Some(true) {
        rules.push(EdgeRule::Surface);
    }
    if rules.len() > 1 {
        return Err(refusal(
            "knn, epsilon and along_surface each choose a graph; give one of them",
        ));
    }
    Ok(rules.pop())
}

pub(crate) fn label_method(keywords: &mut Keywords<'_>) -> PyResult<LabelMethod> {
    let name = keywords.choice("method", METHODS)?;
    let name = name.unwrap_or(MethodName::PEikonal);
    let Equation { p, cost } = equation(keywords, name)?;
    Ok(match name {
        MethodName::PEikonal => LabelMethod::PEikonal(p),
        MethodName::Dijkstra => LabelMethod::Dijkstra(cost),
        MethodName::Poisson => LabelMethod::Poisson,
    })
}

pub(crate) fn method(keywords: &mut Keywords<'_>) -> PyResult<Method> {
    let name = keywords.choice("method", &METHODS[..2])?;
    let name = name.unwrap_or(MethodName::PEikonal);
    let Equation { p, cost } = equation(keywords, name)?;
    Ok(match name {
        MethodName::Dijkstra => Method::Dijkstra(cost.unwrap_or_default()),
        _ => Method::PEikonal(p),
    })
}

struct Equation {
    p: f64,
    cost: Option<EdgeCost>,
}

fn equation(keywords: &mut Keywords<'_>, method: MethodName) -> PyResult<Equation> {
    let p = keywords.positive("p")?.unwrap_or(1.0);
    if method != MethodName::PEikonal && p != 1.0 {
        keywords.warn("p has no effect without method='p-eikonal'");
    }
    if method != MethodName::Dijkstra {
        keywords.idle("edge_cost", "without method='dijkstra'")?;
    }
    let cost = keywords.choice("edge_cost", COSTS)?;
    Ok(Equation { p, cost })
}

pub(crate) fn outlier_options(keywords: &mut Keywords<'_>) -> PyResult<OutlierOptions> {
    let setup = measuring(keywords)?;
    let mut options = OutlierOptions::default();
    options.features = setup.features;
    options.metric = setup.metric;
    options.scaling = setup.scaling;
    options.neighbours = setup.graph.neighbours;
    options.training = setup.training;
    options.cut = match (keywords.number("share")?, keywords.number("threshold")?) {
        (Some(_), Some(_)) => return Err(refusal("give a share or a threshold, not both")),
        (Some(share), None) => Cut::Share(share),
        (None, Some(score)) => Cut::Score(score),
        (None, None) => Cut::Suggested,
    };
    Ok(options)
}

pub(crate) fn read_options(keywords: Keywords<'_>) -> PyResult<ReadOptions> {
    let mut options = ReadOptions::default();
    options.columns = keywords.take("columns", "a list of names")?;
    options.separator = keywords.take("separator", "one character")?;
    options.decimal_comma = keywords.choice("decimal", &[("comma", true), ("point", false)])?;
    options.header = keywords.switch("header")?;
    options.encoding = keywords.take("encoding", "an encoding's name")?;
    options.degrees = keywords.switch("degrees")?;
    options.sheet = keywords.take("sheet", "a sheet's name")?;
    options.accounting = keywords.switch("accounting")?;
    options.names = keywords.take("names", "a column's name, or 'none'")?;
    options.fill_empty_cells =
        keywords.choice("empty_cells", &[("fill", true), ("skip", false)])?;
    options.categories = keywords.take("categories", "a list of names")?;
    options.keep_withheld = keywords.choice("withheld", &[("keep", true), ("skip", false)])?;
    options.costs = keywords.choice("edge_values", &[("costs", true), ("strengths", false)])?;
    options.undirected = keywords.switch("undirected")?;
    keywords.finish()?;
    Ok(options)
}
