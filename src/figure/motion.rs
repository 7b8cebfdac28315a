//! A GIF of the panes unrolling, or else of the fronts spreading.

use super::Figure;
use crate::io::write_atomically;
use crate::render::Look;
use crate::scene::Scene;
use crate::view::{Picture, View, eased};
use crate::{Progress, Result};
use std::io::{self, Write};
use std::path::Path;

/// Before the last one. A frame of unrolling differs all over, and so takes more room.
const FRAMES_OF_FRONTS: usize = 48;
const FRAMES_OF_UNROLLING: usize = 30;
/// In hundredths of a second; the finished picture lingers, and so does a cloud before it unrolls.
const FRAME_DELAY: u16 = 8;
const FIRST_FRAME_DELAY: u16 = 100;
const LAST_FRAME_DELAY: u16 = 200;
/// From 1, for the best choice of a frame's colours, to 30, for the fastest.
const QUANTISING_SPEED: i32 = 20;

/// Returns its size in pixels.
pub(super) fn save_gif(
    view: &View,
    scene: Scene,
    path: &Path,
    progress: &Progress,
) -> Result<[usize; 2]> {
    match view.can_unroll() {
        true => save_unrolling(view, scene, path, progress),
        false => save_fronts(view, &scene, path, progress),
    }
}

fn save_fronts(view: &View, scene: &Scene, path: &Path, progress: &Progress) -> Result<[usize; 2]> {
    let mut figure = Figure::new(view, scene)?;
    let (pixels, ink) = (figure.pixels, figure.ink()?);
    let frame = |time: f32| {
        figure.look.reveal = if time < 1.0 { time } else { Look::REVEAL_ALL };
        Ok((figure.picture_with(&ink, &progress.quiet())?, FRAME_DELAY))
    };
    write_atomically(path, |out| {
        write_gif(pixels, FRAMES_OF_FRONTS, frame, out, progress)
    })?;
    Ok(pixels)
}

fn save_unrolling(
    view: &View,
    mut scene: Scene,
    path: &Path,
    progress: &Progress,
) -> Result<[usize; 2]> {
    let angles = scene.camera.angles;
    let pixels_at =
        |share: f32| Figure::new(&view.part_way(share, angles), &scene).map(|figure| figure.pixels);
    // All frames have the height of the taller end.
    let pixels = pixels_at(0.0)?.max(pixels_at(1.0)?);
    scene.figure.height = Some(pixels[1] as f64 / scene.figure.pixels_per_unit());
    let frame = |time: f32| {
        let view = view.part_way(eased(time), angles);
        let picture = Figure::new(&view, &scene)?.picture(&progress.quiet())?;
        Ok((
            picture,
            if time == 0.0 {
                FIRST_FRAME_DELAY
            } else {
                FRAME_DELAY
            },
        ))
    };
    write_atomically(path, |out| {
        write_gif(pixels, FRAMES_OF_UNROLLING, frame, out, progress)
    })?;
    Ok(pixels)
}

/// `frame` gives the picture and its delay at a time from 0 to 1.
fn write_gif(
    pixels: [usize; 2],
    steps: usize,
    mut frame: impl FnMut(f32) -> Result<(Picture, u16)>,
    out: &mut dyn Write,
    progress: &Progress,
) -> io::Result<()> {
    let [width, height] = pixels.map(|side| side as u16);
    let mut encoder = gif::Encoder::new(out, width, height, &[]).map_err(io::Error::other)?;
    encoder
        .set_repeat(gif::Repeat::Infinite)
        .map_err(io::Error::other)?;
    progress.begin("Drawing the frames", steps + 1)?;
    for step in 0..=steps {
        let (mut picture, delay) = frame(step as f32 / steps as f32)?;
        let bytes = picture.pixels.as_flattened_mut();
        let mut encoded = gif::Frame::from_rgba_speed(width, height, bytes, QUANTISING_SPEED);
        encoded.delay = if step == steps {
            LAST_FRAME_DELAY
        } else {
            delay
        };
        encoder.write_frame(&encoded).map_err(io::Error::other)?;
        progress.advance(1)?;
    }
    encoder.into_inner().map_err(io::Error::other)?;
    Ok(())
}
