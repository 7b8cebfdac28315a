//! Printing, and the progress bar.

use crate::Progress;
use crate::words::acts_on_other_text;
use indicatif::{ProgressBar, ProgressStyle};
use std::io::Write;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

const BAR_TEMPLATE: &str = "{msg:28} {bar:32} {percent:>3}%  {elapsed}";
const BAR_STEPS: u64 = 1000;
const REDRAW_INTERVAL: Duration = Duration::from_millis(200);

/// A closed pipe is the reader's choice, not a failure; so this cannot fail.
pub(super) fn print(text: &str) {
    writeln!(std::io::stdout(), "{text}").ok();
}

/// With escapes for the characters that JSON allows and a terminal would act on.
pub(super) fn print_json(json: &str) {
    let escaped = |letter: char| match acts_on_other_text(letter) {
        true => format!("\\u{:04x}", u32::from(letter)),
        false => letter.to_string(),
    };
    print(&String::from_iter(json.chars().map(escaped)));
}

/// As [`print`], on standard error.
pub(super) fn print_error(text: &str) {
    writeln!(std::io::stderr(), "{text}").ok();
}

/// indicatif draws only where standard error is a terminal.
pub(super) fn with_progress_bar<T>(work: impl FnOnce(&Progress) -> T) -> T {
    let progress = Progress::new();
    let watched = progress.clone();
    let (sender, receiver) = channel();
    let painter = std::thread::spawn(move || draw_bar(&watched, &receiver));
    let outcome = work(&progress);
    drop(sender);
    painter.join().ok();
    outcome
}

/// Draws until the sender of `stop` is dropped.
fn draw_bar(progress: &Progress, stop: &Receiver<()>) {
    let style =
        ProgressStyle::with_template(BAR_TEMPLATE).unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::new(BAR_STEPS).with_style(style);
    while stop.recv_timeout(REDRAW_INTERVAL) == Err(RecvTimeoutError::Timeout) {
        bar.set_message(progress.stage());
        bar.set_position((BAR_STEPS as f64 * progress.fraction()) as u64);
    }
    bar.finish_and_clear();
}
