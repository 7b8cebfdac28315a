//! Which parts of the window are folded away, and the panels that those parts stand in.

use super::theme;
use eframe::egui::{CentralPanel, Frame, Margin, Panel, ScrollArea, Ui, UiBuilder};

const CONTROLS_WIDTHS: Widths = Widths {
    least: 290.0,
    usual: 300.0,
};
const DISPLAY_WIDTHS: Widths = Widths {
    least: 260.0,
    usual: 270.0,
};
const WIDEST: f32 = 480.0;
pub(super) const SIDE_MARGIN: Margin = Margin {
    left: 14,
    right: 14,
    top: 2,
    bottom: 10,
};

struct Widths {
    least: f32,
    usual: f32,
}

/// What is shown.
#[derive(Clone, Copy)]
pub(crate) struct Folds {
    pub(super) controls: bool,
    pub(super) display: bool,
    /// Only the picture and its sliders, whatever the others say.
    pub(super) is_a_talk: bool,
}

impl Default for Folds {
    fn default() -> Self {
        Self {
            controls: true,
            display: false,
            is_a_talk: false,
        }
    }
}

pub(super) fn bar(ui: &mut Ui, panel: Panel, margin: Margin, contents: impl FnOnce(&mut Ui)) {
    let frame = Frame::new()
        .fill(ui.visuals().panel_fill)
        .inner_margin(margin);
    panel.frame(frame).show(ui, contents);
}

pub(super) fn left(ui: &mut Ui, is_open: &mut bool, contents: impl FnOnce(&mut Ui)) {
    side(
        ui,
        Panel::left("controls"),
        CONTROLS_WIDTHS,
        is_open,
        contents,
    );
}

pub(super) fn right(ui: &mut Ui, is_open: &mut bool, contents: impl FnOnce(&mut Ui)) {
    side(
        ui,
        Panel::right("display"),
        DISPLAY_WIDTHS,
        is_open,
        contents,
    );
}

fn side(
    ui: &mut Ui,
    panel: Panel,
    widths: Widths,
    is_open: &mut bool,
    contents: impl FnOnce(&mut Ui),
) {
    let panel = panel
        .frame(Frame::new().fill(ui.visuals().panel_fill))
        .resizable(true)
        .default_size(widths.usual)
        .size_range(widths.least..=WIDEST);
    panel.show_collapsible(ui, is_open, |ui| {
        // A row that is too wide must not widen the panel, and so move the picture.
        let (_, area) = ui.allocate_space(ui.available_size());
        let ui = &mut ui.new_child(UiBuilder::new().max_rect(area));
        theme::tighten_if_low(ui);
        contents(ui);
    });
}

/// The rest of a side panel.
pub(super) fn scrolled(ui: &mut Ui, name: &str, contents: impl FnOnce(&mut Ui)) {
    let scroll_area = ScrollArea::vertical().id_salt(name).auto_shrink(false);
    scroll_area.content_margin(SIDE_MARGIN).show(ui, contents);
}

/// It has the colour that the window is cleared with. Filling it again would cost software OpenGL much of a frame.
pub(super) fn stage(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    let frame = Frame::new().inner_margin(Margin::symmetric(10, 2));
    CentralPanel::default().frame(frame).show(ui, contents);
}
