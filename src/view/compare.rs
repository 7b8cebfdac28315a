//! The pictures of distances.

use super::compare_words::add_remark;
use super::difference::OnOneScale;
use super::distance_range::{bottom_distance, counts_hops, top_distance};
use super::legend::UNREACHABLE;
use super::scale::bulk_range;
use super::{
    ADDED_EDGE, LegendEntry, PENDING, Pane, RangeEnd, SOURCE, STRAY, Surface, Symbol, View,
    ViewBuilder,
};
use crate::analysis::{DistanceField, FlatMap};
use crate::evaluate::{Comparison, MethodRuns, SourceSet};
use crate::graph::{Waypoint, lower_first};
use crate::numeric::{finite_range, some_indices};
use crate::scene::{ColourMap, Colouring, MethodName, Parameter, Suspects};
use crate::task::Maps;
use rayon::prelude::*;
use std::collections::HashSet;
use std::sync::Arc;

const FURTHER_OFF: &str = "Further off";
/// The colour bars' ranges, in per cent.
const CHANGE_RANGE: [f64; 2] = [0.0, 100.0];
const ERROR_RANGE: [f64; 2] = [-50.0, 50.0];
/// The bar of differences reaches at least this far, or rounding would look like a finding.
const LEAST_DIFFERENCE: f64 = 1.0;
/// The share of the differences that lies beyond each end of their bar.
const DIFFERENCE_EXTREMES: f64 = 0.005;
/// With more chosen sources than this, they have their colour but no markers.
const MOST_MARKED_SOURCES: usize = 20;

/// What one pane shows: a method's distances on the clean graph or on the shown one.
struct Distances<'a> {
    runs: &'a MethodRuns,
    is_clean: bool,
    field: &'a DistanceField,
    map: Option<&'a FlatMap>,
    /// The end of the colour bar, and the top of a surface.
    top: f64,
}

impl ViewBuilder<'_> {
    pub(crate) fn compare(&self, comparison: &Comparison, maps: Option<&Maps>) -> View {
        // The clean graph has no maps.
        let is_changed = comparison.runs[0].change.is_some() && maps.is_none();
        let rows_are_clean: &[bool] = if self.scene.display.clean_above && is_changed {
            &[true, false]
        } else {
            &[false]
        };
        let top_inside_faces = self.top_inside_faces(&comparison.runs[0].clean.field);
        let mut legend = Vec::new();
        let mut panes = Vec::new();
        for &is_clean in rows_are_clean {
            for (place, runs) in comparison.runs.iter().enumerate() {
                let run = if is_clean { &runs.clean } else { &runs.shown };
                let distances = Distances {
                    runs,
                    is_clean,
                    field: &run.field,
                    map: maps.map(|maps| &maps.of_methods[place]),
                    top: colour_bar_top(comparison, runs).max(top_inside_faces),
                };
                panes.push(self.distance_pane(comparison, &distances, &mut legend));
            }
        }
        legend.push(source_entry());
        if !comparison.strays.is_empty() {
            legend.push(LegendEntry::dot(STRAY, "Stray, off the surface"));
        }
        let columns = match comparison.runs.len() {
            1 => panes.len(),
            methods => methods,
        };
        let label = self.distance_label(&comparison.sources, None);
        let is_by_distance = |pane: &Pane| {
            let scale = pane.scale.as_ref();
            scale.is_some_and(|scale| scale.label.starts_with(&label))
        };
        let spans_clean_range = panes.iter().any(|pane| !pane.range_ends.is_empty());
        View {
            plots: self.distance_plots(comparison),
            can_replay: panes.iter().all(is_by_distance),
            caption: self.compare_caption(comparison, spans_clean_range),
            ..self.view(panes, columns, legend)
        }
    }

    /// Those of the pane of `runs`, whether or not it is coloured by them now.
    pub(crate) fn isoline_levels(&self, comparison: &Comparison, runs: &MethodRuns) -> Vec<f64> {
        let top = colour_bar_top(comparison, runs)
            .max(self.top_inside_faces(&comparison.runs[0].clean.field));
        let scale = self.scale("", [bottom_distance(runs), top]);
        scale.values_of(self.isolines_for(&scale, counts_hops(runs)))
    }

    /// Where the solution ends on the clean graph and on the shown one, if those are two.
    fn range_ends(&self, distances: &Distances<'_>) -> Vec<RangeEnd> {
        let runs = distances.runs;
        if runs.change.is_none() || distances.is_clean {
            return Vec::new();
        }
        let added = self.scene.corruption.edges;
        let names = match self.scene.compare.suspects {
            _ if self.is_grid_over(Parameter::Corrupt) => ["+0".to_owned(), format!("+{added}")],
            Suspects::Cut => ["before", "after"].map(str::to_owned),
            _ => ["without", "with"].map(|word| format!("{word} wrong edges")),
        };
        let mut ends = Vec::new();
        for (run, name) in [&runs.clean, &runs.shown].into_iter().zip(names) {
            if let Some([_, value]) = finite_range(run.field.values().iter().copied()) {
                let method = runs.method.title();
                ends.push(RangeEnd {
                    value,
                    name,
                    method,
                });
            }
        }
        ends
    }

    fn distance_pane(
        &self,
        comparison: &Comparison,
        distances: &Distances<'_>,
        legend: &mut Vec<LegendEntry>,
    ) -> Pane {
        let title = distances.runs.method.title_at(self.scene.p);
        let mut pane = self
            .input_pane(&title, legend)
            .unwrap_or_else(|| self.pane_of_distances(&title, comparison, distances));
        let heights = distances.field.values().iter().map(|u| u / distances.top);
        self.lift(&mut pane, heights);
        add_remark(&mut pane, comparison, distances.runs, distances.is_clean);
        if !distances.is_clean {
            self.draw_added_edges(&mut pane, comparison, distances.runs.method);
        }
        if let Some(picked) = self.picked() {
            pane.draw_path(distances.field.waypoints(picked.into()));
        }
        pane.paint(comparison.strays.iter().copied(), STRAY);
        mark_sources(&mut pane, &comparison.sources);
        pane
    }

    /// Coloured by the distances themselves, their change, their difference or their error, as the user chose.
    fn pane_of_distances(
        &self,
        title: &str,
        comparison: &Comparison,
        distances: &Distances<'_>,
    ) -> Pane {
        let values = distances.field.values();
        match (&self.scene.display.colouring, comparison.exact()) {
            (Colouring::Difference, _) if let Some(both) = OnOneScale::of(comparison) => {
                self.pane_of_differences(title, &both, distances)
            }
            (Colouring::Change, _)
                if distances.runs.change.is_some() || self.scene.grid().is_some() =>
            {
                let clean = distances.runs.clean.field.values();
                let changes = percent_above(values, clean).map(f64::abs);
                let scale = self.scale("Change from the clean graph, %", CHANGE_RANGE);
                self.scaled_pane(title, changes, scale)
            }
            (Colouring::Stretch, _) if let Some(map) = distances.map => {
                self.pane_of_stretch(title, map)
            }
            (Colouring::Error, Some(exact)) => {
                let mut scale = self.scale("Error against the exact geodesic, %", ERROR_RANGE);
                scale.map = ColourMap::BlueRed;
                self.scaled_pane(title, percent_above(values, exact), scale)
            }
            _ => {
                let label = self.distance_label(&comparison.sources, Some(distances.runs.unit));
                let mut scale =
                    self.scale(&label, [bottom_distance(distances.runs), distances.top]);
                self.add_isolines(&mut scale, counts_hops(distances.runs));
                let mut pane = self.scaled_pane(title, values.iter().copied(), scale);
                self.shade_inside_faces(&mut pane, distances.field);
                pane.grey_means = comparison.up_to.map_or(UNREACHABLE, |_| FURTHER_OFF);
                if comparison.reach().is_telling() {
                    pane.range_ends = self.range_ends(distances);
                }
                pane
            }
        }
    }

    fn pane_of_differences(
        &self,
        title: &str,
        both: &OnOneScale<'_>,
        distances: &Distances<'_>,
    ) -> Pane {
        let [low, high] = bulk_range(&both.excesses(false), DIFFERENCE_EXTREMES);
        let widest = high.max(-low).max(LEAST_DIFFERENCE);
        let label = "Farther than by the other method, % of the range";
        let mut scale = self.scale(label, [-widest, widest]);
        scale.map = ColourMap::BlueRed;
        let sign = match distances.runs.method {
            MethodName::Dijkstra => -1.0,
            _ => 1.0,
        };
        let excesses = both.excesses(distances.is_clean).into_iter();
        self.scaled_pane(title, excesses.map(|excess| sign * excess), scale)
    }

    /// A length is known all over a mesh, and is far from even across a large triangle.
    fn shade_inside_faces(&self, pane: &mut Pane, field: &DistanceField) {
        if field.over_faces.is_some()
            && !self.scene.unrolls()
            && let (Some(scale), Some(finer)) = (&pane.scale, self.geometry.finer_skin())
        {
            let shades = finer
                .places
                .par_iter()
                .map(|&place| scale.shade(field.value_at(place)));
            let mut surface = Surface::new(finer.skin.clone());
            surface.inner_shades = Arc::new(shades.collect());
            pane.surface = Some(surface);
        }
    }

    /// Most of a CAD part lies far from its vertices, so they alone would end the colour bar too soon.
    fn top_inside_faces(&self, field: &DistanceField) -> f64 {
        const POLLED: usize = 2000;
        let finer = field
            .over_faces
            .as_ref()
            .and_then(|_| self.geometry.finer_skin());
        let places = finer.map_or(&[][..], |finer| &finer.places);
        let poll = some_indices(places.len(), POLLED).into_iter();
        let range = finite_range(poll.map(|place| field.value_at(places[place])));
        range.map_or(0.0, |[_, top]| top)
    }

    fn draw_added_edges(&self, pane: &mut Pane, comparison: &Comparison, method: MethodName) {
        if !self.scene.display.added_edges {
            return;
        }
        let mut drawn_otherwise = HashSet::new();
        let mut short_cuts = comparison.short_cuts();
        pane.fades_harmless_edges = !short_cuts.is_empty();
        short_cuts.retain(|edge| {
            method == MethodName::Dijkstra && drawn_otherwise.insert(lower_first(*edge))
        });
        let added = comparison.corrupted.added.iter().copied();
        let plain = added.filter(|edge| !drawn_otherwise.contains(&lower_first(*edge)));
        pane.draw_edges(plain, Symbol::Edge, ADDED_EDGE);
        pane.draw_edges(short_cuts, Symbol::ShortCut, ADDED_EDGE);
    }

    /// The fronts of solves that are still running; `+inf` stands for a point that has not settled.
    pub(crate) fn spreading(
        &self,
        sources: &SourceSet,
        fronts: impl Iterator<Item = Vec<f32>>,
    ) -> View {
        let methods = self.scene.methods.list();
        let mut panes = Vec::new();
        for (&method, front) in methods.iter().zip(fronts) {
            let mut pane = self.front_pane(method, sources, front);
            mark_sources(&mut pane, sources);
            panes.push(pane);
        }
        self.view(panes, methods.len(), vec![source_entry()])
    }

    fn front_pane(&self, method: MethodName, sources: &SourceSet, mut values: Vec<f32>) -> Pane {
        let settled = values.iter().filter(|u| u.is_finite());
        let furthest = settled.copied().fold(0.0, f32::max);
        let label = self.distance_label(sources, None);
        let scale = self.scale(&label, [0.0, f64::from(furthest)]);
        // The distances become shades where they are.
        for value in &mut values {
            *value = if value.is_finite() {
                scale.shade(f64::from(*value))
            } else {
                PENDING
            };
        }
        Pane {
            remark: "solving…".to_owned(),
            ..self.pane(&method.title_at(self.scene.p), values, Some(scale))
        }
    }
}

fn colour_bar_top(comparison: &Comparison, runs: &MethodRuns) -> f64 {
    // Lengths are in one unit, so they share a colour bar.
    if comparison.dimension.is_some() {
        comparison.runs.iter().map(top_distance).fold(0.0, f64::max)
    } else {
        top_distance(runs)
    }
}

/// By how many per cent each value exceeds its reference.
fn percent_above(values: &[f64], references: &[f64]) -> impl Iterator<Item = f64> {
    values.iter().zip(references).map(|(&u, &reference)| {
        if u == reference && u.is_finite() {
            0.0
        } else {
            100.0 * (u / reference - 1.0)
        }
    })
}

fn mark_sources(pane: &mut Pane, sources: &SourceSet) {
    let are_marked = sources.anchors.len() <= MOST_MARKED_SOURCES;
    // On a surface, paint would make a patch of a lone point.
    let are_lone = sources.starts.points.len() <= sources.anchors.len();
    if !(are_marked && are_lone && pane.surface.is_some()) {
        pane.paint(sources.starts.points.iter().copied(), SOURCE);
    }
    if are_marked {
        let mut anchors = sources.starts.places.clone();
        if anchors.is_empty() {
            anchors.extend(sources.anchors.iter().copied().map(Waypoint::at));
        }
        for anchor in anchors {
            pane.mark(anchor, Symbol::Dot, SOURCE).keeps_clear = true;
        }
    }
}

fn source_entry() -> LegendEntry {
    LegendEntry::dot(SOURCE, "Source")
}
