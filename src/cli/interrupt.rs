//! Ctrl-C, which must not leave half of a file behind.

use crate::io::remove_unfinished_files;

/// Only the first call in a process does anything.
pub(super) fn tidy_up_on_interrupt() {
    static LISTENING: std::sync::Once = std::sync::Once::new();
    LISTENING.call_once(listen);
}

/// The program then ends by the signal, as it would have, so that a shell's loop stops too.
#[cfg(unix)]
fn listen() {
    use signal_hook::consts::{SIGINT, SIGTERM};
    let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM]) else {
        return;
    };
    std::thread::spawn(move || {
        for signal in signals.forever() {
            let _no_new_ones = remove_unfinished_files();
            signal_hook::low_level::emulate_default_handler(signal).ok();
        }
    });
}

#[cfg(windows)]
fn listen() {
    const INTERRUPTED: i32 = 130;
    let end = || {
        let _no_new_ones = remove_unfinished_files();
        std::process::exit(INTERRUPTED);
    };
    ctrlc::try_set_handler(end).ok();
}
