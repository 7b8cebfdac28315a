//! From each kind of result to its picture.

use super::compare_words::{cast_doubt, is_doubtful};
use super::necks::add_necks;
use super::{View, ViewBuilder, study};
use crate::evaluate::{Column, Evaluation, PartialResults, Preview, Results};
use crate::scene::Parameter;

/// An evaluated scene with its picture.
#[derive(Clone)]
pub(crate) struct Outcome {
    /// In a grid, that of the last column.
    evaluation: Evaluation,
    /// In a grid, the heading of that column.
    pub(crate) column: Option<String>,
    pub(crate) view: View,
}

impl std::ops::Deref for Outcome {
    type Target = Evaluation;

    fn deref(&self) -> &Evaluation {
        &self.evaluation
    }
}

impl Outcome {
    /// # Panics
    /// If there is no column. An evaluator always gives one.
    pub(crate) fn new(mut columns: Vec<Column>) -> Self {
        let mut views: Vec<View> = columns.iter().map(View::of_column).collect();
        let headings = columns
            .iter()
            .filter_map(|column| column.heading.as_deref());
        let grid: Vec<(&str, &View)> = headings.zip(&views).collect();
        let mut view = match columns[0].scene.grid() {
            None => views.swap_remove(0),
            Some(over) if over.parameter == Parameter::P => View::grid_over_p(&grid),
            Some(_) => View::grid(&grid),
        };
        // That sentence names its own count of edges.
        if columns[0]
            .scene
            .grid()
            .is_some_and(|over| over.parameter == Parameter::Corrupt)
        {
            view.headline = views.swap_remove(views.len() - 1).headline;
        }
        let last = columns.swap_remove(columns.len() - 1);
        Self {
            evaluation: last.evaluation,
            column: last.heading,
            view,
        }
    }
}

impl View {
    fn of_column(column: &Column) -> Self {
        let evaluation = &column.evaluation;
        let builder = ViewBuilder {
            scene: &column.scene,
            cloud: evaluation.data.cloud(),
            geometry: &evaluation.geometry,
        };
        let mut view = match &evaluation.results {
            Results::Unsolved => builder.unsolved(),
            Results::Compare(comparison) => builder.compare(comparison, comparison.maps.as_deref()),
            Results::Depth(depths) => builder.depth(depths),
            Results::Classify(classification) => builder.classify(classification),
            Results::Outliers(found) => builder.outliers(found),
            Results::Study(result) => study::view(&column.scene, &result.measurements),
        };
        if let Some(necks) = evaluation.results.necks(&evaluation.measurements) {
            let drawn = match &evaluation.results {
                Results::Compare(found) if column.scene.display.added_edges => {
                    &found.corrupted.added[..]
                }
                _ => &[],
            };
            add_necks(&mut view, &necks, drawn);
        }
        builder.add_measurements(&mut view, &evaluation.measurements);
        builder.add_profile(&mut view, &evaluation.measurements);
        if let Results::Compare(comparison) = &evaluation.results {
            if let Some(maps) = &comparison.maps {
                builder.add_maps(&mut view, maps);
            }
            if is_doubtful(evaluation) {
                view.panes_mut().for_each(cast_doubt);
            }
        }
        view.headline = builder.headline(evaluation);
        view
    }

    pub(crate) fn of_preview(preview: Preview<'_>) -> Self {
        let builder = ViewBuilder {
            scene: preview.scene,
            cloud: preview.cloud,
            geometry: preview.geometry,
        };
        match preview.results {
            PartialResults::Fronts { sources, values } => {
                builder.spreading(sources, values.into_iter())
            }
            PartialResults::Maps { comparison, maps } => {
                let mut view = builder.compare(comparison, Some(maps));
                builder.add_maps(&mut view, maps);
                view
            }
            PartialResults::Depths { finished, search } => match search {
                Some(search) => builder.best_so_far(finished, &search),
                None => builder.depth(finished),
            },
            PartialResults::Study(measurements) => study::view(preview.scene, measurements),
        }
    }
}
