//! Cropping and cleaning, as steps that a scene can store and take again.

use super::outliers::OutlierOptions;
use crate::analysis::{Cut, Scoring};
use crate::words::{listed, percent, significant};
use serde::{Deserialize, Serialize};

/// One step of [`crop`](crate::crop).
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Step {
    /// Keep only this part.
    Keep(Selection),
    /// Keep all but this part.
    Remove(Selection),
    /// Thin until no two points are closer than this.
    Thin(f64),
}

/// A part of the points. It parses from what `--keep` takes, such as `box:0,0,1,1` or `class=2,6`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Selection {
    /// The least and the greatest of the first two or three coordinates, as the file has them.
    Box(Vec<[f64; 2]>),
    /// What is seen inside an outline.
    Lasso {
        /// Its corners.
        outline: Vec<[f64; 2]>,
        /// From a point's measured x, y, z and 1 to the outline's x and y, each times the third.
        /// Without it, the outline is in the file's x and y.
        view: Option<[[f64; 4]; 3]>,
    },
    /// A range of values, with both ends. A missing end is open.
    Range {
        /// A field or a coordinate.
        column: String,
        /// The least value.
        low: Option<f64>,
        /// The greatest value.
        high: Option<f64>,
    },
    /// The points of some classes.
    Classes {
        /// The field that holds them.
        column: String,
        /// Their names or numbers.
        names: Vec<String>,
    },
    /// The connected piece that holds this row of the file, or else the largest.
    Piece(Option<usize>),
    /// The outliers among the points that the earlier steps leave; see [`Selection::outliers`].
    #[non_exhaustive]
    Outliers {
        #[doc(hidden)]
        by: Scoring,
        /// Which points count as outliers.
        cut: Cut,
    },
}

impl Step {
    /// What it judges outliers on, if it selects those.
    pub(crate) fn scoring_mut(&mut self) -> Option<&mut Scoring> {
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
    /// The points that [`find_outliers`](crate::find_outliers) marks with these options.
    pub fn outliers(options: &OutlierOptions) -> Self {
        Self::Outliers {
            by: options.scoring(),
            cut: options.cut,
        }
    }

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
