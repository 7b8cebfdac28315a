//! Asking for paths, and reading or writing at them without holding up the window.

use super::commands::Command;
use super::session::Session;
use super::task::Task;
use super::widgets;
use crate::error::{ensure, invalid};
use crate::evaluate::{Outcome, Results};
use crate::export::{Export, Keep, write_suspects};
use crate::figure::{self, Figure};
use crate::scene::{Connect, FileRef, Given, LabelSource, Scene, file};
use crate::{Progress, Result};
use eframe::egui::{self, Ui};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// Where the system has no dialog, rfd answers like Cancel, only sooner than a person could.
const QUICKEST_CANCEL: Duration = Duration::from_millis(600);

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Open,
    OpenFolder,
    Labels,
    Truth,
    Edges,
    SaveScene,
    Results(Keep),
    Suspects,
    Figure,
    /// Fills in the export panel's name.
    FigureName,
}

impl Purpose {
    pub(super) fn title(self) -> &'static str {
        match self {
            Self::Open => "Open",
            Self::OpenFolder => "Open a folder of images",
            Self::Labels => "Labels from a file",
            Self::Truth => "True classes from a file",
            Self::Edges => "Edges from a file",
            Self::SaveScene => "Save scene",
            Self::Results(Keep::Results) => "Export results",
            Self::Results(Keep::Inliers) => "Export the kept rows",
            Self::Results(Keep::Outliers) => "Export the outliers",
            Self::Suspects => "Export suspect edges",
            Self::Figure | Self::FigureName => "Export figure",
        }
    }

    /// For a file to write: what is added to the data's name, and the extensions that it may have.
    fn written_as(self) -> Option<(&'static str, &'static [&'static str])> {
        const TABLES: &[&str] = &["csv", "ply", "npy"];
        match self {
            Self::Open | Self::OpenFolder | Self::Labels | Self::Truth | Self::Edges => None,
            Self::SaveScene => Some(("", &[file::EXTENSION])),
            Self::Results(Keep::Results) => Some(("-results", TABLES)),
            Self::Results(Keep::Inliers) => Some(("-kept", TABLES)),
            Self::Results(Keep::Outliers) => Some(("-outliers", TABLES)),
            Self::Suspects => Some(("-suspects", &["csv"])),
            Self::Figure | Self::FigureName => Some(("", &["png", "svg", "pdf", "gif"])),
        }
    }
}

/// What to tell the user, and a scene file to remember.
type Written = Result<(String, Option<PathBuf>)>;

#[derive(Default)]
pub(super) struct Files {
    dialog: Option<Task<Option<Command>>>,
    pub(super) writing: Option<Task<Written>>,
    last_folder: Option<PathBuf>,
}

impl Files {
    pub(super) fn poll(&mut self, session: &mut Session, commands: &mut Vec<Command>) {
        if let Some(answer) = self.dialog.as_ref().and_then(Task::poll) {
            self.dialog = None;
            commands.extend(answer);
        }
        if let Some(result) = self.writing.as_ref().and_then(Task::poll) {
            self.writing = None;
            match result {
                Ok((message, scene_file)) => {
                    (session.message, session.newly_opened, session.error) =
                        (Some(message), scene_file, None)
                }
                Err(error) => session.fail(&error),
            }
        }
    }

    pub(super) fn cancel(&self) {
        self.writing.iter().for_each(|task| task.progress.cancel());
    }

    /// Lets a file that is being written come to its end.
    pub(super) fn finish(&mut self) {
        self.writing.take().map(Task::wait);
    }

    pub(super) fn suggestion(&self, purpose: Purpose, session: &Session) -> PathBuf {
        let Some((suffix, extensions)) = purpose.written_as() else {
            return PathBuf::new();
        };
        let title = session.scene.data.input.title();
        let stem = title
            .split('.')
            .next()
            .unwrap_or_default()
            .to_lowercase()
            .replace(' ', "-");
        self.last_folder
            .clone()
            .unwrap_or_default()
            .join(format!("{stem}{suffix}.{}", extensions[0]))
    }

    pub(super) fn browse(&mut self, purpose: Purpose, session: &Session, context: &egui::Context) {
        let (suggestion, folder) = (
            self.suggestion(purpose, session),
            self.last_folder
                .clone()
                .or_else(|| std::env::current_dir().ok()),
        );
        self.dialog = Some(Task::start(context, move |_| {
            let (started, dialog) = (
                Instant::now(),
                rfd::FileDialog::new()
                    .set_title(purpose.title())
                    .set_directory(folder.unwrap_or_default()),
            );
            let path = match purpose.written_as() {
                Some((_, extensions)) => {
                    let dialog = extensions.iter().fold(dialog, |dialog, extension| {
                        dialog.add_filter(extension.to_uppercase(), &[extension])
                    });
                    dialog
                        .set_file_name(suggestion.file_name().unwrap_or_default().to_string_lossy())
                        .save_file()
                }
                None if purpose == Purpose::OpenFolder => dialog.pick_folder(),
                None => dialog.pick_file(),
            };
            path.map(|path| Command::UsePath(purpose, path))
                .or((started.elapsed() < QUICKEST_CANCEL).then_some(Command::TypePath(purpose)))
        }));
    }

    pub(super) fn use_path(
        &mut self,
        purpose: Purpose,
        path: PathBuf,
        session: &mut Session,
        context: &egui::Context,
    ) {
        self.last_folder = path
            .parent()
            .filter(|folder| folder.is_dir())
            .map(Path::to_owned)
            .or(self.last_folder.take());
        match purpose {
            Purpose::Open | Purpose::OpenFolder => session.open(&path),
            Purpose::Labels => {
                session.scene.classify.given = Given::From(LabelSource::File(FileRef::new(path)))
            }
            Purpose::Truth => session.scene.data.truth = LabelSource::File(FileRef::new(path)),
            Purpose::Edges => session.scene.graph.connect = Connect::Edges(FileRef::new(path)),
            _ => self.start_writing(
                session,
                context,
                purpose != Purpose::SaveScene,
                move |scene, outcome, progress| {
                    write(purpose, &path, scene, outcome, progress)?;
                    Ok((
                        format!("Saved {}", path.display()),
                        (purpose == Purpose::SaveScene).then_some(path),
                    ))
                },
            ),
        }
    }

    pub(super) fn copy_figure(&mut self, session: &mut Session, context: &egui::Context) {
        let clipboard = context.clone();
        self.start_writing(session, context, true, move |scene, outcome, progress| {
            let figure = Figure::new(&outcome.view, scene)?;
            ensure!(
                figure.pixels[0] * figure.pixels[1] <= 50_000_000,
                "the figure is too large for the clipboard; export it to a file"
            );
            let picture = figure.picture(progress)?;
            clipboard.copy_image(egui::ColorImage::from_rgba_unmultiplied(
                [picture.width, picture.height],
                picture.pixels.as_flattened(),
            ));
            Ok(("Copied the figure".to_owned(), None))
        });
    }

    fn start_writing(
        &mut self,
        session: &mut Session,
        context: &egui::Context,
        needs_results: bool,
        work: impl FnOnce(&Scene, &Outcome, &Progress) -> Written + Send + 'static,
    ) {
        match (if needs_results { session.finished() } else { session.outcome() }, &self.writing) {
            (_, Some(_)) => session.fail(&invalid!("another file is still being written; wait for it, or cancel it")),
            (None, _) => session
                .fail(&invalid!("the results are not finished, so nothing was written; let them finish and try again")),
            (Some(outcome), None) => {
                let scene = session.scene.clone();
                session.message = None;
                self.writing = Some(Task::start(context, move |progress| work(&scene, &outcome, progress)));
            }
        }
    }
}

fn write(
    purpose: Purpose,
    path: &Path,
    scene: &Scene,
    outcome: &Outcome,
    progress: &Progress,
) -> Result<()> {
    let is_numbers = matches!(purpose, Purpose::Results(_) | Purpose::Suspects);
    ensure!(
        !is_numbers || outcome.column.is_none(),
        "a grid holds several sets of results; turn it off under Layout, and export one"
    );
    match (purpose, &outcome.results) {
        (Purpose::SaveScene, _) => file::save(scene, &outcome.fingerprints, path),
        (Purpose::Results(keep), results) => Export {
            scene,
            data: &outcome.data,
            results,
            geometry: Some(&outcome.geometry),
        }
        .write(path, keep, progress),
        (Purpose::Suspects, Results::Compare(comparison)) => write_suspects(
            scene,
            &outcome.data,
            comparison.suspects.as_deref().map_or(&[], Vec::as_slice),
            path,
        ),
        _ => figure::save(&outcome.view, scene, &outcome.fingerprints, path, progress).map(drop),
    }
}

/// A text field for a path, which asks before a file is replaced.
pub(super) struct Prompt {
    purpose: Purpose,
    text: String,
    is_focused: bool,
    /// The user has been told that the file exists.
    pub(super) is_warned: bool,
}

impl Prompt {
    pub(super) fn new(purpose: Purpose, suggestion: PathBuf) -> Self {
        Self {
            purpose,
            text: suggestion.to_string_lossy().into_owned(),
            is_focused: false,
            is_warned: false,
        }
    }

    /// As a shell would read it: without quotes, and with `~` for the home folder.
    pub(super) fn path(&self) -> PathBuf {
        let text = self.text.trim().trim_matches(['"', '\'']);
        let path = text
            .strip_prefix("~/")
            .zip(std::env::home_dir())
            .map_or_else(
                || text.strip_prefix("file://").unwrap_or(text).into(),
                |(rest, home)| home.join(rest),
            );
        match self.purpose.written_as() {
            Some((_, extensions)) if path.extension().is_none() => {
                path.with_extension(extensions[0])
            }
            _ => path,
        }
    }

    /// Returns whether Enter was pressed in it.
    pub(super) fn field(&mut self, ui: &mut Ui, width: f32) -> bool {
        let field = ui
            .add(
                egui::TextEdit::singleline(&mut self.text)
                    .desired_width(width)
                    .margin(5),
            )
            .accessible_name("Path");
        if !std::mem::replace(&mut self.is_focused, true) && self.purpose != Purpose::Figure {
            field.request_focus();
        }
        self.is_warned &= !field.changed();
        field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter))
    }

    /// The dialog's last row. Closes the dialog once the path is taken.
    pub(super) fn buttons(
        &mut self,
        ui: &mut Ui,
        action: &str,
        entered: bool,
        commands: &mut Vec<Command>,
    ) {
        let action = if self.is_warned { "Replace" } else { action };
        let warning = self.is_warned.then_some("That file exists.");
        let is_taken = widgets::dialog_buttons(ui, action, warning);
        if !(is_taken || entered) || self.text.trim().is_empty() {
            return;
        }
        if self.purpose.written_as().is_some() && self.path().exists() && !self.is_warned {
            (self.is_warned, self.is_focused) = (true, false);
        } else {
            commands.push(Command::UsePath(self.purpose, self.path()));
            ui.close();
        }
    }

    pub(super) fn show(&mut self, ui: &mut Ui, commands: &mut Vec<Command>) {
        ui.set_width(520.0);
        widgets::dialog_title(ui, self.purpose.title());
        let written = self.purpose.written_as();
        ui.weak(match (written, self.purpose) {
            (Some((_, extensions)), _) => {
                format!("A name that ends in .{}", extensions.join(" or ."))
            }
            (None, Purpose::Open) => {
                "The path of a file, a folder of images or a scene; or shape:NAME or preset:NAME"
                    .to_owned()
            }
            (None, _) => "Type or paste its path".to_owned(),
        });
        let entered = self.field(ui, f32::INFINITY);
        self.buttons(
            ui,
            if written.is_some() { "Save" } else { "Open" },
            entered,
            commands,
        );
    }
}
