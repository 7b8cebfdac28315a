//! The sizes past which input is refused, before anything is allocated for it.

use crate::words::count;
use crate::{Error, Result};

pub(crate) const POINTS: usize = 200_000_000;
pub(crate) const COLUMNS: usize = 100_000;
pub(crate) const LINE_BYTES: usize = 16 << 20;
pub(crate) const EDGES: usize = 1_000_000_000;
pub(crate) const UNPACKED_BYTES: u64 = 16 << 30;
pub(crate) const ADDED_EDGES: usize = 10_000_000;

/// Refuses `amount` of `what` when it is past `limit`.
pub(crate) fn at_most(amount: u64, limit: usize, what: &str) -> Result<usize> {
    if amount > limit as u64 {
        let (amount, limit) = (count(amount), count(limit));
        return Err(Error::TooLarge(format!(
            "{amount} {what} are more than the limit of {limit}; use fewer"
        )));
    }
    Ok(amount as usize)
}

/// Refuses work that needs more memory than is free. `what` names the work and `remedy` the way out.
pub(crate) fn fit_in_memory(bytes: f64, what: &str, remedy: &str) -> Result<()> {
    const ALWAYS_FITS: f64 = 256e6;
    if bytes < ALWAYS_FITS {
        return Ok(());
    }
    let mut system = sysinfo::System::new();
    system.refresh_memory();
    let container = system
        .cgroup_limits()
        .map_or(u64::MAX, |limits| limits.total_memory);
    let free = system.available_memory().min(container) as f64;
    // Zero means that the platform does not tell.
    if free > 0.0 && bytes > free {
        let (needed, free) = (bytes / 1e9, free / 1e9);
        return Err(Error::TooLarge(format!(
            "{what} needs about {needed:.1} GB of memory and {free:.1} GB is free; {remedy}"
        )));
    }
    Ok(())
}
