//! Surfaces are closed, and what lies behind them is hidden.

use crate::Desk;
use crate::pixels::{count, is_coloured, is_near};
use image::RgbaImage;

const HALF_SPHERE: &str = "preset:half-sphere --corrupt 0 --method p-eikonal";

/// The cloud alone: an SVG holds it as a picture, clear where nothing is drawn.
fn cloud(desk: &Desk, arguments: &str) -> RgbaImage {
    use base64::Engine;
    desk.run(&format!("figure {arguments} --size 1100 -o out.svg"));
    let svg = desk.text("out.svg");
    let (data, _) = svg
        .split_once("base64,")
        .unwrap()
        .1
        .split_once('"')
        .unwrap();
    let png = base64::engine::general_purpose::STANDARD
        .decode(data)
        .unwrap();
    image::load_from_memory(&png).unwrap().into_rgba8()
}

/// Pixels that show any background, and have the cloud on all four sides, a few pixels off or more.
/// The half-sphere's outline is convex, so those are inside it.
fn background_pixels_inside(picture: &RgbaImage) -> usize {
    const EDGE: u32 = 4;
    let is_solid = |x: u32, y: u32| picture[(x, y)][3] == 255;
    let inner = |solid: Vec<u32>| match solid[..] {
        [first, .., last] => first + EDGE..last.saturating_sub(EDGE),
        _ => 0..0,
    };
    let (width, height) = picture.dimensions();
    let rows: Vec<_> = (0..height)
        .map(|y| inner((0..width).filter(|&x| is_solid(x, y)).collect()))
        .collect();
    let columns: Vec<_> = (0..width)
        .map(|x| inner((0..height).filter(|&y| is_solid(x, y)).collect()))
        .collect();
    assert!(rows.iter().map(|row| row.len()).sum::<usize>() > 200_000);
    let is_hole = |&(x, y, _): &(u32, u32, _)| {
        rows[y as usize].contains(&x) && columns[x as usize].contains(&y) && !is_solid(x, y)
    };
    picture.enumerate_pixels().filter(is_hole).count()
}

#[test]
fn no_background_shows_inside_the_half_spheres_outline() {
    let desk = Desk::new();
    // From above there is only one layer, so nothing behind it can fill a pinhole.
    for flags in [
        "",
        "--view 0,90",
        "--view 0,90 --seed 1",
        "--view 0,90 --noise 0.004",
    ] {
        let picture = cloud(&desk, &format!("{HALF_SPHERE} {flags}"));
        assert_eq!(background_pixels_inside(&picture), 0, "{flags}");
    }
    let as_points = cloud(&desk, &format!("{HALF_SPHERE} --draw-as points"));
    assert!(background_pixels_inside(&as_points) > 100);
}

#[test]
fn a_mesh_is_drawn_with_its_faces() {
    let ply = "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\n\
        property float z\nelement face 1\nproperty list uchar int vertex_indices\nend_header\n\
        0 0 0\n1 0 0\n1 1 0\n0 1 0\n4 0 1 2 3\n";
    let desk = Desk::with(&[("square.ply", ply)]);
    let covered = |flags: &str| {
        let picture = cloud(&desk, &format!("square.ply --method dijkstra {flags}"));
        count(&picture, |[.., opacity]| opacity == 255) as f64 / picture.pixels().len() as f64
    };
    assert!(covered("") > 0.8);
    assert!(covered("--draw-as points") < 0.01);
}

#[test]
fn a_flat_surface_has_the_bars_colours_and_blends_them_between_its_corners() {
    let desk = Desk::new();
    let picture = cloud(
        &desk,
        "shape:disc --points 3000 --rim --units length --method dijkstra",
    );
    let on_the_map = |pixel: [u8; 4]| {
        let mut colours = (0..256).map(|step| colorous::VIRIDIS.eval_rational(step, 256));
        colours.any(|colour| is_near(pixel, colour.as_array()))
    };
    let middle_row = (0..picture.width()).map(|x| picture[(x, picture.height() / 2)].0);
    let coloured: Vec<[u8; 4]> = middle_row
        .filter(|&pixel| pixel[3] == 255 && is_coloured(pixel))
        .collect();
    let mut matching: Vec<[u8; 4]> = coloured
        .iter()
        .copied()
        .filter(|&pixel| on_the_map(pixel))
        .collect();
    // The rest are the isolines and the rim.
    assert!(matching.len() * 4 > coloured.len() * 3);
    matching.dedup();
    assert!(matching.len() > 300, "{}", matching.len());
}

#[test]
fn an_edge_through_the_dome_is_solid_only_where_it_is_seen() {
    let desk = Desk::new();
    let orange_pixels = |view: &str| {
        let line = "figure shape:half-sphere --points 4000 --corrupt 30 --method p-eikonal";
        desk.run(&format!("{line} --view {view} --size 900 -o out.png"));
        let is_orange =
            |[red, green, blue, _]: [u8; 4]| red > 220 && green.abs_diff(130) < 20 && blue < 70;
        count(&desk.picture("out.png"), is_orange)
    };
    let from_outside = orange_pixels("0,90");
    assert!(from_outside > 300, "the ends show");
    assert!(orange_pixels("0,-90") > 4 * from_outside);
}
