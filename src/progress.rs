//! Cancelling long work, and seeing how far it has come.

use crate::{Error, Result};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A handle shared between a long computation and whoever watches it.
///
/// Clones refer to the same state, so one thread can poll or cancel while another works.
///
/// ```
/// use peikonal::{Error, Progress, cloud::Shape, graph::{Metric, Space}};
///
/// let progress = Progress::new();
/// progress.clone().cancel();
/// let cloud = Shape::Disc.sample(1000, 0.0, 1)?;
/// let outcome = Space::new(cloud.points(), Metric::Euclidean, &progress);
/// assert_eq!(outcome.err(), Some(Error::Cancelled));
/// # Ok::<(), Error>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct Progress {
    cancelled: Arc<AtomicBool>,
    report: Arc<Report>,
}

#[derive(Debug, Default)]
struct Report {
    stage: Mutex<&'static str>,
    done: AtomicUsize,
    total: AtomicUsize,
    /// Each an epoch and the loss there.
    losses: Mutex<Vec<[f64; 2]>>,
}

impl Report {
    fn lock_losses(&self) -> MutexGuard<'_, Vec<[f64; 2]>> {
        self.losses.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn lock_stage(&self) -> MutexGuard<'_, &'static str> {
        self.stage.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Progress {
    /// A handle that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks the work to stop. It returns [`Error::Cancelled`] shortly after.
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }

    /// What is being done now, in words for a status line.
    pub fn stage(&self) -> String {
        self.report.lock_stage().to_string()
    }

    /// The finished share of the current stage, from 0 to 1.
    pub fn fraction(&self) -> f64 {
        let total = self.report.total.load(Relaxed).max(1);
        let done = self.report.done.load(Relaxed);
        (done as f64 / total as f64).min(1.0)
    }

    /// If the current stage trains a network, its curve so far: pairs of an epoch and the mean loss
    /// of a point there.
    pub fn losses(&self) -> Vec<[f64; 2]> {
        self.report.lock_losses().clone()
    }

    pub(crate) fn add_loss(&self, epoch: f64, loss: f64) {
        self.report.lock_losses().push([epoch, loss]);
    }

    /// A handle for a sub-task: it stops with this one, but its stages are not shown.
    pub(crate) fn quiet(&self) -> Self {
        Self {
            cancelled: self.cancelled.clone(),
            report: Arc::default(),
        }
    }

    /// Starts a stage of `total` steps. Like the calls below, it fails once cancelled.
    pub(crate) fn begin(&self, stage: &'static str, total: usize) -> Result<()> {
        *self.report.lock_stage() = stage;
        self.report.lock_losses().clear();
        self.report.done.store(0, Relaxed);
        self.report.total.store(total, Relaxed);
        self.check()
    }

    /// Counts `steps` more as done.
    pub(crate) fn advance(&self, steps: usize) -> Result<()> {
        self.report.done.fetch_add(steps, Relaxed);
        self.check()
    }

    /// Counts `done` steps as done in all.
    pub(crate) fn reach(&self, done: usize) -> Result<()> {
        self.report.done.store(done, Relaxed);
        self.check()
    }

    pub(crate) fn check(&self) -> Result<()> {
        if self.is_cancelled() {
            Err(Error::Cancelled)
        } else {
            Ok(())
        }
    }
}
