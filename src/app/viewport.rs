//! The middle of the window: the tool bar, the panels and the small plots.

use super::gestures::{Gestures, Target, Tool};
use super::readout::Readout;
use super::session::Session;
use super::{paint, plots, widgets};
use crate::figure::decor;
use crate::figure::ink::{self, Style};
use crate::figure::layout::{Layout, Parts};
use crate::render::gl::Renderer;
use crate::render::{Look, Projector};
use crate::scene::Tab;
use crate::view::{Gallery, PATH, Panel, Symbol, View};
use eframe::egui::emath::GuiRounding;
use eframe::egui::{self, Rect, Sense, Ui};
use std::sync::{Arc, Mutex, PoisonError};

const REPLAY_SECONDS: f32 = 4.0;

pub(super) struct Viewport {
    /// Shared with egui's paint callbacks. `None` without OpenGL.
    renderer: Arc<Mutex<Option<Renderer>>>,
    is_drawing: bool,
    gestures: Gestures,
    /// How far the fronts have spread, from 0 to 1.
    replayed: f32,
    is_playing: bool,
    textures: paint::Textures,
    readout: Readout,
}

impl Viewport {
    pub(super) fn new(renderer: Option<Renderer>) -> Self {
        let renderer = Arc::new(Mutex::new(renderer));
        Self {
            renderer,
            is_drawing: false,
            gestures: Gestures::default(),
            replayed: 1.0,
            is_playing: false,
            textures: paint::Textures::default(),
            readout: Readout::default(),
        }
    }

    pub(super) fn is_drawing(&self) -> bool {
        self.is_drawing || self.is_playing
    }

    /// Frees the GPU's memory while its context still exists.
    pub(super) fn release_gl(&mut self) {
        *self.renderer.lock().unwrap_or_else(PoisonError::into_inner) = None;
    }

    pub(super) fn toggle_replay(&mut self) {
        self.is_playing ^= true;
        if self.is_playing && self.replayed >= 1.0 {
            self.replayed = 0.0;
        }
    }

    pub(super) fn show(&mut self, ui: &mut Ui, session: &mut Session, active_class: usize) {
        let Some(view) = session.view() else {
            return drop(ui.centered_and_justified(|ui| {
                ui.weak(format!("Opening {}…", session.scene.data.input.title()))
            }));
        };
        if view.panes().next().is_some() && session.scene.tab != Tab::Studies {
            self.tool_bar(ui, session, &view);
        }
        // Three square galleries in a row would leave most of the window empty.
        let is_tall = ui.available_width() < 1.5 * ui.available_height();
        let view = if is_tall && matches!(view.panels.first(), Some(Panel::Gallery(_))) {
            Arc::new(View {
                columns: 2,
                ..(*view).clone()
            })
        } else {
            view
        };
        self.advance_replay(ui, &view);
        let has_plots = session.scene.display.plots && !view.plots.is_empty() && view.rows() == 1;
        let whole = paint::ink_rect(ui.available_rect_before_wrap());
        let (area, below) = whole.cut_bottom(if has_plots {
            (0.27 * whole.size().y).clamp(140.0, 210.0)
        } else {
            0.0
        });
        let style = Style::new(ui.visuals().dark_mode);
        let layout = Layout::new(&view, area.cut_bottom(4.0).0, &Parts::USUAL, &style);
        paint::marks(ui.painter(), &layout.marks, &mut self.textures);
        // On whole pixels, so that a pane's texture is shown as it is.
        let bodies: Vec<Rect> = layout
            .bodies
            .iter()
            .map(|&body| paint::rect(body).round_to_pixels(ui.pixels_per_point()))
            .collect();
        for pair in bodies
            .windows(2)
            .filter(|pair| pair[0].top() == pair[1].top() && view.panes().next().is_some())
        {
            ui.painter().vline(
                pair[0].right().midpoint(pair[1].left()),
                pair[0].y_range(),
                (1.0, super::theme::colour(style.grid)),
            );
        }
        let mut hovered = None;
        for (place, (panel, &body)) in view.panels.iter().zip(&bodies).enumerate() {
            let respond = |ui: &Ui| {
                let (title, remark) = panel.heading();
                let response = ui.interact(
                    body,
                    ui.scope_id().with(("panel", place)),
                    Sense::click_and_drag(),
                );
                response.widget_info(|| {
                    egui::WidgetInfo::labeled(
                        egui::Role::Image,
                        true,
                        format!("{title} · {remark}").trim_end_matches([' ', '·']),
                    )
                });
                response
            };
            let found = match panel {
                Panel::Cloud(pane) => {
                    let target = Target {
                        response: respond(ui),
                        view: &view,
                        pane,
                        active_class,
                    };
                    self.gestures
                        .handle(&target, ui, session)
                        .map(|point| (point, target.response))
                }
                Panel::Chart(chart) => {
                    plots::panel(ui, chart, body);
                    None
                }
                Panel::Gallery(gallery) => self.gallery(ui, gallery, respond(ui), session, &style),
            };
            hovered = hovered.or(found);
        }
        self.clouds(
            ui,
            session,
            &view,
            &bodies,
            hovered.as_ref().map(|hovered| hovered.0),
        );
        self.gestures.paint_lasso(ui);
        if let Some(((point, response), outcome)) = hovered.zip(session.outcome()) {
            egui::Tooltip::always_open(
                ui.ctx().clone(),
                ui.layer_id(),
                response.id,
                egui::PopupAnchor::Pointer,
            )
            .gap(16.0)
            .show(|ui| self.readout.show(ui, &outcome, point));
        }
        if has_plots {
            plots::strip(ui, &view.plots, paint::rect(below));
        }
    }

    fn tool_bar(&mut self, ui: &mut Ui, session: &mut Session, view: &View) {
        ui.horizontal(|ui| {
            let (tab, tool) = (session.scene.tab, &mut self.gestures.tool);
            let place = if tab == Tab::Classify {
                "Label"
            } else {
                "Source"
            };
            if tab != Tab::Depth {
                ui.allocate_ui(egui::vec2(168.0, 22.0), |ui| {
                    widgets::segmented(
                        ui,
                        tool,
                        &[
                            (Tool::Place, place),
                            (Tool::Pick, "Pick"),
                            (Tool::Lasso, "Lasso"),
                        ],
                    )
                });
            }
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                if view.can_replay {
                    ui.spacing_mut().slider_width = 96.0;
                    let scrubber = ui.scope(|ui| {
                        ui.spacing_mut().interact_size.y = 15.0;
                        ui.add(
                            egui::Slider::new(&mut self.replayed, 0.0..=1.0)
                                .show_value(false)
                                .smart_aim(false),
                        )
                    });
                    self.is_playing &= !scrubber
                        .inner
                        .accessible_name("Front")
                        .on_hover_text("How far the fronts have spread")
                        .changed();
                    let play = ui.add(
                        egui::Button::new(if self.is_playing {
                            "Pause"
                        } else {
                            "▶ Replay"
                        })
                        .min_size(egui::vec2(76.0, 0.0)),
                    );
                    if play
                        .accessible_name("Replay")
                        .on_hover_text("Watch both fronts spread from the sources")
                        .clicked()
                    {
                        self.toggle_replay();
                    }
                }
                let hint = match (tab, self.gestures.tool) {
                    (Tab::Depth, _) | (_, Tool::Pick) => "Click a point to pick it",
                    (_, Tool::Lasso) => {
                        "Drag around points; with Shift, add to the sources or remove labels"
                    }
                    (Tab::Classify, _) => {
                        "Click to label, Shift-click to remove, right-click to pick"
                    }
                    _ => "Click to place, Shift-click to add or remove, right-click for a path",
                };
                ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                    ui.add(egui::Label::new(egui::RichText::new(hint).size(11.5).weak()).truncate())
                });
            });
        });
    }

    fn advance_replay(&mut self, ui: &Ui, view: &View) {
        if !view.can_replay {
            (self.replayed, self.is_playing) = (1.0, false);
        } else if self.is_playing {
            self.replayed = (self.replayed
                + ui.input(|input| input.stable_dt).min(0.1) / REPLAY_SECONDS)
                .min(1.0);
            self.is_playing = self.replayed < 1.0;
            ui.ctx().request_repaint();
        }
    }

    /// Draws the clouds after the gestures, so that they follow the camera within the frame.
    fn clouds(
        &mut self,
        ui: &Ui,
        session: &Session,
        view: &View,
        bodies: &[Rect],
        hovered: Option<usize>,
    ) {
        let (scene, style) = (&session.scene, Style::new(ui.visuals().dark_mode));
        let look = Look {
            reveal: if self.replayed < 1.0 {
                self.replayed
            } else {
                Look::REVEAL_ALL
            },
            ..Look::new(view, &scene.display, ui.visuals().dark_mode)
        };
        let placed = view
            .panels
            .iter()
            .zip(bodies)
            .filter_map(|(panel, &body)| Some((panel.pane()?, paint::ink_rect(body))));
        let panes: Vec<_> = placed
            .map(|(pane, body)| {
                (
                    pane,
                    body,
                    Projector::new(&view.framing, &scene.camera, body.size()),
                )
            })
            .collect();
        let in_pixels: Vec<_> = panes
            .iter()
            .map(|&(pane, _, projector)| (pane, projector.magnified(ui.pixels_per_point())))
            .collect();
        // A dense display needs no smoothing.
        let (smoothing, is_moving) = (
            if ui.pixels_per_point() < 1.5 { 2 } else { 1 },
            ui.ctx().dragged_id().is_some() || self.is_playing || session.running.is_some(),
        );
        let again = self
            .renderer
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .as_mut()
            .and_then(|renderer| renderer.update(&in_pixels, look, smoothing, is_moving));
        // One more frame after the last lets the status bar say so.
        let was_drawing = std::mem::replace(&mut self.is_drawing, again.is_some());
        again
            .or(was_drawing.then_some(std::time::Duration::ZERO))
            .into_iter()
            .for_each(|wait| ui.ctx().request_repaint_after(wait));
        for (slot, (pane, body, projector)) in panes.into_iter().enumerate() {
            let renderer = self.renderer.clone();
            let show = move |info: egui::PaintCallbackInfo, _: &eframe::egui_glow::Painter| {
                let place = info.viewport_in_pixels();
                renderer
                    .lock()
                    .unwrap_or_else(PoisonError::into_inner)
                    .iter()
                    .for_each(|renderer| {
                        renderer.show(slot, [place.left_px, place.from_bottom_px])
                    });
            };
            ui.painter().add(egui::PaintCallback {
                rect: paint::rect(body),
                callback: Arc::new(eframe::egui_glow::CallbackFn::new(show)),
            });
            let ring = hovered
                .and_then(|point| projector.project(*pane.positions.get(point)?))
                .map_or(Vec::new(), |found| {
                    decor::symbol(Symbol::Ring, body.min + found.0, PATH, 0.8, &style)
                });
            paint::marks(
                ui.painter(),
                &[
                    decor::overlay(pane, &projector, body, &style),
                    ink::Mark::Clipped {
                        area: body,
                        marks: ring,
                    },
                ],
                &mut self.textures,
            );
        }
    }

    /// Returns the point whose image is under the pointer.
    fn gallery(
        &mut self,
        ui: &Ui,
        gallery: &Gallery,
        response: egui::Response,
        session: &mut Session,
        style: &Style,
    ) -> Option<(usize, egui::Response)> {
        let body = paint::ink_rect(response.rect);
        paint::marks(
            ui.painter(),
            &decor::gallery(gallery, body, style),
            &mut self.textures,
        );
        let sheet = paint::rect(decor::gallery_area(gallery, body));
        let share = (response
            .hover_pos()
            .filter(|&place| sheet.contains(place))?
            - sheet.min)
            / sheet.size();
        let point = *gallery
            .rows
            .get((share.y * gallery.rows.len() as f32) as usize)?
            .1
            .get((share.x * gallery.columns as f32) as usize)?;
        let outcome = session
            .outcome()
            .filter(|outcome| point < outcome.data.cloud().len())?;
        if response.clicked() {
            session.scene.picked = Some(outcome.data.cloud().row(point));
        }
        Some((point, response))
    }
}
