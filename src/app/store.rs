//! What outlives a run: the settings, and a copy of the open scene in case of a crash.

use super::session::Session;
use crate::io::write_atomically;
use crate::scene::Scene;
use crate::scene::file::{self, Opened};
use serde::{Deserialize, Serialize};
use std::fs::File;
use std::path::PathBuf;
use std::sync::mpsc::{Sender, channel};
use std::thread::JoinHandle;

const MOST_RECENT: usize = 10;

#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Theme {
    #[default]
    System,
    Light,
    Dark,
}

/// Stored by users, so fields are only ever added.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[serde(default)]
struct Settings {
    theme: Theme,
    recent: Vec<PathBuf>,
    /// What a later release stored, kept for it.
    #[serde(flatten)]
    unknown: serde_json::Map<String, serde_json::Value>,
}

type Errand = Box<dyn FnOnce() + Send>;

/// Without a folder to write to, it works for this run only.
pub(super) struct Store {
    folder: Option<PathBuf>,
    settings: Settings,
    /// A locked file tells other windows that this one is alive. The crash copy lies beside it.
    lock: Option<(PathBuf, File)>,
    /// The disk is left to a thread, in order.
    writer: Option<(Sender<Errand>, JoinHandle<()>)>,
}

impl Store {
    pub(super) fn open(folder: Option<PathBuf>) -> Self {
        let folder = folder.filter(|folder| std::fs::create_dir_all(folder).is_ok());
        let read = |folder: &PathBuf| {
            serde_json::from_slice(&std::fs::read(folder.join("settings.json")).ok()?).ok()
        };
        let lock = folder.as_ref().and_then(|folder| {
            let (file, path) = tempfile::Builder::new()
                .prefix("open-")
                .suffix(".lock")
                .tempfile_in(folder)
                .ok()?
                .keep()
                .ok()?;
            file.try_lock().ok().map(|()| (path, file))
        });
        let (errands, inbox) = channel::<Errand>();
        let writer = std::thread::spawn(move || inbox.into_iter().for_each(|errand| errand()));
        Self {
            settings: folder.as_ref().and_then(read).unwrap_or_default(),
            folder,
            lock,
            writer: Some((errands, writer)),
        }
    }

    pub(super) fn theme(&self) -> Theme {
        self.settings.theme
    }

    pub(super) fn recent(&self) -> &[PathBuf] {
        &self.settings.recent
    }

    pub(super) fn set_theme(&mut self, theme: Theme) {
        self.settings.theme = theme;
        self.save_settings();
    }

    /// A failure here loses nothing that the user made, so it is not worth an error.
    fn later(&self, errand: impl FnOnce() -> crate::Result<()> + Send + 'static) {
        self.writer
            .iter()
            .next()
            .map(|writer| writer.0.send(Box::new(|| drop(errand()))));
    }

    fn save_settings(&self) {
        if let (Some(folder), Ok(text)) = (
            self.folder.clone(),
            serde_json::to_string_pretty(&self.settings),
        ) {
            self.later(move || {
                write_atomically(&folder.join("settings.json"), |out| writeln!(out, "{text}"))
            });
        }
    }

    /// Notes a newly opened file, and copies the scene whenever it is at a step that is known to work.
    pub(super) fn keep_up_with(&mut self, session: &mut Session) {
        if let Some(path) = session
            .newly_opened
            .take()
            .and_then(|path| std::path::absolute(path).ok())
            .filter(|path| path.to_str().is_some())
        {
            self.remember(path);
        }
        if let (true, Some((lock, _))) = (session.has_new_step, &self.lock)
            && let Some(outcome) = session.finished()
        {
            let (scene, fingerprints, path) = (
                session.scene.clone(),
                outcome.fingerprints.clone(),
                lock.with_extension(file::EXTENSION),
            );
            session.has_new_step = false;
            self.later(move || file::save(&scene, &fingerprints, &path));
        }
    }

    /// The scene of the last window that ended without closing. It is offered only once, in case it caused the crash.
    pub(super) fn recover(&mut self) -> Option<crate::Result<Scene>> {
        let locks = std::fs::read_dir(self.folder.as_ref()?)
            .ok()?
            .flatten()
            .map(|entry| entry.path())
            .filter(|path| {
                path.extension()
                    .is_some_and(|extension| extension == "lock")
            });
        let abandoned =
            locks.filter(|lock| File::open(lock).is_ok_and(|file| file.try_lock().is_ok()));
        let copy = |lock: &PathBuf| lock.with_extension(file::EXTENSION);
        let (with_copy, without): (Vec<PathBuf>, Vec<PathBuf>) =
            abandoned.partition(|lock| copy(lock).exists());
        without
            .iter()
            .for_each(|lock| drop(std::fs::remove_file(lock)));
        let lock = with_copy.into_iter().max_by_key(|lock| {
            copy(lock)
                .metadata()
                .and_then(|metadata| metadata.modified())
                .ok()
        })?;
        std::fs::remove_file(&lock).ok();
        // It stays among the recent files, in case opening it fails or is cancelled.
        let kept = lock
            .with_file_name("recovered")
            .with_extension(file::EXTENSION);
        std::fs::rename(copy(&lock), &kept).ok()?;
        self.remember(kept.clone());
        match file::open(&kept) {
            Ok(Opened::Scene(scene)) => Some(Ok(*scene)),
            Ok(Opened::Input(_)) => None,
            Err(error) => Some(Err(error)),
        }
    }

    fn remember(&mut self, path: PathBuf) {
        self.settings.recent.retain(|other| *other != path);
        self.settings.recent.insert(0, path);
        self.settings.recent.truncate(MOST_RECENT);
        self.save_settings();
    }

    /// A clean end leaves nothing to recover.
    pub(super) fn close(&mut self) {
        if let Some((errands, writer)) = self.writer.take() {
            drop(errands);
            writer.join().ok();
        }
        if let Some((lock, file)) = self.lock.take() {
            drop(file);
            [lock.with_extension(file::EXTENSION), lock]
                .iter()
                .for_each(|path| drop(std::fs::remove_file(path)));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn settings_of_the_first_release_open_and_later_ones_survive() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("settings.json");
        std::fs::write(
            &path,
            r#"{"theme": "light", "recent": ["/data/scan.ply"], "later": 1}"#,
        )
        .unwrap();
        let mut store = Store::open(Some(folder.path().to_owned()));
        assert_eq!(
            (store.theme(), store.recent()),
            (Theme::Light, &[PathBuf::from("/data/scan.ply")][..])
        );
        store.set_theme(Theme::Dark);
        store.close();
        let stored: serde_json::Value =
            serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
        assert_eq!(
            stored,
            serde_json::json!({"theme": "dark", "recent": ["/data/scan.ply"], "later": 1})
        );
    }
}
