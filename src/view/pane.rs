//! One picture of the cloud.

use super::axis::round_step;
use super::{
    ADDED_EDGE, Framing, LegendEntry, PATH, Panel, Rgb, SUSPECT, UNREACHED, View, class_colour,
    own_colour,
};
use crate::cloud::Cloud;
use crate::evaluate::Geometry;
use crate::numeric::{finite_range, quantile};
use crate::scene::{ColourMap, Colouring, Scene};
use glam::Vec3;
use std::sync::Arc;

/// How high a surface rises, in the cloud's radii.
const SURFACE_HEIGHT: f32 = 1.15;
const SURFACE_SIDE: [f32; 2] = [0.0, 24.0];
/// More lines than this hide the cloud.
const MOST_EDGES_DRAWN: usize = 2000;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Symbol {
    Dot,
    Ring,
    Star,
    Square,
    Triangle,
    Diamond,
    /// A thin circle in the colour of text, which leaves the point's own to be seen.
    Circled,
    /// A thin line, in a legend.
    Edge,
    /// A thick, outlined line, in a legend.
    Path,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Marker {
    pub(crate) point: usize,
    pub(crate) symbol: Symbol,
    pub(crate) colour: Rgb,
}

#[derive(Debug, Clone)]
pub(crate) struct Line {
    pub(crate) points: Vec<usize>,
    /// [`Symbol::Edge`] or [`Symbol::Path`].
    pub(crate) symbol: Symbol,
    pub(crate) colour: Rgb,
}

/// A colour bar.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Scale {
    pub(crate) label: String,
    pub(crate) range: [f64; 2],
    pub(crate) map: ColourMap,
    /// The step between isolines, and their width as a share of it.
    pub(crate) isolines: Option<(f64, f64)>,
}

impl Scale {
    pub(crate) const PALETTE_SIZE: usize = 1024;

    pub(crate) fn shade(&self, value: f64) -> f32 {
        if value.is_finite() {
            (((value - self.range[0]) / (self.range[1] - self.range[0])) as f32).clamp(0.0, 1e6)
        } else {
            own_colour(UNREACHED)
        }
    }

    /// The colours from one end of the bar to the other. Isolines are darker bands in it, so the bar shows them too.
    pub(crate) fn palette(&self) -> Vec<Rgb> {
        let colour = |entry: usize| {
            let place = entry as f64 / (Self::PALETTE_SIZE - 1) as f64;
            let value = self.range[0] + place * (self.range[1] - self.range[0]);
            // The ends stay clear, since everything beyond the range is drawn there.
            let on_line = self.isolines.is_some_and(|(step, width)| {
                (value / step - (value / step).round()).abs() < width / 2.0
                    && (0.012..0.988).contains(&place)
            });
            self.map.at(place).map(|channel| {
                if on_line {
                    (f32::from(channel) * 0.62) as u8
                } else {
                    channel
                }
            })
        };
        (0..Self::PALETTE_SIZE).map(colour).collect()
    }
}

pub(crate) struct Surface {
    pub(crate) triangles: Vec<[u32; 3]>,
    pub(crate) normals: Vec<[f32; 3]>,
}

#[derive(Clone)]
pub(crate) struct Pane {
    pub(crate) title: String,
    /// The pane's finding, such as "changed 73%".
    pub(crate) remark: String,
    /// Whether the finding is good news, where it is either.
    pub(crate) is_good: Option<bool>,
    pub(crate) positions: Arc<Vec<[f32; 3]>>,
    /// See [`super::colours`].
    pub(crate) shades: Arc<Vec<f32>>,
    pub(crate) scale: Option<Scale>,
    /// Drawn in place of the points.
    pub(crate) surface: Option<Arc<Surface>>,
    pub(crate) lines: Vec<Line>,
    pub(crate) markers: Vec<Marker>,
}

impl Pane {
    pub(super) fn mark(&mut self, point: usize, symbol: Symbol, colour: Rgb) {
        self.markers.push(Marker {
            point,
            symbol,
            colour,
        });
    }

    pub(super) fn draw_edges(&mut self, edges: impl IntoIterator<Item = [usize; 2]>, colour: Rgb) {
        self.lines
            .extend(edges.into_iter().take(MOST_EDGES_DRAWN).map(|ends| Line {
                points: ends.to_vec(),
                symbol: Symbol::Edge,
                colour,
            }));
    }

    pub(super) fn draw_path(&mut self, points: Vec<usize>) {
        self.lines.extend((points.len() > 1).then_some(Line {
            points,
            symbol: Symbol::Path,
            colour: PATH,
        }));
    }

    /// Gives these points a colour of their own.
    pub(super) fn paint(&mut self, points: impl IntoIterator<Item = usize>, colour: Rgb) {
        let shades = Arc::make_mut(&mut self.shades);
        points
            .into_iter()
            .for_each(|point| shades[point] = own_colour(colour));
    }
}

/// What every pane of a scene is built from.
#[derive(Clone, Copy)]
pub(crate) struct ViewBuilder<'a> {
    pub(crate) scene: &'a Scene,
    pub(crate) cloud: &'a Cloud,
    pub(crate) geometry: &'a Geometry,
}

/// The range of all but the most extreme `share` of the finite values at each end.
pub(super) fn bulk_range(values: &[f64], share: f64) -> [f64; 2] {
    let mut sample: Vec<f64> = values
        .iter()
        .copied()
        .step_by(values.len() / 50_000 + 1)
        .filter(|value| value.is_finite())
        .collect();
    [share, 1.0 - share].map(|share| quantile(&mut sample, share).unwrap_or(0.0))
}

impl ViewBuilder<'_> {
    pub(super) fn picked(&self) -> Option<usize> {
        self.cloud.index_of_row(self.scene.picked?)
    }

    fn is_lifted(&self) -> bool {
        self.scene.display.surface && self.geometry.is_flat && !self.geometry.triangles().is_empty()
    }

    /// The user's part of the automatic `range`.
    pub(super) fn scale(&self, label: &str, [low, high]: [f64; 2], with_isolines: bool) -> Scale {
        let display = &self.scene.display;
        let span = if high > low {
            high - low
        } else {
            low.abs().max(1.0)
        };
        let range = [
            display.range[0],
            display.range[1].max(display.range[0] + 0.001),
        ]
        .map(|share| low + share * span);
        let width = if self.is_lifted() { 0.08 } else { 0.2 };
        let isolines = (with_isolines && display.isolines && self.cloud.len() >= 2000)
            .then(|| (round_step((range[1] - range[0]) / 20.0), width));
        Scale {
            label: label.to_owned(),
            range,
            map: display.colour_map,
            isolines,
        }
    }

    pub(super) fn pane(&self, title: String, shades: Vec<f32>, scale: Option<Scale>) -> Pane {
        let positions = self.geometry.positions.clone();
        Pane {
            title,
            remark: String::new(),
            is_good: None,
            positions,
            shades: Arc::new(shades),
            scale,
            surface: None,
            lines: Vec::new(),
            markers: Vec::new(),
        }
    }

    pub(super) fn scaled_pane(
        &self,
        title: String,
        values: impl Iterator<Item = f64>,
        scale: Scale,
    ) -> Pane {
        self.pane(
            title,
            values.map(|value| scale.shade(value)).collect(),
            Some(scale),
        )
    }

    /// A pane in the file's colours or by one of its columns, if the user chose that; its classes go into `legend`.
    pub(super) fn input_pane(&self, title: String, legend: &mut Vec<LegendEntry>) -> Option<Pane> {
        let field = match &self.scene.display.colouring {
            Colouring::FileColours => {
                return Some(
                    self.pane(
                        title,
                        self.cloud
                            .colours
                            .as_ref()?
                            .iter()
                            .map(|&colour| own_colour(colour))
                            .collect(),
                        None,
                    ),
                );
            }
            Colouring::Field(name) => self.cloud.field(name)?,
            _ => return None,
        };
        let is_few_whole = |numbers: &[f64]| {
            numbers
                .iter()
                .all(|number| number.is_nan() || number.fract() == 0.0)
                && finite_range(numbers.iter().copied())
                    .is_some_and(|range| range[1] - range[0] < 20.0)
        };
        if let Some(numbers) = field.numbers().filter(|numbers| !is_few_whole(numbers)) {
            return Some(self.scaled_pane(
                title,
                numbers.iter().copied(),
                self.scale(field.name(), bulk_range(numbers, 0.002), false),
            ));
        }
        let labels = field.to_labels();
        *legend = labels
            .names()
            .iter()
            .take(30)
            .zip(0..)
            .map(|(name, class)| entry(Symbol::Dot, class_colour(class), name))
            .collect();
        Some(
            self.pane(
                title,
                labels
                    .iter()
                    .map(|class| own_colour(class.map_or(UNREACHED, class_colour)))
                    .collect(),
                None,
            ),
        )
    }

    /// Raises a flat cloud to `heights`, where 1 is the top, if the user asked for a surface.
    pub(super) fn lift(&self, pane: &mut Pane, heights: impl Iterator<Item = f64>) {
        if !self.is_lifted() {
            return;
        }
        let heights: Vec<f32> = heights.map(|height| height as f32).collect();
        let raised = |(&[x, y, _], height): (&[f32; 3], &f32)| {
            [
                x,
                y,
                SURFACE_HEIGHT
                    * (if height.is_finite() {
                        height.clamp(0.0, 1.3)
                    } else {
                        0.0
                    } - 0.4),
            ]
        };
        let positions: Vec<[f32; 3]> = self
            .geometry
            .positions
            .iter()
            .zip(&heights)
            .map(raised)
            .collect();
        let triangles: Vec<[u32; 3]> = self
            .geometry
            .triangles()
            .iter()
            .filter(|triangle| {
                triangle
                    .iter()
                    .all(|&corner| heights[corner as usize].is_finite())
            })
            .copied()
            .collect();
        pane.surface = Some(Arc::new(Surface {
            normals: smooth_normals(&positions, &triangles),
            triangles,
        }));
        pane.positions = Arc::new(positions);
    }

    pub(super) fn view(
        &self,
        mut panes: Vec<Pane>,
        columns: usize,
        mut legend: Vec<LegendEntry>,
    ) -> View {
        let is_lifted = panes.iter().any(|pane| pane.surface.is_some());
        if let Some(picked) = self.picked() {
            panes
                .iter_mut()
                .for_each(|pane| pane.mark(picked, Symbol::Ring, PATH));
        }
        let path = if self.picked().is_some() {
            "Path from the picked point"
        } else {
            "Path from the shallowest point"
        };
        for (symbol, colour, text) in [
            (Symbol::Edge, ADDED_EDGE, "Added edge"),
            (Symbol::Edge, SUSPECT, "Suspect edge"),
            (Symbol::Path, PATH, path),
        ] {
            legend.extend(
                panes
                    .iter()
                    .flat_map(|pane| &pane.lines)
                    .any(|line| line.colour == colour)
                    .then(|| entry(symbol, colour, text)),
            );
        }
        let unreached = own_colour(UNREACHED);
        if panes
            .iter()
            .any(|pane| pane.surface.is_none() && pane.shades.contains(&unreached))
            && !legend.iter().any(|entry| entry.colour == UNREACHED)
        {
            legend.push(entry(Symbol::Dot, UNREACHED, "Unreachable"));
        }
        let mut outline = Vec::new();
        for pane in panes.iter().take(if is_lifted { panes.len() } else { 1 }) {
            let peak = pane
                .positions
                .iter()
                .filter(|_| is_lifted)
                .max_by(|a, b| a[2].total_cmp(&b[2]));
            outline.extend(
                self.geometry
                    .outline
                    .iter()
                    .map(|&point| pane.positions[point])
                    .chain(peak.copied()),
            );
        }
        let best_side = if is_lifted {
            SURFACE_SIDE
        } else {
            self.geometry.best_side
        };
        let framing = Framing {
            outline,
            is_flat: self.geometry.is_flat && !is_lifted,
            best_side,
            point_radius: self.geometry.point_radius,
        };
        View {
            panels: panes.into_iter().map(Panel::Cloud).collect(),
            columns,
            legend,
            framing,
            ..View::default()
        }
    }
}

pub(super) fn entry(symbol: Symbol, colour: Rgb, text: &str) -> LegendEntry {
    LegendEntry {
        symbol,
        colour,
        text: text.to_owned(),
    }
}

/// Area-weighted normals, averaged twice over neighbours, since the slivers of a random sample would glitter.
fn smooth_normals(positions: &[[f32; 3]], triangles: &[[u32; 3]]) -> Vec<[f32; 3]> {
    let spread = |of_triangle: &dyn Fn([usize; 3]) -> Vec3| {
        let mut sums = vec![Vec3::ZERO; positions.len()];
        for corners in triangles
            .iter()
            .map(|triangle| triangle.map(|corner| corner as usize))
        {
            let normal = of_triangle(corners);
            corners.iter().for_each(|&corner| sums[corner] += normal);
        }
        sums
    };
    let mut normals = spread(&|corners| {
        let [a, b, c] = corners.map(|corner| Vec3::from(positions[corner]));
        let normal = (b - a).cross(c - a);
        normal * normal.z.signum()
    });
    for _ in 0..2 {
        normals = spread(&|corners| corners.iter().map(|&corner| normals[corner]).sum());
    }
    normals
        .iter()
        .map(|normal| normal.normalize_or(Vec3::Z).to_array())
        .collect()
}
