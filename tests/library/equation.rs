//! Facts about the equations, on random directed graphs.

use crate::*;
use peikonal::Error;
use peikonal::cloud::Shape;
use peikonal::graph::random_edges;
use peikonal::solve::{EdgeCost, Front, Neighbourhood, SweepOptions, solve_monotone};
use proptest::prelude::*;
use std::ops::ControlFlow;

const DIJKSTRA: Method = Method::Dijkstra(EdgeCost::InverseWeight);

#[derive(Debug, Clone)]
struct Problem {
    edges: Vec<(usize, usize, f64)>,
    f: Vec<f64>,
    /// Each point with its given value.
    sources: Vec<(usize, f64)>,
    p: f64,
}

impl Problem {
    fn len(&self) -> usize {
        self.f.len()
    }

    fn graph(&self) -> Graph {
        Graph::from_edges(self.len(), self.edges.iter().copied()).unwrap()
    }

    fn sources(&self) -> Sources {
        Sources::with_values(self.sources.clone())
    }

    fn solver(&self, method: Method) -> Solver {
        solver_with(&self.graph(), method, &self.f)
    }

    fn solve(&self, method: Method) -> Vec<f64> {
        let solution = self.solver(method).solve(&self.sources(), &go());
        solution.unwrap().into_values()
    }

    fn u(&self) -> Vec<f64> {
        self.solve(Method::PEikonal(self.p))
    }

    fn is_source(&self, point: usize) -> bool {
        self.sources.iter().any(|&(source, _)| source == point)
    }

    fn with_zero_sources(mut self) -> Self {
        for (_, value) in &mut self.sources {
            *value = 0.0;
        }
        self
    }

    /// `cost` takes the point that an edge enters, and the edge's weight.
    fn bellman_ford(&self, cost: impl Fn(usize, f64) -> f64) -> Vec<f64> {
        let mut u = vec![f64::INFINITY; self.len()];
        for &(point, value) in &self.sources {
            u[point] = u[point].min(value);
        }
        let mut edges: Vec<_> = self.graph().edges().collect();
        edges.retain(|&(_, to, _)| !self.is_source(to));
        for _ in 0..u.len() {
            for &(from, to, weight) in &edges {
                u[to] = u[to].min(u[from] + cost(to, weight));
            }
        }
        u
    }

    /// The most edges that enter any one point, and at least 1.
    fn largest_in_degree(&self) -> usize {
        let mut degrees = vec![0; self.len()];
        for (_, to, _) in self.graph().edges() {
            degrees[to] += 1;
        }
        degrees.into_iter().fold(1, usize::max)
    }

    /// The theorem's M: the most that `added` adds to any point's equation, as a share of its f.
    fn largest_load(&self, added: &[(usize, usize, f64)]) -> f64 {
        let u = self.u();
        let mut loads = vec![0.0; self.len()];
        for &(from, to, weight) in added {
            if !self.is_source(to) {
                loads[to] += weight * (u[to] - u[from]).max(0.0).powf(self.p) / self.f[to];
            }
        }
        loads.into_iter().fold(0.0, f64::max)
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

/// The left side crosses f within a hair of u. For p < 1 it is too steep for a plain residual to be
/// small.
fn assert_solves(graph: &Graph, p: f64, f: &[f64], u: &[f64], is_source: impl Fn(usize) -> bool) {
    let mut below = vec![0.0; u.len()];
    let mut above = vec![0.0; u.len()];
    for (from, to, weight) in graph.edges() {
        let hair = 1e-10 * u[to].abs() + 1e-13;
        let term = |value: f64| weight * (value - u[from]).max(0.0).powf(p);
        below[to] += term(u[to] - hair);
        above[to] += term(u[to] + hair);
        assert!(u[from].is_infinite() || u[to].is_finite());
    }
    for (point, &f) in f.iter().enumerate() {
        if is_source(point) || u[point] == f64::INFINITY {
            continue;
        }
        let crossed = below[point]..=above[point];
        assert!(
            crossed.contains(&f),
            "p = {p}, point {point}: {crossed:?} for {f}"
        );
    }
}

/// Dijkstra steps along the edge that gave the value, and p-eikonal to the lowest neighbour.
fn assert_paths_descend(problem: &Problem, method: Method) {
    let mut entering = vec![Vec::new(); problem.len()];
    for (from, to, weight) in problem.graph().edges() {
        entering[to].push((from, weight));
    }
    let solver = problem.solver(method);
    let solution = solver.solve(&problem.sources(), &go()).unwrap();
    let u = solution.values();
    for start in 0..u.len() {
        let path = solver.path(&solution, start);
        let ends_at_a_source = path.last().is_some_and(|&end| problem.is_source(end));
        assert_eq!(ends_at_a_source, u[start].is_finite());
        for &[here, next] in path.array_windows() {
            let edges = &entering[here];
            let &(_, weight) = edges.iter().find(|&&(from, _)| from == next).unwrap();
            if method == DIJKSTRA {
                assert!(close(&[u[here]], &[u[next] + problem.f[here] / weight]));
            } else {
                assert!(edges.iter().all(|&(from, _)| u[from] >= u[next]));
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn the_residual_is_zero(problem in problems()) {
        let is_source = |point| problem.is_source(point);
        assert_solves(&problem.graph(), problem.p, &problem.f, &problem.u(), is_source);
    }

    #[test]
    fn dijkstra_agrees_with_bellman_ford(problem in problems()) {
        let expected = problem.bellman_ford(|to, weight| problem.f[to] / weight);
        prop_assert!(close(&problem.solve(DIJKSTRA), &expected));
    }

    #[test]
    fn u_lies_between_two_multiples_of_the_graph_distance(problem in problems()) {
        let problem = problem.with_zero_sources();
        let root = 1.0 / problem.p;
        let least_f = problem.f.iter().copied().fold(f64::INFINITY, f64::min);
        let largest_f = problem.f.iter().copied().fold(0.0, f64::max);
        let lower = (least_f / problem.largest_in_degree() as f64).powf(root);
        let upper = largest_f.powf(root);
        let distances = problem.bellman_ford(|_, weight| weight.powf(-root));
        for (u, distance) in problem.u().into_iter().zip(distances) {
            prop_assert!(at_most(lower * distance, u));
            prop_assert!(at_most(u, upper * distance));
        }
    }

    #[test]
    fn raising_f_or_g_never_lowers_u(problem in problems(), point in 0usize..40, rise in 0.0..3.0) {
        let mut raised = problem.clone();
        raised.f[point % problem.len()] += rise;
        let (_, given_value) = &mut raised.sources[0];
        *given_value += rise;
        for (before, after) in problem.u().into_iter().zip(raised.u()) {
            prop_assert!(at_most(before, after));
        }
    }

    #[test]
    fn scaling_f_scales_u(problem in problems(), factor in 0.1..10.0f64) {
        let problem = problem.with_zero_sources();
        let mut scaled = problem.clone();
        scaled.f = problem.f.iter().map(|f| f * factor).collect();
        let growth = factor.powf(1.0 / problem.p);
        let expected: Vec<f64> = problem.u().iter().map(|u| u * growth).collect();
        prop_assert!(close(&scaled.u(), &expected));
    }

    #[test]
    fn added_weight_lowers_u_within_the_theorems_bound(
        problem in problems(),
        seed in 0u64..100,
        weight in 0.001..2.0,
    ) {
        let problem = problem.with_zero_sources();
        let pairs = random_edges(problem.len(), 3, seed);
        let added: Vec<_> = pairs.into_iter().map(|[from, to]| (from, to, weight)).collect();
        let mut corrupted = problem.clone();
        corrupted.edges.extend(&added);
        let least_share = (1.0 + problem.largest_load(&added)).powf(-1.0 / problem.p);
        for (before, after) in problem.u().into_iter().zip(corrupted.u()) {
            if before.is_finite() {
                prop_assert!(at_most(after, before));
                prop_assert!(at_most(before * least_share, after));
            }
        }
    }

    #[test]
    fn added_edges_act_like_built_ones(problem in problems(), seed in 0u64..100) {
        let pairs = random_edges(problem.len(), 6, seed);
        let laid_over = problem.graph().with_added_edges(&pairs, 0.7).unwrap();
        let mut built = problem.clone();
        for [a, b] in pairs {
            built.edges.extend([(a, b, 0.7), (b, a, 0.7)]);
        }
        prop_assert_eq!(laid_over.edge_count(), built.graph().edge_count());
        for method in [DIJKSTRA, Method::PEikonal(problem.p)] {
            let solver = solver_with(&laid_over, method, &problem.f);
            let solution = solver.solve(&problem.sources(), &go()).unwrap();
            prop_assert!(close(solution.values(), &built.solve(method)));
        }
    }

    #[test]
    fn paths_follow_edges_down_to_a_source(problem in problems()) {
        assert_paths_descend(&problem, DIJKSTRA);
        assert_paths_descend(&problem, Method::PEikonal(problem.p));
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_general_solver_agrees_with_the_march(mut problem in problems()) {
        problem.p = problem.p.max(1.0);
        let hamiltonian = |around: &Neighbourhood<'_>| {
            let mut left_side = 0.0;
            for (weight, difference) in around.differences() {
                left_side += weight * difference.max(0.0).powf(problem.p);
            }
            left_side - problem.f[around.point()]
        };
        let graph = problem.graph();
        let options = SweepOptions::default();
        let swept = solve_monotone(&graph, &problem.sources(), options, &go(), hamiltonian);
        prop_assert!(close(&swept.unwrap(), &problem.u()));
    }

    #[test]
    fn a_huge_p_counts_hops(problem in problems()) {
        let mut problem = problem.with_zero_sources();
        problem.p = 1e6;
        for (u, hops) in problem.u().into_iter().zip(problem.bellman_ford(|_, _| 1.0)) {
            prop_assert!(u == hops || (u / hops - 1.0).abs() < 1e-4, "{} for {}", u, hops);
        }
    }
}

#[test]
fn the_residual_is_zero_on_clouds_with_a_long_front() {
    const SOURCE: usize = 5;
    let roll = Shape::SwissRoll.sample(6000, 0.1, 2).unwrap();
    let coordinate = |(point, axis): (usize, usize)| [point / 60, point % 60][axis] as f64;
    let grid = Cloud::new(ndarray::Array2::from_shape_fn((3600, 2), coordinate)).unwrap();
    let graphs = [
        nearest_graph(&roll, 12, Kernel::Gaussian),
        ball_graph(&roll, 2.5, Kernel::Uniform),
        ball_graph(&grid, 2.0, Kernel::Uniform),
    ];
    for clean in graphs {
        let graph = with_random_edges(&clean, 20, 1);
        let f = vec![1.0; graph.len()];
        for p in [
            0.5, 1.0, 1.01, 1.5, 1.99, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 40.0,
        ] {
            let u = solve(&graph, Method::PEikonal(p), &Sources::at([SOURCE]));
            assert_solves(&graph, p, &f, u.values(), |point| point == SOURCE);
        }
    }
}

#[test]
fn a_fractional_p_is_solved_at_any_scale() {
    let disc = Shape::Disc.sample(1500, 0.0, 1).unwrap();
    let graph = ball_graph(&disc, 0.15, Kernel::Gaussian);
    for p in [1.01, 1.5, 1.99] {
        let solve_with = |f: f64| {
            let solver = solver_with(&graph, Method::PEikonal(p), &vec![f; graph.len()]);
            solver
                .solve(&Sources::at([0]), &go())
                .unwrap()
                .into_values()
        };
        let plain = solve_with(1.0);
        assert_solves(&graph, p, &vec![1.0; graph.len()], &plain, |point| {
            point == 0
        });
        for f in [1e-200, 1e-40, 1e40, 1e200] {
            let scaled = solve_with(f).into_iter().map(|u| u / f.powf(1.0 / p));
            assert!(close(&Vec::from_iter(scaled), &plain), "p = {p}, f = {f:e}");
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
    let corrupted = graph.with_added_edges(&[[1, 4]], 1.0).unwrap();
    assert_eq!(by_length(&corrupted), [0.0, 1.0, 3.0, 6.0, 3.0]);
}

#[test]
fn a_watcher_sees_every_final_value_in_order_and_can_stop_the_march() {
    let disc = Shape::Disc.sample(2000, 0.0, 1).unwrap();
    let graph = nearest_graph(&disc, 10, Kernel::Gaussian);
    let solver = Solver::new(&graph, Method::PEikonal(1.0)).unwrap();
    let sources = Sources::at([0]);
    let mut seen = Vec::new();
    let watch = |front: &Front<'_>| {
        seen.extend(front.newly_settled());
        ControlFlow::Continue(())
    };
    let solution = solver.solve_watched(&sources, &go(), watch).unwrap();
    assert_eq!(seen.len(), 2000);
    assert!(seen.is_sorted_by_key(|&(_, u)| u));
    assert!(seen.iter().all(|&(point, u)| solution.values()[point] == u));

    let stopped = solver.solve_watched(&sources, &go(), |_| ControlFlow::Break(()));
    assert_eq!(stopped.err(), Some(Error::Cancelled));
}

#[test]
fn unusable_arguments_are_errors() {
    assert!(Graph::from_edges(2, [(0, 1, -1.0)]).is_err());

    let graph = Graph::from_edges(2, [(0, 1, 1.0)]).unwrap();
    for p in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert_error_says(Solver::new(&graph, Method::PEikonal(p)), "above 0");
    }
    assert!(Solver::new(&graph, Method::Dijkstra(EdgeCost::Length)).is_err());

    let solver = Solver::new(&graph, DIJKSTRA).unwrap();
    assert_error_says(solver.solve(&Sources::at([2]), &go()), "out of range");
    assert!(solver.solve(&Sources::at([]), &go()).is_err());
    assert!(solver.with_right_side(&[1.0, 0.0]).is_err());

    let options = SweepOptions::default();
    let without_a_root = solve_monotone(&graph, &Sources::at([0]), options, &go(), |_| -1.0);
    assert!(without_a_root.is_err());
}

#[test]
fn more_corruption_keeps_the_earlier_edges() {
    let few = random_edges(50, 10, 4);
    let many = random_edges(50, 500, 4);
    assert!(many.starts_with(&few));
    assert!(many.iter().all(|&[a, b]| a != b && a < 50 && b < 50));
}

#[test]
fn a_hub_whose_edges_are_sorted_gets_the_same_values_as_any() {
    let leaves = 3000;
    let weight = |leaf: usize| 1.0 + leaf as f64 / leaves as f64;
    let hub = Graph::from_edges(
        leaves + 1,
        (1..=leaves).map(|leaf| (0, leaf, weight(leaves - leaf))),
    )
    .unwrap();
    for p in [1.0, 1.5, 2.0] {
        let solver = Solver::new(&hub, Method::PEikonal(p)).unwrap();
        let solution = solver.solve(&Sources::at([0]), &go()).unwrap();
        for leaf in 1..=leaves {
            assert!((solution.values()[leaf] - weight(leaves - leaf).powf(-1.0 / p)).abs() < 1e-12);
        }
    }
}
