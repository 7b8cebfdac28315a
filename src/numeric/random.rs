//! Random numbers that are the same on every platform.

use rand::SeedableRng;
use rand_pcg::Pcg64;

/// 2⁶⁴ over the golden ratio. Its multiples spread a stream's small number over the whole seed.
const STREAM_SPACING: u64 = 0x9e37_79b9_7f4a_7c15;

/// What a random sequence is for. Each use has its own, so that one seed can serve them all.
#[derive(Clone, Copy)]
pub(crate) enum Stream {
    Shape = 1,
    Corruption,
    Candidates,
    Labels,
    Projection,
    Sampling,
    Training,
}

/// A generator that gives the same numbers on every platform.
pub(crate) fn generator(seed: u64, stream: Stream) -> Pcg64 {
    Pcg64::seed_from_u64(seed ^ (stream as u64).wrapping_mul(STREAM_SPACING))
}

/// Up to `wanted` distinct indices below `len`: all of them, or a fixed random choice.
pub(crate) fn some_indices(len: usize, wanted: usize) -> Vec<usize> {
    if len <= wanted {
        return (0..len).collect();
    }
    let mut random = generator(0, Stream::Sampling);
    let mut chosen = rand::seq::index::sample(&mut random, len, wanted).into_vec();
    chosen.sort_unstable();
    chosen
}
