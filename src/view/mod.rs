//! What is to be drawn, in a form that the window and the figures share.

// The parts of a view.
mod axis;
mod chart;
mod colours;
mod gallery;
mod legend;
mod outliers;
mod pane;
mod panels;
mod part_way;
mod picture;
mod scale;
mod surface;
mod tints;

// Making views of results.
mod builder;
mod classify;
mod column_plots;
mod compare;
mod compare_headline;
mod compare_plots;
mod compare_words;
mod cones;
mod depth;
mod depth_galleries;
mod difference;
mod distance_range;
mod headline;
mod input_colours;
mod measure_words;
mod measurements;
mod necks;
mod outcome;
mod profile;
mod scan;
mod study;
mod unrolled;

pub(crate) use axis::{Axis, round_step, ticks};
pub(crate) use builder::ViewBuilder;
pub(crate) use chart::{Chart, Kind, Series};
pub(crate) use colours::{
    ADDED_EDGE, ALERT, AREA, GIRTH, LIGHTNESS_OF_CHANNELS, MEASURED, MIDDLE_LIGHTNESS, MUTED, NECK,
    PATH, PENDING, ROUND_NECKS, Rgb, SOURCE, STRAY, TAPE, UNREACHED, bytes, channels, colour_of,
    contrasted, method_colour, own_colour,
};
pub(crate) use gallery::Gallery;
pub(crate) use legend::LegendEntry;
pub(crate) use measure_words::{area_text, length_text};
pub(crate) use outcome::Outcome;
pub(crate) use outliers::outlier_count;
pub(crate) use pane::{Line, Pane, RangeEnd, Ruler, Symbol, Tag};
pub(crate) use panels::{Framing, Headline, Panel, View, view_from_world};
pub(crate) use part_way::eased;
pub(crate) use picture::Picture;
pub(crate) use scale::{Contours, PART_WITH_ISOLINES, Scale};
pub(crate) use surface::Surface;
pub(crate) use tints::Tint;
