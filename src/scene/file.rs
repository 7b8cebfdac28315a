//! Scenes on disk: versioned JSON, in a file of its own or inside a PNG figure.
//!
//! A change to the meaning or default of any field raises [`VERSION`] and adds a step to
//! [`from_text`] that rewrites older scenes; a step that needs the data leaves an [`Unsettled`]. A
//! new field whose default keeps the old behaviour needs neither.

use super::paths::{find_files, make_portable};
use super::{DrawAs, FileRef, PointSource, Scene, Unsettled, presets};
use crate::cloud::{Scaling, Shape};
use crate::error::{ensure, invalid};
use crate::graph::NeighbourSearch;
use crate::io::{self, Fingerprint, Join, ReadError, ReadOptions};
use crate::words::{listed, quoted};
use crate::{Error, ErrorKind, Progress, Result};
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use std::io::Read;
use std::path::{Path, PathBuf};

const VERSION: u64 = 6;
pub(crate) const EXTENSION: &str = "peikonal";
/// The keyword of the PNG text chunk.
pub(crate) const PNG_KEYWORD: &str = "peikonal scene";

#[derive(Serialize, Deserialize)]
struct Stored<S> {
    peikonal_scene: u64,
    scene: S,
    /// How the input was read, so that a better guess later changes nothing here.
    #[serde(default)]
    decided: ReadOptions,
}

/// The files that a scene was evaluated from, and what they held.
#[derive(Clone, Default)]
pub(crate) struct Fingerprints {
    pub(crate) files: Vec<(PathBuf, Fingerprint)>,
    /// What the input was taken to mean.
    pub(crate) decided: ReadOptions,
}

/// What a command's argument or a dropped path stands for.
pub(crate) enum Opened {
    /// Points, with nothing chosen yet.
    Points(PointSource),
    Scene(Box<Scene>),
}

/// Understands `shape:NAME`, `preset:NAME`, a scene, a figure that carries one, or a data file.
/// Data is not read yet.
pub(crate) fn open(target: &Path) -> Result<Opened> {
    let text = target.to_string_lossy();
    if let Some(name) = text.strip_prefix("shape:") {
        return Ok(Opened::Points(PointSource::shape(shape_named(name)?)));
    }
    if let Some(name) = text.strip_prefix("preset:") {
        return Ok(Opened::Scene(Box::new(presets::named(name)?)));
    }
    let start = first_bytes(target);
    let is_png = start.starts_with(b"\x89PNG");
    let is_scene = io::extension(target) == EXTENSION
        || memchr::memmem::find(&start, b"\"peikonal_scene\"").is_some();
    if !is_png && !is_scene {
        return Ok(Opened::Points(PointSource::File(FileRef::new(target))));
    }
    let scene =
        read_scene(target, is_png).map_err(|error| ReadError::from(error).in_file(target))?;
    Ok(Opened::Scene(Box::new(scene)))
}

fn shape_named(name: &str) -> Result<Shape> {
    match Shape::ALL.into_iter().find(|shape| shape.name() == name) {
        Some(shape) => Ok(shape),
        None => Err(invalid!(
            "there is no shape {}; use one of: {}",
            quoted(name),
            listed(Shape::ALL.map(Shape::name))
        )),
    }
}

/// Nothing for a pipe, which can be read only once. Any trouble is reported when the data is read.
fn first_bytes(path: &Path) -> Vec<u8> {
    const ENOUGH_TO_TELL: u64 = 256;
    let mut start = Vec::new();
    if path.is_file()
        && let Ok(file) = std::fs::File::open(path)
    {
        file.take(ENOUGH_TO_TELL).read_to_end(&mut start).ok();
    }
    start
}

fn read_scene(path: &Path, is_png: bool) -> Result<Scene> {
    let bytes = io::read_file(path, &Progress::new())?;
    let text = if is_png {
        text_in_png(&bytes)?
    } else {
        io::decode_text(&bytes)?
    };
    from_text(&text, path)
}

fn text_in_png(bytes: &[u8]) -> Result<String> {
    let reader = png::Decoder::new(std::io::Cursor::new(bytes))
        .read_info()
        .map_err(|error| invalid!("the picture is damaged ({error}); export it again"))?;
    let chunks = &reader.info().utf8_text;
    if let Some(chunk) = chunks.iter().find(|chunk| chunk.keyword == PNG_KEYWORD)
        && let Ok(text) = chunk.get_text()
    {
        return Ok(text);
    }
    Err(invalid!(
        "this picture carries no scene; open a figure that was exported with its scene, \
         or a folder of images"
    ))
}

fn from_text(text: &str, path: &Path) -> Result<Scene> {
    let unreadable = |error: serde_json::Error| {
        invalid!("is not a readable scene: {error}; fix that place, or save the scene again")
    };
    let envelope: Stored<IgnoredAny> = serde_json::from_str(text).map_err(unreadable)?;
    let version = envelope.peikonal_scene;
    ensure!(
        version <= VERSION,
        "is a scene of format {version}, and this peikonal reads up to {VERSION}; update peikonal"
    );
    let Stored::<Scene> {
        mut scene, decided, ..
    } = serde_json::from_str(text).map_err(unreadable)?;
    if version < 2 {
        scene.graph.lengths_by_neighbours = true;
        scene.display.up_by_proportions = true;
        scene.display.scale_bar = false;
        // Whoever sized the points wants to see them.
        if scene.display.point_size != 1.0 {
            scene.display.draw_as = DrawAs::Points;
        }
    }
    if version < 3 {
        scene.data.read.earlier_rules = true;
        scene.data.scaling = Scaling::None;
        scene.data.join = Join::Position;
        scene.classify.unlabelled = Some(Vec::new());
        scene.graph.without_bridges = true;
        scene.depth.coarse_to_fine = false;
    }
    if version < 4 {
        scene.data.neighbours = NeighbourSearch::Exact;
        for step in &mut scene.data.steps {
            if let Some(scoring) = step.scoring_mut() {
                scoring.neighbours = NeighbourSearch::Exact;
            }
        }
    }
    if version < 5 {
        scene.graph.keeps_plain_default = true;
        scene.data.renames_unit = scene.data.unit.is_some();
    }
    if version < 6 && matches!(scene.data.input, PointSource::File(_)) {
        scene.data.read.fill_empty_cells = Some(false);
        scene.data.read.categories = Some(Vec::new());
        scene.data.read.keep_withheld = Some(true);
    }
    if !scene.files().is_empty() {
        scene.unsettled = Some(Box::new(Unsettled { decided, version }));
    } else {
        scene.data.read.earlier_rules = false;
    }
    find_files(&mut scene, path)?;
    Ok(scene)
}

/// The text to store at `path`. With `private`, it holds no absolute path.
pub(crate) fn to_text(
    scene: &Scene,
    fingerprints: &Fingerprints,
    path: &Path,
    private: bool,
) -> Result<String> {
    let mut scene = scene.clone();
    for file in scene.files_mut() {
        let mut read = fingerprints.files.iter();
        if let Some((_, held)) = read.find(|(path, _)| *path == file.path) {
            file.fingerprint = Some(*held);
        }
        make_portable(file, path, private);
    }
    let stored = Stored {
        peikonal_scene: VERSION,
        scene,
        decided: fingerprints.decided.clone(),
    };
    serde_json::to_string_pretty(&stored).map_err(|error| {
        let problem = format!("the scene cannot be stored: {error}");
        Error::file_of_kind(ErrorKind::Unwritable, path, problem)
    })
}

pub(crate) fn save(scene: &Scene, fingerprints: &Fingerprints, path: &Path) -> Result<()> {
    refuse_to_overwrite_input(scene, path)?;
    let text = to_text(scene, fingerprints, path, false)?;
    io::write_atomically(path, |out| writeln!(out, "{text}"))
}

pub(crate) fn refuse_to_overwrite_input(scene: &Scene, path: &Path) -> Result<()> {
    let Ok(target) = path.canonicalize() else {
        return Ok(());
    };
    let is_target = |file: &FileRef| file.path.canonicalize().is_ok_and(|input| input == target);
    if scene.files().into_iter().any(is_target) {
        return Err(Error::file(
            path,
            "this is an input, and would be overwritten; choose another name",
        ));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_preset_survives_being_stored() {
        for preset in presets::ALL {
            let scene = (preset.scene)();
            let path = Path::new("any.peikonal");
            assert_eq!(
                from_text(
                    &to_text(&scene, &Fingerprints::default(), path, false).unwrap(),
                    path
                )
                .unwrap(),
                scene
            );
        }
    }

    #[test]
    fn a_newer_format_or_a_misspelt_field_is_refused() {
        let message = |text: &str| from_text(text, Path::new("a")).unwrap_err().to_string();
        assert!(
            message(r#"{"peikonal_scene": 99, "scene": {"new": 1}}"#).contains("update peikonal")
        );
        assert!(message("{\"peikonal_scene\": 1,\n\"scene\": {\"pp\": 1}}").contains("line 2"));
    }

    #[test]
    fn missing_data_is_told_from_a_damaged_scene() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("scene.peikonal");
        let mut scene = Scene::default();
        scene.data.input = PointSource::File(FileRef::new(folder.path().join("gone.csv")));
        save(&scene, &Fingerprints::default(), &path).unwrap();
        assert_eq!(open(&path).err().unwrap().kind(), ErrorKind::NotFound);
        std::fs::write(&path, "{").unwrap();
        assert_eq!(open(&path).err().unwrap().kind(), ErrorKind::BadFormat);
    }
}
