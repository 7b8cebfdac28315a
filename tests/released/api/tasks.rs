//! The calls at the crate's root, from points to an answer.

use super::bounds::{is_comparable_data, is_data, is_debug, is_default, is_value};
use ndarray::{Array2, ArrayView2};
use peikonal::analysis::{Cut, GroupedDepth, Outliers, Prediction, Scores};
use peikonal::cloud::{Cloud, Features, Labels, Scaling, Training};
use peikonal::graph::{
    BuiltGraph, Corruption, DensityOptions, Graph, GraphOptions, Metric, NeighbourSearch,
    Neighbours,
};
use peikonal::io::Dataset;
use peikonal::solve::{EdgeCost, Method, Solution};
use peikonal::{
    DepthOptions, DistanceOptions, Distances, Input, LabelMethod, LabelOptions, LabelPredictor,
    Labelling, LengthOptions, Origin, OutlierOptions, OutlierScorer, Priors, Progress, Result,
    Setup, find_depth, find_distances, find_graph, find_labels, find_lengths, find_outliers,
};

fn inputs<A: Copy + Into<f64>>(array: &Array2<A>, view: ArrayView2<'_, A>) {
    is_data::<Input>();
    let _: [Input; 2] = [array.into(), view.into()];
    let _ = |input: &Input| -> Input { input.into() };
    let _ = |cloud: &Cloud| -> Input { cloud.into() };
    let _ = |dataset: &Dataset| -> Input { dataset.into() };
    let _ = |neighbours: &Neighbours| -> Input { neighbours.into() };
    let _ = |graph: &Graph| -> Input { graph.into() };
}

fn origins(points: Vec<usize>) {
    is_comparable_data::<Origin>();
    let _: fn(Vec<usize>) -> Origin = Origin::Points;
    let _: fn(Vec<usize>) -> Origin = Origin::WithNeighbours;
    let _: fn(Vec<usize>, f64) -> Origin = Origin::WithRadius;
    let _: [Origin; 5] = [
        Origin::Rim,
        0.into(),
        [0, 1].into(),
        points[..].into(),
        points.into(),
    ];
}

fn setup(input: impl Into<Input>, setup: Setup, progress: &Progress) {
    is_comparable_data::<Setup>();
    is_default::<Setup>();
    let _: Result<BuiltGraph> = find_graph(input, &setup, progress);
    let _: Features = setup.features;
    let _: Option<Metric> = setup.metric;
    let _: GraphOptions = setup.graph;
    let _: DensityOptions = setup.density;
    let _: Corruption = setup.corruption;
    let _: u64 = setup.seed;
    let _: Scaling = setup.scaling;
    let _: Training = setup.training;
}

fn distances(input: impl Into<Input>, origin: impl Into<Origin>, options: DistanceOptions) {
    is_comparable_data::<DistanceOptions>();
    is_default::<DistanceOptions>();
    let _: Result<Distances> = find_distances(input, origin, &options, &Progress::new());
    let _: Setup = options.setup;
    let _: Method = options.method;
    let _: f64 = options.alpha;
    let _: bool = options.cut_suspects;
}

fn lengths(input: impl Into<Input>, origin: impl Into<Origin>, options: LengthOptions) {
    is_comparable_data::<LengthOptions>();
    is_default::<LengthOptions>();
    let _: Result<Distances> = find_lengths(input, origin, &options, &Progress::new());
    let _: Setup = options.setup;
    let _: Method = options.method;
    let _: Option<usize> = options.dimension;
    let _: bool = options.cut_suspects;
}

fn found_distances(found: &Distances) {
    is_data::<Distances>();
    let _: &[f64] = found.values();
    let _: &Solution = found.solution();
    let _: Vec<usize> = found.path(0);
    let _: Result<Array2<f64>> = found.polyline(0);
    let _: bool = found.is_doubtful();
    let _: &BuiltGraph = found.graph();
    let _: Vec<String> = found.warnings();
}

fn depth(input: impl Into<Input> + Clone, options: DepthOptions, progress: &Progress) {
    is_comparable_data::<DepthOptions>();
    is_default::<DepthOptions>();
    let _: DepthOptions = DepthOptions::suiting(input.clone());
    let _: Result<GroupedDepth> = find_depth(input, &options, progress);
    let _: Setup = options.setup;
    let _: Method = options.method;
    let _: [f64; 2] = [options.alpha, options.candidates];
    let _: Option<Labels> = options.classes;
    let _: bool = options.coarse_to_fine;
}

fn labels(input: impl Into<Input> + Clone, given: &Labels, options: LabelOptions) {
    is_comparable_data::<LabelOptions>();
    is_default::<LabelOptions>();
    let _: LabelOptions = LabelOptions::suiting(input.clone());
    let _: Result<Labelling> = find_labels(input, given, &options, &Progress::new());
    let _: Setup = options.setup;
    let _: LabelMethod = options.method;
    let _: f64 = options.alpha;
    let _: Option<Priors> = options.priors;
    let _: bool = options.centred;

    is_value::<LabelMethod>();
    let _: fn(f64) -> LabelMethod = LabelMethod::PEikonal;
    let _: fn(Option<EdgeCost>) -> LabelMethod = LabelMethod::Dijkstra;
    let _: LabelMethod = LabelMethod::Poisson;
    is_comparable_data::<Priors>();
    let _: Priors = Priors::Equal;
    let _: fn(Vec<f64>) -> Priors = Priors::Shares;
}

fn found_labels(found: &Labelling) {
    is_data::<Labelling>();
    let _: &Labels = found.labels();
    let _: &Prediction = found.prediction();
    let _: &Scores = found.scores();
    let _: &BuiltGraph = found.graph();
    let _: Vec<String> = found.warnings();
}

fn outliers(input: impl Into<Input>, options: OutlierOptions, progress: &Progress) {
    is_comparable_data::<OutlierOptions>();
    is_default::<OutlierOptions>();
    let _: Result<Outliers> = find_outliers(input, &options, progress);
    let _: Cut = options.cut;
    let _: Scaling = options.scaling;
    let _: Features = options.features;
    let _: Option<Metric> = options.metric;
    let _: NeighbourSearch = options.neighbours;
    let _: Training = options.training;
}

fn new_points(
    input: impl Into<Input> + Clone,
    labels: &Labels,
    points: ArrayView2<'_, f64>,
    progress: &Progress,
) -> Result<()> {
    fn crosses_threads(_: &(impl Send + Sync + 'static)) {}
    is_debug::<(LabelPredictor, OutlierScorer)>();
    let predictor = LabelPredictor::new(input.clone(), labels, &Setup::default(), progress)?;
    let _: Result<Labels> = predictor.predict(points, progress);
    let scorer = OutlierScorer::new(input, &OutlierOptions::default(), progress)?;
    let _: Result<Vec<f64>> = scorer.score(points, progress);
    crosses_threads(&(predictor, scorer));
    Ok(())
}
