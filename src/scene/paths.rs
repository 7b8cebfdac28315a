//! How a stored scene names its files, so that they are found after a move.

use super::{FileRef, Scene};
use crate::{Error, ErrorKind, Result};
use std::path::{Component, MAIN_SEPARATOR, Path, PathBuf};

/// Looks for each file relative to the scene, then where it was, then beside the scene.
pub(super) fn find_files(scene: &mut Scene, scene_path: &Path) -> Result<()> {
    let folder = folder_of(scene_path);
    for file in scene.files_mut() {
        let mut places = vec![folder.join(&file.path)];
        places.extend(file.was_at.take());
        places.push(folder.join(file.name()));
        let Some(found) = places.into_iter().find(|place| place.exists()) else {
            let problem = format!(
                "its data file {} is missing; put it back, or beside the scene",
                file.path.display()
            );
            return Err(Error::file_of_kind(
                ErrorKind::NotFound,
                scene_path,
                problem,
            ));
        };
        file.path = found;
    }
    Ok(())
}

/// Names the file relative to the scene. With `private`, nothing tells its absolute path.
pub(super) fn make_portable(file: &mut FileRef, scene_path: &Path, private: bool) {
    let folder = folder_of(scene_path);
    let absolute = folder_of(&file.path).join(file.name());
    // A way that climbs to the root would spell out the whole absolute path.
    let is_on_its_drive = absolute.components().next() == folder.components().next();
    let may_be_told = is_on_its_drive && (!private || share_a_folder(&absolute, &folder));
    file.path = match pathdiff::diff_paths(&absolute, &folder) {
        // Forward slashes are understood everywhere.
        Some(way) if way.is_relative() && may_be_told => {
            way.to_string_lossy().replace(MAIN_SEPARATOR, "/").into()
        }
        _ => file.name().into(),
    };
    file.was_at = (!private).then_some(absolute);
}

/// One below the root, which on Windows is a drive and a backslash.
fn share_a_folder(a: &Path, b: &Path) -> bool {
    let pairs = a.components().zip(b.components());
    let mut shared = pairs.take_while(|(a, b)| a == b);
    shared.any(|(part, _)| matches!(part, Component::Normal(_)))
}

fn folder_of(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().unwrap_or(&path);
    folder.canonicalize().unwrap_or_else(|_| folder.to_owned())
}
