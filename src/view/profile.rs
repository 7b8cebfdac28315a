//! The height, or a column, against the length along a path.

use super::input_colours::are_class_numbers;
use super::{Axis, Chart, Kind, Pane, Rgb, Series, View, ViewBuilder};
use crate::evaluate::{Measured, Measures};
use crate::scene::{Colouring, Item, Tab};
use crate::words::shortened;

/// The path's own colour, made dark enough for white paper.
const PROFILE: Rgb = [224, 160, 20];
const LONGEST_NAME: usize = 24;

impl ViewBuilder<'_> {
    /// Of the selected path, or else the last. It takes the place of the histogram of heights.
    pub(super) fn add_profile(&self, view: &mut View, measures: &Measures) {
        let selected = match self.scene.current_item() {
            Some(Item::Path(place)) => measures.paths.get(place),
            _ => None,
        };
        let mut paths = selected.into_iter().chain(measures.paths.iter().rev());
        let path = paths.find(|path| path.lengths.is_ok());
        let (Tab::Measure, Some(path), Some(pane)) = (self.scene.tab, path, view.panes().next())
        else {
            return;
        };
        let profile = self.profile(path, pane);
        if !matches!(self.scene.display.colouring, Colouring::Field(_)) {
            view.plots.clear();
        }
        view.plots.insert(0, profile);
    }

    fn profile(&self, measured: &Measured, pane: &Pane) -> Chart {
        let (values, axis) = self.values_along(measured);
        let name = shortened(&measured.wanted.name, LONGEST_NAME);
        let along = Axis::linear(&format!("Length along the path, in {}", self.length_unit()));
        let mut chart = Chart::new(
            format!("Profile of {name}").trim_end_matches(" of "),
            along,
            axis,
        );
        let mut series = Series::new(&name, PROFILE, Kind::Curve);
        series.is_in_legend = false;
        series.points = measured
            .along
            .iter()
            .zip(values)
            .map(|(&along, value)| [along, value])
            .collect();
        chart.series.push(series);
        chart.positions = measured
            .path
            .iter()
            .map(|&place| pane.position_of(place))
            .collect();
        chart
    }

    fn values_along(&self, measured: &Measured) -> (Vec<f64>, Axis) {
        let blended = |value: &dyn Fn(usize) -> f64| {
            measured
                .path
                .iter()
                .map(|place| place.blend(value))
                .collect()
        };
        let plotted = self.scene.display.plotted.as_ref();
        let Some(column) = plotted.and_then(|name| self.cloud.column(name)) else {
            let up = self.scene.up();
            let mut label = format!("Height ({})", up.name());
            label.extend(self.unit().map(|unit| format!(", in {unit}")));
            return (
                blended(&|point| self.cloud.height(point, up)),
                Axis::linear(&label),
            );
        };
        let is_a_coordinate = self.cloud.field(column.name()).is_none();
        if let Some(numbers) = column
            .numbers()
            .filter(|numbers| is_a_coordinate || !are_class_numbers(numbers))
        {
            let label = shortened(column.name(), LONGEST_NAME);
            return (blended(&|point| numbers[point]), Axis::linear(&label));
        }
        // Classes do not blend.
        let texts = measured
            .path
            .iter()
            .map(|place| shortened(&column.text(place.main_corner()), LONGEST_NAME));
        let texts = Vec::from_iter(texts);
        let mut names = texts.clone();
        names.sort();
        names.dedup();
        let rows = texts
            .iter()
            .map(|text| names.partition_point(|name| name < text) as f64);
        (rows.collect(), Axis::of_classes(names))
    }
}
