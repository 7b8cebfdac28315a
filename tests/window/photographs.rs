//! Photographs, and a network's features for them.

use crate::driver::Window;
use crate::{RIGHT_PANE, SMALL};
use image::{Rgb, RgbImage};
use rand::{RngExt, SeedableRng};

const TIP: &str = "A pretrained network's features";

#[test]
#[ignore = "needs Xvfb"]
fn photographs_lead_to_their_features_which_are_one_undo() {
    let mut window = Window::new(SMALL, 1);
    let mut random = rand_pcg::Pcg64::seed_from_u64(1);
    let mut table = String::from("file,f0,f1,f2,f3\n");
    for picture in 0..120 {
        let name = format!("{}/{picture}.png", ["cat", "dog"][picture % 2]);
        let path = window.path("photos").join(&name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        let noise = RgbImage::from_fn(16, 16, |_, _| Rgb(random.random()));
        noise.save(path).unwrap();
        let [a, b, c]: [f64; 3] = random.random();
        table += &format!("{name},{},{a},{b},{c}\n", [-9.5, 9.5][picture % 2]);
    }
    std::fs::write(window.path("features.csv"), table).unwrap();
    window.start(&["photos"]);
    let shows_the_tip = || window.names().iter().any(|name| name.starts_with(TIP));
    assert!(shows_the_tip() && !window.shows(RIGHT_PANE).contains("100"));

    window.click("How to get them…");
    assert!(
        window
            .shows("peikonal-features /")
            .ends_with("photos-features.npz")
    );
    assert_eq!(window.nameless_controls(), Vec::<String>::new());
    window.click("Attach the file…");
    window.enter("Path", "features.csv");
    window.shows("4 features were matched by \"file\", for 120 of the 120 points");
    assert!(!shows_the_tip() && window.shows(RIGHT_PANE).contains("100"));

    window.press("ctrl+z");
    assert!(shows_the_tip());
    window.click("Dismiss");
    assert!(!shows_the_tip());
}
