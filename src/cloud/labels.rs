//! A class for each point.

use crate::{Progress, Result};
use rayon::prelude::*;
use std::collections::HashMap;

/// A class, or none, for each point.
///
/// ```
/// use peikonal::cloud::Labels;
///
/// let labels = Labels::from_names(["dog", "", "cat", "dog"]);
/// assert_eq!(labels.names(), ["cat", "dog"]);
/// assert_eq!(labels.iter().collect::<Vec<_>>(), [Some(1), None, Some(0), Some(1)]);
/// ```
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Labels {
    pub(crate) names: Vec<String>,
    /// An index into `names`, or [`Labels::NONE`].
    pub(crate) codes: Vec<u32>,
}

impl Labels {
    pub(crate) const NONE: u32 = u32::MAX;

    /// One name per point; an empty name means unlabelled.
    /// Classes are sorted: numbers by value, then text.
    pub fn from_names<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> Self {
        Self::from_column(names.into_iter(), &Progress::new()).expect("nothing can cancel it")
    }

    /// [`Self::from_names`] for a file's column, which may hold millions of different names.
    pub(crate) fn from_column<S: AsRef<str>>(
        names: impl Iterator<Item = S>,
        progress: &Progress,
    ) -> Result<Self> {
        // The classes are numbered as they are met, and sorted at the end.
        let mut code_of: HashMap<String, u32> = HashMap::new();
        let mut codes = Vec::new();
        for name in names {
            progress.check()?;
            let name = name.as_ref();
            codes.push(match code_of.get(name) {
                Some(&code) => code,
                None if name.is_empty() => Self::NONE,
                None => {
                    let code = code_of.len() as u32;
                    code_of.insert(name.to_owned(), code);
                    code
                }
            });
        }
        Ok(Self::with_sorted_classes(code_of, codes))
    }

    fn with_sorted_classes(code_of: HashMap<String, u32>, mut codes: Vec<u32>) -> Self {
        let with_value = |(name, code): (String, u32)| (sorting_value(&name), name, code);
        let mut classes: Vec<(f64, String, u32)> = code_of.into_iter().map(with_value).collect();
        classes.par_sort_unstable_by(|(a_value, a_name, _), (b_value, b_name, _)| {
            a_value.total_cmp(b_value).then_with(|| a_name.cmp(b_name))
        });
        let mut new_codes = vec![0; classes.len()];
        for (new_code, (_, _, code)) in (0..).zip(&classes) {
            new_codes[*code as usize] = new_code;
        }
        for code in codes.iter_mut().filter(|code| **code != Self::NONE) {
            *code = new_codes[*code as usize];
        }
        let names = classes.into_iter().map(|(_, name, _)| name).collect();
        Self { names, codes }
    }

    /// The names of the classes, indexed by class.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The class of one point.
    ///
    /// # Panics
    /// If there is no such point.
    pub fn class(&self, index: usize) -> Option<usize> {
        match self.codes[index] {
            Self::NONE => None,
            code => Some(code as usize),
        }
    }

    /// The class of every point, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Option<usize>> + '_ {
        (0..self.codes.len()).map(|index| self.class(index))
    }

    /// The points of each class.
    pub fn members(&self) -> Vec<Vec<usize>> {
        let mut members = vec![Vec::new(); self.names.len()];
        for (index, class) in self.iter().enumerate() {
            if let Some(class) = class {
                members[class].push(index);
            }
        }
        members
    }

    pub(crate) fn name_at(&self, index: usize) -> &str {
        self.class(index).map_or("", |class| &self.names[class])
    }

    /// The same labels numbered by `names`. A class that is not among them becomes unlabelled.
    pub(crate) fn renumbered(&self, names: &[String]) -> Self {
        let places: HashMap<&String, u32> = names.iter().zip(0..).collect();
        let place_of = |name| places.get(name).copied().unwrap_or(Self::NONE);
        let new_codes: Vec<u32> = self.names.iter().map(place_of).collect();
        let code_of = |class: Option<usize>| class.map_or(Self::NONE, |class| new_codes[class]);
        Self {
            names: names.to_vec(),
            codes: self.iter().map(code_of).collect(),
        }
    }
}

/// The number that a name spells, or `+inf` so that text comes last.
fn sorting_value(name: &str) -> f64 {
    match name.parse::<f64>() {
        Ok(value) if value.is_finite() => value,
        _ => f64::INFINITY,
    }
}
