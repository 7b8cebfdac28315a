//! Labels that name their rows, and labels as people type them.

use crate::desk::Desk;
use crate::groups::{CLASSES, ROWS, joined, share_right, table, warns_of};
use serde_json::{Value, json};

fn cells() -> Desk {
    let line = |row: usize, values| format!("cell-{row},{},{}", 9000 - 7 * row, joined(values));
    Desk::with(&[("in.csv", &table("barcode,sample_id,PC1,PC2,PC3,PC4", line))])
}

fn classify(desk: &Desk, labels: &str, options: &str) -> Value {
    desk.write("labels.txt", labels);
    desk.run(&format!(
        "classify in.csv --labels labels.txt {options} -o out.csv"
    ))
}

/// A line for each of these rows, last first. Only the first three rows have a label.
fn lines(rows: usize, line: impl Fn(usize, &str) -> String) -> String {
    (0..rows)
        .rev()
        .map(|row| line(row, CLASSES.get(row).unwrap_or(&"")) + "\n")
        .collect()
}

#[test]
fn a_file_that_names_its_rows_is_joined_in_any_order_and_layout() {
    let desk = cells();
    for rows in [3, ROWS, ROWS + 20] {
        let files = [
            format!(
                "barcode,cell_type\n{}",
                lines(rows, |row, class| format!("cell-{row},{class}"))
            ),
            lines(rows, |row, class| format!("cell-{row}\t{class}")),
            format!(
                "type;n;cell\n{}",
                lines(rows, |row, class| format!("{class};5;cell-{row}"))
            ),
            format!(
                "\"x\"\n{}",
                lines(rows, |row, class| format!("\"cell-{row}\" \"{class}\""))
            ),
            format!(
                "sample_id,label\n{}",
                lines(rows, |row, class| format!("{},{class}", 9000 - 7 * row))
            ),
        ];
        for file in files {
            let report = classify(&desk, &file, "");
            assert_eq!(share_right(&desk, CLASSES), 1.0, "{file}");
            assert!(
                warns_of(
                    &report,
                    &format!("{} of its {rows} names matched", rows.min(ROWS))
                ),
                "{report}"
            );
        }
    }
}

#[test]
fn ids_under_another_name_are_joined_and_a_column_of_names_is_no_label() {
    let id = |row: usize| row * 7 % ROWS + 1;
    let desk = Desk::with(&[(
        "in.csv",
        &table("id,a,b,c,d", |row, values| {
            format!("{},{}", id(row), joined(values))
        }),
    )]);
    classify(
        &desk,
        &format!(
            "sample,label\n{}",
            lines(ROWS, |row, class| format!("{},{class}", id(row)))
        ),
        "",
    );
    assert_eq!(share_right(&desk, CLASSES), 1.0);
    desk.write("edges.csv", "u,v\n0,1\n1,2\n2,3\n");
    for nodes in [
        "Id,Label,club\n0,Ann,A\n1,Bob,A\n2,Cy,B\n3,Di,B\n",
        ",0\n0,A\n1,A\n2,B\n3,B\n",
    ] {
        desk.write("nodes.csv", nodes);
        assert_eq!(
            desk.run("classify edges.csv --truth nodes.csv --per-class 1")["classes"],
            json!(["A", "B"])
        );
    }
}

#[test]
fn names_that_match_nothing_are_refused_unless_the_order_is_meant() {
    let desk = cells();
    let in_order: String = (0..ROWS)
        .map(|row| format!("cell.{row},{}\n", CLASSES.get(row).unwrap_or(&"")))
        .collect();
    classify(
        &desk,
        &format!("barcode,label\n{in_order}"),
        "--join position",
    );
    assert_eq!(share_right(&desk, CLASSES), 1.0);
    desk.fails(
        "classify in.csv --labels labels.txt",
        1,
        "none of its names, such as \"cell.0\"",
    );
    desk.write("labels.txt", "cell-1,a\ncell-2,b\ncell-1,b\n");
    desk.fails(
        "classify in.csv --labels labels.txt",
        1,
        "line 3: \"cell-1\" is labelled twice",
    );
}

fn typed(first: &[&str], rest: &str, options: &str) -> Value {
    let line =
        |row: usize, values| format!("{},{}", joined(values), first.get(row).unwrap_or(&rest));
    let desk = Desk::with(&[("in.csv", &table("a,b,c,d,given", line))]);
    desk.run(&format!("classify in.csv --labels 5 {options}"))
}

#[test]
fn marks_for_no_label_are_no_class_unless_they_clearly_are() {
    for mark in ["-1", "-1.0", "Unknown", "?", "unlabeled", "NA"] {
        assert_eq!(typed(&["0", "1", "2"], mark, "")["labelled"], 3, "{mark}");
    }
    assert!(warns_of(
        &typed(&["0", "1"], "?", ""),
        "\"?\" on 148 points"
    ));
    assert_eq!(typed(&["-1", "1"], "", "")["classes"], json!(["-1", "1"]));
    assert_eq!(
        typed(&["-1", "0", "1"], "", "")["classes"],
        json!(["-1", "0", "1"])
    );
    assert_eq!(
        typed(&["-1", "1"], "0", "--unlabelled 0")["classes"],
        json!(["-1", "1"])
    );
    assert!(warns_of(&typed(&["1"], "-1", ""), "none is left to label"));
    assert_eq!(
        typed(&["a"], "unknown", "--unlabelled none")["classes"],
        json!(["a", "unknown"])
    );
}

#[test]
fn unicode_forms_are_one_class_and_letter_cases_are_warned_of() {
    let report = typed(
        &["Pr\u{e9}", "Pre\u{301}", "Wood", "wood", "\u{a0}Wood"],
        "",
        "",
    );
    assert_eq!(report["classes"], json!(["Pré", "Wood", "wood"]));
    assert!(warns_of(
        &report,
        "\"Wood\" and \"wood\" differ only in letter case"
    ));
}

#[test]
fn the_truth_is_a_column_by_number_and_colours_come_from_a_file() {
    let line =
        |row: usize, values| format!("cell-{row},{},{}", joined(values), [3.5, 4.5, 5.5][row % 3]);
    let desk = Desk::with(&[("in.csv", &table("name,a,b,c,d,grade", line))]);
    assert_eq!(
        desk.run("classify in.csv --truth 6 --per-class 1")["accuracy"],
        100.0
    );
    let grades: String = (0..ROWS)
        .rev()
        .map(|row| format!("cell-{row},{}\n", [3.5, 4.5, 5.5][row % 3]))
        .collect();
    desk.write("grade", grades);
    desk.write(
        "bare.csv",
        table("name,a,b,c,d", |row, values| {
            format!("cell-{row},{}", joined(values))
        }),
    );
    desk.run("figure in.csv --columns 2-5 --colour-by grade --size 400 -o column.png");
    desk.run("figure bare.csv --colour-by grade --size 400 -o file.png");
    assert!(desk.picture("column.png") == desk.picture("file.png"));
}
