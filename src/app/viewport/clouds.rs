//! Drawing the panes' clouds with OpenGL, inside egui's frame.

use crate::app::paint;
use crate::figure::decor;
use crate::figure::ink::{self, Mark, Style};
use crate::render::gl::Renderer;
use crate::render::{DepthMap, Look, Projector};
use crate::scene::Camera;
use crate::view::{PATH, Pane, Symbol, View};
use eframe::egui::{self, Rect, Ui};
use eframe::egui_glow::{CallbackFn, Painter};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// In pixels per point. A display this dense needs no smoothing.
const DENSE_DISPLAY: f32 = 1.5;
const HOVER_RING_SCALE: f32 = 0.8;

/// A pane, where it is in the window, and how the camera sees it there.
pub(super) struct PlacedPane<'a> {
    pane: &'a Pane,
    body: ink::Rect,
    projector: Projector,
}

impl<'a> PlacedPane<'a> {
    /// `bodies` has the place of each of the view's panels.
    pub(super) fn all(view: &'a View, bodies: &[Rect], camera: &Camera) -> Vec<Self> {
        let mut placed = Vec::new();
        for (panel, &body) in view.panels.iter().zip(bodies) {
            let Some(pane) = panel.pane() else { continue };
            let body = paint::ink_rect(body);
            let projector = Projector::new(&view.framing, camera, body.size());
            placed.push(Self {
                pane,
                body,
                projector,
            });
        }
        placed
    }

    /// What lies over the cloud: its markers and lines, and a ring around the hovered point.
    pub(super) fn overlay(&self, ui: &Ui, depths: &DepthMap, hovered: Option<usize>) -> Vec<Mark> {
        let style = Style::new(ui.visuals().dark_mode);
        let area = self.body;
        let mut overlay = vec![decor::overlay(
            self.pane,
            &self.projector,
            depths,
            area,
            &style,
        )];
        if let Some(point) = hovered
            && let Some(&position) = self.pane.positions.get(point)
            && let Some(projected) = self.projector.pane_from_world(position)
        {
            let centre = area.min + projected.place;
            let marks = decor::symbol(Symbol::Ring, centre, PATH, HOVER_RING_SCALE, &style);
            overlay.push(Mark::Clipped { area, marks });
        }
        overlay
    }
}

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

    pub(super) fn depth_map(&self, slot: usize) -> Arc<DepthMap> {
        let renderer = locked(&self.renderer);
        renderer
            .as_ref()
            .map(|renderer| renderer.depth_map(slot))
            .unwrap_or_default()
    }

    /// Has egui show a slot in the pane's place.
    pub(super) fn paint(&self, ui: &Ui, slot: usize, pane: &PlacedPane<'_>) {
        let renderer = self.renderer.clone();
        let show = move |info: egui::PaintCallbackInfo, _: &Painter| {
            let place = info.viewport_in_pixels();
            if let Some(renderer) = locked(&renderer).as_ref() {
                renderer.show(slot, [place.left_px, place.from_bottom_px]);
            }
        };
        ui.painter().add(egui::PaintCallback {
            rect: paint::rect(pane.body),
            callback: Arc::new(CallbackFn::new(show)),
        });
    }
}

fn locked(renderer: &Mutex<Option<Renderer>>) -> MutexGuard<'_, Option<Renderer>> {
    renderer.lock().unwrap_or_else(PoisonError::into_inner)
}
