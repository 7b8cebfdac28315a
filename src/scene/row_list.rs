//! Rows that a scene names.

use serde::{Deserialize, Serialize};
use std::ops::{Deref, DerefMut};
use std::sync::Arc;

/// A lasso can hold millions of rows, and scenes are cloned and compared in every frame. So clones
/// share the list until one is edited, and a shared list is equal without being read.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "Vec<usize>", into = "Vec<usize>")]
pub(crate) struct RowList(Arc<Vec<usize>>);

impl From<Vec<usize>> for RowList {
    fn from(rows: Vec<usize>) -> Self {
        Self(Arc::new(rows))
    }
}

impl From<RowList> for Vec<usize> {
    fn from(rows: RowList) -> Self {
        Arc::unwrap_or_clone(rows.0)
    }
}

impl FromIterator<usize> for RowList {
    fn from_iter<Rows: IntoIterator<Item = usize>>(rows: Rows) -> Self {
        Vec::from_iter(rows).into()
    }
}

impl<'a> IntoIterator for &'a RowList {
    type Item = &'a usize;
    type IntoIter = std::slice::Iter<'a, usize>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl Deref for RowList {
    type Target = Vec<usize>;

    fn deref(&self) -> &Vec<usize> {
        &self.0
    }
}

impl DerefMut for RowList {
    fn deref_mut(&mut self) -> &mut Vec<usize> {
        Arc::make_mut(&mut self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clones_share_the_rows_until_one_is_edited() {
        let rows = RowList::from(vec![4, 7]);
        let mut copy = rows.clone();
        assert_eq!(copy.as_ptr(), rows.as_ptr());
        copy.push(9);
        assert_eq!(
            serde_json::to_string(&[rows, copy]).unwrap(),
            "[[4,7],[4,7,9]]"
        );
    }
}
