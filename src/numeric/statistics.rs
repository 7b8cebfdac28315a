//! Summaries of a list of numbers.

/// The value that `share` of `values` lie below. Reorders them.
pub(crate) fn quantile(values: &mut [f64], share: f64) -> Option<f64> {
    let last = values.len().checked_sub(1)?;
    let place = (last as f64 * share).round() as usize;
    let (_, value, _) = values.select_nth_unstable_by(place, f64::total_cmp);
    Some(*value)
}

/// The least and the greatest finite value.
pub(crate) fn finite_range(values: impl IntoIterator<Item = f64>) -> Option<[f64; 2]> {
    let mut low = f64::MAX;
    let mut high = f64::MIN;
    for value in values {
        if value.is_finite() {
            low = low.min(value);
            high = high.max(value);
        }
    }
    (low <= high).then_some([low, high])
}

/// The mean and the population standard deviation.
pub(crate) fn mean_and_deviation(values: &[f64]) -> (f64, f64) {
    let len = values.len() as f64;
    let mean = values.iter().sum::<f64>() / len;
    let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
    (mean, (squares / len).sqrt())
}
