//! Scenes on disk: versioned JSON, in a file of its own or inside a PNG figure.
//!
//! A change to the meaning or default of any field raises [`VERSION`] and adds a step to [`from_text`]
//! that rewrites older JSON. A new field whose default keeps the old behaviour needs neither.

use super::{Connect, FileRef, Given, Input, LabelSource, Scene, presets};
use crate::cloud::Shape;
use crate::error::{ensure, invalid};
use crate::io::{self, Fingerprint};
use crate::words::{listed, quoted};
use crate::{Error, Progress, Result};
use serde::{Deserialize, Serialize};
use std::io::Read;
use std::path::{Path, PathBuf};

const VERSION: u64 = 1;
pub(crate) const EXTENSION: &str = "peikonal";
/// The keyword of the PNG text chunk.
pub(crate) const PNG_KEYWORD: &str = "peikonal scene";

#[derive(Serialize, Deserialize)]
struct Stored<S> {
    peikonal_scene: u64,
    scene: S,
}

/// The files that a scene was evaluated from, and what they held.
pub(crate) type Fingerprints = Vec<(PathBuf, Fingerprint)>;

impl Scene {
    fn files_mut(&mut self) -> Vec<&mut FileRef> {
        let mut files = Vec::new();
        if let Input::File(file) = &mut self.data.input {
            files.push(file);
        }
        if let Connect::Edges(file) = &mut self.graph.connect {
            files.push(file);
        }
        if let LabelSource::File(file) = &mut self.data.truth {
            files.push(file);
        }
        if let Given::From(LabelSource::File(file)) = &mut self.classify.given {
            files.push(file);
        }
        files
    }

    /// Whether writing to `path` would replace a file that this scene reads.
    pub(crate) fn reads(&self, path: &Path) -> bool {
        let Ok(path) = path.canonicalize() else {
            return false;
        };
        self.clone()
            .files_mut()
            .iter()
            .any(|file| file.path.canonicalize().is_ok_and(|input| input == path))
    }
}

/// What a command's argument or a dropped path stands for.
pub(crate) enum Opened {
    /// Points, with nothing chosen yet.
    Input(Input),
    Scene(Box<Scene>),
}

/// Understands `shape:NAME`, `preset:NAME`, a scene, a figure that carries one, or a data file. Data is not read yet.
pub(crate) fn open(target: &Path) -> Result<Opened> {
    let text = target.to_string_lossy();
    if let Some(name) = text.strip_prefix("shape:") {
        let unknown = || {
            invalid!(
                "there is no shape {}; use one of: {}",
                quoted(name),
                listed(Shape::ALL.map(Shape::name))
            )
        };
        return Shape::ALL
            .into_iter()
            .find(|shape| shape.name() == name)
            .map(|shape| Opened::Input(Input::shape(shape)))
            .ok_or_else(unknown);
    }
    if let Some(name) = text.strip_prefix("preset:") {
        return presets::named(name).map(|scene| Opened::Scene(Box::new(scene)));
    }
    let mut start = Vec::new();
    // A pipe can be read only once, and any trouble is reported when the data is read.
    if let Some(file) = target
        .is_file()
        .then(|| std::fs::File::open(target).ok())
        .flatten()
    {
        file.take(256).read_to_end(&mut start).ok();
    }
    let is_png = start.starts_with(b"\x89PNG");
    if !is_png
        && io::extension(target) != EXTENSION
        && memchr::memmem::find(&start, b"\"peikonal_scene\"").is_none()
    {
        return Ok(Opened::Input(Input::File(FileRef::new(target))));
    }
    let bytes = io::read_file(target, &Progress::new())?;
    let text = if is_png {
        text_in_png(&bytes)
    } else {
        io::decode_text(&bytes)
    };
    text.and_then(|text| from_text(&text, target))
        .map(|scene| Opened::Scene(Box::new(scene)))
        .map_err(|error| error.in_file(target))
}

fn text_in_png(bytes: &[u8]) -> Result<String> {
    let reader = png::Decoder::new(std::io::Cursor::new(bytes))
        .read_info()
        .map_err(|error| invalid!("the picture is damaged ({error}); export it again"))?;
    let chunk = reader
        .info()
        .utf8_text
        .iter()
        .find(|chunk| chunk.keyword == PNG_KEYWORD)
        .and_then(|chunk| chunk.get_text().ok());
    chunk.ok_or_else(|| {
        invalid!("this picture carries no scene; open a figure that was exported with its scene, or a folder of images")
    })
}

fn folder_of(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().unwrap_or(&path);
    folder.canonicalize().unwrap_or_else(|_| folder.to_owned())
}

fn from_text(text: &str, path: &Path) -> Result<Scene> {
    let unreadable = |error: serde_json::Error| {
        invalid!("is not a readable scene: {error}; fix that place, or save the scene again")
    };
    let version = serde_json::from_str::<Stored<serde::de::IgnoredAny>>(text)
        .map_err(unreadable)?
        .peikonal_scene;
    ensure!(
        version <= VERSION,
        "is a scene of format {version}, and this peikonal reads up to {VERSION}; update peikonal"
    );
    let mut scene = serde_json::from_str::<Stored<Scene>>(text)
        .map_err(unreadable)?
        .scene;
    let folder = folder_of(path);
    for file in scene.files_mut() {
        let places = [
            Some(folder.join(&file.path)),
            file.was_at.take(),
            Some(folder.join(file.name())),
        ];
        let found = places.into_iter().flatten().find(|place| place.exists());
        file.path = found.ok_or_else(|| {
            invalid!(
                "its data file {} is missing; put it back, or beside the scene",
                file.path.display()
            )
        })?;
    }
    Ok(scene)
}

/// The text to store at `path`. With `private`, it holds no absolute path.
pub(crate) fn to_text(
    scene: &Scene,
    fingerprints: &Fingerprints,
    path: &Path,
    private: bool,
) -> Result<String> {
    let (mut scene, folder) = (scene.clone(), folder_of(path));
    for file in scene.files_mut() {
        file.fingerprint = fingerprints
            .iter()
            .find(|known| known.0 == file.path)
            .map(|known| known.1)
            .or(file.fingerprint);
        let absolute = folder_of(&file.path).join(file.name());
        // A way that climbs to the root would spell out the whole absolute path.
        let shares_a_folder = absolute
            .components()
            .zip(folder.components())
            .take_while(|pair| pair.0 == pair.1)
            .count()
            > 1;
        let relative = pathdiff::diff_paths(&absolute, &folder)
            .filter(|relative| relative.is_relative() && (shares_a_folder || !private));
        // Forward slashes are understood everywhere.
        file.path = relative
            .map_or_else(
                || file.name(),
                |relative| {
                    relative
                        .to_string_lossy()
                        .replace(std::path::MAIN_SEPARATOR, "/")
                },
            )
            .into();
        file.was_at = (!private).then_some(absolute);
    }
    serde_json::to_string_pretty(&Stored {
        peikonal_scene: VERSION,
        scene,
    })
    .map_err(|error| Error::file(path, format!("the scene cannot be stored: {error}")))
}

pub(crate) fn save(scene: &Scene, fingerprints: &Fingerprints, path: &Path) -> Result<()> {
    refuse_to_overwrite_input(scene, path)?;
    let text = to_text(scene, fingerprints, path, false)?;
    io::write_atomically(path, |out| writeln!(out, "{text}"))
}

pub(crate) fn refuse_to_overwrite_input(scene: &Scene, path: &Path) -> Result<()> {
    if scene.reads(path) {
        Err(Error::file(
            path,
            "this is an input, and would be overwritten; choose another name",
        ))
    } else {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_preset_survives_being_stored() {
        for preset in presets::ALL {
            let (scene, path) = ((preset.scene)(), Path::new("any.peikonal"));
            assert_eq!(
                from_text(&to_text(&scene, &Vec::new(), path, false).unwrap(), path).unwrap(),
                scene
            );
        }
    }

    #[test]
    fn a_newer_format_or_a_misspelt_field_is_refused() {
        let message = |text: &str| from_text(text, Path::new("a")).unwrap_err().to_string();
        assert!(
            message(r#"{"peikonal_scene": 2, "scene": {"new": 1}}"#).contains("update peikonal")
        );
        assert!(message("{\"peikonal_scene\": 1,\n\"scene\": {\"pp\": 1}}").contains("line 2"));
    }
}
