//! The crate's root.

use super::bounds::{is_comparable_data, is_data, is_default};
use peikonal::{Error, Progress, Result};
use std::path::PathBuf;
use std::process::ExitCode;

fn program() {
    let _: fn() -> ExitCode = peikonal::run;
}

fn arrays(array: peikonal::ndarray::Array2<f64>) {
    let _: ndarray::Array2<f64> = array;
}

fn results(own: Result<u8>, other: Result<u8, String>) {
    let _: std::result::Result<u8, Error> = own;
    let _: std::result::Result<u8, String> = other;
}

fn errors(error: Error) {
    is_comparable_data::<Error>();
    let _: Error = Error::Cancelled;
    let _: fn(String) -> Error = Error::Invalid;
    let _: fn(String) -> Error = Error::TooLarge;
    let _: String = error.to_string();
    let _: std::io::Error = error.clone().into();
    let _: Box<dyn std::error::Error + Send + Sync> = error.clone().into();
    match error {
        Error::Cancelled => {}
        Error::File { path, problem, .. } => {
            let _: PathBuf = path;
            let _: String = problem;
        }
        Error::Invalid(message) | Error::TooLarge(message) => {
            let _: String = message;
        }
        _ => {}
    }
}

fn progress(progress: &Progress) {
    is_data::<Progress>();
    is_default::<Progress>();
    let _: Progress = Progress::new();
    let _: fn(&Progress) = Progress::cancel;
    let _: bool = progress.is_cancelled();
    let _: String = progress.stage();
    let _: f64 = progress.fraction();
}

/// Callers match on the variant, so the same mistake must keep giving the same one.
#[test]
fn mistakes_keep_their_variant() {
    use peikonal::graph::{Graph, Metric, Space};

    let folder = tempfile::tempdir().unwrap();
    let absent = folder.path().join("absent.csv");
    let read = peikonal::io::read(&absent, &Default::default(), &Progress::new());
    assert!(matches!(read, Err(Error::File { path, .. }) if path == absent));

    let negative_weight = Graph::from_edges(2, [(0, 1, -1.0)]);
    assert!(matches!(negative_weight, Err(Error::Invalid(_))));

    let progress = Progress::new();
    let points = ndarray::array![[0.0], [1.0], [2.0]];
    let space = Space::new(points, Metric::Euclidean, &progress).unwrap();
    progress.cancel();
    assert!(matches!(space.nearest(1, &progress), Err(Error::Cancelled)));
}
