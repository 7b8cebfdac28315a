//! The sizes past which input is refused, before anything is allocated for it.

use crate::words::count;
use crate::{Error, Result};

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
    if let Some(free) = free_bytes()
        && bytes > free
    {
        let needed = bytes / BYTES_PER_GB;
        let free = free / BYTES_PER_GB;
        return Err(Error::TooLarge(format!(
            "{what} needs about {needed:.1} GB of memory and {free:.1} GB is free; {remedy}"
        )));
    }
    Ok(())
}

/// The free memory, within a container's limit. `None` where the platform does not tell.
fn free_bytes() -> Option<f64> {
    let mut system = sysinfo::System::new();
    system.refresh_memory();
    let mut free = system.available_memory();
    if let Some(container) = system.cgroup_limits() {
        free = free.min(container.total_memory);
    }
    (free > 0).then_some(free as f64)
}
