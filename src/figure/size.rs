//! How large a figure is: in the units that it is laid out in, and in pixels.

use super::ink::{Rect, Style, TICK_SIZE};
use super::layout::{GAP, Layout, Parts};
use crate::Result;
use crate::error::ensure;
use crate::render::Projector;
use crate::scene::{FigureOptions, Scene, Unit};
use crate::view::{Panel, View};
use glam::Vec2;

/// In pixels.
const SMALLEST_SIDE: usize = 16;
pub(crate) const LARGEST_SIDE: usize = 16_000;
/// Around the whole figure.
pub(super) const MARGIN: f32 = 8.0;

/// A figure's usual width is this, and so much more for each column.
const BASE_WIDTH: f32 = 440.0;
const WIDTH_PER_COLUMN: f32 = 200.0;
const NARROWEST_COLUMN: f32 = 150.0;
const POINTS_PER_INCH: f64 = 72.0;
/// On paper, the smallest text must be the 6 points that journals ask for.
const SMALLEST_PRINTED_TEXT: f32 = 6.0;
/// The limits on a cloud's width over its height.
const TALLEST_CLOUD: f32 = 0.85;
const WIDEST_CLOUD: f32 = 2.5;
/// A chart's height over its width.
const CHART_BESIDE_OTHERS: f32 = 0.82;
const CHART_ALONE: f32 = 0.62;
/// A height at which everything fits.
const TRIAL_HEIGHT: f32 = 10_000.0;

/// The width and height that the options ask for, shrunk to fit `room`. `natural` gives the shape,
/// unless they set a height.
pub(super) fn pixel_size(
    options: &FigureOptions,
    natural: Vec2,
    room: [f64; 2],
) -> Result<[usize; 2]> {
    let exact_width = options.width * options.pixels_per_unit();
    let exact_height = match options.height {
        Some(height) => height * options.pixels_per_unit(),
        None => exact_width * f64::from(natural.y / natural.x),
    };
    let width = exact_width.round();
    let height = exact_height.round();
    let possible = SMALLEST_SIDE as f64..=LARGEST_SIDE as f64;
    ensure!(
        possible.contains(&width) && possible.contains(&height),
        "a figure of {width} × {height} pixels is not possible; each side must be from 16 to 16,000"
    );
    let [room_width, room_height] = room;
    let shrink = (room_width / width).min(room_height / height).min(1.0);
    Ok([width, height].map(|side| (side * shrink).round().max(1.0) as usize))
}

/// The size at which the panels have the shape of what they show.
pub(super) fn natural_size(view: &View, scene: &Scene, parts: &Parts<'_>) -> Vec2 {
    let columns = view.columns.max(1) as f32;
    let width = natural_width(&scene.figure, columns);
    let inner_width = width - 2.0 * MARGIN;
    let body_height = natural_body_height(view, scene, inner_width / columns - GAP);

    // Lays the view out far too tall, and takes away what its panels have to spare.
    let trial_area = Rect::new(Vec2::ZERO, Vec2::new(inner_width, TRIAL_HEIGHT));
    let trial = Layout::new(view, trial_area, parts, &Style::new(false));
    let spare_per_row = match trial.bodies.first() {
        Some(body) => body.size().y - body_height,
        None => 0.0,
    };
    let inner_height = TRIAL_HEIGHT - spare_per_row * view.rows() as f32;
    Vec2::new(width, inner_height + 2.0 * MARGIN)
}

/// The fewer units a figure is wide, the larger its text comes out.
fn natural_width(options: &FigureOptions, columns: f32) -> f32 {
    let mut width = BASE_WIDTH + WIDTH_PER_COLUMN * columns;
    if options.unit != Unit::Px {
        let points = POINTS_PER_INCH * options.width * options.pixels_per_unit() / options.dpi;
        let widest_legible = points as f32 * TICK_SIZE / SMALLEST_PRINTED_TEXT;
        width = width.min(widest_legible.max(NARROWEST_COLUMN * columns));
    }
    width / options.text_size
}

fn natural_body_height(view: &View, scene: &Scene, body_width: f32) -> f32 {
    match view.panels.first() {
        Some(Panel::Gallery(gallery)) => {
            body_width * gallery.sheet.height as f32 / gallery.sheet.width as f32
        }
        Some(Panel::Cloud(_)) => {
            let projector = Projector::tight(&view.framing, &scene.camera, Vec2::ONE);
            body_width / projector.content_aspect.clamp(TALLEST_CLOUD, WIDEST_CLOUD)
        }
        _ if view.columns > 1 => body_width * CHART_BESIDE_OTHERS,
        _ => body_width * CHART_ALONE,
    }
}
