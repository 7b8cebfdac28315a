//! What commit 669a6b8 offers in the modules beyond release 0.1.

use super::bounds::{Sequence, assert_stored_as, is_data, is_default, is_eq, is_stored, is_value};
use ndarray::{ArcArray2, ArrayView2};
use peikonal::analysis::{
    Candidates, Classifier, Cut, GroupDepth, GroupedDepth, Groups, Outliers, Scores, depth_within,
    neighbour_ball, radius_ball, rim,
};
use peikonal::cloud::{Cloud, Features, Field, ImageShape, Labels, Scaling, Training};
use peikonal::graph::{
    BuiltGraph, Components, Corruption, DensityOptions, EdgeRule, Estimator, Graph, GraphOptions,
    GraphRecipe, Kernel, Metric, NeighbourSearch, Neighbours, Space, build_graph, build_mesh_graph,
    default_graph, widen_until_connected,
};
use peikonal::io::{Dataset, ReadOptions};
use peikonal::solve::{Method, Solver};
use peikonal::{Error, ErrorKind, Progress, Result};
use std::ffi::OsString;

fn root(error: &Error, progress: &Progress, words: [Sequence<OsString>; 2]) {
    fn is_hashed<T: std::hash::Hash + Eq>() {}
    is_value::<ErrorKind>();
    is_hashed::<ErrorKind>();
    let _: [ErrorKind; 8] = [
        error.kind(),
        ErrorKind::NotFound,
        ErrorKind::Unreadable,
        ErrorKind::Unwritable,
        ErrorKind::BadFormat,
        ErrorKind::InvalidInput,
        ErrorKind::TooLarge,
        ErrorKind::Cancelled,
    ];
    let _: Vec<[f64; 2]> = progress.losses();
    let [arguments, words] = words;
    let _: u8 = peikonal::run_with(arguments);
    let _: Result<String> = peikonal::run_command(words, progress);
}

fn clouds(cloud: Cloud, shape: ImageShape, labels: &Labels) {
    let _: &[[u32; 3]] = cloud.faces();
    let _: Option<ImageShape> = cloud.image_shape();
    let _: Option<&str> = cloud.unit();
    let _: fn(Cloud, ImageShape) -> Result<Cloud> = Cloud::with_image_shape;
    let _: fn(Cloud, &[[u32; 3]]) -> Result<Cloud> = Cloud::with_faces;
    is_value::<ImageShape>();
    is_eq::<ImageShape>();
    let _: fn(usize, usize, usize) -> Result<ImageShape> = ImageShape::new;
    let _: [usize; 3] = [shape.width(), shape.height(), shape.channels()];
    let _: Labels = labels.tidied();
}

fn features(cloud: &Cloud, training: Training, progress: &Progress) {
    let _: Result<ArcArray2<f64>> = Features::Patches.compute_with(cloud, training, progress);
    is_stored::<Training>();
    is_eq::<Training>();
    is_default::<(Training, Scaling)>();
    let _: usize = training.epochs;
    let _: u64 = training.seed;
    let _: bool = training.keep_on_disk;
}

fn reading(options: ReadOptions, dataset: &Dataset) {
    let _: [Option<bool>; 4] = [
        options.degrees,
        options.accounting,
        options.costs,
        options.undirected,
    ];
    let _: [Option<String>; 2] = [options.sheet, options.names];
    let _: Option<&Field> = dataset.classes();
}

fn graph_options(options: GraphOptions, corruption: Corruption, density: DensityOptions) {
    is_value::<(GraphOptions, GraphRecipe, EdgeRule)>();
    is_default::<(GraphOptions, Corruption, DensityOptions)>();
    is_default::<(Estimator, NeighbourSearch)>();
    is_stored::<(Corruption, DensityOptions)>();
    let _: Option<EdgeRule> = options.rule;
    let _: Option<Kernel> = options.kernel;
    let _: [bool; 3] = [
        options.until_connected,
        options.evenly_sampled,
        options.ignore_faces,
    ];
    let _: Option<usize> = options.dimension;
    let _: NeighbourSearch = options.neighbours;
    let _: fn(f64) -> EdgeRule = EdgeRule::Epsilon;
    let _: fn(usize) -> EdgeRule = EdgeRule::Nearest;
    let _: [EdgeRule; 3] = [EdgeRule::Surface, EdgeRule::Faces, EdgeRule::Given];
    let _: (usize, f64) = (corruption.edges, corruption.weight);
    let _: (Estimator, usize) = (density.estimator, density.k);
}

fn graphs(space: &Space, options: &GraphOptions, built: BuiltGraph, progress: &Progress) {
    is_data::<BuiltGraph>();
    let _: Result<BuiltGraph> = build_graph(space, options, progress);
    let _: Result<BuiltGraph> = build_mesh_graph(space, &[[0_u32; 3]], options, progress);
    let _: Result<GraphRecipe> = default_graph(space, true, progress);
    let graph: &Graph = built.graph();
    let _: Vec<usize> = graph.strays();
    let recipe: GraphRecipe = built.recipe();
    let _: (EdgeRule, Kernel) = (recipe.rule, recipe.kernel);
    let _: &Components = built.components();
    let _: Option<f64> = built.neighbour_recall();
    let _: Vec<String> = built.warnings();
    let _: Result<BuiltGraph> = widen_until_connected(space, built, progress);
}

fn neighbours<I, D>(indices: ArrayView2<'_, I>, distances: ArrayView2<'_, D>)
where
    I: Copy + std::fmt::Display + TryInto<usize>,
    D: Copy + Into<f64>,
{
    let _: Result<Neighbours> = Neighbours::from_arrays(indices, distances);
}

fn sources(graph: &Graph, space: &Space, points: ArrayView2<'_, f64>, progress: &Progress) {
    let _: Result<Vec<usize>> = neighbour_ball(graph, &[0_usize]);
    let _: Result<Vec<usize>> = radius_ball(space, &[0_usize], 1_f64, progress);
    let _: Result<Vec<usize>> = rim(points, space, progress);
}

fn groups(points: ArrayView2<'_, f64>, classes: &Labels, graph: &Graph) -> Result<()> {
    is_data::<(Groups, GroupedDepth, GroupDepth)>();
    let progress = &Progress::new();
    let (options, density) = (&GraphOptions::default(), &DensityOptions::default());
    let _: Groups =
        Groups::of_classes(points, classes, Metric::Angular, options, density, progress)?;
    let groups: Groups = Groups::of_classes_in(graph, classes)?;
    let search = Candidates::Search { seed: 0_u64 };
    let found: GroupedDepth =
        depth_within(&groups, Method::PEikonal(1.0), 1_f64, search, progress)?;
    let _: &[f64] = found.values();
    let _: usize = found.median();
    let _: Result<Vec<bool>> = found.outliers(0.1_f64);
    let _: Option<f64> = found.neighbour_recall();
    let _: Vec<String> = found.warnings();
    let groups: &[GroupDepth] = found.groups();
    let _: &str = groups[0].name();
    let _: [usize; 2] = [groups[0].median(), groups[0].shallowest()];
    let _: Vec<usize> = groups[0].path_from(0_usize);
    Ok(())
}

fn labels(scores: &Scores) {
    let _: fn(Solver) -> Classifier = Classifier::Centred;
    let _: &[String] = scores.names();
    let _: Vec<f64> = scores.of_class(0_usize);
}

fn outliers(found: &Outliers) {
    is_data::<Outliers>();
    is_stored::<Cut>();
    is_default::<Cut>();
    let _: [fn(f64) -> Cut; 2] = [Cut::Share, Cut::Score];
    let _: Result<Outliers> = found.with_cut(Cut::Suggested);
    let _: &[f64] = found.scores();
    let _: [f64; 2] = [found.threshold(), found.suggested_threshold()];
    let _: &[usize] = found.points();
    let _: Vec<bool> = found.marks();
    let _: Option<f64> = found.neighbour_recall();
    let _: Vec<String> = found.warnings();
}

#[test]
fn stored_choices_keep_their_names() {
    assert_stored_as(Features::Raw, "raw");
    assert_stored_as(Features::Pca, "pca");
    assert_stored_as(Features::Gradients, "gradients");
    assert_stored_as(Features::Autoencoder, "autoencoder");
    assert_stored_as(Features::Patches, "patches");
    assert_stored_as(Scaling::Auto, "auto");
    assert_stored_as(Scaling::Standard, "standard");
    assert_stored_as(Scaling::None, "none");
    assert_stored_as(Estimator::Knn, "knn");
    assert_stored_as(Estimator::Degree, "degree");
    assert_stored_as(NeighbourSearch::Auto, "auto");
    assert_stored_as(NeighbourSearch::Exact, "exact");
    assert_stored_as(NeighbourSearch::Approximate, "approximate");
}
