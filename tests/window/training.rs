//! Training an autoencoder, and sweeping trials over it.

use crate::SMALL;
use crate::driver::Window;

#[test]
#[ignore = "needs Xvfb"]
fn training_shows_its_loss_and_can_be_cancelled() {
    let mut window = Window::new(SMALL, 1);
    let names: Vec<String> = (0..12).map(|column| format!("pc{column}")).collect();
    let mut text = format!("{},label\n", names.join(","));
    for row in 0..6000 {
        for column in 0..12 {
            let noise = f64::from(row * (37 + 16 * column) % 6007) / 6007.0;
            text += &format!("{:.4},", f64::from((row + column) % 2) + noise);
        }
        text += ["a\n", "b\n"][row as usize % 2];
    }
    std::fs::write(window.path("rows.csv"), text).unwrap();
    let scene = r#"{"peikonal_scene": 4, "scene": {"tab": "studies", "study": {"kind": "trials", "trials": 2,
        "per_class": [1]}, "data": {"input": {"file": {"path": "rows.csv"}}, "training": {"epochs": 1000}}}}"#;
    std::fs::write(window.path("rows.peikonal"), scene).unwrap();
    window.start(&["rows.peikonal"]);

    for section in ["Equation", "More settings", "Features"] {
        window.click(section);
    }
    let [x, y] = window.place("Autoencoder", [0.5; 2]);
    // The driver's own clicks wait for the work to end.
    let click_and_go_on = |x: f64, y: f64| {
        window.run(
            "xdotool",
            &format!("mousemove {x:.0} {y:.0} sleep 0.2 click 1"),
        )
    };
    click_and_go_on(x, y);
    let is_curve = |name: &String| name.starts_with("Training the autoencoder: epoch");
    window.wait("the loss curve", || window.names().iter().any(is_curve));
    let [x, y] = window.place("Cancel", [0.5; 2]);
    click_and_go_on(x, y);
    window.settle();
    assert!(!window.names().iter().any(is_curve) && !window.path("cache").exists());

    // The segment after Labels; a slider is called α too.
    window.click_at(window.place("Labels", [1.5, 0.5]), "click 1");
    window.enter("Swept values", "0,2");
    window.shows("alpha");
    assert_eq!(window.nameless_controls(), Vec::<String>::new());
}
