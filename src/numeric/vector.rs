//! Tools for hot loops: vector instructions, bit masks and prefetching.

/// How many answers one mask holds.
pub(crate) const MASK_BITS: usize = u64::BITS as usize;

/// The squared Euclidean distance, summed in an order that depends on the length alone.
#[inline(always)]
pub(crate) fn squared_distance(a: &[f64], b: &[f64]) -> f64 {
    // Separate running sums, which the compiler can keep in vector registers.
    const LANES: usize = 16;
    let (a_blocks, a_rest) = a.as_chunks::<LANES>();
    let (b_blocks, b_rest) = b.as_chunks::<LANES>();
    let mut sum = 0.0;
    if !a_blocks.is_empty() {
        let mut lanes = [0.0; LANES];
        for (a, b) in a_blocks.iter().zip(b_blocks) {
            for lane in 0..LANES {
                lanes[lane] += (a[lane] - b[lane]) * (a[lane] - b[lane]);
            }
        }
        sum = lanes.iter().sum();
    }
    for (a, b) in a_rest.iter().zip(b_rest) {
        sum += (a - b) * (a - b);
    }
    sum
}

/// `min` in one instruction, without its care for NaN: it gives `b` if either is NaN.
#[inline(always)]
pub(crate) fn smaller(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// `max`, in the manner of [`smaller`].
#[inline(always)]
pub(crate) fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// Joins the lanes in three steps that wait for each other, where a fold has seven.
#[inline(always)]
pub(crate) fn in_pairs(lanes: [f64; 8], join: impl Fn(f64, f64) -> f64) -> f64 {
    // Or the compiler takes apart the loop that filled them, to suit these steps.
    let [a, b, c, d, e, f, g, h] = std::hint::black_box(lanes);
    join(join(join(a, e), join(c, g)), join(join(b, f), join(d, h)))
}

/// Runs `work` compiled for the widest vector instructions that this processor has.
/// Mark the closure, and what it calls, `#[inline(always)]`.
#[inline(always)]
pub(crate) fn vectorised<R>(work: impl FnOnce() -> R) -> R {
    pulp::Arch::new().dispatch(work)
}

/// The places of the set bits, lowest first.
///
/// Hot loops note their rare cases in a mask and visit them afterwards, since a branch per item
/// would be mispredicted.
#[inline(always)]
pub(crate) fn set_bits(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        if mask == 0 {
            return None;
        }
        let place = mask.trailing_zeros() as usize;
        // Clears the lowest set bit.
        mask &= mask - 1;
        Some(place)
    })
}

/// Bit i is set if the i-th of up to [`MASK_BITS`] answers is yes.
#[inline(always)]
pub(crate) fn mask_of(answers: impl Iterator<Item = bool>) -> u64 {
    answers
        .enumerate()
        .fold(0, |mask, (place, answer)| mask | u64::from(answer) << place)
}

/// Asks the processor to start loading the beginning of `values`, and their end.
#[inline(always)]
pub(crate) fn prefetch<T>(values: &[T]) {
    const CACHE_LINE_BYTES: usize = 64;
    const MOST_LINES: usize = 6;
    for line in values
        .chunks(CACHE_LINE_BYTES / size_of::<T>())
        .take(MOST_LINES)
    {
        prefetch_line(&line[0]);
    }
    if let Some(last) = values.last() {
        prefetch_line(last);
    }
}

#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub(crate) fn prefetch_line<T>(value: &T) {
    use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
    #[allow(
        unsafe_code,
        reason = "a solve on a graph larger than the cache is a third faster"
    )]
    // SAFETY: a prefetch has no effect that a program can see, and SSE is part of x86-64.
    unsafe {
        _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(value).cast());
    }
}

#[cfg(not(target_arch = "x86_64"))]
#[inline(always)]
pub(crate) fn prefetch_line<T>(_value: &T) {}
