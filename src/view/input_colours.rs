//! Panes that are coloured by what the file holds, rather than by a result.

use super::legend::class_entries;
use super::scale::bulk_range;
use super::{LegendEntry, Pane, Rgb, UNREACHED, ViewBuilder};
use crate::cloud::Field;
use crate::numeric::finite_range;
use crate::scene::{Colouring, Tab, class_colour};

const PLAIN: Rgb = [206, 200, 190];
/// Whole numbers that span less than this are coloured as classes.
const SPAN_OF_CLASS_NUMBERS: f64 = 20.0;
/// The shares of the values that lie beyond each end of a colour bar.
const FIELD_EXTREMES: f64 = 0.002;
const HEIGHT_EXTREMES: f64 = 0.005;

impl ViewBuilder<'_> {
    /// `None` unless the user chose such colours. A column's classes replace `legend`.
    pub(super) fn input_pane(&self, title: &str, legend: &mut Vec<LegendEntry>) -> Option<Pane> {
        self.pane_by(&self.scene.display.colouring, title, legend)
    }

    /// What a cloud is coloured by while nothing is solved, unless the user chooses.
    pub(crate) fn own_colouring(&self) -> Colouring {
        if self.cloud.has_telling_colours() {
            Colouring::FileColours
        } else if self.scene.tab == Tab::Measure && !self.cloud.faces().is_empty() {
            Colouring::Plain
        } else {
            Colouring::Height
        }
    }

    pub(super) fn pane_by(
        &self,
        colouring: &Colouring,
        title: &str,
        legend: &mut Vec<LegendEntry>,
    ) -> Option<Pane> {
        Some(match colouring {
            Colouring::FileColours => {
                self.painted_pane(title, self.cloud.colours.as_ref()?.iter().copied())
            }
            Colouring::Field(name) => self.field_pane(title, &*self.cloud.column(name)?, legend),
            Colouring::Plain => self.plain_pane(title),
            Colouring::Height => {
                let (label, heights) = self.heights();
                let scale = self.scale(&label, bulk_range(&heights, HEIGHT_EXTREMES));
                self.scaled_pane(title, heights.into_iter(), scale)
            }
            _ => return None,
        })
    }

    pub(super) fn plain_pane(&self, title: &str) -> Pane {
        self.painted_pane(title, std::iter::repeat_n(PLAIN, self.cloud.len()))
    }

    /// What to call them, and each point's height as it is drawn.
    pub(super) fn heights(&self) -> (String, Vec<f64>) {
        let geometry = self.geometry;
        let axis = if geometry.is_flat { 1 } else { 2 };
        let middle = (geometry.turn * geometry.centre)[axis];
        let height = |position: &[f32; 3]| middle + geometry.radius * f64::from(position[axis]);
        let label = match geometry.is_projected() || self.scene.standardises_the_map(self.cloud) {
            true => "Height in the picture".to_owned(),
            false => format!("Height, in {}", self.length_unit()),
        };
        (label, geometry.positions.iter().map(height).collect())
    }

    fn field_pane(&self, title: &str, field: &Field, legend: &mut Vec<LegendEntry>) -> Pane {
        let quantity = self.scene.display.quantity.as_deref();
        let is_a_quantity = quantity.is_some_and(|name| name.eq_ignore_ascii_case(field.name()))
            || self.cloud.field(field.name()).is_none();
        if let Some(numbers) = field.numbers()
            && (is_a_quantity || !are_class_numbers(numbers))
        {
            let scale = self.scale(field.name(), bulk_range(numbers, FIELD_EXTREMES));
            return self.scaled_pane(title, numbers.iter().copied(), scale);
        }
        let labels = field.to_labels();
        let classes = labels.names().iter().enumerate();
        *legend = class_entries(classes.map(|(class, name)| (class_colour(class), name)));
        let colours = labels
            .iter()
            .map(|class| class.map_or(UNREACHED, class_colour));
        self.painted_pane(title, colours)
    }
}

pub(super) fn are_class_numbers(numbers: &[f64]) -> bool {
    let are_whole = numbers
        .iter()
        .all(|number| number.is_nan() || number.fract() == 0.0);
    are_whole
        && finite_range(numbers.iter().copied())
            .is_some_and(|[low, high]| high - low < SPAN_OF_CLASS_NUMBERS)
}
