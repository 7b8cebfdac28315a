//! A figure's pixels as a PNG.

use super::Figure;
use crate::Progress;
use crate::scene::file::PNG_KEYWORD;
use std::io::{self, Write};

const METRES_PER_INCH: f64 = 0.0254;
const PNG_CHUNK_BYTES: usize = 1 << 16;

/// `scene` is the text of a scene file for the PNG to carry.
pub(super) fn write_png(
    figure: &Figure<'_>,
    scene: Option<String>,
    out: &mut dyn Write,
    progress: &Progress,
) -> io::Result<()> {
    let [width, height] = figure.pixels.map(|side| side as u32);
    // Some journals refuse an alpha channel, so there is one only when it is needed.
    let colour_type = match figure.background {
        Some(_) => png::ColorType::Rgb,
        None => png::ColorType::Rgba,
    };
    let pixels_per_metre = (figure.dpi / METRES_PER_INCH).round() as u32;
    let mut encoder = png::Encoder::new(out, width, height);
    encoder.set_color(colour_type);
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: pixels_per_metre,
        yppu: pixels_per_metre,
        unit: png::Unit::Meter,
    }));
    if let Some(scene) = scene {
        encoder.add_itxt_chunk(PNG_KEYWORD.to_owned(), scene)?;
    }

    let mut writer = encoder.write_header()?;
    let mut stream = writer.stream_writer_with_size(PNG_CHUNK_BYTES)?;
    let channels = colour_type.samples();
    figure.draw_in_bands(&figure.ink()?, progress, |band| {
        let bytes = band.iter().flat_map(|pixel| &pixel[..channels]);
        stream.write_all(&bytes.copied().collect::<Vec<u8>>())
    })?;
    stream.finish()?;
    writer.finish()?;
    Ok(())
}
