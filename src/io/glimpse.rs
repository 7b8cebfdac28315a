//! A thin sample from all over a large file, to look at while the whole is read.

/// Files with fewer points are soon read.
pub(super) const FEWEST_POINTS: u64 = 2_000_000;
/// The same for text.
pub(super) const FEWEST_BYTES: usize = 64 << 20;
/// About how many points a sample has.
pub(super) const POINTS: usize = 60_000;

/// Whole lines from all over `text`, each with its ending. Its first lines are not among them.
pub(super) fn some_lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let stretches = text.chunks(text.len().div_ceil(POINTS).max(1)).skip(1);
    stretches.filter_map(|stretch| {
        let mut endings = memchr::memchr_iter(b'\n', stretch);
        Some(&stretch[endings.next()? + 1..=endings.next()?])
    })
}
