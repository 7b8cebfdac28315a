//! The engine's costs on the two workloads of `docs/performance.md`.

#![allow(missing_docs, reason = "criterion's macros make undocumented items")]

use criterion::{Criterion, criterion_group, criterion_main};
use peikonal::cloud::{Cloud, Shape};
use peikonal::graph::{Graph, Kernel, Metric, Space};
use peikonal::solve::{EdgeCost, Method, Solver, Sources};
use peikonal::{Progress, Result};

fn workload(
    criterion: &mut Criterion,
    name: &str,
    cloud: &Cloud,
    join: impl Fn(&Space, &Progress) -> Result<Graph>,
) {
    let (mut group, progress) = (criterion.benchmark_group(name), Progress::new());
    let build = || {
        join(
            &Space::new(cloud.points(), Metric::Euclidean, &progress).unwrap(),
            &progress,
        )
        .unwrap()
    };
    group
        .sample_size(10)
        .bench_function("graph", |bencher| bencher.iter(build));
    let graph = build();
    let dijkstras = [
        ("Dijkstra", EdgeCost::InverseWeight),
        ("Dijkstra by length", EdgeCost::Length),
    ]
    .map(|(name, cost)| (name.to_owned(), Method::Dijkstra(cost)));
    for (name, method) in dijkstras
        .into_iter()
        .chain([1.0, 2.0, 1.5].map(|p| (format!("p = {p}"), Method::PEikonal(p))))
    {
        let solver = Solver::new(&graph, method).unwrap();
        group.bench_function(name, |bencher| {
            bencher.iter(|| solver.solve(&Sources::at([0]), &progress).unwrap())
        });
    }
}

fn workloads(criterion: &mut Criterion) {
    let disc = Shape::Disc.sample(20_000, 0.0, 0).unwrap();
    workload(criterion, "disc", &disc, |space, progress| {
        Graph::epsilon_ball(space, 0.05, Kernel::Uniform, progress)
    });
    let roll = Shape::SwissRoll.sample(200_000, 0.0, 0).unwrap();
    workload(criterion, "roll", &roll, |space, progress| {
        Graph::k_nearest(&space.nearest(20, progress)?, Kernel::Gaussian, progress)
    });
}

criterion_group!(benches, workloads);
criterion_main!(benches);
