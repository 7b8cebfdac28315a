//! Features from a file of their own, attached to pictures.

use crate::desk::{Desk, csv_column, number};
use crate::groups::warns_of;
use image::{Rgb, RgbImage};
use rand::{RngExt, SeedableRng};

const COUNT: usize = 60;
const CLASSIFY: &str = "classify photos --per-class 1 --knn 5";

/// In the order that they are read.
fn name(picture: usize) -> String {
    let class = ["cat", "dog"][2 * picture / COUNT];
    format!("{class}/{}.png", 100 + picture)
}

/// Pictures of noise, so that only their features can tell the classes apart.
fn desk_with_photos() -> Desk {
    let (desk, mut random) = (Desk::new(), rand_pcg::Pcg64::seed_from_u64(1));
    for picture in 0..COUNT {
        let path = desk.path("photos").join(name(picture));
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        let noise = RgbImage::from_fn(12, 12, |_, _| Rgb(random.random()));
        noise.save(path).unwrap();
    }
    desk
}

/// Two arcs of directions, with a gap between the classes.
fn features(picture: usize) -> [f64; 4] {
    let angle = picture as f64 / 100.0 + (2 * picture / COUNT) as f64;
    [angle, 2.0 * angle]
        .map(|turn| [turn.cos(), turn.sin()])
        .as_flattened()
        .try_into()
        .unwrap()
}

fn numbers(picture: usize) -> String {
    features(picture).map(|value| value.to_string()).join(",")
}

/// In another order than the pictures'.
fn named_table(pictures: usize, spell: impl Fn(String) -> String) -> String {
    let shuffled = (0..COUNT).map(|line| line * 7 % COUNT);
    let line = |picture| format!("{},{}\n", spell(name(picture)), numbers(picture));
    let lines = shuffled.filter(|&picture| picture < pictures).map(line);
    format!("path,f0,f1,f2,f3\n{}", String::from_iter(lines))
}

fn assert_each_picture_has_its_own(desk: &Desk, file: &str) {
    desk.run(&format!(
        "generate photos --features-from {file} -o rows.csv"
    ));
    let found = desk.column("rows.csv", "column 2");
    assert_eq!(found.len(), COUNT);
    for (picture, value) in found.into_iter().enumerate() {
        assert!((value - features(picture)[1]).abs() < 1e-9, "{picture}");
    }
}

#[test]
fn rows_find_their_pictures_however_the_paths_are_spelled() {
    let desk = desk_with_photos();
    let spellings: [fn(String) -> String; 4] = [
        |name| name,
        |name| format!(r"C:\Users\me\photos\{}", name.replace('/', r"\")),
        |name| name[4..].to_owned(),
        |name| name.replace(".png", ""),
    ];
    for spell in spellings {
        desk.write("f.csv", named_table(COUNT, spell));
        assert_each_picture_has_its_own(&desk, "f.csv");
    }
    let lines = (0..COUNT).map(|picture| numbers(picture) + "\n");
    desk.write(
        "bare.csv",
        format!("f0,f1,f2,f3\n{}", String::from_iter(lines)),
    );
    assert_each_picture_has_its_own(&desk, "bare.csv");
    let report = desk.run(&format!("{CLASSIFY} --features-from bare.csv"));
    assert!(warns_of(
        &report,
        "bare.csv names no rows, so they were taken in the points' order"
    ));
}

#[test]
fn labels_follow_the_features_and_galleries_show_the_pictures() {
    let desk = desk_with_photos();
    desk.write("f.csv", named_table(COUNT, |name| name));
    assert!(number(&desk.run(CLASSIFY)["accuracy"]) < 80.0);
    let report = desk.run(&format!("{CLASSIFY} --features-from f.csv -o a.peikonal"));
    assert_eq!(number(&report["accuracy"]), 100.0);

    desk.run("depth a.peikonal --by label --galleries -o galleries.svg");
    assert!(desk.text("galleries.svg").contains("<image"));
    for command in [
        "outliers a.peikonal",
        "distance a.peikonal --source cat/100.png",
    ] {
        desk.run(command);
    }
    assert_eq!(
        desk.run("classify a.peikonal")["accuracy"],
        report["accuracy"]
    );
    desk.fails("classify a.peikonal -o f.csv", 1, "would be overwritten");
    desk.write("f.csv", named_table(COUNT, |name| format!("./{name}")));
    assert!(warns_of(
        &desk.run("classify a.peikonal"),
        "f.csv has changed"
    ));
}

#[test]
fn pictures_without_a_row_are_left_out_and_named() {
    let desk = desk_with_photos();
    desk.write("f.csv", named_table(COUNT - 2, |name| name));
    let report = desk.run(&format!(
        "{CLASSIFY} --features-from f.csv --remove file=cat/100.png --keep-columns -o out.csv"
    ));
    assert!(warns_of(
        &report,
        "no features for 2 points, first row 58 (dog/158.png)"
    ));
    let files = csv_column(&desk.path("out.csv"), "file");
    assert_eq!(files, Vec::from_iter((1..COUNT - 2).map(name)));
    assert_eq!(number(&report["accuracy"]), 100.0);
}

#[test]
fn features_of_other_pictures_are_refused() {
    let desk = desk_with_photos();
    let refused = |text: String, expected: &str| {
        desk.write("f.csv", text);
        desk.fails(&format!("{CLASSIFY} --features-from f.csv"), 1, expected);
    };
    refused(
        named_table(COUNT, |name| format!("wild{name}")),
        "f.csv: none of its names",
    );
    let twice = format!("{},{}\n", name(3), numbers(40));
    refused(
        named_table(COUNT, |name| name) + &twice,
        "\"cat/103.png\" has two rows",
    );
    let lines = (0..9).map(|picture| numbers(picture) + "\n");
    refused(String::from_iter(lines), "has 9 rows, for 60 points");
}
