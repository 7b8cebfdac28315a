//! The middle of the window: the tool bar, the panels and the drawer of plots.

mod clouds;
mod drawer;
mod gallery;
mod gestures;
mod loss_curve;
pub(super) mod measuring;
mod names;
pub(super) mod plots;
mod replay;
mod tool_bar;
mod tools;
mod unrolling;

use super::command::Command;
use super::folds::Folds;
use super::readout::Readout;
use super::session::Session;
use super::{paint, tabs, theme};
use crate::figure::decor::Pointed;
use crate::figure::ink::{self, Style};
use crate::figure::layout::{Layout, Parts};
use crate::render::gl::Renderer;
use crate::render::{Look, Projector};
use crate::view::{Panel, View};
use clouds::{CloudPainter, PlacedPane};
use eframe::egui::emath::GuiRounding;
use eframe::egui::{self, Id, Rect, Response, Sense, Ui};
use gestures::{Gestures, PaneInput};
use replay::Replay;
use std::sync::Arc;
use tool_bar::ToolBar;
use unrolling::Unrolling;

const GAP_BELOW_PANELS: f32 = 4.0;
/// Width over height. In a narrower room, three square galleries in a row would leave most of it
/// empty.
const ASPECT_FOR_ONE_ROW: f32 = 1.5;

#[derive(Default)]
pub(crate) struct Viewport {
    pub(super) clouds: CloudPainter,
    gestures: Gestures,
    pub(super) replay: Replay,
    unrolling: Unrolling,
    textures: paint::Textures,
    readout: Readout,
    /// The place that the pointer is at in a profile.
    on_profile: Option<[f32; 3]>,
}

/// The point under the pointer.
struct Hover {
    point: usize,
    panel_id: Id,
}

impl Viewport {
    pub(crate) fn new(renderer: Option<Renderer>) -> Self {
        Self {
            clouds: CloudPainter::new(renderer),
            ..Self::default()
        }
    }

    pub(crate) fn is_drawing(&self) -> bool {
        self.clouds.is_drawing || self.is_playing()
    }

    fn is_playing(&self) -> bool {
        self.replay.is_playing || self.unrolling.is_moving()
    }

    /// Shows the bar of tools and the drawer, which take their room from `ui`.
    pub(crate) fn surroundings(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        folds: Folds,
        commands: &mut Vec<Command>,
    ) {
        let Some(view) = session.view() else { return };
        if tabs::spec(session.scene.tab).can_pick {
            let tool_bar = ToolBar {
                tool: &mut self.gestures.tool,
                replay: &mut self.replay,
                shows_display: folds.display,
                commands,
            };
            tool_bar.show(ui, session, &view);
        }
        self.on_profile = drawer::show(ui, session, &view);
    }

    pub(crate) fn show(&mut self, ui: &mut Ui, session: &mut Session, active_class: usize) {
        if loss_curve::show(ui, session) {
            return;
        }
        let Some(mut view) = session.view() else {
            let title = session.scene.data.input.title();
            ui.centered_and_justified(|ui| ui.weak(format!("Opening {title}…")));
            return;
        };
        let is_tall = ui.available_size().x < ASPECT_FOR_ONE_ROW * ui.available_size().y;
        if is_tall && matches!(view.panels.first(), Some(Panel::Gallery(_))) {
            Arc::make_mut(&mut view).columns = 2;
        }
        self.replay.advance(ui, &view);
        let view = self.unrolling.advance(ui, view, session);

        let room = paint::ink_rect(ui.available_rect_before_wrap());
        let bodies = self.lay_out(ui, &view, room);
        let hover = self.panels(ui, session, &view, &bodies, active_class);
        let card = hover
            .as_ref()
            .and_then(|hover| self.card(ui, session, hover));
        // After the gestures, so that the clouds follow the camera within the frame.
        self.draw_clouds(
            ui,
            session,
            &view,
            &bodies,
            hover.map(|hover| hover.point),
            card,
        );
        self.gestures.paint_lasso(ui);
        self.on_profile = None;
        if !ui.input(|input| input.pointer.primary_down()) {
            session.scene.dragged = None;
        }
    }

    /// Shows what is known of the point, beside the pointer, and returns where.
    fn card(&mut self, ui: &Ui, session: &Session, hover: &Hover) -> Option<Rect> {
        let outcome = session.outcome()?;
        let anchor = egui::PopupAnchor::Pointer;
        let tooltip =
            egui::Tooltip::always_open(ui.ctx().clone(), ui.layer_id(), hover.panel_id, anchor);
        let shown = tooltip
            .gap(16.0)
            .show(|ui| self.readout.show(ui, &outcome, hover.point))?;
        Some(shown.response.rect)
    }

    /// Paints what surrounds the panels, and returns the place of each.
    fn lay_out(&mut self, ui: &Ui, view: &View, area: ink::Rect) -> Vec<Rect> {
        let style = Style::new(ui.visuals().dark_mode);
        let (area, _) = area.cut_bottom(GAP_BELOW_PANELS);
        let layout = Layout::new(view, area, &Parts::IN_THE_WINDOW, &style);
        paint::marks(ui.painter(), &layout.marks, &mut self.textures);
        // On whole pixels, so that a pane's texture is shown as it is.
        let on_pixels = |body| paint::rect(body).round_to_pixels(ui.pixels_per_point());
        let bodies: Vec<Rect> = layout.bodies.into_iter().map(on_pixels).collect();
        if view.panes().next().is_some() {
            dividers(ui, &bodies, &style);
        }
        bodies
    }

    /// Shows charts and galleries, and follows the pointer in the clouds.
    fn panels(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        view: &View,
        bodies: &[Rect],
        active_class: usize,
    ) -> Option<Hover> {
        let mut hover = None;
        for (place, (panel, &body)) in view.panels.iter().zip(bodies).enumerate() {
            let panel_id = ui.scope_id().with(("panel", place));
            let point = match panel {
                Panel::Cloud(pane) => {
                    let response = interact(ui, panel, body, panel_id);
                    let input = PaneInput::new(ui, session, response, view, pane, active_class);
                    self.gestures.handle(ui, &input, &mut session.scene)
                }
                Panel::Chart(chart) => {
                    plots::panel(ui, chart, body);
                    None
                }
                Panel::Gallery(gallery) => {
                    let response = interact(ui, panel, body, panel_id);
                    gallery::show(ui, session, gallery, &response, &mut self.textures)
                }
            };
            if let Some(point) = point {
                hover.get_or_insert(Hover { point, panel_id });
            }
        }
        hover
    }

    fn draw_clouds(
        &mut self,
        ui: &Ui,
        session: &Session,
        view: &View,
        bodies: &[Rect],
        hovered: Option<usize>,
        card: Option<Rect>,
    ) {
        let mut panes = Vec::new();
        for (panel, &body) in view.panels.iter().zip(bodies) {
            let Some(pane) = panel.pane() else { continue };
            let size = paint::ink_rect(body).size();
            let projector = Projector::new(&view.framing, &session.scene.camera, size);
            panes.push(PlacedPane {
                pane,
                body,
                projector,
            });
        }
        let mut look = Look::new(view, &session.scene.display, ui.visuals().dark_mode);
        look.reveal = self.replay.reveal();
        let is_moving =
            ui.ctx().dragged_id().is_some() || self.is_playing() || session.running.is_some();
        self.clouds.render(ui, &panes, look, is_moving);
        let is_at_rest = !is_moving && ui.rect_contains_pointer(ui.max_rect());
        let pointing = ui
            .ctx()
            .pointer_hover_pos()
            .zip(session.outcome())
            .filter(|_| is_at_rest);
        for (slot, pane) in panes.iter().enumerate() {
            let pointed = match &pointing {
                Some((pointer, outcome)) => {
                    names::around(*pointer, pane, outcome.data.cloud(), hovered, card)
                }
                None => Pointed::default(),
            };
            let ringed = hovered.and_then(|point| pane.pane.positions.get(point).copied());
            self.clouds.paint(
                ui,
                slot,
                pane,
                ringed.or(self.on_profile),
                &pointed,
                &mut self.textures,
            );
        }
    }
}

/// A line between each two panes of a row.
fn dividers(ui: &Ui, bodies: &[Rect], style: &Style) {
    let stroke = (1.0, theme::colour(style.grid));
    for (left, right) in bodies.iter().zip(bodies.iter().skip(1)) {
        if left.top() == right.top() {
            let x = left.right().midpoint(right.left());
            ui.painter().vline(x, left.y_range(), stroke);
        }
    }
}

/// Makes a panel answer the pointer, and names it for a screen reader.
fn interact(ui: &Ui, panel: &Panel, body: Rect, id: Id) -> Response {
    let response = ui.interact(body, id, Sense::click_and_drag());
    response.widget_info(|| {
        let (title, remark) = panel.heading();
        let name = format!("{title} · {remark}");
        egui::WidgetInfo::labeled(egui::Role::Image, true, name.trim_end_matches([' ', '·']))
    });
    response
}
