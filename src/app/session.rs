//! The scene that is being edited, and the newest results that go with it.

use super::history::History;
use super::worker::{Job, News, Worker};
use crate::scene::file::{self, Opened};
use crate::scene::stages::{Notice, Outcome};
use crate::scene::view::{Chart, View};
use crate::scene::{Input, Scene, presets};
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
        (shown.scene.data.input == self.scene.data.input && shown.scene.data.read == self.scene.data.read)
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
            Ok(Opened::Input(Input::Shape { shape, .. })) => self.replace(presets::for_shape(shape)),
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
            scene.figure = crate::scene::FigureOptions { titles: Vec::new(), ..self.scene.figure.clone() };
        }
        (self.scene, self.opening, self.is_fresh, self.error) = (scene, None, false, None);
        self.dismissed.clear();
    }

    pub(super) fn restore(&mut self, recovered: crate::Result<Scene>) {
        match recovered {
            Ok(scene) => {
                (self.scene, self.message) =
                    (scene, Some("Restored the scene that was open when peikonal last stopped".to_owned()))
            }
            Err(error) => self.fail(&error),
        }
    }

    pub(super) fn fail(&mut self, error: &Error) {
        self.error = (*error != Error::Cancelled).then(|| error.to_string());
    }

    /// Undo (−1) or redo (1).
    pub(super) fn step(&mut self, direction: isize) {
        self.history.record(&self.scene);
        if let Some(scene) = self.history.step(direction) {
            (self.scene, self.is_fresh, self.has_new_step) = (scene, false, true);
        }
    }

    /// Stops the running job. What it has drawn so far stays; with nothing to show, the edit is taken back.
    pub(super) fn cancel(&mut self) {
        let Some(running) = self.running.take() else { return };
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
        self.history.retract(&self.scene);
        let (same_points, camera, figure) = (self.outcome().is_some(), self.scene.camera, self.scene.figure.clone());
        self.scene = self.shown.as_ref().map_or_else(presets::ALL[0].scene, |shown| shown.scene.clone());
        if same_points {
            (self.scene.camera, self.scene.figure) = (camera, figure);
        }
        self.submitted = self.shown.as_ref().map(|shown| shown.scene.evaluated_part());
        (self.preview, self.opening, self.is_fresh) = (None, None, false);
    }

    /// Takes in what the worker has sent.
    pub(super) fn receive(&mut self) {
        for (_, news) in self.worker.news().into_iter().filter(|news| news.0 == self.job).collect::<Vec<_>>() {
            match news {
                News::Preview(mut view) => {
                    // The plots keep their room, empty, so that the panes do not jump.
                    let plots = self
                        .view
                        .iter()
                        .flat_map(|old| &old.plots)
                        .filter(|_| view.plots.is_empty() && view.panes().next().is_some());
                    let empty: Vec<Chart> = plots.map(|plot| Chart { series: Vec::new(), ..plot.clone() }).collect();
                    view.plots.extend(empty);
                    self.preview = Some(Arc::new(view));
                }
                News::Suited(scene) => {
                    if self.is_fresh {
                        self.history.retract(&self.scene);
                        (self.scene, self.is_fresh) = ((*scene).clone(), false);
                    }
                    self.submitted = Some(scene.evaluated_part());
                    self.running.iter_mut().for_each(|running| running.scene = (*scene).clone());
                }
                News::Finished(result, seconds) => {
                    let Some(running) = self.running.take() else { continue };
                    match result {
                        Ok(outcome) => {
                            (self.preview, self.view) = (None, Some(Arc::new(outcome.view.clone())));
                            self.shown = Some(Shown { scene: running.scene, outcome: outcome.into(), seconds });
                            (self.newly_opened, self.has_new_step) = (self.opening.take(), true);
                        }
                        Err(error) => {
                            self.fail(&error);
                            // A newer edit may already have mended it.
                            if running.scene.evaluated_part() == self.scene.evaluated_part() {
                                self.take_back();
                            }
                        }
                    }
                }
            }
        }
    }

    /// Records this frame's edits and hands them to the worker. While `is_mid_edit`, they add up to one undo step.
    pub(super) fn sync(&mut self, is_mid_edit: bool) {
        if !is_mid_edit {
            self.has_new_step |= self.history.record(&self.scene);
        }
        let wanted = self.scene.evaluated_part();
        if self.submitted.as_ref() == Some(&wanted) {
            // So that a failed edit returns to the view that the user had.
            self.shown.iter_mut().filter(|_| self.running.is_none() && !self.is_stopped).for_each(|shown| {
                (shown.scene.camera, shown.scene.figure) = (self.scene.camera, self.scene.figure.clone())
            });
        } else if !(is_mid_edit && self.running.as_ref().is_some_and(|running| running.started.elapsed() < GRACE)) {
            self.submit(wanted);
        }
        if self.running.is_some() {
            self.context.request_repaint_after(Duration::from_millis(100));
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
        let progress = useful.map_or_else(Progress::new, |running| running.progress);
        if self.shown.is_some() {
            (self.error, self.message) = (None, self.hint.take().map(str::to_owned));
        }
        (self.job, self.submitted, self.is_stopped) = (self.job + 1, Some(wanted), false);
        self.running = Some(Running { scene: self.scene.clone(), progress: progress.clone(), started: Instant::now() });
        self.worker.submit(Job { number: self.job, scene: self.scene.clone(), is_fresh: self.is_fresh, progress });
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.running.iter().for_each(|running| running.progress.cancel());
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::{Connect, SourceChoice};

    fn settled(mut session: Session) -> Session {
        loop {
            session.receive();
            session.sync(false);
            if session.running.is_none() {
                return session;
            }
            std::thread::sleep(Duration::from_millis(2));
        }
    }

    fn opened() -> Session {
        settled(Session::new(egui::Context::default()))
    }

    #[test]
    fn a_bad_edit_or_file_gives_an_error_and_leaves_the_scene() {
        let mut session = opened();
        let (before, folder) = (session.scene.clone(), tempfile::tempdir().unwrap());
        std::fs::write(folder.path().join("empty.csv"), "").unwrap();
        std::fs::write(folder.path().join("words.ply"), "not a cloud").unwrap();
        type Edit<'a> = &'a dyn Fn(&mut Session);
        let edits: [(Edit<'_>, &str); 6] = [
            (&|session| session.scene.p = 0.0, "p must be"),
            (&|session| session.scene.compare.sources = SourceChoice::Rows(vec![20_000]), "out of range"),
            (&|session| session.open(&folder.path().join("missing.csv")), "missing.csv: no such file"),
            (&|session| session.open(&folder.path().join("empty.csv")), "empty.csv: the file is empty"),
            (&|session| session.open(&folder.path().join("words.ply")), "not a PLY file"),
            (
                &|session| {
                    session.scene.data.input = Input::Shape {
                        shape: crate::cloud::Shape::Disc,
                        points: 100_000,
                        noise: 0.0,
                        seed: 0,
                        strays: 0,
                    };
                    session.scene.graph.connect = Connect::Epsilon(9.0);
                },
                "smaller ε",
            ),
        ];
        for (edit, expected) in edits {
            edit(&mut session);
            session = settled(session);
            assert!(session.error.as_ref().is_some_and(|error| error.contains(expected)), "{:?}", session.error);
            assert!(session.scene == before && session.finished().is_some() && session.history.peek(-1).is_none());
        }
    }

    #[test]
    fn only_the_newest_edit_is_shown_and_a_drag_is_one_undo_step() {
        let mut session = opened();
        for p in [1.5, 2.5, 3.0] {
            session.scene.p = p;
            session.sync(true);
        }
        session = settled(session);
        assert_eq!(session.view().unwrap().panels[1].heading().0, "p-eikonal, p = 3");
        session.step(-1);
        assert_eq!(session.scene.p, 1.0);
        session.step(1);
        assert_eq!(session.scene.p, 3.0);
    }

    #[test]
    fn cancelling_takes_the_edit_back() {
        let mut session = opened();
        session.scene.tab = crate::scene::Tab::Depth;
        session.sync(false);
        let progress = session.running.as_ref().unwrap().progress.clone();
        session.cancel();
        assert!(progress.is_cancelled() && settled(session).scene == (presets::ALL[0].scene)());
    }
}
