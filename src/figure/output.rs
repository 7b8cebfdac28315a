//! Drawing a figure and writing it out.

use super::ink::{Mark, Rect, Stroke, with_opacity};
use super::svg::Svg;
use super::{Cloud, Figure, fonts};
use crate::error::{ensure, invalid};
use crate::io::write_atomically;
use crate::render::Look;
use crate::render::raster::Raster;
use crate::scene::file::{self, Fingerprints, PNG_KEYWORD};
use crate::scene::{Background, Scene, Unit};
use crate::view::{Picture, View};
use crate::{Error, Progress, Result};
use glam::Vec2;
use resvg::{tiny_skia, usvg};
use std::io::{self, Write};
use std::path::Path;

/// A large figure is drawn and written in bands of this many rows, so it is never in memory whole.
const BAND_ROWS: usize = 768;
const GIF_WIDTH: f64 = 1200.0;
const GIF_FRAMES: usize = 48;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum FigureFormat {
    Png,
    Svg,
    Pdf,
    Gif,
}

impl FigureFormat {
    pub(crate) fn of(path: &Path) -> Result<Self> {
        match path
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase()
            .as_str()
        {
            "png" => Ok(Self::Png),
            "svg" => Ok(Self::Svg),
            "pdf" => Ok(Self::Pdf),
            "gif" => Ok(Self::Gif),
            _ => Err(Error::file(
                path,
                "a figure's name must end in .png, .svg, .pdf or .gif",
            )),
        }
    }
}

/// Writes `view` as the scene's figure options say, in the format that the extension names. Returns its size in pixels.
pub(crate) fn save(
    view: &View,
    scene: &Scene,
    fingerprints: &Fingerprints,
    path: &Path,
    progress: &Progress,
) -> Result<[usize; 2]> {
    file::refuse_to_overwrite_input(scene, path)?;
    let (format, mut scene) = (FigureFormat::of(path)?, scene.clone());
    if format == FigureFormat::Gif {
        ensure!(
            view.can_replay,
            "a GIF shows the fronts spreading, so it needs the Compare tab coloured by distance; or export a PNG"
        );
        let (options, usual) = (&mut scene.figure, crate::scene::FigureOptions::default());
        if (options.width, options.height, options.unit) == (usual.width, None, Unit::Px) {
            options.width = GIF_WIDTH;
        }
        // GIF has no partial transparency to smooth edges with.
        options.background = if options.background == Background::Dark {
            Background::Dark
        } else {
            Background::White
        };
    }
    let figure = Figure::new(view, &scene)?;
    match format {
        FigureFormat::Png => {
            let carried = scene
                .figure
                .carry_scene
                .then(|| file::to_text(&scene, fingerprints, path, true))
                .transpose()?;
            write_atomically(path, |out| figure.png(out, carried, progress))
        }
        FigureFormat::Gif => write_atomically(path, |out| figure.gif(out, progress)),
        FigureFormat::Svg => figure
            .svg(progress)
            .and_then(|svg| write_atomically(path, |out| out.write_all(svg.as_bytes()))),
        FigureFormat::Pdf => {
            // An SVG inch has 96 units, which sets the page's size.
            let pdf = svg2pdf::to_pdf(
                &parse(&figure.svg(progress)?)?,
                svg2pdf::ConversionOptions::default(),
                svg2pdf::PageOptions { dpi: 96.0 },
            );
            let pdf = pdf.map_err(|error| {
                Error::file(
                    path,
                    format!("the PDF could not be made ({error}); export SVG or PNG"),
                )
            })?;
            progress.check()?;
            write_atomically(path, |out| out.write_all(&pdf))
        }
    }?;
    Ok(figure.pixels)
}

fn parse(svg: &str) -> Result<usvg::Tree> {
    usvg::Tree::from_str(
        svg,
        &usvg::Options {
            fontdb: fonts::database_for(svg),
            ..usvg::Options::default()
        },
    )
    .map_err(|error| invalid!("the figure could not be drawn: {error}"))
}

impl Figure<'_> {
    fn size(&self) -> Vec2 {
        Vec2::from(self.pixels.map(|side| side as f32)) / self.pixels_per_unit
    }

    fn raster<'c>(&self, cloud: &Cloud<'c>, look: Look) -> Raster<'c> {
        Raster::new(
            cloud.pane,
            &cloud.projector.magnified(self.pixels_per_unit),
            look,
        )
    }

    /// The clouds are pictures at the figure's resolution; all else is vectors and text.
    fn svg(&self, progress: &Progress) -> Result<String> {
        let [width, height] = self
            .pixels
            .map(|side| format!("{:.3}mm", side as f64 / self.dpi * 25.4));
        let mut svg = Svg::new(self.size(), &width, &height);
        if let Some(paper) = self.background {
            svg.mark(&Mark::Polygon {
                corners: Rect::new(Vec2::ZERO, self.size()).corners(),
                fill: with_opacity(paper, 1.0),
                stroke: Stroke::NONE,
            });
        }
        progress.begin("Drawing the figure", self.clouds.len())?;
        for cloud in &self.clouds {
            let raster = self.raster(cloud, self.look);
            svg.picture(
                cloud.area,
                &raster.rows(0..raster.height, progress)?,
                false,
            );
            progress.advance(1)?;
        }
        self.marks.iter().for_each(|mark| svg.mark(mark));
        Ok(svg.finish())
    }

    /// The marks alone, one unit a pixel.
    fn ink(&self) -> Result<usvg::Tree> {
        let mut svg = Svg::new(
            self.size(),
            &self.pixels[0].to_string(),
            &self.pixels[1].to_string(),
        );
        self.marks.iter().for_each(|mark| svg.mark(mark));
        parse(&svg.finish())
    }

    /// Hands `take` the figure's pixels from the top, a band at a time.
    fn bands<E: From<Error>>(
        &self,
        ink: &usvg::Tree,
        look: Look,
        progress: &Progress,
        mut take: impl FnMut(&[[u8; 4]]) -> Result<(), E>,
    ) -> Result<(), E> {
        let [width, height] = self.pixels;
        let rasters: Vec<Raster<'_>> = self
            .clouds
            .iter()
            .map(|cloud| self.raster(cloud, look))
            .collect();
        progress.begin("Drawing the figure", height)?;
        for top in (0..height).step_by(BAND_ROWS) {
            let rows = BAND_ROWS.min(height - top);
            let mut band = tiny_skia::Pixmap::new(width as u32, rows as u32)
                .ok_or_else(|| invalid!("the figure is too large; choose a smaller size"))?;
            if let Some([red, green, blue]) = self.background {
                band.fill(tiny_skia::Color::from_rgba8(red, green, blue, 255));
            }
            for (cloud, raster) in self.clouds.iter().zip(&rasters) {
                let [left, first] = (cloud.area.min * self.pixels_per_unit)
                    .round()
                    .to_array()
                    .map(|place| place as usize);
                let shared = top.max(first)..(top + rows).min(first + raster.height);
                let picture = raster.rows(
                    shared.start - first..shared.end.max(shared.start) - first,
                    progress,
                )?;
                for (row, pixels) in shared.zip(picture.pixels.chunks(picture.width)) {
                    let line =
                        &mut band.data_mut().as_chunks_mut::<4>().0[(row - top) * width..][..width];
                    line.iter_mut()
                        .skip(left)
                        .zip(pixels)
                        .for_each(|(under, over)| lay_over(under, *over));
                }
            }
            resvg::render(
                ink,
                tiny_skia::Transform::from_translate(0.0, -(top as f32)),
                &mut band.as_mut(),
            );
            let straight = band
                .pixels()
                .iter()
                .map(|pixel| pixel.demultiply())
                .map(|pixel| [pixel.red(), pixel.green(), pixel.blue(), pixel.alpha()]);
            take(&straight.collect::<Vec<_>>())?;
            progress.advance(rows)?;
        }
        Ok(())
    }

    fn picture_with(&self, ink: &usvg::Tree, look: Look, progress: &Progress) -> Result<Picture> {
        let mut pixels = Vec::with_capacity(self.pixels[0] * self.pixels[1]);
        self.bands(ink, look, progress, |band| {
            pixels.extend_from_slice(band);
            Ok::<(), Error>(())
        })?;
        Ok(Picture {
            width: self.pixels[0],
            height: self.pixels[1],
            pixels,
        })
    }

    pub(crate) fn picture(&self, progress: &Progress) -> Result<Picture> {
        self.picture_with(&self.ink()?, self.look, progress)
    }

    fn png(
        &self,
        out: &mut dyn Write,
        scene: Option<String>,
        progress: &Progress,
    ) -> io::Result<()> {
        let mut encoder = png::Encoder::new(out, self.pixels[0] as u32, self.pixels[1] as u32);
        // Some journals refuse an alpha channel, so there is one only when it is needed.
        let channels = if self.background.is_some() { 3 } else { 4 };
        encoder.set_color(if channels == 3 {
            png::ColorType::Rgb
        } else {
            png::ColorType::Rgba
        });
        let per_metre = (self.dpi / 0.0254).round() as u32;
        encoder.set_pixel_dims(Some(png::PixelDimensions {
            xppu: per_metre,
            yppu: per_metre,
            unit: png::Unit::Meter,
        }));
        scene
            .into_iter()
            .try_for_each(|scene| encoder.add_itxt_chunk(PNG_KEYWORD.to_owned(), scene))?;
        let mut writer = encoder.write_header()?;
        let mut stream = writer.stream_writer_with_size(1 << 16)?;
        self.bands(&self.ink()?, self.look, progress, |band| {
            stream.write_all(
                &band
                    .iter()
                    .flat_map(|pixel| &pixel[..channels])
                    .copied()
                    .collect::<Vec<u8>>(),
            )
        })?;
        stream.finish()?;
        Ok(writer.finish()?)
    }

    fn gif(&self, out: &mut dyn Write, progress: &Progress) -> io::Result<()> {
        let ([width, height], ink) = (self.pixels.map(|side| side as u16), self.ink()?);
        let mut encoder = gif::Encoder::new(out, width, height, &[]).map_err(io::Error::other)?;
        encoder
            .set_repeat(gif::Repeat::Infinite)
            .map_err(io::Error::other)?;
        progress.begin("Drawing the frames", GIF_FRAMES + 1)?;
        for step in 0..=GIF_FRAMES {
            let reveal = if step == GIF_FRAMES {
                Look::REVEAL_ALL
            } else {
                step as f32 / GIF_FRAMES as f32
            };
            let mut picture = self.picture_with(
                &ink,
                Look {
                    reveal,
                    ..self.look
                },
                &progress.quiet(),
            )?;
            let mut frame =
                gif::Frame::from_rgba_speed(width, height, picture.pixels.as_flattened_mut(), 20);
            // In hundredths of a second; the finished picture lingers.
            frame.delay = if step == GIF_FRAMES { 200 } else { 8 };
            encoder.write_frame(&frame).map_err(io::Error::other)?;
            progress.advance(1)?;
        }
        encoder.into_inner().map(drop).map_err(io::Error::other)
    }
}

/// Lays a straight colour over a premultiplied one.
fn lay_over(under: &mut [u8; 4], over: [u8; 4]) {
    let opacity = u32::from(over[3]);
    for (under, over) in under.iter_mut().zip([over[0], over[1], over[2], 255]) {
        *under =
            ((u32::from(over) * opacity + u32::from(*under) * (255 - opacity) + 127) / 255) as u8;
    }
}
