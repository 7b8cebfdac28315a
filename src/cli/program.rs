//! From the process's arguments to its exit status.

use super::arguments::{Arguments, Command};
use super::commands;
use super::failure::Failure;
use super::report::Report;
use super::terminal::{print, print_error, with_progress_bar};
use clap::{CommandFactory, Parser};
use clap_complete::Shell;
use std::path::PathBuf;
use std::process::ExitCode;

/// Runs the `peikonal` program on this process's arguments.
pub fn run() -> ExitCode {
    let outcome = match Arguments::try_parse() {
        Ok(arguments) => dispatch(arguments),
        Err(error) if error.use_stderr() => Err(Failure::Usage(in_two_lines(&error))),
        Err(help) => return print_help(&help),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            print_error(&format!("error: {}", failure.message()));
            ExitCode::from(failure.exit_status())
        }
    }
}

/// clap hands over the help and the version as errors.
fn print_help(help: &clap::Error) -> ExitCode {
    match help.print() {
        Ok(()) => ExitCode::SUCCESS,
        Err(_) => ExitCode::FAILURE,
    }
}

/// clap's complaint, without the usage text that it appends.
fn in_two_lines(error: &clap::Error) -> String {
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
    let complaint = lines.join(" ");
    let complaint = complaint.trim_start_matches("error: ");
    format!("{complaint}\nAdd --help to see the options.")
}

fn dispatch(arguments: Arguments) -> Result<(), Failure> {
    if let Some(threads) = arguments.threads {
        start_threads(threads)?;
    }
    match arguments.command {
        None => open_window(arguments.input)?,
        Some(Command::Completions { shell }) => print_completions(shell),
        Some(Command::Reporting(command)) => {
            let report =
                with_progress_bar(|progress| commands::run(*command, arguments.seed, progress))?;
            print_report(report, arguments.json);
        }
    }
    Ok(())
}

fn start_threads(threads: u16) -> Result<(), Failure> {
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads.into())
        .build_global()
        .map_err(|error| Failure::Usage(format!("cannot start {threads} threads: {error}")))
}

fn print_completions(shell: Shell) {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "peikonal", &mut script);
    print(String::from_utf8_lossy(&script).trim_end());
}

fn print_report(mut report: Report, as_json: bool) {
    for warning in &report.warnings {
        print_error(&format!("warning: {warning}"));
    }
    if as_json {
        report.json["warnings"] = report.warnings.into();
        print(&report.json.to_string());
    } else {
        print(&report.lines.join("\n"));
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
