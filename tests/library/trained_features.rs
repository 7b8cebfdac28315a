//! The autoencoder and the patch features.

use crate::*;
use ndarray::{ArcArray2, Array2};
use peikonal::Error;
use peikonal::cloud::{Features, ImageShape, Training};
use rand::{RngExt, SeedableRng};

fn training(epochs: usize, seed: u64) -> Training {
    let mut training = Training::default();
    training.epochs = epochs;
    training.seed = seed;
    training.keep_on_disk = false;
    training
}

/// Three classes in turn. Each is high in its own third of the columns, which are in unlike units.
fn table() -> Cloud {
    let mut random = rand_pcg::Pcg64::seed_from_u64(0);
    let value = |(row, column): (usize, usize)| {
        let signal = f64::from(u8::from(row % 3 == column % 3));
        (signal + random.random::<f64>()) * 10_f64.powi(column as i32 % 7 - 3) - 5.0
    };
    Cloud::new(Array2::from_shape_fn((150, 120), value)).unwrap()
}

/// Two classes in turn, of upright and of level stripes, in any colours.
fn striped_photos(len: usize, side: usize, channels: usize) -> Cloud {
    let mut random = rand_pcg::Pcg64::seed_from_u64(0);
    let mut pixels = Array2::zeros((len, side * side * channels));
    for (photo, mut pixels) in pixels.rows_mut().into_iter().enumerate() {
        let ground: [f64; 3] = random.random();
        let phase = random.random_range(0.0..6.3);
        for (place, value) in pixels.iter_mut().enumerate() {
            let along = [place / channels % side, place / channels / side][photo % 2];
            let stripe = (phase + 25.0 * along as f64 / side as f64).sin();
            *value = 200.0 * ground[place % channels] + 15.0 * (1.0 + stripe);
        }
    }
    let shape = ImageShape::new(side, side, channels).unwrap();
    Cloud::new(pixels).unwrap().with_image_shape(shape).unwrap()
}

/// The share of the rows whose nearest other row is of their class.
fn purity(features: ArcArray2<f64>, metric: Metric, classes: usize) -> f64 {
    let len = features.nrows();
    let space = Space::new(features, metric, &go()).unwrap();
    let nearest = space.nearest(1, &go()).unwrap();
    let agrees = |&row: &usize| {
        nearest
            .of(row)
            .all(|(other, _)| other % classes == row % classes)
    };
    (0..len).filter(agrees).count() as f64 / len as f64
}

fn on_threads(
    threads: usize,
    features: Features,
    cloud: &Cloud,
    training: Training,
) -> ArcArray2<f64> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
    let compute = || features.compute_with(cloud, training, &go()).unwrap();
    pool.build().unwrap().install(compute)
}

#[test]
fn the_autoencoder_finds_classes_and_depends_on_its_seed_alone() {
    let cloud = table();
    let train =
        |threads, seed| on_threads(threads, Features::Autoencoder, &cloud, training(25, seed));
    let features = train(1, 0);
    assert_eq!(features.dim(), (150, 20));
    assert!(features == train(3, 0) && features != train(1, 1));
    assert_eq!(purity(features, Metric::Angular, 3), 1.0);
}

#[test]
fn training_shows_a_falling_loss_and_can_be_cancelled() {
    let progress = Progress::new();
    let train = || Features::Autoencoder.compute_with(&table(), training(5000, 0), &progress);
    std::thread::scope(|scope| {
        let trainer = scope.spawn(train);
        while progress.losses().len() < 3 && !trainer.is_finished() {
            std::thread::sleep(std::time::Duration::from_millis(5));
        }
        progress.cancel();
        assert_eq!(trainer.join().unwrap(), Err(Error::Cancelled));
    });
    let losses = progress.losses();
    assert!(losses[0][0] < losses[2][0] && losses[0][1] > losses[2][1]);
}

#[test]
fn patches_see_stripes_through_colours_at_any_thread_count() {
    let cloud = striped_photos(16, 40, 3);
    let features = on_threads(2, Features::Patches, &cloud, training(1, 0));
    assert!(features == on_threads(3, Features::Patches, &cloud, training(1, 0)));
    assert_eq!(purity(features, Metric::Angular, 2), 1.0);
    assert!(purity(cloud.points(), Metric::Euclidean, 2) < 0.8);
}

#[test]
fn tiny_and_blank_sets_give_finite_features_and_wrong_calls_an_error() {
    let shape = ImageShape::new(2, 1, 1).unwrap();
    let blank = Cloud::new(Array2::ones((3, 2)))
        .unwrap()
        .with_image_shape(shape)
        .unwrap();
    for cloud in [blank, striped_photos(1, 5, 1)] {
        for features in [Features::Autoencoder, Features::Patches] {
            let found = features
                .compute_with(&cloud, training(2, 0), &go())
                .unwrap();
            assert!(found.nrows() == cloud.len() && found.iter().all(|value| value.is_finite()));
        }
    }
    let compute =
        |features: Features, epochs| features.compute_with(&table(), training(epochs, 0), &go());
    assert_error_says(compute(Features::Patches, 1), "need images");
    assert_error_says(compute(Features::Autoencoder, 0), "1 to 100,000 epochs");
}
