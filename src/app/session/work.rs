//! The parts of a scene that took the user's hand, and that quitting should not lose unasked.

use crate::analysis::NeckOptions;
use crate::scene::{AreaChoice, Class, GirthChoice, Given, Measurement, Scene, Step};

#[derive(Default, PartialEq)]
pub(crate) struct Work {
    measurements: Vec<Measurement>,
    girths: Vec<GirthChoice>,
    areas: Vec<AreaChoice>,
    labels: Vec<Class>,
    steps: Vec<Step>,
    necks: NeckOptions,
}

impl Work {
    pub(crate) fn of(scene: &Scene) -> Self {
        let mut labels = match &scene.classify.given {
            Given::Clicked(classes) => classes.clone(),
            _ => Vec::new(),
        };
        labels.retain(|class| !class.rows.is_empty());
        Self {
            measurements: scene.measurements.clone(),
            girths: scene.girths.clone(),
            areas: scene.areas.clone(),
            labels,
            steps: scene.data.steps.clone(),
            necks: scene.compare.necks.clone(),
        }
    }

    /// What it has that `saved` does not, such as `measurements and labels`.
    pub(super) fn beyond(&self, saved: &Self) -> Option<String> {
        let has_measures = is_new(&self.measurements, &saved.measurements)
            || is_new(&self.girths, &saved.girths)
            || is_new(&self.areas, &saved.areas);
        let kinds = [
            ("measurements", has_measures),
            ("labels", is_new(&self.labels, &saved.labels)),
            ("cropping steps", is_new(&self.steps, &saved.steps)),
            (
                "decisions about necks",
                self.necks.has_decisions() && self.necks != saved.necks,
            ),
        ];
        let unsaved = Vec::from_iter(
            kinds
                .into_iter()
                .filter_map(|(name, is_new)| is_new.then_some(name)),
        );
        (!unsaved.is_empty()).then(|| unsaved.join(" and "))
    }
}

fn is_new<T: PartialEq>(now: &[T], saved: &[T]) -> bool {
    !now.is_empty() && now != saved
}
