//! What outlives a run: the settings, and a copy of the open scene in case of a crash.

use super::session::Session;
use super::theme::Theme;
use crate::Result;
use crate::io::write_atomically;
use crate::scene::Scene;
use crate::scene::file::{self, Opened};
use serde::{Deserialize, Serialize};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Sender, channel};
use std::thread::JoinHandle;
use std::time::SystemTime;

const SETTINGS_FILE: &str = "settings.json";
const MOST_RECENT: usize = 10;

/// Stored by users, so fields are only ever added.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[serde(default)]
struct Settings {
    theme: Theme,
    recent: Vec<PathBuf>,
    #[serde(skip_serializing_if = "Option::is_none")]
    export_folder: Option<PathBuf>,
    /// What a later release stored, kept for it.
    #[serde(flatten)]
    unknown: serde_json::Map<String, serde_json::Value>,
}

fn read_settings(folder: &Path) -> Option<Settings> {
    let bytes = fs::read(folder.join(SETTINGS_FILE)).ok()?;
    serde_json::from_slice(&bytes).ok()
}

/// Without a folder to write to, it works for this run only.
pub(crate) struct Store {
    folder: Option<PathBuf>,
    settings: Settings,
    lock: Option<WindowLock>,
    /// `None` once the store is closed.
    writer: Option<WriterThread>,
}

impl Store {
    pub(crate) fn open(folder: Option<PathBuf>) -> Self {
        let folder = folder.filter(|folder| fs::create_dir_all(folder).is_ok());
        let lock = folder.as_deref().and_then(WindowLock::create);
        let settings = folder.as_deref().and_then(read_settings);
        Self {
            folder,
            settings: settings.unwrap_or_default(),
            lock,
            writer: Some(WriterThread::start()),
        }
    }

    pub(crate) fn theme(&self) -> Theme {
        self.settings.theme
    }

    pub(crate) fn recent(&self) -> &[PathBuf] {
        &self.settings.recent
    }

    pub(crate) fn set_theme(&mut self, theme: Theme) {
        self.settings.theme = theme;
        self.save_settings();
    }

    pub(crate) fn export_folder(&self) -> Option<&Path> {
        self.settings.export_folder.as_deref()
    }

    pub(crate) fn set_export_folder(&mut self, folder: Option<&Path>) {
        if let Some(folder) = folder
            && Some(folder) != self.export_folder()
            && folder.to_str().is_some()
        {
            self.settings.export_folder = Some(folder.to_owned());
            self.save_settings();
        }
    }

    /// Notes a newly opened file, and copies the scene whenever it is at a step that is known to
    /// work.
    pub(crate) fn keep_up_with(&mut self, session: &mut Session) {
        if let Some(path) = session.newly_opened.take()
            && let Ok(path) = std::path::absolute(path)
            && path.to_str().is_some()
        {
            self.add_recent(path);
        }
        if session.has_new_step
            && let Some(lock) = &self.lock
            && let Some(outcome) = session.finished()
        {
            let scene = session.scene.clone();
            let fingerprints = outcome.fingerprints.clone();
            let path = crash_copy(&lock.path);
            session.has_new_step = false;
            self.write_later(move || file::save(&scene, &fingerprints, &path));
        }
    }

    /// The scene of the last window that ended without closing. It is offered only once, in case
    /// it caused the crash.
    pub(crate) fn recover(&mut self) -> Option<Result<Scene>> {
        let mut with_copy = Vec::new();
        let entries = fs::read_dir(self.folder.as_ref()?).ok()?.flatten();
        let paths: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
        for lock in paths.into_iter().filter(|path| is_abandoned_lock(path)) {
            if crash_copy(&lock).exists() {
                with_copy.push(lock);
            } else {
                fs::remove_file(lock).ok();
            }
        }
        let lock = with_copy
            .into_iter()
            .max_by_key(|lock| modified(&crash_copy(lock)))?;
        fs::remove_file(&lock).ok();

        // It stays among the recent files, in case opening it fails or is cancelled.
        let recovered = lock
            .with_file_name("recovered")
            .with_extension(file::EXTENSION);
        fs::rename(crash_copy(&lock), &recovered).ok()?;
        self.add_recent(recovered.clone());
        match file::open(&recovered) {
            Ok(Opened::Scene(scene)) => Some(Ok(*scene)),
            Ok(Opened::Points(_)) => None,
            Err(error) => Some(Err(error)),
        }
    }

    /// A clean end leaves nothing to recover.
    pub(crate) fn close(&mut self) {
        if let Some(writer) = self.writer.take() {
            drop(writer.queue);
            writer.thread.join().ok();
        }
        if let Some(lock) = self.lock.take() {
            drop(lock.file);
            fs::remove_file(crash_copy(&lock.path)).ok();
            fs::remove_file(&lock.path).ok();
        }
    }

    fn add_recent(&mut self, path: PathBuf) {
        self.settings.recent.retain(|other| *other != path);
        self.settings.recent.insert(0, path);
        self.settings.recent.truncate(MOST_RECENT);
        self.save_settings();
    }

    fn save_settings(&self) {
        if let Some(folder) = &self.folder
            && let Ok(text) = serde_json::to_string_pretty(&self.settings)
        {
            let path = folder.join(SETTINGS_FILE);
            self.write_later(move || write_atomically(&path, |out| writeln!(out, "{text}")));
        }
    }

    fn write_later(&self, write: impl FnOnce() -> Result<()> + Send + 'static) {
        if let Some(writer) = &self.writer {
            writer.queue.send(Box::new(write)).ok();
        }
    }
}

type PendingWrite = Box<dyn FnOnce() -> Result<()> + Send>;

/// Does the writes in order, so that the window never waits for the disk.
struct WriterThread {
    queue: Sender<PendingWrite>,
    thread: JoinHandle<()>,
}

impl WriterThread {
    fn start() -> Self {
        let (queue, writes) = channel::<PendingWrite>();
        let thread = std::thread::spawn(move || {
            for write in writes {
                // A failure here loses nothing that the user made, so it is not worth an error.
                write().ok();
            }
        });
        Self { queue, thread }
    }
}

/// A locked file that tells other windows that this one is alive.
struct WindowLock {
    path: PathBuf,
    file: File,
}

impl WindowLock {
    fn create(folder: &Path) -> Option<Self> {
        let temporary = tempfile::Builder::new()
            .prefix("open-")
            .suffix(".lock")
            .tempfile_in(folder)
            .ok()?;
        let (file, path) = temporary.keep().ok()?;
        file.try_lock().ok()?;
        Some(Self { path, file })
    }
}

/// A window's copy of its scene lies beside its lock.
fn crash_copy(lock: &Path) -> PathBuf {
    lock.with_extension(file::EXTENSION)
}

/// Whether it is a lock file that no window holds.
fn is_abandoned_lock(path: &Path) -> bool {
    path.extension() == Some("lock".as_ref())
        && File::open(path).is_ok_and(|file| file.try_lock().is_ok())
}

fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata().ok()?.modified().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn settings_of_the_first_release_open_and_later_ones_survive() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("settings.json");
        let text = r#"{"theme": "light", "recent": ["/data/scan.ply"], "later": 1}"#;
        fs::write(&path, text).unwrap();

        let mut store = Store::open(Some(folder.path().to_owned()));
        assert_eq!(store.theme(), Theme::Light);
        assert_eq!(store.recent(), [PathBuf::from("/data/scan.ply")]);

        store.set_theme(Theme::Dark);
        store.close();
        let stored: serde_json::Value = serde_json::from_slice(&fs::read(path).unwrap()).unwrap();
        assert_eq!(
            stored,
            serde_json::json!({"theme": "dark", "recent": ["/data/scan.ply"], "later": 1})
        );
    }
}
