//! Mistakes get two lines, the right status and no file.

use crate::Desk;
use crate::results::LINE;

const FILES: [(&str, &str); 5] = [
    ("line.csv", LINE),
    ("empty.csv", ""),
    ("kept.csv", "old"),
    ("edges.csv", "0,1\n1,7\n"),
    ("two.txt", "a\nb\n"),
];

/// Each call comes with a part of its message.
fn assert_refused(status: i32, calls: &[(&str, &str)]) {
    let desk = Desk::with(&FILES);
    for (line, expected) in calls {
        desk.fails(line, status, expected);
    }
    for (name, text) in FILES {
        assert_eq!(desk.text(name), text);
    }
    let files = std::fs::read_dir(desk.folder()).unwrap();
    assert_eq!(files.count(), FILES.len());
}

#[test]
fn input_that_cannot_be_used_ends_with_1() {
    let calls = [
        ("info absent.csv", "absent.csv: no such file"),
        (
            "distance empty.csv --source 0 -o kept.csv",
            "empty.csv: the file is empty",
        ),
        ("distance line.csv --source 6 -o kept.csv", "from 0 to 5"),
        ("distance line.csv --source 1 -o kept.csv", "skipped"),
        (
            "distance line.csv --source 0 --columns x,q",
            "no column \"q\"",
        ),
        (
            "distance line.csv --source 0 --edges edges.csv",
            "edges.csv: the edges name row 7",
        ),
        (
            "distance line.csv --source 0 -o ./line.csv",
            "would be overwritten",
        ),
        (
            "distance line.csv --source 0 -o nowhere/out.csv",
            "folder does not exist",
        ),
        (
            "distance shape:disc --points 80000 --epsilon 5 --source 0 -o kept.csv",
            "smaller ε",
        ),
        (
            "classify line.csv --labels name --priors 0.2,0.3,0.5 -o kept.csv",
            "3 priors were given for 2 classes",
        ),
        (
            "classify line.csv --labels two.txt",
            "two.txt: holds 2 labels for 6 rows",
        ),
        ("classify line.csv --labels name --priors truth", "--truth"),
        ("trials shape:disc --points 300", "true classes"),
    ];
    assert_refused(1, &calls);
}

#[test]
fn a_wrong_call_ends_with_2() {
    let calls = [
        ("distance line.csv --source 0 -p 0", "above 0"),
        ("distance line.csv --source 0 -p -1", "above 0"),
        ("distance line.csv -o kept.csv", "--source"),
        (
            "distance line.csv --source 0 --knn 3 --epsilon 1",
            "cannot be used with",
        ),
        (
            "distance line.csv --source 0 -o out.xlsx",
            ".csv, .ply or .npy",
        ),
        ("generate shape:torus -o out.csv", "swiss-roll"),
        ("figure preset:helix -o out.png --size 20000x100", "16000"),
    ];
    assert_refused(2, &calls);
}

#[test]
#[cfg(all(target_os = "linux", feature = "gui"))]
fn without_a_display_the_window_points_to_the_commands() {
    assert_refused(1, &[("", "peikonal figure")]);
}
