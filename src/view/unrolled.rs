//! Where a pane's points go when they are unrolled, and what is said about that.

use super::pane::Flat;
use super::panels::view_from_world;
use super::{Pane, Ruler, View, ViewBuilder};
use crate::analysis::FlatMap;
use crate::numeric::some_indices;
use crate::skin::Skin;
use crate::task::{MOST_MISFIT, Maps};
use crate::words::percent;
use glam::{DMat2, DVec2, Mat3, Vec2, Vec3};
use std::sync::Arc;

/// A map that is this much longer than it is high lies across the pane.
const OBLONG: f64 = 1.25;
/// So many points decide how a map is turned.
const POLLED: usize = 2000;
/// The colour bar's range, in per cent.
const STRETCH_RANGE: [f64; 2] = [0.0, 50.0];
/// A triangle is torn if a side grows by more than this share of the map's radius, and to five times
/// its length.
const TEAR: f32 = 0.05;
const TORN_GROWTH: f32 = 5.0;
/// A long map shrinks the points, but no further than this.
const SMALLEST_POINTS: f32 = 0.35;
/// That of a curve's points, so that its colours can be seen.
const LINE_RADIUS: f32 = 0.02;

impl ViewBuilder<'_> {
    pub(super) fn pane_of_stretch(&self, title: &str, map: &FlatMap) -> Pane {
        let scale = self.scale("Local stretch or squeeze on the map, %", STRETCH_RANGE);
        self.scaled_pane(title, map.stretch.iter().map(|share| 100.0 * share), scale)
    }

    /// To the finished panes of `maps`' methods.
    pub(super) fn add_maps(&self, view: &mut View, maps: &Maps) {
        let sample = some_indices(self.cloud.len(), POLLED);
        let trusted = self.upright(places_of(maps.most_trusted()), &sample);
        let matched = |map| {
            let places = places_of(map);
            turned(
                turn_towards(&places, |point| trusted[point], &sample),
                places,
            )
        };
        let all = Vec::from_iter(maps.of_methods.iter().map(matched));
        let reaches = all.iter().flatten().map(|place| place.abs().max_element());
        let radius = reaches.fold(f64::MIN_POSITIVE, f64::max);
        let point_radius = match maps.dimension {
            1 => LINE_RADIUS,
            _ => self.geometry.point_radius * self.shrinking(radius).max(SMALLEST_POINTS),
        };
        for (place, (pane, map)) in view.panes_mut().zip(&maps.of_methods).enumerate() {
            let places = Vec::from_iter(all[place].iter().map(|place| (place / radius).as_vec2()));
            pane.flat = Some(Arc::new(Flat {
                outline: self.flat_outline(&places),
                skin: (maps.dimension == 2)
                    .then(|| self.whole_triangles(&places, radius))
                    .flatten(),
                tagged: pane
                    .tags
                    .iter()
                    .map(|tag| nearest_point(pane, tag.at))
                    .collect(),
                point_radius,
                ruler: self.flat_ruler(radius).filter(|_| place == 0),
                places,
            }));
            pane.remark = format!("{} off its lengths", percent(map.misfit));
            pane.is_good = Some(map.misfit <= MOST_MISFIT);
        }
        view.caption = "“Off its lengths” is the share by which distances on a map miss that method's own lengths.".to_owned();
    }

    /// Turned by the cloud's own picture, which no slider changes, so that it does not flip.
    fn upright(&self, places: Vec<DVec2>, sample: &[usize]) -> Vec<DVec2> {
        let to_view = match self.geometry.is_flat {
            true => Mat3::IDENTITY,
            false => view_from_world(self.geometry.best_side),
        };
        let seen = |point: usize| {
            (to_view * Vec3::from(self.geometry.positions[point]))
                .truncate()
                .as_dvec2()
        };
        let turn = turn_towards(&places, seen, sample);
        let spread: DVec2 = sample.iter().map(|&point| places[point].abs()).sum();
        if spread.x < OBLONG * spread.y {
            return turned(turn, places);
        }
        // Each axis points up or to the right in that picture. Few lie just across this direction.
        let signs = (turn.transpose() * DVec2::new(1.0, 0.7)).signum();
        turned(DMat2::from_diagonal(signs), places)
    }

    /// The cloud's radius, in those of the map.
    fn shrinking(&self, radius: f64) -> f32 {
        match self.geometry.is_projected() {
            true => 1.0,
            false => (self.geometry.radius / radius).min(1.0) as f32,
        }
    }

    fn flat_outline(&self, places: &[Vec2]) -> Vec<usize> {
        let furthest = |way: Vec2| {
            (0..places.len()).max_by(|&a, &b| places[a].dot(way).total_cmp(&places[b].dot(way)))
        };
        let extremes = [Vec2::X, Vec2::Y, -Vec2::X, -Vec2::Y]
            .into_iter()
            .filter_map(furthest);
        self.geometry
            .outline
            .iter()
            .copied()
            .chain(extremes)
            .collect()
    }

    fn whole_triangles(&self, places: &[Vec2], radius: f64) -> Option<Skin> {
        let skin = self.geometry.skin.as_ref()?;
        let most_growth = TORN_GROWTH * self.shrinking(radius);
        let holds = |ends: [u32; 2]| {
            let [a, b] = ends.map(|vertex| Vec3::from(skin.positions[vertex as usize]));
            let [from, to] = ends.map(|vertex| places[skin.points[vertex as usize] as usize]);
            from.distance(to) <= TEAR + most_growth * a.distance(b)
        };
        Some(skin.with_only(|[a, b, c]| holds([a, b]) && holds([b, c]) && holds([c, a])))
    }

    fn flat_ruler(&self, radius: f64) -> Option<Ruler> {
        self.scene.display.scale_bar.then(|| Ruler {
            cloud_radius: Some(radius),
            unit: self
                .unit()
                .filter(|_| self.has_a_scale())
                .map(str::to_owned),
            axes: Vec::new(),
        })
    }
}

/// On the first two axes.
fn places_of(map: &FlatMap) -> Vec<DVec2> {
    let rows = map.coordinates.rows().into_iter();
    rows.map(|row| DVec2::new(row[0], row.get(1).copied().unwrap_or(0.0)))
        .collect()
}

fn turned(turn: DMat2, mut places: Vec<DVec2>) -> Vec<DVec2> {
    places.iter_mut().for_each(|place| *place = turn * *place);
    places
}

/// The rotation or the mirroring that brings centred `places` nearest to their targets.
fn turn_towards(places: &[DVec2], target: impl Fn(usize) -> DVec2, sample: &[usize]) -> DMat2 {
    let mean = sample.iter().map(|&point| target(point)).sum::<DVec2>() / sample.len() as f64;
    // The cosine and the sine of the best angle, times how well it fits.
    let fit = |mirror: DVec2| -> DVec2 {
        let pairs = sample
            .iter()
            .map(|&point| (mirror * places[point], target(point) - mean));
        pairs
            .map(|(from, to)| DVec2::new(from.dot(to), from.perp_dot(to)))
            .sum()
    };
    let [plain, mirrored] = [DVec2::ONE, DVec2::new(1.0, -1.0)].map(|mirror| (mirror, fit(mirror)));
    let (mirror, best) = match mirrored.1.length() > plain.1.length() {
        true => mirrored,
        false => plain,
    };
    let across = best.normalize_or(DVec2::X);
    DMat2::from_cols(across, across.perp()) * DMat2::from_diagonal(mirror)
}

fn nearest_point(pane: &Pane, position: [f32; 3]) -> usize {
    let gap = |point: usize| Vec3::from(position).distance_squared(pane.positions[point].into());
    let points = 0..pane.positions.len();
    points
        .min_by(|&a, &b| gap(a).total_cmp(&gap(b)))
        .unwrap_or(0)
}
