//! How much some places shorten the distances.

#[derive(Debug, Clone, Copy)]
pub(crate) struct Shortening {
    /// The share of the points that they bring notably nearer.
    pub(crate) points: f64,
    /// The share by which they do, on average.
    pub(crate) mean: f64,
}

impl Shortening {
    /// `None` if too few points come nearer by the share `notable`. Only those that both reach count.
    pub(crate) fn between(through: &[f64], round: &[f64], notable: f64) -> Option<Self> {
        const MANY_POINTS: f64 = 0.03;
        let both = || {
            through
                .iter()
                .zip(round)
                .filter(|(through, round)| through.is_finite() && round.is_finite())
        };
        let gains = both().map(|(through, round)| 1.0 - through / round);
        let notable: Vec<f64> = gains.filter(|&gain| gain > notable).collect();
        let points = notable.len() as f64 / both().count() as f64;
        (points >= MANY_POINTS).then(|| Self {
            points,
            mean: notable.iter().sum::<f64>() / notable.len() as f64,
        })
    }
}
