//! The end of opening a stored scene: what can only be settled once its file is read.

use super::evaluator::Evaluator;
use super::usual_view::is_a_flat_figure;
use crate::io::{decided_before_version_3, ran_one_way_before_version_6};
use crate::scene::{Connect, PointSource, Scene, Unsettled, Up};
use crate::{Error, Progress, Result};

impl Evaluator {
    /// Writes into the scene, as ordinary options, whatever it takes to read and scale its file as
    /// when it was saved. A file that cannot be read is left for the evaluation to report.
    pub(crate) fn settle(&mut self, scene: &mut Scene, progress: &Progress) -> Result<()> {
        let Some(unsettled) = scene.unsettled.take() else {
            return Ok(());
        };
        match self.restore_reading(scene, *unsettled, progress) {
            Err(Error::Cancelled) => Err(Error::Cancelled),
            _ => Ok(()),
        }
    }

    fn restore_reading(
        &mut self,
        scene: &mut Scene,
        mut stored: Unsettled,
        progress: &Progress,
    ) -> Result<()> {
        let is_before_version_3 = std::mem::take(&mut scene.data.read.earlier_rules);
        let mut fingerprint = None;
        if let PointSource::File(file) = &scene.data.input {
            fingerprint = file.fingerprint;
            if is_before_version_3 {
                stored.decided =
                    decided_before_version_3(&file.path, &mut scene.data.read, progress)?;
                fingerprint = None;
            } else if stored.version < 5 {
                let mut then = scene.clone();
                then.data.read.guesses_as_in_version_4 = true;
                stored.decided = self.input(&then, progress)?.dataset.decided.clone();
            }
        }
        // Nothing is stored of how a file of edges was taken, and its first comment was passed over.
        if stored.version < 6
            && let Connect::Edges(file) = &scene.graph.connect
            && ran_one_way_before_version_6(&file.path, progress)
        {
            scene.data.read.undirected.get_or_insert(false);
        }
        if is_before_version_3 && let Connect::Edges(_) = scene.graph.connect {
            scene.data.read.costs.get_or_insert(false);
            scene.data.read.undirected.get_or_insert(false);
        }
        let data = loop {
            let data = self.input(scene, progress);
            progress.check()?;
            let dataset = data.as_ref().ok().map(|data| &data.dataset);
            // What was decided about other content may not fit this.
            let has_changed = dataset
                .zip(fingerprint)
                .is_some_and(|(now, then)| now.fingerprint != then);
            let now = dataset.map(|now| now.decided.clone()).unwrap_or_default();
            if has_changed || !scene.data.read.take_first_change(&stored.decided, &now) {
                break data?;
            }
        };
        // Before version 5, the camera was turned from a z that was up in every flat cloud.
        if stored.version < 5
            && scene.camera.angles.is_some()
            && !scene.display.up_by_proportions
            && !scene.standardises(data.cloud())
            && is_a_flat_figure(data.cloud())
        {
            scene.display.up.get_or_insert(Up::Z);
        }
        // And a k, an ε or a radius did not keep the columns raw.
        if stored.version < 5 {
            scene.hold_the_scale(data.cloud());
        }
        Ok(())
    }
}
