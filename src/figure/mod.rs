//! Figures: a view's panels with their titles, colour bars and legend, as PNG, SVG, PDF or GIF.
//!
//! Everything but the clouds is laid out once as [`ink`], which the window paints too.

pub(crate) mod chart;
pub(crate) mod decor;
mod fonts;
mod headings;
pub(crate) mod ink;
pub(crate) mod layout;
mod output;
mod svg;

pub(crate) use output::{FigureFormat, save};

use crate::Result;
use crate::error::ensure;
use crate::render::{Look, Projector};
use crate::scene::{Background, Scene, Unit};
use crate::view::{Pane, Panel, View};
use glam::Vec2;
use ink::{Mark, Rect, Style};
use layout::{Layout, Parts};

pub(crate) const LARGEST_SIDE: usize = 16_000;
const MARGIN: f32 = 8.0;
const PLOTS_HEIGHT: f32 = 230.0;

/// A figure that is laid out, in units in which text has its usual size, but not drawn yet.
pub(crate) struct Figure<'a> {
    pub(crate) pixels: [usize; 2],
    pixels_per_unit: f32,
    dpi: f64,
    background: Option<[u8; 3]>,
    look: Look,
    clouds: Vec<Cloud<'a>>,
    /// Drawn over the clouds.
    marks: Vec<Mark>,
}

struct Cloud<'a> {
    pane: &'a Pane,
    /// On whole pixels.
    area: Rect,
    projector: Projector,
}

impl<'a> Figure<'a> {
    pub(crate) fn new(view: &'a View, scene: &Scene) -> Result<Self> {
        Self::within(view, scene, [f64::INFINITY; 2])
    }

    /// The same figure with fewer pixels, where it has more than `room`.
    pub(crate) fn within(view: &'a View, scene: &Scene, room: [f64; 2]) -> Result<Self> {
        let options = &scene.figure;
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
        let style = Style::new(options.background == Background::Dark);
        let parts = Parts {
            titles: options.show_titles,
            own_titles: &options.titles,
            letters: options.letters,
            colour_bars: options.colour_bars,
            legend: options.legend,
        };
        let plots = if options.plots { &view.plots[..] } else { &[] };
        let plots_height = if plots.is_empty() { 0.0 } else { PLOTS_HEIGHT };
        let natural = natural_size(view, scene, &parts) + Vec2::new(0.0, plots_height);
        let width = options.width * options.pixels_per_unit();
        let height = options
            .height
            .map_or(width * f64::from(natural.y / natural.x), |height| {
                height * options.pixels_per_unit()
            });
        let [width, height] = [width, height].map(f64::round);
        let fits = [width, height]
            .iter()
            .all(|side| (16.0..=LARGEST_SIDE as f64).contains(side));
        ensure!(
            fits,
            "a figure of {width} × {height} pixels is not possible; each side must be from 16 to 16,000"
        );
        let shrink = (room[0] / width).min(room[1] / height).min(1.0);
        let [width, height] = [width, height].map(|side| (side * shrink).round().max(1.0));
        let pixels = Vec2::new(width as f32, height as f32);
        let pixels_per_unit = (pixels.x / natural.x).min(1.3 * pixels.y / natural.y);
        let (panels, below) = Rect::new(Vec2::ZERO, pixels / pixels_per_unit)
            .shrunk(MARGIN)
            .cut_bottom(plots_height);
        let layout = Layout::new(view, panels, &parts, &style);
        let (mut marks, mut clouds) = (layout.marks, Vec::new());
        for (panel, body) in view.panels.iter().zip(layout.bodies) {
            match panel {
                Panel::Cloud(pane) => {
                    let [min, max] = [body.min, body.max].map(|corner| {
                        (corner * pixels_per_unit).round().min(pixels) / pixels_per_unit
                    });
                    let (area, projector) = (
                        Rect { min, max },
                        Projector::tight(&view.framing, &scene.camera, max - min),
                    );
                    marks.push(decor::overlay(pane, &projector, area, &style));
                    clouds.push(Cloud {
                        pane,
                        area,
                        projector,
                    });
                }
                Panel::Chart(chart) => marks.extend(chart::draw(chart, body, &style)),
                Panel::Gallery(gallery) => marks.extend(decor::gallery(gallery, body, &style)),
            }
        }
        for (place, plot) in plots.iter().enumerate() {
            let (title, body) = below
                .cell([plots.len(), 1], [place, 0])
                .shrunk(6.0)
                .cut_top(22.0);
            marks.push(Mark::text(
                title.centre(),
                &plot.title,
                ink::LABEL_SIZE + 1.0,
                style.ink,
                ink::Anchor::Middle,
            ));
            marks.extend(chart::draw(plot, body, &style));
        }
        let background = (options.background != Background::Transparent).then_some(style.paper);
        let look = Look::new(view, &scene.display, options.background == Background::Dark);
        Ok(Self {
            pixels: [width as usize, height as usize],
            pixels_per_unit,
            dpi: options.dpi,
            background,
            look,
            clouds,
            marks,
        })
    }
}

/// The size at which the panels have the shape of what they show.
fn natural_size(view: &View, scene: &Scene, parts: &Parts<'_>) -> Vec2 {
    let columns = view.columns.max(1) as f32;
    // On paper, the smallest text must be the 6 points that journals ask for.
    let (options, printed_points) = (
        &scene.figure,
        72.0 * scene.figure.width * scene.figure.pixels_per_unit() / scene.figure.dpi,
    );
    let widest = if options.unit == Unit::Px {
        f32::MAX
    } else {
        (printed_points as f32 * ink::TICK_SIZE / 6.0).max(150.0 * columns)
    };
    let width = (440.0 + 200.0 * columns).min(widest) / options.text_size;
    let body_width = (width - 2.0 * MARGIN) / columns - layout::GAP;
    let body_height = match view.panels.first() {
        Some(Panel::Gallery(gallery)) => {
            body_width * gallery.sheet.height as f32 / gallery.sheet.width as f32
        }
        Some(Panel::Cloud(_)) => {
            body_width
                / Projector::tight(&view.framing, &scene.camera, Vec2::ONE)
                    .content_aspect
                    .clamp(0.85, 2.5)
        }
        _ => body_width * if view.columns > 1 { 0.82 } else { 0.62 },
    };
    const ROOMY: f32 = 10_000.0;
    let trial = Layout::new(
        view,
        Rect::new(Vec2::ZERO, Vec2::new(width - 2.0 * MARGIN, ROOMY)),
        parts,
        &Style::new(false),
    );
    let spare = trial
        .bodies
        .first()
        .map_or(0.0, |body| body.size().y - body_height)
        * view.rows() as f32;
    Vec2::new(width, ROOMY - spare + 2.0 * MARGIN)
}
