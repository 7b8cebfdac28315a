//! What the releases promised: their libraries, their commands and their scenes.
//!
//! A failure here means that somebody's program, script or saved work would break. Mend the code,
//! never these tests or their data. They allow any addition.

mod api;
#[path = "../common/desk.rs"]
mod desk;
mod options;
mod outputs;
mod scenes;

use desk::{Desk, in_repository};
use serde::de::DeserializeOwned;
use std::path::{Path, PathBuf};

/// The folders of what was recorded from each release; see `tests/data/README.md`.
const RELEASES: [&str; 2] = ["release-0.1", "release-669a6b8"];

/// The file or folder of this name in each release that has one.
fn all_recorded(name: &str) -> Vec<PathBuf> {
    let in_release = |release| in_repository("tests/data").join(release).join(name);
    let mut found = Vec::from(RELEASES.map(in_release));
    found.retain(|path| path.exists());
    found
}

fn recorded(name: &str) -> PathBuf {
    all_recorded(name).remove(0)
}

fn read_json<T: DeserializeOwned>(path: &Path) -> T {
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

/// A desk that holds the recorded scenes and their data.
fn desk_with_scenes() -> Desk {
    let desk = Desk::new();
    for folder in all_recorded("scenes") {
        for entry in std::fs::read_dir(folder).unwrap() {
            let entry = entry.unwrap();
            std::fs::copy(entry.path(), desk.folder().join(entry.file_name())).unwrap();
        }
    }
    desk
}
