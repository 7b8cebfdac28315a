//! The one thread that evaluates scenes.

use crate::error::invalid;
use crate::evaluate::{Evaluator, Outcome, Watcher};
use crate::scene::Scene;
use crate::view::View;
use crate::{Progress, Result};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Instant;

pub(super) struct Job {
    pub(super) number: u64,
    pub(super) scene: Scene,
    /// The data was just opened, and the scene should be suited to it first.
    pub(super) is_fresh: bool,
    pub(super) progress: Progress,
}

pub(super) enum News {
    Suited(Box<Scene>),
    Preview(View),
    /// With the seconds that it took.
    Finished(Result<Box<Outcome>>, f64),
}

pub(super) struct Worker {
    jobs: Sender<Job>,
    news: Receiver<(u64, News)>,
}

impl Worker {
    /// `wake` is called whenever there is news.
    pub(super) fn start(wake: impl Fn() + Send + Sync + 'static) -> Self {
        let ((jobs, inbox), (outbox, news)) = (channel::<Job>(), channel());
        std::thread::spawn(move || {
            let mut evaluator = Evaluator::default();
            while let Ok(first) = inbox.recv() {
                let (job, started) = (inbox.try_iter().last().unwrap_or(first), Instant::now());
                let number = job.number;
                let send = |news: News| {
                    outbox
                        .send((number, news))
                        .map(|()| wake())
                        .unwrap_or_default()
                };
                let outcome =
                    catch_unwind(AssertUnwindSafe(|| evaluate(&mut evaluator, job, &send)))
                        .unwrap_or_else(|panic| {
                            evaluator = Evaluator::default();
                            Err(invalid!(
                                "peikonal hit a bug of its own ({}); the scene is as it was",
                                panic_message(&*panic)
                            ))
                        });
                send(News::Finished(
                    outcome.map(Box::new),
                    started.elapsed().as_secs_f64(),
                ));
            }
        });
        Self { jobs, news }
    }

    pub(super) fn submit(&self, job: Job) {
        self.jobs.send(job).ok();
    }

    /// With the number of the job that each is about.
    pub(super) fn news(&self) -> Vec<(u64, News)> {
        self.news.try_iter().collect()
    }
}

fn evaluate(evaluator: &mut Evaluator, job: Job, send: &(dyn Fn(News) + Sync)) -> Result<Outcome> {
    let Job {
        mut scene,
        is_fresh,
        progress,
        ..
    } = job;
    if is_fresh {
        let data = evaluator.data(&scene, &progress)?;
        scene.suit(&data.dataset);
        send(News::Suited(Box::new(scene.clone())));
    }
    evaluator.outcome(
        &scene,
        &Watcher::new(&progress, Some(&|view| send(News::Preview(view)))),
    )
}

pub(super) fn panic_message(panic: &(dyn std::any::Any + Send)) -> String {
    panic
        .downcast_ref::<String>()
        .cloned()
        .or_else(|| panic.downcast_ref::<&str>().map(|&text| text.to_owned()))
        .unwrap_or_default()
}
