//! Karp's least mean cycle, on a small dense graph.

/// The least mean weight of any cycle; `+inf` if there is none.
/// `weights[from][to]` is `+inf` where there is no edge.
pub(super) fn least_mean_cycle(weights: &[Vec<f64>]) -> f64 {
    let len = weights.len();
    // `walks[steps][node]` is the lightest walk of exactly so many steps that ends at the node.
    let mut walks = vec![vec![0.0; len]];
    for steps in 0..len {
        walks.push(one_step_longer(&walks[steps], weights));
    }
    let mut least = f64::INFINITY;
    for (node, longest) in walks[len].iter().enumerate() {
        if longest.is_finite() {
            let means = (0..len).map(|steps| (longest - walks[steps][node]) / (len - steps) as f64);
            least = least.min(means.fold(f64::NEG_INFINITY, f64::max));
        }
    }
    least
}

/// From the lightest walks that end at each node, those of one more step.
fn one_step_longer(walks: &[f64], weights: &[Vec<f64>]) -> Vec<f64> {
    let mut longer = vec![f64::INFINITY; walks.len()];
    for (walk, leaving) in walks.iter().zip(weights) {
        for (lightest, weight) in longer.iter_mut().zip(leaving) {
            *lightest = lightest.min(walk + weight);
        }
    }
    longer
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
