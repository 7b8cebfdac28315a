//! What release 0.1 promised: its library, its commands and its scenes.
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
use std::path::PathBuf;

/// A file that was recorded from the release; see `tests/data/README.md`.
fn recorded(name: &str) -> PathBuf {
    in_repository("tests/data/release-0.1").join(name)
}

fn recorded_json<T: DeserializeOwned>(name: &str) -> T {
    serde_json::from_slice(&std::fs::read(recorded(name)).unwrap()).unwrap()
}

/// A desk that holds the recorded scenes and their data.
fn desk_with_scenes() -> Desk {
    let desk = Desk::new();
    for entry in std::fs::read_dir(recorded("scenes")).unwrap() {
        let entry = entry.unwrap();
        std::fs::copy(entry.path(), desk.folder().join(entry.file_name())).unwrap();
    }
    desk
}
