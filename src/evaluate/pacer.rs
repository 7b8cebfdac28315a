//! When to show work in progress.

use super::results::PartialResults;
use std::sync::Mutex;
use std::time::{Duration, Instant};

/// Work that ends sooner than this shows no preview, which would only flicker.
const PATIENCE: Duration = Duration::from_millis(90);
/// The pause after a preview, as a multiple of the time that it took.
const PAUSE_PER_PREVIEW: u32 = 10;

type Show<'a> = &'a (dyn Fn(PartialResults<'_>) + Sync);

/// Lets previews through at a pace that costs the work little.
#[derive(Default)]
pub(super) struct Pacer<'a> {
    /// Who is shown the previews, and when the next is due. By default nobody is watching.
    watcher: Option<(Show<'a>, Mutex<Instant>)>,
}

impl<'a> Pacer<'a> {
    pub(super) fn new(show: Show<'a>, work_started: Instant) -> Self {
        let watcher = Some((show, Mutex::new(work_started + PATIENCE)));
        Self { watcher }
    }

    pub(super) fn is_watched(&self) -> bool {
        self.watcher.is_some()
    }

    /// Calls `preview` if it is time for one, and no other thread is making one.
    pub(super) fn when_due(&self, preview: impl FnOnce(Show<'_>)) {
        if let Some((show, next_preview)) = &self.watcher
            && let Ok(mut next_preview) = next_preview.try_lock()
            && Instant::now() >= *next_preview
        {
            let started = Instant::now();
            preview(*show);
            *next_preview = Instant::now() + PATIENCE.max(started.elapsed() * PAUSE_PER_PREVIEW);
        }
    }
}

/// A panic on another thread ends the evaluation anyway, so a poisoned lock needs no care.
pub(super) fn locked<T>(mutex: &Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex
        .lock()
        .unwrap_or_else(std::sync::PoisonError::into_inner)
}
