//! The fonts that are built in, so that text is the same everywhere.

use resvg::usvg::fontdb::{Database, Source};
use std::sync::{Arc, LazyLock};
use ttf_parser::Face;

/// Inter, and DejaVu Sans for the symbols and scripts that it lacks.
pub(crate) static FONTS: LazyLock<[&[u8]; 2]> =
    LazyLock::new(|| [ttf_inter::REGULAR, dejavu::sans::regular()]);

static FACES: LazyLock<Vec<Face<'static>>> = LazyLock::new(|| {
    FONTS
        .iter()
        .filter_map(|bytes| Face::parse(bytes, 0).ok())
        .collect()
});

/// How far a character moves the pen, in ems. `None` if no built-in font has it.
fn advance(character: char) -> Option<f32> {
    FACES.iter().find_map(|face| {
        let glyph = face.glyph_index(character)?;
        let units = face.glyph_hor_advance(glyph)?;
        Some(f32::from(units) / f32::from(face.units_per_em()))
    })
}

/// Without kerning, so a little generous.
pub(crate) fn text_width(text: &str, size: f32) -> f32 {
    let ems: f32 = text
        .chars()
        .map(|character| advance(character).unwrap_or(1.0))
        .sum();
    size * ems
}

/// The built-in fonts, and the system's only if `text` needs them, since listing those is slow.
pub(super) fn database_for(text: &str) -> Arc<Database> {
    let mut database = Database::new();
    for &bytes in FONTS.iter() {
        database.load_font_source(Source::Binary(Arc::new(bytes)));
    }
    let is_missing = |character: char| !character.is_ascii() && advance(character).is_none();
    if text.chars().any(is_missing) {
        database.load_system_fonts();
    }
    Arc::new(database)
}
