//! Clouds that are tiny, degenerate, in pieces or far away work in every command.

use crate::Desk;

/// A gently waving disc, evenly filled.
fn spiral(t: f64) -> [f64; 3] {
    let angle = 2.4 * t;
    [
        t.sqrt() * angle.cos(),
        t.sqrt() * angle.sin(),
        (0.1 * t).sin(),
    ]
}

/// Every command must work on these points, each made from its row number. `apart` of them are in
/// another piece than row 0.
fn check(len: u32, apart: usize, point: impl Fn(f64) -> [f64; 3]) {
    let mut points: Vec<[f64; 3]> = (0..len).map(|row| point(row.into())).collect();
    let mut text = "x,y,z\n".to_owned();
    for [x, y, z] in &points {
        text += &format!("{x},{y},{z}\n");
    }
    points.retain(|[x, _, _]| !x.is_nan());

    let desk = Desk::with(&[("in.csv", &text), ("given.csv", "index,label\n0,a\n")]);
    check_distances(&desk, &points);
    check_lengths(&desk, &points, apart);
    desk.run("depth in.csv --method both -o depth.csv -o depth.png --size 200");
    let depths = desk.column("depth.csv", "depth");
    assert!(depths.iter().all(|depth| depth.is_finite()));
    desk.run(
        "classify in.csv --labels given.csv --method both,poisson --priors equal \
         -o labels.png --size 200",
    );
}

/// The added edges join any pieces, so every point but the source and its copies is at a real distance.
fn check_distances(desk: &Desk, points: &[[f64; 3]]) {
    desk.run("distance in.csv --source 0 --alpha 1 -p 1.5 --corrupt 3 --cut-suspects -o u.csv");
    let x: Vec<f64> = points.iter().map(|&[x, _, _]| x).collect();
    assert_eq!(desk.column("u.csv", "x"), x);
    for method in ["p_eikonal", "dijkstra"] {
        let u = desk.column("u.csv", method);
        for (point, u) in points.iter().zip(u) {
            assert!(
                u.is_finite() && (u == 0.0) == (*point == points[0]),
                "{method}: {u}"
            );
        }
    }
}

/// Each piece is convex and nearly flat, so lengths in it are close to straight lines.
fn check_lengths(desk: &Desk, points: &[[f64; 3]], apart: usize) {
    desk.run("distance in.csv --source 0 --units length -o u.csv -o u.png --surface --size 200");
    for method in ["p_eikonal", "dijkstra"] {
        let lengths = desk.column("u.csv", method);
        assert_eq!(lengths[0], 0.0, "{method}");
        assert!(lengths.iter().all(|&length| length >= 0.0), "{method}");
        let unreached = lengths.iter().filter(|length| length.is_infinite());
        assert_eq!(unreached.count(), apart, "{method}");
        if let Some(ratio) = median_ratio_to_straight_line(points, &lengths) {
            assert!((0.9..1.2).contains(&ratio), "{method}: {ratio}");
        }
    }
}

/// `None` if all points that are reached lie on the first.
fn median_ratio_to_straight_line(points: &[[f64; 3]], lengths: &[f64]) -> Option<f64> {
    let source = glam::DVec3::from(points[0]);
    let mut ratios = Vec::new();
    for (&point, length) in points.iter().zip(lengths) {
        let straight = source.distance(point.into());
        if straight > 0.0 && length.is_finite() {
            ratios.push(length / straight);
        }
    }
    ratios.sort_by(f64::total_cmp);
    ratios.get(ratios.len() / 2).copied()
}

#[test]
fn one_point_and_two() {
    check(1, 0, |_| [1.0, 2.0, 3.0]);
    check(2, 0, |t| [t, 0.0, 0.0]);
}

#[test]
fn only_copies_of_one_point() {
    check(100, 0, |_| [1.0, 2.0, 3.0]);
}

#[test]
fn a_hundred_copies_of_the_source() {
    check(300, 0, |t| spiral(t.max(100.0)));
}

#[test]
fn a_straight_line() {
    check(200, 0, |t| [t, 2.0 * t, -t]);
}

#[test]
fn a_solid_lattice() {
    check(216, 0, |t| {
        [t % 6.0, (t / 6.0).floor() % 6.0, (t / 36.0).floor()]
    });
}

#[test]
fn a_flat_lattice() {
    check(225, 0, |t| [t % 15.0, 7.0, (t / 15.0).floor()]);
}

#[test]
fn two_pieces() {
    check(300, 150, |t| {
        spiral(t).map(|value| value + 500.0 * (t % 2.0))
    });
}

#[test]
fn a_far_outlier() {
    check(300, 0, |t| if t == 7.0 { [1e9; 3] } else { spiral(t) });
}

#[test]
fn rows_without_coordinates() {
    let missing = [f64::NAN; 3];
    check(300, 0, |t| if t % 9.0 == 4.0 { missing } else { spiral(t) });
}

#[test]
fn millimetres_in_survey_coordinates() {
    check(300, 0, |t| {
        spiral(t).map(|value| 5_648_350.0 + 0.001 * value)
    });
}
