//! Watching the fronts spread again.

use crate::app::widgets::scrubber;
use crate::render::Look;
use crate::view::View;
use eframe::egui::{Button, Ui, vec2};

const REPLAY_SECONDS: f32 = 4.0;
/// A slower frame counts as this long.
const LONGEST_FRAME_SECONDS: f32 = 0.1;

pub(crate) struct Replay {
    /// How far the fronts have spread, from 0 to 1.
    spread: f32,
    pub(super) is_playing: bool,
}

impl Default for Replay {
    fn default() -> Self {
        Self {
            spread: 1.0,
            is_playing: false,
        }
    }
}

impl Replay {
    /// For [`Look::reveal`].
    pub(super) fn reveal(&self) -> f32 {
        if self.spread < 1.0 {
            self.spread
        } else {
            Look::REVEAL_ALL
        }
    }

    pub(crate) fn toggle(&mut self) {
        self.is_playing = !self.is_playing;
        if self.is_playing && self.spread >= 1.0 {
            self.spread = 0.0;
        }
    }

    pub(super) fn advance(&mut self, ui: &Ui, view: &View) {
        if !view.can_replay {
            *self = Self::default();
        } else if self.is_playing {
            let seconds = ui.input(|input| input.stable_dt).min(LONGEST_FRAME_SECONDS);
            self.spread = (self.spread + seconds / REPLAY_SECONDS).min(1.0);
            self.is_playing = self.spread < 1.0;
            ui.ctx().request_repaint();
        }
    }

    /// From right to left.
    pub(super) fn controls(&mut self, ui: &mut Ui) {
        if scrubber(
            ui,
            "Front",
            "How far the fronts have spread",
            &mut self.spread,
        ) {
            self.is_playing = false;
        }
        self.play_button(ui);
    }

    fn play_button(&mut self, ui: &mut Ui) {
        let text = if self.is_playing {
            "Pause"
        } else {
            "▶ Replay"
        };
        let button = ui
            .add(Button::new(text).min_size(vec2(76.0, 0.0)))
            .accessible_name("Replay")
            .on_hover_text("Watch both fronts spread from the sources");
        if button.clicked() {
            self.toggle();
        }
    }
}
