//! Tables as people have them: with gaps, text, counts and merged cells.

use super::desk::{csv_column, csv_header};
use super::{Desk, number};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use serde_json::json;

fn table(header: &str, rows: usize, mut row: impl FnMut(usize, &mut Pcg64) -> String) -> Desk {
    let mut random = Pcg64::seed_from_u64(1);
    let lines = Vec::from_iter((0..rows).map(|number| row(number, &mut random)));
    Desk::with(&[("t.csv", &format!("{header}\n{}\n", lines.join("\n")))])
}

fn top_rows(desk: &Desk, count: usize) -> Vec<usize> {
    let ranks = desk.column("o.csv", "rank");
    Vec::from_iter((0..ranks.len()).filter(|&row| ranks[row] <= count as f64))
}

/// Eight columns that follow one hidden number, but in the first five rows. A twentieth is empty.
fn with_gaps() -> Desk {
    table("a,b,c,d,e,f,g,h", 400, |row, random| {
        let hidden = 10.0 * random.random::<f64>();
        let cell = |axis: usize| match random.random::<f64>() {
            ..0.05 => String::new(),
            _ if row < 5 => (10.0 * ((row + axis) % 2) as f64 + 0.1 * row as f64).to_string(),
            noise => (hidden + 0.2 * noise).to_string(),
        };
        Vec::from_iter((0..8).map(cell)).join(",")
    })
}

#[test]
fn empty_cells_are_filled_from_like_rows_and_written_empty() {
    let desk = with_gaps();
    let report = desk.run("outliers t.csv -o o.csv");
    assert!(
        report["warnings"][0]
            .as_str()
            .unwrap()
            .contains("--empty-cells skip")
    );
    assert_eq!(top_rows(&desk, 5), [0, 1, 2, 3, 4]);
    // The mean of a column would put most of the filled rows off the line.
    assert!(number(&report["outliers"]) < 12.0);
    desk.run("generate t.csv -o copy.csv");
    let gaps = |file| {
        Vec::from_iter(
            csv_column(&desk.path(file), "c")
                .iter()
                .map(String::is_empty),
        )
    };
    assert_eq!(gaps("copy.csv"), gaps("t.csv"));
    assert!(number(&desk.run("info t.csv --empty-cells skip")["skipped_rows"]) > 100.0);
    desk.write("place.csv", "x,y,z\n1,2,3\n4,,6\n7,8,9.5\n");
    assert_eq!(desk.run("info place.csv")["skipped_rows"], 1);
}

#[test]
fn an_earlier_scene_keeps_its_reading() {
    let desk = table("HUMID,b,c,d,children", 200, |row, random| {
        let [b, c, d] = [(); 3].map(|()| random.random::<f64>());
        let b = if row == 7 {
            String::new()
        } else {
            b.to_string()
        };
        format!(
            "{},{b},{c},{d},{}",
            random.random_range(30..90),
            random.random_range(0..4)
        )
    });
    let now = desk.run("info t.csv");
    assert_eq!(
        (&now["dimensions"], &now["skipped_rows"]),
        (&json!(5), &json!(0))
    );
    let scene =
        json!({"peikonal_scene": 4, "scene": {"data": {"input": {"file": {"path": "t.csv"}}}}});
    desk.write("old.peikonal", scene.to_string());
    desk.run("depth old.peikonal -o saved.peikonal");
    for scene in ["old", "saved"] {
        let then = desk.run(&format!("info {scene}.peikonal"));
        assert_eq!(
            (&then["dimensions"], &then["skipped_rows"]),
            (&json!(3), &json!(1)),
            "{scene}"
        );
    }
}

#[test]
fn keys_and_classes_are_told_by_their_values() {
    let desk = table("SUBJID,LIPID,b,c,d,stage", 300, |row, random| {
        let stage = random.random_range(0..3);
        let [b, c, d] = [(); 3].map(|()| random.random::<f64>() + f64::from(stage));
        format!(
            "{},{},{b},{c},{d},{stage}",
            1000 + row * 7 % 300,
            random.random_range(100..300)
        )
    });
    let report = desk.run("info t.csv");
    assert_eq!(
        (&report["dimensions"], &report["label_column"]),
        (&json!(4), &json!("stage"))
    );
}

/// In the first six rows the numbers are those of another kind of vehicle.
fn vehicles() -> Desk {
    table("vehicle,fuel,label,mass,power,age", 600, |row, random| {
        let size = ((row + usize::from(row < 6)) % 3) as f64;
        let [mass, power, age] = [(); 3].map(|()| random.random::<f64>());
        let vehicle = ["bike", "car", "van"][row % 3];
        let fuel = ["petrol", "electric"][random.random_range(0..2)];
        let label = if row == 50 { "fraud" } else { "fine" };
        format!(
            "{vehicle},{fuel},{label},{},{},{age}",
            900.0 * size + 100.0 * mass,
            50.0 * size + 9.0 * power
        )
    })
}

#[test]
fn outliers_heed_columns_of_text_but_never_the_classes() {
    let desk = vehicles();
    let report = desk.run("outliers t.csv -o o.csv");
    assert!(
        report["warnings"][0]
            .as_str()
            .unwrap()
            .contains(r#""vehicle", "fuel" is no coordinate"#)
    );
    assert_eq!(top_rows(&desk, 6), [0, 1, 2, 3, 4, 5]);
    let why = csv_column(&desk.path("o.csv"), "why");
    assert_eq!((why[2].as_str(), why[50].as_str()), ("vehicle unusual", ""));
    for option in ["--categories none", "--truth vehicle"] {
        desk.run(&format!("outliers t.csv {option} -o o.csv"));
        assert!(top_rows(&desk, 6).iter().filter(|&&row| row < 6).count() < 2);
    }
}

#[test]
fn a_few_given_labels_do_not_count_for_outliers() {
    let desk = table("a,b,c,d,fuel,mine", 200, |row, random| {
        let [a, b, c, d] = [(); 4].map(|()| random.random::<f64>());
        format!(
            "{a},{b},{c},{d},{},{}",
            ["p", "q"][row % 2],
            ["u", "v", ""][row.min(2)]
        )
    });
    let scores = |options: &str| {
        desk.run(&format!("outliers t.csv {options} -o o.csv"));
        desk.column("o.csv", "score")
    };
    assert_eq!(scores(""), scores("--categories none"));
}

#[test]
fn a_category_counts_in_other_tasks_only_when_it_is_named() {
    let desk = vehicles();
    let from_row_6 = |options: &str| {
        desk.run(&format!(
            "distance t.csv --source 6 --units length --scale standard {options} -o o.csv"
        ));
        desk.column("o.csv", "dijkstra")
    };
    let plain = from_row_6("");
    let named = from_row_6("--categories fuel");
    assert_eq!(named, from_row_6("--columns fuel,4-6"));
    let fuel = csv_column(&desk.path("t.csv"), "fuel");
    let is_parted =
        |lengths: &[f64]| (0..600).all(|row| fuel[row] == fuel[6] || lengths[row] >= 2.0);
    assert!(is_parted(&named) && !is_parted(&plain));
    desk.fails("info t.csv --categories mass", 1, "600 different values");
}

#[test]
fn ranks_and_margins_follow_the_columns_that_were_there() {
    let desk = Desk::with(&[(
        "t.csv",
        "x,y,rank,seen\n0,0,a,p\n1,0,b,\n1,0,c,\n3.5,0,d,q\n",
    )]);
    desk.run("distance t.csv --source 0 --knn 1 --keep-columns -o o.csv");
    assert_eq!(
        csv_header(&desk.path("o.csv"))[5..],
        ["rank", "seen", "result_rank"]
    );
    assert_eq!(desk.column("o.csv", "result_rank"), [1., 2., 2., 4.]);
    desk.run("classify t.csv --labels seen --knn 1 -o o.csv");
    assert_eq!(desk.column("o.csv", "given"), [1., 0., 0., 1.]);
    let margins = desk.column("o.csv", "margin");
    assert!(margins[0].is_infinite() && margins[1].is_finite() && margins[1] == margins[2]);
}

fn with_workbook(name: &str) -> Desk {
    let desk = Desk::new();
    desk.copy_in(&format!("tests/data/workbooks/{name}"), name);
    desk
}

#[test]
fn a_workbooks_text_may_have_decimal_commas() {
    let desk = with_workbook("text_comma.xlsx");
    assert_eq!(desk.run("info text_comma.xlsx")["max"][0], 9.831);
    assert_eq!(
        desk.run("info text_comma.xlsx --decimal point")["max"][0],
        9831.0
    );
}

#[test]
fn formulas_that_were_never_calculated_are_no_numbers() {
    with_workbook("formula_xlsxwriter.xlsx").fails(
        "info formula_xlsxwriter.xlsx",
        1,
        "\"z\" were never calculated",
    );
    let report = with_workbook("formula_openpyxl.xlsx").run("info formula_openpyxl.xlsx");
    assert!(report["warnings"].to_string().contains("never calculated"));
    assert_eq!(report["dimensions"], 3);
}

#[test]
fn a_merged_cell_fills_its_rows() {
    for (name, column) in [("merged.xlsx", "class"), ("merged.ods", "kind")] {
        let desk = with_workbook(name);
        desk.run(&format!("generate {name} -o o.csv"));
        let expected = ["a", "b", "c", "d"].map(|class| [class; 10]);
        assert_eq!(
            csv_column(&desk.path("o.csv"), column),
            expected.as_flattened()
        );
    }
}
