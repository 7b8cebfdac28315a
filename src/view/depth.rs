//! The pictures of depth.

use super::pane::{bulk_range, entry};
use super::*;
use crate::evaluate::{DepthRun, Depths};
use crate::numeric::finite_range;
use crate::scene::MethodName;
use crate::words::significant;

const MEDIAN: Rgb = [235, 52, 64];
const MEDIANS_OVER_ALPHA: [(Symbol, Rgb); 3] = [
    (Symbol::Triangle, [255, 150, 40]),
    (Symbol::Square, [80, 200, 255]),
    (Symbol::Star, MEDIAN),
];
const GALLERY_WIDTH: usize = 10;
const MOST_PATHS: usize = 3;

/// Leaves out the median, whose spike would take the whole bar, and the furthest outliers.
fn depth_range(values: &[f64]) -> [f64; 2] {
    let top = finite_range(values.iter().copied()).map_or(0.0, |range| range[1]);
    let below_top = finite_range(values.iter().copied().filter(|&depth| depth < top))
        .map_or(top, |range| range[1]);
    let low = bulk_range(values, 0.02)[0];
    [low, if below_top > low { below_top } else { top }]
}

/// Each group's depths on its own range, from 0 to 1.
fn relative_depths(run: &DepthRun) -> Vec<f64> {
    let mut relative = run.values.clone();
    for group in &run.groups {
        let [low, high] = depth_range(
            &group
                .ranked
                .iter()
                .map(|&point| run.values[point])
                .collect::<Vec<_>>(),
        );
        group.ranked.iter().for_each(|&point| {
            relative[point] = if high > low {
                (relative[point] - low) / (high - low)
            } else {
                1.0
            }
        });
    }
    relative
}

impl ViewBuilder<'_> {
    pub(crate) fn depth(&self, depths: &Depths) -> View {
        if self.scene.display.galleries && self.cloud.image.is_some() {
            return self.galleries(depths.main());
        }
        let mut legend = Vec::new();
        let mut panes: Vec<Pane> = depths
            .runs
            .iter()
            .map(|run| self.depth_pane(run, &depths.over_alpha, &mut legend))
            .collect();
        if depths.runs.len() < self.scene.methods.list().len() {
            panes.insert(0, self.waiting_pane(MethodName::Dijkstra));
        }
        let alpha_name =
            |alpha: f64| format!("Median, α = {}", significant(alpha, 3).replace('-', "−"));
        legend.extend(
            depths
                .over_alpha
                .iter()
                .zip(MEDIANS_OVER_ALPHA)
                .filter(|pair| pair.0.alpha != self.scene.depth.alpha)
                .map(|(run, (symbol, colour))| entry(symbol, colour, &alpha_name(run.alpha))),
        );
        let (symbol, colour) = self.median_marker();
        legend.push(entry(symbol, colour, &alpha_name(self.scene.depth.alpha)));
        legend.extend(
            (self.scene.depth.outliers > 0.0).then(|| entry(Symbol::Dot, ALERT, "Outlier")),
        );
        let mut histogram = Chart::new(
            "Histogram",
            Axis::linear("Depth, from the outskirts to the median").including(&[0.0, 1.0]),
            Axis::linear("Points, %").including(&[0.0]),
        );
        histogram.series.extend(depths.runs.iter().map(|run| {
            Series::histogram(
                run.learner.title(),
                method_colour(run.learner),
                self.cloud.len().isqrt().clamp(5, 40),
                relative_depths(run).into_iter(),
            )
        }));
        let columns = panes.len();
        View {
            plots: vec![histogram],
            ..self.view(panes, columns, legend)
        }
    }

    /// The scene's own α keeps the marker that it has among the three.
    fn median_marker(&self) -> (Symbol, Rgb) {
        let place = [-1.0, 0.0, 1.0]
            .iter()
            .position(|&alpha| alpha == self.scene.depth.alpha);
        match place {
            _ if !self.scene.depth.three_medians => (Symbol::Star, MEDIAN),
            Some(place) => MEDIANS_OVER_ALPHA[place],
            None => (Symbol::Diamond, SUSPECT),
        }
    }

    fn depth_pane(
        &self,
        run: &DepthRun,
        over_alpha: &[crate::evaluate::Stamped<DepthRun>],
        legend: &mut Vec<LegendEntry>,
    ) -> Pane {
        let (title, relative) = (run.learner.title_at(self.scene.p), relative_depths(run));
        let mut pane = self.input_pane(title.clone(), legend).unwrap_or_else(|| {
            match self.scene.depth.by_class {
                true => self.scaled_pane(
                    title,
                    relative.iter().copied(),
                    self.scale("Depth within the class", [0.0, 1.0], false),
                ),
                false => self.scaled_pane(
                    title,
                    run.values.iter().copied(),
                    self.scale(
                        "Depth",
                        depth_range(&run.values),
                        run.learner == MethodName::PEikonal,
                    ),
                ),
            }
        });
        self.lift(&mut pane, relative.iter().map(|depth| depth.min(1.0)));
        pane.paint(
            run.outliers(self.scene.depth.outliers)
                .iter()
                .enumerate()
                .filter(|point| *point.1)
                .map(|point| point.0),
            ALERT,
        );
        if let [whole] = &run.groups[..] {
            pane.remark = format!("median at row {}", self.cloud.row(whole.median()));
        }
        pane.draw_edges(
            run.groups
                .iter()
                .flat_map(|group| group.added.iter().copied())
                .filter(|_| self.scene.display.added_edges),
            ADDED_EDGE,
        );
        // The paths of many classes would be a tangle.
        for group in run
            .groups
            .iter()
            .filter(|_| run.groups.len() <= MOST_PATHS || self.picked().is_some())
        {
            pane.draw_path(group.path_from(self.picked().unwrap_or(group.shallowest())));
        }
        let others = over_alpha
            .iter()
            .zip(MEDIANS_OVER_ALPHA)
            .filter(|pair| run.learner == MethodName::PEikonal && pair.0.alpha != run.alpha);
        for (run, (symbol, colour)) in others
            .map(|(run, marker)| (&**run, marker))
            .chain([(run, self.median_marker())])
        {
            run.groups
                .iter()
                .for_each(|group| pane.mark(group.median(), symbol, colour));
        }
        pane
    }

    fn waiting_pane(&self, learner: MethodName) -> Pane {
        Pane {
            remark: "waiting…".to_owned(),
            ..self.pane(
                learner.title_at(self.scene.p),
                vec![PENDING; self.cloud.len()],
                None,
            )
        }
    }

    /// A search in progress: `run` holds the groups that are done, and `distances` run from the `leader` to `points`.
    pub(crate) fn best_so_far(
        &self,
        done: &Depths,
        run: &DepthRun,
        points: &[usize],
        leader: usize,
        distances: &[f64],
    ) -> View {
        let depths: Vec<f64> = distances.iter().map(|u| -u).collect();
        let ([low, high], scale) = (
            depth_range(&depths),
            self.scale("Depth so far", [0.0, 1.0], false),
        );
        let mut shades: Vec<f32> = relative_depths(run)
            .iter()
            .map(|&depth| {
                if depth.is_nan() {
                    PENDING
                } else {
                    scale.shade(depth)
                }
            })
            .collect();
        points
            .iter()
            .zip(depths)
            .for_each(|(&point, depth)| shades[point] = scale.shade((depth - low) / (high - low)));
        let mut searching = Pane {
            remark: format!("best so far: row {}", self.cloud.row(leader)),
            ..self.pane(run.learner.title_at(self.scene.p), shades, Some(scale))
        };
        searching.mark(leader, Symbol::Star, MEDIAN);
        let pane = |&learner: &MethodName| match done.runs.iter().find(|run| run.learner == learner)
        {
            Some(finished) => self.depth_pane(finished, &[], &mut Vec::new()),
            None if learner == run.learner => searching.clone(),
            None => self.waiting_pane(learner),
        };
        let learners = self.scene.methods.list();
        self.view(
            learners.iter().map(pane).collect(),
            learners.len(),
            vec![entry(Symbol::Star, MEDIAN, "Median")],
        )
    }

    fn galleries(&self, run: &DepthRun) -> View {
        let gallery = |title: &str, choose: &dyn Fn(usize) -> Vec<usize>| {
            let rows = match run.groups.len() {
                // One group fills a square.
                1 => choose(0)
                    .chunks(GALLERY_WIDTH)
                    .map(|row| (String::new(), row.to_vec()))
                    .collect(),
                groups => (0..groups.min(20))
                    .map(|group| (run.groups[group].name.clone(), choose(group)))
                    .collect(),
            };
            Panel::Gallery(Gallery::new(title, self.cloud, rows, GALLERY_WIDTH))
        };
        let shown = if run.groups.len() == 1 {
            GALLERY_WIDTH * GALLERY_WIDTH
        } else {
            GALLERY_WIDTH
        };
        let path = |group: usize| {
            let group = &run.groups[group];
            let path = group.path_from(
                self.picked()
                    .filter(|&picked| !group.path_from(picked).is_empty())
                    .unwrap_or(group.shallowest()),
            );
            let kept = path.len().min(shown);
            (0..kept)
                .map(|step| path[step * (path.len() - 1) / (kept - 1).max(1)])
                .collect()
        };
        let panels = vec![
            gallery("Deepest", &|group| {
                run.groups[group]
                    .ranked
                    .iter()
                    .take(shown)
                    .copied()
                    .collect()
            }),
            gallery("Shallowest", &|group| {
                run.groups[group]
                    .ranked
                    .iter()
                    .rev()
                    .take(shown)
                    .copied()
                    .collect()
            }),
            gallery("From shallowest to deepest", &path),
        ];
        View {
            panels,
            columns: 3,
            ..View::default()
        }
    }
}
