//! Cropping and cleaning, as steps that are taken on the file's points each time it is read.

use crate::analysis::{Cut, Oddness};
use crate::words::{listed, percent, significant};
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Step {
    Keep(Selection),
    Remove(Selection),
    /// Until no two points are closer than this.
    Thin(f64),
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) enum Selection {
    /// The least and the greatest of the first two or three coordinates, as the file has them.
    Box(Vec<[f64; 2]>),
    Lasso {
        outline: Vec<[f64; 2]>,
        /// From a point's measured x, y, z and 1 to the outline's x and y, each times the third.
        /// Without it, the outline is in the file's x and y.
        view: Option<[[f64; 4]; 3]>,
    },
    /// Of a field or a coordinate, with both ends. A missing end is open.
    Range {
        column: String,
        low: Option<f64>,
        high: Option<f64>,
    },
    Classes {
        column: String,
        names: Vec<String>,
    },
    /// The connected piece that holds this row, or else the largest.
    Piece(Option<usize>),
    /// Of the points that the earlier steps leave.
    Outliers {
        by: Oddness,
        cut: Cut,
    },
}

impl Step {
    /// What it judges outliers on, if it selects those.
    pub(crate) fn oddness_mut(&mut self) -> Option<&mut Oddness> {
        match self {
            Self::Keep(Selection::Outliers { by, .. })
            | Self::Remove(Selection::Outliers { by, .. }) => Some(by),
            _ => None,
        }
    }

    pub(crate) fn keeping(is_kept: bool, selection: Selection) -> Self {
        if is_kept {
            Self::Keep(selection)
        } else {
            Self::Remove(selection)
        }
    }

    pub(crate) fn needs_places(&self) -> bool {
        match self {
            Self::Keep(part) | Self::Remove(part) => {
                matches!(part, Selection::Box(_) | Selection::Lasso { .. })
            }
            Self::Thin(_) => true,
        }
    }

    pub(crate) fn in_words(&self) -> String {
        match self {
            Self::Keep(selection) => format!("Keep {}", selection.in_words()),
            Self::Remove(selection) => format!("Remove {}", selection.in_words()),
            Self::Thin(spacing) => format!("Thin to {}", significant(*spacing, 4)),
        }
    }
}

impl Selection {
    fn in_words(&self) -> String {
        match self {
            Self::Box(_) => "a box".to_owned(),
            Self::Lasso { .. } => "an outline".to_owned(),
            Self::Range { column, low, high } => {
                let end = |word: &str, value: &Option<f64>| match value {
                    Some(value) => format!(" {word} {}", significant(*value, 9)),
                    None => String::new(),
                };
                format!("{column}{}{}", end("from", low), end("to", high))
            }
            Self::Classes { column, names } => format!("{column} {}", listed(names)),
            Self::Outliers { cut, .. } => match *cut {
                Cut::Suggested => "the outliers".to_owned(),
                Cut::Share(share) => format!("the oddest {}", percent(share)),
                Cut::Score(score) => format!("scores above {}", significant(score, 4)),
            },
            Self::Piece(None) => "the largest piece".to_owned(),
            Self::Piece(Some(row)) => format!("the piece of row {row}"),
        }
    }
}
