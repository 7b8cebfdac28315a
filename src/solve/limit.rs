//! Where a march stops.

/// No point settles above `value`. Once the goal has settled, none does above the goal's value.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Limit {
    pub(super) value: f64,
    pub(super) goal: Option<usize>,
    /// How far past the goal the march goes on.
    pub(super) margin: f64,
}

impl Limit {
    pub(crate) const NONE: Self = Self::at(f64::INFINITY);

    pub(crate) const fn at(value: f64) -> Self {
        Self {
            value,
            goal: None,
            margin: 0.0,
        }
    }

    pub(crate) fn past(goal: usize, margin: f64) -> Self {
        Self {
            goal: Some(goal),
            margin,
            ..Self::NONE
        }
    }
}
