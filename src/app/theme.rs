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
    style.visuals.slider_trailing_fill = true;
    style.visuals.handle_shape = egui::style::HandleShape::Circle;
    // A blinking cursor would keep the window drawing at rest.
    style.visuals.text_cursor.blink = false;

    recolour(&mut style.visuals, is_dark);
}

fn recolour(visuals: &mut egui::Visuals, is_dark: bool) {
    let figure = Style::new(is_dark);
    let dark_or_light = |dark, light| colour(if is_dark { dark } else { light });
    let line = dark_or_light([50, 55, 66], [216, 220, 227]);
    visuals.panel_fill = dark_or_light([29, 32, 39], [245, 246, 249]);
    visuals.window_fill = visuals.panel_fill;
    visuals.window_stroke = Stroke::new(1.0, line);
    visuals.extreme_bg_color = colour(figure.paper);
    visuals.faint_bg_color = dark_or_light([36, 40, 48], [236, 238, 243]);
    visuals.weak_text_color = Some(colour(figure.faint_ink));
    visuals.hyperlink_color = dark_or_light([126, 178, 255], [24, 92, 200]);
    visuals.warn_fg_color = dark_or_light([240, 186, 90], [160, 100, 0]);
    visuals.error_fg_color = colour(figure.bad);
    visuals.selection.bg_fill = dark_or_light([44, 96, 180], [176, 205, 250]);
    visuals.selection.stroke = Stroke::new(1.0, dark_or_light([255; 3], [12, 52, 120]));

    let button = dark_or_light([45, 50, 60], [227, 230, 236]);
    let hovered_button = dark_or_light([58, 64, 77], [214, 219, 228]);
    let pressed_button = dark_or_light([70, 78, 94], [200, 207, 220]);
    let widgets = &mut visuals.widgets;
    for (state, fill) in [
        (&mut widgets.inactive, button),
        (&mut widgets.hovered, hovered_button),
        (&mut widgets.active, pressed_button),
        (&mut widgets.open, hovered_button),
    ] {
        state.bg_fill = fill;
        state.weak_bg_fill = fill;
        state.bg_stroke = Stroke::new(1.0, Color32::TRANSPARENT);
        state.fg_stroke = Stroke::new(1.3, colour(figure.ink));
        state.expansion = 0.0;
        state.corner_radius = 5.into();
    }
    // Of sliders' rails and check boxes.
    widgets.inactive.bg_fill = dark_or_light([62, 68, 82], [208, 213, 222]);
    // The widget with the keyboard's focus is drawn as active.
    widgets.active.bg_stroke = Stroke::new(1.0, ACCENT);
    widgets.noninteractive.fg_stroke.color = dark_or_light([210, 214, 222], [40, 44, 52]);
    widgets.noninteractive.bg_stroke.color = line;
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
