//! An error's kind, wherever it arose and whatever it passed through.

use crate::formats::{THREE_FLOATS, gzipped, npy, npz, ply};
use crate::go;
use peikonal::cloud::{Cloud, Field, Shape};
use peikonal::io::{self, ReadOptions};
use peikonal::{Error, ErrorKind, Progress};
use std::path::{Path, PathBuf};
use tempfile::{TempDir, tempdir};

const TABLE: &[u8] = b"x,y\n1,2\n3,4\n";
const IDX_NAME: &str = "train-images-idx3-ubyte.gz";

fn put(folder: &TempDir, name: &str, bytes: &[u8]) -> PathBuf {
    let path = folder.path().join(name);
    std::fs::write(&path, bytes).unwrap();
    path
}

fn read_error(path: &Path) -> Error {
    io::read(path, &ReadOptions::default(), &go()).unwrap_err()
}

fn parse_error(bytes: impl Into<Vec<u8>>) -> Error {
    io::parse(bytes.into(), "", &ReadOptions::default(), &go()).unwrap_err()
}

fn cloud() -> Cloud {
    Shape::Disc.sample(10, 0.0, 1).unwrap()
}

fn write_error(path: &Path) -> Error {
    io::write(path, &cloud(), &[], &go()).unwrap_err()
}

/// Checks that `error` is of this kind and names this file, and that its message says `words`.
#[track_caller]
fn assert_about(error: &Error, file: &Path, kind: ErrorKind, words: &str) {
    let Error::File { path, problem, .. } = error else {
        panic!("{error:?} should name a file");
    };
    assert_eq!(path, file);
    assert_eq!(error.kind(), kind, "{error}");
    assert!(problem.contains(words), "{problem:?} should say {words:?}");
    assert_eq!(error.to_string(), format!("{}: {problem}", file.display()));
}

/// Checks a file with this content, both as it is and gzipped.
#[track_caller]
fn assert_refused(name: &str, bytes: &[u8], kind: ErrorKind, words: &str) {
    let folder = tempdir().unwrap();
    let plain = put(&folder, name, bytes);
    let packed = put(&folder, &format!("{name}.gz"), &gzipped(bytes));
    for path in [plain, packed] {
        assert_about(&read_error(&path), &path, kind, words);
    }
}

/// An IDX file of one black image.
fn idx_image(height: u32, width: u32) -> Vec<u8> {
    let mut bytes = vec![0, 0, 8, 3];
    bytes.extend([1, height, width].map(u32::to_be_bytes).as_flattened());
    bytes.resize(bytes.len() + (height * width) as usize, 0);
    bytes
}

fn too_wide_array() -> Vec<u8> {
    npy("'|u1'", "False", "(1, 100001)", &vec![0; 100_001])
}

#[test]
fn a_missing_file_is_not_found() {
    let folder = tempdir().unwrap();
    for name in ["missing.csv", "missing/points.ply.gz"] {
        let path = folder.path().join(name);
        assert_about(
            &read_error(&path),
            &path,
            ErrorKind::NotFound,
            "no such file",
        );
    }
}

/// Permissions would not stop a test that runs as root, and a link to itself does.
#[cfg(unix)]
#[test]
fn a_file_that_cannot_be_opened_is_unreadable() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("loop.csv");
    std::os::unix::fs::symlink(&path, &path).unwrap();
    assert_about(
        &read_error(&path),
        &path,
        ErrorKind::Unreadable,
        "cannot be opened",
    );
}

#[test]
fn damaged_or_unknown_content_is_a_bad_format() {
    let refused =
        |name, bytes: &[u8], words| assert_refused(name, bytes, ErrorKind::BadFormat, words);
    let vertices = format!("element vertex 2\n{THREE_FLOATS}");
    let pickled = npy("'|O'", "False", "(1,)", &[0; 8]);
    let nan_image = npy("'<f4'", "False", "(1, 1, 5)", &[0xff; 20]);
    refused("a.csv", b" \n", "empty");
    refused("a.csv", b"x,y\n1,a\n2,b\n", "holds text");
    refused("a.csv", "sep=é\n1é2\n".as_bytes(), "cannot separate");
    refused("a.csv", b"from,to,weight\n0,1,-3\n", "line 2: the weight");
    refused("a.mtx", b"%%MatrixMarket\n2 2 1\n3 1 1\n", "line 3: (3, 1)");
    refused(
        "a.ply",
        &ply("ascii", "element vertex", "\n", b""),
        "line 4",
    );
    refused(
        "a.ply",
        &ply("ascii", &vertices, "\n", b"1 2 3\n"),
        "cut short",
    );
    refused("a.npy", &nan_image, "finite");
    refused("a.npz", &npz(&[("data", pickled)]), "pickled");
    refused("a.npz", b"PK\x03\x04 and no more", "damaged");
    refused("a.pdf", b"%PDF-1.7", "a PDF document");
}

#[test]
fn a_gzip_file_that_is_cut_short_is_a_bad_format() {
    let folder = tempdir().unwrap();
    let path = put(&folder, "a.csv.gz", &gzipped(TABLE)[..15]);
    assert_about(&read_error(&path), &path, ErrorKind::BadFormat, "cut short");
}

#[test]
fn a_file_past_any_limit_is_too_large() {
    let refused =
        |name, bytes: &[u8], words| assert_refused(name, bytes, ErrorKind::TooLarge, words);
    let wide_record = npy("[('a', '|u1', (100001,))]", "False", "(1,)", &[]);
    refused("a.txt", "1 ".repeat(100_001).as_bytes(), "100,000 columns");
    refused("a.txt", "7".repeat(17 << 20).as_bytes(), "16 MiB");
    refused(
        "a.mtx",
        b"%%MatrixMarket\n9999999999 9999999999 0\n",
        "9,999,999,999",
    );
    refused("a.mtx", b"%%MatrixMarket\n3 3 2000000000\n", "edges");
    refused("a.npy", &too_wide_array(), "100,001 columns");
    refused("a.npz", &npz(&[("data", wide_record)]), "\"data\": 100,001");
}

#[test]
fn options_that_cannot_be_followed_are_invalid_input() {
    let folder = tempdir().unwrap();
    let path = put(&folder, "a.csv", TABLE);
    let refused = |set: fn(&mut ReadOptions), words| {
        let mut options = ReadOptions::default();
        set(&mut options);
        let error = io::read(&path, &options, &go()).unwrap_err();
        assert_about(&error, &path, ErrorKind::InvalidInput, words);
    };
    refused(
        |options| options.columns = Some(vec!["w".into()]),
        "no column",
    );
    refused(|options| options.columns = Some(Vec::new()), "at least one");
    refused(
        |options| options.encoding = Some("morse".into()),
        "encoding",
    );
    refused(|options| options.separator = Some('"'), "cannot separate");
}

#[test]
fn a_folder_without_usable_images_is_a_bad_format() {
    let folder = tempdir().unwrap();
    let path = folder.path();
    assert_about(
        &read_error(path),
        path,
        ErrorKind::BadFormat,
        "holds no PNG",
    );
    put(&folder, "a.png", b"no picture");
    assert_about(
        &read_error(path),
        path,
        ErrorKind::BadFormat,
        "can be decoded",
    );
}

#[test]
fn a_file_in_a_folder_keeps_its_name_and_its_kind() {
    let folder = tempdir().unwrap();
    let error = || read_error(folder.path());
    let images = put(&folder, IDX_NAME, &gzipped(&idx_image(5, 5))[..15]);
    assert_about(&error(), &images, ErrorKind::BadFormat, "cut short");
    put(&folder, IDX_NAME, &gzipped(&idx_image(400, 400)));
    assert_about(&error(), &images, ErrorKind::TooLarge, "160,000 columns");
    put(&folder, IDX_NAME, &gzipped(&idx_image(5, 5)));
    let labels = put(&folder, "train-labels-idx1-ubyte", b"no labels");
    assert_about(&error(), &labels, ErrorKind::BadFormat, "not an IDX file");
}

#[test]
fn cancelling_stays_cancelling() {
    let cancelled = Progress::new();
    cancelled.cancel();
    let options = ReadOptions::default();
    let pictures = tempdir().unwrap();
    let batches = tempdir().unwrap();
    put(&pictures, "a.png", b"no picture");
    put(&batches, IDX_NAME, &gzipped(&idx_image(5, 5)));
    let table = put(&pictures, "a.csv", TABLE);
    let errors = [
        io::read(&table, &options, &cancelled).unwrap_err(),
        io::read(pictures.path(), &options, &cancelled).unwrap_err(),
        io::read(batches.path(), &options, &cancelled).unwrap_err(),
        io::parse(gzipped(TABLE), "csv", &options, &cancelled).unwrap_err(),
        io::write(&table, &cloud(), &[], &cancelled).unwrap_err(),
    ];
    for error in errors {
        assert_eq!(error, Error::Cancelled);
        assert_eq!(error.kind(), ErrorKind::Cancelled);
    }
}

#[test]
fn writing_tells_a_wrong_call_from_a_wrong_place() {
    let folder = tempdir().unwrap();
    let refused = |path: &Path, kind, words| assert_about(&write_error(path), path, kind, words);
    refused(
        &folder.path().join("a.txt"),
        ErrorKind::InvalidInput,
        "must end in",
    );
    refused(
        &folder.path().join("missing/a.csv"),
        ErrorKind::NotFound,
        "folder",
    );

    let taken = folder.path().join("folder.csv");
    std::fs::create_dir(&taken).unwrap();
    refused(&taken, ErrorKind::Unwritable, "is a folder");

    let locked = put(&folder, "locked.csv", TABLE);
    let mut permissions = locked.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(&locked, permissions).unwrap();
    refused(&locked, ErrorKind::Unwritable, "read-only");
    if cfg!(unix) {
        refused(
            &locked.join("a.csv"),
            ErrorKind::Unwritable,
            "cannot be written",
        );
    }

    let short = Field::from_numbers("u", vec![0.0]);
    let error = io::write(folder.path().join("a.csv"), &cloud(), &[short], &go()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidInput);
}

#[test]
fn without_a_file_the_variant_gives_the_kind() {
    let invalid = [
        parse_error("x,y\n1,a\n2,b\n"),
        parse_error("1 ".repeat(100_001)),
        parse_error("from,to\n0,-1\n"),
        Cloud::new(ndarray::array![[f64::NAN]]).unwrap_err(),
    ];
    for error in invalid {
        assert!(matches!(error, Error::Invalid(_)), "{error:?}");
        assert_eq!(error.kind(), ErrorKind::InvalidInput);
    }
    let too_large = [
        parse_error(too_wide_array()),
        Shape::Disc.sample(usize::MAX, 0.0, 1).unwrap_err(),
    ];
    for error in too_large {
        assert!(matches!(error, Error::TooLarge(_)), "{error:?}");
        assert_eq!(error.kind(), ErrorKind::TooLarge);
    }
}

#[test]
fn an_error_comes_out_of_a_std_error_as_itself() {
    let folder = tempdir().unwrap();
    let error = read_error(&folder.path().join("missing.csv"));
    let wrapped = std::io::Error::from(error.clone());
    assert_eq!(wrapped.downcast::<Error>().unwrap(), error);
}
