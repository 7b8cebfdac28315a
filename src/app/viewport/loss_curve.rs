//! The loss of a network that is being trained.

use super::plots;
use crate::app::session::Session;
use crate::scene::MethodName;
use crate::view::{Axis, Chart, Kind, method_colour};
use crate::words::significant;
use eframe::egui::{Rect, Ui, Vec2, vec2};

const LARGEST_SIZE: Vec2 = vec2(720.0, 420.0);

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
    let epoch = epoch.ceil();
    let title = format!("Training the autoencoder: epoch {epoch} of {epochs}");
    let x = Axis::linear("Epoch").including(&[0.0, epochs as f64]);
    let mut chart = Chart::new(&title, x, Axis::linear("Loss of a point"));
    let name = format!("Loss {}", significant(loss, 4));
    let colour = method_colour(MethodName::PEikonal);
    chart.series(&name, colour, Kind::Line).points = losses;
    let room = ui.available_rect_before_wrap();
    let size = room.size().min(LARGEST_SIZE);
    plots::titled(ui, &chart, Rect::from_center_size(room.center(), size));
    true
}
