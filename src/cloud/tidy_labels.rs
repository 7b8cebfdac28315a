//! Labels as people type them: marks for "no label", and one class under several spellings.

use super::labels::Labels;
use crate::words::{composed, counted, listed, quoted};
use std::collections::HashMap;

/// In any letter case. "None" is left out, since it is as often a class.
const MARKS: [&str; 18] = [
    "?",
    "??",
    "???",
    "-",
    "--",
    "unknown",
    "unk",
    "unlabeled",
    "unlabelled",
    "not labeled",
    "not labelled",
    "unassigned",
    "undefined",
    "missing",
    "tbd",
    "na",
    "n/a",
    "nan",
];
const MINUS_ONE: &str = "-1";

impl Labels {
    /// The labels as the commands take given ones. -1, `unknown`, `?` and their like become
    /// unlabelled, and names that differ only in Unicode form or outer spaces become one class.
    /// -1 stays a class beside 1 alone, or beside other negative numbers.
    ///
    /// ```
    /// use peikonal::cloud::Labels;
    ///
    /// assert_eq!(Labels::from_names(["0", "-1", "1 ", "1", "?"]).tidied().names(), ["0", "1"]);
    /// assert_eq!(Labels::from_names(["-1", "1", "?"]).tidied().names(), ["-1", "1"]);
    /// ```
    pub fn tidied(&self) -> Self {
        let merged = self.with_spellings_merged();
        merged.without_classes(&merged.usual_marks())
    }

    pub(crate) fn with_spellings_merged(&self) -> Self {
        if self.names.iter().all(|name| composed(name) == **name) {
            return self.clone();
        }
        Self::from_names((0..self.codes.len()).map(|point| composed(self.name_at(point))))
    }

    pub(crate) fn without_classes(&self, marks: &[String]) -> Self {
        let mut kept = self.names.clone();
        kept.retain(|name| {
            !marks
                .iter()
                .any(|mark| composed(mark).to_lowercase() == name.to_lowercase())
        });
        self.renumbered(&kept)
    }

    /// The names among these that most likely mean "no label".
    pub(crate) fn usual_marks(&self) -> Vec<String> {
        let is_word = |name: &String| MARKS.iter().any(|mark| name.eq_ignore_ascii_case(mark));
        let (mut marks, others): (Vec<String>, Vec<String>) =
            self.names.iter().cloned().partition(is_word);
        let others: Vec<&str> = others.iter().map(String::as_str).collect();
        if others.contains(&MINUS_ONE) && !self.is_minus_one_a_class(&others) {
            marks.insert(0, MINUS_ONE.to_owned());
        }
        marks
    }

    fn is_minus_one_a_class(&self, classes: &[&str]) -> bool {
        let is_negative = |name: &&&str| name.parse::<f64>().is_ok_and(|number| number < 0.0);
        let blanks = self
            .codes
            .iter()
            .filter(|&&code| code == Self::NONE)
            .count();
        match classes {
            [MINUS_ONE, "1"] => true,
            // Against, neither and for, where blank cells already stand for no label.
            [MINUS_ONE, "0", "1"] => 2 * blanks > self.codes.len(),
            _ => classes.iter().filter(is_negative).count() > 1,
        }
    }

    /// Says that these `marks` were taken for no label.
    pub(crate) fn marks_warning(&self, marks: &[String]) -> Option<String> {
        let is_mark: Vec<bool> = self.names.iter().map(|name| marks.contains(name)).collect();
        let marked = self
            .iter()
            .flatten()
            .filter(|&class| is_mark[class])
            .count();
        (marked > 0).then(|| {
            format!(
                "{} on {} was taken to mean no label",
                listed(marks.iter().map(|mark| quoted(mark))),
                counted(marked, "point")
            )
        })
    }

    /// Names two classes that differ only in letter case, which may or may not be meant.
    pub(crate) fn case_warning(&self) -> Option<String> {
        let mut seen = HashMap::new();
        self.names.iter().find_map(|name| {
            let other = seen.insert(name.trim_end_matches('.').to_lowercase(), name)?;
            Some(format!(
                "{} and {} differ only in letter case or a full stop, and were taken as two classes; \
                 spell them alike if they are one",
                quoted(other),
                quoted(name)
            ))
        })
    }
}
