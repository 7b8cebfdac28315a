//! Small numerical tools that several folders share.
//!
//! `exp` and `ln` have no branches or calls, so loops over them vectorise. They use no fused
//! multiply-add, so every instruction set gives the same bits.

use rand::SeedableRng;
use rand_pcg::Pcg64;

/// What a random sequence is for. Each use has its own, so that one seed can serve them all.
#[derive(Clone, Copy)]
pub(crate) enum Stream {
    Shape = 1,
    Corruption,
    Candidates,
    Labels,
    Projection,
    Sampling,
}

/// A generator that gives the same numbers on every platform.
pub(crate) fn generator(seed: u64, stream: Stream) -> Pcg64 {
    Pcg64::seed_from_u64(seed ^ (stream as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15))
}

/// Up to `wanted` distinct indices below `len`: all of them, or a fixed random choice.
pub(crate) fn some_indices(len: usize, wanted: usize) -> Vec<usize> {
    if len <= wanted {
        return (0..len).collect();
    }
    let mut chosen =
        rand::seq::index::sample(&mut generator(0, Stream::Sampling), len, wanted).into_vec();
    chosen.sort_unstable();
    chosen
}

/// The value that `share` of `values` lie below. Reorders them.
pub(crate) fn quantile(values: &mut [f64], share: f64) -> Option<f64> {
    let place = (values.len().checked_sub(1)? as f64 * share).round() as usize;
    Some(*values.select_nth_unstable_by(place, f64::total_cmp).1)
}

/// The least and the greatest finite value.
pub(crate) fn finite_range(values: impl IntoIterator<Item = f64>) -> Option<[f64; 2]> {
    let widen = |[low, high]: [f64; 2], value: f64| [low.min(value), high.max(value)];
    let range = values
        .into_iter()
        .filter(|value| value.is_finite())
        .fold([f64::MAX, f64::MIN], widen);
    (range[0] <= range[1]).then_some(range)
}

/// The mean and the population standard deviation.
pub(crate) fn mean_and_deviation(values: &[f64]) -> (f64, f64) {
    let len = values.len() as f64;
    let mean = values.iter().sum::<f64>() / len;
    (
        mean,
        (values
            .iter()
            .map(|value| (value - mean).powi(2))
            .sum::<f64>()
            / len)
            .sqrt(),
    )
}

/// The squared Euclidean distance, summed in an order that depends on the length alone.
#[inline(always)]
pub(crate) fn squared_distance(a: &[f64], b: &[f64]) -> f64 {
    let ((a_blocks, a_rest), (b_blocks, b_rest)) = (a.as_chunks::<16>(), b.as_chunks::<16>());
    let mut sum = 0.0;
    if !a_blocks.is_empty() {
        let mut lanes = [0.0; 16];
        for (a, b) in a_blocks.iter().zip(b_blocks) {
            for lane in 0..16 {
                lanes[lane] += (a[lane] - b[lane]) * (a[lane] - b[lane]);
            }
        }
        sum = lanes.iter().sum();
    }
    a_rest
        .iter()
        .zip(b_rest)
        .fold(sum, |sum, (a, b)| sum + (a - b) * (a - b))
}

/// Runs `work` compiled for the widest vector instructions that this processor has.
/// Mark the closure, and what it calls, `#[inline(always)]`.
#[inline(always)]
pub(crate) fn vectorised<R>(work: impl FnOnce() -> R) -> R {
    pulp::Arch::new().dispatch(work)
}

/// The places of the set bits, lowest first.
///
/// Hot loops note their rare cases in a mask and visit them afterwards, since a branch per item would be mispredicted.
#[inline(always)]
pub(crate) fn set_bits(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (mask != 0).then(|| mask.trailing_zeros() as usize)?;
        mask &= mask - 1;
        Some(place)
    })
}

/// Bit i is set if the i-th of up to 64 answers is yes.
#[inline(always)]
pub(crate) fn mask_of(answers: impl Iterator<Item = bool>) -> u64 {
    answers
        .enumerate()
        .fold(0, |mask, (place, answer)| mask | u64::from(answer) << place)
}

/// Asks the processor to start loading the beginning of `values`.
#[inline(always)]
pub(crate) fn prefetch<T>(values: &[T]) {
    #[cfg(target_arch = "x86_64")]
    for line in values
        .chunks(64 / size_of::<T>())
        .take(6)
        .map(<[T]>::as_ptr)
        .chain(values.last().map(std::ptr::from_ref))
    {
        #[allow(
            unsafe_code,
            reason = "a solve on a graph larger than the cache is a third faster"
        )]
        // SAFETY: a prefetch has no effect that a program can see, and SSE is part of x86-64.
        unsafe {
            std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(line.cast());
        }
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = values;
}

/// ln 2 in two parts, the first with trailing zeros so that whole multiples of it are exact.
const LN_2_HIGH: f64 = f64::from_bits(0x3fe6_2e42_fee0_0000);
const LN_2_LOW: f64 = f64::from_bits(0x3dea_39ef_3579_3c76);
/// Adding this leaves the nearest whole number in the low bits.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

/// `e^x` to a few units in the last place. It is 0 below −708 and saturates above 709.
#[inline(always)]
pub(crate) fn exp(x: f64) -> f64 {
    let bounded = if x < 709.0 { x } else { 709.0 };
    let shifted = bounded * std::f64::consts::LOG2_E + ROUNDER;
    let whole = shifted - ROUNDER;
    let r = (bounded - whole * LN_2_HIGH) - whole * LN_2_LOW;
    let (r2, r4) = (r * r, (r * r) * (r * r));
    let low = (1.0 + r) + r2 * (1.0 / 2.0 + r * (1.0 / 6.0));
    let middle = (1.0 / 24.0 + r * (1.0 / 120.0)) + r2 * (1.0 / 720.0 + r * (1.0 / 5040.0));
    let high = (1.0 / 40320.0 + r * (1.0 / 362_880.0))
        + r2 * (1.0 / 3_628_800.0 + r * (1.0 / 39_916_800.0))
        + r4 * (1.0 / 479_001_600.0);
    let scale = f64::from_bits(shifted.to_bits().wrapping_add(1023) << 52);
    let value = (low + r4 * (middle + r4 * high)) * scale;
    if x < -708.0 { 0.0 } else { value }
}

/// The natural logarithm of a positive, normal `x`. Zero gives about −709.
#[inline(always)]
pub(crate) fn ln(x: f64) -> f64 {
    // Splits x into 2^exponent · mantissa, with the mantissa between √½ and √2.
    let root_half = std::f64::consts::FRAC_1_SQRT_2.to_bits();
    let bits = x.to_bits().wrapping_add(1f64.to_bits() - root_half);
    let exponent = f64::from_bits(ROUNDER.to_bits() | (bits >> 52)) - (ROUNDER + 1023.0);
    let mantissa = f64::from_bits((bits & ((1 << 52) - 1)) + root_half);
    let s = (mantissa - 1.0) / (mantissa + 1.0);
    let z = s * s;
    let (z2, z4) = (z * z, (z * z) * (z * z));
    let low = (2.0 + z * (2.0 / 3.0)) + z2 * (2.0 / 5.0 + z * (2.0 / 7.0));
    let middle = (2.0 / 9.0 + z * (2.0 / 11.0)) + z2 * (2.0 / 13.0 + z * (2.0 / 15.0));
    let high = 2.0 / 17.0 + z * (2.0 / 19.0);
    exponent * LN_2_HIGH + (exponent * LN_2_LOW + s * (low + z4 * (middle + z4 * high)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exp_and_ln_match_the_standard_library() {
        for step in -7000..7000 {
            let x = f64::from(step) * 0.1003;
            assert!((exp(x) / x.exp() - 1.0).abs() < 1e-15, "exp({x})");
            assert!(
                (ln(x.exp()) - x.exp().ln()).abs() <= 1e-15 * x.abs(),
                "ln(e^{x})"
            );
        }
        assert_eq!(
            [exp(0.0), exp(f64::NEG_INFINITY), exp(-1e300), ln(1.0)],
            [1.0, 0.0, 0.0, 0.0]
        );
    }
}
