//! The network, its loss, and one step of learning.

use super::layer::{AdamStep, Layer};
use crate::numeric::{exp, ln, vectorised};
use ndarray::{Array2, ArrayView2, Axis, azip, concatenate, s};
use rand_pcg::Pcg64;

const HIDDEN: usize = 400;
pub(super) const LATENT: usize = 20;
/// Two layers' weights, each with a gradient and two averages.
pub(super) const VALUES_PER_INPUT: usize = 2 * HIDDEN * 4;
/// A sigmoid is flat past this, and a variance as good as 0 or infinite.
const LARGEST_EXPONENT: f32 = 30.0;

pub(super) struct Network {
    encoder: Layer,
    /// The latent means, and then the logarithms of their variances.
    code: Layer,
    decoder: Layer,
    output: Layer,
}

impl Network {
    pub(super) fn new(inputs: usize, random: &mut Pcg64) -> Self {
        Self {
            encoder: Layer::new(inputs, HIDDEN, random),
            code: Layer::new(HIDDEN, 2 * LATENT, random),
            decoder: Layer::new(LATENT, HIDDEN, random),
            output: Layer::new(HIDDEN, inputs, random),
        }
    }

    /// The latent means. Here and below, each example is a column.
    pub(super) fn encode(&self, examples: ArrayView2<'_, f32>) -> Array2<f32> {
        let (hidden, _) = self.encoder.forward(examples, rectify);
        let (code, _) = self.code.forward(hidden.view(), |_, _| ());
        code.slice_move(s![..LATENT, ..])
    }

    /// Takes a step on a batch, and returns its summed loss before the step. `noise` is standard
    /// normal, with a row for each latent dimension.
    pub(super) fn learn(
        &mut self,
        examples: ArrayView2<'_, f32>,
        noise: &Array2<f32>,
        step: AdamStep,
    ) -> f64 {
        let (encoded, _) = self.encoder.forward(examples, rectify);
        let (code, _) = self.code.forward(encoded.view(), |_, _| ());
        let (means, log_variances) = code.view().split_at(Axis(0), LATENT);
        let deviations = log_variances.mapv(|log| libm::expf(0.5 * log.min(LARGEST_EXPONENT)));
        let variances = &deviations * &deviations;
        let offsets = deviations * noise;
        let sample = &means + &offsets;
        let (decoded, _) = self.decoder.forward(sample.view(), rectify);
        let (at_output, entropies) = self.output.forward(decoded.view(), |first, logits| {
            cross_entropy(logits, examples.slice(s![first.., ..]))
        });
        let divergence = 0.5 * (&means * &means + &variances - log_variances - 1.0).sum();

        let at_decoder = where_active(self.output.backward(&at_output), &decoded);
        let at_sample = self.decoder.backward(&at_decoder);
        let at_means = &at_sample + &means;
        let at_log_variances = 0.5 * (at_sample * offsets + variances - 1.0);
        let at_code = concatenate![Axis(0), at_means, at_log_variances];
        let at_encoder = where_active(self.code.backward(&at_code), &encoded);

        rayon::scope(|scope| {
            scope.spawn(|_| self.output.learn(decoded.view(), &at_output, step));
            scope.spawn(|_| self.decoder.learn(sample.view(), &at_decoder, step));
            scope.spawn(|_| self.code.learn(encoded.view(), &at_code, step));
            self.encoder.learn(examples, &at_encoder, step);
        });
        entropies.iter().sum::<f64>() + f64::from(divergence)
    }
}

fn rectify(_first_unit: usize, sums: &mut [f32]) {
    for sum in sums {
        *sum = sum.max(0.0);
    }
}

/// Takes slopes back through [`rectify`].
fn where_active(mut slopes: Array2<f32>, outputs: &Array2<f32>) -> Array2<f32> {
    azip!((slope in &mut slopes, &output in outputs) *slope = if output > 0.0 { *slope } else { 0.0 });
    slopes
}

/// The summed cross-entropy of the sigmoids of `logits`, which are replaced by its slopes.
fn cross_entropy(logits: &mut [f32], targets: ArrayView2<'_, f32>) -> f64 {
    let batch = targets.ncols();
    let mut wanted = vec![0.0; batch];
    // Each example's loss is a sum and the logarithm of a product, which spares a logarithm a value.
    let mut sums = vec![0.0; batch];
    let mut products = vec![1.0; batch];
    for (logits, targets) in logits.chunks_mut(batch).zip(targets.rows()) {
        ndarray::aview_mut1(&mut wanted).assign(&targets);
        vectorised(
            #[inline(always)]
            || {
                let losses = sums.iter_mut().zip(&mut products);
                for ((logit, &target), (sum, product)) in logits.iter_mut().zip(&wanted).zip(losses)
                {
                    let odds = exp(-f64::from(logit.abs().min(LARGEST_EXPONENT)));
                    *sum += logit.max(0.0) - *logit * target;
                    *product *= 1.0 + odds;
                    let odds = odds as f32;
                    let above = if *logit > 0.0 { 1.0 } else { odds };
                    *logit = above / (1.0 + odds) - target;
                }
            },
        );
    }
    let losses = sums.iter().zip(products);
    losses
        .map(|(&sum, product)| f64::from(sum) + ln(product))
        .sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng};

    /// The loss as the textbook writes it, in double precision.
    fn plain_loss(layers: &[Array2<f64>; 4], examples: &Array2<f64>, noise: &Array2<f64>) -> f64 {
        let through = |layer: usize, inputs: &Array2<f64>| {
            let weights = &layers[layer];
            weights.slice(s![.., ..-1]).dot(inputs) + weights.slice(s![.., -1..])
        };
        let rectified = |sums: Array2<f64>| sums.mapv(|sum| sum.max(0.0));
        let code = through(1, &rectified(through(0, examples)));
        let (means, logs) = code.view().split_at(Axis(0), LATENT);
        let sample = &means + logs.exp().sqrt() * noise;
        let chances = 1.0 / (1.0 + (-through(3, &rectified(through(2, &sample)))).exp());
        let entropy = -(examples * chances.ln() + (1.0 - examples) * (1.0 - &chances).ln()).sum();
        entropy - 0.5 * (1.0 + &logs - means.pow2() - logs.exp()).sum()
    }

    fn layers(network: &Network) -> [&Layer; 4] {
        [
            &network.encoder,
            &network.code,
            &network.decoder,
            &network.output,
        ]
    }

    #[test]
    fn the_gradients_are_those_of_finite_differences() {
        const INPUTS: usize = 130;
        const NUDGE: f64 = 1e-6;
        let mut random = Pcg64::seed_from_u64(1);
        let mut network = Network::new(INPUTS, &mut random);
        let examples = Array2::from_shape_simple_fn((INPUTS, 5), || random.random::<f32>());
        let noise =
            Array2::from_shape_simple_fn((LATENT, 5), || random.random_range(-2.0..2.0_f32));
        let before = layers(&network).map(|layer| layer.weights.mapv(f64::from));
        let loss_at = |layers: &[Array2<f64>; 4]| {
            plain_loss(layers, &examples.mapv(f64::from), &noise.mapv(f64::from))
        };

        let loss = network.learn(examples.view(), &noise, AdamStep::number(1));
        assert!((loss / loss_at(&before) - 1.0).abs() < 1e-6);
        for (place, layer) in layers(&network).into_iter().enumerate() {
            let (units, columns) = layer.weights.dim();
            let mut largest: f64 = 0.0;
            for trial in 0..40 {
                // Every fourth is a bias.
                let first_column = if trial % 4 == 0 { columns - 1 } else { 0 };
                let entry = [
                    random.random_range(0..units),
                    random.random_range(first_column..columns),
                ];
                let [lower, higher] = [-NUDGE, NUDGE].map(|nudge| {
                    let mut nudged = before.clone();
                    nudged[place][entry] += nudge;
                    loss_at(&nudged)
                });
                let slope = (higher - lower) / (2.0 * NUDGE);
                assert!(
                    (f64::from(layer.gradients[entry]) - slope).abs() < 1e-5,
                    "layer {place}, {entry:?}"
                );
                largest = largest.max(slope.abs());
            }
            assert!(largest > 0.05);
        }
    }
}
