//! The loss of a network that is being trained.

use super::plots;
use crate::app::session::Session;
use crate::scene::MethodName;
use crate::view::{Axis, Chart, Kind, method_colour};
use crate::words::significant;
use eframe::egui::{Rect, Ui, vec2};

const LARGEST_SIZE: [f32; 2] = [720.0, 420.0];

/// Draws the curve in place of the picture, and returns true, while there is one.
pub(super) fn show(ui: &mut Ui, session: &Session) -> bool {
    let Some(running) = &session.running else {
        return false;
    };
    let losses = running.progress.losses();
    let Some(&[epoch, loss]) = losses.last() else {
        return false;
    };
    let epochs = session.scene.data.training.epochs;
    let title = format!(
        "Training the autoencoder: epoch {} of {epochs}",
        epoch.ceil()
    );
    let x = Axis::linear("Epoch").including(&[0.0, epochs as f64]);
    let mut chart = Chart::new(&title, x, Axis::linear("Loss of a point"));
    let name = format!("Loss {}", significant(loss, 4));
    chart
        .series(&name, method_colour(MethodName::PEikonal), Kind::Line)
        .points = losses;
    let room = ui.available_rect_before_wrap();
    let size = room.size().min(vec2(LARGEST_SIZE[0], LARGEST_SIZE[1]));
    plots::titled(ui, &chart, Rect::from_center_size(room.center(), size));
    true
}
