//! A table with named rows in unlike units, from opening it to its results.

use crate::SMALL;
use crate::driver::Window;

#[test]
#[ignore = "needs Xvfb"]
fn a_named_row_is_found_an_outlier_is_removed_and_the_names_are_exported() {
    let mut window = Window::new(SMALL, 1);
    let mut text = String::from("bird,wing,beak,leg,mass\nodd one,90,90,90,500\n");
    for row in 0..300 {
        let [wing, beak, leg, mass] =
            [37, 53, 71, 89].map(|step| f64::from(row * step % 307) / 30.0);
        text += &format!("bird{row},{wing},{beak},{leg},{}\n", 100.0 * mass);
    }
    std::fs::write(window.path("birds.csv"), text).unwrap();
    window.start(&["birds.csv"]);
    window.shows("were standardised");
    window.click("As they are");
    window.shows("drowns them");
    window.click("Standardise");

    window.enter("Start at", "dodo");
    window.shows("is named \"dodo\"");
    window.enter("Start at", "bird17");
    window.enter("Find", "RD299");
    window.shows("NEAREST TO IT");
    window.shows("bird299");

    window.click("Outliers");
    window.shows("1 outlier");
    window.shows("wing high");
    window.click("odd one");
    window.click("Remove 1 point");
    window.shows("300 of 301 points are left");
    assert_eq!(window.nameless_controls(), Vec::<String>::new());

    window.click("Compare");
    window.click("File");
    window.click("Export results…");
    window.enter("Path", "out.csv");
    window.shows("Saved out.csv");
    let written = window.read("out.csv");
    assert_eq!(written.lines().count(), 301);
    assert!(written.lines().any(|line| line == "18,0,0,bird17,1"));
}

#[test]
#[ignore = "needs Xvfb"]
fn marks_the_join_and_kept_columns_change_the_exported_labels() {
    let mut window = Window::new(SMALL, 1);
    let mut table = String::from("id,x,y\n");
    let mut labels = String::from("id,label\n");
    for row in 0..60 {
        table += &format!("p{row},{},{}\n", row / 3, row % 3);
        let backwards = 59 - row;
        let label = match backwards {
            0 => "west",
            59 => "east",
            _ => "todo",
        };
        labels += &format!("p{backwards},{label}\n");
    }
    std::fs::write(window.path("strip.csv"), table).unwrap();
    std::fs::write(window.path("labels.csv"), labels).unwrap();
    let line = "classify strip.csv --labels labels.csv -o strip.peikonal";
    window.run(crate::PROGRAM, line);
    window.start(&["strip.peikonal"]);
    let exported = |name: &str| {
        window.click("File");
        window.click("Export results…");
        window.enter("Path", name);
        window.shows(&format!("Saved {name}"));
        window.read(name)
    };
    let first_row = |text: &str| text.lines().nth(1).unwrap().to_owned();

    assert!(exported("all.csv").contains("todo"));
    window.enter("No label", "todo");
    let by_name = exported("name.csv");
    assert!(!by_name.contains("todo"), "{by_name}");
    assert_eq!(first_row(&by_name), "0,0,0,west,p0,inf,1");

    window.click("File");
    window.click("Keep the file's columns in results");
    assert!(!exported("bare.csv").contains("p0"));

    window.click("File");
    window.click("Columns and import…");
    window.choose("Join labels", "By position");
    window.click("Done");
    assert_eq!(first_row(&exported("position.csv")), "0,0,0,east,inf,1");
}

#[test]
#[ignore = "needs Xvfb"]
fn one_of_many_columns_is_found_coloured_by_and_plotted() {
    let mut window = Window::new(SMALL, 1);
    let genes = Vec::from_iter((0..300).map(|gene| format!("gene{gene}")));
    let mut text = format!("cell,{}\n", genes.join(","));
    for row in 0..200 {
        let values =
            (0..300).map(|gene| format!("{:.3}", (f64::from(row * (gene % 5 + 1)) / 90.0).sin()));
        text += &format!("c{row},{}\n", Vec::from_iter(values).join(","));
    }
    std::fs::write(window.path("cells.csv"), text).unwrap();
    window.start(&["cells.csv"]);
    let by_distance = window.picture_of(crate::RIGHT_PANE);
    window.click("Colour by");
    window.shows("and 200 more");
    assert!(
        !window
            .names()
            .iter()
            .any(|name| name == "Change" || name == "cell")
    );
    window.run("xdotool", "type --delay 4 NE299");
    window.settle();
    window.click("gene299");
    window.rest();
    assert!(window.picture_of(crate::RIGHT_PANE) != by_distance);

    window.click("Plots");
    window.choose("Plotted column", "gene3");
    window.give_path("ctrl+s", "scene");
    window.shows("Saved scene.peikonal");
    let scene = window.read("scene.peikonal");
    assert!(scene.contains(r#""field": "gene299""#) && scene.contains(r#""plotted": "gene3""#));
}

#[test]
#[ignore = "needs Xvfb"]
fn a_column_becomes_a_category_and_rows_with_gaps_can_be_skipped() {
    let mut window = Window::new(SMALL, 1);
    let mut text = String::from("fuel,mass,power,price\nelectric,,2.5,3.5\n");
    for row in 0..99 {
        let [mass, power, price] = [37, 53, 71].map(|step| f64::from(row * step % 101) / 7.0);
        text += &format!(
            "{},{mass},{power},{price}\n",
            ["petrol", "electric"][row as usize % 2]
        );
    }
    std::fs::write(window.path("cars.csv"), text).unwrap();
    window.start(&["cars.csv"]);
    window.click("File");
    window.click("Columns and import…");
    window.choose("Role of fuel", "Category");
    window.shows("100 points with the coordinates mass, power, price, fuel=electric, fuel=petrol");
    window.choose("Empty cells", "Skip their rows");
    window.shows("99 points with the coordinates");
}
