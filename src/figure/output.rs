//! Saving a figure in the format that its name asks for.

use super::encode::write_png;
use super::motion::save_gif;
use super::{Figure, svg};
use crate::error::ensure;
use crate::io::write_atomically;
use crate::scene::file::{self, Fingerprints};
use crate::scene::{Background, FigureOptions, Scene, Unit};
use crate::view::View;
use crate::{Error, ErrorKind, Progress, Result};
use krilla_svg::{SurfaceExt, SvgSettings};
use std::path::Path;

/// In pixels, unless the user chose a size.
const GIF_WIDTH: f64 = 1200.0;
/// This sets the size of a PDF's page.
const POINTS_PER_SVG_UNIT: f32 = 72.0 / 96.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum FigureFormat {
    Png,
    Svg,
    Pdf,
    Gif,
}

impl FigureFormat {
    pub(crate) fn of(path: &Path) -> Result<Self> {
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        match extension.to_lowercase().as_str() {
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

/// Writes `view` as the scene's figure options say, in the format that the extension names.
/// Returns its size in pixels.
pub(crate) fn save(
    view: &View,
    scene: &Scene,
    fingerprints: &Fingerprints,
    path: &Path,
    progress: &Progress,
) -> Result<[usize; 2]> {
    file::refuse_to_overwrite_input(scene, path)?;
    let format = FigureFormat::of(path)?;
    let still = |write: &dyn Fn(&Figure<'_>) -> Result<()>| {
        let view = view.as_shown(scene);
        let figure = Figure::new(&view, scene)?;
        write(&figure).map(|()| figure.pixels)
    };
    match format {
        FigureFormat::Png => still(&|figure| {
            let scene_text = || file::to_text(scene, fingerprints, path, true);
            let carried = scene.figure.carry_scene.then(scene_text).transpose()?;
            write_atomically(path, |out| write_png(figure, carried, out, progress))
        }),
        FigureFormat::Svg => still(&|figure| {
            let svg = figure.svg(progress)?;
            write_atomically(path, |out| out.write_all(svg.as_bytes()))
        }),
        FigureFormat::Pdf => still(&|figure| save_pdf(figure, path, progress)),
        FigureFormat::Gif => {
            ensure!(
                view.can_move(),
                "a GIF shows the fronts spreading or the cloud unrolling, so it needs the Compare tab, \
                 coloured by distance or unrolled; or export a PNG"
            );
            let mut scene = scene.clone();
            adapt_to_gif(&mut scene.figure);
            save_gif(view, scene, path, progress)
        }
    }
}

fn adapt_to_gif(options: &mut FigureOptions) {
    let has_usual_size = options.width == FigureOptions::default().width
        && options.height.is_none()
        && options.unit == Unit::Px;
    if has_usual_size {
        options.width = GIF_WIDTH;
    }
    // GIF has no partial transparency to smooth edges with.
    if options.background == Background::Transparent {
        options.background = Background::White;
    }
}

fn save_pdf(figure: &Figure<'_>, path: &Path, progress: &Progress) -> Result<()> {
    let tree = svg::parse(&figure.svg(progress)?)?;
    let size = tree.size();
    let [width, height] = [size.width(), size.height()].map(|side| side * POINTS_PER_SVG_UNIT);
    let make = || {
        let size = krilla::geom::Size::from_wh(width, height)?;
        let mut document = krilla::Document::new();
        let mut page = document.start_page_with(krilla::page::PageSettings::new(size));
        let mut surface = page.surface();
        let drawn = surface.draw_svg(&tree, size, SvgSettings::default());
        surface.finish();
        page.finish();
        drawn.and(document.finish().ok())
    };
    let pdf = make().ok_or_else(|| {
        let message = "the PDF could not be made; export SVG or PNG";
        Error::file_of_kind(ErrorKind::Unwritable, path, message)
    })?;
    progress.check()?;
    write_atomically(path, |out| out.write_all(&pdf))
}
