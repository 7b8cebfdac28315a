//! The sizes past which input is refused, before anything is allocated for it.

use crate::words::count;
use crate::{Error, Result};
use std::path::Path;

pub(crate) const POINTS: usize = 200_000_000;
pub(crate) const COLUMNS: usize = 100_000;
pub(crate) const LINE_BYTES: usize = 16 << 20;
pub(crate) const EDGES: usize = 1_000_000_000;
pub(crate) const UNPACKED_BYTES: u64 = 16 << 30;
pub(crate) const ADDED_EDGES: usize = 10_000_000;

/// Work that needs less than this goes ahead without asking the system what is free.
const BYTES_THAT_ALWAYS_FIT: f64 = 256e6;
const BYTES_PER_GB: f64 = 1e9;

/// Refuses `amount` of `what` when it is past `limit`.
pub(crate) fn at_most(amount: u64, limit: usize, what: &str) -> Result<usize> {
    if amount > limit as u64 {
        let amount = count(amount);
        let limit = count(limit);
        return Err(Error::TooLarge(format!(
            "{amount} {what} are more than the limit of {limit}; use fewer"
        )));
    }
    Ok(amount as usize)
}

/// Refuses work that needs more memory than is free.
/// `what` names the work and `remedy` the way out.
pub(crate) fn fit_in_memory(bytes: f64, what: &str, remedy: &str) -> Result<()> {
    if bytes < BYTES_THAT_ALWAYS_FIT {
        return Ok(());
    }
    fit_in(free_bytes(), bytes, "memory", what, remedy)
}

/// Refuses work that needs more room than is free where `folder` lies.
pub(crate) fn fit_on_disk(bytes: f64, folder: &Path, what: &str, remedy: &str) -> Result<()> {
    let free = fs4::available_space(folder).ok().map(|free| free as f64);
    fit_in(free, bytes, "disk space", what, remedy)
}

fn fit_in(free: Option<f64>, bytes: f64, room: &str, what: &str, remedy: &str) -> Result<()> {
    let Some(free) = free.filter(|&free| bytes > free) else {
        return Ok(());
    };
    let [needed, free] = [bytes, free].map(|bytes| bytes / BYTES_PER_GB);
    Err(Error::TooLarge(format!(
        "{what} needs about {needed:.1} GB of {room} and {free:.1} GB is free; {remedy}"
    )))
}

/// The free memory, within a container's limit. `None` where the platform does not tell.
fn free_bytes() -> Option<f64> {
    let mut system = sysinfo::System::new();
    system.refresh_memory();
    let mut free = system.available_memory();
    let groups = std::fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    if let Some(room) = room_in_control_groups(&groups, Path::new("/sys/fs/cgroup")) {
        free = free.min(room.max(1));
    }
    (free > 0).then_some(free as f64)
}

/// The least that any of Linux's control groups above this process has left. `groups` lists the
/// process's own. sysinfo looks at the top one alone, which has no limit under systemd or Slurm.
fn room_in_control_groups(groups: &str, root: &Path) -> Option<u64> {
    let mut rooms = Vec::new();
    for line in groups.lines() {
        let (root, limit_file, used_key, path) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", path] => (root.to_owned(), "memory.max", "anon ", path),
            [_, "memory", path] => (
                root.join("memory"),
                "memory.limit_in_bytes",
                "total_rss ",
                path,
            ),
            _ => continue,
        };
        for group in Path::new(path.trim_start_matches('/')).ancestors() {
            let read = |name: &str| {
                std::fs::read_to_string(root.join(group).join(name)).unwrap_or_default()
            };
            let Ok(limit) = read(limit_file).trim().parse::<u64>() else {
                continue;
            };
            // Cached files are not counted, since the system gives their memory back.
            let used = read("memory.stat")
                .lines()
                .find_map(|line| line.strip_prefix(used_key)?.parse().ok());
            rooms.push(limit.saturating_sub(used.unwrap_or(0)));
        }
    }
    rooms.into_iter().min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_control_group_counts_in_either_version() {
        let root = tempfile::tempdir().unwrap();
        let files = [
            ("jobs/own/memory.max", "max\n"),
            ("jobs/memory.max", "1000\n"),
            ("jobs/memory.stat", "anon 300\nfile 600\n"),
            ("memory/memory.limit_in_bytes", "500\n"),
            ("memory/memory.stat", "rss 1\ntotal_rss 100\n"),
        ];
        for (name, text) in files {
            let path = root.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        let room = |groups: &str| room_in_control_groups(groups, root.path());
        assert_eq!(room("0::/jobs/own\n"), Some(700));
        assert_eq!(room("3:cpu:/\n2:memory:/docker/unseen\n"), Some(400));
        assert_eq!(room("0::/\n"), None);
    }
}
