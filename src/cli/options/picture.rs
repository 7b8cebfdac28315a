//! How a figure looks.

use super::given::{set, set_some};
use crate::cli::values::{self, Size, one_of};
use crate::scene::{
    Background, ColourMap, Colouring, Display, DrawAs, FigureOptions, Grid, Projection, Scene, Up,
};
use clap::Args;

const COLOUR_MAPS: &[&str] = &[
    "viridis", "magma", "inferno", "plasma", "cividis", "turbo", "blue-red",
];

pub(crate) const PROJECTIONS: &[&str] = &["pca", "neighbours", "unrolled"];

#[derive(Args)]
#[command(next_help_heading = "Figure")]
pub(crate) struct PictureOptions {
    /// Such as 3000x1500, 180x90mm or 7in; without a height, what the panels need [default: 3000]
    #[arg(long, value_parser = values::size)]
    size: Option<Size>,
    /// Pixels per inch [default: 300]
    #[arg(long, value_parser = values::positive)]
    dpi: Option<f64>,
    /// No background
    #[arg(long, conflicts_with = "dark")]
    transparent: bool,
    /// A dark background
    #[arg(long)]
    dark: bool,
    /// A panel's title; repeat it for the next panel
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    title: Vec<String>,
    /// Letter the panels (a), (b), …
    #[arg(long)]
    letters: bool,
    /// Text size, as a multiple of the usual
    #[arg(long, value_name = "X", value_parser = values::positive)]
    text_size: Option<f64>,
    /// [default: auto, which is a surface if the cloud has faces or looks like one]
    #[arg(long, value_name = "HOW", value_parser = one_of::<DrawAs>(&["auto", "surface", "points"]))]
    draw_as: Option<DrawAs>,
    /// Point size, as a multiple of the usual; draws points, unless --draw-as says otherwise
    #[arg(long, value_name = "X", value_parser = values::positive)]
    point_size: Option<f64>,
    /// A column of panes for each value, such as corrupt=0,10,50,200
    #[arg(long, value_name = "NAME=V,…", value_parser = values::grid)]
    pub(crate) grid: Option<Grid>,
    /// change, error, margin, colours (the file's), difference, height, plain, stretch, a column, or a file of one
    #[arg(long, value_name = "WHAT")]
    pub(crate) colour_by: Option<String>,
    /// Show that column on a colour bar, even if it holds a few whole numbers, as classes do
    #[arg(long, requires = "colour_by")]
    pub(crate) colour_bar: bool,
    /// What to call a file that is given to --colour-by [default: its name]
    #[arg(
        long,
        value_name = "TEXT",
        requires = "colour_by",
        allow_hyphen_values = true
    )]
    pub(crate) colour_name: Option<String>,
    /// [default: viridis]
    #[arg(long, value_name = "MAP", value_parser = one_of::<ColourMap>(COLOUR_MAPS))]
    colour_map: Option<ColourMap>,
    /// For more than three coordinates [default: pca]
    #[arg(long, value_parser = one_of::<Projection>(PROJECTIONS))]
    projection: Option<Projection>,
    /// Project to two dimensions rather than three
    #[arg(long)]
    flat: bool,
    /// Lift a flat cloud into a surface
    #[arg(long)]
    surface: bool,
    /// Put the clean solutions above the corrupted ones
    #[arg(long)]
    clean_above: bool,
    /// Highlight the points whose label is not their true class
    #[arg(long)]
    mistakes: bool,
    /// Add the small plots below the panes
    #[arg(long)]
    plots: bool,
    /// Add them, with one of this column against the distance
    #[arg(long, value_name = "COLUMN")]
    pub(crate) plot_column: Option<String>,
    /// Add a sentence on top that says what the figure shows
    #[arg(long)]
    headline: bool,
    /// The camera, in degrees around the vertical and above the horizon
    #[arg(
        long,
        value_name = "AROUND,ABOVE",
        value_parser = values::angles,
        allow_hyphen_values = true
    )]
    view: Option<[f32; 2]>,
    /// The vertical axis [default: guessed]
    #[arg(
        long,
        value_name = "AXIS",
        value_parser = one_of::<Up>(&["x", "y", "z", "-y"]),
        allow_hyphen_values = true
    )]
    up: Option<Up>,
    /// Leave out a scan's scale bar and axis marker
    #[arg(long)]
    no_scale_bar: bool,
    /// Do not store the scene in a PNG
    #[arg(long)]
    no_scene: bool,
}

impl PictureOptions {
    pub(crate) fn apply(&self, scene: &mut Scene) {
        self.apply_to_figure(&mut scene.figure);
        self.apply_to_display(&mut scene.display);
        set_some(&mut scene.camera.angles, self.view);
    }

    fn apply_to_figure(&self, figure: &mut FigureOptions) {
        if let Some(size) = &self.size {
            figure.width = size.width;
            figure.height = size.height;
            figure.unit = size.unit;
        }
        set(&mut figure.dpi, self.dpi);
        if self.transparent {
            figure.background = Background::Transparent;
        } else if self.dark {
            figure.background = Background::Dark;
        }
        if !self.title.is_empty() {
            figure.titles = self.title.clone();
        }
        set(
            &mut figure.text_size,
            self.text_size.map(|size| size as f32),
        );
        figure.letters |= self.letters;
        figure.plots |= self.plots || self.plot_column.is_some();
        figure.headline |= self.headline;
        figure.carry_scene &= !self.no_scene;
    }

    fn apply_to_display(&self, display: &mut Display) {
        if let Some(name) = &self.colour_by {
            display.colouring = colouring_named(name);
        }
        if self.mistakes {
            display.mistakes = Some(true);
        }
        if let Some(size) = self.point_size {
            display.point_size = size as f32;
            display.draw_as = DrawAs::Points;
        }
        set(&mut display.draw_as, self.draw_as);
        set_some(&mut display.grid, self.grid.clone());
        set_some(&mut display.plotted, self.plot_column.clone());
        set(&mut display.colour_map, self.colour_map);
        set(&mut display.projection, self.projection);
        set_some(&mut display.up, self.up);
        display.scale_bar &= !self.no_scale_bar;
        display.flat |= self.flat;
        display.surface |= self.surface;
        display.clean_above |= self.clean_above;
    }
}

fn colouring_named(name: &str) -> Colouring {
    match name {
        "change" => Colouring::Change,
        "error" => Colouring::Error,
        "margin" => Colouring::Margin,
        "colours" => Colouring::FileColours,
        column => Colouring::Field(column.to_owned()),
    }
}
