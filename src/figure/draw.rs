//! Drawing a figure, as SVG or as pixels.

use super::compose::{CloudPanel, Figure};
use super::ink::{Mark, with_opacity};
use super::svg::{self, Svg};
use crate::error::invalid;
use crate::render::raster::Raster;
use crate::view::Picture;
use crate::{Error, Progress, Result};
use glam::USizeVec2;
use resvg::tiny_skia::{Color, Pixmap, Transform};
use resvg::usvg;
use std::ops::Range;

/// A large figure is drawn and written in bands of this many rows, so it is never in memory whole.
const BAND_ROWS: usize = 768;
const MILLIMETRES_PER_INCH: f64 = 25.4;

impl Figure<'_> {
    /// The clouds are pictures at the figure's resolution; all else is vectors and text.
    pub(super) fn svg(&self, progress: &Progress) -> Result<String> {
        let [width, height] = self
            .pixels
            .map(|side| format!("{:.3}mm", side as f64 / self.dpi * MILLIMETRES_PER_INCH));
        let mut svg = Svg::new(self.area().size(), &width, &height);
        if let Some(paper) = self.background {
            let background = Mark::filled(self.area().corners(), with_opacity(paper, 1.0));
            svg.marks(&[background]);
        }
        progress.begin("Drawing the figure", self.clouds.len())?;
        for cloud in &self.clouds {
            let raster = self.raster(cloud);
            let picture = raster.rows(0..raster.height, progress)?;
            svg.smooth_picture(cloud.area, &picture);
            progress.advance(1)?;
        }
        svg.marks(&self.marks);
        Ok(svg.finish())
    }

    /// The marks alone, one unit a pixel.
    pub(super) fn ink(&self) -> Result<usvg::Tree> {
        let [width, height] = self.pixels.map(|side| side.to_string());
        let mut svg = Svg::new(self.area().size(), &width, &height);
        svg.marks(&self.marks);
        svg::parse(&svg.finish())
    }

    pub(crate) fn picture(&self, progress: &Progress) -> Result<Picture> {
        self.picture_with(&self.ink()?, progress)
    }

    pub(super) fn picture_with(&self, ink: &usvg::Tree, progress: &Progress) -> Result<Picture> {
        let [width, height] = self.pixels;
        let mut pixels = Vec::with_capacity(width * height);
        self.draw_in_bands(ink, progress, |band| {
            pixels.extend_from_slice(band);
            Ok::<(), Error>(())
        })?;
        Ok(Picture {
            width,
            height,
            pixels,
        })
    }

    /// Hands `take` the figure's pixels from the top, a band at a time.
    pub(super) fn draw_in_bands<E: From<Error>>(
        &self,
        ink: &usvg::Tree,
        progress: &Progress,
        mut take: impl FnMut(&[[u8; 4]]) -> Result<(), E>,
    ) -> Result<(), E> {
        let [width, height] = self.pixels;
        let rasters: Vec<_> = self.clouds.iter().map(|cloud| self.raster(cloud)).collect();
        progress.begin("Drawing the figure", height)?;
        for top in (0..height).step_by(BAND_ROWS) {
            let rows = top..height.min(top + BAND_ROWS);
            let mut band = Pixmap::new(width as u32, rows.len() as u32)
                .ok_or_else(|| invalid!("the figure is too large; choose a smaller size"))?;
            if let Some([red, green, blue]) = self.background {
                band.fill(Color::from_rgba8(red, green, blue, 255));
            }
            for (cloud, raster) in self.clouds.iter().zip(&rasters) {
                let corner = (cloud.area.min * self.pixels_per_unit).round();
                draw_cloud(raster, corner.as_usizevec2(), &mut band, &rows, progress)?;
            }
            let band_from_figure = Transform::from_translate(0.0, -(top as f32));
            resvg::render(ink, band_from_figure, &mut band.as_mut());
            take(&straight_pixels(&band))?;
            progress.advance(rows.len())?;
        }
        Ok(())
    }

    fn raster<'a>(&self, cloud: &CloudPanel<'a>) -> Raster<'a> {
        Raster::new(cloud.pane, &cloud.projector, self.look)
    }
}

/// Lays a cloud with this corner in the figure over a band that holds these rows of it.
fn draw_cloud(
    raster: &Raster<'_>,
    corner: USizeVec2,
    band: &mut Pixmap,
    rows: &Range<usize>,
    progress: &Progress,
) -> Result<()> {
    let first = rows.start.max(corner.y);
    let end = rows.end.min(corner.y + raster.height);
    if first >= end {
        return Ok(());
    }
    let picture = raster.rows(first - corner.y..end - corner.y, progress)?;
    let band_width = band.width() as usize;
    let (band_pixels, _) = band.data_mut().as_chunks_mut::<4>();
    let band_lines = band_pixels.chunks_mut(band_width).skip(first - rows.start);
    for (band_line, line) in band_lines.zip(picture.pixels.chunks(picture.width)) {
        for (under, &over) in band_line.iter_mut().skip(corner.x).zip(line) {
            lay_over(under, over);
        }
    }
    Ok(())
}

/// Lays a straight colour over a premultiplied one.
fn lay_over(under: &mut [u8; 4], [red, green, blue, opacity]: [u8; 4]) {
    let opacity = u32::from(opacity);
    for (under, over) in under.iter_mut().zip([red, green, blue, 255]) {
        let mixed = u32::from(over) * opacity + u32::from(*under) * (255 - opacity);
        *under = ((mixed + 127) / 255) as u8;
    }
}

fn straight_pixels(premultiplied: &Pixmap) -> Vec<[u8; 4]> {
    premultiplied
        .pixels()
        .iter()
        .map(|pixel| pixel.demultiply())
        .map(|pixel| [pixel.red(), pixel.green(), pixel.blue(), pixel.alpha()])
        .collect()
}
