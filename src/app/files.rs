//! The system's file dialog, and reading or writing at a path without holding up the window.

use super::command::Command;
use super::paint;
use super::purpose::Purpose;
use super::sections::data::forget_epsilon;
use super::session::{Session, Work};
use super::suggestions::Suggestions;
use super::task::Task;
use crate::analysis::suspects_of;
use crate::error::{ensure, invalid};
use crate::evaluate::Results;
use crate::export::{
    Export, write_isolines, write_measurements, write_paths, write_projection, write_suspects,
    write_what_is_left,
};
use crate::figure::{self, Figure};
use crate::scene::{Connect, FileRef, Given, LabelSource, Scene, file};
use crate::view::Outcome;
use crate::{Progress, Result};
use eframe::egui;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

/// Where the system has no dialog, rfd answers like Cancel, only sooner than a person could.
const QUICKEST_CANCEL: Duration = Duration::from_millis(600);
const MOST_COPIED_PIXELS: usize = 50_000_000;

struct WriteReport {
    /// For the status bar.
    message: String,
    /// A scene file, and the work that is safe in it.
    saved: Option<(PathBuf, Work)>,
    then: Option<Command>,
}

pub(crate) struct Files {
    /// Ends in what is to be done next, unless the user cancels.
    dialog: Option<Task<Option<Command>>>,
    writing: Option<Task<Result<WriteReport>>>,
    pub(crate) suggestions: Suggestions,
    /// Knows the window that it belongs to.
    blank_dialog: rfd::FileDialog,
}

impl Files {
    pub(crate) fn new(window: &eframe::CreationContext<'_>, export_folder: Option<&Path>) -> Self {
        Self {
            dialog: None,
            writing: None,
            blank_dialog: rfd::FileDialog::new().set_parent(window),
            suggestions: Suggestions::new(export_folder),
        }
    }

    pub(crate) fn poll(&mut self, session: &mut Session, commands: &mut Vec<Command>) {
        commands.extend(Task::take_result(&mut self.dialog).flatten());
        match Task::take_result(&mut self.writing) {
            Some(Ok(report)) => {
                session.message = Some(report.message);
                if let Some((path, work)) = report.saved {
                    session.newly_opened = Some(path);
                    session.saved_work = work;
                }
                commands.extend(report.then);
                session.error = None;
            }
            Some(Err(error)) => session.fail(&error),
            None => {}
        }
    }

    pub(crate) fn is_writing(&self) -> bool {
        self.writing.is_some()
    }

    pub(crate) fn write_progress(&self) -> Option<&Progress> {
        self.writing.as_ref().map(|task| &task.progress)
    }

    pub(crate) fn cancel(&self) {
        if let Some(progress) = self.write_progress() {
            progress.cancel();
        }
    }

    /// Lets a file that is being written come to its end.
    pub(crate) fn finish(&mut self) {
        if let Some(task) = self.writing.take() {
            task.wait();
        }
    }

    /// Empty for a file to read.
    pub(crate) fn suggested_path(&self, purpose: Purpose, scene: &Scene) -> PathBuf {
        self.suggestions.path(purpose, &scene.data.input.title())
    }

    pub(crate) fn browse(&mut self, purpose: Purpose, scene: &Scene, context: &egui::Context) {
        let suggestion = self.suggested_path(purpose, scene);
        let folder = self.suggestions.folder(purpose);
        // The open one's answer would be lost, and with it a file that the user thinks saved.
        if self.dialog.is_some() {
            return;
        }
        let blank = self.blank_dialog.clone();
        self.dialog = Some(Task::start(context, move |_| {
            let started = Instant::now();
            let ask = AssertUnwindSafe(|| system_dialog(blank, purpose, &folder, &suggestion));
            match catch_unwind(ask).unwrap_or_default() {
                Some(path) => Some(Command::UsePath(purpose, path)),
                None if started.elapsed() < QUICKEST_CANCEL => Some(Command::TypePath(purpose)),
                None => None,
            }
        }));
    }

    pub(crate) fn use_path(
        &mut self,
        purpose: Purpose,
        path: PathBuf,
        session: &mut Session,
        context: &egui::Context,
    ) {
        self.suggestions
            .remember(purpose, &session.scene.data.input.title(), &path);
        match purpose {
            Purpose::Open | Purpose::OpenFolder => session.open(&path),
            Purpose::Labels => {
                session.scene.classify.given = Given::From(LabelSource::File(FileRef::new(path)));
            }
            Purpose::Truth => session.scene.data.truth = LabelSource::File(FileRef::new(path)),
            Purpose::Edges => session.scene.graph.connect = Connect::Edges(FileRef::new(path)),
            Purpose::Features => {
                session.scene.data.attach_features(path);
                forget_epsilon(&mut session.scene);
            }
            _ => self.save(purpose, path, session, context),
        }
    }

    fn save(
        &mut self,
        purpose: Purpose,
        path: PathBuf,
        session: &mut Session,
        context: &egui::Context,
    ) {
        // A scene file holds no results, so it need not wait for them.
        let is_scene = matches!(purpose, Purpose::SaveScene | Purpose::SaveAndQuit);
        let keeps_columns = session.keeps_columns;
        let outcome = if is_scene {
            session.outcome()
        } else {
            session.finished()
        };
        let work = move |scene: &Scene, outcome: &Outcome, progress: &Progress| {
            write(purpose, &path, scene, outcome, keeps_columns, progress)?;
            Ok(WriteReport {
                message: format!("Saved {}", path.display()),
                saved: is_scene.then(|| (path, Work::of(scene))),
                then: (purpose == Purpose::SaveAndQuit).then_some(Command::Quit),
            })
        };
        self.start_writing(session, context, outcome, work);
    }

    pub(crate) fn copy_figure(&mut self, session: &mut Session, context: &egui::Context) {
        let outcome = session.finished();
        let clipboard = context.clone();
        let work = move |scene: &Scene, outcome: &Outcome, progress: &Progress| {
            let view = outcome.view.as_shown(scene);
            let figure = Figure::new(&view, scene)?;
            let [width, height] = figure.pixels;
            ensure!(
                width * height <= MOST_COPIED_PIXELS,
                "the figure is too large for the clipboard; export it to a file"
            );
            clipboard.copy_image(paint::image(&figure.picture(progress)?));
            Ok(WriteReport {
                message: "Copied the figure".to_owned(),
                saved: None,
                then: None,
            })
        };
        self.start_writing(session, context, outcome, work);
    }

    fn start_writing(
        &mut self,
        session: &mut Session,
        context: &egui::Context,
        outcome: Option<Arc<Outcome>>,
        work: impl FnOnce(&Scene, &Outcome, &Progress) -> Result<WriteReport> + Send + 'static,
    ) {
        if self.is_writing() {
            return session.fail(&invalid!(
                "another file is still being written; wait for it, or cancel it"
            ));
        }
        let Some(outcome) = outcome else {
            return session.fail(&invalid!(
                "the results are not finished, so nothing was written; \
                 let them finish and try again"
            ));
        };
        let scene = session.scene.clone();
        session.message = None;
        self.writing = Some(Task::start_fallible(context, move |progress| {
            work(&scene, &outcome, progress)
        }));
    }
}

/// Blocks until the user has answered.
fn system_dialog(
    blank: rfd::FileDialog,
    purpose: Purpose,
    folder: &Path,
    suggestion: &Path,
) -> Option<PathBuf> {
    let mut dialog = blank.set_title(purpose.title()).set_directory(folder);
    if let Some(output) = purpose.output_name() {
        for extension in output.extensions_for(suggestion) {
            dialog = dialog.add_filter(extension.to_uppercase(), &[extension]);
        }
        let name = suggestion.file_name().unwrap_or_default();
        dialog.set_file_name(name.to_string_lossy()).save_file()
    } else if purpose == Purpose::OpenFolder {
        dialog.pick_folder()
    } else {
        dialog.pick_file()
    }
}

fn write(
    purpose: Purpose,
    path: &Path,
    scene: &Scene,
    outcome: &Outcome,
    keeps_columns: bool,
    progress: &Progress,
) -> Result<()> {
    let is_numbers = matches!(
        purpose,
        Purpose::Results(_)
            | Purpose::Suspects
            | Purpose::Measurements
            | Purpose::Paths
            | Purpose::Isolines
    );
    ensure!(
        !is_numbers || outcome.column.is_none(),
        "a grid holds several sets of results; turn it off under Layout, and export one"
    );
    match (purpose, &outcome.results) {
        (Purpose::SaveScene | Purpose::SaveAndQuit, _) => {
            file::save(scene, &outcome.fingerprints, path)
        }
        (Purpose::Results(keep), results) => {
            let export = Export {
                scene,
                data: &outcome.data,
                results,
                geometry: Some(&outcome.geometry),
                keeps_columns,
            };
            export.write(path, keep, progress)
        }
        (Purpose::Points, _) => write_what_is_left(scene, &outcome.data, path, progress),
        (Purpose::Projection, _) => {
            write_projection(scene, &outcome.data, &outcome.geometry, path, progress)
        }
        (Purpose::Measurements, _) => {
            write_measurements(scene, &outcome.data, &outcome.measurements, path)
        }
        (Purpose::Paths, _) => write_paths(scene, &outcome.data, &outcome.measurements, path),
        (Purpose::Isolines, Results::Compare(comparison)) => write_isolines(
            scene,
            &outcome.data,
            &outcome.geometry,
            comparison,
            path,
            progress,
        ),
        (Purpose::Isolines, _) => Err(invalid!(
            "isolines are those of distances; place a source in Compare"
        )),
        (Purpose::Suspects, Results::Compare(comparison)) if comparison.necks.is_some() => {
            write_suspects(scene, &outcome.data, &comparison.suspects(), path)
        }
        (Purpose::Suspects, results) => {
            let necks = results.necks(&outcome.measurements).unwrap_or_default();
            write_suspects(scene, &outcome.data, &suspects_of(necks), path)
        }
        _ => figure::save(&outcome.view, scene, &outcome.fingerprints, path, progress).map(drop),
    }
}
