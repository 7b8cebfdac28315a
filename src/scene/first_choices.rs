//! The choices that give newly opened data a good first picture in the window.

use super::{Priors, Projection, Scene, SourceChoice, Tab, Units};
use crate::cloud::Features;
use crate::io::Dataset;
use crate::solve::EdgeCost;
use crate::task::{DepthOptions, LabelOptions};

/// A larger scan is shown at once, since it may well be cropped before it is measured.
const MOST_SOLVED_UNASKED: usize = 300_000;

impl Scene {
    pub(crate) fn adapt_to(&mut self, dataset: &Dataset) {
        /// Above this, the main axes show too little of a cloud.
        const MOST_FOR_PCA: usize = 8;
        let cloud = dataset.cloud();
        self.adapt_to_hubs(dataset);
        if cloud.frame.is_in_degrees || dataset.has_stated_lengths() {
            self.compare.units = Units::Length;
        }
        // All of a wide table lies within a few hops, which would make a picture of a few colours.
        if cloud.dimensions() > 3 && dataset.links.is_none() {
            self.compare.edge_cost = EdgeCost::Length;
        }
        if cloud.dimensions() > MOST_FOR_PCA {
            self.display.projection = Projection::Neighbours;
            self.display.flat = true;
        }
        if cloud.frame.is_scan {
            self.compare.units = Units::Length;
            if cloud.has_telling_colours() || cloud.len() > MOST_SOLVED_UNASKED {
                self.compare.sources = SourceChoice::Unplaced;
            }
            if cloud.frame.is_a_survey {
                self.tab = Tab::Measure;
            }
        }
        if cloud.image.is_some() {
            self.data.features = Features::Gradients;
            if (2..=100).contains(&class_count(dataset)) {
                self.adapt_to_labelled_images();
            }
        }
    }

    /// Commands do this too.
    pub(crate) fn adapt_to_hubs(&mut self, dataset: &Dataset) {
        if dataset.has_hubs() {
            let depth = DepthOptions::among_hubs(dataset.cloud().len());
            let labels = LabelOptions::among_hubs();
            self.depth.alpha = depth.alpha;
            self.depth.candidates = depth.candidates;
            self.classify.alpha = labels.alpha;
            self.classify.centred = labels.centred;
        }
    }

    fn adapt_to_labelled_images(&mut self) {
        self.tab = Tab::Classify;
        self.depth.by_class = true;
        self.classify.priors = Priors::Truth;
        for side in &mut self.classify.sides {
            side.priors = true;
        }
    }
}

fn class_count(dataset: &Dataset) -> usize {
    let Some(name) = &dataset.label_column else {
        return 0;
    };
    let column = dataset.cloud().field(name);
    column.map_or(0, |field| field.to_labels().names().len())
}
