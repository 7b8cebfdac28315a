//! Training on a cloud's rows, epoch by epoch.

use super::layer::AdamStep;
use super::network::{LATENT, Network, VALUES_PER_INPUT};
use crate::cloud::points::Cloud;
use crate::numeric::{Stream, finite_range, generator};
use crate::{Progress, Result, limits};
use ndarray::{Array2, Axis, azip};
use rand::RngExt;
use rand::seq::SliceRandom;
use rand_distr::StandardNormal;

const BATCH: usize = 128;
/// The loss curve has at most about this many points.
const CURVE_POINTS: usize = 500;

/// The latent means of every point, after so many passes over them all.
pub(in crate::cloud) fn features(
    cloud: &Cloud,
    epochs: usize,
    seed: u64,
    progress: &Progress,
) -> Result<Array2<f64>> {
    let values = cloud.dimensions() as f64 * (cloud.len() + VALUES_PER_INPUT) as f64;
    limits::fit_in_memory(
        values * size_of::<f32>() as f64,
        "the autoencoder",
        "use fewer points or columns",
    )?;
    let rows = between_zero_and_one(cloud, progress)?;
    // Each step hands work to the threads several times, which is far quicker from one of them.
    rayon::scope(|_| {
        let network = train(&rows, epochs, seed, progress)?;
        progress.begin("Encoding", rows.nrows())?;
        let mut means = Array2::zeros((rows.nrows(), LATENT));
        let batches = rows.axis_chunks_iter(Axis(0), BATCH);
        for (batch, mut means) in batches.zip(means.axis_chunks_iter_mut(Axis(0), BATCH)) {
            means.assign(&network.encode(batch.t()).t().mapv(f64::from));
            progress.advance(batch.nrows())?;
        }
        Ok(means)
    })
}

/// An image's pixels share one range, and each column of a table has its own.
fn between_zero_and_one(cloud: &Cloud, progress: &Progress) -> Result<Array2<f32>> {
    progress.begin("Scaling values", 2 * cloud.len())?;
    let mut lows = cloud.points.row(0).to_owned();
    let mut highs = lows.clone();
    for point in cloud.points.rows() {
        azip!((low in &mut lows, high in &mut highs, &value in point) {
            *low = low.min(value);
            *high = high.max(value);
        });
        progress.advance(1)?;
    }
    if cloud.image.is_some() {
        let [low, high] = finite_range(lows.iter().chain(&highs).copied()).unwrap_or_default();
        lows.fill(low);
        highs.fill(high);
    }
    // Halves, whose difference cannot overflow.
    let half_lows = lows / 2.0;
    let half_spans = (highs / 2.0 - &half_lows).mapv(|span| span.max(f64::MIN_POSITIVE));
    let mut rows = Array2::zeros(cloud.points.dim());
    for (row, point) in rows.rows_mut().into_iter().zip(cloud.points.rows()) {
        azip!((slot in row, &value in point, &half_low in &half_lows, &half_span in &half_spans) {
            *slot = ((value / 2.0 - half_low) / half_span) as f32;
        });
        progress.advance(1)?;
    }
    Ok(rows)
}

fn train(rows: &Array2<f32>, epochs: usize, seed: u64, progress: &Progress) -> Result<Network> {
    let mut random = generator(seed, Stream::Training);
    let mut network = Network::new(rows.ncols(), &mut random);
    let mut order: Vec<usize> = (0..rows.nrows()).collect();
    let steps_per_epoch = order.len().div_ceil(BATCH);
    let steps_per_point = (epochs * steps_per_epoch).div_ceil(CURVE_POINTS);
    progress.begin("Training the autoencoder", epochs * steps_per_epoch)?;
    let mut steps = 0;
    let mut recent_loss = 0.0;
    let mut recent_rows = 0;
    for _ in 0..epochs {
        order.shuffle(&mut random);
        for batch in order.chunks(BATCH) {
            steps += 1;
            let examples = rows.select(Axis(0), batch);
            let noise = Array2::from_shape_simple_fn((LATENT, batch.len()), || {
                random.sample(StandardNormal)
            });
            recent_loss += network.learn(examples.t(), &noise, AdamStep::number(steps));
            recent_rows += batch.len();
            if steps % steps_per_point == 0 {
                let epoch = steps as f64 / steps_per_epoch as f64;
                progress.add_loss(epoch, recent_loss / recent_rows as f64);
                (recent_loss, recent_rows) = (0.0, 0);
            }
            progress.advance(1)?;
        }
    }
    Ok(network)
}
