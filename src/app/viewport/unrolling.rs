//! The switch that unrolls the panes, and their motion.

use crate::app::command::Command;
use crate::app::session::Session;
use crate::app::widgets::{scrubber, toggle};
use crate::scene::Tab;
use crate::view::{View, eased};
use eframe::egui::Ui;
use std::sync::Arc;

const SECONDS: f32 = 1.6;
/// A slower frame counts as this long.
const LONGEST_FRAME_SECONDS: f32 = 0.2;

#[derive(Default)]
pub(super) struct Unrolling {
    /// How far the motion has come, from 0 to 1.
    opened: f32,
    /// The latest view with maps. It stays while they roll up again.
    with_maps: Option<Arc<View>>,
    /// What was last made of it.
    made: Option<(Pose, Arc<View>)>,
}

#[derive(Clone, Copy, PartialEq)]
struct Pose {
    share: f32,
    camera_angles: Option<[f32; 2]>,
}

impl Unrolling {
    pub(super) fn is_moving(&self) -> bool {
        self.opened > 0.0 && self.opened < 1.0
    }

    /// What to draw of `view` in this frame.
    pub(super) fn advance(&mut self, ui: &Ui, view: Arc<View>, session: &Session) -> Arc<View> {
        let scene = &session.scene;
        let seconds = ui.input(|input| input.stable_dt).min(LONGEST_FRAME_SECONDS);
        let step = seconds / SECONDS;
        if view.can_unroll() {
            self.opened = (self.opened + step).min(1.0);
            if !self
                .with_maps
                .as_ref()
                .is_some_and(|last| Arc::ptr_eq(last, &view))
            {
                (self.with_maps, self.made) = (Some(view.clone()), None);
            }
        } else {
            self.opened = (self.opened - step).max(0.0);
        }
        let is_wanted = self.opened > 0.0 && scene.tab == Tab::Compare;
        let Some(with_maps) = self
            .with_maps
            .as_ref()
            .filter(|last| is_wanted && have_one_cloud(last, &view))
        else {
            *self = Self::default();
            return view;
        };
        if self.is_moving() {
            ui.ctx().request_repaint();
        }
        let pose = Pose {
            share: eased(self.opened) * scene.display.unrolled,
            camera_angles: scene.camera.angles,
        };
        self.made.take_if(|(made_for, _)| *made_for != pose);
        let make = || {
            (
                pose,
                Arc::new(with_maps.part_way(pose.share, pose.camera_angles)),
            )
        };
        self.made.get_or_insert_with(make).1.clone()
    }
}

fn have_one_cloud(a: &View, b: &View) -> bool {
    let mut pairs = a.panes().zip(b.panes());
    pairs
        .next()
        .is_some_and(|(a, b)| Arc::ptr_eq(&a.positions, &b.positions))
}

pub(super) fn controls(ui: &mut Ui, session: &mut Session, commands: &mut Vec<Command>) {
    if !session.can_unroll() {
        return;
    }
    let is_on = session.scene.unrolls();
    let hint = "Lays each pane flat, so that its method's lengths become straight lines (U)";
    if toggle(ui, "Unroll", hint, is_on) {
        commands.push(Command::Unroll);
    }
    if is_on {
        let hint = "How far the points have moved to the map";
        scrubber(
            ui,
            "Way to the map",
            hint,
            &mut session.scene.display.unrolled,
        );
    }
}
