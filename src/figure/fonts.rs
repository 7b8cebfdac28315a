//! The fonts that are built in, so that text is the same everywhere.

use resvg::usvg::fontdb::Database;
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

/// In ems.
fn advance(character: char) -> Option<f32> {
    FACES.iter().find_map(|face| {
        Some(
            f32::from(face.glyph_hor_advance(face.glyph_index(character)?)?)
                / f32::from(face.units_per_em()),
        )
    })
}

/// Without kerning, so a little generous.
pub(crate) fn text_width(text: &str, size: f32) -> f32 {
    size * text
        .chars()
        .map(|character| advance(character).unwrap_or(1.0))
        .sum::<f32>()
}

/// The built-in fonts, and the system's only if `text` needs them, since listing those is slow.
pub(super) fn database_for(text: &str) -> Arc<Database> {
    let mut database = Database::new();
    FONTS.iter().for_each(|&bytes| {
        drop(database.load_font_source(resvg::usvg::fontdb::Source::Binary(Arc::new(bytes))))
    });
    if text
        .chars()
        .any(|character| !character.is_ascii() && advance(character).is_none())
    {
        database.load_system_fonts();
    }
    Arc::new(database)
}
