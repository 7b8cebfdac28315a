//! `peikonal::cloud`.

use super::bounds::{
    Sequence, assert_stored_as, is_comparable_data, is_data, is_default, yields_with_len,
};
use peikonal::cloud::{Cloud, Features, Field, Labels, Shape};
use peikonal::ndarray::{ArcArray2, Array2};
use peikonal::{Progress, Result};

fn clouds(cloud: &Cloud, points: Array2<f64>, index: usize) {
    is_data::<Cloud>();
    let _: Result<Cloud> = Cloud::new(points);
    let _: usize = cloud.len();
    let _: usize = cloud.dimensions();
    let _: ArcArray2<f64> = cloud.points();
    let _: &[f64] = cloud.point(index);
    let _: &[String] = cloud.coordinate_names();
    let _: &[Field] = cloud.fields();
    let _: usize = cloud.row(index);
    let _: Option<usize> = cloud.index_of_row(index);
}

fn a_field_outlives_the_name_asked_for<'a>(cloud: &'a Cloud, name: &str) -> Option<&'a Field> {
    cloud.field(name)
}

fn fields(field: &Field, name: &str, numbers: Vec<f64>, labels: Labels) {
    is_comparable_data::<Field>();
    let _: Field = Field::from_numbers(name, numbers.clone());
    let _: Field = Field::from_numbers(String::from(name), numbers);
    let _: Field = Field::from_labels(name, labels.clone());
    let _: Field = Field::from_labels(String::from(name), labels);
    let _: &str = field.name();
    let _: Option<&[f64]> = field.numbers();
    let _: Labels = field.to_labels();
}

fn labels(labels: &Labels, names: Sequence<String>, index: usize) {
    is_comparable_data::<Labels>();
    is_default::<Labels>();
    let _: Labels = Labels::from_names(["a", "b"]);
    let _: Labels = Labels::from_names::<String>(names);
    let _: &[String] = labels.names();
    let _: Option<usize> = labels.class(index);
    let _: Vec<Vec<usize>> = labels.members();
    yields_with_len::<Option<usize>>(labels.iter());
}

fn features(features: Features, cloud: &Cloud, progress: &Progress) {
    let _: Result<ArcArray2<f64>> = features.compute(cloud, progress);
}

fn shapes(shape: Shape, points: usize, noise: f64, seed: u64, place: &[f64]) {
    let _: Result<Cloud> = shape.sample(points, noise, seed);
    let _: Option<f64> = shape.geodesic(place, place);
}

#[test]
fn features_keep_their_names_and_default() {
    assert_stored_as(Features::Raw, "raw");
    assert_stored_as(Features::Pca, "pca");
    assert_stored_as(Features::Gradients, "gradients");
    assert_eq!(Features::default(), Features::Raw);
}

#[test]
fn shapes_keep_their_names() {
    assert_stored_as(Shape::Helix, "helix");
    assert_stored_as(Shape::SwissRoll, "swiss-roll");
    assert_stored_as(Shape::HalfSphere, "half-sphere");
    assert_stored_as(Shape::Disc, "disc");
    assert_stored_as(Shape::Ring, "ring");
    assert_stored_as(Shape::TwoMoons, "two-moons");
    assert_stored_as(Shape::Crescent, "crescent");
    assert_stored_as(Shape::Gaussian, "gaussian");
    assert_stored_as(Shape::Mixture, "mixture");
}
