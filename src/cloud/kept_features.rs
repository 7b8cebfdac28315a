//! Trained features on disk, so that nothing is trained twice.
//!
//! An entry is the number of columns, the values row by row, and a CRC-32 of both, all
//! little-endian. Any trouble with the folder or an entry only means that the features are computed.

use super::points::Cloud;
use crate::{Progress, Result};
use ndarray::Array2;
use rayon::prelude::*;
use siphasher::sip128::{Hasher128, SipHasher13};
use std::fs::{self, File};
use std::hash::Hasher;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// Of all entries together. Those used longest ago make room.
const MOST_BYTES: u64 = 1 << 30;
/// Names the folder; `none` keeps nothing.
const FOLDER_VARIABLE: &str = "PEIKONAL_CACHE";
/// The user may name a folder with other files in it, and only these are ever removed.
const EXTENSION: &str = "peikonal-features";
const VALUES_HASHED_AT_ONCE: usize = 1 << 18;

pub(super) struct KeptFeatures {
    folder: PathBuf,
    most_bytes: u64,
}

impl KeptFeatures {
    pub(super) fn usual() -> Option<Self> {
        let folder = match std::env::var_os(FOLDER_VARIABLE) {
            Some(name) if name == "none" => return None,
            Some(name) if !name.is_empty() => name.into(),
            _ => dirs::cache_dir()?.join("peikonal"),
        };
        Some(Self {
            folder,
            most_bytes: MOST_BYTES,
        })
    }

    /// `settings` must tell apart all that `compute` depends on, besides the cloud.
    pub(super) fn get(
        &self,
        cloud: &Cloud,
        settings: &str,
        progress: &Progress,
        compute: impl FnOnce() -> Result<Array2<f64>>,
    ) -> Result<Array2<f64>> {
        let key = key(cloud, settings, progress)?;
        let path = self.folder.join(format!("{key:032x}.{EXTENSION}"));
        if let Some(features) = read(&path, cloud.len()) {
            mark_as_used(&path).ok();
            return Ok(features);
        }
        let features = compute()?;
        self.write(&path, &features).ok();
        Ok(features)
    }

    fn write(&self, path: &Path, features: &Array2<f64>) -> io::Result<()> {
        let mut bytes = (features.ncols() as u64).to_le_bytes().to_vec();
        bytes.extend(features.iter().flat_map(|value| value.to_le_bytes()));
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        let Some(room_for_others) = self.most_bytes.checked_sub(bytes.len() as u64) else {
            return Ok(());
        };
        fs::create_dir_all(&self.folder)?;
        self.trim_to(room_for_others)?;
        // With our extension, one that a crash leaves behind is trimmed in its turn.
        let mut temporary = tempfile::Builder::new()
            .suffix(&format!(".{EXTENSION}"))
            .tempfile_in(&self.folder)?;
        temporary.write_all(&bytes)?;
        temporary.persist(path)?;
        Ok(())
    }

    fn trim_to(&self, most_bytes: u64) -> io::Result<()> {
        let mut entries = Vec::new();
        for entry in fs::read_dir(&self.folder)?.flatten() {
            let path = entry.path();
            if path.extension() == Some(EXTENSION.as_ref())
                && let Ok(facts) = entry.metadata()
            {
                entries.push((facts.modified()?, facts.len(), path));
            }
        }
        entries.sort();
        let mut total = 0;
        for (_, bytes, path) in entries.into_iter().rev() {
            total += bytes;
            if total > most_bytes {
                fs::remove_file(path).ok();
            }
        }
        Ok(())
    }
}

fn key(cloud: &Cloud, settings: &str, progress: &Progress) -> Result<u128> {
    let points = cloud.points.as_standard_layout();
    let values = points.as_slice().unwrap_or_default();
    progress.begin("Looking for trained features", values.len())?;
    let parts = values.par_chunks(VALUES_HASHED_AT_ONCE).map(|values| {
        let mut hasher = SipHasher13::new();
        for value in values {
            hasher.write_u64(value.to_bits());
        }
        progress.advance(values.len())?;
        Ok(hasher.finish128().as_u128())
    });
    let parts: Vec<u128> = parts.collect::<Result<_>>()?;
    let image = cloud
        .image
        .map(|shape| [shape.width, shape.height, shape.channels]);
    let whole = format!("{settings} {:?} {image:?} {parts:?}", points.shape());
    Ok(SipHasher13::new().hash(whole.as_bytes()).as_u128())
}

fn read(path: &Path, rows: usize) -> Option<Array2<f64>> {
    let bytes = fs::read(path).ok()?;
    let (body, checksum) = bytes.split_last_chunk()?;
    if crc32fast::hash(body) != u32::from_le_bytes(*checksum) {
        return None;
    }
    let (columns, values) = body.split_first_chunk()?;
    let columns = usize::try_from(u64::from_le_bytes(*columns)).ok()?;
    let (values, _) = values.as_chunks();
    let values = values.iter().map(|&bytes| f64::from_le_bytes(bytes));
    Array2::from_shape_vec((rows, columns), values.collect()).ok()
}

fn mark_as_used(path: &Path) -> io::Result<()> {
    File::options()
        .write(true)
        .open(path)?
        .set_modified(SystemTime::now())
}

#[cfg(test)]
mod tests {
    use super::*;
    use ndarray::array;
    use std::time::Duration;

    /// Whether features had to be computed for a cloud of this one value.
    fn computes(kept: &KeptFeatures, value: f64, settings: &str) -> bool {
        let mut has_computed = false;
        let cloud = Cloud::new(array![[value]]).unwrap();
        let features = kept.get(&cloud, settings, &Progress::new(), || {
            has_computed = true;
            Ok(array![[value, 2.0]])
        });
        assert_eq!(features.unwrap(), array![[value, 2.0]]);
        has_computed
    }

    fn files(folder: &Path) -> Vec<PathBuf> {
        fs::read_dir(folder)
            .unwrap()
            .map(|entry| entry.unwrap().path())
            .collect()
    }

    #[test]
    fn only_what_is_new_or_damaged_is_computed() {
        let folder = tempfile::tempdir().unwrap();
        let kept = KeptFeatures {
            folder: folder.path().join("new"),
            most_bytes: 1000,
        };
        assert!(computes(&kept, 1.0, "a") && !computes(&kept, 1.0, "a"));
        let entry = &files(&kept.folder)[0];
        let whole = fs::read(entry).unwrap();
        for place in 0..whole.len() {
            let mut flipped = whole.clone();
            flipped[place] ^= 1;
            for damaged in [&flipped, &whole[..place]] {
                fs::write(entry, damaged).unwrap();
                assert!(computes(&kept, 1.0, "a") && !computes(&kept, 1.0, "a"));
            }
        }
        assert!(computes(&kept, 1.5, "a") && computes(&kept, 1.0, "b"));

        let unwritable = KeptFeatures {
            folder: entry.clone(),
            ..kept
        };
        assert!(computes(&unwritable, 1.0, "a"));
    }

    #[test]
    fn the_entry_used_longest_ago_makes_room_and_other_files_stay() {
        const ENTRY_BYTES: u64 = 28;
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("thesis.tex"), [b'x'; 500]).unwrap();
        let kept = KeptFeatures {
            folder: folder.path().to_owned(),
            most_bytes: 2 * ENTRY_BYTES,
        };
        for value in [1.0, 2.0, 1.0, 3.0] {
            // Ages all files alike, since a file system's clock can be coarse.
            for path in files(folder.path()) {
                let file = File::options().write(true).open(path).unwrap();
                let time = file.metadata().unwrap().modified().unwrap();
                file.set_modified(time - Duration::from_secs(60)).unwrap();
            }
            computes(&kept, value, "");
        }
        assert_eq!(files(folder.path()).len(), 3);
        assert!(!computes(&kept, 1.0, "") && !computes(&kept, 3.0, "") && computes(&kept, 2.0, ""));
    }
}
