//! The engine's costs on the two workloads of `docs/performance.md`.

#![allow(missing_docs, reason = "criterion's macros make undocumented items")]

use criterion::{Criterion, criterion_group, criterion_main};
use peikonal::cloud::{Cloud, Shape};
use peikonal::graph::{Graph, Kernel, Metric, Space};
use peikonal::solve::{EdgeCost, Method, Solver, Sources};
use peikonal::{Progress, Result};

const METHODS: [(&str, Method); 5] = [
    ("Dijkstra", Method::Dijkstra(EdgeCost::InverseWeight)),
    ("Dijkstra by length", Method::Dijkstra(EdgeCost::Length)),
    ("p = 1", Method::PEikonal(1.0)),
    ("p = 2", Method::PEikonal(2.0)),
    ("p = 1.5", Method::PEikonal(1.5)),
];

fn workload(
    criterion: &mut Criterion,
    name: &str,
    cloud: &Cloud,
    join: impl Fn(&Space, &Progress) -> Result<Graph>,
) {
    let progress = Progress::new();
    let build = || {
        let space = Space::new(cloud.points(), Metric::Euclidean, &progress).unwrap();
        join(&space, &progress).unwrap()
    };
    let mut group = criterion.benchmark_group(name);
    group.sample_size(10);
    group.bench_function("graph", |bencher| bencher.iter(build));
    let graph = build();
    for (name, method) in METHODS {
        let solver = Solver::new(&graph, method).unwrap();
        let solve = || solver.solve(&Sources::at([0]), &progress).unwrap();
        group.bench_function(name, |bencher| bencher.iter(solve));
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
