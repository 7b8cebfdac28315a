//! `peikonal::solve`.

use super::bounds::{
    Sequence, assert_stored_as, has_auto_traits, is_comparable_data, is_data, is_debug, is_default,
    is_value, yields_with_len,
};
use peikonal::graph::Graph;
use peikonal::solve::{
    EdgeCost, Front, Method, Neighbourhood, Solution, Solver, Sources, SweepOptions, solve_monotone,
};
use peikonal::{Progress, Result};
use std::ops::ControlFlow;
use std::rc::Rc;

fn methods(method: Method) {
    is_value::<Method>();
    let _: fn(f64) -> Method = Method::PEikonal;
    let _: fn(EdgeCost) -> Method = Method::Dijkstra;
    match method {
        Method::PEikonal(p) => {
            let _: f64 = p;
        }
        Method::Dijkstra(cost) => {
            let _: EdgeCost = cost;
        }
        _ => {}
    }
}

fn sources(sources: &Sources, points: Sequence<usize>, values: Sequence<(usize, f64)>) {
    is_comparable_data::<Sources>();
    is_default::<Sources>();
    let _: Sources = Sources::at(points);
    let _: Sources = Sources::at([0, 1]);
    let _: Sources = Sources::with_values(values);
    let _: Sources = Sources::with_values([(0, 0.5)]);
    yields_with_len::<usize>(sources.points());
}

fn making_a_solver(graph: &Graph, method: Method, solver: Solver, right_side: &[f64]) {
    is_data::<Solver>();
    let _: Result<Solver> = Solver::new(graph, method);
    let _: Result<Solver> = solver.with_right_side(right_side);
}

fn solving(solver: &Solver, sources: &Sources, solution: &Solution, progress: &Progress) {
    let _: Result<Solution> = solver.solve(sources, progress);
    let _: Vec<usize> = solver.path(solution, 0_usize);
}

/// The watcher changes a local, and holds an `Rc` so that it is neither `Send` nor `Sync`.
fn watching(solver: &Solver, sources: &Sources, step: Rc<usize>, progress: &Progress) {
    has_auto_traits::<Front<'_>>();
    let mut seen = 0;
    let watch = |front: &Front<'_>| {
        seen += Rc::strong_count(&step);
        let _: usize = front.settled_count();
        yields_with_len::<(usize, f64)>(front.newly_settled());
        ControlFlow::Continue(())
    };
    let _: Result<Solution> = solver.solve_watched(sources, progress, watch);
    let _: Result<Solution> = solver.solve_watched(sources, progress, |_| ControlFlow::Break(()));
}

fn solutions(solution: &Solution) {
    is_data::<Solution>();
    let _: &[f64] = solution.values();
    let _: Vec<f64> = solution.clone().into_values();
    let _: usize = solution.unreachable();
    let _: f64 = solution.relative_change(solution);
}

/// The Hamiltonian holds an `Rc` so that it is neither `Send` nor `Sync`.
fn sweeping(graph: &Graph, sources: &Sources, slope: Rc<f64>, progress: &Progress) {
    is_value::<SweepOptions>();
    is_debug::<Neighbourhood<'_>>();
    has_auto_traits::<Neighbourhood<'_>>();
    let options = SweepOptions::default();
    let _: f64 = options.tolerance;
    let _: usize = options.most_sweeps;
    let hamiltonian = move |around: &Neighbourhood<'_>| {
        let _: usize = around.point();
        let value: f64 = around.value();
        yields_with_len::<(f64, f64)>(around.differences());
        *slope * value
    };
    let _: Result<Vec<f64>> = solve_monotone(graph, sources, options, progress, hamiltonian);
}

#[test]
fn edge_costs_keep_their_names_and_default() {
    assert_stored_as(EdgeCost::InverseWeight, "inverse-weight");
    assert_stored_as(EdgeCost::Length, "length");
    assert_eq!(EdgeCost::default(), EdgeCost::InverseWeight);
}
