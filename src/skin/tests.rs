//! Skins against the shapes that their points were drawn from.

use super::{Coverage, Skin, of_points};
use crate::Progress;
use crate::cloud::{Cloud, Shape};
use glam::{Vec3, Vec3Swizzles};
use std::f32::consts::TAU;

fn positions(cloud: &Cloud, scale: f64) -> Vec<[f32; 3]> {
    let position = |point: usize| {
        [0, 1, 2].map(|axis| (scale * cloud.point(point).get(axis).unwrap_or(&0.0)) as f32)
    };
    (0..cloud.len()).map(position).collect()
}

fn sampled(shape: Shape, points: usize, noise: f64, seed: u64) -> Vec<[f32; 3]> {
    positions(&shape.sample(points, noise, seed).unwrap(), 1.0)
}

fn guessed(positions: &[[f32; 3]]) -> Option<Skin> {
    let is_flat = positions.iter().all(|[.., z]| *z == 0.0);
    of_points(positions, Coverage::IfSurface { is_flat }, &Progress::new()).unwrap()
}

fn corners(skin: &Skin) -> impl Iterator<Item = [Vec3; 3]> + '_ {
    let at = |corner: u32| Vec3::from(skin.positions[corner as usize]);
    skin.triangles.iter().map(move |triangle| triangle.map(at))
}

#[test]
fn a_half_sphere_gets_its_area_and_its_normals() {
    for seed in 0..4 {
        let skin = guessed(&sampled(Shape::HalfSphere, 3000, 0.0, seed)).unwrap();
        let area: f32 = corners(&skin)
            .map(|[a, b, c]| (b - a).cross(c - a).length() / 2.0)
            .sum();
        assert!((area / TAU - 1.0).abs() < 0.03, "{area}");
        assert!(skin.loose.is_empty());
        let side = Vec3::from(skin.normals[0])
            .dot(skin.positions[0].into())
            .signum();
        for (&normal, &position) in skin.normals.iter().zip(&skin.positions) {
            assert!(side * Vec3::from(normal).dot(position.into()) > 0.99);
        }
    }
}

#[test]
fn only_surfaces_get_a_skin_unasked() {
    assert!(guessed(&sampled(Shape::HalfSphere, 4000, 0.01, 1)).is_some());
    assert!(guessed(&sampled(Shape::Disc, 4000, 0.0, 1)).is_some());
    assert!(guessed(&sampled(Shape::HalfSphere, 4000, 0.2, 1)).is_none());
    assert!(guessed(&sampled(Shape::HalfSphere, 300, 0.0, 1)).is_none());
    assert!(guessed(&sampled(Shape::Helix, 4000, 0.0, 1)).is_none());
    assert!(guessed(&sampled(Shape::Crescent, 4000, 0.12, 1)).is_none());
}

#[test]
fn a_hole_stays_open() {
    let skin = guessed(&sampled(Shape::Ring, 6000, 0.0, 2)).unwrap();
    assert!(corners(&skin).all(|[a, b, c]| ((a + b + c) / 3.0).xy().length() > 0.35));
}

#[test]
fn strays_stay_points_and_make_no_sheets_of_their_own() {
    let cloud = Shape::HalfSphere.sample(8000, 0.0, 3).unwrap();
    let skin = guessed(&positions(&cloud.with_strays(200, 3).unwrap(), 1.0)).unwrap();
    for corner in corners(&skin).flatten() {
        assert!((corner.length() - 1.0).abs() < 0.1, "{corner}");
    }
    assert!(skin.loose.len() > 140);
}

#[test]
fn the_inside_of_a_bowl_sees_less_sky_than_its_outside() {
    let skin = guessed(&sampled(Shape::HalfSphere, 3000, 0.0, 0)).unwrap();
    let pole = skin.positions.iter().position(|[.., z]| *z > 0.99).unwrap();
    let outside = usize::from(skin.normals[pole][2] < 0.0);
    assert!(skin.openness[pole][outside] > 0.99);
    // From a sphere's inside, an opening takes the share of the light that it has of the area.
    assert!((skin.openness[pole][1 - outside] - 0.5).abs() < 0.15);
}

#[test]
fn an_even_slope_is_its_own_average() {
    let skin = guessed(&sampled(Shape::Disc, 3000, 0.0, 5)).unwrap();
    let values: Vec<f32> = skin.positions.iter().map(|[x, y, _]| x + 2.0 * y).collect();
    let inner = (0..values.len()).filter(|&vertex| skin.links.surrounds(vertex));
    let errors: Vec<f32> = inner
        .map(|vertex| skin.links.average(vertex, &values) - values[vertex])
        .collect();
    let exact = errors.iter().filter(|error| error.abs() < 1e-4).count();
    assert!(exact > 2800, "{exact}");
}

#[test]
fn awkward_clouds_give_a_skin_or_none_but_no_panic() {
    let line: Vec<[f32; 3]> = (0..50).map(|step| [step as f32 / 50.0, 0.0, 0.0]).collect();
    let pair = vec![[0.0; 3], [1.0, 0.0, 0.0]];
    for positions in [vec![[0.0; 3]; 2000], vec![[9.0; 3]], line, pair] {
        assert!(
            of_points(&positions, Coverage::Any, &Progress::new())
                .unwrap()
                .is_none()
        );
    }
    let corners = [[0.0; 3], [0.0; 3], [1.0, 0.0, 0.0], [0.5; 3]];
    let skin = Skin::of_faces(&corners, &[[0, 1, 2], [2, 2, 2]], &Progress::new()).unwrap();
    assert_eq!(skin.loose, [3]);
    assert!(
        skin.openness
            .as_flattened()
            .iter()
            .all(|share| share.is_finite())
    );
}

#[test]
fn a_noisy_curve_becomes_an_even_tube() {
    for (points, noise) in [(4000, 0.06), (10_000, 0.03), (10_000, 0.06), (20_000, 0.09)] {
        let helix = Shape::Helix.sample(points, noise, 1).unwrap();
        let skin = guessed(&positions(&helix, 1.0)).unwrap();
        let middle_line = sampled(Shape::Helix, 3000, 0.0, 2);
        let radius = |position: &[f32; 3]| {
            let gaps = middle_line
                .iter()
                .map(|&on_it| Vec3::from(on_it).distance((*position).into()));
            gaps.fold(f32::MAX, f32::min) / noise as f32
        };
        let polled = Vec::from_iter(skin.positions.iter().step_by(20).map(radius));
        let on_the_wall = polled.iter().filter(|radius| (1.3..2.7).contains(*radius));
        assert!(
            100 * on_the_wall.count() > 97 * polled.len(),
            "{points} {noise}"
        );
        assert!(100 * skin.loose.len() < points, "{points} {noise}");
    }
}
