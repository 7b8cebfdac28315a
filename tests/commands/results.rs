//! Numbers, reports and refusals.

use crate::{Desk, number};

const LINE: &str = "x,y,name\n0,0,a\n,,\n1,0,\n2,0,\n3,0,=b\n9,0,\n";

#[test]
fn results_keep_the_files_rows_and_say_inf() {
    let desk = Desk::with(&[("line.csv", LINE)]);
    let info = desk.run("info line.csv");
    assert_eq!(
        (
            &info["points"],
            &info["skipped_rows"],
            &info["centroid"],
            &info["columns"]
        ),
        (&5.into(), &1.into(), &[3.0, 0.0].into(), &["x", "y"].into())
    );
    let report = desk.run("distance line.csv --source 2 --epsilon 1 -o out.csv");
    assert_eq!(
        ["points", "edges", "components", "unreachable"].map(|key| number(&report[key])),
        [5.0, 6.0, 2.0, 1.0]
    );
    assert!(
        ["read", "graph", "p_eikonal", "dijkstra"]
            .iter()
            .all(|key| report["seconds"][key].is_number())
    );
    assert_eq!(
        desk.text("out.csv"),
        "index,x,y,p_eikonal,dijkstra\n0,0,0,1,1\n2,1,0,0,0\n3,2,0,1,1\n4,3,0,2,2\n5,9,0,inf,inf\n"
    );
    desk.run("classify line.csv --labels name --epsilon 1 --alpha 0 -o labels.csv");
    assert_eq!(
        desk.text("labels.csv"),
        "index,x,y,label\n0,0,0,a\n2,1,0,a\n3,2,0,'=b\n4,3,0,'=b\n5,9,0,\n"
    );
}

#[test]
fn the_commands_give_the_reference_values() {
    let desk = Desk::new();
    desk.copy_in("tests/data/roll_knn.csv", "roll.csv");
    desk.copy_in("tests/data/moons_labels.csv", "moons.csv");
    desk.run("distance roll.csv --knn 10 --alpha 1 --source 0,17 -p 1.5 -o u.csv");
    assert_eq!(
        desk.run("depth roll.csv --knn 10 --candidates all -o depth.csv")["median"],
        726
    );
    for (file, column, reference) in [
        ("u.csv", "p_eikonal", "p_1.5"),
        ("u.csv", "dijkstra", "dijkstra"),
        ("depth.csv", "depth", "depth"),
    ] {
        assert!(
            desk.column(file, column)
                .iter()
                .zip(desk.column("roll.csv", reference))
                .all(|(own, theirs)| (own - theirs).abs() < 1e-7),
            "{column}"
        );
    }
    let one_per_row = format!(
        "label\n0\n1\n{}",
        "\n".repeat(desk.column("moons.csv", "x").len() - 2)
    );
    for (labels, method) in [
        (&one_per_row[..], "p-eikonal"),
        ("index,label\n1,1\n0,0\n", "poisson"),
    ] {
        std::fs::write(desk.path("given.csv"), labels).unwrap();
        desk.run(&format!("classify moons.csv --labels given.csv --method {method} --epsilon 0.5 --kernel gaussian --density degree -o out.csv"));
        assert_eq!(
            desk.column("out.csv", "label"),
            desk.column("moons.csv", &method.replace('-', "_"))
        );
    }
}

#[test]
fn mistakes_get_two_lines_the_right_status_and_no_file() {
    let desk = Desk::with(&[
        ("line.csv", LINE),
        ("empty.csv", ""),
        ("kept.csv", "old"),
        ("edges.csv", "0,1\n1,7\n"),
        ("two.txt", "a\nb\n"),
    ]);
    desk.fails("info absent.csv", 1, "absent.csv: no such file");
    desk.fails(
        "distance empty.csv --source 0 -o kept.csv",
        1,
        "empty.csv: the file is empty",
    );
    desk.fails("distance line.csv --source 6 -o kept.csv", 1, "from 0 to 5");
    desk.fails("distance line.csv --source 1 -o kept.csv", 1, "skipped");
    desk.fails(
        "distance line.csv --source 0 --columns x,q",
        1,
        "no column \"q\"",
    );
    desk.fails(
        "distance line.csv --source 0 --edges edges.csv",
        1,
        "edges.csv: the edges name row 7",
    );
    desk.fails(
        "distance line.csv --source 0 -o ./line.csv",
        1,
        "would be overwritten",
    );
    desk.fails(
        "distance line.csv --source 0 -o nowhere/out.csv",
        1,
        "folder does not exist",
    );
    desk.fails(
        "distance shape:disc --points 80000 --epsilon 5 --source 0 -o kept.csv",
        1,
        "smaller ε",
    );
    desk.fails(
        "classify line.csv --labels name --priors 0.2,0.3,0.5 -o kept.csv",
        1,
        "3 priors were given for 2 classes",
    );
    desk.fails(
        "classify line.csv --labels two.txt",
        1,
        "two.txt: holds 2 labels for 6 rows",
    );
    desk.fails(
        "classify line.csv --labels name --priors truth",
        1,
        "--truth",
    );
    desk.fails("trials shape:disc --points 300", 1, "true classes");
    desk.fails("distance line.csv --source 0 -p 0", 2, "above 0");
    desk.fails("distance line.csv --source 0 -p -1", 2, "above 0");
    desk.fails("distance line.csv -o kept.csv", 2, "--source");
    desk.fails(
        "distance line.csv --source 0 --knn 3 --epsilon 1",
        2,
        "cannot be used with",
    );
    desk.fails(
        "distance line.csv --source 0 -o out.xlsx",
        2,
        ".csv, .ply or .npy",
    );
    desk.fails("generate shape:torus -o out.csv", 2, "swiss-roll");
    desk.fails(
        "figure preset:helix -o out.png --size 20000x100",
        2,
        "16000",
    );
    if cfg!(all(target_os = "linux", feature = "gui")) {
        desk.fails("", 1, "peikonal figure");
    }
    assert_eq!(
        (
            desk.text("kept.csv"),
            desk.text("line.csv"),
            std::fs::read_dir(desk.0.path()).unwrap().count()
        ),
        ("old".into(), LINE.into(), 5)
    );
}

#[test]
fn the_bytes_do_not_depend_on_the_thread_count() {
    let desk = Desk::new();
    let wide: String = (0..1500)
        .map(|row| {
            (0..12)
                .map(|axis| format!("{}", f64::from(row * (axis + 3) % 101).sin()))
                .collect::<Vec<_>>()
                .join(",")
                + "\n"
        })
        .collect();
    std::fs::write(desk.path("wide.csv"), wide).unwrap();
    for (line, file) in [
        (
            "distance shape:swiss-roll --points 5000 --knn 20 --source 3 -p 1.5 --alpha 1 --corrupt 9 --cut-suspects",
            "out.csv",
        ),
        (
            "distance shape:half-sphere --points 4000 --source 3 --units length",
            "out.npy",
        ),
        ("depth wide.csv --features pca", "out.ply"),
        (
            "trials shape:two-moons --trials 9 --per-class 1,2",
            "out.csv",
        ),
        ("figure shape:helix --points 3000 --size 500", "out.png"),
    ] {
        let with = |threads: usize| {
            (
                desk.run(&format!("{line} --seed 4 --threads {threads} -o {file}")),
                desk.bytes(file),
            )
                .1
        };
        assert!(with(1) == with(5), "{line}");
    }
}

#[test]
fn a_graph_needs_no_coordinates_and_keeps_its_direction() {
    let desk = Desk::with(&[
        (
            "graph.csv",
            "from,to,weight\n0,1,0.5\n1,2,1\n0,2,0.25\n3,0,1\n",
        ),
        ("points.csv", "x,y\n0,0\n3,4\n3,5\n9,9\n"),
    ]);
    desk.run("distance graph.csv --source 0 -o out.csv -o out.png -o out.ply --size 300");
    assert_eq!(
        desk.text("out.csv"),
        "index,p_eikonal,dijkstra\n0,0,0\n1,2,2\n2,2.4,3\n3,inf,inf\n"
    );
    desk.run("distance points.csv --edges graph.csv --source 0 --edge-cost length -o out.csv");
    assert_eq!(
        desk.column("out.csv", "dijkstra"),
        [0.0, 5.0, 34f64.sqrt(), f64::INFINITY]
    );
}

#[test]
fn awkward_clouds_work_in_every_command() {
    let cloud = |len: usize, point: &dyn Fn(f64) -> [f64; 3]| {
        (0..len)
            .map(|row| point(row as f64))
            .fold("x,y,z\n".to_owned(), |text, [x, y, z]| {
                text + &format!("{x},{y},{z}\n")
            })
    };
    let spiral = |t: f64| {
        [
            t.sqrt() * (2.4 * t).cos(),
            t.sqrt() * (2.4 * t).sin(),
            (0.1 * t).sin(),
        ]
    };
    let clouds = [
        cloud(1, &|_| [1.0, 2.0, 3.0]),
        cloud(2, &|t| [t, 0.0, 0.0]),
        cloud(100, &|_| [1.0, 2.0, 3.0]),
        cloud(300, &|t| spiral(t.max(100.0))),
        cloud(200, &|t| [t, 2.0 * t, -t]),
        cloud(216, &|t| {
            [t % 6.0, (t / 6.0).floor() % 6.0, (t / 36.0).floor()]
        }),
        cloud(225, &|t| [t % 15.0, 7.0, (t / 15.0).floor()]),
        cloud(300, &|t| spiral(t).map(|value| value + 500.0 * (t % 2.0))),
        cloud(300, &|t| if t == 7.0 { [1e9; 3] } else { spiral(t) }),
        cloud(300, &|t| {
            if t % 9.0 == 4.0 {
                [f64::NAN; 3]
            } else {
                spiral(t)
            }
        }),
        cloud(300, &|t| spiral(t).map(|value| 5_648_350.0 + 0.001 * value)),
    ];
    for text in clouds {
        let desk = Desk::with(&[("in.csv", &text), ("given.csv", "index,label\n0,a\n")]);
        desk.run("distance in.csv --source 0 --alpha 1 -p 1.5 --corrupt 3 --cut-suspects -o u.csv");
        desk.run("distance in.csv --source 0 --units length -o lengths.csv -o u.png --surface --size 200");
        desk.run("depth in.csv --method both -o depth.csv -o depth.png --size 200");
        desk.run("classify in.csv --labels given.csv --method both,poisson --priors equal -o labels.png --size 200");
        assert!(
            ["u.csv", "lengths.csv"]
                .iter()
                .all(|file| desk.column(file, "p_eikonal").iter().all(|&u| u >= 0.0)),
            "{text}"
        );
        assert!(
            desk.column("depth.csv", "depth")
                .iter()
                .all(|depth| depth.is_finite()),
            "{text}"
        );
        assert_eq!(
            desk.column("u.csv", "x"),
            desk.column("in.csv", "x")
                .into_iter()
                .filter(|x| !x.is_nan())
                .collect::<Vec<_>>()
        );
    }
}

#[test]
fn the_studies_bear_out_the_theory() {
    let desk = Desk::new();
    let robustness =
        desk.run("study robustness shape:disc --points 3000 --rim --corrupt 50 --repeats 2 -o out.csv -o out.svg");
    for row in robustness["results"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|row| row["method"] == "p-eikonal")
    {
        assert!(
            number(&row["relative_change"]) <= number(&row["worst_change"])
                && number(&row["worst_change"]) <= number(&row["bound"]) + 1e-12,
            "{row}"
        );
    }
    desk.run("study towards-dijkstra shape:disc --points 2000 --knn 12 --alpha 1 -o gap.csv");
    let gaps = desk.column("gap.csv", "relative_gap");
    assert!(
        gaps.is_sorted_by(|a, b| a > b) && gaps[gaps.len() - 1] < 0.01,
        "{gaps:?}"
    );
    desk.run("study convergence --points 8000 --repeats 3 -o rates.csv");
    assert!(
        desk.column("rates.csv", "fitted_rate")
            .iter()
            .all(|&rate| rate > 0.4)
    );
}

#[test]
fn outliers_split_the_rows_and_classes_have_their_own_depth() {
    let desk = Desk::new();
    desk.run("generate shape:mixture --points 600 -o in.csv");
    let report =
        desk.run("depth in.csv --by class --candidates all --outliers 0.1 --rows cut -o cut.csv");
    desk.run("depth in.csv --by class --candidates all --outliers 0.1 --rows kept -o kept.csv");
    let medians: Vec<f64> = report["classes"]
        .as_array()
        .unwrap()
        .iter()
        .map(|class| desk.column("in.csv", "x")[number(&class["median"]) as usize])
        .collect();
    assert!(
        (medians[0] - 3.2).abs() < 0.3 && medians[1].abs() < 0.6,
        "{medians:?}"
    );
    let mut rows = [
        desk.column("cut.csv", "index"),
        desk.column("kept.csv", "index"),
    ]
    .concat();
    rows.sort_by(f64::total_cmp);
    assert!(
        desk.column("cut.csv", "index").len() == 60
            && rows == (0..600).map(f64::from).collect::<Vec<_>>()
            && desk
                .text("cut.csv")
                .starts_with("index,x,y,class,depth,outlier\n")
    );
}

#[test]
fn gradients_tell_stripes_apart_where_pixels_cannot() {
    let desk = Desk::new();
    for (class, number) in ["across", "down"]
        .into_iter()
        .flat_map(|class| (0..30u32).map(move |number| (class, number)))
    {
        let stripe = |x: u32, y: u32| {
            (((if class == "down" { x } else { y }) as f64 * (0.7 + 0.03 * f64::from(number))
                + f64::from(number * number))
            .sin()
                * 100.0
                + 128.0) as u8
        };
        std::fs::create_dir_all(desk.path(&format!("set/{class}"))).unwrap();
        // In one channel only, a different one each time.
        let picture = image::RgbImage::from_fn(24, 20, |x, y| {
            image::Rgb([0, 1, 2].map(|channel| {
                if channel == number % 3 {
                    stripe(x, y)
                } else {
                    90
                }
            }))
        });
        picture
            .save(desk.path(&format!("set/{class}/{number}.png")))
            .unwrap();
    }
    let accuracy = |features: &str| {
        number(
            &desk
                .run(&format!("trials set --features {features} --knn 6 --method p-eikonal --per-class 1 --trials 10"))
                ["results"][1]["mean"],
        )
    };
    assert!(accuracy("gradients") > 95.0 && accuracy("raw") < 80.0);
    desk.run("depth set --by label --galleries -o galleries.svg");
    assert_eq!(desk.text("galleries.svg").matches("<image").count(), 3);
}

#[test]
fn labels_and_edges_come_in_many_layouts() {
    let desk = Desk::with(&[("in.csv", "a,b,grade\n0,0.5,7\n1,0.5,7\n8,0.5,9\n9,0.5,9\n")]);
    let labels = [
        "0\n7\n7\n9\n9\n",
        ",label\n0,7\n2,9\n1,7\n3,9\n",
        "\"\",\"x\"\n\"2\",7\n\"3\",9\n",
        "\"x\"\n\"1\" 7\n\"2\" 7\n\"3\" 9\n\"4\" 9\n",
        "0 7\n1 7\n2 9\n3 9\n",
        "index,label,score\n1,7,0.8\n2,9,0.9\n",
    ];
    for text in labels {
        std::fs::write(desk.path("given.txt"), text).unwrap();
        desk.run("classify in.csv --columns a,b --labels given.txt --epsilon 2 -o out.csv");
        assert_eq!(
            desk.column("out.csv", "label"),
            [7.0, 7.0, 9.0, 9.0],
            "{text}"
        );
    }
    std::fs::write(desk.path("hot.txt"), "1 0\n0 0\n0 1\n0 1\n").unwrap();
    desk.run("classify in.csv --labels hot.txt --truth grade --epsilon 2 -o out.csv");
    assert_eq!(
        desk.text("out.csv"),
        "index,a,b,label\n0,0,0.5,0\n1,1,0.5,0\n2,8,0.5,1\n3,9,0.5,1\n"
    );

    for text in [
        ",i,j,weight\n0,1,2,0.5\n1,2,3,2\n",
        ",from,to,similarity\n0,1,2,0.5\n1,2,3,2\n",
        "0 0 0 0\n0 0 0.5 0\n0 0 0 2\n0 0 0 0\n",
    ] {
        std::fs::write(desk.path("edges.txt"), text).unwrap();
        desk.run("distance in.csv --edges edges.txt --source 1 -o out.csv");
        assert_eq!(
            desk.column("out.csv", "dijkstra"),
            [f64::INFINITY, 0.0, 2.0, 2.5],
            "{text}"
        );
    }
    std::fs::write(
        desk.path("edges.txt"),
        "0 1 {'weight': 2.0}\n1 2 {'weight': 2.0}\n",
    )
    .unwrap();
    desk.fails(
        "distance in.csv --edges edges.txt --source 1",
        1,
        "line 1: the weight is missing or is text",
    );
}
