//! Work on a thread of its own, such as writing a file or waiting for a dialog.

use crate::Progress;
use eframe::egui;
use std::sync::mpsc::{Receiver, channel};

/// Dropping a task cancels it.
pub(super) struct Task<T> {
    pub(super) progress: Progress,
    result: Receiver<T>,
}

impl<T: Send + 'static> Task<T> {
    pub(super) fn start(
        context: &egui::Context,
        work: impl FnOnce(&Progress) -> T + Send + 'static,
    ) -> Self {
        let (progress, (done, result)) = (Progress::new(), channel());
        let (watched, context) = (progress.clone(), context.clone());
        std::thread::spawn(move || {
            done.send(work(&watched))
                .map(|()| context.request_repaint())
                .ok()
        });
        Self { progress, result }
    }

    /// The result, once, when it is ready.
    pub(super) fn poll(&self) -> Option<T> {
        self.result.try_recv().ok()
    }

    pub(super) fn wait(self) -> Option<T> {
        self.result.recv().ok()
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}
