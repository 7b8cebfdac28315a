//! Counting things in a picture.

use image::{Rgba, RgbaImage};

/// Text, axes and paper are grey, so this finds the clouds, bars and curves.
pub fn is_coloured([red, _, blue, _]: [u8; 4]) -> bool {
    red.abs_diff(blue) > 30
}

pub fn is_near(pixel: [u8; 4], colour: [u8; 3]) -> bool {
    (0..3).all(|channel| pixel[channel].abs_diff(colour[channel]) <= 6)
}

pub fn count(picture: &RgbaImage, is_wanted: impl Fn([u8; 4]) -> bool) -> usize {
    let pixels = picture.pixels();
    pixels.filter(|&&Rgba(pixel)| is_wanted(pixel)).count()
}

/// The first row of pixels that has a wanted one.
pub fn top_row(picture: &RgbaImage, is_wanted: impl Fn([u8; 4]) -> bool) -> u32 {
    let mut pixels = picture.enumerate_pixels();
    let (_, y, _) = pixels
        .find(|&(_, _, &Rgba(pixel))| is_wanted(pixel))
        .unwrap();
    y
}

/// Each frame of a GIF whose frames are whole pictures.
pub fn gif_frames(bytes: &[u8]) -> Vec<RgbaImage> {
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let mut decoder = options.read_info(bytes).unwrap();
    let mut frames = Vec::new();
    while let Some(frame) = decoder.read_next_frame().unwrap() {
        let pixels = frame.buffer.to_vec();
        frames.push(RgbaImage::from_raw(frame.width.into(), frame.height.into(), pixels).unwrap());
    }
    frames
}
