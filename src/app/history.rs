//! Undo and redo, as a list of scenes.

use crate::scene::Scene;
use std::time::{Duration, Instant};

const MOST_STEPS: usize = 200;
/// Camera moves this close together, as from a wheel, are one step.
const ONE_GESTURE: Duration = Duration::from_millis(400);

#[derive(Default)]
pub(super) struct History {
    scenes: Vec<Scene>,
    current: usize,
    last_camera_move: Option<Instant>,
}

impl History {
    /// Makes `scene` a step, unless it is the current one. Returns whether it was new.
    pub(super) fn record(&mut self, scene: &Scene) -> bool {
        let current = self.scenes.get(self.current);
        if current == Some(scene) {
            return false;
        }
        let only_camera = current.is_some_and(|current| {
            *current
                == Scene {
                    camera: current.camera,
                    ..scene.clone()
                }
        });
        let continues = only_camera
            && self
                .last_camera_move
                .is_some_and(|then| then.elapsed() < ONE_GESTURE);
        self.last_camera_move = only_camera.then(Instant::now);
        self.scenes.truncate(self.current + usize::from(!continues));
        self.scenes
            .drain(..self.scenes.len().saturating_sub(MOST_STEPS));
        self.current = self.scenes.len();
        self.scenes.push(scene.clone());
        true
    }

    /// Forgets the current step, for a scene that turned out not to work.
    pub(super) fn retract(&mut self, scene: &Scene) {
        if self.scenes.get(self.current) == Some(scene) {
            self.scenes.remove(self.current);
            self.current = self.current.saturating_sub(1);
        }
    }

    /// The scene one step back (−1) or on (1), if there is one.
    pub(super) fn peek(&self, direction: isize) -> Option<&Scene> {
        self.scenes.get(self.current.checked_add_signed(direction)?)
    }

    pub(super) fn step(&mut self, direction: isize) -> Option<Scene> {
        let scene = self.peek(direction)?.clone();
        (self.current, self.last_camera_move) =
            (self.current.saturating_add_signed(direction), None);
        Some(scene)
    }
}
