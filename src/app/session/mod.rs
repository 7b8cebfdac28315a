//! The scene that is being edited, and the newest results that go with it.

mod follow_ups;
mod work;

pub(crate) use work::Work;

use super::history::{Direction, History};
use super::sections::sources::rows_of;
use super::worker::{Request, Worker, WorkerEvent};
use crate::evaluate::Results;
use crate::scene::file::{self, Opened};
use crate::scene::{Data, FigureOptions, PointSource, Scene, SourceChoice, Tab, presets};
use crate::view::{Chart, Outcome, View};
use crate::{Error, Progress, Result, Warning};
use eframe::egui;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

/// How often the window is drawn again while there is progress to show.
pub(crate) const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);
/// During a drag, a job this young may finish, or a steady drag would never show anything.
const GRACE: Duration = Duration::from_millis(150);
const TABLE_EXTENSIONS: [&str; 10] = [
    "xlsx", "xls", "ods", "csv", "tsv", "txt", "xyz", "asc", "pts", "dat",
];

pub(crate) struct RunningJob {
    scene: Scene,
    pub(crate) progress: Progress,
    pub(crate) started: Instant,
    /// The picture is a sample of a file that is not open yet, and no result.
    pub(crate) shows_a_glimpse: bool,
}

/// A scene that evaluated, and what came of it.
pub(crate) struct Evaluation {
    scene: Scene,
    pub(crate) outcome: Arc<Outcome>,
    pub(crate) seconds: f64,
}

pub(crate) struct Session {
    pub(crate) scene: Scene,
    pub(crate) history: History,
    /// The last scene that evaluated.
    pub(crate) shown: Option<Evaluation>,
    finished_view: Option<Arc<View>>,
    preview: Option<Arc<View>>,

    worker: Worker,
    context: egui::Context,
    pub(crate) running: Option<RunningJob>,
    /// The evaluated part of what the worker was last given.
    submitted: Option<Scene>,
    /// Events of any other job are stale.
    job_number: u64,
    /// The file or scene that was just opened, until it is known to work.
    opening: Option<PathBuf>,
    /// The scene has yet to be adapted to its data.
    has_new_data: bool,
    /// The scene was put in whole, and has yet to be evaluated.
    is_replaced: bool,
    /// The row that it was last seen at, and of which points.
    automatic_source: Option<(PointSource, usize)>,
    /// The undo or redo that is being evaluated.
    pending_step: Option<Direction>,
    /// The tab that the user went to cannot be evaluated as it is.
    is_stuck: bool,
    /// The user cancelled, and the picture is what there was so far.
    pub(crate) is_stopped: bool,

    pub(crate) error: Option<String>,
    /// A file that failed to read, and might with other options.
    pub(crate) unread: Option<Data>,
    /// For the status bar, such as "Saved roll.png".
    pub(crate) message: Option<String>,
    /// What to look at in the preset that was just chosen.
    pub(crate) hint: Option<&'static str>,
    pub(crate) dismissed: Vec<Warning>,
    /// The one about features for photographs.
    pub(crate) has_dismissed_the_tip: bool,
    /// For the recent files to take.
    pub(crate) newly_opened: Option<PathBuf>,
    /// Exported results also have the input's other columns.
    pub(crate) keeps_columns: bool,
    /// The crash copy is out of date.
    pub(crate) has_new_step: bool,
    /// As the scene was opened or last saved.
    pub(crate) saved_work: Work,
}

impl Session {
    pub(crate) fn new(context: egui::Context) -> Self {
        let waker = context.clone();
        Self {
            scene: first_scene(),
            history: History::default(),
            shown: None,
            finished_view: None,
            preview: None,
            worker: Worker::start(move || waker.request_repaint()),
            context,
            running: None,
            submitted: None,
            job_number: 0,
            opening: None,
            has_new_data: false,
            is_replaced: false,
            automatic_source: None,
            pending_step: None,
            is_stuck: false,
            is_stopped: false,
            error: None,
            unread: None,
            message: None,
            hint: None,
            dismissed: Vec::new(),
            has_dismissed_the_tip: false,
            newly_opened: None,
            keeps_columns: true,
            has_new_step: false,
            saved_work: Work::default(),
        }
    }

    /// The newest picture, finished or not.
    pub(crate) fn view(&self) -> Option<Arc<View>> {
        self.preview.clone().or_else(|| self.finished_view.clone())
    }

    /// The newest results, whatever they are about.
    pub(crate) fn last_outcome(&self) -> Option<Arc<Outcome>> {
        Some(self.shown.as_ref()?.outcome.clone())
    }

    /// The newest results, if they are about the scene's points. Parameters may have moved on.
    pub(crate) fn outcome(&self) -> Option<Arc<Outcome>> {
        let shown = self.shown.as_ref()?;
        let has_same_points = shown.scene.data.has_points_of(&self.scene.data);
        has_same_points.then(|| shown.outcome.clone())
    }

    /// The results of exactly this scene, once they are in. Only these may be exported.
    pub(crate) fn finished(&self) -> Option<Arc<Outcome>> {
        let shown = self.shown.as_ref()?;
        self.evaluates_like(&shown.scene)
            .then(|| shown.outcome.clone())
    }

    /// Whether the picture has yet to catch up with the scene.
    pub(crate) fn is_behind(&self) -> bool {
        self.running.is_some() || (self.finished().is_none() && !self.is_stopped && !self.is_stuck)
    }

    pub(crate) fn can_unroll(&self) -> bool {
        let outcome = self.last_outcome();
        self.scene.tab == Tab::Compare && outcome.is_none_or(|outcome| outcome.data.has_lengths())
    }

    /// What quitting now would lose, in words.
    pub(crate) fn unsaved(&self) -> Option<String> {
        Work::of(&self.scene).beyond(&self.saved_work)
    }

    fn evaluates_like(&self, other: &Scene) -> bool {
        self.scene.evaluated_part() == other.evaluated_part()
    }

    pub(crate) fn open(&mut self, target: &Path) {
        match file::open(target) {
            Ok(Opened::Scene(mut scene)) => {
                // Measurements without a source are the same picture there, with their table.
                if scene.awaits_source() && scene.has_measures() {
                    scene.tab = Tab::Measure;
                }
                self.replace(*scene);
            }
            Ok(Opened::Points(PointSource::Shape { shape, .. })) => {
                self.replace(presets::for_shape(shape));
            }
            Ok(Opened::Points(input)) => {
                self.replace(Scene::of(input));
                self.has_new_data = true;
            }
            Err(error) => return self.fail(&error),
        }
        self.opening = target.exists().then(|| target.to_owned());
    }

    /// Opens data that failed to read, with other options.
    pub(crate) fn retry(&mut self, data: Data) {
        self.replace(Scene {
            data,
            ..Scene::default()
        });
        self.has_new_data = true;
        if let PointSource::File(file) = &self.scene.data.input {
            self.opening = Some(file.path.clone());
        }
    }

    /// Starts on another scene. The user's figure settings carry over to one without its own.
    pub(crate) fn replace(&mut self, mut scene: Scene) {
        if scene.figure == FigureOptions::default() {
            scene.figure = self.scene.figure.clone();
            scene.figure.titles.clear();
        }
        self.scene = scene;
        self.is_replaced = true;
        self.opening = None;
        self.has_new_data = false;
        self.error = None;
        self.dismissed.clear();
    }

    pub(crate) fn restore(&mut self, recovered: Result<Scene>) {
        match recovered {
            Ok(scene) => {
                let message = "Restored the scene that was open when peikonal last stopped";
                self.scene = scene;
                self.message = Some(message.to_owned());
            }
            Err(error) => self.fail(&error),
        }
    }

    pub(crate) fn fail(&mut self, error: &Error) {
        self.error = (*error != Error::Cancelled).then(|| error.to_string());
        self.unread = None;
    }

    pub(crate) fn step(&mut self, direction: Direction) {
        self.history.record(&self.scene);
        let Some(scene) = self.history.step(direction) else {
            return;
        };
        let needs_evaluation = !self.evaluates_like(&scene);
        self.pending_step = needs_evaluation.then_some(direction);
        self.scene = scene;
        self.has_new_data = false;
        self.has_new_step = true;
    }

    /// Stops the running job. What it has drawn so far stays; with nothing to show, the edit is
    /// taken back.
    pub(crate) fn cancel(&mut self) {
        let Some(running) = self.running.take() else {
            return;
        };
        running.progress.cancel();
        self.job_number += 1;
        self.is_stopped =
            self.preview.is_some() && self.outcome().is_some() && !running.shows_a_glimpse;
        if !self.is_stopped {
            self.take_back();
        }
        self.message = Some("Cancelled".to_owned());
    }

    pub(crate) fn run_again(&mut self) {
        self.submitted = None;
    }

    /// Takes in what the worker has sent.
    pub(crate) fn receive(&mut self) {
        for event in self.worker.take_events(self.job_number) {
            match event {
                WorkerEvent::AdaptedScene(scene) => self.take_adapted_scene(*scene),
                WorkerEvent::Glimpse(view) => self.show_preview(view, true),
                WorkerEvent::Preview(view) => self.show_preview(view, false),
                WorkerEvent::Finished { outcome, seconds } => self.finish_job(outcome, seconds),
            }
        }
    }

    fn take_adapted_scene(&mut self, scene: Scene) {
        if self.has_new_data || self.scene.unsettled.is_some() {
            self.history.retract(&self.scene);
            self.scene = scene.clone();
            self.has_new_data = false;
        }
        self.submitted = Some(scene.evaluated_part());
        if let Some(running) = &mut self.running {
            running.scene = scene;
        }
    }

    fn show_preview(&mut self, mut view: View, is_a_glimpse: bool) {
        if let Some(running) = &mut self.running {
            running.shows_a_glimpse = is_a_glimpse;
        }
        // The plots, empty, keep their room, so that the panes do not jump.
        if view.plots.is_empty()
            && view.panes().next().is_some()
            && let Some(finished) = &self.finished_view
        {
            let emptied = |plot: &Chart| Chart {
                series: Vec::new(),
                ..plot.clone()
            };
            view.plots = finished.plots.iter().map(emptied).collect();
        }
        view.headline.finding = match is_a_glimpse {
            true => "A first look, while the file opens…".to_owned(),
            false => "Solving…".to_owned(),
        };
        self.preview = Some(Arc::new(view));
    }

    fn finish_job(&mut self, outcome: Result<Box<Outcome>>, seconds: f64) {
        let Some(running) = self.running.take() else {
            return;
        };
        match outcome {
            Ok(outcome) => self.accept(Evaluation {
                scene: running.scene,
                outcome: outcome.into(),
                seconds,
            }),
            Err(error) if self.evaluates_like(&running.scene) => self.refuse(&error),
            // A newer edit may already have mended it.
            Err(_) => {}
        }
    }

    fn accept(&mut self, evaluation: Evaluation) {
        self.preview = None;
        self.finished_view = Some(Arc::new(evaluation.outcome.view.clone()));
        if self.is_replaced {
            self.saved_work = Work::of(&evaluation.scene);
        }
        if let Results::Compare(comparison) = &evaluation.outcome.results
            && evaluation.scene.compare.sources == SourceChoice::Auto
        {
            let rows = rows_of(&comparison.sources.anchors, &evaluation.outcome);
            self.automatic_source = rows
                .first()
                .map(|&row| (evaluation.scene.data.input.clone(), row));
        }
        self.shown = Some(evaluation);
        self.is_replaced = false;
        self.newly_opened = self.opening.take();
        self.has_new_step = true;
        self.pending_step = None;
    }

    /// The current scene failed with this error.
    fn refuse(&mut self, error: &Error) {
        self.fail(error);
        if self.outcome().is_some() && self.has_changed_tab_or_study() {
            // What is wrong can only be mended inside the tab, so the user stays there.
            self.preview = Some(Arc::default());
            self.is_stuck = true;
            return;
        }
        if self.opening.is_some() && is_unreadable_table(&self.scene.data.input, error) {
            self.unread = Some(self.scene.data.clone());
        }
        self.take_back();
    }

    fn has_changed_tab_or_study(&self) -> bool {
        self.shown.as_ref().is_some_and(|shown| {
            shown.scene.tab != self.scene.tab || shown.scene.study.kind != self.scene.study.kind
        })
    }

    /// Returns to the last scene that worked.
    fn take_back(&mut self) {
        if let Some(direction) = self.pending_step.take() {
            self.history.step(direction.opposite());
        } else {
            self.history.retract(&self.scene);
        }
        let last_working = self.shown.as_ref().map(|shown| shown.scene.clone());
        self.submitted = last_working.as_ref().map(Scene::evaluated_part);
        let mut scene = last_working.unwrap_or_else(first_scene);
        if self.outcome().is_some() {
            scene.paint_like(&self.scene);
        }
        self.scene = scene;
        self.preview = None;
        self.is_replaced = false;
        self.opening = None;
        self.has_new_data = false;
    }

    /// Records this frame's edits and hands them to the worker. While `is_mid_edit`, they add up
    /// to one undo step.
    pub(crate) fn sync(&mut self, is_mid_edit: bool) {
        let is_an_edit = self.pending_step.is_none() && !self.is_replaced;
        if is_an_edit {
            self.follow_up_the_edit();
        }
        if !is_mid_edit && self.history.record(&self.scene) {
            self.has_new_step = true;
            self.pending_step = None;
        }
        let wanted = self.scene.evaluated_part();
        // The first job of a dragged measurement finds what all the later ones need.
        let is_young = |running: &RunningJob| {
            running.started.elapsed() < GRACE || running.scene.dragged.is_some()
        };
        let may_finish = is_mid_edit && self.running.as_ref().is_some_and(is_young);
        if self.submitted.as_ref() == Some(&wanted) {
            self.remember_paint_settings();
        } else if !may_finish {
            self.submit(wanted);
        }
        if self.running.is_some() {
            self.context.request_repaint_after(PROGRESS_INTERVAL);
        }
    }

    /// So that a failed edit returns to the view that the user had.
    fn remember_paint_settings(&mut self) {
        if self.finished().is_some()
            && let Some(shown) = &mut self.shown
        {
            shown.scene.paint_like(&self.scene);
        }
    }

    fn submit(&mut self, wanted: Scene) {
        let progress = self.supersede_running_job();
        if self.shown.is_some() {
            self.error = None;
            self.message = self.hint.take().map(str::to_owned);
        }
        self.job_number += 1;
        self.submitted = Some(wanted);
        self.is_stopped = false;
        self.is_stuck = false;
        self.running = Some(RunningJob {
            scene: self.scene.clone(),
            progress: progress.clone(),
            started: Instant::now(),
            shows_a_glimpse: false,
        });
        self.worker.submit(Request {
            number: self.job_number,
            scene: self.scene.clone(),
            has_new_data: self.has_new_data,
            progress,
        });
    }

    /// Returns the progress for the next job. Solves that only the colours have moved on from run
    /// to their end, and the next job finds them cached; others are cancelled.
    fn supersede_running_job(&mut self) -> Progress {
        if let Some(running) = self.running.take() {
            if running.scene.computed_part() == self.scene.computed_part() {
                return running.progress;
            }
            running.progress.cancel();
        }
        self.preview = None;
        Progress::new()
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        if let Some(running) = &self.running {
            running.progress.cancel();
        }
    }
}

fn first_scene() -> Scene {
    (presets::ALL[0].scene)()
}

/// Whether `error` is about `input` itself, and that is a table that other options might read.
fn is_unreadable_table(input: &PointSource, error: &Error) -> bool {
    let PointSource::File(file) = input else {
        return false;
    };
    matches!(error, Error::File { path, .. } if *path == file.path)
        && file.path.is_file()
        && TABLE_EXTENSIONS.contains(&crate::io::extension(&file.path).as_str())
}

#[cfg(test)]
mod tests;
