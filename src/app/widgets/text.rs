//! Headings, prose and fields for text.

use eframe::egui::{RichText, TextEdit, Ui};

pub(crate) fn section(ui: &mut Ui, title: &str) {
    ui.add_space(4.0 + ui.spacing().item_spacing.y);
    ui.label(section_title(title).color(ui.visuals().hyperlink_color));
}

pub(super) fn section_title(title: &str) -> RichText {
    RichText::new(title.to_uppercase())
        .size(10.5)
        .extra_letter_spacing(0.9)
}

pub(crate) fn dialog_title(ui: &mut Ui, title: &str) {
    ui.label(RichText::new(title).heading().strong());
    ui.add_space(6.0);
}

pub(crate) fn quiet_text(text: &str) -> RichText {
    RichText::new(text).size(11.5).weak()
}

pub(crate) fn paragraph(ui: &mut Ui, text: &str) {
    ui.label(quiet_text(text));
}

/// A line to type in, across the available width.
pub(crate) fn text_field<'a>(text: &'a mut String, placeholder: &str) -> TextEdit<'a> {
    let field = TextEdit::singleline(text).hint_text(placeholder);
    field.desired_width(f32::INFINITY).margin(4)
}

/// A message as a sentence. One that starts with a file's name or a symbol keeps its first letter.
pub(crate) fn sentence(text: &str) -> String {
    let first_word = text.split(' ').next().unwrap_or_default();
    let is_word = (first_word.len() > 1 || first_word == "a")
        && first_word.bytes().all(|byte| byte.is_ascii_lowercase());
    let mut sentence = text.to_owned();
    if is_word {
        sentence[..1].make_ascii_uppercase();
    }
    if !sentence.ends_with('.') {
        sentence.push('.');
    }
    sentence
}
