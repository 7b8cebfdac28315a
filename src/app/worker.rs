//! The one thread that evaluates scenes.

use crate::error::invalid;
use crate::evaluate::{Evaluator, Preview};
use crate::scene::Scene;
use crate::view::{Outcome, View};
use crate::{Progress, Result};
use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Instant;

pub(crate) struct Request {
    pub(crate) number: u64,
    pub(crate) scene: Scene,
    /// The data was just opened, and the scene should be adapted to it first.
    pub(crate) has_new_data: bool,
    pub(crate) progress: Progress,
}

pub(crate) enum WorkerEvent {
    /// The job's scene with the settings that its data calls for, which is evaluated in its place.
    AdaptedScene(Box<Scene>),
    /// Of a file that is still being read.
    Glimpse(View),
    Preview(View),
    Finished {
        outcome: Result<Box<Outcome>>,
        seconds: f64,
    },
}

pub(crate) struct Worker {
    jobs: Sender<Request>,
    /// Each with the number of its job.
    events: Receiver<(u64, WorkerEvent)>,
}

impl Worker {
    /// `wake` is called after each event.
    pub(crate) fn start(wake: impl Fn() + Send + Sync + 'static) -> Self {
        let (jobs, job_receiver) = channel::<Request>();
        let (event_sender, events) = channel();
        std::thread::spawn(move || {
            let mut evaluator = Evaluator::default();
            while let Ok(oldest) = job_receiver.recv() {
                let newest = job_receiver.try_iter().last().unwrap_or(oldest);
                let job_number = newest.number;
                let send = |event: WorkerEvent| {
                    if event_sender.send((job_number, event)).is_ok() {
                        wake();
                    }
                };
                run_job(&mut evaluator, newest, &send);
            }
        });
        Self { jobs, events }
    }

    pub(crate) fn submit(&self, job: Request) {
        self.jobs.send(job).ok();
    }

    /// What has come in about this job. Events of any other are stale, and are dropped.
    pub(crate) fn take_events(&self, job_number: u64) -> Vec<WorkerEvent> {
        self.events
            .try_iter()
            .filter(|&(number, _)| number == job_number)
            .map(|(_, event)| event)
            .collect()
    }
}

/// Always ends by sending [`WorkerEvent::Finished`], even after a panic.
fn run_job(evaluator: &mut Evaluator, job: Request, send: &(dyn Fn(WorkerEvent) + Sync)) {
    let started = Instant::now();
    let outcome = match catch_unwind(AssertUnwindSafe(|| evaluate(evaluator, job, send))) {
        Ok(outcome) => outcome.map(Box::new),
        Err(panic) => {
            *evaluator = Evaluator::default();
            Err(invalid!(
                "peikonal hit a bug of its own ({}); the scene is as it was",
                panic_message(&*panic)
            ))
        }
    };
    let seconds = started.elapsed().as_secs_f64();
    send(WorkerEvent::Finished { outcome, seconds });
}

/// The window's only call into the evaluator.
fn evaluate(
    evaluator: &mut Evaluator,
    job: Request,
    send: &(dyn Fn(WorkerEvent) + Sync),
) -> Result<Outcome> {
    let mut scene = job.scene;
    if job.has_new_data || scene.unsettled.is_some() {
        evaluator.settle(&mut scene, &job.progress)?;
        if job.has_new_data {
            let send_glimpse = |columns| {
                let mut view = Outcome::new(columns).view;
                view.headline.invitation = "";
                send(WorkerEvent::Glimpse(view));
            };
            evaluator.read(&scene, &job.progress, &send_glimpse)?;
            scene.adapt_to(&evaluator.data(&scene, &job.progress)?.dataset);
        }
        send(WorkerEvent::AdaptedScene(Box::new(scene.clone())));
    }
    let send_preview = |preview: Preview<'_>| send(WorkerEvent::Preview(View::of_preview(preview)));
    let columns = evaluator.evaluate(&scene, &job.progress, Some(&send_preview))?;
    Ok(Outcome::new(columns))
}

pub(crate) fn panic_message(panic: &(dyn Any + Send)) -> String {
    let formatted = panic.downcast_ref::<String>().map(String::as_str);
    let literal = panic.downcast_ref::<&str>().copied();
    formatted.or(literal).unwrap_or_default().to_owned()
}
