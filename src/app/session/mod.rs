//! The scene that is being edited, and the newest results that go with it.

use super::history::History;
use super::worker::{Job, News, Worker};
use crate::evaluate::{Notice, Outcome};
use crate::scene::file::{self, Opened};
use crate::scene::{Data, Input, Scene, presets};
use crate::view::{Chart, View};
use crate::{Error, Progress};
use eframe::egui;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

/// During a drag, a job this young may finish, or a steady drag would never show anything.
const GRACE: Duration = Duration::from_millis(150);

pub(super) struct Running {
    scene: Scene,
    pub(super) progress: Progress,
    pub(super) started: Instant,
}

/// The last scene that evaluated.
pub(super) struct Shown {
    scene: Scene,
    pub(super) outcome: Arc<Outcome>,
    pub(super) seconds: f64,
}

pub(super) struct Session {
    pub(super) scene: Scene,
    pub(super) shown: Option<Shown>,
    preview: Option<Arc<View>>,
    view: Option<Arc<View>>,
    pub(super) running: Option<Running>,
    /// The evaluated part of what the worker was last given.
    submitted: Option<Scene>,
    /// Numbers the jobs; news of any but the last is stale.
    job: u64,
    /// The file or scene that was just opened, until it is known to work.
    opening: Option<PathBuf>,
    is_fresh: bool,
    /// The direction of the undo or redo that is being evaluated.
    stepped: Option<isize>,
    /// The tab that the user went to cannot be evaluated as it is.
    is_stuck: bool,
    /// A file that failed to read, and might with other options.
    pub(super) unread: Option<Data>,
    worker: Worker,
    pub(super) history: History,
    context: egui::Context,

    /// The user cancelled, and the picture is what there was so far.
    pub(super) is_stopped: bool,
    pub(super) error: Option<String>,
    /// For the status bar, such as "Saved roll.png".
    pub(super) message: Option<String>,
    /// What to look at in the preset that was just chosen.
    pub(super) hint: Option<&'static str>,
    pub(super) dismissed: Vec<Notice>,
    /// For the recent files and the crash copy to take.
    pub(super) newly_opened: Option<PathBuf>,
    pub(super) has_new_step: bool,
}

impl Session {
    pub(super) fn new(context: egui::Context) -> Self {
        let waker = context.clone();
        Self {
            scene: (presets::ALL[0].scene)(),
            shown: None,
            preview: None,
            view: None,
            running: None,
            submitted: None,
            job: 0,
            opening: None,
            is_fresh: false,
            stepped: None,
            is_stuck: false,
            unread: None,
            worker: Worker::start(move || waker.request_repaint()),
            history: History::default(),
            context,
            is_stopped: false,
            error: None,
            message: None,
            hint: None,
            dismissed: Vec::new(),
            newly_opened: None,
            has_new_step: false,
        }
    }

    /// The newest picture, finished or not.
    pub(super) fn view(&self) -> Option<Arc<View>> {
        self.preview.clone().or_else(|| self.view.clone())
    }

    /// The newest results, if they are about the scene's points. Parameters may have moved on since.
    pub(super) fn outcome(&self) -> Option<Arc<Outcome>> {
        let shown = self.shown.as_ref()?;
        (shown.scene.data.input == self.scene.data.input
            && shown.scene.data.read == self.scene.data.read)
            .then(|| shown.outcome.clone())
    }

    /// The results of exactly this scene, once they are in. Only these may be exported.
    pub(super) fn finished(&self) -> Option<Arc<Outcome>> {
        self.shown
            .as_ref()
            .filter(|shown| shown.scene.evaluated_part() == self.scene.evaluated_part())
            .map(|shown| shown.outcome.clone())
    }

    pub(super) fn open(&mut self, target: &Path) {
        match file::open(target) {
            Ok(Opened::Scene(scene)) => self.replace(*scene),
            Ok(Opened::Input(Input::Shape { shape, .. })) => {
                self.replace(presets::for_shape(shape))
            }
            Ok(Opened::Input(input)) => {
                self.replace(Scene::of(input));
                self.is_fresh = true;
            }
            Err(error) => return self.fail(&error),
        }
        self.opening = target.exists().then(|| target.to_owned());
    }

    /// Starts on another scene; the user's figure settings carry over to one that has none of its own.
    pub(super) fn replace(&mut self, mut scene: Scene) {
        if scene.figure == crate::scene::FigureOptions::default() {
            scene.figure = crate::scene::FigureOptions {
                titles: Vec::new(),
                ..self.scene.figure.clone()
            };
        }
        (self.scene, self.opening, self.is_fresh, self.error) = (scene, None, false, None);
        self.dismissed.clear();
    }

    pub(super) fn restore(&mut self, recovered: crate::Result<Scene>) {
        match recovered {
            Ok(scene) => {
                (self.scene, self.message) = (
                    scene,
                    Some("Restored the scene that was open when peikonal last stopped".to_owned()),
                )
            }
            Err(error) => self.fail(&error),
        }
    }

    pub(super) fn fail(&mut self, error: &Error) {
        (self.error, self.unread) = (
            (*error != Error::Cancelled).then(|| error.to_string()),
            None,
        );
    }

    /// Undo (−1) or redo (1).
    pub(super) fn step(&mut self, direction: isize) {
        self.history.record(&self.scene);
        if let Some(scene) = self.history.step(direction) {
            self.stepped =
                (scene.evaluated_part() != self.scene.evaluated_part()).then_some(direction);
            (self.scene, self.is_fresh, self.has_new_step) = (scene, false, true);
        }
    }

    /// Stops the running job. What it has drawn so far stays; with nothing to show, the edit is taken back.
    pub(super) fn cancel(&mut self) {
        let Some(running) = self.running.take() else {
            return;
        };
        running.progress.cancel();
        self.job += 1;
        self.is_stopped = self.preview.is_some() && self.outcome().is_some();
        if !self.is_stopped {
            self.take_back();
        }
        self.message = Some("Cancelled".to_owned());
    }

    pub(super) fn run_again(&mut self) {
        self.submitted = None;
    }

    /// Returns to the last scene that worked.
    fn take_back(&mut self) {
        match self.stepped.take() {
            Some(direction) => drop(self.history.step(-direction)),
            None => self.history.retract(&self.scene),
        }
        let mut scene = self
            .shown
            .as_ref()
            .map_or_else(presets::ALL[0].scene, |shown| shown.scene.clone());
        if self.outcome().is_some() {
            scene.paint_like(&self.scene);
        }
        self.submitted = self
            .shown
            .as_ref()
            .map(|shown| shown.scene.evaluated_part());
        (self.scene, self.preview, self.opening, self.is_fresh) = (scene, None, None, false);
    }

    /// The current scene failed with this error.
    fn refuse(&mut self, error: &Error) {
        self.fail(error);
        let place = |scene: &Scene| (scene.tab, scene.study.kind);
        if self.outcome().is_some()
            && self
                .shown
                .as_ref()
                .is_some_and(|shown| place(&shown.scene) != place(&self.scene))
        {
            // What is wrong can only be mended inside the tab, so the user stays there.
            (self.preview, self.is_stuck) = (Some(Arc::default()), true);
            return;
        }
        let is_table = |path: &Path| {
            path.is_file()
                && ["csv", "tsv", "txt", "xyz", "asc", "pts", "dat"]
                    .contains(&crate::io::extension(path).as_str())
        };
        let is_unread = matches!((&self.scene.data.input, error), (Input::File(file), Error::File { path, .. }) if file.path == *path && is_table(path));
        self.unread = (is_unread && self.opening.is_some()).then(|| self.scene.data.clone());
        self.take_back();
    }

    /// Whether the picture has yet to catch up with the scene.
    pub(super) fn is_behind(&self) -> bool {
        self.running.is_some() || (self.finished().is_none() && !self.is_stopped && !self.is_stuck)
    }

    /// Opens data that failed to read, with other options.
    pub(super) fn retry(&mut self, data: Data) {
        let path = if let Input::File(file) = &data.input {
            Some(file.path.clone())
        } else {
            None
        };
        self.replace(Scene {
            data,
            ..Scene::default()
        });
        (self.is_fresh, self.opening) = (true, path);
    }

    /// Takes in what the worker has sent.
    pub(super) fn receive(&mut self) {
        for (_, news) in self
            .worker
            .news()
            .into_iter()
            .filter(|news| news.0 == self.job)
            .collect::<Vec<_>>()
        {
            match news {
                News::Preview(mut view) => {
                    // The plots keep their room, empty, so that the panes do not jump.
                    let plots = self
                        .view
                        .iter()
                        .flat_map(|old| &old.plots)
                        .filter(|_| view.plots.is_empty() && view.panes().next().is_some());
                    let empty: Vec<Chart> = plots
                        .map(|plot| Chart {
                            series: Vec::new(),
                            ..plot.clone()
                        })
                        .collect();
                    view.plots.extend(empty);
                    self.preview = Some(Arc::new(view));
                }
                News::Suited(scene) => {
                    if self.is_fresh {
                        self.history.retract(&self.scene);
                        (self.scene, self.is_fresh) = ((*scene).clone(), false);
                    }
                    self.submitted = Some(scene.evaluated_part());
                    self.running
                        .iter_mut()
                        .for_each(|running| running.scene = (*scene).clone());
                }
                News::Finished(result, seconds) => {
                    let Some(running) = self.running.take() else {
                        continue;
                    };
                    match result {
                        Ok(outcome) => {
                            (self.preview, self.view) =
                                (None, Some(Arc::new(outcome.view.clone())));
                            self.shown = Some(Shown {
                                scene: running.scene,
                                outcome: outcome.into(),
                                seconds,
                            });
                            (self.newly_opened, self.has_new_step, self.stepped) =
                                (self.opening.take(), true, None);
                        }
                        // A newer edit may already have mended it.
                        Err(_) if running.scene.evaluated_part() != self.scene.evaluated_part() => {
                        }
                        Err(error) => self.refuse(&error),
                    }
                }
            }
        }
    }

    /// Records this frame's edits and hands them to the worker. While `is_mid_edit`, they add up to one undo step.
    pub(super) fn sync(&mut self, is_mid_edit: bool) {
        if !is_mid_edit && self.history.record(&self.scene) {
            (self.has_new_step, self.stepped) = (true, None);
        }
        let wanted = self.scene.evaluated_part();
        if self.submitted.as_ref() == Some(&wanted) {
            // So that a failed edit returns to the view that the user had.
            if self.finished().is_some() {
                self.shown
                    .iter_mut()
                    .for_each(|shown| shown.scene.paint_like(&self.scene));
            }
        } else if !(is_mid_edit
            && self
                .running
                .as_ref()
                .is_some_and(|running| running.started.elapsed() < GRACE))
        {
            self.submit(wanted);
        }
        if self.running.is_some() {
            self.context
                .request_repaint_after(Duration::from_millis(100));
        }
    }

    fn submit(&mut self, wanted: Scene) {
        // Solves that only the colours have moved on from run to their end, and the next job finds them cached.
        let useful = self.running.take().filter(|running| {
            let is_useful = running.scene.computed_part() == self.scene.computed_part();
            if !is_useful {
                running.progress.cancel();
            }
            is_useful
        });
        self.preview.take_if(|_| useful.is_none());
        let progress = useful.map_or_else(Progress::new, |running| running.progress);
        if self.shown.is_some() {
            (self.error, self.message) = (None, self.hint.take().map(str::to_owned));
        }
        (self.job, self.submitted, self.is_stopped, self.is_stuck) =
            (self.job + 1, Some(wanted), false, false);
        self.running = Some(Running {
            scene: self.scene.clone(),
            progress: progress.clone(),
            started: Instant::now(),
        });
        self.worker.submit(Job {
            number: self.job,
            scene: self.scene.clone(),
            is_fresh: self.is_fresh,
            progress,
        });
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.running
            .iter()
            .for_each(|running| running.progress.cancel());
    }
}

#[cfg(test)]
mod tests;
