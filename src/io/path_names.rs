//! Matching two lists of names that may be paths, which other programs spell from other folders.

use super::number::without_text_mark;
use super::read_error::{ReadResult, bad_format, ensure_format};
use crate::cloud::Field;
use crate::words::{composed, quoted};
use std::collections::{BTreeMap, HashMap, HashSet};

/// For each of one list, its place in the other.
pub(super) type Pairing = Vec<Option<usize>>;

/// The folders that one list's paths have before the other's: our own, and the other's. One is empty.
type Starts<'a> = [&'a str; 2];

/// The lists may start from different folders, and `other` may lack all folders or all extensions. That is
/// decided once for the whole list, since cameras give the same names in every folder.
pub(super) fn pair_by_path(own: &Field, other: &Field) -> ReadResult<Pairing> {
    let (own_paths, other_paths) = (paths(own), paths(other));
    let has_folders = other_paths.iter().any(|path| path.contains('/'));
    let has_extensions = other_paths
        .iter()
        .any(|path| without_extension(path) != path);
    let own_keys = Vec::from_iter(own_paths.iter().map(|path| {
        let path = if has_extensions {
            path
        } else {
            without_extension(path)
        };
        ends_of(path)
            .last()
            .filter(|_| !has_folders)
            .unwrap_or(path)
    }));
    let other_keys = Vec::from_iter(other_paths.iter().map(String::as_str));
    let [own_start, other_start] = commonest_starts(&own_keys, &other_keys)?;

    let mut points: HashMap<&str, Vec<usize>> = HashMap::new();
    for (point, key) in own_keys.iter().enumerate() {
        if let Some(rest) = key.strip_prefix(own_start).filter(|rest| !rest.is_empty()) {
            points.entry(rest).or_default().push(point);
        }
    }
    let mut pairing = vec![None; own_keys.len()];
    for (row, key) in other_keys.iter().enumerate() {
        let Some(found) = key
            .strip_prefix(other_start)
            .and_then(|rest| points.get(rest))
        else {
            continue;
        };
        if let [first, second, ..] = found[..] {
            return Err(bad_format!(
                "{} could be {} or {}; name each row by its whole path within the folder",
                quoted(key),
                quoted(&own_paths[first]),
                quoted(&own_paths[second])
            ));
        }
        ensure_format!(
            pairing[found[0]].replace(row).is_none(),
            "{} has two rows; keep one",
            quoted(key)
        );
    }
    Ok(pairing)
}

/// Those under which the most paths agree.
fn commonest_starts<'a>(own: &[&'a str], other: &[&'a str]) -> ReadResult<Starts<'a>> {
    let mut votes: BTreeMap<Starts<'a>, usize> = BTreeMap::new();
    for (side, [longer, shorter]) in [[own, other], [other, own]].into_iter().enumerate() {
        let known: HashSet<&str> = shorter.iter().copied().collect();
        for path in longer {
            // Equal paths are counted from the first side alone.
            for end in ends_of(path).skip(side).filter(|end| known.contains(end)) {
                let mut starts = ["", ""];
                starts[side] = &path[..path.len() - end.len()];
                *votes.entry(starts).or_default() += 1;
            }
        }
    }
    let most = votes.values().copied().max();
    votes.retain(|_, &mut count| Some(count) == most);
    let mut best = votes.into_keys();
    match (best.next().unwrap_or_default(), best.next()) {
        (starts, None) => Ok(starts),
        (first, Some(second)) => {
            let [first, second] =
                [first, second].map(|starts| quoted(&format!("{}…", starts.concat())));
            Err(bad_format!(
                "its names fit as well by the paths {first} as by {second}; \
                 open the folder that the features were made from"
            ))
        }
    }
}

fn paths(names: &Field) -> Vec<String> {
    let path = |row: usize| composed(without_text_mark(&names.as_written(row))).replace('\\', "/");
    (0..names.len()).map(path).collect()
}

/// The whole first, and then with one folder fewer each time.
fn ends_of(path: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(path), |end| Some(end.split_once('/')?.1))
}

fn without_extension(path: &str) -> &str {
    let is_a_pictures =
        |extension: &str| ["png", "jpg", "jpeg"].contains(&&*extension.to_lowercase());
    match path.rsplit_once('.') {
        Some((stem, extension)) if is_a_pictures(extension) => stem,
        _ => path,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn paired(own: &str, other: &str) -> Option<Pairing> {
        let [own, other] = [own, other].map(|names| Field::of_names("file", names.split(' ')));
        pair_by_path(&own, &other).ok()
    }

    #[test]
    fn a_path_is_found_from_any_folder_and_without_its_extension() {
        let own = "pets/dog/8.jpg pets/cat/7.jpg";
        for other in
            r"pets/cat/7.jpg ./pets/cat/7.jpg D:\pets\cat\7.jpg cat/7.jpg 7.jpg cat/7 7".split(' ')
        {
            assert_eq!(paired(own, other).unwrap(), [None, Some(0)], "{other}");
        }
        for other in ["dog/7.jpg", "bobcat/7.jpg", "17.jpg", "7.png"] {
            assert_eq!(paired(own, other).unwrap(), [None, None], "{other}");
        }
        let converted = "7.jpg 7.jpg.png";
        assert_eq!(paired(converted, converted).unwrap(), [Some(0), Some(1)]);
    }

    #[test]
    fn a_name_that_comes_again_in_another_folder_is_not_taken() {
        let subfolder = paired("1.jpg 2.jpg", "1.jpg trip/1.jpg trip/2.jpg");
        assert_eq!(subfolder.unwrap(), [Some(1), Some(2)]);
        let deleted = paired(
            "trip/1.jpg trip/2.jpg trip/3.jpg",
            "1.jpg trip/2.jpg trip/3.jpg",
        );
        assert_eq!(deleted.unwrap(), [None, Some(1), Some(2)]);
        let from_the_root = paired("7.jpg cat/7.jpg", "/pets/cat/7.jpg /pets/7.jpg");
        assert_eq!(from_the_root.unwrap(), [Some(1), Some(0)]);
    }

    #[test]
    fn what_fits_in_two_ways_is_refused() {
        assert_eq!(paired("cat/7.jpg dog/7.jpg", "7.jpg"), None);
        assert_eq!(paired("7.jpg", "cat/7.jpg dog/7.jpg"), None);
        assert_eq!(paired("7.jpg 7.png", "7"), None);
        assert_eq!(paired("7.jpg", "7.jpg 7.jpg"), None);
    }
}
