//! Running the engine without the GIL, so that other threads go on and Ctrl-C stops it.

use peikonal::{Error, ErrorKind, Progress};
use pyo3::exceptions::{PyFileNotFoundError, PyOSError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

/// Each call has a pool to itself. rayon's global one would make a short call wait for a long one,
/// and would hang in a forked process, which has none of its threads. Locked only under the GIL.
static IDLE_POOLS: Mutex<Vec<Workers>> = Mutex::new(Vec::new());

thread_local! {
    static ENGINE_TIME: Cell<Duration> = const { Cell::new(Duration::ZERO) };
}

struct Workers {
    process: u32,
    pool: ThreadPool,
}

impl Workers {
    fn take(_: Python<'_>) -> PyResult<Self> {
        let process = std::process::id();
        let mut idle = IDLE_POOLS.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(place) = idle.iter().position(|workers| workers.process == process) {
            return Ok(idle.swap_remove(place));
        }
        match ThreadPoolBuilder::new().build() {
            Ok(pool) => Ok(Self { process, pool }),
            Err(error) => Err(PyOSError::new_err(format!("cannot start threads: {error}"))),
        }
    }

    fn give_back(self, _: Python<'_>) {
        let mut idle = IDLE_POOLS.lock().unwrap_or_else(PoisonError::into_inner);
        idle.push(self);
    }
}

/// How long the latest work that this thread asked for took in the engine, for the benchmark.
#[pyfunction]
pub(crate) fn engine_seconds() -> f64 {
    ENGINE_TIME.get().as_secs_f64()
}

pub(crate) fn run<T: Send>(
    py: Python<'_>,
    work: impl FnOnce(&Progress) -> peikonal::Result<T> + Send,
) -> PyResult<T> {
    let workers = Workers::take(py)?;
    let outcome = py.detach(|| run_and_watch(&workers.pool, work));
    workers.give_back(py);
    outcome
}

fn run_and_watch<T: Send>(
    pool: &ThreadPool,
    work: impl FnOnce(&Progress) -> peikonal::Result<T> + Send,
) -> PyResult<T> {
    let progress = &Progress::new();
    let (sender, receiver) = channel();
    pool.in_place_scope(|scope| {
        scope.spawn(move |_| {
            let started = Instant::now();
            if let Ok(outcome) = catch_unwind(AssertUnwindSafe(|| work(progress))) {
                sender.send((outcome, started.elapsed())).ok();
            }
        });
        loop {
            match receiver.recv_timeout(SIGNAL_INTERVAL) {
                Ok((outcome, time)) => {
                    ENGINE_TIME.set(time);
                    return outcome.map_err(exception);
                }
                Err(RecvTimeoutError::Disconnected) => {
                    let message = "peikonal met a fault of its own; please report what it printed";
                    return Err(PyRuntimeError::new_err(message));
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
            // There is nothing to attach to while Python shuts down.
            if let Some(Err(interrupt)) = Python::try_attach(|py| py.check_signals()) {
                progress.cancel();
                return Err(interrupt);
            }
        }
    })
}

pub(crate) fn exception(error: Error) -> PyErr {
    let message = error.to_string();
    match error.kind() {
        ErrorKind::NotFound => PyFileNotFoundError::new_err(message),
        ErrorKind::Unreadable | ErrorKind::Unwritable => PyOSError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}
