//! From the process's arguments to its exit status.

use super::arguments::{Arguments, Command};
use super::commands;
use super::failure::Failure;
use super::interrupt::tidy_up_on_interrupt;
use super::report::{Report, worded};
use super::terminal::{print, print_error, print_json, with_progress_bar};
use crate::error::{ensure, invalid};
use crate::words::inert;
use crate::{Error, Progress};
use clap::{ArgMatches, CommandFactory, FromArgMatches};
use clap_complete::Shell;
use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

/// Runs the `peikonal` program on this process's arguments.
pub fn run() -> ExitCode {
    ExitCode::from(run_with(std::env::args_os()))
}

/// Runs the program on these arguments, of which the first is its name, and gives its exit status.
/// It prints, takes over Ctrl-C, and may open the window, which needs the main thread and opens once in a process.
pub fn run_with(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let outcome = match parse(arguments) {
        Ok((arguments, matches)) => dispatch(arguments, &matches),
        Err(error) if error.use_stderr() => {
            let advice = "Add --help to see the options.";
            Err(Failure::Usage(format!("{}\n{advice}", complaint(&error))))
        }
        // clap hands over the help and the version as errors.
        Err(help) => return u8::from(help.print().is_err()),
    };
    let (status, message) = match outcome {
        Ok(()) => return 0,
        Err(Failure::Input(error)) => (1, error.to_string()),
        Err(Failure::Usage(message)) => (2, message),
    };
    for line in format!("error: {message}").split('\n') {
        print_error(&inert(line));
    }
    status
}

/// Runs one command, such as `figure`, without printing. Gives what it would print with `--json`.
///
/// ```
/// let words = ["info", "shape:disc", "--points", "500"].map(Into::into);
/// let report = peikonal::run_command(words, &peikonal::Progress::new())?;
/// assert!(report.contains(r#""points":500"#));
/// # Ok::<(), peikonal::Error>(())
/// ```
///
/// # Errors
/// The command's. A wrong call, or one for the window, the help, completions or `--threads`, is of
/// the kind [`InvalidInput`](crate::ErrorKind::InvalidInput).
pub fn run_command(
    words: impl IntoIterator<Item = OsString>,
    progress: &Progress,
) -> crate::Result<String> {
    let (arguments, matches) = parse(std::iter::once("peikonal".into()).chain(words))
        .map_err(|error| Error::Invalid(complaint(&error)))?;
    ensure!(
        arguments.threads.is_none(),
        "--threads is for a process of its own; here, RAYON_NUM_THREADS sets their number"
    );
    let Some(Command::Reporting(command)) = arguments.command else {
        return Err(invalid!(
            "name a command that reports, such as info or figure"
        ));
    };
    match commands::run(*command, arguments.seed, &matches, progress) {
        Ok(report) => Ok(report.into_json()),
        Err(Failure::Usage(message)) => Err(Error::Invalid(message)),
        Err(Failure::Input(error)) => Err(error),
    }
}

fn parse(
    words: impl IntoIterator<Item = OsString>,
) -> clap::error::Result<(Arguments, ArgMatches)> {
    let matches = Arguments::command().try_get_matches_from(words)?;
    Ok((Arguments::from_arg_matches(&matches)?, matches))
}

/// clap's complaint, without the usage text that it appends.
fn complaint(error: &clap::Error) -> String {
    let text = error.to_string();
    let mut lines = Vec::new();
    for line in text.lines() {
        if line.starts_with("Usage:") || line.starts_with("For more information") {
            break;
        }
        if !line.trim().is_empty() {
            lines.push(line.trim());
        }
    }
    lines.join(" ").trim_start_matches("error: ").to_owned()
}

fn dispatch(arguments: Arguments, matches: &ArgMatches) -> Result<(), Failure> {
    if let Some(threads) = arguments.threads {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads.into())
            .build_global()
            .map_err(|error| Failure::Usage(format!("cannot start {threads} threads: {error}")))?;
    }
    tidy_up_on_interrupt();
    match arguments.command {
        None => open_window(arguments.input)?,
        Some(Command::Completions { shell }) => print_completions(shell),
        Some(Command::Reporting(command)) => {
            let run =
                |progress: &Progress| commands::run(*command, arguments.seed, matches, progress);
            print_report(with_progress_bar(run)?, arguments.json);
        }
    }
    Ok(())
}

fn print_completions(shell: Shell) {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "peikonal", &mut script);
    print(String::from_utf8_lossy(&script).trim_end());
}

fn print_report(report: Report, as_json: bool) {
    for warning in &report.warnings {
        print_error(&inert(&format!("warning: {}", worded(warning))));
    }
    if as_json {
        print_json(&report.into_json());
    } else {
        print(&Vec::from_iter(report.lines.iter().map(|line| inert(line))).join("\n"));
    }
}

#[cfg(feature = "gui")]
fn open_window(input: Option<PathBuf>) -> Result<(), Failure> {
    Ok(crate::app::run(input)?)
}

#[cfg(not(feature = "gui"))]
fn open_window(_input: Option<PathBuf>) -> Result<(), Failure> {
    Err(Failure::usage(
        "this build has no window; use a command (`peikonal --help` lists them), \
         or build with the gui feature",
    ))
}
