//! Facts about the equations, on random directed graphs.

use crate::*;
use peikonal::Error;
use peikonal::cloud::Shape;
use peikonal::graph::random_edges;
use peikonal::solve::{EdgeCost, SweepOptions, solve_monotone};
use proptest::prelude::*;
use std::ops::ControlFlow;

const DIJKSTRA: Method = Method::Dijkstra(EdgeCost::InverseWeight);

#[derive(Debug, Clone)]
struct Problem {
    edges: Vec<(usize, usize, f64)>,
    f: Vec<f64>,
    sources: Vec<(usize, f64)>,
    p: f64,
}

impl Problem {
    fn graph(&self) -> Graph {
        Graph::from_edges(self.f.len(), self.edges.iter().copied()).unwrap()
    }

    fn solver(&self, method: Method) -> Solver {
        Solver::new(&self.graph(), method)
            .unwrap()
            .with_right_side(&self.f)
            .unwrap()
    }

    fn solve(&self, method: Method) -> Vec<f64> {
        self.solver(method)
            .solve(&Sources::with_values(self.sources.clone()), &go())
            .unwrap()
            .into_values()
    }

    fn u(&self) -> Vec<f64> {
        self.solve(Method::PEikonal(self.p))
    }

    fn is_source(&self, point: usize) -> bool {
        self.sources.iter().any(|source| source.0 == point)
    }

    fn with_zero_sources(mut self) -> Self {
        self.sources.iter_mut().for_each(|source| source.1 = 0.0);
        self
    }

    fn bellman_ford(&self, cost: impl Fn(usize, f64) -> f64) -> Vec<f64> {
        let mut u = vec![f64::INFINITY; self.f.len()];
        self.sources
            .iter()
            .for_each(|&(point, value)| u[point] = u[point].min(value));
        let edges: Vec<_> = self
            .graph()
            .edges()
            .filter(|edge| !self.is_source(edge.1))
            .collect();
        for _ in 0..u.len() {
            edges
                .iter()
                .for_each(|&(from, to, weight)| u[to] = u[to].min(u[from] + cost(to, weight)));
        }
        u
    }
}

fn problems() -> impl Strategy<Value = Problem> {
    (2usize..40, 1usize..12).prop_flat_map(|(len, degree)| {
        let weight = prop_oneof![Just(1.0), 0.01..5.0];
        let edges = prop::collection::vec((0..len, 0..len, weight), 0..len * degree);
        let f = prop_oneof![Just(vec![1.0; len]), prop::collection::vec(0.1..4.0, len)];
        let sources = prop::collection::vec((0..len, prop_oneof![Just(0.0), -2.0..2.0]), 1..4);
        let p = prop_oneof![Just(1.0), Just(2.0), Just(3.0), 0.3..1.0, 1.0..8.0];
        (edges, f, sources, p).prop_map(|(edges, f, sources, p)| Problem {
            edges,
            f,
            sources,
            p,
        })
    })
}

fn at_most(a: f64, b: f64) -> bool {
    a <= b || a - b <= 1e-9 * (1.0 + b.abs())
}

fn close(a: &[f64], b: &[f64]) -> bool {
    a.iter()
        .zip(b)
        .all(|(&a, &b)| a.is_finite() == b.is_finite() && at_most(a, b) && at_most(b, a))
}

/// The left side crosses f within a hair of u. For p < 1 it is too steep for a plain residual to be small.
fn assert_solves(graph: &Graph, p: f64, f: &[f64], u: &[f64], is_source: impl Fn(usize) -> bool) {
    let mut sides = vec![[0.0; 2]; u.len()];
    for (from, to, weight) in graph.edges() {
        let hair = 1e-10 * u[to].abs() + 1e-13;
        for (side, t) in sides[to].iter_mut().zip([u[to] - hair, u[to] + hair]) {
            *side += weight * (t - u[from]).max(0.0).powf(p);
        }
        assert!(u[from].is_infinite() || u[to].is_finite());
    }
    for point in (0..u.len()).filter(|&point| !is_source(point) && u[point] != f64::INFINITY) {
        assert!(
            sides[point][0] <= f[point] && f[point] <= sides[point][1],
            "p = {p}, point {point}: {:?} for {}",
            sides[point],
            f[point]
        );
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn the_residual_is_zero(problem in problems()) {
        assert_solves(&problem.graph(), problem.p, &problem.f, &problem.u(), |point| problem.is_source(point));
    }

    #[test]
    fn dijkstra_agrees_with_bellman_ford(problem in problems()) {
        prop_assert!(close(&problem.solve(DIJKSTRA), &problem.bellman_ford(|to, weight| problem.f[to] / weight)));
    }

    #[test]
    fn u_lies_between_two_multiples_of_the_graph_distance(problem in problems()) {
        let problem = problem.with_zero_sources();
        let (graph, root) = (problem.graph(), 1.0 / problem.p);
        let most_in = (0..graph.len()).map(|point| graph.edges().filter(|edge| edge.1 == point).count()).max().unwrap().max(1);
        let [least, largest] = [f64::min, f64::max].map(|pick| problem.f.iter().copied().reduce(pick).unwrap());
        for (u, d) in problem.u().into_iter().zip(problem.bellman_ford(|_, weight| weight.powf(-root))) {
            prop_assert!(at_most((least / most_in as f64).powf(root) * d, u) && at_most(u, largest.powf(root) * d));
        }
    }

    #[test]
    fn raising_f_or_g_never_lowers_u(problem in problems(), point in 0usize..40, rise in 0.0..3.0) {
        let mut raised = problem.clone();
        raised.f[point % problem.f.len()] += rise;
        raised.sources[0].1 += rise;
        prop_assert!(problem.u().into_iter().zip(raised.u()).all(|(u, raised)| at_most(u, raised)));
    }

    #[test]
    fn scaling_f_scales_u(problem in problems(), factor in 0.1..10.0f64) {
        let problem = problem.with_zero_sources();
        let scaled = Problem { f: problem.f.iter().map(|f| f * factor).collect(), ..problem.clone() };
        let expected: Vec<f64> = problem.u().iter().map(|u| u * factor.powf(1.0 / problem.p)).collect();
        prop_assert!(close(&scaled.u(), &expected));
    }

    #[test]
    fn added_weight_lowers_u_within_the_theorems_bound(problem in problems(), seed in 0u64..100, weight in 0.001..2.0) {
        let problem = problem.with_zero_sources();
        let added: Vec<_> = random_edges(problem.f.len(), 3, seed).into_iter().map(|[from, to]| (from, to, weight)).collect();
        let (u, changed) = (problem.u(), Problem { edges: [problem.edges.clone(), added.clone()].concat(), ..problem.clone() }.u());
        let load = |point: usize| added.iter().filter(|edge| edge.1 == point).map(|edge| weight * (u[point] - u[edge.0]).max(0.0).powf(problem.p)).sum::<f64>() / problem.f[point];
        let most = (0..u.len()).filter(|&point| !problem.is_source(point)).map(load).fold(0.0, f64::max);
        for (&u, changed) in u.iter().zip(changed).filter(|pair| pair.0.is_finite()) {
            prop_assert!(at_most(changed, u) && at_most(u * (1.0 + most).powf(-1.0 / problem.p), changed));
        }
    }

    #[test]
    fn added_edges_act_like_built_ones(problem in problems(), seed in 0u64..100) {
        let pairs = random_edges(problem.f.len(), 6, seed);
        let laid_over = problem.graph().with_added_edges(&pairs, 0.7).unwrap();
        let mut built = problem.clone();
        built.edges.extend(pairs.iter().flat_map(|&[a, b]| [(a, b, 0.7), (b, a, 0.7)]));
        prop_assert_eq!(laid_over.edge_count(), built.graph().edge_count());
        for method in [DIJKSTRA, Method::PEikonal(problem.p)] {
            let solver = Solver::new(&laid_over, method).unwrap().with_right_side(&problem.f).unwrap();
            prop_assert!(close(solver.solve(&Sources::with_values(problem.sources.clone()), &go()).unwrap().values(), &built.solve(method)));
        }
    }

    #[test]
    fn paths_follow_edges_down_to_a_source(problem in problems()) {
        let edges: Vec<_> = problem.graph().edges().collect();
        for method in [DIJKSTRA, Method::PEikonal(problem.p)] {
            let solver = problem.solver(method);
            let solution = solver.solve(&Sources::with_values(problem.sources.clone()), &go()).unwrap();
            let u = solution.values();
            for start in 0..u.len() {
                let path = solver.path(&solution, start);
                prop_assert_eq!(path.last().is_some_and(|&end| problem.is_source(end)), u[start].is_finite());
                for step in path.windows(2) {
                    let entering = || edges.iter().filter(|edge| edge.1 == step[0]);
                    let weight = entering().find(|edge| edge.0 == step[1]).unwrap().2;
                    match method {
                        DIJKSTRA => prop_assert!(close(&[u[step[0]]], &[u[step[1]] + problem.f[step[0]] / weight])),
                        _ => prop_assert!(entering().all(|edge| u[edge.0] >= u[step[1]])),
                    }
                }
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_general_solver_agrees_with_the_march(problem in problems()) {
        let problem = Problem { p: problem.p.max(1.0), ..problem };
        let swept = solve_monotone(&problem.graph(), &Sources::with_values(problem.sources.clone()), SweepOptions::default(), &go(), |around| {
            around.differences().map(|(weight, difference)| weight * difference.max(0.0).powf(problem.p)).sum::<f64>() - problem.f[around.point()]
        });
        prop_assert!(close(&swept.unwrap(), &problem.u()));
    }

    #[test]
    fn a_huge_p_counts_hops(problem in problems()) {
        let problem = Problem { p: 1e6, ..problem.with_zero_sources() };
        for (u, hops) in problem.u().into_iter().zip(problem.bellman_ford(|_, _| 1.0)) {
            prop_assert!(u == hops || (u / hops - 1.0).abs() < 1e-4, "{} for {}", u, hops);
        }
    }
}

#[test]
fn the_residual_is_zero_on_clouds_with_a_long_front() {
    let roll = Shape::SwissRoll.sample(6000, 0.1, 2).unwrap();
    let grid = Cloud::new(ndarray::Array2::from_shape_fn(
        (3600, 2),
        |(point, axis)| [point / 60, point % 60][axis] as f64,
    ))
    .unwrap();
    for graph in [
        nearest_graph(&roll, 12, Kernel::Gaussian),
        ball_graph(&roll, 2.5, Kernel::Uniform),
        ball_graph(&grid, 2.0, Kernel::Uniform),
    ] {
        let graph = graph
            .with_added_edges(&random_edges(graph.len(), 20, 1), 1.0)
            .unwrap();
        for p in [0.5, 1.0, 1.01, 1.5, 2.0, 2.5, 4.0, 40.0] {
            let u = solve(&graph, Method::PEikonal(p), &Sources::at([5]));
            assert_solves(&graph, p, &vec![1.0; graph.len()], u.values(), |point| {
                point == 5
            });
        }
    }
}

#[test]
fn length_cost_sums_edge_lengths_and_prices_an_added_edge_at_the_median() {
    let line = Cloud::new(ndarray::array![[0.0], [1.0], [3.0], [6.0], [100.0]]).unwrap();
    let graph = ball_graph(&line, 3.0, Kernel::Gaussian).without_edges(&[[0, 2]]);
    let by_length = |graph: &Graph| {
        solve(graph, Method::Dijkstra(EdgeCost::Length), &Sources::at([0])).into_values()
    };
    assert_eq!(by_length(&graph), [0.0, 1.0, 3.0, 6.0, f64::INFINITY]);
    assert_eq!(
        by_length(&graph.with_added_edges(&[[1, 4]], 1.0).unwrap()),
        [0.0, 1.0, 3.0, 6.0, 3.0]
    );
}

#[test]
fn a_watcher_sees_every_final_value_in_order_and_can_stop_the_march() {
    let solver = Solver::new(
        &nearest_graph(
            &Shape::Disc.sample(2000, 0.0, 1).unwrap(),
            10,
            Kernel::Gaussian,
        ),
        Method::PEikonal(1.0),
    )
    .unwrap();
    let mut seen = Vec::new();
    let watch = |front: &peikonal::solve::Front<'_>| {
        seen.extend(front.newly_settled());
        ControlFlow::Continue(())
    };
    let solution = solver
        .solve_watched(&Sources::at([0]), &go(), watch)
        .unwrap();
    assert!(
        seen.len() == 2000
            && seen.is_sorted_by_key(|entry| entry.1)
            && seen.iter().all(|&(point, u)| solution.values()[point] == u)
    );
    assert_eq!(
        solver
            .solve_watched(&Sources::at([0]), &go(), |_| ControlFlow::Break(()))
            .err(),
        Some(Error::Cancelled)
    );
}

#[test]
fn unusable_arguments_are_errors() {
    let graph = Graph::from_edges(2, [(0, 1, 1.0)]).unwrap();
    for p in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(
            Solver::new(&graph, Method::PEikonal(p))
                .unwrap_err()
                .to_string()
                .contains("above 0")
        );
    }
    let solver = Solver::new(&graph, DIJKSTRA).unwrap();
    assert!(
        solver
            .solve(&Sources::at([2]), &go())
            .unwrap_err()
            .to_string()
            .contains("out of range")
    );
    assert!(
        solver.solve(&Sources::at([]), &go()).is_err()
            && solver.with_right_side(&[1.0, 0.0]).is_err()
    );
    assert!(
        Solver::new(&graph, Method::Dijkstra(EdgeCost::Length)).is_err()
            && Graph::from_edges(2, [(0, 1, -1.0)]).is_err()
    );
    assert!(
        solve_monotone(
            &graph,
            &Sources::at([0]),
            SweepOptions::default(),
            &go(),
            |_| -1.0
        )
        .is_err()
    );
}

#[test]
fn more_corruption_keeps_the_earlier_edges() {
    let (few, many) = (random_edges(50, 10, 4), random_edges(50, 500, 4));
    assert!(many.starts_with(&few) && many.iter().all(|[a, b]| a != b && *a.max(b) < 50));
}
