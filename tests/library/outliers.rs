//! Outlier scores, on clouds whose junk is known.

use crate::go;
use peikonal::analysis::{Cut, Outliers};
use peikonal::ndarray::{Array2, Axis};
use peikonal::{OutlierOptions, find_outliers};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_pcg::Pcg64;

fn outliers(points: &Array2<f64>) -> Outliers {
    find_outliers(points, &OutlierOptions::default(), &go()).unwrap()
}

fn sorted(points: &[usize]) -> Vec<usize> {
    let mut points = points.to_vec();
    points.sort_unstable();
    points
}

fn normal_table(rows: usize, columns: usize, seed: u64) -> Array2<f64> {
    let mut random = Pcg64::seed_from_u64(seed);
    Array2::from_shape_simple_fn((rows, columns), || random.sample(StandardNormal))
}

#[test]
fn beside_a_long_wall_the_junk_is_marked_and_the_far_ends_are_not() {
    for seed in 0..3 {
        let mut random = Pcg64::seed_from_u64(seed);
        let mut share = || random.random::<f64>();
        let mut points = Vec::new();
        for row in 0..5200 {
            let [x, y, noise] = [2.0 + 8.0 * share(), share(), share()];
            points.push(match row {
                0..5000 => [x, y, 1.0 + 0.005 * noise],
                5000..5060 => [x, y, 1.3 + 0.5 * noise],
                // Failed returns, and a dense floater.
                5060..5120 => [0.0; 3],
                _ => [5.0 + 0.01 * x, 0.08 * y, 0.08 * noise],
            });
        }
        let found = outliers(&Array2::from(points));
        assert_eq!(sorted(found.points()), Vec::from_iter(5000..5200));
    }
}

#[test]
fn clean_ground_that_thins_a_thousandfold_loses_next_to_nothing() {
    let mut random = Pcg64::seed_from_u64(1);
    let mut place = |_| {
        let reach = 30_f64.powf(random.random());
        let (sin, cos) = random.random_range(0.0..std::f64::consts::TAU).sin_cos();
        [reach * cos, reach * sin, 0.004 * random.random::<f64>()]
    };
    let ground = Array2::from(Vec::from_iter((0..10_000).map(&mut place)));
    assert!(outliers(&ground).points().len() < 5);
}

#[test]
fn in_a_table_lone_rows_and_a_tight_clump_are_oddest_whatever_the_units() {
    let mut table = normal_table(1000, 6, 2);
    for row in 0..30 {
        table.row_mut(row).mapv_inplace(|value| 0.01 * value);
        table[[row, 0]] += 9.0;
    }
    for row in 30..35 {
        table[[row, row - 29]] = 12.0;
    }
    let found = outliers(&table);
    let oddest = found.with_cut(Cut::Share(0.035)).unwrap();
    assert_eq!(sorted(oddest.points()), Vec::from_iter(0..35));
    assert!((35..45).contains(&found.points().len()));
    table
        .column_mut(3)
        .mapv_inplace(|value| 1000.0 * value + 5e4);
    for (now, before) in outliers(&table).scores().iter().zip(found.scores()) {
        assert!((now / before - 1.0).abs() < 1e-6);
    }
}

#[test]
fn a_sparse_class_that_stands_apart_is_not_all_outliers() {
    let mut table = normal_table(900, 5, 3);
    for mut row in table.axis_iter_mut(Axis(0)).take(180) {
        row.mapv_inplace(|value| 1.3 * value + 40.0);
    }
    assert!(outliers(&table).points().len() < 45);
}

#[test]
fn a_cut_by_score_marks_exactly_those_above_it() {
    let found = outliers(&normal_table(300, 4, 4))
        .with_cut(Cut::Score(1.5))
        .unwrap();
    let above: Vec<bool> = found.scores().iter().map(|&score| score > 1.5).collect();
    assert!(above.contains(&true));
    assert_eq!(found.marks(), above);
    assert!(
        found.with_cut(Cut::Share(1.5)).is_err() && found.with_cut(Cut::Score(f64::NAN)).is_err()
    );
}

#[test]
fn tiny_and_repeated_clouds_get_finite_scores() {
    for columns in [1, 2, 3, 5, 12] {
        for rows in [1, 2, 3, 7, 40] {
            for points in [
                normal_table(rows, columns, 5),
                Array2::ones((rows, columns)),
            ] {
                let found = outliers(&points);
                assert!(
                    found
                        .scores()
                        .iter()
                        .all(|score| (0.0..f64::INFINITY).contains(score)),
                    "{rows} × {columns}"
                );
                assert!(2 * found.points().len() < rows, "{rows} × {columns}");
            }
        }
    }
}

#[test]
fn a_depth_cameras_flying_pixels_are_marked_and_the_rest_is_kept() {
    for wall in [1.4, 2.0, 4.0] {
        let mut random = Pcg64::seed_from_u64(1);
        let (mut points, mut flying) = (Vec::new(), Vec::new());
        for pixel in 0..160 * 160 {
            let [across, down] = [pixel % 160 - 80, pixel / 160 - 80];
            let depth = match i32::max(i32::abs(across), i32::abs(down)) {
                ..45 => 1.0,
                45 => {
                    flying.push(points.len());
                    1.0 + (wall - 1.0) * random.random_range(0.1..0.9)
                }
                _ => wall,
            } + 0.001 * random.random::<f64>();
            points.push([
                f64::from(across) / 300.0 * depth,
                f64::from(down) / 300.0 * depth,
                depth,
            ]);
        }
        assert_eq!(
            sorted(outliers(&Array2::from(points)).points()),
            flying,
            "{wall}"
        );
    }
}

#[test]
fn small_knots_beside_a_surface_are_kept_and_lone_points_there_are_not() {
    let mut random = Pcg64::seed_from_u64(1);
    let mut share = || random.random::<f64>();
    let mut points = Vec::from_iter((0..10_000).map(|_| [100.0 * share(), 100.0 * share(), 0.0]));
    for place in 1..10 {
        let x = 10.0 * f64::from(place);
        points.extend((0..12).map(|_| [x + share(), 30.0 + share(), 5.0 + 4.0 * share()]));
    }
    let lone = Vec::from_iter(points.len()..points.len() + 9);
    points.extend((1..10).map(|place| [10.0 * f64::from(place), 70.0, 7.0]));
    assert_eq!(sorted(outliers(&Array2::from(points)).points()), lone);
}

#[test]
fn an_outlier_is_given_the_columns_that_set_it_apart() {
    let mut table = normal_table(600, 6, 1);
    table.column_mut(0).mapv_inplace(|value| 1000.0 * value);
    table[[10, 2]] = 12.0;
    table[[20, 4]] = -11.0;
    table[[20, 1]] = 9.0;
    let found = outliers(&table);
    let reasons = found.reasons(&go()).unwrap();
    let of = |row: usize| {
        let place = found
            .points()
            .iter()
            .position(|&point| point == row)
            .unwrap();
        Vec::from_iter(reasons[place].iter().map(ToString::to_string))
    };
    assert_eq!(of(10), ["column 3 high"]);
    assert_eq!(of(20), ["column 5 low", "column 2 high"]);
}
