//! Work on a thread of its own, such as writing a file or waiting for a dialog.

use super::worker::panic_message;
use crate::error::invalid;
use crate::{Progress, Result};
use eframe::egui;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, channel};

/// Dropping a task cancels it.
pub(crate) struct Task<T> {
    pub(crate) progress: Progress,
    result: Receiver<T>,
}

impl<T: Send + 'static> Task<T> {
    pub(crate) fn start(
        context: &egui::Context,
        work: impl FnOnce(&Progress) -> T + Send + 'static,
    ) -> Self {
        let (sender, result) = channel();
        let progress = Progress::new();
        let thread_progress = progress.clone();
        let context = context.clone();
        std::thread::spawn(move || {
            if sender.send(work(&thread_progress)).is_ok() {
                context.request_repaint();
            }
        });
        Self { progress, result }
    }

    /// The result, once it is ready. The task is then over, and leaves its slot empty.
    pub(crate) fn take_result(slot: &mut Option<Self>) -> Option<T> {
        let result = slot.as_ref()?.result.try_recv().ok()?;
        *slot = None;
        Some(result)
    }

    pub(crate) fn wait(self) -> Option<T> {
        self.result.recv().ok()
    }
}

impl<T: Send + 'static> Task<Result<T>> {
    /// If `work` panics, its result is an error, so that nobody waits for ever.
    pub(crate) fn start_fallible(
        context: &egui::Context,
        work: impl FnOnce(&Progress) -> Result<T> + Send + 'static,
    ) -> Self {
        Self::start(context, |progress| {
            catch_unwind(AssertUnwindSafe(|| work(progress))).unwrap_or_else(|panic| {
                Err(invalid!(
                    "peikonal hit a bug of its own ({}); nothing was written",
                    panic_message(&*panic)
                ))
            })
        })
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_that_panics_ends_in_an_error() {
        let task =
            Task::<Result<()>>::start_fallible(&egui::Context::default(), |_| panic!("lost"));
        assert!(
            task.wait()
                .unwrap()
                .unwrap_err()
                .to_string()
                .contains("(lost)")
        );
    }
}
