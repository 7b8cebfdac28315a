//! What a further question costs on a million-point scan that is already open.

use peikonal::cloud::{Cloud, Shape};
use peikonal::graph::EdgeRule;
use peikonal::ndarray::Array2;
use peikonal::solve::{EdgeCost, Method, Solver, Sources};
use peikonal::{
    Distances, Input, LengthOptions, Progress, Result, Setup, find_graph, find_lengths, find_route,
};
use std::time::Instant;

const POINTS: usize = 1_000_000;
const REPEATS: usize = 3;
const DIJKSTRA: Method = Method::Dijkstra(EdgeCost::Length);

/// The least of a few runs, in seconds. `work` is given the run's number.
fn timed<T>(work: impl Fn(usize) -> Result<T>) -> Result<f64> {
    let mut least = f64::INFINITY;
    for run in 0..REPEATS {
        let started = Instant::now();
        work(run)?;
        least = least.min(started.elapsed().as_secs_f64());
    }
    Ok(least)
}

/// Gives p-eikonal's.
fn both_lengths(input: &Input, source: usize, up_to: Option<f64>) -> Result<Distances> {
    let mut options = LengthOptions::default();
    options.up_to = up_to;
    let p_eikonal = find_lengths(input, source, &options, &Progress::new());
    options.method = DIJKSTRA;
    find_lengths(input, source, &options, &Progress::new()).and(p_eikonal)
}

fn measure(name: &str, cloud: &Cloud) -> Result<()> {
    let (input, progress) = (Input::from(cloud), Progress::new());
    let mut setup = Setup::default();
    setup.graph.rule = Some(EdgeRule::Surface);
    let solver = Solver::new(find_graph(cloud, &setup, &progress)?.graph(), DIJKSTRA)?;
    let dijkstra = timed(|_| solver.solve(&Sources::at([1]), &progress))?;
    let row = |work: &str, seconds: f64| {
        let (milliseconds, dijkstras) = (1000.0 * seconds, seconds / dijkstra);
        println!("| {name} | {work} | {milliseconds:.0} | {dijkstras:.2} |");
    };
    row("Dijkstra on its edges", dijkstra);

    let started = Instant::now();
    both_lengths(&input, 0, None)?;
    row("The first source", started.elapsed().as_secs_f64());
    row("Another", timed(|run| both_lengths(&input, 2 + run, None))?);

    let lengths = both_lengths(&input, 1, None)?;
    let lengths = lengths.values();
    let mut nearest_first = Vec::from_iter(0..lengths.len());
    nearest_first.sort_by(|&a, &b| lengths[a].total_cmp(&lengths[b]));
    for within in [POINTS / 1000, POINTS / 100, POINTS / 10] {
        let (target, options) = (nearest_first[within], LengthOptions::default());
        let route = timed(|_| find_route(&input, [1, target], &options, &progress))?;
        row(&format!("A measurement past {within} points"), route);
        // No run has the radius of the one before, or it would find that one's answer kept.
        let radius = |run: usize| Some(lengths[nearest_first[within + run]]);
        let up_to = timed(|run| both_lengths(&input, 1, radius(run)))?;
        row(&format!("Up to a radius that holds {within}"), up_to);
    }
    Ok(())
}

fn wavy_mesh() -> Result<Cloud> {
    let side = POINTS.isqrt();
    let points = Array2::from_shape_fn((side * side, 3), |(vertex, axis)| {
        let [x, y] = [vertex % side, vertex / side].map(|step| step as f64 / side as f64);
        [x, y, 0.05 * (6.0 * x).sin() * (5.0 * y).cos()][axis]
    });
    let side = side as u32;
    let corners = (0..side * (side - 1)).filter(|corner| corner % side < side - 1);
    let square = |at: u32| [[at, at + 1, at + side], [at + 1, at + side + 1, at + side]];
    Cloud::new(points)?.with_faces(&Vec::from_iter(corners.flat_map(square)))
}

fn main() -> Result<()> {
    println!("| Input | Work | Milliseconds | Dijkstras |\n| --- | --- | --- | --- |");
    measure("Roll", &Shape::SwissRoll.sample(POINTS, 0.0, 0)?)?;
    measure("Noisy roll", &Shape::SwissRoll.sample(POINTS, 0.02, 0)?)?;
    measure("Mesh", &wavy_mesh()?)
}
