//! Undo and redo, as a list of scenes.

use crate::scene::Scene;
use std::time::{Duration, Instant};

const MOST_STEPS: usize = 200;
/// Camera moves this close together, as from a wheel, are one step.
const ONE_GESTURE: Duration = Duration::from_millis(400);

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Direction {
    Undo,
    Redo,
}

impl Direction {
    pub(crate) fn opposite(self) -> Self {
        match self {
            Self::Undo => Self::Redo,
            Self::Redo => Self::Undo,
        }
    }
}

#[derive(Default)]
pub(crate) struct History {
    scenes: Vec<Scene>,
    current: usize,
    last_camera_move: Option<Instant>,
}

impl History {
    /// Makes `scene` a step, unless it is the current one. Returns whether it was new.
    pub(crate) fn record(&mut self, scene: &Scene) -> bool {
        let current = self.scenes.get(self.current);
        if current == Some(scene) {
            return false;
        }
        let is_camera_move = current.is_some_and(|current| same_but_for_camera(current, scene));
        let continues_gesture = is_camera_move
            && self
                .last_camera_move
                .is_some_and(|then| then.elapsed() < ONE_GESTURE);
        self.last_camera_move = is_camera_move.then(Instant::now);

        if continues_gesture {
            self.scenes.truncate(self.current);
        } else {
            self.scenes.truncate(self.current + 1);
        }
        let surplus = self.scenes.len().saturating_sub(MOST_STEPS);
        self.scenes.drain(..surplus);
        self.current = self.scenes.len();
        self.scenes.push(scene.clone());
        true
    }

    /// Forgets the current step, for a scene that turned out not to work.
    pub(crate) fn retract(&mut self, scene: &Scene) {
        if self.scenes.get(self.current) == Some(scene) {
            self.scenes.remove(self.current);
            self.current = self.current.saturating_sub(1);
        }
    }

    /// The scene one step away, if there is one.
    pub(crate) fn peek(&self, direction: Direction) -> Option<&Scene> {
        self.scenes.get(self.neighbour(direction)?)
    }

    pub(crate) fn step(&mut self, direction: Direction) -> Option<Scene> {
        let place = self.neighbour(direction)?;
        let scene = self.scenes.get(place)?.clone();
        self.current = place;
        self.last_camera_move = None;
        Some(scene)
    }

    fn neighbour(&self, direction: Direction) -> Option<usize> {
        match direction {
            Direction::Undo => self.current.checked_sub(1),
            Direction::Redo => Some(self.current + 1),
        }
    }
}

fn same_but_for_camera(old: &Scene, new: &Scene) -> bool {
    let mut unmoved = new.clone();
    unmoved.camera = old.camera;
    *old == unmoved
}
