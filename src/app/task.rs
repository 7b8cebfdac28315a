//! Work on a thread of its own, such as writing a file or waiting for a dialog.

use crate::Progress;
use eframe::egui;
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

    /// The result, once, when it is ready.
    pub(crate) fn poll(&self) -> Option<T> {
        self.result.try_recv().ok()
    }

    pub(crate) fn wait(self) -> Option<T> {
        self.result.recv().ok()
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}
