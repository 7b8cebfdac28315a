//! Lengths along surfaces with default options, against distances on the surface laid flat.

mod clouds;
mod maps;
mod measures;
mod meshes;
mod nearby;
mod necks;
mod triangulations;

use crate::{distance, go};
use peikonal::cloud::Cloud;
use peikonal::ndarray::Array2;
use peikonal::solve::{EdgeCost, Method};
use peikonal::{Distances, LengthOptions, find_lengths};

const METHODS: [Method; 2] = [Method::Dijkstra(EdgeCost::Length), Method::PEikonal(1.0)];

/// Points with their places on a map that keeps lengths. Any further points are not on it.
struct Specimen {
    cloud: Cloud,
    flat: Vec<[f64; 2]>,
}

fn cloud_of(points: &[[f64; 3]]) -> Cloud {
    Cloud::new(Array2::from(points.to_vec())).unwrap()
}

impl Specimen {
    fn new(flat: Vec<[f64; 2]>, bend: impl FnMut([f64; 2]) -> [f64; 3]) -> Self {
        let points: Vec<[f64; 3]> = flat.iter().copied().map(bend).collect();
        Self {
            cloud: cloud_of(&points),
            flat,
        }
    }

    fn with_more_points(mut self, more: &[[f64; 3]]) -> Self {
        let mut points = self.cloud.points().to_owned();
        for point in more {
            points.push_row(peikonal::ndarray::aview1(point)).unwrap();
        }
        let faces = self.cloud.faces().to_vec();
        self.cloud = Cloud::new(points).unwrap().with_faces(&faces).unwrap();
        self
    }

    fn measure(
        &self,
        source: usize,
        method: Method,
        edit: impl Fn(&mut LengthOptions),
    ) -> Distances {
        let mut options = LengthOptions::default();
        options.method = method;
        edit(&mut options);
        find_lengths(&self.cloud, source, &options, &go()).unwrap()
    }

    /// In percent.
    fn error(&self, source: usize, found: &Distances) -> f64 {
        let mut error = 0.0;
        let mut total = 0.0;
        for (place, length) in self.flat.iter().zip(found.values()) {
            let exact = distance(place, &self.flat[source]);
            error += (length - exact).abs();
            total += exact;
        }
        100.0 * error / total
    }

    /// Both methods are within their percentage, above the straight line, and raise no doubt.
    #[track_caller]
    fn assert_within(&self, source: usize, limits: [f64; 2]) {
        for (method, limit) in METHODS.into_iter().zip(limits) {
            let found = self.measure(source, method, |_| {});
            let error = self.error(source, &found);
            assert!(error <= limit, "{method:?} is {error}% out");
            assert!(!found.is_doubtful(), "{:?}", found.warnings());
            for (point, &length) in found.values().iter().enumerate() {
                let straight = distance(self.cloud.point(point), self.cloud.point(source));
                assert!(length >= straight * (1.0 - 1e-12), "{method:?} at {point}");
            }
        }
    }

    #[track_caller]
    fn assert_withstands_wrong_edges(&self, source: usize) {
        let [dijkstra, p_eikonal] = METHODS.map(|method| {
            let clean = self.measure(source, method, |_| {});
            let corrupted = self.measure(source, method, |options| {
                options.setup.corruption.edges = 50
            });
            clean.solution().relative_change(corrupted.solution())
        });
        assert!(
            dijkstra > 0.2 && p_eikonal < 0.01,
            "{dijkstra}, {p_eikonal}"
        );
    }

    /// Paths end at the source, are as long as their numbers, and no longer than the exact ones.
    #[track_caller]
    fn assert_paths_are_true(&self, source: usize, tolerance: f64) {
        for method in METHODS {
            let found = self.measure(source, method, |_| {});
            for start in (0..self.flat.len()).step_by(self.flat.len() / 15) {
                assert_eq!(found.path(start).last(), Some(&source));
                let line = found.polyline(start).unwrap();
                let corners: Vec<&[f64]> = line
                    .rows()
                    .into_iter()
                    .map(|row| row.to_slice().unwrap())
                    .collect();
                let drawn: f64 = corners
                    .windows(2)
                    .map(|step| distance(step[0], step[1]))
                    .sum();
                let exact = distance(&self.flat[start], &self.flat[source]);
                for expected in [found.values()[start], exact] {
                    assert!(
                        (drawn - expected).abs() <= tolerance * expected,
                        "{method:?}: {drawn} for {expected}"
                    );
                }
            }
        }
    }
}
