//! Fonts, colours and spacing.

use super::store::Theme;
use crate::figure::ink::{FONTS, Style};
use eframe::egui::{self, Color32, FontFamily, FontId, Frame, Margin, Stroke, TextStyle, Ui, vec2};

pub(super) const ACCENT: Color32 = Color32::from_rgb(48, 118, 226);
pub(super) const SIDE_MARGIN: Margin = Margin {
    left: 14,
    right: 14,
    top: 2,
    bottom: 12,
};

pub(super) fn colour([red, green, blue]: [u8; 3]) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

pub(super) fn install(context: &egui::Context, theme: Theme) {
    let mut fonts = egui::FontDefinitions::default();
    for (place, bytes) in FONTS.iter().enumerate() {
        let name = format!("built-in {place}");
        fonts
            .font_data
            .insert(name.clone(), egui::FontData::from_static(bytes).into());
        fonts
            .families
            .entry(FontFamily::Proportional)
            .or_default()
            .insert(place, name);
    }
    context.set_fonts(fonts);
    context.style_mut_of(egui::Theme::Dark, |style| restyle(style, true));
    context.style_mut_of(egui::Theme::Light, |style| restyle(style, false));
    choose(context, theme);
}

pub(super) fn choose(context: &egui::Context, theme: Theme) {
    context.set_theme(match theme {
        Theme::System => egui::ThemePreference::System,
        Theme::Light => egui::ThemePreference::Light,
        Theme::Dark => egui::ThemePreference::Dark,
    });
}

fn restyle(style: &mut egui::Style, is_dark: bool) {
    for (text, size) in [
        (TextStyle::Body, 12.5),
        (TextStyle::Button, 12.5),
        (TextStyle::Small, 11.0),
        (TextStyle::Heading, 17.0),
    ] {
        style.text_styles.insert(text, FontId::proportional(size));
    }
    let spacing = &mut style.spacing;
    (
        spacing.item_spacing,
        spacing.button_padding,
        spacing.interact_size,
    ) = (vec2(6.0, 5.0), vec2(8.0, 3.0), vec2(40.0, 22.0));
    (
        spacing.slider_rail_height,
        spacing.tooltip_width,
        spacing.combo_height,
    ) = (4.0, 300.0, 360.0);
    style.interaction.selectable_labels = false;
    // On software OpenGL, the frames of an animation would take the processor from the solve that a click starts.
    style.animation_time = 0.0;

    let ink = Style::new(is_dark);
    let pick = |dark: [u8; 3], light: [u8; 3]| colour(if is_dark { dark } else { light });
    let (panel, line) = (
        pick([29, 32, 39], [245, 246, 249]),
        pick([50, 55, 66], [216, 220, 227]),
    );
    let visuals = &mut style.visuals;
    (
        visuals.panel_fill,
        visuals.window_fill,
        visuals.window_stroke,
    ) = (panel, panel, Stroke::new(1.0, line));
    (visuals.extreme_bg_color, visuals.faint_bg_color) =
        (colour(ink.paper), pick([36, 40, 48], [236, 238, 243]));
    (visuals.weak_text_color, visuals.hyperlink_color) = (
        Some(colour(ink.faint_ink)),
        pick([126, 178, 255], [24, 92, 200]),
    );
    (visuals.warn_fg_color, visuals.error_fg_color) =
        (pick([240, 186, 90], [160, 100, 0]), colour(ink.bad));
    (visuals.selection.bg_fill, visuals.selection.stroke) = (
        pick([44, 96, 180], [176, 205, 250]),
        Stroke::new(1.0, pick([255; 3], [12, 52, 120])),
    );
    (visuals.slider_trailing_fill, visuals.handle_shape) = (true, egui::style::HandleShape::Circle);
    // A blinking cursor would keep the window drawing at rest.
    visuals.text_cursor.blink = false;
    let widgets = &mut visuals.widgets;
    let (rest, hover, press) = (
        pick([45, 50, 60], [227, 230, 236]),
        pick([58, 64, 77], [214, 219, 228]),
        pick([70, 78, 94], [200, 207, 220]),
    );
    for (state, fill) in [
        (&mut widgets.inactive, rest),
        (&mut widgets.hovered, hover),
        (&mut widgets.active, press),
        (&mut widgets.open, hover),
    ] {
        (
            state.bg_fill,
            state.weak_bg_fill,
            state.bg_stroke,
            state.expansion,
        ) = (fill, fill, Stroke::new(1.0, Color32::TRANSPARENT), 0.0);
        (state.fg_stroke, state.corner_radius) = (Stroke::new(1.3, colour(ink.ink)), 5.into());
    }
    widgets.inactive.bg_fill = pick([62, 68, 82], [208, 213, 222]);
    // The widget with the keyboard's focus is drawn as active.
    widgets.active.bg_stroke = Stroke::new(1.0, ACCENT);
    (
        widgets.noninteractive.fg_stroke.color,
        widgets.noninteractive.bg_stroke.color,
    ) = (pick([210, 214, 222], [40, 44, 52]), line);
}

pub(super) fn bar_frame(ui: &Ui) -> Frame {
    Frame::new()
        .fill(ui.visuals().panel_fill)
        .inner_margin(Margin::symmetric(10, 4))
}

pub(super) fn side_frame(ui: &Ui) -> Frame {
    Frame::new().fill(ui.visuals().panel_fill)
}

pub(super) fn stage_frame(ui: &Ui) -> Frame {
    Frame::new()
        .fill(ui.visuals().extreme_bg_color)
        .inner_margin(Margin::symmetric(10, 7))
}
