//! A figure's pixels as a PNG, or as a GIF of the fronts spreading.

use super::Figure;
use crate::Progress;
use crate::render::Look;
use crate::scene::file::PNG_KEYWORD;
use std::io::{self, Write};

const METRES_PER_INCH: f64 = 0.0254;
const PNG_CHUNK_BYTES: usize = 1 << 16;
/// Before the one that shows everything.
const GIF_FRAMES: usize = 48;
/// In hundredths of a second; the finished picture lingers.
const FRAME_DELAY: u16 = 8;
const LAST_FRAME_DELAY: u16 = 200;
/// From 1, for the best choice of a frame's colours, to 30, for the fastest.
const QUANTISING_SPEED: i32 = 20;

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

pub(super) fn write_gif(
    figure: &mut Figure<'_>,
    out: &mut dyn Write,
    progress: &Progress,
) -> io::Result<()> {
    let [width, height] = figure.pixels.map(|side| side as u16);
    let ink = figure.ink()?;
    let mut encoder = gif::Encoder::new(out, width, height, &[]).map_err(io::Error::other)?;
    encoder
        .set_repeat(gif::Repeat::Infinite)
        .map_err(io::Error::other)?;
    progress.begin("Drawing the frames", GIF_FRAMES + 1)?;
    for step in 0..=GIF_FRAMES {
        let (reveal, delay) = match step {
            GIF_FRAMES => (Look::REVEAL_ALL, LAST_FRAME_DELAY),
            _ => (step as f32 / GIF_FRAMES as f32, FRAME_DELAY),
        };
        figure.look.reveal = reveal;
        let mut picture = figure.picture_with(&ink, &progress.quiet())?;
        let bytes = picture.pixels.as_flattened_mut();
        let mut frame = gif::Frame::from_rgba_speed(width, height, bytes, QUANTISING_SPEED);
        frame.delay = delay;
        encoder.write_frame(&frame).map_err(io::Error::other)?;
        progress.advance(1)?;
    }
    encoder.into_inner().map_err(io::Error::other)?;
    Ok(())
}
