//! egui's sliders miss a click whose press and release come in one frame, as a tap on a touchpad
//! does. So the two are spread over two frames.

use eframe::egui::{self, Event};

#[derive(Default)]
pub(crate) struct TapSplitter {
    /// Input that waits for the next frame.
    held_back: Vec<Event>,
}

impl TapSplitter {
    pub(crate) fn split(&mut self, context: &egui::Context, events: &mut Vec<Event>) {
        events.splice(0..0, self.held_back.drain(..));
        if let Some(press) = events.iter().position(is_press)
            && events[press..].iter().any(is_release)
        {
            self.held_back = events.split_off(press + 1);
            context.request_repaint();
        }
    }
}

fn is_press(event: &Event) -> bool {
    matches!(event, Event::PointerButton { pressed: true, .. })
}

fn is_release(event: &Event) -> bool {
    matches!(event, Event::PointerButton { pressed: false, .. })
}
