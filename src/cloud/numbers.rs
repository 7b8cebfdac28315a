//! How a column's numbers are stored.

use std::sync::OnceLock;

/// Most columns of a scan hold small whole numbers, which take a quarter of the room as such. They
/// are widened only for whoever needs a slice.
#[derive(Debug, Clone)]
pub(crate) enum Numbers {
    /// NaN stands for an empty cell.
    Wide(Vec<f64>),
    Small(Vec<u16>, OnceLock<Vec<f64>>),
}

impl Numbers {
    pub(crate) fn small(numbers: Vec<u16>) -> Self {
        Self::Small(numbers, OnceLock::new())
    }

    pub(crate) fn as_slice(&self) -> &[f64] {
        match self {
            Self::Wide(numbers) => numbers,
            Self::Small(_, widened) => widened.get_or_init(|| self.iter().collect()),
        }
    }

    /// One of the two is empty.
    fn stored(&self) -> (&[f64], &[u16]) {
        match self {
            Self::Wide(numbers) => (numbers, &[]),
            Self::Small(numbers, _) => (&[], numbers),
        }
    }

    pub(crate) fn len(&self) -> usize {
        let (wide, small) = self.stored();
        wide.len() + small.len()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = f64> + '_ {
        let (wide, small) = self.stored();
        (wide.iter().copied()).chain(small.iter().copied().map(f64::from))
    }

    #[inline]
    pub(crate) fn at(&self, index: usize) -> f64 {
        match self {
            Self::Wide(numbers) => numbers[index],
            Self::Small(numbers, _) => numbers[index].into(),
        }
    }

    pub(super) fn select(&self, indices: impl Iterator<Item = usize>) -> Self {
        match self {
            Self::Wide(numbers) => Self::Wide(indices.map(|index| numbers[index]).collect()),
            Self::Small(numbers, _) => Self::small(indices.map(|index| numbers[index]).collect()),
        }
    }
}

impl PartialEq for Numbers {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}
