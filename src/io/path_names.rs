//! Matching two lists of names that may be paths, which other programs spell from other folders.

use super::number::without_text_mark;
use super::read_error::{ReadResult, bad_format};
use crate::cloud::Field;
use crate::words::{composed, quoted};
use std::collections::HashMap;

/// For each of one list, its place in the other.
pub(super) type Pairing = Vec<Option<usize>>;

/// The places of the names that fit something. A second one is a tie.
#[derive(Clone, Copy)]
struct Fits {
    first: usize,
    second: Option<usize>,
}

impl Fits {
    fn only(first: usize) -> Self {
        Self {
            first,
            second: None,
        }
    }

    fn the_one(self, name: &str, among: &[String]) -> ReadResult<usize> {
        let Some(second) = self.second else {
            return Ok(self.first);
        };
        Err(bad_format!(
            "{} could be {} or {}; name each row once, by its path within the folder",
            quoted(name),
            quoted(&among[self.first]),
            quoted(&among[second])
        ))
    }
}

/// A list of paths, by all that they may be called.
#[derive(Default)]
struct Index<'a> {
    wholes: HashMap<&'a str, Fits>,
    ends: HashMap<&'a str, Fits>,
}

impl<'a> Index<'a> {
    fn of(paths: &'a [String]) -> Self {
        let mut index = Self::default();
        for (place, path) in paths.iter().enumerate() {
            let note = |known: &mut HashMap<&'a str, Fits>, name: &'a str| {
                let entry = known
                    .entry(name)
                    .and_modify(|fits| fits.second = Some(place));
                entry.or_insert(Fits::only(place));
            };
            for spelling in [path.as_str()].into_iter().chain(without_extension(path)) {
                note(&mut index.wholes, spelling);
                ends_of(spelling).for_each(|end| note(&mut index.ends, end));
            }
        }
        index
    }

    /// What fits `path` best, and in how many parts. Being equal counts as one more.
    fn find(&self, path: &str) -> Option<(Fits, usize)> {
        let parts = |end: &str| ends_of(end).count();
        if let Some(&fits) = self.wholes.get(path) {
            return Some((fits, parts(path) + 1));
        }
        if let Some(&fits) = self.ends.get(path) {
            return Some((fits, parts(path)));
        }
        ends_of(path).find_map(|end| Some((*self.wholes.get(end)?, parts(end))))
    }
}

/// Two names match if one is the end of the other, from a folder on; `other` may lack the extension. So
/// `cat/7.jpg` matches `D:\pets\cat\7.jpg`, `7.jpg` and `7`, but not `dog/7.jpg`. The longest match wins,
/// and a tie is an error.
pub(super) fn pair_by_path(own: &Field, other: &Field) -> ReadResult<Pairing> {
    let (own_paths, other_paths) = (paths(own), paths(other));
    let index = Index::of(&own_paths);
    let mut best: Vec<Option<(Fits, usize)>> = vec![None; own.len()];
    for (row, path) in other_paths.iter().enumerate() {
        let Some((fits, parts)) = index.find(path).filter(|_| !path.is_empty()) else {
            continue;
        };
        match &mut best[fits.the_one(path, &own_paths)?] {
            Some((_, most)) if *most > parts => {}
            Some((rows, most)) if *most == parts => rows.second = Some(row),
            slot => *slot = Some((Fits::only(row), parts)),
        }
    }
    let partner = |(path, found): (&String, Option<(Fits, usize)>)| {
        found
            .map(|(rows, _)| rows.the_one(path, &other_paths))
            .transpose()
    };
    own_paths.iter().zip(best).map(partner).collect()
}

fn paths(names: &Field) -> Vec<String> {
    let path = |row: usize| composed(without_text_mark(&names.as_written(row))).replace('\\', "/");
    (0..names.len()).map(path).collect()
}

/// The whole first, and then with one folder fewer each time.
fn ends_of(path: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(path), |end| Some(end.split_once('/')?.1))
}

fn without_extension(path: &str) -> Option<&str> {
    let (stem, extension) = path.rsplit_once('.')?;
    let is_a_pictures = ["png", "jpg", "jpeg"].contains(&extension.to_lowercase().as_str());
    is_a_pictures.then_some(stem)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn paired(own: &str, other: &str) -> ReadResult<Pairing> {
        let [own, other] = [own, other].map(|names| Field::of_names("file", names.split(' ')));
        pair_by_path(&own, &other)
    }

    #[test]
    fn a_path_is_found_from_any_folder_and_without_its_extension() {
        for other in [
            "cat/7.jpg",
            "./cat/7.jpg",
            r"D:\pets\cat\7.jpg",
            "7.jpg",
            "cat/7",
            "7",
        ] {
            let found = paired("dog/8.jpg cat/7.jpg", other).unwrap();
            assert_eq!(found, [None, Some(0)], "{other}");
        }
        for other in ["dog/7.jpg", "bobcat/7.jpg", "17.jpg", "7.png"] {
            assert_eq!(paired("cat/7.jpg", other).unwrap(), [None], "{other}");
        }
    }

    #[test]
    fn the_longest_match_wins_and_a_tie_is_refused() {
        let own = "7.jpg cat/7.jpg";
        for other in ["cat/7.jpg 7.jpg", "/pets/cat/7.jpg /pets/7.jpg"] {
            assert_eq!(paired(own, other).unwrap(), [Some(1), Some(0)], "{other}");
        }
        let among_others = paired("7.jpg", "cat/7.jpg dog/7.jpg 7.jpg");
        assert!(among_others.is_ok_and(|found| found == [Some(2)]));
        assert!(paired("cat/7.jpg dog/7.jpg", "7.jpg").is_err());
        assert!(paired("7.jpg", "cat/7.jpg dog/7.jpg").is_err());
        assert!(paired("7.jpg 7.png", "7").is_err());
    }
}
