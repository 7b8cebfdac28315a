//! Fonts, colours and spacing.

use crate::figure::ink::{FONTS, Style};
use eframe::egui::{self, Color32, FontFamily, FontId, Stroke, TextStyle, Ui, vec2};
use serde::{Deserialize, Serialize};

pub(crate) const ACCENT: Color32 = Color32::from_rgb(48, 118, 226);
pub(crate) const TEXT_SIZE: f32 = 12.5;

#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Theme {
    #[default]
    System,
    Light,
    Dark,
}

/// The colours that the window needs beyond those of a figure.
struct Palette {
    panel: Color32,
    line: Color32,
    stripe: Color32,
    text: Color32,
    link: Color32,
    warning: Color32,
    selection: Color32,
    selected_text: Color32,
    button: Color32,
    hovered_button: Color32,
    pressed_button: Color32,
    /// Of sliders and check boxes.
    rail: Color32,
}

const DARK: Palette = Palette {
    panel: colour([29, 32, 39]),
    line: colour([50, 55, 66]),
    stripe: colour([36, 40, 48]),
    text: colour([210, 214, 222]),
    link: colour([126, 178, 255]),
    warning: colour([240, 186, 90]),
    selection: colour([44, 96, 180]),
    selected_text: colour([255; 3]),
    button: colour([45, 50, 60]),
    hovered_button: colour([58, 64, 77]),
    pressed_button: colour([70, 78, 94]),
    rail: colour([62, 68, 82]),
};

const LIGHT: Palette = Palette {
    panel: colour([245, 246, 249]),
    line: colour([216, 220, 227]),
    stripe: colour([236, 238, 243]),
    text: colour([40, 44, 52]),
    link: colour([24, 92, 200]),
    warning: colour([160, 100, 0]),
    selection: colour([176, 205, 250]),
    selected_text: colour([12, 52, 120]),
    button: colour([227, 230, 236]),
    hovered_button: colour([214, 219, 228]),
    pressed_button: colour([200, 207, 220]),
    rail: colour([208, 213, 222]),
};

pub(crate) const fn colour([red, green, blue]: [u8; 3]) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

pub(crate) fn install(context: &egui::Context, theme: Theme) {
    context.set_fonts(fonts());
    context.style_mut_of(egui::Theme::Dark, |style| restyle(style, true));
    context.style_mut_of(egui::Theme::Light, |style| restyle(style, false));
    choose(context, theme);
}

pub(crate) fn choose(context: &egui::Context, theme: Theme) {
    context.set_theme(match theme {
        Theme::System => egui::ThemePreference::System,
        Theme::Light => egui::ThemePreference::Light,
        Theme::Dark => egui::ThemePreference::Dark,
    });
}

/// The figures' fonts, ahead of egui's own.
fn fonts() -> egui::FontDefinitions {
    let mut fonts = egui::FontDefinitions::default();
    for (place, bytes) in FONTS.iter().enumerate() {
        let name = format!("built-in {place}");
        let data = egui::FontData::from_static(bytes);
        fonts.font_data.insert(name.clone(), data.into());
        let family = fonts.families.entry(FontFamily::Proportional).or_default();
        family.insert(place, name);
    }
    fonts
}

fn restyle(style: &mut egui::Style, is_dark: bool) {
    for (text, size) in [
        (TextStyle::Body, TEXT_SIZE),
        (TextStyle::Button, TEXT_SIZE),
        (TextStyle::Small, 11.0),
        (TextStyle::Heading, 17.0),
    ] {
        style.text_styles.insert(text, FontId::proportional(size));
    }
    style.spacing.item_spacing = vec2(6.0, 5.0);
    style.spacing.button_padding = vec2(8.0, 3.0);
    style.spacing.interact_size = vec2(40.0, 22.0);
    style.spacing.slider_rail_height = 4.0;
    style.spacing.tooltip_width = 300.0;
    style.spacing.combo_height = 360.0;
    // A list that goes on below must say so without being pointed at.
    style.spacing.scroll.dormant_handle_opacity = 0.35;
    style.spacing.scroll.floating_width = 4.0;
    style.interaction.selectable_labels = false;
    // On software OpenGL, the frames of an animation would take the processor from the solve that
    // a click starts.
    style.animation_time = 0.0;

    let palette = if is_dark { &DARK } else { &LIGHT };
    let figure = Style::new(is_dark);
    restyle_visuals(&mut style.visuals, palette, &figure);
    restyle_widgets(&mut style.visuals.widgets, palette, &figure);
}

fn restyle_visuals(visuals: &mut egui::Visuals, palette: &Palette, figure: &Style) {
    visuals.panel_fill = palette.panel;
    visuals.window_fill = palette.panel;
    visuals.window_stroke = Stroke::new(1.0, palette.line);
    visuals.extreme_bg_color = colour(figure.paper);
    visuals.faint_bg_color = palette.stripe;
    visuals.weak_text_color = Some(colour(figure.faint_ink));
    visuals.hyperlink_color = palette.link;
    visuals.warn_fg_color = palette.warning;
    visuals.error_fg_color = colour(figure.bad);
    visuals.selection.bg_fill = palette.selection;
    visuals.selection.stroke = Stroke::new(1.0, palette.selected_text);
    visuals.slider_trailing_fill = true;
    visuals.handle_shape = egui::style::HandleShape::Circle;
    // A blinking cursor would keep the window drawing at rest.
    visuals.text_cursor.blink = false;
}

fn restyle_widgets(widgets: &mut egui::style::Widgets, palette: &Palette, figure: &Style) {
    for (state, fill) in [
        (&mut widgets.inactive, palette.button),
        (&mut widgets.hovered, palette.hovered_button),
        (&mut widgets.active, palette.pressed_button),
        (&mut widgets.open, palette.hovered_button),
    ] {
        state.bg_fill = fill;
        state.weak_bg_fill = fill;
        state.bg_stroke = Stroke::new(1.0, Color32::TRANSPARENT);
        state.fg_stroke = Stroke::new(1.3, colour(figure.ink));
        state.expansion = 0.0;
        state.corner_radius = 5.into();
    }
    widgets.inactive.bg_fill = palette.rail;
    // The widget with the keyboard's focus is drawn as active.
    widgets.active.bg_stroke = Stroke::new(1.0, ACCENT);
    widgets.noninteractive.fg_stroke.color = palette.text;
    widgets.noninteractive.bg_stroke.color = palette.line;
}

/// Sets a side panel's rows closer in a low window, so that all of them fit.
pub(crate) fn tighten_if_low(ui: &mut Ui) {
    const LOW: f32 = 760.0;
    if ui.available_height() < LOW {
        let spacing = ui.spacing_mut();
        spacing.item_spacing.y = 3.0;
        spacing.button_padding.y = 2.0;
        spacing.interact_size.y = 20.0;
    }
}
