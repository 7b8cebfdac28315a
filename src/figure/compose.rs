//! Putting a figure together from a view and the scene's options.

use super::ink::{Anchor, LABEL_SIZE, Mark, Rect, Style};
use super::layout::{Layout, Parts};
use super::size::{MARGIN, natural_size, pixel_size};
use super::{chart, decor};
use crate::Result;
use crate::error::ensure;
use crate::render::raster::Raster;
use crate::render::{Look, Projector};
use crate::scene::{Background, Camera, FigureOptions, Scene};
use crate::view::{Chart, Pane, Panel, Rgb, View};
use glam::Vec2;

/// A figure may be this many times lower than is natural before its text shrinks.
const MOST_FLATTENING: f32 = 1.3;
/// The strip of small plots below the panels.
const PLOTS_HEIGHT: f32 = 230.0;
const PLOT_MARGIN: f32 = 6.0;
const PLOT_TITLE_HEIGHT: f32 = 22.0;
const PLOT_TITLE_SIZE: f32 = LABEL_SIZE + 1.0;

/// A figure that is laid out, in units in which text has its usual size, but not drawn yet.
pub(crate) struct Figure<'a> {
    /// The width and the height.
    pub(crate) pixels: [usize; 2],
    pub(super) pixels_per_unit: f32,
    pub(super) dpi: f64,
    /// `None` is transparent.
    pub(super) background: Option<Rgb>,
    pub(super) look: Look,
    pub(super) clouds: Vec<CloudPanel<'a>>,
    /// Drawn over the clouds.
    pub(super) marks: Vec<Mark>,
}

pub(super) struct CloudPanel<'a> {
    pub(super) pane: &'a Pane,
    /// On whole pixels.
    pub(super) area: Rect,
    /// In pixels.
    pub(super) projector: Projector,
}

impl<'a> Figure<'a> {
    pub(crate) fn new(view: &'a View, scene: &Scene) -> Result<Self> {
        Self::within(view, scene, [f64::INFINITY; 2])
    }

    /// The same figure with fewer pixels, where it has more than `room`.
    pub(crate) fn within(view: &'a View, scene: &Scene, room: [f64; 2]) -> Result<Self> {
        let options = &scene.figure;
        check_options(options)?;
        let is_dark = options.background == Background::Dark;
        let style = Style::new(is_dark);
        let parts = Parts {
            headline: options.headline,
            titles: options.show_titles,
            own_titles: &options.titles,
            letters: options.letters,
            colour_bars: options.colour_bars,
            legend: options.legend,
            caption: options.legend,
            is_steady: false,
        };
        let plots = if options.plots { &view.plots[..] } else { &[] };
        let plots_height = if plots.is_empty() { 0.0 } else { PLOTS_HEIGHT };

        let natural = natural_size(view, scene, &parts) + Vec2::new(0.0, plots_height);
        let pixels = pixel_size(options, natural, room)?;
        let [width, height] = pixels.map(|side| side as f32);
        let mut figure = Self {
            pixels,
            pixels_per_unit: (width / natural.x).min(MOST_FLATTENING * height / natural.y),
            dpi: options.dpi,
            background: (options.background != Background::Transparent).then_some(style.paper),
            look: Look::new(view, &scene.display, is_dark),
            clouds: Vec::new(),
            marks: Vec::new(),
        };

        let (panels_area, plots_area) = figure.area().shrunk(MARGIN).cut_bottom(plots_height);
        let layout = Layout::new(view, panels_area, &parts, &style);
        figure.add_panels(view, layout, &scene.camera, &style);
        figure.add_plots(plots, plots_area, &style);
        Ok(figure)
    }

    fn size_in_pixels(&self) -> Vec2 {
        Vec2::from(self.pixels.map(|side| side as f32))
    }

    /// The whole figure, in its units.
    pub(super) fn area(&self) -> Rect {
        Rect::new(Vec2::ZERO, self.size_in_pixels() / self.pixels_per_unit)
    }

    fn on_whole_pixels(&self, area: Rect) -> Rect {
        let snapped = |corner: Vec2| {
            let pixel = (corner * self.pixels_per_unit).round();
            pixel.min(self.size_in_pixels()) / self.pixels_per_unit
        };
        Rect {
            min: snapped(area.min),
            max: snapped(area.max),
        }
    }

    fn add_panels(&mut self, view: &'a View, layout: Layout, camera: &Camera, style: &Style) {
        self.marks.extend(layout.marks);
        for (panel, body) in view.panels.iter().zip(layout.bodies) {
            match panel {
                Panel::Cloud(pane) => {
                    let area = self.on_whole_pixels(body);
                    let projector = Projector::tight(&view.framing, camera, area.size());
                    let depths = Raster::depth_map(pane, &projector, self.look);
                    let pointed = decor::Pointed::default();
                    let overlay = decor::overlay(pane, &projector, &depths, area, &pointed, style);
                    self.marks.push(overlay);
                    self.clouds.push(CloudPanel {
                        pane,
                        area,
                        projector: projector.magnified(self.pixels_per_unit),
                    });
                }
                Panel::Chart(chart) => self.marks.extend(chart::draw(chart, body, style)),
                Panel::Gallery(gallery) => self.marks.extend(decor::gallery(gallery, body, style)),
            }
        }
    }

    fn add_plots(&mut self, plots: &[Chart], area: Rect, style: &Style) {
        for (column, plot) in plots.iter().enumerate() {
            let cell = area.cell([plots.len(), 1], [column, 0]).shrunk(PLOT_MARGIN);
            let (title_area, body) = cell.cut_top(PLOT_TITLE_HEIGHT);
            self.marks.push(Mark::text(
                title_area.centre(),
                &plot.title,
                PLOT_TITLE_SIZE,
                style.ink,
                Anchor::Middle,
            ));
            self.marks.extend(chart::draw(plot, body, style));
        }
    }
}

fn check_options(options: &FigureOptions) -> Result<()> {
    ensure!(
        (10.0..=5000.0).contains(&options.dpi),
        "the resolution must be from 10 to 5,000 DPI, not {}",
        options.dpi
    );
    ensure!(
        (0.25..=4.0).contains(&options.text_size),
        "the text size must be from 0.25 to 4 times the usual, not {}",
        options.text_size
    );
    Ok(())
}
