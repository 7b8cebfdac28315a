//! One dense layer, and its Adam steps.
//!
//! Activations have one row per unit and one column per example.

use crate::numeric::vectorised;
use ndarray::linalg::general_mat_mul;
use ndarray::{Array2, ArrayView2, ArrayViewMut2, Axis, s};
use rand::RngExt;
use rand_pcg::Pcg64;
use rayon::prelude::*;

/// Fixed, so that no sum depends on the thread count.
const UNITS_AT_ONCE: usize = 104;
const LEARNING_RATE: f64 = 1e-3;
const MEAN_DECAY: f32 = 0.9;
const SQUARE_DECAY: f32 = 0.999;
const EPSILON: f32 = 1e-8;
/// Averages below this count as 0. They would decay into subnormal numbers, which are slow.
const NEGLIGIBLE: f32 = 1e-30;

pub(super) struct Layer {
    /// One row per unit. The last column is the bias.
    pub(super) weights: Array2<f32>,
    /// Of the last batch's loss.
    pub(super) gradients: Array2<f32>,
    /// Adam's running averages of the gradients, and of their squares.
    means: Array2<f32>,
    squares: Array2<f32>,
}

/// What makes up for Adam's averages having started at 0.
#[derive(Clone, Copy)]
pub(super) struct AdamStep {
    rate: f32,
    square_factor: f32,
}

impl AdamStep {
    /// The first step is number 1.
    pub(super) fn number(number: usize) -> Self {
        let filled = |decay: f32| 1.0 - libm::pow(decay.into(), number as f64);
        Self {
            rate: (LEARNING_RATE / filled(MEAN_DECAY)) as f32,
            square_factor: filled(SQUARE_DECAY).recip() as f32,
        }
    }

    #[inline(always)]
    fn take(self, weights: &mut [f32], gradients: &[f32], means: &mut [f32], squares: &mut [f32]) {
        let unless_negligible = |value: f32| if value.abs() < NEGLIGIBLE { 0.0 } else { value };
        let averages = means.iter_mut().zip(squares);
        for ((weight, gradient), (mean, square)) in weights.iter_mut().zip(gradients).zip(averages)
        {
            *mean = unless_negligible(MEAN_DECAY * *mean + (1.0 - MEAN_DECAY) * gradient);
            *square = unless_negligible(
                SQUARE_DECAY * *square + (1.0 - SQUARE_DECAY) * gradient * gradient,
            );
            *weight -= self.rate * *mean / ((self.square_factor * *square).sqrt() + EPSILON);
        }
    }
}

impl Layer {
    /// Weights start uniform within one over the root of the number of inputs.
    pub(super) fn new(inputs: usize, units: usize, random: &mut Pcg64) -> Self {
        let shape = (units, inputs + 1);
        let bound = (inputs as f32).sqrt().recip();
        Self {
            weights: Array2::from_shape_simple_fn(shape, || random.random_range(-bound..bound)),
            gradients: Array2::zeros(shape),
            means: Array2::zeros(shape),
            squares: Array2::zeros(shape),
        }
    }

    /// The units' sums. Each block of them goes through `activate` with its first unit, whose
    /// answers are returned too.
    pub(super) fn forward<Answer: Send>(
        &self,
        inputs: ArrayView2<'_, f32>,
        activate: impl Fn(usize, &mut [f32]) -> Answer + Sync,
    ) -> (Array2<f32>, Vec<Answer>) {
        let mut outputs = Array2::zeros((self.weights.nrows(), inputs.ncols()));
        let answers = blocks(&mut outputs)
            .into_par_iter()
            .map(|(first, mut block)| {
                let weights = self.weights.slice(s![first..first + block.nrows(), ..]);
                for (mut sums, &bias) in block.rows_mut().into_iter().zip(weights.slice(s![.., -1]))
                {
                    sums.fill(bias);
                }
                general_mat_mul(1.0, &weights.slice(s![.., ..-1]), &inputs, 1.0, &mut block);
                activate(first, values(&mut block))
            });
        let answers = answers.collect();
        (outputs, answers)
    }

    /// The loss's slopes at the inputs, from its `slopes` at the units' sums.
    pub(super) fn backward(&self, slopes: &Array2<f32>) -> Array2<f32> {
        let mut at_inputs = Array2::zeros((self.weights.ncols() - 1, slopes.ncols()));
        blocks(&mut at_inputs)
            .into_par_iter()
            .for_each(|(first, mut block)| {
                let weights = self.weights.slice(s![.., first..first + block.nrows()]);
                general_mat_mul(1.0, &weights.t(), slopes, 0.0, &mut block);
            });
        at_inputs
    }

    /// Finds the gradients, and steps against each block of them while it is in the cache.
    pub(super) fn learn(
        &mut self,
        inputs: ArrayView2<'_, f32>,
        slopes: &Array2<f32>,
        step: AdamStep,
    ) {
        let arrays = [
            &mut self.weights,
            &mut self.gradients,
            &mut self.means,
            &mut self.squares,
        ];
        let [weights, gradients, means, squares] = arrays.map(blocks);
        let parts = (weights, gradients, means, squares).into_par_iter();
        parts.for_each(|part| {
            let ((first, mut weights), (_, mut gradients), (_, mut means), (_, mut squares)) = part;
            let slopes = slopes.slice(s![first..first + weights.nrows(), ..]);
            let mut of_weights = gradients.slice_mut(s![.., ..-1]);
            general_mat_mul(1.0, &slopes, &inputs.t(), 0.0, &mut of_weights);
            let mut of_biases = gradients.slice_mut(s![.., -1]);
            of_biases.assign(&slopes.sum_axis(Axis(1)));
            let blocks = [&mut weights, &mut gradients, &mut means, &mut squares];
            let [weights, gradients, means, squares] = blocks.map(values);
            vectorised(
                #[inline(always)]
                || step.take(weights, gradients, means, squares),
            );
        });
    }
}

/// Each block of rows, with its first.
fn blocks(array: &mut Array2<f32>) -> Vec<(usize, ArrayViewMut2<'_, f32>)> {
    let firsts = (0..).step_by(UNITS_AT_ONCE);
    firsts
        .zip(array.axis_chunks_iter_mut(Axis(0), UNITS_AT_ONCE))
        .collect()
}

fn values<'a>(block: &'a mut ArrayViewMut2<'_, f32>) -> &'a mut [f32] {
    block.as_slice_mut().unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn adam_steps_follow_their_formula() {
        let [mut weight, mut mean, mut square] = [[0.0_f32]; 3];
        for (number, gradient) in [(1, 4.0), (2, -1.0)] {
            AdamStep::number(number).take(&mut weight, &[gradient], &mut mean, &mut square);
        }
        let second = (0.09 * 4.0 - 0.1) / 0.19 / ((0.999 * 16.0 + 1.0) / 1.999_f32).sqrt();
        assert!((weight[0] + 1e-3 * (1.0 + second)).abs() < 1e-7);
    }
}
