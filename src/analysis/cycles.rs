//! Karp's least mean cycle, on a small dense graph.

/// The least mean weight of any cycle; `+inf` if there is none. `weights[from][to]` is `+inf` where there is no edge.
pub(super) fn least_mean_cycle(weights: &[Vec<f64>]) -> f64 {
    let len = weights.len();
    // The lightest walk of exactly so many steps that ends at each node.
    let mut walks = vec![vec![0.0; len]];
    for steps in 0..len {
        let extend = |to: usize| {
            (0..len)
                .map(|from| walks[steps][from] + weights[from][to])
                .fold(f64::INFINITY, f64::min)
        };
        walks.push((0..len).map(extend).collect());
    }
    let mean_at = |node: usize| {
        (0..len)
            .map(|steps| (walks[len][node] - walks[steps][node]) / (len - steps) as f64)
            .fold(f64::NEG_INFINITY, f64::max)
    };
    (0..len)
        .filter(|&node| walks[len][node].is_finite())
        .map(mean_at)
        .fold(f64::INFINITY, f64::min)
}

#[cfg(test)]
mod tests {
    use super::*;
    const NONE: f64 = f64::INFINITY;

    #[test]
    fn the_lightest_cycle_need_not_be_the_shortest() {
        assert_eq!(
            least_mean_cycle(&[
                vec![NONE, 1.0, NONE],
                vec![5.0, NONE, 2.0],
                vec![3.0, NONE, NONE]
            ]),
            2.0
        );
        assert_eq!(
            least_mean_cycle(&[vec![NONE, -1.0], vec![NONE, NONE]]),
            NONE
        );
    }
}
