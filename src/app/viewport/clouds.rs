//! Drawing the panes' clouds with OpenGL, inside egui's frame.

use crate::app::paint::{self, Textures};
use crate::figure::decor;
use crate::figure::ink::{Mark, Style};
use crate::render::gl::Renderer;
use crate::render::{Look, Projector};
use crate::view::{PATH, Pane, Symbol};
use eframe::egui::{self, Rect, Ui};
use eframe::egui_glow::{CallbackFn, Painter};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// In pixels per point. A display this dense needs no smoothing.
const DENSE_DISPLAY: f32 = 1.5;
const HOVER_RING_SCALE: f32 = 0.8;

/// A pane, where it is in the window, and how the camera sees it there.
pub(super) struct PlacedPane<'a> {
    pub(super) pane: &'a Pane,
    pub(super) body: Rect,
    pub(super) projector: Projector,
}

#[derive(Default)]
pub(crate) struct CloudPainter {
    /// Shared with egui's paint callbacks. `None` without OpenGL.
    renderer: Arc<Mutex<Option<Renderer>>>,
    /// Whether the clouds need more frames to be complete.
    pub(super) is_drawing: bool,
}

impl CloudPainter {
    pub(super) fn new(renderer: Option<Renderer>) -> Self {
        Self {
            renderer: Arc::new(Mutex::new(renderer)),
            is_drawing: false,
        }
    }

    /// Frees the GPU's memory while its context still exists.
    pub(crate) fn release_gl(&mut self) {
        *locked(&self.renderer) = None;
    }

    /// Draws each pane off screen, into the slot of its place in `panes`.
    pub(super) fn render(
        &mut self,
        ui: &Ui,
        panes: &[PlacedPane<'_>],
        look: Look,
        is_moving: bool,
    ) {
        let scale = ui.pixels_per_point();
        let smoothing = if scale < DENSE_DISPLAY { 2 } else { 1 };
        let in_pixels: Vec<_> = panes
            .iter()
            .map(|placed| (placed.pane, placed.projector.magnified(scale)))
            .collect();
        let next_frame_in = match locked(&self.renderer).as_mut() {
            Some(renderer) => renderer.update(&in_pixels, look, smoothing, is_moving),
            None => None,
        };
        if let Some(wait) = next_frame_in {
            ui.ctx().request_repaint_after(wait);
        } else if self.is_drawing {
            // One more frame after the last lets the status bar say so.
            ui.ctx().request_repaint_after(Duration::ZERO);
        }
        self.is_drawing = next_frame_in.is_some();
    }

    /// Has egui show a slot in the pane's place, under its markers and lines and a ring around the
    /// hovered place.
    pub(super) fn paint(
        &self,
        ui: &Ui,
        slot: usize,
        placed: &PlacedPane<'_>,
        hovered: Option<[f32; 3]>,
        pointed: &decor::Pointed,
        textures: &mut Textures,
    ) {
        let renderer = self.renderer.clone();
        let show = move |info: egui::PaintCallbackInfo, _: &Painter| {
            let place = info.viewport_in_pixels();
            if let Some(renderer) = locked(&renderer).as_ref() {
                renderer.show(slot, [place.left_px, place.from_bottom_px]);
            }
        };
        ui.painter().add(egui::PaintCallback {
            rect: placed.body,
            callback: Arc::new(CallbackFn::new(show)),
        });

        let depths = match locked(&self.renderer).as_ref() {
            Some(renderer) => renderer.depth_map(slot),
            None => Arc::default(),
        };
        let style = Style::new(ui.visuals().dark_mode);
        let area = paint::ink_rect(placed.body);
        let overlay = decor::overlay(
            placed.pane,
            &placed.projector,
            &depths,
            area,
            pointed,
            &style,
        );
        paint::marks(ui.painter(), &[overlay], textures);
        if let Some(position) = hovered
            && let Some(projected) = placed.projector.pane_from_world(position)
        {
            let centre = area.min + projected.place;
            let marks = decor::symbol(Symbol::Ring, centre, PATH, HOVER_RING_SCALE, &style);
            paint::marks(ui.painter(), &[Mark::Clipped { area, marks }], textures);
        }
    }
}

fn locked(renderer: &Mutex<Option<Renderer>>) -> MutexGuard<'_, Option<Renderer>> {
    renderer.lock().unwrap_or_else(PoisonError::into_inner)
}
