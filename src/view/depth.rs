//! The pictures of depth.

use super::scale::{are_whole, bulk_range};
use super::{
    ADDED_EDGE, ALERT, Chart, LegendEntry, NECK, PENDING, Pane, Rgb, Symbol, View, ViewBuilder,
    method_colour,
};
use crate::analysis::GroupedDepth;
use crate::evaluate::{DepthRun, Depths, MedianSearch, THREE_ALPHAS};
use crate::graph::Waypoint;
use crate::numeric::finite_range;
use crate::scene::{MethodName, Parameter};
use crate::words::{counted, significant};

/// The paths of more classes than this would be a tangle.
const MOST_PATHS: usize = 3;
/// The share of the points that lies below the start of the colour bar.
const FURTHEST_OUTLIERS: f64 = 0.02;
const FEWEST_BINS: usize = 5;
const MOST_BINS: usize = 40;

const MEDIAN: MedianMarker = MedianMarker::new(Symbol::Star, [235, 52, 64]);
/// One for each of [`THREE_ALPHAS`].
const THREE_MEDIANS: [MedianMarker; 3] = [
    MedianMarker::new(Symbol::Triangle, [255, 150, 40]),
    MedianMarker::new(Symbol::Square, [80, 200, 255]),
    MEDIAN,
];
/// For any other α, beside those three.
const FOURTH_MEDIAN: MedianMarker = MedianMarker::new(Symbol::Diamond, NECK);

#[derive(Clone, Copy)]
struct MedianMarker {
    symbol: Symbol,
    colour: Rgb,
}

impl MedianMarker {
    const fn new(symbol: Symbol, colour: Rgb) -> Self {
        Self { symbol, colour }
    }

    fn mark_medians(self, pane: &mut Pane, run: &DepthRun) {
        for group in &run.depth.groups {
            let marker = pane.mark(group.median(), self.symbol, self.colour);
            marker.keeps_clear = true;
        }
    }

    fn legend_entry(self, alpha: f64) -> LegendEntry {
        let alpha = significant(alpha, 3).replace('-', "−");
        LegendEntry::new(self.symbol, self.colour, &format!("Median, α = {alpha}"))
    }
}

impl ViewBuilder<'_> {
    pub(crate) fn depth(&self, depths: &Depths) -> View {
        if self.scene.display.galleries && self.cloud.image.is_some() {
            return self.galleries(depths.main());
        }
        let mut legend = Vec::new();
        let mut panes = Vec::new();
        if depths.runs.len() < self.scene.methods.list().len() {
            panes.push(self.waiting_pane(MethodName::Dijkstra));
        }
        for run in &depths.runs {
            panes.push(self.depth_pane(run, &depths.over_alpha, &mut legend));
        }
        self.explain_medians(&mut legend, &depths.over_alpha);
        if self.scene.depth.outliers > 0.0 {
            legend.push(LegendEntry::dot(ALERT, "Outlier"));
        }
        let columns = panes.len();
        let mut plots = vec![self.depth_histogram(depths)];
        for run in &depths.runs {
            let label = format!("Depth by {}", run.method.title());
            plots.extend(self.column_against(&run.depth.values, &label, run.method));
        }
        View {
            plots,
            caption: self.depth_caption(),
            ..self.view(panes, columns, legend)
        }
    }

    fn depth_caption(&self) -> String {
        let edges = self.scene.corruption.edges;
        if edges == 0 || self.is_grid_over(Parameter::Corrupt) {
            return String::new();
        }
        let graph = if self.scene.depth.by_class {
            "each class's graph"
        } else {
            "the graph"
        };
        format!("With {} added to {graph}.", counted(edges, "wrong edge"))
    }

    fn depth_pane(
        &self,
        run: &DepthRun,
        over_alpha: &[DepthRun],
        legend: &mut Vec<LegendEntry>,
    ) -> Pane {
        let title = run.method.title_at(self.scene.p);
        let relative = relative_depths(&run.depth);
        let mut pane = self
            .input_pane(&title, legend)
            .unwrap_or_else(|| self.pane_of_depths(&title, run, &relative));
        self.lift(&mut pane, relative.iter().map(|depth| depth.min(1.0)));

        let is_outlier = run.depth.shallowest_share(self.scene.depth.outliers);
        let outliers = (0..is_outlier.len()).filter(|&point| is_outlier[point]);
        pane.paint(outliers, ALERT);
        if let [whole] = &run.depth.groups[..] {
            pane.remark = format!("median at {}", self.cloud.called(whole.median()));
        }
        if self.scene.display.added_edges {
            let added = run.depth.groups.iter().flat_map(|group| &group.added);
            pane.draw_edges(added.copied(), Symbol::Edge, ADDED_EDGE);
        }
        self.draw_paths_to_medians(&mut pane, run);
        self.mark_medians(&mut pane, run, over_alpha);
        pane
    }

    fn pane_of_depths(&self, title: &str, run: &DepthRun, relative: &[f64]) -> Pane {
        if self.scene.depth.by_class {
            let scale = self.scale("Depth within the class", [0.0, 1.0]);
            return self.scaled_pane(title, relative.iter().copied(), scale);
        }
        let are_hops = run.method == MethodName::Dijkstra && are_whole(&run.depth.values);
        let label = if are_hops {
            "Depth, in hops"
        } else {
            "Depth, in graph units"
        };
        let mut scale = self.scale(label, depth_range(&run.depth.values));
        self.add_isolines(&mut scale, are_hops);
        self.scaled_pane(title, run.depth.values.iter().copied(), scale)
    }

    fn draw_paths_to_medians(&self, pane: &mut Pane, run: &DepthRun) {
        let picked = self.picked();
        if picked.is_none() && run.depth.groups.len() > MOST_PATHS {
            return;
        }
        for group in &run.depth.groups {
            let start = picked.unwrap_or(group.shallowest());
            let path = group.path_from(start);
            pane.draw_path(path.into_iter().map(Waypoint::at).collect());
        }
    }

    fn mark_medians(&self, pane: &mut Pane, run: &DepthRun, over_alpha: &[DepthRun]) {
        if run.method == MethodName::PEikonal {
            for (other, marker) in over_alpha.iter().zip(THREE_MEDIANS) {
                if other.alpha != run.alpha {
                    marker.mark_medians(pane, other);
                }
            }
        }
        self.own_median_marker().mark_medians(pane, run);
    }

    fn explain_medians(&self, legend: &mut Vec<LegendEntry>, over_alpha: &[DepthRun]) {
        let own_alpha = self.scene.depth.alpha;
        for (other, marker) in over_alpha.iter().zip(THREE_MEDIANS) {
            if other.alpha != own_alpha {
                legend.push(marker.legend_entry(other.alpha));
            }
        }
        legend.push(self.own_median_marker().legend_entry(own_alpha));
    }

    /// The scene's own α keeps the marker that it has among the three.
    fn own_median_marker(&self) -> MedianMarker {
        if !self.scene.depth.three_medians {
            return MEDIAN;
        }
        let own_alpha = self.scene.depth.alpha;
        match THREE_ALPHAS.iter().position(|&alpha| alpha == own_alpha) {
            Some(index) => THREE_MEDIANS[index],
            None => FOURTH_MEDIAN,
        }
    }

    fn depth_histogram(&self, depths: &Depths) -> Chart {
        let mut chart = Chart::histogram("Depth, from the outskirts to the median", [0.0, 1.0]);
        let bins = self.cloud.len().isqrt().clamp(FEWEST_BINS, MOST_BINS);
        for run in &depths.runs {
            let relative = relative_depths(&run.depth);
            let colour = method_colour(run.method);
            chart.add_histogram(run.method.title(), colour, bins, relative.into_iter());
        }
        chart
    }

    fn waiting_pane(&self, method: MethodName) -> Pane {
        let shades = vec![PENDING; self.cloud.len()];
        Pane {
            remark: "waiting…".to_owned(),
            ..self.pane(&method.title_at(self.scene.p), shades, None)
        }
    }

    pub(super) fn best_so_far(&self, done: &Depths, search: &MedianSearch<'_>) -> View {
        let methods = self.scene.methods.list();
        let mut panes = Vec::new();
        for &method in methods {
            let finished = done.runs.iter().find(|run| run.method == method);
            panes.push(match finished {
                Some(finished) => self.depth_pane(finished, &[], &mut Vec::new()),
                None if method == search.method => self.search_pane(search),
                None => self.waiting_pane(method),
            });
        }
        let legend = vec![LegendEntry::new(MEDIAN.symbol, MEDIAN.colour, "Median")];
        self.view(panes, methods.len(), legend)
    }

    fn search_pane(&self, search: &MedianSearch<'_>) -> Pane {
        let leader = search.leader;
        let scale = self.scale("Depth so far", [0.0, 1.0]);
        let mut shades = vec![PENDING; self.cloud.len()];
        for (shade, depth) in shades.iter_mut().zip(relative_depths(search.done)) {
            if !depth.is_nan() {
                *shade = scale.shade(depth);
            }
        }
        let depths: Vec<f64> = search.distances.iter().map(|u| -u).collect();
        let [low, high] = depth_range(&depths);
        for (&point, depth) in search.points.iter().zip(depths) {
            shades[point] = scale.shade((depth - low) / (high - low));
        }
        let mut pane = self.pane(&search.method.title_at(self.scene.p), shades, Some(scale));
        pane.remark = format!("best so far: {}", self.cloud.called(leader));
        pane.mark(leader, MEDIAN.symbol, MEDIAN.colour);
        pane
    }
}

/// Leaves out the median, whose spike would take the whole bar, and the furthest outliers.
fn depth_range(depths: &[f64]) -> [f64; 2] {
    let [low, _] = bulk_range(depths, FURTHEST_OUTLIERS);
    let [_, deepest] = finite_range(depths.iter().copied()).unwrap_or_default();
    let others = depths.iter().copied().filter(|&depth| depth < deepest);
    match finite_range(others) {
        Some([_, next_deepest]) if next_deepest > low => [low, next_deepest],
        _ => [low, deepest],
    }
}

/// Each group's depths on its own range, from 0 to 1.
fn relative_depths(depth: &GroupedDepth) -> Vec<f64> {
    let mut relative = depth.values.clone();
    for group in &depth.groups {
        let points = &group.ranked;
        let depths: Vec<f64> = points.iter().map(|&point| depth.values[point]).collect();
        let [low, high] = depth_range(&depths);
        for &point in points {
            relative[point] = if high > low {
                (relative[point] - low) / (high - low)
            } else {
                1.0
            };
        }
    }
    relative
}
