//! The fonts that are built in, so that text is the same everywhere, and the system's for the
//! scripts that those lack.

use resvg::usvg::fontdb::{Database, FaceInfo, Source, Style, Weight};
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

/// The built-in fonts, and those of the system that `text` needs. Listing those is slow.
pub(super) fn database_for(text: &str) -> Arc<Database> {
    let mut database = Database::new();
    for &bytes in FONTS.iter() {
        database.load_font_source(Source::Binary(Arc::new(bytes)));
    }
    let mut missing: Vec<char> = text
        .chars()
        .filter(|&letter| !is_built_in(letter))
        .collect();
    missing.sort_unstable();
    missing.dedup();
    if !missing.is_empty() {
        let system = system_database();
        for face in faces_for(&system, &missing, &mut Vec::new()) {
            database.push_face_info(face.clone());
        }
    }
    Arc::new(database)
}

pub(crate) fn is_built_in(character: char) -> bool {
    character.is_ascii() || advance(character).is_some()
}

pub(crate) struct SystemFont {
    pub(crate) name: String,
    pub(crate) bytes: Vec<u8>,
    /// Within a collection.
    pub(crate) index: u32,
}

/// Fonts that have these characters, beyond those named in `taken`, which they are added to.
pub(crate) fn system_fonts_for(characters: &[char], taken: &mut Vec<String>) -> Vec<SystemFont> {
    let system = system_database();
    let read = |face: &FaceInfo| {
        system.with_face_data(face.id, |bytes, index| SystemFont {
            name: face.post_script_name.clone(),
            bytes: bytes.to_vec(),
            index,
        })
    };
    faces_for(&system, characters, taken)
        .into_iter()
        .filter_map(read)
        .collect()
}

fn system_database() -> Database {
    let mut database = Database::new();
    database.load_system_fonts();
    database
}

/// Takes plain, upright faces without serifs first, to match the built-in ones.
fn faces_for<'a>(
    system: &'a Database,
    characters: &[char],
    taken: &mut Vec<String>,
) -> Vec<&'a FaceInfo> {
    let mut faces: Vec<&FaceInfo> = system.faces().collect();
    faces.sort_by_key(|face| {
        let name = &face.post_script_name;
        let is_plain = face.style == Style::Normal && !face.monospaced && !name.contains("Serif");
        (
            !taken.contains(name),
            !is_plain,
            face.weight.0.abs_diff(Weight::NORMAL.0),
            name,
        )
    });
    let mut wanted = characters.to_vec();
    let mut chosen = Vec::new();
    for face in faces {
        let before = wanted.len();
        if before == 0 {
            break;
        }
        system.with_face_data(face.id, |bytes, index| {
            // A font of pictures alone, as for emoji, cannot be drawn as text.
            if let Ok(font) = Face::parse(bytes, index) {
                let outline = |letter| font.glyph_bounding_box(font.glyph_index(letter)?);
                wanted.retain(|&letter| outline(letter).is_none());
            }
        });
        if wanted.len() < before && !taken.contains(&face.post_script_name) {
            taken.push(face.post_script_name.clone());
            chosen.push(face);
        }
    }
    chosen
}
