//! How a scene's results are shown and exported.

use crate::cloud::Up;
use serde::{Deserialize, Serialize};

const MILLIMETRES_PER_INCH: f64 = 25.4;

#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Colouring {
    /// Distance, depth or class, by the tab. Also stands in for a choice that does not apply there.
    #[default]
    Result,
    Change,
    Error,
    Margin,
    /// A field or a coordinate.
    Field(String),
    FileColours,
    /// Each method against the other.
    Difference,
    Height,
    /// One colour, so that only the shape and what is drawn on it show.
    Plain,
    /// How far a point's edges on the flat map are from their lengths.
    Stretch,
}

#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum ColourMap {
    #[default]
    Viridis,
    Magma,
    Inferno,
    Plasma,
    Cividis,
    Turbo,
    BlueRed,
}

#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum DrawAs {
    /// A surface if the cloud has faces or looks like one.
    #[default]
    Auto,
    Surface,
    Points,
}

/// How points with more than three coordinates, or none, are placed.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Projection {
    #[default]
    Pca,
    Neighbours,
    /// By p-eikonal's lengths.
    Unrolled,
}

impl Projection {
    /// What its columns' names start with.
    pub(crate) fn key(self) -> &'static str {
        match self {
            Self::Pca => "pca",
            Self::Neighbours => "neighbours",
            Self::Unrolled => "unrolled",
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Parameter {
    Corrupt,
    P,
    Alpha,
    Epsilon,
    Knn,
}

impl Parameter {
    /// As it is typed, and as a column.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Corrupt => "corrupt",
            Self::P => "p",
            Self::Alpha => "alpha",
            Self::Epsilon => "epsilon",
            Self::Knn => "knn",
        }
    }

    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Corrupt => "Wrong edges",
            Self::P => "p",
            Self::Alpha => "α",
            Self::Epsilon => "ε",
            Self::Knn => "k",
        }
    }
}

pub(crate) const MOST_GRID_COLUMNS: usize = 8;

/// One column of panes for each value of a parameter.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Grid {
    pub(crate) parameter: Parameter,
    pub(crate) values: Vec<f64>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Display {
    pub(crate) colouring: Colouring,
    /// A column whose numbers are never taken for classes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) quantity: Option<String>,
    pub(crate) colour_map: ColourMap,
    /// The ends of the colour bar, as shares of its automatic range.
    pub(crate) range: [f64; 2],
    pub(crate) isolines: bool,
    pub(crate) draw_as: DrawAs,
    /// A multiple of the size that suits the cloud's spacing.
    pub(crate) point_size: f32,
    /// Depth cues: eye-dome light on points, and soft shadows and an outline on a surface.
    pub(crate) eye_dome: bool,
    /// Lift a flat cloud into a surface whose height is the result.
    pub(crate) surface: bool,
    pub(crate) added_edges: bool,
    /// By default only in a small cloud.
    pub(crate) mistakes: Option<bool>,
    /// The uncorrupted solutions above the corrupted ones.
    pub(crate) clean_above: bool,
    pub(crate) grid: Option<Grid>,
    /// In Depth, images in place of the cloud.
    pub(crate) galleries: bool,
    /// Whether the window's drawer of plots is open.
    pub(crate) plots: bool,
    /// A column to plot against the distance.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) plotted: Option<String>,
    /// By default guessed from the cloud.
    pub(crate) up: Option<Up>,
    /// Guess it by the cloud's proportions alone. Scenes of version 1 need this, since their camera
    /// was turned from that guess.
    pub(crate) up_by_proportions: bool,
    /// And an axis marker, on a scan or wherever the unit is known.
    pub(crate) scale_bar: bool,
    pub(crate) projection: Projection,
    /// Project to two dimensions rather than three.
    pub(crate) flat: bool,
    /// Where Compare unrolls: the share of the way to the maps that the points have gone.
    pub(crate) unrolled: f32,
}

impl Default for Display {
    fn default() -> Self {
        Self {
            colouring: Colouring::default(),
            quantity: None,
            colour_map: ColourMap::default(),
            range: [0.0, 1.0],
            isolines: true,
            draw_as: DrawAs::default(),
            point_size: 1.0,
            eye_dome: true,
            surface: false,
            added_edges: true,
            mistakes: None,
            clean_above: false,
            grid: None,
            galleries: false,
            plots: false,
            plotted: None,
            up: None,
            up_by_proportions: false,
            scale_bar: true,
            projection: Projection::default(),
            flat: false,
            unrolled: 1.0,
        }
    }
}

/// The view of a cloud that has been centred and scaled to radius 1, with z up.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Camera {
    /// Degrees around the vertical, and above the horizon. By default the cloud's own best side.
    pub(crate) angles: Option<[f32; 2]>,
    /// 1 fits the cloud in the pane.
    pub(crate) zoom: f32,
    /// Across and up, in the cloud's radii.
    pub(crate) pan: [f32; 2],
    pub(crate) orthographic: bool,
}

impl Default for Camera {
    fn default() -> Self {
        Self {
            angles: None,
            zoom: 1.0,
            pan: [0.0; 2],
            orthographic: false,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Unit {
    #[default]
    Px,
    Mm,
    In,
}

#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Background {
    #[default]
    White,
    Dark,
    Transparent,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct FigureOptions {
    pub(crate) width: f64,
    /// By default what the panels need.
    pub(crate) height: Option<f64>,
    pub(crate) unit: Unit,
    pub(crate) dpi: f64,
    pub(crate) background: Background,
    /// One per panel; an empty or missing one leaves the panel its own.
    pub(crate) titles: Vec<String>,
    pub(crate) text_size: f32,
    /// The sentence that says what the panels show.
    pub(crate) headline: bool,
    pub(crate) show_titles: bool,
    pub(crate) letters: bool,
    pub(crate) colour_bars: bool,
    pub(crate) legend: bool,
    pub(crate) plots: bool,
    /// Store the scene in a PNG, so that opening the figure restores it.
    pub(crate) carry_scene: bool,
}

impl Default for FigureOptions {
    fn default() -> Self {
        Self {
            width: 3000.0,
            height: None,
            unit: Unit::Px,
            dpi: 300.0,
            background: Background::White,
            titles: Vec::new(),
            text_size: 1.0,
            headline: false,
            show_titles: true,
            letters: false,
            colour_bars: true,
            legend: true,
            plots: false,
            carry_scene: true,
        }
    }
}

impl FigureOptions {
    pub(crate) fn pixels_per_unit(&self) -> f64 {
        match self.unit {
            Unit::Px => 1.0,
            Unit::Mm => self.dpi / MILLIMETRES_PER_INCH,
            Unit::In => self.dpi,
        }
    }
}
