//! The command line. Each command builds a scene, evaluates it as the window would, and reports.

mod arguments;
mod commands;
mod options;
mod report;
mod values;

use crate::{Error, Progress};
use arguments::{Arguments, Command};
use clap::{CommandFactory, Parser};
use std::io::Write;
use std::process::ExitCode;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

enum Failure {
    /// The call itself is wrong: exit status 2.
    Usage(String),
    /// The input cannot be used: exit status 1.
    Input(Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Input(error)
    }
}

/// Runs the `peikonal` program on this process's arguments.
pub fn run() -> ExitCode {
    let outcome = match Arguments::try_parse() {
        Ok(arguments) => dispatch(arguments),
        Err(error) if error.use_stderr() => Err(Failure::Usage(in_two_lines(&error))),
        Err(help) => {
            return help
                .print()
                .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS);
        }
    };
    let (message, status) = match outcome {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Usage(message)) => (message, 2),
        Err(Failure::Input(error)) => (error.to_string(), 1),
    };
    tell(&format!("error: {message}"));
    ExitCode::from(status)
}

/// clap's complaint, without the usage text that it appends.
fn in_two_lines(error: &clap::Error) -> String {
    let text = error.to_string();
    let complaint = text.lines().take_while(|line| {
        !line.starts_with("Usage:") && !line.starts_with("For more information")
    });
    let complaint = complaint
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .collect::<Vec<_>>()
        .join(" ");
    format!(
        "{}\nAdd --help to see the options.",
        complaint.trim_start_matches("error: ")
    )
}

/// A closed pipe is the reader's choice, not a failure; so neither of these can fail.
fn print(text: &str) {
    writeln!(std::io::stdout(), "{text}").ok();
}

fn tell(text: &str) {
    writeln!(std::io::stderr(), "{text}").ok();
}

fn dispatch(arguments: Arguments) -> Result<(), Failure> {
    if let Some(threads) = arguments.threads {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads.into())
            .build_global()
            .map_err(|error| Failure::Usage(format!("cannot start {threads} threads: {error}")))?;
    }
    let command = match arguments.command {
        None => return open_window(arguments.input),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "peikonal", &mut script);
            print(String::from_utf8_lossy(&script).trim_end());
            return Ok(());
        }
        Some(command) => command,
    };
    let mut report =
        with_progress_bar(|progress| commands::run(command, arguments.seed, progress))?;
    report
        .warnings
        .iter()
        .for_each(|warning| tell(&format!("warning: {warning}")));
    report.json["warnings"] = report.warnings.into();
    print(&if arguments.json {
        report.json.to_string()
    } else {
        report.lines.join("\n")
    });
    Ok(())
}

#[cfg(feature = "gui")]
fn open_window(input: Option<std::path::PathBuf>) -> Result<(), Failure> {
    Ok(crate::app::run(input)?)
}

#[cfg(not(feature = "gui"))]
fn open_window(_input: Option<std::path::PathBuf>) -> Result<(), Failure> {
    Err(Failure::Usage(
        "this build has no window; use a command (`peikonal --help` lists them), or build with the gui feature"
            .to_owned(),
    ))
}

/// indicatif draws only where standard error is a terminal.
fn with_progress_bar<T>(work: impl FnOnce(&Progress) -> T) -> T {
    let (progress, (finished, watch)) = (Progress::new(), channel::<()>());
    let watched = progress.clone();
    let painter = std::thread::spawn(move || {
        let style =
            indicatif::ProgressStyle::with_template("{msg:28} {bar:32} {percent:>3}%  {elapsed}");
        let bar = indicatif::ProgressBar::new(1000)
            .with_style(style.unwrap_or_else(|_| indicatif::ProgressStyle::default_bar()));
        while watch.recv_timeout(Duration::from_millis(200)) == Err(RecvTimeoutError::Timeout) {
            bar.set_message(watched.stage());
            bar.set_position((1000.0 * watched.fraction()) as u64);
        }
        bar.finish_and_clear();
    });
    let outcome = work(&progress);
    drop(finished);
    painter.join().ok();
    outcome
}
