//! When to show work in progress.

use std::sync::Mutex;
use std::time::{Duration, Instant};

/// Work that ends sooner than this shows no preview, which would only flicker.
const PATIENCE: Duration = Duration::from_millis(90);
/// The pause after a preview, as a multiple of the time that it took.
const PAUSE_PER_PREVIEW: u32 = 10;

/// Lets previews through at a pace that costs the work little.
pub(super) struct Pacer {
    /// `None` when nobody is watching.
    next_preview: Option<Mutex<Instant>>,
}

impl Pacer {
    pub(super) fn new(is_watched: bool) -> Self {
        Self {
            next_preview: is_watched.then(|| Mutex::new(Instant::now() + PATIENCE)),
        }
    }

    pub(super) fn is_watched(&self) -> bool {
        self.next_preview.is_some()
    }

    /// Calls `preview` if it is time for one, and no other thread is making one.
    pub(super) fn when_due(&self, preview: impl FnOnce()) {
        let Some(Ok(mut next_preview)) = self.next_preview.as_ref().map(Mutex::try_lock) else {
            return;
        };
        let started = Instant::now();
        if started >= *next_preview {
            preview();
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
