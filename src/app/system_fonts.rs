//! Fetches a font from the system when the window shows a character that the built-in ones lack,
//! as in a Chinese, Japanese or Korean name. Listing the system's fonts is slow, and few need it.

use crate::figure::fonts::{is_built_in, system_fonts_for};
use eframe::egui::epaint::text::{FontInsert, FontPriority, InsertFontFamily};
use eframe::egui::{self, FontData, FontFamily, Shape};
use std::collections::HashSet;
use std::sync::mpsc::{Sender, channel};

struct SystemFonts {
    seen: HashSet<char>,
    missing: Sender<Vec<char>>,
}

pub(crate) fn install(context: &egui::Context) {
    let (missing, requests) = channel::<Vec<char>>();
    let seen = HashSet::new();
    context.add_plugin(SystemFonts { seen, missing });
    let context = context.clone();
    std::thread::spawn(move || {
        let mut fetched = Vec::new();
        for characters in requests {
            for font in system_fonts_for(&characters, &mut fetched) {
                let mut data = FontData::from_owned(font.bytes);
                data.index = font.index;
                let families = [FontFamily::Proportional, FontFamily::Monospace].map(|family| {
                    let priority = FontPriority::Lowest;
                    InsertFontFamily { family, priority }
                });
                context.add_font(FontInsert::new(&font.name, data, families.to_vec()));
                context.request_repaint();
            }
        }
    });
}

impl SystemFonts {
    fn note_missing(&mut self, shape: &Shape, missing: &mut Vec<char>) {
        match shape {
            Shape::Vec(shapes) => {
                for shape in shapes {
                    self.note_missing(shape, missing);
                }
            }
            Shape::Text(text) => {
                for letter in text.galley.text().chars() {
                    if !letter.is_ascii() && self.seen.insert(letter) && !is_built_in(letter) {
                        missing.push(letter);
                    }
                }
            }
            _ => {}
        }
    }
}

impl egui::Plugin for SystemFonts {
    fn debug_name(&self) -> &'static str {
        "system fonts"
    }

    fn output_hook(&mut self, _: &egui::Context, output: &mut egui::FullOutput) {
        let mut missing = Vec::new();
        for clipped in &output.shapes {
            self.note_missing(&clipped.shape, &mut missing);
        }
        if !missing.is_empty() {
            self.missing.send(missing).ok();
        }
    }
}
